//! The one seam between a problem and the equations that solve it.
//!
//! A [`Theory`] says what it refuses and what tolerance it can hold, and gives each task a [`Solver`].

mod half_range;
mod moments;
mod name;
mod ordinates;

pub use name::Equations;

use crate::error::Error;
use crate::model::gas::Gas;
use crate::model::rates::Rates;
use crate::numerics::pencil::Pencil;
use crate::ordinates::plane_waves;
use crate::problem::{Method, Problem, Regime, Task};
use crate::solver::Solver;

/// A set of equations for the gas, with a way to discretise its velocities.
pub trait Theory {
    /// Refuses a problem that it cannot solve, with the part to blame.
    fn check(&self, _problem: &Problem) -> Result<(), (Culprit, Error)> {
        Ok(())
    }

    /// A bound on the thickness of its widest Knudsen layer, in units of Kn.
    fn widest_layer(&self, gas: &Gas) -> f64;

    /// The equations of its plane waves of one `helicity`, in `x / Kn`, at a `lag = omega Kn`. A theory that must cut
    /// them short, as the kinetic ones do, gives a coarser set and then a finer.
    fn plane_waves(&self, gas: &Gas, helicity: usize, lag: f64) -> Vec<Pencil> {
        plane_waves(gas, helicity, lag)
    }

    /// The number of velocities that it keeps fixed, if a case has `asked` for some.
    fn fixed_velocities(&self, asked: Option<usize>) -> Option<usize> {
        asked
    }

    fn accuracy(&self, rates: &Rates, regime: Regime) -> Accuracy;

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a>;
}

/// The part of a problem that a theory refuses.
pub enum Culprit {
    Rates,
    Time,
}

/// What a theory can hold at a fair cost.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    /// The default tolerance.
    pub tolerance: f64,
    /// A tolerance applies to the fields of levels below this; the others only get their estimate.
    pub held_levels: usize,
    /// The same if the case neither sets a tolerance nor says what to hold.
    pub levels_held_unasked: usize,
    /// Whether a tighter tolerance takes it to round-off.
    pub reaches_round_off: bool,
}

impl Method {
    pub fn theory(&self) -> &dyn Theory {
        match self {
            Self::Moments(system) => system,
            Self::HalfRange => &half_range::HalfRange,
            Self::Ordinates => &ordinates::Ordinates,
        }
    }
}

impl Problem {
    pub fn accuracy(&self) -> Accuracy {
        self.method.theory().accuracy(&self.gas.rates, self.regime)
    }

    pub fn solver<'a>(&'a self, task: &'a Task) -> Box<dyn Solver + 'a> {
        self.method.theory().solver(self, task)
    }
}
