//! Counts of the rows that were skipped or repaired during reading.

/// The numbers of rows that were used, skipped or repaired while a [`Series`](crate::Series) was
/// read.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Counts {
    /// Rows that are in the series.
    pub used: usize,
    /// Rows skipped because they are daily or monthly summaries.
    pub summaries: usize,
    /// Rows skipped because they have no visibility.
    pub without_visibility: usize,
    /// Rows skipped because they report zero visibility in dry air or clear weather.
    pub suspect: usize,
    /// Rows skipped because a corrected METAR report replaces them.
    pub corrected: usize,
    /// Rows ignored because they are from stations other than the selected one.
    pub other_stations: usize,
    /// Rows with a physically impossible value, which is treated as missing.
    pub impossible: usize,
    /// Rows whose surface visibility (`SFC VIS`) is used in place of the control tower's.
    pub surface: usize,
    /// Rows with no temperature, which use the last reported value or else the assumed one.
    pub temperature_filled: usize,
    /// Rows with no humidity or dew point, which use the last reported value or else the assumed
    /// one.
    pub humidity_filled: usize,
    /// Rows with no pressure, which use the last reported value or else the assumed one.
    pub pressure_filled: usize,
    /// Rows with no temperature, or no humidity, reported within the previous 6 hours.
    pub air_assumed: usize,
    /// Rows whose relative humidity was above 100 %, and was set to 100 %.
    pub humidity_capped: usize,
    /// Rows whose pressure is calculated from the altimeter setting and the site's elevation.
    pub altimeter: usize,
    /// Rows that have the same timestamp as another row, and share its time interval.
    pub shared_time: usize,
    /// Rows whose rain is skipped, because they lie in a long gap in the visibility, or because the
    /// amount's period is unknown.
    pub rain_skipped: usize,
}
