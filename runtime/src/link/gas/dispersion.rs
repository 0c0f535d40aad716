//! The excess phase and excess group delay of gases and fog.
//!
//! ```text
//! φ = 2π N′ 1e-6 / λ + φ_fog     per unit length
//! excess delay = dφ/dω
//! ```
//!
//! N′ is the dispersive part of the refractivity in ppm, from the lines of ITU-R P.676, and its
//! derivative is analytic. The phase of fog comes from the Mie forward-scattering amplitude, and
//! its derivative is a central difference.

use super::loss::GasModel;
use super::p676::{self, Refraction};
use crate::link::caveat::Caveats;
use crate::link::droplets::rayleigh;
use crate::link::models::Models;
use crate::link::weather::Weather;
use crate::{Error, Medium, Wave};
use core::f64::consts::TAU;

/// The relative frequency step of the central difference. It is large enough that rounding in a
/// table does not matter.
const FOG_STEP: f64 = 5e-3;

/// The non-dispersive refractivity of air and the phase of rain are not included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::link) struct Dispersion {
    /// Positive for a delay.
    pub phase_rad_per_km: f64,
    /// The derivative of the phase with respect to angular frequency.
    pub excess_delay_ps_per_km: f64,
}

impl Models<'_> {
    /// `None` if the gas model is not ITU-R P.676, or the phase of the fog is not available.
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
        let of_fog = match weather.medium().filter(|medium| !medium.is_empty()) {
            Some(_) => self.fog_phase_and_slope(wave, weather)?,
            None => Some((0.0, 0.0)),
        };
        Ok(of_fog.map(|(fog_phase, fog_slope)| Dispersion {
            phase_rad_per_km: rad_per_km + fog_phase,
            excess_delay_ps_per_km: (slope + fog_slope) * 1e3 / TAU,
        }))
    }

    /// The phase of fog in rad/km and its derivative per GHz. A table of discrete frequencies has
    /// no derivative, and gives `None`.
    fn fog_phase_and_slope(
        &self,
        wave: Wave,
        weather: &Weather,
    ) -> Result<Option<(f64, f64)>, Error> {
        let term_at =
            |wave, weather: &Weather| self.fog_term(wave, weather, true, &mut Caveats::default());
        let (middle, mut weather) = (term_at(wave, weather)?, *weather);
        weather.fog = weather.fog.map(|(visibility, fog)| {
            (visibility, middle.range.map_or(fog, |range| range.high_fog))
        });
        if let Some(Medium::Water { .. }) = weather.medium() {
            // Hold the droplet size fixed across the difference.
            let worst = self.measured_droplets(wave, &weather);
            weather = worst.map_or(weather, |worst| weather.with_medium(Medium::Droplets(worst)));
        }
        let is_tabulated = weather.medium() != Some(Medium::Spectrum);
        let [below, above] = [-FOG_STEP, FOG_STEP].map(|step| {
            let neighbour = Wave::from_ghz(wave.ghz() * (1.0 + step));
            let table = self.fog_table_for(wave).filter(|_| is_tabulated);
            let neighbour = match table {
                Some(table) if !rayleigh::extends(table, wave) => table.clamp_wave(neighbour),
                _ => Wave::from_ghz(neighbour.ghz().max(rayleigh::LOWEST_GHZ)),
            };
            Some((neighbour.ghz(), term_at(neighbour, &weather).ok()?.phase_rad_per_km?))
        });
        let slope =
            below.zip(above).map(|(below, above)| (above.1 - below.1) / (above.0 - below.0));
        Ok(middle.phase_rad_per_km.zip(slope.filter(|slope| slope.is_finite())))
    }
}
