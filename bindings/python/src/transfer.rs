//! The air's transfer function, at points that broadcast.

use crate::arrays::zeros;
use crate::fault::exception;
use crate::interrupt::Watch;
use crate::requests::{LinkQuery, Requests};
use crate::tones::{Piece, Tones};
use fogtab::link::{Caveat, Caveats};
use fogtab_scenario::Error;
use fogtab_scenario::link::{Engine, Input, Request};
use fogtab_scenario::schema::Python as Syntax;
use numpy::{Complex64, PyArray1, PyArrayMethods};
use pyo3::prelude::*;

/// So that the tones take little room beside the result.
const LONGEST_BAND: usize = 1 << 20;

/// H(f) at each point, and the caveats. Neighbours that differ only in their wave make a band, and
/// the next such run reuses it if it can.
fn transfers(
    requests: &Requests<'_>,
    piece_tones: usize,
    out: &mut [[f64; 2]],
) -> PyResult<Caveats> {
    let (size, mut caveats, mut start, mut watch) =
        (out.len(), Caveats::default(), 0, Watch::new());
    let mut prepared = None::<(Tones<'_>, _, _)>;
    while start < size {
        watch.check()?;
        let last = size.min(start + LONGEST_BAND);
        let end =
            (start + 1..last).find(|&place| !requests.are_alike(start, place)).unwrap_or(last);
        let (request, engine) = (requests.at(start), &requests.engine);
        let (travelled, gas) = (request.travelled().map_err(exception)?, request.get(Input::Gas));
        let waves = (start..end).map(|place| Ok(requests.at(place).carrier()?.wave));
        let waves = waves.collect::<Result<Vec<_>, Error>>().map_err(exception)?;
        let band = match prepared.take().filter(|own| own.1 == waves && own.2 == gas) {
            Some((mut band, ..)) => {
                band.set_weather(
                    &engine.weather(&request).map_err(exception)?,
                    &request,
                    &mut watch,
                )?;
                band
            }
            None => Tones::new(engine, &request, &waves, piece_tones, &mut watch)?,
        };
        band.over(travelled, &mut out[start..end], Piece::transfer)?;
        caveats |= band.caveats();
        (prepared, start) = (Some((band, waves, gas)), end);
    }
    Ok(caveats)
}

/// The notes on the arguments that have no effect at one point of a band.
pub fn warnings(engine: &Engine<'_>, mut request: Request) -> Vec<String> {
    let notes = engine.answer(request.set(Input::Distance, 1.0)).map(|answer| answer.note_set());
    notes.unwrap_or_default().warnings().texts(&Syntax).collect()
}

pub type Complexes<'py> = Bound<'py, PyArray1<Complex64>>;

pub fn as_pairs(values: &mut [Complex64]) -> &mut [[f64; 2]] {
    // SAFETY: a complex number is laid out as its two parts.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) }
}

/// With what is worth a warning: a model that is partly missing, and an argument with no effect.
#[pyfunction]
pub fn transfer<'py>(
    py: Python<'py>,
    query: LinkQuery<'py>,
) -> PyResult<(Complexes<'py>, Vec<String>)> {
    let (requests, result) = (query.requests()?, zeros(py, [1, query.size])?);
    let mut borrowed = result.try_readwrite()?;
    let out = as_pairs(borrowed.as_slice_mut()?);
    let piece_tones = query.piece_tones();
    let caveats = py.detach(|| transfers(&requests, piece_tones, out))?;
    let mut idle = Vec::new();
    if query.has_options() && query.size > 0 {
        let [first, last] =
            [0, query.size - 1].map(|at| warnings(&requests.engine, requests.at(at)));
        idle.extend(first.into_iter().filter(|text| last.contains(text)));
    }
    let grave = caveats
        .iter()
        .filter(|caveat| matches!(caveat, Caveat::NearEndOfLines | Caveat::SurplusLines));
    Ok((result.clone(), grave.map(|caveat| caveat.text().into()).chain(idle).collect()))
}
