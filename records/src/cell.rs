//! One cell's number, as stations write it.

use fogtab_input::{Column, DecimalMark, is_gap, parse_number};

/// A number, and what the station says about it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reading {
    pub value: f64,
    /// "Less than".
    pub is_upper_bound: bool,
    /// "More than", or the most that is reported.
    pub is_lower_bound: bool,
    /// Whether it is in the role's own unit, whatever the column's is.
    pub is_converted: bool,
    /// The hours that an amount of rain fell in, where the cell says.
    pub hours: Option<u8>,
}

impl From<f64> for Reading {
    fn from(value: f64) -> Self {
        Self {
            value,
            is_upper_bound: false,
            is_lower_bound: false,
            is_converted: false,
            hours: None,
        }
    }
}

/// A provider's own way to write a number, in the column's unit. `None` is a gap.
pub(crate) type Decode = fn(&str) -> Result<Option<Reading>, String>;

/// With a data logger's infinities, and the words of NDBC and DWD.
#[inline]
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 7] = ["inf", "-inf", "+inf", "infinity", "-infinity", "mm", "---"];
    !text.ends_with(|c: char| c.is_ascii_digit())
        && (is_gap(text) || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)))
}

/// A number alone, for a [`Decode`].
pub(crate) fn number(text: &str) -> Result<f64, String> {
    parse_number(text, DecimalMark::Point)
}

/// A number as most cells hold it, read faster than by `parse`. Its digits and its power of ten
/// are both exact, so their quotient rounds as `parse` does.
#[inline]
pub(crate) fn short_decimal(text: &str) -> Option<f64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (mut whole, mut scale, mut per_digit) = (0_i64, 1_i64, 1);
    if digits.len() > 15 || !digits.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    for byte in digits.bytes() {
        match byte {
            b'0'..=b'9' => {
                (whole, scale) = (10 * whole + i64::from(byte - b'0'), scale * per_digit)
            }
            b'.' if per_digit == 1 => per_digit = 10,
            _ => return None,
        }
    }
    let value = whole as f64 / scale as f64;
    Some(if digits.len() < text.len() { -value } else { value })
}

/// Whether it is a number that loggers write for nothing: a row of nines, or the end of a word's range.
pub(crate) fn is_code(number: f64) -> bool {
    let digits = format!("{}", number.abs()).replace('.', "");
    number == 0.0
        || number == -1.0
        || digits.bytes().all(|digit| digit == b'9')
        || ["6999", "7999", "32767", "32768", "65535"].contains(&digits.as_str())
}

/// Whether it is 99, 99.9 or the like, which may be a code or may be weather.
#[inline]
pub(crate) fn is_nines(number: f64) -> bool {
    [99.0, 99.9, 99.99, 999.0, 999.9, 9999.0].contains(&number)
}

/// `1/4` or `1 1/2`, and what follows it.
pub(crate) fn fraction(text: &str) -> Option<(f64, &str)> {
    let (before, after) = text.split_once('/')?;
    let (whole, numerator) = before.rsplit_once([' ', '-']).unwrap_or(("0", before));
    let (denominator, rest) =
        after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len()));
    let [whole, numerator, denominator] =
        [whole, numerator, denominator].map(|part| part.trim().parse::<u16>().ok().map(f64::from));
    (numerator? < denominator?).then_some((whole? + numerator? / denominator?, rest))
}

/// The cell's value in its dimension's own unit.
pub(crate) fn styled(column: &Column, text: &str, mark: DecimalMark) -> Result<Reading, String> {
    if text == "CAVOK" && column.dimension.unit("km").is_ok() {
        return Ok(Reading { is_lower_bound: true, ..10.0.into() });
    }
    // NOAA marks a variable value with V, and a suspect one with s.
    let unmarked = Some(text.trim_end_matches(['V', 's', '*', '+']))
        .filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
    let (is_lower_bound, text) =
        (text.starts_with(['>', '≥', 'P']) || text.ends_with('+'), unmarked.unwrap_or(text));
    let unbounded = text.trim_start_matches(['<', '>', '≤', '≥', '=', ' ']);
    let is_miles = column.dimension.unit("mi").is_ok();
    let unbounded = unbounded.strip_prefix(['M', 'P']).filter(|_| is_miles).unwrap_or(unbounded);
    let value = match fraction(unbounded).filter(|_| is_miles) {
        Some((value, unit)) => {
            column.dimension.parse_cell(&format!("{value}{unit}"), column.unit, DecimalMark::Point)
        }
        None if unbounded.starts_with(char::is_alphabetic) => {
            column.dimension.parse_cell(text, column.unit, mark)
        }
        None => column.dimension.parse_cell(unbounded, column.unit, mark),
    };
    Ok(Reading {
        is_upper_bound: text.starts_with(['<', '≤', 'M']),
        is_lower_bound,
        ..value?.into()
    })
}

#[cfg(test)]
mod tests {
    use super::short_decimal;

    #[test]
    fn a_short_decimal_is_what_the_standard_library_reads() {
        for whole in (0..2_000_000_u64).step_by(37).chain([99_999_999_999_999]) {
            for text in [
                format!("{whole}"),
                format!("-{}.{:03}", whole / 1000, whole % 1000),
                format!(".{whole}"),
            ] {
                assert_eq!(short_decimal(&text), text.parse().ok(), "{text}");
            }
        }
        for text in ["", "-", ".", "1.2.3", "--1", "1e3", "1,5", "5.", "1234567890123456"] {
            assert_eq!(short_decimal(text), None, "{text}");
        }
    }
}
