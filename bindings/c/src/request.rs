//! Link calculations whose inputs and results are accessed by name.

use crate::evaluator::{EngineData, Evaluator};
use crate::models::{FogtabModels, models_of};
use crate::status::{
    CallResult, Failure, FogtabStatus, array, guard, required, status_of, text, write_result,
};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use fogtab::link::Models;
use fogtab_input::{Lines, Syntax, Values, unknown};
use fogtab_scenario::link::{Answer, Input, Output, ProfileData, Sources};
use fogtab_scenario::schema::{Kind, Setting, Task};
use fogtab_scenario::{Error, ErrorKind, Settings};
use std::ffi::CString;
use std::rc::Rc;
use std::sync::LazyLock;

/// A link or slant path calculation whose inputs and results are accessed by name. The type is
/// opaque.
///
/// Create one with `fogtab_request_new`, set its inputs, call `fogtab_request_answer`, and read its
/// results. Only one thread may use a request at a time. Requests allocate memory, so `fogtab_link`
/// is faster in an inner loop. The `fogtab_request_` functions are not available in firmware
/// builds.
pub struct FogtabRequest {
    models: Models<'static>,
    settings: Settings,
    /// Open tables and line lists, kept until an input that names a file changes.
    sources: Option<Rc<Sources>>,
    /// A profile that was given as arrays.
    profile: Option<Rc<ProfileData>>,
    /// Holds the last prepared path, until a file, the clouds or the profile changes.
    evaluator: Option<Evaluator>,
    answer: Option<Answer>,
    /// The inputs that caused the last error.
    at_fault: Vec<Setting>,
    /// Owns the string that `fogtab_request_get_text` last returned.
    text: CString,
}

/// Formats an input in a message as the key and the value that C and Octave callers pass.
#[derive(Debug)]
struct KeySyntax;

impl Syntax for KeySyntax {
    fn name(&self, flag: &str) -> String {
        Setting::with_flag(flag).map_or(flag, |input| input.declaration().key).into()
    }

    fn assignment(&self, flag: &str, value: &str) -> String {
        let literal = Setting::with_flag(flag).unwrap_or(Setting::Fog).literal(value);
        format!("\"{}\", {literal}", self.name(flag))
    }
}

fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

fn status(error: &Error) -> FogtabStatus {
    match (error.query_error(), error.kind(), error.inputs()) {
        (Some(cause), ..) => status_of(cause),
        _ if error.io_error().is_some() => FogtabStatus::Unreadable,
        (_, ErrorKind::Missing, [Setting::Gas]) | (_, ErrorKind::OutOfRange, [Setting::Lines]) => {
            FogtabStatus::NoGasModel
        }
        (_, ErrorKind::OutOfRange, _) => FogtabStatus::OutOfRange,
        (_, ErrorKind::Unreadable, [Setting::Fog]) => FogtabStatus::UnknownFog,
        (_, ErrorKind::Unreadable, [Setting::Table | Setting::RainTable]) => FogtabStatus::BadTable,
        (_, ErrorKind::Unreadable, [Setting::Lines | Setting::Continuum]) => {
            FogtabStatus::BadGasData
        }
        _ => FogtabStatus::BadArgument,
    }
}

impl FogtabRequest {
    /// Converts an error to a status, and records which inputs caused it.
    fn record_error<T>(&mut self, result: Result<T, Error>) -> CallResult<T> {
        self.at_fault.clear();
        result.map_err(|error| {
            self.at_fault.extend(error.inputs());
            Failure::new(status(&error), &error.render(&KeySyntax))
        })
    }

    fn new_evaluator(&mut self) -> Result<Evaluator, Error> {
        let open = || self.settings.sources().map(Rc::new);
        let sources = self.sources.clone().map_or_else(open, Ok)?;
        self.sources = Some(Rc::clone(&sources));
        let (clouds, profile) = (self.settings.clouds(), self.profile.clone());
        Evaluator::new(self.models, EngineData { sources, clouds, profile })
    }

    fn solve(&mut self) -> Result<Answer, Error> {
        let evaluator = match self.evaluator {
            Some(ref mut evaluator) => evaluator,
            None => {
                let evaluator = self.new_evaluator()?;
                self.evaluator.insert(evaluator)
            }
        };
        let mut request = self.settings.request(evaluator.engine())?;
        if !request.has(Input::Gas) {
            request.set(Input::Gas, self.models.gas.map(fogtab::Attenuation::db_per_km));
        }
        let answer = evaluator.answer(&request)?;
        answer.total().map(|_| answer)
    }

    fn current_result(&self) -> CallResult<(&Answer, &Evaluator)> {
        let no_result =
            || Failure::bad_argument("there is no result; call fogtab_request_answer first");
        self.answer.as_ref().zip(self.evaluator.as_ref()).ok_or_else(no_result)
    }

    /// Looks up a key of the `fogtab link` report that is not in `Output::ALL`.
    fn report_value(&self, key: &str) -> CallResult<serde_json::Value> {
        let (answer, evaluator) = self.current_result()?;
        let mut keys = evaluator.engine().with_syntax(&KeySyntax).keys(answer);
        let value = keys.get_mut(key).map(serde_json::Value::take);
        value.ok_or_else(|| {
            Failure::bad_argument(&unknown("key", key, keys.keys().map(|key| &**key)))
        })
    }
}

/// Applies a change to the input with this key, and discards the last result.
unsafe fn change_input(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    apply: impl FnOnce(&mut Settings, Setting) -> Result<(), Error>,
) -> CallResult {
    // SAFETY: the caller promises a C string.
    let (request, key) = (required(request, "request")?, unsafe { text(key, "key") }?);
    request.answer = None;
    request.at_fault.clear();
    let is_link_input = |input: &Setting| input.declaration().tasks.contains(&Task::Link);
    let input = Setting::with_key(key).filter(is_link_input).ok_or_else(|| {
        let keys = Setting::of_tasks(&[Task::Link]).map(|input| input.declaration().key);
        Failure::bad_argument(&unknown("input", key, keys.filter(|key| !key.is_empty())))
    })?;
    let is_file = matches!(input.declaration().kind, Kind::File)
        || matches!(input, Setting::Encoding | Setting::Replace);
    request.sources.take_if(|_| is_file);
    request.evaluator.take_if(|_| is_file || input == Setting::Cloud);
    let applied = apply(&mut request.settings, input);
    request.profile.take_if(|_| input == Setting::Profile && applied.is_ok());
    request.record_error(applied)
}

/// Creates a request with no inputs set, and writes its handle to `*request`.
///
/// `models` may be NULL, which selects the built-in models. Otherwise the struct is copied, and the
/// tables and the line list that it points to must outlive the request. The caller owns the request
/// and must release it with `fogtab_request_free`.
///
/// Errors:
/// - FOGTAB_STATUS_NULL_POINTER: `request` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_new(
    models: Option<&FogtabModels>,
    request: Option<&mut MaybeUninit<*mut FogtabRequest>>,
) -> FogtabStatus {
    write_result(request, || {
        // SAFETY: the caller promises that the pointers in `models` are valid.
        let models =
            models.map_or(Ok(Models::built_in()), |raw| unsafe { models_of(Some(raw)) })?;
        let (settings, at_fault, text) = Default::default();
        let request = FogtabRequest {
            models,
            settings,
            sources: None,
            profile: None,
            evaluator: None,
            answer: None,
            at_fault,
            text,
        };
        Ok(Box::into_raw(Box::new(request)))
    })
}

/// Frees a request and any files that it opened. Passing NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_free(request: *mut FogtabRequest) {
    if !request.is_null() {
        // SAFETY: the caller promises that it came from `fogtab_request_new`.
        drop(unsafe { Box::from_raw(request) });
    }
}

/// Sets the input `key` to a number, and discards the last result.
///
/// The key ends in the unit of the value. The keys are the argument names of `fogtab.link` in
/// Python, and the numeric ones are:
///
/// - Path: "frequency_ghz" or "wavelength_um", and "distance_km".
/// - Fog: "visibility_km", "contrast_percent", "lwc_g_m3", "cloud_water_kg_kg",
///   "effective_radius_um", "droplets_per_cm3", "measured_db_per_km", "measured_frequency_ghz" and
///   "measured_wavelength_um".
/// - Rain: "rain_mm_h".
/// - Atmospheric conditions: "temperature_c", "humidity_percent", "dew_point_c", "vapour_g_m3",
///   "specific_humidity_kg_kg", "pressure_hpa" and "gas_db_per_km".
/// - Beam or radar: "divergence_mrad", "aperture_m" and "target_m2".
/// - Link budget: "budget_db", "power_dbm", "tx_gain_dbi", "rx_gain_dbi" and "sensitivity_dbm".
/// - Slant path: "elevation_deg", "height_km", "ground_km", "fog_top_km" and "rain_top_km".
/// - Two antennas: "tx_height_m" and "rx_height_m", with "distance_km".
///
/// The value's range is not checked until `fogtab_request_answer`.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: the key is unknown, or the input takes text and is not listed below.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the key is "fog", which takes text.
/// - FOGTAB_STATUS_BAD_TABLE: the key is "table" or "rain_table", which take text.
/// - FOGTAB_STATUS_BAD_GAS_DATA: the key is "lines" or "continuum", which take text.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_set_number(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: f64,
) -> FogtabStatus {
    // SAFETY: this function has the same pointer requirements as the callee.
    guard(|| unsafe {
        change_input(request, key, |settings, input| settings.set_number(input, value).map(drop))
    })
}

/// Sets the input `key` from text in the syntax of the command line, and discards the last result.
/// The text is copied.
///
/// - "fog", "rain_model" and "polarisation" take a name, such as "advection".
/// - "table", "rain_table", "lines", "continuum", "spectrum" and "profile" take a file path. The
///   last two are a measured droplet size distribution and a measured atmosphere.
/// - "clouds" takes BASE..TOP:LWC or BASE..TOP:LWC:RADIUS, such as "1km..1.5km:0.3g/m3". Each call
///   adds one cloud layer.
/// - A numeric input takes a number with its unit, such as "100m" for "visibility_km".
///
/// After an error the input keeps its previous value. Files and fog types are not checked until
/// `fogtab_request_answer`.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: the key is unknown, the text cannot be parsed, or it gives an
///   impossible value such as a negative distance.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_set_text(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: *const c_char,
) -> FogtabStatus {
    // SAFETY: the caller promises C strings.
    guard(|| unsafe {
        let value = text(value, "value")?;
        change_input(request, key, |settings, input| {
            Settings::default().add(input, value)?;
            let settings =
                if input.declaration().repeats { settings } else { settings.clear(input) };
            settings.add(input, value).map(drop)
        })
    })
}

/// Sets the input "profile" from arrays, and discards the last result. The arrays are copied.
///
/// `columns[i]` has `level_count` values, and `names[i]` is its name as in the header of a profile
/// file. The names end in their units. A profile needs "height_m" (above sea level),
/// "pressure_hpa", "temperature_c", and one of "dew_point_c", "specific_humidity_kg_kg" and
/// "humidity_percent". Cloud is "lwc_g_m3" or "cloud_water_kg_kg", with "effective_radius_um" or
/// "droplets_per_cm3" if it is known. NaN is a missing value.
///
/// After an error the input keeps its previous value. The message counts the names as line 1, so
/// the level with index 0 is line 2.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: a column or a unit is missing, a value is impossible, the heights
///   are repeated or out of order, or fewer than two levels are complete.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_set_profile(
    request: Option<&mut FogtabRequest>,
    names: *const *const c_char,
    columns: *const *const f64,
    column_count: usize,
    level_count: usize,
) -> FogtabStatus {
    guard(|| {
        let (request, mut named) = (required(request, "request")?, Vec::new());
        // SAFETY: the caller promises that many C strings, and arrays of `level_count` values.
        unsafe {
            let names = array(names, column_count, "names")?;
            for (&name, &values) in names.iter().zip(array(columns, column_count, "columns")?) {
                let values = Values::Numbers(array(values, level_count, "columns[i]")?);
                named.push((text(name, "names[i]")?, values));
            }
        }
        (request.answer, request.evaluator) = (None, None);
        let read = Lines::of_columns(&named).map_err(Error::from).and_then(ProfileData::read);
        request.profile = Some(Rc::new(request.record_error(read)?));
        request.sources.take_if(|_| request.settings.has(Setting::Profile));
        request.settings.clear(Setting::Profile);
        Ok(())
    })
}

/// Resets the input `key` to its default, and discards the last result. Clearing "clouds" removes
/// every cloud layer.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: the key is unknown.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_clear(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
) -> FogtabStatus {
    let clear = |settings: &mut Settings, input| {
        settings.clear(input);
        Ok(())
    };
    // SAFETY: this function has the same pointer requirements as the callee.
    guard(|| unsafe { change_input(request, key, clear) })
}

/// Calculates the link from the current inputs. The results can be read until an input changes.
///
/// Files that the inputs name are read on the first call, and are reused until one of the file
/// inputs changes. After an error, `fogtab_request_input_at_fault` gives the inputs to correct.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: a required input is missing, or inputs conflict.
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is outside its range.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table does not contain the fog type.
/// - FOGTAB_STATUS_NO_GAS_MODEL: no model of gaseous absorption covers the frequency.
/// - FOGTAB_STATUS_UNREADABLE: a file cannot be opened or read.
/// - FOGTAB_STATUS_BAD_TABLE: a table file is invalid.
/// - FOGTAB_STATUS_BAD_GAS_DATA: a line list or continuum is invalid, or does not cover the
///   frequency.
/// - FOGTAB_STATUS_NULL_POINTER: `request` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_request_answer(request: Option<&mut FogtabRequest>) -> FogtabStatus {
    guard(|| {
        let request = required(request, "request")?;
        let solved = request.solve();
        request.answer = Some(request.record_error(solved)?);
        Ok(())
    })
}

/// Writes the numeric result `key`, such as "total_db", to `*value`.
///
/// The keys are those of `fogtab link --format json`, and each ends in its unit.
/// `fogtab_request_output_key` lists the calculated ones. A result that was not requested, or that
/// no model provides, is NaN. A boolean is 0 or 1.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: there is no current result from `fogtab_request_answer`, the key
///   is unknown, or its value is not a number.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_get_number(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    write_result(value, || {
        // SAFETY: the caller promises a C string.
        let (request, key) = (required(request, "request")?, unsafe { text(key, "key") }?);
        if let Some(&output) = Output::ALL.iter().find(|output| output.key() == key) {
            let (answer, _) = request.current_result()?;
            return Ok(answer.get(output).unwrap_or(f64::NAN));
        }
        match request.report_value(key)? {
            serde_json::Value::Null => Ok(f64::NAN),
            value => (value.as_f64().or(value.as_bool().map(f64::from))).ok_or_else(|| {
                Failure::bad_argument(&format!(
                    "{key} is not a number; read text with fogtab_request_get_text"
                ))
            }),
        }
    })
}

/// Writes a pointer to the text result `key`, such as "gas_model", to `*value`.
///
/// The key "notes" gives one newline-terminated line per note on the assumptions behind the
/// results. A result with no value is an empty string. The string belongs to the request, and is
/// valid until the next call with that request.
///
/// Errors:
/// - FOGTAB_STATUS_BAD_ARGUMENT: there is no current result from `fogtab_request_answer`, the key
///   is unknown, or its value is not text.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_get_text(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: Option<&mut MaybeUninit<*const c_char>>,
) -> FogtabStatus {
    write_result(value, || {
        // SAFETY: the caller promises a C string.
        let (request, key) = (required(request, "request")?, unsafe { text(key, "key") }?);
        let found: String = if key == "notes" {
            let readings = request.settings.notes().map(|note| note.render(&KeySyntax));
            let (answer, _) = request.current_result()?;
            answer.note_set().texts(&KeySyntax).chain(readings).map(|note| note + "\n").collect()
        } else {
            match request.report_value(key)? {
                serde_json::Value::String(found) => found,
                serde_json::Value::Null => String::new(),
                _ => {
                    return Err(Failure::bad_argument(&format!(
                        "{key} is not text; read numbers with fogtab_request_get_number"
                    )));
                }
            }
        };
        request.text = c_text(&found);
        Ok(request.text.as_ptr())
    })
}

/// Returns the key of the calculated numeric result with the index `place`, or NULL if there are no
/// more.
///
/// Count up from 0 to list the keys for `fogtab_request_get_number`. The strings are static and
/// must not be freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_request_output_key(place: usize) -> *const c_char {
    static KEYS: LazyLock<Vec<CString>> =
        LazyLock::new(|| Output::ALL.iter().map(|output| c_text(output.key())).collect());
    KEYS.get(place).map_or(core::ptr::null(), |key| key.as_ptr())
}

/// Returns the key of an input that caused the request's last error, or NULL if there are no more
/// or `request` is NULL.
///
/// After a failed call to set an input or to `fogtab_request_answer`, count `place` up from 0 to
/// list the inputs to correct. The strings are static and must not be freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_request_input_at_fault(
    request: Option<&FogtabRequest>,
    place: usize,
) -> *const c_char {
    static KEYS: LazyLock<Vec<CString>> = LazyLock::new(|| {
        Setting::ALL.iter().map(|input| c_text(input.declaration().key)).collect()
    });
    let input = request.and_then(|request| request.at_fault.get(place));
    input.map_or(core::ptr::null(), |&input| KEYS[input as usize].as_ptr())
}
