//! Reads lines of text in any common encoding, with any line ending.

use crate::message::Error;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
const MAX_TEXT_BYTES: usize = 1 << 24;

/// A streaming reader of lines of text.
///
/// It decodes UTF-8 and UTF-16, with or without a byte order mark, and reads any line that is not
/// valid UTF-8 as Windows-1252. Lines may end in LF, CRLF or CR.
pub struct Lines {
    source: BufReader<Box<dyn Read + Send>>,
    /// The file name that error messages show.
    pub name: String,
    /// The number of the line that was read last, counted from 1.
    pub number: u64,
    raw: Vec<u8>,
    after_carriage_return: bool,
}

impl Lines {
    /// Opens a file, or standard input if `path` is `-`.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be opened or read, or if it is a zip archive (such as an `.xlsx`
    /// workbook), a gzip file or UTF-32 text.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::new("standard input".into(), Box::new(io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        Self::new(name, Box::new(file))
    }

    /// Reads from any source. `name` replaces the file name in error messages.
    ///
    /// # Errors
    ///
    /// Fails if the first bytes cannot be read, or show a zip archive, a gzip file or UTF-32 text.
    pub fn new(name: String, mut source: Box<dyn Read + Send>) -> Result<Self, Error> {
        let mut start = Vec::new();
        source
            .by_ref()
            .take(64)
            .read_to_end(&mut start)
            .map_err(|error| unreadable(&name, &error))?;
        let unsupported = [
            (&b"PK\x03\x04"[..], "a zip archive or a workbook"),
            (b"\x1f\x8b", "compressed with gzip"),
            (b"\xff\xfe\0\0", "UTF-32"),
        ];
        if let Some((_, kind)) = unsupported.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Err(format!("{name}: the file is {kind}; save it as plain UTF-8 text").into());
        }
        let encoding = unmarked_utf16(&start);
        let whole = io::Cursor::new(start).chain(source);
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .bom_override(true)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(whole);
        let source = BufReader::with_capacity(1 << 16, Box::new(decoded) as Box<dyn Read + Send>);
        Ok(Self { source, name, number: 0, raw: Vec::new(), after_carriage_return: false })
    }

    /// Appends the next line to `text`, without its line ending. Returns `false` at the end of the
    /// file.
    ///
    /// # Errors
    ///
    /// Fails on an I/O error, or if the line contains a zero byte or is longer than 1 MiB.
    pub fn read(&mut self, text: &mut String) -> Result<bool, Error> {
        self.raw.clear();
        loop {
            let buffer = match self.source.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other.map_err(|error| unreadable(&self.name, &error))?,
            };
            if buffer.is_empty() && self.raw.is_empty() {
                return Ok(false);
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, buffer);
            self.raw.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            let (ending, taken) = (end.map(|at| buffer[at]), end.map_or(buffer.len(), |at| at + 1));
            self.source.consume(taken);
            if ending == Some(0) || self.raw.len() > MAX_LINE_BYTES {
                let reason = if ending == Some(0) {
                    "the line contains a zero byte, so this is not a text file"
                } else {
                    "the line is longer than the limit of 1 MiB"
                };
                return Err(format!("{}, line {}: {reason}", self.name, self.number + 1).into());
            }
            self.after_carriage_return = ending == Some(b'\r');
            if ending.is_some() || taken == 0 {
                break;
            }
        }
        self.number += 1;
        match std::str::from_utf8(&self.raw) {
            // Concatenated files have byte order marks and DOS end-of-file bytes in the middle.
            Ok(line) => {
                text.push_str(line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'))
            }
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(&self.raw).0),
        }
        Ok(true)
    }
}

/// Detects UTF-16 without a byte order mark: mostly ASCII text has a zero in every other byte.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |parity| {
        4 * start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    format!("{name}: cannot read it: {error}").into()
}

/// Reads a whole text file as [`Lines`] does, and returns it with `\n` line endings.
///
/// # Errors
///
/// Fails if [`Lines::open`] or [`Lines::read`] fails, or if the text is larger than 16 MiB.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let (mut lines, mut text) = (Lines::open(path)?, String::new());
    while lines.read(&mut text)? {
        text.push('\n');
        if text.len() > MAX_TEXT_BYTES {
            return Err(
                format!("{}: the file is larger than the limit of 16 MiB", lines.name).into()
            );
        }
    }
    Ok(text)
}
