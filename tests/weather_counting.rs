//! The cause of reduced visibility, the time weight of each row, and the accounting of rain.

use crate::support::*;
use serde_json::Value;

const RADIO: &str = "link --frequency 300GHz --distance 1km --fog advection --budget 152dB";
const LASER: &str =
    "link --wavelength 1550nm --distance 500m --divergence 1mrad --aperture 10cm --fog advection";

fn run(link: &str, record: &str) -> (Value, Vec<Record>) {
    let folder = Folder::new();
    let report =
        folder.write("w.csv", record).json(&format!("{link} --weather w.csv --rows rows.csv"));
    (report, records(&folder.text("rows.csv")))
}

fn column(rows: &[Record], key: &str) -> Vec<f64> {
    rows.iter().map(|row| (row.number(key) * 1e3).round() / 1e3).collect()
}

fn minutes(header: &str, rows: impl IntoIterator<Item = (usize, String)>) -> String {
    let row = |(minute, cells)| {
        format!(
            "2025-06-{:02} {:02}:{:02},{cells}\n",
            1 + minute / 1440,
            minute / 60 % 24,
            minute % 60
        )
    };
    format!("time,{header}\n{}", rows.into_iter().map(row).collect::<String>())
}

#[test]
fn the_codes_say_what_cut_the_visibility_and_then_the_humidity() {
    // Expected: fog attenuation is applied, the row counts as dry, and the result is only a bound.
    for (percent, code, table, expected) in [
        (12, "", "", [false, true, false]),
        (79, "", "", [false, true, false]),
        (80, "", "", [true, false, false]),
        (50, "FG", "", [true, false, false]),
        (95, "HZ BR", "", [true, false, false]),
        (95, "HZ", "", [false, true, false]),
        (95, "FU", "", [false, true, false]),
        (95, "+DS", "", [false, true, true]),
        (95, "BLSA", "", [false, true, true]),
        (95, "VA", "", [false, true, true]),
        (95, "DRSN", "", [false, true, true]),
        (95, "Blowing Snow", "", [false, true, true]),
        (95, "Smoke", "", [false, true, false]),
        (95, "33", ":wmo4677", [false, true, true]),
        (95, "33", ":wmo4680", [true, false, false]),
        (95, "45", ":wmo4677", [true, false, false]),
        (95, "45", ":wmo4680", [false, false, true]),
    ] {
        let record = format!("visibility_m,temp_c,rh,code\n200,5,{percent},{code}\n");
        let flag = format!("--column weather=code{table}");
        let (report, _) = run(&format!("{RADIO} {flag}"), &record);
        let found = [
            number(&report, "worst_fog_db") > 0.0,
            report["rows_dry"] == 1,
            report["is_bound"] == true,
        ];
        assert_eq!(found, expected, "{percent} %, {code}{table}");
        assert_eq!(
            report["notes"].to_string().contains("not modelled at this frequency"),
            expected[1]
        );
        assert!(number(&run(&format!("{LASER} {flag}"), &record).0, "worst_fog_db") > 30.0);
    }
    Folder::new().write("w.csv", "visibility_m,rh,weather\n200,99,33\n").fails(
        &format!("{RADIO} --weather w.csv"),
        2,
        "wmo4677, wmo4680",
    );
}

#[test]
fn a_zero_in_snow_rain_or_dust_is_a_lasers_worst_hour() {
    for code in ["+SN", "+RA", "DS", "BLSN"] {
        let (report, _) = run(
            &format!("{LASER} --budget 40dB"),
            &format!("visibility_m,rh,weather\n0,40,{code}\n20000,40,\n"),
        );
        assert!(report["availability_percent"] == 50.0 && report["rows_suspect"] == 0, "{code}");
    }
}

#[test]
fn a_row_weighs_what_the_records_own_step_says() {
    // 40 rows of a minute. The 10th is before a gap of 3, the 20th before one of 4, and the 30th before a day's.
    let minute = |row: usize| row + [0, 2, 5, 1444][row / 10];
    for (foggy, lost) in [(9, 3.0), (19, 1.0), (29, 1.0), (39, 1.0)] {
        let rows =
            (0..40).map(|row| (minute(row), if row == foggy { "30" } else { "9000" }.into()));
        let (report, _) = run(RADIO, &minutes("visibility_m", rows));
        assert_near(number(&report, "hours"), 42.0 / 60.0, 1e-12);
        assert_near(number(&report, "hours_lost_to_fog"), lost / 60.0, 1e-12);
    }
    let synoptic = minutes("visibility_m", (0..8).map(|row| (360 * row, "9000".into())));
    assert_eq!(run(RADIO, &synoptic).0["hours"], 48.0);
    let noons = minutes("visibility_m", (0..8).map(|day| (720 + 1440 * day, "9000".into())));
    Folder::new().write("w.csv", noons).fails(&format!("{RADIO} --weather w.csv"), 2, "daily mean");
}

#[test]
fn a_row_with_no_visibility_keeps_its_rain() {
    let cells = |hour: usize| ["9000,0", ",0", ",20", "9000,0"][hour % 4].to_string();
    for link in [RADIO.into(), format!("{LASER} --budget 17dB")] {
        let (report, _) = run(&link, &hourly("visibility_m,rain_mm_h", cells));
        let alone =
            Folder::new().json(&format!("{} --rain 20mm/h", link.replace("--fog advection", "")));
        assert!(
            report["availability_percent"] == 75.0 && report["rows_rain_alone"] == 12,
            "{report}"
        );
        assert_near(number(&report, "worst_rain_db"), number(&alone, "rain_db"), 1e-9);
    }
}

#[test]
fn a_gauge_that_never_shows_rain_is_no_gauge() {
    let record = |last: &str| {
        hourly("visibility_m,rain_mm,weather", |hour| {
            format!("5000,{},RA", if hour == 23 { last } else { "0" })
        })
    };
    let [never, once] = ["0", "0.2"].map(|last| run(RADIO, &record(last)).0);
    assert!(never["rows_rain_uncounted"] == 24 && never["is_bound"] == true);
    assert!(once["rows_rain_uncounted"] == 0 && once["is_bound"] == false);
}

#[test]
fn a_running_total_is_recognised_and_read_through_its_resets() {
    let totals = [700.0, 700.0, 701.0, 704.0, 704.0, 704.0, 704.0, 705.0, 705.0, 0.5, 2.5, 2.5];
    let record = |divisor: f64| {
        minutes(
            "visibility_m,rain",
            totals
                .iter()
                .enumerate()
                .map(|(row, total)| (30 * row, format!("9000,{}", total / divisor))),
        )
    };
    for (unit, divisor) in [("mm", 1.0), ("in", 25.4)] {
        let (_, rows) = run(&format!("{RADIO} --column rain=rain:{unit}-total"), &record(divisor));
        let expected = [0.0, 0.0, 2.0, 6.0, 0.0, 0.0, 0.0, 2.0, 0.0, 1.0, 4.0, 0.0];
        assert!(
            column(&rows, "rain_mm_h")
                .iter()
                .zip(expected)
                .all(|(found, mm_h)| (found - mm_h).abs() < 0.003),
            "{:?}",
            column(&rows, "rain_mm_h")
        );
    }
    let short = minutes(
        "visibility_m,rain_mm",
        [(0, "9000,120.4".into()), (60, "9000,121".into()), (120, "9000,125".into())],
    );
    Folder::new().write("w.csv", short).fails(
        &format!("{RADIO} --weather w.csv"),
        2,
        "running total",
    );
    let counter = hourly("visibility_m,rain_mm", |hour| format!("9000,{}", 12 + hour / 5));
    Folder::new().write("w.csv", counter).fails(
        &format!("{RADIO} --weather w.csv"),
        2,
        "--column rain=rain_mm:mm-total",
    );
}

#[test]
fn what_is_assumed_stands_in_the_headline() {
    let folder = Folder::new();
    for (header, cells, is_assumed) in [
        ("visibility_m", "9000", true),
        ("visibility_m,temp_c", "9000,4", true),
        ("visibility_m,temp_c,rh", "9000,,", true),
        ("visibility_m,temp_c,rh", "9000,4,70", false),
    ] {
        let command = format!("{RADIO} --weather w.csv");
        let text = folder.write("w.csv", hourly(header, |_| cells.into())).ok(&command);
        assert_eq!(
            text.lines().next().unwrap().contains("conditions are assumed"),
            is_assumed,
            "{cells}"
        );
        assert_eq!(folder.json(&command)["air_is_assumed"], is_assumed);
    }
    let (_, rows) = run(RADIO, "visibility_m,dew_point_c\n9000,24\n9000,10\n");
    assert_eq!(
        [column(&rows, "temperature_c"), column(&rows, "humidity_percent")],
        [[24.0, 10.0], [100.0; 2]]
    );
}

#[test]
fn a_visibility_at_the_cap_is_a_bound_for_a_laser() {
    for cap in ["CAVOK", "9999", "10SM", "P6SM"] {
        let record = format!("2025-02-08 12:50 METAR EGPI 081250Z 00000KT {cap} 05/01 Q1013\n");
        let (report, _) = run(&format!("{} --budget 36dB", LASER.replace("500m", "5km")), &record);
        assert!(report["rows_visibility_at_cap"] == 1 && report["is_bound"] == true, "{report}");
        assert!(
            ["maximum reportable visibility", "outside the US"]
                .iter()
                .all(|words| report["notes"].to_string().contains(words))
        );
        assert_eq!(run(RADIO, &record).0["is_bound"], false);
    }
    let folder = Folder::new();
    folder.write("w.csv", hourly("visibility_m", |hour| [300, 9999][hour % 2].to_string()));
    for (budget, is_bound) in [("35dB", true), ("36dB", false)] {
        let command = format!("{} --budget {budget} --weather w.csv", LASER.replace("500m", "5km"));
        assert_eq!(folder.json(&command)["is_bound"], is_bound);
        assert_eq!(folder.ok(&command).lines().next().unwrap().contains("may be higher"), is_bound);
    }
}

#[test]
fn any_fog_gives_the_availability_at_both_ends_of_its_range() {
    let (link, metres) =
        (RADIO.replace("advection", "any"), [12, 30, 60, 120, 250, 500, 9000, 9000]);
    let ends = metres.map(|m| {
        let one = Folder::new().json(&format!("{link} --visibility {m}m --contrast 5%"));
        [
            number(&one, "total_db"),
            number(&one, "total_db") - number(&one, "fog_db") + number(&one, "fog_low_db"),
        ]
    });
    let [worst, best] =
        [0, 1].map(|end| 12.5 * ends.iter().filter(|ends| ends[end] <= 152.0).count() as f64);
    let (report, _) = run(&link, &hourly("visibility_m", |hour| metres[hour % 8].to_string()));
    assert!(worst < best && best < 100.0, "{worst} {best}");
    assert_eq!(
        [number(&report, "availability_percent"), number(&report, "availability_best_percent")],
        [worst, best]
    );
    assert!(run(RADIO, "visibility_m\n100\n").0.get("availability_best_percent").is_none());
}

#[test]
fn a_raw_report_ends_where_its_observation_does() {
    let first = "2025-02-08 12:00 METAR YPIE 081200Z 09005KT 9999 FEW030 12/08";
    for tail in [
        "Q1013 INTER 1200/1500 0300 +RA FG",
        "Q1013 FM1230 0200 FG",
        "Q1013 RESN R24/29//95 24//99//",
        "BLU 0500 FG",
        "Q1013 W08/S3 PROB30 0100 FG",
        "\n   Q1013 NOSIG=",
    ] {
        let (report, rows) = run(RADIO, &format!("{first} {tail}\n"));
        assert_eq!(
            [column(&rows, "visibility_km"), column(&rows, "temperature_c")],
            [[9.999], [12.0]],
            "{tail}"
        );
        assert!(report["rows_snow"] == 0 && report["rows_rain_uncounted"] == 0, "{tail}");
    }
    let wrong = "2025-02-08 12:00 METAR YPIE 081200Z 09005KT 0050 FG 12/12 Q1013\n";
    for correction in [
        "12:00 METAR COR YPIE 081200Z",
        "12:07 METAR YPIE 081200Z COR",
        "12:00 METAR YPIE 081200Z CCA",
    ] {
        let right = format!("2025-02-08 {correction} 09005KT 5000 BR 12/12 Q1013\n");
        for record in [format!("{wrong}{right}"), format!("{right}{wrong}")] {
            let (report, rows) = run(RADIO, &record);
            assert!(
                column(&rows, "visibility_km") == [5.0] && report["rows_corrected"] == 1,
                "{record}"
            );
        }
    }
}
