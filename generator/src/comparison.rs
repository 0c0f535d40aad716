//! Common approximations to fog attenuation, for comparison with the Mie integral.

use crate::Water;
use fogtab::link::haze_attenuation;
use fogtab::{Attenuation, Temperature, Visibility, Wave};
use num_complex::Complex64;

/// Returns the specific attenuation coefficient of ITU-R P.840, in (dB/km)/(g/m³).
///
/// Multiply it by the liquid water content to get the specific attenuation. It is the Rayleigh
/// approximation 0.819 f / (ε″ (1 + η²)), where f is in GHz, η = (2 + ε′) / ε″, and ε′ + iε″ is the
/// Recommendation's permittivity of water.
///
/// Returns `None` outside 0.1 GHz to 1 THz, or outside -40 to 50 °C.
#[doc(alias = "Rayleigh")]
pub fn p840_db_per_km_per_g_m3(wave: Wave, temperature: Temperature) -> Option<f64> {
    let index = Water::named("p840").ok()?.index(wave, temperature).ok()?;
    let permittivity = Complex64::new(index.n(), index.k()).powi(2);
    let eta = (2.0 + permittivity.re) / permittivity.im;
    Some(0.819 * wave.ghz() / (permittivity.im * (1.0 + eta * eta)))
}

/// Returns the specific attenuation from Kim's visibility model for free-space optical (FSO) links.
///
/// The extinction coefficient is (3.91 / V) (λ / 0.55 µm)^-q, where the exponent q depends on the
/// visibility V. Returns `None` unless the wavelength is from 0.38 to 2.5 µm, and the visibility is
/// above zero and at most 50 km.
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
