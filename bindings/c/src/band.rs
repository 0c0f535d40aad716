//! Attenuation at many frequencies, prepared once and then evaluated at any distance.

use crate::models::{FogtabModels, models_of};
use crate::status::{CallResult, Failure, FogtabStatus, array, filled_array, guard, required};
use crate::weather::{FogtabDroplets, FogtabWeather, fog_model_table, weather_with_droplets};
use core::mem::MaybeUninit;
use fogtab::link::{Band, Tone};
use fogtab::{BatchError, Distance, Table, Wave};

/// Caller-owned storage for one frequency of a `FogtabBand`. Pass an array of these to
/// `fogtab_band_prepare`.
#[repr(C)]
pub struct FogtabTone {
    /// This field is private to the library.
    opaque: [f64; 6],
}

/// The gaseous absorption, fog attenuation and rain attenuation at a set of frequencies, prepared
/// once so that they can be evaluated quickly at any distance on a horizontal path.
///
/// Free-space path loss and the vacuum propagation delay are not included. The caller allocates the
/// struct, and `fogtab_band_prepare` initialises it. It needs no freeing. Do not copy it, because a
/// copy would share the `FogtabTone` array.
#[repr(C)]
pub struct FogtabBand {
    /// This field is private to the library.
    opaque: [u64; 40],
}

/// The contents of a prepared `FogtabBand`.
#[repr(C)]
struct PreparedBand {
    /// Distinguishes a prepared band from zeroed or uninitialised memory.
    mark: u64,
    count: usize,
    fog_models: Option<&'static Table<'static>>,
    band: Band<'static, &'static mut [Tone]>,
}

const MARK: u64 = u64::from_le_bytes(*b"fogtabbd");
const _: () = assert!(
    size_of::<PreparedBand>() <= size_of::<FogtabBand>()
        && align_of::<PreparedBand>() <= align_of::<FogtabBand>()
);
const _: () = assert!(
    size_of::<Tone>() <= size_of::<FogtabTone>() && align_of::<Tone>() <= align_of::<FogtabTone>()
);

fn prepared(band: Option<&FogtabBand>) -> CallResult<&PreparedBand> {
    let band = core::ptr::from_ref(required(band, "band")?);
    // SAFETY: only `fogtab_band_prepare` writes the mark, and it writes the rest with it.
    unsafe { (band.cast::<u64>().read() == MARK).then(|| &*band.cast::<PreparedBand>()) }
        .ok_or_else(|| {
            Failure::bad_argument("the band was not prepared; call fogtab_band_prepare first")
        })
}

/// Initialises `*band` with the gaseous absorption, fog attenuation and rain attenuation at `count`
/// frequencies in GHz.
///
/// `tones` is a caller-owned array of `count` elements, which need not be initialised. It must
/// outlive the band, and so must the tables and the line list that `models` points to. The other
/// inputs are copied. Both arrays may be NULL if `count` is 0.
///
/// The status codes are those of `fogtab_link`. If a frequency fails, `fogtab_last_error` gives its
/// index. After any error the band is unprepared, even if it was prepared before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_prepare(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    frequencies_ghz: *const f64,
    count: usize,
    tones: *mut FogtabTone,
    band: Option<&mut MaybeUninit<FogtabBand>>,
) -> FogtabStatus {
    // SAFETY: this function has the same pointer requirements as the callee.
    unsafe {
        fogtab_band_prepare_in_droplets(models, weather, None, frequencies_ghz, count, tones, band)
    }
}

/// Initialises `*band` as `fogtab_band_prepare` does, with the fog given by a measured liquid water
/// content.
///
/// `droplets` may be NULL, and the fog is then that of `weather` alone. The status codes are those
/// of `fogtab_link_in_droplets`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_prepare_in_droplets(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    frequencies_ghz: *const f64,
    count: usize,
    tones: *mut FogtabTone,
    band: Option<&mut MaybeUninit<FogtabBand>>,
) -> FogtabStatus {
    guard(|| {
        let storage = required(band, "band")?.as_mut_ptr();
        // SAFETY: the caller promises valid pointers, and the assertions above check that the
        // band and the tones are large enough and aligned.
        unsafe {
            storage.cast::<u64>().write(0);
            let (frequencies, tones) = (
                array(frequencies_ghz, count, "frequencies_ghz")?,
                filled_array(tones.cast(), count, Tone::default(), "tones")?,
            );
            tones
                .iter_mut()
                .zip(frequencies)
                .for_each(|(tone, &ghz)| *tone = Wave::from_ghz(ghz).into());
            let models = models_of(models)?;
            let fog_models = fog_model_table(&models);
            let band =
                Band::new(models, &weather_with_droplets(weather, droplets, fog_models)?, tones)?;
            storage.cast::<PreparedBand>().write(PreparedBand {
                mark: MARK,
                count,
                fog_models,
                band,
            });
        }
        Ok(())
    })
}

/// Updates a prepared band for new weather.
///
/// Only the terms that changed are recalculated, so a change of fog or rain does not repeat the
/// calculation of gaseous absorption. Measured droplets from an earlier call are discarded. After
/// an error the band is unchanged. No other thread may use the band during this call.
///
/// The status codes are those of `fogtab_link`. It also returns FOGTAB_STATUS_BAD_ARGUMENT if the
/// band was not prepared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_set_weather(
    band: Option<&mut FogtabBand>,
    weather: Option<&FogtabWeather>,
) -> FogtabStatus {
    // SAFETY: this function has the same pointer requirements as the callee.
    unsafe { fogtab_band_set_weather_in_droplets(band, weather, None) }
}

/// Updates a prepared band as `fogtab_band_set_weather` does, with the fog given by a measured
/// liquid water content.
///
/// `droplets` may be NULL, and the fog is then that of `weather` alone. The status codes are those
/// of `fogtab_link_in_droplets`. It also returns FOGTAB_STATUS_BAD_ARGUMENT if the band was not
/// prepared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_set_weather_in_droplets(
    band: Option<&mut FogtabBand>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
) -> FogtabStatus {
    guard(|| {
        let fog_models = prepared(band.as_deref())?.fog_models;
        // SAFETY: the band was prepared, and the caller promises valid weather strings.
        unsafe {
            Ok((*core::ptr::from_mut(required(band, "band")?).cast::<PreparedBand>())
                .band
                .set_weather(&weather_with_droplets(weather, droplets, fog_models)?)?)
        }
    })
}

/// Returns a bit set of notes on the assumptions and limits behind a band's results.
/// `fogtab_caveats_text` converts it to text.
///
/// Returns 0 if there are no notes, or if `band` is NULL or was not prepared.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_band_caveats(band: Option<&FogtabBand>) -> u32 {
    prepared(band).map_or(0, |prepared| prepared.band.caveats().bits())
}

unsafe fn fill_per_frequency<T: Copy>(
    band: Option<&FogtabBand>,
    out: *mut T,
    initial: T,
    fill: impl FnOnce(&Band<'_, &'static mut [Tone]>, &mut [T]) -> Result<(), BatchError>,
) -> FogtabStatus {
    guard(|| {
        let prepared = prepared(band)?;
        // SAFETY: the caller promises one output element per frequency.
        Ok(fill(&prepared.band, unsafe {
            filled_array(out, prepared.count, initial, "output pointer")
        }?)?)
    })
}

/// Calculates the attenuation by gases, fog and rain over `distance_km`, and writes one value in dB
/// per frequency of the band to `db`.
///
/// `db` must have as many elements as the band has frequencies. Free-space path loss is not
/// included.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: the distance is not within 0 to 1e9 km. The output is filled with
///   NaN.
/// - FOGTAB_STATUS_BAD_ARGUMENT: the band was not prepared.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_losses(
    band: Option<&FogtabBand>,
    distance_km: f64,
    db: *mut f64,
) -> FogtabStatus {
    // SAFETY: this function has the same pointer requirements as the callee.
    unsafe {
        fill_per_frequency(band, db, f64::NAN, |band, out| {
            band.losses_db(Distance::from_km(distance_km), out)
        })
    }
}

/// Calculates the linear power gain 10^(-loss/10) over `distance_km`, and writes one value from 0
/// to 1 per frequency of the band to `gains`.
///
/// The loss, the size of the array and the status codes are those of `fogtab_band_losses`. The cost
/// is one exponential per frequency.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_power_gains(
    band: Option<&FogtabBand>,
    distance_km: f64,
    gains: *mut f64,
) -> FogtabStatus {
    // SAFETY: this function has the same pointer requirements as the callee.
    unsafe {
        fill_per_frequency(band, gains, f64::NAN, |band, out| {
            band.power_gains(Distance::from_km(distance_km), out)
        })
    }
}

/// Calculates the complex transfer function H(f) = 10^(-loss/20) exp(-i phase) over `distance_km`,
/// and writes it to `pairs`.
///
/// `pairs` must have two doubles per frequency of the band. They receive the real and then the
/// imaginary part, which is the layout of a `double complex` array.
///
/// The phase is the excess phase of gases and fog. Where one of these has no phase model, that term
/// is not included and `fogtab_band_caveats` reports it. The loss and the status codes are those of
/// `fogtab_band_losses`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_transfer(
    band: Option<&FogtabBand>,
    distance_km: f64,
    pairs: *mut f64,
) -> FogtabStatus {
    // SAFETY: this function has the same pointer requirements as the callee.
    unsafe {
        fill_per_frequency(band, pairs.cast(), [f64::NAN; 2], |band, out| {
            band.transfer(Distance::from_km(distance_km), out)
        })
    }
}
