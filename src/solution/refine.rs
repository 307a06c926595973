//! Climbs the ladder of resolutions until a task meets its tolerance.
//!
//! A rung's error is estimated by its difference from a coarser one. That is the coarser one's
//! error, so under fast convergence the estimate is generous. A resolution that the case fixes is
//! judged against the converged solution.

use super::Problem;
use super::estimate::{Errors, Gauge};
use super::resolution::{Resolution, Scales};
use super::task::{Column, Discrete, Task};
use crate::error::Result;
use crate::model::Model;
use crate::numerics::largest;
use crate::system::Sector;
use std::rc::Rc;
use std::sync::Arc;

const MOST_RUNGS: usize = 30;
/// The factor on differences where the solution is not smooth, and so converges slowly.
const SLOW_SAFETY: f64 = 3.0;

/// One column of a task, solved for good.
pub struct Part {
    pub task: Arc<Task>,
    number: usize,
    pub resolution: Resolution,
    pub unknowns: usize,
    pub discrete: Discrete,
    pub errors: Errors,
    /// The largest error of any field at each stored time.
    pub history_errors: Vec<f64>,
}

impl Part {
    pub fn column(&self) -> &Column {
        &self.task.columns[self.number]
    }
}

/// A solved resolution.
struct Rung {
    resolution: Resolution,
    unknowns: usize,
    columns: Vec<Discrete>,
}

/// A rung with its errors.
struct Judged {
    rung: Rc<Rung>,
    errors: Vec<Errors>,
    history_errors: Vec<Vec<f64>>,
}

struct Climber<'a> {
    problem: &'a Problem,
    task: &'a Task,
    /// The sector of the last rung, with its number of velocities.
    sector: (usize, Sector),
}

impl Climber<'_> {
    fn sector(&mut self, resolution: &Resolution) -> &Sector {
        if self.sector.0 != resolution.velocities {
            self.sector = (resolution.velocities, self.task.sector_at(self.problem, resolution));
        }
        &self.sector.1
    }

    fn solve(&mut self, resolution: Resolution) -> Result<Rc<Rung>> {
        let (problem, task) = (self.problem, self.task);
        let sector = self.sector(&resolution);
        let columns = task.solve(problem, sector, &resolution)?;
        Ok(Rc::new(Rung { unknowns: sector.unknowns(&columns[0].profile.grid), resolution, columns }))
    }

    fn judge(&self, rung: Rc<Rung>, other: &Rung, radii: &[f64], safety: f64) -> Judged {
        let of_column = |(column, (discrete, other)): (&Column, (&Discrete, &Discrete))| {
            let gauge = Gauge::new(self.problem, column, discrete);
            let frames = discrete.history.iter().zip(&other.history);
            let history = frames
                .map(|(frame, other)| largest(gauge.profiles(&frame.profile, &other.profile, radii, safety).fields));
            (gauge.all(discrete, other, radii, safety), history.collect())
        };
        let (errors, history_errors) =
            self.task.columns.iter().zip(rung.columns.iter().zip(&other.columns)).map(of_column).unzip();
        Judged { rung, errors, history_errors }
    }

    /// The worst `measure` of any column, in units of its tolerance.
    fn miss(&self, judged: &Judged, measure: impl Fn(&Errors) -> f64) -> f64 {
        largest(judged.errors.iter().zip(&self.task.columns).map(|(errors, column)| measure(errors) / column.tolerance))
    }

    /// The blocks whose polynomials end in terms that are neither negligible nor round-off.
    fn rough_blocks(&self, rung: &Rung) -> Vec<bool> {
        // The kinetic model's error is mostly that of its velocities.
        let negligible = if self.problem.is_kinetic() { 0.03 } else { 1e-3 };
        let mut excess = vec![0.0_f64; rung.resolution.edges.len() - 1];
        for (column, discrete) in self.task.columns.iter().zip(&rung.columns) {
            let noise = 10.0 * largest(discrete.slot_noise);
            // A front that has passed through a block has left its error behind.
            let profiles = discrete
                .history
                .iter()
                .skip(discrete.history.len() / 4)
                .map(|frame| &frame.profile)
                .chain([&discrete.profile]);
            let over_allowed = |tail: f64, size: f64| {
                tail / (negligible * column.tolerance * size.max(column.drive) + 1e-14 * size + noise)
            };
            for roughness in profiles.map(|profile| profile.roughness(over_allowed)) {
                excess.iter_mut().zip(roughness).for_each(|(excess, roughness)| *excess = excess.max(roughness));
            }
        }
        let threshold = (1e-3 * largest(excess.iter().copied())).max(1.0);
        excess.into_iter().map(|excess| excess > threshold).collect()
    }

    /// Whether a further rung is of no use, given the misses of the rungs so far.
    fn is_stuck(&self, judged: &Judged, misses: &[f64]) -> bool {
        let miss = misses[misses.len() - 1];
        let is_round_off = self.miss(judged, |errors| errors.relative_noise) > (0.25 * miss).max(1.0);
        // No grid resolves a front that a sudden start sends through the gas.
        let is_front = judged.rung.resolution.steps > 0 && misses.len() >= 3 && miss > 0.7 * misses[misses.len() - 2];
        is_round_off || is_front || misses.len() == MOST_RUNGS
    }

    /// The next rung and the one to judge it by, if there is one that can be afforded and solved.
    fn next_pair(&mut self, rung: &Rc<Rung>) -> Option<[Rc<Rung>; 2]> {
        let (next, columns) =
            (rung.resolution.finer(self.problem, || self.rough_blocks(rung)), self.task.columns.len());
        if next == rung.resolution || !next.is_affordable(self.sector(&next), columns) {
            return None;
        }
        let coarse = if next.coarser() == rung.resolution { rung.clone() } else { self.solve(next.coarser()).ok()? };
        Some([self.solve(next).ok()?, coarse])
    }

    /// The first rung that meets the tolerance, or else the best that round-off and the budget allow.
    fn climb(&mut self, first: Resolution) -> Result<Judged> {
        let (blocks, coarse) = (first.edges.len(), self.solve(first.coarser())?);
        let (mut pair, mut misses, mut best) = (Some([self.solve(first)?, coarse]), Vec::new(), None);
        while let Some([fine, coarse]) = pair.take() {
            let is_slow =
                self.problem.has_shared_rate() || (fine.resolution.edges.len() > blocks && !self.problem.is_kinetic());
            let radii = fine.columns[0].profile.grid.radii();
            let judged = self.judge(fine, &coarse, &radii, if is_slow { SLOW_SAFETY } else { 1.0 });
            let miss = self.miss(&judged, Errors::worst);
            // Only round-off can make a finer rung worse, and then by much.
            let is_best = misses.iter().all(|earlier| miss < 10.0 * earlier);
            misses.push(miss);
            if miss > 1.0 && !self.is_stuck(&judged, &misses) {
                pair = self.next_pair(&judged.rung);
            }
            best = is_best.then_some(judged).or(best);
        }
        Ok(best.expect("the first rung is the best so far"))
    }

    /// Solves at a fixed resolution, and judges that against the converged `reference`.
    fn solve_fixed(&mut self, resolution: Resolution, reference: &Judged) -> Result<Judged> {
        let rung = self.solve(resolution)?;
        let grid = rung.columns[0].profile.grid.clone();
        let points = grid.blocks.iter().flat_map(|block| grid.sites(block, true)).map(|point| point.radius);
        let radii: Vec<f64> =
            grid.radii().into_iter().chain(points).chain(reference.rung.columns[0].profile.grid.radii()).collect();
        let mut judged = self.judge(rung, &reference.rung, &radii, 1.0);
        judged.errors.iter_mut().zip(&reference.errors).for_each(|(own, reference)| own.add(reference));
        let histories = judged.history_errors.iter_mut().flatten().zip(reference.history_errors.iter().flatten());
        histories.for_each(|(own, reference)| *own += reference);
        Ok(judged)
    }
}

/// The scales, the first rung and the sector of a task, if its loads have a solution.
pub fn start(problem: &Problem, model: &Model, task: &Task) -> Result<(Scales, Resolution, Sector)> {
    let scales = Scales::new(problem, model, task);
    let (first, sector) = (Resolution::first(problem, &scales, task), task.sector(problem, model));
    task.check_balance(problem, &sector, &first)?;
    Ok((scales, first, sector))
}

/// Solves every column of a task.
pub fn refine(problem: &Problem, task: Task) -> Result<Vec<Part>> {
    let (scales, first, sector) = start(problem, &problem.model(), &task)?;
    let velocities = if problem.is_kinetic() { super::FEWEST_VELOCITIES } else { 0 };
    let mut climber = Climber { problem, task: &task, sector: (velocities, sector) };
    let mut judged = climber.climb(first)?;
    let requested = judged.rung.resolution.as_requested(problem, &scales);
    if requested != judged.rung.resolution {
        judged = climber.solve_fixed(requested, &judged)?;
    }

    let (task, Rung { resolution, unknowns, columns }) =
        (Arc::new(task), Rc::into_inner(judged.rung).expect("the other rungs are gone"));
    let solved = columns.into_iter().zip(judged.errors).zip(judged.history_errors).enumerate();
    let part = |(number, ((discrete, errors), history_errors))| Part {
        task: task.clone(),
        number,
        resolution: resolution.clone(),
        unknowns,
        discrete,
        errors,
        history_errors,
    };
    Ok(solved.map(part).collect())
}
