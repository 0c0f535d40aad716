//! Where a slant path starts, and what it climbs through.

use super::profile::Profile;
use crate::link::air::Air;
use crate::{Distance, Droplets, Error, Medium, Parameter};

/// From the shore of the Dead Sea up.
const GROUND_KM: [f64; 2] = [-0.5, 5.0];
/// No layer of water reaches higher.
const HIGHEST_LAYER_KM: f64 = 20.0;

/// How far above the level of 0 °C rain starts, by ITU-R P.839.
const MELTING_KM: f64 = 0.36;

/// A layer of droplets aloft.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cloud {
    /// Above the ground.
    pub base: Distance,
    /// Above the ground.
    pub top: Distance,
    /// Liquid water content.
    pub lwc_g_m3: f64,
    /// Without one the loss is a range, as for [`Medium::Water`].
    pub effective_radius_um: Option<f64>,
}

impl Cloud {
    /// Its fields, in their order.
    pub const fn new(
        base: Distance,
        top: Distance,
        lwc_g_m3: f64,
        effective_radius_um: Option<f64>,
    ) -> Self {
        Self { base, top, lwc_g_m3, effective_radius_um }
    }

    pub(super) fn medium(&self) -> Medium {
        let lwc_g_m3 = self.lwc_g_m3;
        let sized = |um| Medium::Droplets(Droplets::new(lwc_g_m3, um));
        self.effective_radius_um.map_or(Medium::Water { lwc_g_m3 }, sized)
    }
}

/// How the weather lies above the ground. The default is at the sea, with no cloud.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Layers<'a> {
    /// Above the sea, up to 5 km. The weather holds there, and every other height is above it.
    pub ground: Distance,
    /// Where the path starts, if that is off the ground.
    pub lower_end: Distance,
    /// The weather's droplets need one.
    pub fog_top: Option<Distance>,
    /// In any order. They may touch the fog and each other, but not overlap.
    pub clouds: &'a [Cloud],
    /// By default 0.36 km above the level of 0 °C (ITU-R P.839).
    pub rain_top: Option<Distance>,
}

impl Layers<'_> {
    /// As given, or else as it follows from the ground's air.
    pub fn rain_top_in(&self, air: Air) -> Distance {
        let by_freezing = || Profile::new(air, self.ground.km()).freezing_km() + MELTING_KM;
        self.rain_top.unwrap_or_else(|| Distance::from_km(by_freezing()))
    }

    pub(super) fn check(&self, has_fog: bool) -> Result<(), Error> {
        let refuse = |holds: bool, why| if holds { Err(Error::InvalidPath(why)) } else { Ok(()) };
        let check = |of: Parameter, height: Distance| of.check(height.km(), 0.0, HIGHEST_LAYER_KM);
        Parameter::Ground.check(self.ground.km(), GROUND_KM[0], GROUND_KM[1])?;
        for (parameter, top) in
            [(Parameter::FogTop, self.fog_top), (Parameter::RainTop, self.rain_top)]
        {
            refuse(
                top.is_some_and(|top| top.km() <= 0.0),
                "a layer of fog or rain is upside down or empty: its top must be above the ground",
            )?;
            top.map(|top| check(parameter, top)).transpose()?;
        }
        refuse(
            has_fog && self.fog_top.is_none(),
            "fog on a slant path needs the height of its top",
        )?;
        for (place, cloud) in self.clouds.iter().enumerate() {
            check(Parameter::CloudHeight, cloud.base)?;
            check(Parameter::CloudHeight, cloud.top)?;
            Medium::of_water(cloud.lwc_g_m3, cloud.effective_radius_um, None, None)?;
            refuse(
                cloud.top <= cloud.base,
                "a cloud is upside down or empty: its top must be above its base",
            )?;
            refuse(
                has_fog && self.fog_top.is_some_and(|top| cloud.base < top),
                "the fog and a cloud overlap: the cloud's base is below the fog's top",
            )?;
            let overlaps = |other: &Cloud| cloud.base < other.top && other.base < cloud.top;
            refuse(self.clouds.iter().take(place).any(overlaps), "two clouds overlap")?;
        }
        Ok(())
    }
}
