//! Fog described by its liquid water content and effective radius.
//!
//! Visibility at 2 % contrast is V = ln 50 / extinction. With an extinction efficiency of 2, as
//! Zhang, Wang and Ma assume, the effective radius in µm is then 1500 LWC V / ln 50, for a liquid
//! water content (LWC) in g/m³ and V in km.

use crate::kernel::double::{scalar_exp, scalar_pow};
use crate::units::EDGE_SLACK;
use crate::{Attenuation, Error, Parameter, Visibility};
use core::f64::consts::PI;

/// Effective radius / (liquid water content × visibility) = 1.5e3 / ln 50.
const RADIUS_UM_PER_G_M3_KM: f64 = 1.5e3 / crate::units::LN_50;

/// Far above any real fog or cloud, yet low enough to catch most values given in mg/m³.
pub(crate) const MAX_LWC_G_M3: f64 = 100.0;
/// The liquid water contents that mean no droplets. Advection in a weather model leaves slightly
/// negative values at the edge of a cloud.
pub(crate) const EMPTY_G_M3: [f64; 2] = [-TRACE_G_M3, 1e-12];
pub(crate) const TRACE_G_M3: f64 = 1e-3;
/// (mean-volume radius / effective radius)³, as measured in stratocumulus. The 0.48 of the size
/// distribution r² exp(-b r) fits measured cloud much less well.
const VOLUME_RATIO: f64 = 0.8;
/// Effective radius³ × droplet number / liquid water content.
pub(crate) const CUBE_UM3_PER_G_M3_CM3: f64 = 3e6 / (4.0 * PI * VOLUME_RATIO);

/// The effective radii that the Shettle-Fenn fog types span. They are searched in `RADIUS_STEPS`
/// logarithmic steps.
const FOG_RADII_UM: [f64; 2] = [3.0, 20.0];
const RADIUS_STEPS: usize = 10;
/// ln(20 / 3)
const LN_RADIUS_SPAN: f64 = 1.897_119_984_885_881_3;

/// Fog or cloud droplets, described by their liquid water content (LWC) and effective radius.
///
/// The droplet size distribution is taken to be the gamma distribution n(r) ∝ r² exp(-b r), whose
/// effective radius is 5 / b. Pass the droplets to
/// [`Table::droplet_attenuation`](crate::Table::droplet_attenuation), which checks their range.
///
/// # Examples
///
/// ```
/// use fogtab::{Droplets, Visibility};
///
/// // A measured 0.2 g/m³ at a visibility of 100 m.
/// let droplets = Droplets::with_visibility(0.2, Visibility::from_m(100.0));
/// assert!((droplets.effective_radius_um() - 7.67).abs() < 0.01);
/// ```
#[doc(alias("LWC", "liquid water content", "microphysics"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Droplets {
    lwc_g_m3: f64,
    effective_radius_um: f64,
}

impl Droplets {
    /// Creates droplets from a liquid water content in g/m³ and an effective radius in µm.
    pub const fn new(lwc_g_m3: f64, effective_radius_um: f64) -> Self {
        Self { lwc_g_m3, effective_radius_um }
    }

    /// Creates droplets from a liquid water content in g/m³ and the visibility measured with it.
    ///
    /// The effective radius follows from the two, with an extinction efficiency of 2.
    pub const fn with_visibility(lwc_g_m3: f64, visibility: Visibility) -> Self {
        Self::new(lwc_g_m3, RADIUS_UM_PER_G_M3_KM * lwc_g_m3 * visibility.km())
    }

    /// Creates droplets from a liquid water content in g/m³ and a number concentration per cm³, as
    /// a weather model gives them.
    ///
    /// The effective radius in µm is (3e6 LWC / (4π × 0.8 N))^(1/3). It is infinite if the number
    /// is zero or negative.
    #[doc(alias("droplet number", "CDNC"))]
    pub fn with_number(lwc_g_m3: f64, per_cm3: f64) -> Self {
        let cube_um3 = CUBE_UM3_PER_G_M3_CM3 * lwc_g_m3 / per_cm3;
        let radius_um =
            if per_cm3 <= 0.0 { f64::INFINITY } else { scalar_pow(cube_um3, 1.0 / 3.0) };
        Self::new(lwc_g_m3, radius_um)
    }

    /// Returns whether there are no droplets, which is what a liquid water content from -0.001 to
    /// 1e-12 g/m³ means. The attenuation is then zero, whatever the effective radius is.
    #[inline]
    pub const fn is_empty(self) -> bool {
        let [min, max] = EMPTY_G_M3;
        self.lwc_g_m3 <= max * (1.0 + EDGE_SLACK) && self.lwc_g_m3 >= min * (1.0 + EDGE_SLACK)
    }

    /// Returns whether the liquid water content is within 0.001 g/m³ of zero.
    ///
    /// A weather model's droplet size is meaningless in such a trace of water. A query therefore
    /// moves an effective radius that is out of range to the nearest one in range.
    pub const fn is_trace(self) -> bool {
        self.is_empty() || self.lwc_g_m3.abs() < TRACE_G_M3
    }

    /// Returns the liquid water content, in g/m³.
    pub const fn lwc_g_m3(self) -> f64 {
        self.lwc_g_m3
    }

    /// Returns the effective radius in µm, which is the third moment of the droplet size
    /// distribution divided by the second.
    pub const fn effective_radius_um(self) -> f64 {
        self.effective_radius_um
    }

    /// Returns the visibility as the fog models define it: at 2 % contrast, with an extinction
    /// efficiency of 2. It is infinite if there are no droplets.
    pub const fn visibility(self) -> Visibility {
        if self.is_empty() {
            return Visibility::from_km(f64::INFINITY);
        }
        Visibility::from_km(self.effective_radius_um / (RADIUS_UM_PER_G_M3_KM * self.lwc_g_m3))
    }

    /// Returns the liquid water content in g/m³, after checking that it is plausible. It is zero if
    /// there are [no droplets](Self::is_empty).
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if it is outside -0.001 to 100 g/m³, or is NaN.
    pub fn checked_lwc_g_m3(self) -> Result<f64, Error> {
        let lwc_g_m3 = Parameter::WaterContent.check(self.lwc_g_m3, EMPTY_G_M3[0], MAX_LWC_G_M3)?;
        Ok(if self.is_empty() { 0.0 } else { lwc_g_m3 })
    }

    /// Finds the lowest and highest specific attenuation for a liquid water content in g/m³, when
    /// the droplet size is unknown.
    ///
    /// It searches effective radii from 3 to 20 µm, and returns the lowest result and then the
    /// highest, each with its droplets. `loss` calculates the specific attenuation, from a table or
    /// from the Mie integral.
    ///
    /// # Errors
    ///
    /// Returns the first error from `loss`.
    pub fn extremes<E>(
        lwc_g_m3: f64,
        loss: impl Fn(Self) -> Result<Attenuation, E>,
    ) -> Result<[(Self, Attenuation); 2], E> {
        let at = |step: f64| {
            let um = FOG_RADII_UM[0] * scalar_exp(step * (LN_RADIUS_SPAN / RADIUS_STEPS as f64));
            // The last step uses the exact upper limit, which rounding could overshoot.
            let um = if step < RADIUS_STEPS as f64 { um } else { FOG_RADII_UM[1] };
            let droplets = Self::new(lwc_g_m3, um);
            loss(droplets).map(|attenuation| (droplets, attenuation))
        };
        let smallest = at(0.0)?;
        let mut extremes = [smallest; 2];
        let mut update_extremes = |found: (Self, Attenuation)| {
            extremes[0] = if found.1 < extremes[0].1 { found } else { extremes[0] };
            extremes[1] = if found.1 > extremes[1].1 { found } else { extremes[1] };
            found.1.db_per_km()
        };
        let (mut first, mut middle) = (update_extremes(smallest), update_extremes(at(1.0)?));
        for step in 1..RADIUS_STEPS {
            let last = update_extremes(at(step as f64 + 1.0)?);
            // In the infrared the peak can lie between steps, so also try the vertex of the
            // parabola through the last three.
            let steps_to_vertex = 0.5 * (first - last) / (first - 2.0 * middle + last);
            if steps_to_vertex.abs() < 1.0 {
                update_extremes(at(step as f64 + steps_to_vertex)?);
            }
            (first, middle) = (middle, last);
        }
        Ok(extremes)
    }
}
