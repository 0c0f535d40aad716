//! A measured or modelled atmosphere, as a list of levels.
//!
//! Between levels, the temperature and the liquid water content are linear in height, and so are
//! the logarithms of the pressure and the vapour pressure.

use super::standard::{COLDEST_LIQUID_C, FREEZING_K, MIN_MIXING_RATIO, freezing_rise_km};
use crate::kernel::double::{scalar_exp, scalar_ln};
use crate::link::air::{Air, Humidity, Pressure};
use crate::{BatchError, Distance, Droplets, Error, Medium, Parameter, Temperature};

const ALTITUDE_KM: [f64; 2] = [-0.5, 150.0];
const CELSIUS: [f64; 2] = [-150.0, 100.0];
const PRESSURE_HPA: [f64; 2] = [1e-7, 1200.0];
const MAX_RADIUS_UM: f64 = 1000.0;
/// The upper stratosphere can also be warmer than 0 °C, but no rain forms there.
const HIGHEST_FREEZING_KM: f64 = 15.0;

/// The atmospheric conditions and the cloud at one height of a [`Profile`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Level {
    altitude_km: f64,
    air: Air,
    ln_hpa: f64,
    ln_vapour_hpa: f64,
    lwc_g_m3: f64,
    effective_radius_um: Option<f64>,
}

impl Level {
    /// Creates a level without cloud, at an altitude above sea level.
    ///
    /// A relative humidity from 100 to 110 % counts as saturated. [`Humidity`] converts a dew point
    /// or a specific humidity.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] unless the altitude is -0.5 to 150 km, the temperature -150 to
    /// 100 °C, the relative humidity 0 to 110 % and the pressure 1e-7 to 1200 hPa.
    pub fn new(
        altitude: Distance,
        temperature: Temperature,
        humidity: Humidity,
        pressure: Pressure,
    ) -> Result<Self, Error> {
        let altitude_km = Parameter::Height.check(altitude.km(), ALTITUDE_KM[0], ALTITUDE_KM[1])?;
        Parameter::Temperature.check(temperature.celsius(), CELSIUS[0], CELSIUS[1])?;
        let hpa = Parameter::Pressure.check(pressure.hpa(), PRESSURE_HPA[0], PRESSURE_HPA[1])?;
        let air = Air::with_humidity(temperature, humidity, hpa)?;
        // Soundings round a low relative humidity to zero, which has no logarithm.
        let vapour_hpa = if air.vapour_hpa > 0.0 { air.vapour_hpa } else { MIN_MIXING_RATIO * hpa };
        Ok(Self {
            altitude_km,
            air,
            ln_hpa: scalar_ln(hpa),
            ln_vapour_hpa: scalar_ln(vapour_hpa),
            lwc_g_m3: 0.0,
            effective_radius_um: None,
        })
    }

    /// Returns this level with a liquid water content in g/m³ and, if it is known, an effective
    /// radius in µm. Without the radius, the cloud attenuation is a range.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the liquid water content is outside -0.001 to 100 g/m³, or
    /// if there are droplets and their radius is negative or NaN. In more than a
    /// [trace of water](Droplets::is_trace), the radius must also be at most 1000 µm.
    pub fn with_cloud(
        self,
        lwc_g_m3: f64,
        effective_radius_um: Option<f64>,
    ) -> Result<Self, Error> {
        let droplets = Droplets::new(lwc_g_m3, 0.0);
        let lwc_g_m3 = droplets.checked_lwc_g_m3()?;
        let max_um = if droplets.is_trace() { f64::INFINITY } else { MAX_RADIUS_UM };
        let effective_radius_um = effective_radius_um
            .filter(|_| !droplets.is_empty())
            .map(|um| Parameter::EffectiveRadius.check(um, 0.0, max_um))
            .transpose()?;
        Ok(Self { lwc_g_m3, effective_radius_um, ..self })
    }

    /// Returns the altitude above sea level.
    pub fn altitude(&self) -> Distance {
        Distance::from_km(self.altitude_km)
    }

    /// Returns the atmospheric conditions.
    pub fn air(&self) -> Air {
        self.air
    }

    fn medium(&self) -> Medium {
        Medium::of_cloud(self.lwc_g_m3, self.effective_radius_um)
    }
}

/// The atmosphere by height, from a radiosonde or a weather model, for
/// [`Layers::profile`](crate::link::Layers::profile).
///
/// The lowest level is the ground. Above the highest level, the atmosphere is that of ITU-R P.835,
/// scaled to the pressure and the humidity at that level. [`Trace`](crate::link::Trace) has an
/// example.
#[doc(alias("radiosonde", "sounding"))]
#[derive(Clone, Copy, Debug)]
pub struct Profile<'a> {
    levels: &'a [Level],
    ground: &'a Level,
    top: &'a Level,
    is_falling: bool,
    has_cloud_range: bool,
    freezing_km: f64,
}

/// Two profiles are equal if their levels are. The same slice is recognised without reading it.
impl PartialEq for Profile<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.levels, other.levels) || self.levels == other.levels
    }
}

impl<'a> Profile<'a> {
    /// Checks the levels, whose altitudes may rise or fall.
    ///
    /// # Errors
    ///
    /// Returns [`BatchError::Point`] with the index of the level at fault. The cause is
    /// [`Error::InvalidPath`] if there are fewer than two levels, if an altitude is repeated or out
    /// of order, or if the pressure increases with altitude. It is [`Error::OutOfRange`] if
    /// [`Air::new`] rejects the conditions at the lowest level.
    pub fn new(levels: &'a [Level]) -> Result<Self, BatchError> {
        let invalid = |index, why| BatchError::Point { index, error: Error::InvalidPath(why) };
        let [first, .., last] = levels else {
            return Err(invalid(0, "a profile needs at least two complete levels"));
        };
        // The majority decides, so that the error names the level that is out of place.
        let pairs = || levels.iter().zip(levels.iter().skip(1));
        let falls = pairs().filter(|(before, level)| level.altitude_km < before.altitude_km);
        let is_falling = 2 * falls.count() >= levels.len();
        let upwards = || (1..).zip(pairs().map(|(a, b)| if is_falling { [b, a] } else { [a, b] }));
        for (index, [low, high]) in upwards() {
            if high.altitude_km == low.altitude_km {
                return Err(invalid(index, "the height repeats that of the level before it"));
            } else if high.altitude_km < low.altitude_km {
                return Err(invalid(
                    index,
                    "the height is out of order; the heights of a profile must all rise or all fall",
                ));
            }
        }
        if let Some((index, _)) = upwards().find(|(_, [low, high])| high.ln_hpa > low.ln_hpa) {
            return Err(invalid(
                index,
                "the pressure increases with height between this level and the one before it",
            ));
        }
        let has_cloud_range =
            levels.iter().any(|level| level.lwc_g_m3 > 0.0 && level.effective_radius_um.is_none());
        let (ground, top, index) =
            if is_falling { (last, first, levels.len() - 1) } else { (first, last, 0) };
        let profile = Self { levels, ground, top, is_falling, has_cloud_range, freezing_km: 0.0 };
        Air::new(ground.air.temperature(), ground.air.humidity(), ground.air.pressure())
            .map_err(|error| BatchError::Point { index, error })?;
        Ok(Self { freezing_km: profile.find_freezing_km(), ..profile })
    }

    /// Returns the lowest level, which is the ground.
    pub fn ground(&self) -> &'a Level {
        self.ground
    }

    /// Returns the highest level.
    pub fn top(&self) -> &'a Level {
        self.top
    }

    /// Returns whether some level has liquid water without an effective radius, so that the cloud
    /// attenuation is a range.
    pub fn has_cloud_range(&self) -> bool {
        self.has_cloud_range
    }

    /// The level with this index, counted from the ground.
    fn level(&self, index: usize) -> &'a Level {
        let found = if self.is_falling {
            self.levels.iter().nth_back(index)
        } else {
            self.levels.get(index)
        };
        found.unwrap_or(self.top)
    }

    /// The number of levels at or below an altitude.
    fn count_up_to(&self, altitude_km: f64) -> usize {
        if self.is_falling {
            self.levels.len() - self.levels.partition_point(|level| level.altitude_km > altitude_km)
        } else {
            self.levels.partition_point(|level| level.altitude_km <= altitude_km)
        }
    }

    /// The altitudes above `altitude_km` at which the profile is not smooth, from the lowest up.
    /// They are its levels, and the points at which its cloud freezes.
    pub(super) fn breaks_above(self, altitude_km: f64) -> impl Iterator<Item = f64> {
        let indices = self.count_up_to(altitude_km).max(1)..self.levels.len();
        let breaks = indices.flat_map(move |index| {
            let (low, high) = (self.level(index - 1), self.level(index));
            let fraction = (FREEZING_K + COLDEST_LIQUID_C - low.air.kelvin)
                / (high.air.kelvin - low.air.kelvin);
            let freezes = low.lwc_g_m3 + high.lwc_g_m3 > 0.0 && (0.0..1.0).contains(&fraction);
            let freezing_km = low.altitude_km + fraction * (high.altitude_km - low.altitude_km);
            freezes.then_some(freezing_km).into_iter().chain([high.altitude_km])
        });
        breaks.filter(move |&km| km > altitude_km)
    }

    /// The position of an altitude between two levels, or `None` above the top.
    pub(super) fn locate(&self, altitude_km: f64) -> Option<Between<'a>> {
        let above = self.count_up_to(altitude_km).min(self.levels.len() - 1).max(1);
        let (low, high) = (self.level(above - 1), self.level(above));
        let fraction = (altitude_km - low.altitude_km) / (high.altitude_km - low.altitude_km);
        (fraction <= 1.0).then_some(Between { low, high, fraction: fraction.max(0.0) })
    }

    /// The height of the highest 0 °C level above the ground, or zero if there is none.
    pub(super) fn freezing_km(&self) -> f64 {
        self.freezing_km
    }

    fn find_freezing_km(&self) -> f64 {
        let count = self.count_up_to(HIGHEST_FREEZING_KM);
        let Some(index) = (0..count).rfind(|&index| self.level(index).air.kelvin > FREEZING_K)
        else {
            return 0.0;
        };
        let warm = self.level(index);
        let rise_km = if index + 1 < count {
            let cold = self.level(index + 1);
            (cold.altitude_km - warm.altitude_km) * (warm.air.kelvin - FREEZING_K)
                / (warm.air.kelvin - cold.air.kelvin)
        } else {
            freezing_rise_km(warm.air)
        };
        warm.altitude_km + rise_km - self.ground().altitude_km
    }
}

/// An altitude that is `fraction` of the way from one level to the next.
pub(super) struct Between<'a> {
    low: &'a Level,
    high: &'a Level,
    fraction: f64,
}

impl Between<'_> {
    fn blend(&self, value: impl Fn(&Level) -> f64) -> f64 {
        value(self.low) + self.fraction * (value(self.high) - value(self.low))
    }

    pub fn air(&self) -> Air {
        let vapour_hpa = scalar_exp(self.blend(|level| level.ln_vapour_hpa));
        let dry_hpa = (scalar_exp(self.blend(|level| level.ln_hpa)) - vapour_hpa).max(0.0);
        Air { kelvin: self.blend(|level| level.air.kelvin), dry_hpa, vapour_hpa }
    }

    /// The cloud, as a weighted sum of the droplets of the two levels. Their radii are not
    /// interpolated, because the radius at the edge of a cloud is meaningless.
    pub fn cloud(&self) -> impl Iterator<Item = (f64, Medium)> + use<> {
        let Self { low, high, fraction } = *self;
        let parts = if low.effective_radius_um == high.effective_radius_um {
            let lwc_g_m3 = self.blend(|level| level.lwc_g_m3);
            [Some((1.0, Medium::of_cloud(lwc_g_m3, low.effective_radius_um))), None]
        } else {
            [Some((1.0 - fraction, low.medium())), Some((fraction, high.medium()))]
        };
        parts.into_iter().flatten().filter(|part| !part.1.is_empty())
    }
}
