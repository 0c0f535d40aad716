//! Selects the model for gaseous absorption at a frequency.

use super::loss::{Gas, GasModel};
use super::{bands, lines, p676, scattering};
use crate::link::air::Air;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::models::Models;
use crate::link::path::horizontal::checked_attenuation;
use crate::{Attenuation, Error, Wave};

impl Models<'_> {
    /// The model for this frequency, or `None` if no available model covers it.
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
        let is_in_line_range = lines::shape::covers(wave);
        match self.lines.filter(|_| is_in_line_range) {
            Some(lines) if lines.has_built_in_continuum() => Some(GasModel::LinesAndLowtran7),
            Some(_) => Some(GasModel::LinesAndMtCkd),
            None if is_in_line_range && self.water_lines.is_some() => Some(GasModel::WaterLines),
            None if self.bands.is_some() && bands::covers(wave) => Some(GasModel::Lowtran7),
            None => scattering::is_in_window(wave).then_some(GasModel::Rayleigh),
        }
    }

    /// The gaseous absorption by `model`, which must come from [`Models::gas_model`].
    #[inline]
    pub(in crate::link) fn gas_absorption(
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

    /// Not inlined, to keep the common case below 1 THz fast.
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
                Ok(bands.on_horizontal_path(wave, air))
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

    /// Line-by-line absorption from 1 to 15 THz. A line list takes precedence over the built-in
    /// lines.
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
