//! The Rust side of `fogtab.Band`, which keeps its attenuation per frequency between calls.

use crate::arrays::{Array, check_memory, zeros};
use crate::fault::exception;
use crate::interrupt::InterruptCheck;
use crate::kept_engine::KeptEngine;
use crate::requests::LinkQuery;
use crate::tones::{BandChunk, ChunkedBand};
use crate::transfer::{Complexes, as_pairs, warnings};
use fogtab::link::{Caveat, Tone};
use fogtab::{BatchError, Distance, Wave};
use fogtab_scenario::Error;
use fogtab_scenario::link::{Input, Request};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::prelude::*;

type StaticChunk = BandChunk<'static>;

const VALUES_PER_INTERRUPT_CHECK: usize = 1 << 20;

#[pyclass(module = "fogtab._native")]
pub struct Band {
    band: ChunkedBand<'static>,
    /// The current weather, with the first frequency of the band.
    request: Request,
    frequency_count: usize,
    /// `band` borrows this, so it must be declared, and therefore dropped, after `band`.
    engine: KeptEngine,
}

impl Band {
    /// Returns a flat array with a row for each distance and a column for each frequency.
    fn evaluate<'py, T: Element>(
        &self,
        distances_km: &Array<'py>,
        evaluate_chunk: impl Fn(&StaticChunk, Distance, &mut [T]) -> Result<(), BatchError> + Sync,
    ) -> PyResult<Bound<'py, PyArray1<T>>> {
        let (py, distances) = (distances_km.py(), distances_km.as_slice()?);
        let result = zeros(py, [distances.len(), self.frequency_count])?;
        let mut borrowed = result.try_readwrite()?;
        let out = borrowed.as_slice_mut()?;
        let (frequency_count, rows) = (
            self.frequency_count.max(1),
            VALUES_PER_INTERRUPT_CHECK.div_ceil(self.frequency_count.max(1)),
        );
        for (out, distances) in out.chunks_mut(frequency_count * rows).zip(distances.chunks(rows)) {
            py.detach(|| {
                let mut rows = out.chunks_mut(frequency_count).zip(distances);
                rows.try_for_each(|(out, &km)| {
                    self.band.evaluate(Distance::from_km(km), out, &evaluate_chunk)
                })
            })?;
            py.check_signals()?;
        }
        Ok(result.clone())
    }
}

#[pymethods]
impl Band {
    /// Only the frequency or wavelength may vary between the points of the query.
    #[new]
    fn new(py: Python<'_>, query: LinkQuery<'_>) -> PyResult<Self> {
        let requests = query.requests()?;
        check_memory::<(Wave, Tone)>([1, query.size])?;
        let engine = KeptEngine::of(&query)?;
        // SAFETY: the band is dropped before the engine.
        let static_engine = unsafe { engine.get_static() };
        let mut request = requests.at(0);
        let waves = (0..query.size)
            .map(|index| Ok(requests.move_to(index, &mut request).carrier()?.wave))
            .collect::<Result<Vec<_>, Error>>();
        let chunk_size = query.chunk_size();
        let (waves, request) = (waves.map_err(exception)?, requests.at(0));
        Ok(Self {
            band: py.detach(|| {
                ChunkedBand::new(
                    static_engine,
                    &request,
                    &waves,
                    chunk_size,
                    &mut InterruptCheck::new(),
                )
            })?,
            request,
            frequency_count: query.size,
            engine,
        })
    }

    fn set_weather(&mut self, query: LinkQuery<'_>) -> PyResult<()> {
        let mut request = query.requests()?.at(0);
        let weather = self.engine.get().weather(&request).map_err(exception)?;
        self.band.set_weather(&weather, &request, &mut InterruptCheck::new())?;
        for input in [Input::Frequency, Input::Wavelength, Input::Gas] {
            request.set(input, self.request.get(input));
        }
        self.request = request;
        Ok(())
    }

    fn losses_db<'py>(&self, distances_km: Array<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        self.evaluate(&distances_km, StaticChunk::losses_db)
    }

    fn transfer<'py>(&self, distances_km: Array<'py>) -> PyResult<Complexes<'py>> {
        self.evaluate(&distances_km, |band, distance, out| band.transfer(distance, as_pairs(out)))
    }

    fn notes(&self) -> Vec<String> {
        let caveats = self.band.caveats().iter().map(Caveat::text).map(Into::into);
        caveats.chain(warnings(self.engine.get(), self.request)).collect()
    }
}
