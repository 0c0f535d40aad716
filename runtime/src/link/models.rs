//! Which model answers for each part of a link, and what they give together.

use super::air::Air;
use super::caveat::{Caveat, Caveats};
use super::droplets::part::FogRange;
use super::gas::bands::InfraredBands;
use super::gas::lines::list::LineList;
use super::gas::lines::water::WaterLines;
use super::gas::loss::{GasModel, Saturating};
use super::gas::p676::PreparedAir;
use super::path::level::Link;
use super::weather::Weather;
use crate::{Attenuation, Error, Optics, RainModel, Table, Temperature, Wave};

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
    /// For gas from 1 to 15 THz, in place of `water_lines`.
    pub lines: Option<&'a LineList<'a>>,
    /// In place of every gas model.
    pub gas: Option<Attenuation>,
    /// Whether too low a visibility and a temperature outside a table move to its edge, with a caveat.
    pub clamps: bool,
    /// For [`Medium::Spectrum`](crate::Medium::Spectrum).
    pub spectrum: Option<&'a dyn Optics>,
    /// For gas from 1 to 15 THz.
    pub water_lines: Option<&'a WaterLines>,
    /// For gas from 20 µm to 413 nm. Without them there is only the air's scattering, in its windows.
    pub bands: Option<&'a InfraredBands>,
    /// It speeds up links in its air, and changes no figure.
    pub prepared_air: Option<&'a PreparedAir>,
}

/// What some weather does to one wave, for each kilometre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The carrier.
    pub wave: Wave,
    /// `None` where no model covers the wave. It is the loss over 1 km: that of
    /// [`GasModel::Lowtran7`] is not in proportion to the distance, which [`Assessment::link`] allows for.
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
    pub(super) saturating: Saturating,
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
            .with_saturating(self.saturating)
            .with_rain(self.rain)
    }
}

impl Models<'static> {
    /// The three built-in tables, and the gas at every wave.
    #[inline]
    pub fn built_in() -> Self {
        Self {
            fog_table: Some(Table::thz()),
            optical_table: Some(Table::optical()),
            rain_table: Some(Table::rain()),
            ..Self::default().with_built_in_gas()
        }
    }
}

impl<'a> Models<'a> {
    /// The same, with this table for fog at every wave.
    #[must_use]
    pub fn with_fog_table(self, table: &'a Table<'a>) -> Self {
        Self { fog_table: Some(table), optical_table: None, ..self }
    }

    /// The same, with the built-in lines of water and the bands.
    #[must_use]
    #[inline]
    pub fn with_built_in_gas(self) -> Self {
        let (water_lines, bands) = (WaterLines::built_in(), InfraredBands::built_in());
        Self { water_lines: Some(water_lines), bands: Some(bands), ..self }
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
        let model = self.gas_model(wave);
        let gas = model.map(|model| self.gas_by(model, wave, weather.air, &mut caveats));
        let gas = gas.transpose()?.unwrap_or_default();
        Ok(Assessment {
            wave,
            gas: model.map(|model| (gas.over_1km, model)),
            saturating: gas.saturating,
            fog: fog.attenuation,
            fog_range: fog.range,
            rain,
            rain_model,
            caveats,
        })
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
}
