//! Link availability from weather station data.

use crate::fault::exception;
use crate::interrupt::{interruptible, on_pool};
use crate::record::Source;
use crate::requests::LinkQuery;
use crate::schema::settings_of;
use crate::threads::pool;
use fogtab_scenario::weather::Record;
use pyo3::prelude::*;

/// Returns the result as JSON. `options` are the named arguments that say how to read the data.
#[pyfunction]
pub fn availability(
    py: Python<'_>,
    source: Source<'_>,
    query: LinkQuery<'_>,
    options: Vec<(String, String)>,
) -> PyResult<String> {
    let requests = query.requests()?;
    let (engine, request) = (&requests.engine, requests.at(0));
    let options = settings_of(&[], &options)?.record_options().map_err(exception)?;
    Record::check(engine, &request).map_err(exception)?;
    let (paths, columns) = match source {
        Source::File(path) => (vec![path], None),
        Source::Files(paths) => (paths, None),
        columns => (Vec::new(), Some(columns.lines()?)),
    };
    let record = interruptible(py, |watch| match columns {
        Some(lines) => Record::read(lines, &options, &request, watch),
        None => Record::open_all(&paths, &options, &request, watch),
    })?;
    let record = record.map_err(exception)?;
    let analysis =
        on_pool(py, pool(py)?, |stop| record.analyse(engine, &mut |_| !stop.is_requested()))?;
    Ok(serde_json::Value::Object(analysis.map_err(exception)?.keys()).to_string())
}
