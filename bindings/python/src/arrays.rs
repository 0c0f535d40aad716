//! The flat arrays that are exchanged with the Python code.

use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use std::borrow::Cow;

pub type Array<'py> = PyReadonlyArray1<'py, f64>;

/// An allocation of up to this many values is assumed to succeed.
const MAX_UNCHECKED_VALUES: usize = 1 << 16;

/// Raises MemoryError if an array of this shape cannot be allocated. Rust would abort instead.
pub fn check_memory<T>([rows, columns]: [usize; 2]) -> PyResult<()> {
    let count = rows.saturating_mul(columns);
    let mut trial = Vec::<T>::new();
    if count > MAX_UNCHECKED_VALUES && trial.try_reserve_exact(count).is_err() {
        let gib = count as f64 * size_of::<T>() as f64 / f64::from(1 << 30);
        return Err(PyMemoryError::new_err(format!(
            "{rows} by {columns} values need {gib:.1} GiB, which cannot be allocated; split the call into smaller ones"
        )));
    }
    // Without this, the compiler may remove the trial allocation and assume that it succeeded.
    std::hint::black_box(&trial);
    Ok(())
}

/// Allocates a flat array of zeros for a result of this shape.
pub fn zeros<T: Element>(py: Python<'_>, shape: [usize; 2]) -> PyResult<Bound<'_, PyArray1<T>>> {
    check_memory::<T>(shape)?;
    Ok(PyArray1::zeros(py, shape[0] * shape[1], false))
}

/// The values of one argument: one for each point, or a single value for all points.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    values: &'a [f64],
    /// Zero for a single value, so that reading needs no branch.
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

    pub const fn of_one(value: &'a f64) -> Self {
        Self { values: std::slice::from_ref(value), step: 0 }
    }

    /// Finds the argument with this name, if it was given.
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
    pub fn at(self, index: usize) -> f64 {
        self.values[index * self.step]
    }

    pub fn has_nan(self) -> bool {
        self.values.iter().any(|value| value.is_nan())
    }

    /// The values of `count` points from `start`, which a loop can read faster than with `at`.
    pub fn window(self, start: usize, count: usize) -> Cow<'a, [f64]> {
        match self.step {
            0 if count > 1 => vec![self.values[0]; count].into(),
            step => self.values[start * step..][..count].into(),
        }
    }
}
