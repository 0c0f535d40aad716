//! A complex refractive index.

use crate::Error;
use fogtab::Short;

/// m = n + ik, with k ≥ 0 for loss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RefractiveIndex {
    pub(super) n: f64,
    pub(super) k: f64,
}

impl RefractiveIndex {
    /// For n from 0.01 to 100 and k from 0 to 100.
    pub fn new(n: f64, k: f64) -> Result<Self, Error> {
        let fault = if k < 0.0 {
            format!(
                "k = {} is negative; the convention here is m = n + ik, with k ≥ 0 for loss",
                Short(k)
            )
        } else if !(0.01..=100.0).contains(&n) {
            format!("n = {} is outside the range 0.01 to 100", Short(n))
        } else if !(0.0..=100.0).contains(&k) {
            format!("k = {} is outside the range 0 to 100", Short(k))
        } else {
            return Ok(Self { n, k });
        };
        Err(fault.into())
    }

    /// The real part.
    pub fn n(self) -> f64 {
        self.n
    }

    /// The imaginary part.
    pub fn k(self) -> f64 {
        self.k
    }
}
