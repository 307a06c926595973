//! Refines a fixed grid, and observes the order of convergence.

use crate::case::{Case, Checked};
use crate::error::{Error, Result};
use crate::problem::Regime;
use crate::solution::Estimate;

/// An iterative solve leaves no more than this share of the tolerance in a result.
const NOISE_SHARE: f64 = 1e-6;

/// One grid of a convergence study.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub blocks: usize,
    pub steps: Option<usize>,
    pub unknowns: usize,
    pub results: Vec<(String, Estimate)>,
    /// The largest error of any field anywhere.
    pub profile_error: f64,
}

/// Results on a sequence of grids, each with twice the blocks of the last.
#[derive(Clone, Debug)]
pub struct Convergence {
    pub(crate) model: String,
    pub(crate) order: usize,
    pub(crate) is_complex: bool,
    pub(crate) drive: f64,
    pub(crate) levels: Vec<Level>,
    /// The errors of the converged solution, against which those of the levels are measured.
    pub(crate) floor: Level,
    /// For a model with velocities, the relative error of its linear solves.
    iteration_noise: Option<f64>,
}

/// `log2` of the ratio of successive errors, where both stand clear of the `floor`.
fn observed_orders(errors: &[f64], floor: f64) -> Vec<Option<f64>> {
    let order = |pair: &[f64]| (pair[0].min(pair[1]) > 100.0 * floor).then(|| (pair[0] / pair[1]).log2());
    std::iter::once(None).chain(errors.windows(2).map(order)).collect()
}

impl Level {
    fn result(&self, name: &str) -> Option<Estimate> {
        self.results.iter().find(|result| result.0 == name).map(|result| result.1)
    }
}

impl Convergence {
    /// One result on each grid; empty if the problem has no such result.
    pub fn values(&self, name: &str) -> Vec<Estimate> {
        self.levels.iter().filter_map(|level| level.result(name)).collect()
    }

    pub(crate) fn profile_orders(&self) -> Vec<Option<f64>> {
        observed_orders(
            &self.levels.iter().map(|level| level.profile_error).collect::<Vec<_>>(),
            0.1 * self.floor.profile_error,
        )
    }

    /// The observed order of one result on each grid: `None` on the first, and once the error is round-off.
    /// For the kinetic model it comes from three grids, since the error of its velocities is in them all.
    pub fn orders(&self, name: &str) -> Vec<Option<f64>> {
        let Some(floor) = self.floor.result(name) else { return Vec::new() };
        let values = self.values(name);
        if let Some(noise) = self.iteration_noise {
            let changes: Vec<f64> =
                values.windows(2).map(|pair| (pair[1].complex() - pair[0].complex()).norm()).collect();
            let floor = noise * floor.complex().norm().max(self.drive);
            return std::iter::once(None).chain(observed_orders(&changes, floor)).collect();
        }
        let errors: Vec<f64> = values.iter().map(|value| value.error()).collect();
        observed_orders(&errors, floor.error().max(f64::EPSILON * self.drive))
    }
}

/// Solves `case` on `levels` grids. They start from the case's `grid.order` and `grid.blocks`, or
/// else from order 4 and 4 blocks; with `[time]`, the steps double too.
///
/// # Errors
/// As [`Case::solve`], and if `levels` is not from 2 to 20.
pub fn converge(case: &Case, levels: usize) -> Result<Convergence> {
    let (checked, posed) = Checked::separable(case, "converge")?;
    if !(2..=20).contains(&levels) {
        return Err(Error::input(format!("{levels} levels is out of range")).help("use from 2 to 20"));
    }
    let (case, problem) = (checked.case(), &posed.problem);
    let (order, blocks) = (problem.control.order.unwrap_or(4), problem.control.blocks.unwrap_or(4));
    let steps = matches!(problem.regime, Regime::Transient { .. }).then(|| problem.control.steps.unwrap_or(10));
    let is_sharp = problem.accuracy().reaches_round_off && steps.is_none() && case.get("grid.tolerance").is_none();
    let case = if is_sharp { case.clone().with("grid.tolerance", 1e-11)? } else { case.clone() };
    let solve = |case: Case, blocks: usize, steps: Option<usize>| {
        let solution = case.solve()?;
        let results = solution.results().map(|(name, value)| (name.into(), value)).collect();
        let profile_error =
            crate::numerics::largest(solution.separable().iter().flat_map(|own| own.sum.field_errors.clone()));
        Ok::<_, Error>((Level { blocks, steps, unknowns: solution.unknowns(), results, profile_error }, solution.drive))
    };
    let level = |k: usize| {
        let (blocks, steps) = (blocks << k, steps.map(|steps| steps << k));
        let case = case.clone().with("grid.order", order)?.with("grid.blocks", blocks)?;
        Ok(solve(steps.into_iter().try_fold(case, |case, steps| case.with("time.steps", steps))?, blocks, steps)?.0)
    };
    // The finest goes first, so that one past the limits is refused at once.
    let mut levels = (0..levels).rev().map(level).collect::<Result<Vec<_>>>()?;
    levels.reverse();
    let (floor, drive) = solve(case.without("grid.order")?.without("grid.blocks")?.without("time.steps")?, 0, None)?;
    let iteration_noise = (!problem.accuracy().reaches_round_off).then_some(NOISE_SHARE * problem.control.tolerance);
    let (model, is_complex) = (checked.model().into(), problem.frequency() != 0.0);
    Ok(Convergence { model, order, is_complex, drive, levels, floor, iteration_noise })
}
