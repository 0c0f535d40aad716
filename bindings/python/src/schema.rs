//! The schema's inputs, under Python's names.

use crate::fault::exception;
use fogtab_scenario::Settings;
use fogtab_scenario::schema::{Kind, Setting};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// Each input's key, how its value is passed, its group and its tasks.
#[pyfunction]
pub fn inputs() -> Vec<(&'static str, &'static str, String, Vec<String>)> {
    let describe = |&setting: &Setting| {
        let own = setting.declaration();
        let passing = match (setting, own.kind) {
            (Setting::Contrast, _) => "number",
            _ if setting.takes_number() || setting == Setting::Fog => "array",
            (_, Kind::Name) => "text",
            _ => "object",
        };
        let tasks = own.tasks.iter().map(|task| format!("{task:?}")).collect();
        (own.key, passing, format!("{:?}", own.group), tasks)
    };
    Setting::ALL.iter().map(describe).filter(|input| !input.0.is_empty()).collect()
}

/// The settings of arguments that have one value each, by key.
pub fn settings_of(numbers: &[(String, f64)], texts: &[(String, String)]) -> PyResult<Settings> {
    let mut settings = Settings::default();
    let find = |key: &str| {
        Setting::with_key(key).ok_or_else(|| PyTypeError::new_err(format!("{key} is no argument")))
    };
    for (key, number) in numbers {
        settings.set_number(find(key)?, *number).map_err(exception)?;
    }
    for (key, text) in texts {
        settings.add(find(key)?, text).map_err(exception)?;
    }
    Ok(settings)
}
