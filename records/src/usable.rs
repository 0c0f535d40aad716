//! Which rows count, and what their visibilities are worth.

use crate::counts::Counts;
use crate::observation::{Mark, Micro, Observation};
use crate::sky::Sky;
use crate::time::timeline::{Intervals, Timing};

/// No fog is so dense as to leave no visibility in air drier than this.
const DRIEST_BLIND_PERCENT: f64 = 90.0;
/// A visibility of zero is less than this, or than the record's least other value.
const ZERO_IS_BELOW_KM: f64 = 0.1;
/// Of airports: 9999 m, and CAVOK. Ten miles is one only where nothing is higher.
const CAPS_KM: [f64; 3] = [9.999, 10.0, 16.093];
/// A sensor's range ends no nearer than this.
const NEAREST_CAP_KM: f64 = 1.9;

/// Marks the rows that are skipped, and counts them. The rows are sorted by time.
pub(crate) fn pick(rows: &mut [Observation], timing: Timing, counts: &mut Counts) {
    rows.iter_mut().for_each(drop_suspect_zero);
    settle_bounds(rows);
    if rows.iter().any(|row| !row.sees()) {
        keep_rain(rows, timing);
    }
    for row in rows.iter().filter(|row| row.is(Mark::Skipped) && !row.is(Mark::Aside)) {
        *(if row.is(Mark::Suspect) {
            &mut counts.suspect
        } else {
            &mut counts.without_visibility
        }) += 1;
    }
}

/// Stations also write zero for no value. One that the codes explain is the worst hour of all.
#[inline]
fn drop_suspect_zero(row: &mut Observation) {
    row.mark(Mark::Skipped, false);
    if row.visibility_km != Micro::new(0.0) || row.sky.obscures() {
        return;
    }
    let is_dry = row.own_humidity_percent().is_some_and(|percent| percent < DRIEST_BLIND_PERCENT);
    if is_dry || row.sky != Sky::SILENT {
        row.take_visibility(&Observation::default());
        row.mark(Mark::Suspect, true);
    }
}

/// Gives a zero its bound, and finds the sensor's cap: a highest value that many rows have.
fn settle_bounds(rows: &mut [Observation]) {
    let (mut least_km, mut highest_km, mut at_highest, mut seen) = (ZERO_IS_BELOW_KM, 0.0, 0, 0);
    for (km, row) in
        rows.iter().filter_map(|row| Some((row.visibility_km.get().filter(|&km| km > 0.0)?, row)))
    {
        least_km = least_km.min(if row.is(Mark::Censored) { 2.0 * km } else { km });
        at_highest = if km > highest_km { 1 } else { at_highest + usize::from(km == highest_km) };
        (highest_km, seen) = (km.max(highest_km), seen + 1);
    }
    let is_cap = CAPS_KM.iter().any(|cap| (cap - highest_km).abs() < 1e-3)
        || (highest_km >= NEAREST_CAP_KM && at_highest >= 3 && 5 * at_highest >= seen);
    let [zero, half_bound, highest, nines] =
        [0.0, 0.5 * least_km, highest_km, CAPS_KM[0]].map(Micro::new);
    for row in rows {
        if row.visibility_km == zero {
            row.visibility_km = half_bound;
        } else if row.visibility_km == nines || (is_cap && row.visibility_km == highest) {
            row.mark(Mark::Capped, true);
        }
    }
}

/// A run of rows with no visibility is skipped, unless it rains in it. It then counts whole, as its wet
/// rows alone would make the site seem wetter. The last visibility stands as long as it would have anyway.
fn keep_rain(rows: &mut [Observation], timing: Timing) {
    let step = Intervals::between(rows.iter().filter(|row| row.sees())).step();
    let mut start = 0;
    while let Some(first) = (start..rows.len()).find(|&place| !rows[place].sees()) {
        start = (first..rows.len()).find(|&place| rows[place].sees()).unwrap_or(rows.len());
        let before =
            first.checked_sub(1).map(|place| rows[place]).filter(|_| timing != Timing::None);
        let next = rows.get(start).map(Observation::seconds);
        let is_wet = rows[first..start].iter().chain(&before).any(|row| row.rain.is_above_zero());
        for row in &mut rows[first..start] {
            row.mark(Mark::Skipped, !is_wet || !row.rain.is_known());
            let stands = |seen: &Observation| {
                row.seconds() < seen.seconds() + step.span(seen.seconds(), next)
            };
            if let Some(seen) = before.filter(|seen| !row.is(Mark::Skipped) && stands(seen)) {
                row.take_visibility(&seen);
                row.lwc_g_m3 = seen.lwc_g_m3;
                row.sky = if row.sky == Sky::SILENT { seen.sky } else { row.sky };
                row.mark(Mark::Carried, true);
            }
        }
    }
}
