//! The header of a delimited file, and errors that name a line or a cell.

use crate::encoding::with_advice;
use crate::message;
use crate::message::{Error, quoted};
use crate::number::{DecimalMark, is_number};
use crate::row::Row;
use crate::syntax::Message;

const TOTALS: [&str; 5] = ["total", "totals", "grand total", "subtotal", "sum"];
/// A longer cell is not repeated in the advice to replace it.
const MAX_REPLACED_CHARS: usize = 40;

/// The header of a delimited file: its column names, units and number format.
#[doc(alias = "header")]
#[derive(Clone, Debug)]
pub struct Heading {
    /// The file name that error messages show.
    pub file: String,
    /// The line number of the header, counted from 1.
    pub line: u64,
    /// The column names, in order.
    pub names: Vec<String>,
    /// The cells of the row of units under the header. Empty if there is no such row.
    pub(super) units: Vec<String>,
    /// Extra header rows under the names, which may give other names for the same columns.
    pub(super) captions: Vec<Row>,
    /// The rows above the header.
    pub preamble: Vec<Row>,
    /// The decimal mark that the first data rows use.
    pub mark: DecimalMark,
    /// Whether the start of the file seems to be in an encoding other than the one it was read in.
    pub(super) is_garbled: bool,
}

impl Heading {
    /// Returns the unit that the row of units under the header gives for a column, if any.
    pub fn unit_below(&self, index: usize) -> Option<&str> {
        self.units.get(index).map(String::as_str).filter(|unit| !unit.is_empty())
    }

    /// Returns a column's cell in each extra header row. See
    /// [`Preview::past_captions`](crate::Preview::past_captions).
    pub fn captions(&self, index: usize) -> impl Iterator<Item = &str> {
        self.captions.iter().map(move |row| row.cell(index))
    }

    /// Creates an error that names the file and the header line.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.line_error(self.line, message)
    }

    /// Creates an error that names the file and a line, counted from 1.
    pub fn line_error(&self, line: u64, message: impl std::fmt::Display) -> Error {
        message!("{}, line {}: {}", with_advice(&self.file, self.is_garbled), line, message).into()
    }

    /// Creates an error that names the file, the line of `row` and the column at `index`.
    ///
    /// # Panics
    ///
    /// Panics if the header has no column at `index`.
    pub fn cell_error(&self, row: &Row, index: usize, message: impl std::fmt::Display) -> Error {
        let file = with_advice(&self.file, self.is_garbled);
        let column = format!("column {} ({})", index + 1, quoted(&self.names[index]));
        message!("{}, line {}, {}: {}", file, row.line, column, message).into()
    }

    /// Checks that a row is not one of the totals that spreadsheets add.
    ///
    /// # Errors
    ///
    /// Fails if the first cell is a word such as `Total` or `Sum`.
    #[inline]
    pub fn reject_totals(&self, row: &Row) -> Result<(), Error> {
        let label = row.cell(0).trim_end_matches(':');
        if !TOTALS.iter().any(|word| word.eq_ignore_ascii_case(label)) {
            return Ok(());
        }
        Err(self.line_error(row.line, format!("the row {} holds totals; remove it", quoted(label))))
    }

    /// Like [`Heading::cell_error`], for a cell whose text cannot be read as a value. Unless the
    /// cell is a number, the error suggests a replacement.
    ///
    /// # Panics
    ///
    /// Panics if the header has no column at `index`.
    #[cold]
    pub fn unreadable_cell(
        &self,
        row: &Row,
        index: usize,
        message: impl std::fmt::Display,
    ) -> Error {
        let (error, text) = (self.cell_error(row, index, message), row.cell(index));
        if row.replaced.contains(&index) {
            return error.then(message!("; {--replace} put it there, and applies to every column"));
        } else if text.is_empty() || is_number(text) {
            return error;
        }
        let shown = if text.chars().count() > MAX_REPLACED_CHARS { "TEXT" } else { text };
        error.then(message!(
            "; to read it as a value, add {}; an empty VALUE means missing, and a station's visibility may be a bound such as <50",
            Message::assignment("replace", &format!("{shown}=VALUE"))
        ))
    }
}
