//! A link's figures.

use super::input::Input;
use super::request::{Plan, Request};
use crate::Carrier;
use fogtab::link::{Figures, Link, Power, Weather};
use fogtab::{Distance, Fog, Loss};

macro_rules! outputs {
    ($($name:ident: $key:literal;)*) => {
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
        }
    };
}

outputs! {
    FreeSpace: "free_space_db";
    Gas: "gas_db";
    Fog: "fog_db";
    Total: "total_db";
    Margin: "margin_db";
    MaxRange: "max_range_m";
    Spreading: "spreading_db";
    Rain: "rain_db";
    Phase: "phase_rad";
    ExcessDelay: "excess_delay_ps";
    NoiseTemperature: "noise_temperature_k";
    Received: "received_dbm";
    FogLow: "fog_low_db";
    FogHigh: "fog_high_db";
}

impl Output {
    /// Whether a report on `request` has this key.
    pub fn is_asked_by(self, request: &Request) -> bool {
        match self {
            Self::Margin | Self::MaxRange => {
                request.has(Input::Budget) || request.has(Input::Sensitivity)
            }
            Self::Received => request.has(Input::Power),
            Self::FogLow | Self::FogHigh => request.fog == Some(Fog::ANY),
            _ => true,
        }
    }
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
}

impl Answer {
    /// The link, for its losses at other distances. Where no model gives the gas, they leave it out.
    pub fn link_of_known_parts(&self) -> Result<Link, fogtab::Error> {
        Ok(self.figures.assessment.link_of_known_parts()?.with_geometry(self.plan.geometry))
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
        self.weather.fog.is_some_and(|(visibility, _)| visibility.is_beyond_fog())
    }

    /// `None` for what was not asked, and for what no model gives.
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
        }
    }
}
