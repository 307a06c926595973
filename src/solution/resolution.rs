//! The ladder of resolutions: the first grid of a task, and the step from one rung to the next.
//! The constants here were tuned on the shipped cases. They set the cost, not the accuracy.

use super::{Problem, Regime, Task};
use crate::error::{Error, Result};
use crate::geometry::Mode;
use crate::grid::grading::{Grading, fit_to_panels, halve};
use crate::grid::{Ends, Grid};
use crate::limits;
use crate::model::Model;
use crate::numerics::largest;
use crate::system::Sector;

/// The fewest speeds whose quadrature is exact for all of the paper's fields.
pub const FEWEST_VELOCITIES: usize = 12;
const VELOCITY_STEP: usize = 4;
/// The time steps of the coarsest run, if the case fixes none.
pub const FEWEST_STEPS: usize = 50;
/// Above this, smaller blocks are cheaper than a higher degree.
const HIGHEST_DEGREE: usize = 20;
/// The most work for one rung, in multiply-adds: some seconds.
const BUDGET: f64 = 1e11;

#[derive(Clone, Debug, PartialEq)]
pub struct Resolution {
    /// Of the finite blocks.
    pub edges: Vec<f64>,
    /// The edges at which a source jumps or kinks.
    pub breaks: Vec<f64>,
    pub degree: usize,
    /// 0 unless the problem is transient.
    pub steps: usize,
    /// 0 unless the model is kinetic.
    pub velocities: usize,
}

/// The lengths that a task's grid must follow.
pub struct Scales {
    /// The finite part of the span.
    span: [f64; 2],
    /// The width of the first block at its two ends, and at a break.
    layers: [f64; 2],
    at_break: f64,
    ratio: f64,
}

impl Scales {
    pub fn new(problem: &Problem, model: &Model, task: &Task) -> Self {
        let (domain, knudsen) = (&problem.domain, problem.knudsen);
        // Grazing molecules make a kinetic profile vary as y ln y at a wall.
        let share = if problem.is_kinetic() { (2.0 * problem.control.tolerance).max(1e-6) } else { 3.0 };
        let mut layer = share * knudsen / largest(model.rates.iter().copied());
        let time = match problem.regime {
            Regime::Steady => f64::INFINITY,
            Regime::Oscillating { frequency } => 1.0 / frequency.abs(),
            Regime::Transient { end } => end,
        };
        layer = layer.min(2.0 * time).min(2.0 * (knudsen * time).sqrt());
        let wavenumber = |axis: usize| domain.direction(axis).wavenumber(task.mode[axis]);
        let at = |r: f64| {
            let across = |axis: usize| {
                if domain.chart().curved[axis] { r / (1.0 + 0.5 * wavenumber(axis)) } else { 2.0 / wavenumber(axis) }
            };
            layer.min(across(0)).min(across(1)).max(0.1 * limits::THINNESS * r.abs())
        };
        let mut span = domain.span;
        if domain.is_unbounded() {
            // The far block holds only powers of 1/r, so all that is exponential must have died before it.
            let wave = if task.mode[1] > 0 { 1.0 / wavenumber(1) } else { 0.0 };
            let sources = largest(task.panels.iter().flatten().copied()).min(1e9 * span[0]);
            span[1] = (3.0 * span[0]).max(sources) + 36.0 * (knudsen * model.widest_layer()).max(wave);
        }
        let layers = [0, 1].map(|side| if domain.has_wall(side) { at(span[side]) } else { f64::INFINITY });
        Self {
            span,
            layers,
            at_break: at(largest(task.breaks.iter().copied()).max(span[0].abs())),
            ratio: if problem.is_kinetic() {
                4.0
            } else if domain.chart().dimension() == 0 {
                3.0
            } else {
                2.2
            },
        }
    }

    fn grading(&self) -> Grading {
        Grading::new(self.span, self.layers)
    }

    /// Edges graded toward each wall and each break, and the breaks that were kept.
    fn edges(&self, task: &Task) -> (Vec<f64>, Vec<f64>) {
        let narrowest =
            (1e-5 * (self.span[1] - self.span[0])).min(1e-3 * self.at_break).max(limits::THINNESS * largest(self.span));
        let mut breaks: Vec<f64> = task
            .breaks
            .iter()
            .copied()
            .filter(|r| (self.span[0] + narrowest..self.span[1] - narrowest).contains(r))
            .collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|next, kept| *next - *kept < narrowest);
        let inner = breaks.iter().map(|&r| (r, self.at_break));
        let ends: Vec<(f64, f64)> = std::iter::once((self.span[0], self.layers[0]))
            .chain(inner)
            .chain([(self.span[1], self.layers[1])])
            .collect();
        let mut edges = vec![self.span[0]];
        for pair in ends.windows(2) {
            let grading = Grading::new([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
            edges.extend(&grading.edges(grading.blocks(self.ratio))[1..]);
        }
        (task.panels.iter().fold(edges, |edges, panels| fit_to_panels(edges, panels, narrowest)), breaks)
    }

    /// The number of finite blocks and their degree, if the case fixes the grid.
    fn fixed(&self, problem: &Problem) -> Option<(usize, usize)> {
        let degree = problem.control.order.map_or(8, |order| order / 2);
        let blocks = problem.control.blocks.unwrap_or_else(|| self.grading().blocks(self.ratio).max(128 / degree));
        problem.control.fixes_grid().then_some((blocks, degree))
    }
}

impl Resolution {
    /// The first rung: the one most likely to meet the tolerance, or just below it.
    pub fn first(problem: &Problem, scales: &Scales, task: &Task) -> Self {
        let digits = largest(
            task.columns.iter().map(|column| (column.size() / (column.tolerance * column.drive)).max(1.0).log10()),
        );
        let (edges, breaks) = scales.edges(task);
        let is_transient = matches!(problem.regime, Regime::Transient { .. });
        Self {
            edges,
            breaks,
            degree: ((if problem.is_kinetic() { 1.25 } else { 1.5 } * digits + 2.5) as usize).clamp(4, 18),
            steps: if is_transient { 2 * problem.control.steps.unwrap_or(FEWEST_STEPS) } else { 0 },
            velocities: if problem.is_kinetic() {
                problem.control.velocities.unwrap_or(0).max(FEWEST_VELOCITIES + VELOCITY_STEP)
            } else {
                0
            },
        }
    }

    /// The rung against which this one's error is estimated.
    pub fn coarser(&self) -> Self {
        Self {
            degree: self.degree - 2,
            steps: self.steps / 2,
            velocities: self.velocities.saturating_sub(VELOCITY_STEP),
            ..self.clone()
        }
    }

    /// The next rung. It raises the degree while that pays, and then halves the `rough` blocks.
    pub fn finer(&self, problem: &Problem, rough: impl FnOnce() -> Vec<bool>) -> Self {
        let velocities =
            if self.velocities > 0 { (self.velocities + VELOCITY_STEP).min(limits::VELOCITIES) } else { 0 };
        let mut next = Self { steps: 2 * self.steps, velocities, ..self.clone() };
        if self.steps == 0 && self.velocities == 0 && self.degree < HIGHEST_DEGREE {
            next.degree += 2;
            return next;
        }
        let rough = rough();
        next.edges = halve(&self.edges, |k, _, _| rough[k]);
        if let Regime::Transient { end } = problem.regime {
            // Waves too short for the grid must be too fast for the steps, which then damp them.
            let widest = 1.5 * self.degree as f64 * end / next.steps as f64;
            let is_rough = |r: f64| rough[self.edges[1..].partition_point(|&edge| edge < r)];
            for _ in 0..3 {
                next.edges = halve(&next.edges, |_, from, to| to - from > widest && is_rough(0.5 * (from + to)));
            }
        }
        next
    }

    /// This rung, with whatever the case fixes in the place of its own choices.
    pub fn as_requested(&self, problem: &Problem, scales: &Scales) -> Self {
        let (steps, velocities) =
            (problem.control.steps.unwrap_or(self.steps), problem.control.velocities.unwrap_or(self.velocities));
        match scales.fixed(problem) {
            Some((blocks, degree)) => {
                Self { edges: scales.grading().edges(blocks), breaks: Vec::new(), degree, steps, velocities }
            }
            None => Self { steps, velocities, ..self.clone() },
        }
    }

    pub fn grid(&self, problem: &Problem, mode: Mode) -> Grid {
        let domain = &problem.domain;
        // The bulk solution of order l is a polynomial of degree l + 6 or so in 1/r.
        let far = domain.is_unbounded().then(|| self.degree.max(8) + mode[0].min(24));
        Grid::new(
            &self.edges,
            &self.breaks,
            self.degree,
            Ends { centre: !domain.has_wall(0), far },
            domain.chart().dimension(),
        )
    }

    /// Whether the ladder may climb to this rung.
    pub fn is_affordable(&self, sector: &Sector, columns: usize) -> bool {
        let (blocks, front) = (self.edges.len() as f64, 0.6 * (self.degree * sector.size()) as f64);
        let work = blocks * front * front * (front + 500.0 + 100.0 * (self.steps * columns) as f64) / 3.0;
        work < BUDGET && blocks * front < 300_000.0
    }
}

/// The steps, out of `steps`, at which the state is stored. Their times are the same on every rung.
pub fn frame_steps(problem: &Problem, steps: usize) -> Vec<usize> {
    let base = problem.control.steps.unwrap_or(FEWEST_STEPS);
    let points = problem.control.blocks.unwrap_or(1) * problem.control.order.unwrap_or(16);
    let frames = (1_000_000 / points).clamp(1, 1000);
    let mut stored: Vec<usize> = (0..base).step_by(base.div_ceil(frames)).map(|step| step * (steps / base)).collect();
    stored.push(steps);
    stored
}

/// Refuses a run that is past the limits, before any grid is made for it.
pub fn check_size(problem: &Problem, tasks: &[Task]) -> Result<()> {
    let control = &problem.control;
    let is_small = !control.fixes_grid()
        && control.steps.is_none()
        && matches!(problem.theory, crate::model::Theory::Moments(system) if system.level <= 3);
    if is_small || tasks.is_empty() {
        return Ok(());
    }
    let (model, help) =
        (problem.model(), "use fewer grid.blocks, a lower grid.order, fewer grid.modes or a smaller model");
    let mut total: usize = 0;
    for task in tasks {
        let scales = Scales::new(problem, &model, task);
        let first = Resolution::first(problem, &scales, task);
        let sector = task.sector_at(problem, &first);
        for (blocks, degree) in [(first.edges.len(), first.degree)].into_iter().chain(scales.fixed(problem)) {
            let per_block = degree * sector.size();
            limits::check("unknowns", blocks.saturating_mul(per_block), limits::UNKNOWNS, help)?;
            let number = if problem.regime == Regime::Steady { 8 } else { 16 };
            let bytes = number * (2 * per_block / 3 + sector.evens).pow(2) + 12 * sector.entries_per_block(degree);
            limits::check("bytes for the matrix and its factors", blocks * bytes, limits::MATRIX_BYTES, help)?;
        }
        let (blocks, degree) = scales.fixed(problem).unwrap_or((first.edges.len(), first.degree));
        if scales.fixed(problem).is_some() && scales.grading().edges(blocks).windows(2).any(|edge| edge[1] <= edge[0]) {
            return Err(
                Error::input("the blocks next to a wall are too thin for the digits of their coordinates").help(help)
            );
        }
        total += blocks * degree * sector.size() * task.columns.len();
        limits::check("unknowns", total, limits::UNKNOWNS, help)?;
    }
    limits::check(
        "unknowns times time steps",
        total * control.steps.unwrap_or(0),
        limits::UNKNOWN_STEPS,
        "use fewer time.steps or a coarser grid",
    )
}
