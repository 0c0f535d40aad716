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
            let [below_db, above_db] = [ghz - 1e-3, ghz + 1e-3].map(|ghz| {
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
