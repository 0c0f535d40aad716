//! `fogtab.Lines`: a HITRAN line list that is read once.

use crate::fault::exception;
use fogtab_scenario::link::GasFiles;
use pyo3::prelude::*;
use std::path::PathBuf;

/// A HITRAN list of absorption lines, for gaseous absorption from 1 to 15 THz.
///
/// Pass it as the `lines` argument of a function, so that the files are read only once. A pickle
/// holds only the paths, and unpickling reads the files again.
///
/// Parameters
/// ----------
/// path : str or path-like
///     A line list of H₂O and O₂ in the 160-column HITRAN .par format, or a HAPI .data file.
/// continuum : str or path-like, optional
///     The MT_CKD water vapour continuum file, absco-ref_wv-mt-ckd.nc. By default the LOWTRAN 7
///     continuum is used, which is less accurate above 2 THz.
///
/// Raises
/// ------
/// InputError
///     If a file is malformed, or the list lacks the strong water vapour lines.
/// OSError
///     If a file cannot be opened.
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

    /// The number of rows in the line list that were skipped.
    ///
    /// A row is skipped if it is for another molecule, has no lower-state energy, or is a duplicate.
    #[getter]
    fn skipped(&self) -> usize {
        self.files.lines_skipped()
    }

    // A pickle holds only the paths, and unpickling reads the files again.
    fn __getnewargs__(&self) -> (PathBuf, Option<PathBuf>) {
        self.paths.clone()
    }

    fn __repr__(&self) -> String {
        format!("<fogtab.Lines: {}>", self.files.summary())
    }
}
