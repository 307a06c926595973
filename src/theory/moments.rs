//! The moment systems. Their solutions are smooth, so the degree of the blocks does the refining.

use super::{Accuracy, Theory};
use crate::model::MomentSystem;
use crate::model::gas::Gas;
use crate::model::rates::Rates;
use crate::numerics::pencil::Pencil;
use crate::problem::{Problem, Regime, Task};
use crate::safety::Safety;
use crate::solver::{Direct, Scheme, Solver};

impl Theory for MomentSystem {
    fn widest_layer(&self, gas: &Gas) -> f64 {
        self.model(gas).widest_layer()
    }

    fn plane_waves(&self, gas: &Gas, helicity: usize, lag: f64) -> Vec<Pencil> {
        vec![self.model(gas).plane_waves(helicity, lag)]
    }

    fn fixed_velocities(&self, _: Option<usize>) -> Option<usize> {
        None
    }

    fn accuracy(&self, _: &Rates, regime: Regime) -> Accuracy {
        let tolerance = if matches!(regime, Regime::Transient { .. }) { 1e-5 } else { 1e-8 };
        Accuracy { tolerance, held_levels: usize::MAX, levels_held_unasked: usize::MAX, reaches_round_off: true }
    }

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a> {
        let system = *self;
        let scheme = Scheme {
            model: Box::new(move |_| system.model(&problem.gas)),
            velocities: 0,
            first_block: 3.0,
            ratio: if problem.domain.chart().dimension() == 0 { 3.0 } else { 2.2 },
            degree_per_digit: 1.5,
            negligible_tail: 1e-3,
            safety: Box::new(|_, is_halved| if is_halved { Safety::SLOW } else { Safety::FAST }),
            is_small: system.level <= MomentSystem::R26.level && problem.gas.species().len() <= 2,
        };
        Box::new(Direct::new(problem, task, scheme))
    }
}
