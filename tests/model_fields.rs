//! A weather model's variables, with their zeros and supersaturation, and fog below 10 GHz.

use crate::support::*;
use fogtab::link::{Band, Caveat, Models, Tone, Weather};
use fogtab::{Distance, Droplets, Error, Fog, Medium, Table, Temperature, Visibility, Wave};
use fogtab_generator::{Water, exact_droplets};
use std::f64::consts::PI;

#[test]
fn mixing_ratios_and_a_droplet_number_follow_the_published_formulas() {
    for (carrier, celsius, hpa, q, qc, per_cm3) in [
        ("--frequency 140GHz", 10.0, 1000.0, 0.007, 2e-4, 100.0),
        ("--frequency 3THz", 28.0, 1010.0, 0.02, 5e-4, 30.0),
        ("--wavelength 1550nm", -12.0, 700.0, 0.002, 3e-5, 400.0),
    ] {
        let kelvin = celsius + 273.15;
        let lwc_g_m3 = 1e5 * qc * hpa / (287.05 * kelvin * (1.0 + 0.608 * q));
        let radius_um = f64::cbrt(3e6 * lwc_g_m3 / (4.0 * PI * 0.8 * per_cm3));
        let vapour_g_m3 = 216.7 * q * hpa / (0.622 + 0.378 * q) / kelvin;
        let path = format!("{carrier} --distance 1km --temperature {celsius}C --pressure {hpa}hPa");
        let found = link(&format!(
            "{path} --specific-humidity {q}kg/kg --cloud-water {}g/kg --droplets {per_cm3}/cm3",
            1e3 * qc
        ));
        let expected = link(&format!(
            "{path} --vapour {vapour_g_m3}g/m3 --lwc {lwc_g_m3} --effective-radius {radius_um}um"
        ));
        for key in ["gas_db", "fog_db", "lwc_g_m3", "effective_radius_um", "humidity_percent"] {
            assert_near(number(&found, key), number(&expected, key), 2e-5);
        }
        let query = format!(
            "{carrier} --temperature {celsius}C --lwc {lwc_g_m3} --droplets {}/m3",
            1e6 * per_cm3
        );
        assert_near(Folder::new().db_per_km(&query), number(&expected, "fog_db"), 1e-6);
    }
}

#[test]
fn no_liquid_water_means_no_droplets_whatever_their_size() {
    let (wave, water) = (Wave::from_ghz(300.0), Water::named("ellison-tkc").unwrap());
    for lwc_g_m3 in [-0.001, -1e-9, 0.0, 1e-12] {
        for (size, celsius) in
            [(f64::NAN, 10.0), (0.0, -60.0), (-999.0, 10.0), (8.0, 10.0), (f64::INFINITY, 60.0)]
        {
            for droplets in [Droplets::new(lwc_g_m3, size), Droplets::with_number(lwc_g_m3, size)] {
                let temperature = Temperature::from_celsius(celsius);
                let weather = Weather::clear(air(celsius, 50.0, 1000.0))
                    .with_medium(Medium::Droplets(droplets));
                let found = [
                    Table::thz().droplet_attenuation(wave, droplets, temperature).unwrap(),
                    exact_droplets(&water, wave, droplets, temperature).unwrap().attenuation,
                    Models::built_in().assess(wave, &weather).unwrap().fog,
                ];
                assert_eq!(found.map(|attenuation| attenuation.db_per_km()), [0.0; 3]);
            }
        }
    }
    let (folder, path) = (Folder::new(), "--frequency 300GHz --distance 1km");
    for size in
        ["", "--effective-radius 900um", "--droplets 0/cm3", "--fog sea", "--visibility 20km"]
    {
        assert_eq!(folder.db_per_km(&format!("{path} --lwc -0.0005 {size}")), 0.0);
        let found = link(&format!("{path} --cloud-water 0g/kg {size}"));
        assert_eq!(found["total_db"], link(path)["total_db"]);
        assert!(found["lwc_g_m3"] == 0.0 && found["effective_radius_um"].is_null(), "{found}");
        folder.fails(
            &format!("link {path} --lwc -0.0011 {size}"),
            2,
            "liquid water content -0.0011",
        );
    }
    assert!(has_note(&link(&format!("{path} --lwc 0 --visibility 100m")), "no droplets"));
}

#[test]
fn a_trace_of_water_moves_its_radius_to_the_edge_of_the_table() {
    let folder = Folder::new();
    for command in ["query --frequency 3THz", "link --frequency 3THz --distance 1km"] {
        let key = if command.starts_with("query") { "attenuation_db_per_km" } else { "fog_db" };
        let at = |flags: &str| number(&folder.json(&format!("{command} {flags}")), key);
        for (size, edge) in [
            ("--droplets 0/cm3", 43.33),
            ("--effective-radius 500um", 43.33),
            ("--effective-radius 0um", 0.1013),
        ] {
            let per_g_m3 = at(&format!("--lwc 1 --effective-radius {edge}um"));
            assert_near(at(&format!("--lwc 0.0009 {size}")), 0.0009 * per_g_m3, 2e-3);
            folder.fails(
                &format!("{command} --lwc 0.001 {size}"),
                2,
                size.split(' ').next().unwrap(),
            );
        }
        for lwc in ["1e-7", "2e-12"] {
            assert!((1e-12..1e-2).contains(&at(&format!("--lwc {lwc} --fog sea"))));
        }
    }
}

#[test]
fn a_file_of_points_takes_a_models_columns() {
    let folder = Folder::new();
    folder.write("p.csv", "lwc_g_m3,droplets_per_cm3\n0.2,100\n0,NaN\n-1e-6,\n1e-8,0\n");
    let rows = records(&folder.ok("query --frequency 3THz --input p.csv"));
    let found: Vec<_> = rows.iter().map(|row| row.number("attenuation_db_per_km")).collect();
    assert_near(found[0], folder.db_per_km("--frequency 3THz --lwc 0.2 --droplets 100/cm3"), 1e-6);
    assert!(found[1..3] == [0.0; 2] && found[3] > 0.0, "{found:?}");
    folder.write("p.csv", "lwc_g_m3,droplets_per_cm3\n0.2,100\n0.2,\n");
    assert!(folder.run("query --frequency 3THz --input p.csv").2.contains("line 3, column 2"));
}

#[test]
fn an_infinite_visibility_means_no_fog_in_a_link() {
    for path in [
        "--frequency 300GHz --distance 1km",
        "--wavelength 1550nm --elevation 30deg --height 1km --temperature -50C",
    ] {
        for fog in ["", "--fog any", "--fog sea --contrast 5%"] {
            let found = link(&format!("{path} --visibility inf {fog}"));
            assert_eq!(found["total_db"], link(path)["total_db"]);
            assert!(
                found["fog_db"] == 0.0
                    && found["beyond_fog"] == false
                    && !has_note(&found, "no effect")
            );
        }
    }
    Folder::new().fails(
        "query --frequency 300GHz --visibility inf --fog sea",
        2,
        "outside the range",
    );
}

#[test]
fn slight_supersaturation_counts_as_saturated_and_more_is_rejected() {
    let path = "--frequency 300GHz --distance 1km --temperature 10C";
    // Saturation is 7.6 g/kg, or 9.4 g/m³.
    for (slight, excessive) in [
        ("--humidity 110", "--humidity 110.1"),
        ("--dew-point 11C", "--dew-point 12C"),
        ("--specific-humidity 8.2g/kg", "--specific-humidity 8.6g/kg"),
        ("--vapour 10g/m3", "--vapour 10.6g/m3"),
    ] {
        let found = link(&format!("{path} {slight}"));
        assert_eq!(found["gas_db"], link(&format!("{path} --humidity 100"))["gas_db"]);
        assert!(has_note(&found, "taken as saturated") && found["humidity_percent"] == 100.0);
        Folder::new().fails(
            &format!("link {path} {excessive}"),
            2,
            excessive.split(' ').next().unwrap(),
        );
    }
}

#[test]
fn fog_from_1_to_10_ghz_matches_the_mie_integral() {
    let (mut worst, water) = ([0.0_f64; 2], Water::named("ellison-tkc").unwrap());
    let phase_at = |wave, weather: &Weather| {
        let figures = Models::built_in().figures(
            wave,
            weather,
            Distance::from_km(1.0),
            Default::default(),
            Default::default(),
        );
        figures.unwrap().phase_rad.unwrap()
    };
    for ghz in [1.0, 2.4, 3.5, 6.0, 9.99] {
        for celsius in [-30.0, -22.0, -5.0, 13.0, 37.0, 50.0] {
            let (wave, clear) = (Wave::from_ghz(ghz), Weather::clear(air(celsius, 100.0, 1000.0)));
            let mut cases = Vec::new();
            for (fog, km) in Fog::BUILT_IN_NAMES
                .into_iter()
                .flat_map(|fog| [0.01, 0.3, 50.0].map(|km| (fog, km)))
            {
                let medium = Medium::Fog(Visibility::from_km(km), Fog::named(fog));
                cases.push((medium, exact_at("ellison-tkc", point(wave, km, fog, celsius), fog)));
            }
            for droplets in [0.2, 8.0, 43.0].map(|um| Droplets::new(0.3, um)) {
                let exact = exact_droplets(&water, wave, droplets, clear.air.temperature());
                cases.push((Medium::Droplets(droplets), exact.unwrap()));
            }
            for (medium, exact) in cases {
                let weather = clear.with_medium(medium);
                let found = Models::built_in().assess(wave, &weather).unwrap();
                assert!(found.caveats.contains(Caveat::RayleighLimit));
                let phase = phase_at(wave, &weather) - phase_at(wave, &clear);
                worst[0] = worst[0]
                    .max((found.fog.db_per_km() / exact.attenuation.db_per_km() - 1.0).abs());
                worst[1] = worst[1].max((phase / exact.phase_rad_per_km.unwrap() - 1.0).abs());
            }
        }
    }
    println!("worst errors in attenuation and phase: {worst:?}");
    assert!(worst[0] < 3e-3 && worst[1] < 5e-3, "{worst:?}");
}

#[test]
fn one_band_spans_microwaves_and_millimetre_waves_but_a_query_does_not() {
    let weather =
        Weather::clear(air(10.0, 100.0, 1000.0)).with_medium(Medium::Water { lwc_g_m3: 0.3 });
    let waves = [1.0, 9.9999, 10.0, 28.0].map(Wave::from_ghz);
    let (band, mut db) =
        (Band::new(Models::built_in(), &weather, waves.map(Tone::from)).unwrap(), [0.0; 4]);
    band.losses_db(Distance::from_km(1.0), &mut db).unwrap();
    assert_near(db[1], db[2], 1e-4);
    assert!(db[0] > 0.0 && db.is_sorted());
    let folder = Folder::new();
    folder.fails("query --frequency 5GHz --visibility 100m --fog sea", 2, "10 to 15000 GHz");
    folder.fails(
        "link --frequency 0.9GHz --distance 1km --visibility 100m --fog sea",
        2,
        "1 to 15000 GHz",
    );
}

#[test]
fn only_a_table_of_water_that_reaches_10_ghz_is_extended() {
    let weather = Weather::clear(air(10.0, 100.0, 1000.0))
        .with_fog(Visibility::from_m(100.0), Fog::ADVECTION);
    for (water, from, is_extended) in [
        ("'p840'", 10, true),
        ("'p840'", 20, false),
        ("{ n = 7.0, k = 2.5 }", 10, false),
        ("{ n = 1.5, k = 0.0 }", 10, false),
    ] {
        let table = built(&format!(
            "water = {water}\nfogs = ['advection']\nfrequency = {{ from = '{from} GHz', to = '40 GHz' }}"
        ));
        match Models::built_in().with_fog_table(table.table()).assess(Wave::from_ghz(3.0), &weather)
        {
            Ok(found) if is_extended => {
                let exact = exact_at(
                    "p840",
                    point(Wave::from_ghz(3.0), 0.1, "advection", 10.0),
                    "advection",
                );
                assert_near(found.fog.db_per_km(), exact.attenuation.db_per_km(), 5e-3);
            }
            other => assert!(
                !is_extended && matches!(other, Err(Error::OutOfRange { .. })),
                "{water}: {other:?}"
            ),
        }
    }
}
