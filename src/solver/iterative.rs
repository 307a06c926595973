//! The solver of the discrete ordinates.
//!
//! One number, the `velocities`, sets a level. Speeds, angles, tilts, the degree of the blocks and their
//! grading toward the walls all grow with it, so the difference between two levels sees every error.
//! The numbers here were tuned on twenty problems, each from Kn = 0.001 to 100.

use super::history::march;
use super::ladder::Ladder;
use super::{Matrices, Solved, Solver};
use crate::error::{Error, Result};
use crate::grid::grading::halve;
use crate::limits;
use crate::numerics::largest;
use crate::ordinates::{Operator, Stopping};
use crate::problem::{Problem, Regime, RightSide, Task};
use crate::resolution::sponge::{self, Sponge};
use crate::resolution::{FAR_RADII, FEWEST_VELOCITIES, Layers, Resolution, Scales, VELOCITY_STEP, check_block_widths};
use crate::safety::Safety;
use crate::system::{self, Load, Purpose, Setting};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// At the coarsest level, the block at a wall is this share of the free path, or of the radius or the gap.
/// Results need it less thin than fields do, and least on a wall whose tangents the blocks follow.
const FIRST_BLOCK: f64 = 0.2;
const FIRST_BLOCK_FOR_RESULTS: [f64; 2] = [0.3, 1.6];
/// The share of the digits that the layers must have lost before the far block: e^-14 is below any tolerance here.
const SHARE_OF_DIGITS: f64 = 0.4;
/// Each level splits this share off the block at a wall, where profiles vary as `y ln y`.
const WALL_SPLIT: f64 = 0.25;
/// The growth from block to block: in the tangent to an inner wall, and else in the distance from a wall.
const RATIO_IN_TANGENT: f64 = 1.9;
const RATIO: f64 = 3.0;
/// The far block's degree is this much above that of the others. Modes above the fourth have died before it.
const FAR_SURPLUS: usize = 2;
const HIGHEST_FAR_ORDER: usize = 4;
/// The residual falls to this share of the tolerance, within these bounds. Outside this range of the Knudsen
/// number, an error leaves a smaller residual, and the share falls in proportion.
const RESIDUAL_SHARE: f64 = 1e-3;
const MODERATE: [f64; 2] = [0.03, 10.0];
const RESIDUALS: [f64; 2] = [1e-11, 1e-5];
/// A block resolves a wave or a source if each term of its polynomials is this share of the one before.
const TERM_RATIO: f64 = 0.2;
/// The complex vectors that one step of the iteration and the end of the solve may need at once.
const SPARE_VECTORS: usize = 8;

pub struct Iterative<'a> {
    problem: &'a Problem,
    task: &'a Task,
    setting: Setting<'a>,
    scales: Scales,
    ladder: Ladder,
    widest_layer: f64,
}

/// What one level takes.
struct Cost {
    unknowns: f64,
    bytes: f64,
    /// In microseconds.
    work: f64,
}

/// The gap, or an inner radius that is smaller. A half-space has only its free path.
fn size(setting: &Setting<'_>) -> f64 {
    let [from, to] = setting.domain.span;
    match to - from {
        gap if setting.has_cone() => from.min(gap),
        gap if gap.is_finite() => gap,
        _ => setting.knudsen,
    }
}

impl<'a> Iterative<'a> {
    /// `widest_layer` is in units of Kn.
    pub fn new(problem: &'a Problem, task: &'a Task, widest_layer: f64) -> Self {
        let setting = task.setting(problem);
        let knudsen = setting.collision_knudsen();
        let for_results = FIRST_BLOCK_FOR_RESULTS[usize::from(setting.has_cone())];
        let first_block = if problem.control.holds_fields() { FIRST_BLOCK } else { for_results };
        let layers = Layers {
            thinnest: first_block * (knudsen * problem.gas.free_paths()[0]).min(size(&setting)),
            widest: knudsen * widest_layer,
            share_of_digits: SHARE_OF_DIGITS,
            far_radii: FAR_RADII,
            ratio: if setting.has_cone() { RATIO_IN_TANGENT } else { RATIO },
            wavelengths: sponge::WIDEST_BLOCK,
            follows_tangents: setting.has_cone(),
            far_surplus: FAR_SURPLUS,
            highest_far_order: HIGHEST_FAR_ORDER,
        };
        Self {
            problem,
            task,
            setting,
            scales: Scales::new(problem, task, layers),
            ladder: Ladder::new(problem, task),
            widest_layer,
        }
    }

    /// The factor by which GMRES reduces the residual.
    fn reduction(&self) -> f64 {
        /// For a caller that shows the symmetries or fixes the resolution, and for the errors of many time steps.
        const CLOSELY: f64 = 1e-2;
        let Problem { control, gas, regime, .. } = self.problem;
        let knudsen = self.setting.collision_knudsen() / size(&self.setting);
        let extreme = (knudsen / MODERATE[0]).min(MODERATE[1] / knudsen).clamp(CLOSELY, 1.0);
        let is_close = control.shows_symmetry || !control.is_held() || matches!(regime, Regime::Transient { .. });
        // A trace has small unknowns, and is held to its own size.
        let share = gas.smallest_share() * if is_close { CLOSELY } else { extreme };
        (RESIDUAL_SHARE * share * control.tolerance).clamp(RESIDUALS[0], RESIDUALS[1])
    }

    /// Whether a free path is longer than the period of this mode along a straight wall.
    fn has_short_waves(&self) -> bool {
        let Problem { domain, gas, knudsen, .. } = self.problem;
        let straight = (0..2).filter(|&axis| !domain.chart().curved[axis]);
        let wavenumber = largest(straight.map(|axis| domain.direction(axis).wavenumber(self.task.mode[axis])));
        wavenumber * knudsen * gas.free_paths()[1] > TAU
    }

    fn sponge(&self, resolution: &Resolution) -> Option<Sponge> {
        if self.task.turns_at_wall {
            return Some(Sponge::from_wall(self.problem, self.task, &resolution.edges, self.widest_layer));
        }
        let level = resolution.velocities / VELOCITY_STEP;
        self.problem.radiates().then(|| Sponge::new(self.problem, &resolution.edges, level))
    }

    fn operator(&self, resolution: &Resolution) -> Operator {
        let (grid, velocities) =
            (self.scales.grid(self.problem, self.task, resolution), self.ladder.velocities(resolution.velocities));
        match self.sponge(resolution) {
            Some(sponge) => Operator::absorbing(&self.setting, &velocities, grid, &sponge.edges, |r| sponge.factor(r)),
            None => Operator::new(&self.setting, &velocities, grid),
        }
    }

    /// An iteration costs each unknown a product with a block's basis. That basis is built once for all columns.
    /// The times are in microseconds, fitted to eleven problems; they are right to a factor of two.
    fn cost(&self, resolution: &Resolution, blocks: usize) -> Cost {
        /// The numbers for each unknown in the vectors of an iteration.
        const VECTORS: f64 = 50.0;
        /// The time for a level of any size, and for each unknown in the set-up and in a solve.
        const PER_LEVEL: f64 = 2000.0;
        const SET_UP: f64 = 0.4;
        const SOLVE: f64 = 0.7;
        /// What each row of a block's basis adds to those two.
        const SET_UP_PER_ROW: f64 = 0.06;
        const SOLVE_PER_ROW: f64 = 0.011;
        /// The mass matrix makes a time step converge sooner, in this share of a solve.
        const STEP: f64 = 0.3;
        /// Collisions whose high moments share a rate take this many times the iterations.
        const SHARED_RATE: f64 = 1.8;
        let [per_site, width, columns] =
            self.setting.sizes(&self.ladder.velocities(resolution.velocities)).map(|size| size as f64);
        let is_complex = self.problem.regime != Regime::Steady || self.task.mode[1] > 0;
        let reals = if is_complex { 2.0 } else { 1.0 };
        let slowness = if self.problem.gas.rates.collisions.has_shared_rate() { SHARED_RATE } else { 1.0 };
        let solves = slowness * self.task.sides.len() as f64 * (1.0 + STEP * resolution.steps as f64);

        let mut cost = Cost { unknowns: 0.0, bytes: 0.0, work: PER_LEVEL };
        let blocks = blocks + self.sponge(resolution).map_or(0, |sponge| sponge.edges.len() - 1);
        let far = self.scales.far_degree(self.problem, self.task, resolution.degree).map(|degree| (1, degree));
        for (blocks, degree) in [(blocks, resolution.degree)].into_iter().chain(far) {
            let unknowns = 2.0 * (blocks * degree) as f64 * per_site;
            let rows = (degree + 1) as f64 * width;
            let factors = 2.0 * (rows / columns + width / degree as f64);
            let set_up = SET_UP + SET_UP_PER_ROW * rows / columns;
            cost.unknowns += unknowns;
            cost.bytes += reals * unknowns * size_of::<f64>() as f64 * (VECTORS + factors);
            cost.work += reals * unknowns * (set_up + solves * (SOLVE + SOLVE_PER_ROW * rows));
        }
        cost
    }

    fn solve_level(&self, resolution: &Resolution) -> Result<Vec<Solved>> {
        let unknowns = self.cost(resolution, resolution.edges.len() - 1).unknowns as usize;
        self.problem.watcher.proceed(resolution.progress(unknowns))?;
        let operator = self.operator(resolution);
        let unknowns = operator.unknowns();
        // GMRES keeps two more vectors with each step, so a slow iteration outgrows the estimate of its memory.
        let proceed = || {
            let bytes = SPARE_VECTORS * unknowns * size_of::<Complex64>();
            limits::check_memory("the iteration", bytes, limits::SMALLER_RUN)?;
            self.problem.watcher.proceed(resolution.progress(unknowns))
        };
        let stopping = Stopping { reduction: self.reduction(), proceed: &proceed };
        if let Regime::Transient { end } = self.problem.regime {
            let evolution = operator.evolution(stopping);
            let of_side = |side: &RightSide| {
                let state = |u: &[_], obeys_walls| operator.state(&side.loads, u, obeys_walls);
                march((self.problem, self.task, side), resolution, end, &evolution, state)
            };
            return self.task.sides.iter().map(of_side).collect();
        }
        let lists: Vec<&[Load]> = self.task.sides.iter().map(|side| &side.loads[..]).collect();
        let solutions = operator.solve(self.problem.frequency(), &lists, stopping)?;
        let finish = |(loads, solution): (&&[Load], system::Solved)| Solved {
            unknowns,
            state: operator.state(loads, &solution.u, true),
            perturbed: solution.perturbed.map(|u| operator.state(loads, &u, true)),
            history: Vec::new(),
        };
        Ok(lists.iter().zip(solutions).map(finish).collect())
    }

    /// One more block at each wall, a higher degree, more velocities and twice the steps.
    fn raised(&self, mut level: Resolution) -> Resolution {
        let edges = &mut level.edges;
        if self.problem.domain.has_wall(0) {
            edges.insert(1, edges[0] + WALL_SPLIT * (edges[1] - edges[0]));
        }
        if self.problem.domain.has_wall(1) {
            let last = edges.len() - 1;
            edges.insert(last, edges[last] - WALL_SPLIT * (edges[last] - edges[last - 1]));
        }
        level.degree += 1;
        level.steps *= 2;
        level.velocities += VELOCITY_STEP;
        level
    }

    /// The edges with those blocks halved that do not follow a wave or a source. The layers at the
    /// walls are known beforehand, and need no search.
    fn following_data(&self, resolution: &Resolution, rough: &dyn Fn(f64) -> Vec<bool>) -> Vec<f64> {
        if self.problem.regime == Regime::Steady && self.task.panels.is_empty() {
            return resolution.edges.clone();
        }
        let tolerance = self.task.sides.iter().map(|side| side.tolerance).fold(f64::INFINITY, f64::min);
        // The error of a result is about the square of that of the profiles.
        let harmless = if self.problem.control.holds_fields() { tolerance } else { tolerance.sqrt() };
        let rough = rough(TERM_RATIO.powi(resolution.degree as i32 - 1).max(harmless) / tolerance);
        halve(&resolution.edges, |k, _, _| rough[k])
    }
}

impl Solver for Iterative<'_> {
    fn check_size(&self) -> Result<usize> {
        let first = self.first();
        let help = "use fewer grid.velocities or grid.blocks, a lower grid.order, or fewer grid.modes";
        let mut unknowns = 0;
        for (blocks, degree) in [(first.edges.len() - 1, first.degree)].into_iter().chain(self.scales.fixed()) {
            let cost = self.cost(&Resolution { degree, ..first.clone() }, blocks);
            limits::check("unknowns", cost.unknowns as usize, limits::UNKNOWNS, help)?;
            limits::check("bytes for the matrix and its factors", cost.bytes as usize, limits::MATRIX_BYTES, help)?;
            unknowns = cost.unknowns as usize;
        }
        check_block_widths(&self.requested(&first))?;
        Ok(unknowns)
    }

    fn first(&self) -> Resolution {
        // A distribution is continuous along a ray, so it needs no joint where a source jumps.
        let (edges, _) = self.scales.edges(self.problem, self.task);
        let velocities = FEWEST_VELOCITIES - VELOCITY_STEP;
        let mut level =
            Resolution { edges, breaks: Vec::new(), degree: velocities / VELOCITY_STEP, steps: 0, velocities };
        while level.velocities < self.problem.control.velocities.unwrap_or(FEWEST_VELOCITIES) {
            level = self.raised(level);
        }
        Resolution { steps: self.problem.first_steps(), ..level }
    }

    /// It undoes [`Self::raised`].
    fn coarser(&self, resolution: &Resolution) -> Resolution {
        let mut level = resolution.clone();
        if self.problem.domain.has_wall(1) {
            level.edges.remove(level.edges.len() - 2);
        }
        if self.problem.domain.has_wall(0) {
            level.edges.remove(1);
        }
        level.degree -= 1;
        level.steps /= 2;
        level.velocities -= VELOCITY_STEP;
        level
    }

    /// Halving blocks is cheaper than raising the level, so that comes first.
    fn finer(&self, resolution: &Resolution, rough: &dyn Fn(f64) -> Vec<bool>) -> Option<Resolution> {
        let mut next = Resolution { edges: self.following_data(resolution, rough), ..resolution.clone() };
        if next == *resolution || next.steps > 0 {
            next = self.raised(next);
        }
        if next.velocities > limits::VELOCITIES || check_block_widths(&next).is_err() {
            return None;
        }
        // With a fixed grid, the velocities of the converged solution must fit that too.
        let fixed =
            self.scales.fixed().map(|(blocks, degree)| self.cost(&Resolution { degree, ..next.clone() }, blocks));
        let fits = fixed.is_none_or(|cost| cost.bytes < limits::MATRIX_BYTES as f64);
        fits.then_some(next)
    }

    fn work(&self, resolution: &Resolution) -> f64 {
        1e-6 * self.cost(resolution, resolution.edges.len() - 1).work
    }

    fn bytes(&self, resolution: &Resolution) -> usize {
        self.cost(resolution, resolution.edges.len() - 1).bytes as usize
    }

    fn safety(&self, resolution: &Resolution) -> Safety {
        let has_shared_rate = self.problem.gas.rates.collisions.has_shared_rate();
        let level = resolution.velocities / VELOCITY_STEP;
        // Molecules that leave for good do not bring their phases back to the results.
        let is_open = self.problem.radiates() && !self.problem.control.holds_fields();
        Safety::of_ordinates(has_shared_rate, level)
            .with_endless_wall(self.problem.slowest_wall_mode(), level)
            .with_short_waves(self.has_short_waves())
            .with_phase_mixing(self.problem.phases_mix() && !is_open)
    }

    fn requested(&self, converged: &Resolution) -> Resolution {
        self.scales.requested(&self.problem.control, converged)
    }

    fn solve(&self, resolution: &Resolution, _: Purpose) -> Result<Vec<Solved>> {
        // Each iteration shares out work several times. From outside the pool, every one would wake a thread and wait.
        rayon::scope(|_| self.solve_level(resolution))
    }

    fn matrices(&self, resolution: &Resolution, side: &RightSide) -> Result<Matrices> {
        if self.problem.radiates() {
            let error = Error::input("the kinetic matrix of a gas that sound leaves cannot be exported");
            return Err(error.help("export that of a moment system, or end geometry.span at a wall"));
        }
        let operator = self.operator(resolution);
        let mass: Vec<f64> = operator.mass().collect();
        Ok(Matrices::new(&operator.matrix()?, &mass, self.problem.frequency(), operator.right_side(&side.loads)))
    }
}
