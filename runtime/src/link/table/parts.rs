//! The three parts of the specific attenuation on a horizontal path.

use crate::link::models::Assessment;
use crate::{Attenuation, Error};

/// The specific attenuation by gases, fog and rain, from [`LinkTable::parts`](crate::link::LinkTable::parts).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AttenuationParts {
    /// The gaseous absorption.
    pub gas: Attenuation,
    /// The specific attenuation by fog or cloud droplets.
    pub fog: Attenuation,
    /// The specific attenuation by rain.
    pub rain: Attenuation,
}

impl AttenuationParts {
    /// Returns the sum of the three parts.
    #[inline]
    pub fn total(self) -> Attenuation {
        let Self { gas, fog, rain } = self;
        Attenuation::from_db_per_km(gas.db_per_km() + fog.db_per_km() + rain.db_per_km())
    }

    #[inline(always)]
    pub(super) fn of([gas, fog, rain]: [f32; 3]) -> Self {
        let wide = |db_per_km: f32| Attenuation::from_db_per_km(db_per_km.into());
        Self { gas: wide(gas), fog: wide(fog), rain: wide(rain) }
    }

    /// The largest relative error of a part. It is infinite for NaN.
    pub(super) fn error_from(self, exact: Self) -> f64 {
        let error = |found: Attenuation, exact: Attenuation| match found == exact {
            true => 0.0,
            false => (found.db_per_km() / exact.db_per_km() - 1.0).abs().min(f64::INFINITY),
        };
        error(self.gas, exact.gas).max(error(self.fog, exact.fog)).max(error(self.rain, exact.rain))
    }
}

impl Assessment {
    /// Returns the three specific attenuations as a [`LinkTable`](crate::link::LinkTable) does.
    ///
    /// # Errors
    ///
    /// Returns [`Error::NoGasModel`] if `gas` is `None`.
    #[inline]
    pub fn parts(&self) -> Result<AttenuationParts, Error> {
        let (gas, _) = self.gas.ok_or(Error::NoGasModel(self.wave))?;
        Ok(AttenuationParts { gas, fog: self.fog, rain: self.rain })
    }
}
