//! What is asked of a link, and what it comes to once defaults are filled in.

use crate::droplets::{Given, Model};
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules::{self, WEATHER, set_of, set_of_group};
use crate::schema::{DefaultValue, Group};
use crate::{Carrier, Error, ErrorKind, MeasuredLoss, defaults};
use fogtab::link::{
    Air, Budget, CrossSection, Divergence, Gain, Geometry, Humidity, Models, Polarisation, Power,
    Pressure, Weather,
};
use fogtab::{
    Attenuation, Contrast, Distance, Droplets, Fog, FogLaw, Loss, Medium, Parameter, RainModel,
    RainRate, Short, Table, Temperature, Visibility, Wave,
};
use fogtab_input::{digits, message, unknown};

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
            Input::Humidity => Some(self.implied_humidity().percent()),
            Input::Pressure => Some(self.implied_pressure().hpa()),
            _ => match Setting::from(input).declaration().default {
                DefaultValue::Number(number) => Some(number),
                _ => None,
            },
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

    /// The set of inputs that it gives. A gain of 0 dBi beside a beam counts as none.
    #[inline]
    pub(crate) fn inputs(&self) -> u64 {
        let is_void = |gain: Input| Setting::from(gain).bit_if(self.numbers[gain as usize] == 0.0);
        let void = match self.has(Input::Divergence) {
            true => is_void(Input::TxGain) | is_void(Input::RxGain),
            false => 0,
        };
        self.given & !void
            | Setting::Fog.bit_if(self.fog.is_some())
            | Setting::Contrast.bit_if(self.contrast.is_some())
            | Setting::Measured.bit_if(self.measured.is_some())
            | Setting::RainModel.bit_if(self.rain_model.is_some())
            | Setting::Polarisation.bit_if(self.polarisation.is_some())
    }

    /// Narrows an error's inputs to those that it gives.
    #[cold]
    pub(crate) fn narrowed(&self, error: Error) -> Error {
        error.among(|input| self.inputs() & input.bit() != 0)
    }

    /// Rejects the inputs of a slant path. `others` is the set of inputs that the engine holds.
    pub(crate) fn check_level(&self, others: u64) -> Result<(), Error> {
        let aloft = (self.given | others) & const { set_of_group(Group::Slant) };
        if aloft == 0 {
            return Ok(());
        }
        let input = Setting::ALL[aloft.trailing_zeros() as usize];
        let message = message!(
            "{} is for a slant path, and has no effect without {--elevation} or {--height}",
            input.name()
        );
        Err(Error::of(ErrorKind::Missing, &[input], message))
    }

    pub(crate) fn plan(&self) -> Result<Plan, Error> {
        rules::check(self.inputs(), !WEATHER)?;
        if !self.is_slant() && !self.has(Input::Distance) {
            let message = message!("{--distance} is needed, as in {--distance 1km}");
            return Err(Error::of(ErrorKind::Missing, &[Setting::Distance], message));
        } else if self.is_slant() && self.number(Input::Gas) != 0.0 {
            let message = message!(
                "{--gas} is one loss for each km, and cannot serve on a slant path, as the air thins aloft"
            );
            return Err(Error::of(ErrorKind::Conflicting, &[Setting::Gas], message));
        }
        let geometry = self.geometry().map_err(|error| self.narrowed(error.into()))?;
        let budget = self.budget().map_err(|error| self.explain_budget(error))?;
        Ok(Plan { carrier: self.carrier()?, geometry, budget })
    }

    #[cold]
    fn explain_budget(&self, error: fogtab::Error) -> Error {
        match error {
            // The transmit gain is checked first, so another value is the receiver's.
            fogtab::Error::OutOfRange { parameter: Parameter::Gain, value, .. }
                if value.to_bits() != self.number(Input::TxGain).to_bits() =>
            {
                Error::from(error).blaming(&[Setting::RxGain])
            }
            _ => self.narrowed(error.into()),
        }
    }

    /// The wave.
    #[inline]
    pub fn carrier(&self) -> Result<Carrier, Error> {
        let by_frequency = self.get(Input::Frequency).map(Carrier::from_ghz);
        by_frequency
            .or_else(|| self.get(Input::Wavelength).map(Carrier::from_um))
            .ok_or_else(rules::carrier_is_needed)
    }

    /// How far the wave goes on a level path: out and back for a radar.
    pub fn travelled(&self) -> Result<Distance, Error> {
        let passes = self.plan()?.geometry.passes();
        let km = self.get(Input::Distance).filter(|_| !self.is_slant());
        Ok(Distance::from_km(passes * km.ok_or_else(|| self.bands_are_level())?))
    }

    pub(super) fn bands_are_level(&self) -> Error {
        let inputs = self.given & set_of(&[Setting::Elevation, Setting::Height]);
        let message =
            message!("a band is along a level path, and takes no {--elevation} or {--height}");
        Error::of(ErrorKind::Conflicting, &rules::members(inputs).collect::<Vec<_>>(), message)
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
    #[cfg(feature = "full")]
    pub(crate) fn clear_weather(&self) -> Result<Weather, Error> {
        rules::check(self.inputs(), 0)?;
        self.air_and_rain()
    }

    #[inline]
    fn air_and_rain(&self) -> Result<Weather, Error> {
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
            return self.narrowed(error.into());
        };
        let (input, unit) = match (self.has(Input::DewPoint), self.has(Input::Vapour)) {
            (true, _) => (Input::DewPoint, "°C"),
            (_, true) => (Input::Vapour, "g/m³"),
            _ => return self.narrowed(error.into()),
        };
        let message = message!(
            "{} of {} {} makes a humidity of {} % at a temperature of {} °C, which air cannot have",
            Setting::from(input).name(),
            Short(self.number(input)),
            unit,
            digits(value, 4),
            Short(self.number(Input::Temperature))
        );
        Error::of(ErrorKind::OutOfRange, &[input.into()], message).caused_by(error)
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
        // The fog top is checked with the path, since a request for weather alone has none.
        let inputs = self.inputs() & !Setting::FogTop.bit();
        rules::check(inputs | Setting::Spectrum.bit_if(models.spectrum.is_some()), WEATHER)?;
        let clear = self.air_and_rain()?;
        if models.spectrum.is_some() {
            return Ok(clear.with_medium(Medium::Spectrum));
        }
        let medium = self.droplets().medium(&Tables { models, request: self });
        let medium = medium.map_err(|error| self.narrowed(error))?;
        Ok(medium.map_or(clear, |medium| clear.with_medium(medium)))
    }
}

/// The tables of a link, for one request.
struct Tables<'a> {
    models: &'a Models<'a>,
    request: &'a Request,
}

impl Tables<'_> {
    fn table(&self, wave: Wave) -> Result<&Table<'_>, Error> {
        let missing = || message!("these droplets need a table of fog");
        let table = self.models.fog_table_for(wave);
        table.ok_or_else(|| Error::of(ErrorKind::Missing, &[Setting::Table], missing()))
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
