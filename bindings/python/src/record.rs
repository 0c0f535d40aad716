//! Tabular input, from files or from columns in memory.

use crate::arrays::Array;
use crate::fault::exception;
use fogtab_input::{Lines, Values};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use std::path::{Path, PathBuf};

#[derive(FromPyObject)]
pub enum Cells<'py> {
    Numbers(Array<'py>),
    Text(Vec<PyBackedStr>),
}

#[derive(FromPyObject)]
pub enum Source<'py> {
    File(PathBuf),
    Columns(Vec<(String, Cells<'py>)>),
    Files(Vec<PathBuf>),
}

pub fn open_lines(path: &Path) -> PyResult<Lines> {
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| {
        // Python picks the subclass, such as FileNotFoundError, from the error number.
        match error.raw_os_error().filter(|_| cfg!(unix)) {
            Some(errno) => PyOSError::new_err((errno, format!("{name}: cannot read it: {error}"))),
            None => error.into(),
        }
    })?;
    Lines::new(name, Box::new(file)).map_err(exception)
}

impl Source<'_> {
    pub fn lines(&self) -> PyResult<Lines> {
        let given = match self {
            Self::File(path) if path == Path::new("-") => {
                return Lines::open(path).map_err(exception);
            }
            Self::File(path) => return open_lines(path),
            Self::Files(_) => {
                return Err(exception(
                    "only availability accepts a list of files; give a single file",
                ));
            }
            Self::Columns(columns) => columns,
        };
        let texts: Vec<Vec<&str>> = given
            .iter()
            .map(|(_, cells)| match cells {
                Cells::Text(texts) => texts.iter().map(|text| &**text).collect(),
                Cells::Numbers(_) => Vec::new(),
            })
            .collect();
        let mut values = Vec::new();
        for ((name, cells), texts) in given.iter().zip(&texts) {
            let column = match cells {
                Cells::Numbers(numbers) => Values::Numbers(numbers.as_slice()?),
                Cells::Text(_) => Values::Text(texts),
            };
            values.push((name.as_str(), column));
        }
        Lines::of_columns(&values).map_err(exception)
    }
}
