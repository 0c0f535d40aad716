//! A link whose inputs are set, and whose results are read, by name.

use crate::models::{FogtabModels, models_of};
use crate::status::{Failure, FogtabStatus, Outcome, answer, guard, required, status_of, text};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use fogtab::link::Models;
use fogtab_input::{Syntax, unknown};
use fogtab_scenario::link::{Answer, Engine, Input, Output, Sources};
use fogtab_scenario::schema::{Kind, Setting, Task};
use fogtab_scenario::{Error, ErrorKind, Settings};
use std::ffi::CString;
use std::sync::LazyLock;

/// The inputs of a link and its last result, from `fogtab_request_new`. One thread may use it at a
/// time. The `fogtab_request` functions are not in a build for firmware.
pub struct FogtabRequest {
    models: Models<'static>,
    settings: Settings,
    /// The files stay open until an input that names one changes.
    sources: Option<Sources>,
    answer: Option<Answer>,
    at_fault: Vec<Setting>,
    /// The last text that was handed out.
    text: CString,
}

/// Writes an input as the key and the value that C and Octave both pass.
#[derive(Debug)]
struct Keys;

impl Syntax for Keys {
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
    /// Records which inputs were at fault, if any were.
    fn checked<T>(&mut self, result: Result<T, Error>) -> Outcome<T> {
        self.at_fault.clear();
        result.map_err(|error| {
            self.at_fault.extend(error.inputs());
            Failure::new(status(&error), &error.render(&Keys))
        })
    }

    fn solve(&mut self) -> Result<Answer, Error> {
        let sources = self.sources.take().map_or_else(|| self.settings.sources(), Ok)?;
        let (sources, clouds) = (self.sources.insert(sources), self.settings.clouds());
        let engine = sources.engine(Engine::with_tables(self.models))?.with_clouds(&clouds);
        let mut request = self.settings.request(&engine)?;
        if !request.has(Input::Gas) {
            request.set(Input::Gas, self.models.gas.map(fogtab::Attenuation::db_per_km));
        }
        let answer = engine.answer(&request)?;
        answer.total().map(|_| answer)
    }

    fn answered(&self) -> Outcome<&Answer> {
        let lacking =
            || Failure::bad_argument("there is no result; call fogtab_request_answer first");
        self.answer.as_ref().ok_or_else(lacking)
    }

    /// A key of the report of `fogtab link` that is not one of the numeric outputs.
    fn reported(&mut self, key: &str) -> Outcome<serde_json::Value> {
        let (answer, clouds) = (*self.answered()?, self.settings.clouds());
        let base = Engine::with_tables(self.models);
        let engine = self.sources.as_ref().and_then(|sources| sources.engine(base).ok());
        let mut keys = engine.unwrap_or(base).with_clouds(&clouds).with_syntax(&Keys).keys(&answer);
        let value = keys.get_mut(key).map(serde_json::Value::take);
        value.ok_or_else(|| {
            Failure::bad_argument(&unknown("key", key, keys.keys().map(|own| &**own)))
        })
    }
}

/// Changes the input of this key, which discards the last result.
unsafe fn change(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    apply: impl FnOnce(&mut Settings, Setting) -> Result<(), Error>,
) -> Outcome {
    // SAFETY: the caller promises a C string.
    let (request, key) = (required(request, "request")?, unsafe { text(key, "key") }?);
    request.answer = None;
    request.at_fault.clear();
    let is_of_link = |input: &Setting| input.declaration().tasks.contains(&Task::Link);
    let input = Setting::with_key(key).filter(is_of_link).ok_or_else(|| {
        let keys = Setting::of_tasks(&[Task::Link]).map(|input| input.declaration().key);
        Failure::bad_argument(&unknown("input", key, keys.filter(|key| !key.is_empty())))
    })?;
    request.sources.take_if(|_| matches!(input.declaration().kind, Kind::File));
    let applied = apply(&mut request.settings, input);
    request.checked(applied)
}

/// Makes an empty request, for `fogtab_request_free` to free. With null for `models` it uses the
/// built-in ones. Otherwise their tables and lines must outlive the request.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_new(
    models: Option<&FogtabModels>,
    request: Option<&mut MaybeUninit<*mut FogtabRequest>>,
) -> FogtabStatus {
    answer(request, || {
        // SAFETY: the caller promises what the models point to.
        let models =
            models.map_or(Ok(Models::built_in()), |own| unsafe { models_of(Some(own)) })?;
        let (settings, at_fault, text) = Default::default();
        let request =
            FogtabRequest { models, settings, sources: None, answer: None, at_fault, text };
        Ok(Box::into_raw(Box::new(request)))
    })
}

/// Frees a request. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_free(request: *mut FogtabRequest) {
    if !request.is_null() {
        // SAFETY: the caller promises that it came from `fogtab_request_new`.
        drop(unsafe { Box::from_raw(request) });
    }
}

/// Sets an input, such as "frequency_ghz", to a number in the unit that ends its key. The keys are
/// the arguments of Python's `fogtab.link`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_set_number(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: f64,
) -> FogtabStatus {
    // SAFETY: the caller's promise is passed on.
    guard(|| unsafe { change(request, key, |all, input| all.set_number(input, value).map(drop)) })
}

/// Sets an input to a name, a path, or a quantity with its unit, written as for the command. Each
/// call with "clouds" adds a cloud. If it fails, the input keeps its value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_set_text(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: *const c_char,
) -> FogtabStatus {
    // SAFETY: the caller promises C strings.
    guard(|| unsafe {
        let value = text(value, "value")?;
        change(request, key, |all, input| {
            Settings::default().add(input, value)?;
            let all = if input.declaration().repeats { all } else { all.clear(input) };
            all.add(input, value).map(drop)
        })
    })
}

/// Removes an input, so that it takes its default again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_clear(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
) -> FogtabStatus {
    let clear = |all: &mut Settings, input| {
        all.clear(input);
        Ok(())
    };
    // SAFETY: the caller's promise is passed on.
    guard(|| unsafe { change(request, key, clear) })
}

/// Works out the link. Its result can be read until an input changes.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_request_answer(request: Option<&mut FogtabRequest>) -> FogtabStatus {
    guard(|| {
        let request = required(request, "request")?;
        let solved = request.solve();
        request.answer = Some(request.checked(solved)?);
        Ok(())
    })
}

/// Reads a number of the result, such as "total_db". The keys are those of `fogtab link --format
/// json`. A number that was not asked for, or that has no model, is NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_get_number(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    answer(value, || {
        // SAFETY: the caller promises a C string.
        let (request, key) = (required(request, "request")?, unsafe { text(key, "key") }?);
        if let Some(&output) = Output::ALL.iter().find(|output| output.key() == key) {
            return Ok(request.answered()?.get(output).unwrap_or(f64::NAN));
        }
        match request.reported(key)? {
            serde_json::Value::Null => Ok(f64::NAN),
            value => (value.as_f64().or(value.as_bool().map(f64::from)))
                .ok_or_else(|| Failure::bad_argument(&format!("{key} is text, and not a number"))),
        }
    })
}

/// Reads a text of the result, such as "gas_model". "notes" has one line for each note. The text
/// holds until the next call with this request.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_request_get_text(
    request: Option<&mut FogtabRequest>,
    key: *const c_char,
    value: Option<&mut MaybeUninit<*const c_char>>,
) -> FogtabStatus {
    answer(value, || {
        // SAFETY: the caller promises a C string.
        let (request, key) = (required(request, "request")?, unsafe { text(key, "key") }?);
        let found: String = if key == "notes" {
            let readings = request.settings.notes().map(|note| note.render(&Keys));
            request
                .answered()?
                .note_set()
                .texts(&Keys)
                .chain(readings)
                .map(|note| note + "\n")
                .collect()
        } else {
            match request.reported(key)? {
                serde_json::Value::String(found) => found,
                serde_json::Value::Null => String::new(),
                _ => {
                    return Err(Failure::bad_argument(&format!("{key} is a number, and not text")));
                }
            }
        };
        request.text = c_text(&found);
        Ok(request.text.as_ptr())
    })
}

/// The keys of a link's losses and other computed numbers, from place 0 until it returns null.
/// The texts are never freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_request_output_key(place: usize) -> *const c_char {
    static KEYS: LazyLock<Vec<CString>> =
        LazyLock::new(|| Output::ALL.iter().map(|output| c_text(output.key())).collect());
    KEYS.get(place).map_or(core::ptr::null(), |key| key.as_ptr())
}

/// After a failure to set an input or to answer, the keys of the inputs at fault, from place 0
/// until it returns null. The texts are never freed.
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
