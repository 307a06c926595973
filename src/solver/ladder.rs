//! What each level `k = velocities / 4` of the discrete ordinates holds.
//!
//! Every number grows from one level to the next, so their difference sees every error. Each grows as fast as its
//! own error needs: they were tuned so that the errors of speeds, angles, tilts and blocks are about equal.

use crate::model::rates::Collisions;
use crate::ordinates::Velocities;
use crate::problem::{Problem, Task};
use crate::resolution::VELOCITY_STEP;
use crate::system::Place;

/// With fewer, the heat flux is not integrated exactly.
const FEWEST_SPEEDS: usize = 4;
/// Unless they gather a source, the molecules within this angle of a straight wall carry too little to resolve.
const NARROWEST_WITHOUT_SOURCE: f64 = 1e-2;

#[derive(Clone, Copy)]
enum Shape {
    Channel,
    /// Its distribution is smooth in the angle, and the flights along its axis set the error.
    Pipe,
    /// The others: an inner wall casts a cone, or the data vary around a pipe or a cavity.
    Curved,
}

pub struct Ladder {
    shape: Shape,
    collisions: Collisions,
    grazing: f64,
}

impl Ladder {
    pub fn new(problem: &Problem, task: &Task) -> Self {
        let (setting, [from, to]) = (task.setting(problem), problem.domain.span);
        let shape = match problem.domain.chart().dimension() {
            0 => Shape::Channel,
            1 if !setting.has_cone() && task.mode == [0, 0] => Shape::Pipe,
            _ => Shape::Curved,
        };
        let angle = (to - from) / (setting.collision_knudsen() * problem.gas.free_paths()[1]);
        let has_source = task.sides.iter().flat_map(|side| &side.loads).any(|load| load.place == Place::Source);
        let grazing = if has_source { angle } else { angle.max(NARROWEST_WITHOUT_SOURCE) };
        Self { shape, collisions: problem.gas.rates.collisions, grazing }
    }

    pub fn velocities(&self, velocities: usize) -> Velocities {
        let k = velocities / VELOCITY_STEP;
        let slowly = (3 * k).div_ceil(2);
        let [speeds, angles, tilts] = match self.shape {
            Shape::Channel => [2 * k - 1, 2 * k + 2, 1],
            Shape::Pipe => [2 * k, k + 2, 2 * k + 1],
            Shape::Curved => [slowly, 2 * k, slowly],
        };
        // Hard spheres scatter in all ranks. The coarsest directions hold no more, but the others do at little cost.
        let rank = if self.collisions == Collisions::HardSpheres && k > 2 { 2 * k + 2 } else { 2 * k };
        // A shared rate needs the speeds to hold every moment up to that degree.
        let speeds = if self.collisions.has_shared_rate() { speeds.max(2 * k - 1) } else { speeds };
        Velocities { speeds: speeds.max(FEWEST_SPEEDS), angles, tilts, rank, helicity: 2 * k, grazing: self.grazing }
    }
}
