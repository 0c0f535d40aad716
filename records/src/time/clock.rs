//! Reads a row's timestamp from one or several columns.

use crate::cell::number;
use crate::columns::layout::Layout;
use crate::columns::role::Role;
use crate::providers::{Detect, Zone};
use crate::source::Source;
use chrono::NaiveDate;
use fogtab_input::time::{self, TimeStyle};
use fogtab_input::{Error, Heading, Message, Row, header_key, message, quoted, unknown};

const DAY_SECONDS: i64 = 86_400;

#[derive(Clone, Copy)]
enum Date {
    Cell(usize, Option<TimeStyle>),
    /// Year, month and day.
    Parts([usize; 3]),
    /// A typical year, as in EPW files, whose months come from different years and are made
    /// consecutive.
    Typical {
        year: i32,
        month: u32,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    date: Date,
    hour: Option<usize>,
    minute: Option<usize>,
    /// Whether the hour column is written as HHMM, such as 1330.
    has_minutes_in_hour: bool,
    pub zone: Zone,
}

impl Clock {
    pub fn find(source: &mut Source, layout: &Layout) -> Result<Option<Self>, Error> {
        let mut clock = Self {
            date: Date::Parts([0, 1, 2]),
            hour: None,
            minute: None,
            has_minutes_in_hour: false,
            zone: source.provider.zone,
        };
        // `MM` is the month before the hour column, and the minute after it.
        let find = |source: &Source, keys: &[&str], from: usize| {
            let mut names = source.heading().names.iter().enumerate().skip(from);
            names.find(|(_, name)| keys.contains(&header_key(name).as_str())).map(|found| found.0)
        };
        let year = find(source, &["year", "yyyy", "yy", "yr"], 0);
        let month = find(source, &["month", "mo"], 0).or_else(|| find(source, &["mm"], 0));
        let parts = [year, month, find(source, &["day", "dd", "dy"], 0)];
        let hour = layout.get(Role::Hour).map(|mapped| mapped.column.index);
        if layout.declined.contains(&Role::Time) {
            return Ok(None);
        } else if let (Detect::FirstLine(_), None) =
            (source.provider.detect, layout.get(Role::Time))
        {
            (clock.date, clock.hour, clock.minute) =
                (Date::Typical { year: typical_year(source), month: 1 }, Some(3), Some(4));
            return Ok(Some(clock));
        } else if let ([Some(year), Some(month), Some(day)], true) = (
            parts,
            layout
                .get(Role::Time)
                .is_none_or(|mapped| holds_only_hours(source, mapped.column.index)),
        ) {
            (clock.date, clock.hour) = (
                Date::Parts([year, month, day]),
                hour.or(layout.get(Role::Time).map(|mapped| mapped.column.index)),
            );
        } else if let Some(mapped) = layout.get(Role::Time) {
            let index = mapped.column.index;
            let style = mapped
                .style
                .as_deref()
                .map(style_named)
                .transpose()?
                .or_else(|| detect_style(source, index));
            let is_midnight = |cell: &str| {
                time::seconds(cell, style).ok().is_none_or(|seconds| seconds % DAY_SECONDS == 0)
            };
            (clock.date, clock.hour) =
                (Date::Cell(index, style), hour.filter(|_| source.sample(index).all(is_midnight)));
            if style == Some(TimeStyle::UnixSeconds)
                || source
                    .sample(index)
                    .chain([source.heading().names[index].as_str()])
                    .any(names_a_zone)
            {
                clock.zone = if clock.zone == Zone::Unknown { Zone::Utc } else { clock.zone };
            }
        } else {
            return Ok(None);
        }
        clock.minute = clock.hour.and_then(|hour| {
            find(source, &["minute"], 0).or_else(|| {
                find(source, &["mm", "mn", "min"], hour + 1).filter(|&next| next == hour + 1)
            })
        });
        clock.has_minutes_in_hour = clock.hour.is_some_and(|hour| {
            source.sample(hour).any(|cell| {
                (cell.len() == 4 && cell.parse::<u16>().is_ok())
                    || number(cell).is_ok_and(|hour| hour >= 100.0)
            })
        });
        Ok(Some(clock))
    }

    /// The indices of the date and time columns.
    pub fn indices(&self) -> Vec<usize> {
        let date = match self.date {
            Date::Cell(index, _) => vec![index],
            Date::Parts(indices) => indices.into(),
            Date::Typical { .. } => vec![1, 2],
        };
        date.into_iter().chain(self.hour).chain(self.minute).collect()
    }

    /// The row's time in seconds since 1970, in the time zone of the data.
    #[inline]
    pub fn seconds(&mut self, heading: &Heading, row: &Row) -> Result<i64, Error> {
        let field = |index: usize| {
            let found = number(row.cell(index))
                .ok()
                .filter(|number| number.fract() == 0.0 && (0.0..1e4).contains(number));
            found.map(|number| number as u32).ok_or_else(|| {
                let text = quoted(row.cell(index));
                heading.cell_error(row, index, format!("{text} is not a valid date or time field"))
            })
        };
        let midnight = |year: i32, month, day| {
            let date = NaiveDate::from_ymd_opt(year, month, day)
                .filter(|_| (1800..2200).contains(&year))
                .and_then(|date| date.and_hms_opt(0, 0, 0));
            date.map(|date| date.and_utc().timestamp()).ok_or_else(|| {
                heading.line_error(
                    row.line,
                    format!("there is no day {day} in month {month} of {year}"),
                )
            })
        };
        let date = match &mut self.date {
            Date::Cell(index, style) => time::parse_seconds(row.cell(*index), *style)
                .map_err(|fault| heading.cell_error(row, *index, "").then(fault))?,
            Date::Parts([year, month, day]) => {
                let year = match field(*year)? {
                    short @ ..69 => short + 2000,
                    short @ ..100 => short + 1900,
                    long => long,
                };
                midnight(year as i32, field(*month)?, field(*day)?)?
            }
            Date::Typical { year, month } => {
                *year += i32::from(field(1)? < *month);
                *month = field(1)?;
                // EPW gives the hour at which the interval ends, and minutes from the start of that
                // hour.
                let minutes = i64::from(60 * field(3)?)
                    + Some(i64::from(field(4)?) - 60).filter(|&early| early > -60).unwrap_or(0);
                return Ok(midnight(*year, *month, field(2)?)? + 60 * minutes);
            }
        };
        let Some(index) = self.hour else { return Ok(date) };
        let since_midnight = match number(row.cell(index)) {
            Ok(hours) if self.has_minutes_in_hour => {
                Some(3600.0 * (hours / 100.0).floor() + 60.0 * (hours % 100.0))
                    .filter(|_| hours % 100.0 < 60.0)
            }
            Ok(hours) => Some(3600.0 * hours + 60.0 * f64::from(self.minute.map_or(Ok(0), field)?)),
            Err(_) => match time::seconds(&format!("1970-01-01 {}", row.cell(index)), None) {
                Ok(seconds) => return Ok(date + seconds),
                Err(_) => None,
            },
        };
        let seconds = since_midnight
            .map(|seconds| seconds.round() as i64)
            .filter(|seconds| (0..=DAY_SECONDS).contains(seconds));
        let seconds = seconds.ok_or_else(|| {
            let text = quoted(row.cell(index));
            heading.cell_error(row, index, format!("{text} is not a valid time of day"))
        })?;
        Ok(date + seconds)
    }
}

/// Parses the date and time before a raw METAR report, which may follow a station name.
pub(crate) fn of_prefix(prefix: &str) -> Result<i64, String> {
    let text = prefix.trim_matches([' ', ',', ';', '\t', '"', '-', '>', ':']);
    let text = text
        .split_once([',', ' ', ';', '\t'])
        .filter(|(station, _)| {
            station.len() <= 4
                && station.starts_with(char::is_uppercase)
                && station.to_uppercase() == *station
        })
        .map_or(text, |(_, rest)| rest);
    match text.split(',').collect::<Vec<_>>()[..] {
        [year, month, day, hour, minute] => {
            time::seconds(&format!("{year}-{month}-{day} {hour}:{minute}"), None)
        }
        // NOAA's five-minute files join the date to the station name, with more digits after it.
        _ => time::seconds(text.trim(), None).or_else(|fault| {
            let mut runs = text.split(|c: char| !c.is_ascii_digit());
            runs.find_map(|run| time::seconds(run.get(..12)?, None).ok()).ok_or(fault)
        }),
    }
}

fn style_named(text: &str) -> Result<TimeStyle, Message> {
    let style = TimeStyle::NAMES.into_iter().find(|known| known.0.eq_ignore_ascii_case(text));
    style.map(|known| known.1).ok_or_else(|| {
        let names = TimeStyle::NAMES.map(|known| known.0);
        message!("{--column}: {}", unknown("time format", text, names))
    })
}

/// The order of day and month, taken from the first unambiguous date.
fn detect_style(source: &mut Source, index: usize) -> Option<TimeStyle> {
    let shown = |_: &Heading, row: &Row| match time::seconds(row.cell(index), None) {
        Ok(_) => Some(None),
        Err(_) => TimeStyle::shown_by(row.cell(index)).map(Some),
    };
    source.first(shown).flatten()
}

fn holds_only_hours(source: &Source, index: usize) -> bool {
    source.sample(index).all(|cell| cell.len() <= 5 || (cell.len() <= 8 && cell.contains(':')))
}

fn names_a_zone(text: &str) -> bool {
    let after_clock = text.split_once(':').map_or("", |(_, rest)| rest);
    after_clock.contains(['Z', '+', '-'])
        || ["utc", "gmt", "lst"].iter().any(|zone| header_key(text).ends_with(zone))
}

/// The first year, from that of the first row, that is a leap year exactly if the data have 29
/// February.
fn typical_year(source: &Source) -> i32 {
    let year = source
        .sample(0)
        .next()
        .and_then(|year| year.parse().ok())
        .filter(|year| (1800..2190).contains(year))
        .unwrap_or(2001);
    let has_leap_day = source.sample(1).zip(source.sample(2)).any(|date| date == ("2", "29"));
    (year..year + 8)
        .find(|&year| NaiveDate::from_ymd_opt(year, 2, 29).is_some() == has_leap_day)
        .unwrap_or(year)
}
