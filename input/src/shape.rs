//! Finds a header from the shape of the rows, where its names cannot identify it.

use crate::message::Error;
use crate::number::is_number;
use crate::preview::{Preview, Start};
use crate::row::{Row, Splitter, WHITESPACE_MODES, is_comment};
use crate::time::{self, TimeStyle};

/// The previewed rows, split at one delimiter.
struct Table {
    delimiter: u8,
    rows: Vec<Row>,
    /// The median width of the data rows.
    width: usize,
}

impl Table {
    /// The second half of the rows. In a short file, title lines may outnumber the data rows.
    fn data(&self) -> &[Row] {
        &self.rows[self.rows.len() / 2..]
    }
}

impl Preview {
    fn table(&self, delimiter: u8) -> Option<Table> {
        let mut table = Table { delimiter, rows: self.rows(delimiter), width: 0 };
        let mut widths: Vec<usize> =
            table.data().iter().map(Row::width).filter(|&width| width > 0).collect();
        widths.sort_unstable();
        table.width = widths[widths.len().checked_sub(1)? / 2];
        Some(table)
    }

    /// Splits at the delimiter that gives the most numbers, since a cell may contain another one.
    /// The comma loses a tie, because it may be a decimal mark.
    fn delimited_table(&self) -> Option<Table> {
        let tables = b",|;\t".iter().filter_map(|&delimiter| self.table(delimiter));
        tables.filter(|table| table.width > 1 || table.delimiter == b',').max_by_key(|table| {
            let rows = table.data().iter().take(20);
            rows.flat_map(Row::cells).filter(|cell| is_number(cell)).count()
        })
    }

    /// Finds a header whose names may be numbers, such as the sizes of droplet bins.
    ///
    /// The header is the first line with at least as many cells as a typical row. If that line does
    /// not start with a letter, and a comment with as many cells comes directly before it, the
    /// comment is the header.
    ///
    /// # Errors
    ///
    /// Fails if the file has no rows, or if the header seems to be shorter than the rows.
    pub fn header_by_width(&self) -> Result<Start, Error> {
        let Table { delimiter, rows, width } =
            self.delimited_table().ok_or_else(|| self.error("", "the file is empty"))?;
        let at = rows.iter().position(|row| row.width() >= width).unwrap_or_default();
        let first = &rows[at];
        let starts_with_name = |row: &Row| row.cell(0).starts_with(char::is_alphabetic);
        let comment = self.comment_above(first, delimiter).filter(|_| !starts_with_name(first));
        if let Some(comment) = comment.as_ref().filter(|comment| comment.width() == first.width()) {
            return Ok(self.start_under(delimiter, comment));
        }
        // A header with a name above a column of times or numbers is no data row.
        let starts_with_digit = |row: &Row| row.cell(0).starts_with(char::is_numeric);
        let is_header =
            !starts_with_digit(first) && rows.get(at + 1).is_some_and(starts_with_digit);
        let lists_sizes = |row: &&Row| {
            let sizes = row.cells().filter(|cell| cell.starts_with(char::is_numeric)).count();
            (sizes > 1 || sizes == row.width()) && 2 * row.width() >= first.width()
        };
        match comment.as_ref().or(rows[..at].last()).filter(lists_sizes) {
            Some(short) if !is_header && short.width() < first.width() => {
                let cause = format!(
                    "the header is too short: it has {} cells, but the row on line {} is {} cells wide; name every column, including the row names that R writes",
                    short.width(),
                    first.line,
                    first.width()
                );
                Err(self.error(&format!(", line {}", short.line), &cause))
            }
            _ => Ok(self.start_under(delimiter, first)),
        }
    }

    fn comment_above(&self, row: &Row, delimiter: u8) -> Option<Row> {
        let mut lines = self.previewed.iter();
        let (line, text) = lines.find(|(line, text)| line + 1 == row.line && is_comment(text))?;
        Splitter::new(delimiter).row(*line, text.trim_start_matches('#'))
    }

    /// Like [`Preview::header`], but also finds a header in which no name is known. That is a row
    /// of text above the data, and as wide as the data.
    ///
    /// # Errors
    ///
    /// Fails as [`Preview::header`] does, if there is no such row either.
    pub fn any_header(
        &self,
        is_known: &dyn Fn(&str) -> bool,
        expected: &str,
    ) -> Result<Start, Error> {
        let named = self.header(is_known, expected);
        // One known name may be in a title, such as `Station,Oslo`.
        let names = named.as_ref().map_or(&[][..], Start::names);
        if names.iter().filter(|name| is_known(name)).count() > 1 {
            return named;
        }
        let found = match self.delimited_table().filter(|table| table.width > 1) {
            Some(table) => self.header_above_data(&table),
            None => {
                WHITESPACE_MODES.iter().find_map(|&mode| self.header_above_data(&self.table(mode)?))
            }
        };
        let is_better = |start: &Start| {
            named.as_ref().map_or(true, |named| {
                start.heading.line > named.heading.line && start.names().len() > names.len()
            })
        };
        found.filter(is_better).map_or(named, Ok)
    }

    fn header_above_data(&self, table: &Table) -> Option<Start> {
        let is_aligned = WHITESPACE_MODES.contains(&table.delimiter);
        let widest = table.data().iter().map(|row| row.cells.len()).max()?;
        let has_data = |row: &Row| row.cells().any(is_datum);
        let is_wide = |row: &Row| {
            (table.width..=widest).contains(&row.width()) && (!is_aligned || row.width() == widest)
        };
        let at = table.rows.iter().position(|row| is_wide(row) && has_data(row))?;
        let comment = self.comment_above(&table.rows[at], table.delimiter);
        let above = table.rows[..at].iter().chain(&comment);
        let filled = |row: &&Row| row.cells().filter(|cell| !cell.is_empty()).count();
        // Of equal rows, the first has the names and the others have units or captions.
        let header = above.filter(|row| is_wide(row) && !has_data(row)).rev().max_by_key(filled)?;
        Some(self.start_under(table.delimiter, header))
    }
}

fn is_datum(cell: &str) -> bool {
    let is_time = |style| time::seconds(cell, Some(style)).is_ok();
    is_number(cell) || is_time(TimeStyle::DayFirst) || is_time(TimeStyle::MonthFirst)
}
