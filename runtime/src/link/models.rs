//! Which model answers for each part of a link, and what they give together.

use super::air::Air;
use super::caveat::{Caveat, Caveats};
use super::fog_part::FogRange;
use super::line_list::LineList;
use super::optical::clear_air_attenuation;
use super::path::{Link, checked_attenuation};
use super::weather::{Polarisation, Weather};
use super::{p676, p838};
use crate::{Attenuation, Error, Optics, Parameter, RainModel, Table, Temperature, Wave};

const MAX_RAIN_MM_H: f64 = 200.0;

/// What gave a gas loss.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GasModel {
    /// ITU-R P.676-13.
    P676,
    /// A line list, with the built-in continuum.
    LinesAndLowtran7,
    /// A line list, with MT_CKD's continuum.
    LinesAndMtCkd,
    /// The air's own scattering, in an optical window.
    Rayleigh,
    /// The caller.
    Given,
}

impl GasModel {
    /// The name in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::P676 => "p676",
            Self::LinesAndLowtran7 => "lines+lowtran7",
            Self::LinesAndMtCkd => "lines+mt-ckd",
            Self::Rayleigh => "rayleigh",
            Self::Given => "given",
        }
    }
}

/// The tables and line lists that links are worked out from. The default has none, so that
/// firmware links in only what it names.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Models<'a> {
    /// For fog.
    pub fog_table: Option<&'a Table<'a>>,
    /// For fog at waves shorter than `fog_table`'s.
    pub optical_table: Option<&'a Table<'a>>,
    /// For the Mie models of rain.
    pub rain_table: Option<&'a Table<'a>>,
    /// For gas from 1 to 15 THz.
    pub lines: Option<&'a LineList<'a>>,
    /// In place of every gas model.
    pub gas: Option<Attenuation>,
    /// Whether too low a visibility and a temperature outside a table move to its edge, with a caveat.
    pub clamps: bool,
    /// For [`Medium::Spectrum`](crate::Medium::Spectrum).
    pub spectrum: Option<&'a dyn Optics>,
}

/// What some weather does to one wave, for each kilometre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The carrier.
    pub wave: Wave,
    /// `None` where no model covers the wave.
    pub gas: Option<(Attenuation, GasModel)>,
    /// With a range, the highest.
    pub fog: Attenuation,
    /// With [`Fog::ANY`](crate::Fog::ANY), or a water content alone.
    pub fog_range: Option<FogRange>,
    /// Zero where there is none.
    pub rain: Attenuation,
    /// The model that answers for this wave.
    pub rain_model: RainModel,
    /// What to say beside these figures.
    pub caveats: Caveats,
}

impl Assessment {
    /// The link, between isotropic antennas. It needs a gas loss.
    #[inline]
    pub fn link(&self) -> Result<Link, Error> {
        self.gas.ok_or(Error::NoGasModel(self.wave))?;
        self.link_of_known_parts()
    }

    /// The same, with no loss to gas where no model gives one. Its total is then too low.
    #[inline]
    pub fn link_of_known_parts(&self) -> Result<Link, Error> {
        Link::new(self.wave, self.gas.map_or(Attenuation::default(), |gas| gas.0), self.fog)?
            .with_rain(self.rain)
    }
}

impl Models<'static> {
    /// The three built-in tables.
    #[inline]
    pub fn built_in() -> Self {
        Self {
            fog_table: Some(Table::thz()),
            optical_table: Some(Table::optical()),
            rain_table: Some(Table::rain()),
            ..Self::default()
        }
    }
}

impl<'a> Models<'a> {
    /// The same, with this table for fog at every wave.
    #[must_use]
    pub fn with_fog_table(self, table: &'a Table<'a>) -> Self {
        Self { fog_table: Some(table), optical_table: None, ..self }
    }

    /// The table that answers for fog at this wave.
    #[inline]
    pub fn fog_table_for(&self, wave: Wave) -> Option<&'a Table<'a>> {
        let optical = self
            .optical_table
            .filter(|_| self.fog_table.is_none_or(|table| table.leaves_to_optical(wave)));
        optical.or(self.fog_table)
    }

    /// [`Models::assess`], as a link.
    #[inline]
    pub fn link(&self, wave: Wave, weather: &Weather) -> Result<Link, Error> {
        self.assess(wave, weather)?.link()
    }

    /// Gas, fog and rain. A wave with no gas model still gets the other two.
    #[inline]
    pub fn assess(&self, wave: Wave, weather: &Weather) -> Result<Assessment, Error> {
        let mut caveats = Caveats::default();
        let fog = self.fog_part(wave, weather, false, &mut caveats)?;
        let (rain, rain_model) = self.rain_part(wave, weather, &mut caveats)?;
        let gas = self.gas_part(wave, weather.air, &mut caveats)?;
        Ok(Assessment {
            wave,
            gas,
            fog: fog.attenuation,
            fog_range: fog.range,
            rain,
            rain_model,
            caveats,
        })
    }

    #[inline]
    pub(super) fn gas_model(&self, wave: Wave) -> GasModel {
        match self.lines.filter(|_| LineList::suits(wave)) {
            _ if self.gas.is_some() => GasModel::Given,
            _ if p676::covers(wave) => GasModel::P676,
            Some(lines) if lines.has_built_in_continuum() => GasModel::LinesAndLowtran7,
            Some(_) => GasModel::LinesAndMtCkd,
            None => GasModel::Rayleigh,
        }
    }

    #[inline]
    pub(super) fn gas_part(
        &self,
        wave: Wave,
        air: Air,
        caveats: &mut Caveats,
    ) -> Result<Option<(Attenuation, GasModel)>, Error> {
        let model = self.gas_model(wave);
        let attenuation = match (model, self.lines) {
            (GasModel::Given, _) => self.gas.map(checked_attenuation).transpose()?,
            (GasModel::P676, _) => Some(p676::gas_attenuation(wave, air)?),
            (GasModel::Rayleigh, _) | (_, None) => clear_air_attenuation(wave, air)
                .inspect(|_| caveats.add_if(true, Caveat::ScatteringOnly)),
            (_, Some(lines)) => {
                let mut db_per_km = [0.0];
                *caveats |= lines.sweep(&[wave], air, &mut db_per_km)?;
                Some(Attenuation::from_db_per_km(db_per_km[0]))
            }
        };
        Ok(attenuation.map(|attenuation| (attenuation, model)))
    }

    #[inline]
    pub(super) fn temperature_in(
        &self,
        table: &Table<'_>,
        air: Air,
        caveats: &mut Caveats,
    ) -> Temperature {
        let temperature = if self.clamps {
            table.clamp_temperature(air.temperature())
        } else {
            air.temperature()
        };
        caveats.add_if(temperature != air.temperature(), Caveat::TemperatureClamped);
        temperature
    }

    #[inline]
    pub(super) fn rain_part(
        &self,
        wave: Wave,
        weather: &Weather,
        caveats: &mut Caveats,
    ) -> Result<(Attenuation, RainModel), Error> {
        let (rain, is_radio) = (weather.rain, p676::covers(wave));
        let model = rain.model.unwrap_or(if is_radio || wave.um() > 1e3 {
            RainModel::P838
        } else {
            RainModel::Weibull
        });
        if Parameter::RainRate.check(rain.rate.mm_h(), 0.0, MAX_RAIN_MM_H)? == 0.0 {
            return Ok((Attenuation::default(), model));
        }
        if model == RainModel::P838 {
            let attenuation =
                is_radio.then(|| p838::attenuation(wave, rain.rate, rain.polarisation));
            return Ok((attenuation.ok_or(Error::NoRainLaw(wave))?, model));
        }
        let table = self.rain_table.ok_or(Error::NoRainTable)?;
        caveats.add_if(wave.um() < 20.0, Caveat::LaserInRain);
        caveats.add_if(rain.polarisation != Polarisation::Circular, Caveat::PolarisationIgnored);
        let temperature = self.temperature_in(table, weather.air, caveats);
        Ok((table.rain_attenuation(wave, rain.rate, model, temperature)?, model))
    }
}
