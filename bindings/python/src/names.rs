//! Numbers the distinct strings of a NumPy array, several times as fast as NumPy can compare them.

use crate::arrays::zeros;
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use std::collections::HashMap;

const CACHE_SLOTS: usize = 256;

/// Takes the characters of strings that are each `width` long. Returns the index of the first
/// occurrence of each distinct string, and the position of every string in that list.
#[pyfunction]
pub fn number_strings<'py>(
    characters: PyReadonlyArray1<'py, u32>,
    width: usize,
) -> PyResult<(Vec<usize>, Bound<'py, PyArray1<f64>>)> {
    let strings = characters.as_slice()?.chunks_exact(width.max(1));
    let codes = zeros(characters.py(), [1, strings.len()])?;
    let (mut firsts, mut known) = (Vec::new(), HashMap::new());
    // The sum of the characters tells a few names apart, and costs far less than a hash.
    let mut cache: [(&[u32], f64); CACHE_SLOTS] = [(&[], 0.0); _];
    for ((index, string), code) in strings.enumerate().zip(codes.try_readwrite()?.as_slice_mut()?) {
        let sum = string.iter().fold(0_u32, |sum, &character| sum.wrapping_add(character));
        let slot = &mut cache[sum as usize % CACHE_SLOTS];
        if slot.0 != string {
            let position = *known.entry(string).or_insert_with(|| {
                firsts.push(index);
                firsts.len() - 1
            });
            *slot = (string, position as f64);
        }
        *code = slot.1;
    }
    Ok((firsts, codes))
}
