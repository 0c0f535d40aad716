//! A complex refractive index.

use crate::Error;
use fogtab::Short;

/// A complex refractive index m = n + ik, where k ≥ 0 and a positive k means absorption.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RefractiveIndex {
    pub(super) n: f64,
    pub(super) k: f64,
}

impl RefractiveIndex {
    /// Creates a refractive index from its real and imaginary parts.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] unless `n` is from 0.01 to 100 and `k` is from 0 to 100. A negative
    /// `k`, as in the convention m = n - ik, is rejected.
    pub fn new(n: f64, k: f64) -> Result<Self, Error> {
        let message = if k < 0.0 {
            format!(
                "k = {} is negative; the convention here is m = n + ik, with k ≥ 0 for absorption",
                Short(k)
            )
        } else if !(0.01..=100.0).contains(&n) {
            format!("n = {} is outside the range 0.01 to 100", Short(n))
        } else if !(0.0..=100.0).contains(&k) {
            format!("k = {} is outside the range 0 to 100", Short(k))
        } else {
            return Ok(Self { n, k });
        };
        Err(message.into())
    }

    /// Returns the real part.
    pub fn n(self) -> f64 {
        self.n
    }

    /// Returns the imaginary part, which is never negative.
    pub fn k(self) -> f64 {
        self.k
    }
}
