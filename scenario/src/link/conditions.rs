//! Converts a request's atmospheric conditions, fog and rain to the runtime's `Weather`.

use super::request::Request;
use crate::droplets::{DropletInputs, Model};
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules::{self, WEATHER};
use crate::{Error, ErrorKind};
use fogtab::link::{Air, Humidity, Models, Pressure, Weather};
use fogtab::{
    Attenuation, Droplets, Fog, FogLaw, Medium, Parameter, RainRate, Short, Table, Temperature,
    Visibility, Wave,
};
use fogtab_input::{digits, message};

impl Request {
    /// The atmospheric conditions and the rain, without fog.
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

    /// Blames the measure of humidity that an invalid relative humidity was derived from.
    #[cold]
    fn explain_humidity(&self, error: fogtab::Error) -> Error {
        let fogtab::Error::OutOfRange { parameter: Parameter::Humidity, value, .. } = error else {
            return self.narrowed(error.into());
        };
        let Some(input) = self.other_humidity() else { return self.narrowed(error.into()) };
        let unit = match input {
            Input::DewPoint => "°C",
            Input::Vapour => "g/m³",
            _ => "kg/kg",
        };
        let message = message!(
            "{} of {} {} gives an impossible relative humidity of {} % at a temperature of {} °C",
            Setting::from(input).name(),
            Short(self.number(input)),
            unit,
            digits(value, 4),
            Short(self.number(Input::Temperature))
        );
        Error::of(ErrorKind::OutOfRange, &[input.into()], message).caused_by(error)
    }

    /// The liquid water content that was given, directly or as a mixing ratio in `air`.
    #[inline]
    pub(super) fn lwc_g_m3(&self, air: Air) -> Option<f64> {
        let converted = || Some(air.lwc_g_m3(self.get(Input::CloudWater)?));
        self.get(Input::WaterContent).or_else(converted)
    }

    /// Whether a liquid water content or a cloud water mixing ratio was given.
    pub(super) fn has_water(&self) -> bool {
        self.has(Input::WaterContent) || self.has(Input::CloudWater)
    }

    fn droplets(&self, air: Air) -> DropletInputs {
        let contrast = self.contrast.unwrap_or_default();
        DropletInputs {
            visibility: self
                .get(Input::Visibility)
                .map(|km| Visibility::from_km(km).reported_at(contrast)),
            fog: self.fog,
            lwc_g_m3: self.lwc_g_m3(air),
            effective_radius_um: self.get(Input::EffectiveRadius),
            droplets_per_cm3: self.get(Input::DropletNumber),
            measured: self.measured,
        }
    }

    /// Whether any input describes droplets.
    pub(crate) fn has_droplets(&self) -> bool {
        self.has_water() || self.has_size() || self.measured.is_some()
    }

    /// Whether any input gives the size of the droplets in a liquid water content.
    fn has_size(&self) -> bool {
        let inputs = [Input::Visibility, Input::EffectiveRadius, Input::DropletNumber];
        self.fog.is_some() || inputs.into_iter().any(|input| self.has(input))
    }

    /// Whether the fog type is `any`, or only a liquid water content describes the fog.
    pub(crate) fn has_range(&self) -> bool {
        self.fog == Some(Fog::ANY) || (self.has_water() && !self.has_size())
    }

    /// Returns the atmospheric conditions, the fog and the rain as the runtime's [`Weather`].
    ///
    /// This method has no tables. Use [`Engine::weather`](super::Engine::weather) for a measured
    /// attenuation, or for a fog type with a liquid water content.
    ///
    /// # Errors
    ///
    /// Fails if inputs conflict, if the description of the fog is incomplete or needs a table, or
    /// if the temperature, the humidity or the pressure is out of range.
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
        let medium = self.droplets(clear.air).medium(&Tables { models, request: self });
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
        let missing = || message!("this description of the droplets needs a fog table");
        let table = self.models.fog_table_for(wave);
        table.ok_or_else(|| Error::of(ErrorKind::Missing, &[Setting::Table], missing()))
    }
}

impl Model for Tables<'_> {
    fn law(&self, fog: Fog) -> Result<FogLaw, Error> {
        // The request for a band may have no frequency, and a fog model is the same at all of them.
        let wave = self.request.carrier().map_or(Wave::from_ghz(300.0), |carrier| carrier.wave);
        Ok(self.table(wave)?.fog_law(fog)?)
    }

    fn loss(&self, wave: Wave, droplets: Droplets) -> Result<Attenuation, Error> {
        let temperature = Temperature::from_celsius(self.request.number(Input::Temperature));
        Ok(self.table(wave)?.droplet_attenuation(wave, droplets, temperature)?)
    }
}
