//! What drives a case, sorted into the kinds that the accuracy map tells apart.

use crate::geometry::{Geometry, Mode};
use crate::model;
use crate::model::basis::Family;
use crate::model::gas::{Combination, Gas, Species};
use crate::problem::{Excitation, Problem};
use crate::system::{Load, Place};

/// Data below this share of the largest of their kind, or of the largest drive, are round-off or a ripple.
const RIPPLE: f64 = 1e-3;
const ROUND_OFF: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A force or a pressure drop along a duct.
    Flow,
    /// The same in an annulus, for the share of it that the inner wall takes.
    Friction,
    /// A temperature drop along it.
    Creep,
    Stream,
    Gradient,
    /// A wall's temperature, or the heat that is given to it.
    Temperature,
    /// The pressure of one species at a wall.
    Pressure(usize),
    /// A drop or a far gradient in the fraction of one species.
    Diffusion(usize),
    /// A wall's velocity along one of its own axes.
    Sliding(usize),
    /// Its normal velocity.
    Pumping,
    /// Any other source.
    Source,
    Initial,
}

#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub kind: Kind,
    /// The wall that it acts on, or else the first.
    pub side: usize,
    pub mode: Mode,
    size: f64,
}

impl Drive {
    /// Whether it is a wall that turns about its axis.
    pub fn is_turning(self, problem: &Problem) -> bool {
        let (Kind::Sliding(axis), Some(rotation)) = (self.kind, problem.domain.chart().rotation()) else {
            return false;
        };
        rotation.mode == self.mode && rotation.velocity[axis] != 0.0
    }

    /// Each species' share in the result that it gives, as that is in free flow.
    pub fn shares(self, gas: &Gas) -> Vec<f64> {
        let carried = |(species, own): (usize, &Species)| match self.kind {
            Kind::Pressure(driven) | Kind::Diffusion(driven) => f64::from(species == driven),
            // The molar flow, in which a light species counts for more than in the mass flow.
            Kind::Flow => own.fraction / own.mass.sqrt(),
            Kind::Creep => own.fraction,
            Kind::Temperature | Kind::Source => own.fraction * (2.0 + own.internal_heat_capacity) / own.mass.sqrt(),
            _ => own.fraction * own.mass.sqrt(),
        };
        let all: Vec<f64> = gas.species().iter().enumerate().map(carried).collect();
        let total: f64 = all.iter().sum();
        all.into_iter().map(|own| own / total).collect()
    }
}

/// The kind of one load, unless it is part of a state at rest.
fn kind_of(problem: &Problem, load: &Load) -> Option<Kind> {
    let component = problem.gas.slots[load.slot];
    let axis = (0..3).find(|&axis| component.family == Family::along(axis));
    let is_velocity = axis.is_some_and(|axis| load.slot == problem.gas.velocity(axis));
    match load.place {
        Place::Far { .. } => is_velocity.then_some(Kind::Stream),
        Place::Wall(_) if is_velocity => axis.map(|axis| if axis == 2 { Kind::Pumping } else { Kind::Sliding(axis) }),
        Place::Wall(_) => None,
        Place::Heating(_) => Some(Kind::Temperature),
        Place::Source if axis == problem.domain.chart().duct => is_velocity.then_some(Kind::Flow),
        Place::Source => Some(Kind::Source),
        Place::Initial => Some(Kind::Initial),
    }
}

/// The drives of one harmonic.
fn of_loads(problem: &Problem, mode: Mode, loads: &[Load]) -> Vec<Drive> {
    let first_wall = usize::from(!problem.domain.has_wall(0));
    let mut drives = Vec::new();
    for load in loads {
        let side = if let Place::Wall(side) | Place::Heating(side) = load.place { side } else { first_wall };
        drives.extend(kind_of(problem, load).map(|kind| Drive { kind, side, mode, size: load.amplitude.size() }));
    }
    let gas = &problem.gas;
    let field = |name: &str| &problem.catalogue.iter().find(|field| field.name == name).expect("a field").functional;
    let mut add = |kind: Kind, place: Place, functional: &Combination, factor: f64| {
        let share = |load: &Load| functional.iter().find(|term| term.0 == load.slot).map_or(0.0, |term| term.1);
        let there = loads.iter().filter(|load| load.place == place);
        let amplitude: f64 = there.map(|load| share(load) * load.amplitude.extreme()).sum();
        let side = if let Place::Wall(side) = place { side } else { first_wall };
        drives.push(Drive { kind, side, mode, size: factor * amplitude.abs() });
    };
    add(Kind::Gradient, Place::Far { power: 1 }, field("T"), 1.0);
    if let Some(axis) = problem.domain.chart().duct {
        add(Kind::Creep, Place::Source, &model::flux(gas, &gas.warmth, axis), 1.0);
    }
    for side in 0..2 {
        add(Kind::Temperature, Place::Wall(side), field("T"), 1.0);
        for (species, own) in gas.species().iter().enumerate() {
            let name = if gas.is_mixture() { format!("{}.p", own.name) } else { "p".into() };
            add(Kind::Pressure(species), Place::Wall(side), field(&name), own.fraction);
        }
    }
    drives
}

/// Those that decide what the case is run for. Of each kind, these are the harmonics that give a mean
/// or a force, and else the strongest.
pub fn principal(problem: &Problem, excitation: &Excitation) -> Vec<Drive> {
    let domain = &problem.domain;
    let mut all = Vec::new();
    for (&harmonic, loads) in &excitation.loads {
        all.extend(of_loads(problem, domain.mode_of(harmonic), loads));
    }
    let (side, mode) = (usize::from(!domain.has_wall(0)), [usize::from(domain.is_unbounded()), 0]);
    all.extend(excitation.fractions.iter().map(|&(species, size)| Drive {
        kind: Kind::Diffusion(species),
        side,
        mode,
        size,
    }));
    all.retain(|drive| drive.size > ROUND_OFF * excitation.drive);
    all.sort_by(|a, b| b.size.total_cmp(&a.size));

    let has_force = domain.chart().stream.is_some() && domain.has_wall(0);
    let gives_result = |drive: &Drive| drive.mode == [0, 0] || (drive.mode == [1, 0] && has_force);
    let mut principal: Vec<Drive> = Vec::new();
    for (k, strongest) in all.iter().enumerate() {
        if all[..k].iter().any(|earlier| earlier.kind == strongest.kind) {
            continue;
        }
        let before = principal.len();
        let of_kind = all.iter().filter(|drive| drive.kind == strongest.kind && drive.size > RIPPLE * strongest.size);
        principal.extend(of_kind.filter(|drive| gives_result(drive)));
        if principal.len() == before {
            principal.push(*strongest);
        }
    }
    let is_annulus = domain.geometry == Geometry::Cylinder && domain.has_wall(0);
    let flow = principal.iter().find(|drive| is_annulus && drive.kind == Kind::Flow && drive.mode == [0, 0]);
    principal.extend(flow.map(|&flow| Drive { kind: Kind::Friction, ..flow }));
    principal
}
