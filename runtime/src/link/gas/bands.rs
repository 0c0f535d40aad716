//! Gaseous absorption from 20 µm to 413 nm, by the LOWTRAN 7 band model (Kneizys and others,
//! AFGL-TR-88-0177).
//!
//! With p the pressure in atm, θ = 273.15 K / T and W the absorber amount along the path, the
//! optical depth of one gas, averaged over 20 cm⁻¹, is
//!
//! ```text
//! τ = (10^C W pⁿ θᵐ)^a
//! ```
//!
//! C is tabulated every 5 cm⁻¹, and τ is interpolated linearly in wavenumber. The exponent a is
//! 0.53 to 0.92: band-averaged absorption grows more slowly than distance, because the line centres
//! saturate first. The continua of water vapour, nitrogen and ozone, and Rayleigh scattering, add
//! terms that are proportional to distance. docs/physics.md has their formulas.

use super::loss::{Gas, Saturating};
use crate::kernel::double::{scalar_exp, scalar_ln, scalar_pow, sqrt};
use crate::link::air::Air;
use crate::{Attenuation, Parameter, Wave};
use core::f64::consts::LN_10;
use fogtab_tables::gas::{BAND_LOGARITHMS, BAND_RUNS, STEPS_PER_DECADE};

const ROW_PER_CM: f64 = 5.0;
const FIRST_PER_CM: f64 = 495.0;
const LAST_PER_CM: f64 = 24_200.0;
/// The mixing ratios of CO₂, O₃, N₂O, CO, CH₄ and O₂, which follow H₂O in this order in the table.
const PPM: [f64; 6] = [420.0, 0.0266, 0.32, 0.15, 1.7, 209_000.0];
/// The highest number of bands that overlap at one wavelength.
pub(in crate::link) const MAX_BANDS: usize = 6;

pub(super) fn covers(wave: Wave) -> bool {
    Parameter::Wavelength.check(wave.um(), 1e4 / LAST_PER_CM, 1e4 / FIRST_PER_CM).is_ok()
}

/// The LOWTRAN 7 band model, for gaseous absorption from 20 µm to 413 nm.
///
/// It includes H₂O, CO₂, O₃, N₂O, CO, CH₄, O₂, their continua and Rayleigh scattering. The results
/// are averages over 20 cm⁻¹, so the absorption of a narrow-linewidth laser can be much higher or
/// lower.
#[doc(alias = "LOWTRAN")]
#[derive(Debug)]
pub struct InfraredBands {
    /// Function pointers keep the code and data out of programs that never call `built_in`.
    absorbers: fn(Wave) -> Absorbers,
    on_horizontal_path: fn(Wave, Air) -> Gas,
}

impl InfraredBands {
    /// Returns the built-in band model, for [`Models::bands`](crate::link::Models::bands).
    pub const fn built_in() -> &'static Self {
        &Self { absorbers: Absorbers::at, on_horizontal_path }
    }

    pub(in crate::link) fn absorbers(&self, wave: Wave) -> Absorbers {
        (self.absorbers)(wave)
    }

    pub(in crate::link) fn on_horizontal_path(&self, wave: Wave, air: Air) -> Gas {
        (self.on_horizontal_path)(wave, air)
    }
}

/// The atmospheric conditions as the band model uses them. `air` and `water` are number densities
/// relative to a gas at 0 °C and 1 atm.
pub(in crate::link) struct Densities {
    air: f64,
    water: f64,
    atm: f64,
    kelvin: f64,
    ln_atm: f64,
    ln_theta: f64,
}

impl Densities {
    pub fn of(air: Air) -> Self {
        let (atm, theta) = (air.total_hpa() / 1013.25, 273.15 / air.kelvin);
        Self {
            air: atm * theta,
            water: air.vapour_hpa * theta / 1013.25,
            atm,
            kelvin: air.kelvin,
            ln_atm: scalar_ln(atm),
            ln_theta: scalar_ln(theta),
        }
    }
}

/// The band of one gas at one wavelength. Its optical depth is `scale` × amount^`exponent`.
#[derive(Clone, Copy, Default)]
pub(in crate::link) struct GasBand {
    pub scale: f64,
    pub exponent: f64,
    /// The mixing ratio, or `None` for water vapour.
    ppm: Option<f64>,
    pressure_power: f64,
    temperature_power: f64,
}

impl GasBand {
    /// The scaled absorber amount W pⁿ θᵐ for 1 km of path.
    pub fn amount_per_km(&self, air: &Densities) -> f64 {
        self.ppm.map_or(80.37 * air.water, |ppm| 0.1 * ppm * air.air)
            * scalar_exp(self.pressure_power * air.ln_atm + self.temperature_power * air.ln_theta)
    }
}

/// The bands and continua at one wavelength, interpolated between two rows of the table.
#[derive(Default)]
pub(in crate::link) struct Absorbers {
    bands: [GasBand; MAX_BANDS],
    count: usize,
    /// The water vapour self continuum at 296 K and 260 K, the foreign continuum, N₂ and O₃.
    continua: [f64; 5],
    per_cm: f64,
}

impl Absorbers {
    fn at(wave: Wave) -> Self {
        let per_cm = (1e4 / wave.um()).clamp(FIRST_PER_CM, LAST_PER_CM);
        let (row, mut absorbers) =
            ((per_cm / ROW_PER_CM) as usize, Self { per_cm, ..Self::default() });
        let fraction = per_cm / ROW_PER_CM - row as f64;
        for run in BAND_RUNS {
            // The position in this run, where 0 is the row before its first.
            let position = (row + 1).wrapping_sub(run.first_row.into());
            if position > run.rows.into() {
                continue;
            }
            let [exponent, pressure_power, temperature_power] = run.exponents.map(f64::from);
            let scale_at = |position: usize| {
                let steps = BAND_LOGARITHMS.get(usize::from(run.start) + position);
                let steps = steps.filter(|_| position < run.rows.into());
                steps.map_or(0.0, |&steps| {
                    scalar_exp(f64::from(steps) * exponent * (LN_10 / STEPS_PER_DECADE))
                })
            };
            let scale = position.checked_sub(1).map_or(0.0, scale_at) * (1.0 - fraction)
                + scale_at(position) * fraction;
            let gas = usize::from(run.absorber);
            if let Some(continuum) = absorbers.continua.get_mut(gas.wrapping_sub(1 + PPM.len())) {
                *continuum += scale;
            } else if let Some(band) = absorbers.bands.get_mut(absorbers.count) {
                let ppm = PPM.get(gas.wrapping_sub(1)).copied();
                *band = GasBand { scale, exponent, ppm, pressure_power, temperature_power };
                absorbers.count += 1;
            }
        }
        for (continuum, kelvin) in absorbers.continua.iter_mut().zip([296.0, 260.0, 296.0]) {
            let boltzmann = scalar_exp(per_cm * (-2.0 / (1.3904 * kelvin)));
            *continuum *= per_cm * (1.0 - boltzmann) / (1.0 + boltzmann);
        }
        absorbers
    }

    pub fn bands(&self) -> &[GasBand] {
        self.bands.get(..self.count).unwrap_or_default()
    }

    /// The extinction in 1/km by the continua and Rayleigh scattering, which do not saturate.
    pub fn linear_per_km(&self, densities: &Densities) -> f64 {
        let &Densities { air, water, atm, kelvin, .. } = densities;
        let ([self_296k, self_260k, foreign, nitrogen, ozone], square) =
            (self.continua, self.per_cm * self.per_cm);
        let self_continuum =
            self_296k + ((296.0 - kelvin) / 36.0).clamp(0.0, 1.0) * (self_260k - self_296k);
        let scattering = square * square / (9.380_76e18 - 1.084_26e9 * square);
        2.6868e4 * (296.0 / 273.15) * water * (water * self_continuum + (air - water) * foreign)
            + air * (0.781 * atm * sqrt(273.15 / kelvin) * nitrogen + scattering + 0.00266 * ozone)
    }
}

/// Approximates the sum of the power laws of all bands by one power law plus a linear term. The
/// approximation matches the value, slope and curvature of the sum against ln(distance) at 1 km.
fn on_horizontal_path(wave: Wave, air: Air) -> Gas {
    let (absorbers, densities) = (Absorbers::at(wave), Densities::of(air));
    let (mut depth, mut first_moment, mut second_moment) =
        (absorbers.linear_per_km(&densities), 0.0, 0.0);
    for band in absorbers.bands() {
        let band_depth = band.scale * scalar_pow(band.amount_per_km(&densities), band.exponent);
        let sublinearity = 1.0 - band.exponent;
        (depth, first_moment, second_moment) = (
            depth + band_depth,
            first_moment + band_depth * sublinearity,
            second_moment + band_depth * sublinearity * sublinearity,
        );
    }
    let saturating = (second_moment > 0.0).then(|| Saturating {
        db: Attenuation::from_per_km(first_moment * first_moment / second_moment).db_per_km()
            as f32,
        exponent: (1.0 - second_moment / first_moment) as f32,
    });
    Gas { over_1km: Attenuation::from_per_km(depth), saturating: saturating.unwrap_or_default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_room_for_every_band_of_every_row() {
        for row in 0..=5000 {
            let covers_row = |run: &&fogtab_tables::gas::Run| {
                usize::from(run.absorber) <= PPM.len()
                    && (run.first_row - 1..run.first_row + run.rows).contains(&row)
            };
            assert!(BAND_RUNS.iter().filter(covers_row).count() <= MAX_BANDS, "{row}");
        }
    }
}
