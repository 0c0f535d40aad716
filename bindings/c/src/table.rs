//! Tables and fogs.

use crate::status::{FogtabStatus, Outcome, answer, array, required, text};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use fogtab::{Contrast, Fog, Table, Visibility, Wave};

/// A table. Get one from the `fogtab_table_` functions.
pub struct FogtabTable(pub(crate) Table<'static>);

const _: () = assert!(size_of::<FogtabTable>() == size_of::<Table<'static>>());

/// Room for a table that is read in place. It must outlive the table, and must not be moved.
#[repr(C)]
pub struct FogtabTableStorage {
    opaque: [u64; 96],
}

/// A kind of fog: one of the constants, or from `fogtab_fog_named`.
pub type FogtabFog = u64;

/// Sea fog, with large droplets.
pub const FOGTAB_FOG_ADVECTION: FogtabFog = 0;
/// Inland fog, with small droplets.
pub const FOGTAB_FOG_RADIATION: FogtabFog = 1;
/// Shettle and Fenn's heavy advection fog.
pub const FOGTAB_FOG_SHETTLE_FENN_1: FogtabFog = 2;
/// Shettle and Fenn's moderate advection fog.
pub const FOGTAB_FOG_SHETTLE_FENN_2: FogtabFog = 3;
/// Shettle and Fenn's heavy radiation fog.
pub const FOGTAB_FOG_SHETTLE_FENN_3: FogtabFog = 4;
/// Shettle and Fenn's moderate radiation fog.
pub const FOGTAB_FOG_SHETTLE_FENN_4: FogtabFog = 5;

/// For a link whose fog is not known: whichever of the table's fogs loses most.
pub const FOGTAB_FOG_ANY: FogtabFog = 0xe6f7_b419_0520_23cd;
const _: () = assert!(FOGTAB_FOG_ANY == Fog::ANY.to_bits());

/// What a table answers for, edges included, and how well.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabRange {
    pub min_frequency_ghz: f64,
    pub max_frequency_ghz: f64,
    pub min_visibility_km: f64,
    pub max_visibility_km: f64,
    pub min_temperature_c: f64,
    pub max_temperature_c: f64,
    /// The relative error in attenuation that the table stays within.
    pub tolerance: f64,
}

pub(crate) fn table_of(table: Option<&FogtabTable>) -> Outcome<&Table<'static>> {
    Ok(&required(table, "table")?.0)
}

fn handle(table: &'static Table<'static>) -> *const FogtabTable {
    // The wrapper has the size of its only field, and so its layout.
    core::ptr::from_ref(table).cast()
}

/// The built-in table for 10 GHz to 15 THz, 10 m to 100 km and -30 to 50 C. Never free it.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_thz() -> *const FogtabTable {
    handle(Table::thz())
}

/// The built-in table for 0.35 to 20 um and 10 m to 10 km, at any temperature. Never free it.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_optical() -> *const FogtabTable {
    handle(Table::optical())
}

/// The built-in table of rain, for 10 GHz to 0.35 um and 0 to 40 C. Never free it.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_rain() -> *const FogtabTable {
    handle(Table::rain())
}

/// The terahertz table wherever it covers the frequency, and the optical one above that.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_built_in_for(frequency_ghz: f64) -> *const FogtabTable {
    handle(Table::built_in_for(Wave::from_ghz(frequency_ghz)))
}

/// Checks the bytes of a compact table and reads them in place, with no heap and at any alignment.
/// They must outlive the table, which needs no freeing.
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
    answer(table, || {
        let place = required(storage, "storage")?.as_mut_ptr().cast::<FogtabTable>();
        // SAFETY: the caller promises the bytes, and the storage is large enough and aligned.
        unsafe { place.write(FogtabTable(Table::from_bytes(array(bytes, length, "bytes")?)?)) };
        Ok(place.cast_const())
    })
}

/// Opens a compact or HDF5 file, for `fogtab_table_free` to free. Not in a build for firmware.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_table_open(
    path: *const c_char,
    table: Option<&mut MaybeUninit<*mut FogtabTable>>,
) -> FogtabStatus {
    answer(table, || {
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

/// Frees a table from `fogtab_table_open`. Null is ignored. Not in a build for firmware.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_table_free(table: *mut FogtabTable) {
    if !table.is_null() {
        // SAFETY: the caller promises that it came from `fogtab_table_open`.
        drop(unsafe { Box::from_raw(table) });
    }
}

/// The table's limits.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_table_range(
    table: Option<&FogtabTable>,
    range: Option<&mut MaybeUninit<FogtabRange>>,
) -> FogtabStatus {
    answer(range, || {
        let table = table_of(table)?;
        let (waves, visibilities, temperatures) =
            (table.wave_range(), table.visibility_range(), table.temperature_range());
        Ok(FogtabRange {
            min_frequency_ghz: waves.end().ghz(),
            max_frequency_ghz: waves.start().ghz(),
            min_visibility_km: visibilities.start().km(),
            max_visibility_km: visibilities.end().km(),
            min_temperature_c: temperatures.start().celsius(),
            max_temperature_c: temperatures.end().celsius(),
            tolerance: table.tolerance(),
        })
    })
}

/// The table's fog of this name, in any case: "advection", "sea", "shettle-fenn-1", or a spec's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_fog_named(
    table: Option<&FogtabTable>,
    name: *const c_char,
    fog: Option<&mut MaybeUninit<FogtabFog>>,
) -> FogtabStatus {
    answer(fog, || {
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

/// 1 where the table's absorption at this frequency is only rough, and else 0.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_is_absorption_rough(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
) -> core::ffi::c_int {
    table.is_some_and(|table| table.0.is_absorption_rough(Wave::from_ghz(frequency_ghz))).into()
}

/// What a weather radar would show, from a fog's backscatter.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_reflectivity_dbz(frequency_ghz: f64, backscatter_per_km_sr: f64) -> f64 {
    let mut quantities = fogtab::Quantities::default();
    quantities.backscatter_per_km_sr = Some(backscatter_per_km_sr);
    quantities.reflectivity_dbz(Wave::from_ghz(frequency_ghz)).unwrap_or(f64::NAN)
}

/// The frequency of a wavelength in vacuum.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_frequency_ghz(wavelength_um: f64) -> f64 {
    Wave::from_um(wavelength_um).ghz()
}

/// The visibility at 2 % contrast, from a weather station's report at 5 %.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_visibility_km(reported_km: f64) -> f64 {
    Visibility::from_km(reported_km).reported_at(Contrast::FivePercent).km()
}
