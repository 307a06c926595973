//! The moment systems. Their solutions are smooth, so the degree of the blocks does the refining.

use super::direct::{Direct, SLOW_SAFETY, Scheme};
use super::{Accuracy, Problem, Regime, Solver, Task, Theory};
use crate::geometry::{Domain, Mode};
use crate::model::basis::{Family, Moment};
use crate::model::rates::Rates;
use crate::model::{Model, MomentSystem};
use crate::system::sector::linked_families;

impl Theory for MomentSystem {
    fn moment_system(&self) -> Option<MomentSystem> {
        Some(*self)
    }

    fn has(&self, moment: Moment) -> bool {
        moment.level() <= self.level
    }

    fn evolves(&self, moment: Moment) -> bool {
        !self.is_closure(moment)
    }

    fn sector(&self, rates: &Rates, domain: &Domain, mode: Mode, seed: Family) -> Vec<Family> {
        linked_families(&Model::of_moments(*self, rates).operators, domain, mode, seed)
    }

    fn written_out(&self, rates: &Rates) -> Result<Model, &'static str> {
        Ok(Model::of_moments(*self, rates))
    }

    fn widest_layer(&self, rates: &Rates) -> f64 {
        Model::of_moments(*self, rates).widest_layer()
    }

    fn accuracy(&self, _: &Rates, regime: Regime) -> Accuracy {
        let tolerance = if matches!(regime, Regime::Transient { .. }) { 1e-5 } else { 1e-8 };
        Accuracy { tolerance, held_levels: usize::MAX, holds_fields_unasked: true, has_velocities: false }
    }

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a> {
        let system = *self;
        let scheme = Scheme {
            model: Box::new(move |_| Model::of_moments(system, &problem.rates)),
            velocities: 0,
            first_block: 3.0,
            ratio: if problem.domain.chart().dimension() == 0 { 3.0 } else { 2.2 },
            degree_per_digit: 1.5,
            negligible_tail: 1e-3,
            safety: [1.0, SLOW_SAFETY],
            is_small: system.level <= MomentSystem::R26.level,
        };
        Box::new(Direct::new(problem, task, scheme))
    }
}
