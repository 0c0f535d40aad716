//! What a gas model gives for a level path.

use crate::kernel::double::scalar_pow;
use crate::{Attenuation, Distance, Loss};

/// What gave a gas loss.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GasModel {
    /// ITU-R P.676-13.
    P676,
    /// A line list, with the built-in continuum.
    LinesAndLowtran7,
    /// A line list, with MT_CKD's continuum.
    LinesAndMtCkd,
    /// The air's own scattering, in an optical window.
    Rayleigh,
    /// The caller.
    Given,
    /// The built-in lines of water, and their continuum.
    WaterLines,
    /// LOWTRAN 7's bands.
    Lowtran7,
}

impl GasModel {
    /// The name in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::P676 => "p676",
            Self::LinesAndLowtran7 => "lines+lowtran7",
            Self::LinesAndMtCkd => "lines+mt-ckd",
            Self::Rayleigh => "rayleigh",
            Self::Given => "given",
            Self::WaterLines => "water-lines",
            Self::Lowtran7 => "lowtran7",
        }
    }
}

/// The part of a kilometre's loss that grows as a power of the distance, as a band's does once the
/// middles of its lines are dark. The rest is in proportion.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::link) struct Saturating {
    pub db: f32,
    pub exponent: f32,
}

impl Saturating {
    /// What it adds to the loss that would be in proportion.
    #[inline(always)]
    pub fn excess_db(self, km: f64, km_to_the_power: f64) -> f64 {
        f64::from(self.db) * (km_to_the_power - km)
    }

    /// The whole loss of a gas that loses `over_1km`.
    #[inline]
    pub fn loss(self, over_1km: Attenuation, distance: Distance) -> Loss {
        if self.db == 0.0 {
            return over_1km * distance;
        }
        let power = scalar_pow(distance.km(), self.exponent.into());
        over_1km * distance + Loss::from_db(self.excess_db(distance.km(), power))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::link) struct Gas {
    pub over_1km: Attenuation,
    pub saturating: Saturating,
}

impl From<Attenuation> for Gas {
    #[inline]
    fn from(over_1km: Attenuation) -> Self {
        Self { over_1km, saturating: Saturating::default() }
    }
}
