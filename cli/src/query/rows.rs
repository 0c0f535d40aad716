//! Query results as rows of CSV, JSON or text.

use crate::failure::Outcome;
use crate::output::{Format, Output};
use crate::report::{self, ANGLE_KEY, PHASE_FUNCTION_KEY};
use fogtab::link::Caveat;
use fogtab_input::{digits, make_distinct, push_numbers, push_text};
use fogtab_scenario::Error;
use fogtab_scenario::point::{Answer, Cell, Engine, Key, Request};
use std::fmt::Write;

/// The columns of the text format, which has no room for them all.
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
pub struct RowCounts {
    pub rows: usize,
    pub out_of_range: usize,
    /// Rows with a visibility above 1 km.
    pub mist_or_haze: usize,
    /// The caveat of the fog type, if any row of a text table has one.
    pub fog_caveat: Option<Caveat>,
}

/// Where the values of an output column come from.
#[derive(Clone, Copy)]
enum ColumnSource {
    /// The input file's column at this index, copied unchanged.
    PassedThrough(usize),
    Calculated(Key),
    Angle,
    PhaseFunction,
}

/// The optional columns that this query can print.
pub struct AvailableColumns<'a> {
    pub has_loss: bool,
    pub has_range: bool,
    /// The index and name of each input column that is copied to the output. These columns come first.
    pub passed_through: Vec<(usize, String)>,
    /// The scattering angles, each of which gets a row. It is empty if no phase function is wanted.
    pub angles_deg: &'a [f64],
}

pub struct RowFormat<'a> {
    engine: &'a Engine<'a>,
    pub format: Format,
    available: AvailableColumns<'a>,
    /// Each column's source, and its name already quoted or padded for the format.
    columns: Vec<(ColumnSource, String)>,
    /// Whether the output is CSV with every column, which has a faster path.
    is_full_csv: bool,
    /// Whether JSON is a list, rather than one object.
    pub is_list: bool,
}

/// The formatted text of one chunk of rows.
pub struct Rows<'a> {
    pub layout: &'a RowFormat<'a>,
    pub text: String,
    pub counts: RowCounts,
}

impl<'a> RowFormat<'a> {
    pub fn new(
        engine: &'a Engine<'a>,
        output: &Output,
        default: Format,
        mut available: AvailableColumns<'a>,
    ) -> Outcome<Self> {
        let format = output.format_or(default)?;
        let angular_keys = [ANGLE_KEY, PHASE_FUNCTION_KEY];
        let reserved = if available.angles_deg.is_empty() { &[][..] } else { &angular_keys };
        make_distinct(&mut available.passed_through, reserved);
        let calculated = Key::ALL
            .iter()
            .filter(|key| key.is_asked(available.has_loss, available.has_range))
            .filter(|key| format != Format::Text || TEXT_KEYS.contains(&key.name()))
            .map(|&key| (ColumnSource::Calculated(key), key.name()));
        let passed_through = available
            .passed_through
            .iter()
            .map(|(index, name)| (ColumnSource::PassedThrough(*index), name.as_str()));
        let has_angles = !available.angles_deg.is_empty();
        let angular =
            [(ColumnSource::Angle, ANGLE_KEY), (ColumnSource::PhaseFunction, PHASE_FUNCTION_KEY)];
        let (sources, names): (Vec<_>, Vec<_>) = passed_through
            .chain(calculated)
            .chain(angular.into_iter().filter(|_| has_angles))
            .unzip();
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
            .map(|index| (sources[index], written(names[index])))
            .collect();
        let is_full_csv = format == Format::Csv && !output.has_keys() && !has_angles;
        Ok(Self { engine, format, available, columns, is_full_csv, is_list: true })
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
    /// Appends one row, or one for each scattering angle. `input_cell` returns the text of the
    /// input column at an index.
    pub fn push<'t>(
        &mut self,
        request: &Request,
        answer: &Answer,
        input_cell: impl Fn(usize) -> &'t str,
    ) -> Result<(), Error> {
        let engine = self.layout.engine;
        self.push_with(request, answer, input_cell, |angles_deg| {
            engine.phase_function(request, angles_deg)
        })
    }

    /// [`Rows::push`] for droplets that the engine does not hold.
    pub fn push_with<'t>(
        &mut self,
        request: &Request,
        answer: &Answer,
        input_cell: impl Fn(usize) -> &'t str,
        phase_function: impl FnOnce(&[f64]) -> Result<Vec<f64>, Error>,
    ) -> Result<(), Error> {
        let angles_deg = self.layout.available.angles_deg;
        if angles_deg.is_empty() {
            self.push_row(request, answer, &input_cell, [f64::NAN; 2]);
        } else {
            for (&angle_deg, per_sr) in angles_deg.iter().zip(phase_function(angles_deg)?) {
                self.push_row(request, answer, &input_cell, [angle_deg, per_sr]);
            }
        }
        Ok(())
    }

    fn push_row<'t>(
        &mut self,
        request: &Request,
        answer: &Answer,
        input_cell: &impl Fn(usize) -> &'t str,
        [angle_deg, per_sr]: [f64; 2],
    ) {
        let (RowFormat { engine, format, available, columns, .. }, text) =
            (self.layout, &mut self.text);
        let start = text.len();
        if self.layout.is_full_csv {
            available
                .passed_through
                .iter()
                .for_each(|(index, _)| push_csv(text, Cell::Text(Some(input_cell(*index)))));
            let mut buffer = NumberBuffer { numbers: [0.0; _], count: 0 };
            engine.each_cell(
                |key| key.is_asked(available.has_loss, available.has_range),
                request,
                answer,
                #[inline(always)]
                |cell| buffer.push(text, cell),
            );
            buffer.flush(text);
        } else {
            if *format == Format::Json {
                text.extend([JSON_SEPARATOR, "{"]);
            }
            for (source, name) in columns {
                let cell = match *source {
                    ColumnSource::PassedThrough(index) => Cell::Text(Some(input_cell(index))),
                    ColumnSource::Calculated(key) => engine.cell(key, request, answer),
                    ColumnSource::Angle => Cell::Number(Some(angle_deg)),
                    ColumnSource::PhaseFunction => {
                        Cell::Number(per_sr.is_finite().then_some(per_sr))
                    }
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
        self.counts.rows += 1;
        self.counts.out_of_range += usize::from(answer.is_out_of_range);
        self.counts.mist_or_haze += usize::from(report::is_mist_or_haze(request, answer));
        if *format == Format::Text && self.counts.fog_caveat.is_none() {
            self.counts.fog_caveat = report::fog_caveat(engine, request, answer);
        }
    }
}

/// Buffers consecutive numbers of a CSV row, because formatting several at once is faster.
struct NumberBuffer {
    numbers: [f64; 5],
    count: usize,
}

impl NumberBuffer {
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
        Cell::Text(string) => push_text(text, string.unwrap_or_default()),
        Cell::Truth(flag) => text.push_str(if flag { "true" } else { "false" }),
    }
    text.push(',');
}

fn push_json(text: &mut String, key: &str, cell: &Cell<'_>) {
    let value: serde_json::Value = match *cell {
        Cell::Number(number) => number.into(),
        Cell::Text(string) => string.into(),
        Cell::Truth(flag) => flag.into(),
    };
    // Writing to a string cannot fail.
    let _ = write!(text, "{key}{value},");
}

fn push_aligned(text: &mut String, width: usize, cell: &Cell<'_>) {
    let shown = match *cell {
        Cell::Number(Some(number)) => digits(number, 5),
        Cell::Text(Some(string)) => string.replace(char::is_control, " "),
        _ => "-".into(),
    };
    let lead = if text.is_empty() || text.ends_with('\n') { " " } else { "" };
    let _ = write!(text, "{lead}{shown:>width$} ");
}
