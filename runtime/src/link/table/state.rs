//! The weather at one point, as a simulator or a weather model holds it.

use crate::link::air::{Air, Humidity, Pressure};
use crate::link::weather::{Rain, Weather};
use crate::{Droplets, Error, Fog, Medium, RainRate, Temperature, Visibility};

/// The amount of liquid water in fog or cloud, for [`WeatherState::with_droplets`].
///
/// A liquid water content from -0.001 to 1e-12 g/m³ means that there are no droplets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LiquidWater {
    /// The liquid water content (LWC), in g/m³.
    ContentGM3(f64),
    /// The cloud water mixing ratio, in kg per kg of air.
    CloudWaterKgKg(f64),
}

/// The size of fog or cloud droplets, for [`WeatherState::with_droplets`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DropletSize {
    /// The effective radius, in µm.
    EffectiveRadiusUm(f64),
    /// The number of droplets per cm³, which gives the radius as in [`Droplets::with_number`].
    NumberPerCm3(f64),
}

/// Which measure each number of a [`WeatherState`] holds. These are bits rather than enums, so that
/// a batch can test them in vector registers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Measures(pub u32);

impl Measures {
    /// The humidity is a specific humidity, not a relative humidity.
    pub const SPECIFIC_HUMIDITY: u32 = 1;
    /// The amount of fog is an amount of liquid water, not a visibility.
    pub const LIQUID_WATER: u32 = 2;
    /// That liquid water is a mixing ratio, not a liquid water content.
    pub const MIXING_RATIO: u32 = 4;
    /// The droplet size is a number concentration, not an effective radius.
    pub const DROPLET_NUMBER: u32 = 8;

    #[inline(always)]
    pub const fn has(self, measure: u32) -> bool {
        self.0 & measure != 0
    }

    const fn without_fog(self) -> u32 {
        self.0 & Self::SPECIFIC_HUMIDITY
    }
}

/// The temperature, humidity, pressure, fog and rain of one query to a
/// [`LinkTable`](crate::link::LinkTable).
///
/// Unlike [`Weather`], it only stores its inputs, so it costs nothing to create. The query checks
/// and converts them.
///
/// # Examples
///
/// One cell of a weather model:
///
/// ```
/// use fogtab::link::{DropletSize, LiquidWater, Pressure, WeatherState};
/// use fogtab::{RainRate, Temperature};
///
/// let (temperature, pressure) = (Temperature::from_celsius(8.0), Pressure::from_hpa(990.0));
/// let state = WeatherState::with_specific_humidity(temperature, 0.0067, pressure)
///     .with_droplets(LiquidWater::CloudWaterKgKg(2e-4), DropletSize::NumberPerCm3(100.0))
///     .with_rain(RainRate::from_mm_h(0.3));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
// The order of the fields lets a batch convert neighbouring ones together.
#[repr(C)]
pub struct WeatherState {
    pub(super) celsius: f64,
    pub(super) hpa: f64,
    /// In percent or in kg/kg.
    pub(super) humidity: f64,
    pub(super) rain_mm_h: f64,
    /// The visibility in km, or the liquid water in g/m³ or in kg/kg.
    pub(super) fog_amount: f64,
    /// In µm or in droplets per cm³.
    pub(super) droplet_size: f64,
    pub(super) fog: Fog,
    pub(super) measures: Measures,
}

impl WeatherState {
    /// Creates a state with no fog and no rain. A relative humidity from 100 to 110 % counts as
    /// saturated.
    #[inline]
    pub const fn new(temperature: Temperature, humidity: Humidity, pressure: Pressure) -> Self {
        Self {
            celsius: temperature.celsius(),
            hpa: pressure.hpa(),
            humidity: humidity.percent(),
            rain_mm_h: 0.0,
            fog_amount: f64::INFINITY,
            droplet_size: 0.0,
            fog: Fog::ADVECTION,
            measures: Measures(0),
        }
    }

    /// Creates a state with no fog and no rain, from a specific humidity in kg/kg. Up to 110 % of
    /// saturation counts as saturated.
    #[inline]
    pub const fn with_specific_humidity(
        temperature: Temperature,
        kg_kg: f64,
        pressure: Pressure,
    ) -> Self {
        let dry = Self::new(temperature, Humidity::from_percent(0.0), pressure);
        Self { humidity: kg_kg, measures: Measures(Measures::SPECIFIC_HUMIDITY), ..dry }
    }

    /// Returns this state with fog of the given visibility (at 2 % contrast) and type, in place of
    /// any droplets that it had. An infinite visibility means no fog.
    #[must_use]
    #[inline]
    pub const fn with_fog(self, visibility: Visibility, fog: Fog) -> Self {
        let measures = Measures(self.measures.without_fog());
        Self { fog_amount: visibility.km(), droplet_size: 0.0, fog, measures, ..self }
    }

    /// Returns this state with the given droplets, in place of any fog that it had.
    #[must_use]
    #[inline]
    pub const fn with_droplets(self, water: LiquidWater, size: DropletSize) -> Self {
        let (fog_amount, of_water) = match water {
            LiquidWater::ContentGM3(g_m3) => (g_m3, 0),
            LiquidWater::CloudWaterKgKg(kg_kg) => (kg_kg, Measures::MIXING_RATIO),
        };
        let (droplet_size, of_size) = match size {
            DropletSize::EffectiveRadiusUm(um) => (um, 0),
            DropletSize::NumberPerCm3(per_cm3) => (per_cm3, Measures::DROPLET_NUMBER),
        };
        let measures =
            Measures(self.measures.without_fog() | Measures::LIQUID_WATER | of_water | of_size);
        Self { fog_amount, droplet_size, fog: Fog::ADVECTION, measures, ..self }
    }

    /// Returns this state with the given rain rate.
    #[must_use]
    #[inline]
    pub const fn with_rain(self, rate: RainRate) -> Self {
        Self { rain_mm_h: rate.mm_h(), ..self }
    }

    /// The same weather as the models take it, with the model and polarisation of `rain`.
    pub(super) fn weather(&self, rain: Rain) -> Result<Weather, Error> {
        let temperature = Temperature::from_celsius(self.celsius);
        let pressure = Pressure::from_hpa(self.hpa);
        let humidity = match self.measures.has(Measures::SPECIFIC_HUMIDITY) {
            true => Humidity::from_specific_humidity(self.humidity, temperature, pressure),
            false => Humidity::from_percent(self.humidity),
        };
        let air = Air::new(temperature, humidity, pressure)?;
        let mut weather = Weather::clear(air).with_medium(self.medium(air));
        weather.rain = Rain { rate: RainRate::from_mm_h(self.rain_mm_h), ..rain };
        Ok(weather)
    }

    fn medium(&self, air: Air) -> Medium {
        if !self.measures.has(Measures::LIQUID_WATER) {
            return Medium::Fog(Visibility::from_km(self.fog_amount), self.fog);
        }
        let lwc_g_m3 = match self.measures.has(Measures::MIXING_RATIO) {
            true => air.lwc_g_m3(self.fog_amount),
            false => self.fog_amount,
        };
        Medium::Droplets(match self.measures.has(Measures::DROPLET_NUMBER) {
            true => Droplets::with_number(lwc_g_m3, self.droplet_size),
            false => Droplets::new(lwc_g_m3, self.droplet_size),
        })
    }
}
