//! Paths that are described by the heights of their two antennas.

use crate::support::*;
use fogtab::link::{Caveat, Figures, Layers, Models, Weather};
use fogtab::{Distance, Droplets, Error, Medium, Wave};

#[test]
fn paths_match_the_reference_in_both_directions() {
    for mut row in reference("two_antennas") {
        let found = link(&row.flags());
        assert_near(number(&found, "gas_db"), row.number("gas_db"), 1e-3);
        assert_near(number(&found, "fog_db"), row.number("fog_db"), 3e-3);
        assert_near(number(&found, "distance_m"), 1e3 * row.number("distance_km"), 1e-12);
        let [tx, rx] = ["tx_height_m", "rx_height_m"].map(|key| row.text(key).to_string());
        row.0.extend([("tx_height_m".into(), rx), ("rx_height_m".into(), tx)]);
        let swapped = link(&row.flags());
        for key in ["total_db", "noise_temperature_k", "sky_temperature_k"] {
            assert_eq!(swapped[key], found[key], "{row:?}");
        }
    }
}

fn between(
    wave: Wave,
    weather: &Weather,
    layers: &Layers<'_>,
    heights_km: [f64; 2],
    km: f64,
) -> Result<Figures, Error> {
    let heights = heights_km.map(Distance::from_km);
    let aim = layers.aim_between(wave, weather.air, heights, Distance::from_km(km))?;
    Models::built_in()
        .trace(wave, weather, layers, aim)?
        .figures(Default::default(), Default::default())
}

#[derive(Debug, Default)]
struct Shot {
    end_km: f64,
    chord_km: f64,
    gas_db: f64,
    fog_km: f64,
    noise_k: f64,
}

/// Steps the differential equation of a ray along its length, by the midpoint rule. It shares
/// nothing with the shells of the product, and gives `None` if the ray leaves 0 to 11 km.
fn shoot(
    ground: [f64; 3],
    wave: Wave,
    [start_km, deg, length_km, fog_top_km]: [f64; 4],
) -> Option<Shot> {
    let index = |km| refractive_index(air_aloft(ground, km), wave);
    let rates = |[km, angle, _]: [f64; 3]| {
        let gradient = (index(km + 1e-3) - index(km - 1e-3)) / (2e-3 * index(km));
        [angle.sin(), angle.cos() * (1.0 / (6371.0 + km) + gradient), angle.cos() / (6371.0 + km)]
    };
    let advanced =
        |from: [f64; 3], by: [f64; 3], km: f64| [0, 1, 2].map(|at| from[at] + km * by[at]);
    let (step_km, mut state, mut shot) =
        (length_km / 2000.0, [start_km, deg.to_radians(), 0.0], Shot::default());
    let mut transmittance = 1.0;
    for _ in 0..2000 {
        let middle = advanced(state, rates(state), 0.5 * step_km);
        let next = advanced(state, rates(middle), step_km);
        (0.0..11.0).contains(&next[0]).then_some(())?;
        let conditions = air_aloft(ground, middle[0]);
        let db = step_km * gas_db_per_km(conditions, wave);
        let beyond = transmittance * 10f64.powf(-0.1 * db);
        shot.noise_k += (transmittance - beyond) * brightness_k(conditions[0], wave);
        shot.gas_db += db;
        let (low_km, high_km) = (state[0].min(next[0]), state[0].max(next[0]));
        shot.fog_km += step_km * ((fog_top_km - low_km) / (high_km - low_km)).clamp(0.0, 1.0);
        (state, transmittance) = (next, beyond);
    }
    let [first, last] = [start_km, state[0]].map(|km| 6371.0 + km);
    shot.chord_km = (last - first).hypot(2.0 * (first * last).sqrt() * (0.5 * state[2]).sin());
    shot.noise_k += transmittance * brightness_k(2.73, wave);
    Some(Shot { end_km: state[0], ..shot })
}

#[test]
fn low_and_long_rays_match_a_ray_that_is_stepped_along_its_length() {
    let (mut random, mut compared, mut dips) = (fastrand::Rng::with_seed(27), 0, 0);
    let mut worst = [0.0_f64; 3];
    while compared < 300 {
        let ground =
            [[288.0, 1013.0, 10.0], [305.0, 1002.0, 40.0], [261.0, 1005.0, 2.0]][compared % 3];
        let wave =
            [Wave::from_ghz(22.2), Wave::from_ghz(94.0), Wave::from_um(1.55)][random.usize(..3)];
        let (start_km, length_km) =
            (10f64.powf(3.5 * random.f64() - 2.5), 600f64.powf(random.f64()));
        let (deg, fog_top_km) =
            (4.0 * random.f64().powi(3) - 1.5 * random.f64(), 1.5 * start_km * random.f64() + 1e-3);
        let Some(shot) = shoot(ground, wave, [start_km, deg, length_km, fog_top_km.min(2.0)])
        else {
            continue;
        };
        let clear = Weather::clear(typed(ground));
        let (heights_km, mut layers) = ([start_km, shot.end_km], Layers::default());
        let found = match between(wave, &clear, &layers, heights_km, shot.chord_km) {
            // Humid air carries a ray past the standard horizon, where fogtab stops.
            Err(Error::BeyondHorizon { horizon_km, .. }) => {
                let standard_km: f64 = heights_km.iter().map(|km| (2.0 * 8495.0 * km).sqrt()).sum();
                assert_near(horizon_km, standard_km, 1e-3);
                continue;
            }
            found => found.unwrap(),
        };
        layers.fog_top = Some(Distance::from_km(fog_top_km.min(2.0)));
        let foggy = clear.with_medium(Medium::Droplets(Droplets::new(0.1, 8.0)));
        let fog = between(wave, &foggy, &layers, heights_km, shot.chord_km).unwrap();
        let fog_km = fog.fog.db() / fog.assessment.fog.db_per_km();
        worst[0] = worst[0].max((fog_km - shot.fog_km).abs() / length_km);
        // Band absorption is not additive along the ray, and has no noise temperature.
        if let Some(noise_k) = found.noise_temperature_k {
            worst[1] = worst[1].max((found.gas.unwrap().db() / shot.gas_db - 1.0).abs());
            let noise_error_k = if shot.end_km > start_km { noise_k - shot.noise_k } else { 0.0 };
            worst[2] = worst[2].max(noise_error_k.abs());
        }
        (compared, dips) = (compared + 1, dips + usize::from(deg < 0.0 && shot.end_km > start_km));
    }
    println!("worst errors in fog length, gas and noise: {worst:?}, with {dips} dips");
    assert!(worst[0] < 1e-3 && worst[1] < 1e-3 && worst[2] < 0.1 && dips > 10, "{worst:?}, {dips}");
}

#[test]
fn a_path_from_the_ground_is_the_slant_path_of_the_same_length() {
    let weather = "--visibility 200m --fog sea --fog-top 150m --cloud 1km..1.4km:0.2 --rain 3mm/h --polarisation vertical";
    for carrier in
        ["--frequency 22GHz", "--frequency 118.75GHz", "--frequency 3.4THz", "--wavelength 1310nm"]
    {
        for (deg, km) in [(1.0, 0.3), (1.0, 9.0), (20.0, 2.0), (5.0, 550.0), (90.0, 20.0)] {
            let slant = link(&format!("{carrier} {weather} --elevation {deg}deg --height {km}km"));
            let metres = number(&slant, "distance_m");
            let found = link(&format!(
                "{carrier} {weather} --tx-height {km}km --rx-height 0m --distance {metres}m"
            ));
            for key in ["elevation_deg", "gas_db", "fog_db", "cloud_db", "cloud_low_db", "rain_db"]
            {
                assert_near(number(&found, key), number(&slant, key), 5e-3);
            }
            for key in ["noise_temperature_k", "sky_temperature_k"] {
                let [found, slant] =
                    [&found, &slant].map(|result| result[key].as_f64().unwrap_or(-1e3));
                assert!((found - slant).abs() < 0.8, "{carrier} {deg} {km}: {key} {found} {slant}");
            }
        }
    }
}

#[test]
fn nothing_steps_as_the_distance_takes_the_ray_from_vertical_to_grazing() {
    let weather = Weather::clear(air(30.0, 90.0, 1005.0))
        .with_medium(Medium::Droplets(Droplets::new(0.2, 8.0)));
    for heights_km in [[0.0015, 0.025], [0.01, 5.0], [0.1, 0.1], [0.3, 0.7]] {
        let mut layers = Layers::default();
        layers.fog_top = Some(Distance::from_km(heights_km[0] + 0.01));
        let (mut km, mut last) = ((heights_km[1] - heights_km[0]).max(1e-3), None::<Figures>);
        while let Ok(found) = between(Wave::from_ghz(140.0), &weather, &layers, heights_km, km) {
            if let Some(last) = last {
                assert_near(found.gas.unwrap().db(), last.gas.unwrap().db(), 0.01);
                assert_near(found.fog.db(), last.fog.db(), 0.015);
                assert!(found.total > last.total);
            }
            (km, last) = (1.001 * km, Some(found));
        }
        let horizon_km: f64 = heights_km.iter().map(|km| (2.0 * 8495.0 * km).sqrt()).sum();
        assert_near(km, horizon_km, 2e-3);
    }
}

#[test]
fn a_short_level_path_loses_what_a_horizontal_path_does_in_the_air_at_its_height() {
    let (ground, wave) = ([288.0, 1013.0, 10.0], Wave::from_ghz(183.0));
    for (height_km, km) in [(0.002, 1e-4), (0.01, 0.5), (2.5, 1e-3), (2.5, 2.0), (10.0, 0.1)] {
        let found =
            between(wave, &Weather::clear(typed(ground)), &Layers::default(), [height_km; 2], km);
        let expected_db = km * gas_db_per_km(air_aloft(ground, height_km), wave);
        assert_near(found.unwrap().gas.unwrap().db(), expected_db, 2e-4);
    }
}

#[test]
fn a_level_ray_sees_the_sky_through_the_whole_atmosphere() {
    let sky =
        |flags: &str| number(&link(&format!("--frequency 10GHz {flags}")), "sky_temperature_k");
    let level = "--tx-height 30m --rx-height 30m";
    let (near, far) =
        (sky(&format!("{level} --distance 100m")), sky(&format!("{level} --distance 30km")));
    let one_degree = sky("--elevation 1deg --height 100m");
    assert!(one_degree < near && near < far && far < 283.0, "{one_degree} {near} {far}");
    // Two satellites that look past the Earth see only the cosmic background.
    let above = sky("--tx-height 500km --rx-height 500km --distance 2000km");
    assert_near(above, brightness_k(2.73, Wave::from_ghz(10.0)), 1e-6);
}

#[test]
fn what_has_no_line_of_sight_is_rejected_with_the_cause() {
    let folder = Folder::new();
    for (flags, words) in [
        // Twice the square root of 2 × 8495 km × 10 m.
        ("--tx-height 10m --rx-height 10m --distance 27km", "horizon, which is at 26.06 km"),
        ("--tx-height 0m --rx-height 0m --distance 1m", "horizon, which is at 0 km"),
        ("--tx-height 100m --rx-height 10m --distance 50m", "less than the height difference"),
        ("--tx-height 10m --rx-height -1m --distance 50m", "--rx-height"),
        ("--tx-height 10m --distance 50m", "--tx-height needs --rx-height"),
        ("--tx-height 10m --rx-height 1m", "--distance is needed"),
        ("--tx-height 10m --rx-height 1m --distance 1km --elevation 5deg", "leave one out"),
        ("--tx-height 10m --rx-height 1m --distance 1km --lwc 0.1", "needs --fog-top"),
    ] {
        folder.fails(&format!("link --frequency 140GHz {flags}"), 2, words);
    }
    folder.ok("link --frequency 140GHz --tx-height 10m --rx-height 10m --distance 26.06km");
    // Light bends less, so its horizon is nearer.
    folder.fails(
        "link --wavelength 1550nm --tx-height 10m --rx-height 10m --distance 26km",
        2,
        "horizon",
    );
}

#[test]
fn unchecked_and_ducted_rays_get_a_note() {
    let caveats = |wave, celsius, km| {
        let weather = Weather::clear(air(celsius, 100.0, 1000.0));
        between(wave, &weather, &Layers::default(), [0.4, 0.6], km).unwrap().assessment.caveats
    };
    let (radio, light) = (Wave::from_ghz(30.0), Wave::from_um(1.55));
    let grazing = [(radio, 90.0), (radio, 120.0), (light, 50.0), (light, 1.0)]
        .map(|(wave, km)| caveats(wave, 10.0, km).contains(Caveat::GrazingRay));
    assert_eq!(grazing, [false, true, true, false]);
    let ducting = [(10.0, 50.0), (60.0, 50.0), (60.0, 1.0)]
        .map(|(celsius, km)| caveats(radio, celsius, km).contains(Caveat::DuctingLayer));
    assert_eq!(ducting, [false, true, false]);
}

#[test]
fn weather_station_data_and_sweeps_take_two_antennas() {
    let (folder, path) = (
        Folder::new(),
        "--frequency 140GHz --tx-height 40m --rx-height 20m --distance 6km --fog sea --fog-top 30m --contrast 2%",
    );
    let row = |hour| if hour == 5 { "80,24,100" } else { "9000,12,70" }.to_string();
    folder.write("w.csv", hourly("visibility_m,temperature_c,humidity_percent", row));
    let found = folder.json(&format!("link {path} --weather w.csv"));
    let worst = link(&format!("{path} --visibility 80m --temperature 24C"));
    assert_near(number(&found, "worst_total_db"), number(&worst, "total_db"), 1e-6);
    let with = |height| path.replace("40m", height) + " --visibility 80m";
    assert_eq!(link(&with("10m,20m,90m"))[2], link(&with("90m")));
}
