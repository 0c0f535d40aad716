//! What the user says about a site's measurements.

use fogtab::{Contrast, Wave};

/// What a file of measurements cannot always say for itself. Its own columns win.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Of the site's fog; `site` by default.
    pub name: Option<String>,
    /// Of the file's visibilities; 2 % by default.
    pub contrast: Option<Contrast>,
    /// What a loss was measured at.
    pub wave: Option<Wave>,
    /// Of the droplets whose loss was measured.
    pub temperature_c: Option<f64>,
}
