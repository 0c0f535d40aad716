//! A site's own fog. The rows follow known laws, so the right answers are closed forms.

use crate::support::*;

/// 200 visibilities from 30 to 900 m, in an order that sweeps them several times.
fn visibilities_km() -> impl Iterator<Item = (usize, f64)> {
    (0..200).map(|row| (row, 0.03 * 30f64.powf((row * 37 % 200) as f64 / 199.0)))
}

fn site(header: &str, row: impl Fn(usize, f64) -> String) -> Folder {
    let rows: Vec<String> = visibilities_km().map(|(place, km)| row(place, km)).collect();
    let folder = Folder::new();
    folder.write("m.csv", format!("{header}\n{}\n", rows.join("\n")));
    folder
}

fn water(km: f64) -> f64 {
    0.01 * km.powf(-1.25)
}

#[test]
fn the_law_and_its_range_come_back_and_build_a_table() {
    // Each visibility has a row 20 % over the law and one as far under, among rows that are no fog.
    let folder = site("visibility_m,LWC (mg/m3)", |_, km| {
        let [metres, mg] = [1e3 * km, 1e3 * water(km)];
        format!("{metres},{}\n{metres},{}\n5000,1\n,0\n{metres},-999", 1.2 * mg, mg / 1.2)
    });
    let found = folder.json("fit m.csv --name pier.2 -o pier.toml --plot fit.svg");
    assert_near(number(&found, "lwc_at_1km_g_m3"), 0.01, 1e-9);
    assert_near(number(&found, "lwc_exponent"), -1.25, 1e-9);
    assert_near(
        number(&found, "visibility_min_km") * number(&found, "visibility_max_km"),
        0.027,
        1e-9,
    );
    assert!(
        found["rows_used"] == 400
            && found["rows_skipped"] == 600
            && folder.text("fit.svg").contains("<circle")
    );

    folder.ok("generate pier.toml -o pier.h5");
    let flags = "--frequency 300GHz --visibility 100m";
    let any = folder.json(&format!("query {flags} --table pier.h5 --fog any"));
    assert!(any["fog_low"] == "pier.2-low" && any["fog_high"] == "pier.2-high");
    for (key, factor) in
        [("attenuation_low_db_per_km", 1.0 / 1.2), ("attenuation_high_db_per_km", 1.2)]
    {
        assert_near(
            number(&any, key),
            folder.db_per_km(&format!("{flags} --lwc {} --exact", factor * water(0.1))),
            1e-3,
        );
    }
}

#[test]
fn a_sensors_visibility_is_taken_to_two_percent() {
    let stretch = 50f64.ln() / 20f64.ln();
    let folder = site("visibility_km,lwc_g_m3", |_, km| format!("{},{}", km / stretch, water(km)));
    assert_near(number(&folder.json("fit m.csv --contrast 5%"), "lwc_at_1km_g_m3"), 0.01, 1e-9);
    assert!(folder.ok("fit m.csv").contains("add --contrast 5%"));
}

#[test]
fn the_papers_fog_is_found_from_its_own_losses_and_from_its_water() {
    // The paper's law for advection fog is W = 0.0156 V^-1.43.
    let folder = Folder::new();
    let rows = folder.ok(
        "query --frequency 1THz --visibility 30m..900m --fog sea --temperature 2C --format csv",
    );
    let column = |keys: &[&str]| {
        let rows = records(&rows)
            .into_iter()
            .map(|row| keys.iter().map(|key| row.text(key)).collect::<Vec<_>>().join(","));
        [keys.join(",")].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
    };
    folder
        .write("both.csv", &rows)
        .write("bare.csv", column(&["visibility_km", "attenuation_db_per_km"]));
    folder.write(
        "whole.csv",
        column(&["visibility_km", "attenuation_db_per_km", "wavelength_um", "temperature_c"]),
    );
    for (flags, measured) in [
        ("both.csv", "lwc_g_m3"),
        ("whole.csv --frequency 300GHz", "attenuation_db_per_km"),
        ("bare.csv --frequency 1THz --temperature 2C", "attenuation_db_per_km"),
    ] {
        let found = folder.json(&format!("fit {flags}"));
        assert_near(number(&found, "lwc_at_1km_g_m3"), 0.0156, 3e-3);
        assert_near(number(&found, "lwc_exponent"), -1.43, 1e-3);
        assert!(found["measured"] == measured && found["fogs"][0]["fog"] == "advection");
        ["median", "low", "high"]
            .iter()
            .for_each(|key| assert_near(number(&found["fogs"][0], key), 1.0, 1e-6));
        assert!(number(&found["fogs"][1], "high") < 0.3);
        assert_eq!(
            found["notes"].to_string().contains("both liquid water content and attenuation"),
            flags == "both.csv"
        );
    }
    folder.fails("fit bare.csv", 2, "needs the frequency or wavelength");
    folder.fails(
        "fit bare.csv --wavelength 1550nm",
        2,
        "most of the attenuation values do not determine the droplet size",
    );
}

#[test]
fn rows_are_left_out_in_blocks_of_time_even_if_the_file_is_shuffled() {
    // The last quarter of the time is twice as wet, which the law of the rest knows nothing of.
    let folder = site("time,visibility_km,lwc_g_m3", |row, km| {
        let minute = row * 7 % 200;
        let wetter = if minute >= 150 { 2.0 } else { 1.0 };
        format!("2025-02-08 {:02}:{:02},{km},{}", minute / 60, minute % 60, wetter * water(km))
    });
    let found = folder.json("fit m.csv");
    assert_near(number(&found["on_rows_left_out"], "low"), 0.5, 1e-9);
    assert!(number(&found["on_own_rows"], "low") > 0.55);
}

#[test]
fn what_cannot_show_a_law_is_refused_and_writes_nothing() {
    let header = "visibility_km,lwc_g_m3";
    for (folder, words) in [
        (
            site(header, |row, km| format!("{},{}", if row < 19 { km } else { 5.0 }, water(km))),
            "too few rows: 19",
        ),
        (
            site(header, |row, _| format!("{},0.2", 0.1 + row as f64 / 5e3)),
            "range of visibility is too narrow",
        ),
        (
            site(header, |row, _| format!("{},0.2", if row == 7 { 0.9 } else { 0.1 })),
            "range of visibility is too narrow",
        ),
        (site(header, |_, km| format!("{km},{}", km)), "not a valid fog model"),
        (site(header, |_, km| format!("{km},{}", 1e3 * water(km))), "check the units"),
        (site(header, |_, km| format!("{km},{}", 1e-3 * water(km))), "check the units"),
        (site(header, |_, km| format!("{km},wet")), "line 2, column 2"),
        (site("visibility_km,lwc", |_, km| format!("{km},0.1")), "the unit is not given"),
        (site("visibility,lwc_g_m3", |_, km| format!("{km},0.1")), "has no unit"),
        (site("visibility_km,rain", |_, km| format!("{km},0.1")), "a column is missing"),
    ] {
        folder.fails("fit m.csv -o s.toml --plot s.svg", 2, words);
        assert_eq!(folder.names(), ["m.csv"]);
    }
    let folder = site(header, |_, km| format!("{km},{}", water(km)));
    for (flags, words) in [
        ("--name sea", "taken"),
        ("--name any", "taken"),
        ("--name 'a\"b'", "letters"),
        ("-o m.csv", ".toml"),
    ] {
        folder.fails(&format!("fit m.csv {flags}"), 2, words);
    }
}

#[test]
fn a_fog_monitor_gives_the_visibility_by_way_of_its_effective_radius() {
    // With an extinction efficiency of 2, the extinction is 1500 LWC / radius, and is ln 50 / V.
    let radius_um = |km: f64| 1500.0 * water(km) * km / 50f64.ln();
    let row = |_, km| format!("{},{}\n0,0\n1e-4,9", water(km), radius_um(km));
    let folder = site("LWC (g/m3),Reff (um)", row);
    for contrast in ["", "--contrast 5%"] {
        let found = folder.json(&format!("fit m.csv {contrast}"));
        assert_near(number(&found, "lwc_at_1km_g_m3"), 0.01, 1e-9);
        assert_near(number(&found, "lwc_exponent"), -1.25, 1e-9);
        assert!(found["is_visibility_derived"] == true && found["contrast_percent"] == 2.0);
        assert!(found["rows_used"] == 200 && found["rows_skipped"] == 400);
        assert_eq!(has_note(&found, "--contrast has no effect"), !contrast.is_empty());
    }
    assert!(folder.ok("fit m.csv").contains("visibility derived from LWC and effective radius"));
    site("lwc_g_m3,effective_radius", row).fails("fit m.csv", 2, "no unit");
    site("lwc_g_m3,effective_radius_nm", row).fails("fit m.csv", 2, "the unit of that column");

    let measured =
        site("lwc_g_m3,effective_radius_um,visibility_km", |_, km| format!("{},7,{km}", water(km)));
    let found = measured.json("fit m.csv");
    assert!(found["is_visibility_derived"] == false);
    assert_near(number(&found, "lwc_exponent"), -1.25, 1e-9);
}
