//! A site's own fog.

use crate::fault::exception;
use crate::interrupt::watched;
use crate::record::Source;
use crate::schema::settings_of;
use fogtab_scenario::fit::Fit;
use fogtab_scenario::schema::Python as Syntax;
use pyo3::prelude::*;

/// The report's keys and the spec, as JSON. `numbers` are the other arguments, by key.
#[pyfunction]
pub fn fit(
    py: Python<'_>,
    source: Source<'_>,
    name: String,
    numbers: Vec<(String, f64)>,
) -> PyResult<String> {
    let lines = source.lines()?;
    let options = settings_of(&numbers, &[])?.fit_options(Some(name)).map_err(exception)?;
    let fit =
        watched(py, |watch| Fit::watched(lines, &options, &Syntax, watch))?.map_err(exception)?;
    let mut keys = fit.keys();
    keys.insert("spec".into(), fit.spec.into());
    Ok(serde_json::Value::Object(keys).to_string())
}
