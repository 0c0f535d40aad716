//! One row of weather, small enough that millions fit in memory.

use super::site::by_day_km;
use super::sky::Sky;

/// A number to six decimals, which keeps what stations write exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Micro(i32);

impl Micro {
    #[inline]
    pub fn new(value: f64) -> Self {
        Self((value * 1e6 + 0.5_f64.copysign(value)) as i32)
    }

    #[inline]
    pub fn get(self) -> f64 {
        f64::from(self.0) / 1e6
    }
}

#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// It has no visibility, and is kept only until its rain has been spread.
    Skipped,
    /// Its visibility is half of a bound.
    Censored,
    /// Its visibility is the range of lights.
    Night,
    /// Its rain is known, if only as zero.
    HasRain,
    /// The report that gave its rain called it rain, whatever the temperature.
    Liquid,
    Special,
    /// It has a water content, if only of zero.
    HasWater,
    /// It has that, and no visibility.
    Unseen,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Observation {
    minute: i32,
    second: u8,
    /// What its rain fell in; zero if the row does not say.
    pub rain_hours: u8,
    pub sky: Sky,
    marks: u8,
    pub line: u32,
    /// As reported.
    pub visibility_km: Micro,
    pub temperature_c: Micro,
    pub humidity_percent: Micro,
    pub pressure_hpa: Micro,
    /// In mm as it is read, and in mm/h once it is spread.
    pub rain: Micro,
    pub lwc_g_m3: Micro,
}

const _: () = assert!(size_of::<Observation>() == 36);

impl Observation {
    #[inline]
    pub fn seconds(&self) -> i64 {
        60 * i64::from(self.minute) + i64::from(self.second)
    }

    pub fn set_seconds(&mut self, seconds: i64) {
        (self.minute, self.second) = (seconds.div_euclid(60) as i32, seconds.rem_euclid(60) as u8);
    }

    #[inline]
    pub fn is(&self, mark: Mark) -> bool {
        self.marks >> mark as u8 & 1 == 1
    }

    #[inline]
    pub fn mark(&mut self, mark: Mark, holds: bool) {
        self.marks = self.marks & !(1 << mark as u8) | u8::from(holds) << mark as u8;
    }

    /// By contrast, at any hour.
    pub fn daytime_visibility_km(&self) -> Option<f64> {
        self.reported_visibility_km()
            .map(|km| if self.is(Mark::Night) { by_day_km(km) } else { km })
    }

    pub fn reported_visibility_km(&self) -> Option<f64> {
        (!self.is(Mark::Unseen)).then(|| self.visibility_km.get())
    }

    pub fn water_g_m3(&self) -> Option<f64> {
        self.is(Mark::HasWater).then(|| self.lwc_g_m3.get())
    }

    /// What the codes say, with the temperature deciding what they leave open.
    pub fn settled_sky(&self) -> Sky {
        let is_open = !self.sky.has(Sky::RAIN | Sky::SNOW);
        let is_frozen = self.temperature_c.get() <= 0.0 && !self.is(Mark::Liquid);
        self.sky
            | Sky::SNOW
                .when(is_open && is_frozen && (self.sky.has(Sky::FALLING) || self.rain.get() > 0.0))
            | Sky::RAIN.when(is_open && !is_frozen && self.sky.has(Sky::FALLING))
    }
}
