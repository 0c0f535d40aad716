//! Evaluates a file that holds a time series of droplet size distributions.

use crate::fault::{exception, warn};
use crate::interrupt::InterruptCheck;
use crate::measured::Water;
use crate::query::{Layout, Query, is_returned};
use crate::record::open_lines;
use crate::schema::text_options;
use fogtab_input::{Row, Span, make_distinct};
use fogtab_scenario::point::{Question, Spectra};
use fogtab_scenario::schema::Python as Syntax;
use numpy::PyArray1;
use pyo3::prelude::*;
use std::path::PathBuf;

#[derive(IntoPyObject)]
pub struct Series<'py> {
    layout: Layout,
    /// The results in row-major order, with a row for each time.
    values: Bound<'py, PyArray1<f64>>,
    /// The phase function in row-major order, with a row for each time and a column for each angle.
    phase_function: Bound<'py, PyArray1<f64>>,
    /// The name and cells of each column that is not a size bin.
    other_columns: Vec<(String, Vec<String>)>,
}

/// Evaluates every row of the file at the first frequency and temperature of the query.
#[pyfunction]
pub fn series<'py>(
    py: Python<'py>,
    query: Query<'py>,
    water: Option<&Bound<'py, Water>>,
    path: PathBuf,
    bins: &str,
    angles_deg: Vec<f64>,
    options: Vec<(String, String)>,
) -> PyResult<Series<'py>> {
    let (points, mut question) =
        (query.points(true, water.map(Bound::get), None)?, Question::default());
    let (engine, request) = (&points.engine, points.request(0));
    question.wavelength_um = Some(Span::One(request.carrier.wave.um()));
    question.temperature_c = Some(request.temperature_c);
    let lines = open_lines(&path)?.with(&text_options(&options)?).map_err(exception)?;
    let (spectra, mut file) = Spectra::open(lines, bins, &question, engine).map_err(exception)?;
    let layout = Layout::of(engine, |key| is_returned(key, false));
    let mut named: Vec<_> = spectra.other_columns().collect();
    make_distinct(&mut named, &[]);
    let (indices, mut other_columns): (Vec<_>, Vec<_>) =
        named.into_iter().map(|(index, name)| (index, (name, Vec::new()))).unzip();
    let (mut values, mut phase_function, mut row) = (Vec::new(), Vec::new(), Row::default());
    py.detach(|| {
        let mut interrupt = InterruptCheck::new();
        while file.read(&mut row).map_err(exception)? {
            interrupt.check()?;
            let mut of_row = request;
            let answered = spectra.answer(&row, |request, answer| {
                of_row = *request;
                engine.each_cell(
                    |key| is_returned(key, false),
                    request,
                    answer,
                    |cell| values.push(layout.number(cell)),
                )
            });
            answered.map_err(exception)?;
            if !angles_deg.is_empty() {
                let per_sr = spectra.phase_function(engine, &row, &of_row, &angles_deg);
                phase_function.extend(per_sr.map_err(exception)?);
            }
            for (&index, (_, cells)) in indices.iter().zip(&mut other_columns) {
                cells.push(row.cell(index).into());
            }
        }
        Ok::<_, PyErr>(())
    })?;
    warn(py, engine.note().filter(|_| angles_deg.is_empty()))?;
    for note in file.notes() {
        warn(py, Some(&note.render(&Syntax)))?;
    }
    let [values, phase_function] = [values, phase_function].map(|all| PyArray1::from_vec(py, all));
    Ok(Series { layout, values, phase_function, other_columns })
}
