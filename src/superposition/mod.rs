//! Solves a problem mode by mode to a tolerance, and sums the modes: fields anywhere, fluxes,
//! forces, entropy, and an error estimate for each.

mod derived;
mod estimate;
mod outgoing;
mod quadrature;
mod quantity;
mod refine;
mod results;
mod sum;

pub use derived::{Derived, DuctQuantity};
pub use quantity::{Drives, Quantity, WallQuantity};
pub use results::Results;
pub use sum::Superposition;

use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::numerics::keep_freed_memory;
use crate::problem::{Control, Excitation, Problem, Task, sound};
use rayon::prelude::*;
use refine::Refinement;
use std::sync::Arc;

/// Refuses data for which `problem` has no solution, without solving it.
pub fn admit(problem: &Problem, excitation: &Excitation) -> Result<()> {
    let tasks = Task::plan(problem, &[excitation])?;
    tasks.iter().try_for_each(|task| task.check_balance(problem, &problem.solver(task).first().edges))
}

/// Refuses a run that is past the limits, before any grid is made for it.
fn check_size(problem: &Problem, refinements: &[Refinement<'_>]) -> Result<()> {
    let mut total = 0;
    for refinement in refinements {
        total += refinement.solver.check_size()? * refinement.task.sides.len();
        limits::check("unknowns", total, limits::UNKNOWNS, limits::SMALLER_RUN)?;
    }
    let work = total * problem.control.steps.unwrap_or(0);
    limits::check("unknowns times time steps", work, limits::UNKNOWN_STEPS, "use fewer time.steps or a coarser grid")
}

fn refinements<'a>(problem: &'a Problem, quantities: &'a [Quantity], tasks: &'a [Arc<Task>]) -> Vec<Refinement<'a>> {
    tasks.iter().map(|task| Refinement { problem, quantities, task, solver: problem.solver(task) }).collect()
}

/// The work of the first level and of the one that judges it, in the seconds of `Solver::work`. It refuses
/// a run that is past the limits, and solves nothing.
pub fn least_work(problem: &Problem, excitations: &[&Excitation]) -> Result<f64> {
    let tasks: Vec<_> = Task::plan(problem, excitations)?.into_iter().map(Arc::new).collect();
    let refinements = refinements(problem, &[], &tasks);
    check_size(problem, &refinements)?;
    Ok(refinements.iter().map(|own| own.work_of_pair(&own.solver.first())).sum())
}

/// Solves `problem` for each of the `excitations`, with one factorisation per mode, sector and grid.
pub fn solve(problem: &Problem, quantities: &[Quantity], excitations: &[&Excitation]) -> Result<Vec<Superposition>> {
    let tasks = Task::plan(problem, excitations)?;
    if !(problem.control.has_fields && sound::needs_own_path(problem, &tasks)) {
        return solve_tasks(problem, quantities, excitations, tasks);
    }
    // The fields need real radii, on which the results would converge as slowly as they do.
    let control = Control { has_fields: false, ..problem.control };
    let of_results = solve(&Problem { control, ..problem.clone() }, quantities, excitations)?;
    let of_fields = solve_tasks(problem, &[], excitations, tasks)?;
    Ok(of_fields.into_iter().zip(of_results).map(|(sum, other)| sum.with_results_of(other)).collect())
}

fn solve_tasks(
    problem: &Problem,
    quantities: &[Quantity],
    excitations: &[&Excitation],
    tasks: Vec<Task>,
) -> Result<Vec<Superposition>> {
    let tasks: Vec<_> = tasks.into_iter().map(Arc::new).collect();
    let refinements = refinements(problem, quantities, &tasks);
    check_size(problem, &refinements)?;
    keep_freed_memory();

    // Starting the thread pool costs more than one small task does.
    let is_parallel = tasks.len() > 1;
    let solved: Vec<_> = if is_parallel {
        refinements.into_par_iter().map(Refinement::run).collect()
    } else {
        refinements.into_iter().map(Refinement::run).collect()
    };
    let mut by_excitation: Vec<Vec<_>> = excitations.iter().map(|_| Vec::new()).collect();
    for (task, mut of_task) in tasks.iter().zip(solved) {
        // A task that lacked the memory beside the others may have it alone.
        if is_parallel && of_task.as_ref().is_err_and(|error| error.kind() == ErrorKind::Input) {
            of_task = Refinement { problem, quantities, task, solver: problem.solver(task) }.run();
        }
        for term in of_task? {
            by_excitation[term.side().excitation].push(term);
        }
    }
    let sum = |(terms, &excitation)| Superposition::new(problem, quantities, excitation, terms);
    Ok(by_excitation.into_iter().zip(excitations).map(sum).collect())
}
