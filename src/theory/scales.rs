//! The lengths that a task's grid must follow, and the edges of blocks that follow them. The numbers
//! here were tuned on the shipped cases. They set the cost, not the accuracy.

use super::{Control, Problem, Resolution, Task};
use crate::grid::grading::{Grading, fit_to_panels};
use crate::limits;
use crate::numerics::largest;

/// The degree, and the fewest points, of a grid that the case fixes only in part.
const FIXED_DEGREE: usize = 8;
const FIXED_POINTS: usize = 128;
/// The widest layer has fallen to round-off after this many of its thicknesses.
pub const DECAY_LENGTHS: f64 = 36.0;
/// The far block starts at least this many radii out, unless only results are read.
pub const FAR_RADII: f64 = 3.0;
/// Sources are followed out to this many radii.
const SOURCE_RADII: f64 = 1e9;

/// What a theory says of its Knudsen layers.
#[derive(Clone, Copy, Debug)]
pub struct Layers {
    /// The width that the block at a wall should have.
    pub thinnest: f64,
    /// The thickness of the widest layer, and how many of those it takes to die away.
    pub widest: f64,
    pub decay_lengths: f64,
    /// The radius from which those are counted in an unbounded gas, over that of the body.
    pub far_radii: f64,
    /// The growth from block to block.
    pub ratio: f64,
    /// Whether the blocks are graded in the length of the tangent to the inner wall, and not in `r`.
    pub follows_tangents: bool,
}

pub struct Scales {
    /// The finite part of the span.
    span: [f64; 2],
    /// The width of the first block at its two ends, and at a break.
    at_walls: [f64; 2],
    at_break: f64,
    ratio: f64,
    /// The radius of the wall whose tangents are followed.
    core: Option<f64>,
    /// The number of finite blocks and their degree, if the case fixes the grid.
    fixed: Option<(usize, usize)>,
}

impl Scales {
    pub fn new(problem: &Problem, task: &Task, layers: Layers) -> Self {
        let domain = &problem.domain;
        let time = problem.regime.time_scale();
        // Sound and shear travel only so far in that time.
        let layer = layers.thinnest.min(2.0 * time).min(2.0 * (problem.knudsen * time).sqrt());
        let wavenumber = |axis: usize| domain.direction(axis).wavenumber(task.mode[axis]);
        let width_at = |r: f64| {
            let across = |axis: usize| {
                if domain.chart().curved[axis] { r / (1.0 + 0.5 * wavenumber(axis)) } else { 2.0 / wavenumber(axis) }
            };
            layer.min(across(0)).min(across(1)).max(0.1 * limits::THINNESS * r.abs())
        };

        let mut span = domain.span;
        if problem.radiates() {
            span[1] = task.reach;
        } else if domain.is_unbounded() {
            // The far block holds only powers of 1/r, so all that is exponential must have died before it.
            let wave = if task.mode[1] > 0 { 1.0 / wavenumber(1) } else { 0.0 };
            let sources = largest(task.panels.iter().flatten().copied()).min(SOURCE_RADII * span[0]);
            span[1] = (layers.far_radii * span[0]).max(sources) + layers.decay_lengths * layers.widest.max(wave);
        }
        let at_walls = [0, 1].map(|side| if domain.has_wall(side) { width_at(span[side]) } else { f64::INFINITY });
        let at_break = width_at(largest(task.breaks.iter().copied()).max(span[0].abs()));
        let core = layers.follows_tangents.then_some(span[0]);
        let mut scales = Self { span, at_walls, at_break, ratio: layers.ratio, core, fixed: None };

        if problem.control.fixes_grid() {
            let degree = problem.control.order.map_or(FIXED_DEGREE, |order| order / 2);
            let enough = || scales.grading().blocks(layers.ratio).max(FIXED_POINTS / degree);
            scales.fixed = Some((problem.control.blocks.unwrap_or_else(enough), degree));
        }
        scales
    }

    fn grading(&self) -> Grading {
        Grading::new(self.span, self.at_walls, self.core)
    }

    /// Edges graded toward each wall and each break, and the breaks that were kept. If the task `is_mirrored`,
    /// the middle is an edge, unless one block will do.
    pub fn edges(&self, task: &Task, is_mirrored: bool) -> (Vec<f64>, Vec<f64>) {
        let [from, to] = self.span;
        let narrowest = (1e-5 * (to - from)).min(1e-3 * self.at_break).max(limits::THINNESS * largest(self.span));
        let inside = from + narrowest..to - narrowest;
        let mut breaks: Vec<f64> = task.breaks.iter().copied().filter(|r| inside.contains(r)).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|next, kept| *next - *kept < narrowest);

        let mut ends = vec![(from, self.at_walls[0])];
        ends.extend(breaks.iter().map(|&r| (r, self.at_break)));
        ends.push((to, self.at_walls[1]));
        let mut edges = vec![from];
        for pair in ends.windows(2) {
            let grading = Grading::new([pair[0].0, pair[1].0], [pair[0].1, pair[1].1], self.core);
            let blocks = grading.blocks(self.ratio);
            edges.extend(
                &grading.edges(if is_mirrored && blocks > 1 { blocks.next_multiple_of(2) } else { blocks })[1..],
            );
        }
        for panels in &task.panels {
            edges = fit_to_panels(edges, panels, narrowest);
        }
        (edges, breaks)
    }

    /// The number of finite blocks and their degree, if the case fixes the grid.
    pub fn fixed(&self) -> Option<(usize, usize)> {
        self.fixed
    }

    /// A `converged` resolution, with whatever the case fixes in the place of its own choices.
    pub fn requested(&self, control: &Control, converged: &Resolution) -> Resolution {
        let steps = control.steps.unwrap_or(converged.steps);
        let velocities = control.velocities.unwrap_or(converged.velocities);
        match self.fixed {
            Some((blocks, degree)) => {
                Resolution { edges: self.grading().edges(blocks), breaks: Vec::new(), degree, steps, velocities }
            }
            None => Resolution { steps, velocities, ..converged.clone() },
        }
    }
}
