//! Fog by its water content and droplet size.

use crate::{Error, Parameter, Visibility};

/// Effective radius over water content × visibility: 1.5e3 / ln 50, with Qext taken as 2.
const RADIUS_UM_PER_G_M3_KM: f64 = 1.5e3 / 3.912_023_005_428_146;

/// Far wetter than any fog or cloud, so that a figure in mg/m³ is likely to be caught.
const MAX_LWC_G_M3: f64 = 100.0;
const MIN_LWC_G_M3: f64 = 1e-12;

/// Measured fog, taken to have the size distribution r² exp(-b r).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Droplets {
    lwc_g_m3: f64,
    effective_radius_um: f64,
}

impl Droplets {
    /// From liquid water content and effective radius.
    pub const fn new(lwc_g_m3: f64, effective_radius_um: f64) -> Self {
        Self { lwc_g_m3, effective_radius_um }
    }

    /// From liquid water content and the visibility that goes with it.
    pub const fn with_visibility(lwc_g_m3: f64, visibility: Visibility) -> Self {
        Self::new(lwc_g_m3, RADIUS_UM_PER_G_M3_KM * lwc_g_m3 * visibility.km())
    }

    /// Liquid water content.
    pub const fn lwc_g_m3(self) -> f64 {
        self.lwc_g_m3
    }

    /// The third moment of radius over the second.
    pub const fn effective_radius_um(self) -> f64 {
        self.effective_radius_um
    }

    /// The visibility as the fog laws define it, with the extinction efficiency taken as 2.
    pub const fn visibility(self) -> Visibility {
        Visibility::from_km(self.effective_radius_um / (RADIUS_UM_PER_G_M3_KM * self.lwc_g_m3))
    }

    /// The water content, if it is one that air can hold: 1e-12 to 100 g/m³.
    pub fn checked_lwc_g_m3(self) -> Result<f64, Error> {
        Parameter::WaterContent.check(self.lwc_g_m3, MIN_LWC_G_M3, MAX_LWC_G_M3)
    }
}
