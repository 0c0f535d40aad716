//! What is taken where the user says nothing, and what must be said.

/// Of the air and its droplets.
pub const TEMPERATURE_C: f64 = 10.0;
/// The air in a fog is saturated.
pub const HUMIDITY_PERCENT: f64 = 100.0;
/// At sea level.
pub const PRESSURE_HPA: f64 = 1013.25;
/// The points of a sweep.
pub const SWEEP_POINTS: usize = 50;

pub(crate) const FOG_IS_NEEDED: &str = "--fog is needed, and has no default because the choice moves the answer severalfold: try advection (sea), radiation (inland), or any for the range";
pub(crate) const ANY_NEEDS_A_VISIBILITY: &str = "--fog any compares the fogs at one --visibility, and takes no --lwc, --effective-radius or --measured; --lwc alone gives a range of its own";
pub(crate) const BANDS_ARE_LEVEL: &str =
    "a band is along a level path, and takes no --elevation or --height";
pub(crate) const WAVE_IS_NEEDED: &str =
    "--frequency or --wavelength is needed, as in --frequency 300GHz";
pub(crate) const POINTS_NEED_A_SWEEP: &str =
    "--points needs a sweep, as in --frequency 100GHz..1THz";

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
        other => Err(format!("--contrast must be 2 or 5 %, not {other}")),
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
