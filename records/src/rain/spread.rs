//! Converts rain amounts to rates by spreading each evenly over its accumulation period.
//!
//! The rate is amount / period, which preserves the total rainfall but hides shorter peaks. Where
//! periods overlap, as in US special reports, the part that was already reported is subtracted
//! first.

use crate::observation::{Fixed, Mark, Observation};
use crate::providers::RainPeriod;
use crate::sky::Sky;
use crate::time::timeline::{DAY, HOUR, Intervals, Step};
use std::collections::VecDeque;

/// In irregular data, a longer interval between rows is treated as a gap.
const LONGEST_STEP_SECONDS: i64 = 3 * HOUR;
/// The minute of the routine report is re-estimated from each block of this many rows, because
/// stations occasionally change it.
const VOTING_ROWS: usize = 1000;

/// Converts each row's amount to a rate. The rows must be sorted by time.
pub(crate) fn spread(rows: &mut [Observation], rain_period: RainPeriod, step: Step) {
    match rain_period {
        _ if !rows.iter().any(|row| row.rain.is_known()) => {}
        RainPeriod::Counter => super::totals::to_rates(rows),
        RainPeriod::SincePreviousRow => spread_by_step(rows),
        RainPeriod::Hour | RainPeriod::RunningTotal => spread_by_period(rows, rain_period, step),
    }
}

/// In regular data, an unusually long interval is a gap rather than a longer accumulation period.
fn spread_by_step(rows: &mut [Observation]) {
    let intervals = Intervals::between(&*rows);
    let (usual, count) = intervals.usual(i64::MAX).unwrap_or((HOUR, 0));
    let longest =
        if 10 * count >= 9 * intervals.count() { usual } else { LONGEST_STEP_SECONDS.max(usual) };
    let (mut previous, mut seconds) = (None, usual);
    for row in rows {
        let step =
            previous.replace(row.seconds()).map_or(usual, |previous| row.seconds() - previous);
        seconds = match step {
            0 => seconds,
            _ if step > longest => usual,
            _ => step,
        };
        row.rain = Fixed::of(row.rain.get().map(|mm| mm * HOUR as f64 / seconds as f64));
    }
}

/// An interval with a constant rain rate.
struct Shower {
    start: i64,
    end: i64,
    mm_h: f64,
    /// The type of precipitation in the report that gave a running total.
    sky: Sky,
}

impl Shower {
    fn hours_within(&self, start: i64, end: i64) -> f64 {
        (self.end.min(end) - self.start.max(start)).max(0) as f64 / HOUR as f64
    }
}

/// Subtracts what earlier reports gave for each amount's period, and spreads the remainder over the
/// rest of that period.
fn spread_by_period(rows: &mut [Observation], rain_period: RainPeriod, step: Step) {
    let (mut showers, mut assigned, mut routine) = (VecDeque::<Shower>::new(), 0, 0);
    for index in 0..rows.len() {
        if index % VOTING_ROWS == 0 && (index == 0 || rows.len() - index >= VOTING_ROWS / 4) {
            routine = routine_minute(&rows[index..rows.len().min(index + VOTING_ROWS)]);
        }
        let (row, now) = (rows[index], rows[index].seconds());
        if let Some(mm) = row.rain.get() {
            let period = match (row.rain_hours, rain_period) {
                (0, RainPeriod::RunningTotal) => {
                    60 * ((now.div_euclid(60) - routine - 1).rem_euclid(60) + 1)
                }
                (hours, _) => HOUR * i64::from(hours.max(1)),
            };
            // An hourly amount is assigned to the hour that its row represents.
            let end = if rain_period == RainPeriod::Hour { now + HOUR } else { now };
            let start = showers.back().map_or(end - period, |last| last.end.max(end - period));
            if rain_period == RainPeriod::RunningTotal && period == HOUR && !row.is(Mark::Special) {
                cap_hour(&mut showers, end, mm);
            }
            // Skip a long total that mostly repeats shorter ones, or their rounding errors would
            // fall into a few minutes.
            if start < end && (period <= HOUR || 2 * (end - start) > period) {
                let earlier = showers.iter().rev().take_while(|shower| shower.end > end - period);
                let known_mm: f64 = earlier
                    .map(|shower| shower.mm_h * shower.hours_within(end - period, end))
                    .sum();
                let mm_h = (mm - known_mm).max(0.0) * HOUR as f64 / (end - start) as f64;
                showers.push_back(Shower {
                    start,
                    end,
                    mm_h,
                    sky: row.sky.when(rain_period == RainPeriod::RunningTotal),
                });
            }
        }
        while assigned < index && rows[assigned].seconds() + step.max_span() + DAY < now {
            assign_rate(rows, assigned, step, &mut showers);
            assigned += 1;
        }
    }
    (assigned..rows.len()).for_each(|index| assign_rate(rows, index, step, &mut showers));
}

/// Scales down the running totals of an hour so that they do not exceed the routine report's total,
/// which is the corrected one.
fn cap_hour(showers: &mut VecDeque<Shower>, end: i64, total_mm: f64) {
    let first = showers.partition_point(|shower| shower.start < end - HOUR);
    let running_mm: f64 = showers
        .range(first..)
        .map(|shower| shower.mm_h * shower.hours_within(end - HOUR, end))
        .sum();
    if running_mm > total_mm {
        showers.range_mut(first..).for_each(|shower| shower.mm_h *= total_mm / running_mm);
    }
}

/// Gives a row the mean rain rate over the part of its time interval that has rain data.
fn assign_rate(rows: &mut [Observation], index: usize, step: Step, showers: &mut VecDeque<Shower>) {
    if rows[index].is(Mark::Skipped) {
        return;
    }
    let start = rows[index].seconds();
    let end = start + step.span_at(rows, index);
    while showers.front().is_some_and(|shower| shower.end <= start) {
        showers.pop_front();
    }
    let (mut mm, mut hours, mut is_liquid) = (0.0, 0.0, false);
    for shower in showers.iter().take_while(|shower| shower.start < end) {
        hours += shower.hours_within(start, end);
        is_liquid |= shower.sky.has(Sky::RAIN);
        mm += if shower.sky.is_frozen() {
            0.0
        } else {
            shower.mm_h * shower.hours_within(start, end)
        };
    }
    rows[index].rain = Fixed::of((hours > 0.0).then(|| mm / hours));
    rows[index].mark(Mark::Liquid, is_liquid);
}

/// Estimates the minute of the routine hourly report as the commonest minute. Five-minute reports
/// make several equally common. In that case, prefer a late minute off the five-minute grid, then
/// the one after which the total resets, then the last in the hour.
fn routine_minute(rows: &[Observation]) -> i64 {
    let (mut votes, mut resets, mut before) = ([0_usize; 60], [0_usize; 60], (0, 0.0));
    for row in rows.iter().filter(|row| !row.is(Mark::Special) && row.rain_hours == 0) {
        let Some(mm) = row.rain.get() else { continue };
        let minute = row.seconds().div_euclid(60).rem_euclid(60) as usize;
        votes[minute] += 1;
        resets[before.0] += usize::from(mm < before.1);
        before = (minute, mm);
    }
    let most = votes.into_iter().max().unwrap_or(0);
    (0..60)
        .filter(|&minute| 4 * votes[minute] >= 3 * most)
        .max_by_key(|&minute| (minute >= 45 && minute % 5 != 0, resets[minute], minute))
        .unwrap_or(0) as i64
}
