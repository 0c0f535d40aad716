//! Delimited files, streamed row by row.

use crate::heading::Heading;
use crate::message::Error;
use crate::preview::{Preview, Start};
use crate::row::{ALIGNED, Row, Splitter, is_comment};
use crate::text::{Lines, MAX_LINE_BYTES};
use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;

/// A delimited file, open at its next row.
pub struct Delimited {
    /// What its top says.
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

    /// [`Delimited::open`] for text that is in no file; `name` is for messages.
    pub fn from_reader(
        name: &str,
        source: impl Read + Send + 'static,
        is_known: impl Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Self, Error> {
        Self::new(Lines::new(name.into(), Box::new(source))?, &is_known, expected)
    }

    fn new(lines: Lines, is_known: &dyn Fn(&str) -> bool, expected: &str) -> Result<Self, Error> {
        let preview = Preview::new(lines)?;
        let start = preview.header(is_known, expected)?;
        Ok(Self::starting(preview, start))
    }

    /// Reads on from a start that the preview found.
    pub fn starting(Preview { lines, mut previewed }: Preview, start: Start) -> Self {
        previewed.retain(|(number, _)| *number > start.last_skipped);
        Self { heading: start.heading, lines, previewed, splitter: Splitter::new(start.delimiter) }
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
            if ALIGNED.contains(&self.splitter.delimiter)
                && (2..names.len()).contains(&row.cells.len())
            {
                let message = format!(
                    "{} cells under {} columns; where spaces part the columns, a gap needs a mark such as NA",
                    row.cells.len(),
                    names.len()
                );
                return Err(self.heading.line_error(line, message));
            }
            return Ok(true);
        }
    }
}
