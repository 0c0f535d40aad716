//! Atmospheric conditions, fog and rain along a link.

use crate::status::{CallResult, Failure, required, text};
use crate::table::{FOGTAB_FOG_ANY, FogtabFog};
use core::ffi::c_char;
use fogtab::link::{Air, Humidity, Models, Polarisation, Pressure, Rain, Weather};
use fogtab::{
    Distance, Droplets, Fog, Medium, RainModel, RainRate, Table, Temperature, Visibility,
};

/// The atmospheric conditions, fog and rain of a link. Start from `fogtab_weather`.
///
/// They are uniform along a horizontal path. For a slant path they are the conditions at ground
/// level. The library does not keep the two strings after a call returns.
#[repr(C)]
pub struct FogtabWeather {
    /// The temperature of the air and the droplets, from -100 to 70 degrees Celsius. In fog or rain
    /// it must also be within the range of the table that is used.
    pub temperature_c: f64,
    /// The relative humidity over liquid water, from 0 to 110 %. Above 100 % it counts as saturated.
    pub humidity_percent: f64,
    /// The total pressure, from 100 to 1200 hPa. It is the pressure at the height of the link, not
    /// reduced to sea level.
    pub pressure_hpa: f64,
    /// The visibility in km at 2 % contrast, or INFINITY for no fog. It must not be below the fog
    /// table's range, which starts at 0.01 km in the built-in tables.
    ///
    /// At wavelengths up to 20 um, the fog table applies up to 1 km of visibility and a haze model
    /// from 3 km, with interpolation in between. At longer wavelengths, attenuation falls as 1 /
    /// visibility above the table's range.
    pub visibility_km: f64,
    /// The fog type. FOGTAB_FOG_ANY selects the type with the highest attenuation.
    pub fog: FogtabFog,
    /// The rain rate, from 0 to 200 mm/h.
    pub rain_mm_h: f64,
    /// The name of the rain model: "p838" (ITU-R P.838-3, for 1 to 1000 GHz), "weibull" or
    /// "marshall-palmer". NULL selects "p838" up to 1 THz and "weibull" above. Case is ignored.
    pub rain_model: *const c_char,
    /// The polarisation: "circular", "horizontal" or "vertical". NULL selects "circular". Case is
    /// ignored. Only the rain model "p838" depends on it.
    pub polarisation: *const c_char,
}

/// A measured liquid water content, with an optional effective radius.
///
/// As an input, the droplet size comes from the first of these that is known:
///
/// 1. `effective_radius_um`, if it is not 0.
/// 2. The `visibility_km` of the `FogtabWeather`, if it is not INFINITY.
/// 3. The `fog` of the `FogtabWeather`, if it is not FOGTAB_FOG_ANY.
///
/// If none is known, the result gives the highest and the lowest attenuation over effective radii
/// of 3 to 20 um. Inputs that contradict each other fail with FOGTAB_STATUS_BAD_ARGUMENT. With an
/// effective radius, leave the visibility at INFINITY and the fog type at FOGTAB_FOG_ANY.
#[repr(C)]
pub struct FogtabDroplets {
    /// The liquid water content, from -0.001 to 100 g/m^3. Up to 1e-12 it means clear air, whatever
    /// the droplet size is.
    pub lwc_g_m3: f64,
    /// The effective radius in micrometres, or 0 if it is unknown. The valid range is that of
    /// `fogtab_droplet_attenuation`.
    pub effective_radius_um: f64,
}

impl FogtabDroplets {
    /// The droplets to report with a link, NaN where unknown. A measured liquid water content is
    /// returned unchanged.
    pub(crate) fn reported(measured: Option<&Self>, modelled: Option<Droplets>) -> Self {
        Self {
            lwc_g_m3: measured
                .map(|measured| measured.lwc_g_m3)
                .or(modelled.map(Droplets::lwc_g_m3))
                .unwrap_or(f64::NAN),
            effective_radius_um: modelled.map_or(f64::NAN, Droplets::effective_radius_um),
        }
    }
}

/// Returns a `FogtabWeather` with no fog and no rain, for a temperature in degrees Celsius, a
/// relative humidity in percent and a pressure in hPa.
///
/// To add fog, set `visibility_km`, and set `fog` unless the default FOGTAB_FOG_ANY is wanted. The
/// values are checked by the function that uses the struct.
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

/// Returns the relative humidity in percent for a dew point and an air temperature, both in degrees
/// Celsius.
///
/// The inputs are not range-checked. A dew point above the temperature gives more than 100 %.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_humidity_from_dew_point(dew_point_c: f64, temperature_c: f64) -> f64 {
    let [dew_point, temperature] = [dew_point_c, temperature_c].map(Temperature::from_celsius);
    Humidity::from_dew_point(dew_point, temperature).percent()
}

/// Returns the relative humidity in percent for a water vapour density in g/m^3, a temperature in
/// degrees Celsius and a total pressure in hPa.
///
/// The inputs are not range-checked. A density above saturation gives more than 100 %.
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

/// Returns the pressure in hPa at `height_km` above sea level in the standard atmosphere, for a
/// sea-level pressure in hPa.
///
/// The formula is valid up to 11 km. The inputs are not range-checked.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_pressure_at_height(sea_level_hpa: f64, height_km: f64) -> f64 {
    Pressure::from_hpa(sea_level_hpa).at_height(Distance::from_km(height_km)).hpa()
}

/// Finds the choice with this name, ignoring case. A null name gives `None`.
unsafe fn parse_choice<T: Copy>(
    name: *const c_char,
    all: [T; 3],
    name_of: fn(T) -> &'static str,
    error_message: &str,
) -> CallResult<Option<T>> {
    if name.is_null() {
        return Ok(None);
    }
    // SAFETY: the caller promises a C string.
    let name = unsafe { text(name, "rain_model or polarisation") }?;
    all.into_iter()
        .find(|&known| name_of(known).eq_ignore_ascii_case(name))
        .map(Some)
        .ok_or_else(|| Failure::bad_argument(error_message))
}

pub(crate) unsafe fn weather_of(raw: Option<&FogtabWeather>) -> CallResult<Weather> {
    let raw = required(raw, "weather")?;
    let air = Air::new(
        Temperature::from_celsius(raw.temperature_c),
        Humidity::from_percent(raw.humidity_percent),
        Pressure::from_hpa(raw.pressure_hpa),
    )?;
    let mut weather = Weather::clear(air);
    weather.fog = (raw.visibility_km != f64::INFINITY)
        .then(|| (Visibility::from_km(raw.visibility_km), Fog::from_bits(raw.fog)));
    // SAFETY: the caller promises that each is null or a C string.
    weather.rain = unsafe { rain_of(raw.rain_model, raw.polarisation) }?;
    Ok(weather.with_rain(RainRate::from_mm_h(raw.rain_mm_h)))
}

/// A rain model and a polarisation by name, with a rain rate of zero.
pub(crate) unsafe fn rain_of(
    model: *const c_char,
    polarisation: *const c_char,
) -> CallResult<Rain> {
    let mut rain = Rain::default();
    // SAFETY: the caller promises that each is null or a C string.
    unsafe {
        rain.model = parse_choice(
            model,
            RainModel::ALL,
            RainModel::name,
            "the rain model must be p838, weibull or marshall-palmer",
        )?;
        rain.polarisation = parse_choice(
            polarisation,
            Polarisation::ALL,
            Polarisation::name,
            "the polarisation must be circular, horizontal or vertical",
        )?
        .unwrap_or_default();
    }
    Ok(rain)
}

/// The table whose fog models relate liquid water content to droplet size.
pub(crate) fn fog_model_table(models: &Models<'static>) -> Option<&'static Table<'static>> {
    models.fog_table.or(models.optical_table)
}

pub(crate) unsafe fn weather_with_droplets(
    raw: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    fog_models: Option<&Table<'_>>,
) -> CallResult<Weather> {
    // SAFETY: this function has the same pointer requirements as the callee.
    let (weather, fog) = (unsafe { weather_of(raw) }?, required(raw, "weather")?.fog);
    let Some(droplets) = droplets else { return Ok(weather) };
    let with_model =
        |fog| fog_models.ok_or(fogtab::Error::UnknownFog)?.fog_law(fog).map(|law| (fog, law));
    Ok(weather.with_medium(Medium::of_water(
        droplets.lwc_g_m3,
        Some(droplets.effective_radius_um).filter(|&um| um != 0.0),
        weather.fog.map(|(visibility, _)| visibility),
        (fog != FOGTAB_FOG_ANY).then(|| with_model(Fog::from_bits(fog))).transpose()?,
    )?))
}
