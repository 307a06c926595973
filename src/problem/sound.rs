//! How far the sound in an unbounded gas is followed. Fields are physical up to that radius, the *reach*.

use super::{Problem, Task};
use crate::error::Result;
use crate::limits;
use crate::model::basis::Family;
use crate::numerics::DECAY_LENGTHS;
use std::f64::consts::TAU;

/// Pictures of an unbounded gas end at this many radii of the body.
pub const SHOWN_RADII: f64 = 8.0;
/// The reach is no more than this many wavelengths of sound, or depths of a shear wave if there is no sound.
const SHOWN_WAVES: f64 = 2.0;
const SHOWN_DEPTHS: f64 = 6.0;

pub fn wavelength(problem: &Problem) -> f64 {
    TAU * problem.gas.gamma().sqrt() * problem.regime.time_scale()
}

pub fn has_sound(task: &Task) -> bool {
    task.families.contains(&Family::NORMAL)
}

/// The radius past which no source acts: that of the wall, if there is none.
pub fn end_of_sources(problem: &Problem, task: &Task) -> f64 {
    task.panels.iter().flatten().copied().fold(problem.domain.span[0], f64::max)
}

/// The radius past which sound has fallen to round-off. It decays at about `omega^2 Kn / 2`, and at a
/// high frequency within some free paths; this allows for half that rate.
pub fn end_of_sound(problem: &Problem, task: &Task) -> f64 {
    end_of_sources(problem, task)
        + DECAY_LENGTHS * 4.0 * (problem.regime.time_scale().powi(2) / problem.knudsen + problem.knudsen)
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
    let sources = tasks.iter().map(|task| end_of_sources(problem, task));
    let reach = sources.fold(problem.reach.max(from + shown), f64::max);
    for task in tasks.iter().filter(|task| has_sound(task)) {
        let count = (reach.min(end_of_sound(problem, task)) - from) / wavelength(problem);
        let help = "ask for a point nearer to the wall, or confine the sources";
        limits::check("wavelengths of sound to follow", count as usize, limits::WAVELENGTHS, help)?;
    }
    Ok(reach)
}
