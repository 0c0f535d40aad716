//! Query results as rows of CSV, JSON or text, streamed in constant memory.

use super::{Answer, Engine, Request};
use crate::failure::Outcome;
use crate::report::{BEYOND_FOG, digits};
use crate::terminal;
use crate::values::Format;
use fogtab::{Distance, Quantity, Visibility};
use fogtab_generator::Error;
use fogtab_generator::internal::{push_number, push_text};
use rayon::prelude::*;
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

/// Rows that are read before any is answered.
const BATCH_ROWS: usize = 4096;

pub fn keys() -> impl Iterator<Item = &'static str> {
    POINT_KEYS.into_iter().chain(Quantity::ALL.map(Quantity::key)).chain(["beyond_fog", "loss_db"])
}

/// As given, or else as it follows from the droplets, at the user's contrast.
pub fn visibility_km(engine: &Engine, request: &Request, answer: &Answer) -> f64 {
    request.visibility_km.unwrap_or_else(|| {
        answer.visibility.km() / Visibility::from_km(1.0).reported_at(engine.contrast).km()
    })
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
    pub engine: &'a Engine,
    pub format: Format,
    pub has_loss: bool,
    /// The input's own columns, by place and name. They come first.
    pub passed: Vec<(usize, String)>,
    /// Whether JSON is a list, rather than one object.
    pub is_list: bool,
}

/// Some rows' text.
pub struct Rows<'a> {
    layout: &'a RowFormat<'a>,
    keys: &'a [String],
    text: String,
    tally: Tally,
}

impl RowFormat<'_> {
    /// Each column's name as the format writes it; empty for one that it leaves out.
    fn written_keys(&self) -> Vec<String> {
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

    /// Reads items with `next`, which returns false at the end, and prints the rows that `answer`
    /// makes of them, in order. While one batch is answered on all threads, the next is read.
    pub fn stream<T: Clone + Default + Send + Sync>(
        &self,
        mut next: impl FnMut(&mut T) -> Result<bool, Error>,
        answer: impl Fn(&T, &mut Rows<'_>) -> Result<(), Error> + Sync,
    ) -> Outcome<Tally> {
        let keys = self.written_keys();
        let answer_all = |items: &[T]| {
            let mut rows = Rows {
                layout: self,
                keys: &keys,
                text: String::with_capacity(320 * items.len()),
                tally: Tally::default(),
            };
            let outcome = items.iter().try_for_each(|item| answer(item, &mut rows));
            (rows, outcome)
        };
        let mut read = |items: &mut Vec<T>| {
            for count in 0..BATCH_ROWS {
                if count == items.len() {
                    items.push(T::default());
                }
                match next(&mut items[count]) {
                    Ok(true) => {}
                    end => return (count, Some(end.map(drop))),
                }
            }
            (BATCH_ROWS, None)
        };
        let mut printer = Printer { layout: self, keys: &keys, tally: Tally::default() };
        let (mut items, mut following, mut answered) = (Vec::new(), Vec::new(), Vec::new());
        let (mut count, mut end) = read(&mut items);
        let piece = if self.engine.is_exact() { 1 } else { 256 };
        loop {
            let (batch, mut now_answered) = (&items[..count], Vec::new());
            let mut meanwhile = || {
                printer
                    .print(std::mem::take(&mut answered))
                    .map(|()| end.is_none().then(|| read(&mut following)))
            };
            // A few rows are not worth starting the threads for.
            let after = if count <= piece {
                now_answered.push(answer_all(batch));
                meanwhile()
            } else {
                rayon::in_place_scope(|scope| {
                    scope.spawn(|_| {
                        now_answered = batch.par_chunks(piece).map(answer_all).collect()
                    });
                    meanwhile()
                })
            };
            answered = now_answered;
            let Some(after) = after? else { break };
            (count, end) = after;
            std::mem::swap(&mut items, &mut following);
        }
        printer.print(answered)?;
        end.unwrap_or(Ok(()))?;
        printer.finish()
    }
}

/// Prints the heading with the first row, so that a run that fails at once prints nothing.
struct Printer<'a> {
    layout: &'a RowFormat<'a>,
    keys: &'a [String],
    tally: Tally,
}

impl Printer<'_> {
    fn heading(&self) -> String {
        match self.layout.format {
            Format::Csv => self.keys.join(",") + "\n",
            Format::Text => {
                self.keys
                    .iter()
                    .filter(|key| !key.is_empty())
                    .map(|key| format!(" {key}"))
                    .collect::<String>()
                    + "\n"
            }
            Format::Json => (if self.layout.is_list { "[\n" } else { "" }).into(),
        }
    }

    fn print(&mut self, pieces: Vec<(Rows<'_>, Result<(), Error>)>) -> Outcome {
        for (rows, outcome) in pieces {
            if self.tally.rows == 0 && rows.tally.rows > 0 {
                terminal::print(
                    &(self.heading()
                        + rows.text.strip_prefix(JSON_SEPARATOR).unwrap_or(&rows.text)),
                )?;
            } else {
                terminal::print(&rows.text)?;
            }
            self.tally.rows += rows.tally.rows;
            self.tally.out_of_range += rows.tally.out_of_range;
            self.tally.beyond_fog += rows.tally.beyond_fog;
            outcome?;
        }
        Ok(())
    }

    fn finish(self) -> Outcome<Tally> {
        if self.tally.rows == 0 {
            terminal::print(&self.heading())?;
        }
        match self.layout.format {
            Format::Json => terminal::print(if self.layout.is_list { "\n]\n" } else { "\n" })?,
            Format::Text if self.tally.beyond_fog > 0 => terminal::note(&format!(
                "{} rows are beyond fog: {BEYOND_FOG}",
                self.tally.beyond_fog
            )),
            _ => {}
        }
        Ok(self.tally)
    }
}

const JSON_SEPARATOR: &str = ",\n";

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
            Cell::Number(Some(visibility_km(layout.engine, request, answer))),
            Cell::Text(request.fog.map(|fog| layout.engine.fog_name(fog))),
            Cell::Number(Some(request.temperature_c)),
            Cell::Number(request.lwc_g_m3.or(found.map(|found| found.lwc_g_m3))),
            Cell::Number(
                request.effective_radius_um.or(found.map(|found| found.effective_radius_um)),
            ),
        ];
        let passed = layout.passed.iter().map(|(place, _)| Cell::Text(Some(input_cell(*place))));
        let cells = passed
            .chain(point)
            .chain(Quantity::ALL.map(get))
            .chain([Cell::Truth(answer.visibility.is_beyond_fog()), Cell::Number(loss)]);

        let text = &mut self.text;
        if layout.format == Format::Json {
            text.extend([JSON_SEPARATOR, "{"]);
        }
        for (cell, key) in cells.zip(self.keys) {
            match layout.format {
                Format::Csv => push_csv(text, cell),
                Format::Json => push_json(text, key, cell),
                Format::Text if key.is_empty() => {}
                Format::Text => push_aligned(text, key.chars().count(), cell),
            }
        }
        // Each cell was followed by a separator.
        text.pop();
        text.push(if layout.format == Format::Json { '}' } else { '\n' });
        self.tally.rows += 1;
        self.tally.out_of_range += usize::from(answer.is_out_of_range);
        self.tally.beyond_fog += usize::from(answer.visibility.is_beyond_fog());
    }
}

#[inline]
fn push_csv(text: &mut String, cell: Cell<'_>) {
    match cell {
        Cell::Number(Some(number)) if number.is_finite() => push_number(text, number),
        Cell::Text(Some(words)) => push_text(text, words),
        Cell::Truth(truth) => text.push_str(if truth { "true" } else { "false" }),
        Cell::Number(_) | Cell::Text(None) => {}
    }
    text.push(',');
}

fn push_json(text: &mut String, key: &str, cell: Cell<'_>) {
    let value: serde_json::Value = match cell {
        Cell::Number(number) => number.into(),
        Cell::Text(words) => words.into(),
        Cell::Truth(truth) => truth.into(),
    };
    // Writing to a string cannot fail.
    let _ = write!(text, "{key}{value},");
}

fn push_aligned(text: &mut String, width: usize, cell: Cell<'_>) {
    let shown = match cell {
        Cell::Number(Some(number)) => digits(number, 5),
        Cell::Text(Some(words)) => words.replace(char::is_control, " "),
        _ => "-".into(),
    };
    let lead = if text.is_empty() || text.ends_with('\n') { " " } else { "" };
    let _ = write!(text, "{lead}{shown:>width$} ");
}
