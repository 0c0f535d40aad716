//! The flat arrays that the Python half hands over.

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Array<'py> = PyReadonlyArray1<'py, f64>;

/// A flat array that may be one value standing for all.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    values: &'a [f64],
    /// Zero for the one value, so that reading needs no branch.
    step: usize,
}

impl<'a> Column<'a> {
    pub fn new(array: &'a Array<'_>, count: usize) -> PyResult<Self> {
        match array.as_slice()? {
            values if values.len() == 1 || values.len() == count => {
                Ok(Self { values, step: usize::from(values.len() != 1) })
            }
            _ => Err(PyValueError::new_err("the arrays differ in length")),
        }
    }

    pub fn optional(array: &'a Option<Array<'_>>, count: usize) -> PyResult<Option<Self>> {
        array.as_ref().map(|array| Self::new(array, count)).transpose()
    }

    #[inline]
    pub fn at(self, place: usize) -> f64 {
        self.values[place * self.step]
    }
}
