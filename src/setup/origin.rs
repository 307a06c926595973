//! Where a setup came from, so that an error can point there.

use crate::error::{Error, Result};
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

type Blame = dyn Fn(&str, Error) -> Error + Send + Sync + RefUnwindSafe;

#[derive(Clone)]
pub struct Origin {
    blame: Arc<Blame>,
    /// The keys that gave the Knudsen number, and any rates of collision.
    pub knudsen_key: &'static str,
    pub rates_key: String,
}

impl Origin {
    pub fn new(
        blame: impl Fn(&str, Error) -> Error + Send + Sync + RefUnwindSafe + 'static,
        knudsen_key: &'static str,
        rates_key: String,
    ) -> Self {
        Self { blame: Arc::new(blame), knudsen_key, rates_key }
    }

    /// Names a key or a table in an error.
    pub fn blame(&self, key: &str, error: Error) -> Error {
        (self.blame)(key, error)
    }

    /// Refuses a key unless `is_fine`.
    pub fn require(&self, is_fine: bool, key: &str, cause: &str, help: &str) -> Result<()> {
        if is_fine { Ok(()) } else { Err(self.blame(key, Error::input(cause).help(help))) }
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Origin")
    }
}
