//! The weather along a link.

use crate::status::{Failure, Outcome, required, text};
use crate::table::{FOGTAB_FOG_ANY, FogtabFog};
use core::ffi::c_char;
use fogtab::link::{Air, Humidity, Models, Polarisation, Pressure, Weather};
use fogtab::{
    Distance, Droplets, Fog, Medium, RainModel, RainRate, Table, Temperature, Visibility,
};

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

/// Measured droplets. Beside the water content there may be an effective radius, or else the
/// weather's visibility, or else its fog. With none of them the loss is a range, over effective
/// radii of 3 to 20 um. A visibility of INFINITY and FOGTAB_FOG_ANY count as not known.
#[repr(C)]
pub struct FogtabDroplets {
    /// Liquid water content.
    pub lwc_g_m3: f64,
    /// 0 where it is not known.
    pub effective_radius_um: f64,
}

impl FogtabDroplets {
    /// Those behind a link's loss to fog, or NaN.
    pub(crate) fn found(given: Option<&Self>, own: Option<Droplets>) -> Self {
        Self {
            lwc_g_m3: given
                .map(|given| given.lwc_g_m3)
                .or(own.map(Droplets::lwc_g_m3))
                .unwrap_or(f64::NAN),
            effective_radius_um: own.map_or(f64::NAN, Droplets::effective_radius_um),
        }
    }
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

/// The humidity in percent of air with this dew point.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_humidity_from_dew_point(dew_point_c: f64, temperature_c: f64) -> f64 {
    let [dew_point, temperature] = [dew_point_c, temperature_c].map(Temperature::from_celsius);
    Humidity::from_dew_point(dew_point, temperature).percent()
}

/// The humidity in percent of air that holds this much vapour.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_humidity_from_vapour(
    vapour_g_m3: f64,
    temperature_c: f64,
    pressure_hpa: f64,
) -> f64 {
    let (temperature, pressure) =
        (Temperature::from_celsius(temperature_c), Pressure::from_hpa(pressure_hpa));
    Humidity::from_vapour_density(vapour_g_m3, temperature, pressure).percent()
}

/// What a pressure at the sea comes to at a height, in the standard atmosphere.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_pressure_at_height(sea_level_hpa: f64, height_km: f64) -> f64 {
    Pressure::from_hpa(sea_level_hpa).at_height(Distance::from_km(height_km)).hpa()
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

/// The table that knows the fogs' laws.
pub(crate) fn laws_of(models: &Models<'static>) -> Option<&'static Table<'static>> {
    models.fog_table.or(models.optical_table)
}

pub(crate) unsafe fn weather_in(
    raw: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    laws: Option<&Table<'_>>,
) -> Outcome<Weather> {
    // SAFETY: the caller's promise is passed on.
    let (weather, fog) = (unsafe { weather_of(raw) }?, required(raw, "weather")?.fog);
    let Some(droplets) = droplets else { return Ok(weather) };
    let with_law = |fog| laws.ok_or(fogtab::Error::UnknownFog)?.fog_law(fog).map(|law| (fog, law));
    Ok(weather.with_medium(Medium::of_water(
        droplets.lwc_g_m3,
        Some(droplets.effective_radius_um).filter(|&um| um != 0.0),
        weather.fog.map(|(visibility, _)| visibility),
        (fog != FOGTAB_FOG_ANY).then(|| with_law(Fog::from_bits(fog))).transpose()?,
    )?))
}
