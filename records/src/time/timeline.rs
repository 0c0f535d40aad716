//! The time interval that each row represents, which is its statistical weight.
//!
//! Stations report more often in fog, so equal weights would overstate fog. Each row instead
//! represents the time until the next row. If that is more than three time steps, it is treated as
//! a gap in the data, and the row represents one step.

use crate::observation::{Mark, Observation};
use chrono::{DateTime, Datelike, Timelike, Weekday};
use std::collections::BTreeMap;

pub(crate) const HOUR: i64 = 3600;
pub(crate) const DAY: i64 = 24 * HOUR;

pub(crate) fn sort(rows: &mut [Observation]) {
    rows.sort_unstable_by_key(|row| (row.seconds(), row.file, row.line));
}

/// Groups sorted rows by timestamp.
pub(crate) fn moments(rows: &[Observation]) -> impl DoubleEndedIterator<Item = &[Observation]> {
    rows.chunk_by(|a, b| a.seconds() == b.seconds())
}

/// A histogram of the intervals between distinct timestamps, in seconds.
pub(crate) struct Intervals(BTreeMap<i64, usize>);

impl Intervals {
    pub fn between<'a>(rows: impl IntoIterator<Item = &'a Observation>) -> Self {
        let (mut counts, mut before, mut run) = (BTreeMap::new(), None, (0, 0));
        for now in rows.into_iter().map(Observation::seconds) {
            let interval = now - before.replace(now).unwrap_or(now);
            // Most intervals equal the previous one, and need no map lookup.
            if interval != run.0 {
                *counts.entry(run.0).or_default() += run.1;
                run = (interval, 0);
            }
            run.1 += 1;
        }
        *counts.entry(run.0).or_default() += run.1;
        counts.remove(&0);
        Self(counts)
    }

    /// One histogram for each file, ignoring rows that are kept only for their rain data.
    pub fn in_each_file(rows: &[Observation], files: usize) -> Vec<Self> {
        let mut each = vec![(None, BTreeMap::new()); files];
        for row in rows.iter().filter(|row| !row.is_rain_alone()) {
            let (before, counts) = &mut each[usize::from(row.file)];
            if let Some(then) = before.replace(row.seconds()).filter(|&then| then < row.seconds()) {
                *counts.entry(row.seconds() - then).or_default() += 1;
            }
        }
        each.into_iter().map(|(_, counts)| Self(counts)).collect()
    }

    pub fn count(&self) -> usize {
        self.0.values().sum()
    }

    /// The commonest of the intervals that are shorter than `limit`, and its count.
    pub fn usual(&self, limit: i64) -> Option<(i64, usize)> {
        let counts = self.0.range(..limit).map(|(&interval, &count)| (interval, count));
        counts.max_by_key(|&(interval, count)| (count, -interval))
    }

    /// The 90th percentile of the intervals, rounded down to one that occurs, or an hour if there
    /// are none.
    pub fn step(&self) -> Step {
        let (rank, mut passed) = (9 * self.count().saturating_sub(1) / 10, 0);
        let found = self.0.iter().find(|(_, count)| {
            passed += *count;
            passed > rank
        });
        Step(found.map_or(HOUR, |found| *found.0))
    }

    /// Whether at least 90 % of the intervals are whole days, allowing an hour for daylight saving.
    pub fn are_days(&self) -> bool {
        let is_days = |interval: i64| interval >= DAY - HOUR && (interval + HOUR) % DAY <= 2 * HOUR;
        let days: usize =
            self.0.iter().filter(|(interval, _)| is_days(**interval)).map(|found| found.1).sum();
        days > 0 && 10 * days >= 9 * self.count()
    }
}

/// The typical interval between rows, in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step(pub i64);

impl Step {
    /// The longest interval that one row can represent.
    pub fn max_span(self) -> i64 {
        3 * self.0
    }

    /// The interval that a row at `start` represents, given the time of the next row.
    #[inline]
    pub fn span(self, start: i64, next: Option<i64>) -> i64 {
        next.map(|next| next - start).filter(|&span| span <= self.max_span()).unwrap_or(self.0)
    }

    /// The interval that the row at `index` represents, ignoring skipped rows.
    pub fn span_at(self, rows: &[Observation], index: usize) -> i64 {
        let start = rows[index].seconds();
        let later = &rows[index..];
        // Most timestamps have one row. The binary search avoids O(n²) time if many rows share one.
        let first_later = if later.get(1).is_none_or(|row| row.seconds() > start) {
            1
        } else {
            later.partition_point(|row| row.seconds() == start)
        };
        let next = later[first_later..]
            .iter()
            .take_while(|row| row.seconds() <= start + self.max_span())
            .find(|row| !row.is(Mark::Skipped));
        self.span(start, next.map(Observation::seconds))
    }
}

/// The kind of timestamps, which determines how rows are weighted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// No timestamps, so all rows have equal weight.
    None,
    /// UTC or standard time.
    Steady,
    /// Local time, in which an hour may repeat when daylight saving time ends.
    Local,
}

impl Timing {
    /// The number of rows that share the interval of one timestamp.
    pub fn rows_sharing(self, moment: &[Observation]) -> usize {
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
