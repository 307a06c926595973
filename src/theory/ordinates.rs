//! The kinetic equation by discrete ordinates: on curved grids, with hard spheres, and for data that
//! vary along a channel.

use super::half_range::HalfRange;
use super::{Accuracy, Culprit, Theory};
use crate::error::Error;
use crate::geometry::Geometry;
use crate::model::gas::Gas;
use crate::model::rates::{Collisions, Rates};
use crate::numerics::largest;
use crate::problem::{Problem, Regime, Task};
use crate::solver::{Iterative, Solver};

pub struct Ordinates;

impl Theory for Ordinates {
    fn check(&self, problem: &Problem) -> Result<(), (Culprit, Error)> {
        if problem.gas.rates.collisions == Collisions::HardSpheres && !problem.gas.rates.overrides.is_empty() {
            let error = Error::input(
                "the collision operator of hard spheres has no single rates to replace, and so sets its own conductivity",
            );
            return Err((Culprit::Rates, error.help("remove it, or use collisions = \"shakhov\" or a moment system")));
        }
        if matches!(problem.regime, Regime::Transient { .. }) && problem.domain.geometry != Geometry::Channel {
            let error = Error::input(
                "the kinetic model takes time steps only in a channel: on a curved grid each step costs as much \
                 as a steady solve",
            );
            return Err((
                Culprit::Time,
                error.help("use a frequency in the place of [time], or a moment system such as r26"),
            ));
        }
        Ok(())
    }

    fn widest_layer(&self, gas: &Gas) -> f64 {
        let low = gas.slots.iter().filter(|slot| slot.level() == 1);
        let own_rates = gas.rates.overrides.iter().map(|entry| entry.1);
        let longest_time = largest(low.map(|slot| gas.rate(slot, 0)).chain(own_rates).map(f64::recip));
        (gas.fastest() * longest_time).max(gas.free_paths()[1])
    }

    fn accuracy(&self, rates: &Rates, regime: Regime) -> Accuracy {
        Accuracy { levels_held_unasked: 0, ..HalfRange.accuracy(rates, regime) }
    }

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a> {
        Box::new(Iterative::new(problem, task, self.widest_layer(&problem.gas)))
    }
}
