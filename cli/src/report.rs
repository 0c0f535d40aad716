//! One result, as lines for people and as keys for programs.

use crate::failure::Outcome;
use crate::terminal;
use crate::values::Format;
use fogtab_generator::internal::{Carrier, push_number, push_text};
use serde_json::{Map, Value};
use std::fmt::Display;

#[derive(Default)]
pub struct Report {
    keys: Map<String, Value>,
    lines: Vec<(String, String)>,
}

impl Report {
    /// For JSON and CSV.
    pub fn key(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.keys.insert(key.into(), value.into());
        self
    }

    /// For text.
    pub fn line(&mut self, label: &str, text: impl Display) -> &mut Self {
        self.lines.push((label.into(), text.to_string()));
        self
    }

    pub fn print(&self, format: Option<Format>) -> Outcome {
        terminal::print(&match format.unwrap_or(Format::Text) {
            Format::Text => self.text(),
            Format::Json => format!("{}\n", Value::Object(self.keys.clone())),
            Format::Csv => self.csv(),
        })
    }

    fn text(&self) -> String {
        let width = self.lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        self.lines.iter().map(|(label, text)| format!("{label:width$}  {text}\n")).collect()
    }

    /// A list of objects becomes a row for each, with the other keys repeated.
    fn csv(&self) -> String {
        let items = self
            .keys
            .values()
            .filter_map(Value::as_array)
            .find(|items| items.first().is_some_and(Value::is_object));
        let mut text = String::new();
        for row in 0..items.map_or(1, Vec::len) {
            let mut cells = Vec::new();
            self.keys.iter().for_each(|(key, value)| flatten(key.clone(), value, row, &mut cells));
            if row == 0 {
                text =
                    cells.iter().map(|cell| cell.0.as_str()).collect::<Vec<_>>().join(",") + "\n";
            }
            text += &(cells.into_iter().map(|cell| cell.1).collect::<Vec<_>>().join(",") + "\n");
        }
        text
    }
}

fn flatten(key: String, value: &Value, row: usize, cells: &mut Vec<(String, String)>) {
    let mut cell = String::new();
    match value {
        Value::Object(fields) => {
            return fields
                .iter()
                .for_each(|(name, field)| flatten(format!("{key}_{name}"), field, row, cells));
        }
        Value::Array(items) => match items.get(row).and_then(Value::as_object) {
            Some(fields) => {
                return fields
                    .iter()
                    .for_each(|(name, field)| flatten(name.clone(), field, row, cells));
            }
            None => push_text(
                &mut cell,
                &items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" "),
            ),
        },
        Value::Number(number) => push_number(&mut cell, number.as_f64().unwrap_or(f64::NAN)),
        Value::String(text) => push_text(&mut cell, text),
        Value::Bool(truth) => cell = truth.to_string(),
        Value::Null => {}
    }
    cells.push((key, cell));
}

/// `value` to `count` significant digits, with no trailing zeros.
pub fn digits(value: f64, count: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

pub fn percent(fraction: f64) -> String {
    format!("{} %", digits(100.0 * fraction, 2))
}

pub fn length(km: f64) -> String {
    if km < 1.0 { format!("{} m", digits(km * 1e3, 6)) } else { format!("{} km", digits(km, 6)) }
}

pub fn frequency(ghz: f64) -> String {
    if ghz < 1e3 {
        format!("{} GHz", digits(ghz, 6))
    } else {
        format!("{} THz", digits(ghz / 1e3, 6))
    }
}

pub fn wave(carrier: Carrier) -> String {
    format!("{} ({} µm)", frequency(carrier.ghz), digits(carrier.wave.um(), 6))
}

pub const BEYOND_FOG: &str =
    "past 1 km this is mist or haze, for which the fog laws are only extrapolated";
