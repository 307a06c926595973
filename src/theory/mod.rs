//! The one seam between a problem and the equations that solve it.
//!
//! A [`Theory`] says what it refuses, which unknowns a drive reaches and what tolerance it can hold.
//! Its [`Solver`] for a [`Task`] says how that is refined and solved. The layers after this one ask
//! nothing else about the model.

mod bulk;
mod direct;
mod half_range;
mod history;
mod iterative;
mod moments;
mod name;
mod ordinates;
mod problem;
mod radiation;
mod resolution;
mod scales;
mod task;

pub use name::Equations;
pub use problem::{Control, Excitation, Problem, Regime};
pub use radiation::SHOWN_RADII;
pub use resolution::{FEWEST_STEPS, FEWEST_VELOCITIES, Resolution, frame_steps};
pub use task::{RightSide, Task};

use crate::error::{Error, Result};
use crate::geometry::{Domain, Mode};
use crate::model::basis::{Family, Moment, SLOTS};
use crate::model::rates::Rates;
use crate::model::{Model, MomentSystem};
use crate::numerics::scalar::Scalar;
use crate::system::{Profile, Purpose, State};
use num_complex::Complex64;
use sprs::CsMatI;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;

/// A set of equations for the gas, with a way to discretise its velocities.
pub trait Theory: Debug + Sync + RefUnwindSafe {
    /// Refuses a problem that it cannot solve, with the key to blame.
    fn check(&self, _problem: &Problem) -> std::result::Result<(), (&'static str, Error)> {
        Ok(())
    }

    /// Which moment system it is, if it is one.
    fn moment_system(&self) -> Option<MomentSystem> {
        None
    }

    /// Whether it has the fields of a moment.
    fn has(&self, _moment: Moment) -> bool {
        true
    }

    /// Whether a moment that it has also has a time derivative.
    fn evolves(&self, _moment: Moment) -> bool {
        true
    }

    /// The families that one mode links to `seed`, in order: those of one sector.
    fn sector(&self, rates: &Rates, domain: &Domain, mode: Mode, seed: Family) -> Vec<Family>;

    /// Its matrices if its unknowns have names, and else a description of its equations.
    fn written_out(&self, rates: &Rates) -> std::result::Result<Model, &'static str>;

    /// A bound on the thickness of its widest Knudsen layer, in units of Kn.
    fn widest_layer(&self, rates: &Rates) -> f64;

    fn accuracy(&self, rates: &Rates, regime: Regime) -> Accuracy;

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a>;
}

/// What a theory can hold at a fair cost.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    /// The default tolerance.
    pub tolerance: f64,
    /// A tolerance applies to the fields of levels below this; the others only get their estimate.
    pub held_levels: usize,
    /// Whether the default tolerance applies to those fields too, and not only one that the case sets.
    pub holds_fields_unasked: bool,
    /// Whether its velocities are discretised, so that round-off is out of its reach.
    pub has_velocities: bool,
}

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

/// The estimate of an error is the larger of two products.
#[derive(Clone, Copy, Debug)]
pub struct Safety {
    /// The factor on the difference from the coarser resolution.
    pub on_difference: f64,
    /// The factor on the estimate for the resolution before.
    pub on_last_estimate: f64,
}

impl Safety {
    /// Where molecules fly for longer than the solution takes to change, their phases mix. Discrete
    /// velocities then leave an error that swings from level to level, and one difference may be small by chance.
    fn for_phase_mixing(self, problem: &Problem) -> Self {
        const LEAST: Safety = Safety { on_difference: 3.0, on_last_estimate: 0.5 };
        if problem.accuracy().has_velocities && problem.knudsen > problem.regime.time_scale() {
            Self { on_difference: self.on_difference.max(LEAST.on_difference), ..LEAST }
        } else {
            self
        }
    }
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
    pub slot_noise: [f64; SLOTS],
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
