//! Exposes the shared input schema under the Python argument names.

use crate::fault::{exception, rejected};
use fogtab_input::{Dimension, TextOptions, header_key};
use fogtab_scenario::point::OutOfRange;
use fogtab_scenario::schema::{Kind, Setting};
use fogtab_scenario::{ErrorKind, Settings};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// Lists the name of each input, how its value is passed, its group and the tasks that take it.
#[pyfunction]
pub fn inputs() -> Vec<(&'static str, &'static str, String, Vec<String>)> {
    let describe = |&setting: &Setting| {
        let declaration = setting.declaration();
        let passing = match (setting, declaration.kind) {
            (Setting::Contrast, _) => "number",
            (Setting::Encoding, _) => "object",
            _ if setting.takes_number() || setting == Setting::Fog => "array",
            (_, Kind::Name) => "text",
            _ => "object",
        };
        let tasks = declaration.tasks.iter().map(|task| format!("{task:?}")).collect();
        (declaration.key, passing, format!("{:?}", declaration.group), tasks)
    };
    Setting::ALL.iter().map(describe).filter(|input| !input.0.is_empty()).collect()
}

/// Whether two spellings, such as `g m-3` and `g / m ** 3`, name the same unit.
#[pyfunction]
pub fn is_same_unit(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(header_key);
    let agrees = |dimension: &Dimension| {
        dimension.unit(&first).is_ok_and(|unit| dimension.unit(&second) == Ok(unit))
    };
    let mut kinds = Setting::ALL.iter().map(|setting| setting.declaration().kind);
    first == second
        || kinds.any(|kind| matches!(kind, Kind::Number(dimension) if agrees(dimension)))
}

/// Parses the `out_of_range` argument.
pub fn out_of_range_named(name: &str) -> PyResult<OutOfRange> {
    match name {
        "error" => Ok(OutOfRange::Error),
        "clamp" => Ok(OutOfRange::Clamp),
        "nan" => Ok(OutOfRange::Empty),
        other => {
            let reason = format!("the value must be 'error', 'clamp' or 'nan', not '{other}'");
            Err(rejected(ErrorKind::Unreadable, Setting::OutOfRange, reason))
        }
    }
}

/// Collects named arguments that have a single value into [`Settings`].
pub fn settings_of(numbers: &[(String, f64)], texts: &[(String, String)]) -> PyResult<Settings> {
    let mut settings = Settings::default();
    let find = |key: &str| {
        Setting::with_key(key)
            .ok_or_else(|| PyTypeError::new_err(format!("unknown argument {key}")))
    };
    for (key, number) in numbers {
        settings.set_number(find(key)?, *number).map_err(exception)?;
    }
    for (key, text) in texts {
        settings.add(find(key)?, text).map_err(exception)?;
    }
    Ok(settings)
}

/// Builds the options for reading text files from the arguments `encoding` and `replace`.
pub fn text_options(texts: &[(String, String)]) -> PyResult<TextOptions> {
    settings_of(&[], texts)?.text_options().map_err(exception)
}
