//! Solves a problem mode by mode to a tolerance, and sums the modes: fields anywhere, fluxes,
//! forces, entropy, and an error estimate for each.

mod estimate;
mod problem;
mod quantity;
mod refine;
mod resolution;
mod results;
mod sum;
mod task;

pub use problem::{Control, Excitation, Problem, Regime};
pub use quantity::{Quantity, WallQuantity};
pub use resolution::FEWEST_VELOCITIES;
pub use sum::Superposition;
pub use task::Task;

use crate::error::Result;
use rayon::prelude::*;

/// Refuses data for which `problem` has no solution, without solving it.
pub fn admit(problem: &Problem, excitation: &Excitation) -> Result<()> {
    let model = problem.model();
    Task::plan(problem, std::slice::from_ref(excitation))?
        .iter()
        .try_for_each(|task| refine::start(problem, &model, task).map(drop))
}

/// Solves `problem` for each of the `excitations`, with one factorisation per mode, sector and grid.
pub fn solve(problem: &Problem, excitations: &[Excitation]) -> Result<Vec<Superposition>> {
    let tasks = Task::plan(problem, excitations)?;
    resolution::check_size(problem, &tasks)?;
    let refine = |task: Task| refine::refine(problem, task);
    // Starting the thread pool costs more than one small task does.
    let parts: Vec<_> = if tasks.len() > 1 {
        tasks.into_par_iter().map(refine).collect()
    } else {
        tasks.into_iter().map(refine).collect()
    };
    let mut by_excitation: Vec<Vec<_>> = excitations.iter().map(|_| Vec::new()).collect();
    for of_task in parts {
        of_task?.into_iter().for_each(|part| by_excitation[part.column().excitation].push(part));
    }
    Ok(by_excitation
        .into_iter()
        .zip(excitations)
        .map(|(parts, excitation)| Superposition::new(problem, excitation, parts))
        .collect())
}
