//! The module `lr26._core`. It only carries values across: the physics, the checks and the defaults are the
//! library's, and `python/lr26` gives them their Python form.

mod case;
#[path = "../../src/cli/mod.rs"]
mod cli;
mod convert;
mod solution;
mod studies;
mod threads;
mod work;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the command line, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| cli::run(arguments))
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::case::{Case, shipped};
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use super::solution::{Figure, Solution, Stored};
    #[pymodule_export]
    use super::studies::{Report, compare, converge, derive, explain, onsager, slip, sweep, verify, verify_table};
    #[pymodule_export]
    use super::threads::{after_fork, before_fork};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
