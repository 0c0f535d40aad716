//! Amounts of rain, spread over the time that they fell in.

use super::observation::{Mark, Micro, Observation};
use super::provider::Fall;
use super::sky::Sky;
use super::timeline::{LONGEST_ROW_SECONDS, moments, span_at};
use std::collections::{HashMap, VecDeque};

const HOUR: i64 = 3600;
const LONGEST_FALL_SECONDS: i64 = 24 * HOUR;
/// The rows that vote on the minute of the routine report, which stations move now and then.
const VOTING_ROWS: usize = 1000;

/// Turns each row's amount into a rate. The rows are sorted by time.
pub(super) fn spread(rows: &mut [Observation], fall: Fall) {
    if rows.iter().any(|row| row.is(Mark::HasRain)) {
        if fall == Fall::SincePreviousRow {
            spread_by_step(rows)
        } else {
            spread_by_period(rows, fall)
        }
    }
}

/// In a regular record, a longer step is a gap and not a longer fall.
fn spread_by_step(rows: &mut [Observation]) {
    let mut steps = HashMap::<i64, usize>::new();
    for (before, after) in moments(rows).zip(moments(rows).skip(1)).take(100_000) {
        *steps.entry(after[0].seconds() - before[0].seconds()).or_default() += 1;
    }
    let (usual, count) = steps
        .iter()
        .max_by_key(|&(step, count)| (count, -step))
        .map_or((HOUR, 0), |(step, count)| (*step, *count));
    let longest = if 10 * count >= 9 * steps.values().sum::<usize>() {
        usual
    } else {
        LONGEST_ROW_SECONDS.max(usual)
    };
    let (mut previous, mut seconds) = (None, usual);
    for row in rows {
        let step =
            previous.replace(row.seconds()).map_or(usual, |previous| row.seconds() - previous);
        seconds = match step {
            0 => seconds,
            _ if step > longest => usual,
            _ => step,
        };
        row.rain = Micro::new(row.rain.get() * HOUR as f64 / seconds as f64);
    }
}

/// A time of even rain.
struct Shower {
    start: i64,
    end: i64,
    mm_h: f64,
    /// What the report of a running total says was falling.
    sky: Sky,
}

impl Shower {
    fn hours_within(&self, start: i64, end: i64) -> f64 {
        (self.end.min(end) - self.start.max(start)).max(0) as f64 / HOUR as f64
    }
}

/// Each amount, less what earlier reports gave of its period, falls evenly on the rest of it.
fn spread_by_period(rows: &mut [Observation], fall: Fall) {
    let (mut showers, mut settled, mut routine) = (VecDeque::<Shower>::new(), 0, 0);
    for place in 0..rows.len() {
        if place % VOTING_ROWS == 0 && (place == 0 || rows.len() - place >= VOTING_ROWS / 4) {
            routine = routine_minute(&rows[place..rows.len().min(place + VOTING_ROWS)]);
        }
        let (row, now) = (rows[place], rows[place].seconds());
        if row.is(Mark::HasRain) {
            let period = match (row.rain_hours, fall) {
                (0, Fall::RunningTotal) => {
                    60 * ((now.div_euclid(60) - routine - 1).rem_euclid(60) + 1)
                }
                (hours, _) => HOUR * i64::from(hours.max(1)),
            };
            // An hourly row stands for the hour that it reports on.
            let end = if fall == Fall::Hour { now + HOUR } else { now };
            let start = showers.back().map_or(end - period, |last| last.end.max(end - period));
            if fall == Fall::RunningTotal && period == HOUR && !row.is(Mark::Special) {
                cap_hour(&mut showers, end, row.rain.get());
            }
            // A long total that mostly repeats shorter ones would put their rounding into a few minutes.
            if start < end && (period <= HOUR || 2 * (end - start) > period) {
                let earlier = showers.iter().rev().take_while(|shower| shower.end > end - period);
                let known_mm: f64 = earlier
                    .map(|shower| shower.mm_h * shower.hours_within(end - period, end))
                    .sum();
                let mm_h =
                    (row.rain.get() - known_mm).max(0.0) * HOUR as f64 / (end - start) as f64;
                showers.push_back(Shower {
                    start,
                    end,
                    mm_h,
                    sky: row.sky.when(fall == Fall::RunningTotal),
                });
            }
        }
        while settled < place
            && rows[settled].seconds() + LONGEST_ROW_SECONDS + LONGEST_FALL_SECONDS < now
        {
            settle(rows, settled, &mut showers);
            settled += 1;
        }
    }
    (settled..rows.len()).for_each(|place| settle(rows, place, &mut showers));
}

/// A routine report's total is the corrected one, so the running totals before it give its shape
/// and may not add to it.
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

/// Gives a row the mean rate over as much of its time as is known.
fn settle(rows: &mut [Observation], place: usize, showers: &mut VecDeque<Shower>) {
    if rows[place].is(Mark::Skipped) {
        return;
    }
    let start = rows[place].seconds();
    let end = start + span_at(rows, place);
    while showers.front().is_some_and(|shower| shower.end <= start) {
        showers.pop_front();
    }
    let (mut mm, mut hours, mut is_liquid) = (0.0, 0.0, false);
    for shower in showers.iter().take_while(|shower| shower.start < end) {
        hours += shower.hours_within(start, end);
        is_liquid |= shower.sky.has(Sky::RAIN);
        let is_snow = shower.sky.has(Sky::SNOW) && !shower.sky.has(Sky::RAIN);
        mm += if is_snow { 0.0 } else { shower.mm_h * shower.hours_within(start, end) };
    }
    rows[place].rain = Micro::new(if hours > 0.0 { mm / hours } else { 0.0 });
    rows[place].mark(Mark::Liquid, is_liquid);
    rows[place].mark(Mark::HasRain, hours > 0.0);
}

/// The commonest minute. Where several are common, five-minute reports are among them, and the
/// routine one is off their grid or last in the hour.
fn routine_minute(rows: &[Observation]) -> i64 {
    let mut votes = [0_usize; 60];
    for row in rows
        .iter()
        .filter(|row| row.is(Mark::HasRain) && !row.is(Mark::Special) && row.rain_hours == 0)
    {
        votes[row.seconds().div_euclid(60).rem_euclid(60) as usize] += 1;
    }
    let most = votes.into_iter().max().unwrap_or(0);
    (0..60)
        .filter(|&minute| 4 * votes[minute] >= 3 * most)
        .max_by_key(|&minute| (minute >= 45 && minute % 5 != 0, minute))
        .unwrap_or(0) as i64
}
