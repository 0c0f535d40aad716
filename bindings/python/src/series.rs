//! A series of spectra in a file.

use crate::fault::exception;
use crate::interrupt::Watch;
use crate::query::{Layout, Query, is_given};
use crate::record::lines_of;
use fogtab_input::{Row, Span};
use fogtab_scenario::point::{Question, Spectra};
use numpy::PyArray1;
use pyo3::prelude::*;
use std::path::PathBuf;

#[derive(IntoPyObject)]
pub struct Series<'py> {
    layout: Layout,
    /// Each row's values, one row after another.
    values: Bound<'py, PyArray1<f64>>,
    carried: Vec<(String, Vec<String>)>,
}

/// At the query's first wave and temperature.
#[pyfunction]
pub fn series<'py>(
    py: Python<'py>,
    query: Query<'py>,
    water: Option<&str>,
    path: PathBuf,
    bins: &str,
) -> PyResult<Series<'py>> {
    let (points, mut question) = (query.points(true, water, None)?, Question::default());
    let (engine, request) = (&points.engine, points.request(0));
    question.wavelength_um = Some(Span::One(request.carrier.wave.um()));
    question.temperature_c = Some(request.temperature_c);
    let (spectra, mut file) =
        Spectra::open(lines_of(&path)?, bins, &question, engine).map_err(exception)?;
    let layout = Layout::of(engine, false);
    let (places, mut carried): (Vec<_>, Vec<_>) =
        spectra.other_columns().map(|(place, name)| (place, (name, Vec::new()))).unzip();
    let (mut values, mut row) = (Vec::new(), Row::default());
    py.detach(|| {
        let mut watch = Watch::new();
        while file.read(&mut row).map_err(exception)? {
            watch.check()?;
            let answered = spectra.answer(&row, |request, answer| {
                engine.each_cell(
                    |key| is_given(key, false),
                    request,
                    answer,
                    |cell| values.push(layout.number(cell)),
                )
            });
            answered.map_err(exception)?;
            for (&place, (_, cells)) in places.iter().zip(&mut carried) {
                cells.push(row.cell(place).into());
            }
        }
        Ok::<_, PyErr>(())
    })?;
    Ok(Series { layout, values: PyArray1::from_vec(py, values), carried })
}
