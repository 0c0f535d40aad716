//! Lookup tables, fog types and unit conversions.

use crate::status::{CallResult, FogtabStatus, array, required, text, write_result};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use fogtab::{Contrast, Fog, Table, Visibility, Wave};

/// A lookup table of Mie scattering results, indexed by frequency, visibility, fog type and
/// temperature. The type is opaque.
///
/// Get one from `fogtab_table_thz`, `fogtab_table_optical`, `fogtab_table_rain`,
/// `fogtab_table_built_in_for`, `fogtab_table_open` or `fogtab_table_from_bytes`. Tables are
/// read-only, so threads can share them.
pub struct FogtabTable(pub(crate) Table<'static>);

const _: () = assert!(size_of::<FogtabTable>() == size_of::<Table<'static>>());

/// Caller-owned memory in which `fogtab_table_from_bytes` places a table handle. It must outlive
/// the table, and must not be moved while the table is in use.
#[repr(C)]
pub struct FogtabTableStorage {
    /// This field is private to the library.
    opaque: [u64; 96],
}

/// Identifies a fog type, which is a model of the droplet size distribution as a function of
/// visibility.
///
/// Use one of the FOGTAB_FOG_ constants, or a value from `fogtab_fog_named`. A value means the same
/// fog type in every table that contains it.
pub type FogtabFog = u64;

/// Advection (sea) fog, which has large droplets. The model is that of Zhang, Wang and Ma, "On The
/// Extinction Characteristics of Terahertz Wave in Fog".
pub const FOGTAB_FOG_ADVECTION: FogtabFog = 0;
/// Radiation (inland) fog, which has small droplets. The model is that of Zhang, Wang and Ma.
pub const FOGTAB_FOG_RADIATION: FogtabFog = 1;
/// The heavy advection fog model of Shettle and Fenn (1979), which is FOG1 in LOWTRAN.
pub const FOGTAB_FOG_SHETTLE_FENN_1: FogtabFog = 2;
/// The moderate advection fog model of Shettle and Fenn (1979).
pub const FOGTAB_FOG_SHETTLE_FENN_2: FogtabFog = 3;
/// The heavy radiation fog model of Shettle and Fenn (1979).
pub const FOGTAB_FOG_SHETTLE_FENN_3: FogtabFog = 4;
/// The moderate radiation fog model of Shettle and Fenn (1979), which is FOG2 in LOWTRAN.
pub const FOGTAB_FOG_SHETTLE_FENN_4: FogtabFog = 5;

/// Stands for an unknown fog type in `FogtabWeather`. A link then evaluates every fog type in the
/// table and uses the highest attenuation.
///
/// Direct table lookups, such as `fogtab_attenuation`, reject it with FOGTAB_STATUS_UNKNOWN_FOG.
pub const FOGTAB_FOG_ANY: FogtabFog = 0xe6f7_b419_0520_23cd;
const _: () = assert!(FOGTAB_FOG_ANY == Fog::ANY.to_bits());

/// The valid input ranges and the accuracy of a table, from `fogtab_table_range`. All limits are
/// inclusive.
#[repr(C)]
pub struct FogtabRange {
    /// The lowest frequency, in GHz.
    pub min_frequency_ghz: f64,
    /// The highest frequency, in GHz.
    pub max_frequency_ghz: f64,
    /// The lowest visibility, in km at 2 % contrast.
    pub min_visibility_km: f64,
    /// The highest visibility, in km at 2 % contrast.
    pub max_visibility_km: f64,
    /// The lowest temperature, in degrees Celsius.
    pub min_temperature_c: f64,
    /// The highest temperature, in degrees Celsius.
    pub max_temperature_c: f64,
    /// The relative interpolation error in specific attenuation that the table was built to stay
    /// within. For example, 0.001 means 0.1 %.
    pub tolerance: f64,
}

pub(crate) fn table_of(table: Option<&FogtabTable>) -> CallResult<&Table<'static>> {
    Ok(&required(table, "table")?.0)
}

fn handle(table: &'static Table<'static>) -> *const FogtabTable {
    // The wrapper has the size of its only field, and therefore the same layout.
    core::ptr::from_ref(table).cast()
}

/// Returns the built-in fog table for millimetre-wave and terahertz frequencies.
///
/// It covers 10 GHz to 15 THz, visibilities of 10 m to 100 km, -30 to 50 degrees Celsius and all
/// six built-in fog types. The table is static: it is never NULL and must not be freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_thz() -> *const FogtabTable {
    handle(Table::thz())
}

/// Returns the built-in fog table for optical and infrared wavelengths.
///
/// It covers 0.35 to 20 um, visibilities of 10 m to 10 km and all six built-in fog types. Its
/// results do not depend on temperature. The table is static: it is never NULL and must not be
/// freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_optical() -> *const FogtabTable {
    handle(Table::optical())
}

/// Returns the built-in rain table, for the `rain_table` field of `FogtabModels`.
///
/// It covers 10 GHz up to a wavelength of 0.35 um, rain rates up to 200 mm/h and 0 to 40 degrees
/// Celsius. The table is static: it is never NULL and must not be freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_rain() -> *const FogtabTable {
    handle(Table::rain())
}

/// Returns the built-in fog table for a frequency in GHz: `fogtab_table_thz` up to 15 THz, and
/// `fogtab_table_optical` above that.
///
/// The table is never NULL and must not be freed. This function does not check the frequency; a
/// lookup outside the table's range fails with FOGTAB_STATUS_OUT_OF_RANGE.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_built_in_for(frequency_ghz: f64) -> *const FogtabTable {
    handle(Table::built_in_for(Wave::from_ghz(frequency_ghz)))
}

/// Validates a table in the compact .fogtab format that is already in memory, and writes its handle
/// to `*table`.
///
/// `bytes` points to `length` bytes at any alignment, for example in flash. They are used in place,
/// with no copy and no heap allocation. `bytes` and `storage` stay the caller's and must outlive
/// the table. Do not pass the table to `fogtab_table_free`.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_TABLE: the bytes are not a compact table, are truncated or corrupt, or are
///   in a newer format.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_table_from_bytes(
    bytes: *const u8,
    length: usize,
    storage: Option<&mut MaybeUninit<FogtabTableStorage>>,
    table: Option<&mut MaybeUninit<*const FogtabTable>>,
) -> FogtabStatus {
    const {
        assert!(
            size_of::<FogtabTable>() <= size_of::<FogtabTableStorage>()
                && align_of::<FogtabTable>() <= align_of::<u64>()
        )
    };
    write_result(table, || {
        let slot = required(storage, "storage")?.as_mut_ptr().cast::<FogtabTable>();
        // SAFETY: the caller promises the bytes, and the storage is large enough and aligned.
        unsafe { slot.write(FogtabTable(Table::from_bytes(array(bytes, length, "bytes")?)?)) };
        Ok(slot.cast_const())
    })
}

/// Reads a compact (.fogtab) or HDF5 table from the file at `path`, and writes its handle to
/// `*table`.
///
/// The caller owns the table and must release it with `fogtab_table_free`. Not available in
/// firmware builds.
///
/// Errors:
/// - FOGTAB_STATUS_UNREADABLE: the file cannot be opened or read.
/// - FOGTAB_STATUS_BAD_TABLE: the file is not a fogtab table, is corrupt, or is in a newer format.
/// - FOGTAB_STATUS_BAD_ARGUMENT: `path` is not valid UTF-8.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_table_open(
    path: *const c_char,
    table: Option<&mut MaybeUninit<*mut FogtabTable>>,
) -> FogtabStatus {
    write_result(table, || {
        // SAFETY: the caller promises a C string.
        let opened = Table::open(unsafe { text(path, "path") }?).map_err(|error| {
            crate::status::Failure::new(
                if error.io_error().is_some() {
                    FogtabStatus::Unreadable
                } else {
                    FogtabStatus::BadTable
                },
                &error,
            )
        })?;
        Ok(Box::into_raw(Box::new(FogtabTable(opened))))
    })
}

/// Frees a table from `fogtab_table_open`. Passing NULL does nothing.
///
/// Do not pass a built-in table or one from `fogtab_table_from_bytes`. Channels, bands and requests
/// that use the table must not be used afterwards. Not available in firmware builds.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_table_free(table: *mut FogtabTable) {
    if !table.is_null() {
        // SAFETY: the caller promises that it came from `fogtab_table_open`.
        drop(unsafe { Box::from_raw(table) });
    }
}

/// Writes the valid frequency, visibility and temperature ranges of a table, and its tolerance, to
/// `*range`.
///
/// Errors:
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_range(
    table: Option<&FogtabTable>,
    range: Option<&mut MaybeUninit<FogtabRange>>,
) -> FogtabStatus {
    write_result(range, || {
        let table = table_of(table)?;
        let (wavelengths, visibilities, temperatures) =
            (table.wave_range(), table.visibility_range(), table.temperature_range());
        Ok(FogtabRange {
            min_frequency_ghz: wavelengths.end().ghz(),
            max_frequency_ghz: wavelengths.start().ghz(),
            min_visibility_km: visibilities.start().km(),
            max_visibility_km: visibilities.end().km(),
            min_temperature_c: temperatures.start().celsius(),
            max_temperature_c: temperatures.end().celsius(),
            tolerance: table.tolerance(),
        })
    })
}

/// Looks up a fog type in a table by name, and writes its identifier to `*fog`.
///
/// The built-in names are "advection" (or "sea"), "radiation" (or "inland") and "shettle-fenn-1" to
/// "shettle-fenn-4". A table that you generate can define more in its spec. Case is ignored.
///
/// Errors:
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table has no fog type with this name.
/// - FOGTAB_STATUS_BAD_ARGUMENT: `name` is not valid UTF-8.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_fog_named(
    table: Option<&FogtabTable>,
    name: *const c_char,
    fog: Option<&mut MaybeUninit<FogtabFog>>,
) -> FogtabStatus {
    write_result(fog, || {
        // SAFETY: the caller promises a C string.
        let name = unsafe { text(name, "name") }?;
        let fog = Fog::named(name);
        let unknown = |error| {
            crate::status::Failure::new(
                FogtabStatus::UnknownFog,
                &format_args!("`{name}`: {error}"),
            )
        };
        table_of(table)?.fog_law(fog).map(|_| fog.to_bits()).map_err(unknown)
    })
}

/// Returns 1 if the table's absorption coefficient is less accurate at this frequency in GHz, with
/// errors that can exceed 10 %. Returns 0 otherwise, or if `table` is NULL.
///
/// In the built-in optical table this applies to wavelengths below 1.4 um, where narrow resonances
/// cause much of the absorption. Absorption is a tiny fraction of extinction there, so the specific
/// attenuation keeps its accuracy.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_is_absorption_rough(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
) -> core::ffi::c_int {
    table.is_some_and(|table| table.0.is_absorption_rough(Wave::from_ghz(frequency_ghz))).into()
}

/// Returns the equivalent radar reflectivity factor in dBZ, using |K|^2 = 0.93 for water.
///
/// `frequency_ghz` is the radar frequency. `backscatter_per_km_sr` is the backscatter coefficient
/// at that frequency in 1/(km sr), as in `FogtabQuantities`. The inputs are not range-checked.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_reflectivity_dbz(frequency_ghz: f64, backscatter_per_km_sr: f64) -> f64 {
    let mut quantities = fogtab::Quantities::default();
    quantities.backscatter_per_km_sr = Some(backscatter_per_km_sr);
    quantities.reflectivity_dbz(Wave::from_ghz(frequency_ghz)).unwrap_or(f64::NAN)
}

/// Converts a vacuum wavelength in micrometres to a frequency in GHz. The input is not
/// range-checked.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_frequency_ghz(wavelength_um: f64) -> f64 {
    Wave::from_um(wavelength_um).ghz()
}

/// Converts a meteorological optical range (MOR) in km to the visibility in km that this library
/// uses.
///
/// Weather stations report MOR at 5 % contrast, while this library uses 2 %. The result is
/// `reported_km` times ln 50 / ln 20, which is about 1.31. The input is not range-checked.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_visibility_km(reported_km: f64) -> f64 {
    Visibility::from_km(reported_km).reported_at(Contrast::FivePercent).km()
}
