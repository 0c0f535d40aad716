//! GHCNh, ISD and Open-Meteo files are read as their providers document them.

use crate::support::*;
use serde_json::Value;

const LINK: &str = "link --frequency 300GHz --distance 1km --fog advection --rows rows.csv";

fn run(text: &str) -> (Value, Vec<Record>) {
    let folder = Folder::new();
    let report = folder.write("w", text).json(&format!("{LINK} --weather w"));
    (report, records(&folder.text("rows.csv")))
}

/// Hourly SYNOP rows, with these further columns.
fn ghcnh(header: &str, rows: &[&str]) -> String {
    let start =
        format!("DATE|visibility|visibility_Quality_Code|temperature_Report_Type|{header}\n");
    let row = |(hour, cells)| format!("2025-07-08T{hour:02}:00:00|0.5|1|FM12|{cells}\n");
    rows.iter().enumerate().map(row).fold(start, |text, row| text + &row)
}

fn rain(rows: &[Record]) -> Vec<f64> {
    rows.iter().map(|row| row.number("rain_mm_h")).collect()
}

#[test]
fn ghcnh_quality_codes_depend_on_the_quantity_and_the_source() {
    for (name, value, key, rejected, kept) in [
        (
            "temperature",
            "15",
            "rows_temperature_filled",
            ["s|343", "5|220", "7|343"],
            ["5|343", "A|343", "1|223"],
        ),
        (
            "dew_point_temperature",
            "5",
            "rows_humidity_filled",
            ["k|343", "5|347", "3|343"],
            ["5|344", "4|223", "|"],
        ),
        (
            "station_level_pressure",
            "990",
            "rows_pressure_filled",
            ["o|343", "5|348", "5|221"],
            ["5|219", "0|223", "U|343"],
        ),
        (
            "relative_humidity",
            "90",
            "rows_humidity_filled",
            ["f|343", "o|343", "5|222"],
            ["s|343", "5|382", "1|343"],
        ),
    ] {
        let header = format!("{name}|{name}_Quality_Code|{name}_Source_Code");
        for (flags, filled) in
            rejected.map(|flags| (flags, 1)).into_iter().chain(kept.map(|flags| (flags, 0)))
        {
            let report = run(&ghcnh(&header, &[&format!("{value}|{flags}")])).0;
            assert_eq!(report[key], filled, "{name} {flags}");
        }
    }
    let header = "pres_wx_MW1|pres_wx_MW1_Quality_Code|pres_wx_MW1_Source_Code";
    assert_eq!(run(&ghcnh(header, &["SN:73|5|223", "SN:73|5|343"])).0["rows_snow"], 1);
}

#[test]
fn the_shortest_rain_total_is_spread_over_its_period() {
    let header = "precipitation|precipitation_3_hour|precipitation_24_hour";
    let rows = run(&ghcnh(header, &["||", "||", "||", "|6|48", "5|9|"])).1;
    assert_eq!(rain(&rows), [2.0, 2.0, 2.0, 5.0, 0.0]);

    let groups = [
        ",,,",
        ",,,",
        r#""12,0480,9,1",,"02,0060,9,1","#,
        r#""06,0500,9,1","01,0090,9,3",,"01,0040,9,1""#,
    ];
    let row = |(hour, groups)| {
        format!("2025-07-08T0{hour}:00:00,x,\"000500,1,9,9\",\"+0150,1\",{groups}\n")
    };
    let isd: String = groups.iter().enumerate().map(row).collect();
    let rows = run(&format!("DATE,WND,VIS,TMP,AA1,AA2,AA3,AA4\n{isd}")).1;
    assert_eq!(rain(&rows), [3.0, 3.0, 4.0, 0.0]);
}

#[test]
fn a_ghcnh_total_over_an_unknown_period_is_not_an_hours_rain() {
    let header = "precipitation|precipitation_Quality_Code|precipitation_Source_Code";
    let (report, rows) = run(&ghcnh(header, &["0||382", "40|A|382", "2|A|343"]));
    assert_eq!(rain(&rows), [0.0, 2.0, 0.0]);
    assert!(report["rows_rain_skipped"] == 1 && report["is_bound"] == true);
}

#[test]
fn open_meteo_joins_other_files_by_its_utc_offset() {
    let folder = Folder::new();
    let open_meteo = |offset_hours: usize, name: &str, row: &dyn Fn(usize) -> usize| {
        let place = format!(
            "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n35.7,139.7,0,{},X,X\n\n",
            3600 * offset_hours
        );
        (0..6).fold(format!("{place}time,{name}\n"), |text, utc| {
            text + &format!("2025-02-08T{:02}:00,{}\n", utc + offset_hours, row(utc))
        })
    };
    folder.write("seen.csv", open_meteo(9, "visibility (m)", &|utc| 100 * (utc + 1)));
    folder.write("other.csv", open_meteo(2, "temperature_2m (°C)", &|utc| utc));
    folder.write("utc.csv", hourly("temp_c", |utc| utc.to_string()).replace(":00,", ":00Z,"));
    let local = hourly("temp_c", |hour| (hour as f64 - 9.0).to_string());
    folder.write("plain.csv", &local).write("lst.csv", local.replace("time", "time (LST)"));
    for other in ["other.csv", "utc.csv", "plain.csv", "lst.csv"] {
        let report = folder.json(&format!("{LINK} --weather seen.csv --weather {other}"));
        assert_eq!(has_note(&report, "plain.csv states no time zone"), other == "plain.csv");
        let rows = records(&folder.text("rows.csv"));
        assert_eq!(
            rows.iter().map(|row| row.number("temperature_c")).collect::<Vec<_>>(),
            [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]
        );
    }
    folder.write("seen.csv", open_meteo(0, "visibility (m)", &|_| 500));
    folder.fails(&format!("{LINK} --weather seen.csv --weather lst.csv"), 2, "local standard time");
}
