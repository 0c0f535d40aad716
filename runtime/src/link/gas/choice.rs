//! Which model answers for the gas.

use super::loss::{Gas, GasModel};
use super::{bands, lines, p676, scattering};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::models::Models;
use crate::link::path::level::checked_attenuation;
use crate::{Attenuation, Error, Wave};

impl Models<'_> {
    /// `None` where no model that it has covers the wave.
    #[inline]
    pub(in crate::link) fn gas_model(&self, wave: Wave) -> Option<GasModel> {
        if self.gas.is_some() {
            Some(GasModel::Given)
        } else if p676::covers(wave) {
            Some(GasModel::P676)
        } else {
            self.gas_model_above_p676(wave)
        }
    }

    fn gas_model_above_p676(&self, wave: Wave) -> Option<GasModel> {
        let suits_lines = lines::shape::suits(wave);
        match self.lines.filter(|_| suits_lines) {
            Some(lines) if lines.has_built_in_continuum() => Some(GasModel::LinesAndLowtran7),
            Some(_) => Some(GasModel::LinesAndMtCkd),
            None if suits_lines && self.water_lines.is_some() => Some(GasModel::WaterLines),
            None if self.bands.is_some() && bands::cover(wave) => Some(GasModel::Lowtran7),
            None => scattering::is_in_window(wave).then_some(GasModel::Rayleigh),
        }
    }

    /// `model` is that of [`Models::gas_model`].
    #[inline]
    pub(in crate::link) fn gas_by(
        &self,
        model: GasModel,
        wave: Wave,
        air: Air,
        caveats: &mut Caveats,
    ) -> Result<Gas, Error> {
        match model {
            GasModel::P676 => Ok(p676::link_attenuation(wave, air, self.prepared_air).into()),
            GasModel::Given => Ok(checked_attenuation(self.gas.unwrap_or_default())?.into()),
            _ => self.gas_above_p676(model, wave, air, caveats),
        }
    }

    /// Out of line, so that a radio's link does not pay for it.
    #[inline(never)]
    fn gas_above_p676(
        &self,
        model: GasModel,
        wave: Wave,
        air: Air,
        caveats: &mut Caveats,
    ) -> Result<Gas, Error> {
        match (model, self.bands) {
            (GasModel::Lowtran7, Some(bands)) => {
                caveats.add_if(true, Caveat::BandMean);
                Ok(bands.on_level_path(wave, air))
            }
            (GasModel::Rayleigh, _) => {
                caveats.add_if(true, Caveat::ScatteringOnly);
                Ok(scattering::attenuation(wave, air).into())
            }
            _ => {
                let mut db_per_km = [0.0];
                *caveats |= self.sweep_lines(&[wave], air, &mut db_per_km)?;
                Ok(Attenuation::from_db_per_km(db_per_km[0]).into())
            }
        }
    }

    /// For waves from 1 to 15 THz. The caller's lines win over the built-in ones.
    pub(in crate::link) fn sweep_lines<const N: usize>(
        &self,
        waves: &[Wave],
        air: Air,
        db_per_km: &mut [f64; N],
    ) -> Result<Caveats, Error> {
        let mut caveats = Caveats::default();
        if let Some(lines) = self.lines {
            caveats = lines.sweep(waves, air, db_per_km)?;
        } else if let Some(lines) = self.water_lines {
            caveats.add_if(true, Caveat::ComputedLines);
            lines.sweep(waves, air, db_per_km);
        }
        Ok(caveats)
    }
}
