//! A band that stays prepared between calls.

use crate::arrays::{Array, check_room, zeros};
use crate::fault::exception;
use crate::interrupt::Watch;
use crate::requests::LinkQuery;
use crate::tones::{Piece, Tones};
use crate::transfer::{Complexes, as_pairs, warnings};
use fogtab::link::{Caveat, Tone};
use fogtab::{BatchError, Distance, Wave};
use fogtab_scenario::Error;
use fogtab_scenario::link::{Engine, Input, Request};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use std::sync::Arc;

type Prepared = Piece<'static>;

/// How many values are worked out between two looks at Ctrl-C.
const VALUES_AT_ONCE: usize = 1 << 20;

#[pyclass(module = "fogtab._native")]
pub struct Band {
    band: Tones<'static>,
    /// The weather, at the first frequency.
    request: Request,
    count: usize,
    /// What `band` borrows.
    engine: Arc<Engine<'static>>,
    /// The frozen tables, lines and spectrum that the engine borrows in turn.
    _owners: [Option<Py<PyAny>>; 4],
}

impl Band {
    /// The tones' values at the first distance, then at the next.
    fn over<'py, T: Element>(
        &self,
        distances_km: &Array<'py>,
        each: impl Fn(&Prepared, Distance, &mut [T]) -> Result<(), BatchError> + Sync,
    ) -> PyResult<Bound<'py, PyArray1<T>>> {
        let (py, distances) = (distances_km.py(), distances_km.as_slice()?);
        let result = zeros(py, [distances.len(), self.count])?;
        let mut borrowed = result.try_readwrite()?;
        let out = borrowed.as_slice_mut()?;
        let (count, rows) = (self.count.max(1), VALUES_AT_ONCE.div_ceil(self.count.max(1)));
        for (out, distances) in out.chunks_mut(count * rows).zip(distances.chunks(rows)) {
            py.detach(|| {
                let mut rows = out.chunks_mut(count).zip(distances);
                rows.try_for_each(|(out, &km)| self.band.over(Distance::from_km(km), out, &each))
            })?;
            py.check_signals()?;
        }
        Ok(result.clone())
    }
}

#[pymethods]
impl Band {
    /// The query's waves vary, and nothing else does.
    #[new]
    fn new(py: Python<'_>, query: LinkQuery<'_>) -> PyResult<Self> {
        let requests = query.requests()?;
        check_room::<(Wave, Tone)>([1, query.size])?;
        let owners = [
            query.table.clone().map(Bound::into_any),
            query.rain_table.clone().map(Bound::into_any),
            query.lines.clone().map(Bound::into_any),
            query.spectrum.clone().map(Bound::into_any),
        ];
        // SAFETY: but for clouds, the engine borrows only from the owners, which are frozen and kept as long as it is.
        let engine = Arc::new(unsafe {
            std::mem::transmute::<Engine<'_>, Engine<'static>>(requests.engine.with_clouds(&[]))
        });
        // SAFETY: likewise, the engine lies on the heap and is dropped after the band.
        let lasting: &'static Engine<'static> = unsafe { &*Arc::as_ptr(&engine) };
        let mut request = requests.at(0);
        let waves = (0..query.size)
            .map(|place| Ok(requests.move_to(place, &mut request).carrier()?.wave))
            .collect::<Result<Vec<_>, Error>>();
        let piece_tones = query.piece_tones();
        let (waves, request) = (waves.map_err(exception)?, requests.at(0));
        Ok(Self {
            band: py
                .detach(|| Tones::new(lasting, &request, &waves, piece_tones, &mut Watch::new()))?,
            request,
            count: query.size,
            engine,
            _owners: owners.map(|owner| owner.map(Bound::unbind)),
        })
    }

    fn set_weather(&mut self, query: LinkQuery<'_>) -> PyResult<()> {
        let mut request = query.requests()?.at(0);
        let weather = self.engine.weather(&request).map_err(exception)?;
        self.band.set_weather(&weather, &request, &mut Watch::new())?;
        for input in [Input::Frequency, Input::Wavelength, Input::Gas] {
            request.set(input, self.request.get(input));
        }
        self.request = request;
        Ok(())
    }

    fn losses_db<'py>(&self, distances_km: Array<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        self.over(&distances_km, Prepared::losses_db)
    }

    fn transfer<'py>(&self, distances_km: Array<'py>) -> PyResult<Complexes<'py>> {
        self.over(&distances_km, |band, distance, out| band.transfer(distance, as_pairs(out)))
    }

    fn notes(&self) -> Vec<String> {
        let caveats = self.band.caveats().iter().map(Caveat::text).map(Into::into);
        caveats.chain(warnings(&self.engine, self.request)).collect()
    }
}
