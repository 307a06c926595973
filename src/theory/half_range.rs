//! The kinetic equation between plane walls, in the half-range basis of [`Model::half_range`].

use super::direct::{Direct, Scheme};
use super::{Accuracy, FEWEST_VELOCITIES, Problem, Regime, Solver, Task, Theory};
use crate::error::{Error, Result};
use crate::geometry::{Domain, Geometry, Mode};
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
    fn check(&self, problem: &Problem) -> std::result::Result<(), (&'static str, Error)> {
        if problem.domain.geometry == Geometry::Channel {
            return Ok(());
        }
        let cause = "the kinetic model serves only the channel: near a curved wall the distribution \
            jumps along the wall's tangents, which a half-range basis cannot follow";
        Err(("model", Error::input(cause).help("use r26, and `lr26 compare` for a hint of the model's error")))
    }

    fn check_data(&self, family: Family, is_uniform_along_walls: bool) -> Result<()> {
        if is_uniform_along_walls && family.helicity <= 1 {
            return Ok(());
        }
        let cause = "the kinetic model holds only what is uniform along the walls: its \
            basis has no flux along them, and no shear within their plane";
        Err(Error::input(cause).help("use r26, and `lr26 compare` for a hint of the model's error"))
    }

    fn sector(&self, _: &Rates, _: &Domain, _: Mode, seed: Family) -> Vec<Family> {
        vec![seed]
    }

    fn written_out(&self, _: &Rates) -> std::result::Result<Model, &'static str> {
        Err(DESCRIPTION)
    }

    fn widest_layer(&self, rates: &Rates) -> f64 {
        Model::half_range(FEWEST_VELOCITIES, rates).widest_layer()
    }

    fn accuracy(&self, rates: &Rates, _: Regime) -> Accuracy {
        if rates.collisions.is_relaxation() {
            Accuracy { tolerance: 1e-4, held_levels: usize::MAX, has_velocities: true }
        } else {
            // The rates of the high moments are only approximate, so the error falls slowly.
            Accuracy { tolerance: 1e-2, held_levels: 2, has_velocities: true }
        }
    }

    fn solver<'a>(&self, problem: &'a Problem, task: &'a Task) -> Box<dyn Solver + 'a> {
        let scheme = Scheme {
            model: Box::new(|velocities| Model::half_range(velocities, &problem.rates)),
            velocities: FEWEST_VELOCITIES,
            // Grazing molecules make a profile vary as y ln y at a wall.
            first_block: (2.0 * problem.control.tolerance).max(1e-6),
            ratio: 4.0,
            degree_per_digit: 1.25,
            // The error is mostly that of the velocities.
            negligible_tail: 0.03,
            is_slow: [!problem.rates.collisions.is_relaxation(); 2],
            is_small: false,
        };
        Box::new(Direct::new(problem, task, scheme))
    }
}
