//! The values that are used when an input is not given, and the limits of two inputs.

/// Of the air and its droplets.
pub const TEMPERATURE_C: f64 = 10.0;
/// The air in a fog is saturated.
pub const HUMIDITY_PERCENT: f64 = 100.0;
/// At sea level.
pub const PRESSURE_HPA: f64 = 1013.25;
/// The points of a sweep.
pub const SWEEP_POINTS: usize = 50;

/// Passes on a path's length, if it is one.
pub fn checked_distance_km(km: f64) -> Result<f64, String> {
    Some(km)
        .filter(|&km| km > 0.0 && km <= 1e9)
        .ok_or_else(|| "a distance must be above zero, and at most 1e9 km".into())
}

/// The contrast of this many percent.
pub fn contrast(percent: f64) -> Result<fogtab::Contrast, String> {
    match percent {
        2.0 => Ok(fogtab::Contrast::TwoPercent),
        5.0 => Ok(fogtab::Contrast::FivePercent),
        other => Err(format!("the contrast must be 2 or 5 %, not {other}")),
    }
}

/// The inverse of [`contrast`].
pub fn contrast_percent(contrast: fogtab::Contrast) -> f64 {
    if contrast == fogtab::Contrast::FivePercent { 5.0 } else { 2.0 }
}

/// The inverse of [`fogtab::Visibility::reported_at`], in km.
pub(crate) fn as_reported_km(visibility: fogtab::Visibility, contrast: fogtab::Contrast) -> f64 {
    visibility.km() / fogtab::Visibility::from_km(1.0).reported_at(contrast).km()
}
