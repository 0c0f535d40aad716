//! The set of propagation models, and the specific attenuations that they give.

use super::air::Air;
use super::caveat::{Caveat, Caveats};
use super::droplets::part::FogRange;
use super::gas::bands::InfraredBands;
use super::gas::lines::list::LineList;
use super::gas::lines::water::WaterLines;
use super::gas::loss::{GasModel, Saturating};
use super::gas::p676::PreparedAir;
use super::path::horizontal::Link;
use super::weather::Weather;
use crate::{Attenuation, Error, Optics, RainModel, Table, Temperature, Wave};

/// The tables and gas models that links are calculated from.
///
/// Most programs use [`Models::built_in`]. [`Models::default`] has no tables and no gas data above
/// 1 THz, so that firmware contains only the data that it sets. The ITU-R P.676 and P.838 models
/// are always available.
///
/// The model for gaseous absorption depends on the frequency:
///
/// | Range | Model | Needs |
/// |---|---|---|
/// | 1 to 1000 GHz | ITU-R P.676-13 | nothing |
/// | 1 to 15 THz | line-by-line sum | `lines` or `water_lines` |
/// | 20 µm to 413 nm | LOWTRAN 7 band model | `bands` |
/// | other optical windows, down to 350 nm | Rayleigh scattering only | nothing |
///
/// # Examples
///
/// ```
/// use fogtab::link::{Air, GasModel, Humidity, Models, Pressure, Weather};
/// use fogtab::{Fog, Temperature, Visibility, Wave};
///
/// let air = Air::new(
///     Temperature::from_celsius(5.0),
///     Humidity::from_percent(87.0),
///     Pressure::from_hpa(923.0),
/// )?;
/// let weather = Weather::clear(air).with_fog(Visibility::from_m(87.0), Fog::ADVECTION);
/// let specific = Models::built_in().assess(Wave::from_ghz(95.337), &weather)?;
///
/// let (gas, gas_model) = specific.gas.expect("ITU-R P.676 covers 95 GHz");
/// assert_eq!(gas_model, GasModel::P676);
/// assert!((gas.db_per_km() - 0.337).abs() < 0.001);
/// assert!((specific.fog.db_per_km() - 2.198).abs() < 0.005);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Models<'a> {
    /// The table for fog and cloud attenuation.
    pub fog_table: Option<&'a Table<'a>>,
    /// The table for fog and cloud attenuation at wavelengths shorter than `fog_table` covers.
    pub optical_table: Option<&'a Table<'a>>,
    /// The table for the Mie rain models, [`RainModel::Weibull`] and [`RainModel::MarshallPalmer`].
    pub rain_table: Option<&'a Table<'a>>,
    /// A line list for gaseous absorption from 1 to 15 THz. It takes precedence over `water_lines`.
    pub lines: Option<&'a LineList<'a>>,
    /// A fixed specific attenuation by gases, which replaces every gas model.
    pub gas: Option<Attenuation>,
    /// Whether inputs outside the range of a table are clamped to it, with a [`Caveat`], instead of
    /// being rejected.
    ///
    /// This applies to the temperature, to a visibility that is too low, and to a visibility that
    /// is too high for a table that ends below 1 km.
    pub clamps: bool,
    /// The measured droplet size distribution that [`Medium::Spectrum`](crate::Medium::Spectrum)
    /// refers to.
    #[doc(alias = "droplet size distribution", alias = "DSD")]
    pub spectrum: Option<&'a dyn Optics>,
    /// The built-in water vapour lines, for gaseous absorption from 1 to 15 THz.
    pub water_lines: Option<&'a WaterLines>,
    /// The band model for gaseous absorption from 20 µm to 413 nm. Without it, only Rayleigh
    /// scattering is calculated, and only in the atmospheric windows.
    pub bands: Option<&'a InfraredBands>,
    /// Precomputed ITU-R P.676 line parameters. They speed up links in the same atmospheric
    /// conditions, and do not change any result.
    pub prepared_air: Option<&'a PreparedAir>,
}

/// The specific attenuation (dB/km) by gases, fog and rain at one frequency.
///
/// [`Models::assess`] returns it.
#[doc(alias = "specific attenuation")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The carrier frequency or wavelength.
    pub wave: Wave,
    /// The gaseous absorption and its model, or `None` if no model covers the frequency.
    ///
    /// The value is the absorption over 1 km. With [`GasModel::Lowtran7`], absorption grows more
    /// slowly than distance, so use [`Assessment::link`] instead of multiplying by the distance.
    pub gas: Option<(Attenuation, GasModel)>,
    /// The specific attenuation by fog. If `fog_range` is set, this is the highest value.
    pub fog: Attenuation,
    /// The range of fog attenuation, if the fog type is [`Fog::ANY`](crate::Fog::ANY) or only the
    /// liquid water content is known.
    pub fog_range: Option<FogRange>,
    /// The specific attenuation by rain, which is zero in dry weather.
    pub rain: Attenuation,
    /// The rain model that applies at this frequency.
    pub rain_model: RainModel,
    /// The assumptions and limits of accuracy that apply to these values.
    pub caveats: Caveats,
    pub(super) saturating: Saturating,
}

impl Assessment {
    /// Returns a horizontal link between isotropic antennas with these specific attenuations.
    ///
    /// # Errors
    ///
    /// Returns [`Error::NoGasModel`] if `gas` is `None`, and otherwise the errors of
    /// [`Assessment::link_of_known_parts`].
    #[inline]
    pub fn link(&self) -> Result<Link, Error> {
        self.gas.ok_or(Error::NoGasModel(self.wave))?;
        self.link_of_known_parts()
    }

    /// Like [`Assessment::link`], but takes gaseous absorption as zero if no model covers the
    /// frequency. The total path loss is then underestimated.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the wavelength is outside 1 nm to 1 km, or a specific
    /// attenuation is outside 0 to 10⁹ dB/km.
    #[inline]
    pub fn link_of_known_parts(&self) -> Result<Link, Error> {
        Link::new(self.wave, self.gas.map_or(Attenuation::default(), |gas| gas.0), self.fog)?
            .with_saturating(self.saturating)
            .with_rain(self.rain)
    }
}

impl Models<'static> {
    /// Returns the built-in terahertz, optical and rain tables, with gas models from 1 GHz to
    /// 350 nm.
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
    /// Returns these models with `table` as the only fog table, for every wavelength.
    #[must_use]
    pub fn with_fog_table(self, table: &'a Table<'a>) -> Self {
        Self { fog_table: Some(table), optical_table: None, ..self }
    }

    /// Returns these models with the built-in [`WaterLines`] and [`InfraredBands`], which give
    /// gaseous absorption above 1 THz.
    #[must_use]
    #[inline]
    pub fn with_built_in_gas(self) -> Self {
        let (water_lines, bands) = (WaterLines::built_in(), InfraredBands::built_in());
        Self { water_lines: Some(water_lines), bands: Some(bands), ..self }
    }

    /// Returns the fog table that is used at this frequency, or `None` if there is no fog table.
    ///
    /// The frequency may still be outside the range of that table.
    #[inline]
    pub fn fog_table_for(&self, wave: Wave) -> Option<&'a Table<'a>> {
        let optical = self
            .optical_table
            .filter(|_| self.fog_table.is_none_or(|table| table.defers_to_optical_table(wave)));
        optical.or(self.fog_table)
    }

    /// Returns a horizontal link between isotropic antennas in this weather.
    ///
    /// This is [`Models::assess`] followed by [`Assessment::link`]. The [module
    /// documentation](crate::link) has an example.
    ///
    /// # Errors
    ///
    /// Returns [`Error::NoGasModel`] if no gas model covers the frequency, and any other error of
    /// those two functions.
    #[inline]
    pub fn link(&self, wave: Wave, weather: &Weather) -> Result<Link, Error> {
        self.assess(wave, weather)?.link()
    }

    /// Calculates the specific attenuation by gases, fog and rain.
    ///
    /// If no gas model covers the frequency, [`Assessment::gas`] is `None`, and fog and rain are
    /// still calculated. At wavelengths of 0.35 to 20 µm, a visibility above 1 km is treated as
    /// haze: see [`Caveat::Haze`]. A fog table that starts at 10 GHz is extended down to 1 GHz: see
    /// [`Caveat::RayleighLimit`].
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`] or [`Error::NotListed`] if the fog or rain table does not cover the
    ///   frequency, temperature, visibility or droplets.
    /// - [`Error::OutOfRange`] if the rain rate is outside 0 to 200 mm/h, or [`Models::gas`] is
    ///   outside 0 to 10⁹ dB/km.
    /// - [`Error::UnknownFog`] if there is fog but no fog table, or the table lacks the fog type.
    /// - [`Error::NoDropletShape`] if the table cannot be queried by liquid water content.
    /// - [`Error::NoSpectrum`] if the weather refers to a droplet size distribution and
    ///   [`Models::spectrum`] is `None`. Errors from the distribution itself are passed on.
    /// - [`Error::NoRainLaw`] if it rains and ITU-R P.838 is used outside 1 to 1000 GHz, or
    ///   [`Error::NoRainTable`] if a Mie rain model has no table.
    /// - [`Error::OutsideLines`] or [`Error::MissingLines`] if [`Models::lines`] is used and does
    ///   not cover the frequency.
    #[inline]
    pub fn assess(&self, wave: Wave, weather: &Weather) -> Result<Assessment, Error> {
        let mut caveats = Caveats::default();
        let fog = self.fog_term(wave, weather, false, &mut caveats)?;
        let (rain, rain_model) = self.rain_term(wave, weather, &mut caveats)?;
        let model = self.gas_model(wave);
        let gas = model.map(|model| self.gas_absorption(model, wave, weather.air, &mut caveats));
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

    /// The temperature at which to query `table`: the air temperature, clamped if that is enabled.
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
