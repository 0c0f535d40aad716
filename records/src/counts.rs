//! What was skipped and repaired as a record was read.

/// Numbers of rows.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Counts {
    /// They are in the series.
    pub used: usize,
    /// Skipped as daily or monthly summaries.
    pub summaries: usize,
    /// Skipped for want of a visibility.
    pub without_visibility: usize,
    /// Skipped for a visibility of zero that nothing explains.
    pub suspect: usize,
    /// Skipped, since a corrected report replaced them.
    pub corrected: usize,
    /// They are of stations that were not asked for.
    pub other_stations: usize,
    /// They hold a value that cannot be weather.
    pub impossible: usize,
    /// They took the surface's visibility in place of the tower's.
    pub surface: usize,
    /// They took the last temperature seen, or the assumed one.
    pub temperature_filled: usize,
    /// Likewise.
    pub humidity_filled: usize,
    /// Likewise.
    pub pressure_filled: usize,
    /// The record has had no temperature, or no moisture, in the hours before them.
    pub air_assumed: usize,
    /// Their humidity was over 100 %.
    pub humidity_capped: usize,
    /// Their pressure is from the altimeter setting and the elevation.
    pub altimeter: usize,
    /// They share their time with another.
    pub shared_time: usize,
}
