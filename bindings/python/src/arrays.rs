//! The flat arrays that the Python half hands over.

use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

pub type Array<'py> = PyReadonlyArray1<'py, f64>;

/// No machine lacks room for so few values.
const FEW: usize = 1 << 16;

/// Raises MemoryError unless there is room for a table of this shape, where Rust would abort.
pub fn check_room<T>([rows, columns]: [usize; 2]) -> PyResult<()> {
    let count = rows.saturating_mul(columns);
    let mut trial = Vec::<T>::new();
    if count > FEW && trial.try_reserve_exact(count).is_err() {
        let gib = count as f64 * size_of::<T>() as f64 / f64::from(1 << 30);
        return Err(PyMemoryError::new_err(format!(
            "{rows} by {columns} values need {gib:.1} GiB, which is more than there is"
        )));
    }
    // Or else the compiler may drop the trial, and take it that it succeeded.
    std::hint::black_box(&trial);
    Ok(())
}

/// A flat result, for a table of this shape.
pub fn zeros<T: Element>(py: Python<'_>, shape: [usize; 2]) -> PyResult<Bound<'_, PyArray1<T>>> {
    check_room::<T>(shape)?;
    Ok(PyArray1::zeros(py, shape[0] * shape[1], false))
}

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
