//! The states that initial fields stand for.

use super::Posed;
use crate::error::{Error, Result};
use crate::model::fields::Field;
use crate::model::gas::Combination;
use crate::numerics::orthonormal::Orthonormal;
use crate::numerics::scalar::{add_multiple, dot};
use crate::problem::Regime;
use faer::Mat;
use faer::linalg::solvers::Solve;

/// Fields are taken to follow from each other if no more than this share of one is new.
const DEPENDENT: f64 = 1e-5;
/// A coefficient below this share of a state's largest is round-off.
const ROUND_OFF: f64 = 1e-14;

impl Posed {
    /// The direction in which a field changes the gas. That is its own functional, as far as the model can
    /// hold it. But `rho`, `p` and `T` keep the composition, and give every carrier one temperature.
    fn direction(&self, field: &Field) -> Vec<f64> {
        let gas = &self.problem.gas;
        let mut functional = gas.dense(&field.functional);
        if ["rho", "p", "T"].contains(&field.name.as_str()) {
            let mut direction = vec![0.0; functional.len()];
            for state in Orthonormal::of(vec![gas.dense(&gas.equilibrium(|_| 1.0, 0.0)), gas.dense(&gas.warmth)]) {
                add_multiple(&mut direction, dot(&state, &functional), &state);
            }
            return direction;
        }
        let system = self.problem.method.moment_system();
        for (value, slot) in functional.iter_mut().zip(&gas.slots) {
            *value *= f64::from(system.is_none_or(|system| !system.is_closure(slot.level())));
        }
        functional
    }

    /// For each named field, the state nearest to rest in which it is 1 and the others are 0.
    pub(super) fn initial_states(&self, names: &[&str]) -> Result<Vec<Combination>> {
        if !matches!(self.problem.regime, Regime::Transient { .. }) {
            return Err(Error::input("an initial state needs [time]").help("set time.end"));
        }
        let slots = self.problem.gas.slots.len();
        let mut directions = Orthonormal::under(vec![1.0; slots]);
        let mut independent = Orthonormal::under(vec![1.0; slots]);
        let mut functionals = Vec::new();
        for name in names {
            let (_, field) = self.field(name)?;
            if !self.problem.method.evolves(field.moment) {
                return Err(Error::input(format!("{} has no time derivative in this model", field.name))
                    .help("leave it out: it follows from the other fields"));
            }
            let functional = self.problem.gas.dense(&field.functional);
            let is_new = independent.push(functional.clone(), DEPENDENT).is_some();
            if !is_new || directions.push(self.direction(field), DEPENDENT).is_none() {
                return Err(Error::input("some of these fields follow from the others")
                    .help("tensors are trace-free, and two of rho, p and T give the third: leave one of them out"));
            }
            functionals.push(functional);
        }
        let directions = directions.vectors;
        let values = Mat::from_fn(names.len(), names.len(), |i, j| dot(&directions[i], &functionals[j]));
        let states = values.partial_piv_lu().solve(Mat::from_fn(names.len(), slots, |i, slot| directions[i][slot]));
        let significant = |state: faer::RowRef<'_, f64>| {
            let negligible = ROUND_OFF * state.norm_max();
            state.iter().copied().enumerate().filter(|term| term.1.abs() > negligible).collect()
        };
        Ok(states.row_iter().map(significant).collect())
    }
}
