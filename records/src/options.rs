//! What the user says about a record.

use crate::site::Site;
use fogtab_input::Error;

/// What a record cannot always say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whose layout it has, or `plain` for nobody's. By default the header tells.
    pub provider: Option<String>,
    /// Which of several stations to take.
    pub station: Option<String>,
    /// In place of the file's.
    pub site: Option<Site>,
    /// Each as `ROLE=NAME[:UNIT]`, `ROLE=#25` or `ROLE=none`.
    pub columns: Vec<String>,
}

/// The air that fills the gaps before a record's first values.
#[derive(Clone, Copy, Debug)]
pub struct Assumed {
    pub(crate) temperature_c: f64,
    pub(crate) humidity_percent: f64,
    pub(crate) pressure_hpa: f64,
    pub(crate) is_pressure_given: bool,
}

impl Assumed {
    /// A pressure that the user did not give is sea level's, and falls with a known elevation.
    pub fn new(
        temperature_c: f64,
        humidity_percent: f64,
        pressure_hpa: f64,
        is_pressure_given: bool,
    ) -> Self {
        Self { temperature_c, humidity_percent, pressure_hpa, is_pressure_given }
    }
}

/// How far the work has come. A callback that returns false stops it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// `reading`, `writing` or `working`.
    pub activity: &'static str,
    /// So far.
    pub rows: usize,
}

impl Progress {
    /// Tells `watch`, and fails if it asks to stop.
    pub fn report(
        activity: &'static str,
        rows: usize,
        watch: &mut dyn FnMut(Self) -> bool,
    ) -> Result<(), Error> {
        if watch(Self { activity, rows }) { Ok(()) } else { Err("stopped".to_string().into()) }
    }
}
