//! Measures the error of a [`Fit`] against the models.

use super::conditions::FITTED_HPA;
use super::fit::Fit;
use super::gas::{PRESSURE_TERMS, THERMAL_TERMS};
use super::parts::AttenuationParts;
use super::state::{DropletSize, LiquidWater, WeatherState};
use crate::kernel::double::scalar_pow;
use crate::link::air::{Humidity, Pressure};
use crate::{Error, RainRate, Table, Temperature, Visibility};
use core::f64::consts::PI;

/// The largest error that the check accepts. It is half of what is promised, because the check has
/// only a few hundred points.
const MAX_MEASURED_ERROR: f64 = 5e-4;
const CHECKED_PERCENT: [f64; 8] = [0.0, 0.2, 5.0, 19.0, 42.0, 68.0, 91.0, 100.0];

/// The extrema of the Chebyshev polynomial of this degree, scaled to lie between two limits.
fn extrema([low, high]: [f64; 2], degree: usize) -> impl DoubleEndedIterator<Item = f64> {
    (0..degree + 1).map(move |step| {
        low + (high - low) * 0.5 * (1.0 - libm::cos(PI * step as f64 / degree as f64))
    })
}

/// Returns the largest relative error, or `None` at the first point whose error is too large.
///
/// The points are near the extrema of the first Chebyshev polynomials that the fit leaves out, where
/// its error is largest. The warm ones come first, because they fail most often.
pub(super) fn largest_error(
    fit: &Fit,
    limits_celsius: &[f64],
    fog_table: Option<&Table<'_>>,
    direct: impl Fn(&WeatherState) -> Result<AttenuationParts, Error>,
) -> Option<f64> {
    let pieces = limits_celsius.windows(2);
    let temperatures = pieces.flat_map(|ends| extrema([ends[0], ends[1]], THERMAL_TERMS)).rev();
    let (mut largest, mut index) = (0.0_f64, 0);
    for temperature in temperatures.map(Temperature::from_celsius) {
        for pressure in extrema(FITTED_HPA, PRESSURE_TERMS).map(Pressure::from_hpa) {
            for humidity in CHECKED_PERCENT.map(Humidity::from_percent) {
                let clear = WeatherState::new(temperature, humidity, pressure);
                let [foggy, wet] = with_fog_and_rain(clear, fog_table, index);
                // Gaseous absorption is checked even where there is no sheet for the others.
                let (state, fitted) = [wet, foggy, clear]
                    .into_iter()
                    .find_map(|state| Some((state, fit.parts(&state)?)))?;
                let error = fitted.error_from(direct(&state).ok()?);
                largest = largest.max((error <= MAX_MEASURED_ERROR).then_some(error)?);
                index += 1;
            }
        }
    }
    Some(largest)
}

/// Returns `clear` with fog, and with both fog and rain. Successive indices take each fog type
/// and liquid water in turn, and spread evenly over their ranges.
pub(super) fn with_fog_and_rain(
    clear: WeatherState,
    fog_table: Option<&Table<'_>>,
    index: usize,
) -> [WeatherState; 2] {
    let between = |low: f64, high: f64, irrational: f64| {
        let turns = index as f64 * irrational;
        low * scalar_pow(high / low, turns - libm::floor(turns))
    };
    let foggy = fog_table.map_or(clear, |table| {
        let (layout, axis) = (&table.layout, &table.layout.axes[1]);
        let visibility = Visibility::from_km(between(axis.min, axis.max, 0.618_034));
        let radius = DropletSize::EffectiveRadiusUm(between(0.11, 43.0, 0.618_034));
        match layout.records(table.bytes()).nth(index % layout.fog_count.saturating_add(1)) {
            Some(record) => clear.with_fog(visibility, record.fog()),
            None => clear.with_droplets(LiquidWater::ContentGM3(0.1), radius),
        }
    });
    [foggy, foggy.with_rain(RainRate::from_mm_h(between(0.01, 200.0, 0.414_214)))]
}
