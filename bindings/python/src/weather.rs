//! A link through a weather record.

use crate::fault::{exception, reword};
use crate::record::Source;
use crate::requests::LinkQuery;
use crate::threads::pool;
use fogtab_scenario::weather::{Options, Record, Site};
use pyo3::prelude::*;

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
    let (paths, columns) = match source {
        Source::File(path) => (vec![path], None),
        Source::Files(paths) => (paths, None),
        columns => (Vec::new(), Some(columns.lines()?)),
    };
    // Ctrl-C shows only on this thread, so it does the reading, which is most of the work.
    let mut interrupt = Ok(());
    let mut watch = |_| {
        interrupt = Python::attach(|py| py.check_signals());
        interrupt.is_ok()
    };
    let record = py.detach(|| match columns {
        Some(lines) => Record::read(lines, &options, &request, &mut watch),
        None => Record::open_all(&paths, &options, &request, &mut watch),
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
