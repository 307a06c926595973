//! The kinetic equation between plane walls, in the half-range basis of [`Model::half_range`].

use super::direct::{Direct, SLOW_SAFETY, Scheme};
use super::{Accuracy, FEWEST_VELOCITIES, Problem, Regime, Solver, Task, Theory};
use crate::geometry::{Domain, Mode};
use crate::model::Model;
use crate::model::basis::Family;
use crate::model::rates::Rates;

const DESCRIPTION: &str = "The kinetic model solves c_y df/dy + (collisions) / Kn = source for the deviation f of the \
    distribution function, in a half-range basis. Molecules leave a wall diffusely or specularly. Its hundreds of \
    components have no names, and its Knudsen layer is no finite sum of exponentials; choose a moment system to see \
    equations.";

#[derive(Debug)]
pub struct HalfRange;

impl Theory for HalfRange {
    fn sector(&self, _: &Rates, _: &Domain, _: Mode, seed: Family) -> Vec<Family> {
        vec![seed]
    }

    fn written_out(&self, _: &Rates) -> Result<Model, &'static str> {
        Err(DESCRIPTION)
    }

    fn widest_layer(&self, rates: &Rates) -> f64 {
        Model::half_range(FEWEST_VELOCITIES, rates).widest_layer()
    }

    fn accuracy(&self, rates: &Rates, _: Regime) -> Accuracy {
        // A shared rate leaves an error that falls slowly, most of all in the moments above the heat flux.
        let (tolerance, held_levels) = if rates.collisions.has_shared_rate() { (1e-2, 2) } else { (1e-4, usize::MAX) };
        Accuracy { tolerance, held_levels, holds_fields_unasked: true, has_velocities: true }
    }

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a> {
        let of_rates = if problem.rates.collisions.has_shared_rate() { SLOW_SAFETY } else { 1.0 };
        // Each level gains about a factor e in the slowest speed toward a wall, which must come down to gap / Kn.
        let gap = problem.domain.span[1] - problem.domain.span[0];
        let of_flights = (problem.knudsen.min(problem.regime.time_scale()) / gap).ln() - 1.0;
        let scheme = Scheme {
            model: Box::new(|velocities| Model::half_range(velocities, &problem.rates)),
            velocities: FEWEST_VELOCITIES,
            // Grazing molecules make a profile vary as y ln y at a wall.
            first_block: (2.0 * problem.control.tolerance).max(1e-6),
            ratio: 4.0,
            degree_per_digit: 1.25,
            // The error is mostly that of the velocities.
            negligible_tail: 0.03,
            safety: [of_rates.max(of_flights); 2],
            is_small: false,
        };
        Box::new(Direct::new(problem, task, scheme))
    }
}
