//! An engine that a Python object keeps between calls, together with the data that it borrows.

use crate::requests::LinkQuery;
use fogtab_scenario::link::Engine;
use pyo3::prelude::*;
use std::sync::Arc;

pub struct KeptEngine {
    engine: Arc<Engine<'static>>,
    /// The immutable tables and other data that the engine borrows.
    _owners: [Option<Py<PyAny>>; 5],
}

impl KeptEngine {
    /// Keeps the engine of `query`, without its cloud layers.
    pub fn of(query: &LinkQuery<'_>) -> PyResult<Self> {
        let owners = [
            query.table.clone().map(Bound::into_any),
            query.rain_table.clone().map(Bound::into_any),
            query.lines.clone().map(Bound::into_any),
            query.spectrum.clone().map(Bound::into_any),
            query.profile.clone().map(Bound::into_any),
        ];
        let engine = query.requests()?.engine.with_clouds(&[]);
        // SAFETY: with its clouds removed, the engine borrows only from `owners`, which are
        // immutable and outlive it.
        let engine = unsafe { std::mem::transmute::<Engine<'_>, Engine<'static>>(engine) };
        Ok(Self { engine: Arc::new(engine), _owners: owners.map(|owner| owner.map(Bound::unbind)) })
    }

    pub fn get(&self) -> &Engine<'_> {
        &self.engine
    }

    /// Borrows the engine for a field of the struct that holds `self`.
    ///
    /// # Safety
    /// Whatever borrows from the result must be dropped before `self`.
    pub unsafe fn get_static(&self) -> &'static Engine<'static> {
        // SAFETY: the engine is on the heap, so it does not move when `self` does.
        unsafe { &*Arc::as_ptr(&self.engine) }
    }
}
