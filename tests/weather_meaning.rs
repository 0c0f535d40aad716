//! Interpretation of rain amounts, weather codes, visibility limits and night reports, on synthetic data.

use crate::support::*;
use serde_json::Value;

const MILE_KM: f64 = 1.609_344;

fn run_at(wave: &str, record: &str, extra: &str) -> (Value, Vec<Record>) {
    let folder = Folder::new();
    let report = folder.write("w.csv", record).json(&format!(
        "link {wave} --distance 1km --fog advection --weather w.csv --rows rows.csv {extra}"
    ));
    (report, records(&folder.text("rows.csv")))
}

fn run(record: &str, extra: &str) -> (Value, Vec<Record>) {
    run_at("--frequency 300GHz", record, extra)
}

#[track_caller]
fn assert_column(rows: &[Record], key: &str, expected: &[f64]) {
    let found: Vec<f64> = rows.iter().map(|row| row.number(key)).collect();
    assert!(
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-4 * b.abs()),
        "{key}: {found:?}"
    );
}

#[test]
fn running_totals_are_spread_over_the_time_that_each_part_fell_in() {
    let rows = [
        "00:51,0.00",
        "01:21,0.10",
        "01:36,0.30",
        "01:51,0.30",
        "02:51,T",
        "03:51,0.05",
        "04:51,0.00",
    ];
    let record = rows.iter().fold("station,valid,p01i,vsby\n".to_string(), |text, row| {
        text + &format!("PIE,2025-06-01 {row},10\n")
    });
    assert_column(&run(&record, "").1, "rain_mm_h", &[5.08, 20.32, 0.0, 0.0, 1.27, 0.0, 0.0]);
    let (report, rows) = run(&record, "--column rain=none");
    assert!(
        rows.iter().all(|row| row.number("rain_db") == 0.0)
            && report["left_out"].to_string().contains("rain")
    );
}

#[test]
fn a_routine_total_that_was_corrected_downwards_is_what_fell() {
    let record = ["00:51,0.00", "01:21,0.10", "01:36,0.40", "01:51,0.20", "02:51,0.00"]
        .iter()
        .fold("station,valid,p01i,vsby\n".to_string(), |text, row| {
            text + &format!("PIE,2025-06-01 {row},10\n")
        });
    // Half of 0.10 in over 30 minutes, and half of 0.30 in over 15.
    assert_column(&run(&record, "").1, "rain_mm_h", &[2.54, 15.24, 0.0, 0.0, 0.0]);
}

#[test]
fn an_amount_is_over_the_records_step_and_a_rate_is_itself() {
    let record = |name: &str| {
        format!(
            "time,visibility_km,{name}\n2025-06-01 00:00,9,0\n2025-06-01 00:10,9,2\n2025-06-01 00:20,9,T\n"
        )
    };
    let (report, rows) = run(&record("rain_mm"), "--budget 152dB");
    assert_column(&rows, "rain_mm_h", &[0.0, 12.0, 0.0]);
    assert_near(number(&report, "hours_lost_to_rain"), 1.0 / 6.0, 1e-12);
    assert_eq!(
        report["worst_rain_db"],
        Folder::new().json("link --frequency 300GHz --distance 1km --rain 12mm/h")["rain_db"]
    );
    assert_column(&run(&record("rain (in/h)"), "").1, "rain_mm_h", &[0.0, 50.8, 0.0]);
}

#[test]
fn rain_and_snow_are_not_fog_at_terahertz_but_are_a_lasers_loss() {
    let codes = ["FG", "-RA BR", "+SHRA", "SN", "Snow Grains", "\"Snow,Fog\"", "HZ", "73", "45"];
    let record =
        format!("visibility_m,weather\n{}", codes.map(|code| format!("200,{code}\n")).concat());
    let (report, rows) = run(&record, "--budget 160dB");
    assert_eq!(
        rows.iter().map(|row| row.number("fog_db") > 1.0).collect::<Vec<_>>(),
        [true, true, false, false, false, true, false, false, true]
    );
    assert!(
        report["rows_snow"] == 4
            && report["rows_rain_uncounted"] == 2
            && report["is_bound"] == true
    );
    assert_near(number(&report, "snow_percent"), 400.0 / 9.0, 1e-12);
    let (laser, rows) = run_at("--wavelength 1550nm", &record, "");
    assert!(rows.iter().all(|row| row.number("fog_db") > 50.0) && laser["is_bound"] == false);

    let (report, rows) = run(
        "time,visibility_m,temp_c,precip_mm\n2025-01-01 00:00,200,0,1\n2025-01-01 01:00,200,1,1\n",
        "",
    );
    assert_column(&rows, "rain_mm_h", &[0.0, 1.0]);
    assert_eq!(report["rows_snow"], 1);
}

#[test]
fn a_bound_counts_as_its_half_and_marks_what_rests_on_it() {
    let (report, rows) =
        run(&format!("visibility_mi\nM1/4SM\n<0.1\nP6SM\n0\n{}", "5\n".repeat(96)), "");
    assert_column(
        &rows[..4],
        "visibility_km",
        &[MILE_KM / 8.0, MILE_KM / 20.0, 6.0 * MILE_KM, 0.05],
    );
    assert!(
        report["rows_censored"] == 3
            && report["exceeded"][0]["is_bound"] == false
            && report["exceeded"][1]["is_bound"] == true
    );
    assert_column(&run("visibility_m\n0\n30\n", "").1, "visibility_km", &[0.015, 0.03]);
    let (report, _) = run("visibility_m,rh,weather\n0,89,\n0,100,RA\n0,100,FG\n900,50,\n", "");
    assert!(report["rows_suspect"] == 1 && report["rows_used"] == 3);
}

#[test]
fn a_us_airports_night_is_converted_where_the_site_is_known() {
    let record = |station: &str| {
        format!(
            "station,valid,vsby,alti\n{station},2025-01-10 06:00,0.25,29.92\n{station},2025-01-10 19:00,0.25,29.92\n"
        )
    };
    let (report, rows) = run(&record("DEN"), "--site 39.85,-104.66,1655m");
    assert_column(&rows, "visibility_km", &[0.108_38 * MILE_KM, 0.25 * MILE_KM]);
    assert_near(rows[0].number("fog_db"), 1.95, 5e-3);
    // The standard atmosphere at 1655 m.
    assert_near(rows[0].number("pressure_hpa"), 829.6, 1e-3);
    assert!(
        !report["notes"].to_string().contains("underestimated")
            && run(&record("DEN"), "").0["notes"].to_string().contains("3.3 times")
    );
    assert_eq!(run(&record("EGLL"), "--site 51.5,-0.5").0["rows_night"], 0);
}

#[test]
fn raw_reports_read_under_each_way_of_dating_them() {
    let reports = [
        "KPIE 081251Z 00000KT 1 1/2SM R04/2000FT BR OVC002 M01/M02 A2992 RMK AO2 T10061017",
        "KPIE 081351Z 00000KT 0SM -RA FG VV001 03/03 A2992 RMK AO2 SFC VIS M1/4 P0004",
        "KPIE 081451Z 00000KT 0800 FG 04/04 Q1013 TEMPO 0200 SN",
    ];
    for prefix in [
        "2025-02-08 HH:51 ",
        "20250208HH51 METAR ",
        "KPIE,2025,02,08,HH,51,METAR ",
        "2025/02/08 HH:51\n",
    ] {
        let record: String = (12..)
            .zip(reports)
            .map(|(hour, report)| prefix.replace("HH", &hour.to_string()) + report + "\n")
            .collect();
        let (report, rows) = run(&record, "");
        assert!(
            report["provider"] == "metar" && report["hours"] == 3.0 && report["rows_snow"] == 0,
            "{prefix}"
        );
        assert_column(&rows, "visibility_km", &[1.5 * MILE_KM, MILE_KM / 8.0, 0.8]);
        assert_column(&rows, "temperature_c", &[-0.6, 3.0, 4.0]);
        assert_column(&rows, "rain_mm_h", &[1.016, 0.0, 0.0]);
    }
    let in_a_column = format!("station,valid,metar\nPIE,2025-02-08 12:51,{}\n", reports[0]);
    assert_column(&run(&in_a_column, "").1, "visibility_km", &[1.5 * MILE_KM]);
}

#[test]
fn coded_layouts_give_their_values() {
    let knmi = "# STN,YYYYMMDD,HH,T,RH,P,VV,U\n260,20250208,23,49,-1,10215,0,99\n260,20250208,24,-12,0,10215,56,90\n260,20250209,1,49,13,10215,81,90\n";
    let isd = "STATION,DATE,WND,VIS,TMP,DEW,AA1\n1,2025-02-08T12:00:00,x,\"000300,1,9,9\",\"+0049,1\",\"+9999,9\",\n1,2025-02-08T15:00:00,x,\"009999,1,9,9\",\"-0012,1\",\"-0020,1\",\"03,0060,9,1\"\n1,2025-02-08T16:00:00,x,\"999999,9,9,9\",\"+0500,3\",,\n";
    let epw_row = |year, month, day, hour, km| {
        format!(
            "{year},{month},{day},{hour},0,?,4.9,4,95,99500{},{km},0,9,999999999,0,0,0,0,0,999,99\n",
            ",0".repeat(14)
        )
    };
    let epw = format!(
        "LOCATION,Pier,,,,,41.9,-87.9,-6,201\nDATA PERIODS,1\n{}{}",
        epw_row(1986, 1, 31, 24, 0.4),
        epw_row(1977, 2, 1, 1, 24.1)
    );
    for (record, provider, hours, km, celsius, mm_h) in [
        (knmi, "knmi", 3.0, &[0.05, 6.5, 37.5][..], &[4.9, -1.2, 4.9][..], &[0.0, 0.0, 1.3][..]),
        (isd, "noaa-isd", 6.0, &[0.3, 9.999], &[4.9, -1.2], &[2.0, 0.0]),
        (&epw, "epw", 2.0, &[0.4, 24.1], &[4.9, 4.9], &[0.0, 0.0]),
    ] {
        let (report, rows) = run(record, "");
        assert!(report["provider"] == provider && report["hours"] == hours, "{report}");
        assert_column(&rows, "visibility_km", km);
        assert_column(&rows, "temperature_c", celsius);
        assert_column(&rows, "rain_mm_h", mm_h);
    }
}

#[test]
fn the_hours_lost_and_the_worst_month_add_up_across_a_long_record() {
    // Half-minutes through January and February. Each day of February has an hour of fog, and each of January an hour of hot, saturated air.
    let row = |step: i64| {
        let (is_bad, is_february) = (step % 2880 < 120, step >= 31 * 2880);
        format!(
            "{},{},{}\n",
            1_735_689_600 + 30 * step,
            if is_bad && is_february { 30 } else { 9000 },
            if is_bad && !is_february { 30 } else { 5 }
        )
    };
    let record: String = ["t,visibility_m,temp_c\n".into()]
        .into_iter()
        .chain((0..59 * 2880).rev().map(row))
        .collect();
    let (report, rows) = run(&record, "--column time=t:unix --budget 152dB");
    assert_eq!(
        ["gas", "fog", "rain"].map(|part| number(&report, &format!("hours_lost_to_{part}"))),
        [31.0, 28.0, 0.0]
    );
    assert!(
        report["worst_month"] == "2025-01"
            && rows.len() == 59 * 2880
            && rows[0].text("time") == "2025-02-28 23:59:30"
    );
    assert_near(number(&report, "worst_month_availability_percent"), 100.0 * 23.0 / 24.0, 1e-12);
}
