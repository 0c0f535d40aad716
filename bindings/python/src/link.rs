//! Whole links.

use crate::fault::{exception, exception_at};
use crate::requests::LinkQuery;
use crate::threads::{Rows, fill};
use fogtab_scenario::link::{Answer, Engine, Notes, Output};
use fogtab_scenario::schema::Python as Syntax;
use pyo3::prelude::*;
use std::sync::{Mutex, PoisonError};

const PIECE: usize = 512;
const NAME_KEYS: [&str; 4] = ["gas_model", "rain_model", "fog_low", "fog_high"];

#[derive(IntoPyObject)]
pub struct Links<'py> {
    /// Of the first rows, which hold numbers.
    keys: Vec<&'static str>,
    /// Of the other rows, which hold places in `names`.
    name_keys: Vec<&'static str>,
    rows: Rows<'py>,
    names: Vec<String>,
    notes: Vec<String>,
    left_out: String,
}

#[inline]
fn names_of<'a>(engine: &'a Engine<'_>, answer: &Answer) -> [&'a str; 4] {
    let found = &answer.figures.assessment;
    let fog =
        |fog: Option<fogtab::Fog>| fog.and_then(|fog| engine.fog_name(fog)).unwrap_or_default();
    // A water content alone has no fog at either end.
    let range = answer.request.fog.and(found.fog_range);
    [
        found.gas.map_or("", |gas| gas.1.name()),
        found.rain_model.name(),
        fog(range.map(|range| range.low_fog)),
        fog(range.map(|range| range.high_fog)),
    ]
}

#[inline]
fn place_of<'a>(known: &mut Vec<&'a str>, text: &'a str) -> usize {
    // The same text nearly always comes from the same place.
    let found = known.iter().position(|&known| std::ptr::eq(known, text) || known == text);
    found.unwrap_or_else(|| {
        known.push(text);
        known.len() - 1
    })
}

#[pyfunction]
pub fn link<'py>(py: Python<'py>, query: LinkQuery<'py>) -> PyResult<Links<'py>> {
    let (requests, size) = (query.requests()?, query.size);
    let (outline, engine) = (requests.outline(), &requests.engine);
    let outputs: Vec<Output> =
        Output::ALL.iter().copied().filter(|&output| engine.reports(output, &outline)).collect();
    let name_count = if Output::FogLow.is_asked_by(&outline) { 4 } else { 2 };
    let shared = Mutex::new((Vec::new(), Notes::default()));
    let brief = if query.is_costly() { 1 } else { PIECE };
    let rows =
        fill(py, [outputs.len() + name_count, size], [PIECE, brief], |start, mut out, stop| {
            let (mut names, mut notes) = (Vec::new(), Notes::default());
            let (mut answers, mut request) = (engine.answers(), requests.at(start));
            let count = out.ncols();
            let mut rows = out.rows_mut().into_iter().filter_map(|row| row.into_slice());
            // What is not reported has no cells.
            let mut numbers: [&mut [f64]; Output::ALL.len()] =
                std::array::from_fn(|_| Default::default());
            outputs.iter().zip(&mut rows).for_each(|(&output, row)| numbers[output as usize] = row);
            let mut codes: Vec<&mut [f64]> = rows.collect();
            for (place, column) in (start..).zip(0..count) {
                if stop.is_asked() {
                    return Ok(());
                }
                let answer = answers
                    .to(requests.move_to(place, &mut request))
                    .map_err(|error| exception_at(place, size, error))?;
                // A total that lacks a part would mislead.
                answer.total().map_err(exception)?;
                answer.each(|output, value| {
                    if let Some(cell) = numbers[output as usize].get_mut(column) {
                        *cell = value.unwrap_or(f64::NAN);
                    }
                });
                for (row, name) in codes.iter_mut().zip(names_of(engine, answer)) {
                    row[column] = place_of(&mut names, name) as f64;
                }
                notes |= answer.note_set();
            }
            let (all_names, all_notes) =
                &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            let places: Vec<f64> =
                names.into_iter().map(|name| place_of(all_names, name) as f64).collect();
            codes
                .iter_mut()
                .flat_map(|row| row.iter_mut())
                .for_each(|own| *own = places[*own as usize]);
            *all_notes |= notes;
            Ok(())
        })?;
    let (names, notes) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(Links {
        keys: outputs.into_iter().map(Output::key).collect(),
        name_keys: NAME_KEYS[..name_count].into(),
        rows,
        names: names.into_iter().map(Into::into).collect(),
        notes: notes.texts(&Syntax).collect(),
        left_out: engine.left_out(&outline),
    })
}
