//! Detects a rain gauge's running total, and converts it to rates by differencing.

use crate::observation::{Fixed, Observation};
use crate::time::timeline::HOUR;

/// Totals are stored in metres, because years of rain in mm would overflow the fixed-point field.
pub(crate) const MM_PER_STORED: f64 = 1e3;
/// A total that falls below this fraction of its value was reset. A weighing gauge drifts by less.
const RESET_BELOW: f64 = 0.9;
/// Real rain never stays above this rate in every row.
const MAX_SUSTAINED_MM_H: f64 = 50.0;

/// Gives each row the rate of increase since the previous total. The rows must be sorted by time.
pub(crate) fn to_rates(rows: &mut [Observation]) {
    let (mut last, mut mm_h) = (None::<(i64, f64)>, 0.0);
    for row in rows {
        let Some(total) = row.rain.get().map(|stored| stored * MM_PER_STORED) else { continue };
        let (then, highest) = last.unwrap_or((row.seconds(), total));
        let start = if total < RESET_BELOW * highest { 0.0 } else { highest };
        if row.seconds() > then || last.is_none() {
            mm_h = (total - start).max(0.0) * HOUR as f64 / (row.seconds() - then).max(1) as f64;
            last = Some((row.seconds(), total.max(start)));
        }
        row.rain = Fixed::new(mm_h);
    }
}

/// Whether the amounts behave like a running total. Real amounts fall about as often as they rise
/// and seldom repeat, whereas a total falls only when it is reset.
pub(crate) fn are_totals(rows: &[Observation], step_seconds: i64) -> bool {
    let amounts = || rows.iter().filter_map(|row| row.rain.get());
    let (mut rises, mut stays, mut falls, mut resets) = (0, 0, 0, 0);
    for (before, after) in amounts().zip(amounts().skip(1)).filter(|pair| pair.0 > 0.0) {
        rises += usize::from(after > before);
        stays += usize::from(after == before);
        falls += usize::from(after < before && after >= 0.5 * before);
        resets += usize::from(after < 0.5 * before);
    }
    let is_torrent =
        amounts().all(|mm| mm * HOUR as f64 / step_seconds as f64 > MAX_SUSTAINED_MM_H);
    let only_climbs = 10 * falls <= rises && 8 * (falls + resets) <= rises + stays;
    only_climbs
        && (rises >= 6
            || (rises >= 2 && stays >= 3)
            || (rises >= 1 && stays >= 12)
            || (rises + stays >= 2 && is_torrent))
}
