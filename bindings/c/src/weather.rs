//! The weather along a link.

use crate::status::{Failure, Outcome, required, text};
use crate::table::{FOGTAB_FOG_ANY, FogtabFog};
use core::ffi::c_char;
use fogtab::link::{Air, Humidity, Polarisation, Pressure, Weather};
use fogtab::{Fog, RainModel, RainRate, Temperature, Visibility};

/// The air, the fog and the rain, uniform along the path. Start from `fogtab_weather`.
#[repr(C)]
pub struct FogtabWeather {
    /// Of the air and its droplets.
    pub temperature_c: f64,
    /// Relative, over liquid water.
    pub humidity_percent: f64,
    /// At the link's own height.
    pub pressure_hpa: f64,
    /// INFINITY for no fog.
    pub visibility_km: f64,
    /// It may be FOGTAB_FOG_ANY.
    pub fog: FogtabFog,
    /// From 0 to 200.
    pub rain_mm_h: f64,
    /// "p838", "weibull" or "marshall-palmer"; null takes the first up to 1 THz, and the second above.
    pub rain_model: *const c_char,
    /// "circular", "horizontal" or "vertical"; null is circular.
    pub polarisation: *const c_char,
}

/// This air, with no fog and no rain. Once it is given a visibility, the fog is FOGTAB_FOG_ANY.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_weather(
    temperature_c: f64,
    humidity_percent: f64,
    pressure_hpa: f64,
) -> FogtabWeather {
    let none = core::ptr::null();
    FogtabWeather {
        temperature_c,
        humidity_percent,
        pressure_hpa,
        visibility_km: f64::INFINITY,
        fog: FOGTAB_FOG_ANY,
        rain_mm_h: 0.0,
        rain_model: none,
        polarisation: none,
    }
}

unsafe fn named<T: Copy>(
    name: *const c_char,
    all: [T; 3],
    name_of: fn(T) -> &'static str,
    choices: &str,
) -> Outcome<Option<T>> {
    if name.is_null() {
        return Ok(None);
    }
    // SAFETY: the caller promises a C string.
    let name = unsafe { text(name, "a name in the weather") }?;
    all.into_iter()
        .find(|&known| name_of(known).eq_ignore_ascii_case(name))
        .map(Some)
        .ok_or_else(|| Failure::bad_argument(choices))
}

pub(crate) unsafe fn weather_of(raw: Option<&FogtabWeather>) -> Outcome<Weather> {
    let raw = required(raw, "weather")?;
    let air = Air::new(
        Temperature::from_celsius(raw.temperature_c),
        Humidity::from_percent(raw.humidity_percent),
        Pressure::from_hpa(raw.pressure_hpa),
    )?;
    let mut weather = Weather::clear(air).with_rain(RainRate::from_mm_h(raw.rain_mm_h));
    weather.fog = (raw.visibility_km != f64::INFINITY)
        .then(|| (Visibility::from_km(raw.visibility_km), Fog::from_bits(raw.fog)));
    // SAFETY: the caller promises that each is null or a C string.
    unsafe {
        weather.rain.model = named(
            raw.rain_model,
            RainModel::ALL,
            RainModel::name,
            "the rain model must be p838, weibull or marshall-palmer",
        )?;
        weather.rain.polarisation = named(
            raw.polarisation,
            Polarisation::ALL,
            Polarisation::name,
            "the polarisation must be circular, horizontal or vertical",
        )?
        .unwrap_or_default();
    }
    Ok(weather)
}
