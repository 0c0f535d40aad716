//! Opening, building and saving tables.

use crate::exception;
use fogtab::Quantity;
use fogtab_generator::{Spec, StoredTable};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// A table, for the `table` argument of a query.
///
/// `source` is "thz", "optical", "paper", or the path of a .fogtab or HDF5 file.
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
        py.detach(|| StoredTable::from_name_or_path(&source)).map(Self).map_err(exception)
    }

    /// Write .h5, .fogtab, .csv or .h, as the extension says. The file appears whole or not at all.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(path)).map_err(exception)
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
            ("visibility_km", (densest.km(), clearest.km())),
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

    fn __repr__(&self) -> String {
        format!("<fogtab.Table {:?}, fogs {:?}>", self.ranges(), self.fogs())
    }
}

/// Build a table, on all cores.
///
/// `spec` is "thz", "optical", "paper", the path of a TOML file, or TOML text.
#[pyfunction]
pub fn generate(py: Python<'_>, spec: PathBuf) -> PyResult<Table> {
    let build = || {
        let text = spec.to_str().filter(|text| text.contains('=') && !spec.is_file());
        fogtab_generator::generate(
            &text.map_or_else(|| Spec::from_preset_or_path(&spec), Spec::from_toml)?,
            |_| {},
        )
    };
    py.detach(build).map(Table).map_err(exception)
}
