//! The phase that gas and fog add to a wave, and its slope.

use super::loss::GasModel;
use super::p676::{self, Refraction};
use crate::link::caveat::Caveats;
use crate::link::models::Models;
use crate::link::weather::Weather;
use crate::{Error, Medium, Wave};
use core::f64::consts::TAU;

/// The step of the fog's difference, as a part of the frequency: well outside a table's rounding.
const FOG_STEP: f64 = 5e-3;

/// Both leave out the constant refractivity of air, and rain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::link) struct Dispersion {
    /// Positive for a delay.
    pub phase_rad_per_km: f64,
    /// The phase's slope against angular frequency.
    pub excess_delay_ps_per_km: f64,
}

impl Models<'_> {
    /// `None` where P.676 does not give the gas, or the table holds no phase.
    #[inline]
    pub(in crate::link) fn dispersion(
        &self,
        wave: Wave,
        weather: &Weather,
    ) -> Result<Option<Dispersion>, Error> {
        if self.gas_model(wave) != Some(GasModel::P676) {
            return Ok(None);
        }
        let Refraction { rad_per_km, slope, .. } =
            p676::refraction(wave, weather.air, self.prepared_air);
        let of_fog = match weather.medium() {
            Some(_) => self.fog_phase_and_slope(wave, weather)?,
            None => Some((0.0, 0.0)),
        };
        Ok(of_fog.map(|(fog_phase, fog_slope)| Dispersion {
            phase_rad_per_km: rad_per_km + fog_phase,
            excess_delay_ps_per_km: (slope + fog_slope) * 1e3 / TAU,
        }))
    }

    /// The slope is per GHz. A table of listed waves has none.
    fn fog_phase_and_slope(
        &self,
        wave: Wave,
        weather: &Weather,
    ) -> Result<Option<(f64, f64)>, Error> {
        let part =
            |wave, weather: &Weather| self.fog_part(wave, weather, true, &mut Caveats::default());
        let (middle, mut weather) = (part(wave, weather)?, *weather);
        weather.fog = weather.fog.map(|(visibility, fog)| {
            (visibility, middle.range.map_or(fog, |range| range.high_fog))
        });
        if let Some(Medium::Water { .. }) = weather.medium() {
            // The slope is that of one size of droplet.
            let worst = self.measured_droplets(wave, &weather);
            weather = worst.map_or(weather, |worst| weather.with_medium(Medium::Droplets(worst)));
        }
        let is_tabulated = weather.medium() != Some(Medium::Spectrum);
        let [below, above] = [-FOG_STEP, FOG_STEP].map(|step| {
            let beside = Wave::from_ghz(wave.ghz() * (1.0 + step));
            let table = self.fog_table_for(wave).filter(|_| is_tabulated);
            let beside = table.map_or(beside, |table| table.clamp_wave(beside));
            Some((beside.ghz(), part(beside, &weather).ok()?.phase_rad_per_km?))
        });
        let slope =
            below.zip(above).map(|(below, above)| (above.1 - below.1) / (above.0 - below.0));
        Ok(middle.phase_rad_per_km.zip(slope.filter(|slope| slope.is_finite())))
    }
}
