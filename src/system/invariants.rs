//! Quantities that no wall exchanges: each species in a closed domain, the momentum between specular
//! walls, and the energy between walls that are specular or insulated.
//!
//! Each is a null vector `n` of the steady matrix, from the left and from the right. There is a
//! solution only if `n . b = 0`, and it is then fixed by keeping the amount that a gas at rest has,
//! `n . M u = 0`. That row would be dense, so the last wall pins it and the solution is shifted.

use super::{Load, Sector, Setting};
use crate::grid::Grid;
use crate::model::basis::Family;
use crate::model::gas::Combination;
use crate::model::wall::Wall;
use crate::numerics::largest;
use crate::numerics::orthonormal::Orthonormal;
use crate::numerics::scalar::{Scalar, add_multiple, dot, times};

/// A net load below this share of the gross one is the round-off of the data's expansion.
const BALANCED: f64 = 1e-11;

/// A state, times `r^power`, that solves the undriven steady problem.
pub struct Invariant {
    /// What is wrong if the loads feed it, and the remedy.
    pub complaint: [&'static str; 2],
    pub state: Combination,
    pub power: i32,
}

const MASS: [&str; 2] = [
    "net mass of a species enters or leaves a domain that is closed to it, so its pressure changes without end",
    "balance the sources and normal wall velocities, or give a wall evaporation or permeability",
];
const ENERGY: [&str; 2] = [
    "net heat is added, but every wall is insulated or specular, so the gas warms or cools without end",
    "give a wall a temperature and an accommodation above 0, balance the heat, or add [time]",
];
const MOMENTUM: [&str; 2] = [
    "a net force or torque drives the gas, but specular walls exert no friction, so it accelerates without end",
    "give a wall an accommodation above 0, or add [time] to follow the start-up",
];

impl Setting<'_> {
    /// The state `T = 1` that every wall accepts, if they take no heat. All that are open to a species must
    /// ask for the same pressure of it.
    fn warmer_state(&self) -> Option<Combination> {
        let walls = || self.walls.iter().flatten();
        let pressure = |species: usize| {
            let open = walls().filter(|wall| !wall.is_sealed_to(species));
            let asked: Vec<f64> = open.map(|wall| wall.surfaces[species].saturation_slope).collect();
            asked.iter().all(|own| *own == asked[0]).then(|| asked.first().copied().unwrap_or(0.0))
        };
        let pressures: Vec<f64> = (0..self.gas.species().len()).map(pressure).collect::<Option<_>>()?;
        let is_insulated = walls().all(|wall| wall.is_insulated());
        is_insulated.then(|| self.gas.equilibrium(|species| pressures[species], 1.0))
    }

    /// The null vectors of its matrix. Their states are made orthonormal, the masses first.
    pub fn invariants(&self) -> Vec<Invariant> {
        let Self { gas, domain, mode, families, .. } = *self;
        let mut all = Vec::new();
        if !self.is_steady || domain.is_unbounded() {
            return all;
        }
        let walls = || self.walls.iter().flatten();
        if mode == [0, 0] && families.contains(&Family::NORMAL) {
            let closed = (0..gas.species().len()).filter(|&a| walls().all(|wall| wall.is_sealed_to(a)));
            let masses = closed.map(|a| (MASS, gas.partial_pressure(a)));
            let (complaints, states): (Vec<_>, Vec<_>) = masses.chain(self.warmer_state().map(|e| (ENERGY, e))).unzip();
            let states = Orthonormal::of(states.iter().map(|state| gas.dense(state)).collect());
            for (complaint, state) in complaints.into_iter().zip(states) {
                let state = state.into_iter().enumerate().filter(|term| term.1 != 0.0).collect();
                all.push(Invariant { complaint, state, power: 0 });
            }
        }
        for (axis, motion) in domain.chart().slides {
            if motion.mode == mode && families.contains(&Family::along(*axis)) && !walls().any(Wall::takes_momentum) {
                all.push(Invariant {
                    complaint: MOMENTUM,
                    state: vec![(gas.velocity(*axis), 1.0)],
                    power: motion.power,
                });
            }
        }
        all
    }
}

/// The null vectors `n` on a grid, each with `M n / (n . M n)`.
#[derive(Default)]
pub struct NullSpace(Vec<[Vec<f64>; 2]>);

impl NullSpace {
    pub fn new(vectors: impl Iterator<Item = Vec<f64>>, mass: impl Fn() -> Vec<f64>) -> Self {
        let with_dual = |null: Vec<f64>| {
            let weighted = times(&mass(), &null);
            let norm = dot(&weighted, &null);
            [null, weighted.iter().map(|value| value / norm).collect()]
        };
        Self(vectors.map(with_dual).collect())
    }

    /// A right-hand side without the imbalance that the quadrature leaves.
    pub fn balanced(&self, mut b: Vec<f64>) -> Vec<f64> {
        for [null, dual] in &self.0 {
            let excess = dot(null, &b);
            add_multiple(&mut b, -excess, dual);
        }
        b
    }

    /// A solution of the pinned matrix, shifted to `n . M u = 0`.
    pub fn shifted<T: Scalar>(&self, mut u: Vec<T>) -> Vec<T> {
        for [null, dual] in &self.0 {
            let excess = u.iter().zip(dual).fold(T::from(0.0), |sum, (&u, &dual)| sum + u * dual);
            u.iter_mut().zip(null).for_each(|(u, &null)| *u -= excess * null);
        }
        u
    }
}

impl Sector {
    pub fn null_vector(&self, grid: &Grid, invariant: &Invariant) -> Vec<f64> {
        let mut null = vec![0.0; self.unknowns(grid)];
        for node in grid.blocks.iter().flat_map(|block| grid.sites(block, false)) {
            for (k, value) in invariant.state.iter().filter_map(|&(slot, value)| Some((self.slots[slot]?, value))) {
                null[node.number * self.size() + k] = value * node.radius.powi(invariant.power);
            }
        }
        null
    }

    /// Whether the loads leave an invariant alone, judged on a `grid` that integrates them to round-off.
    pub fn is_balanced(&self, grid: &Grid, invariant: &Invariant, loads: &[Load]) -> bool {
        let (null, b) = (self.null_vector(grid, invariant), self.right_side(grid, loads));
        // A wall's rows are sums that may cancel, so the round-off in one is relative to the largest at its node.
        let at_node = |(n, b): (&[f64], &[f64])| n.iter().map(|n| n.abs()).sum::<f64>() * largest(b.iter().copied());
        let gross: f64 = null.chunks(self.size()).zip(b.chunks(self.size())).map(at_node).sum();
        dot(&null, &b).abs() <= BALANCED * gross
    }
}
