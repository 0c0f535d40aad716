//! Default values of the inputs, and the checks on the distance and the contrast threshold.

/// The default temperature of the air and the droplets, in °C.
pub const TEMPERATURE_C: f64 = 10.0;
/// The default relative humidity, in %. The air in fog is saturated.
pub const HUMIDITY_PERCENT: f64 = 100.0;
/// The default air pressure, in hPa. It is the standard pressure at sea level.
pub const PRESSURE_HPA: f64 = 1013.25;
/// The default number of points in each range of a sweep.
pub const SWEEP_POINTS: usize = 50;

/// Returns `km` if it is a valid path length.
///
/// # Errors
///
/// Returns a message unless `km` is above 0 and at most 10⁹.
pub fn checked_distance_km(km: f64) -> Result<f64, String> {
    Some(km)
        .filter(|&km| km > 0.0 && km <= 1e9)
        .ok_or_else(|| "a distance must be above zero, and at most 1e9 km".into())
}

/// Converts a percentage to the contrast threshold that defines a visibility.
///
/// # Errors
///
/// Returns a message unless `percent` is exactly 2 or 5.
pub fn contrast(percent: f64) -> Result<fogtab::Contrast, String> {
    match percent {
        2.0 => Ok(fogtab::Contrast::TwoPercent),
        5.0 => Ok(fogtab::Contrast::FivePercent),
        other => Err(format!("the contrast must be 2 or 5 %, not {other}")),
    }
}

/// Converts a contrast threshold to a percentage. It is the inverse of [`contrast`].
pub fn contrast_percent(contrast: fogtab::Contrast) -> f64 {
    if contrast == fogtab::Contrast::FivePercent { 5.0 } else { 2.0 }
}

/// Converts a visibility at 2 % contrast to km at `contrast`, undoing
/// [`fogtab::Visibility::reported_at`].
pub(crate) fn as_reported_km(visibility: fogtab::Visibility, contrast: fogtab::Contrast) -> f64 {
    visibility.km() / fogtab::Visibility::from_km(1.0).reported_at(contrast).km()
}

pub(crate) fn checked_angle_deg(deg: f64) -> Result<f64, String> {
    // The slack allows for rounding in a conversion from radians.
    match (0.0..=180.0 + 1e-9).contains(&deg) {
        true => Ok(deg.min(180.0)),
        false => {
            Err(format!("scattering angle {}° is outside the range 0 to 180°", fogtab::Short(deg)))
        }
    }
}
