//! Detects the header, delimiter, units and decimal mark of a file from its first lines.

use crate::encoding::with_advice;
use crate::heading::Heading;
use crate::message;
use crate::message::{Error, quoted};
use crate::number::{DecimalMark, is_gap};
use crate::row::{Row, Splitter, WHITESPACE_MODES, is_comment};
use crate::text::{IS_JSON, Lines, starts_json};
use crate::units::Dimension;
use std::collections::VecDeque;

const DELIMITERS: [u8; 4] = *b",;\t|";
const MAX_CAPTION_ROWS: usize = 4;
const PREVIEW_LINES: usize = 500;
const PREVIEW_BYTES: usize = 4 << 20;
const IS_FIXED_WIDTH: &str = "the file is fixed-width, and has no delimiter or header that identifies its columns; convert it to CSV, or download it as CSV";
/// Placeholders in a row of units for a column that has no unit. Data loggers write `TS` and `RN`.
const NO_UNIT: [&str; 8] = ["-", "--", "ts", "rn", "text", "none", "n/a", "unitless"];
/// The labels in a data logger's third header row, which says how each column was sampled.
const SAMPLING_LABELS: [&str; 7] = ["", "Smp", "Avg", "Tot", "Min", "Max", "Std"];

/// A file whose first lines have been read ahead, so that its layout can be detected.
///
/// Get a [`Start`] from one of the methods, then pass both to
/// [`Delimited::starting`](crate::Delimited::starting) to read the rows.
pub struct Preview {
    pub(super) lines: Lines,
    pub(super) previewed: VecDeque<(u64, String)>,
}

/// The detected layout of a file: its header, its delimiter and the line where the data start.
pub struct Start {
    pub(super) heading: Heading,
    pub(super) delimiter: u8,
    /// The number of the last line before the data.
    pub(super) last_skipped: u64,
}

impl Preview {
    /// Reads ahead by up to 500 lines, or about 4 MiB.
    ///
    /// # Errors
    ///
    /// Fails if [`Lines::read`] fails on one of those lines, if the file is JSON, or if it is
    /// fixed-width with nothing between its fields.
    pub fn new(mut lines: Lines) -> Result<Self, Error> {
        let (mut previewed, mut bytes, mut text) = (VecDeque::new(), 0, String::new());
        while previewed.len() < PREVIEW_LINES && bytes < PREVIEW_BYTES && lines.read(&mut text)? {
            bytes += text.len();
            previewed.push_back((lines.number, std::mem::take(&mut text)));
        }
        let preview = Self { lines, previewed };
        let packed = preview.filled_lines().filter(|line| starts_with_packed_fields(line)).count();
        if preview.filled_lines().next().is_some_and(|line| starts_json(line.as_bytes())) {
            Err(preview.error("", IS_JSON))
        } else if 2 * packed > preview.filled_lines().count() {
            Err(preview.error("", IS_FIXED_WIDTH))
        } else {
            Ok(preview)
        }
    }

    /// Returns the lines that were read ahead.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.previewed.iter().map(|(_, text)| text.as_str())
    }

    pub(super) fn rows(&self, delimiter: u8) -> Vec<Row> {
        Splitter::new(delimiter).rows(&self.previewed)
    }

    /// The lines that are neither blank nor comments.
    fn filled_lines(&self) -> impl Iterator<Item = &str> {
        self.lines().map(str::trim).filter(|text| !text.is_empty() && !is_comment(text))
    }

    /// Creates an error about the file. `place` is empty, or names a line.
    pub(super) fn error(&self, place: &str, cause: &str) -> Error {
        message!("{}{}: {}", with_advice(&self.lines.name, self.lines.is_garbled), place, cause)
            .into()
    }

    /// Finds the header, which is the line in which `is_known` accepts the most cells. Lines
    /// without numbers are preferred.
    ///
    /// `expected` describes the required columns, for the error message.
    ///
    /// # Errors
    ///
    /// Fails if the file is empty, if no line has a known column name, or if the header is
    /// space-separated and half or more of the rows have a different number of cells.
    pub fn header(&self, is_known: &dyn Fn(&str) -> bool, expected: &str) -> Result<Start, Error> {
        let delimited = find_header(&self.previewed, &DELIMITERS, is_known);
        let aligned = |mode| {
            let (_, header) = find_header(&self.previewed, &[mode], is_known)?;
            let rows = self.rows(mode).into_iter().filter(|row| row.line > header.line);
            let fits: Vec<bool> = rows.map(|row| row.cells.len() == header.cells.len()).collect();
            let fitting = fits.iter().filter(|&&fits| fits).count();
            (header.cells.len() > 1 && 2 * fitting > fits.len()).then_some((mode, header))
        };
        let is_delimited = delimited.as_ref().is_some_and(|(_, header)| header.cells.len() > 1);
        let Some((delimiter, header)) = (if is_delimited {
            delimited
        } else {
            WHITESPACE_MODES.into_iter().find_map(aligned).or(delimited)
        }) else {
            if let Some((_, header)) = find_header(&self.previewed, &WHITESPACE_MODES, is_known)
                .filter(|found| found.1.cells.len() > 1)
            {
                let cause = "the rows and this header have different numbers of cells, as in a fixed-width file; separate the columns with commas, or with two or more spaces";
                return Err(self.error(&format!(", line {}", header.line), cause));
            }
            let lines: Vec<&str> = self.filled_lines().collect();
            let is_like_first = |line: &&str| {
                line.len() == lines[0].len() && !line.bytes().any(|byte| DELIMITERS.contains(&byte))
            };
            let cause = match lines[..] {
                [first, _, ..] if first.len() > 12 && lines.iter().all(is_like_first) => {
                    IS_FIXED_WIDTH.into()
                }
                [first, ..] => format!(
                    "no known column name in {} or below; expected a header with {expected}",
                    quoted(first)
                ),
                [] => format!("the file is empty; expected a header with {expected}"),
            };
            return Err(self.error("", &cause));
        };
        Ok(self.start_under(delimiter, &header))
    }

    pub(super) fn start_under(&self, delimiter: u8, header: &Row) -> Start {
        let (preamble, rows): (Vec<Row>, Vec<Row>) = self
            .rows(delimiter)
            .into_iter()
            .filter(|row| row.line != header.line)
            .partition(|row| row.line < header.line);
        let mut names: Vec<String> = header.cells().map(Into::into).collect();
        // Spreadsheets pad every line with delimiters for empty trailing columns.
        while names.last().is_some_and(String::is_empty)
            && rows.iter().all(|row| row.cell(names.len() - 1).is_empty())
        {
            names.pop();
        }
        let units_row = rows.first().filter(|row| holds_units(row));
        let samplings = units_row
            .and(rows.get(1))
            .filter(|row| row.cells().all(|cell| SAMPLING_LABELS.contains(&cell)));
        let units =
            units_row.into_iter().flat_map(Row::cells).map(|cell| unit_in(cell).into()).collect();
        let heading =
            Heading { units, preamble, ..self.heading(header.line, names, find_mark(&rows)) };
        Start {
            heading,
            delimiter,
            last_skipped: samplings.or(units_row).map_or(header.line, |row| row.line),
        }
    }

    fn heading(&self, line: u64, names: Vec<String>, mark: DecimalMark) -> Heading {
        Heading {
            file: self.lines.name.clone(),
            line,
            names,
            units: Vec::new(),
            captions: Vec::new(),
            preamble: Vec::new(),
            mark,
            is_garbled: self.lines.is_garbled,
        }
    }

    /// Moves `start` past up to four extra header rows, and stores them in its [`Heading`].
    ///
    /// An extra row holds either captions or units. A row of units may be written as a comment, or
    /// may begin with a station number.
    pub fn past_captions(&self, mut start: Start) -> Start {
        let mut splitter = Splitter::new(start.delimiter);
        let header_end = start.last_skipped;
        let below =
            self.previewed.iter().filter(|(line, _)| *line > header_end).take(MAX_CAPTION_ROWS);
        for row in below.map_while(|(line, text)| splitter.row(*line, text.trim_start_matches('#')))
        {
            let is_word = |cell: &&str| {
                Dimension::is_any_unit(unit_in(cell)) && *cell != "M"
                    || !is_gap(cell)
                        && cell.chars().take(4).filter(|c| c.is_alphabetic()).count() == 4
            };
            let is_datum = |cell: &str| {
                cell.trim_start_matches(['-', '+', '.', '<', '>', 'M', 'P'])
                    .starts_with(|c: char| c.is_ascii_digit())
                    || cell == "CAVOK"
            };
            let has_data = row.cells().skip(1).any(is_datum)
                || (is_datum(row.cell(0)) && row.cell(0).parse::<u64>().is_err());
            let has_units = row.cells().any(|cell| {
                cell != "M" && !is_datum(cell) && Dimension::is_any_unit(unit_in(cell))
            });
            if has_data
                || row.cells().filter(is_word).count() < 2
                || row.cells.len() < start.heading.names.len()
                || (is_datum(row.cell(0)) && !has_units)
            {
                break;
            }
            start.last_skipped = row.line;
            if has_units && start.heading.units.is_empty() {
                start.heading.units = row.cells().map(|cell| unit_in(cell).into()).collect();
            } else {
                start.heading.captions.push(row);
            }
        }
        start
    }

    /// Describes a file that has no header, naming its columns `#1`, `#2` and so on.
    ///
    /// The data start at the first row that `is_data` accepts. Returns `None` if it accepts none.
    pub fn numbered(&self, is_data: &dyn Fn(&Row) -> bool) -> Option<Start> {
        let split_at = |delimiter| {
            let mut preamble = self.rows(delimiter);
            let rows = preamble.split_off(preamble.iter().position(is_data)?);
            let columns = rows.iter().map(|row| row.cells.len()).max()?;
            // Unequal rows show that fields are blank or touch, so spaces do not separate them.
            let is_unequal = rows.iter().any(|row| row.cells.len() < columns)
                || preamble.last().is_some_and(|header| header.cells.len() > columns);
            if WHITESPACE_MODES.contains(&delimiter) && is_unequal {
                return None;
            }
            let names = (1..=columns).map(|number| format!("#{number}")).collect();
            let heading =
                Heading { preamble, ..self.heading(rows[0].line, names, find_mark(&rows)) };
            Some(Start { last_skipped: heading.line - 1, heading, delimiter })
        };
        let delimited = DELIMITERS.into_iter().rev().filter_map(split_at);
        delimited.max_by_key(|start| start.names().len()).or_else(|| split_at(WHITESPACE_MODES[0]))
    }

    /// Describes a file in which each line is a single cell, in one column called `name`.
    pub fn whole_lines(&self, name: &str) -> Start {
        let heading = self.heading(1, vec![name.into()], DecimalMark::Point);
        Start { heading, delimiter: 0, last_skipped: 0 }
    }
}

impl Start {
    /// Returns the column names, in order.
    pub fn names(&self) -> &[String] {
        &self.heading.names
    }
}

/// Whether a line starts with a run of digits and codes that is too long to be one value.
fn starts_with_packed_fields(line: &str) -> bool {
    let run = || line.bytes().take_while(|byte| !b",;\t|: ".contains(byte));
    run().count() >= 40 && 3 * run().filter(u8::is_ascii_digit).count() >= 2 * run().count()
}

fn unit_in(cell: &str) -> &str {
    let unit = cell.trim_matches(['(', ')', '[', ']', ' ']);
    if NO_UNIT.iter().any(|word| word.eq_ignore_ascii_case(unit)) { "" } else { unit }
}

/// Whether `row` is a row of units. A capital `M` marks a missing value, and does not mean metres.
fn holds_units(row: &Row) -> bool {
    let starts_a_number = |cell: &str| {
        cell.trim_start_matches(['-', '+', '.', '<', '>']).starts_with(|c: char| c.is_ascii_digit())
    };
    let is_numeric_unit = |cell: &str| {
        ["1", "10m", "10 m", "0-1"].contains(&cell)
            || cell.strip_prefix("1/").is_some_and(|rest| !starts_a_number(rest))
    };
    let units = || row.cells().map(unit_in);
    units().all(|cell| !starts_a_number(cell) || is_numeric_unit(cell))
        && units().any(|cell| cell != "M" && !starts_a_number(cell) && Dimension::is_any_unit(cell))
}

fn find_header(
    lines: &VecDeque<(u64, String)>,
    delimiters: &[u8],
    is_known: &dyn Fn(&str) -> bool,
) -> Option<(u8, Row)> {
    let mut splitters: Vec<_> = delimiters.iter().copied().map(Splitter::new).collect();
    let (mut best, mut best_score, mut lines_since_best) = (None, (false, 0, false, 0), 0);
    for (line, text) in lines {
        for splitter in &mut splitters {
            // NumPy writes its header as a comment.
            let Some(row) = splitter.row(*line, text.trim_start_matches('#')) else { continue };
            // A data row may also contain a known word, such as `fog`, but it has numbers too.
            let has_no_numbers = row.cells().all(|cell| !cell.parse().is_ok_and(f64::is_finite));
            // Matching names is slow, so skip a row that could not win even if all were known.
            if (has_no_numbers, row.cells().count()) < (best_score.0, best_score.1) {
                continue;
            }
            let known = row.cells().filter(|cell| is_known(cell)).count();
            let score = (
                has_no_numbers,
                known,
                !is_comment(text),
                row.cells().filter(|cell| !cell.is_empty()).count(),
            );
            if known > 0 && score > best_score {
                (best, best_score, lines_since_best) = (Some((splitter.delimiter, row)), score, 0);
            }
        }
        lines_since_best += usize::from(best.is_some() && !is_comment(text));
        if lines_since_best > 40 {
            break;
        }
    }
    // In a file of one column, a comma can only be inside a number.
    best.map(|(delimiter, row)| (if row.cells.len() == 1 { b';' } else { delimiter }, row))
}

fn find_mark(rows: &[Row]) -> DecimalMark {
    let is_shown =
        |mark| rows.iter().flat_map(Row::cells).any(|cell| DecimalMark::shown_by(cell) == mark);
    match (is_shown(DecimalMark::Point), is_shown(DecimalMark::Comma)) {
        (true, false) => DecimalMark::Point,
        (false, true) => DecimalMark::Comma,
        _ => DecimalMark::Unknown,
    }
}
