//! Query results as rows of CSV, JSON or text.

use crate::values::Format;
use fogtab::{Distance, Quantities, Quantity};
use fogtab_input::{digits, push_numbers, push_text};
use fogtab_scenario::point::{Answer, Engine, Request};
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
const LATER_KEYS: [&str; 5] =
    ["beyond_fog", "loss_db", "reflectivity_dbz", "lidar_ratio_sr", "absorption_is_rough"];
const RANGE_KEYS: [&str; 4] =
    ["attenuation_low_db_per_km", "attenuation_high_db_per_km", "fog_low", "fog_high"];
const TEXT_KEYS: [&str; 8] = [
    "frequency_ghz",
    "wavelength_um",
    "visibility_km",
    "fog",
    "temperature_c",
    "attenuation_db_per_km",
    "loss_db",
    "attenuation_low_db_per_km",
];

pub fn keys() -> impl Iterator<Item = &'static str> {
    POINT_KEYS
        .into_iter()
        .chain(Quantity::ALL.map(Quantity::key))
        .chain(LATER_KEYS)
        .chain(RANGE_KEYS)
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
    /// Whether a fog is `any`.
    pub has_range: bool,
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
            .filter(|key| {
                (self.has_loss || *key != "loss_db")
                    && (self.has_range || !RANGE_KEYS.contains(key))
            })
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
        let mut cells =
            Cells { format: layout.format, keys: self.keys.iter(), text: &mut self.text };
        if layout.format == Format::Json {
            cells.text.extend([JSON_SEPARATOR, "{"]);
        }
        for (place, _) in &layout.passed {
            cells.push(Cell::Text(Some(input_cell(*place))));
        }
        let carrier = request.carrier;
        cells.numbers([carrier.ghz, carrier.wave.um(), answer.visibility_km].map(Some));
        cells.push(Cell::Text(request.fog.map(|fog| layout.engine.fog_name(fog))));
        cells.numbers([
            Some(request.temperature_c),
            request.lwc_g_m3.or(found.map(|found| found.lwc_g_m3)),
            request.effective_radius_um.or(found.map(|found| found.effective_radius_um)),
        ]);
        cells.numbers(Quantity::ALL.map(|quantity| found?.get(quantity)));
        cells.push(Cell::Truth(answer.visibility.is_beyond_fog()));
        if layout.has_loss {
            let loss = |(found, km): (&Quantities, f64)| found.attenuation * Distance::from_km(km);
            cells.numbers([found.zip(request.distance_km).map(|path| loss(path).db())]);
        }
        cells.numbers([
            found.and_then(|found| found.reflectivity_dbz(carrier.wave)),
            found.and_then(|found| found.lidar_ratio_sr()),
        ]);
        cells.push(Cell::Truth(found.is_some_and(|found| found.absorption_is_rough)));
        if layout.has_range {
            let range = answer.range;
            cells.numbers([
                range.map(|range| range.low.db_per_km()),
                range.and(found).map(|found| found.attenuation.db_per_km()),
            ]);
            cells.push(Cell::Text(range.map(|range| layout.engine.fog_name(range.low_fog))));
            cells.push(Cell::Text(range.map(|range| layout.engine.fog_name(range.high_fog))));
        }
        let text = cells.text;
        // Each cell was followed by a separator.
        text.pop();
        text.push(if layout.format == Format::Json { '}' } else { '\n' });
        self.tally.rows += 1;
        self.tally.out_of_range += usize::from(answer.is_out_of_range);
        self.tally.beyond_fog += usize::from(answer.visibility.is_beyond_fog());
    }
}

/// The row that is being written.
struct Cells<'a> {
    format: Format,
    /// Those of the cells to come. CSV needs none.
    keys: std::slice::Iter<'a, String>,
    text: &'a mut String,
}

impl Cells<'_> {
    #[inline]
    fn numbers<const N: usize>(&mut self, numbers: [Option<f64>; N]) {
        if self.format == Format::Csv {
            push_numbers(self.text, numbers.map(|number| number.unwrap_or(f64::NAN)));
        } else {
            numbers.into_iter().for_each(|number| self.push(Cell::Number(number)));
        }
    }

    #[inline]
    fn push(&mut self, cell: Cell<'_>) {
        match (self.format, self.keys.next()) {
            (Format::Csv, _) => push_csv(self.text, cell),
            (Format::Json, Some(key)) => push_json(self.text, key, &cell),
            (Format::Text, Some(key)) if !key.is_empty() => {
                push_aligned(self.text, key.chars().count(), &cell)
            }
            _ => {}
        }
    }
}

#[inline]
fn push_csv(text: &mut String, cell: Cell<'_>) {
    match cell {
        Cell::Number(number) => return push_numbers(text, [number.unwrap_or(f64::NAN)]),
        Cell::Text(words) => push_text(text, words.unwrap_or_default()),
        Cell::Truth(truth) => text.push_str(if truth { "true" } else { "false" }),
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
