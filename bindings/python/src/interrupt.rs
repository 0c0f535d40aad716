//! Lets Ctrl-C stop a long call. Python handles a signal only when the calling thread checks for it.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPool;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const CHECK_INTERVAL: Duration = Duration::from_millis(50);

/// Checks for Ctrl-C during work on the calling thread. It holds the time of the last check.
pub struct InterruptCheck(Instant);

impl InterruptCheck {
    pub fn new() -> Self {
        Self(Instant::now())
    }

    /// Raises KeyboardInterrupt after Ctrl-C. It is cheap enough to call for every row.
    pub fn check(&mut self) -> PyResult<()> {
        if self.0.elapsed() < CHECK_INTERVAL {
            return Ok(());
        }
        self.0 = Instant::now();
        Python::attach(|py| py.check_signals())
    }
}

/// Runs `work` on the calling thread. It must stop once its callback returns false.
pub fn interruptible<P, T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut dyn FnMut(P) -> bool) -> T + Send,
) -> PyResult<T> {
    let (mut interrupt, mut outcome) = (InterruptCheck::new(), Ok(()));
    let result = py.detach(|| {
        work(&mut |_| {
            outcome = interrupt.check();
            outcome.is_ok()
        })
    });
    outcome.map(|()| result)
}

/// Tells other threads that the caller has been interrupted.
#[derive(Default)]
pub struct Stop(AtomicBool);

impl Stop {
    #[inline]
    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Runs `work` on the pool. After Ctrl-C it must return soon, and its result is discarded.
pub fn on_pool<T: Send>(
    py: Python<'_>,
    pool: &ThreadPool,
    work: impl FnOnce(&Stop) -> T + Send,
) -> PyResult<T> {
    let stop = &Stop::default();
    py.detach(|| {
        pool.in_place_scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            scope.spawn(move |_| drop(sender.send(work(stop))));
            loop {
                match receiver.recv_timeout(CHECK_INTERVAL) {
                    Ok(result) => return Ok(result),
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| stop.0.store(true, Ordering::Relaxed))?,
                    Err(_) => {
                        return Err(PyRuntimeError::new_err(
                            "internal error in fogtab: a worker thread panicked",
                        ));
                    }
                }
            }
        })
    })
}
