//! The result of a link calculation.

use super::request::{Plan, Request};
use crate::schema::inputs::Input;
use crate::{Carrier, defaults};
use fogtab::link::{Aim, Figures, Link, Power, Weather};
use fogtab::{Distance, Droplets, Loss, Medium, Visibility};

macro_rules! outputs {
    (|$request:ident| $($(#[$doc:meta])* $name:ident: $key:literal $(if $is_asked:expr)?;)*) => {
        /// A number in an [`Answer`], in the unit at the end of its key.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Output {
            $(
                $(#[$doc])*
                #[doc = concat!("The key is `", $key, "`.")]
                $name,
            )*
        }

        impl Output {
            /// Every output.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Returns the name of the output in JSON, CSV and Python.
            pub const fn key(self) -> &'static str {
                match self { $(Self::$name => $key,)* }
            }

            /// Returns whether the report for `request` includes this output.
            ///
            /// [`Engine::reports`](super::Engine::reports) also allows for the engine's droplet
            /// size distribution and cloud layers.
            pub fn is_asked_by(self, $request: &Request) -> bool {
                match self { $(Self::$name => [true $(, $is_asked)?].into_iter().all(|holds| holds),)* }
            }
        }

        impl Answer {
            /// Calls `each` with every output in [`Output::ALL`] and its value. It is faster than a
            /// loop over [`Answer::get`].
            #[inline]
            pub fn each(&self, mut each: impl FnMut(Output, Option<f64>)) {
                $(each(Output::$name, self.get(Output::$name));)*
            }
        }
    };
}

// Each output, with its key and the condition for reporting it, in the order of the CSV columns.
outputs! {
    |request|
    /// The one-way free-space path loss between isotropic antennas, in dB.
    FreeSpace: "free_space_db";
    /// The gaseous absorption, in dB.
    Gas: "gas_db";
    /// The fog attenuation in dB. For a range, it is the highest value.
    Fog: "fog_db";
    /// The total path loss, in dB.
    Total: "total_db";
    /// The link margin in dB: the maximum path loss minus the total path loss.
    Margin: "margin_db" if request.has(Input::Budget) || request.has(Input::Sensitivity);
    /// The maximum range in m, at which the link margin is zero.
    MaxRange: "max_range_m" if Self::Margin.is_asked_by(request);
    /// The loss in dB without the atmosphere: the free-space path loss, the geometric loss of a
    /// beam, or the two-way loss of the radar equation.
    #[doc(alias = "geometric loss")]
    Spreading: "spreading_db";
    /// The rain attenuation, in dB.
    Rain: "rain_db";
    /// The excess phase due to the gases and the fog, in radians, relative to a constant
    /// refractivity. It is positive for a delay.
    Phase: "phase_rad";
    /// The excess delay in ps: the slope of the excess phase against angular frequency.
    ExcessDelay: "excess_delay_ps";
    /// The noise temperature due to emission along the path, in K, at wavelengths of 20 µm or more.
    NoiseTemperature: "noise_temperature_k";
    /// The received power, in dBm.
    Received: "received_dbm" if request.has(Input::Power);
    /// The lowest fog attenuation over the fog types or droplet sizes, in dB.
    FogLow: "fog_low_db" if request.has_range();
    /// The highest fog attenuation over the fog types or droplet sizes, in dB.
    FogHigh: "fog_high_db" if request.has_range();
    /// The liquid water content of the fog, in g/m³.
    WaterContent: "lwc_g_m3" if request.has_droplets();
    /// The effective radius of the fog droplets, in µm.
    EffectiveRadius: "effective_radius_um" if request.has_droplets();
    /// The path length, in m.
    Distance: "distance_m" if request.is_slant();
    /// The elevation angle at the lower end of a slant path, in degrees.
    Elevation: "elevation_deg" if request.is_slant();
    /// The height of the upper end of a slant path above the ground, in km.
    Height: "height_km" if request.is_slant();
    /// The rain height above the ground, in km.
    RainTop: "rain_top_km" if request.is_slant() && request.has(Input::Rain);
    /// The cloud attenuation in dB. For a range, it is the highest value.
    Cloud: "cloud_db" if request.is_slant();
    /// The lowest cloud attenuation in dB, if a layer has no effective radius.
    CloudLow: "cloud_low_db" if false;
    /// The highest cloud attenuation in dB, if a layer has no effective radius.
    CloudHigh: "cloud_high_db" if false;
    /// The sky brightness temperature in K that the lower antenna sees along the ray, out to space.
    /// A noise budget needs this value, which includes the atmosphere behind the far end.
    SkyTemperature: "sky_temperature_k" if request.is_slant();
}

/// The resolved geometry of a slant path.
#[derive(Clone, Copy, Debug)]
pub(super) struct SlantGeometry {
    pub aim: Aim,
    pub rain_top: Distance,
    /// Whether a cloud lies wholly above or below the path.
    pub misses_cloud: bool,
    pub sky_temperature_k: Option<f64>,
}

/// The result of a link calculation: the path loss, its components and the link margin.
#[doc(alias = "result")]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The request that was evaluated.
    pub request: Request,
    /// The results as typed quantities. [`Answer::get`] returns them as plain numbers.
    pub figures: Figures,
    pub(super) plan: Plan,
    pub(super) weather: Weather,
    pub(super) droplets: Option<Droplets>,
    /// The visibility at 2 % contrast.
    pub(super) visibility: Option<Visibility>,
    pub(super) slant_geometry: Option<SlantGeometry>,
    /// The set of inputs that the engine supplied.
    pub(super) engine_inputs: u64,
    /// Whether an input was moved into range.
    pub(super) is_clamped: bool,
}

impl Answer {
    /// Returns a [`Link`] that gives the losses of this horizontal path at other distances.
    ///
    /// If no model covers the gaseous absorption, those losses do not include it.
    ///
    /// # Errors
    ///
    /// Returns [`fogtab::Error::InvalidPath`] for a slant path, and passes on any error from
    /// [`Assessment::link_of_known_parts`](fogtab::link::Assessment::link_of_known_parts).
    pub fn link_of_known_parts(&self) -> Result<Link, fogtab::Error> {
        if self.slant_geometry.is_some() {
            return Err(fogtab::Error::InvalidPath(
                "the losses of a slant path cannot be scaled to other distances",
            ));
        }
        Ok(self.figures.assessment.link_of_known_parts()?.with_geometry(self.plan.geometry))
    }

    /// Returns the elevation angle and the far-end height of a slant path, or `None` for a
    /// horizontal path.
    pub fn aim(&self) -> Option<Aim> {
        self.slant_geometry.map(|slant_geometry| slant_geometry.aim)
    }

    /// Returns the carrier frequency or wavelength.
    pub fn carrier(&self) -> Carrier {
        self.plan.carrier
    }

    /// Returns the maximum path loss, if the request gives a link budget or a receiver sensitivity.
    pub fn budget(&self) -> Option<Loss> {
        self.plan.budget.tolerated()
    }

    /// Returns whether the visibility is above 1 km, which is mist or haze rather than fog.
    pub fn is_beyond_fog(&self) -> bool {
        self.visibility.is_some_and(Visibility::is_beyond_fog)
    }

    /// Returns the visibility in km at the request's contrast threshold, as given or as derived
    /// from the droplets.
    pub fn visibility_km(&self) -> Option<f64> {
        let contrast = self.request.contrast.unwrap_or_default();
        let derived = || Some(defaults::as_reported_km(self.visibility?, contrast));
        self.request.get(Input::Visibility).or_else(derived)
    }

    /// Returns the weather conditions, with the defaults applied and the droplets resolved.
    pub fn weather(&self) -> &Weather {
        &self.weather
    }

    /// Returns one output, or `None` if the request lacks the inputs for it or no model gives it.
    #[inline(always)]
    pub fn get(&self, output: Output) -> Option<f64> {
        let figures = &self.figures;
        match output {
            Output::FreeSpace => Some(figures.free_space.db()),
            Output::Spreading => Some(figures.spreading.db()),
            Output::Gas => figures.gas.map(Loss::db),
            Output::Fog => Some(figures.fog.db()),
            Output::FogLow => figures.fog_low.map(Loss::db),
            Output::FogHigh => figures.fog_low.and(Some(figures.fog.db())),
            Output::Rain => Some(figures.rain.db()),
            Output::Total => figures.total.map(Loss::db),
            Output::Margin => figures.margin.map(Loss::db),
            Output::MaxRange => figures.max_range.map(Distance::m),
            Output::Received => figures.received.map(Power::dbm),
            Output::Phase => figures.phase_rad,
            Output::ExcessDelay => figures.excess_delay_ps,
            Output::NoiseTemperature => figures.noise_temperature_k,
            Output::SkyTemperature => self.slant_geometry?.sky_temperature_k,
            Output::WaterContent if self.weather.medium().is_some_and(Medium::is_empty) => {
                Some(0.0)
            }
            Output::WaterContent => {
                self.request.lwc_g_m3(self.weather.air).or(self.droplets.map(Droplets::lwc_g_m3))
            }
            Output::EffectiveRadius => self.droplets.map(Droplets::effective_radius_um),
            Output::Distance => Some(
                self.request.get(Input::Distance).map_or(figures.distance, Distance::from_km).m(),
            ),
            Output::Elevation => self.aim().map(|aim| aim.elevation.deg()),
            Output::Height => self.aim().map(|aim| aim.height.km()),
            Output::RainTop => {
                self.slant_geometry.map(|slant_geometry| slant_geometry.rain_top.km())
            }
            Output::Cloud => figures.cloud.map(Loss::db),
            Output::CloudLow => figures.cloud_low.map(Loss::db),
            Output::CloudHigh => figures.cloud_low.and(figures.cloud).map(Loss::db),
        }
    }
}
