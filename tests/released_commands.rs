//! The commands of each `commands.json` under `released` still print their keys, columns and numbers.

use crate::support::*;
use serde_json::Value;

/// The keys whose text is for people, or names the build. Every other string is compared exactly.
const FREE_TEXTS: [&str; 7] = [
    "notes",
    "left_out",
    "no_total_reason",
    "unit_evidence",
    "spec",
    "generator_version",
    "content_sha256",
];

/// Wording may change, and so may the figures that describe a table rather than the weather.
fn assert_keeps(found: &Value, released: &Value, numbers_stay: bool, place: &str) {
    match (found, released) {
        (Value::Object(found), Value::Object(released)) => {
            for (key, value) in released {
                let place = format!("{place}: {key}");
                assert_keeps(found.get(key).expect(&place), value, numbers_stay, &place);
            }
        }
        (Value::Array(found), Value::Array(released)) => {
            assert_eq!(found.len(), released.len(), "{place}");
            for (found, released) in found.iter().zip(released) {
                assert_keeps(found, released, numbers_stay, place);
            }
        }
        (Value::Number(found), Value::Number(released)) => {
            let (found, released) = (found.as_f64().unwrap(), released.as_f64().unwrap());
            let is_near = (found - released).abs() <= 1e-4 * released.abs();
            assert!(is_near || !numbers_stay, "{place}: {found} was {released}");
        }
        (Value::String(_), Value::String(_))
            if FREE_TEXTS.iter().any(|key| place.ends_with(&format!(": {key}"))) => {}
        _ => assert_eq!(found, released, "{place}"),
    }
}

/// JSON as it is, and CSV as rows of cells.
fn parsed(output: &str) -> Value {
    let cell = |cell: &str| serde_json::from_str(cell).unwrap_or(Value::from(cell));
    let rows = output.lines().map(|line| line.split(',').map(cell).collect::<Value>());
    serde_json::from_str(output).unwrap_or_else(|_| rows.collect())
}

fn assert_header_starts(text: &str, released: &Value) {
    let header = format!("{},", text.lines().next().unwrap());
    assert!(header.starts_with(&format!("{},", released.as_str().unwrap())), "{header}");
}

#[test]
fn released_commands_print_what_they_did() {
    assert_commands_keep(include_str!("released/commands.json"));
}

#[test]
fn released_links_and_records_print_what_they_did() {
    assert_commands_keep(include_str!("released/98c1fbe/commands.json"));
}

#[test]
fn released_measurements_slant_paths_and_keys_print_what_they_did() {
    assert_commands_keep(include_str!("released/6cf97d1/commands.json"));
}

fn assert_commands_keep(released: &str) {
    let released: Value = serde_json::from_str(released).unwrap();
    let folder = Folder::new();
    for (name, content) in released["files"].as_object().unwrap() {
        folder.write(name, content.as_str().unwrap());
    }
    for command in released["commands"].as_array().unwrap() {
        let arguments = command["arguments"].as_str().unwrap();
        let output = folder.ok(arguments);
        if let Some(released) = command["output"].as_str() {
            assert_keeps(&parsed(&output), &parsed(released), true, arguments);
        }
        if let Some(json) = command.get("json") {
            assert_keeps(&folder.json(arguments), json, command["numbers_stay"] == true, arguments);
            let csv = folder.ok(&format!("{arguments} --format csv"));
            assert_header_starts(&csv, &command["header"]);
        }
    }
    for (name, header) in released["written"].as_object().unwrap() {
        assert_header_starts(&folder.text(name), header);
    }
}
