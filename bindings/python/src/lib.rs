//! The native half of the Python package. The Python half broadcasts the arguments, and hands
//! each over as a flat array of one value or of all.

mod link;
mod query;
mod table;

use fogtab_generator::Error;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

type Array<'py> = PyReadonlyArray1<'py, f64>;
type Flat<'py> = Bound<'py, PyArray1<f64>>;

/// A flat array that may be one value standing for all.
#[derive(Clone, Copy)]
struct Column<'a> {
    values: &'a [f64],
    /// Zero for the one value, so that reading needs no branch.
    step: usize,
}

impl<'a> Column<'a> {
    fn new(array: &'a Array<'_>, count: usize) -> PyResult<Self> {
        match array.as_slice()? {
            values if values.len() == 1 || values.len() == count => {
                Ok(Self { values, step: usize::from(values.len() != 1) })
            }
            _ => Err(PyValueError::new_err("the arrays differ in length")),
        }
    }

    #[inline]
    fn at(self, place: usize) -> f64 {
        self.values[place * self.step]
    }
}

fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let system = match &error {
        Error::Write { error, .. } => Some(error),
        Error::Open(error) => error.io_error(),
        _ => None,
    };
    match system.map(std::io::Error::raw_os_error) {
        // From the number, Python picks the subclass, such as FileNotFoundError.
        Some(Some(number)) => PyOSError::new_err((number, error.to_string())),
        Some(None) => PyOSError::new_err(error.to_string()),
        None => PyValueError::new_err(error.to_string()),
    }
}

/// Says which point is at fault, where there are several.
fn exception_at(place: usize, count: usize, error: impl Into<Error>) -> PyErr {
    match error.into() {
        error if count > 1 && error.query_error().is_some() => {
            PyValueError::new_err(format!("{error} (at flat index {place})"))
        }
        error => exception(error),
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::link::{fog_loss, free_space_loss, gas_attenuation, link_losses};
    #[pymodule_export]
    use crate::query::{attenuation, attenuation_scalar, quantities};
    #[pymodule_export]
    use crate::table::{Table, generate};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const GHZ_AT_1_UM: f64 = fogtab::Wave::from_um(1.0).ghz();
}
