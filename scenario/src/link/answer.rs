//! A link's figures.

use super::request::{Plan, Request};
use crate::schema::inputs::Input;
use crate::{Carrier, defaults};
use fogtab::link::{Aim, Figures, Link, Power, Weather};
use fogtab::{Distance, Droplets, Loss, Visibility};

macro_rules! outputs {
    (|$request:ident| $($name:ident: $key:literal $(if $is_asked:expr)?;)*) => {
        /// A number in an [`Answer`], in the unit that its key names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Output {
            $(#[doc = concat!("`", $key, "`")] $name,)*
        }

        impl Output {
            /// Every output.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Its name in reports.
            pub const fn key(self) -> &'static str {
                match self { $(Self::$name => $key,)* }
            }

            /// Whether a report on `request` has this key. [`Engine::reports`](super::Engine::reports) knows of a spectrum and of clouds too.
            pub fn is_asked_by(self, $request: &Request) -> bool {
                match self { $(Self::$name => [true $(, $is_asked)?].into_iter().all(|holds| holds),)* }
            }
        }

        impl Answer {
            /// [`Answer::get`] for each of [`Output::ALL`] in turn, and quicker.
            #[inline]
            pub fn each(&self, mut each: impl FnMut(Output, Option<f64>)) {
                $(each(Output::$name, self.get(Output::$name));)*
            }
        }
    };
}

// Each output with its key, and the requests that have it. This is the order of the columns.
outputs! {
    |request|
    FreeSpace: "free_space_db";
    Gas: "gas_db";
    Fog: "fog_db";
    Total: "total_db";
    Margin: "margin_db" if request.has(Input::Budget) || request.has(Input::Sensitivity);
    MaxRange: "max_range_m" if Self::Margin.is_asked_by(request);
    Spreading: "spreading_db";
    Rain: "rain_db";
    Phase: "phase_rad";
    ExcessDelay: "excess_delay_ps";
    NoiseTemperature: "noise_temperature_k";
    Received: "received_dbm" if request.has(Input::Power);
    FogLow: "fog_low_db" if request.has_range();
    FogHigh: "fog_high_db" if request.has_range();
    WaterContent: "lwc_g_m3" if request.has_droplets();
    EffectiveRadius: "effective_radius_um" if request.has_droplets();
    Distance: "distance_m" if request.is_slant();
    Elevation: "elevation_deg" if request.is_slant();
    Height: "height_km" if request.is_slant();
    RainTop: "rain_top_km" if request.is_slant() && request.has(Input::Rain);
    Cloud: "cloud_db" if request.is_slant();
    CloudLow: "cloud_low_db" if false;
    CloudHigh: "cloud_high_db" if false;
}

/// What a slant path came to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Climb {
    pub aim: Aim,
    pub rain_top: Distance,
    /// Whether a cloud lies wholly above the far end.
    pub misses_cloud: bool,
}

/// What the weather of a request does to its link.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// What was asked.
    pub request: Request,
    /// What the runtime gave.
    pub figures: Figures,
    pub(super) plan: Plan,
    pub(super) weather: Weather,
    pub(super) droplets: Option<Droplets>,
    /// At 2 % contrast.
    pub(super) visibility: Option<Visibility>,
    pub(super) climb: Option<Climb>,
    /// The set of inputs that the engine holds.
    pub(super) held: u64,
}

impl Answer {
    /// A level link, for its losses at other distances. Where no model gives the gas, they leave it out.
    pub fn link_of_known_parts(&self) -> Result<Link, fogtab::Error> {
        if self.climb.is_some() {
            return Err(fogtab::Error::InvalidPath(
                "a slant path's losses do not carry over to other distances",
            ));
        }
        Ok(self.figures.assessment.link_of_known_parts()?.with_geometry(self.plan.geometry))
    }

    /// Where a slant path leads.
    pub fn aim(&self) -> Option<Aim> {
        self.climb.map(|climb| climb.aim)
    }

    /// The wave.
    pub fn carrier(&self) -> Carrier {
        self.plan.carrier
    }

    /// The loss that the link tolerates, if the request says.
    pub fn budget(&self) -> Option<Loss> {
        self.plan.budget.tolerated()
    }

    /// Whether the visibility is over 1 km.
    pub fn is_beyond_fog(&self) -> bool {
        self.visibility.is_some_and(Visibility::is_beyond_fog)
    }

    /// As given, or else as it follows from the droplets, at the request's contrast.
    pub fn visibility_km(&self) -> Option<f64> {
        let contrast = self.request.contrast.unwrap_or_default();
        let follows = || Some(defaults::as_reported_km(self.visibility?, contrast));
        self.request.get(Input::Visibility).or_else(follows)
    }

    /// The weather that the request came to, with the droplets that were found for it.
    pub fn weather(&self) -> &Weather {
        &self.weather
    }

    /// `None` for what was not asked, and for what no model gives.
    #[inline(always)]
    pub fn get(&self, output: Output) -> Option<f64> {
        let found = &self.figures;
        match output {
            Output::FreeSpace => Some(found.free_space.db()),
            Output::Spreading => Some(found.spreading.db()),
            Output::Gas => found.gas.map(Loss::db),
            Output::Fog => Some(found.fog.db()),
            Output::FogLow => found.fog_low.map(Loss::db),
            Output::FogHigh => found.fog_low.and(Some(found.fog.db())),
            Output::Rain => Some(found.rain.db()),
            Output::Total => found.total.map(Loss::db),
            Output::Margin => found.margin.map(Loss::db),
            Output::MaxRange => found.max_range.map(Distance::m),
            Output::Received => found.received.map(Power::dbm),
            Output::Phase => found.phase_rad,
            Output::ExcessDelay => found.excess_delay_ps,
            Output::NoiseTemperature => found.noise_temperature_k,
            Output::WaterContent => {
                self.request.get(Input::WaterContent).or(self.droplets.map(Droplets::lwc_g_m3))
            }
            Output::EffectiveRadius => self.droplets.map(Droplets::effective_radius_um),
            Output::Distance => Some(
                self.request.get(Input::Distance).map_or(found.distance, Distance::from_km).m(),
            ),
            Output::Elevation => self.aim().map(|aim| aim.elevation.deg()),
            Output::Height => self.aim().map(|aim| aim.height.km()),
            Output::RainTop => self.climb.map(|climb| climb.rain_top.km()),
            Output::Cloud => found.cloud.map(Loss::db),
            Output::CloudLow => found.cloud_low.map(Loss::db),
            Output::CloudHigh => found.cloud_low.and(found.cloud).map(Loss::db),
        }
    }
}
