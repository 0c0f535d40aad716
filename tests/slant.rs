//! Paths that climb.

use crate::support::*;
use fogtab::link::{Elevation, Layers, Models, Weather};
use fogtab::{Distance, Error, Wave};

#[test]
fn slant_paths_match_the_reference() {
    for mut row in reference("slant") {
        let metres = row.0.remove("distance_m").unwrap().parse().unwrap();
        let found = link(&row.flags());
        assert_near(number(&found, "distance_m"), metres, 1e-4);
        for (key, tolerance) in
            [("gas_db", 2e-4), ("fog_db", 1e-3), ("cloud_db", 1e-3), ("rain_db", 1e-3)]
        {
            assert_near(number(&found, key), row.number(key), tolerance);
        }
        assert!(
            (number(&found, "noise_temperature_k") - row.number("noise_temperature_k")).abs() < 0.3,
            "{row:?}"
        );
        let parts = ["spreading_db", "gas_db", "fog_db", "cloud_db", "rain_db"];
        assert_near(
            parts.map(|key| number(&found, key)).iter().sum(),
            number(&found, "total_db"),
            1e-12,
        );
        assert!(
            found["notes"].to_string().contains("standard profile") && found["phase_rad"].is_null()
        );
    }
}

#[test]
fn the_itus_three_validation_rows_hold() {
    let hill = "--ground 1.3km --temperature 6.55C --pressure 866.55hPa --vapour 3.915g/m3";
    for (flags, db) in [
        ("--temperature 15C --vapour 7.5g/m3 --height 500km", 0.470_812),
        (&format!("{hill} --height 6.7km"), 0.243_762),
        (&format!("{hill} --height 500km"), 0.277_441),
    ] {
        assert_near(
            number(&link(&format!("--frequency 28GHz --elevation 30° {flags}")), "gas_db"),
            db,
            1e-3,
        );
    }
}

/// A ray's length in km and its gas in dB, by Snell's law through thin layers.
fn through_thin_layers(
    ground: [f64; 3],
    wave: Wave,
    deg: f64,
    [low_km, high_km]: [f64; 2],
) -> [f64; 2] {
    let optical_radius = |km| refractive_index(air_aloft(ground, km), wave) * (6371.0 + km);
    let (invariant, depth_km) =
        (optical_radius(low_km) * deg.to_radians().cos(), (high_km - low_km) / 4000.0);
    (0..4000).map(|layer| low_km + (f64::from(layer) + 0.5) * depth_km).fold(
        [0.0; 2],
        |[length, db], km| {
            let step = depth_km / (1.0 - (invariant / optical_radius(km)).powi(2)).sqrt();
            [length + step, db + step * gas_db_per_km(air_aloft(ground, km), wave)]
        },
    )
}

#[test]
fn hot_wet_air_is_summed_well_until_it_is_refused_as_a_duct() {
    let mut ducts = 0;
    for (vapour_hpa, ghz, lower_km) in [10, 40, 60, 80, 100, 120, 140, 160, 190]
        .into_iter()
        .flat_map(|hpa| [(hpa, 140.0, 0.0), (hpa, 3400.0, 0.0), (hpa, 60.0, 0.4)])
    {
        let (ground, wave, mut layers) =
            ([333.0, 1000.0, f64::from(vapour_hpa)], Wave::from_ghz(ghz), Layers::default());
        layers.lower_end = Distance::from_km(lower_km);
        let path = Models::built_in()
            .slant(wave, &Weather::clear(typed(ground)), &layers, Distance::from_km(10.0))
            .unwrap();
        for deg in [1.0, 1.3, 2.0] {
            match path.figures(Elevation::from_deg(deg), Default::default(), Default::default()) {
                Err(Error::Ducted) if vapour_hpa > 60 => ducts += 1,
                found => {
                    let (found, [km, db]) =
                        (found.unwrap(), through_thin_layers(ground, wave, deg, [lower_km, 10.0]));
                    assert_near(found.distance.km(), km, 1e-3);
                    assert_near(found.gas.unwrap().db(), db, 3e-3);
                }
            }
        }
    }
    assert!(ducts > 0);
}

#[test]
fn any_two_of_elevation_height_and_distance_give_the_same_path() {
    for (deg, km) in [(1.0, 0.05), (4.0, 12.0), (30.0, 550.0), (89.0, 35_786.0)] {
        let at = |flags: String| link(&format!("--frequency 94GHz {flags}"));
        let metres = number(&at(format!("--elevation {deg}deg --height {km}km")), "distance_m");
        assert_near(
            number(&at(format!("--elevation {deg}deg --distance {metres}m")), "height_km"),
            km,
            1e-5,
        );
        assert_near(
            number(&at(format!("--height {km}km --distance {metres}m")), "elevation_deg"),
            deg,
            1e-4,
        );
    }
}

#[test]
fn a_short_climb_loses_what_a_level_path_does_for_radios_lasers_and_radars() {
    for ends in [
        "--frequency 3.4THz",
        "--wavelength 1310nm --divergence 10mrad --aperture 1cm",
        "--wavelength 4.6um --target 1m2",
    ] {
        let flags = format!("{ends} --distance 40m --visibility 100m --fog sea --rain 5mm/h");
        let (level, slant) =
            (link(&flags), link(&format!("{flags} --elevation 2deg --fog-top 2m --rain-top 2m")));
        for (key, tolerance) in
            [("spreading_db", 1e-6), ("gas_db", 0.03), ("fog_db", 1e-3), ("rain_db", 1e-3)]
        {
            assert_near(number(&slant, key), number(&level, key), tolerance);
        }
    }
}

#[test]
fn clouds_add_up_and_one_with_no_radius_gives_a_range() {
    let with =
        |clouds: &str| link(&format!("--frequency 850GHz --elevation 40deg --height 5km {clouds}"));
    let (low, high) = ("--cloud 1km..1.5km:0.3g/m3:8um", "--cloud 2km..2.2km:0.1g/m3:5um");
    let db = |clouds: &str| number(&with(clouds), "cloud_db");
    assert_near(db(&format!("{high} {low}")), db(low) + db(high), 1e-6);
    let unsized_cloud = with("--cloud 1km..1.5km:0.3g/m3");
    assert!(
        (number(&unsized_cloud, "cloud_low_db")..number(&unsized_cloud, "cloud_db"))
            .contains(&db(low))
    );
    assert_eq!(db("--cloud 6km..7km:0.3g/m3"), 0.0);
}

#[test]
fn what_cannot_be_is_refused_with_the_cause() {
    let (folder, fog) = (Folder::new(), "--visibility 100m --fog sea");
    let up = "--elevation 30deg --height 20km";
    for (flags, words) in [
        (format!("{up} {fog}"), "needs --fog-top"),
        (format!("{up} --cloud 2km..1km:0.3g/m3"), "must be above its base"),
        (format!("{up} {fog} --fog-top 300m --cloud 200m..1km:0.3g/m3"), "overlap"),
        (format!("{up} --cloud 1km..2km:0.3g/m3 --cloud 1.5km..3km:0.3g/m3"), "overlap"),
        (format!("{up} --cloud 8km..9km:0.1g/m3"), "colder than the table"),
        (format!("{up} --cloud 1km..2km"), "BASE..TOP:LWC"),
        (format!("{up} --ground 6km"), "ground"),
        (format!("{up} --distance 40km"), "two of"),
        (format!("{up} --gas 1dB/km"), "falls with height"),
        ("--elevation 0.5deg --height 1km".into(), "elevation 0.5"),
        ("--elevation 30 --height 1km".into(), "no unit"),
        ("--height 2km --distance 1km".into(), "less than the height"),
        ("--elevation 1deg --height 9km --temperature 65C".into(), "ducted"),
        (format!("--distance 1km {fog} --fog-top 200m"), "for a slant path"),
    ] {
        let (code, out, errors) = folder.run(&format!("link --frequency 140GHz {flags}"));
        assert!(code == Some(2) && out.is_empty() && errors.contains(words), "{flags}: {errors}");
    }
}

#[test]
fn a_pass_is_swept_and_drawn_and_a_long_level_path_points_to_it() {
    let (folder, flags) = (
        Folder::new(),
        "--frequency 140GHz --height 550km --visibility 100m --fog sea --fog-top 200m --cloud 1km..2km:0.2g/m3",
    );
    let rows =
        folder.json(&format!("link {flags} --elevation 10deg..90deg --points 5 --plot p.svg"));
    let alone = link(&format!("{flags} --elevation {}deg", rows[2]["elevation_deg"]));
    assert_eq!(rows[2], alone);
    assert_near(
        number(&rows[0], "fog_db") / number(&rows[4], "fog_db"),
        1.0 / 10f64.to_radians().sin(),
        1e-3,
    );
    assert!(["Elevation", ">cloud<"].iter().all(|label| folder.text("p.svg").contains(label)));
    let notes = |km| link(&format!("--frequency 140GHz --distance {km}km"))["notes"].to_string();
    assert!(notes(550).contains("--elevation") && !notes(40).contains("--elevation"));
}

#[test]
fn a_record_takes_a_slant_path_and_says_that_its_clouds_are_unknown() {
    let (folder, flags) = (
        Folder::new(),
        "--frequency 140GHz --elevation 20deg --height 2km --fog sea --fog-top 150m --contrast 2%",
    );
    let row = |hour| if hour == 5 { "80,4,100" } else { "9000,12,70" }.to_string();
    folder.write("w.csv", hourly("visibility_m,temperature_c,humidity_percent", row));
    let found = folder.json(&format!("link {flags} --weather w.csv"));
    assert!(found["notes"].to_string().contains("clouds"), "{found}");
    let worst = link(&format!("{flags} --visibility 80m --temperature 4C"));
    assert_near(number(&found, "worst_total_db"), number(&worst, "total_db"), 1e-5);
    folder.fails(&format!("link {flags} --weather w.csv --cloud 1km..2km:0.1g/m3"), 2, "--cloud");
}

#[test]
fn the_sky_temperature_includes_the_air_behind_the_far_end() {
    let at =
        |km| link(&format!("--frequency 140GHz --elevation 30deg --humidity 70 --height {km}km"));
    let (drone, satellite) = (at(0.1), at(550.0));
    assert!((number(&drone, "noise_temperature_k") - 11.0).abs() < 1.0, "{drone}");
    assert!((number(&drone, "sky_temperature_k") - 136.0).abs() < 1.0, "{drone}");
    assert_near(
        number(&drone, "sky_temperature_k"),
        number(&satellite, "noise_temperature_k"),
        1e-6,
    );
    assert_eq!(satellite["sky_temperature_k"], satellite["noise_temperature_k"]);
    let report = Folder::new().ok("link --frequency 140GHz --elevation 30deg --height 100m");
    assert!(report.contains("sky temperature") && report.contains("noise budget"), "{report}");
    assert!(link("--frequency 140GHz --distance 1km").get("sky_temperature_k").is_none());
}

#[test]
fn a_cloud_beyond_the_far_end_changes_only_the_sky_temperature() {
    let with = |cloud| link(&format!("--frequency 94GHz --elevation 30deg --height 500m {cloud}"));
    let (clear, warm, frozen) =
        (with(""), with("--cloud 1km..2km:0.3:8um"), with("--cloud 9km..10km:0.1:8um"));
    for cloudy in [&warm, &frozen] {
        assert_eq!(cloudy["total_db"], clear["total_db"]);
        assert_eq!(cloudy["noise_temperature_k"], clear["noise_temperature_k"]);
    }
    assert!(number(&warm, "sky_temperature_k") > number(&clear, "sky_temperature_k") + 50.0);
    assert!(frozen["sky_temperature_k"].is_null() && has_note(&frozen, "no sky temperature"));
    assert!(!has_note(&warm, "no sky temperature"));
}

#[test]
fn droplets_above_the_far_end_do_not_change_the_attenuation() {
    let path = "--frequency 30GHz --elevation 30deg --height 200m";
    for (layer, key) in
        [("--cloud 50m..TOP:0.3:8um", "cloud_db"), ("--lwc 0.3 --fog-top TOP", "fog_db")]
    {
        let [low, high] =
            ["200m", "6km"].map(|top| link(&format!("{path} {}", layer.replace("TOP", top))));
        assert_near(number(&high, key), number(&low, key), 1e-9);
    }
}

#[test]
fn cloud_from_minus_40_to_minus_30_takes_the_coldest_value_of_the_table() {
    // From 10 °C at the ground, the middle of this layer is at -35 °C.
    let found = link("--frequency 94GHz --elevation 90deg --height 9km --cloud 7km..8km:0.1:8um");
    let coldest = Folder::new()
        .db_per_km("--frequency 94GHz --lwc 0.1 --effective-radius 8um --temperature -30C");
    assert_near(number(&found, "cloud_db"), coldest, 1e-6);
    assert!(has_note(&found, "coldest temperature"));
}

#[test]
fn the_default_rain_height_follows_a_lapse_rate_of_5_8_k_per_km() {
    for (celsius, km) in [(29.0, 5.36), (11.6, 2.36), (-5.0, 0.36)] {
        let path = "--frequency 30GHz --elevation 30deg --height 20km --ground 500m --rain 5mm/h";
        assert_near(
            number(&link(&format!("{path} --temperature {celsius}C")), "rain_top_km"),
            km,
            1e-9,
        );
    }
}

#[test]
fn light_bends_less_than_radio_waves_in_humid_air() {
    let ground = [305.0, 1000.0, 40.0];
    let lengths = [Wave::from_ghz(30.0), Wave::from_um(10.6), Wave::from_nm(532.0)].map(|wave| {
        let path = Models::built_in().slant(
            wave,
            &Weather::clear(typed(ground)),
            &Layers::default(),
            Distance::from_km(8.0),
        );
        let found =
            path.unwrap().figures(Elevation::from_deg(1.0), Default::default(), Default::default());
        let km = found.unwrap().distance.km();
        assert_near(km, through_thin_layers(ground, wave, 1.0, [0.0, 8.0])[0], 1e-4);
        km
    });
    assert!(lengths[0] > 1.05 * lengths[2] && lengths[2] > lengths[1], "{lengths:?}");
    let given = link("--wavelength 1550nm --elevation 1deg --height 8km --temperature 32C");
    let metres = number(&given, "distance_m");
    let solved =
        link(&format!("--wavelength 1550nm --distance {metres}m --height 8km --temperature 32C"));
    assert_near(number(&solved, "elevation_deg"), 1.0, 1e-4);
}

#[test]
fn a_cloud_in_dry_air_gets_a_note() {
    let is_noted = |percent| {
        let path = "--frequency 140GHz --elevation 30deg --height 5km --cloud 1km..1.5km:0.3";
        has_note(&link(&format!("{path} --humidity {percent}")), "far from saturated")
    };
    assert_eq!([is_noted(50), is_noted(100)], [true, false]);
}
