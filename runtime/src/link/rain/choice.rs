//! Selects the rain model: ITU-R P.838-3, or a table of Mie results.

use super::p838::PowerLaw;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::gas::p676;
use crate::link::models::Models;
use crate::link::weather::{Polarisation, Rain, Weather};
use crate::{Attenuation, Error, Parameter, RainModel, Wave};

pub(in crate::link) const MAX_RAIN_MM_H: f64 = 200.0;

impl Rain {
    /// The model that was chosen, or else the default at this frequency.
    #[inline]
    pub(in crate::link) fn model_at(self, wave: Wave) -> RainModel {
        let is_radio = p676::covers(wave) || wave.um() > 1e3;
        self.model.unwrap_or(if is_radio { RainModel::P838 } else { RainModel::Weibull })
    }
}

impl Models<'_> {
    /// The specific attenuation by rain on a horizontal path, and the model that gave it.
    #[inline]
    pub(in crate::link) fn rain_term(
        &self,
        wave: Wave,
        weather: &Weather,
        caveats: &mut Caveats,
    ) -> Result<(Attenuation, RainModel), Error> {
        let rain = weather.rain;
        let model = rain.model_at(wave);
        if Parameter::RainRate.check(rain.rate.mm_h(), 0.0, MAX_RAIN_MM_H)? == 0.0 {
            return Ok((Attenuation::default(), model));
        }
        if model == RainModel::P838 {
            let attenuation =
                p676::covers(wave).then(|| PowerLaw::new(wave, rain).attenuation(1.0));
            return Ok((attenuation.ok_or(Error::NoRainLaw(wave))?, model));
        }
        let table = self.rain_table.ok_or(Error::NoRainTable)?;
        caveats.add_if(wave.um() < 20.0, Caveat::LaserInRain);
        caveats.add_if(rain.polarisation != Polarisation::Circular, Caveat::PolarisationIgnored);
        let temperature = self.temperature_in(table, weather.air, caveats);
        Ok((table.rain_attenuation(wave, rain.rate, model, temperature)?, model))
    }
}
