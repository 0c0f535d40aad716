//! Formats numbers and text for CSV output and reports.

use crate::number::{DecimalMark, parse_number};
use std::collections::{HashMap, HashSet};

/// Appends the shortest decimal text that parses back to exactly `value`.
#[inline]
pub fn push_number(line: &mut String, value: f64) {
    push_shortest(line, value);
}

/// Appends each value as [`push_number`] does, followed by a comma. A value that is not finite
/// gives an empty cell.
#[inline]
pub fn push_numbers<const N: usize>(line: &mut String, values: [f64; N]) {
    // Format every value before copying any: loading digits that were just stored stalls the CPU.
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

/// Appends the shortest decimal text that parses back to exactly the same `f32`.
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

/// Appends `text` as a CSV cell, in quotes if necessary.
///
/// Text that a spreadsheet would run as a formula gets a leading apostrophe.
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

/// Formats `value` to `count` significant digits, without trailing zeros. `count` must be at least
/// 1.
///
/// Magnitudes below 1e-4, or of 1e7 and above, are written with an exponent.
///
/// # Examples
///
/// ```
/// assert_eq!(fogtab_input::digits(6.45678, 4), "6.457");
/// assert_eq!(fogtab_input::digits(0.000012, 4), "1.2e-5");
/// ```
pub fn digits(value: f64, count: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// Renames each column whose name is in `reserved` or repeats an earlier one, by appending `_2`,
/// `_3` and so on. Each column is given as its index and its name.
pub fn make_distinct(columns: &mut [(usize, String)], reserved: &[&str]) {
    let given: HashSet<String> = columns.iter().map(|column| column.1.clone()).collect();
    // For each name that is taken, the last number that was appended to it.
    let mut counts: HashMap<String, usize> =
        reserved.iter().map(|&name| (name.into(), 1)).collect();
    for (_, name) in columns {
        let (stem, count) = (name.clone(), counts.entry(name.clone()).or_default());
        *count += 1;
        while *count > 1 {
            *name = format!("{stem}_{count}");
            if !given.contains(name) {
                break;
            }
            *count += 1;
        }
    }
}
