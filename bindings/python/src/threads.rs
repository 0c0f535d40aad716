//! Work on every core, in a process that may have been forked.
//!
//! A child inherits a pool but none of its threads, so rayon's global one is never used.

use crate::arrays::check_room;
use crate::interrupt::{Stop, on_pool};
use numpy::ndarray::{ArrayViewMut2, Axis};
use numpy::{PyArray2, PyArrayMethods};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Mutex, PoisonError};

/// How many pieces are worked on before a fault is looked for.
const PIECES_AT_ONCE: usize = 256;

/// This process's pool. The lock is only ever held with Python's own, which a fork holds too.
pub fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut kept = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match *kept {
        Some((process, pool)) if process == std::process::id() => Ok(pool),
        _ => {
            let pool = ThreadPoolBuilder::new()
                .build()
                .map_err(|error| PyOSError::new_err(error.to_string()))?;
            Ok(kept.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
        }
    }
}

pub type Rows<'py> = Bound<'py, PyArray2<f64>>;

/// An array with a row for each key and a column for each point. `work` gets each `piece` of the
/// columns with its first place. The first fault in the points' order is raised. Up to `brief`
/// points take too little time to need threads, or a look at Ctrl-C.
pub fn fill<'py>(
    py: Python<'py>,
    [keys, size]: [usize; 2],
    [piece, brief]: [usize; 2],
    work: impl Fn(usize, ArrayViewMut2<'_, f64>, &Stop) -> PyResult<()> + Sync,
) -> PyResult<Rows<'py>> {
    check_room::<f64>([keys, size])?;
    let rows = PyArray2::zeros(py, [keys, size], false);
    let mut borrowed = rows.try_readwrite()?;
    let mut all = borrowed.as_array_mut();
    if size > 0 && size <= brief {
        return py.detach(|| work(0, all, &Stop::default())).map(|()| rows.clone());
    }
    let fault = on_pool(py, pool(py)?, |stop| {
        let slabs = all.axis_chunks_iter_mut(Axis(1), piece * PIECES_AT_ONCE).enumerate();
        slabs.take_while(|_| !stop.is_asked()).find_map(|(slab, mut columns)| {
            let pieces: Vec<_> = columns.axis_chunks_iter_mut(Axis(1), piece).collect();
            let pieces = pieces.into_par_iter().enumerate().filter(|_| !stop.is_asked());
            let start = |place| (slab * PIECES_AT_ONCE + place) * piece;
            pieces.find_map_first(|(place, out)| work(start(place), out, stop).err())
        })
    })?;
    fault.map_or(Ok(rows.clone()), Err)
}
