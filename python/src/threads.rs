//! The threads on which the library works, and their rest during a fork.
//!
//! A forked child has only the thread that forked. If another was filling one of the library's tables just then,
//! the child would wait for that table for ever. So a fork first waits until every thread is idle or between two
//! steps of a solve, where it holds no lock.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
struct Rest {
    /// The forks that are under way, and the threads that wait for their end.
    forks: usize,
    resting: usize,
}

pub struct Threads {
    pub pool: ThreadPool,
    /// The process that they belong to.
    owner: u32,
    rest: Mutex<Rest>,
    changed: Condvar,
}

/// It is locked only under the GIL, and so never during a fork.
static THREADS: Mutex<Option<&Threads>> = Mutex::new(None);

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Threads {
    fn started(_: Python<'_>) -> Option<&'static Self> {
        locked(&THREADS).filter(|threads| threads.owner == std::process::id())
    }

    /// This process's threads. A forked child has none of its parent's, and so starts its own.
    pub fn get(py: Python<'_>) -> PyResult<&'static Self> {
        if let Some(threads) = Self::started(py) {
            return Ok(threads);
        }
        let pool = ThreadPoolBuilder::new().build().map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        let threads = Self { pool, owner: std::process::id(), rest: Mutex::default(), changed: Condvar::new() };
        Ok(locked(&THREADS).insert(Box::leak(Box::new(threads))))
    }

    /// If one of these threads calls it during a fork, it waits for that to end.
    pub fn rest(&self) {
        if self.pool.current_thread_index().is_none() {
            return;
        }
        let mut rest = locked(&self.rest);
        if rest.forks > 0 {
            rest.resting += 1;
            self.changed.notify_all();
            rest = self.changed.wait_while(rest, |rest| rest.forks > 0).unwrap_or_else(PoisonError::into_inner);
            rest.resting -= 1;
        }
    }
}

/// Returns once every thread rests.
#[pyfunction]
pub fn before_fork(py: Python<'_>) {
    let Some(threads) = Threads::started(py) else { return };
    let mut rest = locked(&threads.rest);
    rest.forks += 1;
    // This reaches those that are idle, or wait for another.
    threads.pool.spawn_broadcast(|_| threads.rest());
    drop(threads.changed.wait_while(rest, |rest| rest.resting < threads.pool.current_num_threads()));
}

/// Lets the parent's threads go on.
#[pyfunction]
pub fn after_fork(py: Python<'_>) {
    let Some(threads) = Threads::started(py) else { return };
    let mut rest = locked(&threads.rest);
    rest.forks = rest.forks.saturating_sub(1);
    threads.changed.notify_all();
}
