//! Lets a program follow a long solve, and stop it.

use crate::error::{Error, ErrorKind, Result};
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// What a solve is working on. It displays as a short phrase, such as
/// `16 velocities, 41472 unknowns`.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(crate) velocities: usize,
    pub(crate) steps: usize,
    pub(crate) unknowns: usize,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (count, what) in [(self.velocities, "velocities"), (self.steps, "steps")] {
            if count > 0 {
                write!(f, "{count} {what}, ")?;
            }
        }
        write!(f, "{} unknowns", self.unknowns)
    }
}

type Callback = dyn Fn(&Progress) -> bool + Send + Sync;

/// A callback, or none. A solve that unwinds leaves nothing of its own half changed.
#[derive(Default)]
pub struct Watcher(AssertUnwindSafe<Option<Arc<Callback>>>);

impl Watcher {
    pub fn new(callback: impl Fn(&Progress) -> bool + Send + Sync + 'static) -> Self {
        Self(AssertUnwindSafe(Some(Arc::new(callback))))
    }

    /// An error if the callback says to stop.
    pub fn proceed(&self, progress: Progress) -> Result<()> {
        match &*self.0 {
            Some(callback) if !callback(&progress) => Err(Error::new(ErrorKind::Interrupted, "the solve was stopped")),
            _ => Ok(()),
        }
    }
}

impl Clone for Watcher {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.0.clone()))
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "watched" } else { "unwatched" })
    }
}
