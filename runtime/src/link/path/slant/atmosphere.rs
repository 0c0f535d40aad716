//! The atmospheric conditions at any height, from a measured profile or the standard one.

use super::layers::Layers;
use super::profile::Profile;
use super::standard::{MIN_MIXING_RATIO, Standard, VAPOUR_SCALE_KM};
use crate::Medium;
use crate::kernel::double::scalar_exp;
use crate::link::air::Air;

/// The sea-level temperature and pressure of ITU-R P.835.
const REFERENCE_AIR: Air = Air { kelvin: 288.15, dry_hpa: 1013.25, vapour_hpa: 0.0 };

/// Heights are in km above the ground.
pub(super) struct Atmosphere<'a> {
    /// The height of the ground above sea level.
    pub ground_km: f64,
    profile: Option<Profile<'a>>,
    /// With a profile, this is the unadjusted atmosphere of P.835, which starts at sea level.
    standard: Standard,
    /// The pressure at the top of the profile divided by that of P.835.
    pressure_scale: f64,
}

impl<'a> Atmosphere<'a> {
    /// `ground` is ignored if the layers have a profile.
    pub fn new(layers: &Layers<'a>, ground: Air) -> Self {
        let Some(profile) = layers.profile else {
            let ground_km = layers.ground.km();
            let standard = Standard::new(ground, ground_km);
            return Self { ground_km, profile: None, standard, pressure_scale: 1.0 };
        };
        let (standard, top) = (Standard::new(REFERENCE_AIR, 0.0), profile.top());
        let pressure_scale =
            top.air().total_hpa() / standard.air_at(top.altitude().km()).total_hpa();
        let ground_km = profile.ground().altitude().km();
        Self { ground_km, profile: Some(profile), standard, pressure_scale }
    }

    pub fn air_at(&self, km: f64) -> Air {
        self.sample(km).0
    }

    pub fn kelvin_at(&self, km: f64) -> f64 {
        if self.profile.is_some() { self.air_at(km).kelvin } else { self.standard.kelvin_at(km) }
    }

    /// The atmospheric conditions at a height, and the profile's cloud there as a weighted sum.
    pub fn sample(&self, km: f64) -> (Air, impl Iterator<Item = (f64, Medium)>) {
        let altitude_km = self.ground_km + km;
        let between = self.profile.and_then(|profile| profile.locate(altitude_km));
        let air = match (&between, self.profile) {
            (Some(between), _) => between.air(),
            (None, Some(profile)) => self.air_above(profile, altitude_km),
            (None, None) => self.standard.air_at(km),
        };
        (air, between.map(|between| between.cloud()).into_iter().flatten())
    }

    fn air_above(&self, profile: Profile<'_>, altitude_km: f64) -> Air {
        let (top, standard) = (profile.top(), self.standard.air_at(altitude_km));
        let hpa = self.pressure_scale * standard.total_hpa();
        let decay = scalar_exp((top.altitude().km() - altitude_km) / VAPOUR_SCALE_KM);
        let vapour_hpa = (top.air().vapour_hpa * decay).min(hpa).max(MIN_MIXING_RATIO * hpa);
        Air { kelvin: standard.kelvin, dry_hpa: hpa - vapour_hpa, vapour_hpa }
    }

    /// The heights above `km` at which the profile is not smooth, from the lowest up.
    pub fn breaks_above(&self, km: f64) -> impl Iterator<Item = f64> {
        let ground_km = self.ground_km;
        let altitudes = self.profile.map(|profile| profile.breaks_above(ground_km + km));
        altitudes.into_iter().flatten().map(move |altitude_km| altitude_km - ground_km)
    }
}
