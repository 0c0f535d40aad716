//! Query results as rows of CSV, JSON or text.

use crate::values::Format;
use fogtab_input::{digits, push_numbers, push_text};
use fogtab_scenario::point::{Answer, Cell, Engine, Key, Request};
use std::fmt::Write;

/// The keys that text has room for.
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
        let own = Key::ALL
            .iter()
            .filter(|key| key.is_asked(self.has_loss, self.has_range))
            .map(|key| (key.name(), TEXT_KEYS.contains(&key.name())));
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
        let (layout, text) = (self.layout, &mut self.text);
        let passed = layout.passed.iter().map(|(place, _)| Cell::Text(Some(input_cell(*place))));
        let is_asked = |key: Key| key.is_asked(layout.has_loss, layout.has_range);
        if layout.format == Format::Csv {
            passed.for_each(|cell| push_csv(text, cell));
            let mut run = Run { numbers: [0.0; _], count: 0 };
            layout.engine.each_cell(
                is_asked,
                request,
                answer,
                #[inline(always)]
                |cell| run.push(text, cell),
            );
            run.flush(text);
        } else {
            if layout.format == Format::Json {
                text.extend([JSON_SEPARATOR, "{"]);
            }
            let mut keys = self.keys.iter();
            let mut push = |cell: Cell<'_>| match keys.next().filter(|key| !key.is_empty()) {
                Some(key) if layout.format == Format::Json => push_json(text, key, &cell),
                Some(key) => push_aligned(text, key.chars().count(), &cell),
                None => {}
            };
            passed.for_each(&mut push);
            layout.engine.each_cell(is_asked, request, answer, push);
        }
        // Each cell was followed by a separator.
        text.pop();
        text.push(if layout.format == Format::Json { '}' } else { '\n' });
        self.tally.rows += 1;
        self.tally.out_of_range += usize::from(answer.is_out_of_range);
        self.tally.beyond_fog +=
            usize::from(answer.visibility.is_beyond_fog() && answer.visibility_km.is_finite());
    }
}

/// Neighbouring numbers of a CSV row, which are faster written together.
struct Run {
    numbers: [f64; 5],
    count: usize,
}

impl Run {
    #[inline(always)]
    fn push(&mut self, text: &mut String, cell: Cell<'_>) {
        let Cell::Number(number) = cell else {
            self.flush(text);
            return push_csv(text, cell);
        };
        self.numbers[self.count] = number.unwrap_or(f64::NAN);
        self.count += 1;
        if self.count == self.numbers.len() {
            self.flush(text);
        }
    }

    #[inline(always)]
    fn flush(&mut self, text: &mut String) {
        let [a, b, c, d, e] = self.numbers;
        match std::mem::take(&mut self.count) {
            0 => {}
            1 => push_numbers(text, [a]),
            2 => push_numbers(text, [a, b]),
            3 => push_numbers(text, [a, b, c]),
            4 => push_numbers(text, [a, b, c, d]),
            _ => push_numbers(text, [a, b, c, d, e]),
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
