//! The solver of the theories whose matrices are the same at every radius: it assembles the sparse
//! matrix and factorises it. The tuned numbers here set the cost, not the accuracy.

use super::history::march;
use super::{Matrices, Solved, Solver};
use crate::error::Result;
use crate::grid::Grid;
use crate::grid::grading::halve;
use crate::limits;
use crate::model::Model;
use crate::model::basis::Component;
use crate::numerics::largest;
use crate::problem::{Problem, Regime, RightSide, Task};
use crate::resolution::{
    FAR_RADII, Layers, Resolution, Scales, VELOCITY_STEP, WIDEST_BLOCK, check_block_widths, frame_steps, path,
};
use crate::safety::Safety;
use crate::system::{self, Load, NullSpace, Purpose, Sector, State, System};
use num_complex::Complex64;
use std::sync::{Arc, Mutex};

/// Above this, smaller blocks are cheaper than a higher degree.
const HIGHEST_DEGREE: usize = 20;
/// The seconds for each multiply-add of a factorisation, and for each entry of the factors and the
/// matrix in a solve. A steady run takes about ten solves, with its set-up.
const SECONDS_PER_PRODUCT: f64 = 5e-11;
const SECONDS_PER_ENTRY: f64 = 7e-10;
const STEADY_SOLVES: f64 = 10.0;
/// The most unknowns that are left after condensation, for one resolution.
const MOST_PIVOTS: f64 = 300_000.0;
/// The share of a block's unknowns that condensation leaves in its front.
const UNCONDENSED: f64 = 0.6;
/// The first degree before any digit is asked for, and the bounds on it.
const BASE_DEGREE: f64 = 2.5;
const FIRST_DEGREES: [usize; 2] = [4, 18];
/// Modes of a higher order have died before the far block.
const HIGHEST_FAR_ORDER: usize = 24;

/// The error of a result is about the square of that of the profiles. So where only results are read, the
/// profiles need this share of the digits.
const FOR_RESULTS: f64 = 0.5;
/// They also need the far block no further out than this many radii, beyond the layers.
const FAR_RADII_FOR_RESULTS: f64 = 1.5;

/// What a theory tells this solver.
pub struct Scheme<'a> {
    /// Its matrices for a number of velocities.
    pub model: Box<dyn Fn(usize) -> Arc<Model> + Send + Sync + 'a>,
    /// Its fewest velocities; 0 if it has none.
    pub velocities: usize,
    /// The width of the block at a wall, in units of the shortest free path.
    pub first_block: f64,
    /// The growth from block to block.
    pub ratio: f64,
    /// The degree that each digit of the tolerance takes.
    pub degree_per_digit: f64,
    /// The share of the tolerance that the highest terms of a smooth block may have.
    pub negligible_tail: f64,
    /// For a number of velocities, and whether blocks have had to be halved.
    pub safety: Box<dyn Fn(usize, bool) -> Safety + Send + Sync + 'a>,
    /// Whether no resolution that is chosen for it can pass a limit.
    pub is_small: bool,
}

pub struct Direct<'a> {
    problem: &'a Problem,
    task: &'a Task,
    scheme: Scheme<'a>,
    scales: Scales,
    first: Resolution,
    /// A bound on the thickness of the widest Knudsen layer over Kn, in an unbounded gas.
    widest: f64,
    /// The sector that was last solved, with its number of velocities.
    sector: Mutex<Option<(usize, Arc<Sector>)>>,
}

impl<'a> Direct<'a> {
    pub fn new(problem: &'a Problem, task: &'a Task, scheme: Scheme<'a>) -> Self {
        let model = (scheme.model)(scheme.velocities);
        let widest = if problem.domain.is_unbounded() { model.widest_layer() } else { 0.0 };
        let share_of_digits = if problem.control.has_fields { 1.0 } else { FOR_RESULTS };
        let steepness = |(component, rate): (&Component, &f64)| rate / problem.gas.speed(component.carrier);
        let mut layers = Layers {
            thinnest: scheme.first_block * problem.knudsen
                / largest(model.components.iter().zip(&model.rates).map(steepness)),
            widest: problem.knudsen * widest,
            share_of_digits,
            far_radii: FAR_RADII,
            ratio: scheme.ratio,
            wavelengths: WIDEST_BLOCK,
            follows_tangents: false,
            far_surplus: 0,
            highest_far_order: HIGHEST_FAR_ORDER,
        };
        if problem.domain.is_unbounded() && !problem.radiates() && !problem.control.has_fields {
            // Even without layers, a jump in a source needs a finite block beyond it.
            let thicknesses = model.layer_thicknesses(&task.families);
            layers.widest = problem.knudsen * thicknesses.map_or(1.0, |[_, widest]| widest);
            layers.far_radii = FAR_RADII_FOR_RESULTS;
        }
        let scales = Scales::new(problem, task, layers);
        let (edges, breaks) = scales.edges(problem, task);
        let velocities = match scheme.velocities {
            0 => 0,
            fewest => problem.control.velocities.unwrap_or(0).max(fewest + VELOCITY_STEP),
        };
        let degree = (BASE_DEGREE + scheme.degree_per_digit * share_of_digits * task.digits()) as usize;
        let degree = degree.clamp(FIRST_DEGREES[0], FIRST_DEGREES[1]);
        let first = Resolution { edges, breaks, degree, steps: problem.first_steps(), velocities };
        Self { problem, task, scheme, scales, first, widest, sector: Mutex::default() }
    }

    fn sector(&self, resolution: &Resolution) -> Arc<Sector> {
        let mut last = self.sector.lock().expect("nothing panics under this lock");
        last.take_if(|last| last.0 != resolution.velocities);
        let build = || Sector::new(&(self.scheme.model)(resolution.velocities), &self.task.setting(self.problem));
        last.get_or_insert_with(|| (resolution.velocities, Arc::new(build()))).1.clone()
    }

    /// `state` makes a state of a side's loads and unknowns.
    fn finish(&self, solutions: Vec<system::Solved>, state: impl Fn(&[Load], Vec<Complex64>) -> State) -> Vec<Solved> {
        let finish = |(side, solution): (&RightSide, system::Solved)| Solved {
            unknowns: solution.u.len(),
            state: state(&side.loads, solution.u),
            perturbed: solution.perturbed.map(|u| state(&side.loads, u)),
            history: Vec::new(),
        };
        self.task.sides.iter().zip(solutions).map(finish).collect()
    }

    /// The `grid` of a gas that sound leaves, continued along the complex path.
    fn path(&self, grid: &Grid, resolution: &Resolution) -> Option<Grid> {
        self.problem.radiates().then(|| path::continued(self.problem, self.task, grid, resolution.degree, self.widest))
    }

    fn null_space(&self, system: &System<'_>) -> NullSpace {
        let invariants = self.task.setting(self.problem).invariants().into_iter();
        NullSpace::new(invariants.map(|own| system.sector.null_vector(system.grid, &own)), || system.mass.clone())
    }

    /// The bytes of one block of the matrix, with its factors.
    fn block_bytes(&self, sector: &Sector, degree: usize) -> usize {
        let front = 2 * degree * sector.size() / 3 + sector.evens;
        self.number_bytes() * front.pow(2) + 12 * sector.entries_per_block(degree)
    }

    fn number_bytes(&self) -> usize {
        if self.problem.regime == Regime::Steady { size_of::<f64>() } else { size_of::<Complex64>() }
    }

    /// The pivots of one front.
    fn front(&self, resolution: &Resolution) -> f64 {
        UNCONDENSED * (resolution.degree * self.sector(resolution).size()) as f64
    }
}

impl Solver for Direct<'_> {
    fn check_size(&self) -> Result<usize> {
        let control = &self.problem.control;
        if self.scheme.is_small && !self.problem.radiates() && !control.fixes_grid() && control.steps.is_none() {
            return Ok(0);
        }
        let sector = Sector::new(&(self.scheme.model)(self.first.velocities), &self.task.setting(self.problem));
        let mut unknowns = 0;
        for (blocks, degree) in [(self.first.edges.len(), self.first.degree)].into_iter().chain(self.scales.fixed()) {
            let per_block = degree * sector.size();
            unknowns = blocks.saturating_mul(per_block);
            limits::check("unknowns", unknowns, limits::UNKNOWNS, limits::SMALLER_RUN)?;
            let bytes = self.block_bytes(&sector, degree);
            let what = "bytes for the matrix and its factors";
            limits::check(what, blocks * bytes, limits::MATRIX_BYTES, limits::SMALLER_RUN)?;
        }
        check_block_widths(&self.requested(&self.first))?;
        Ok(unknowns)
    }

    fn first(&self) -> Resolution {
        self.first.clone()
    }

    fn coarser(&self, resolution: &Resolution) -> Resolution {
        Resolution {
            degree: resolution.degree - 2,
            steps: resolution.steps / 2,
            velocities: resolution.velocities.saturating_sub(VELOCITY_STEP),
            ..resolution.clone()
        }
    }

    /// It raises the degree while that pays, and then halves the rough blocks.
    fn finer(&self, resolution: &Resolution, rough: &dyn Fn(f64) -> Vec<bool>) -> Option<Resolution> {
        let mut next = Resolution { steps: 2 * resolution.steps, ..resolution.clone() };
        if next.velocities > 0 {
            next.velocities = (next.velocities + VELOCITY_STEP).min(limits::VELOCITIES);
        }
        if next.steps == 0 && next.velocities == 0 && next.degree < HIGHEST_DEGREE {
            next.degree += 2;
        } else {
            let rough = rough(self.scheme.negligible_tail);
            next.edges = halve(&resolution.edges, |k, _, _| rough[k]);
            if let Regime::Transient { end } = self.problem.regime {
                // Waves too short for the grid must be too fast for the steps, which then damp them.
                let widest = 1.5 * next.degree as f64 * end / next.steps as f64;
                let is_rough = |r: f64| rough[resolution.edges[1..].partition_point(|&edge| edge < r)];
                for _ in 0..3 {
                    next.edges = halve(&next.edges, |_, from, to| to - from > widest && is_rough(0.5 * (from + to)));
                }
            }
        }
        (next != *resolution && next.edges.len() as f64 * self.front(&next) < MOST_PIVOTS).then_some(next)
    }

    fn work(&self, resolution: &Resolution) -> f64 {
        let front = self.front(resolution);
        let entries = front * front + self.sector(resolution).entries_per_block(resolution.degree) as f64;
        let sides = self.task.sides.len() as f64;
        let (number, factorisations, solves) = match self.problem.regime {
            Regime::Steady => (1.0, 1.0, STEADY_SOLVES * sides),
            Regime::Oscillating { .. } => (2.5, 1.0, STEADY_SOLVES * sides),
            Regime::Transient { .. } => (2.5, 2.0 * sides, (3.0 * STEADY_SOLVES + resolution.steps as f64) * sides),
        };
        let per_block = SECONDS_PER_PRODUCT * factorisations * front.powi(3) + SECONDS_PER_ENTRY * solves * entries;
        number * per_block * resolution.edges.len() as f64
    }

    fn bytes(&self, resolution: &Resolution) -> usize {
        /// The numbers for each unknown in the vectors of a solve, in those of each side, and in the space that
        /// finds the lost waves. They were fitted to the peak memory of fine grids of order 2.
        const VECTORS: usize = 14;
        const PER_SIDE: usize = 8;
        const LOST_WAVES: usize = 32;
        let (sector, blocks) = (self.sector(resolution), resolution.edges.len());
        let (factorisations, in_time) = match resolution.steps {
            0 => (1, 0),
            steps => (2, LOST_WAVES + self.task.sides.len() * frame_steps(self.problem, steps).len()),
        };
        let numbers = (VECTORS + PER_SIDE * self.task.sides.len() + in_time) * resolution.degree * sector.size();
        blocks * (factorisations * self.block_bytes(&sector, resolution.degree) + numbers * self.number_bytes())
    }

    fn safety(&self, resolution: &Resolution) -> Safety {
        let is_halved = resolution.edges.len() > self.first.edges.len();
        (self.scheme.safety)(resolution.velocities, is_halved)
    }

    fn requested(&self, converged: &Resolution) -> Resolution {
        self.scales.requested(&self.problem.control, converged)
    }

    fn solve(&self, resolution: &Resolution, purpose: Purpose) -> Result<Vec<Solved>> {
        let sector = self.sector(resolution);
        let grid = Arc::new(self.scales.grid(self.problem, self.task, resolution));
        self.problem.watcher.proceed(resolution.progress(sector.unknowns(&grid)))?;
        let frequency = self.problem.frequency();
        if let Some(path) = self.path(&grid, resolution) {
            let sides: Vec<_> = self.task.sides.iter().map(|side| sector.right_side(&path, &side.loads)).collect();
            let solutions = System::<Complex64>::assemble(&sector, &path).solve(frequency, &sides, purpose)?;
            return Ok(self.finish(solutions, |loads, u| sector.radiating_state(&grid, loads, &u)));
        }
        let system = System::assemble(&sector, &grid);
        if let Regime::Transient { end } = self.problem.regime {
            let of_side = |side: &RightSide| {
                let state = |u: &[_], obeys_walls| sector.state(&grid, &side.loads, u, obeys_walls);
                march((self.problem, self.task, side), resolution, end, &system, state)
            };
            return self.task.sides.iter().map(of_side).collect();
        }
        let null_space = self.null_space(&system);
        let sides: Vec<Vec<f64>> =
            self.task.sides.iter().map(|side| null_space.balanced(sector.right_side(&grid, &side.loads))).collect();
        let solutions = system.solve(frequency, &sides, purpose)?;
        Ok(self.finish(solutions, |loads, u| sector.state(&grid, loads, &null_space.shifted(u), true)))
    }

    fn matrices(&self, resolution: &Resolution, side: &RightSide) -> Result<Matrices> {
        let sector = self.sector(resolution);
        let grid = self.scales.grid(self.problem, self.task, resolution);
        let frequency = self.problem.frequency();
        if let Some(path) = self.path(&grid, resolution) {
            let system = System::<Complex64>::assemble(&sector, &path);
            return Ok(Matrices::new(&system.matrix, &system.mass, frequency, sector.right_side(&path, &side.loads)));
        }
        let system = System::assemble(&sector, &grid);
        let b = self.null_space(&system).balanced(sector.right_side(&grid, &side.loads));
        Ok(Matrices::new(&system.matrix, &system.mass, frequency, b))
    }
}
