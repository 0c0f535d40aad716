//! Opening, building and saving tables.

use crate::fault::exception;
use crate::threads::pool;
use fogtab::Quantity;
use fogtab_generator::{Progress, Spec, StoredTable};
use fogtab_scenario::names;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// A table, for the `table` argument of a query.
///
/// `source` is "thz", "optical", "rain", "paper", or the path of a .fogtab or HDF5 file.
#[pyclass(frozen, module = "fogtab")]
pub struct Table(StoredTable);

impl Table {
    pub fn inner(&self) -> &fogtab::Table<'static> {
        self.0.table()
    }
}

#[pymethods]
impl Table {
    #[new]
    fn new(py: Python<'_>, source: PathBuf) -> PyResult<Self> {
        let pool = pool(py)?;
        py.detach(|| pool.install(|| names::table(&source))).map(Self).map_err(exception)
    }

    /// Write .h5, .fogtab, .csv or .h, as the extension says. The file appears whole or not at all.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let pool = pool(py)?;
        py.detach(|| pool.install(|| self.0.save(path))).map_err(exception)
    }

    /// The names of the table's fogs.
    #[getter]
    fn fogs(&self) -> Vec<&str> {
        self.inner().fog_names().collect()
    }

    /// The lowest and highest value of each axis, by the name of its argument.
    #[getter]
    fn ranges(&self) -> BTreeMap<&'static str, (f64, f64)> {
        let (shortest, longest) = self.inner().wave_range().into_inner();
        let (densest, clearest) = self.inner().visibility_range().into_inner();
        let (coldest, warmest) = self.inner().temperature_range().into_inner();
        BTreeMap::from([
            ("frequency_ghz", (longest.ghz(), shortest.ghz())),
            ("wavelength_um", (shortest.um(), longest.um())),
            (
                if self.inner().is_rain() { "rain_mm_h" } else { "visibility_km" },
                (densest.km(), clearest.km()),
            ),
            ("temperature_c", (coldest.celsius(), warmest.celsius())),
        ])
    }

    /// The relative error in attenuation that the table stays within.
    #[getter]
    fn tolerance(&self) -> f64 {
        self.inner().tolerance()
    }

    /// The largest error found off the grid, for each quantity that the table holds.
    #[getter]
    fn measured_errors(&self) -> BTreeMap<&'static str, f64> {
        Quantity::ALL
            .into_iter()
            .filter_map(|quantity| Some((quantity.name(), self.inner().measured_error(quantity)?)))
            .collect()
    }

    /// The whole spec that the table was built from, as TOML.
    #[getter]
    fn spec(&self) -> &str {
        self.inner().spec()
    }

    /// A pickle holds the compact table, and needs no file.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (&[u8],))> {
        Ok((py.import("fogtab._native")?.getattr("table_from_bytes")?, (self.inner().as_bytes(),)))
    }

    fn __repr__(&self) -> String {
        format!("<fogtab.Table {:?}, fogs {:?}>", self.ranges(), self.fogs())
    }
}

/// The inverse of pickling.
#[pyfunction]
pub fn table_from_bytes(bytes: Vec<u8>) -> PyResult<Table> {
    fogtab::Table::from_vec(bytes)
        .map(|table| Table(table.into()))
        .map_err(|fault| exception(fault.to_string()))
}

/// Builds on the pool, while this thread passes the progress to `watch` and looks out for Ctrl-C.
#[pyfunction]
pub fn generate(py: Python<'_>, spec: PathBuf, watch: &Bound<'_, PyAny>) -> PyResult<Table> {
    let text = spec.to_str().filter(|text| text.contains('=') && !spec.is_file());
    let spec = text
        .map_or_else(|| names::spec(&spec), |text| Ok(Spec::from_toml(text)?))
        .map_err(exception)?;
    let ((sender, mut receiver), is_wanted) = (mpsc::channel(), Arc::new(AtomicBool::new(true)));
    let wanted = Arc::clone(&is_wanted);
    pool(py)?.spawn(move || {
        // Unwinding is the only way out of a build. It prints nothing, and holds no file open.
        let report = |progress| match wanted.load(Ordering::Relaxed) {
            true => drop(sender.send(Event::Progress(progress))),
            false => resume_unwind(Box::new(())),
        };
        if let Ok(built) =
            catch_unwind(AssertUnwindSafe(|| fogtab_generator::generate(&spec, report)))
        {
            drop(sender.send(Event::Done(Box::new(built))));
        }
    });
    loop {
        let event;
        (event, receiver) =
            py.detach(move || (receiver.recv_timeout(Duration::from_millis(50)), receiver));
        let shown = match event {
            Ok(Event::Done(built)) => return built.map(Table).map_err(exception),
            Ok(Event::Progress(progress)) => {
                watch.call1((progress.activity, progress.done, progress.total)).map(drop)
            }
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Err(RecvTimeoutError::Disconnected) => {
                Err(PyRuntimeError::new_err("the build failed in fogtab itself"))
            }
        };
        shown
            .and_then(|()| py.check_signals())
            .inspect_err(|_| is_wanted.store(false, Ordering::Relaxed))?;
    }
}

enum Event {
    Progress(Progress),
    Done(Box<Result<StoredTable, fogtab_generator::Error>>),
}
