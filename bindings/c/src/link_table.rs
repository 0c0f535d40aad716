//! The specific attenuation by gases, fog and rain at one frequency, prepared for any weather.

use crate::models::{FogtabModels, models_of};
use crate::query::{CHUNK, batch_in_chunks};
use crate::status::{
    CallResult, Failure, FogtabStatus, array, guard, required, status_of, write_result,
};
use crate::table::{FOGTAB_FOG_ANY, FogtabFog};
use crate::weather::rain_of;
use core::ffi::c_char;
use core::fmt::Display;
use core::mem::MaybeUninit;
use fogtab::link::{
    AttenuationParts, DropletSize, Humidity, LinkTable, LiquidWater, Pressure, WeatherState,
};
use fogtab::{BatchError, Error, Fog, Parameter, RainRate, Temperature, Visibility, Wave};

/// The specific attenuation by gases, fog and rain at one frequency, precomputed for any weather on
/// a horizontal path.
///
/// Each part is within 0.1 % of `fogtab_link`. The table is fitted from -30 to 40 degrees Celsius
/// and 600 to 1100 hPa. Outside that range, and for FOGTAB_FOG_ANY, a lookup evaluates the models
/// directly, so it is slower but never extrapolates.
///
/// The caller allocates the struct (24 KiB), and `fogtab_link_table_prepare` initialises it. It may
/// be copied and shared between threads, and needs no freeing.
#[repr(C)]
pub struct FogtabLinkTable {
    /// This field is private to the library.
    mark: u64,
    /// This field is private to the library.
    opaque: [u64; 3071],
}

/// Distinguishes a prepared table from zeroed or uninitialised memory.
const LINK_TABLE_MARK: u64 = u64::from_le_bytes(*b"fogtablt");
const _: () = assert!(
    size_of::<LinkTable<'_>>() <= size_of::<FogtabLinkTable>() - size_of::<u64>()
        && align_of::<LinkTable<'_>>() <= align_of::<u64>()
);

/// The weather for one lookup in a `FogtabLinkTable`. Start from `fogtab_weather_state`.
///
/// Three pairs of fields are alternatives: the two measures of humidity, the two amounts of liquid
/// water, and the two droplet sizes. Leave at least one field of each pair at 0. Describe fog either
/// with a visibility, or with liquid water and a droplet size while the visibility is INFINITY.
/// After conversion, the values must be within the ranges of `FogtabWeather` and `FogtabDroplets`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct FogtabWeatherState {
    /// The temperature of the air and the droplets, in degrees Celsius.
    pub temperature_c: f64,
    /// The relative humidity over liquid water, in percent.
    pub humidity_percent: f64,
    /// The specific humidity in kg/kg, in place of `humidity_percent`.
    pub specific_humidity_kg_kg: f64,
    /// The total pressure, in hPa.
    pub pressure_hpa: f64,
    /// The rain rate, in mm/h.
    pub rain_mm_h: f64,
    /// The visibility in km at 2 % contrast, or INFINITY for no fog.
    pub visibility_km: f64,
    /// The fog type that goes with the visibility. It is not used with liquid water.
    pub fog: FogtabFog,
    /// The liquid water content in g/m^3. It needs an effective radius or a droplet number.
    pub lwc_g_m3: f64,
    /// The cloud water mixing ratio in kg/kg, in place of `lwc_g_m3`.
    pub cloud_water_kg_kg: f64,
    /// The effective radius of the droplets, in micrometres.
    pub effective_radius_um: f64,
    /// The number of droplets per cm^3, in place of `effective_radius_um`.
    pub droplets_per_cm3: f64,
}

impl FogtabWeatherState {
    fn has_droplets(&self) -> bool {
        let fields = [
            self.lwc_g_m3,
            self.cloud_water_kg_kg,
            self.effective_radius_um,
            self.droplets_per_cm3,
        ];
        fields != [0.0; 4]
    }

    /// The message for fields that are set together, although they are alternatives.
    #[inline]
    fn conflict(&self) -> Option<&'static str> {
        let both = |first: f64, second: f64| (first != 0.0) & (second != 0.0);
        if both(self.humidity_percent, self.specific_humidity_kg_kg) {
            Some(
                "both humidity_percent and specific_humidity_kg_kg are set; leave one of them at 0",
            )
        } else if both(self.lwc_g_m3, self.cloud_water_kg_kg) {
            Some("both lwc_g_m3 and cloud_water_kg_kg are set; leave one of them at 0")
        } else if both(self.effective_radius_um, self.droplets_per_cm3) {
            Some("both effective_radius_um and droplets_per_cm3 are set; leave one of them at 0")
        } else {
            (self.has_droplets() & (self.visibility_km != f64::INFINITY)).then_some(
                "visibility_km must be INFINITY if liquid water or a droplet size is set",
            )
        }
    }

    #[inline]
    fn converted(&self) -> WeatherState {
        let temperature = Temperature::from_celsius(self.temperature_c);
        let pressure = Pressure::from_hpa(self.pressure_hpa);
        let clear = match self.specific_humidity_kg_kg {
            0.0 => WeatherState::new(
                temperature,
                Humidity::from_percent(self.humidity_percent),
                pressure,
            ),
            kg_kg => WeatherState::with_specific_humidity(temperature, kg_kg, pressure),
        }
        .with_rain(RainRate::from_mm_h(self.rain_mm_h));
        // Zero liquid water stays liquid water, so that a weather model's batch is all of one kind.
        if self.visibility_km != f64::INFINITY {
            return clear
                .with_fog(Visibility::from_km(self.visibility_km), Fog::from_bits(self.fog));
        }
        let water = match self.lwc_g_m3 {
            0.0 => LiquidWater::CloudWaterKgKg(self.cloud_water_kg_kg),
            g_m3 => LiquidWater::ContentGM3(g_m3),
        };
        let size = match self.effective_radius_um {
            0.0 => DropletSize::NumberPerCm3(self.droplets_per_cm3),
            um => DropletSize::EffectiveRadiusUm(um),
        };
        clear.with_droplets(water, size)
    }

    /// A state with a conflict becomes one that every table rejects.
    #[inline]
    fn to_state(self) -> WeatherState {
        let temperature_c = if self.conflict().is_some() { f64::NAN } else { self.temperature_c };
        Self { temperature_c, ..self }.converted()
    }

    /// Explains why the table rejected this state. `index` is its place in a batch.
    #[cold]
    fn failure(&self, error: Error, index: Option<usize>) -> Failure {
        let parameter = match error {
            Error::OutOfRange { parameter, .. } => Some(parameter),
            _ => None,
        };
        let origin = match parameter {
            Some(Parameter::Humidity) if self.specific_humidity_kg_kg != 0.0 => {
                "; this value is derived from specific_humidity_kg_kg"
            }
            Some(Parameter::WaterContent) if self.cloud_water_kg_kg != 0.0 => {
                "; this value is derived from cloud_water_kg_kg"
            }
            Some(Parameter::EffectiveRadius) if self.droplets_per_cm3 != 0.0 => {
                "; this value is derived from the liquid water and droplets_per_cm3"
            }
            Some(Parameter::EffectiveRadius) if self.effective_radius_um == 0.0 => {
                "; liquid water needs effective_radius_um or droplets_per_cm3"
            }
            _ => "",
        };
        let conflict = self.conflict();
        let (status, cause, origin): (_, &dyn Display, _) = match &conflict {
            Some(message) => (FogtabStatus::BadArgument, message, ""),
            None => (status_of(error), &error, origin),
        };
        match index {
            Some(index) => Failure::new(status, &format_args!("at index {index}: {cause}{origin}")),
            None => Failure::new(status, &format_args!("{cause}{origin}")),
        }
    }
}

#[inline]
fn parts_of(
    table: Option<&FogtabLinkTable>,
    state: Option<&FogtabWeatherState>,
) -> CallResult<AttenuationParts> {
    let (table, state) = (link_table_of(table)?, required(state, "state")?);
    table.parts(&state.to_state()).map_err(|error| state.failure(error, None))
}

/// The parts of the specific attenuation, from `fogtab_link_table_parts`.
#[repr(C)]
pub struct FogtabAttenuationParts {
    /// The gaseous absorption, in dB/km.
    pub gas_db_per_km: f64,
    /// The specific attenuation by fog or cloud droplets, in dB/km.
    pub fog_db_per_km: f64,
    /// The specific attenuation by rain, in dB/km.
    pub rain_db_per_km: f64,
}

/// Returns a `FogtabWeatherState` with no fog and no rain, for a temperature in degrees Celsius, a
/// relative humidity in percent and a pressure in hPa.
///
/// The fog type starts as FOGTAB_FOG_ANY, which gives the highest attenuation of all types and is
/// slow, so set `fog` when you set `visibility_km`. To give a specific humidity, pass 0 for the
/// relative humidity and then set that field.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_weather_state(
    temperature_c: f64,
    humidity_percent: f64,
    pressure_hpa: f64,
) -> FogtabWeatherState {
    FogtabWeatherState {
        temperature_c,
        humidity_percent,
        specific_humidity_kg_kg: 0.0,
        pressure_hpa,
        rain_mm_h: 0.0,
        visibility_km: f64::INFINITY,
        fog: FOGTAB_FOG_ANY,
        lwc_g_m3: 0.0,
        cloud_water_kg_kg: 0.0,
        effective_radius_um: 0.0,
        droplets_per_cm3: 0.0,
    }
}

fn link_table_of(table: Option<&FogtabLinkTable>) -> CallResult<&LinkTable<'static>> {
    let table = required(table, "table")?;
    if table.mark != LINK_TABLE_MARK {
        let message = "the link table was not prepared; call fogtab_link_table_prepare first";
        return Err(Failure::bad_argument(message));
    }
    // SAFETY: the mark shows that `fogtab_link_table_prepare` wrote a link table here.
    Ok(unsafe { &*table.opaque.as_ptr().cast() })
}

/// Initialises `*table` for a frequency from 1 to 15000 GHz, and checks it against the models.
///
/// `rain_model` and `polarisation` are as in `FogtabWeather`, and either may be NULL for its
/// default. The tables and the line list that `models` points to must outlive the link table. After
/// an error the link table is unprepared, even if it was prepared before.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: the frequency is NaN or outside that range. Above it, gaseous
///   absorption is not proportional to distance, so use `fogtab_link`.
/// - FOGTAB_STATUS_NO_GAS_MODEL or FOGTAB_STATUS_BAD_GAS_DATA: `models` has no gaseous absorption
///   at this frequency.
/// - FOGTAB_STATUS_BAD_ARGUMENT: the rain model or the polarisation is unknown.
/// - FOGTAB_STATUS_NULL_POINTER: `models` or `table` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link_table_prepare(
    models: Option<&FogtabModels>,
    frequency_ghz: f64,
    rain_model: *const c_char,
    polarisation: *const c_char,
    table: Option<&mut MaybeUninit<FogtabLinkTable>>,
) -> FogtabStatus {
    guard(|| {
        let storage = required(table, "table")?.as_mut_ptr();
        // SAFETY: the caller promises valid pointers, and the assertion above checks that the
        // storage is large enough and aligned.
        unsafe {
            storage.write_bytes(0, 1);
            let (models, rain) = (models_of(models)?, rain_of(rain_model, polarisation)?);
            let wave = Wave::from_ghz(frequency_ghz);
            let prepared = LinkTable::with_rain_model(models, wave, rain.model, rain.polarisation)?;
            (&raw mut (*storage).opaque).cast::<LinkTable<'_>>().write(prepared);
            (*storage).mark = LINK_TABLE_MARK;
        }
        Ok(())
    })
}

/// Returns the largest relative error of any part, as measured when the table was prepared. For
/// example, 0.0001 means 0.01 %.
///
/// Other points can have a somewhat larger error. It is 0 if no fit was accurate enough, because
/// every lookup then evaluates the models directly. It is NaN if `table` is NULL or was not prepared.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_table_measured_error(table: Option<&FogtabLinkTable>) -> f64 {
    link_table_of(table).map_or(f64::NAN, LinkTable::measured_error)
}

/// Returns a bit set of notes on the assumptions and limits of the models at the table's frequency.
/// `fogtab_caveats_text` converts it to text.
///
/// Returns 0 if there are no notes, or if `table` is NULL or was not prepared.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_table_caveats(table: Option<&FogtabLinkTable>) -> u32 {
    link_table_of(table).map_or(0, |table| table.caveats().bits())
}

/// Looks up the total specific attenuation by gases, fog and rain, and writes it to `*db_per_km` in
/// dB/km. Free-space path loss is not included.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is NaN or outside its range, or it rains and the rain
///   model does not cover the frequency.
/// - FOGTAB_STATUS_UNKNOWN_FOG: there is fog, and the fog table is missing or does not describe it.
/// - FOGTAB_STATUS_BAD_ARGUMENT: the table was not prepared, fields of `state` conflict, or it rains
///   and the rain model needs a missing rain table.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_table_attenuation(
    table: Option<&FogtabLinkTable>,
    state: Option<&FogtabWeatherState>,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    write_result(db_per_km, || Ok(parts_of(table, state)?.total().db_per_km()))
}

/// Looks up the specific attenuation by gases, by fog and by rain, and writes them to `*parts`.
///
/// The status codes are those of `fogtab_link_table_attenuation`.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_table_parts(
    table: Option<&FogtabLinkTable>,
    state: Option<&FogtabWeatherState>,
    parts: Option<&mut MaybeUninit<FogtabAttenuationParts>>,
) -> FogtabStatus {
    write_result(parts, || {
        let found = parts_of(table, state)?;
        Ok(FogtabAttenuationParts {
            gas_db_per_km: found.gas.db_per_km(),
            fog_db_per_km: found.fog.db_per_km(),
            rain_db_per_km: found.rain.db_per_km(),
        })
    })
}

/// Looks up the total specific attenuation for `count` weather states, and writes `count` values in
/// dB/km to `db_per_km`.
///
/// The results are those of `fogtab_link_table_attenuation`, at a lower cost per state. An invalid
/// state gets NaN, and all other states are still calculated. The status is then that of the first
/// invalid state, and `fogtab_last_error` gives its index. Both arrays may be NULL if `count` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link_table_attenuation_batch(
    table: Option<&FogtabLinkTable>,
    states: *const FogtabWeatherState,
    count: usize,
    db_per_km: *mut f64,
) -> FogtabStatus {
    guard(|| {
        let table = link_table_of(table)?;
        let convert = |state: &FogtabWeatherState| state.to_state();
        // SAFETY: the caller promises both arrays.
        let outcome = unsafe {
            batch_in_chunks::<CHUNK, _, _>((states, count, db_per_km), convert, |states, out| {
                table.attenuation_batch(states, out)
            })
        }?;
        if let Err(BatchError::Point { index, error }) = outcome
            // SAFETY: likewise.
            && let Some(state) = unsafe { array(states, count, "states") }?.get(index)
        {
            return Err(state.failure(error, Some(index)));
        }
        Ok(outcome?)
    })
}
