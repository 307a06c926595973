//! Refines a task level by level, until it meets its tolerance.
//!
//! A level's error is estimated by its difference from a coarser one. That is the coarser one's
//! error, so under fast convergence the estimate is generous. A resolution that the case fixes is
//! judged against the converged solution.

use super::Quantity;
use super::estimate::{Errors, Estimator};
use super::results::Discrete;
use crate::error::{ErrorKind, Result};
use crate::limits::{self, Claim};
use crate::numerics::largest;
use crate::problem::{Problem, RightSide, Task};
use crate::resolution::Resolution;
use crate::safety::Safety;
use crate::solver::Solver;
use crate::system::Purpose;
use std::rc::Rc;
use std::sync::Arc;

const MOST_LEVELS: usize = 30;
/// Refinement is of no use once round-off makes up this share of the error.
const ROUND_OFF_SHARE: f64 = 0.25;
/// Lost waves make up this share of the error only while the coarser level cannot show them.
const LOST_SHARE: f64 = 0.8;
/// Time steps that leave this share of the last level's error have met a front.
const FRONT_SHARE: f64 = 0.7;
/// Only round-off can make a finer level worse, and then by this factor or more.
const SETBACK: f64 = 10.0;
/// A block is halved only if it has this share of the roughness of the worst.
const ROUGH_SHARE: f64 = 1e-3;

/// One right-hand side of a task, solved for good: one term of the sum over harmonics and sectors.
pub struct Term {
    pub task: Arc<Task>,
    number: usize,
    pub resolution: Resolution,
    pub discrete: Discrete,
    pub errors: Errors,
    /// The largest error of any field of the whole gas at each stored time.
    pub history_errors: Vec<f64>,
    /// Whether a coarser level would have done for the results.
    pub is_set_by_fields: bool,
}

impl Term {
    pub fn side(&self) -> &RightSide {
        &self.task.sides[self.number]
    }
}

/// A resolution, solved for each right-hand side.
struct Level {
    resolution: Resolution,
    solutions: Vec<Discrete>,
}

impl Level {
    fn radii(&self) -> Vec<f64> {
        self.solutions[0].profile.grid.radii()
    }
}

/// A level with its errors.
struct Estimated {
    level: Rc<Level>,
    errors: Vec<Errors>,
    history_errors: Vec<Vec<f64>>,
    is_set_by_fields: bool,
}

pub struct Refinement<'a> {
    pub problem: &'a Problem,
    pub quantities: &'a [Quantity],
    pub task: &'a Arc<Task>,
    pub solver: Box<dyn Solver + 'a>,
}

impl Refinement<'_> {
    fn claim(&self, resolution: &Resolution) -> Result<Claim> {
        Claim::new(self.solver.bytes(resolution), limits::SMALLER_RUN)
    }

    fn solve(&self, resolution: Resolution, purpose: Purpose) -> Result<Rc<Level>> {
        let _claim = self.claim(&resolution)?;
        let solved = self.task.sides.iter().zip(self.solver.solve(&resolution, purpose)?);
        let solutions = solved.map(|(side, solved)| Discrete::new(self.problem, self.quantities, side, solved));
        Ok(Rc::new(Level { solutions: solutions.collect(), resolution }))
    }

    /// The errors of a level, as `safety` times its difference from `other` at `radii`.
    fn estimate(&self, level: Rc<Level>, other: &Level, radii: &[f64], safety: Safety) -> Estimated {
        let mut errors = Vec::new();
        let mut history_errors = Vec::new();
        for ((side, own), other) in self.task.sides.iter().zip(&level.solutions).zip(&other.solutions) {
            let estimator = Estimator::new(self.problem, self.quantities, side, own);
            let frames = own.history.iter().zip(&other.history);
            let of_frames = frames.map(|(own, other)| {
                estimator.profiles([&own.profile, &other.profile], &own.slot_noise, radii, safety.on_difference)
            });
            let of_whole_gas = self.problem.catalogue.partition_point(|field| field.species.is_none());
            history_errors
                .push(of_frames.map(|errors| largest(errors.fields[..of_whole_gas].iter().copied())).collect());
            errors.push(estimator.all(own, other, radii, safety));
        }
        Estimated { level, errors, history_errors, is_set_by_fields: false }
    }

    /// The worst `measure` of any right-hand side, in units of its tolerance.
    fn miss(&self, estimated: &Estimated, measure: impl Fn(&Errors) -> f64) -> f64 {
        largest(estimated.errors.iter().zip(&self.task.sides).map(|(errors, side)| measure(errors) / side.tolerance))
    }

    /// The blocks whose polynomials end in terms that are neither round-off nor a `negligible` share
    /// of the tolerance.
    fn rough_blocks(&self, level: &Level, negligible: f64) -> Vec<bool> {
        let mut excess = vec![0.0_f64; level.resolution.edges.len() - 1];
        for (side, discrete) in self.task.sides.iter().zip(&level.solutions) {
            let round_off =
                if discrete.history.is_empty() { 10.0 * largest(discrete.slot_noise.iter().copied()) } else { 0.0 };
            let [floor, _] = side.floors.range_of_unknowns(&self.problem.gas);
            let over_allowed = |tail: f64, size: f64| {
                tail / (negligible * side.tolerance * size.max(floor) + 1e-14 * size + round_off)
            };
            // A front that has passed through a block has left its error behind.
            let later_frames = discrete.history.iter().skip(discrete.history.len() / 4);
            for profile in later_frames.map(|frame| &frame.profile).chain([&discrete.profile]) {
                for (excess, roughness) in excess.iter_mut().zip(profile.roughness(over_allowed)) {
                    *excess = excess.max(roughness);
                }
            }
        }
        let threshold = (ROUGH_SHARE * largest(excess.iter().copied())).max(1.0);
        excess.into_iter().map(|excess| excess > threshold).collect()
    }

    /// Whether the steps have lost a wave that the coarser level has lost too.
    fn has_lost_waves(&self, estimated: &Estimated) -> bool {
        let noise = self.miss(estimated, |errors| errors.relative_noise);
        estimated.level.resolution.steps > 0 && noise > LOST_SHARE * self.miss(estimated, Errors::worst)
    }

    /// Whether a further level is of no use, given the misses of the levels since any waves were lost.
    fn is_stuck(&self, estimated: &Estimated, misses: &[f64]) -> bool {
        let miss = misses[misses.len() - 1];
        if estimated.level.resolution.steps == 0 {
            self.miss(estimated, |errors| errors.relative_noise) > (ROUND_OFF_SHARE * miss).max(1.0)
        } else {
            // No grid resolves a front that a sudden start sends through the gas.
            misses.len() >= 3 && miss > FRONT_SHARE * misses[misses.len() - 2]
        }
    }

    /// The next level and the one to judge it by, if they can be solved with the work that is `left`.
    fn next_pair(&self, level: &Rc<Level>, left: &mut f64) -> Result<Option<[Rc<Level>; 2]>> {
        let rough = |negligible: f64| self.rough_blocks(level, negligible);
        let Some(next) = self.solver.finer(&level.resolution, &rough) else { return Ok(None) };
        let coarser = self.solver.coarser(&next);
        let is_known = coarser == level.resolution;
        *left -= self.solver.work(&next) + if is_known { 0.0 } else { self.solver.work(&coarser) };
        if *left < 0.0 {
            return Ok(None);
        }
        let coarse = if is_known { Ok(level.clone()) } else { self.solve(coarser, Purpose::Check) };
        match coarse.and_then(|coarse| Ok([self.solve(next, Purpose::Answer)?, coarse])) {
            // To stop for want of memory would make the answer depend on the machine.
            Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Input) => Err(error),
            pair => Ok(pair.ok()),
        }
    }

    /// The work of a level and of the coarser one that judges it.
    pub fn work_of_pair(&self, resolution: &Resolution) -> f64 {
        self.solver.work(resolution) + self.solver.work(&self.solver.coarser(resolution))
    }

    /// The first level that meets the tolerance, or else the best that round-off and the budget allow.
    fn converge(&self, first: Resolution) -> Result<Estimated> {
        let mut work_left = self.problem.control.budget * self.task.share - self.work_of_pair(&first);
        let coarse = self.solve(self.solver.coarser(&first), Purpose::Check)?;
        let mut pair = [self.solve(first, Purpose::Answer)?, coarse];
        let mut misses = Vec::new();
        let mut last_errors = Vec::new();
        let mut last_for_results = 1.0;
        let mut best = None;
        let mut are_results_met = false;
        for _ in 0..MOST_LEVELS {
            let [fine, coarse] = pair;
            let safety = self.solver.safety(&fine.resolution);
            let radii = if self.problem.control.has_fields { fine.radii() } else { Vec::new() };
            let mut estimated = self.estimate(fine.clone(), &coarse, &radii, safety);
            drop(coarse);
            if self.has_lost_waves(&estimated) {
                misses.clear();
            }
            if safety.on_last_estimate > 0.0 {
                let shares = [safety.for_results / last_for_results, 1.0].map(|share| share * safety.on_last_estimate);
                for (errors, last) in estimated.errors.iter_mut().zip(&last_errors) {
                    errors.raise_to(shares, last);
                }
                last_for_results = safety.for_results;
                last_errors.clone_from(&estimated.errors);
            }

            estimated.is_set_by_fields = are_results_met;
            are_results_met = self.miss(&estimated, |errors| errors.relative_results) <= 1.0;
            let miss = self.miss(&estimated, Errors::worst);
            let is_best = misses.iter().all(|earlier| miss < SETBACK * earlier);
            misses.push(miss);
            let is_done = miss <= 1.0 || self.is_stuck(&estimated, &misses);
            if is_best {
                best = Some(estimated);
            }
            match if is_done { None } else { self.next_pair(&fine, &mut work_left)? } {
                Some(next) => pair = next,
                None => break,
            }
        }
        Ok(best.expect("the first level is the best so far"))
    }

    /// Solves at a fixed resolution, and judges that against the converged `reference`.
    fn solve_fixed(&self, resolution: Resolution, reference: &Estimated) -> Result<Estimated> {
        let level = self.solve(resolution, Purpose::Answer)?;
        let grid = &level.solutions[0].profile.grid;
        let mut radii = level.radii();
        radii.extend(grid.blocks.iter().flat_map(|block| grid.sites(block, true)).map(|point| point.radius));
        radii.extend(reference.level.radii());

        let mut estimated = self.estimate(level, &reference.level, &radii, Safety::FAST);
        for (own, reference) in estimated.errors.iter_mut().zip(&reference.errors) {
            own.add(reference);
        }
        let of_reference = reference.history_errors.iter().flatten();
        for (own, reference) in estimated.history_errors.iter_mut().flatten().zip(of_reference) {
            *own += reference;
        }
        Ok(estimated)
    }

    /// Solves every right-hand side of the task.
    pub fn run(self) -> Result<Vec<Term>> {
        let first = self.solver.first();
        self.task.check_balance(self.problem, &first.edges)?;
        // A fixed resolution is solved last, but is refused first.
        self.claim(&self.solver.requested(&first))?;
        let mut estimated = self.converge(first)?;
        let requested = self.solver.requested(&estimated.level.resolution);
        if requested != estimated.level.resolution {
            estimated = self.solve_fixed(requested, &estimated)?;
        }

        let Level { resolution, solutions } = Rc::into_inner(estimated.level).expect("the other levels are gone");
        let solved = solutions.into_iter().zip(estimated.errors).zip(estimated.history_errors).enumerate();
        let term = |(number, ((discrete, errors), history_errors))| Term {
            task: self.task.clone(),
            number,
            resolution: resolution.clone(),
            discrete,
            errors,
            history_errors,
            is_set_by_fields: estimated.is_set_by_fields,
        };
        Ok(solved.map(term).collect())
    }
}
