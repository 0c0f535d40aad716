//! A delimited file's header, and faults that name a place under it.

use crate::message::{Error, quoted};
use crate::number::DecimalMark;
use crate::row::Row;

/// What the top of a file says about its rows.
#[derive(Clone, Debug)]
pub struct Heading {
    /// For messages.
    pub file: String,
    /// The header's, from 1.
    pub line: u64,
    /// The columns' names.
    pub names: Vec<String>,
    /// From a row of units under the header: empty, or one for each name.
    pub(super) units: Vec<String>,
    /// Further rows of header under the names, which may say the same in other words.
    pub(super) captions: Vec<Row>,
    /// The rows above the header.
    pub preamble: Vec<Row>,
    /// How its numbers are written.
    pub mark: DecimalMark,
}

impl Heading {
    /// What a row of units under the header says of a column.
    pub fn unit_below(&self, index: usize) -> Option<&str> {
        self.units.get(index).map(String::as_str).filter(|unit| !unit.is_empty())
    }

    /// What further rows of header call a column.
    pub fn captions(&self, index: usize) -> impl Iterator<Item = &str> {
        self.captions.iter().map(move |row| row.cell(index))
    }

    /// A fault in the header.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.line_error(self.line, message)
    }

    /// A fault on a line.
    pub fn line_error(&self, line: u64, message: impl std::fmt::Display) -> Error {
        format!("{}, line {line}: {message}", self.file).into()
    }

    /// A fault in a cell.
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
