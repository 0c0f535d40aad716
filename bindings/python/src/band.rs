//! A band that stays prepared between calls.

use crate::arrays::{Array, check_room, zeros};
use crate::fault::exception;
use crate::requests::LinkQuery;
use crate::transfer::{Complexes, as_pairs};
use fogtab::link::{Band as Tones, Caveat, Tone};
use fogtab::{BatchError, Distance, Wave};
use fogtab_scenario::Error;
use fogtab_scenario::link::Engine;
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use std::sync::Arc;

type Prepared = Tones<'static, Vec<Tone>>;

#[pyclass(module = "fogtab._native")]
pub struct Band {
    band: Prepared,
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
        py.detach(|| {
            out.chunks_mut(self.count.max(1))
                .zip(distances)
                .try_for_each(|(out, &km)| each(&self.band, Distance::from_km(km), out))
        })
        .map_err(exception)?;
        Ok(result.clone())
    }
}

#[pymethods]
impl Band {
    /// The query's waves vary, and nothing else does.
    #[new]
    fn new(query: LinkQuery<'_>) -> PyResult<Self> {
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
        let band =
            waves.and_then(|waves| lasting.band(&requests.at(0), waves)).map_err(exception)?;
        Ok(Self {
            band,
            count: query.size,
            engine,
            _owners: owners.map(|owner| owner.map(Bound::unbind)),
        })
    }

    fn set_weather(&mut self, query: LinkQuery<'_>) -> PyResult<()> {
        let weather = self.engine.weather(&query.requests()?.at(0)).map_err(exception)?;
        self.band.set_weather(&weather).map_err(exception)
    }

    fn losses_db<'py>(&self, distances_km: Array<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        self.over(&distances_km, Prepared::losses_db)
    }

    fn transfer<'py>(&self, distances_km: Array<'py>) -> PyResult<Complexes<'py>> {
        self.over(&distances_km, |band, distance, out| band.transfer(distance, as_pairs(out)))
    }

    fn notes(&self) -> Vec<&'static str> {
        self.band.caveats().iter().map(Caveat::text).collect()
    }
}
