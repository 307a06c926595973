//! The results: flow rates, wall fluxes, forces and entropy. The shapes are orthogonal, so each
//! result, linear or quadratic, is a sum over the harmonics and sectors.

use super::task::Column;
use super::{Problem, Regime};
use crate::geometry::{Chart, RigidMotion};
use crate::grid::Grid;
use crate::model::basis::{Family, Moment, named};
use crate::model::fields::{Combination, equilibrium, velocity, weight_norm};
use crate::system::{Sector, inward};
use num_complex::Complex64;
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallQuantity {
    MassFlux,
    HeatFlux,
    /// Along a tangential axis.
    Shear(usize),
    Torque,
    Production,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Drag,
    DragRatio,
    HeatDipole,
    MassFlow,
    HeatFlow,
    /// At the start (0) or the end (1) of the span.
    Wall(usize, WallQuantity),
    GasProduction,
    Entropy,
}

impl Quantity {
    /// Those that a problem has, given whether a stream and a temperature gradient come from afar.
    pub fn all(problem: &Problem, stream: bool, gradient: bool) -> Vec<Self> {
        let (domain, chart) = (&problem.domain, problem.domain.chart());
        let is_duct = chart.duct.is_some() && !domain.is_unbounded();
        let mut all = vec![
            (Self::Drag, chart.stream.is_some() && domain.has_wall(0)),
            (Self::DragRatio, stream),
            (Self::HeatDipole, gradient),
            (Self::MassFlow, is_duct),
            (Self::HeatFlow, is_duct),
        ];
        for side in (0..2).filter(|&side| domain.has_wall(side)) {
            let at_wall =
                |quantity| (Self::Wall(side, quantity), quantity != WallQuantity::Torque || chart.rotation().is_some());
            all.extend([WallQuantity::MassFlux, WallQuantity::HeatFlux].map(at_wall));
            all.extend(chart.slides.iter().map(|&(axis, _)| at_wall(WallQuantity::Shear(axis))));
            all.extend([WallQuantity::Torque, WallQuantity::Production].map(at_wall));
        }
        // A gradient that reaches to infinity produces infinite entropy.
        all.extend([
            (Self::GasProduction, !gradient),
            (Self::Entropy, matches!(problem.regime, Regime::Transient { .. })),
        ]);
        all.into_iter().filter_map(|(quantity, is_there)| is_there.then_some(quantity)).collect()
    }

    /// The pieces of its name.
    fn name_parts(self, chart: &Chart) -> [&'static str; 4] {
        match self {
            Self::Drag => ["", "", "drag", ""],
            Self::DragRatio => ["", "", "drag_ratio", ""],
            Self::HeatDipole => ["", "", "heat_dipole", ""],
            Self::MassFlow => ["", "", "mass_flow", ""],
            Self::HeatFlow => ["", "", "heat_flow", ""],
            Self::GasProduction => ["gas", ".", "entropy_production", ""],
            Self::Entropy => ["", "", "entropy", ""],
            Self::Wall(side, quantity) => match quantity {
                WallQuantity::MassFlux => [chart.walls[side], ".", "mass_flux", ""],
                WallQuantity::HeatFlux => [chart.walls[side], ".", "heat_flux", ""],
                WallQuantity::Shear(axis) => [chart.walls[side], ".", "shear_", chart.coordinates[axis]],
                WallQuantity::Torque => [chart.walls[side], ".", "torque", ""],
                WallQuantity::Production => [chart.walls[side], ".", "entropy_production", ""],
            },
        }
    }

    pub fn name(self, chart: &Chart) -> String {
        self.name_parts(chart).concat()
    }

    pub fn is_named(self, chart: &Chart, name: &str) -> bool {
        self.name_parts(chart).iter().try_fold(name, |rest, part| rest.strip_prefix(part)) == Some("")
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Drag => "force by the gas on the inner body, along the stream",
            Self::DragRatio => "drag over Stokes' 6 pi Kn radius far_velocity",
            Self::HeatDipole => "flux that pairs with the far temperature gradient",
            Self::MassFlow => "integral of v along the duct over its cross-section",
            Self::HeatFlow => "integral of q along the duct over its cross-section",
            Self::Wall(_, WallQuantity::MassFlux) => "mean of the normal v over the wall, into the gas",
            Self::Wall(_, WallQuantity::HeatFlux) => "mean of the normal q over the wall, into the gas",
            Self::Wall(_, WallQuantity::Shear(_)) => "mean force per area by the gas on the wall",
            Self::Wall(_, WallQuantity::Torque) => "torque by the gas on the wall, about z",
            Self::Wall(_, WallQuantity::Production) => "mean entropy production per area of the wall",
            Self::GasProduction => "entropy production in the volume of the gas",
            Self::Entropy => "entropy of the gas, less that of equilibrium",
        }
    }

    pub fn is_quadratic(self) -> bool {
        matches!(self, Self::Wall(_, WallQuantity::Production) | Self::GasProduction | Self::Entropy)
    }
}

/// One harmonic of one sector, solved on a grid.
pub struct State<'a> {
    problem: &'a Problem,
    sector: &'a Sector,
    grid: &'a Grid,
    weights: &'a [f64],
    column: &'a Column,
    u: &'a [Complex64],
    /// All components at each wall, without the far solution.
    pub at_walls: [Option<Vec<Complex64>>; 2],
}

impl<'a> State<'a> {
    pub fn new(
        problem: &'a Problem,
        system: &'a crate::system::System<'a>,
        column: &'a Column,
        u: &'a [Complex64],
    ) -> Self {
        let (sector, grid) = (system.sector, system.grid);
        let at_walls = [0, 1].map(|side| sector.at_wall(grid, &column.loads, u, side));
        Self { problem, sector, grid, weights: &system.weights, column, u, at_walls }
    }

    pub fn results(&self) -> Vec<Complex64> {
        let fluxes = [0, 1].map(|side| self.wall_fluxes(side));
        self.problem.quantities.iter().map(|&quantity| self.result(quantity, &fluxes)).collect()
    }

    /// `A_n u` at a wall for the whole solution, with the normal into the gas. Its product with a
    /// state is the flux of what that state measures: mass, heat or momentum.
    fn wall_fluxes(&self, side: usize) -> Vec<Complex64> {
        let Some(u) = &self.at_walls[side] else { return Vec::new() };
        let far = self.sector.far_state(&self.column.loads, self.problem.domain.span[side]);
        let flux = |row: &Vec<crate::system::sector::Link>| {
            row.iter().map(|link| link.flux * (u[link.column] + far[link.column])).sum::<Complex64>()
        };
        self.sector.rows.iter().map(|row| inward(side) * flux(row)).collect()
    }

    fn product(&self, state: impl IntoIterator<Item = (usize, f64)>, fluxes: &[Complex64]) -> Complex64 {
        state.into_iter().filter_map(|(slot, value)| Some(value * fluxes[self.sector.slots[slot]?])).sum()
    }

    /// The integral over a wall of the flux against a state of the first harmonic of `motion`'s mode.
    fn moment(&self, side: usize, motion: &RigidMotion, state: Combination, fluxes: &[Complex64]) -> Complex64 {
        let domain = &self.problem.domain;
        let is_met = self.column.harmonic == domain.first_harmonic(motion.mode);
        if is_met {
            domain.area(domain.span[side]) * domain.mean_square(self.column.harmonic) * self.product(state, fluxes)
        } else {
            0.0.into()
        }
    }

    /// The work per unit of a rigid motion that the gas does on a wall: a force or a torque.
    fn force(&self, side: usize, motion: Option<&RigidMotion>, fluxes: &[Complex64]) -> Complex64 {
        let Some(motion) = motion else { return 0.0.into() };
        let lever = self.problem.domain.span[side].powi(motion.power);
        self.moment(side, motion, (0..3).map(|axis| (velocity(axis), -lever * motion.velocity[axis])).collect(), fluxes)
    }

    /// `-(u - w) . A_n (u - w) / 2`.
    fn wall_production(&self, side: usize) -> f64 {
        let Some(u) = &self.at_walls[side] else { return 0.0 };
        let w = self.sector.wall_state(&self.column.loads, side, self.problem.domain.span[side]);
        let jump = |k: usize| u[k] - w[k];
        let term = |i: usize| {
            self.sector.rows[i].iter().map(|link| link.flux * (jump(i).conj() * jump(link.column)).re).sum::<f64>()
        };
        -inward(side) * self.sector.parity(true).map(term).sum::<f64>()
    }

    /// The integral of `u . diag(factors) u` over the gas.
    fn volume_square(&self, factors: &[f64]) -> f64 {
        let terms = self.u.iter().zip(self.weights).zip(factors.iter().cycle());
        self.problem.domain.chart().unit_area
            * terms.map(|((u, weight), factor)| weight * factor * u.norm_sqr()).sum::<f64>()
    }

    /// The integral over the cross-section of a vector's component along the duct.
    fn flow(&self, moment: Moment) -> Complex64 {
        let chart = self.problem.domain.chart();
        let slot = chart.duct.map(|axis| crate::model::basis::slot(moment, Family::along(axis)));
        let Some(k) = slot.and_then(|slot| self.sector.slots[slot]).filter(|_| self.column.harmonic == [0, 0]) else {
            return 0.0.into();
        };
        let nodes = (0..self.grid.node_count()).map(|node| node * self.sector.size() + k);
        chart.unit_area * weight_norm(moment) * nodes.map(|i| self.weights[i] * self.u[i]).sum::<Complex64>()
    }

    fn result(&self, quantity: Quantity, fluxes: &[Vec<Complex64>; 2]) -> Complex64 {
        let (domain, chart, harmonic) = (&self.problem.domain, self.problem.domain.chart(), self.column.harmonic);
        let over_cycle = if self.problem.frequency() == 0.0 { 1.0 } else { 0.5 };
        let square = over_cycle * domain.mean_square(harmonic);
        let mean = |side: usize, family: Family, state: Combination| {
            domain.mean(harmonic, family) * self.product(state, &fluxes[side])
        };
        match quantity {
            Quantity::Drag => self.force(0, chart.stream.as_ref(), &fluxes[0]),
            Quantity::DragRatio if self.column.stream == 0.0 => 0.0.into(),
            Quantity::DragRatio => {
                self.result(Quantity::Drag, fluxes)
                    / (6.0 * PI * self.problem.knudsen * domain.span[0] * self.column.stream)
            }
            // Minus the flux against the time-reversed far gradient, the same through any sphere.
            Quantity::HeatDipole => {
                let reversed = |(slot, value, power): (usize, f64, i32)| {
                    let sign = if named()[slot].moment == Some(Moment::HEAT_FLUX) { 1.0 } else { -1.0 };
                    (slot, sign * value * domain.span[0].powi(power))
                };
                let state = self.problem.far_gradient().into_iter().map(reversed).collect();
                chart.stream.as_ref().map_or(0.0.into(), |stream| self.moment(0, stream, state, &fluxes[0]))
            }
            Quantity::MassFlow => self.flow(Moment::VELOCITY),
            Quantity::HeatFlow => self.flow(Moment::HEAT_FLUX),
            Quantity::Wall(side, WallQuantity::MassFlux) => {
                // Read directly, so that a sealed wall's is exactly zero.
                let normal = self.at_walls[side].as_ref().zip(self.sector.slots[velocity(2)]).map(|(u, k)| u[k]);
                inward(side) * domain.mean(harmonic, Family::NORMAL) * normal.unwrap_or_default()
            }
            Quantity::Wall(side, WallQuantity::HeatFlux) => mean(side, Family::NORMAL, equilibrium(-1.0, 1.0)),
            Quantity::Wall(side, WallQuantity::Shear(axis)) => {
                mean(side, Family::along(axis), vec![(velocity(axis), -1.0)])
            }
            Quantity::Wall(side, WallQuantity::Torque) => self.force(side, chart.rotation(), &fluxes[side]),
            Quantity::Wall(side, WallQuantity::Production) => (square * self.wall_production(side)).into(),
            Quantity::GasProduction => (square * self.volume_square(&self.sector.damping)).into(),
            Quantity::Entropy => (-0.5 * square * self.volume_square(&self.sector.inertia)).into(),
        }
    }
}
