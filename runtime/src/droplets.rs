//! Fog by its water content and droplet size.

use crate::kernel::double::scalar_exp;
use crate::{Attenuation, Error, Parameter, Visibility};

/// Effective radius over water content × visibility: 1.5e3 / ln 50, with Qext taken as 2.
const RADIUS_UM_PER_G_M3_KM: f64 = 1.5e3 / 3.912_023_005_428_146;

/// Far wetter than any fog or cloud, so that a figure in mg/m³ is likely to be caught.
const MAX_LWC_G_M3: f64 = 100.0;
const MIN_LWC_G_M3: f64 = 1e-12;

/// The effective radii that the Shettle-Fenn fogs span, and the steps that they are searched in.
const FOG_RADII_UM: [f64; 2] = [3.0, 20.0];
const RADIUS_STEPS: usize = 10;
/// ln(20 / 3)
const LN_RADIUS_SPAN: f64 = 1.897_119_984_885_881_3;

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

    /// The droplets of this water content that lose least, and those that lose most, over effective
    /// radii of 3 to 20 µm. `loss` is a table's, or the integral's.
    pub fn extremes<E>(
        lwc_g_m3: f64,
        loss: impl Fn(Self) -> Result<Attenuation, E>,
    ) -> Result<[(Self, Attenuation); 2], E> {
        let at = |step: f64| {
            let um = FOG_RADII_UM[0] * scalar_exp(step * (LN_RADIUS_SPAN / RADIUS_STEPS as f64));
            // The last step gives its radius with no rounding.
            let um = if step < RADIUS_STEPS as f64 { um } else { FOG_RADII_UM[1] };
            let droplets = Self::new(lwc_g_m3, um);
            loss(droplets).map(|attenuation| (droplets, attenuation))
        };
        let smallest = at(0.0)?;
        let mut ends = [smallest; 2];
        let mut keep = |found: (Self, Attenuation)| {
            ends[0] = if found.1 < ends[0].1 { found } else { ends[0] };
            ends[1] = if found.1 > ends[1].1 { found } else { ends[1] };
            found.1.db_per_km()
        };
        let (mut first, mut middle) = (keep(smallest), keep(at(1.0)?));
        for step in 1..RADIUS_STEPS {
            let last = keep(at(step as f64 + 1.0)?);
            // In the infrared the loss peaks between two steps, near where their parabola does.
            let to_turn = 0.5 * (first - last) / (first - 2.0 * middle + last);
            if to_turn.abs() < 1.0 {
                keep(at(step as f64 + to_turn)?);
            }
            (first, middle) = (middle, last);
        }
        Ok(ends)
    }
}
