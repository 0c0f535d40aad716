//! Reads lines of text in any common encoding, with any line ending.

use crate::encoding::{looks_garbled, shows_utf8, unmarked_utf16};
use crate::message::Error;
use crate::options::{Replacement, TextOptions};
use crate::syntax::Message;
use encoding_rs::{Encoding, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
const MAX_TEXT_BYTES: usize = 1 << 24;
const BUFFER_BYTES: usize = 1 << 16;
pub(super) const IS_JSON: &str =
    "the file is JSON; convert it to CSV, with a header and one row of values on each line";

/// A streaming reader of lines of text.
///
/// It decodes UTF-8 and UTF-16, with or without a byte order mark, and reads any line that is not
/// valid UTF-8 as Windows-1252. [`Lines::with`] selects another encoding. Lines may end in LF, CRLF or CR.
pub struct Lines {
    source: BufReader<Box<dyn Read + Send>>,
    /// The file name that error messages show.
    pub name: String,
    /// The number of the line that was read last, counted from 1.
    pub number: u64,
    /// Remarks on the file for the user, which [`Delimited::notes`](crate::Delimited::notes) passes
    /// on.
    pub notes: Vec<Message>,
    /// Whether the text is known to be decoded correctly.
    pub(super) is_unicode: bool,
    /// Whether a line that was read as Windows-1252 does not look like Western text.
    pub(super) is_garbled: bool,
    pub(super) replacements: Vec<Replacement>,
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
        let is_unicode = encoding.is_some() || Encoding::for_bom(&start).is_some();
        Ok(Self {
            source: decoded(io::Cursor::new(start).chain(source), encoding),
            name,
            number: 0,
            notes: Vec::new(),
            is_unicode,
            is_garbled: false,
            replacements: Vec::new(),
            raw: Vec::new(),
            after_carriage_return: false,
        })
    }

    /// Applies the user's options. Call it before any line is read.
    ///
    /// # Errors
    ///
    /// Fails if the first bytes cannot be read.
    pub fn with(mut self, options: &TextOptions) -> Result<Self, Error> {
        self.replacements.extend_from_slice(&options.replacements);
        if options.encoding.is_some() && !self.is_unicode {
            let mut start = Vec::new();
            let read = self.source.by_ref().take(BUFFER_BYTES as u64).read_to_end(&mut start);
            read.map_err(|error| unreadable(&self.name, &error))?;
            let encoding = options.encoding.filter(|_| !shows_utf8(&start));
            self.source = decoded(io::Cursor::new(start).chain(self.source), encoding);
            self.is_unicode = true;
        }
        Ok(self)
    }

    /// Returns the whole text with `\n` line endings. Its lines can still be read afterwards. Call it
    /// before any line is read.
    ///
    /// # Errors
    ///
    /// Fails if [`Lines::read`] fails, or if the text is larger than 16 MiB.
    pub fn text(&mut self) -> Result<String, Error> {
        let mut text = String::new();
        while self.read(&mut text)? {
            text.push('\n');
            if text.len() > MAX_TEXT_BYTES {
                let name = &self.name;
                return Err(format!("{name}: the file is larger than the limit of 16 MiB").into());
            }
        }
        self.source = BufReader::new(Box::new(io::Cursor::new(text.clone())));
        (self.number, self.after_carriage_return) = (0, false);
        Ok(text)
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
                } else if starts_json(&self.raw) {
                    IS_JSON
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
            Err(_) => {
                let line = WINDOWS_1252.decode_without_bom_handling(&self.raw).0;
                self.is_garbled = self.is_garbled || looks_garbled(&line);
                text.push_str(&line);
            }
        }
        Ok(true)
    }
}

impl TextOptions {
    /// Opens a file with these options, or standard input if `path` is `-`.
    ///
    /// # Errors
    ///
    /// Fails as [`Lines::open`] does.
    pub fn open(&self, path: &Path) -> Result<Lines, Error> {
        Lines::open(path)?.with(self)
    }
}

/// Converts to UTF-8. With no encoding and no byte order mark, the bytes pass through unchanged.
fn decoded(
    source: impl Read + Send + 'static,
    encoding: Option<&'static Encoding>,
) -> BufReader<Box<dyn Read + Send>> {
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(encoding)
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(source);
    BufReader::with_capacity(BUFFER_BYTES, Box::new(decoder))
}

/// Whether the first line of a file opens a JSON object or array, unlike a title such as `[Data]`.
pub(super) fn starts_json(line: &[u8]) -> bool {
    let mut bytes = line.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (bytes.next(), bytes.next()),
        (Some(b'{'), None | Some(b'"')) | (Some(b'['), None | Some(b'"' | b'{' | b'['))
    )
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
    Lines::open(path)?.text()
}
