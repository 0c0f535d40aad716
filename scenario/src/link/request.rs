//! What is asked of a link, and what it comes to once defaults are filled in.

use super::input::Input;
use crate::droplets::{Given, Model};
use crate::{Carrier, Error, MeasuredLoss, defaults};
use fogtab::link::{
    Air, Budget, CrossSection, Divergence, Gain, Geometry, Humidity, Models, Polarisation, Power,
    Pressure, Weather,
};
use fogtab::{
    Attenuation, Contrast, Distance, Droplets, Fog, FogLaw, Loss, Medium, Parameter, RainModel,
    RainRate, Table, Temperature, Visibility, Wave,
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
    numbers: [f64; Input::ALL.len()],
    /// A bit for each number that was given. A request is copied often, and this halves it.
    given: u64,
    /// With a visibility, it gives the droplets.
    pub measured: Option<MeasuredLoss>,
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
        let (value, bit) = (value.into(), 1 << input as u32);
        self.numbers[input as usize] = value.unwrap_or(0.0);
        self.given = if value.is_some() { self.given | bit } else { self.given & !bit };
        self
    }

    /// The number as given, or else its default if it has one.
    #[inline]
    pub fn get(&self, input: Input) -> Option<f64> {
        self.has(input).then(|| self.numbers[input as usize]).or(match input {
            Input::Temperature => Some(defaults::TEMPERATURE_C),
            Input::Humidity => Some(defaults::HUMIDITY_PERCENT),
            Input::Pressure => Some(defaults::PRESSURE_HPA),
            _ => None,
        })
    }

    /// Whether the number was given.
    #[inline]
    pub fn has(&self, input: Input) -> bool {
        self.given >> input as u32 & 1 == 1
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

    fn droplets(&self) -> Given {
        let contrast = self.contrast.unwrap_or_default();
        Given {
            visibility: self
                .get(Input::Visibility)
                .map(|km| Visibility::from_km(km).reported_at(contrast)),
            fog: self.fog,
            lwc_g_m3: self.get(Input::WaterContent),
            effective_radius_um: self.get(Input::EffectiveRadius),
            measured: self.measured,
        }
    }

    /// Whether it says anything of droplets.
    pub(crate) fn has_droplets(&self) -> bool {
        [Input::Visibility, Input::WaterContent, Input::EffectiveRadius]
            .into_iter()
            .any(|input| self.has(input))
            || self.fog.is_some()
            || self.measured.is_some()
    }

    /// Whether its fog is `any`, or it gives a water content alone.
    pub(crate) fn has_range(&self) -> bool {
        self.fog == Some(Fog::ANY)
            || (self.has(Input::WaterContent)
                && self.fog.is_none()
                && !self.has(Input::Visibility)
                && !self.has(Input::EffectiveRadius))
    }

    /// The weather that it describes, for the runtime. A measured loss, and a fog by its water
    /// content, need tables and so [`Engine::weather`](super::Engine::weather).
    pub fn weather(&self) -> Result<Weather, Error> {
        self.weather_in(&Models::default())
    }

    pub(crate) fn weather_in(&self, models: &Models<'_>) -> Result<Weather, Error> {
        if !self.has(Input::Rain) && self.rain_model.is_some() {
            return Err("--rain-model needs --rain beside it".into());
        } else if !self.has(Input::Rain) && self.polarisation.is_some() {
            return Err("--polarisation matters only in rain, and needs --rain beside it".into());
        }
        let clear = self.clear_weather()?;
        if models.spectrum.is_some() {
            return match self.has_droplets() {
                true => Err("--spectrum sets the droplets, and takes no --visibility, --fog, --lwc, --effective-radius or --measured".into()),
                false => Ok(clear.with_medium(Medium::Spectrum)),
            };
        }
        match self.droplets().medium(&Tables { models, request: self })? {
            Some(medium) => Ok(clear.with_medium(medium)),
            None if self.fog.is_some() => Err(
                "--fog needs --visibility or --lwc beside it; with none of them, there is no fog"
                    .into(),
            ),
            None => Ok(clear),
        }
    }
}

/// The tables of a link, for one request.
struct Tables<'a> {
    models: &'a Models<'a>,
    request: &'a Request,
}

impl Tables<'_> {
    fn table(&self, wave: Wave) -> Result<&Table<'_>, Error> {
        Ok(self.models.fog_table_for(wave).ok_or("these droplets need a table of fog")?)
    }
}

impl Model for Tables<'_> {
    fn law(&self, fog: Fog) -> Result<FogLaw, Error> {
        // A band's request need have no wave, and a law is the same at all.
        let wave = self.request.carrier().map_or(Wave::from_ghz(300.0), |carrier| carrier.wave);
        Ok(self.table(wave)?.fog_law(fog)?)
    }

    fn loss(&self, wave: Wave, droplets: Droplets) -> Result<Attenuation, Error> {
        let temperature = Temperature::from_celsius(self.request.number(Input::Temperature));
        Ok(self.table(wave)?.droplet_attenuation(wave, droplets, temperature)?)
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
