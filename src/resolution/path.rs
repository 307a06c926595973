//! An unbounded gas at a frequency. A mode that decays as `exp(-kappa r)` has
//!
//! ```text
//! kappa = (u* P u / Kn + i omega u* E u) / (u* A_3 u)
//! ```
//!
//! with a positive denominator. So for `omega > 0` every `kappa`, of sound, shear or a Knudsen layer, has an
//! angle from 0 to 90 degrees. Along the path `r = R + s exp(-i pi/4)` they all decay at least as
//! `exp(-|kappa| s / sqrt2)`, and the grid can end with no condition. Fields are physical up to `R`, the *reach*.

use super::scales::WIDEST_BLOCK;
use crate::grid::Grid;
use crate::problem::sound::wavelength;
use crate::problem::{Problem, Task};
use num_complex::Complex64;
use std::f64::consts::FRAC_PI_4;

/// The blocks of the path grow by this ratio, to this many of the longest `1/|kappa|`. What comes back
/// from its end has fallen by `exp(-sqrt2 PATH_LENGTH)`.
const PATH_RATIO: f64 = 2.5;
const PATH_LENGTH: f64 = 22.0;
/// The degree on the path if the case fixes the grid.
const FIXED_DEGREE: usize = 12;

/// `dr/ds` on the path.
pub fn direction(problem: &Problem) -> Complex64 {
    Complex64::from_polar(1.0, -FRAC_PI_4 * problem.frequency().signum())
}

/// The edges of the path that follows the `last` physical block. `widest_layer` is in units of Kn, and also
/// bounds the speed of a wave.
pub fn edges(problem: &Problem, task: &Task, last: [f64; 2], widest_layer: f64) -> Vec<f64> {
    let time = problem.regime.time_scale();
    // No wave of the kinetic model outruns its molecules, but a moment system's closure spreads over a free path.
    let spread = if task.turns_at_wall { 0.0 } else { problem.knudsen };
    let mut longest = widest_layer * spread.max(time * problem.gas.fastest());
    if task.mode.iter().zip(problem.domain.chart().curved).any(|(&order, curved)| order > 0 && !curved) {
        // Sound that runs along a straight wall has only its damping across it.
        longest = longest.max(widest_layer * time * (time / problem.knudsen).sqrt());
    }
    let mut width = (last[1] - last[0]).min(0.5 * WIDEST_BLOCK * wavelength(problem));
    let mut edges = vec![last[1]];
    while edges[edges.len() - 1] - last[1] < PATH_LENGTH * longest {
        edges.push(edges[edges.len() - 1] + width);
        width *= PATH_RATIO;
    }
    edges
}

/// The physical `grid`, continued along the complex path.
pub fn continued(problem: &Problem, task: &Task, grid: &Grid, degree: usize, widest_layer: f64) -> Grid {
    let last = &grid.blocks[grid.blocks.len() - 1];
    let degree = match degree {
        _ if problem.control.fixes_grid() => FIXED_DEGREE,
        // It then holds the whole solution.
        own if task.turns_at_wall => own + 2,
        // Else it only gives a condition at the reach, whose error is the square of that of its profiles.
        own => own / 2 + 2,
    };
    grid.continued(&edges(problem, task, [last.from, last.to], widest_layer), degree, direction(problem))
}
