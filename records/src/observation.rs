//! One row of weather station data, stored compactly so that millions fit in memory.

use crate::site::by_day_km;
use crate::sky::Sky;
use fogtab::Temperature;
use fogtab::link::Humidity;

/// Below this relative humidity, the air is assumed to hold no fog droplets.
pub(crate) const MIN_FOG_HUMIDITY_PERCENT: f64 = 80.0;

/// A fixed-point number with six decimals, which stores reported values exactly. The default is a
/// missing value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fixed(i32);

impl Default for Fixed {
    fn default() -> Self {
        Self::GAP
    }
}

impl Fixed {
    pub const GAP: Self = Self(i32::MIN);

    #[inline]
    pub fn new(value: f64) -> Self {
        Self(((value * 1e6 + 0.5_f64.copysign(value)) as i32).max(-i32::MAX))
    }

    #[inline]
    pub fn of(value: Option<f64>) -> Self {
        value.map_or(Self::GAP, Self::new)
    }

    #[inline]
    pub fn is_known(self) -> bool {
        self != Self::GAP
    }

    #[inline]
    pub fn is_above_zero(self) -> bool {
        self.0 > 0
    }

    #[inline]
    pub fn get(self) -> Option<f64> {
        self.is_known().then(|| f64::from(self.0) / 1e6)
    }
}

/// One-bit flags of an observation.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// The row is dropped once other rows have taken the values that they need from it.
    Skipped,
    /// The row's file has no visibility column, so the row is not counted as missing a visibility.
    Auxiliary,
    /// The reported visibility was zero, and no weather code explains it.
    Suspect,
    /// The visibility is half of a reported upper limit.
    Censored,
    /// The visibility is the station's maximum reportable value.
    Capped,
    /// The reported visibility is the visual range of lights at night.
    Night,
    /// The visibility is carried over from an earlier row.
    Carried,
    /// The report that gave the amount identified it as rain, whatever the temperature.
    Liquid,
    /// The row is a special (SPECI) report rather than a routine one.
    Special,
    /// `humidity_or_dew_point` holds a dew point that is not yet converted to relative humidity.
    DewPoint,
    /// `pressure_hpa` was read from an altimeter setting.
    Altimeter,
    /// The humidity was observed within the last hour, and is too low for fog.
    DryAir,
}

/// The cause of the reduced visibility in an [`Observation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Fog or mist. This is also the default if the data indicate no other cause.
    Droplets,
    /// Precipitation (rain, snow or hail) without fog.
    Falling,
    /// Dry particles. Either dust, smoke, haze or drifting snow is reported, or the relative
    /// humidity is below 80 %.
    Dry,
}

/// The weather at one station and time, with missing temperature, humidity and pressure filled in.
///
/// [`Series::rows`](crate::Series::rows) returns the observations. The [crate documentation](crate)
/// has an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observation {
    minute: i32,
    second: u8,
    /// The accumulation period of the rain amount, or zero if the row does not give it.
    pub(crate) rain_hours: u8,
    pub(crate) sky: Sky,
    /// The index of the row's file among the joined files.
    pub(crate) file: u16,
    marks: u16,
    pub(crate) line: u32,
    /// The visibility as reported, without the night conversion.
    pub(crate) visibility_km: Fixed,
    pub(crate) temperature_c: Fixed,
    /// Relative humidity in percent, or the dew point in °C while `Mark::DewPoint` is set.
    pub(crate) humidity_or_dew_point: Fixed,
    pub(crate) pressure_hpa: Fixed,
    /// An amount in mm when first read, and a rate in mm/h after `rain::spread`.
    pub(crate) rain: Fixed,
    pub(crate) lwc_g_m3: Fixed,
}

const _: () = assert!(size_of::<Observation>() == 40);

impl Observation {
    /// Returns the time in seconds since 1970-01-01 00:00 in the time zone of the data, or zero if
    /// the data have no timestamps.
    #[inline]
    pub fn seconds(&self) -> i64 {
        60 * i64::from(self.minute) + i64::from(self.second)
    }

    pub(crate) fn set_seconds(&mut self, seconds: i64) {
        (self.minute, self.second) = (seconds.div_euclid(60) as i32, seconds.rem_euclid(60) as u8);
    }

    #[inline]
    pub(crate) fn is(&self, mark: Mark) -> bool {
        self.marks >> mark as u8 & 1 == 1
    }

    #[inline]
    pub(crate) fn mark(&mut self, mark: Mark, holds: bool) {
        self.marks = self.marks & !(1 << mark as u8) | u16::from(holds) << mark as u8;
    }

    pub(crate) fn take_visibility(&mut self, other: &Self) {
        self.visibility_km = other.visibility_km;
        for mark in [Mark::Censored, Mark::Capped, Mark::Night] {
            self.mark(mark, other.is(mark));
        }
    }

    /// Whether the row has a visibility or a liquid water content.
    #[inline]
    pub(crate) fn has_fog_data(&self) -> bool {
        self.visibility_km.is_known() || self.lwc_g_m3.is_known()
    }

    /// The relative humidity from this row's values only. It may exceed 100 %.
    #[inline]
    pub(crate) fn row_humidity_percent(&self) -> Option<f64> {
        let humidity_or_dew_point = self.humidity_or_dew_point.get()?;
        if !self.is(Mark::DewPoint) {
            return Some(humidity_or_dew_point);
        }
        let [dew_point, air] =
            [humidity_or_dew_point, self.temperature_c.get()?].map(Temperature::from_celsius);
        Some(Humidity::from_dew_point(dew_point, air).percent())
    }

    /// Returns the row's line number in its file, counted from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// Returns the visibility in km. A visual range of lights at night is converted with
    /// [`by_day_km`].
    ///
    /// It may be `None` for a row that has rain data or a liquid water content.
    #[inline]
    pub fn visibility_km(&self) -> Option<f64> {
        self.visibility_km.get().map(|km| if self.is(Mark::Night) { by_day_km(km) } else { km })
    }

    /// Returns the visibility in km without the night conversion.
    pub fn reported_visibility_km(&self) -> Option<f64> {
        self.visibility_km.get()
    }

    /// Returns whether the visibility was reported as zero or as "less than" a limit.
    ///
    /// Half of the limit is used, so the true visibility may be lower.
    #[inline]
    pub fn is_censored(&self) -> bool {
        self.is(Mark::Censored)
    }

    /// Returns whether the visibility is the station's maximum reportable value, so that the true
    /// visibility may be higher.
    #[inline]
    pub fn is_capped(&self) -> bool {
        self.is(Mark::Capped)
    }

    /// Returns whether the visibility is converted from the visual range of lights at night.
    #[inline]
    pub fn is_night(&self) -> bool {
        self.is(Mark::Night)
    }

    /// Returns whether the row is kept only for its rain data. Its visibility is then missing, or
    /// is carried over from an earlier row.
    #[inline]
    pub fn is_rain_alone(&self) -> bool {
        self.is(Mark::Carried) || !self.has_fog_data()
    }

    /// Returns the air temperature in °C.
    #[inline]
    pub fn temperature_c(&self) -> f64 {
        self.temperature_c.get().unwrap_or(f64::NAN)
    }

    /// Returns the relative humidity in percent, from 0 to 100.
    #[inline]
    pub fn humidity_percent(&self) -> f64 {
        self.humidity_or_dew_point.get().unwrap_or(f64::NAN)
    }

    /// Returns the station pressure in hPa, which is not reduced to sea level.
    #[inline]
    pub fn pressure_hpa(&self) -> f64 {
        self.pressure_hpa.get().unwrap_or(f64::NAN)
    }

    /// Returns the liquid water content in g/m³, if it was measured.
    #[inline]
    pub fn lwc_g_m3(&self) -> Option<f64> {
        self.lwc_g_m3.get()
    }

    /// Returns the rain rate in mm/h, if it was measured. It is zero if all the precipitation was
    /// snow or hail.
    #[inline]
    pub fn rain_mm_h(&self) -> Option<f64> {
        self.rain.get().map(|mm_h| if self.resolved_sky().is_frozen() { 0.0 } else { mm_h })
    }

    /// Returns whether rain is reported without an amount or rate.
    #[inline]
    pub fn has_uncounted_rain(&self) -> bool {
        !self.rain.is_known() && self.resolved_sky().has(Sky::RAIN)
    }

    /// Returns whether snow is falling or blowing. Precipitation of unknown type at or below 0 °C
    /// counts as snow.
    #[inline]
    pub fn has_snow(&self) -> bool {
        self.resolved_sky().has(Sky::SNOW | Sky::BLOWN_SNOW)
    }

    /// Returns whether the weather codes report hail.
    #[inline]
    pub fn has_hail(&self) -> bool {
        self.sky.has(Sky::HAIL)
    }

    /// Returns whether the weather codes report coarse particles: dust, sand, ash, or drifting or
    /// blowing snow.
    #[inline]
    pub fn has_grains(&self) -> bool {
        self.sky.has(Sky::DUST | Sky::BLOWN_SNOW)
    }

    /// Returns whether the weather codes report smoke, haze or the particles of
    /// [`has_grains`](Self::has_grains).
    #[inline]
    pub fn has_dry_codes(&self) -> bool {
        self.sky.has(Sky::DUST | Sky::BLOWN_SNOW | Sky::HAZE)
    }

    /// Returns the cause of the reduced visibility.
    ///
    /// Reported fog or mist takes priority, followed by precipitation and then dry particles. If
    /// there are none of these, the cause is fog unless the observed relative humidity is below
    /// 80 %.
    #[inline]
    pub fn cause(&self) -> Cause {
        let sky = self.resolved_sky();
        if sky.has(Sky::FOG) {
            Cause::Droplets
        } else if sky.has(Sky::RAIN | Sky::SNOW | Sky::HAIL) {
            Cause::Falling
        } else if self.has_dry_codes() || self.is(Mark::DryAir) {
            Cause::Dry
        } else {
            Cause::Droplets
        }
    }

    /// The present weather, with precipitation of unknown type classed as rain or snow by
    /// temperature.
    #[inline]
    fn resolved_sky(&self) -> Sky {
        let is_open = !self.sky.has(Sky::RAIN) && !self.sky.is_frozen();
        let is_frozen = !self.temperature_c.is_above_zero() && !self.is(Mark::Liquid);
        self.sky
            | Sky::SNOW.when(
                is_open && is_frozen && (self.sky.has(Sky::PRECIP) || self.rain.is_above_zero()),
            )
            | Sky::RAIN.when(is_open && !is_frozen && self.sky.has(Sky::PRECIP))
    }
}
