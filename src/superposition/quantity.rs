//! The results that a problem has: flow rates, wall fluxes, forces and entropy, with their names.

use super::{Derived, DuctQuantity};
use crate::geometry::{Chart, Domain};
use crate::model::gas::Gas;
use crate::model::wall::Wall;
use crate::problem::{Floors, Problem, Regime};
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallQuantity {
    MassFlux,
    /// One species' share of that.
    SpeciesFlux(usize),
    HeatFlux,
    /// Along a tangential axis.
    Shear(usize),
    Torque,
    /// The wall's own, where it is an unknown: its mean, and the amplitude of its first harmonic.
    Temperature,
    TemperatureDipole,
    /// That of a drop's liquid.
    SurfaceVelocity,
    Production,
    NormalStress,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Drag,
    DragRatio,
    DriftVelocity,
    HeatDipole,
    /// What pairs with a far gradient of one species' fraction.
    FractionDipole(usize),
    EvaporationRate,
    MassFlow,
    MolarFlow,
    /// One species' share of the mass flow, and what pairs with a drop in its fraction.
    SpeciesFlow(usize),
    DiffusionFlow(usize),
    HeatFlow,
    /// At the start (0) or the end (1) of the span.
    Wall(usize, WallQuantity),
    GasProduction,
    Entropy,
    Derived(Derived),
    Duct(DuctQuantity),
}

/// The drives that bring results of their own.
#[derive(Default)]
pub struct Drives {
    /// Whether a stream and a temperature gradient come from afar.
    pub has_stream: bool,
    pub has_gradient: bool,
    /// The species whose fraction has a far gradient, and a drop along a duct.
    pub fraction_gradients: Vec<usize>,
    pub fraction_drops: Vec<usize>,
    /// Whether anything but the stream may push a body.
    pub is_pushing: bool,
}

/// `6 pi Kn a U`, on a sphere of radius `a` in a `stream` `U`.
pub fn stokes_drag(problem: &Problem, stream: f64) -> f64 {
    6.0 * PI * problem.knudsen * problem.domain.span[0] * stream
}

impl Quantity {
    /// Those that a problem has.
    pub fn all(problem: &Problem, drives: &Drives) -> Vec<Self> {
        let species = || problem.gas.named_species().map(|(species, _)| species);
        let evaporates = problem.walls[0].as_ref().is_some_and(|wall| wall.vapours().next().is_some());
        let (domain, chart) = (&problem.domain, problem.domain.chart());
        let is_duct = chart.duct.is_some() && !domain.is_unbounded();
        let is_lone_sphere = chart.dimension() == 2 && domain.is_unbounded();
        let mut all = vec![
            (Self::Drag, chart.stream.is_some() && domain.has_wall(0)),
            (Self::DragRatio, drives.has_stream),
            (Self::DriftVelocity, drives.is_pushing && is_lone_sphere && problem.regime == Regime::Steady),
            (Self::HeatDipole, drives.has_gradient),
        ];
        all.extend(drives.fraction_gradients.iter().map(|&species| (Self::FractionDipole(species), true)));
        all.extend([(Self::MassFlow, is_duct), (Self::MolarFlow, is_duct && problem.gas.is_mixture())]);
        all.extend(species().map(|species| (Self::SpeciesFlow(species), is_duct)));
        all.extend(drives.fraction_drops.iter().map(|&species| (Self::DiffusionFlow(species), is_duct)));
        all.push((Self::HeatFlow, is_duct));
        for (side, wall) in problem.present_walls() {
            let at_wall =
                |quantity| (Self::Wall(side, quantity), quantity != WallQuantity::Torque || chart.rotation().is_some());
            all.push(at_wall(WallQuantity::MassFlux));
            all.extend(species().map(WallQuantity::SpeciesFlux).map(at_wall));
            all.push(at_wall(WallQuantity::HeatFlux));
            all.extend(chart.slides.iter().map(|&(axis, _)| at_wall(WallQuantity::Shear(axis))));
            let own = |quantity, is_there| (Self::Wall(side, quantity), is_there);
            all.extend([
                at_wall(WallQuantity::Torque),
                own(WallQuantity::Temperature, wall.conductivity.is_some()),
                own(WallQuantity::TemperatureDipole, wall.conductivity.is_some() && chart.stream.is_some()),
                own(WallQuantity::SurfaceVelocity, wall.viscosity.is_some()),
                at_wall(WallQuantity::Production),
            ]);
        }
        // A gradient that reaches to infinity produces infinite entropy.
        all.extend([
            (Self::GasProduction, !drives.has_gradient && drives.fraction_gradients.is_empty()),
            (Self::Entropy, matches!(problem.regime, Regime::Transient { .. })),
        ]);
        all.extend([0, 1].map(|side| (Self::Wall(side, WallQuantity::NormalStress), domain.has_wall(side))));
        all.push((Self::EvaporationRate, evaporates && chart.dimension() == 2));
        all.into_iter().filter_map(|(quantity, is_there)| is_there.then_some(quantity)).collect()
    }

    pub fn name(self, chart: &Chart, gas: &Gas) -> String {
        let of_species = |species: usize, name: &str| format!("{}.{name}", gas.species()[species].name);
        match self {
            Self::FractionDipole(species) => of_species(species, "fraction_dipole"),
            Self::SpeciesFlow(species) => of_species(species, "mass_flow"),
            Self::DiffusionFlow(species) => of_species(species, "diffusion_flow"),
            Self::EvaporationRate => "evaporation_rate".into(),
            Self::MolarFlow => "molar_flow".into(),
            Self::Drag => "drag".into(),
            Self::DragRatio => "drag_ratio".into(),
            Self::DriftVelocity => "drift_velocity".into(),
            Self::HeatDipole => "heat_dipole".into(),
            Self::MassFlow => "mass_flow".into(),
            Self::HeatFlow => "heat_flow".into(),
            Self::GasProduction => "gas.entropy_production".into(),
            Self::Entropy => "entropy".into(),
            Self::Derived(own @ Derived::HeatTransfer(side)) => [chart.walls[side], own.name()].join("."),
            Self::Derived(derived) => derived.name().into(),
            Self::Duct(own) => own.name().into(),
            Self::Wall(side, quantity) => {
                let name = match quantity {
                    WallQuantity::MassFlux => "mass_flux",
                    WallQuantity::SpeciesFlux(species) => &of_species(species, "mass_flux"),
                    WallQuantity::HeatFlux => "heat_flux",
                    WallQuantity::Shear(axis) => &["shear_", chart.coordinates[axis]].concat(),
                    WallQuantity::NormalStress => "normal_stress",
                    WallQuantity::Torque => "torque",
                    WallQuantity::Temperature => "temperature",
                    WallQuantity::TemperatureDipole => "temperature_dipole",
                    WallQuantity::SurfaceVelocity => "surface_velocity",
                    WallQuantity::Production => "entropy_production",
                };
                [chart.walls[side], name].join(".")
            }
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Drag => "force by the gas on the inner body, along the stream",
            Self::DragRatio => "drag over Stokes' 6 pi Kn radius far_velocity",
            Self::DriftVelocity => "velocity along +z at which the sphere would feel no force",
            Self::HeatDipole => "flux that pairs with the far temperature gradient",
            Self::MassFlow => "integral of v along the duct over its cross-section",
            Self::MolarFlow => "integral of the molar flux along the duct over its cross-section",
            Self::SpeciesFlow(_) => "this species' share of the mass flow",
            Self::DiffusionFlow(_) => "integral of this species' velocity, less the molar mean of the others'",
            Self::FractionDipole(_) => "flux that pairs with the far gradient of this species' fraction",
            Self::EvaporationRate => "mass that the sphere loses in unit time",
            Self::Wall(_, WallQuantity::SpeciesFlux(_)) => "this species' share of the mass flux",
            Self::HeatFlow => "integral of q along the duct over its cross-section",
            Self::Wall(_, WallQuantity::MassFlux) => "mean of the normal v over the wall, into the gas",
            Self::Wall(_, WallQuantity::HeatFlux) => "mean of the normal q over the wall, into the gas",
            Self::Wall(_, WallQuantity::Shear(_)) => "mean force per area by the gas on the wall",
            Self::Wall(_, WallQuantity::Torque) => "torque by the gas on the wall, about z",
            Self::Wall(_, WallQuantity::Temperature) => "mean of the wall's own temperature",
            Self::Wall(_, WallQuantity::TemperatureDipole) => {
                "amplitude of cos(theta), or cos(phi), in the wall's temperature"
            }
            Self::Wall(_, WallQuantity::SurfaceVelocity) => {
                "velocity along +z of the liquid at the equator, less the drop's"
            }
            Self::Wall(_, WallQuantity::Production) => {
                "mean entropy production per area of the wall, and of a body behind it"
            }
            Self::Wall(_, WallQuantity::NormalStress) => "mean of p + sigma_nn over the wall",
            Self::Derived(derived) => derived.description(),
            Self::Duct(own) => own.description(),
            Self::GasProduction => "entropy production in the volume of the gas",
            Self::Entropy => "entropy of the gas, less that of equilibrium",
        }
    }

    /// Whether the tolerance applies. A closed gas takes its steady pressure from its mean temperature,
    /// so the normal stress is then only as good as the fields, and is held only where they are.
    pub fn is_held(self, problem: &Problem) -> bool {
        let is_closed = problem.regime == Regime::Steady && !problem.domain.is_unbounded();
        !matches!(self, Self::Wall(_, WallQuantity::NormalStress)) || !is_closed || problem.control.held_levels > 0
    }

    /// The species of a mixture that it belongs to. The evaporation counts as that of the commonest vapour.
    pub fn species(self, problem: &Problem) -> Option<usize> {
        let fraction = |species: &usize| problem.gas.species()[*species].fraction;
        match self {
            Self::SpeciesFlow(species) | Self::DiffusionFlow(species) | Self::FractionDipole(species) => Some(species),
            Self::Wall(_, WallQuantity::SpeciesFlux(species)) => Some(species),
            Self::EvaporationRate if problem.gas.is_mixture() => {
                problem.walls[0].iter().flat_map(Wall::vapours).max_by(|a, b| fraction(a).total_cmp(&fraction(b)))
            }
            _ => None,
        }
    }

    /// The size of the area or the volume over which it is an integral, times any lever.
    fn extent(self, domain: &Domain) -> f64 {
        let surface = domain.radius().powi(domain.chart().dimension());
        match self {
            Self::EvaporationRate => domain.area(domain.span[0]),
            Self::Drag | Self::GasProduction => surface,
            Self::HeatDipole | Self::FractionDipole(_) | Self::Wall(_, WallQuantity::Torque) => {
                surface * domain.radius()
            }
            Self::MassFlow
            | Self::MolarFlow
            | Self::SpeciesFlow(_)
            | Self::DiffusionFlow(_)
            | Self::HeatFlow
            | Self::Entropy => surface * domain.length(),
            _ => 1.0,
        }
    }

    /// The size against which its error is judged, where its value is smaller. A trace is held to its own size.
    pub fn floor(self, problem: &Problem, floors: &Floors) -> f64 {
        let extent = self.extent(&problem.domain);
        // The drag and its ratio are one result in two units, so they share the lower of their floors.
        if matches!(self, Self::Drag | Self::DragRatio) && floors.stream != 0.0 {
            let stokes = stokes_drag(problem, floors.stream.abs());
            let floor = stokes.min(Self::Drag.extent(&problem.domain) * floors.whole);
            return if self == Self::Drag { floor } else { floor / stokes };
        }
        let Some(species) = self.species(problem) else { return extent * floors.whole };
        let own = &problem.gas.species()[species];
        let is_of_velocity = matches!(self, Self::DiffusionFlow(_) | Self::FractionDipole(_));
        extent * floors.species[species] * if is_of_velocity { 1.0 } else { own.fraction * own.mass }
    }

    pub fn is_quadratic(self) -> bool {
        matches!(self, Self::Wall(_, WallQuantity::Production) | Self::GasProduction | Self::Entropy)
    }
}
