//! How far the sound in an unbounded gas is followed. Fields are physical up to that radius, the *reach*.

use super::{Problem, Task};
use crate::error::Result;
use crate::limits;
use crate::model::basis::Family;
use crate::numerics::DECAY_LENGTHS;
use crate::system::Place;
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

/// Whether the results need a path that turns complex at the wall itself, and the data allow one: they must act on
/// the wall alone, and be uniform along it.
///
/// No real grid follows the short waves of the slowest molecules. The scheme has no dissipation, so it reflects them,
/// and where the gas [disperses](Problem::disperses) no collision stops them on their way back to the wall.
/// On the complex path each dies within its own length, which the graded blocks resolve.
pub fn needs_own_path(problem: &Problem, tasks: &[Task]) -> bool {
    let mut loads = tasks.iter().flat_map(|task| &task.sides).flat_map(|side| &side.loads);
    problem.disperses() && tasks.iter().all(|task| task.mode == [0, 0]) && loads.all(|load| load.place != Place::Source)
}

/// The reach on such a path, which leaves one thin block to the wall. Molecules that cross a length `h` in more than
/// `1 / omega` carry the share `(omega h)^2` of a flux.
pub fn least_reach(problem: &Problem) -> f64 {
    /// That share, over the tolerance.
    const UNRESOLVED: f64 = 1e-2;
    let from = problem.domain.span[0];
    let width = (UNRESOLVED * problem.control.tolerance).sqrt() * problem.regime.time_scale();
    from + width.max(limits::THINNESS * from.abs())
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
        let help = "confine the sources nearer to the wall, or lower the frequency";
        limits::check("wavelengths of sound to follow", count as usize, limits::WAVELENGTHS, help)?;
    }
    Ok(reach)
}
