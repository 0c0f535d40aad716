//! The options of a fit.

use fogtab::{Contrast, Wave};

/// The options of a [`Fit`](super::Fit). A frequency or temperature column in the file takes
/// precedence.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The name of the fitted fog type. The default is `site`.
    pub name: Option<String>,
    /// The contrast threshold that defines the visibilities in the file. The default is 2 %.
    pub contrast: Option<Contrast>,
    /// The frequency or wavelength at which the attenuation was measured.
    pub wave: Option<Wave>,
    /// The droplet temperature during the attenuation measurements, in °C. The default is 10 °C.
    pub temperature_c: Option<f64>,
}
