//! Exposes the shared input schema under the Python argument names.

use crate::fault::exception;
use fogtab_scenario::Settings;
use fogtab_scenario::schema::{Kind, Setting};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// Lists the name of each input, how its value is passed, its group and the tasks that take it.
#[pyfunction]
pub fn inputs() -> Vec<(&'static str, &'static str, String, Vec<String>)> {
    let describe = |&setting: &Setting| {
        let declaration = setting.declaration();
        let passing = match (setting, declaration.kind) {
            (Setting::Contrast, _) => "number",
            _ if setting.takes_number() || setting == Setting::Fog => "array",
            (_, Kind::Name) => "text",
            _ => "object",
        };
        let tasks = declaration.tasks.iter().map(|task| format!("{task:?}")).collect();
        (declaration.key, passing, format!("{:?}", declaration.group), tasks)
    };
    Setting::ALL.iter().map(describe).filter(|input| !input.0.is_empty()).collect()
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
