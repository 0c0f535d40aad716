//! Query results as rows of CSV, JSON or text.

use crate::report::digits;
use crate::values::Format;
use fogtab::{Distance, Quantity};
use fogtab_generator::internal::{Answer, Engine, Request, push_number, push_text};
use std::fmt::Write;

/// The keys that come before the quantities.
const POINT_KEYS: [&str; 7] = [
    "frequency_ghz",
    "wavelength_um",
    "visibility_km",
    "fog",
    "temperature_c",
    "lwc_g_m3",
    "effective_radius_um",
];
const TEXT_KEYS: [&str; 7] = [
    "frequency_ghz",
    "wavelength_um",
    "visibility_km",
    "fog",
    "temperature_c",
    "attenuation_db_per_km",
    "loss_db",
];

pub fn keys() -> impl Iterator<Item = &'static str> {
    POINT_KEYS.into_iter().chain(Quantity::ALL.map(Quantity::key)).chain(["beyond_fog", "loss_db"])
}

#[derive(Clone, Copy)]
enum Cell<'a> {
    Number(Option<f64>),
    Text(Option<&'a str>),
    Truth(bool),
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub rows: usize,
    pub out_of_range: usize,
    pub beyond_fog: usize,
}

pub struct RowFormat<'a> {
    pub engine: &'a Engine<'a>,
    pub format: Format,
    pub has_loss: bool,
    /// The input's own columns, by place and name. They come first.
    pub passed: Vec<(usize, String)>,
    /// Whether JSON is a list, rather than one object.
    pub is_list: bool,
}

/// Some rows' text.
pub struct Rows<'a> {
    pub layout: &'a RowFormat<'a>,
    pub keys: &'a [String],
    pub text: String,
    pub tally: Tally,
}

impl RowFormat<'_> {
    /// Each column's name as the format writes it; empty for one that it leaves out.
    pub fn written_keys(&self) -> Vec<String> {
        let own = keys()
            .filter(|&key| self.has_loss || key != "loss_db")
            .map(|key| (key, TEXT_KEYS.contains(&key)));
        let write = |(key, is_main): (&str, bool)| match self.format {
            Format::Json => format!("{}:", serde_json::Value::from(key)),
            Format::Text if is_main => format!("{key:>14}"),
            Format::Text => String::new(),
            Format::Csv => {
                let mut cell = String::new();
                push_text(&mut cell, key);
                cell
            }
        };
        self.passed.iter().map(|(_, name)| (name.as_str(), true)).chain(own).map(write).collect()
    }

    pub fn heading(&self, keys: &[String]) -> String {
        match self.format {
            Format::Csv => keys.join(",") + "\n",
            Format::Text => {
                keys.iter()
                    .filter(|key| !key.is_empty())
                    .map(|key| format!(" {key}"))
                    .collect::<String>()
                    + "\n"
            }
            Format::Json => (if self.is_list { "[\n" } else { "" }).into(),
        }
    }

    pub fn ending(&self) -> &'static str {
        match self.format {
            Format::Json if self.is_list => "\n]\n",
            Format::Json => "\n",
            _ => "",
        }
    }
}

/// Comes before every row of JSON, and is dropped from the first.
pub const JSON_SEPARATOR: &str = ",\n";

impl Rows<'_> {
    /// `input_cell` gives the text of the input's column at a place.
    pub fn push<'t>(
        &mut self,
        request: &Request,
        answer: &Answer,
        input_cell: impl Fn(usize) -> &'t str,
    ) {
        let (layout, found) = (self.layout, answer.quantities.as_ref());
        let get = |quantity| Cell::Number(found.and_then(|found| found.get(quantity)));
        let loss = found
            .zip(request.distance_km)
            .map(|(found, km)| (found.attenuation * Distance::from_km(km)).db());
        let point = [
            Cell::Number(Some(request.carrier.ghz)),
            Cell::Number(Some(request.carrier.wave.um())),
            Cell::Number(Some(layout.engine.visibility_km(request, answer))),
            Cell::Text(request.fog.map(|fog| layout.engine.fog_name(fog))),
            Cell::Number(Some(request.temperature_c)),
            Cell::Number(request.lwc_g_m3.or(found.map(|found| found.lwc_g_m3))),
            Cell::Number(
                request.effective_radius_um.or(found.map(|found| found.effective_radius_um)),
            ),
        ];
        let (text, mut keys) = (&mut self.text, self.keys.iter());
        if layout.format == Format::Json {
            text.extend([JSON_SEPARATOR, "{"]);
        }
        // Plain loops: one chained iterator over all the cells costs a fifth of the run.
        let mut push = |cell: &Cell<'_>| match (layout.format, keys.next()) {
            (Format::Csv, Some(_)) => push_csv(text, cell),
            (Format::Json, Some(key)) => push_json(text, key, cell),
            (Format::Text, Some(key)) if !key.is_empty() => {
                push_aligned(text, key.chars().count(), cell)
            }
            _ => {}
        };
        layout.passed.iter().for_each(|(place, _)| push(&Cell::Text(Some(input_cell(*place)))));
        point.iter().for_each(&mut push);
        Quantity::ALL.iter().for_each(|&quantity| push(&get(quantity)));
        push(&Cell::Truth(answer.visibility.is_beyond_fog()));
        push(&Cell::Number(loss));
        // Each cell was followed by a separator.
        text.pop();
        text.push(if layout.format == Format::Json { '}' } else { '\n' });
        self.tally.rows += 1;
        self.tally.out_of_range += usize::from(answer.is_out_of_range);
        self.tally.beyond_fog += usize::from(answer.visibility.is_beyond_fog());
    }
}

#[inline]
fn push_csv(text: &mut String, cell: &Cell<'_>) {
    match *cell {
        Cell::Number(Some(number)) if number.is_finite() => push_number(text, number),
        Cell::Text(Some(words)) => push_text(text, words),
        Cell::Truth(truth) => text.push_str(if truth { "true" } else { "false" }),
        Cell::Number(_) | Cell::Text(None) => {}
    }
    text.push(',');
}

fn push_json(text: &mut String, key: &str, cell: &Cell<'_>) {
    let value: serde_json::Value = match *cell {
        Cell::Number(number) => number.into(),
        Cell::Text(words) => words.into(),
        Cell::Truth(truth) => truth.into(),
    };
    // Writing to a string cannot fail.
    let _ = write!(text, "{key}{value},");
}

fn push_aligned(text: &mut String, width: usize, cell: &Cell<'_>) {
    let shown = match *cell {
        Cell::Number(Some(number)) => digits(number, 5),
        Cell::Text(Some(words)) => words.replace(char::is_control, " "),
        _ => "-".into(),
    };
    let lead = if text.is_empty() || text.ends_with('\n') { " " } else { "" };
    let _ = write!(text, "{lead}{shown:>width$} ");
}
