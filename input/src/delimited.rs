//! Reads CSV and similar delimited files one row at a time.

use crate::encoding::garbled_advice;
use crate::heading::Heading;
use crate::message;
use crate::message::{Error, quoted};
use crate::preview::{Preview, Start};
use crate::row::{Row, Splitter, WHITESPACE_MODES, is_comment};
use crate::syntax::Message;
use crate::text::{Lines, MAX_LINE_BYTES};
use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;

/// A streaming reader of a delimited text file.
///
/// The delimiter (comma, semicolon, tab, `|` or spaces), the header line, the decimal mark and the
/// encoding are detected. The [crate documentation](crate) has an example.
#[doc(alias("CSV", "TSV"))]
pub struct Delimited {
    /// The column names, units and decimal mark found at the top of the file.
    pub heading: Heading,
    lines: Lines,
    previewed: VecDeque<(u64, String)>,
    splitter: Splitter,
}

impl Delimited {
    /// Opens a file, or standard input if `path` is `-`, and finds its header.
    ///
    /// The header is the line in which `is_known` accepts the most cells. `expected` describes the
    /// required columns, for the error message.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read as text (see [`Lines::open`] and [`Lines::read`]), or has
    /// no usable header (see [`Preview::header`]).
    pub fn open(
        path: &Path,
        is_known: impl Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        Self::new(Lines::open(path)?, is_known, expected)
    }

    /// Like [`Delimited::open`], but reads from any source. `name` replaces the file name in error
    /// messages.
    ///
    /// # Errors
    ///
    /// Fails if the source cannot be read as text, or has no usable header.
    pub fn from_reader(
        name: &str,
        source: impl Read + Send + 'static,
        is_known: impl Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        Self::new(Lines::new(name.into(), Box::new(source))?, is_known, expected)
    }

    /// Like [`Delimited::open`], but reads from [`Lines`], which may have the user's
    /// [`TextOptions`](crate::TextOptions).
    ///
    /// # Errors
    ///
    /// Fails if a line cannot be read, or there is no usable header.
    pub fn new(
        lines: Lines,
        is_known: impl Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        let preview = Preview::new(lines)?;
        let start = preview.header(&is_known, expected)?;
        Ok(Self::starting(preview, start))
    }

    /// Creates a reader whose first row is at `start`, which must come from the same [`Preview`].
    pub fn starting(Preview { lines, mut previewed }: Preview, start: Start) -> Self {
        previewed.retain(|(number, _)| *number > start.last_skipped);
        Self { heading: start.heading, lines, previewed, splitter: Splitter::new(start.delimiter) }
    }

    /// Returns the next rows without consuming them, up to the end of the 500 lines that were read
    /// ahead. Their cells are as they are in the file, with no replacement.
    pub fn peek(&self) -> Vec<Row> {
        Splitter::new(self.splitter.delimiter).rows(&self.previewed)
    }

    /// Returns remarks for the user: that the text looks garbled, that a replacement matched no
    /// cell, and those in [`Lines::notes`]. Call it after the last row is read.
    pub fn notes(&self) -> Vec<Message> {
        let Lines { name, notes, is_garbled, replacements, .. } = &self.lines;
        let garbled = is_garbled.then(|| message!("{} {}", name, garbled_advice()));
        let idle = replacements.iter().filter(|rule| !rule.has_matched).map(|rule| {
            message!("{--replace} finds no cell in {} that is exactly {}", name, quoted(&rule.text))
        });
        notes.iter().cloned().chain(garbled).chain(idle).collect()
    }

    #[cold]
    fn replace_cells(&mut self, row: &mut Row) {
        row.replaced.clear();
        for index in 0..row.cells.len() {
            let mut rules = self.lines.replacements.iter_mut();
            if let Some(rule) = rules.find(|rule| rule.matches(row.cell(index))) {
                rule.has_matched = true;
                row.replace_cell(index, &rule.value);
            }
        }
    }

    fn append_line(&mut self, text: &mut String) -> Result<Option<u64>, Error> {
        let Some((number, previewed)) = self.previewed.pop_front() else {
            return Ok(self.lines.read(text)?.then_some(self.lines.number));
        };
        text.push_str(&previewed);
        Ok(Some(number))
    }

    /// Reads the next data row into `row`. Returns `false` at the end of the file.
    ///
    /// Blank rows, comments and repeats of the header are skipped.
    ///
    /// # Errors
    ///
    /// Fails if a line cannot be read, a quote is not closed within 64 KiB, or the row has values
    /// beyond the header's last column. In a space-separated file, it also fails if the row has
    /// several cells but fewer than the header.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        loop {
            row.text.clear();
            let Some(line) = self.append_line(&mut row.text)? else { return Ok(false) };
            row.line = line;
            if is_comment(&row.text) {
                continue;
            }
            while !self.splitter.split(row) {
                let mut continuation = String::from("\n");
                // Split again only at a line with a quote, or a stray quote would take quadratic
                // time.
                while !continuation.contains('"') {
                    if !continuation.ends_with('\n') {
                        continuation.push('\n');
                    }
                    if self.append_line(&mut continuation)?.is_none()
                        || row.text.len() + continuation.len() > MAX_LINE_BYTES / 16
                    {
                        return Err(self
                            .heading
                            .line_error(line, "a quote is opened and not closed"));
                    }
                }
                row.text.push_str(&continuation);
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
                    "the row is too wide: it has {cells} cells but the header has {columns} columns; name every column, and put quotes around any cell that contains the delimiter, such as a decimal comma"
                );
                return Err(self.heading.line_error(line, message));
            }
            if WHITESPACE_MODES.contains(&self.splitter.delimiter)
                && (2..names.len()).contains(&row.cells.len())
            {
                let message = format!(
                    "the row has {} cells but the header has {} columns; in a space-separated or fixed-width file, write NA for a missing value",
                    row.cells.len(),
                    names.len()
                );
                return Err(self.heading.line_error(line, message));
            }
            if !self.lines.replacements.is_empty() {
                self.replace_cells(row);
            }
            return Ok(true);
        }
    }
}
