//! Delimited files, streamed row by row. The header, the delimiter and the decimal mark are found
//! from the first lines.

use super::text::{Lines, MAX_LINE_BYTES};
use super::{DecimalMark, quoted};
use crate::Error;
use csv_core::ReadFieldResult;
use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// How far the search for the header and the decimal mark looks.
const PREVIEW_LINES: usize = 500;
const PREVIEW_BYTES: usize = 4 << 20;

/// One row's cells, trimmed. Reusing a row reuses its memory.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub line: u64,
    text: String,
    cells: Vec<Range<usize>>,
}

impl Row {
    /// Empty past the row's end, since some programs drop trailing empty cells.
    #[inline]
    pub fn cell(&self, index: usize) -> &str {
        let text = self
            .cells
            .get(index)
            .and_then(|range| self.text.get(range.clone()))
            .unwrap_or_default();
        match text.as_bytes() {
            [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
            _ => text.trim(),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|index| self.cell(index))
    }

    /// A copy in which only the cells that `keep` names have text.
    pub fn keeping(&self, keep: &[usize]) -> Self {
        let mut copy = Self { line: self.line, ..Self::default() };
        for index in 0..=keep.iter().copied().max().unwrap_or(0) {
            let start = copy.text.len();
            copy.text.push_str(if keep.contains(&index) { self.cell(index) } else { "" });
            copy.cells.push(start..copy.text.len());
        }
        copy
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.cells.len() * size_of::<Range<usize>>()
    }
}

struct Splitter {
    delimiter: u8,
    quoting: csv_core::Reader,
    unquoted: Vec<u8>,
}

impl Splitter {
    fn new(delimiter: u8) -> Self {
        Self {
            delimiter,
            quoting: csv_core::ReaderBuilder::new().delimiter(delimiter).build(),
            unquoted: Vec::new(),
        }
    }

    /// One line as a row, unless it leaves a quote open.
    fn row(&mut self, line: u64, text: &str) -> Option<Row> {
        let mut row = Row { line, text: text.into(), cells: Vec::new() };
        self.split(&mut row).then_some(row)
    }

    /// Cuts the row's text into cells. False, with the text untouched, if a quote is still open.
    fn split(&mut self, row: &mut Row) -> bool {
        row.cells.clear();
        let mut start = 0;
        for (at, &byte) in row.text.as_bytes().iter().enumerate() {
            if byte == self.delimiter {
                row.cells.push(start..at);
                start = at + 1;
            } else if byte == b'"' {
                return self.split_quoted(row);
            }
        }
        row.cells.push(start..row.text.len());
        true
    }

    fn split_quoted(&mut self, row: &mut Row) -> bool {
        row.cells.clear();
        row.text.push('\n');
        self.quoting.reset();
        self.unquoted.resize(row.text.len(), 0);
        let (mut rest, mut filled) = (row.text.as_bytes(), 0);
        loop {
            // Padding would hide an opening quote.
            while let [b' ', unpadded @ ..] = rest {
                rest = unpadded;
            }
            let (result, read, written) =
                self.quoting.read_field(rest, &mut self.unquoted[filled..]);
            row.cells.push(filled..filled + written);
            (rest, filled) = (&rest[read..], filled + written);
            match result {
                ReadFieldResult::Field { record_end: false } => {}
                ReadFieldResult::Field { record_end: true } => break,
                _ => {
                    row.text.pop();
                    return false;
                }
            }
        }
        row.text.clear();
        row.text.push_str(&String::from_utf8_lossy(&self.unquoted[..filled]));
        true
    }
}

/// What the top of a file says about its rows.
#[derive(Clone, Debug)]
pub struct Heading {
    pub file: String,
    pub line: u64,
    pub names: Vec<String>,
    pub mark: DecimalMark,
}

impl Heading {
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.line_error(self.line, message)
    }

    pub fn line_error(&self, line: u64, message: impl std::fmt::Display) -> Error {
        format!("{}, line {line}: {message}", self.file).into()
    }

    pub fn cell_error(&self, row: &Row, index: usize, message: impl std::fmt::Display) -> Error {
        format!(
            "{}, line {}, column {} ({}): {message}",
            self.file,
            row.line,
            index + 1,
            quoted(&self.names[index])
        )
        .into()
    }
}

pub struct Delimited {
    pub heading: Heading,
    lines: Lines,
    previewed: VecDeque<(u64, String)>,
    splitter: Splitter,
}

impl Delimited {
    /// The header is the line in which `is_known` accepts the most cells. If there is none, the
    /// error quotes `expected`.
    pub fn open(
        path: &Path,
        is_known: impl Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        Self::new(Lines::open(path)?, &is_known, expected)
    }

    pub fn from_reader(
        name: &str,
        source: impl Read + Send + 'static,
        is_known: impl Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        Self::new(Lines::new(name.into(), Box::new(source))?, &is_known, expected)
    }

    fn new(
        mut lines: Lines,
        is_known: &dyn Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        let (mut previewed, mut bytes, mut text) = (VecDeque::new(), 0, String::new());
        while previewed.len() < PREVIEW_LINES && bytes < PREVIEW_BYTES && lines.read(&mut text)? {
            bytes += text.len();
            previewed.push_back((lines.number, std::mem::take(&mut text)));
        }
        let Some((delimiter, header)) = find_header(&previewed, is_known) else {
            let first = previewed
                .iter()
                .map(|(_, text)| text.trim())
                .find(|text| !text.is_empty() && !is_comment(text));
            let found = first.map_or("the file is empty".into(), |text| {
                format!("no known column name in {} or below", quoted(text))
            });
            return Err(
                format!("{}: {found}; expected a header with {expected}", lines.name).into()
            );
        };
        previewed.retain(|(number, _)| *number > header.line);
        let mut splitter = Splitter::new(delimiter);
        let rows: Vec<Row> = previewed
            .iter()
            .filter(|(_, text)| !is_comment(text))
            .filter_map(|(line, text)| splitter.row(*line, text))
            .collect();
        let mut names: Vec<String> = header.cells().map(Into::into).collect();
        // Spreadsheets pad every line with the delimiters of columns that hold nothing.
        while names.last().is_some_and(String::is_empty)
            && rows.iter().all(|row| row.cell(names.len() - 1).is_empty())
        {
            names.pop();
        }
        let heading =
            Heading { file: lines.name.clone(), line: header.line, names, mark: find_mark(&rows) };
        Ok(Self { heading, lines, previewed, splitter })
    }

    fn append_line(&mut self, text: &mut String) -> Result<Option<u64>, Error> {
        let Some((number, previewed)) = self.previewed.pop_front() else {
            return Ok(self.lines.read(text)?.then_some(self.lines.number));
        };
        text.push_str(&previewed);
        Ok(Some(number))
    }

    /// Reads the next row of data, past blank rows, comments and repeats of the header. False at
    /// the end of the file.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        loop {
            row.text.clear();
            let Some(line) = self.append_line(&mut row.text)? else { return Ok(false) };
            row.line = line;
            if is_comment(&row.text) {
                continue;
            }
            while !self.splitter.split(row) {
                let mut more = String::from("\n");
                // Splitting again only at a line with a quote keeps a stray one from costing n².
                while !more.contains('"') {
                    if !more.ends_with('\n') {
                        more.push('\n');
                    }
                    if self.append_line(&mut more)?.is_none()
                        || row.text.len() + more.len() > MAX_LINE_BYTES / 16
                    {
                        return Err(self
                            .heading
                            .line_error(line, "a quote is opened and not closed"));
                    }
                }
                row.text.push_str(&more);
            }
            let names = &self.heading.names;
            if row.cells().all(str::is_empty)
                || row.cells().take(names.len()).eq(names.iter().map(String::as_str))
            {
                continue;
            }
            if (names.len()..row.cells.len()).any(|index| !row.cell(index).is_empty()) {
                let (cells, columns) = (row.cells.len(), names.len());
                let message = format!(
                    "{cells} cells under {columns} columns; a cell that holds the delimiter, such as a decimal comma, needs quotes"
                );
                return Err(self.heading.line_error(line, message));
            }
            return Ok(true);
        }
    }
}

/// A spreadsheet's `#N/A` and its kin are cells, not comments.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("//")
        || line.strip_prefix('#').is_some_and(|rest| {
            !["N/A", "VALUE!", "DIV/0!", "REF!", "NUM!", "NAME?"]
                .iter()
                .any(|code| rest.starts_with(code))
        })
}

fn find_header(
    lines: &VecDeque<(u64, String)>,
    is_known: &dyn Fn(&str) -> bool,
) -> Option<(u8, Row)> {
    let mut splitters = DELIMITERS.map(Splitter::new);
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
