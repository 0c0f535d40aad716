//! Absorption by oxygen and water vapour, line by line: ITU-R P.676-13, Annex 1.

use super::Air;
use super::lines::{OXYGEN, WATER_VAPOUR};
use crate::{Attenuation, Error, Parameter, Wave};
use libm::{exp, log, sqrt};

/// The loss to oxygen and water vapour, for 1 to 1000 GHz. Above that the model lacks the lines,
/// and would be 80 times too low at 3 THz, so the answer is [`Error::NoGasModel`].
pub fn gas_attenuation(wave: Wave, air: Air) -> Result<Attenuation, Error> {
    // The Recommendation's symbols: f in GHz, and the dry and vapour pressures p and e in hPa.
    let f =
        Parameter::Wavelength.check(wave.ghz(), 1.0, 1000.0).or(Err(Error::NoGasModel(wave)))?;
    let (p, e, theta) = (air.dry_hpa, air.vapour_hpa, 300.0 / air.kelvin);
    let ln_theta = log(theta);
    let theta_to = |power: f64| exp(power * ln_theta);
    let (theta_08, theta_15, theta_2) = (theta_to(0.8), theta * sqrt(theta), theta * theta);
    let line_shape = |centre: f64, width: f64, interference: f64| {
        let wing = |detuning: f64| {
            (width - interference * detuning) / (detuning * detuning + width * width)
        };
        f / centre * (wing(centre - f) + wing(centre + f))
    };

    let mut refractivity = 0.0;
    for &[centre, a1, a2, a3, a4, a5, a6] in &OXYGEN {
        let strength = a1 * 1e-7 * p * theta_2 * theta * exp(a2 * (1.0 - theta));
        let width = a3 * 1e-4 * (p * theta_08 * theta_to(-a4) + 1.1 * e * theta);
        let interference = (a5 + a6 * theta) * 1e-4 * (p + e) * theta_08;
        refractivity += strength * line_shape(centre, sqrt(width * width + 2.25e-6), interference);
    }
    for &[centre, b1, b2, b3, b4, b5, b6] in &WATER_VAPOUR {
        let strength = b1 * 0.1 * e * theta_2 * theta_15 * exp(b2 * (1.0 - theta));
        let width = b3 * 1e-4 * (p * theta_to(b4) + b5 * e * theta_to(b6));
        let with_doppler =
            0.535 * width + sqrt(0.217 * width * width + 2.1316e-12 * centre * centre / theta);
        refractivity += strength * line_shape(centre, with_doppler, 0.0);
    }
    let d = 5.6e-4 * (p + e) * theta_08;
    let debye = 6.14e-5 / (d * (1.0 + (f / d) * (f / d)));
    let nitrogen = 1.4e-12 * p * theta_15 / (1.0 + 1.9e-5 * f * sqrt(f));
    refractivity += f * p * theta_2 * (debye + nitrogen);
    Ok(Attenuation::from_db_per_km(0.1820 * f * refractivity))
}
