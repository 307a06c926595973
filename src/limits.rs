//! Limits far above real use. Input past one is refused before anything is allocated for it.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Unknowns of one run, summed over its modes.
pub const UNKNOWNS: usize = 5_000_000;
/// Estimated bytes of one matrix with its factors.
pub const MATRIX_BYTES: usize = 4_000_000_000;
/// Highest level of a moment system.
pub const LEVEL: usize = 32;
/// Species of a mixture.
pub const SPECIES: usize = 8;
/// Order of the differences.
pub const ORDER: usize = 128;
/// Modes solved in one run.
pub const MODES: usize = 512;
/// Molecular speeds of the kinetic model, per direction.
pub const VELOCITIES: usize = 64;
/// Time steps.
pub const STEPS: usize = 1_000_000;
/// Unknowns times time steps.
pub const UNKNOWN_STEPS: usize = 20_000_000_000;
/// Points of a sweep.
pub const SWEEP_POINTS: usize = 1_000_000;
/// Bytes of a case file.
pub const CASE_BYTES: usize = 1_000_000;
/// Bytes of a table.
pub const TABLE_BYTES: usize = 50_000_000;
/// Cells of a table.
pub const TABLE_CELLS: usize = 2_000_000;
/// Equations that are written out.
pub const EQUATIONS: usize = 5_000;
/// Highest level of a moment system whose closed form is derived: that of R105.
pub const DERIVED_LEVEL: usize = 6;
/// Panels on which one wave of a closed form is integrated.
pub const PANELS: usize = 100_000;
/// Coefficients of a series in Kn.
pub const SERIES: usize = 16;
/// Numbers written to, or read from, one output file.
pub const STORED_VALUES: usize = 200_000_000;
/// The memory for each real number of a file: it is held in its array, and once more as it is written or read.
pub const BYTES_PER_STORED: usize = 2 * size_of::<f64>();
/// Entries of one exported matrix that the solver does not itself store.
pub const EXPORTED_ENTRIES: usize = 40_000_000;
/// Wavelengths of sound from a wall to the farthest point or source in an unbounded gas.
pub const WAVELENGTHS: usize = 3_000;
/// Characters of a formula.
pub const FORMULA_LENGTH: usize = 10_000;
/// Nesting of a formula.
pub const FORMULA_DEPTH: usize = 100;
/// Points at which data are sampled.
pub const SAMPLES: usize = 200_000_000;
/// Magnitude of any number in a case; its inverse bounds the positive ones from below.
pub const MAGNITUDE: f64 = 1e30;
/// The thinnest layer or gap, as a fraction of the coordinate of its wall.
pub const THINNESS: f64 = 1e-12;

/// The next step for a run that is too large.
pub const SMALLER_RUN: &str = "use fewer grid.blocks, grid.modes or grid.velocities, a lower grid.order, a larger grid.tolerance or a smaller model";

/// Refuses a `count` of `what` above `limit`.
pub fn check(what: &str, count: usize, limit: usize, help: &str) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    // A count that was a float may have saturated.
    let count = if count == usize::MAX { "over 1e19".into() } else { count.to_string() };
    Err(Error::input(format!("{count} {what} is above the limit of {limit}")).help(help))
}

/// Refuses `what` if the system will not grant its `bytes` now. An allocation that fails would abort the process,
/// so this asks for them beforehand, and gives them back untouched.
pub fn check_memory(what: &str, bytes: usize, help: &str) -> Result<()> {
    /// Asking for less would cost a small solve more than it guards, and would change what glibc keeps.
    const FEWEST: usize = 33 << 20;
    let mut block = Vec::<u8>::new();
    if bytes < FEWEST || block.try_reserve_exact(bytes).is_ok() {
        std::hint::black_box(&block);
        return Ok(());
    }
    let cause = format!("{what} needs about {} MB more memory, which the system refuses", bytes.div_ceil(1_000_000));
    Err(Error::input(cause).help(format!("allow the process more memory, or {help}")))
}

/// The memory of one solve, for as long as that runs. Solves on other threads may not have taken theirs yet,
/// so each asks for the sum.
pub struct Claim(usize);

static CLAIMED: AtomicUsize = AtomicUsize::new(0);

impl Claim {
    pub fn new(bytes: usize, help: &str) -> Result<Self> {
        let (others, claim) = (CLAIMED.fetch_add(bytes, Ordering::Relaxed), Self(bytes));
        check_memory("the solve", bytes, help)?;
        check_memory("solving on several threads", others + bytes, "use one thread, with RAYON_NUM_THREADS=1")?;
        Ok(claim)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        CLAIMED.fetch_sub(self.0, Ordering::Relaxed);
    }
}
