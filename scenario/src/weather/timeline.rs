//! How much time each row stands for.
//!
//! Stations report more often in fog, so rows cannot count alike: each stands for the time until
//! the next.

use super::observation::{Mark, Observation};
use chrono::{DateTime, Datelike, Timelike, Weekday};

pub(super) const LONGEST_ROW_SECONDS: i64 = 3 * 3600;
const LAST_ROW_SECONDS: i64 = 3600;

pub(super) fn sort(rows: &mut [Observation]) {
    rows.sort_unstable_by_key(|row| (row.seconds(), row.line));
}

/// The rows of each time, in a sorted record.
pub(super) fn moments(rows: &[Observation]) -> impl DoubleEndedIterator<Item = &[Observation]> {
    rows.chunk_by(|a, b| a.seconds() == b.seconds())
}

pub(super) fn span_seconds(start: i64, next: Option<i64>) -> i64 {
    next.map_or(LAST_ROW_SECONDS, |next| (next - start).min(LONGEST_ROW_SECONDS))
}

/// The span of the row at `place`, among rows some of which are skipped.
pub(super) fn span_at(rows: &[Observation], place: usize) -> i64 {
    let start = rows[place].seconds();
    let later = &rows[place..];
    // Most times have one row; the search keeps a crowd at one time from costing n².
    let first_later = if later.get(1).is_none_or(|row| row.seconds() > start) {
        1
    } else {
        later.partition_point(|row| row.seconds() == start)
    };
    span_seconds(
        start,
        later[first_later..].iter().find(|row| !row.is(Mark::Skipped)).map(Observation::seconds),
    )
}

/// How a record's rows are weighed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    /// All alike.
    None,
    Steady,
    /// On a clock that may go back in autumn.
    Local,
}

impl Timing {
    /// Among how many a moment's time is shared.
    pub fn sharers(self, moment: &[Observation]) -> usize {
        let is_clocks_going_back = || {
            DateTime::from_timestamp(moment[0].seconds(), 0).is_some_and(|time| {
                time.weekday() == Weekday::Sun
                    && (10..=11).contains(&time.month())
                    && (3600..=3 * 3600).contains(&time.num_seconds_from_midnight())
            })
        };
        if self == Self::None
            || (moment.len() == 2 && self == Self::Local && is_clocks_going_back())
        {
            1
        } else {
            moment.len()
        }
    }
}
