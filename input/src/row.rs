//! Splits a line of a delimited file into cells.

use csv_core::ReadFieldResult;
use std::ops::Range;

/// Pseudo-delimiters for space-separated files, in the order in which they are tried.
pub(super) const WHITESPACE_MODES: [u8; 3] =
    [WHITESPACE_EXCEPT_IN_TIMES, WHITESPACE, MULTIPLE_SPACES];
/// Splits at any whitespace, but keeps a date and its time of day in one cell.
const WHITESPACE_EXCEPT_IN_TIMES: u8 = 1;
/// Splits at any whitespace.
const WHITESPACE: u8 = 2;
/// Splits at two or more spaces, so that a cell may contain single spaces.
const MULTIPLE_SPACES: u8 = 3;

/// One row of a delimited file. Reuse a `Row` between reads to avoid allocation.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The number of the line on which the row starts, counted from 1.
    pub line: u64,
    pub(super) text: String,
    pub(super) cells: Vec<Range<usize>>,
    /// The indices of the cells that the user's rules replaced.
    pub(super) replaced: Vec<usize>,
}

impl Row {
    /// Appends a space and `more` to the last cell, for a cell that continues on the next line.
    pub fn continue_with(&mut self, more: &str) {
        if let Some(last) = self.cells.last_mut() {
            self.text.extend([" ", more]);
            last.end = self.text.len();
        }
    }

    /// Returns the cell at `index`, without surrounding whitespace.
    ///
    /// An index past the end of the row gives an empty string, because some programs omit trailing
    /// empty cells.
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

    /// Returns every cell, in order.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|index| self.cell(index))
    }

    /// Returns a copy in which every cell is empty except those whose indices are in `keep`.
    pub fn keeping(&self, keep: &[usize]) -> Self {
        let mut copy = Self { line: self.line, ..Self::default() };
        for index in 0..=keep.iter().copied().max().unwrap_or(0) {
            let start = copy.text.len();
            copy.text.push_str(if keep.contains(&index) { self.cell(index) } else { "" });
            copy.cells.push(start..copy.text.len());
        }
        copy
    }

    pub(super) fn replace_cell(&mut self, index: usize, text: &str) {
        self.replaced.push(index);
        self.cells[index] = self.text.len()..self.text.len() + text.len();
        self.text.push_str(text);
    }

    /// The number of cells, without the empty ones at the end.
    pub(super) fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&at| !self.cell(at).is_empty()).map_or(0, |at| at + 1)
    }

    /// Returns the approximate heap memory that the row uses, in bytes.
    pub fn bytes(&self) -> usize {
        self.text.len() + self.cells.len() * size_of::<Range<usize>>()
    }
}

pub(super) struct Splitter {
    pub delimiter: u8,
    /// Built at the first quote, because building it takes longer than reading a small file.
    quoting: Option<csv_core::Reader>,
    unquoted: Vec<u8>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, quoting: None, unquoted: Vec::new() }
    }

    /// Splits one line into a new row. Returns `None` if a quote is left open.
    pub fn row(&mut self, line: u64, text: &str) -> Option<Row> {
        let mut row = Row { line, text: text.into(), ..Row::default() };
        self.split(&mut row).then_some(row)
    }

    /// Splits numbered lines, without the comments, the blank lines and those with an open quote.
    pub fn rows<'a>(&mut self, lines: impl IntoIterator<Item = &'a (u64, String)>) -> Vec<Row> {
        let lines =
            lines.into_iter().filter(|(_, text)| !is_comment(text) && !text.trim().is_empty());
        lines.filter_map(|(line, text)| self.row(*line, text)).collect()
    }

    /// Splits the row's text into cells. Returns `false`, leaving the text unchanged, if a quote is
    /// left open.
    pub fn split(&mut self, row: &mut Row) -> bool {
        row.cells.clear();
        if WHITESPACE_MODES.contains(&self.delimiter) {
            split_aligned(row, self.delimiter);
            return true;
        }
        let mut start = 0;
        let (words, rest) = row.text.as_bytes().as_chunks::<8>();
        // Pad the last word with 0xff, which never occurs in UTF-8.
        let last = rest.iter().rev().fold(u64::MAX, |word, &byte| word << 8 | u64::from(byte));
        for (word_index, word) in
            words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]).enumerate()
        {
            if bytes_equal(word, b'"') != 0 {
                return self.split_quoted(row);
            }
            let mut delimiter_bits = bytes_equal(word, self.delimiter);
            while delimiter_bits != 0 {
                let at = 8 * word_index + delimiter_bits.trailing_zeros() as usize / 8;
                row.cells.push(start..at);
                (start, delimiter_bits) = (at + 1, delimiter_bits & (delimiter_bits - 1));
            }
        }
        row.cells.push(start..row.text.len());
        true
    }

    fn split_quoted(&mut self, row: &mut Row) -> bool {
        row.cells.clear();
        row.text.push('\n');
        let build = || csv_core::ReaderBuilder::new().delimiter(self.delimiter).build();
        let quoting = self.quoting.get_or_insert_with(build);
        quoting.reset();
        self.unquoted.resize(row.text.len(), 0);
        let (mut rest, mut filled) = (row.text.as_bytes(), 0);
        loop {
            // Leading spaces would hide an opening quote from the CSV parser.
            while let [b' ', unpadded @ ..] = rest {
                rest = unpadded;
            }
            let (result, read, written) = quoting.read_field(rest, &mut self.unquoted[filled..]);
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

/// Sets the top bit of each byte of `word` that equals `byte`. Cells are too short for a call to
/// `memchr` to pay off.
#[inline]
fn bytes_equal(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let differences = word ^ u64::from_le_bytes([byte; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}

/// Splits at whitespace as `mode` directs. A unit in brackets always stays with the name before it.
fn split_aligned(Row { text, cells, .. }: &mut Row, mode: u8) {
    let is_date = |word: &str| {
        word.len() >= 8 && word.matches(['-', '/', '.']).count() == 2 && !word.contains(':')
    };
    for word in text.split_whitespace() {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        match cells.last_mut() {
            Some(last)
                if word.starts_with(['(', '['])
                    || (mode == MULTIPLE_SPACES && start == last.end + 1)
                    || (mode == WHITESPACE_EXCEPT_IN_TIMES
                        && word.contains(':')
                        && is_date(&text[last.clone()])) =>
            {
                last.end = start + word.len()
            }
            _ => cells.push(start..start + word.len()),
        }
    }
}

/// Spreadsheet error codes such as `#N/A` are cells, not comments.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("//")
        || line.strip_prefix('#').is_some_and(|rest| {
            !["N/A", "VALUE!", "DIV/0!", "REF!", "NUM!", "NAME?"]
                .iter()
                .any(|code| rest.starts_with(code))
        })
}
