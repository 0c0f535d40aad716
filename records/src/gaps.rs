//! Fills missing temperature, humidity and pressure with the last reported or the assumed value.

use crate::counts::Counts;
use crate::observation::{Fixed, MIN_FOG_HUMIDITY_PERCENT, Mark, Observation};
use crate::site::Site;
use crate::time::timeline::{HOUR, Timing};
use fogtab::Temperature;
use fogtab::link::Humidity;

/// A temperature or humidity older than this counts as assumed rather than observed.
const STALE_SECONDS: i64 = 6 * HOUR;
/// A humidity sensor in fog reads at least this.
const SATURATED_PERCENT: f64 = 98.0;

/// The last reported value of one quantity.
#[derive(Clone, Copy)]
struct Last {
    value: Fixed,
    seen_at: Option<i64>,
}

impl Last {
    /// Stores the row's value if it has one, and returns whether it has.
    #[inline]
    fn take(&mut self, value: Fixed, now: i64) -> bool {
        if value.is_known() {
            *self = Self { value, seen_at: Some(now) };
        }
        value.is_known()
    }

    #[inline]
    fn is_within(self, seconds: i64, now: i64) -> bool {
        self.seen_at.is_some_and(|then| now - then < seconds)
    }
}

/// `first` holds the temperature (°C), relative humidity (%) and pressure (hPa) to assume until
/// each is first reported.
pub(crate) fn fill(
    rows: &mut [Observation],
    first: [f64; 3],
    site: Site,
    timing: Timing,
    counts: &mut Counts,
) {
    let [mut air, mut humidity, mut pressure] =
        first.map(|value| Last { value: Fixed::new(value), seen_at: None });
    let (mut dew_point_c, mut is_from_dew_point) = (None, false);
    for row in rows {
        let (now, is_altimeter) = (row.seconds(), row.is(Mark::Altimeter));
        let row_pressure = match row.pressure_hpa.get() {
            Some(hpa) if is_altimeter => Fixed::of(site.pressure_hpa(hpa)),
            _ => row.pressure_hpa,
        };
        let (has_temp, has_pressure) =
            (air.take(row.temperature_c, now), pressure.take(row_pressure, now));
        let has_humidity = humidity.take(row.humidity_or_dew_point, now);
        if has_humidity {
            is_from_dew_point = row.is(Mark::DewPoint);
        }
        // With neither value, a row keeps the last dew point. With only a temperature, it keeps the
        // last relative humidity.
        if has_humidity || has_temp {
            dew_point_c = row.humidity_or_dew_point.get().filter(|_| is_from_dew_point);
        }
        (row.temperature_c, row.pressure_hpa) = (air.value, pressure.value);
        if let Some(dew_point_c) = dew_point_c {
            // Air is never colder than its dew point, so raise a filled-in temperature to it.
            let celsius =
                if has_temp { row.temperature_c() } else { row.temperature_c().max(dew_point_c) };
            let [dew_point, temperature] = [dew_point_c, celsius].map(Temperature::from_celsius);
            row.temperature_c = Fixed::new(celsius);
            humidity.value = Fixed::new(Humidity::from_dew_point(dew_point, temperature).percent());
        }
        row.humidity_or_dew_point = humidity.value;
        let is_capped = row.humidity_percent() > 100.0;
        row.humidity_or_dew_point =
            if is_capped { Fixed::new(100.0) } else { row.humidity_or_dew_point };
        let is_fresh = |last: Last, is_in_row: bool| {
            is_in_row || (timing != Timing::None && last.is_within(HOUR, now))
        };
        let is_observed =
            is_fresh(humidity, has_humidity) && (!is_from_dew_point || is_fresh(air, has_temp));
        let is_dry_air = is_observed && row.humidity_percent() < MIN_FOG_HUMIDITY_PERCENT;
        let is_saturated = is_observed && row.humidity_percent() >= SATURATED_PERCENT;
        let shows_fog = is_saturated && row.visibility_km.get().is_some_and(|km| km < 1.0);
        row.sky = row.sky.doubted(is_dry_air, shows_fog);
        row.mark(Mark::DryAir, is_dry_air);
        row.mark(Mark::DewPoint, false);
        if !row.is(Mark::Skipped) {
            counts.used += 1;
            counts.temperature_filled += usize::from(!has_temp);
            counts.humidity_filled += usize::from(!has_humidity);
            counts.pressure_filled += usize::from(!has_pressure);
            counts.air_assumed += usize::from(
                !air.is_within(STALE_SECONDS, now) || !humidity.is_within(STALE_SECONDS, now),
            );
            counts.altimeter += usize::from(has_pressure && is_altimeter);
            counts.humidity_capped += usize::from(is_capped);
        }
    }
}
