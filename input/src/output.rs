//! Numbers and text written so that they read back.

use crate::number::{DecimalMark, parse_number};

/// The shortest text that reads back as the same number.
#[inline]
pub fn push_number(line: &mut String, value: f64) {
    push_shortest(line, value);
}

/// Each number as [`push_number`] writes it, and a comma. One that is not finite is left empty.
#[inline]
pub fn push_numbers<const N: usize>(line: &mut String, values: [f64; N]) {
    // All are written before any is copied: reading digits that were just stored stalls.
    let mut buffers = [(); N].map(|()| zmij::Buffer::new());
    let mut texts = [""; N];
    for ((text, buffer), value) in texts.iter_mut().zip(&mut buffers).zip(values) {
        if value.is_finite() {
            *text = buffer.format_finite(value);
        }
    }
    for text in texts {
        line.push_str(text.strip_suffix(".0").unwrap_or(text));
        line.push(',');
    }
}

/// [`push_number`] for a number of single precision.
#[inline]
pub fn push_single(line: &mut String, value: f32) {
    push_shortest(line, value);
}

#[inline]
fn push_shortest(line: &mut String, value: impl zmij::Float) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format(value);
    line.push_str(text.strip_suffix(".0").unwrap_or(text));
}

/// A cell that a spreadsheet will show as text, and never run as a formula.
pub fn push_text(line: &mut String, text: &str) {
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r'])
        && text.len() > 1
        && parse_number(text, DecimalMark::Point).is_err();
    let guard = if is_formula { "'" } else { "" };
    if text.starts_with('#') || text.contains([',', '"', '\n', '\r', ';']) {
        line.extend(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        line.extend([guard, text]);
    }
}

/// `value` to `count` significant digits, with no trailing zeros.
pub fn digits(value: f64, count: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
