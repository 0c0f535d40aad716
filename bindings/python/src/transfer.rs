//! Evaluates the transfer function H(f) at every point of the broadcast arguments.

use crate::arrays::zeros;
use crate::fault::exception;
use crate::interrupt::InterruptCheck;
use crate::requests::{LinkQuery, Requests};
use crate::tones::{BandChunk, ChunkedBand};
use fogtab::link::{Caveat, Caveats};
use fogtab_scenario::Error;
use fogtab_scenario::link::{Engine, Input, Request};
use fogtab_scenario::schema::Python as Syntax;
use numpy::{Complex64, PyArray1, PyArrayMethods};
use pyo3::prelude::*;

/// Limits the memory of a prepared band, so that it stays small next to the result.
const MAX_BAND_FREQUENCIES: usize = 1 << 20;

/// Writes H(f) at each point to `out`, and returns the caveats. Consecutive points that differ only
/// in frequency form a band. The next such run reuses that band if it has the same frequencies.
fn transfers(
    requests: &Requests<'_>,
    chunk_size: usize,
    out: &mut [[f64; 2]],
) -> PyResult<Caveats> {
    let (size, mut caveats, mut start, mut interrupt) =
        (out.len(), Caveats::default(), 0, InterruptCheck::new());
    let mut prepared = None::<(ChunkedBand<'_>, _, _)>;
    while start < size {
        interrupt.check()?;
        let last = size.min(start + MAX_BAND_FREQUENCIES);
        let end = (start + 1..last)
            .find(|&index| !requests.differ_only_in_frequency(start, index))
            .unwrap_or(last);
        let (request, engine) = (requests.at(start), &requests.engine);
        let (travelled, gas) = (request.travelled().map_err(exception)?, request.get(Input::Gas));
        let waves = (start..end).map(|index| Ok(requests.at(index).carrier()?.wave));
        let waves = waves.collect::<Result<Vec<_>, Error>>().map_err(exception)?;
        let band = match prepared.take().filter(|previous| previous.1 == waves && previous.2 == gas)
        {
            Some((mut band, ..)) => {
                band.set_weather(
                    &engine.weather(&request).map_err(exception)?,
                    &request,
                    &mut interrupt,
                )?;
                band
            }
            None => ChunkedBand::new(engine, &request, &waves, chunk_size, &mut interrupt)?,
        };
        band.evaluate(travelled, &mut out[start..end], BandChunk::transfer)?;
        caveats |= band.caveats();
        (prepared, start) = (Some((band, waves, gas)), end);
    }
    Ok(caveats)
}

/// Returns the warnings about arguments that have no effect at one point of a band.
pub fn warnings(engine: &Engine<'_>, mut request: Request) -> Vec<String> {
    let notes = engine.answer(request.set(Input::Distance, 1.0)).map(|answer| answer.note_set());
    notes.unwrap_or_default().warnings().texts(&Syntax).collect()
}

pub type Complexes<'py> = Bound<'py, PyArray1<Complex64>>;

pub fn as_pairs(values: &mut [Complex64]) -> &mut [[f64; 2]] {
    // SAFETY: a complex number is laid out as its real part and then its imaginary part.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) }
}

/// Returns H(f), with warnings about the line list and about arguments that have no effect.
#[pyfunction]
pub fn transfer<'py>(
    py: Python<'py>,
    query: LinkQuery<'py>,
) -> PyResult<(Complexes<'py>, Vec<String>)> {
    let (requests, result) = (query.requests()?, zeros(py, [1, query.size])?);
    let mut borrowed = result.try_readwrite()?;
    let out = as_pairs(borrowed.as_slice_mut()?);
    let chunk_size = query.chunk_size();
    let caveats = py.detach(|| transfers(&requests, chunk_size, out))?;
    let mut no_effect = Vec::new();
    if query.has_options() && query.size > 0 {
        let [first, last] =
            [0, query.size - 1].map(|at| warnings(&requests.engine, requests.at(at)));
        no_effect.extend(first.into_iter().filter(|text| last.contains(text)));
    }
    let serious = caveats
        .iter()
        .filter(|caveat| matches!(caveat, Caveat::NearEndOfLines | Caveat::SurplusLines));
    Ok((result.clone(), serious.map(|caveat| caveat.text().into()).chain(no_effect).collect()))
}
