//! The carrier frequency or wavelength, as the user gave it.

use fogtab::Wave;
use fogtab_input::Span;

/// A carrier frequency or wavelength.
///
/// A [`Wave`] stores only a wavelength. This type also keeps the frequency, so that output repeats
/// the user's number without a rounding error.
#[doc(alias("frequency", "wavelength"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Carrier {
    /// The frequency, in GHz.
    pub ghz: f64,
    /// The same frequency as the type that the [`fogtab`] crate takes.
    pub wave: Wave,
}

impl Carrier {
    /// Creates a carrier from a frequency in GHz.
    #[inline]
    pub fn from_ghz(ghz: f64) -> Self {
        Self { ghz, wave: Wave::from_ghz(ghz) }
    }

    /// Creates a carrier from a wavelength in vacuum, in µm.
    #[inline]
    pub fn from_um(um: f64) -> Self {
        Self { ghz: Wave::from_um(um).ghz(), wave: Wave::from_um(um) }
    }

    /// Returns the carriers of the frequency span `ghz`, or else of the wavelength span `um`.
    ///
    /// A range gives `points` logarithmically spaced values. The result is `None` if neither span
    /// is given.
    pub fn along(ghz: Option<Span>, um: Option<Span>, points: usize) -> Option<Vec<Self>> {
        let along = |span: Option<Span>, carrier: fn(f64) -> Self| {
            Some(span?.values(points).into_iter().map(carrier).collect())
        };
        along(ghz, Self::from_ghz).or_else(|| along(um, Self::from_um))
    }
}
