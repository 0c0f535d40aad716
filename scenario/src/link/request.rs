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
    RainRate, Short, Table, Temperature, Visibility, Wave,
};
use fogtab_input::{digits, unknown};

/// Inputs that exclude each other, and why.
const CONFLICTS: [(Input, Input, &str); 9] = [
    (Input::Frequency, Input::Wavelength, "both give the wave"),
    (Input::Humidity, Input::DewPoint, "both give the vapour"),
    (Input::Humidity, Input::Vapour, "both give the vapour"),
    (Input::DewPoint, Input::Vapour, "both give the vapour"),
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

/// Inputs on which neither the weather nor the two ends depend.
const MOVING: [Input; 5] =
    [Input::Frequency, Input::Wavelength, Input::Distance, Input::Elevation, Input::Height];
/// All ones for each of the others.
const IS_FIXED: [u64; Input::ALL.len()] = {
    let (mut masks, mut place) = ([u64::MAX; _], 0);
    while place < MOVING.len() {
        masks[MOVING[place] as usize] = 0;
        place += 1;
    }
    masks
};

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

    /// The number as given, or else its default if it has one. A humidity may follow from a dew point
    /// or a vapour, and a pressure from the ground's height.
    #[inline]
    pub fn get(&self, input: Input) -> Option<f64> {
        match input {
            _ if self.has(input) => Some(self.numbers[input as usize]),
            Input::Temperature => Some(defaults::TEMPERATURE_C),
            Input::Humidity => Some(self.implied_humidity().percent()),
            Input::Pressure => Some(self.implied_pressure().hpa()),
            _ => None,
        }
    }

    fn implied_humidity(&self) -> Humidity {
        let temperature = |input| Temperature::from_celsius(self.number(input));
        if self.has(Input::DewPoint) {
            Humidity::from_dew_point(temperature(Input::DewPoint), temperature(Input::Temperature))
        } else if self.has(Input::Vapour) {
            let pressure = Pressure::from_hpa(self.number(Input::Pressure));
            Humidity::from_vapour_density(
                self.number(Input::Vapour),
                temperature(Input::Temperature),
                pressure,
            )
        } else {
            Humidity::from_percent(defaults::HUMIDITY_PERCENT)
        }
    }

    fn implied_pressure(&self) -> Pressure {
        let at_sea = Pressure::from_hpa(defaults::PRESSURE_HPA);
        // A ground out of range is refused under its own name, later.
        let ground = self.get(Input::Ground).filter(|km| km.abs() < 11.0);
        ground.map_or(at_sea, |km| at_sea.at_height(Distance::from_km(km)))
    }

    /// Whether it gives the air's vapour, in any of the three ways.
    pub(crate) fn has_moisture(&self) -> bool {
        self.has(Input::Humidity) || self.has(Input::DewPoint) || self.has(Input::Vapour)
    }

    /// Whether its path climbs.
    #[inline]
    pub fn is_slant(&self) -> bool {
        self.has(Input::Elevation) || self.has(Input::Height)
    }

    /// Whether the number was given.
    #[inline]
    pub fn has(&self, input: Input) -> bool {
        self.given >> input as u32 & 1 == 1
    }

    #[inline]
    pub(crate) fn number(&self, input: Input) -> f64 {
        self.get(input).unwrap_or(0.0)
    }

    /// Takes the other's wave and path, and tells whether the two are then the same.
    #[inline]
    pub(super) fn follow(&mut self, other: &Self) -> bool {
        // Before they are written, as reading them back at once would stall.
        let pairs = self.numbers.iter().zip(&other.numbers).zip(&IS_FIXED);
        let difference = pairs
            .fold(0, |bits, ((own, other), mask)| bits | (own.to_bits() ^ other.to_bits()) & mask);
        for input in MOVING {
            self.numbers[input as usize] = other.numbers[input as usize];
        }
        let options = |own: &Self| {
            (own.given, own.measured, own.fog, own.contrast, own.rain_model, own.polarisation)
        };
        difference == 0 && options(self) == options(other)
    }

    fn check_conflicts(&self) -> Result<(), Error> {
        match CONFLICTS.iter().find(|(a, b, _)| self.has(*a) && self.has(*b)) {
            Some((a, b, why)) => {
                Err(format!("--{} and --{} {why}; leave one out", a.flag(), b.flag()).into())
            }
            None => Ok(()),
        }
    }

    /// Refuses what only a slant path can have.
    pub(crate) fn check_level(&self, has_clouds: bool) -> Result<(), Error> {
        let mut aloft = [Input::Ground, Input::FogTop, Input::RainTop].into_iter();
        match aloft
            .find(|&input| self.has(input))
            .map(Input::flag)
            .or(has_clouds.then_some("cloud"))
        {
            Some(flag) => {
                Err(format!("--{flag} is for a slant path, which needs --elevation or --height")
                    .into())
            }
            None => Ok(()),
        }
    }

    pub(crate) fn plan(&self) -> Result<Plan, Error> {
        self.check_conflicts()?;
        if let Some((a, b)) = NEEDS.iter().find(|(a, b)| self.has(*a) && !self.has(*b)) {
            return Err(format!("--{} needs --{} beside it", a.flag(), b.flag()).into());
        }
        if !self.is_slant() && !self.has(Input::Distance) {
            return Err("--distance is needed, as in --distance 1km".into());
        } else if self.is_slant() && self.number(Input::Gas) != 0.0 {
            return Err("--gas is one loss for each km, and cannot serve on a slant path, as the air thins aloft".into());
        }
        Ok(Plan { carrier: self.carrier()?, geometry: self.geometry()?, budget: self.budget()? })
    }

    /// The wave.
    #[inline]
    pub fn carrier(&self) -> Result<Carrier, Error> {
        let by_frequency = self.get(Input::Frequency).map(Carrier::from_ghz);
        Ok(by_frequency
            .or_else(|| self.get(Input::Wavelength).map(Carrier::from_um))
            .ok_or(defaults::WAVE_IS_NEEDED)?)
    }

    /// How far the wave goes on a level path: out and back for a radar.
    pub fn travelled(&self) -> Result<Distance, Error> {
        let passes = self.plan()?.geometry.passes();
        let km = self.get(Input::Distance).filter(|_| !self.is_slant());
        Ok(Distance::from_km(passes * km.ok_or(defaults::BANDS_ARE_LEVEL)?))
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
    pub(crate) fn clear_weather(&self) -> Result<Weather, Error> {
        self.check_conflicts()?;
        let air = Air::new(
            Temperature::from_celsius(self.number(Input::Temperature)),
            Humidity::from_percent(self.number(Input::Humidity)),
            Pressure::from_hpa(self.number(Input::Pressure)),
        )
        .map_err(|error| self.explain_humidity(error))?;
        let mut weather =
            Weather::clear(air).with_rain(RainRate::from_mm_h(self.number(Input::Rain)));
        (weather.rain.model, weather.rain.polarisation) =
            (self.rain_model, self.polarisation.unwrap_or_default());
        Ok(weather)
    }

    /// Names the dew point or the vapour, where the humidity at fault came from one.
    #[cold]
    fn explain_humidity(&self, error: fogtab::Error) -> Error {
        let fogtab::Error::OutOfRange { parameter: Parameter::Humidity, value, .. } = error else {
            return error.into();
        };
        let given = match (self.get(Input::DewPoint), self.get(Input::Vapour)) {
            (Some(celsius), _) => format!("--dew-point of {} °C", Short(celsius)),
            (_, Some(g_m3)) => format!("--vapour of {} g/m³", Short(g_m3)),
            _ => return error.into(),
        };
        let (percent, celsius) = (digits(value, 4), Short(self.number(Input::Temperature)));
        let message = format!(
            "{given} makes a humidity of {percent} % at a temperature of {celsius} °C, which air cannot have"
        );
        Error::worded(message, error)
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
        } else if !self.has(Input::Rain) && self.has(Input::RainTop) {
            return Err("--rain-top needs --rain beside it".into());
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
