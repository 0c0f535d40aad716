//! The vertical structure of a slant path: ground height and the layers of fog, cloud and rain.

use super::profile::Profile;
use super::standard::freezing_rise_km;
use crate::link::air::Air;
use crate::{Distance, Error, Medium, Parameter};

/// The range of ground heights above sea level. The lowest land is the shore of the Dead Sea.
const GROUND_KM: [f64; 2] = [-0.5, 5.0];
/// No fog, cloud or rain reaches above this height.
const HIGHEST_LAYER_KM: f64 = 20.0;

/// The rain height is this far above the 0 °C isotherm (ITU-R P.839).
const RAIN_ABOVE_FREEZING_KM: f64 = 0.36;

/// A uniform layer of liquid water cloud on a slant path. Ice is not modelled.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cloud {
    /// The height of the cloud base above the ground, from 0 to 20 km.
    pub base: Distance,
    /// The height of the cloud top above the ground. It must be above the base, and at most 20 km.
    pub top: Distance,
    /// The liquid water content in g/m³.
    pub lwc_g_m3: f64,
    /// The effective radius of the droplets in µm. Without it the attenuation is a range, as for
    /// [`Medium::Water`].
    pub effective_radius_um: Option<f64>,
}

impl Cloud {
    /// Creates a cloud layer from its base and top heights above the ground, its liquid water
    /// content in g/m³ and, if known, its effective radius in µm.
    pub const fn new(
        base: Distance,
        top: Distance,
        lwc_g_m3: f64,
        effective_radius_um: Option<f64>,
    ) -> Self {
        Self { base, top, lwc_g_m3, effective_radius_um }
    }

    pub(super) fn medium(&self) -> Medium {
        Medium::of_cloud(self.lwc_g_m3, self.effective_radius_um)
    }
}

/// The vertical structure of the weather on a slant path.
///
/// The default is a path that starts on the ground at sea level, with no clouds. See
/// [`Slant`](crate::link::Slant) for an example.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Layers<'a> {
    /// The height of the ground above sea level, from -0.5 to 5 km. The weather is given at this
    /// level, and all other heights are measured from it.
    pub ground: Distance,
    /// The height of the lower end of the path above the ground.
    pub lower_end: Distance,
    /// The fog top height above the ground, up to 20 km. It is required if the weather has fog.
    pub fog_top: Option<Distance>,
    /// The cloud layers, in any order. They may touch the fog and each other, but not overlap.
    pub clouds: &'a [Cloud],
    /// The rain height above the ground, up to 20 km. The default is 0.36 km above the 0 °C
    /// isotherm, as in ITU-R P.839. Without a profile, that isotherm is found with a lapse rate of
    /// 5.8 K/km.
    #[doc(alias = "rain height")]
    pub rain_top: Option<Distance>,
    /// A measured atmosphere, for [`Models::trace`](crate::link::Models::trace). It replaces
    /// `ground` and the atmospheric conditions at the ground. The fog, clouds and rain add to its
    /// own cloud.
    pub profile: Option<Profile<'a>>,
}

impl Layers<'_> {
    /// Returns the rain height above the ground: [`Layers::rain_top`] if it is set, and otherwise
    /// the default for the conditions `air` at the ground.
    pub fn rain_top_in(&self, air: Air) -> Distance {
        let freezing_km = self.profile.map_or(freezing_rise_km(air), |own| own.freezing_km());
        self.rain_top.unwrap_or(Distance::from_km(freezing_km + RAIN_ABOVE_FREEZING_KM))
    }

    pub(super) fn check(&self, has_fog: bool) -> Result<(), Error> {
        let reject_if = |is_invalid: bool, message| {
            if is_invalid { Err(Error::InvalidPath(message)) } else { Ok(()) }
        };
        let check = |of: Parameter, height: Distance| of.check(height.km(), 0.0, HIGHEST_LAYER_KM);
        Parameter::Ground.check(self.ground.km(), GROUND_KM[0], GROUND_KM[1])?;
        for (parameter, top) in
            [(Parameter::FogTop, self.fog_top), (Parameter::RainTop, self.rain_top)]
        {
            reject_if(
                top.is_some_and(|top| top.km() <= 0.0),
                "the fog top height and the rain height must be above the ground",
            )?;
            top.map(|top| check(parameter, top)).transpose()?;
        }
        reject_if(has_fog && self.fog_top.is_none(), "fog on a slant path needs a fog top height")?;
        for (index, cloud) in self.clouds.iter().enumerate() {
            check(Parameter::CloudHeight, cloud.base)?;
            check(Parameter::CloudHeight, cloud.top)?;
            Medium::of_water(cloud.lwc_g_m3, cloud.effective_radius_um, None, None)?;
            reject_if(cloud.top <= cloud.base, "the top of a cloud layer must be above its base")?;
            reject_if(
                has_fog && self.fog_top.is_some_and(|top| cloud.base < top),
                "the fog and a cloud layer overlap: the cloud base must be at or above the fog top height",
            )?;
            let overlaps = |other: &Cloud| cloud.base < other.top && other.base < cloud.top;
            reject_if(
                self.clouds.iter().take(index).any(overlaps),
                "two cloud layers overlap; give each its own range of heights",
            )?;
        }
        Ok(())
    }
}
