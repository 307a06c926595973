//! Runs the library's work without the GIL, on threads of its own. The caller's thread stays free to notice
//! Ctrl-C and to show progress.

use lr26::ErrorKind;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Signals and progress are attended to this often.
const TICK: Duration = Duration::from_millis(100);

pyo3::import_exception!(lr26._errors, InputError);
pyo3::import_exception!(lr26._errors, FileError);
pyo3::import_exception!(lr26._errors, NoSolutionError);

/// The exception for a failure, with the command's text.
pub fn exception(error: lr26::Error) -> PyErr {
    let text = error.to_string();
    match error.kind() {
        ErrorKind::File => FileError::new_err(text),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(text),
        _ if error.status() == 3 => NoSolutionError::new_err(text),
        _ => InputError::new_err(text),
    }
}

/// This process's threads. A forked child has none of its parent's, and so starts its own.
fn pool() -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.filter(|(owner, _)| *owner == std::process::id()) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().build().map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
    Ok(known.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

/// Tells running work to end.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn is_asked(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// A case whose solves end when they are told to.
    pub fn watching(&self, case: &lr26::Case) -> lr26::Case {
        let stop = self.clone();
        case.clone().watched(move |_| !stop.is_asked())
    }
}

/// Does `work`, and calls `tick` while it lasts. An exception from that or from a signal's handler asks the work
/// to stop, and is returned beside what the work then gives.
pub fn attended<T: Send>(
    py: Python<'_>,
    tick: impl Fn(Python<'_>) -> PyResult<()> + Sync,
    work: impl FnOnce(&Stop) -> T + Send,
) -> PyResult<(T, Option<PyErr>)> {
    let pool = pool()?;
    let stop = Stop::default();
    let guarded = || catch_unwind(AssertUnwindSafe(|| work(&stop)));
    let mut raised = None;
    let outcome = py.detach(|| {
        // A user's function that solves a case of its own is already on one of the threads.
        if pool.current_thread_index().is_some() {
            return Some(guarded());
        }
        let (sender, receiver) = channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(guarded())));
            loop {
                match receiver.recv_timeout(TICK) {
                    Err(RecvTimeoutError::Timeout) if raised.is_some() => {}
                    Err(RecvTimeoutError::Timeout) => {
                        raised = Python::attach(|py| py.check_signals().and_then(|()| tick(py))).err();
                        stop.0.store(raised.is_some(), Ordering::Relaxed);
                    }
                    outcome => return outcome.ok(),
                }
            }
        })
    });
    match outcome {
        Some(Ok(value)) => Ok((value, raised)),
        _ => Err(PyRuntimeError::new_err("lr26 met an internal error; please report it with the case that caused it")),
    }
}

/// Does `work`, unless Ctrl-C ends it.
pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce(&Stop) -> lr26::Result<T> + Send) -> PyResult<T> {
    let (outcome, raised) = attended(py, |_| Ok(()), work)?;
    raised.map_or_else(|| outcome.map_err(exception), Err)
}
