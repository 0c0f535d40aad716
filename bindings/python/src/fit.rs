//! Fits a site-specific fog model to measurements.

use crate::fault::exception;
use crate::interrupt::interruptible;
use crate::record::Source;
use crate::schema::{settings_of, text_options};
use fogtab_scenario::fit::Fit;
use fogtab_scenario::schema::Python as Syntax;
use pyo3::prelude::*;

/// Returns the result and the table specification as JSON. `numbers` are the other arguments, by name.
#[pyfunction]
pub fn fit(
    py: Python<'_>,
    source: Source<'_>,
    name: String,
    numbers: Vec<(String, f64)>,
    options: Vec<(String, String)>,
) -> PyResult<String> {
    let lines = source.lines()?.with(&text_options(&options)?).map_err(exception)?;
    let options = settings_of(&numbers, &[])?.fit_options(Some(name)).map_err(exception)?;
    let fit = interruptible(py, |watch| Fit::watched(lines, &options, &Syntax, watch))?
        .map_err(exception)?;
    let mut keys = fit.keys();
    keys.insert("spec".into(), fit.spec.into());
    Ok(serde_json::Value::Object(keys).to_string())
}
