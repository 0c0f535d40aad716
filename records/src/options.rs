//! The options, assumed conditions and progress reports for reading weather station data.

use crate::site::Site;
use fogtab_input::{Error, TextOptions};

/// Options for reading weather station data. By default, everything is detected from the files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The provider whose file format to use, such as `iowa` or `noaa-isd`, or `plain` for a
    /// generic file. By default, it is detected from the header.
    pub provider: Option<String>,
    /// The station to select from a file that holds several.
    pub station: Option<String>,
    /// The position and elevation of the site, which override those in the file.
    pub site: Option<Site>,
    /// Column assignments, each written as `ROLE=NAME[:UNIT]`, such as `visibility=vis:km`.
    ///
    /// `ROLE=#25` selects a column by its number, counted from 1, and `ROLE=none` ignores a
    /// quantity.
    pub columns: Vec<String>,
    /// The encoding of the files, and the cells to replace.
    pub text: TextOptions,
}

/// The atmospheric conditions to assume until the data first report each quantity.
#[derive(Clone, Copy, Debug)]
pub struct Assumed {
    pub(crate) temperature_c: f64,
    pub(crate) humidity_percent: f64,
    pub(crate) pressure_hpa: f64,
    pub(crate) is_pressure_given: bool,
}

impl Assumed {
    /// Creates the conditions from a temperature in °C, a relative humidity in percent and a
    /// pressure in hPa.
    ///
    /// If `is_pressure_given` is false, `pressure_hpa` is treated as the sea-level pressure, and is
    /// adjusted to the site's elevation where that is known.
    pub fn new(
        temperature_c: f64,
        humidity_percent: f64,
        pressure_hpa: f64,
        is_pressure_given: bool,
    ) -> Self {
        Self { temperature_c, humidity_percent, pressure_hpa, is_pressure_given }
    }
}

/// A progress report for a callback, which cancels the work by returning `false`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The current stage: `reading`, `writing` (the CSV of rows) or `working` (calculating losses).
    pub activity: &'static str,
    /// The number of rows processed so far in this stage.
    pub rows: usize,
}

impl Progress {
    /// Sends a progress report to `watch`.
    ///
    /// # Errors
    ///
    /// Returns the error `stopped` if `watch` returns `false`.
    pub fn report(
        activity: &'static str,
        rows: usize,
        watch: &mut dyn FnMut(Self) -> bool,
    ) -> Result<(), Error> {
        if watch(Self { activity, rows }) { Ok(()) } else { Err("stopped".to_string().into()) }
    }
}
