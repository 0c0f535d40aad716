//! Fog given by its water content and droplet size, in place of a visibility and a kind.
//!
//! Advection and radiation fog are one shape. So the answer is that of whichever has droplets
//! of this size at some visibility, scaled to this much water.

use crate::axis::Spacing;
use crate::fog::{FogLaw, FogShape};
use crate::kernel::{Portable, exp2, log2};
use crate::{Attenuation, Error, Fog, Parameter, Quantities, Table, Temperature, Visibility, Wave};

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

    /// The water content, if it is one that air can hold.
    #[doc(hidden)]
    pub fn checked_lwc_g_m3(self) -> Result<f64, Error> {
        Parameter::WaterContent.check(self.lwc_g_m3, MIN_LWC_G_M3, MAX_LWC_G_M3)
    }
}

impl Table<'_> {
    /// The loss to these droplets. The `thz` table covers effective radii of 0.101 to 43 µm.
    pub fn droplet_attenuation(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        let (fog, visibility, factor) = self.equivalent(droplets)?;
        let attenuation = self.attenuation(wave, visibility, fog, temperature)?;
        Ok(Attenuation::from_db_per_km(attenuation.db_per_km() * factor))
    }

    /// Everything that the table holds for these droplets.
    pub fn droplet_quantities(
        &self,
        wave: Wave,
        droplets: Droplets,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        let (fog, visibility, factor) = self.equivalent(droplets)?;
        let Droplets { lwc_g_m3, effective_radius_um } = droplets;
        Ok(Quantities {
            lwc_g_m3,
            effective_radius_um,
            ..self.optics(wave, visibility, fog, temperature)?.scaled(factor)
        })
    }

    /// The same water content, at the nearest effective radius in range.
    pub fn clamp_droplets(&self, droplets: Droplets) -> Droplets {
        match self.equivalent(droplets) {
            Err(Error::OutOfRange { parameter: Parameter::EffectiveRadius, value, min, max })
                if value > 0.0 =>
            {
                Droplets::new(droplets.lwc_g_m3, value.max(min).min(max))
            }
            _ => droplets,
        }
    }

    /// The fogs whose droplet size sweeps a range.
    fn sweeping_fogs(&self) -> impl Iterator<Item = (Fog, FogLaw)> {
        let is_continuous = self.layout.axes[1].spacing != Spacing::Listed;
        let laws = self.layout.records(self.bytes()).map(|record| (record.fog(), record.law()));
        laws.filter(move |(_, law)| {
            is_continuous && law.shape == FogShape::Paper && law.radius_exponent.abs() > 0.1
        })
    }

    /// A fog and a visibility with droplets of this size, and the ratio of the water contents.
    fn equivalent(&self, droplets: Droplets) -> Result<(Fog, Visibility, f64), Error> {
        // The rounding of the fast logarithm, which an edge must survive.
        const SLACK: f64 = 1e-5;
        let lwc_g_m3 = droplets.checked_lwc_g_m3()?;
        let (axis, radius_um) = (&self.layout.axes[1], droplets.effective_radius_um);
        for (fog, law) in self.sweeping_fogs().filter(|_| (1e-6..=1e6).contains(&radius_um)) {
            let log2_km =
                log2((radius_um / law.radius_at_1km_um) as f32) / law.radius_exponent as f32;
            let km = f64::from(exp2::<Portable>(log2_km));
            if km >= axis.min * (1.0 - SLACK) && km <= axis.max * (1.0 + SLACK) {
                let own_lwc_g_m3 = law.lwc_at_1km_g_m3
                    * f64::from(exp2::<Portable>(log2_km * law.lwc_exponent as f32));
                return Ok((fog, Visibility::from_km(axis.clamp(km)), lwc_g_m3 / own_lwc_g_m3));
            }
        }
        Err(self.radius_error(radius_um))
    }

    #[cold]
    fn radius_error(&self, value: f64) -> Error {
        let axis = &self.layout.axes[1];
        let (mut min, mut max, mut below, mut above) =
            (f64::INFINITY, 0.0_f64, 0.0_f64, f64::INFINITY);
        for (_, law) in self.sweeping_fogs() {
            for km in [axis.min, axis.max] {
                let end = law.lwc_and_radius(Visibility::from_km(km)).1;
                (min, max) = (min.min(end), max.max(end));
                if end < value { below = below.max(end) } else { above = above.min(end) }
            }
        }
        let parameter = Parameter::EffectiveRadius;
        if min > max {
            Error::NoDropletShape
        } else if (min..=max).contains(&value) {
            // Over a narrow range of visibility, two fogs can leave a gap between their sizes.
            Error::NotListed { parameter, value, below, above }
        } else {
            Error::OutOfRange { parameter, value, min, max }
        }
    }
}
