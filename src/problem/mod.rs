//! A checked problem, the data that drive it, and the tasks into which it falls.

pub mod sound;
mod task;

pub use task::{RightSide, Task};

use crate::geometry::{Domain, Harmonic};
use crate::model;
use crate::model::MomentSystem;
use crate::model::basis::Moment;
use crate::model::fields::Field;
use crate::model::gas::{Combination, Gas};
use crate::model::wall::Wall;
use crate::numerics::largest;
use crate::safety;
use crate::system::Load;
use crate::watch::Watcher;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How the molecules' velocity is discretised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Moments(MomentSystem),
    HalfRange,
    Ordinates,
}

impl Method {
    pub fn moment_system(self) -> Option<MomentSystem> {
        if let Self::Moments(system) = self { Some(system) } else { None }
    }

    /// Whether it has the fields of a moment.
    pub fn has(self, moment: Moment) -> bool {
        self.moment_system().is_none_or(|system| moment.level() <= system.level)
    }

    /// Whether a moment that it has also has a time derivative.
    pub fn evolves(self, moment: Moment) -> bool {
        self.moment_system().is_none_or(|system| !system.is_closure(moment.level()))
    }
}

/// How the solution depends on time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Regime {
    Steady,
    /// As `exp(+i frequency t)`.
    Oscillating {
        frequency: f64,
    },
    /// From an initial state at time 0.
    Transient {
        end: f64,
    },
}

impl Regime {
    /// The time in which the solution changes.
    pub fn time_scale(self) -> f64 {
        match self {
            Self::Steady => f64::INFINITY,
            Self::Oscillating { frequency } => 1.0 / frequency.abs(),
            Self::Transient { end } => end,
        }
    }

    /// The farthest that the molecules of any species fly, before they collide or the solution changes.
    pub fn flight(self, gas: &Gas, knudsen: f64) -> f64 {
        (knudsen * gas.free_paths()[1]).min(self.time_scale() * gas.fastest())
    }
}

/// The tolerance, and any resolution that the user fixed.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    pub tolerance: f64,
    /// It applies to the results, and to the fields of levels below this.
    pub held_levels: usize,
    /// Whether anything but the results will be read. If not, the fields get no error estimate.
    pub has_fields: bool,
    /// Whether reciprocity will be judged, so that an iteration must leave less than the tolerance asks.
    pub shows_symmetry: bool,
    /// The work that refinement may do, in the seconds of `Solver::work`.
    pub budget: f64,
    pub order: Option<usize>,
    pub blocks: Option<usize>,
    pub steps: Option<usize>,
    pub velocities: Option<usize>,
}

impl Control {
    pub fn fixes_grid(&self) -> bool {
        self.order.is_some() || self.blocks.is_some()
    }

    /// Whether the tolerance applies to any field.
    pub fn holds_fields(&self) -> bool {
        self.has_fields && self.held_levels > 0
    }

    /// Whether the solution must meet the tolerance.
    pub fn is_held(&self) -> bool {
        !self.fixes_grid() && self.steps.is_none() && self.velocities.is_none()
    }
}

/// Everything but the data: what sets the matrices.
#[derive(Clone, Debug)]
pub struct Problem {
    pub method: Method,
    pub gas: Arc<Gas>,
    /// All fields of the gas, with the geometry's names.
    pub catalogue: Arc<[Field]>,
    pub knudsen: f64,
    pub domain: Domain,
    pub walls: [Option<Wall>; 2],
    pub regime: Regime,
    pub control: Control,
    /// Where sound leaves, the fields are wanted at least up to this radius.
    pub reach: f64,
    pub watcher: Watcher,
}

impl Problem {
    /// Whether molecules fly for longer than the solution takes to change.
    pub fn phases_mix(&self) -> bool {
        self.gas.frequencies.iter().any(|frequency| self.knudsen / frequency > self.regime.time_scale())
    }

    /// The most that any of Cercignani and Lampis's walls reflects of a mode of degree 4, which is what one level
    /// of the velocities adds. It is 0 if there is no such wall.
    pub fn slowest_wall_mode(&self) -> f64 {
        let all = self.present_walls().flat_map(|(_, wall)| &wall.surfaces).filter_map(|surface| surface.lampis);
        largest(all.map(|own| (1.0 - own.normal).powi(2).max((1.0 - own.tangential).powi(4))))
    }

    /// Whether sound leaves it, through a span that ends at infinity.
    pub fn radiates(&self) -> bool {
        self.domain.is_unbounded() && self.regime != Regime::Steady
    }

    /// Whether molecules leave a half-space with phases that mix, in the kinetic model. Each speed `c` then carries
    /// its own wave, of length `2 pi c / omega`, and the fields converge only slowly with the number of speeds.
    pub fn disperses(&self) -> bool {
        let is_kinetic = self.method.moment_system().is_none();
        is_kinetic && self.radiates() && self.domain.chart().dimension() == 0 && self.phases_mix()
    }

    pub fn frequency(&self) -> f64 {
        if let Regime::Oscillating { frequency } = self.regime { frequency } else { 0.0 }
    }

    /// Each wall with its side.
    pub fn present_walls(&self) -> impl Iterator<Item = (usize, &Wall)> {
        self.walls.iter().enumerate().filter_map(|(side, wall)| Some((side, wall.as_ref()?)))
    }

    /// The fields that the model has, each with its place in the catalogue.
    pub fn fields(&self) -> impl Iterator<Item = (usize, &Field)> {
        self.catalogue.iter().enumerate().filter(|(_, field)| self.method.has(field.moment))
    }

    /// The exact solution with a unit gradient of a `state` at rest along the geometry's stream, as terms
    /// `(slot, value, power of r)`:
    ///
    /// ```text
    /// u = z state - Kn P^+ A_z state
    /// ```
    pub fn far_gradient(&self, state: &Combination) -> Vec<(usize, f64, i32)> {
        let mut terms: Vec<_> = state.iter().map(|&(slot, value)| (slot, value, 1)).collect();
        let direction = self.domain.chart().stream.iter().flat_map(|stream| stream.velocity);
        for (axis, share) in direction.enumerate().filter(|term| term.1 != 0.0) {
            let response = model::response(&self.gas, state, axis).into_iter();
            terms.extend(response.map(|(slot, value)| (slot, self.knudsen * share * value, 0)));
        }
        terms
    }
}

/// The sizes against which errors are judged, where a value is smaller.
#[derive(Clone, Debug, Default)]
pub struct Floors {
    /// The largest datum, and the largest deviation that any stands for; see [`Excitation`].
    pub drive: f64,
    pub whole: f64,
    /// For each species, that or the largest relative deviation that the data give it. A trace's may be huge.
    pub species: Vec<f64>,
    /// The far velocity.
    pub stream: f64,
}

impl Floors {
    pub fn of_field(&self, field: &Field) -> f64 {
        field.scale * field.sized_by.map_or(self.whole, |species| self.species[species])
    }

    /// That of the unknowns of one species, or of the whole gas.
    fn of_unknowns(&self, gas: &Gas, species: Option<usize>) -> f64 {
        species.map_or(self.whole, |a| gas.species()[a].fraction.sqrt() * self.species[a])
    }

    /// The least and the largest of those.
    pub fn range_of_unknowns(&self, gas: &Gas) -> [f64; 2] {
        let all = gas.named_species().map(|(a, _)| self.of_unknowns(gas, Some(a)));
        [all.clone().fold(self.whole, f64::min), all.fold(self.whole, f64::max)]
    }

    /// The relative error of one species, or of the whole gas, from the round-off of larger unknowns. The
    /// eigenvectors of the collisions mix them.
    pub fn mixing(&self, gas: &Gas, species: Option<usize>) -> f64 {
        safety::MIXING * (self.range_of_unknowns(gas)[1] / self.of_unknowns(gas, species) - 1.0)
    }
}

/// One set of data, expanded in harmonics.
#[derive(Clone, Debug, Default)]
pub struct Excitation {
    pub loads: BTreeMap<Harmonic, Vec<Load>>,
    /// The largest datum of each harmonic, and the largest drive of all.
    pub sizes: BTreeMap<Harmonic, f64>,
    pub drive: f64,
    /// The largest drive, where a source or a gradient counts times the gas's length. So the unit of length does
    /// not change it.
    pub deviation: f64,
    /// The largest relative deviation that the data give each species of a mixture.
    pub deviations: Vec<f64>,
    /// The species whose fraction has a drop or a far gradient, each with its size.
    pub fractions: Vec<(usize, f64)>,
    /// The far velocity.
    pub stream: f64,
    /// The largest difference between the data and their harmonics.
    pub residual: f64,
    /// The mean square of that difference.
    pub residual_square: f64,
    /// An estimate of the error of the loads.
    pub uncertainty: f64,
    /// For each source, the radii between which it is smooth and slow.
    pub panels: Vec<Vec<f64>>,
    /// The radii at which a source jumps or kinks.
    pub breaks: Vec<f64>,
}

impl Excitation {
    pub fn floors(&self) -> Floors {
        let [drive, whole] = [self.drive, self.deviation].map(|size| size.max(f64::MIN_POSITIVE));
        let species = self.deviations.iter().map(|own| own.max(whole)).collect();
        Floors { drive, whole, species, stream: self.stream }
    }
}
