//! An input that has no effect keeps its result, and gains a note.

use crate::support::{Folder, assert_near, in_repository, records};

const LINK: &str = "link --frequency 140GHz --distance 1km";
const RECORD: &str = "link --frequency 140GHz --fog sea --weather w.csv";

fn folder() -> Folder {
    let folder = Folder::new();
    let rows: String = (0..200).map(|row| format!("{},5,90,900\n", 100 + 10 * row)).collect();
    folder.write(
        "w.csv",
        format!("visibility_m,temperature_c,humidity_percent,pressure_hpa\n{rows}"),
    );
    folder.write("p.csv", "visibility_m,temperature_c\n100,5\n");
    folder.write("l.par", std::fs::read(in_repository("tests/reference/lines.par")).unwrap());
    folder
}

#[test]
fn an_idle_flag_leaves_the_result_and_is_named_even_when_keys_hide_the_notes() {
    let query = "query --frequency 300GHz --keys attenuation_db_per_km";
    let (link, record) = (
        format!("{LINK} --keys total_db"),
        format!("{RECORD} --distance 1km --keys worst_total_db"),
    );
    let sweep = "link --frequency 100GHz,140GHz --distance 1km --keys total_db";
    let folder = folder();
    for (command, rest, idle, words) in [
        (
            query,
            "--visibility 100m --fog sea",
            "--bins diameter_um:concentration_per_cm3",
            "--bins",
        ),
        (query, "--lwc 0.2", "--contrast 5%", "--contrast"),
        (query, "--lwc 0.2 --visibility 100m", "--fog sea", "--fog"),
        (
            query,
            "--visibility 100m --fog sea --water 1.5+0.1i",
            "--temperature 30C",
            "--temperature",
        ),
        (query, "--visibility 100m --fog sea --water p840", "--table optical", "--table"),
        (query, "--input p.csv --fog sea", "--temperature 30C", "--temperature"),
        (&link, "", "--table thz", "--table"),
        (&link, "--rain 5mm/h", "--rain-table rain", "--rain-table"),
        (&link, "", "--lines l.par", "--lines"),
        (sweep, "--gas 1", "--humidity 20", "humidity"),
        (&record, "", "--power 10dBm", "availability needs a sensitivity"),
        (&record, "", "--temperature 30C", "--temperature"),
        (&record, "", "--humidity 30", "humidity"),
        (&record, "", "--pressure 800", "--pressure"),
        (&record, "", "--polarisation vertical", "--polarisation"),
    ] {
        let (_, plain, quiet) = folder.run(&format!("{command} {rest}"));
        let (code, out, notes) = folder.run(&format!("{command} {rest} {idle}"));
        assert_eq!((code, &out), (Some(0), &plain), "{idle}: {notes}");
        assert!(notes.contains("no effect") && notes.contains(words), "{idle}: {notes}");
        assert!(!quiet.contains("no effect"), "{rest}: {quiet}");
    }
}

#[test]
fn a_doubtful_value_gains_a_note_and_a_likely_one_does_not() {
    let folder = folder();
    let slant = "link --frequency 140GHz --elevation 30deg --height 2km";
    let laser = "link --wavelength 1550nm --distance 1km";
    for (doubtful, likely, words) in [
        (
            format!("{slant} --ground 3km --pressure 1013hPa"),
            format!("{slant} --ground 3km --pressure 720hPa"),
            "sea-level pressure",
        ),
        (
            format!("{LINK} --divergence 0.01mrad --aperture 10cm"),
            format!("{laser} --divergence 0.01mrad --aperture 10cm"),
            "diffraction",
        ),
        (
            format!("{laser} --target 1m2"),
            format!("{LINK} --target 1m2"),
            "lidar budgets are not modelled",
        ),
        (
            format!("{RECORD} --distance 1km --power 0dBm"),
            format!("{RECORD} --distance 1km --power 0dBm --sensitivity -90dBm"),
            "availability needs a sensitivity",
        ),
    ] {
        assert!(folder.ok(&doubtful).contains(words), "{doubtful}");
        assert!(folder.json(&doubtful)["notes"].to_string().contains(words));
        assert!(!folder.ok(&likely).contains(words), "{likely}");
    }
}

#[test]
fn the_height_of_the_site_is_the_ground_of_a_slant_path() {
    let folder = folder();
    folder.write("w.csv", "visibility_m,temperature_c,humidity_percent\n100,5,90\n");
    let total = |flags: &str| {
        let path = "--elevation 5deg --height 20km --fog-top 100m";
        folder.json(&format!("{RECORD} {path} {flags}"))["worst_total_db"].as_f64().unwrap()
    };
    let (at_sea, aloft) = (total(""), total("--ground 3km"));
    assert!((at_sea - aloft).abs() > 0.01);
    assert_near(total("--site 40,-105,3000m"), aloft, 1e-9);
    assert_near(total("--site 40,-105,3000m --ground 0m"), at_sea, 1e-9);
    let too_high =
        format!("{RECORD} --elevation 5deg --height 2km --fog-top 100m --site 28,87,8000m");
    folder.fails(&too_high, 2, "--site: ground altitude 8 km");
}

#[test]
fn the_keys_of_a_whole_record_are_printed_once() {
    let rows =
        |keys: &str| records(&folder().ok(&format!("{RECORD} --distance 1km --keys {keys}"))).len();
    assert_eq!([rows("hours"), rows("rows_used,is_bound,worst_rain_db")], [1, 1]);
    assert_eq!([rows("hours,percent"), rows("total_db"), rows("exceeded_is_bound")], [2, 2, 2]);
}
