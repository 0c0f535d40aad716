//! The first lines of a file, and what they show: its header, delimiter, units and decimal mark.

use crate::heading::Heading;
use crate::message::{Error, quoted};
use crate::number::{DecimalMark, is_gap};
use crate::quantity::Dimension;
use crate::row::{ALIGNED, Row, Splitter, is_comment};
use crate::text::Lines;
use std::collections::VecDeque;

const DELIMITERS: [u8; 4] = *b",;\t|";
const MOST_CAPTIONS: usize = 4;
const PREVIEW_LINES: usize = 500;
const PREVIEW_BYTES: usize = 4 << 20;
/// What a row of units holds for a column that has none. `TS` and `RN` are data loggers'.
const NO_UNIT: [&str; 8] = ["-", "--", "ts", "rn", "text", "none", "n/a", "unitless"];
/// A data logger's third row says how each column was sampled.
const SAMPLINGS: [&str; 7] = ["", "Smp", "Avg", "Tot", "Min", "Max", "Std"];

/// A file whose first lines have been read ahead.
pub struct Preview {
    pub(super) lines: Lines,
    pub(super) previewed: VecDeque<(u64, String)>,
}

/// Where a file's rows start, and how they are cut.
pub struct Start {
    pub(super) heading: Heading,
    pub(super) delimiter: u8,
    /// The last line that is no data.
    pub(super) last_skipped: u64,
}

impl Preview {
    /// Reads ahead.
    pub fn new(mut lines: Lines) -> Result<Self, Error> {
        let (mut previewed, mut bytes, mut text) = (VecDeque::new(), 0, String::new());
        while previewed.len() < PREVIEW_LINES && bytes < PREVIEW_BYTES && lines.read(&mut text)? {
            bytes += text.len();
            previewed.push_back((lines.number, std::mem::take(&mut text)));
        }
        Ok(Self { lines, previewed })
    }

    /// The lines that were read.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.previewed.iter().map(|(_, text)| text.as_str())
    }

    fn rows(&self, delimiter: u8) -> Vec<Row> {
        let mut splitter = Splitter::new(delimiter);
        let lines =
            self.previewed.iter().filter(|(_, text)| !is_comment(text) && !text.trim().is_empty());
        lines.filter_map(|(line, text)| splitter.row(*line, text)).collect()
    }

    /// The header is the line in which `is_known` accepts the most cells. If there is none, the
    /// error quotes `expected`.
    pub fn header(&self, is_known: &dyn Fn(&str) -> bool, expected: &str) -> Result<Start, Error> {
        let delimited = find_header(&self.previewed, &DELIMITERS, is_known);
        let aligned = |way| {
            let (_, header) = find_header(&self.previewed, &[way], is_known)?;
            let rows = self.rows(way).into_iter().filter(|row| row.line > header.line);
            let fits: Vec<bool> = rows.map(|row| row.cells.len() == header.cells.len()).collect();
            let fitting = fits.iter().filter(|&&fits| fits).count();
            (header.cells.len() > 1 && 2 * fitting > fits.len()).then_some((way, header))
        };
        let is_cut = delimited.as_ref().is_some_and(|(_, header)| header.cells.len() > 1);
        let Some((delimiter, header)) =
            (if is_cut { delimited } else { ALIGNED.into_iter().find_map(aligned).or(delimited) })
        else {
            if let Some((_, header)) = find_header(&self.previewed, &ALIGNED, is_known)
                .filter(|found| found.1.cells.len() > 1)
            {
                let cause = "the rows have more or fewer words than this header; part the columns with commas, or with two spaces or more";
                return Err(format!("{}, line {}: {cause}", self.lines.name, header.line).into());
            }
            let first =
                self.lines().map(str::trim).find(|text| !text.is_empty() && !is_comment(text));
            let found = first.map_or("the file is empty".into(), |text| {
                format!("no known column name in {} or below", quoted(text))
            });
            return Err(
                format!("{}: {found}; expected a header with {expected}", self.lines.name).into()
            );
        };
        Ok(self.start_under(delimiter, &header))
    }

    /// For a header whose names may be numbers, and so look like data. It is the first line that is
    /// as wide as the rows are, or the comment just above it if that line names nothing.
    pub fn header_by_width(&self) -> Result<Start, Error> {
        let width = |row: &Row| {
            (0..row.cells.len()).rfind(|&at| !row.cell(at).is_empty()).map_or(0, |at| at + 1)
        };
        let usual_width = |rows: &[Row]| {
            let mut widths: Vec<usize> =
                rows.iter().map(width).filter(|&width| width > 0).collect();
            widths.sort_unstable();
            widths.get(widths.len() / 2).copied()
        };
        // A comma comes last, as it may be a decimal mark.
        let cut = (*b"\t;|,").into_iter().find_map(|delimiter| {
            let rows = self.rows(delimiter);
            // A long title may outnumber a few rows.
            let last_half = &rows[rows.len() / 2..];
            let usual = usual_width(last_half).filter(|&usual| usual > 1 || delimiter == b',')?;
            Some((delimiter, rows.into_iter().find(|row| width(row) >= usual)?))
        });
        let (delimiter, first) =
            cut.ok_or_else(|| format!("{}: the file is empty", self.lines.name))?;
        let names_nothing = !first.cell(0).starts_with(char::is_alphabetic);
        let comment = self
            .previewed
            .iter()
            .find(|(line, text)| names_nothing && line + 1 == first.line && is_comment(text))
            .and_then(|(line, text)| {
                Splitter::new(delimiter).row(*line, text.trim_start_matches('#'))
            })
            .filter(|comment| width(comment) == width(&first));
        Ok(self.start_under(delimiter, &comment.unwrap_or(first)))
    }

    fn start_under(&self, delimiter: u8, header: &Row) -> Start {
        let (preamble, rows): (Vec<Row>, Vec<Row>) = self
            .rows(delimiter)
            .into_iter()
            .filter(|row| row.line != header.line)
            .partition(|row| row.line < header.line);
        let mut names: Vec<String> = header.cells().map(Into::into).collect();
        // Spreadsheets pad every line with the delimiters of columns that hold nothing.
        while names.last().is_some_and(String::is_empty)
            && rows.iter().all(|row| row.cell(names.len() - 1).is_empty())
        {
            names.pop();
        }
        let units_row = rows.first().filter(|row| holds_units(row));
        let samplings = units_row
            .and(rows.get(1))
            .filter(|row| row.cells().all(|cell| SAMPLINGS.contains(&cell)));
        let units =
            units_row.into_iter().flat_map(Row::cells).map(|cell| unit_in(cell).into()).collect();
        let heading = Heading {
            file: self.lines.name.clone(),
            line: header.line,
            names,
            units,
            captions: Vec::new(),
            preamble,
            mark: find_mark(&rows),
        };
        Start {
            heading,
            delimiter,
            last_skipped: samplings.or(units_row).map_or(header.line, |row| row.line),
        }
    }

    /// The same start, past any further rows of header: captions, and units in a comment or beside a
    /// station's number.
    pub fn past_captions(&self, mut start: Start) -> Start {
        let mut splitter = Splitter::new(start.delimiter);
        let header_end = start.last_skipped;
        let below =
            self.previewed.iter().filter(|(line, _)| *line > header_end).take(MOST_CAPTIONS);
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

    /// For a file with no header, whose columns are named `#1` and so on. It starts at the first
    /// row that `is_data` accepts.
    pub fn numbered(&self, is_data: &dyn Fn(&Row) -> bool) -> Option<Start> {
        let by_delimiter = DELIMITERS.into_iter().rev().filter_map(|delimiter| {
            let mut preamble = self.rows(delimiter);
            let rows = preamble.split_off(preamble.iter().position(is_data)?);
            let columns = rows.iter().map(|row| row.cells.len()).max()?;
            let names = (1..=columns).map(|number| format!("#{number}")).collect();
            let (file, line) = (self.lines.name.clone(), rows[0].line);
            let heading = Heading {
                file,
                line,
                names,
                units: Vec::new(),
                captions: Vec::new(),
                preamble,
                mark: find_mark(&rows),
            };
            Some(Start { heading, delimiter, last_skipped: line - 1 })
        });
        by_delimiter.max_by_key(|start| start.heading.names.len())
    }

    /// For a file whose every line is one cell, under this name.
    pub fn whole_lines(&self, name: &str) -> Start {
        let (file, names) = (self.lines.name.clone(), vec![name.into()]);
        let heading = Heading {
            file,
            line: 1,
            names,
            units: Vec::new(),
            captions: Vec::new(),
            preamble: Vec::new(),
            mark: DecimalMark::Point,
        };
        Start { heading, delimiter: 0, last_skipped: 0 }
    }
}

impl Start {
    /// The columns' names.
    pub fn names(&self) -> &[String] {
        &self.heading.names
    }
}

fn unit_in(cell: &str) -> &str {
    let unit = cell.trim_matches(['(', ')', '[', ']', ' ']);
    if NO_UNIT.iter().any(|word| word.eq_ignore_ascii_case(unit)) { "" } else { unit }
}

/// A capital M is a missing value, and not metres.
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
            let known = row.cells().filter(|cell| is_known(cell)).count();
            // A row of data may hold a known word too, such as `fog`, but it also holds numbers.
            let is_wordy = row.cells().all(|cell| !cell.parse().is_ok_and(f64::is_finite));
            let score = (
                is_wordy,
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
