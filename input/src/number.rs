//! Parses numbers with a decimal point or comma, with or without thousands separators.

use crate::message::quoted;

const MISSING_VALUE_MARKERS: [&str; 15] = [
    "", "m", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "*", "///", "////", "<na>",
    "nat",
];

/// Returns whether a cell is empty or holds a missing-value marker, such as `NA`, `M`, `null` or
/// `-`. Case is ignored.
#[doc(alias = "missing")]
#[inline]
pub fn is_gap(text: &str) -> bool {
    !text.ends_with(|c: char| c.is_ascii_digit())
        && MISSING_VALUE_MARKERS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// The decimal separator of a file. It decides how an ambiguous number such as `1,234` is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DecimalMark {
    /// The file shows neither separator, or both.
    #[default]
    Unknown,
    /// A decimal point, as in `1.5`.
    Point,
    /// A decimal comma, as in `1,5`.
    Comma,
}

impl DecimalMark {
    /// Infers the mark from one cell. `1,234` and `1.234` are ambiguous, and give `Unknown`.
    pub(super) fn shown_by(cell: &str) -> Self {
        match cell.rfind(['.', ',']) {
            Some(at)
                if !is_grouped(cell, char::from(cell.as_bytes()[at]))
                    && parse_number(cell, Self::Unknown).is_ok() =>
            {
                if cell.as_bytes()[at] == b'.' {
                    Self::Point
                } else {
                    Self::Comma
                }
            }
            _ => Self::Unknown,
        }
    }
}

/// Whether `text` could be an integer with `mark` as its thousands separator.
fn is_grouped(text: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && is_digits(first)
            && !first.starts_with('0')
            && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
    })
}

/// Parses a finite number, which may have a decimal comma or thousands separators.
///
/// # Errors
///
/// Returns a message if `text` is not a finite number, or is ambiguous: `1,234` when `mark` is
/// unknown, or `1.234` when `mark` is a comma.
///
/// # Examples
///
/// ```
/// use fogtab_input::{DecimalMark, parse_number};
///
/// assert_eq!(parse_number("0,125", DecimalMark::Unknown), Ok(0.125));
/// assert_eq!(parse_number("1,234", DecimalMark::Point), Ok(1234.0));
/// assert!(parse_number("1,234", DecimalMark::Unknown).is_err());
/// ```
#[inline(always)]
pub fn parse_number(text: &str, mark: DecimalMark) -> Result<f64, String> {
    match short_decimal(text.as_bytes()) {
        Some(value) if mark != DecimalMark::Comma => Ok(value),
        _ => parse_any(text, mark),
    }
}

#[inline(never)]
fn parse_any(text: &str, mark: DecimalMark) -> Result<f64, String> {
    plain_number(text, mark).map_or_else(|| parse_localised(text, mark), Ok)
}

/// Whether the text is a number with either decimal mark.
pub(super) fn is_number(text: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .into_iter()
        .any(|mark| parse_number(text, mark).is_ok())
}

/// The fast path, for a number in Rust's own syntax.
#[inline]
pub(super) fn plain_number(text: &str, mark: DecimalMark) -> Option<f64> {
    let any_number = || text.parse().ok().filter(|value: &f64| value.is_finite());
    let value = short_decimal(text.as_bytes()).or_else(any_number)?;
    (mark != DecimalMark::Comma || !is_grouped(text, '.')).then_some(value)
}

/// Parses up to 15 characters of digits and a decimal point, after an optional minus sign. Both
/// operands of the division are then exact, so it rounds as `str::parse` does, in a third of the
/// time.
#[inline(always)]
fn short_decimal(text: &[u8]) -> Option<f64> {
    const POWERS_OF_TEN: [f64; 15] =
        [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let is_negative = text.first() == Some(&b'-');
    let digits = &text[usize::from(is_negative)..];
    if digits.len() > POWERS_OF_TEN.len() || !digits.last()?.is_ascii_digit() {
        return None;
    }
    let (mut whole, mut decimals) = (0_i64, 0);
    for (at, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => whole = 10 * whole + i64::from(byte - b'0'),
            b'.' if decimals == 0 => decimals = digits.len() - 1 - at,
            _ => return None,
        }
    }
    Some((whole as f64 / POWERS_OF_TEN[decimals]).copysign(if is_negative { -1.0 } else { 1.0 }))
}

fn parse_localised(text: &str, mark: DecimalMark) -> Result<f64, String> {
    let plain = text
        .trim()
        .replace('\u{2212}', "-")
        .replace(['\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'], " ");
    let (mut whole, mut fraction) = match plain.rfind(['.', ',']) {
        Some(at) => plain.split_at(at),
        None => (plain.as_str(), ""),
    };
    if let Some(last_mark) =
        fraction.chars().next().filter(|&last_mark| is_grouped(&plain, last_mark))
    {
        match (last_mark, mark) {
            _ if whole.contains(last_mark) => (whole, fraction) = (&plain, ""),
            (',', DecimalMark::Point) => (whole, fraction) = (&plain, ""),
            (',', DecimalMark::Comma) | ('.', DecimalMark::Point | DecimalMark::Unknown) => {}
            _ => {
                let (decimal, thousands) = (plain.replace(',', "."), plain.replace(last_mark, ""));
                return Err(format!(
                    "{} could mean {decimal} or {thousands}; write {decimal}0 or {thousands}",
                    quoted(text)
                ));
            }
        }
    }
    let separator = [',', '.', ' '].into_iter().find(|&separator| is_grouped(whole, separator));
    let whole = separator.map_or(whole.into(), |separator| whole.replace(separator, ""));
    match format!("{whole}{}", fraction.replace(',', ".")).parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(format!("{} is not a finite number", quoted(text))),
        Err(_) => Err(format!("{} is not a number", quoted(text))),
    }
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point, Unknown};
    use super::*;

    #[test]
    fn numbers_read_as_their_writers_meant_them() {
        for (text, mark, value) in [
            ("0,125", Unknown, 0.125),
            ("1,5e-3", Unknown, 0.0015),
            ("1.234", Unknown, 1.234),
            ("1,234", Comma, 1.234),
            ("1,234", Point, 1234.0),
            ("1.234,5", Unknown, 1234.5),
            ("1,234.5", Unknown, 1234.5),
            ("1,234,567", Unknown, 1_234_567.0),
            ("12\u{202f}500", Unknown, 12500.0),
            ("\u{2212}5", Unknown, -5.0),
        ] {
            assert_eq!(parse_number(text, mark), Ok(value), "{text}");
        }
    }

    #[test]
    fn short_decimals_are_read_to_the_bit() {
        for step in 0..200_000_u64 {
            let digits = (step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (step % 64)).to_string();
            let (whole, part) = digits.split_at(step as usize / 64 % (digits.len() + 1));
            for text in [
                format!("{whole}.{part}"),
                format!("-{whole}.{part}"),
                format!("-{digits}"),
                format!("{whole}.{part}.1"),
            ] {
                assert_eq!(
                    plain_number(&text, Point).map(f64::to_bits),
                    text.parse().ok().map(f64::to_bits),
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn ambiguous_and_malformed_numbers_are_rejected() {
        for (text, mark) in [
            ("1,234", Unknown),
            ("1.234", Comma),
            ("1,2,3", Point),
            ("1 2", Point),
            ("nan", Point),
            ("1e999", Point),
            ("", Point),
        ] {
            assert!(parse_number(text, mark).is_err(), "{text}");
        }
    }
}
