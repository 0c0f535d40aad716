//! A link through a weather record.

use crate::arrays::Array;
use crate::fault::{exception, reword};
use crate::requests::LinkQuery;
use crate::threads::pool;
use fogtab_scenario::weather::{Options, Record, Site, Values};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use std::path::PathBuf;

#[derive(FromPyObject)]
pub enum Cells<'py> {
    Numbers(Array<'py>),
    Text(Vec<PyBackedStr>),
}

#[derive(FromPyObject)]
pub enum Source<'py> {
    File(PathBuf),
    Columns(Vec<(String, Cells<'py>)>),
}

/// The report's keys, as JSON.
#[pyfunction]
pub fn availability(
    py: Python<'_>,
    source: Source<'_>,
    query: LinkQuery<'_>,
    provider: Option<String>,
    station: Option<String>,
    site: Option<String>,
    columns: Vec<String>,
) -> PyResult<String> {
    let (requests, mut options) = (query.requests()?, Options::default());
    let (engine, request) = (&requests.engine, requests.at(0));
    (options.provider, options.station, options.columns) = (provider, station, columns);
    options.site = site.map(|site| site.parse::<Site>()).transpose().map_err(exception)?;
    Record::check(engine, &request).map_err(exception)?;

    let (path, given) = match &source {
        Source::File(path) => (Some(path), &[][..]),
        Source::Columns(columns) => (None, &columns[..]),
    };
    let texts: Vec<Vec<&str>> = given
        .iter()
        .map(|(_, cells)| {
            if let Cells::Text(texts) = cells {
                texts.iter().map(|text| &**text).collect()
            } else {
                Vec::new()
            }
        })
        .collect();
    let mut values = Vec::new();
    for ((name, cells), texts) in given.iter().zip(&texts) {
        values.push((
            name.as_str(),
            if let Cells::Numbers(numbers) = cells {
                Values::Numbers(numbers.as_slice()?)
            } else {
                Values::Text(texts)
            },
        ));
    }
    // Ctrl-C shows only on this thread, so it does the reading, which is most of the work.
    let mut interrupt = Ok(());
    let mut watch = |_| {
        interrupt = Python::attach(|py| py.check_signals());
        interrupt.is_ok()
    };
    let record = py.detach(|| match path {
        Some(path) => Record::open(path, &options, &request, &mut watch),
        None => Record::from_columns(&values, &options, &request, &mut watch),
    });
    let (record, pool) = (interrupt.and(record.map_err(exception))?, pool(py)?);
    let mut analysis =
        py.detach(|| pool.install(|| record.analyse(engine, &mut |_| true))).map_err(exception)?;
    analysis
        .notes
        .iter_mut()
        .chain(&mut analysis.no_total_reason)
        .for_each(|text| *text = reword(text));
    Ok(serde_json::Value::Object(analysis.keys()).to_string())
}
