//! An unbounded gas at a frequency. A mode that decays as `exp(-kappa r)` has
//!
//! ```text
//! kappa = (u* P u / Kn + i omega u* E u) / (u* A_3 u)
//! ```
//!
//! with a positive denominator. So for `omega > 0` every `kappa`, of sound, shear or a Knudsen layer, has an
//! angle from 0 to 90 degrees. Along the path `r = R + s exp(-i pi/4)` they all decay at least as
//! `exp(-|kappa| s / sqrt2)`, and the grid can end with no condition. Fields are physical up to `R`, the *reach*.

use super::{Problem, Task};
use crate::error::Result;
use crate::grid::Grid;
use crate::limits;
use crate::model::basis::Family;
use crate::numerics::linspace;
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_4, TAU};

/// Pictures of an unbounded gas end at this many radii of the body.
pub const SHOWN_RADII: f64 = 8.0;
/// The reach is no more than this many wavelengths of sound, or depths of a shear wave if there is no sound.
const SHOWN_WAVES: f64 = 2.0;
const SHOWN_DEPTHS: f64 = 6.0;
/// The widest block that carries sound, in wavelengths.
const WIDEST_BLOCK: f64 = 0.7;
/// The blocks of the path grow by this ratio, to this many of the longest `1/|kappa|`. What comes back
/// from its end has fallen by `exp(-sqrt2 PATH_LENGTH)`.
const PATH_RATIO: f64 = 2.5;
const PATH_LENGTH: f64 = 22.0;
/// The degree on the path if the case fixes the grid.
const FIXED_DEGREE: usize = 12;

fn wavelength(problem: &Problem) -> f64 {
    TAU * (5.0_f64 / 3.0).sqrt() * problem.regime.time_scale()
}

fn has_sound(task: &Task) -> bool {
    task.families.contains(&Family::NORMAL)
}

/// The radius past which sound has fallen to round-off. It decays at about `omega^2 Kn / 2`, and at a
/// high frequency within some free paths; this allows for half that rate.
fn end_of_sound(problem: &Problem, task: &Task) -> f64 {
    const DECAY_LENGTHS: f64 = 36.0;
    let sources = task.panels.iter().flatten().copied().fold(problem.domain.span[0], f64::max);
    sources + DECAY_LENGTHS * 4.0 * (problem.regime.time_scale().powi(2) / problem.knudsen + problem.knudsen)
}

/// The reach of all tasks: past the sources, what is shown, and what the problem asks for.
pub fn reach(problem: &Problem, tasks: &[Task]) -> Result<f64> {
    let from = problem.domain.span[0];
    let waves = SHOWN_WAVES * wavelength(problem);
    let depths = SHOWN_DEPTHS * (2.0 * problem.knudsen * problem.regime.time_scale()).sqrt();
    let shown = match problem.domain.chart().dimension() {
        0 if tasks.iter().any(has_sound) => waves,
        0 => depths.min(waves),
        _ => waves.min((SHOWN_RADII - 1.0) * from),
    };
    let sources = tasks.iter().flat_map(|task| &task.panels).flatten().copied();
    let reach = sources.fold(problem.reach.max(from + shown), f64::max);
    for task in tasks.iter().filter(|task| has_sound(task)) {
        let count = (reach.min(end_of_sound(problem, task)) - from) / wavelength(problem);
        let help = "ask for a point nearer to the wall, or confine the sources";
        limits::check("wavelengths of sound to follow", count as usize, limits::WAVELENGTHS, help)?;
    }
    Ok(reach)
}

/// The edges, with each block that carries sound cut into parts that can follow it.
pub fn following_sound(problem: &Problem, task: &Task, edges: Vec<f64>) -> Vec<f64> {
    if !problem.radiates() || !has_sound(task) {
        return edges;
    }
    let end = end_of_sound(problem, task);
    let mut finer = vec![edges[0]];
    for block in edges.windows(2) {
        let last = block[1].min(end).max(block[0]);
        let parts = ((last - block[0]) / (WIDEST_BLOCK * wavelength(problem))).ceil() as usize;
        if parts > 1 {
            finer.extend(&linspace(block[0], last, parts + 1)[1..parts]);
        }
        finer.push(block[1]);
    }
    finer
}

/// The physical `grid`, continued along the complex path. `widest_layer` is in units of Kn, and also
/// bounds the speed of a wave.
pub fn continued(problem: &Problem, task: &Task, grid: &Grid, degree: usize, widest_layer: f64) -> Grid {
    let time = problem.regime.time_scale();
    let mut longest = widest_layer * problem.knudsen.max(time);
    if task.mode.iter().zip(problem.domain.chart().curved).any(|(&order, curved)| order > 0 && !curved) {
        // Sound that runs along a straight wall has only its damping across it.
        longest = longest.max(widest_layer * time * (time / problem.knudsen).sqrt());
    }
    let last = &grid.blocks[grid.blocks.len() - 1];
    let mut width = (last.to - last.from).min(0.5 * WIDEST_BLOCK * wavelength(problem));
    let mut edges = vec![last.to];
    while edges[edges.len() - 1] - last.to < PATH_LENGTH * longest {
        edges.push(edges[edges.len() - 1] + width);
        width *= PATH_RATIO;
    }
    // The path only gives a condition at the reach, whose error is the square of that of its profiles.
    let degree = if problem.control.fixes_grid() { FIXED_DEGREE } else { degree / 2 + 2 };
    grid.continued(&edges, degree, Complex64::from_polar(1.0, -FRAC_PI_4 * problem.frequency().signum()))
}
