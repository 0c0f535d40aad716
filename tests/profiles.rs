//! Slant paths through the user's own profile. tests/checks has the public soundings.

use crate::support::*;
use fogtab::{Droplets, Table, Temperature, Wave};
use serde_json::Value;

/// Metres above sea level, hPa, °C, dew point in °C and g/m³: a made-up sounding with a surface
/// inversion, a cloud under a second inversion, and a thin dry layer.
const LEVELS: [[f64; 5]; 12] = [
    [200.0, 990.0, 6.0, 6.0, 0.0],
    [260.0, 982.8, 13.0, 7.0, 0.0],
    [900.0, 910.0, 8.0, 8.0, 0.0],
    [1300.0, 866.5, 6.0, 6.0, 0.6],
    [1330.0, 863.4, 14.0, -20.0, 0.0],
    [2500.0, 750.0, 7.0, -25.0, 0.0],
    [2560.0, 744.5, 6.0, 4.0, 0.0],
    [2700.0, 732.0, 5.0, 4.0, 0.0],
    [2750.0, 727.5, 5.0, -30.0, 0.0],
    [6000.0, 480.0, -17.0, -22.0, 0.0],
    [11000.0, 235.0, -55.0, -62.0, 0.0],
    [15000.0, 125.0, -58.0, -80.0, 0.0],
];
const HEADER: &str = "height_m,pressure_hpa,temperature_c,dew_point_c,lwc_g_m3,effective_radius_um";

fn text_of(levels: impl Iterator<Item = [f64; 5]>) -> String {
    let rows = levels.map(|level| level.map(|value| value.to_string()).join(",") + ",10\n");
    format!("{HEADER}\n{}", rows.collect::<String>())
}

fn through(text: &str, flags: &str) -> Value {
    Folder::new().write("p.csv", text).json(&format!("link --profile p.csv {flags}"))
}

/// K, hPa and the vapour's hPa, then g/m³, at a height above the ground.
fn interpolated(km: f64) -> ([f64; 3], f64) {
    let metres = 200.0 + 1e3 * km;
    let above = LEVELS.iter().position(|level| level[0] > metres).unwrap();
    let (low, high) = (LEVELS[above - 1], LEVELS[above]);
    let blend = |of: &dyn Fn([f64; 5]) -> f64| {
        of(low) + (of(high) - of(low)) * (metres - low[0]) / (high[0] - low[0])
    };
    let ln_vapour = |[_, hpa, celsius, dew, _]: [f64; 5]| {
        let enhancement = 1.0 + 1e-4 * (7.2 + hpa * (0.032 + 5.9e-6 * celsius * celsius));
        (6.1121 * enhancement).ln() + (18.678 - dew / 234.5) * dew / (dew + 257.14)
    };
    let hpa = blend(&|level| level[1].ln()).exp();
    ([273.15 + blend(&|level| level[2]), hpa, blend(&ln_vapour).exp()], blend(&|level| level[4]))
}

/// The gas and cloud in dB and the noise in K, by Snell's law through layers of 1 m.
fn through_thin_layers(wave: Wave, deg: f64, metres: u32) -> [f64; 3] {
    let optical_radius = |km| refractive_index(interpolated(km).0, wave) * (6371.2 + km);
    let invariant = optical_radius(0.0) * deg.to_radians().cos();
    let ([mut gas_db, mut cloud_db, mut noise_k], mut transmittance) = ([0.0; 3], 1.0);
    for km in (0..metres).map(|layer| (f64::from(layer) + 0.5) / 1e3) {
        let (conditions, lwc_g_m3) = interpolated(km);
        let step_km = 1e-3 / (1.0 - (invariant / optical_radius(km)).powi(2)).sqrt();
        let temperature = Temperature::from_kelvin(conditions[0]);
        let cloud =
            Table::thz().droplet_attenuation(wave, Droplets::new(lwc_g_m3, 10.0), temperature);
        let [gas, cloud] =
            [gas_db_per_km(conditions, wave), cloud.unwrap().db_per_km()].map(|db| db * step_km);
        let beyond = transmittance * 10f64.powf(-0.1 * (gas + cloud));
        noise_k += (transmittance - beyond) * brightness_k(conditions[0], wave);
        (gas_db, cloud_db, transmittance) = (gas_db + gas, cloud_db + cloud, beyond);
    }
    [gas_db, cloud_db, noise_k + transmittance * brightness_k(2.73, wave)]
}

#[test]
fn inversions_and_thin_layers_are_summed_as_in_layers_of_one_metre() {
    let (text, mut worst) = (text_of(LEVELS.into_iter()), [0.0_f64; 3]);
    for ghz in [22.235, 57.0, 140.0, 183.31, 557.0] {
        for (deg, metres) in [(90.0, 14000), (20.0, 1000), (5.0, 2450), (2.0, 14000)] {
            let found = through(
                &text,
                &format!("--frequency {ghz}GHz --elevation {deg}deg --height {metres}m"),
            );
            let [gas_db, cloud_db, noise_k] = through_thin_layers(Wave::from_ghz(ghz), deg, metres);
            let errors = [
                number(&found, "gas_db") / gas_db - 1.0,
                number(&found, "cloud_db") / cloud_db - 1.0,
                number(&found, "noise_temperature_k") - noise_k,
            ];
            worst = [0, 1, 2].map(|at| worst[at].max(errors[at].abs()));
        }
    }
    println!("worst errors in gas, cloud and noise: {worst:?}");
    assert!(worst[0] < 2e-3 && worst[1] < 2e-3 && worst[2] < 0.3, "{worst:?}");
}

const UP: &str = "--frequency 140GHz --elevation 30deg --height 20km";

#[test]
fn the_order_the_units_and_the_separators_do_not_matter() {
    let expected = through(&text_of(LEVELS.into_iter()), UP);
    let converted = LEVELS.map(|[m, hpa, c, dew, lwc]| {
        [m / 1e3, 100.0 * hpa, c + 273.15, 1.8 * dew + 32.0, 1e3 * lwc]
    });
    let other_header =
        "Altitude (km),Pressure [Pa],Temp K,dew point temperature_F,LWC (mg/m³),reff_um";
    let other = text_of(converted.into_iter()).replace(HEADER, other_header);
    for text in [
        text_of(LEVELS.into_iter().rev()),
        other.replace(',', ";").replace('.', ",").replace('\n', "\r\n"),
    ] {
        for key in [
            "gas_db",
            "cloud_db",
            "sky_temperature_k",
            "ground_km",
            "temperature_c",
            "profile_top_km",
        ] {
            assert_near(number(&through(&text, UP), key), number(&expected, key), 1e-6);
        }
    }
    assert_eq!(
        [&expected["ground_km"], &expected["temperature_c"], &expected["pressure_hpa"]],
        [0.2, 6.0, 990.0]
    );
    assert!(
        !has_note(&expected, "standard profile")
            && !expected["left_out"].to_string().contains("cloud")
    );
}

#[test]
fn above_its_top_a_profile_continues_as_the_itus_reference_atmosphere() {
    // ITU-R P.835 at 0 and 1.3 km, and the ITU's validation value for 28 GHz at 30° to space.
    let text = "height_km,pressure_hpa,temperature_c,specific_humidity_g_kg\n0,1013.25,15,6.1447\n1.3,866.55,6.55,3.6354\n";
    let found = through(text, "--frequency 28GHz --elevation 30deg --height 500km");
    // P.835 has a scale height of 2 km for the density of water vapour, and fogtab for its pressure.
    assert_near(number(&found, "gas_db"), 0.470_812, 0.015);
    assert!(
        has_note(&found, "ends less than 10 km") && found["left_out"].to_string().contains("cloud")
    );
}

#[test]
fn the_report_names_the_columns_the_skipped_levels_the_ground_and_the_top() {
    let text = "pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C,relative humidity_%,wind speed_m/s\n\
        1002,,29,24,1,2\n1000,74,28.8,24.3,1,2\n850,1505,18.8,,88,\n700,3150,10,,,3\n500,5860,-5,-12,1,4\n";
    let report = Folder::new().write("p.csv", text).ok(&format!("link --profile p.csv {UP}"));
    for words in [
        "3 levels used, 2 skipped",
        "ground at 74 m and top at 5860 m",
        "`dew point temperature_C`, `relative humidity_%`",
    ] {
        assert!(report.contains(words), "{report}");
    }
    // The dew point is preferred to the relative humidity.
    assert!(
        (number(&through(text, UP), "humidity_percent") - 76.7).abs() < 0.2
            && !report.contains("wind")
    );
}

#[test]
fn cloud_water_has_a_range_without_a_size_and_is_left_out_below_minus_40() {
    let column = |names: &str, cells: [&str; 4]| {
        let levels = [
            "100,1000,10,0.007",
            "1100,886,4,0.005",
            "9000,310,-45,0.0001",
            "10000,266,-52,0.00005",
        ];
        let rows = levels.iter().zip(cells).map(|(level, cells)| format!("{level},{cells}\n"));
        let header =
            format!("height_m,pressure_hpa,temperature_c,specific_humidity_kg_kg,{names}\n");
        through(
            &(header + &rows.collect::<String>()),
            "--frequency 850GHz --elevation 90deg --height 20km",
        )
    };
    let ranged = column("cloud_water_kg_kg", ["2e-4", "0", "0", "-1e-9"]);
    let sized = column("cloud_water_kg_kg,droplets_per_cm3", ["2e-4,75", "1e-9,0", "0,NaN", "0,"]);
    let range = number(&ranged, "cloud_low_db")..number(&ranged, "cloud_high_db");
    assert!(range.contains(&number(&sized, "cloud_db")) && sized.get("cloud_low_db").is_none());
    let frozen = column("cloud_water_kg_kg", ["2e-4", "0", "0", "1e-4"]);
    assert_eq!(frozen["cloud_db"], ranged["cloud_db"]);
    assert!(has_note(&frozen, "colder than -40") && !has_note(&ranged, "colder than -40"));
}

#[test]
fn layers_add_to_a_profile_at_its_temperatures() {
    let text = text_of(LEVELS.into_iter());
    let zenith = "--frequency 30GHz --elevation 90deg --height 10km";
    let layers =
        "--lwc 0.2 --effective-radius 8um --fog-top 60m --cloud 2.3km..2.36km:0.5:8um --rain 5mm/h";
    let (plain, found) = (through(&text, zenith), through(&text, &format!("{zenith} {layers}")));
    let db_per_km = |flags| {
        Folder::new().db_per_km(&format!("--frequency 30GHz --effective-radius 8um {flags}"))
    };
    assert_near(number(&found, "fog_db"), 0.06 * db_per_km("--lwc 0.2 --temperature 9.5C"), 1e-5);
    let added_db = number(&found, "cloud_db") - number(&plain, "cloud_db");
    assert_near(added_db, 0.06 * db_per_km("--lwc 0.5 --temperature 6.5C"), 1e-4);
    // The 0 °C level is 5/22 of the way from 2750 to 6000 m.
    assert_near(number(&found, "rain_top_km"), 2.55 + 3.25 * 5.0 / 22.0 + 0.36, 1e-9);
}

#[test]
fn every_description_of_a_path_works_in_a_profile() {
    let text = text_of(LEVELS.into_iter());
    let at = |path: String| through(&text, &format!("--frequency 94GHz {path}"));
    for (deg, km) in [(1.0, 0.5), (4.0, 12.0), (30.0, 550.0)] {
        let given = at(format!("--elevation {deg}deg --height {km}km"));
        let metres = number(&given, "distance_m");
        for path in [
            format!("--elevation {deg}deg"),
            format!("--height {km}km"),
            format!("--tx-height 0m --rx-height {km}km"),
        ] {
            let solved = at(format!("{path} --distance {metres}m"));
            for key in ["elevation_deg", "height_km", "gas_db", "sky_temperature_k"] {
                assert_near(number(&solved, key), number(&given, key), 1e-6);
            }
        }
    }
    assert_eq!(
        at("--elevation 5deg,40deg --height 9km".into())[1],
        at("--elevation 40deg --height 9km".into())
    );
    let level = at("--tx-height 900m --rx-height 900m --distance 1km".into());
    assert_near(
        number(&level, "gas_db"),
        gas_db_per_km(interpolated(0.9).0, Wave::from_ghz(94.0)),
        1e-3,
    );
}

#[test]
fn a_fault_in_a_profile_is_rejected_with_its_line() {
    let (folder, text) = (Folder::new(), text_of(LEVELS.into_iter()));
    for (from, to, words) in [
        ("1330,", "1300,", "line 6: the height repeats"),
        ("1330,", "1200,", "line 6: the height is out of order"),
        ("260,", "160,", "line 3: the height is out of order"),
        ("750,7", "950,7", "line 7: the pressure increases with height"),
        ("height_m", "height", "line 1: the column `height` has no unit"),
        ("temperature_c", "temperature", "line 1: the column `temperature` has no unit"),
        ("pressure_hpa", "pressure", "line 1: the column `pressure` has no unit"),
        ("pressure_hpa", "pressure_pa", "is not possible: at 13 °C and 9.828 hPa"),
        ("200,990", "200,1300", "line 2, column 2"),
        ("dew_point_c", "td", "line 1: the profile needs a column dew_point_c or"),
        ("lwc_g_m3", "lwc_g_kg", "line 1: the column `lwc_g_kg` does not end in a unit"),
        ("910,8,8", "910,281,8", "line 4, column 3 (`temperature_c`): `281` is not possible"),
        ("910,8,8", "910,8,12", "line 4, column 4 (`dew_point_c`): `12` is not possible"),
        ("910,8,8", "-9999,8,8", "line 4, column 2"),
        ("910,8,8", "910,soup,8", "line 4, column 3"),
        ("6,0.6,10", "6,-0.6,10", "line 5, column 5"),
        ("6,0.6,10", "6,0.6,-10", "line 5, column 6"),
        ("6,0.6,10", "6,0.6,80", "--profile: in the cloud of the profile, effective radius 80"),
    ] {
        folder.write("p.csv", text.replacen(from, to, 1)).fails(
            &format!("link --profile p.csv {UP}"),
            2,
            words,
        );
    }
    folder.write("p.csv", text_of(LEVELS.into_iter().take(1))).fails(
        &format!("link --profile p.csv {UP}"),
        2,
        "at least two levels",
    );
    folder.write("p.csv", text);
    for flag in
        ["--temperature 5C", "--humidity 50", "--dew-point 1C", "--pressure 990", "--ground 200m"]
    {
        folder.fails(
            &format!("link --profile p.csv {UP} {flag}"),
            2,
            "the profile gives the ground",
        );
    }
    folder.fails(
        "link --profile p.csv --frequency 140GHz --distance 1km",
        2,
        "is for a slant path",
    );
    folder.fails(
        "link --profile p.csv --frequency 140GHz --elevation 0.5deg --height 1km",
        2,
        "elevation 0.5",
    );
}
