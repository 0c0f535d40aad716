//! One cell's number, as stations write it.

use fogtab_input::{Column, DecimalMark, parse_number};

/// A number, and what the station says about it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reading {
    pub value: f64,
    /// "Less than".
    pub is_upper_bound: bool,
    /// The hours that an amount of rain fell in, where the cell says.
    pub hours: Option<u8>,
}

impl From<f64> for Reading {
    fn from(value: f64) -> Self {
        Self { value, is_upper_bound: false, hours: None }
    }
}

/// A provider's own way to write a number, in the column's unit. `None` is a gap.
pub(super) type Decode = fn(&str) -> Result<Option<Reading>, String>;

/// A number alone, for a [`Decode`].
pub(super) fn number(text: &str) -> Result<f64, String> {
    parse_number(text, DecimalMark::Point)
}

/// Whether it is a number that loggers write for nothing: a row of nines, or the end of a word's range.
pub(super) fn is_code(number: f64) -> bool {
    let digits = format!("{}", number.abs()).replace('.', "");
    number == 0.0
        || number == -1.0
        || digits.bytes().all(|digit| digit == b'9')
        || ["6999", "7999", "32767", "32768", "65535"].contains(&digits.as_str())
}

/// `1/4` or `1 1/2`, and what follows it.
pub(super) fn fraction(text: &str) -> Option<(f64, &str)> {
    let (before, after) = text.split_once('/')?;
    let (whole, numerator) = before.rsplit_once([' ', '-']).unwrap_or(("0", before));
    let (denominator, rest) =
        after.split_at(after.find(|c: char| !c.is_ascii_digit()).unwrap_or(after.len()));
    let [whole, numerator, denominator] =
        [whole, numerator, denominator].map(|part| part.trim().parse::<u16>().ok().map(f64::from));
    (numerator? < denominator?).then_some((whole? + numerator? / denominator?, rest))
}

/// The cell's value in its dimension's own unit.
pub(super) fn styled(column: &Column, text: &str, mark: DecimalMark) -> Result<Reading, String> {
    // NOAA marks a variable value with V, and a suspect one with s.
    let unmarked = Some(text.trim_end_matches(['V', 's', '*', '+']))
        .filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
    let text = unmarked.unwrap_or(text);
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
    Ok(Reading { is_upper_bound: text.starts_with(['<', '≤', 'M']), ..value?.into() })
}
