//! Opening, building and saving tables.

use crate::fault::{exception, warn};
use crate::schema::text_options;
use crate::threads::pool;
use fogtab::grid::{Outline, Spacing};
use fogtab::{Quantity, Wave};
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

/// A precomputed Mie table of fog or rain attenuation.
///
/// Pass it as the `table` argument of a function, or as `rain_table` if it is a rain table. Use
/// `generate` to build a new one. A table is immutable, and its pickle needs no file.
///
/// Parameters
/// ----------
/// source : str or path-like
///     The path of a .fogtab or HDF5 file, or the name of a built-in table:
///
///     - "thz": fog from 10 GHz to 15 THz.
///     - "optical": fog from 20 to 0.35 µm.
///     - "rain": rain from 10 GHz to 0.35 µm.
///     - "paper": fog at only 30, 100, 300 and 500 µm, with the refractive indices in Zhang, Wang
///       and Ma, "On The Extinction Characteristics of Terahertz Wave in Fog".
///
/// Raises
/// ------
/// InputError
///     If the name is unknown, or the file is not a valid table.
/// OSError
///     If the file cannot be opened.
///
/// Examples
/// --------
/// Zhang, Wang and Ma give 23.2 dB/km for this case:
///
/// >>> import fogtab
/// >>> table = fogtab.Table("paper")
/// >>> fog = {"visibility_km": 0.1, "fog": "advection"}
/// >>> round(fogtab.attenuation(wavelength_um=300, **fog, table=table), 1)
/// 23.2
/// >>> table.ranges["visibility_km"]
/// (0.01, 10.0)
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

    /// Write the table to a file. A failed write leaves no partial file.
    ///
    /// Parameters
    /// ----------
    /// path : str or path-like
    ///     The file to create or replace. Its extension selects the format: .h5 (HDF5), .fogtab
    ///     (compact binary), .csv or .h (C header). `Table` can open only the first two.
    ///
    /// Raises
    /// ------
    /// InputError
    ///     If the extension is not one of those four.
    /// OSError
    ///     If the file cannot be written.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let pool = pool(py)?;
        py.detach(|| pool.install(|| self.0.save(path))).map_err(exception)
    }

    /// The names of the fog types in the table. The list is empty for a rain table.
    #[getter]
    fn fogs(&self) -> Vec<&str> {
        self.inner().fog_names().collect()
    }

    /// The lowest and highest value of each axis, as a dict of pairs.
    ///
    /// The keys are `frequency_ghz`, `wavelength_um`, `temperature_c` and `visibility_km` (at 2 %
    /// contrast). A rain table has `rain_mm_h` in place of `visibility_km`.
    ///
    /// An axis that was specified as a list, like the wavelengths of "paper", accepts only the
    /// listed values and nothing between them. `repr(table)` shows which axes are lists.
    #[getter]
    fn ranges(&self) -> BTreeMap<&'static str, (f64, f64)> {
        let (shortest, longest) = self.inner().wave_range().into_inner();
        let (lowest, highest) = self.inner().visibility_range().into_inner();
        let (coldest, warmest) = self.inner().temperature_range().into_inner();
        BTreeMap::from([
            ("frequency_ghz", (longest.ghz(), shortest.ghz())),
            ("wavelength_um", (shortest.um(), longest.um())),
            (
                if self.inner().is_rain() { "rain_mm_h" } else { "visibility_km" },
                (lowest.km(), highest.km()),
            ),
            ("temperature_c", (coldest.celsius(), warmest.celsius())),
        ])
    }

    /// The relative error in attenuation that the table was built to meet, such as 0.001.
    #[getter]
    fn tolerance(&self) -> f64 {
        self.inner().tolerance()
    }

    /// The largest interpolation error found between grid points, as a dict by quantity.
    ///
    /// The keys are those of `attenuation`, `extinction`, `scattering`, `absorption`,
    /// `backscatter`, `asymmetry` and `phase` that the table holds. Errors are relative, except
    /// that of `asymmetry`, which is absolute. The error of `phase` is relative to the larger of
    /// phase and extinction.
    #[getter]
    fn measured_errors(&self) -> BTreeMap<&'static str, f64> {
        Quantity::ALL
            .into_iter()
            .filter_map(|quantity| Some((quantity.name(), self.inner().measured_error(quantity)?)))
            .collect()
    }

    /// The complete specification of the table, as TOML text that `generate` accepts.
    #[getter]
    fn spec(&self) -> &str {
        self.inner().spec()
    }

    // A pickle holds the table in the compact format, so it needs no file.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (&[u8],))> {
        Ok((py.import("fogtab._native")?.getattr("table_from_bytes")?, (self.inner().as_bytes(),)))
    }

    fn __repr__(&self) -> String {
        let [wavelength, visibility, temperature] = Outline::of(self.inner()).axes;
        let describe = |(name, range)| {
            let axis = match name {
                "frequency_ghz" | "wavelength_um" => &wavelength,
                "temperature_c" => &temperature,
                _ => &visibility,
            };
            let mut nodes = axis.nodes.clone();
            if name == "frequency_ghz" {
                nodes = nodes.iter().rev().map(|&um| Wave::from_um(um).ghz()).collect();
            }
            format!("{name:?}: {}", describe_axis(axis.spacing, &nodes, range))
        };
        let axes: Vec<String> = self.ranges().into_iter().map(describe).collect();
        format!("<fogtab.Table {{{}}}, fogs {:?}>", axes.join(", "), self.fogs())
    }
}

/// Describes the values that an axis accepts: a range, only those in a list, or any.
fn describe_axis(spacing: Spacing, nodes: &[f64], (min, max): (f64, f64)) -> String {
    const MAX_NODES_SHOWN: usize = 8;
    match spacing {
        Spacing::Any => "any".into(),
        Spacing::Listed if nodes.len() <= MAX_NODES_SHOWN => format!("only {nodes:?}"),
        Spacing::Listed => format!("only {} values from {min:?} to {max:?}", nodes.len()),
        _ => format!("({min:?}, {max:?})"),
    }
}

/// Restores a table from the bytes in its pickle.
#[pyfunction]
pub fn table_from_bytes(bytes: Vec<u8>) -> PyResult<Table> {
    fogtab::Table::from_vec(bytes)
        .map(|table| Table(table.into()))
        .map_err(|error| exception(error.to_string()))
}

/// Generates a table on the thread pool, while this thread calls `on_progress` and checks for Ctrl-C.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    spec: PathBuf,
    on_progress: &Bound<'_, PyAny>,
    options: Vec<(String, String)>,
) -> PyResult<Table> {
    let options = text_options(&options)?;
    let text = spec.to_str().filter(|text| text.contains('=') && !spec.is_file());
    let spec = text
        .map_or_else(
            || names::spec_with(&spec, &options),
            |text| Ok(Spec::from_toml_with(text, &options)?),
        )
        .map_err(exception)?;
    warn(py, spec.note())?;
    let ((sender, mut receiver), is_wanted) = (mpsc::channel(), Arc::new(AtomicBool::new(true)));
    let wanted = Arc::clone(&is_wanted);
    pool(py)?.spawn(move || {
        // Unwinding is the only way to cancel the generator. It prints nothing, and no file is open.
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
                on_progress.call1((progress.activity, progress.done, progress.total)).map(drop)
            }
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Err(RecvTimeoutError::Disconnected) => Err(PyRuntimeError::new_err(
                "internal error in fogtab: the table generator panicked",
            )),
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
