//! Selects the usable rows, and interprets visibilities that are zero or at the sensor's maximum.

use crate::counts::Counts;
use crate::observation::{Fixed, Mark, Observation};
use crate::sky::Sky;
use crate::time::timeline::{Intervals, Timing};

/// Fog cannot reduce the visibility to zero below this relative humidity.
const MIN_HUMIDITY_AT_ZERO_PERCENT: f64 = 90.0;
/// A visibility of zero means less than this, or less than the lowest non-zero value if that is
/// lower.
const ZERO_IS_BELOW_KM: f64 = 0.1;
/// The maximum reportable visibilities of airports: 9999 m, CAVOK and 10 miles. The last two count
/// only if no value is higher.
const CAPS_KM: [f64; 3] = [9.999, 10.0, 16.093];
/// No sensor's maximum range is assumed to be lower than this.
const LOWEST_CAP_KM: f64 = 1.9;

/// Marks and counts the rows to skip. The rows must be sorted by time.
pub(crate) fn pick(rows: &mut [Observation], timing: Timing, counts: &mut Counts) {
    rows.iter_mut().for_each(drop_suspect_zero);
    resolve_bounds(rows);
    if rows.iter().any(|row| !row.has_fog_data()) {
        counts.rain_skipped += keep_rain(rows, timing);
    }
    for row in rows.iter().filter(|row| row.is(Mark::Skipped) && !row.is(Mark::Auxiliary)) {
        *(if row.is(Mark::Suspect) {
            &mut counts.suspect
        } else {
            &mut counts.without_visibility
        }) += 1;
    }
}

/// Some stations write zero for a missing value. A zero that the weather codes explain is kept, as
/// it is the worst case.
#[inline]
fn drop_suspect_zero(row: &mut Observation) {
    row.mark(Mark::Skipped, false);
    if row.visibility_km != Fixed::new(0.0) || row.sky.obscures() {
        return;
    }
    let is_dry =
        row.row_humidity_percent().is_some_and(|percent| percent < MIN_HUMIDITY_AT_ZERO_PERCENT);
    if is_dry || row.sky != Sky::NONE {
        row.take_visibility(&Observation::default());
        row.mark(Mark::Suspect, true);
    }
}

/// Replaces each zero with half its upper limit, and detects the sensor's maximum: a highest value
/// that many rows share.
fn resolve_bounds(rows: &mut [Observation]) {
    let (mut lowest_km, mut highest_km, mut at_highest, mut seen) = (ZERO_IS_BELOW_KM, 0.0, 0, 0);
    for (km, row) in
        rows.iter().filter_map(|row| Some((row.visibility_km.get().filter(|&km| km > 0.0)?, row)))
    {
        lowest_km = lowest_km.min(if row.is(Mark::Censored) { 2.0 * km } else { km });
        at_highest = if km > highest_km { 1 } else { at_highest + usize::from(km == highest_km) };
        (highest_km, seen) = (km.max(highest_km), seen + 1);
    }
    let is_cap = CAPS_KM.iter().any(|cap| (cap - highest_km).abs() < 1e-3)
        || (highest_km >= LOWEST_CAP_KM && at_highest >= 3 && 5 * at_highest >= seen);
    let [zero, half_bound, highest, nines] =
        [0.0, 0.5 * lowest_km, highest_km, CAPS_KM[0]].map(Fixed::new);
    for row in rows {
        if row.visibility_km == zero {
            row.visibility_km = half_bound;
        } else if row.visibility_km == nines || (is_cap && row.visibility_km == highest) {
            row.mark(Mark::Capped, true);
        }
    }
}

/// Skips each run of rows with no visibility, unless it has rain and lasts at most three steps. Such
/// a run is kept whole, because its wet rows alone would overstate how often it rains. The last
/// visibility is carried over only for the time that its row would have represented anyway.
///
/// Returns the number of rows with rain in the runs that were too long.
fn keep_rain(rows: &mut [Observation], timing: Timing) -> usize {
    let step = Intervals::between(rows.iter().filter(|row| row.has_fog_data())).step();
    let (mut start, mut rain_skipped) = (0, 0);
    while let Some(first) = (start..rows.len()).find(|&index| !rows[index].has_fog_data()) {
        start = (first..rows.len()).find(|&index| rows[index].has_fog_data()).unwrap_or(rows.len());
        let before =
            first.checked_sub(1).map(|index| rows[index]).filter(|_| timing != Timing::None);
        let next = rows.get(start).map(Observation::seconds);
        let gap_seconds = next.unwrap_or(rows[start - 1].seconds() + step.0)
            - before.map_or(rows[first].seconds(), |seen| seen.seconds() + step.0);
        let is_long =
            if timing == Timing::None { start - first > 3 } else { gap_seconds > step.max_span() };
        let is_wet = rows[first..start].iter().chain(&before).any(|row| row.rain.is_above_zero());
        for row in &mut rows[first..start] {
            let seen = before
                .filter(|seen| row.seconds() < seen.seconds() + step.span(seen.seconds(), next));
            let is_blind = is_long && seen.is_none();
            let has_rain = row.rain.is_above_zero() || row.sky.has(Sky::RAIN);
            rain_skipped += usize::from(is_blind && has_rain);
            row.mark(Mark::Skipped, is_blind || !is_wet || !row.rain.is_known());
            if let Some(seen) = seen.filter(|_| !row.is(Mark::Skipped)) {
                row.take_visibility(&seen);
                row.lwc_g_m3 = seen.lwc_g_m3;
                row.sky = if row.sky == Sky::NONE { seen.sky } else { row.sky };
                row.mark(Mark::Carried, true);
            }
        }
    }
    rain_skipped
}
