//! Runs work on all cores, in a process that may have been forked.
//!
//! A forked child inherits a thread pool but not its threads, so rayon's global pool is never used.

use crate::arrays::check_memory;
use crate::interrupt::{Stop, on_pool};
use numpy::ndarray::{ArrayViewMut2, Axis};
use numpy::{PyArray2, PyArrayMethods};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Mutex, PoisonError};

/// The number of chunks that run in parallel before the next ones are started, unless one failed.
const CHUNKS_PER_BATCH: usize = 256;

/// Returns the thread pool of this process. The mutex is locked only under the GIL, which a fork
/// also holds, so a child never inherits it locked.
pub fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut cached = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match *cached {
        Some((process, pool)) if process == std::process::id() => Ok(pool),
        _ => {
            let pool = ThreadPoolBuilder::new()
                .build()
                .map_err(|error| PyOSError::new_err(error.to_string()))?;
            Ok(cached.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
        }
    }
}

pub type Rows<'py> = Bound<'py, PyArray2<f64>>;

/// Fills an array that has a row for each key and a column for each point.
///
/// `work` receives up to `chunk` columns at a time, with the index of the first. If several points
/// fail, the error of the first is raised. Up to `serial_limit` points run on the calling thread,
/// because they finish too soon to need the pool or a check for Ctrl-C.
pub fn fill<'py>(
    py: Python<'py>,
    [keys, size]: [usize; 2],
    [chunk, serial_limit]: [usize; 2],
    work: impl Fn(usize, ArrayViewMut2<'_, f64>, &Stop) -> PyResult<()> + Sync,
) -> PyResult<Rows<'py>> {
    check_memory::<f64>([keys, size])?;
    let rows = PyArray2::zeros(py, [keys, size], false);
    let mut borrowed = rows.try_readwrite()?;
    let mut all = borrowed.as_array_mut();
    if size > 0 && size <= serial_limit {
        return py.detach(|| work(0, all, &Stop::default())).map(|()| rows.clone());
    }
    let error = on_pool(py, pool(py)?, |stop| {
        let batches = all.axis_chunks_iter_mut(Axis(1), chunk * CHUNKS_PER_BATCH).enumerate();
        batches.take_while(|_| !stop.is_requested()).find_map(|(batch, mut columns)| {
            let chunks: Vec<_> = columns.axis_chunks_iter_mut(Axis(1), chunk).collect();
            let chunks = chunks.into_par_iter().enumerate().filter(|_| !stop.is_requested());
            let start = |index| (batch * CHUNKS_PER_BATCH + index) * chunk;
            chunks.find_map_first(|(index, out)| work(start(index), out, stop).err())
        })
    })?;
    error.map_or(Ok(rows.clone()), Err)
}
