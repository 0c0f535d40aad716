//! A line of a delimited file, cut into cells.

use csv_core::ReadFieldResult;
use std::ops::Range;

/// In place of a delimiter: the ways in which spaces may part columns, in the order that they are tried.
pub(super) const ALIGNED: [u8; 3] = [WORDS_BUT_TIMES, WORDS, WIDE_GAPS];
/// A date and its time of day are one cell.
const WORDS_BUT_TIMES: u8 = 1;
const WORDS: u8 = 2;
/// One space is inside a cell.
const WIDE_GAPS: u8 = 3;

/// One row's cells, trimmed. Reusing a row reuses its memory.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Where the row starts in its file, from 1.
    pub line: u64,
    pub(super) text: String,
    pub(super) cells: Vec<Range<usize>>,
}

impl Row {
    /// Adds a line that the last cell was wrapped onto.
    pub fn continue_with(&mut self, more: &str) {
        if let Some(last) = self.cells.last_mut() {
            self.text.extend([" ", more]);
            last.end = self.text.len();
        }
    }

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

    /// Every cell, in order.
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

    /// The memory that the row holds.
    pub fn bytes(&self) -> usize {
        self.text.len() + self.cells.len() * size_of::<Range<usize>>()
    }
}

pub(super) struct Splitter {
    pub delimiter: u8,
    /// It is made at the first quote, because that takes longer than reading a small file.
    quoting: Option<csv_core::Reader>,
    unquoted: Vec<u8>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, quoting: None, unquoted: Vec::new() }
    }

    /// One line as a row, unless it leaves a quote open.
    pub fn row(&mut self, line: u64, text: &str) -> Option<Row> {
        let mut row = Row { line, text: text.into(), cells: Vec::new() };
        self.split(&mut row).then_some(row)
    }

    /// Cuts the row's text into cells. False, with the text untouched, if a quote is still open.
    pub fn split(&mut self, row: &mut Row) -> bool {
        row.cells.clear();
        if ALIGNED.contains(&self.delimiter) {
            split_aligned(row, self.delimiter);
            return true;
        }
        let mut start = 0;
        let (words, rest) = row.text.as_bytes().as_chunks::<8>();
        // Padded with a byte that UTF-8 never has.
        let last = rest.iter().rev().fold(u64::MAX, |word, &byte| word << 8 | u64::from(byte));
        for (place, word) in
            words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]).enumerate()
        {
            if bytes_equal(word, b'"') != 0 {
                return self.split_quoted(row);
            }
            let mut marks = bytes_equal(word, self.delimiter);
            while marks != 0 {
                let at = 8 * place + marks.trailing_zeros() as usize / 8;
                row.cells.push(start..at);
                (start, marks) = (at + 1, marks & (marks - 1));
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
            // Padding would hide an opening quote.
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

/// The top bit of each byte of `word` that is `byte`. Cells are too short to repay a call to memchr.
#[inline]
fn bytes_equal(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let differences = word ^ u64::from_le_bytes([byte; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}

/// A unit in brackets stays with its name, and a time of day with its date.
fn split_aligned(Row { text, cells, .. }: &mut Row, way: u8) {
    let is_date = |word: &str| {
        word.len() >= 8 && word.matches(['-', '/', '.']).count() == 2 && !word.contains(':')
    };
    for word in text.split_whitespace() {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        match cells.last_mut() {
            Some(last)
                if word.starts_with(['(', '['])
                    || (way == WIDE_GAPS && start == last.end + 1)
                    || (way == WORDS_BUT_TIMES
                        && word.contains(':')
                        && is_date(&text[last.clone()])) =>
            {
                last.end = start + word.len()
            }
            _ => cells.push(start..start + word.len()),
        }
    }
}

/// A spreadsheet's `#N/A` and its kin are cells, not comments.
pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("//")
        || line.strip_prefix('#').is_some_and(|rest| {
            !["N/A", "VALUE!", "DIV/0!", "REF!", "NUM!", "NAME?"]
                .iter()
                .any(|code| rest.starts_with(code))
        })
}
