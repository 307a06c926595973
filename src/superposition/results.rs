//! The value of each result in one state. The shapes are orthogonal, so each result, linear or
//! quadratic, is a sum over the harmonics and sectors.

use super::quantity::stokes_drag;
use super::{Quantity, WallQuantity};
use crate::geometry::{Harmonic, RigidMotion};
use crate::model;
use crate::model::basis::{Family, Moment};
use crate::model::fields::Field;
use crate::model::gas::Combination;
use crate::problem::{Problem, RightSide};
use crate::solver::{Frame, Solved};
use crate::system::{AtWall, Profile, State, inward};
use num_complex::Complex64;

/// One right-hand side, solved at one resolution.
pub struct Discrete {
    pub unknowns: usize,
    pub profile: Profile,
    pub results: Vec<Complex64>,
    pub history: Vec<Frame>,
    /// How far the errors that a coarser resolution would share may have moved each result and each slot.
    /// It is infinite where it was not estimated.
    pub result_noise: Vec<f64>,
    pub slot_noise: Vec<f64>,
    /// The same for `rho`, `p` and `T`, by their places in the catalogue. Each may be a small sum of large slots.
    pub scalar_noise: Vec<(usize, f64)>,
}

impl Discrete {
    pub fn new(problem: &Problem, quantities: &[Quantity], side: &RightSide, solved: Solved) -> Self {
        let Solved { unknowns, state, perturbed, history } = solved;
        let results_of = |state: &State| -> Vec<Complex64> {
            let State { profile, walls, production, square } = state;
            let results = Results {
                problem,
                harmonic: side.harmonic,
                stream: side.floors.stream,
                walls,
                integral: &|slot| profile.integral(slot),
                production: *production,
                square: *square,
            };
            quantities.iter().map(|&quantity| results.value(quantity)).collect()
        };
        let results = results_of(&state);
        let has_scalars = problem.control.has_fields && history.is_empty();
        let scalars = problem.fields().filter(|(_, field)| has_scalars && field.moment == Moment::DENSITY);
        let noise = |(k, field): (usize, &Field)| {
            Some((k, state.profile.distance(&perturbed.as_ref()?.profile, &field.functional)))
        };
        let scalar_noise = scalars.filter_map(noise).collect();
        let (result_noise, slot_noise) = match perturbed {
            Some(perturbed) => (
                results_of(&perturbed).iter().zip(&results).map(|(a, b)| (a - b).l1_norm()).collect(),
                state.profile.distances(&perturbed.profile),
            ),
            None => (vec![f64::INFINITY; results.len()], vec![f64::INFINITY; problem.gas.slots.len()]),
        };
        Self { unknowns, profile: state.profile, results, history, result_noise, slot_noise, scalar_noise }
    }
}

/// The share of one harmonic of one sector in the results.
pub struct Results<'a> {
    pub problem: &'a Problem,
    pub harmonic: Harmonic,
    /// The far velocity.
    pub stream: f64,
    pub walls: &'a [Option<AtWall>; 2],
    /// The integrals of a slot, of `u . P u / Kn` and of `u . E u`, under the measure `r^d dr`.
    pub integral: &'a dyn Fn(usize) -> Complex64,
    pub production: f64,
    pub square: f64,
}

/// The entropy `-u . E u / 2` of the gas, from the `square` of a state in one harmonic.
pub fn entropy(problem: &Problem, harmonic: Harmonic, square: f64) -> f64 {
    -0.5 * problem.domain.mean_square(harmonic) * (problem.domain.chart().unit_area * square)
}

impl Results<'_> {
    /// The flux from a wall of what the state `measure` measures.
    fn flux(&self, side: usize, measure: &Combination) -> Complex64 {
        let Some(wall) = &self.walls[side] else { return Complex64::ZERO };
        measure.iter().map(|&(slot, value)| value * wall.fluxes[slot]).sum()
    }

    /// The integral over a wall of the flux against a state of the first harmonic of `motion`'s mode.
    fn total_flux(&self, side: usize, motion: &RigidMotion, measure: &Combination) -> Complex64 {
        let domain = &self.problem.domain;
        if self.harmonic != domain.first_harmonic(motion.mode) {
            return Complex64::ZERO;
        }
        domain.area(domain.span[side]) * domain.mean_square(self.harmonic) * self.flux(side, measure)
    }

    /// The work per unit of a rigid motion that the gas does on a wall: a force or a torque.
    fn force(&self, side: usize, motion: Option<&RigidMotion>) -> Complex64 {
        let Some(motion) = motion else { return Complex64::ZERO };
        let lever = self.problem.domain.span[side].powi(motion.power);
        let measure = (0..3).map(|axis| (self.problem.gas.velocity(axis), -lever * motion.velocity[axis])).collect();
        self.total_flux(side, motion, &measure)
    }

    /// Minus the flux against the time-reversed far gradient of a `state`, which is the same through any sphere.
    fn dipole(&self, state: &Combination) -> Complex64 {
        let domain = &self.problem.domain;
        let Some(stream) = &domain.chart().stream else { return Complex64::ZERO };
        let reversed = |(slot, value, power): (usize, f64, i32)| {
            let sign = if self.problem.gas.slots[slot].level() > 0 { 1.0 } else { -1.0 };
            (slot, sign * value * domain.span[0].powi(power))
        };
        self.total_flux(0, stream, &self.problem.far_gradient(state).into_iter().map(reversed).collect())
    }

    /// The integral over the cross-section of the flux along the duct that pairs with a `state`.
    fn flow(&self, state: &Combination) -> Complex64 {
        let chart = self.problem.domain.chart();
        let Some(axis) = chart.duct.filter(|_| self.harmonic == [0, 0]) else { return Complex64::ZERO };
        let terms = model::flux(&self.problem.gas, state, axis).into_iter();
        chart.unit_area * terms.map(|(slot, value)| value * (self.integral)(slot)).sum::<Complex64>()
    }

    /// The mass flux of one species from a wall, beyond what the wall's own velocity displaces.
    fn evaporation(&self, side: usize, species: usize) -> Complex64 {
        let Problem { domain, gas, walls, .. } = self.problem;
        let Some((wall, found)) = walls[side].as_ref().zip(self.walls[side].as_ref()) else {
            return Complex64::ZERO;
        };
        let own = &gas.species()[species];
        let molar = self.flux(side, &gas.partial_pressure(species)) - inward(side) * own.fraction * found.own_velocity;
        // Nothing crosses a sealed wall, not even by round-off.
        if wall.is_sealed_to(species) {
            Complex64::ZERO
        } else {
            domain.mean(self.harmonic, Family::NORMAL) * own.mass * molar
        }
    }

    /// The mean of a square over a wall and over a cycle, for a unit amplitude.
    fn mean_square(&self) -> f64 {
        let over_cycle = if self.problem.frequency() == 0.0 { 1.0 } else { 0.5 };
        over_cycle * self.problem.domain.mean_square(self.harmonic)
    }

    fn at_wall(&self, side: usize, quantity: WallQuantity) -> Complex64 {
        let Some(wall) = &self.walls[side] else { return Complex64::ZERO };
        let mean = |family: Family| self.problem.domain.mean(self.harmonic, family);
        let Problem { domain, gas, .. } = self.problem;
        let stream =
            domain.chart().stream.as_ref().filter(|stream| self.harmonic == domain.first_harmonic(stream.mode));
        match quantity {
            // The velocity of the whole gas would lose a faint trace's flux in its round-off.
            WallQuantity::MassFlux if gas.is_mixture() => {
                gas.named_species().map(|(species, _)| self.at_wall(side, WallQuantity::SpeciesFlux(species))).sum()
            }
            // Read directly, so that a sealed wall's is exactly zero.
            WallQuantity::MassFlux => inward(side) * mean(Family::NORMAL) * wall.values[gas.velocity(2)],
            WallQuantity::SpeciesFlux(species) => {
                let density = gas.species()[species].fraction * gas.species()[species].mass;
                self.evaporation(side, species) + inward(side) * mean(Family::NORMAL) * density * wall.own_velocity
            }
            WallQuantity::HeatFlux => mean(Family::NORMAL) * self.flux(side, &gas.warmth),
            WallQuantity::Shear(axis) => mean(Family::along(axis)) * -wall.fluxes[gas.velocity(axis)],
            WallQuantity::NormalStress => inward(side) * mean(Family::NORMAL) * wall.fluxes[gas.velocity(2)],
            WallQuantity::Torque => self.force(side, self.problem.domain.chart().rotation()),
            WallQuantity::Temperature => mean(Family::NORMAL) * wall.temperature,
            WallQuantity::TemperatureDipole => stream.map_or(Complex64::ZERO, |_| wall.temperature),
            WallQuantity::SurfaceVelocity => {
                stream.map_or(Complex64::ZERO, |stream| wall.surface_velocity / stream.velocity[0])
            }
            WallQuantity::Production => (self.mean_square() * wall.production).into(),
        }
    }

    pub fn value(&self, quantity: Quantity) -> Complex64 {
        let Problem { domain, gas, .. } = self.problem;
        match quantity {
            Quantity::Drag => self.force(0, domain.chart().stream.as_ref()),
            Quantity::DragRatio if self.stream == 0.0 => Complex64::ZERO,
            Quantity::DragRatio => self.value(Quantity::Drag) / stokes_drag(self.problem, self.stream),
            // These follow from the sums of other results.
            Quantity::DriftVelocity | Quantity::Derived(_) | Quantity::Duct(_) => Complex64::ZERO,
            Quantity::HeatDipole => self.dipole(&gas.warmth),
            Quantity::FractionDipole(species) => self.dipole(&gas.enriched(species)),
            Quantity::EvaporationRate => {
                let flux: Complex64 = (0..gas.species().len()).map(|species| self.evaporation(0, species)).sum();
                domain.area(domain.span[0]) * flux
            }
            Quantity::MassFlow => self.flow(&gas.mass),
            Quantity::MolarFlow => self.flow(&gas.equilibrium(|_| 1.0, 0.0)),
            Quantity::SpeciesFlow(species) => gas.species()[species].mass * self.flow(&gas.partial_pressure(species)),
            Quantity::DiffusionFlow(species) => self.flow(&gas.enriched(species)),
            Quantity::HeatFlow => self.flow(&gas.warmth),
            Quantity::Wall(side, quantity) => self.at_wall(side, quantity),
            Quantity::GasProduction => (self.mean_square() * (domain.chart().unit_area * self.production)).into(),
            Quantity::Entropy => entropy(self.problem, self.harmonic, self.square).into(),
        }
    }
}
