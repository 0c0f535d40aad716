//! Query results as rows of CSV, JSON or text.

use crate::failure::Outcome;
use crate::output::{Format, Output};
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

/// What a column of the output holds.
#[derive(Clone, Copy)]
enum Source {
    /// The input's column at this place.
    Passed(usize),
    Own(Key),
}

/// What rows could hold.
pub struct Offer {
    pub has_loss: bool,
    pub has_range: bool,
    /// The input's own columns, by place and name. They come first.
    pub passed: Vec<(usize, String)>,
}

pub struct RowFormat<'a> {
    engine: &'a Engine<'a>,
    pub format: Format,
    offer: Offer,
    /// Each with its name as the format writes it.
    columns: Vec<(Source, String)>,
    is_whole_csv: bool,
    /// Whether JSON is a list, rather than one object.
    pub is_list: bool,
}

/// Some rows' text.
pub struct Rows<'a> {
    pub layout: &'a RowFormat<'a>,
    pub text: String,
    pub tally: Tally,
}

impl<'a> RowFormat<'a> {
    pub fn new(
        engine: &'a Engine<'a>,
        output: &Output,
        default: Format,
        offer: Offer,
    ) -> Outcome<Self> {
        let format = output.format_or(default)?;
        let own = Key::ALL
            .iter()
            .filter(|key| key.is_asked(offer.has_loss, offer.has_range))
            .filter(|key| format != Format::Text || TEXT_KEYS.contains(&key.name()))
            .map(|&key| (Source::Own(key), key.name()));
        let passed =
            offer.passed.iter().map(|(place, name)| (Source::Passed(*place), name.as_str()));
        let (sources, names): (Vec<_>, Vec<_>) = passed.chain(own).unzip();
        let written = |key: &str| match format {
            Format::Json => format!("{}:", serde_json::Value::from(key)),
            Format::Text => format!("{key:>14}"),
            Format::Csv => {
                let mut cell = String::new();
                push_text(&mut cell, key);
                cell
            }
        };
        let columns = output
            .choose(&names)?
            .into_iter()
            .map(|place| (sources[place], written(names[place])))
            .collect();
        let is_whole_csv = format == Format::Csv && !output.has_keys();
        Ok(Self { engine, format, offer, columns, is_whole_csv, is_list: true })
    }

    pub fn heading(&self) -> String {
        let names = self.columns.iter().map(|column| column.1.as_str());
        match self.format {
            Format::Csv => names.collect::<Vec<_>>().join(",") + "\n",
            Format::Text => names.map(|name| format!(" {name}")).collect::<String>() + "\n",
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
        let (RowFormat { engine, format, offer, columns, .. }, text) =
            (self.layout, &mut self.text);
        let start = text.len();
        if self.layout.is_whole_csv {
            offer
                .passed
                .iter()
                .for_each(|(place, _)| push_csv(text, Cell::Text(Some(input_cell(*place)))));
            let mut run = Run { numbers: [0.0; _], count: 0 };
            engine.each_cell(
                |key| key.is_asked(offer.has_loss, offer.has_range),
                request,
                answer,
                #[inline(always)]
                |cell| run.push(text, cell),
            );
            run.flush(text);
        } else {
            if *format == Format::Json {
                text.extend([JSON_SEPARATOR, "{"]);
            }
            for (source, name) in columns {
                let cell = match *source {
                    Source::Passed(place) => Cell::Text(Some(input_cell(place))),
                    Source::Own(key) => engine.cell(key, request, answer),
                };
                match format {
                    Format::Csv => push_csv(text, cell),
                    Format::Json => push_json(text, name, &cell),
                    Format::Text => push_aligned(text, name.chars().count(), &cell),
                }
            }
        }
        // Each cell was followed by a separator.
        text.pop();
        if text.len() == start {
            // A blank line would be skipped, and the rows would no longer line up with the input's.
            text.push_str("\"\"");
        }
        text.push(if *format == Format::Json { '}' } else { '\n' });
        self.tally.rows += 1;
        self.tally.out_of_range += usize::from(answer.is_out_of_range);
        self.tally.beyond_fog +=
            usize::from(answer.visibility.is_beyond_fog() & answer.visibility_km.is_finite());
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
