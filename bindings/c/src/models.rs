//! The tables and line lists that a link is worked out from.

use crate::status::{Outcome, required};
use crate::table::{FogtabTable, fogtab_table_optical, fogtab_table_rain, fogtab_table_thz};
use fogtab::Attenuation;
use fogtab::link::{InfraredBands, LineList, Models, WaterLines};
#[cfg(feature = "std")]
use {
    crate::status::{Failure, FogtabStatus, answer, text},
    core::ffi::c_char,
    core::mem::MaybeUninit,
    fogtab_scenario::link::GasFiles,
    std::path::Path,
};

/// The gas above 1 THz, from `fogtab_lines_built_in` or `fogtab_lines_open`.
pub struct FogtabLines {
    list: Option<LineList<'static>>,
    water_lines: &'static WaterLines,
    bands: &'static InfraredBands,
    /// What `list` borrows. It lies on the heap, and is dropped last.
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

/// The built-in gas above 1 THz: water's lines up to 15 THz, and LOWTRAN 7's bands from there to 413 nm.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_lines_built_in() -> *const FogtabLines {
    &raw const BUILT_IN_LINES
}

/// What links are worked out from. Each pointer may be null, so that firmware links in only what
/// it names.
#[repr(C)]
pub struct FogtabModels {
    /// For fog.
    pub fog_table: *const FogtabTable,
    /// For fog at waves shorter than `fog_table`'s.
    pub optical_table: *const FogtabTable,
    /// For the rain models "weibull" and "marshall-palmer".
    pub rain_table: *const FogtabTable,
    /// For gas above 1 THz. Without them there is only the air's scattering, in the optical windows.
    pub lines: *const FogtabLines,
    /// In place of every gas model. It is read once, by the call that is given these models.
    pub gas_db_per_km: *const f64,
}

/// The three built-in tables, and the built-in gas.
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

pub(crate) unsafe fn models_of(raw: Option<&FogtabModels>) -> Outcome<Models<'static>> {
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

/// Reads a HITRAN .par file, for `fogtab_lines_free` to free. It serves from 1 to 15 THz, and the
/// built-in bands above that. `continuum_path` is MT_CKD's file, or null for the built-in continuum.
/// Not in a build for firmware.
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
    answer(lines, || {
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
        // SAFETY: the list is kept beside the files, which do not move or change while it lives.
        let list = unsafe { &*std::sync::Arc::as_ptr(&files) }.list().map_err(failure)?;
        Ok(Box::into_raw(Box::new(FogtabLines {
            list: Some(list),
            files: Some(files),
            ..BUILT_IN_LINES
        })))
    })
}

/// How many of the file's rows were of other molecules, lacked an energy, or stood twice. Not in a build for firmware.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_lines_skipped(lines: Option<&FogtabLines>) -> usize {
    lines.and_then(|lines| lines.files.as_ref()).map_or(0, |files| files.lines_skipped())
}

/// Frees a list from `fogtab_lines_open`. Null and the built-in lines are ignored. Not in a build for firmware.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_lines_free(lines: *mut FogtabLines) {
    if !lines.is_null() && lines.cast_const() != fogtab_lines_built_in() {
        // SAFETY: the caller promises that it came from `fogtab_lines_open`.
        drop(unsafe { Box::from_raw(lines) });
    }
}
