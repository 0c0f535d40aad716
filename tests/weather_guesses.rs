//! What fogtab assumes about a weather file is stated, and never hides fog or rain.

use crate::support::*;
use serde_json::Value;

const RADIO: &str = "--frequency 300GHz --distance 1km";

fn run(link: &str, text: &str) -> (Value, Vec<Record>) {
    let folder = Folder::new();
    let command = format!("link {link} --fog advection --weather w.csv --rows rows.csv");
    (folder.write("w.csv", text).json(&command), records(&folder.text("rows.csv")))
}

#[test]
fn no_number_from_an_unknown_table_removes_fog_from_saturated_air() {
    let codes = || (0..=255).filter(|code| !(30..=35).contains(code));
    let file = |cells: &str| {
        codes().fold("visibility_m,rh,weather\n".to_string(), |text, code| {
            text + &format!("{cells},{code}\n")
        })
    };
    let is_fog = |row: &Record| row.number("fog_db") > 1.0;
    for cells in ["60,100", "0,99"] {
        let (report, rows) = run(RADIO, &file(cells));
        assert!(rows.len() == codes().count() && rows.iter().all(is_fog));
        assert!(has_note(&report, "is assumed to use WMO code table 4677"));
    }
    // Codes 4 to 9 are smoke, haze and dust in table 4677.
    for (cells, flags, is_kept) in [
        ("200,85", "", true),
        ("60,", "", true),
        ("200,40", "", false),
        ("60,100", "--column weather=weather:wmo4677", false),
    ] {
        let rows = run(&format!("{RADIO} {flags}"), &file(cells)).1;
        assert!(rows[4..=9].iter().all(|row| is_fog(row) == is_kept), "{cells} {flags}");
    }
}

#[test]
fn the_period_of_rain_amounts_under_an_hour_is_stated() {
    let file = |name: &str, times: [&str; 2]| {
        format!(
            "time,visibility_km,{name}\n2025-06-01 {},9,0\n2025-06-01 {},9,2\n",
            times[0], times[1]
        )
    };
    let report = run(RADIO, &file("rain_mm", ["00:00", "00:05"])).0;
    assert!(has_note(&report, "5 minutes") && has_note(&report, "rain=rain_mm:mm/h"));
    assert!(has_note(&run(RADIO, &file("rain_in", ["00:00", "00:30"])).0, "rain=rain_in:in/h"));
    for certain in [file("rain_mm", ["00:00", "01:00"]), file("rain_mm_h", ["00:00", "00:05"])] {
        assert!(!has_note(&run(RADIO, &certain).0, "previous row"));
    }
}

#[test]
fn a_long_gap_in_visibility_is_skipped_even_if_it_rained() {
    let day = |gap: std::ops::Range<usize>, lwc: &str| {
        hourly("visibility_m,lwc_g_m3,rain_mm", |hour| match gap.contains(&hour) {
            true => format!(",{lwc},{}", usize::from(hour == gap.start + 1)),
            false => "900,,0".into(),
        })
    };
    for (gap, lwc, hours, skipped) in [
        (5..8, "", 24, 0),
        (5..9, "", 20, 1),
        (0..3, "", 24, 0),
        (0..10, "", 14, 1),
        (21..24, "", 24, 0),
        (20..24, "", 20, 1),
        (5..20, "0", 24, 0),
    ] {
        let report = run(RADIO, &day(gap.clone(), lwc)).0;
        assert!(
            report["hours"] == f64::from(hours) && report["rows_rain_skipped"] == skipped,
            "{gap:?}"
        );
        assert_eq!(report["is_bound"], lwc.is_empty(), "{gap:?}");
    }
    let dry = run(RADIO, &day(5..20, "").replace(",,1\n", ",,0\n")).0;
    assert!(dry["hours"] == 9.0 && dry["is_bound"] == false);
}

#[test]
fn large_particles_attenuate_every_optical_wavelength_as_they_do_visible_light() {
    // The transmission over one meteorological optical range is 5 %.
    let flat_db = |km: f64| 10.0 * 20.0_f64.log10() / km;
    let file = "visibility_m,temp_c,rain_mm_h,weather\n2400,9,,+RA\n800,-4,,SN\n400,-4,,BLSN\n\
        3000,30,,BLDU\n1500,9,,GR\n1500,9,20,\n1500,9,0.1,\n3000,9,,HZ\n3000,9,,-RA BR\n";
    for wavelength in ["850nm", "1550nm", "3.8um", "10.6um"] {
        let path = format!("--wavelength {wavelength} --distance 1km");
        let (report, rows) = run(&path, file);
        assert_eq!(report["rows_large_particles"], 6);
        for row in &rows[..6] {
            assert_near(row.number("fog_db"), flat_db(row.number("visibility_km")), 1e-9);
        }
        for row in &rows[6..] {
            let haze = format!(
                "--visibility {}km --contrast 5% --fog advection",
                row.text("visibility_km")
            );
            assert_near(
                row.number("fog_db"),
                number(&link(&format!("{path} {haze} --temperature 9C")), "fog_db"),
                1e-6,
            );
        }
        assert!(rows.iter().all(|row| row.number("rain_db") == 0.0));
    }
    let radar = run("--wavelength 1550nm --distance 1km --target 1m2", file).1;
    assert_near(radar[1].number("fog_db"), 2.0 * flat_db(0.8), 1e-9);
    let slant = run("--wavelength 10.6um --elevation 30deg --height 2km --fog-top 200m", file).1;
    assert_near(slant[1].number("fog_db"), 0.4 * flat_db(0.8), 1e-3);
}

#[test]
fn hail_is_reported_as_hail() {
    for (cell, table) in [
        ("+GR", ""),
        ("SHGS", ""),
        ("Hail showers", ""),
        ("90", ":wmo4677"),
        ("99", ":wmo4677"),
        ("89", ":wmo4680"),
    ] {
        let flags = format!("{RADIO} --column weather=wx{table}");
        let (report, rows) = run(&flags, &format!("visibility_m,temp_c,wx\n500,12,{cell}\n"));
        assert!(
            report["rows_hail"] == 1 && report["rows_snow"] == 0 && report["snow_percent"] == 0.0,
            "{cell}"
        );
        assert!(
            report["is_bound"] == true && has_note(&report, "hail attenuation is not modelled")
        );
        assert!(rows[0].text("hail") == "true" && rows[0].number("fog_db") == 0.0);
    }
}

#[test]
fn a_liquid_water_content_above_3_g_m3_questions_its_unit() {
    for (g_m3, is_questioned) in [(2.9, false), (3.1, true), (25.0, true), (999.0, false)] {
        let report = run(RADIO, &format!("lwc_g_m3\n0.2\n{g_m3}\n")).0;
        assert_eq!(has_note(&report, "check its unit"), is_questioned);
    }
}
