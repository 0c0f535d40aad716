//! What is asked of a link, and what it comes to once defaults are filled in.

use super::input::Input;
use crate::{Carrier, Error, defaults};
use fogtab::link::{
    Air, Budget, CrossSection, Divergence, Gain, Geometry, Humidity, Polarisation, Power, Pressure,
    Weather,
};
use fogtab::{
    Attenuation, Contrast, Distance, Fog, Loss, Parameter, RainModel, RainRate, Temperature,
    Visibility,
};
use fogtab_input::unknown;

/// Inputs that exclude each other, and why.
const CONFLICTS: [(Input, Input, &str); 6] = [
    (Input::Frequency, Input::Wavelength, "both give the wave"),
    (Input::Budget, Input::Power, "both set the budget"),
    (Input::Target, Input::Divergence, "ask for a radar and a beam at once"),
    (Input::Target, Input::Aperture, "ask for a radar and a beam at once"),
    (Input::TxGain, Input::Divergence, "both count the antennas"),
    (Input::RxGain, Input::Divergence, "both count the antennas"),
];

/// Inputs that mean nothing without another.
const NEEDS: [(Input, Input); 5] = [
    (Input::Divergence, Input::Aperture),
    (Input::Aperture, Input::Divergence),
    (Input::TxGain, Input::Power),
    (Input::RxGain, Input::Power),
    (Input::Sensitivity, Input::Power),
];

/// One link in one weather, as given. What is left out takes its default.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    numbers: [Option<f64>; Input::ALL.len()],
    /// From [`Engine::find_fog`](super::Engine::find_fog).
    pub fog: Option<Fog>,
    /// Of the visibility: 2 % by default, and 5 % in a weather record.
    pub contrast: Option<Contrast>,
    /// By default `p838` up to 1 THz, and `weibull` above.
    pub rain_model: Option<RainModel>,
    /// Circular by default.
    pub polarisation: Option<Polarisation>,
}

/// What stays the same in every weather.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub carrier: Carrier,
    pub distance: Distance,
    pub geometry: Geometry,
    pub budget: Budget,
}

impl Request {
    /// Gives a number, or with `None` takes it back.
    #[inline]
    pub fn set(&mut self, input: Input, value: impl Into<Option<f64>>) -> &mut Self {
        self.numbers[input as usize] = value.into();
        self
    }

    /// The number as given, or else its default if it has one.
    #[inline]
    pub fn get(&self, input: Input) -> Option<f64> {
        self.numbers[input as usize].or(match input {
            Input::Temperature => Some(defaults::TEMPERATURE_C),
            Input::Humidity => Some(defaults::HUMIDITY_PERCENT),
            Input::Pressure => Some(defaults::PRESSURE_HPA),
            _ => None,
        })
    }

    /// Whether the number was given.
    #[inline]
    pub fn has(&self, input: Input) -> bool {
        self.numbers[input as usize].is_some()
    }

    pub(crate) fn number(&self, input: Input) -> f64 {
        self.get(input).unwrap_or(0.0)
    }

    pub(crate) fn plan(&self) -> Result<Plan, Error> {
        if let Some((a, b, why)) = CONFLICTS.iter().find(|(a, b, _)| self.has(*a) && self.has(*b)) {
            return Err(format!("--{} and --{} {why}; leave one out", a.flag(), b.flag()).into());
        }
        if let Some((a, b)) = NEEDS.iter().find(|(a, b)| self.has(*a) && !self.has(*b)) {
            return Err(format!("--{} needs --{} beside it", a.flag(), b.flag()).into());
        }
        let km = self.get(Input::Distance).ok_or("--distance is needed, as in --distance 1km")?;
        Ok(Plan {
            carrier: self.carrier()?,
            distance: Distance::from_km(km),
            geometry: self.geometry()?,
            budget: self.budget()?,
        })
    }

    /// The wave.
    #[inline]
    pub fn carrier(&self) -> Result<Carrier, Error> {
        let by_frequency = self.get(Input::Frequency).map(Carrier::from_ghz);
        Ok(by_frequency
            .or_else(|| self.get(Input::Wavelength).map(Carrier::from_um))
            .ok_or(defaults::WAVE_IS_NEEDED)?)
    }

    /// How far the wave goes: out and back for a radar.
    pub fn travelled(&self) -> Result<Distance, Error> {
        self.plan().map(|plan| Distance::from_km(plan.distance.km() * plan.geometry.passes()))
    }

    fn geometry(&self) -> Result<Geometry, fogtab::Error> {
        match (self.get(Input::Divergence), self.get(Input::Target)) {
            (Some(mrad), _) => Geometry::beam(
                Divergence::from_mrad(mrad),
                Distance::from_m(self.number(Input::Aperture)),
            ),
            (None, Some(m2)) => Geometry::radar(CrossSection::from_m2(m2)),
            (None, None) => Ok(Geometry::default()),
        }
    }

    fn budget(&self) -> Result<Budget, fogtab::Error> {
        match (self.get(Input::Budget), self.get(Input::Power)) {
            (Some(db), _) => Budget::of_loss(Loss::from_db(db)),
            (None, Some(dbm)) => Budget::of_radios(
                Power::from_dbm(dbm),
                [Input::TxGain, Input::RxGain].map(|gain| Gain::from_dbi(self.number(gain))),
                self.get(Input::Sensitivity).map(Power::from_dbm),
            ),
            (None, None) => Ok(Budget::default()),
        }
    }

    pub(crate) fn given_gas(&self) -> Result<Option<Attenuation>, fogtab::Error> {
        let checked = |db_per_km| {
            Parameter::Attenuation.check(db_per_km, 0.0, 1e9).map(Attenuation::from_db_per_km)
        };
        self.get(Input::Gas).map(checked).transpose()
    }

    /// The air and the rain, with no fog.
    pub(crate) fn clear_weather(&self) -> Result<Weather, fogtab::Error> {
        let air = Air::new(
            Temperature::from_celsius(self.number(Input::Temperature)),
            Humidity::from_percent(self.number(Input::Humidity)),
            Pressure::from_hpa(self.number(Input::Pressure)),
        )?;
        let mut weather =
            Weather::clear(air).with_rain(RainRate::from_mm_h(self.number(Input::Rain)));
        (weather.rain.model, weather.rain.polarisation) =
            (self.rain_model, self.polarisation.unwrap_or_default());
        Ok(weather)
    }

    /// The weather that it describes, for the runtime.
    pub fn weather(&self) -> Result<Weather, Error> {
        if !self.has(Input::Rain) && self.rain_model.is_some() {
            return Err("--rain-model needs --rain beside it".into());
        } else if !self.has(Input::Rain) && self.polarisation.is_some() {
            return Err("--polarisation matters only in rain, and needs --rain beside it".into());
        }
        let clear = self.clear_weather()?;
        match (self.get(Input::Visibility), self.fog) {
            (Some(km), Some(fog)) => Ok(clear.with_fog(
                Visibility::from_km(km).reported_at(self.contrast.unwrap_or_default()),
                fog,
            )),
            (Some(_), None) => Err(defaults::FOG_IS_NEEDED.into()),
            (None, Some(_)) => {
                Err("--fog needs --visibility beside it; with neither, there is no fog".into())
            }
            (None, None) => Ok(clear),
        }
    }
}

/// `p838`, `weibull` or `marshall-palmer`.
pub fn rain_model_named(name: &str) -> Result<RainModel, String> {
    let found =
        RainModel::ALL.into_iter().find(|model| model.name().eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown("rain model", name, RainModel::ALL.map(RainModel::name)))
}

/// `circular`, `horizontal` or `vertical`.
pub fn polarisation_named(name: &str) -> Result<Polarisation, String> {
    let found =
        Polarisation::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown("polarisation", name, Polarisation::ALL.map(Polarisation::name)))
}
