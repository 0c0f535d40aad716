//! The tables and absorption line lists that link calculations use.

use crate::status::{CallResult, required};
use crate::table::{FogtabTable, fogtab_table_optical, fogtab_table_rain, fogtab_table_thz};
use fogtab::Attenuation;
use fogtab::link::{InfraredBands, LineList, Models, WaterLines};
#[cfg(feature = "std")]
use {
    crate::status::{Failure, FogtabStatus, text, write_result},
    core::ffi::c_char,
    core::mem::MaybeUninit,
    fogtab_scenario::link::GasFiles,
    std::path::Path,
};

/// Spectroscopic data for gaseous absorption above 1 THz. The type is opaque.
///
/// Get it from `fogtab_lines_built_in` or `fogtab_lines_open`, and put it in `FogtabModels`. It is
/// read-only, so threads can share it.
pub struct FogtabLines {
    list: Option<LineList<'static>>,
    water_lines: &'static WaterLines,
    bands: &'static InfraredBands,
    /// The heap data that `list` borrows. It is the last field, so that it is dropped last.
    #[cfg(feature = "std")]
    files: Option<std::sync::Arc<GasFiles>>,
}

static BUILT_IN_LINES: FogtabLines = FogtabLines {
    list: None,
    water_lines: WaterLines::built_in(),
    bands: InfraredBands::built_in(),
    #[cfg(feature = "std")]
    files: None,
};

/// Returns the built-in data for gaseous absorption above 1 THz: water vapour absorption lines up
/// to 15 THz, and the LOWTRAN 7 band model from there to a wavelength of 413 nm.
///
/// The data is static: it is never NULL and needs no freeing.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_lines_built_in() -> *const FogtabLines {
    &raw const BUILT_IN_LINES
}

/// The tables and spectroscopic data that link, band and slant path calculations use. Start from
/// `fogtab_models_built_in`.
///
/// The struct does not own what it points to. Any pointer may be NULL, so that firmware links only
/// the data that it needs. ITU-R P.676 (gases) and P.838 (rain) cover 1 to 1000 GHz and need none
/// of these pointers.
#[repr(C)]
pub struct FogtabModels {
    /// The main fog table. If this and `optical_table` are both NULL, weather with fog fails with
    /// FOGTAB_STATUS_UNKNOWN_FOG.
    pub fog_table: *const FogtabTable,
    /// The fog table for frequencies above the range of `fog_table`, or for all frequencies if
    /// `fog_table` is NULL.
    pub optical_table: *const FogtabTable,
    /// The table for the rain models "weibull" and "marshall-palmer". If it is NULL, rain with
    /// these models fails with FOGTAB_STATUS_BAD_ARGUMENT.
    pub rain_table: *const FogtabTable,
    /// The data for gaseous absorption above 1 THz. If it is NULL, only Rayleigh scattering in the
    /// optical transmission windows is available there, and other frequencies above 1 THz fail with
    /// FOGTAB_STATUS_NO_GAS_MODEL.
    pub lines: *const FogtabLines,
    /// Points to a specific attenuation, from 0 to 1e9 dB/km, that replaces every model of gaseous
    /// absorption. NULL selects the models. The function that receives this struct copies the
    /// value, so it need not outlive that call.
    pub gas_db_per_km: *const f64,
}

/// Returns a `FogtabModels` with the three built-in tables and the built-in spectroscopic data.
/// `gas_db_per_km` is NULL, and nothing needs freeing.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_models_built_in() -> FogtabModels {
    FogtabModels {
        fog_table: fogtab_table_thz(),
        optical_table: fogtab_table_optical(),
        rain_table: fogtab_table_rain(),
        lines: fogtab_lines_built_in(),
        gas_db_per_km: core::ptr::null(),
    }
}

pub(crate) unsafe fn models_of(raw: Option<&FogtabModels>) -> CallResult<Models<'static>> {
    let (raw, mut models) = (required(raw, "models")?, Models::default());
    // SAFETY: the caller promises that each pointer is null, or outlives the models' use.
    unsafe {
        [models.fog_table, models.optical_table, models.rain_table] =
            [raw.fog_table, raw.optical_table, raw.rain_table]
                .map(|table| table.as_ref().map(|table| &table.0));
        if let Some(lines) = raw.lines.as_ref() {
            models.lines = lines.list.as_ref();
            (models.water_lines, models.bands) = (Some(lines.water_lines), Some(lines.bands));
        }
        models.gas = raw.gas_db_per_km.as_ref().copied().map(Attenuation::from_db_per_km);
    }
    Ok(models)
}

/// Reads an absorption line list from the HITRAN .par file at `path`, and writes its handle to
/// `*lines`.
///
/// The list replaces the built-in absorption lines from 1 to 15 THz. The built-in band model still
/// applies above that. `continuum_path` names the MT_CKD water vapour continuum file
/// (absco-ref_wv-mt-ckd.nc), or is NULL for the built-in continuum.
///
/// The caller owns the result and must release it with `fogtab_lines_free`. Not available in
/// firmware builds.
///
/// Errors:
/// - FOGTAB_STATUS_UNREADABLE: a file cannot be opened or read.
/// - FOGTAB_STATUS_BAD_GAS_DATA: a file is not a valid line list or continuum.
/// - FOGTAB_STATUS_BAD_ARGUMENT: a path is not valid UTF-8.
/// - FOGTAB_STATUS_NULL_POINTER: `path` or `lines` is NULL.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_lines_open(
    path: *const c_char,
    continuum_path: *const c_char,
    lines: Option<&mut MaybeUninit<*mut FogtabLines>>,
) -> FogtabStatus {
    let failure = |error: fogtab_scenario::Error| {
        Failure::new(
            if error.io_error().is_some() {
                FogtabStatus::Unreadable
            } else {
                FogtabStatus::BadGasData
            },
            &error,
        )
    };
    write_result(lines, || {
        // SAFETY: the caller promises C strings.
        let (path, continuum) = unsafe {
            (
                text(path, "path")?,
                (!continuum_path.is_null())
                    .then(|| text(continuum_path, "continuum_path"))
                    .transpose()?,
            )
        };
        let files = std::sync::Arc::new(
            GasFiles::open(Path::new(path), continuum.map(Path::new)).map_err(failure)?,
        );
        // SAFETY: the list is stored with the `Arc` that it borrows from, whose contents never
        // move or change.
        let list = unsafe { &*std::sync::Arc::as_ptr(&files) }.list().map_err(failure)?;
        Ok(Box::into_raw(Box::new(FogtabLines {
            list: Some(list),
            files: Some(files),
            ..BUILT_IN_LINES
        })))
    })
}

/// Returns the number of rows that `fogtab_lines_open` skipped. A row is skipped if its molecule is
/// not water or oxygen, if it has no lower-state energy, or if it is a duplicate.
///
/// Returns 0 for NULL and for the built-in data. Not available in firmware builds.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_lines_skipped(lines: Option<&FogtabLines>) -> usize {
    lines.and_then(|lines| lines.files.as_ref()).map_or(0, |files| files.lines_skipped())
}

/// Frees a line list from `fogtab_lines_open`. Passing NULL or the built-in data does nothing.
///
/// Bands and requests that use the list must not be used afterwards. Not available in firmware
/// builds.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_lines_free(lines: *mut FogtabLines) {
    if !lines.is_null() && lines.cast_const() != fogtab_lines_built_in() {
        // SAFETY: the caller promises that it came from `fogtab_lines_open`.
        drop(unsafe { Box::from_raw(lines) });
    }
}
