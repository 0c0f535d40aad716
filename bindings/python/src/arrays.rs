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

    /// The argument of this name, if it was given.
    pub fn named(
        arrays: &'a [(String, Array<'_>)],
        name: &str,
        count: usize,
    ) -> PyResult<Option<Self>> {
        arrays
            .iter()
            .find(|array| array.0 == name)
            .map(|array| Self::new(&array.1, count))
            .transpose()
    }

    #[inline]
    pub fn at(self, place: usize) -> f64 {
        self.values[place * self.step]
    }
}
