//! A site's own fog.

use crate::fault::{exception, reword};
use crate::record::Source;
use fogtab::Wave;
use fogtab_scenario::defaults;
use fogtab_scenario::fit::{Fit, Options};
use pyo3::prelude::*;

/// The report's keys and the spec, as JSON.
#[pyfunction]
pub fn fit(
    py: Python<'_>,
    source: Source<'_>,
    name: String,
    contrast_percent: Option<f64>,
    frequency_ghz: Option<f64>,
    wavelength_um: Option<f64>,
    temperature_c: Option<f64>,
) -> PyResult<String> {
    let (lines, mut options) = (source.lines()?, Options::default());
    (options.name, options.temperature_c) = (Some(name), temperature_c);
    options.contrast = contrast_percent.map(defaults::contrast).transpose().map_err(exception)?;
    options.wave = frequency_ghz.map(Wave::from_ghz).or(wavelength_um.map(Wave::from_um));
    let mut fit = py.detach(|| Fit::of(lines, &options)).map_err(exception)?;
    fit.notes.iter_mut().for_each(|note| *note = reword(note));
    let mut keys = fit.keys();
    keys.insert("spec".into(), fit.spec.into());
    Ok(serde_json::Value::Object(keys).to_string())
}
