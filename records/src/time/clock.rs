//! Reads a row's timestamp from one or several columns.

use super::timeline::{DAY, HOUR};
use crate::cell::number;
use crate::columns::layout::Layout;
use crate::columns::role::Role;
use crate::providers::{Detect, Zone};
use crate::source::Source;
use chrono::{Month, NaiveDate};
use fogtab_input::time::{self, TimeStyle};
use fogtab_input::{Error, Heading, Message, Row, header_key, message, quoted, unknown};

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
        let find = |source: &Source, keys: &[&str], from: usize| {
            let mut names = source.heading().names.iter().enumerate().skip(from);
            names.find(|(_, name)| keys.contains(&header_key(name).as_str())).map(|found| found.0)
        };
        let chosen_or = |role, named: Option<usize>| match layout.get(role) {
            Some(mapped) => Some(mapped.column.index),
            None => named.filter(|&index| !layout.declined.contains(&role) && !layout.uses(index)),
        };
        // `MM` is the month before the hour column, and the minute after it.
        let month = find(source, &["month", "mo"], 0).or_else(|| find(source, &["mm"], 0));
        let parts = [
            chosen_or(Role::Year, find(source, &["year", "yyyy", "yy", "yr"], 0)),
            chosen_or(Role::Month, month),
            chosen_or(Role::Day, find(source, &["day", "dd", "dy"], 0)),
        ];
        let is_split =
            [Role::Year, Role::Month, Role::Day].iter().any(|&role| layout.get(role).is_some());
        let time = layout.get(Role::Time).map(|mapped| mapped.column.index);
        let time_of_day = time.filter(|&index| holds_only_hours(source, index));
        let hour = layout.get(Role::Hour).map(|mapped| mapped.column.index);
        if layout.declined.contains(&Role::Time) && !is_split {
            return Ok(None);
        } else if let (Detect::FirstLine(_), None, false) = (source.provider.detect, time, is_split)
        {
            (clock.date, clock.hour, clock.minute) =
                (Date::Typical { year: typical_year(source), month: 1 }, Some(3), Some(4));
            return Ok(Some(clock));
        } else if let [Some(year), Some(month), Some(day)] = parts
            && (is_split || time == time_of_day)
        {
            (clock.date, clock.hour) = (Date::Parts([year, month, day]), hour.or(time_of_day));
        } else if is_split {
            let fault =
                "a date in several columns needs the year, the month and the day; name each with";
            return Err(source.heading().error("").then(message!("{} {--column}", fault)));
        } else if let Some(mapped) = layout.get(Role::Time) {
            let index = mapped.column.index;
            let style = mapped
                .style
                .as_deref()
                .map(style_named)
                .transpose()?
                .or_else(|| detect_style(source, index));
            let is_midnight = |cell: &str| {
                time::seconds(cell, style).ok().is_none_or(|seconds| seconds % DAY == 0)
            };
            (clock.date, clock.hour) =
                (Date::Cell(index, style), hour.filter(|_| source.sample(index).all(is_midnight)));
            let mut texts = source.sample(index).chain([source.heading().names[index].as_str()]);
            let unix = (style == Some(TimeStyle::UnixSeconds)).then_some(Zone::Utc);
            clock.zone = unix.or_else(|| texts.find_map(zone_named)).unwrap_or(clock.zone);
        } else {
            return Ok(None);
        }
        let minute = clock.hour.and_then(|hour| {
            let next = find(source, &["mm", "mn", "min"], hour + 1).filter(|&at| at == hour + 1);
            find(source, &["minute"], 0).or(next)
        });
        clock.minute = chosen_or(Role::Minute, minute);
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
                heading.unreadable_cell(
                    row,
                    index,
                    format!("{text} is not a valid date or time field"),
                )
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
                let named = row.cell(*month).parse().map(|month: Month| month.number_from_month());
                midnight(year as i32, named.or_else(|_| field(*month))?, field(*day)?)?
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
        let seconds =
            date + self.hour.map_or(Ok(0), |index| self.time_of_day(heading, row, index))?;
        // A time that is past the hour already includes its minutes.
        match self.minute.filter(|_| seconds % HOUR == 0).map(field).transpose()? {
            Some(minute @ 61..) => {
                Err(heading.line_error(row.line, format!("there is no minute {minute}")))
            }
            minute => Ok(seconds + 60 * i64::from(minute.unwrap_or(0))),
        }
    }

    fn time_of_day(&self, heading: &Heading, row: &Row, index: usize) -> Result<i64, Error> {
        let text = row.cell(index);
        let in_day =
            |seconds: f64| Some(seconds.round() as i64).filter(|at| (0..=DAY).contains(at));
        let seconds = match number(text) {
            Ok(hhmm) if self.has_minutes_in_hour => {
                in_day(3600.0 * (hhmm / 100.0).floor() + 60.0 * (hhmm % 100.0))
                    .filter(|_| hhmm % 100.0 < 60.0)
            }
            Ok(hours) => in_day(3600.0 * hours),
            Err(_) => time::seconds(&format!("1970-01-01 {text}"), None).ok(),
        };
        seconds.ok_or_else(|| {
            heading.unreadable_cell(
                row,
                index,
                format!("{} is not a valid time of day", quoted(text)),
            )
        })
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

fn zone_named(text: &str) -> Option<Zone> {
    let (key, after_clock) = (header_key(text), text.split_once(':').map_or("", |(_, rest)| rest));
    let is_utc =
        after_clock.contains(['Z', '+', '-']) || key.ends_with("utc") || key.ends_with("gmt");
    is_utc.then_some(Zone::Utc).or(key.ends_with("lst").then_some(Zone::Standard))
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
