//! The tables of docs/validation.md against what the command gives.

use crate::support::*;

/// The cells after the first, in the row that starts with `label`.
fn stated_row(label: &str) -> Vec<&'static str> {
    let start = format!("| {label} |");
    let page = include_str!("../docs/validation.md");
    let row = page.lines().find_map(|line| line.strip_prefix(&start)).unwrap();
    row.split_terminator('|').map(str::trim).collect()
}

#[test]
fn the_built_in_tables_have_the_stated_errors_and_sizes() {
    let quantities =
        ["attenuation", "scattering", "absorption", "backscatter", "asymmetry", "phase"];
    for table in ["thz", "optical", "rain"] {
        let info = Folder::new().json(&format!("info {table}"));
        let stated = stated_row(&format!("`{table}`"));
        for (quantity, cell) in quantities.into_iter().zip(&stated) {
            let stored = info["measured_error"][quantity].as_f64();
            let shown = stored.map_or(String::new(), |error| match quantity {
                "asymmetry" => fogtab_input::digits(error, 2),
                _ => format!("{} %", fogtab_input::digits(100.0 * error, 2)),
            });
            assert_eq!(*cell, shown, "{table}: {quantity}");
        }
        assert_eq!(stated[6], info["compact_bytes"].to_string());
    }
}

#[test]
fn gaseous_absorption_steps_between_models_as_stated() {
    for (celsius, percent) in [(-10, 70), (10, 100), (30, 60)] {
        let steps = [(1e3, "1km"), (15e3, "1km"), (15e3, "10m")].map(|(ghz, distance)| {
            let [below_db, above_db] = [ghz * (1.0 - 1e-6), ghz * (1.0 + 1e-6)].map(|ghz| {
                let conditions = format!("--temperature {celsius}C --humidity {percent}%");
                let flags = format!("--frequency {ghz}GHz --distance {distance} {conditions}");
                number(&link(&flags), "gas_db")
            });
            100.0 * (above_db / below_db - 1.0)
        });
        let stated = stated_row(&format!("{celsius} °C, {percent} %"));
        assert_eq!(stated.len(), steps.len());
        for (cell, step_percent) in stated.iter().zip(steps) {
            let stated_percent: f64 = cell.trim_end_matches(" %").parse().unwrap();
            assert!((stated_percent - step_percent).abs() < 0.6, "{cell}: {step_percent}");
        }
    }
}

#[test]
fn visible_light_exceeds_what_the_visibility_implies_as_the_note_states() {
    let folder = Folder::new();
    for (fog, km, stated_percent) in [
        ("radiation", 0.1, 9.0),
        ("radiation", 1.0, 26.0),
        ("advection", 0.1, 3.0),
        ("advection", 1.0, 7.0),
        ("shettle-fenn-3", 0.1, 0.0),
    ] {
        let flags = format!("--wavelength 550nm --visibility {km}km --fog {fog}");
        let extinction_per_km =
            number(&folder.json(&format!("query {flags}")), "extinction_per_km");
        // Koschmieder's law at 2 % contrast.
        let excess_percent = 100.0 * (extinction_per_km * km / 50f64.ln() - 1.0);
        assert!((excess_percent - stated_percent).abs() < 0.6, "{flags}: {excess_percent}");
    }
}

#[test]
fn only_results_that_exceed_the_visibility_have_its_note() {
    for (command, has_note) in [
        ("query --wavelength 550nm --visibility 100m --fog radiation", true),
        ("query --wavelength 550nm --visibility 100m --fog sea --exact", true),
        ("query --wavelength 550nm --visibility 100m --fog any", true),
        ("query --wavelength 1550nm,532nm --visibility 100m --fog advection", true),
        ("query --wavelength 550nm --visibility 100m --fog shettle-fenn-3", false),
        ("query --wavelength 1550nm --visibility 100m --fog radiation", false),
        ("query --wavelength 550nm --visibility 100m --lwc 0.2g/m3 --fog radiation", false),
        ("link --distance 1km --wavelength 550nm --visibility 100m --fog any", true),
        ("link --distance 1km --wavelength 650nm --visibility 2km --fog radiation", true),
        ("link --distance 1km --wavelength 650nm --visibility 5km --fog radiation", false),
        ("link --distance 1km --frequency 300GHz --visibility 100m --fog radiation", false),
    ] {
        let (code, out, errors) = Folder::new().run(command);
        assert_eq!(code, Some(0), "{command}: {errors}");
        let text = (out + &errors).split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(text.contains("extinction efficiency of 2"), has_note, "{command}");
    }
}
