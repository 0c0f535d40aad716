//! Moist air, with the vapour pressure of ITU-R P.453.

use crate::kernel::double::{scalar_exp, scalar_pow};
use crate::units::quantity;
use crate::{Distance, Error, Parameter, Temperature};

quantity! {
    /// Relative humidity over liquid water.
    Humidity: "percent" from_percent percent;
}

quantity! {
    /// The total pressure where the link is, not reduced to sea level.
    Pressure: "hectopascals" from_hpa hpa;
}

/// Vapour density in g/m³ is this times vapour pressure in hPa over temperature in K.
const DENSITY_PER_PRESSURE: f64 = 216.7;

/// The state of the air along a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Air {
    pub(super) kelvin: f64,
    pub(super) dry_hpa: f64,
    pub(super) vapour_hpa: f64,
}

impl Air {
    /// Air at -100 to 70 °C, 0 to 100 % and 100 to 1200 hPa.
    #[inline]
    pub fn new(
        temperature: Temperature,
        humidity: Humidity,
        pressure: Pressure,
    ) -> Result<Self, Error> {
        let (celsius, hpa) = checked(temperature, pressure)?;
        let hpa_per_percent = vapour_hpa_per_percent(celsius, hpa);
        // Hot, thin air cannot hold more vapour than its whole pressure.
        let percent = Parameter::Humidity.check(
            humidity.percent(),
            0.0,
            (hpa / hpa_per_percent).min(100.0),
        )?;
        let vapour_hpa = percent * hpa_per_percent;
        Ok(Self { kelvin: temperature.kelvin(), dry_hpa: hpa - vapour_hpa, vapour_hpa })
    }

    /// Air with this much vapour, as the ITU's own tables give it.
    pub fn with_vapour_density(
        temperature: Temperature,
        vapour_g_m3: f64,
        pressure: Pressure,
    ) -> Result<Self, Error> {
        let (_, hpa) = checked(temperature, pressure)?;
        let hpa_per_g_m3 = temperature.kelvin() / DENSITY_PER_PRESSURE;
        let vapour_hpa =
            Parameter::VapourDensity.check(vapour_g_m3, 0.0, hpa / hpa_per_g_m3)? * hpa_per_g_m3;
        Ok(Self { kelvin: temperature.kelvin(), dry_hpa: hpa - vapour_hpa, vapour_hpa })
    }
}

impl Air {
    /// Its temperature.
    pub fn temperature(self) -> Temperature {
        Temperature::from_kelvin(self.kelvin)
    }

    pub(super) fn total_hpa(self) -> f64 {
        self.dry_hpa + self.vapour_hpa
    }
}

impl Pressure {
    /// What this pressure at the sea comes to at a height of up to 11 km, in the standard atmosphere.
    #[must_use]
    pub fn at_height(self, above_sea: Distance) -> Self {
        Self(self.0 * scalar_pow(1.0 - 6.5 * above_sea.km() / 288.15, 5.2559))
    }
}

impl Humidity {
    /// The humidity of air at `temperature` with this dew point.
    pub fn from_dew_point(dew_point: Temperature, temperature: Temperature) -> Self {
        // The formula falls again far above the critical point, which would pass for dry air.
        let celsius = if dew_point.celsius() > 374.0 { 374.0 } else { dew_point.celsius() };
        Self(100.0 * saturation_hpa(celsius) / saturation_hpa(temperature.celsius()))
    }

    /// The humidity of air that holds this much vapour.
    pub fn from_vapour_density(
        vapour_g_m3: f64,
        temperature: Temperature,
        pressure: Pressure,
    ) -> Self {
        let vapour_hpa = vapour_g_m3 * temperature.kelvin() / DENSITY_PER_PRESSURE;
        Self(vapour_hpa / vapour_hpa_per_percent(temperature.celsius(), pressure.hpa()))
    }
}

#[inline]
fn vapour_hpa_per_percent(celsius: f64, hpa: f64) -> f64 {
    let enhancement = 1.0 + 1e-4 * (7.2 + hpa * (0.0320 + 5.9e-6 * celsius * celsius));
    0.01 * enhancement * saturation_hpa(celsius)
}

#[inline]
fn checked(temperature: Temperature, pressure: Pressure) -> Result<(f64, f64), Error> {
    Ok((
        Parameter::Temperature.check(temperature.celsius(), -100.0, 70.0)?,
        Parameter::Pressure.check(pressure.hpa(), 100.0, 1200.0)?,
    ))
}

/// Over water, also below 0 °C: the droplets are liquid.
#[inline]
fn saturation_hpa(celsius: f64) -> f64 {
    6.1121 * scalar_exp((18.678 - celsius * (1.0 / 234.5)) * celsius / (celsius + 257.14))
}
