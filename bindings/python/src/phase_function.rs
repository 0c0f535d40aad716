//! The scattering phase function of fog.

use crate::arrays::Array;
use crate::measured::{Spectrum, Water};
use crate::query::Query;
use crate::threads::{Rows, fill};
use numpy::PyReadonlyArray1;
use numpy::ndarray::ArrayView1;
use pyo3::prelude::*;

/// Evaluates groups of points that differ only in the angle. `firsts` has the index in `query` of
/// one point of each group, and `angles_deg` has equally many angles for each group in turn.
/// Returns a column for each group.
#[pyfunction]
pub fn phase_function<'py>(
    py: Python<'py>,
    query: Query<'py>,
    water: Option<&Bound<'py, Water>>,
    spectrum: Option<&Bound<'py, Spectrum>>,
    firsts: PyReadonlyArray1<'py, usize>,
    angles_deg: Array<'py>,
) -> PyResult<Rows<'py>> {
    let points = query.points(true, water.map(Bound::get), spectrum.map(Bound::get))?;
    let (firsts, angles_deg) = (firsts.as_slice()?, angles_deg.as_slice()?);
    let angles = angles_deg.len() / firsts.len().max(1);
    fill(py, [angles, firsts.len()], [1, 1], |start, mut out, _| {
        for (group, mut column) in (start..).zip(out.columns_mut()) {
            let angles_deg = &angles_deg[group * angles..][..angles];
            let values = points.engine.phase_function(&points.request(firsts[group]), angles_deg);
            match points.checked(firsts[group], values)? {
                Some(values) => column.assign(&ArrayView1::from(&values)),
                None => column.fill(f64::NAN),
            }
        }
        Ok(())
    })
}
