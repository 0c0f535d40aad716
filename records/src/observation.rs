//! One row of weather, small enough that millions fit in memory.

use crate::site::by_day_km;
use crate::sky::Sky;
use fogtab::Temperature;
use fogtab::link::Humidity;

/// Drier air holds no droplets.
pub(crate) const DRIEST_DROPLETS_PERCENT: f64 = 80.0;

/// A number to six decimals, which keeps what stations write exactly. The default is a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Micro(i32);

impl Default for Micro {
    fn default() -> Self {
        Self::GAP
    }
}

impl Micro {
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

#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// It is kept only until other rows have taken what they need of it.
    Skipped,
    /// Its file has no visibility, so it does not count as lacking one.
    Aside,
    /// Its visibility was a zero that nothing explains.
    Suspect,
    /// Its visibility is half of a bound.
    Censored,
    /// Its visibility is the most that the station reports.
    Capped,
    /// Its visibility is the range of lights.
    Night,
    /// Its visibility is that of an earlier row.
    Carried,
    /// The report that gave its rain called it rain, whatever the temperature.
    Liquid,
    Special,
    /// Its moisture is still a dew point.
    DewPoint,
    /// Its pressure is still an altimeter setting.
    Altimeter,
    /// Its humidity is the record's, and of this hour.
    HumidityKnown,
}

/// What limits a row's visibility.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Fog or mist: the codes say so, or nothing says otherwise.
    Droplets,
    /// Rain or snow, with no fog.
    Falling,
    /// No water: the codes show dust, smoke, haze or drifting snow, or else the air is too dry.
    Dry,
}

/// A station's weather at one time, with its gaps filled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observation {
    minute: i32,
    second: u8,
    /// What its rain fell in; zero if the row does not say.
    pub(crate) rain_hours: u8,
    pub(crate) sky: Sky,
    /// Its place among the files that were joined.
    pub(crate) file: u16,
    marks: u16,
    pub(crate) line: u32,
    /// As reported.
    pub(crate) visibility_km: Micro,
    pub(crate) temperature_c: Micro,
    /// In percent, unless it is marked as a dew point.
    pub(crate) moisture: Micro,
    pub(crate) pressure_hpa: Micro,
    /// In mm as it is read, and in mm/h once it is spread.
    pub(crate) rain: Micro,
    pub(crate) lwc_g_m3: Micro,
}

const _: () = assert!(size_of::<Observation>() == 40);

impl Observation {
    /// Since 1970, on the record's own clock; zero in a record with no times.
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

    /// Whether it says how dense the air is.
    #[inline]
    pub(crate) fn sees(&self) -> bool {
        self.visibility_km.is_known() || self.lwc_g_m3.is_known()
    }

    /// From its own cells alone. It may be over 100.
    #[inline]
    pub(crate) fn own_humidity_percent(&self) -> Option<f64> {
        let moisture = self.moisture.get()?;
        if !self.is(Mark::DewPoint) {
            return Some(moisture);
        }
        let [dew_point, air] = [moisture, self.temperature_c.get()?].map(Temperature::from_celsius);
        Some(Humidity::from_dew_point(dew_point, air).percent())
    }

    /// In its file, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// By contrast, at any hour. A row of rain or of water content may have none.
    #[inline]
    pub fn visibility_km(&self) -> Option<f64> {
        self.visibility_km.get().map(|km| if self.is(Mark::Night) { by_day_km(km) } else { km })
    }

    /// The same, before a range of lights was converted.
    pub fn reported_visibility_km(&self) -> Option<f64> {
        self.visibility_km.get()
    }

    /// Whether the visibility was given as zero or "less than", and so may be lower.
    #[inline]
    pub fn is_censored(&self) -> bool {
        self.is(Mark::Censored)
    }

    /// Whether the visibility is the most that the station reports, and so may be higher.
    #[inline]
    pub fn is_capped(&self) -> bool {
        self.is(Mark::Capped)
    }

    /// Whether the visibility was converted from a range of lights.
    #[inline]
    pub fn is_night(&self) -> bool {
        self.is(Mark::Night)
    }

    /// Whether the row is there for its rain, with an earlier row's visibility or with none.
    #[inline]
    pub fn is_rain_alone(&self) -> bool {
        self.is(Mark::Carried) || !self.sees()
    }

    /// The air's.
    #[inline]
    pub fn temperature_c(&self) -> f64 {
        self.temperature_c.get().unwrap_or(f64::NAN)
    }

    /// Relative, and at most 100.
    #[inline]
    pub fn humidity_percent(&self) -> f64 {
        self.moisture.get().unwrap_or(f64::NAN)
    }

    /// At the station's own height.
    #[inline]
    pub fn pressure_hpa(&self) -> f64 {
        self.pressure_hpa.get().unwrap_or(f64::NAN)
    }

    /// Liquid water content, where it was measured.
    #[inline]
    pub fn lwc_g_m3(&self) -> Option<f64> {
        self.lwc_g_m3.get()
    }

    /// Where a gauge says. It is zero where all that fell was snow.
    #[inline]
    pub fn rain_mm_h(&self) -> Option<f64> {
        let sky = self.settled_sky();
        self.rain
            .get()
            .map(|mm_h| if sky.has(Sky::SNOW) && !sky.has(Sky::RAIN) { 0.0 } else { mm_h })
    }

    /// Whether rain is reported, and no gauge says how much.
    #[inline]
    pub fn has_uncounted_rain(&self) -> bool {
        !self.rain.is_known() && self.settled_sky().has(Sky::RAIN)
    }

    /// Whether snow is falling or blowing.
    #[inline]
    pub fn has_snow(&self) -> bool {
        self.settled_sky().has(Sky::SNOW | Sky::BLOWN_SNOW)
    }

    /// Whether the codes show dust, sand, ash or drifting snow, whose grains are large.
    #[inline]
    pub fn has_grains(&self) -> bool {
        self.sky.has(Sky::DUST | Sky::BLOWN_SNOW)
    }

    /// Whether they show those, or smoke or haze.
    #[inline]
    pub fn has_dry_codes(&self) -> bool {
        self.sky.has(Sky::DUST | Sky::BLOWN_SNOW | Sky::HAZE)
    }

    /// The one place where this is decided. The codes win; with none, dry air holds no droplets.
    #[inline]
    pub fn cause(&self) -> Cause {
        let sky = self.settled_sky();
        let is_dry_air =
            self.is(Mark::HumidityKnown) && self.humidity_percent() < DRIEST_DROPLETS_PERCENT;
        if sky.has(Sky::FOG) {
            Cause::Droplets
        } else if sky.has(Sky::RAIN | Sky::SNOW) {
            Cause::Falling
        } else if self.has_dry_codes() || is_dry_air {
            Cause::Dry
        } else {
            Cause::Droplets
        }
    }

    /// What the codes say, with the temperature deciding what they leave open.
    #[inline]
    fn settled_sky(&self) -> Sky {
        let is_open = !self.sky.has(Sky::RAIN | Sky::SNOW);
        let is_frozen = !self.temperature_c.is_above_zero() && !self.is(Mark::Liquid);
        self.sky
            | Sky::SNOW.when(
                is_open && is_frozen && (self.sky.has(Sky::FALLING) || self.rain.is_above_zero()),
            )
            | Sky::RAIN.when(is_open && !is_frozen && self.sky.has(Sky::FALLING))
    }
}
