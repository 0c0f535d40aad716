//! The air's transfer function, at points that broadcast.

use crate::arrays::zeros;
use crate::fault::exception;
use crate::requests::{LinkQuery, Requests};
use fogtab::Wave;
use fogtab::link::{Band, Caveat, Caveats, Tone};
use fogtab_scenario::Error;
use fogtab_scenario::link::Input;
use numpy::{Complex64, PyArray1, PyArrayMethods};
use pyo3::prelude::*;

/// So that the tones take little room beside the result.
const LONGEST_BAND: usize = 1 << 20;

/// H(f) at each point, and the caveats. Neighbours that differ only in their wave make a band, and
/// the next such run reuses it if it can.
fn transfers(requests: &Requests<'_>, out: &mut [[f64; 2]]) -> Result<Caveats, Error> {
    let (size, mut caveats, mut start) = (out.len(), Caveats::default(), 0);
    let (mut prepared, mut prepared_for) =
        (None::<Band<'_, Vec<Tone>>>, (Vec::<Wave>::new(), None));
    while start < size {
        let last = size.min(start + LONGEST_BAND);
        let end =
            (start + 1..last).find(|&place| !requests.are_alike(start, place)).unwrap_or(last);
        let request = requests.at(start);
        let (travelled, weather, gas) =
            (request.travelled()?, requests.engine.weather(&request)?, request.get(Input::Gas));
        let waves = (start..end)
            .map(|place| Ok(requests.at(place).carrier()?.wave))
            .collect::<Result<Vec<_>, Error>>()?;
        let reused = prepared
            .take()
            .filter(|_| prepared_for.0 == waves && prepared_for.1 == gas)
            .and_then(|mut band| band.set_weather(&weather).ok().map(|()| band));
        let band =
            reused.map_or_else(|| requests.engine.band(&request, waves.iter().copied()), Ok)?;
        band.transfer(travelled, &mut out[start..end])?;
        caveats |= band.caveats();
        (prepared, prepared_for, start) = (Some(band), (waves, gas), end);
    }
    Ok(caveats)
}

pub type Complexes<'py> = Bound<'py, PyArray1<Complex64>>;

pub fn as_pairs(values: &mut [Complex64]) -> &mut [[f64; 2]] {
    // SAFETY: a complex number is laid out as its two parts.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) }
}

/// With the caveats that are worth a warning: those of a model that is partly missing.
#[pyfunction]
pub fn transfer<'py>(
    py: Python<'py>,
    query: LinkQuery<'py>,
) -> PyResult<(Complexes<'py>, Vec<&'static str>)> {
    let (requests, result) = (query.requests()?, zeros(py, [1, query.size])?);
    let mut borrowed = result.try_readwrite()?;
    let out = as_pairs(borrowed.as_slice_mut()?);
    let caveats = py.detach(|| transfers(&requests, out)).map_err(exception)?;
    let grave = caveats
        .iter()
        .filter(|caveat| matches!(caveat, Caveat::NearEndOfLines | Caveat::SurplusLines));
    Ok((result.clone(), grave.map(Caveat::text).collect()))
}
