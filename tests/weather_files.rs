//! Weather files as providers distribute them: compressed, split, space-aligned or with extra headers.

use crate::support::*;
use serde_json::Value;
use std::io::{Cursor, Write};

const LINK: &str = "link --frequency 300GHz --distance 1km --fog advection --budget 152dB";

fn metres(hour: usize) -> usize {
    if hour % 8 == 3 { 40 } else { 4000 + 100 * hour }
}

fn plain() -> String {
    hourly("visibility_m,temp_c,rh", |hour| format!("{},{},97", metres(hour), hour / 2))
}

#[track_caller]
fn assert_is_the_plain_day(found: &Value) {
    let plain = Folder::new().write("w.csv", plain()).json(&format!("{LINK} --weather w.csv"));
    for key in ["rows_used", "hours", "availability_percent", "worst_total_db"] {
        assert_near(number(found, key), number(&plain, key), 1e-9);
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zip(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut packer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        packer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        packer.write_all(text.as_ref()).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

#[test]
fn gzip_and_zip_are_read_whole_or_refused() {
    let (folder, text, command) = (Folder::new(), plain(), format!("{LINK} --weather w"));
    let (first, second) = text.as_bytes().split_at(300);
    let in_zip = zip(&[
        ("Metadaten_Geographie.txt", "a;b\n1;2\n"),
        ("produkt_vv.txt", &text),
        ("index.html", "<p>"),
    ]);
    for packed in [gzip(text.as_bytes()), [gzip(first), gzip(second)].concat(), in_zip] {
        assert_is_the_plain_day(&folder.write("w", &packed).json(&command));
        folder.write("w", &packed[..packed.len() - 9]).fails(&command, 2, "cannot read it");
    }
    let endless = text + &format!("#{}\n", " ".repeat(1000)).repeat(34_000);
    for packed in [gzip(endless.as_bytes()), zip(&[("w.csv", &endless)])] {
        folder.write("w", packed).fails(&command, 2, "more than the limit: 1 GiB");
    }
    for magic in [&b"CDF\x01\0\0\0\0"[..], b"\x89HDF\r\n\x1a\n\0"] {
        folder.write("w", magic).fails(&command, 2, "Python's fogtab.availability");
    }
}

#[test]
fn every_file_in_a_zip_is_read_or_named() {
    let (folder, text, command) = (Folder::new(), plain(), format!("{LINK} --weather w.zip"));
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let (early, late) = (lines[..9].concat(), [&lines[..1], &lines[9..]].concat().concat());
    let beside =
        |name, bytes: Vec<u8>| zip(&[("a.csv", early.clone().into_bytes()), (name, bytes)]);
    for name in ["b.csv.gz", "b.gz", "folder/B.TXT.GZ", "b.csv"] {
        assert_is_the_plain_day(
            &folder.write("w.zip", beside(name, gzip(late.as_bytes()))).json(&command),
        );
    }
    folder.write("w.zip", beside("b.zip", zip(&[("b.csv", &late)]))).fails(
        &command,
        2,
        "w.zip: b.zip",
    );
    let found = folder.write("w.zip", beside("b.csv.bz2", b"BZh9".into())).json(&command);
    assert!(has_note(&found, "are not read: `b.csv.bz2`"));
}

#[test]
fn a_joined_file_that_adds_little_is_named() {
    let folder = Folder::new();
    folder.write("day.csv", plain());
    let next_day = plain().replace("-08 ", "-09 ");
    for (other, words) in [
        (next_day.replace("visibility_m", "sicht"), "other.csv adds 2 of its 24 rows"),
        ("time,visibility_m\n".into(), "other.csv adds 0 of its 0 rows"),
        (hourly("visibility_m", |_| String::new()).replace("-08 ", "-20 "), "other.csv adds 0"),
        (plain(), "other.csv adds 0 of its 24 rows"),
    ] {
        let command = format!("{LINK} --weather day.csv --weather other.csv");
        let found = folder.write("other.csv", other).json(&command);
        assert_is_the_plain_day(&found);
        assert!(has_note(&found, words) && !has_note(&found, "day.csv adds"), "{found}");
    }
    for useful in [next_day, hourly("pressure_hpa", |_| "990".into())] {
        let command = format!("{LINK} --weather day.csv --weather other.csv");
        assert!(!has_note(&folder.write("other.csv", useful).json(&command), " adds "));
    }
}

#[test]
fn several_files_are_joined_by_time() {
    let (folder, text) = (Folder::new(), plain());
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    folder
        .write("early.csv", lines[..15].concat())
        .write("late.csv", [&lines[..1], &lines[10..]].concat().concat());
    folder.write("seen.csv", hourly("visibility_m", |hour| metres(hour).to_string()));
    folder.write("air.csv", hourly("T,rh", |hour| format!("{},97", hour / 2)));
    folder.write(
        "both.zip",
        zip(&[("a.csv", &folder.text("early.csv")), ("b.csv", &folder.text("late.csv"))]),
    );
    for files in [
        "late.csv --weather early.csv",
        "both.zip",
        "air.csv --weather seen.csv --column temperature=T:C",
    ] {
        assert_is_the_plain_day(&folder.json(&format!("{LINK} --weather {files}")));
    }
    let minutes: String = (0..600)
        .map(|minute| format!("2025-02-09 {:02}:{:02},9000\n", minute / 60, minute % 60))
        .collect();
    folder.write("minutes.csv", format!("time,visibility_m\n{minutes}"));
    assert_eq!(
        folder.json(&format!("{LINK} --weather seen.csv --weather minutes.csv"))["hours"],
        34.0
    );
    folder
        .write("other.csv", hourly("visibility_m", |_| "777".into()))
        .write("untimed.csv", "temp_c\n5\n");
    for (file, words) in [
        ("other.csv", "from different sites"),
        ("untimed.csv", "no timestamps"),
        ("air.csv --column rain=R:mm", "`R`"),
    ] {
        folder.fails(&format!("{LINK} --weather seen.csv --weather {file}"), 2, words);
    }
}

#[test]
fn aligned_columns_extra_headers_plurals_and_infinities_are_read() {
    let rows = |row: &dyn Fn(usize) -> String| (0..24).map(row).collect::<String>();
    let aligned =
        rows(&|hour| format!("2025 02 08 {hour:02} {:>7} {:>5}   97\n", metres(hour), hour / 2));
    let logged = rows(&|hour| {
        format!(
            "2025-02-08 {hour:02}:00,{},{},{}\n",
            metres(hour),
            hour / 2,
            ["97", "INF", "\"-INF\"", "NAN"][hour % 4]
        )
    });
    let dated =
        rows(&|hour| format!("2025-02-08 {hour:02}:00 {:>7} {:>5}   97\n", metres(hour), hour / 2));
    for record in [
        format!("time visibility_m temp_c rh\n{dated}"),
        format!("date time visibility_m temp_c rh\n{dated}"),
        format!("Date Time  Horizontal visibility (m)  Air Temp (C)  Rel Hum (%)\n{dated}"),
        format!("#YY  MM DD hh     VIS  TEMP   RH\n#yr  mo dy hr       m  degC    %\n{aligned}"),
        format!("time,visibility (metres),temperature (degrees Celsius),rh\n{logged}"),
        format!(
            "time,visibility,temperature,rh\nUTC,meters,Deg C,%\nZeit,Sichtweite,Temperatur,Feuchte\n{logged}"
        ),
    ] {
        assert_is_the_plain_day(
            &Folder::new().write("w", &record).json(&format!("{LINK} --weather w")),
        );
    }
}

#[test]
fn ghcnh_needs_no_flags_and_its_erroneous_values_are_gaps() {
    let header = "Station_ID|Station_name|Year|Month|Day|Hour|Minute|temperature|temperature_Quality_Code|station_level_pressure|relative_humidity|pres_wx_AW1|visibility|visibility_Quality_Code\n";
    let row = |hour: usize| {
        let (celsius, quality) = if hour == 5 { (45, 3) } else { (hour / 2, 1) };
        let (km, code) = (metres(hour) as f64 / 1e3, if metres(hour) < 100 { "FG:33" } else { "" });
        format!(
            "GMI0000PIER|PIER|2025|02|08|{hour:02}|00|{celsius}|{quality}|1013.25|97|{code}|{km}|1\n"
        )
    };
    let found = Folder::new()
        .write("w.psv", (0..24).map(row).fold(header.to_string(), |text, row| text + &row))
        .json(&format!("{LINK} --weather w.psv"));
    assert_is_the_plain_day(&found);
    assert!(found["provider"] == "noaa-ghcnh" && found["rows_temperature_filled"] == 1);
}

#[test]
fn open_meteos_elevation_is_that_of_the_station_that_is_picked() {
    let folder = Folder::new();
    folder.write(
        "w.csv",
        "location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n\
         0,52.5,13.4,0.0,0,GMT,GMT\n1,39.8,-104.7,1655.0,0,GMT,GMT\n\n\
         location_id,time,visibility (m)\n0,2025-02-08T00:00,9000\n1,2025-02-08T00:00,9000\n\n\
         location_id,time,sunrise\n0,2025-02-08,early\n",
    );
    // The pressures of the standard atmosphere at the two elevations.
    for (station, hpa) in [(0, 1013.25), (1, 829.6)] {
        folder.ok(&format!("{LINK} --weather w.csv --station {station} --rows rows.csv"));
        assert_near(records(&folder.text("rows.csv"))[0].number("pressure_hpa"), hpa, 1e-3);
    }
}
