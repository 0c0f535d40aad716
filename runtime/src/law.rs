//! How a fog's droplets follow from visibility.

use crate::kernel::double::{scalar_exp, scalar_ln};
use crate::{Droplets, Visibility};

/// A fog's water content and effective radius, as powers of visibility.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FogLaw {
    is_fixed: bool,
    lwc_at_1km_g_m3: f64,
    lwc_exponent: f64,
    radius_at_1km_um: f64,
    radius_exponent: f64,
    /// 0 unless the shape is fixed.
    nominal_visibility_km: f64,
}

impl FogLaw {
    /// The shape r² exp(-b r), whose droplets shrink as visibility rises.
    pub const fn shrinking(at_1km: Droplets, lwc_exponent: f64, radius_exponent: f64) -> Self {
        let (lwc, radius) = (at_1km.lwc_g_m3(), at_1km.effective_radius_um());
        Self::from_numbers(false, [lwc, lwc_exponent, radius, radius_exponent, 0.0])
    }

    /// Any one shape, which has these `droplets` at the `nominal` visibility. Only their number
    /// changes, so loss goes as 1 / visibility.
    pub const fn fixed(droplets: Droplets, nominal: Visibility) -> Self {
        let (lwc, radius) = (droplets.lwc_g_m3() * nominal.km(), droplets.effective_radius_um());
        Self::from_numbers(true, [lwc, -1.0, radius, 0.0, nominal.km()])
    }

    /// The visibility at a fixed shape's own number of droplets; `None` if the droplets shrink.
    pub const fn nominal_visibility(&self) -> Option<Visibility> {
        if self.is_fixed { Some(Visibility::from_km(self.nominal_visibility_km)) } else { None }
    }

    /// Whether only the number of droplets changes with visibility.
    pub const fn is_fixed(&self) -> bool {
        self.is_fixed
    }

    /// The water content and effective radius at this visibility.
    #[inline]
    pub fn droplets(&self, visibility: Visibility) -> Droplets {
        let ln_km = scalar_ln(visibility.km());
        Droplets::new(
            self.lwc_at_1km_g_m3 * scalar_exp(self.lwc_exponent * ln_km),
            self.radius_at_1km_um * scalar_exp(self.radius_exponent * ln_km),
        )
    }

    /// The visibility at which the fog holds this much water.
    pub fn visibility_at(&self, lwc_g_m3: f64) -> Visibility {
        Visibility::from_km(libm::pow(lwc_g_m3 / self.lwc_at_1km_g_m3, 1.0 / self.lwc_exponent))
    }

    /// As files store them: water content at 1 km and its power, effective radius at 1 km and its
    /// power, and the nominal visibility in km or 0.
    pub const fn numbers(&self) -> [f64; 5] {
        [
            self.lwc_at_1km_g_m3,
            self.lwc_exponent,
            self.radius_at_1km_um,
            self.radius_exponent,
            self.nominal_visibility_km,
        ]
    }

    pub(crate) const fn from_numbers(is_fixed: bool, numbers: [f64; 5]) -> Self {
        Self {
            is_fixed,
            lwc_at_1km_g_m3: numbers[0],
            lwc_exponent: numbers[1],
            radius_at_1km_um: numbers[2],
            radius_exponent: numbers[3],
            nominal_visibility_km: numbers[4],
        }
    }

    /// Whether the droplets' size sweeps a range as visibility does.
    pub(crate) fn sweeps_sizes(&self) -> bool {
        !self.is_fixed && self.radius_exponent.abs() > 0.1
    }

    /// Where a law that sweeps sizes has this effective radius, and its water content there, to 1e-6.
    pub(crate) fn at_radius(&self, radius_um: f64) -> (Visibility, f64) {
        use crate::kernel::{Portable, exp2, log2};
        let log2_km =
            log2((radius_um / self.radius_at_1km_um) as f32) / self.radius_exponent as f32;
        let power = |exponent: f32| f64::from(exp2::<Portable>(log2_km * exponent));
        (Visibility::from_km(power(1.0)), self.lwc_at_1km_g_m3 * power(self.lwc_exponent as f32))
    }

    pub(crate) fn is_sensible(&self) -> bool {
        // Positive numbers sort as their bits do, which takes firmware less flash to compare.
        let is_size =
            |value: f64| (1e-30_f64.to_bits()..=1e30_f64.to_bits()).contains(&value.to_bits());
        let exponents_fit = if self.is_fixed {
            self.lwc_exponent == -1.0 && self.radius_exponent == 0.0
        } else {
            (-10.0..0.0).contains(&self.lwc_exponent) && self.radius_exponent.abs() <= 10.0
        };
        exponents_fit
            && is_size(self.lwc_at_1km_g_m3)
            && is_size(self.radius_at_1km_um)
            && (self.nominal_visibility_km == 0.0 || is_size(self.nominal_visibility_km))
    }
}
