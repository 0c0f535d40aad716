//! Link availability from weather station data. The data here are synthetic, in the formats of real providers.

use crate::support::*;
use serde_json::{Value, json};

const LINK: &str = "link --frequency 300GHz --distance 1km --fog advection --weather w.csv";

fn report(record: &str, extra: &str) -> Value {
    Folder::new().write("w.csv", record).json(&format!("{LINK} {extra}"))
}

/// Evaluates a single weather condition. `links.rs` checks the accuracy of such results.
fn single(flags: &str, key: &str) -> f64 {
    number(
        &Folder::new().json(&format!(
            "link --frequency 300GHz --distance 1km --fog advection --contrast 5% {flags}"
        )),
        key,
    )
}

fn counts(report: &Value) -> [f64; 3] {
    ["rows_used", "rows_skipped", "rows_clamped"].map(|key| number(report, key))
}

#[test]
fn every_services_layout_gives_the_same_loss() {
    let expected = single("--visibility 0.25mi --temperature 50F --humidity 90", "total_db");
    let noaa = "STATION,DATE,REPORT_TYPE,HourlyDewPointTemperature,HourlyDryBulbTemperature,HourlyRelativeHumidity,HourlyStationPressure,HourlyVisibility,REPORT_TYPE";
    for (record, extra, skipped) in [
        ("#DEBUG: Format Typ -> comma\nstation,valid,tmpf,dwpf,relh,alti,vsby\nX,2025-02-08 13:00,50.00,20.0,90.00,29.0,0.25\nX,2025-02-08 13:05,M,M,M,M,M\n".into(), "", 1.0),
        ("STATIONS_ID;MESS_DATUM;QN_8;V_VV_I;V_VV;eor\r\n   44;2025020813;  3;  P; 402.336;eor\r\n   44;2025020814;  3;-999;  -999;eor\r\n".into(), "--humidity 90", 1.0),
        ("Date/Time (LST),Time (LST),Temp (°C),Rel Hum (%),Visibility (km),Visibility Flag,Stn Press (kPa)\n2025-02-08 13:00,13:00,10,90,0.402336,,101.325\n".into(), "", 0.0),
        (format!("{noaa}\n1,2025-02-08T13:00:00,SOD  ,,,,,0.01,SOD\n1,2025-02-08T13:00:00,FM-15,40,50s,90,29.92125,0.25V,FM-15\n"), "", 1.0),
        (format!("{noaa}\n1,2025-02-08T13:00:00,FM-15,4,10,90,1013.25,0.402336,FM-15\n"), "", 0.0),
        (format!("{noaa}\n1,2025-02-08T13:00:00,FM-15,40,50,90,,0.25,FM-15\n"), "--column visibility=HourlyVisibility:mi", 0.0),
        ("Date,Time,visibility (mi),temp_f,RH\n08.02.2025,13:00,0.25,50,90\n".into(), "", 0.0),
("when,visib,t,h\n1739019600,0.25,283.15,90\n".into(), "--column time=when:unix --column visibility=visib:mi --column temperature=t:K --column humidity=h", 0.0),
        ("1739019600;40.2336;50;0.9\n".into(), "--column time=#1:unix --column visibility=#2:dam --column temperature=#3:F --column humidity=#4:fraction", 0.0),
        ("year,month,day,hour,Visibility (10m),temp_c,rh\n2025,2,8,13,40.2336,10,90\n".into(), "", 0.0),
        ("\"TOA5\",\"mast\"\nTIMESTAMP,vis,temp,rh\nTS,mi,Deg F,%\n,Avg,Smp,Smp\n2025-02-08 13:00,1/4,50,90\n".into(), "", 0.0),
        ("latitude,longitude,elevation\n52.5,13.4,38\n\ntime,temperature_2m (°F),relative_humidity_2m (%),surface_pressure (hPa),visibility (ft)\n2025-02-08T13:00,50,90,1013.25,1320\n\ntime,sunrise\n2025-02-08,2025-02-08T07:35\n".into(), "", 0.0),
    ] {
        let found = report(&record, extra);
        assert_near(number(&found, "worst_total_db"), expected, 1e-7);
        assert_eq!((counts(&found), number(&found, "contrast_percent"), number(&found, "hours")), ([1.0, skipped, 0.0], 5.0, 1.0));
    }
}

#[test]
fn a_row_stands_until_the_next_usable_one_unless_the_station_was_silent() {
    // Fog for 10 + 20 minutes, then a step of 20 before a gap of 9 hours, then a last step of fog.
    let rows = [
        "13/1/2025 00:00,50",
        "13/1/2025 00:10,60",
        "13/1/2025 00:20,",
        "13/1/2025 00:30,9000",
        "13/1/2025 09:30,70",
    ];
    for rows in [rows.to_vec(), rows.into_iter().rev().collect()] {
        let found = report(&format!("time,visibility_m\n{}\n", rows.join("\n")), "--budget 150dB");
        assert_near(number(&found, "availability_percent"), 100.0 * 20.0 / 70.0, 1e-12);
    }
    assert_near(
        number(
            &report("visibility_m\n50\n60\n9000\n70\n", "--budget 150dB"),
            "availability_percent",
        ),
        25.0,
        1e-12,
    );
}

#[test]
fn the_loss_exceeded_is_the_smallest_rows_that_is_exceeded_no_longer() {
    let record: String = (0..1000).map(|row| format!("{}\n", 100 + (row * 7) % 1000)).collect();
    let found = report(&format!("visibility_m\n{record}"), "");
    let level = |percent: f64, metres: u32| {
        let loss = |key| single(&format!("--visibility {metres}m"), key);
        json!({ "percent": percent, "fog_db": loss("fog_db"), "total_db": loss("total_db"), "rain_db": 0.0, "is_bound": false })
    };
    assert_eq!(found["exceeded"], json!([level(10.0, 200), level(1.0, 110), level(0.1, 101)]));
}

#[test]
fn gaps_take_the_last_value_seen_and_every_repair_is_counted() {
    let folder = Folder::new();
    folder.write("w.csv", "visibility_km,temperature_c,dew_point_c,pressure_hpa\n0.5,,,\n,20,10,900\n0.5,,,\n0.001,-40,-39,950\n120,5,5,950\n");
    let found = folder.json(&format!("{LINK} --temperature 3C --rows rows.csv --plot plot.svg"));
    assert_eq!(counts(&found), [4.0, 1.0, 1.0]);
    let keys = [
        "temperature_filled",
        "humidity_filled",
        "pressure_filled",
        "humidity_capped",
        "visibility_below_table",
        "visibility_above_table",
        "temperature_outside_table",
    ];
    assert_eq!(
        keys.map(|key| number(&found, &format!("rows_{key}"))),
        [2.0, 2.0, 2.0, 1.0, 1.0, 1.0, 1.0]
    );
    let rows = records(&folder.text("rows.csv"));
    assert_near(
        rows[0].number("total_db"),
        single("--visibility 500m --temperature 3C", "total_db"),
        1e-12,
    );
    assert_near(
        rows[1].number("total_db"),
        single(
            "--visibility 500m --temperature 20C --humidity 52.51 --pressure 900hPa",
            "total_db",
        ),
        1e-4,
    );
    assert_near(
        rows[2].number("fog_db"),
        folder.db_per_km("--frequency 300GHz --visibility 10m --temperature -30C --fog sea"),
        1e-9,
    );
    assert!(folder.text("plot.svg").contains("Percentage of time exceeded"));
}

#[test]
fn an_optical_link_outside_the_windows_has_a_total_through_a_record() {
    let found = Folder::new().write("w.csv", "visibility_m\n100\n").json("link --wavelength 1310nm --distance 1km --fog sea --weather w.csv --budget 228dB --contrast 2%");
    let alone =
        Folder::new().json("link --wavelength 1310nm --distance 1km --fog sea --visibility 100m");
    assert_near(number(&found, "worst_total_db"), number(&alone, "total_db"), 1e-9);
    assert_eq!(found["availability_percent"], 0.0);
    assert_near(
        number(&found, "worst_fog_db"),
        Folder::new().db_per_km("--wavelength 1310nm --visibility 100m --fog sea"),
        1e-9,
    );
}

#[test]
fn a_record_that_would_need_a_guess_is_refused_and_writes_no_rows() {
    let folder = Folder::new();
    for (record, words) in [
        (
            "DATE,HourlyVisibility\n2025-02-08T13:00:00,10\n",
            "HourlyVisibility:UNIT, where UNIT is mi or km",
        ),
        ("time,visibility\n2025-02-08 13:00,10\n", "--column visibility=visibility:UNIT"),
        ("time,sicht\n2025-02-08 13:00,10\n", "--column visibility="),
        ("time,visibility_m\n02/08/2025 13:00,10\n", ":dmy or :mdy"),
        ("visibility_m,temperature\n100,283\n", "temperature=temperature:UNIT"),
        ("visibility_m\n100\nfoggy\n", "line 3, column 1"),
        ("station,vsby\nA,1\nB,1\n", "data from one site only"),
        ("visibility_m;temp_c\n9.000;5\n400;5\n", "could mean 9.000 or 9000"),
        ("vsby\nM\n", "no row has a visibility"),
    ] {
        folder.write("w.csv", record).fails(&format!("{LINK} --rows rows.csv"), 2, words);
        assert_eq!(folder.names(), ["w.csv"]);
    }
    folder.fails(&format!("{LINK} --column visibility=vsbi:mi"), 2, "did you mean `vsby`");
    folder.fails(&format!("{LINK} --rows w.csv"), 2, "would replace");
}
