//! Atmospheric conditions, and conversions between measures of humidity.
//!
//! The water vapour pressure e follows ITU-R P.453. With t in °C, T in K and the total pressure P
//! in hPa:
//!
//! ```text
//! e  = (relative humidity / 100) EF es
//! es = 6.1121 exp((18.678 - t/234.5) t / (t + 257.14))    saturation pressure in hPa
//! EF = 1 + 1e-4 (7.2 + P (0.0320 + 5.9e-6 t²))            enhancement factor
//! ρ  = 216.7 e / T                                        water vapour density in g/m³
//! ```
//!
//! A weather model gives the specific humidity q and the cloud water qc, both in kg per kg of air:
//!
//! ```text
//! e   = q P / (0.622 + 0.378 q)
//! LWC = 1e5 qc P / (287.05 T (1 + 0.608 q))                in g/m³
//! ```
//!
//! Saturation is over liquid water at every temperature, because fog below 0 °C is supercooled.

use crate::kernel::Number;
use crate::kernel::double::{scalar_exp, scalar_pow};
use crate::units::{AIR_CELSIUS, quantity};
use crate::{Distance, Error, Parameter, Temperature};

quantity! {
    /// Relative humidity, with respect to liquid water at every temperature.
    #[doc(alias = "relative humidity", alias = "RH")]
    Humidity: "percent" from_percent percent;
}

quantity! {
    /// Total atmospheric pressure at the link (station pressure), not reduced to sea level.
    Pressure: "hectopascals" from_hpa hpa;
}

/// ρ T / e, with the water vapour density ρ in g/m³, T in K and the vapour pressure e in hPa.
const DENSITY_PER_PRESSURE: f64 = 216.7;
/// The molar mass of water divided by that of dry air.
const MASS_RATIO: f64 = 0.622;
const DRY_AIR_J_PER_KG_K: f64 = 287.05;
/// Weather models and sensors give slightly more than 100 % in fog.
pub(super) const MAX_HUMIDITY_PERCENT: f64 = 110.0;

/// Atmospheric conditions: temperature, pressure and humidity.
///
/// They are uniform along a horizontal path. For a slant path they are the conditions at the
/// ground. Use [`Weather`](crate::link::Weather) to add fog and rain.
///
/// # Examples
///
/// ```
/// use fogtab::Temperature;
/// use fogtab::link::{Air, Humidity, Pressure};
///
/// let temperature = Temperature::from_celsius(15.0);
/// let pressure = Pressure::from_hpa(1013.25);
///
/// // The ITU-R reference atmosphere has 7.5 g/m³ of water vapour at sea level.
/// let humidity = Humidity::from_vapour_density(7.5, temperature, pressure);
/// assert_eq!(humidity.percent().round(), 58.0);
/// let air = Air::new(temperature, humidity, pressure)?;
/// assert!((air.temperature().kelvin() - 288.15).abs() < 1e-9);
///
/// // A pressure in pascals is rejected.
/// assert!(Air::new(temperature, humidity, Pressure::from_hpa(101_325.0)).is_err());
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "atmosphere", alias = "atmospheric conditions")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Air {
    pub(super) kelvin: f64,
    pub(super) dry_hpa: f64,
    pub(super) vapour_hpa: f64,
}

impl Air {
    /// Creates atmospheric conditions from temperature, relative humidity and total pressure.
    ///
    /// A relative humidity from 100 to 110 % counts as saturated.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] unless the temperature is -100 to 70 °C, the relative humidity
    /// 0 to 110 % and the pressure 100 to 1200 hPa. In hot air at low pressure the limit on
    /// humidity is lower, because the vapour pressure cannot exceed the total pressure.
    #[inline]
    pub fn new(
        temperature: Temperature,
        humidity: Humidity,
        pressure: Pressure,
    ) -> Result<Self, Error> {
        let (_, hpa) = checked_celsius_and_hpa(temperature, pressure)?;
        Self::with_humidity(temperature, humidity, hpa)
    }

    /// Checks only the humidity.
    #[inline]
    pub(super) fn with_humidity(
        temperature: Temperature,
        humidity: Humidity,
        hpa: f64,
    ) -> Result<Self, Error> {
        let hpa_per_percent = vapour_hpa_per_percent(temperature.celsius(), hpa);
        // The vapour pressure cannot exceed the total pressure.
        let pure_vapour_percent = hpa / hpa_per_percent;
        let max_percent =
            if pure_vapour_percent < 100.0 { pure_vapour_percent } else { MAX_HUMIDITY_PERCENT };
        let percent = Parameter::Humidity.check(humidity.percent(), 0.0, max_percent)?;
        let vapour_hpa = percent.min(100.0) * hpa_per_percent;
        Ok(Self { kelvin: temperature.kelvin(), dry_hpa: hpa - vapour_hpa, vapour_hpa })
    }

    /// Creates atmospheric conditions from a water vapour density in g/m³, the measure of humidity
    /// that the ITU-R Recommendations use. Supersaturated air is accepted.
    ///
    /// `pressure` is the total pressure, whereas the pressure p of ITU-R P.676 is that of dry air.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the temperature is outside -100 to 70 °C, the pressure is
    /// outside 100 to 1200 hPa, or the density is negative or implies a vapour pressure above the
    /// total pressure.
    pub fn with_vapour_density(
        temperature: Temperature,
        vapour_g_m3: f64,
        pressure: Pressure,
    ) -> Result<Self, Error> {
        let (_, hpa) = checked_celsius_and_hpa(temperature, pressure)?;
        let hpa_per_g_m3 = temperature.kelvin() / DENSITY_PER_PRESSURE;
        let vapour_hpa =
            Parameter::VapourDensity.check(vapour_g_m3, 0.0, hpa / hpa_per_g_m3)? * hpa_per_g_m3;
        Ok(Self { kelvin: temperature.kelvin(), dry_hpa: hpa - vapour_hpa, vapour_hpa })
    }
}

impl Air {
    /// Returns the air temperature.
    pub fn temperature(self) -> Temperature {
        Temperature::from_kelvin(self.kelvin)
    }

    /// Returns the relative humidity.
    pub fn humidity(self) -> Humidity {
        let celsius = self.temperature().celsius();
        Humidity(self.vapour_hpa / vapour_hpa_per_percent(celsius, self.total_hpa()))
    }

    /// Returns the total pressure.
    pub fn pressure(self) -> Pressure {
        Pressure(self.total_hpa())
    }

    /// Converts a cloud water mixing ratio in kg per kg of this air to a liquid water content in
    /// g/m³.
    #[doc(alias("cloud water", "mixing ratio", "density"))]
    pub fn lwc_g_m3(self, cloud_water_kg_kg: f64) -> f64 {
        lwc_g_m3(cloud_water_kg_kg, self.kelvin, self.dry_hpa, self.vapour_hpa)
    }

    pub(super) fn total_hpa(self) -> f64 {
        self.dry_hpa + self.vapour_hpa
    }
}

impl Pressure {
    /// Converts this sea-level pressure to the pressure at a height above sea level.
    ///
    /// It uses the barometric formula for the standard atmosphere (15 °C at sea level, falling by
    /// 6.5 K/km), which is valid up to 11 km.
    #[must_use]
    pub fn at_height(self, above_sea: Distance) -> Self {
        Self(self.0 * scalar_pow(1.0 - 6.5 * above_sea.km() / 288.15, 5.2559))
    }
}

impl Humidity {
    /// Returns the relative humidity of air at `temperature` with the given dew point.
    ///
    /// A dew point above the temperature gives more than 100 %.
    pub fn from_dew_point(dew_point: Temperature, temperature: Temperature) -> Self {
        // Far above the critical point the formula decreases again, and an absurd dew point would
        // look like dry air.
        let celsius = if dew_point.celsius() > 374.0 { 374.0 } else { dew_point.celsius() };
        let saturated_hpa = |celsius| saturation_hpa(celsius, scalar_exp);
        Self(100.0 * saturated_hpa(celsius) / saturated_hpa(temperature.celsius()))
    }

    /// Returns the relative humidity of air with the given water vapour density in g/m³.
    pub fn from_vapour_density(
        vapour_g_m3: f64,
        temperature: Temperature,
        pressure: Pressure,
    ) -> Self {
        let vapour_hpa = vapour_g_m3 * temperature.kelvin() / DENSITY_PER_PRESSURE;
        Self(vapour_hpa / vapour_hpa_per_percent(temperature.celsius(), pressure.hpa()))
    }

    /// Returns the relative humidity of air with the given specific humidity in kg/kg.
    pub fn from_specific_humidity(
        kg_kg: f64,
        temperature: Temperature,
        pressure: Pressure,
    ) -> Self {
        // The absolute value keeps a large negative input negative, so that it is rejected.
        let vapour_hpa =
            vapour_hpa_of_specific_humidity(kg_kg.abs(), pressure.hpa()).copysign(kg_kg);
        Self(vapour_hpa / vapour_hpa_per_percent(temperature.celsius(), pressure.hpa()))
    }
}

#[inline]
fn vapour_hpa_per_percent(celsius: f64, hpa: f64) -> f64 {
    vapour_hpa_per_percent_by(celsius, hpa, scalar_exp)
}

/// The vapour pressure at a relative humidity of 1 %, in the precision of the exponential `exp`.
#[inline(always)]
pub(super) fn vapour_hpa_per_percent_by<N: Number>(celsius: N, hpa: N, exp: impl Fn(N) -> N) -> N {
    let of = N::of;
    let enhancement =
        of(1.0) + of(1e-4) * (of(7.2) + hpa * (of(0.0320) + of(5.9e-6) * celsius * celsius));
    of(0.01) * enhancement * saturation_hpa(celsius, exp)
}

#[inline(always)]
pub(super) fn vapour_hpa_of_specific_humidity<N: Number>(kg_kg: N, hpa: N) -> N {
    kg_kg * hpa / (N::of(MASS_RATIO) + N::of(1.0 - MASS_RATIO) * kg_kg)
}

#[inline(always)]
pub(super) fn lwc_g_m3<N: Number>(cloud_water_kg_kg: N, kelvin: N, dry_hpa: N, vapour_hpa: N) -> N {
    let equivalent_dry_hpa = dry_hpa + N::of(MASS_RATIO) * vapour_hpa;
    cloud_water_kg_kg * N::of(1e5) * equivalent_dry_hpa / (N::of(DRY_AIR_J_PER_KG_K) * kelvin)
}

#[inline]
fn checked_celsius_and_hpa(
    temperature: Temperature,
    pressure: Pressure,
) -> Result<(f64, f64), Error> {
    Ok((
        Parameter::Temperature.check(temperature.celsius(), AIR_CELSIUS[0], AIR_CELSIUS[1])?,
        Parameter::Pressure.check(pressure.hpa(), 100.0, 1200.0)?,
    ))
}

/// The saturation vapour pressure over liquid water, also below 0 °C.
#[inline(always)]
fn saturation_hpa<N: Number>(celsius: N, exp: impl Fn(N) -> N) -> N {
    let of = N::of;
    of(6.1121) * exp((of(18.678) - celsius * of(1.0 / 234.5)) * celsius / (celsius + of(257.14)))
}
