//! From fog to haze, as the air clears and as the wave lengthens.

use crate::support::*;
use fogtab::link::{Models, Weather};
use fogtab::{Fog, Visibility, Wave};

/// To droplets and the air's own scattering, which a visibility holds together.
fn haze_db_per_km(um: f64, km: f64, fog: Fog) -> f64 {
    let weather = Weather::clear(air(10.0, 80.0, 1000.0)).with_fog(Visibility::from_km(km), fog);
    let mut models = Models::built_in();
    models.gas = Some(Default::default());
    models.assess(Wave::from_um(um), &weather).unwrap().fog.db_per_km()
}

#[test]
fn fog_hands_over_to_haze_with_no_step_and_never_rises() {
    for um in [0.36, 0.38, 0.55, 0.85, 1.55, 2.5, 3.8, 10.6, 20.0, 1000.0] {
        for fog in (0..6).map(Fog::from_bits) {
            let losses: Vec<f64> =
                (0..3000).map(|step| haze_db_per_km(um, 0.5 * 1.002_f64.powi(step), fog)).collect();
            assert!(
                losses.windows(2).all(|pair| (0.98..=1.0 + 1e-6).contains(&(pair[1] / pair[0]))),
                "{um} µm, {fog:?}"
            );
        }
    }
    let kim = 4.343 * 0.391 * (1.55_f64 / 0.55).powf(-1.3);
    assert_near(haze_db_per_km(1.55, 10.0, Fog::ADVECTION), kim, 1e-4);
    let far = |km| haze_db_per_km(100.0, km, Fog::RADIATION);
    assert_near(far(400.0), far(100.0) / 4.0, 1e-6);
}

#[test]
fn haze_has_no_step_in_the_wave_and_takes_less_from_the_infrared() {
    let loss = |um| haze_db_per_km(um, 20.0, Fog::ADVECTION);
    for um in (0..2000).map(|step| 0.355 * 1.002_f64.powi(step)) {
        assert_near(loss(um * 1.002), loss(um), 0.06);
        assert!(um < 2.5 || loss(um) < 1.15 * loss(2.5), "{um} µm");
    }
    // LOWTRAN 7's rural aerosol.
    assert_near(loss(10.591) / loss(2.5), 0.07962 / 0.1243, 1e-5);
    let notes =
        link("--wavelength 10.6um --distance 1km --visibility 20km --fog sea")["notes"].to_string();
    assert!(notes.contains("rural aerosol"), "{notes}");
}

#[test]
fn a_visibility_counts_the_airs_own_scattering_once() {
    // Koschmieder's law. Ozone and water take a little more.
    let expected = 10.0 * 4.343 * 3.91 / 50.0;
    let found =
        link("--wavelength 550nm --distance 10km --visibility 50km --fog sea --humidity 10");
    assert_near(number(&found, "gas_db") + number(&found, "fog_db"), expected, 5e-3);
}
