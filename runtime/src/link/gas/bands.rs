//! LOWTRAN 7's band model, from 20 µm to 413 nm. docs/physics.md has the formulas.

use super::loss::{Gas, Saturating};
use crate::kernel::double::{scalar_exp, scalar_ln, scalar_pow, sqrt};
use crate::link::air::Air;
use crate::{Attenuation, Parameter, Wave};
use core::f64::consts::LN_10;
use fogtab_tables::gas::{BAND_LOGARITHMS, BAND_RUNS, STEPS_PER_DECADE};

const ROW_PER_CM: f64 = 5.0;
const FIRST_PER_CM: f64 = 495.0;
const LAST_PER_CM: f64 = 24_200.0;
/// Of CO₂, O₃, N₂O, CO, CH₄ and O₂, in the order of the table's columns after water's.
const PPM: [f64; 6] = [420.0, 0.0266, 0.32, 0.15, 1.7, 209_000.0];
/// The most bands that one wave lies in.
pub(in crate::link) const MOST_BANDS: usize = 6;

pub(super) fn cover(wave: Wave) -> bool {
    Parameter::Wavelength.check(wave.um(), 1e4 / LAST_PER_CM, 1e4 / FIRST_PER_CM).is_ok()
}

/// Gas from 20 µm to 413 nm: LOWTRAN 7's means over 20 /cm.
#[derive(Debug)]
pub struct InfraredBands {
    /// By way of pointers, so that neither code nor data is linked unless a program names it.
    absorbers: fn(Wave) -> Absorbers,
    on_level_path: fn(Wave, Air) -> Gas,
}

impl InfraredBands {
    /// For [`Models::bands`](crate::link::Models::bands).
    pub const fn built_in() -> &'static Self {
        &Self { absorbers: Absorbers::at, on_level_path }
    }

    pub(in crate::link) fn absorbers(&self, wave: Wave) -> Absorbers {
        (self.absorbers)(wave)
    }

    pub(in crate::link) fn on_level_path(&self, wave: Wave, air: Air) -> Gas {
        (self.on_level_path)(wave, air)
    }
}

/// What the bands need of the air. The densities are over that at 0 °C and one atmosphere.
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

/// One gas at one wave. Its optical depth is `scale` times its amount along the path to the `exponent`.
#[derive(Clone, Copy, Default)]
pub(in crate::link) struct GasBand {
    pub scale: f64,
    pub exponent: f64,
    /// `None` for water.
    ppm: Option<f64>,
    pressure_power: f64,
    temperature_power: f64,
}

impl GasBand {
    /// W pⁿ θᵐ
    pub fn amount_per_km(&self, air: &Densities) -> f64 {
        self.ppm.map_or(80.37 * air.water, |ppm| 0.1 * ppm * air.air)
            * scalar_exp(self.pressure_power * air.ln_atm + self.temperature_power * air.ln_theta)
    }
}

/// All that absorbs at one wave, between two rows of the table.
#[derive(Default)]
pub(in crate::link) struct Absorbers {
    bands: [GasBand; MOST_BANDS],
    count: usize,
    /// Water's own at 296 and 260 K, its foreign one, nitrogen's and ozone's.
    continua: [f64; 5],
    per_cm: f64,
}

impl Absorbers {
    fn at(wave: Wave) -> Self {
        let per_cm = (1e4 / wave.um()).clamp(FIRST_PER_CM, LAST_PER_CM);
        let (row, mut found) = ((per_cm / ROW_PER_CM) as usize, Self { per_cm, ..Self::default() });
        let part = per_cm / ROW_PER_CM - row as f64;
        for run in BAND_RUNS {
            // Its rows, counted from the one before its first.
            let place = (row + 1).wrapping_sub(run.first_row.into());
            if place > run.rows.into() {
                continue;
            }
            let [exponent, pressure_power, temperature_power] = run.exponents.map(f64::from);
            let at = |place: usize| {
                let steps = BAND_LOGARITHMS.get(usize::from(run.start) + place);
                let steps = steps.filter(|_| place < run.rows.into());
                steps.map_or(0.0, |&steps| {
                    scalar_exp(f64::from(steps) * exponent * (LN_10 / STEPS_PER_DECADE))
                })
            };
            let scale = place.checked_sub(1).map_or(0.0, at) * (1.0 - part) + at(place) * part;
            let gas = usize::from(run.absorber);
            if let Some(continuum) = found.continua.get_mut(gas.wrapping_sub(1 + PPM.len())) {
                *continuum += scale;
            } else if let Some(band) = found.bands.get_mut(found.count) {
                let ppm = PPM.get(gas.wrapping_sub(1)).copied();
                *band = GasBand { scale, exponent, ppm, pressure_power, temperature_power };
                found.count += 1;
            }
        }
        for (continuum, kelvin) in found.continua.iter_mut().zip([296.0, 260.0, 296.0]) {
            let boltzmann = scalar_exp(per_cm * (-2.0 / (1.3904 * kelvin)));
            *continuum *= per_cm * (1.0 - boltzmann) / (1.0 + boltzmann);
        }
        found
    }

    pub fn bands(&self) -> &[GasBand] {
        self.bands.get(..self.count).unwrap_or_default()
    }

    /// The continua and the air's scattering, whose loss is in proportion to the distance.
    pub fn even_per_km(&self, densities: &Densities) -> f64 {
        let &Densities { air, water, atm, kelvin, .. } = densities;
        let ([warm, cold, foreign, nitrogen, ozone], square) =
            (self.continua, self.per_cm * self.per_cm);
        let own = warm + ((296.0 - kelvin) / 36.0).clamp(0.0, 1.0) * (cold - warm);
        let scattering = square * square / (9.380_76e18 - 1.084_26e9 * square);
        2.6868e4 * (296.0 / 273.15) * water * (water * own + (air - water) * foreign)
            + air * (0.781 * atm * sqrt(273.15 / kelvin) * nitrogen + scattering + 0.00266 * ozone)
    }
}

/// The bands' several powers of the distance become one, and a part in proportion. Those two have
/// the sum's value, slope and curvature against the logarithm of the distance, at 1 km.
fn on_level_path(wave: Wave, air: Air) -> Gas {
    let (absorbers, densities) = (Absorbers::at(wave), Densities::of(air));
    let (mut depth, mut first, mut second) = (absorbers.even_per_km(&densities), 0.0, 0.0);
    for band in absorbers.bands() {
        let own = band.scale * scalar_pow(band.amount_per_km(&densities), band.exponent);
        let lag = 1.0 - band.exponent;
        (depth, first, second) = (depth + own, first + own * lag, second + own * lag * lag);
    }
    let saturating = (second > 0.0).then(|| Saturating {
        db: Attenuation::from_per_km(first * first / second).db_per_km() as f32,
        exponent: (1.0 - second / first) as f32,
    });
    Gas { over_1km: Attenuation::from_per_km(depth), saturating: saturating.unwrap_or_default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_room_for_every_band_of_every_row() {
        for row in 0..=5000 {
            let holds = |run: &&fogtab_tables::gas::Run| {
                usize::from(run.absorber) <= PPM.len()
                    && (run.first_row - 1..run.first_row + run.rows).contains(&row)
            };
            assert!(BAND_RUNS.iter().filter(holds).count() <= MOST_BANDS, "{row}");
        }
    }
}
