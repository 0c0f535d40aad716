use crate::support::*;
use fogtab::link::{Air, Humidity, Link, Pressure, Stretch, fog_loss, gas_attenuation};
use fogtab::{Attenuation, Distance, Error, Loss, Table, Temperature, Wave};

#[test]
fn gas_matches_the_itus_validation_example() {
    // ITU-R P.676-13's validation: 1013.25 hPa of dry air at 288.15 K, with 7.5 g/m³ of vapour.
    let total = Pressure::from_hpa(1013.25 + 7.5 * 288.15 / 216.7);
    let air = Air::with_vapour_density(Temperature::from_kelvin(288.15), 7.5, total).unwrap();
    for (ghz, db_per_km) in [
        (1.0, 0.00543956278523152),
        (22.0, 0.187337256302312),
        (60.0, 14.7783166371223),
        (183.0, 27.6777422230024),
        (350.0, 10.1594787665631),
    ] {
        assert_near(
            gas_attenuation(Wave::from_ghz(ghz), air).unwrap().db_per_km(),
            db_per_km,
            1e-9,
        );
    }
    assert!(gas_attenuation(Wave::from_thz(1.0), air).is_ok());
    assert_eq!(
        gas_attenuation(Wave::from_ghz(1001.0), air),
        Err(Error::NoGasModel(Wave::from_ghz(1001.0)))
    );
}

#[test]
fn links_match_the_reference_and_a_budget_of_their_total_reaches_just_that_far() {
    let folder = Folder::new();
    for row in reference("link") {
        let flags = [
            ("frequency", "frequency_ghz", "GHz"),
            ("distance", "distance_m", "m"),
            ("visibility", "visibility_km", "km"),
            ("fog", "fog", ""),
        ];
        let air = [
            ("temperature", "temperature_c", ""),
            ("humidity", "humidity_percent", "%"),
            ("pressure", "pressure_hpa", "hPa"),
        ];
        let arguments: String = flags
            .iter()
            .chain(&air)
            .map(|(flag, key, unit)| format!(" --{flag} {}{unit}", row.text(key)))
            .collect();
        let total = row.number("free_space_db") + row.number("gas_db") + row.number("fog_db");
        let found = folder.json(&format!("link {arguments} --budget {total}dB"));
        for (key, tolerance) in [("free_space_db", 1e-10), ("gas_db", 1e-5), ("fog_db", 1e-3)] {
            assert_near(number(&found, key), row.number(key), tolerance);
        }
        assert_eq!(number(&found, "margin_db"), total - number(&found, "total_db"));
        assert_near(number(&found, "max_range_m"), row.number("distance_m"), 1e-3);
    }
}

#[test]
fn the_longest_range_uses_the_whole_budget() {
    for (db_per_km, budget) in [0.0, 1e-9, 7.0, 1e4]
        .into_iter()
        .flat_map(|loss| [30.0, 155.0, 300.0].map(|budget| (loss, budget)))
    {
        let link = Link::new(
            Wave::from_ghz(300.0),
            Attenuation::from_db_per_km(db_per_km),
            Attenuation::default(),
        )
        .unwrap();
        assert_near(
            link.losses(link.max_range(Loss::from_db(budget)).unwrap()).unwrap().total.db(),
            budget,
            1e-12,
        );
    }
}

#[test]
fn below_one_gigahertz_there_is_no_total_unless_the_gas_is_given() {
    let (folder, link) = (Folder::new(), "link --frequency 500MHz --distance 100m --budget 160dB");
    let found = folder.json(link);
    assert!(
        ["gas_db", "total_db", "margin_db", "max_range_m"]
            .iter()
            .all(|key| found.get(key).unwrap().is_null())
    );
    assert!(
        found["no_total_reason"].as_str().unwrap().contains("--gas")
            && folder.ok(link).contains("no gas model")
    );
    let found = folder.json(&format!("{link} --gas 20dB/km"));
    assert_near(
        number(&found, "total_db"),
        number(&found, "free_space_db") + 2.0 + number(&found, "fog_db"),
        1e-12,
    );
}

#[test]
fn stretches_add_up_and_a_negative_one_is_refused() {
    let rows = reference("paper");
    let (table, wave) = (built("water = 'paper'"), Wave::from_um(30.0));
    let stretch = |row: &Record, km| {
        Stretch::new(
            Distance::from_km(km),
            row.point().visibility,
            row.point().fog,
            row.temperature(),
        )
    };
    let expected = 0.2 * rows[1].number("attenuation_db_per_km")
        + 1.5 * rows[5].number("attenuation_db_per_km");
    assert_near(
        fog_loss(table.table(), wave, [stretch(&rows[1], 0.2), stretch(&rows[5], 1.5)])
            .unwrap()
            .db(),
        expected,
        1e-3,
    );
    assert!(fog_loss(Table::thz(), wave, [stretch(&rows[1], -1.0)]).is_err());
}

#[test]
fn a_dew_point_gives_the_ratio_of_vapour_pressures() {
    // Saturation over water in the steam tables: 1.2282 kPa at 10 °C and 2.3393 kPa at 20 °C.
    assert_near(
        Humidity::from_dew_point(Temperature::from_celsius(10.0), Temperature::from_celsius(20.0))
            .percent(),
        100.0 * 1.2282 / 2.3393,
        1e-3,
    );
}
