//! Evaluates `fogtab.link` at every point of the broadcast arguments.

use crate::fault::{exception, exception_at};
use crate::keys::Selection;
use crate::requests::LinkQuery;
use crate::schema::out_of_range_named;
use crate::threads::{Rows, fill};
use fogtab_scenario::link::{Answer, Engine, Notes, Output, ProfileData, Request};
use fogtab_scenario::point::OutOfRange;
use fogtab_scenario::schema::{Python as Syntax, Setting};
use fogtab_scenario::{Error, ErrorKind};
use pyo3::prelude::*;
use std::sync::{Mutex, PoisonError};

const CHUNK: usize = 512;
const NAME_KEYS: [&str; 4] = ["gas_model", "rain_model", "fog_low", "fog_high"];

#[derive(IntoPyObject)]
pub struct LinkResults<'py> {
    /// The keys of the first rows, which hold numbers.
    keys: Vec<&'static str>,
    /// The keys of the remaining rows, which hold indices into `names`.
    name_keys: Vec<&'static str>,
    rows: Rows<'py>,
    names: Vec<String>,
    notes: Vec<String>,
    left_out: String,
    profile: Option<String>,
}

/// The parts of the result that are calculated.
struct Wanted {
    outputs: Vec<Output>,
    /// Indices into `NAME_KEYS`.
    name_indices: Vec<usize>,
    has_notes: bool,
}

impl Wanted {
    fn of(engine: &Engine<'_>, outline: &Request, keys: Option<Vec<String>>) -> PyResult<Self> {
        let outputs = Output::ALL.iter().copied().filter(|&output| engine.reports(output, outline));
        let name_count = if Output::FogLow.is_asked_by(outline) { 4 } else { 2 };
        let texts =
            ["notes", "left_out"].into_iter().chain(engine.profile_data().and(Some("profile")));
        let names = NAME_KEYS[..name_count].iter().copied();
        let selection = Selection::new(
            keys,
            outputs.clone().map(Output::key).chain(names).chain(texts),
            |key| {
                let mut numbers = Output::ALL.iter().map(|output| output.key());
                numbers.any(|known| known == key) || NAME_KEYS.contains(&key) || key == "profile"
            },
        )?;
        Ok(Self {
            outputs: outputs.filter(|output| selection.has(output.key())).collect(),
            name_indices: (0..name_count)
                .filter(|&index| selection.has(NAME_KEYS[index]))
                .collect(),
            has_notes: selection.has("notes"),
        })
    }
}

#[inline]
fn names_of<'a>(engine: &'a Engine<'_>, answer: &Answer) -> [&'a str; 4] {
    let found = &answer.figures.assessment;
    let fog =
        |fog: Option<fogtab::Fog>| fog.and_then(|fog| engine.fog_name(fog)).unwrap_or_default();
    // With a liquid water content alone, the ends of the range have no fog type.
    let range = answer.request.fog.and(found.fog_range);
    [
        found.gas.map_or("", |gas| gas.1.name()),
        found.rain_model.name(),
        fog(range.map(|range| range.low_fog)),
        fog(range.map(|range| range.high_fog)),
    ]
}

/// Returns the index of `text` in `known`, and appends it if it is new.
#[inline]
fn intern<'a>(known: &mut Vec<&'a str>, text: &'a str) -> usize {
    // Equal names nearly always share an address, so compare that first.
    let found = known.iter().position(|&known| std::ptr::eq(known, text) || known == text);
    found.unwrap_or_else(|| {
        known.push(text);
        known.len() - 1
    })
}

/// Whether the values of one point caused the error, rather than the choice of arguments.
pub fn is_of_one_point(error: &Error) -> bool {
    let is_bad_value =
        error.kind() == ErrorKind::OutOfRange || error.kind() == ErrorKind::Conflicting;
    is_bad_value && error.query_error().is_some() && !error.inputs().contains(&Setting::Cloud)
}

/// The points that `out_of_range="nan"` left without a result.
#[derive(Default)]
struct Rejected {
    count: usize,
    first: Option<(usize, Error)>,
}

impl Rejected {
    fn join(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.take().into_iter().chain(other.first).min_by_key(|first| first.0);
    }

    fn note(&self, size: usize) -> Option<String> {
        let (index, error) = self.first.as_ref()?;
        let (count, cause) = (self.count, error.render(&Syntax));
        Some(format!(
            "the results are NaN at {count} of {size} points, first at flat index {index}: {cause}"
        ))
    }
}

#[pyfunction]
pub fn link<'py>(
    py: Python<'py>,
    query: LinkQuery<'py>,
    out_of_range: &str,
    keys: Option<Vec<String>>,
) -> PyResult<LinkResults<'py>> {
    let action = out_of_range_named(out_of_range)?;
    let (mut requests, size) = (query.requests()?, query.size);
    let outline = requests.outline();
    let Wanted { outputs, name_indices, has_notes } = Wanted::of(&requests.engine, &outline, keys)?;
    requests.engine.limit_to(|output| {
        let is_for_notes = matches!(output, Output::EffectiveRadius | Output::SkyTemperature);
        outputs.contains(&output) || (has_notes && is_for_notes)
    });
    let engine = &requests.engine;
    let shared = Mutex::new((Vec::new(), Notes::default(), Rejected::default()));
    let serial_limit = if query.is_costly() { 1 } else { CHUNK };
    let rows = fill(
        py,
        [outputs.len() + name_indices.len(), size],
        [CHUNK, serial_limit],
        |start, mut out, stop| {
            let (mut names, mut notes, mut rejected) =
                (Vec::new(), Notes::default(), Rejected::default());
            let (mut answers, mut request) = (engine.answers(), requests.at(start));
            let count = out.ncols();
            let mut rows = out.rows_mut().into_iter().filter_map(|row| row.into_slice());
            // An output that is not reported keeps an empty slice.
            let mut numbers: [&mut [f64]; Output::ALL.len()] =
                std::array::from_fn(|_| Default::default());
            outputs.iter().zip(&mut rows).for_each(|(&output, row)| numbers[output as usize] = row);
            let mut codes: Vec<&mut [f64]> = rows.collect();
            for (index, column) in (start..).zip(0..count) {
                if stop.is_requested() {
                    return Ok(());
                }
                let (request, clamped) = (requests.move_to(index, &mut request), &mut None);
                let answer = match (answers.to(request), action) {
                    (Ok(answer), _) => Ok(answer),
                    (Err(_), OutOfRange::Clamp) => {
                        engine.clamped_answer(request).map(|answer| &*clamped.insert(answer))
                    }
                    (Err(error), OutOfRange::Empty) if is_of_one_point(&error) => {
                        let cells = numbers.iter_mut().chain(&mut codes);
                        cells
                            .filter_map(|row| row.get_mut(column))
                            .for_each(|cell| *cell = f64::NAN);
                        rejected.join(Rejected { count: 1, first: Some((index, error)) });
                        continue;
                    }
                    (Err(error), _) => Err(error),
                };
                let answer = answer.map_err(|error| exception_at(index, size, error))?;
                // A total without gaseous absorption would mislead, so it is an error or NaN.
                if action != OutOfRange::Empty {
                    answer.total().map_err(exception)?;
                }
                answer.each(|output, value| {
                    if let Some(cell) = numbers[output as usize].get_mut(column) {
                        *cell = value.unwrap_or(f64::NAN);
                    }
                });
                if !codes.is_empty() {
                    let found = names_of(engine, answer);
                    for (row, &index) in codes.iter_mut().zip(&name_indices) {
                        row[column] = intern(&mut names, found[index]) as f64;
                    }
                }
                if has_notes {
                    notes |= answer.note_set();
                }
            }
            let (all_names, all_notes, all_rejected) =
                &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            let indices: Vec<f64> =
                names.into_iter().map(|name| intern(all_names, name) as f64).collect();
            codes
                .iter_mut()
                .flat_map(|row| row.iter_mut())
                .filter(|code| !code.is_nan())
                .for_each(|code| *code = indices[*code as usize]);
            *all_notes |= notes;
            all_rejected.join(rejected);
            Ok(())
        },
    )?;
    let (names, notes, rejected) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(LinkResults {
        keys: outputs.into_iter().map(Output::key).collect(),
        name_keys: name_indices.into_iter().map(|index| NAME_KEYS[index]).collect(),
        rows,
        names: names.into_iter().map(Into::into).collect(),
        notes: rejected.note(size).into_iter().chain(notes.texts(&Syntax)).collect(),
        left_out: engine.left_out(&outline),
        profile: engine.profile_data().map(ProfileData::summary).map(Into::into),
    })
}
