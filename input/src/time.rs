//! Parses dates and times in the formats that weather services and spreadsheets write.

use crate::message;
use crate::message::quoted;
use crate::number::{DecimalMark, parse_number};
use crate::syntax::{CommandLine, Message};
use chrono::NaiveDate;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// Spreadsheets count days from 30 December 1899.
const SPREADSHEET_DAY_OF_1970: f64 = 25_569.0;

/// The format of a time column, for cases where the text alone is ambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeStyle {
    /// The day comes before the month, as in `31/12/2025`.
    DayFirst,
    /// The month comes before the day, as in `12/31/2025`.
    MonthFirst,
    /// Unix time: seconds since 1 January 1970.
    UnixSeconds,
    /// A spreadsheet serial date: days since 30 December 1899.
    SpreadsheetDays,
}

impl TimeStyle {
    /// Each style, with the name by which users select it.
    pub const NAMES: [(&str, Self); 4] = [
        ("dmy", Self::DayFirst),
        ("mdy", Self::MonthFirst),
        ("unix", Self::UnixSeconds),
        ("excel", Self::SpreadsheetDays),
    ];

    /// Infers the order of day and month from a date that is valid in only one order, such as
    /// `2/13/2025`. Returns `None` for any other text.
    pub fn shown_by(text: &str) -> Option<Self> {
        match [Self::DayFirst, Self::MonthFirst].map(|style| seconds(text, Some(style)).is_ok()) {
            [true, false] => Some(Self::DayFirst),
            [false, true] => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

/// Parses a date with an optional time of day, and returns Unix time in seconds.
///
/// A time without a zone is treated as UTC, because fogtab uses only differences between times. No
/// `style` is needed if the year comes first, the month is a name, or the date is written with dots
/// and the day first.
///
/// # Errors
///
/// Returns a message if `text` is not a valid date and time in the years 1800 to 2199, or needs a
/// `style` for the order of day and month. With a numeric style, it fails if `text` is not a
/// number, or is 1e10 seconds or more from 1970.
///
/// # Examples
///
/// ```
/// use fogtab_input::time::{TimeStyle, seconds};
///
/// assert_eq!(seconds("1970-01-02 01:00 +01:00", None), Ok(86_400));
/// assert_eq!(seconds("02/01/1970", Some(TimeStyle::DayFirst)), Ok(86_400));
/// assert!(seconds("02/01/1970", None).is_err());
/// ```
pub fn seconds(text: &str, style: Option<TimeStyle>) -> Result<i64, String> {
    parse_seconds(text, style).map_err(|message| message.render(&CommandLine))
}

/// Like [`seconds`], but the error is a [`Message`] that any front end can render.
///
/// # Errors
///
/// Fails in the same cases as [`seconds`].
pub fn parse_seconds(text: &str, style: Option<TimeStyle>) -> Result<i64, Message> {
    let count = |unix_epoch: f64, unit_seconds: f64| {
        let seconds = (parse_number(text, DecimalMark::Point)? - unix_epoch) * unit_seconds;
        if seconds.abs() < 1e10 {
            Ok(seconds.round() as i64)
        } else {
            Err(message!(
                "the time {} is more than 300 years from 1970; check the unit of the time column",
                quoted(text)
            ))
        }
    };
    match style {
        Some(TimeStyle::UnixSeconds) => count(0.0, 1.0),
        Some(TimeStyle::SpreadsheetDays) => count(SPREADSHEET_DAY_OF_1970, 86_400.0),
        _ => calendar_seconds(text, style).ok_or_else(|| {
            let is_date = |style| calendar_seconds(text, Some(style)).is_some();
            if is_date(TimeStyle::DayFirst) || is_date(TimeStyle::MonthFirst) {
                message!("cannot tell the order of day and month in {}; add :dmy or :mdy to {--column time=NAME}", quoted(text))
            } else {
                message!("{} is not a date and time such as 2025-02-08 13:00; for a count of seconds or days, add :unix or :excel to {--column time=NAME}", quoted(text))
            }
        }),
    }
}

struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn take(&mut self, max_len: usize, accept: impl Fn(&u8) -> bool) -> &'a [u8] {
        let (taken, rest) =
            self.0.split_at(self.0.iter().take(max_len).take_while(|byte| accept(byte)).count());
        self.0 = rest;
        taken
    }

    fn skip(&mut self, among: &[u8]) -> &'a [u8] {
        self.take(usize::MAX, |byte| among.contains(byte))
    }

    /// Reads up to `max_len` digits, and returns their value and their count.
    fn number(&mut self, max_len: usize) -> Option<(u32, usize)> {
        let digits = self.take(max_len, u8::is_ascii_digit);
        (!digits.is_empty()).then(|| {
            (
                digits.iter().fold(0, |value, digit| 10 * value + u32::from(digit - b'0')),
                digits.len(),
            )
        })
    }

    /// Reads a number, or a month name, which is returned with a digit count of 0.
    fn date_part(&mut self, max_len: usize) -> Option<(u32, usize)> {
        self.number(max_len).or_else(|| {
            let name = self.take(9, u8::is_ascii_alphabetic).get(..3)?;
            Some((
                MONTHS.iter().position(|month| month.as_bytes().eq_ignore_ascii_case(name))? as u32
                    + 1,
                0,
            ))
        })
    }

    fn date(&mut self, style: Option<TimeStyle>) -> Option<NaiveDate> {
        const SEPARATORS: &[u8] = b"-/., ";
        let (first, first_digits) = self.date_part(4)?;
        let separator = self.skip(SEPARATORS);
        let (second, second_digits) = self.date_part(2)?;
        self.skip(SEPARATORS);
        let (third, third_digits) = self.number(if first_digits == 4 { 2 } else { 4 })?;
        let year =
            if third_digits == 2 { third + if third < 69 { 2000 } else { 1900 } } else { third };
        let (year, month, day) = match (first_digits, second_digits, style) {
            (4, ..) => (first, second, third),
            (0, ..) | (_, 1.., Some(TimeStyle::MonthFirst)) => (year, first, second),
            (_, 0, _) | (.., Some(TimeStyle::DayFirst)) => (year, second, first),
            // Dates written with dots put the day first.
            _ if separator == b"." => (year, second, first),
            _ => return None,
        };
        NaiveDate::from_ymd_opt(year as i32, month, day).filter(|_| (1800..2200).contains(&year))
    }

    /// Reads hours, minutes and seconds, with or without colons. Missing parts are 0.
    fn clock(&mut self) -> [u32; 3] {
        [(); 3].map(|()| {
            let value = self.number(2).map_or(0, |number| number.0);
            self.skip(b":");
            value
        })
    }
}

fn calendar_seconds(text: &str, style: Option<TimeStyle>) -> Option<i64> {
    let mut scanner = Scanner(text.as_bytes());
    let date = scanner.date(style)?;
    scanner.skip(b"T ,_");
    let [mut hour, minute, second] = scanner.clock();
    if !scanner.skip(b".").is_empty() {
        scanner.take(usize::MAX, u8::is_ascii_digit);
    }
    scanner.skip(b" ");
    let word = scanner.take(3, u8::is_ascii_alphabetic);
    let is = |known: &str| word.eq_ignore_ascii_case(known.as_bytes());
    if (is("am") || is("pm")) && (1..=12).contains(&hour) {
        hour = hour % 12 + if is("pm") { 12 } else { 0 };
    } else if !["", "z", "utc", "gmt"].into_iter().any(is) {
        return None;
    }
    let utc_offset_s = match scanner.skip(b"+-") {
        [] => 0,
        sign => {
            let [hours, minutes, _] = scanner.clock();
            i64::from(3600 * hours + 60 * minutes) * if sign == b"-" { -1 } else { 1 }
        }
    };
    let since_midnight = 3600 * hour + 60 * minute + second;
    let is_valid = scanner.0.is_empty() && minute < 60 && second <= 60 && since_midnight <= 86_400;
    is_valid.then_some(
        date.and_hms_opt(0, 0, 0)?.and_utc().timestamp() + i64::from(since_midnight) - utc_offset_s,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `date -u -d '2025-02-08 13:00' +%s`
    const INSTANT: i64 = 1_739_019_600;

    #[test]
    fn one_instant_reads_the_same_in_every_spelling() {
        let plain = [
            "2025-02-08 13:00",
            "2025-02-08T13:00:00.000Z",
            "2025020813",
            "202502081300",
            "2025/2/8 13:00:00",
            "08.02.2025 13:00",
        ];
        let with_zone_or_name = [
            "2025-02-08T18:30:00+05:30",
            "2025-02-08 08:00 -0500",
            "8 Feb 2025 1:00 PM",
            "February 8, 2025 13:00 UTC",
            "08-Feb-25 13:00",
        ];
        for text in plain.into_iter().chain(with_zone_or_name) {
            assert_eq!(seconds(text, None), Ok(INSTANT), "{text}");
        }
        for (text, (_, style)) in ["8/2/2025 13:00", "2/8/25 1:00 pm", "1739019600", "45696.541667"]
            .into_iter()
            .zip(TimeStyle::NAMES)
        {
            assert_eq!(seconds(text, Some(style)), Ok(INSTANT), "{text}");
        }
    }

    #[test]
    fn an_ambiguous_or_impossible_time_is_rejected() {
        assert!(seconds("02/08/2025 13:00", None).unwrap_err().contains(":dmy"));
        for text in [
            "2025-02-30 00:00",
            "2025-02-08 25:00",
            "2025-02-08 13:00 EST",
            "13:00",
            "1739019600",
            "",
        ] {
            assert!(seconds(text, None).is_err(), "{text}");
        }
        assert_eq!(TimeStyle::shown_by("2/13/2025"), Some(TimeStyle::MonthFirst));
    }
}
