//! The formulas that people use in place of a Mie integral, to be drawn beside it.

use crate::Water;
use fogtab::link::haze_attenuation;
use fogtab::{Attenuation, Temperature, Visibility, Wave};
use num_complex::Complex64;

/// ITU-R P.840's Rayleigh loss for each g/m³ of water. `None` outside its range.
pub fn p840_db_per_km_per_g_m3(wave: Wave, temperature: Temperature) -> Option<f64> {
    let index = Water::named("p840").ok()?.index(wave, temperature).ok()?;
    let permittivity = Complex64::new(index.n(), index.k()).powi(2);
    let eta = (2.0 + permittivity.re) / permittivity.im;
    Some(0.819 * wave.ghz() / (permittivity.im * (1.0 + eta * eta)))
}

/// Kim's visibility formula. `None` outside the visible and near infrared, or beyond 50 km.
pub fn kim_attenuation(wave: Wave, visibility: Visibility) -> Option<Attenuation> {
    haze_attenuation(wave, visibility).filter(|_| visibility.km() <= 50.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kims_formula_follows_its_four_ranges_and_stops_at_their_ends() {
        let per_km = |um, km| {
            kim_attenuation(Wave::from_um(um), Visibility::from_km(km)).map(Attenuation::per_km)
        };
        for (km, q) in [(0.2, 0.0), (0.8, 0.3), (2.0, 0.66), (10.0, 1.3)] {
            assert!((per_km(1.1, km).unwrap() * km * 2f64.powf(q) / 3.91 - 1.0).abs() < 1e-12);
        }
        assert_eq!([per_km(10.6, 1.0), per_km(1.55, 60.0)], [None, None]);
    }
}
