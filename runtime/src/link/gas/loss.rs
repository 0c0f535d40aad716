//! The names of the gas models, and gaseous absorption as a function of distance.

use crate::kernel::double::scalar_pow;
use crate::{Attenuation, Distance, Loss};

/// The model that gave the gaseous absorption. [`Models`](crate::link::Models) lists the range of
/// each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GasModel {
    /// The line-by-line model of ITU-R P.676-13, Annex 1, for 1 to 1000 GHz.
    P676,
    /// A [`LineList`](crate::link::LineList) with the built-in LOWTRAN 7 continuum.
    LinesAndLowtran7,
    /// A [`LineList`](crate::link::LineList) with the MT_CKD continuum.
    LinesAndMtCkd,
    /// Molecular (Rayleigh) scattering only, in an optical window.
    Rayleigh,
    /// The fixed value in [`Models::gas`](crate::link::Models::gas).
    Given,
    /// The built-in [`WaterLines`](crate::link::WaterLines) and their continuum.
    WaterLines,
    /// The LOWTRAN 7 band model, [`InfraredBands`](crate::link::InfraredBands).
    Lowtran7,
}

impl GasModel {
    /// Returns the name that reports use, such as `p676`.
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

/// The part of band-averaged absorption that grows more slowly than distance, because the line
/// centres saturate first. It is `db` × (distance in km)^`exponent`, and the rest is linear.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::link) struct Saturating {
    pub db: f32,
    pub exponent: f32,
}

impl Saturating {
    /// The correction to add to absorption that was scaled linearly from its value at 1 km.
    #[inline(always)]
    pub fn excess_db(self, km: f64, km_to_the_power: f64) -> f64 {
        f64::from(self.db) * (km_to_the_power - km)
    }

    /// The total absorption over `distance`, given the total over 1 km.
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
