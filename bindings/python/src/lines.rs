//! A line list, read once.

use crate::fault::exception;
use fogtab_scenario::link::GasFiles;
use pyo3::prelude::*;
use std::path::PathBuf;

/// A HITRAN line list, for the `lines` argument: gas from 1 to 15 THz.
///
/// `continuum` is MT_CKD's file, in place of the built-in continuum.
#[pyclass(frozen, module = "fogtab")]
pub struct Lines {
    pub files: GasFiles,
    paths: (PathBuf, Option<PathBuf>),
}

#[pymethods]
impl Lines {
    #[new]
    #[pyo3(signature = (path, continuum=None))]
    fn new(py: Python<'_>, path: PathBuf, continuum: Option<PathBuf>) -> PyResult<Self> {
        let files = py.detach(|| GasFiles::open(&path, continuum.as_deref())).map_err(exception)?;
        Ok(Self {
            files,
            paths: (std::path::absolute(path)?, continuum.map(std::path::absolute).transpose()?),
        })
    }

    /// How many rows are of other molecules, lack a lower state's energy, or stand twice.
    #[getter]
    fn skipped(&self) -> usize {
        self.files.lines_skipped()
    }

    /// A pickle holds the paths, and the files are read again.
    fn __getnewargs__(&self) -> (PathBuf, Option<PathBuf>) {
        self.paths.clone()
    }

    fn __repr__(&self) -> String {
        format!("<fogtab.Lines: {}>", self.files.summary())
    }
}
