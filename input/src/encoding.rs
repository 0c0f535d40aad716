//! Recognises a text's encoding from its bytes, or from the result of decoding it wrongly.

use crate::message;
use crate::syntax::{Message, ToMessage};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The characters of Windows-1252, other than letters, that are common in Western text.
const USUAL_SYMBOLS: &str = "\u{a0}°º¹²³µ·±×©®§£€«»–—’“”…";

/// Detects UTF-16 without a byte order mark: mostly ASCII text has a zero in every other byte.
pub(super) fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |parity| {
        4 * start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether the start of a file is UTF-8 that goes beyond ASCII. Text in another encoding is almost
/// never valid UTF-8.
pub(super) fn shows_utf8(start: &[u8]) -> bool {
    // The last character may be cut off.
    let is_valid =
        std::str::from_utf8(start).map_or_else(|fault| fault.error_len().is_none(), |_| true);
    is_valid && start.utf8_chunks().next().is_some_and(|chunk| !chunk.valid().is_ascii())
}

/// Whether a line that was decoded as Windows-1252 is unlike Western text, in which accented
/// letters and symbols seldom come three in a row.
pub(super) fn looks_garbled(line: &str) -> bool {
    let is_usual = |c: char| ('À'..='ÿ').contains(&c) || USUAL_SYMBOLS.contains(c);
    line.split(|c: char| c.is_ascii())
        .any(|run| run.chars().count() > 2 || !run.chars().all(is_usual))
}

/// A file's name, followed by advice on its encoding if its text looks garbled. The advice comes
/// this early because any other fault may follow from it.
pub(super) fn with_advice(name: &str, is_garbled: bool) -> Message {
    if is_garbled { message!("{} (which {})", name, garbled_advice()) } else { name.to_message() }
}

/// Words that follow the name of a file whose text looks garbled.
pub(super) fn garbled_advice() -> Message {
    message!(
        "is not UTF-8 and looks garbled as Windows-1252, so name its encoding with {--encoding}, such as euc-kr, shift_jis, gbk or windows-1251"
    )
}
