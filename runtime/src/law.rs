//! The microphysics of a fog type as power laws of visibility.
//!
//! ```text
//! LWC = LWC₁ V^p        effective radius = r₁ V^q        with V in km
//! ```
//!
//! The size distributions of Zhang, Wang and Ma (equations 5 and 6) are a r² exp(-b r), where a and
//! b are powers of V, so their moments are powers of V too. A distribution of fixed shape has p =
//! -1 and q = 0. A table therefore needs only a few numbers for each fog type.

use crate::kernel::double::{scalar_exp, scalar_ln};
use crate::kernel::{Portable, exp2, log2};
use crate::{Droplets, Visibility};

/// The liquid water content and effective radius of a fog type, as power laws of visibility.
///
/// [`Table::fog_law`](crate::Table::fog_law) returns it for each fog type in a table.
///
/// # Examples
///
/// ```
/// use fogtab::{Fog, Table, Visibility};
///
/// let law = Table::thz().fog_law(Fog::ADVECTION)?;
/// let droplets = law.droplets(Visibility::from_m(10.0));
/// assert!((droplets.lwc_g_m3() - 11.30).abs() < 0.01);
/// assert!((droplets.effective_radius_um() - 43.33).abs() < 0.01);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "fog model")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FogLaw {
    is_fixed: bool,
    lwc_at_1km_g_m3: f64,
    lwc_exponent: f64,
    radius_at_1km_um: f64,
    radius_exponent: f64,
    /// Zero unless the size distribution has a fixed shape.
    nominal_visibility_km: f64,
}

impl FogLaw {
    /// Creates the law of a size distribution r² exp(-b r) whose droplets get smaller as visibility
    /// increases.
    ///
    /// `at_1km` holds the droplets at a visibility of 1 km. The exponents are the powers of
    /// visibility that the liquid water content and the effective radius follow.
    pub const fn shrinking(at_1km: Droplets, lwc_exponent: f64, radius_exponent: f64) -> Self {
        let (lwc, radius) = (at_1km.lwc_g_m3(), at_1km.effective_radius_um());
        Self::from_numbers(false, [lwc, lwc_exponent, radius, radius_exponent, 0.0])
    }

    /// Creates the law of a size distribution of fixed shape, which has these `droplets` at the
    /// `nominal` visibility.
    ///
    /// Only the number of droplets changes, so attenuation is inversely proportional to visibility.
    pub const fn fixed(droplets: Droplets, nominal: Visibility) -> Self {
        let (lwc, radius) = (droplets.lwc_g_m3() * nominal.km(), droplets.effective_radius_um());
        Self::from_numbers(true, [lwc, -1.0, radius, 0.0, nominal.km()])
    }

    /// Returns the visibility of a fixed size distribution at its original number concentration, or
    /// `None` if the droplet size changes with visibility.
    pub const fn nominal_visibility(&self) -> Option<Visibility> {
        if self.is_fixed { Some(Visibility::from_km(self.nominal_visibility_km)) } else { None }
    }

    /// Returns whether the size distribution has a fixed shape, so that only the number of droplets
    /// changes with visibility.
    pub const fn is_fixed(&self) -> bool {
        self.is_fixed
    }

    /// Returns the liquid water content and effective radius at this visibility.
    #[inline]
    pub fn droplets(&self, visibility: Visibility) -> Droplets {
        let ln_km = scalar_ln(visibility.km());
        Droplets::new(
            self.lwc_at_1km_g_m3 * scalar_exp(self.lwc_exponent * ln_km),
            self.radius_at_1km_um * scalar_exp(self.radius_exponent * ln_km),
        )
    }

    /// Returns the visibility at which the fog has this liquid water content, in g/m³.
    pub fn visibility_at(&self, lwc_g_m3: f64) -> Visibility {
        Visibility::from_km(libm::pow(lwc_g_m3 / self.lwc_at_1km_g_m3, 1.0 / self.lwc_exponent))
    }

    /// Returns the five parameters in the order that table files store them.
    ///
    /// They are the liquid water content at 1 km in g/m³ and its exponent, the effective radius at
    /// 1 km in µm and its exponent, and the nominal visibility in km (zero if there is none).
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

    /// Whether the effective radius changes enough with visibility for the law to be inverted.
    pub(crate) fn radius_varies(&self) -> bool {
        !self.is_fixed && self.radius_exponent.abs() > 0.1
    }

    /// The visibility that gives this effective radius, and the liquid water content there, to a
    /// relative 1e-6. It needs [`FogLaw::radius_varies`].
    pub(crate) fn at_radius(&self, radius_um: f64) -> (Visibility, f64) {
        let ratio = (radius_um / self.radius_at_1km_um) as f32;
        let exponents = [self.radius_exponent as f32, self.lwc_exponent as f32];
        let [km, lwc_ratio] = invert_radius(ratio, exponents).map(f64::from);
        (Visibility::from_km(km), self.lwc_at_1km_g_m3 * lwc_ratio)
    }

    pub(crate) fn is_valid(&self) -> bool {
        // Positive floats sort like their bit patterns, and comparing integers takes less flash.
        let is_valid_magnitude =
            |value: f64| (1e-30_f64.to_bits()..=1e30_f64.to_bits()).contains(&value.to_bits());
        let exponents_fit = if self.is_fixed {
            self.lwc_exponent == -1.0 && self.radius_exponent == 0.0
        } else {
            (-10.0..0.0).contains(&self.lwc_exponent) && self.radius_exponent.abs() <= 10.0
        };
        exponents_fit
            && is_valid_magnitude(self.lwc_at_1km_g_m3)
            && is_valid_magnitude(self.radius_at_1km_um)
            && (self.nominal_visibility_km == 0.0 || is_valid_magnitude(self.nominal_visibility_km))
    }
}

/// From the effective radius as a multiple of its value at 1 km, returns the visibility in km and
/// the same multiple for the liquid water content.
#[inline(always)]
pub(crate) fn invert_radius(ratio: f32, [radius_exponent, lwc_exponent]: [f32; 2]) -> [f32; 2] {
    let log2_km = log2(ratio) / radius_exponent;
    [exp2::<Portable>(log2_km), exp2::<Portable>(log2_km * lwc_exponent)]
}
