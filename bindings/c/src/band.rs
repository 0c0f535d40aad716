//! Many frequencies, prepared once and then asked at any distance.

use crate::models::{FogtabModels, models_of};
use crate::status::{Failure, FogtabStatus, Outcome, array, filled_array, guard, required};
use crate::weather::{FogtabDroplets, FogtabWeather, laws_of, weather_in};
use core::mem::MaybeUninit;
use fogtab::link::{Band, Tone};
use fogtab::{BatchError, Distance, Table, Wave};

/// Room for one frequency of a band.
#[repr(C)]
pub struct FogtabTone {
    opaque: [f64; 6],
}

/// The air alone, across a band: no spreading, and no delay of the vacuum. It needs no freeing.
#[repr(C)]
pub struct FogtabBand {
    opaque: [u64; 40],
}

#[repr(C)]
struct Prepared {
    /// Tells a prepared band from one that is zeroed or stray.
    mark: u64,
    count: usize,
    laws: Option<&'static Table<'static>>,
    band: Band<'static, &'static mut [Tone]>,
}

const MARK: u64 = u64::from_le_bytes(*b"fogtabbd");
const _: () = assert!(
    size_of::<Prepared>() <= size_of::<FogtabBand>()
        && align_of::<Prepared>() <= align_of::<FogtabBand>()
);
const _: () = assert!(
    size_of::<Tone>() <= size_of::<FogtabTone>() && align_of::<Tone>() <= align_of::<FogtabTone>()
);

fn prepared(band: Option<&FogtabBand>) -> Outcome<&Prepared> {
    let band = core::ptr::from_ref(required(band, "band")?);
    // SAFETY: only `fogtab_band_prepare` writes the mark, and it writes the rest with it.
    unsafe { (band.cast::<u64>().read() == MARK).then(|| &*band.cast::<Prepared>()) }
        .ok_or_else(|| Failure::bad_argument("the band was not prepared"))
}

/// Works out the gas, fog and rain at `count` frequencies. `tones` has room for as many, and must
/// outlive the band, as must the models' tables and lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_prepare(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    frequencies_ghz: *const f64,
    count: usize,
    tones: *mut FogtabTone,
    band: Option<&mut MaybeUninit<FogtabBand>>,
) -> FogtabStatus {
    // SAFETY: the caller's promise is passed on.
    unsafe {
        fogtab_band_prepare_in_droplets(models, weather, None, frequencies_ghz, count, tones, band)
    }
}

/// The same in measured droplets, which may be null.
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
        let place = required(band, "band")?.as_mut_ptr();
        // SAFETY: the caller promises what the pointers lead to, and the room is large enough and aligned.
        unsafe {
            place.cast::<u64>().write(0);
            let (frequencies, tones) = (
                array(frequencies_ghz, count, "frequencies_ghz")?,
                filled_array(tones.cast(), count, Tone::default(), "tones")?,
            );
            tones
                .iter_mut()
                .zip(frequencies)
                .for_each(|(tone, &ghz)| *tone = Wave::from_ghz(ghz).into());
            let models = models_of(models)?;
            let laws = laws_of(&models);
            let band = Band::new(models, &weather_in(weather, droplets, laws)?, tones)?;
            place.cast::<Prepared>().write(Prepared { mark: MARK, count, laws, band });
        }
        Ok(())
    })
}

/// Works out again only what has changed: new fog does not pay for the gas. After a failure the
/// band is as it was. No other thread may use the band meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_set_weather(
    band: Option<&mut FogtabBand>,
    weather: Option<&FogtabWeather>,
) -> FogtabStatus {
    // SAFETY: the caller's promise is passed on.
    unsafe { fogtab_band_set_weather_in_droplets(band, weather, None) }
}

/// The same in measured droplets, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_set_weather_in_droplets(
    band: Option<&mut FogtabBand>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
) -> FogtabStatus {
    guard(|| {
        let laws = prepared(band.as_deref())?.laws;
        // SAFETY: the band was prepared, and the caller promises the weather.
        unsafe {
            Ok((*core::ptr::from_mut(required(band, "band")?).cast::<Prepared>())
                .band
                .set_weather(&weather_in(weather, droplets, laws)?)?)
        }
    })
}

/// What the band's answers rest on, for `fogtab_caveats_text`.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_band_caveats(band: Option<&FogtabBand>) -> u32 {
    prepared(band).map_or(0, |prepared| prepared.band.caveats().bits())
}

unsafe fn each_tone<T: Copy>(
    band: Option<&FogtabBand>,
    out: *mut T,
    blank: T,
    fill: impl FnOnce(&Band<'_, &'static mut [Tone]>, &mut [T]) -> Result<(), BatchError>,
) -> FogtabStatus {
    guard(|| {
        let prepared = prepared(band)?;
        // SAFETY: the caller promises room for every tone.
        Ok(fill(&prepared.band, unsafe {
            filled_array(out, prepared.count, blank, "the result's pointer")
        }?)?)
    })
}

/// Each frequency's loss to gas, fog and rain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_losses(
    band: Option<&FogtabBand>,
    distance_km: f64,
    db: *mut f64,
) -> FogtabStatus {
    // SAFETY: the caller's promise is passed on.
    unsafe {
        each_tone(band, db, f64::NAN, |band, out| {
            band.losses_db(Distance::from_km(distance_km), out)
        })
    }
}

/// The part of each frequency's power that arrives, for one exponential each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_power_gains(
    band: Option<&FogtabBand>,
    distance_km: f64,
    gains: *mut f64,
) -> FogtabStatus {
    // SAFETY: the caller's promise is passed on.
    unsafe {
        each_tone(band, gains, f64::NAN, |band, out| {
            band.power_gains(Distance::from_km(distance_km), out)
        })
    }
}

/// H(f) as two doubles a frequency, real then imaginary, as in an array of `double complex`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_band_transfer(
    band: Option<&FogtabBand>,
    distance_km: f64,
    pairs: *mut f64,
) -> FogtabStatus {
    // SAFETY: the caller's promise is passed on.
    unsafe {
        each_tone(band, pairs.cast(), [f64::NAN; 2], |band, out| {
            band.transfer(Distance::from_km(distance_km), out)
        })
    }
}
