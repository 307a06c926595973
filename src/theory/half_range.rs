//! The kinetic equation between plane walls, in the half-range basis of [`half_range::model`].

use super::{Accuracy, Theory};
use crate::model::gas::Gas;
use crate::model::half_range;
use crate::model::rates::Rates;
use crate::problem::{Problem, Regime, Task};
use crate::resolution::{FEWEST_VELOCITIES, VELOCITY_STEP};
use crate::safety::Safety;
use crate::solver::{Direct, Scheme, Solver};

pub struct HalfRange;

/// The levels that are too coarse for the fields, where molecules fly over so many `gaps`. Each gains about a
/// factor `e`. Beyond three, the guess would cost more when it is too high than it saves.
fn skipped_levels(gaps: f64, tolerance: f64) -> usize {
    /// The error of the first level at one gap.
    const FIRST_ERROR: f64 = 2.7e-4;
    const MOST: f64 = 3.0;
    (FIRST_ERROR * gaps / tolerance).ln().round().clamp(0.0, MOST) as usize
}

impl Theory for HalfRange {
    fn widest_layer(&self, gas: &Gas) -> f64 {
        half_range::model(gas, FEWEST_VELOCITIES).widest_layer()
    }

    fn accuracy(&self, rates: &Rates, _: Regime) -> Accuracy {
        /// The moments above the stress and the heat flux converge the most slowly, and are seldom wanted.
        const UP_TO_HEAT_FLUX: usize = 2;
        // A shared rate leaves an error that falls slowly.
        let (tolerance, held_levels) =
            if rates.collisions.has_shared_rate() { (1e-2, UP_TO_HEAT_FLUX) } else { (1e-4, usize::MAX) };
        Accuracy { tolerance, held_levels, levels_held_unasked: UP_TO_HEAT_FLUX, reaches_round_off: false }
    }

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a> {
        let gap = problem.domain.span[1] - problem.domain.span[0];
        let flight = problem.regime.flight(&problem.gas, problem.knudsen);
        let safety = move |velocities: usize, _| {
            let plain = Safety::of_half_range(problem.gas.rates.collisions.has_shared_rate(), flight / gap);
            plain
                .with_endless_wall(problem.slowest_wall_mode(), velocities / VELOCITY_STEP)
                .with_phase_mixing(problem.phases_mix() && !task.turns_at_wall)
        };
        // The fields depend on the molecules that collide just as they cross the gap, and the results hardly do.
        let has_fine_fields = problem.control.holds_fields() && problem.gas.rates.collisions.is_relaxation();
        let gaps = if has_fine_fields { flight / gap } else { 0.0 };
        let scheme = Scheme {
            model: Box::new(|velocities| half_range::model(&problem.gas, velocities)),
            velocities: FEWEST_VELOCITIES + VELOCITY_STEP * skipped_levels(gaps, problem.control.tolerance),
            // Grazing molecules make a profile vary as y ln y at a wall. With long flights that starts nearer to it.
            first_block: (5.0 * problem.control.tolerance / gaps.max(1.0).sqrt()).max(1e-6),
            ratio: 4.0,
            degree_per_digit: 1.0,
            // The error is mostly that of the velocities.
            negligible_tail: 0.03,
            safety: Box::new(safety),
            is_small: false,
        };
        Box::new(Direct::new(problem, task, scheme))
    }
}
