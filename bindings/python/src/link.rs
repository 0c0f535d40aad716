//! Whole links.

use crate::fault::{exception, exception_at, reword};
use crate::requests::LinkQuery;
use crate::threads::{Rows, fill};
use fogtab_scenario::link::{Answer, Engine, Output};
use pyo3::prelude::*;
use std::collections::BTreeSet;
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

fn place_of<T: PartialEq + Copy>(known: &mut Vec<T>, item: T) -> usize {
    known.iter().position(|&known| known == item).unwrap_or_else(|| {
        known.push(item);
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
    let shared = Mutex::new((Vec::new(), BTreeSet::new()));
    let rows = fill(py, [outputs.len() + name_count, size], PIECE, |start, mut out| {
        let (mut names, mut notes) = (Vec::new(), Vec::new());
        let (mut answers, mut request) = (engine.answers(), requests.at(start));
        for (place, mut cells) in (start..).zip(out.columns_mut()) {
            let answer = answers
                .next(requests.move_to(place, &mut request))
                .map_err(|error| exception_at(place, size, error))?;
            // A total that lacks a part would mislead.
            answer.no_total_reason().map_or(Ok(()), |reason| Err(exception(reason)))?;
            let numbers = outputs.iter().map(|&output| answer.get(output).unwrap_or(f64::NAN));
            let codes = names_of(engine, &answer).map(|name| place_of(&mut names, name) as f64);
            cells.iter_mut().zip(numbers.chain(codes)).for_each(|(cell, value)| *cell = value);
            for note in answer.notes() {
                place_of(&mut notes, note);
            }
        }
        let (all_names, all_notes) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
        let codes: Vec<f64> =
            names.into_iter().map(|name| place_of(all_names, name) as f64).collect();
        (outputs.len()..out.nrows())
            .for_each(|row| out.row_mut(row).mapv_inplace(|own| codes[own as usize]));
        all_notes.extend(notes);
        Ok(())
    })?;
    let (names, notes) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(Links {
        keys: outputs.into_iter().map(Output::key).collect(),
        name_keys: NAME_KEYS[..name_count].into(),
        rows,
        names: names.into_iter().map(Into::into).collect(),
        notes: notes.into_iter().map(reword).collect(),
        left_out: engine.left_out(&outline),
    })
}
