//! The two ways to refine and solve a task: by factorising its matrix, and by iteration.

mod direct;
mod history;
mod iterative;
mod ladder;

pub use direct::{Direct, Scheme};
pub use iterative::Iterative;

use crate::error::Result;
use crate::numerics::scalar::Scalar;
use crate::problem::RightSide;
use crate::resolution::Resolution;
use crate::safety::Safety;
use crate::system::{Profile, Purpose, State};
use num_complex::Complex64;
use sprs::CsMatI;

/// Refines and solves one task.
pub trait Solver: Send + Sync {
    /// The unknowns of one right-hand side, or an error if the task is past a limit. It makes no grid.
    fn check_size(&self) -> Result<usize>;

    /// The resolution most likely to meet the tolerance, or just below it.
    fn first(&self) -> Resolution;

    /// The resolution against which the error of this one is estimated.
    fn coarser(&self, resolution: &Resolution) -> Resolution;

    /// About how many seconds one core takes to solve at a resolution. It is a count of operations, so
    /// that a result does not depend on the machine.
    fn work(&self, resolution: &Resolution) -> f64;

    /// About the most memory that a solve at a resolution takes.
    fn bytes(&self, resolution: &Resolution) -> usize;

    /// The next resolution, if there is one within the limits. `rough` marks the blocks whose
    /// highest terms are above a given share of the tolerance.
    fn finer(&self, resolution: &Resolution, rough: &dyn Fn(f64) -> Vec<bool>) -> Option<Resolution>;

    /// What makes the difference from the coarser resolution a bound on the error.
    fn safety(&self, resolution: &Resolution) -> Safety;

    /// A `converged` resolution, with whatever the case fixes in the place of its own choices.
    fn requested(&self, converged: &Resolution) -> Resolution;

    /// Solves for every right-hand side of the task.
    fn solve(&self, resolution: &Resolution, purpose: Purpose) -> Result<Vec<Solved>>;

    /// The equations of one right-hand side, as they are solved.
    fn matrices(&self, resolution: &Resolution, side: &RightSide) -> Result<Matrices>;
}

/// One right-hand side, solved at one resolution.
pub struct Solved {
    pub unknowns: usize,
    pub state: State,
    /// The state moved by the errors that a coarser resolution would share: those of the linear solve,
    /// or the waves that the time steps have lost. A check may lack it.
    pub perturbed: Option<State>,
    pub history: Vec<Frame>,
}

/// The state at one stored time.
pub struct Frame {
    pub profile: Profile,
    /// The integral of `u . E u`.
    pub square: f64,
    /// How far the waves that the steps have lost may move each slot.
    pub slot_noise: Vec<f64>,
}

/// `(K + i frequency M) u = b`.
pub struct Matrices {
    pub real: CsMatI<f64, u32>,
    /// The imaginary part of each entry of that; empty without a frequency.
    pub imaginary: Vec<f64>,
    pub side: Vec<f64>,
}

impl Matrices {
    /// From `K`, which stores its diagonal, and the diagonal of `M`.
    fn new<E: Scalar>(stiffness: &CsMatI<E, u32>, mass: &[E], frequency: f64, side: Vec<f64>) -> Self {
        let entry = |value: E, [i, j]: [u32; 2]| {
            value.into() + Complex64::new(0.0, frequency * f64::from(i == j)) * mass[i as usize].into()
        };
        let entries = || stiffness.iter().map(|(&value, (i, j))| entry(value, [i, j]));
        let mut real = stiffness.map(|_| 0.0);
        for (real, entry) in real.data_mut().iter_mut().zip(entries()) {
            *real = entry.re;
        }
        Self { real, imaginary: entries().filter(|_| frequency != 0.0).map(|entry| entry.im).collect(), side }
    }
}
