//! The gas above 1 THz, its noise, and the ways to give its vapour.

use crate::support::*;
use fogtab::link::{Band, GasModel, Models, Tone, Weather, gas_attenuation};
use fogtab::{Distance, Wave};

#[test]
fn the_built_in_lines_match_the_reference() {
    for row in reference("terahertz_gas") {
        let found = link(&format!("--distance 1km {}", row.flags()));
        assert_near(number(&found, "gas_db"), row.number("gas_db_per_km"), 1e-5);
        assert_eq!(found["gas_model"], "water-lines");
    }
}

#[test]
fn the_bands_match_lowtrans_own_output() {
    for row in reference("infrared") {
        let (found, expected) = (link(&row.flags()), row.number("gas_db"));
        let off_db = (number(&found, "gas_db") - expected).abs();
        assert!(off_db < (0.05 * expected).max(0.002), "{found} should be {expected}");
        assert!(
            found["gas_model"] == "lowtran7"
                && found["notes"].to_string().contains("narrow-linewidth laser")
        );
    }
}

/// The formulas of docs/physics.md, gas by gas, at one row of the table.
fn band_formulas_db(
    row: &Record,
    regions: &[Record],
    [celsius, vapour_hpa, hpa]: [f64; 3],
    km: f64,
) -> f64 {
    let (nu, kelvin) = (row.number("wavenumber_per_cm"), celsius + 273.15);
    let (p, theta) = (hpa / 1013.25, 273.15 / kelvin);
    let (air, water) = (p * theta, vapour_hpa * theta / 1013.25);
    let ppm =
        [("co2", 420.0), ("o3", 0.0266), ("n2o", 0.32), ("co", 0.15), ("ch4", 1.7), ("o2", 209e3)];
    let amounts =
        ppm.map(|(gas, ppm)| (gas, 0.1 * ppm * air)).into_iter().chain([("h2o", 80.37 * water)]);
    let bands = amounts.filter(|(gas, _)| !row.text(gas).is_empty()).map(|(gas, amount)| {
        let holds = |own: &&Record| {
            own.text("gas") == gas
                && (own.number("low_per_cm")..=own.number("high_per_cm")).contains(&nu)
        };
        let [a, n, m] = ["a", "pressure_power", "temperature_power"]
            .map(|key| regions.iter().find(holds).unwrap().number(key));
        (10f64.powf(row.number(gas)) * amount * km * p.powf(n) * theta.powf(m)).powf(a)
    });
    let (r, w) = (
        |kelvin: f64| nu * (nu / (1.3904 * kelvin)).tanh(),
        ((296.0 - kelvin) / 36.0).clamp(0.0, 1.0),
    );
    let own =
        (1.0 - w) * row.number("self_296k") * r(296.0) + w * row.number("self_260k") * r(260.0);
    let continuum = 2.6868e4
        * (296.0 / 273.15)
        * water
        * (water * own + (air - water) * row.number("foreign") * r(296.0));
    let scattering = nu.powi(4) / (9.38076e18 - 1.08426e9 * nu * nu);
    let dry = air
        * (0.781 * p * theta.sqrt() * row.number("n2")
            + scattering
            + 0.00266 * row.number("o3_visible"));
    4.342_944_8 * (bands.sum::<f64>() + km * (continuum + dry))
}

#[test]
fn the_bands_match_their_formulas_at_every_row_from_50_m_to_10_km() {
    let read = |name| records(&std::fs::read_to_string(in_repository(name)).unwrap());
    let (rows, regions) =
        (read("tables/lowtran7/bands.csv"), read("tables/lowtran7/exponents.csv"));
    for state @ [celsius, vapour_hpa, hpa] in
        [[10.0, 12.0, 1013.25], [35.0, 50.0, 1000.0], [-20.0, 0.3, 700.0]]
    {
        let (temperature, pressure) =
            (fogtab::Temperature::from_celsius(celsius), fogtab::link::Pressure::from_hpa(hpa));
        let air = fogtab::link::Air::with_vapour_density(
            temperature,
            216.7 * vapour_hpa / temperature.kelvin(),
            pressure,
        );
        let weather = Weather::clear(air.unwrap());
        for row in rows.iter().filter(|row| row.number("wavenumber_per_cm") > 501.0) {
            let wave = Wave::from_um(1e4 / row.number("wavenumber_per_cm"));
            let link = Models::built_in().link(wave, &weather).unwrap();
            for km in [0.05, 0.3, 1.0, 10.0] {
                let (found, expected) = (
                    link.losses(Distance::from_km(km)).unwrap().gas.db(),
                    band_formulas_db(row, &regions, state, km),
                );
                assert!(
                    (found - expected).abs() <= (0.03 * expected).max(0.015),
                    "{wave:?} over {km} km: {found} for {expected}"
                );
            }
        }
    }
}

#[test]
fn a_bands_loss_is_not_in_proportion_for_a_radar_a_range_or_a_prepared_band() {
    let gas = |flags: &str| number(&link(&format!("--wavelength 1310nm {flags}")), "gas_db");
    assert!(gas("--distance 10km") < 4.5 * gas("--distance 1km"));
    assert_near(gas("--distance 2km --target 1m2"), gas("--distance 4km"), 1e-12);
    for ends in [
        "--divergence 1mrad --aperture 10cm --budget 40dB",
        "--target 1m2 --budget 290dB",
        "--divergence 1urad --aperture 1m --budget 3dB",
    ] {
        for um in [1.31, 1.38, 4.26, 6.3] {
            let at =
                |metres: f64| link(&format!("--wavelength {um}um {ends} --distance {metres}m"));
            assert!(
                number(&at(number(&at(100.0), "max_range_m")), "margin_db").abs() < 1e-6,
                "{ends}"
            );
        }
    }
    let waves = [0.36, 0.905, 1.31, 4.6, 30.0, 1000.0].map(Wave::from_um);
    let (models, weather) = (Models::built_in(), Weather::clear(air(10.0, 80.0, 1000.0)));
    let (band, mut db) = (Band::new(models, &weather, waves.map(Tone::from)).unwrap(), [0.0; 6]);
    for distance in [0.05, 7.0].map(Distance::from_km) {
        band.losses_db(distance, &mut db).unwrap();
        for (wave, db) in waves.into_iter().zip(db) {
            assert_near(
                db,
                models.link(wave, &weather).unwrap().losses(distance).unwrap().gas.db(),
                1e-5,
            );
        }
    }
    band.losses_db(Distance::default(), &mut db).unwrap();
    assert_eq!(db, [0.0; 6]);
}

#[test]
fn every_wave_has_a_total_and_gas_attenuation_stays_p676() {
    let rows =
        link("--wavelength 0.36um..29mm --points 500 --distance 1km --visibility 100m --fog sea");
    let rows = rows.as_array().unwrap();
    assert!(
        rows.len() == 500 && rows.iter().all(|row| number(row, "total_db") > number(row, "fog_db"))
    );
    let mut models: Vec<&str> = rows.iter().map(|row| row["gas_model"].as_str().unwrap()).collect();
    models.dedup();
    assert_eq!(models, ["rayleigh", "lowtran7", "water-lines", "p676"]);
    assert!(gas_attenuation(Wave::from_thz(3.0), air(10.0, 50.0, 1000.0)).is_err());
}

#[test]
fn without_the_bands_there_is_the_airs_own_scattering_in_the_windows() {
    let weather = Weather::clear(air(15.0, 100.0, 1013.25));
    let gas = |nm: f64| Models::default().assess(Wave::from_um(nm / 1e3), &weather).unwrap().gas;
    let (loss, model) = gas(1550.0).unwrap();
    assert_near(loss.db_per_km(), 0.0499 * (550.0_f64 / 1550.0).powf(4.04), 1e-9);
    assert_eq!(model, GasModel::Rayleigh);
    assert_eq!(
        [850.0, 1064.0, 1310.0, 10_600.0, 1e5].map(|nm| gas(nm).is_some()),
        [true, true, false, false, false]
    );
}

#[test]
fn opaque_air_glows_by_plancks_law() {
    let x = 6.626_070_15e-34 * 14e12 / 1.380_649e-23;
    let found = number(&link("--frequency 14THz --distance 10km"), "noise_temperature_k");
    assert_near(found, x / f64::exp_m1(x / 283.15), 1e-3);
}

#[test]
fn a_dew_point_or_a_vapour_stands_for_the_humidity() {
    let (folder, flags) =
        (Folder::new(), "link --frequency 183GHz --distance 1km --temperature 20C");
    let with = |moisture: &str| folder.json(&format!("{flags} {moisture}"));
    // Water's vapour pressure is 12.28 hPa at 10 °C, and 23.39 at 20 °C.
    assert_near(number(&with("--dew-point 10C"), "humidity_percent"), 100.0 * 12.28 / 23.39, 1e-3);
    assert_eq!(with("--dew-point 68F")["gas_db"], with("--humidity 100")["gas_db"]);
    // Saturated air at 20 °C holds 17.3 g/m³.
    assert_near(number(&with("--vapour 7.5g/m3"), "humidity_percent"), 100.0 * 7.5 / 17.3, 6e-3);
    for (moisture, words) in [
        ("--dew-point 22C", "--dew-point of 22 °C"),
        ("--vapour 20g/m3", "--vapour of 20 g/m³"),
        ("--vapour 7.5", "no unit"),
        ("--vapour 7g/m3 --humidity 50", "both set the humidity"),
    ] {
        folder.fails(&format!("{flags} {moisture}"), 2, words);
    }
}
