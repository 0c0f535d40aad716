//! The wave, as the user gave it.

use fogtab::Wave;
use fogtab_input::Span;

/// A wave that keeps the number it was given as, so that output echoes it to the last digit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Carrier {
    /// Its frequency.
    pub ghz: f64,
    /// For the runtime.
    pub wave: Wave,
}

impl Carrier {
    /// By frequency.
    #[inline]
    pub fn from_ghz(ghz: f64) -> Self {
        Self { ghz, wave: Wave::from_ghz(ghz) }
    }

    /// By wavelength in vacuum.
    #[inline]
    pub fn from_um(um: f64) -> Self {
        Self { ghz: Wave::from_um(um).ghz(), wave: Wave::from_um(um) }
    }

    /// The carriers of whichever span is given; a sweep has `points`.
    pub fn along(ghz: Option<Span>, um: Option<Span>, points: usize) -> Option<Vec<Self>> {
        let along = |span: Option<Span>, carrier: fn(f64) -> Self| {
            Some(span?.values(points).into_iter().map(carrier).collect())
        };
        along(ghz, Self::from_ghz).or_else(|| along(um, Self::from_um))
    }
}
