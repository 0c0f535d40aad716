//! Parses the number in one cell, including the fractions and bounds that stations write.

use fogtab_input::{Column, DecimalMark, is_gap, parse_number};

/// A number and its qualifiers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Reading {
    pub value: f64,
    /// The value was reported as "less than".
    pub is_upper_bound: bool,
    /// The value was reported as "more than", or is the maximum that can be reported.
    pub is_lower_bound: bool,
    /// The value is already in the internal unit of its role, whatever the column's unit is.
    pub is_converted: bool,
    /// The accumulation period of a rain amount, if the cell gives it.
    pub hours: Option<u8>,
}

impl From<f64> for Reading {
    fn from(value: f64) -> Self {
        Self { value, ..Self::default() }
    }
}

/// Parses a provider's encoding of a number, in the column's unit. `None` is a missing value.
pub(crate) type Decode = fn(&str) -> Result<Option<Reading>, String>;

/// Recognises missing values, including data loggers' infinities and the markers of NDBC and DWD.
#[inline]
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 7] = ["inf", "-inf", "+inf", "infinity", "-infinity", "mm", "---"];
    !text.ends_with(|c: char| c.is_ascii_digit())
        && (is_gap(text) || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)))
}

/// Parses a number without a unit, for a [`Decode`].
pub(crate) fn number(text: &str) -> Result<f64, String> {
    parse_number(text, DecimalMark::Point)
}

/// Whether loggers use this number for a missing value: 0, -1, all nines or a storage limit.
pub(crate) fn is_code(number: f64) -> bool {
    let digits = format!("{}", number.abs()).replace('.', "");
    number == 0.0
        || number == -1.0
        || digits.bytes().all(|digit| digit == b'9')
        || ["6999", "7999", "32767", "32768", "65535"].contains(&digits.as_str())
}

/// Whether the number is 99, 99.9 or similar, which may be a missing-value code or a real value.
#[inline]
pub(crate) fn is_nines(number: f64) -> bool {
    [99.0, 99.9, 99.99, 999.0, 999.9, 9999.0].contains(&number)
}

/// Parses a fraction such as `1/4` or `1 1/2`, and returns it with the remaining text.
pub(crate) fn fraction(text: &str) -> Option<(f64, &str)> {
    let (before, after) = text.split_once('/')?;
    let (whole, numerator) = before.rsplit_once([' ', '-']).unwrap_or(("0", before));
    let (denominator, rest) =
        after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len()));
    let [whole, numerator, denominator] =
        [whole, numerator, denominator].map(|part| part.trim().parse::<u16>().ok().map(f64::from));
    (numerator? < denominator?).then_some((whole? + numerator? / denominator?, rest))
}

/// Parses a cell that has a unit, a bound or a fraction, and converts it to the internal unit.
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
