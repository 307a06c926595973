//! Quantities that no wall exchanges: the mass in a closed domain, the momentum between specular
//! walls, and the energy between walls that are specular or insulated.
//!
//! Each is a null vector `n` of the steady matrix, from the left and from the right. There is a
//! solution only if `n . b = 0`, and it is then fixed by keeping the amount that a gas at rest has,
//! `n . M u = 0`. That row would be dense, so one value is pinned and the solution shifted.

use super::{Load, Sector, System};
use crate::geometry::{Domain, Mode};
use crate::grid::Grid;
use crate::model::basis::{Family, named};
use crate::model::fields::{Combination, equilibrium, velocity};
use crate::model::wall::Wall;
use crate::numerics::largest;
use num_complex::Complex64;

/// A net load below this share of the gross one is the round-off of the data's expansion.
const BALANCED: f64 = 1e-11;

/// A state, times `r^power`, that solves the undriven steady problem.
pub struct Invariant {
    /// What is wrong if the loads feed it, and the remedy.
    pub complaint: [&'static str; 2],
    pub state: Combination,
    pub power: i32,
    /// The slot to pin.
    pin: usize,
}

impl Invariant {
    /// Those of one sector of a steady problem.
    pub fn all(domain: &Domain, walls: &[Option<Wall>; 2], mode: Mode, families: &[Family]) -> Vec<Self> {
        let every_wall = |test: fn(&Wall) -> bool| !domain.is_unbounded() && walls.iter().flatten().all(test);
        let mut all = Vec::new();
        let mut add = |complaint, state: Combination, power, pin: usize| {
            if families.contains(&named()[state[pin].0].family) {
                all.push(Self { complaint, pin: state[pin].0, state, power });
            }
        };
        if mode == [0, 0] && every_wall(Wall::is_sealed) {
            let complaint = [
                "net mass enters or leaves a closed domain, so its pressure changes without end",
                "balance the sources and normal wall velocities, or give a wall evaporation or permeability",
            ];
            add(complaint, equilibrium(1.0, 0.0), 0, 0);
        }
        if mode == [0, 0] && every_wall(|wall| wall.is_specular() || wall.inside.conductivity.is_some()) {
            let complaint = [
                "net heat is added, but every wall is insulated or specular, so the gas warms or cools without end",
                "give a wall a temperature and an accommodation above 0, balance the heat, or add [time]",
            ];
            // All that are open must ask for the same pressure at a new temperature.
            let mut open = walls.iter().flatten().filter(|wall| !wall.is_sealed());
            match open.next() {
                None => add(complaint, equilibrium(0.0, 1.0), 0, 1),
                Some(first) if open.all(|wall| wall.saturation() == first.saturation()) => {
                    let state = first.unit_temperature();
                    let largest = (0..state.len()).max_by(|&a, &b| state[a].1.abs().total_cmp(&state[b].1.abs()));
                    add(complaint, state, 0, largest.unwrap_or(0));
                }
                Some(_) => {}
            }
        }
        if every_wall(Wall::is_specular) {
            for (axis, motion) in domain.chart().slides.iter().filter(|(_, motion)| motion.mode == mode) {
                let complaint = [
                    "a net force or torque drives the gas, but specular walls \
                     exert no friction, so it accelerates without end",
                    "give a wall an accommodation above 0, or add [time] to follow the start-up",
                ];
                add(complaint, vec![(velocity(*axis), 1.0)], motion.power, 0);
            }
        }
        all
    }

    /// The non-zero entries of `n`.
    fn entries(&self, sector: &Sector, grid: &Grid) -> Vec<(usize, f64)> {
        let mut nodes: Vec<_> = grid.blocks.iter().flat_map(|block| grid.sites(block, false)).collect();
        nodes.dedup_by_key(|node| node.number);
        let terms = self.state.iter().filter_map(|&(slot, value)| Some((sector.slots[slot]?, value)));
        terms
            .flat_map(|(k, value)| {
                nodes.iter().map(move |node| (node.number * sector.size() + k, value * node.radius.powi(self.power)))
            })
            .collect()
    }

    /// Whether the loads leave it alone, judged on a `grid` that integrates them to round-off.
    pub fn is_balanced(&self, sector: &Sector, grid: &Grid, loads: &[Load]) -> bool {
        let b = sector.right_side(grid, loads);
        // A wall's rows are sums that may cancel, so the round-off in one is relative to the largest at its node.
        let at_node = |i: usize| largest(b[i - i % sector.size()..].iter().take(sector.size()).map(|b| b.abs()));
        let entries = self.entries(sector, grid);
        let net: f64 = entries.iter().map(|&(i, n)| n * b[i]).sum();
        let gross: f64 = entries.iter().map(|&(i, n)| n.abs() * at_node(i)).sum();
        net.abs() <= BALANCED * gross
    }
}

impl System<'_> {
    /// Makes the matrix regular, by tying one value at the last node to zero for each invariant.
    pub fn pin(&mut self, invariants: &[Invariant]) {
        let (node, r) = self.grid.wall(1);
        for i in invariants
            .iter()
            .filter_map(|invariant| self.sector.slots[invariant.pin])
            .map(|k| node * self.sector.size() + k)
        {
            *self.matrix.get_mut(i, i).expect("the diagonal is stored") += r.powi(self.grid.dimension);
        }
    }

    /// The right-hand side, without the imbalance that this grid's quadrature leaves.
    pub fn balanced_side(&self, invariants: &[Invariant], loads: &[Load]) -> Vec<f64> {
        let mut b = self.sector.right_side(self.grid, loads);
        for n in invariants.iter().map(|invariant| invariant.entries(self.sector, self.grid)) {
            let excess = n.iter().map(|&(i, n)| n * b[i]).sum::<f64>() / self.norm(&n);
            n.iter().for_each(|&(i, n)| b[i] -= excess * self.mass[i] * n);
        }
        b
    }

    /// Shifts a solution of the pinned matrix to `n . M u = 0`.
    pub fn shift(&self, invariants: &[Invariant], u: &mut [Complex64]) {
        for n in invariants.iter().map(|invariant| invariant.entries(self.sector, self.grid)) {
            let excess = n.iter().map(|&(i, n)| n * self.mass[i] * u[i]).sum::<Complex64>() / self.norm(&n);
            n.iter().for_each(|&(i, n)| u[i] -= excess * n);
        }
    }

    fn norm(&self, n: &[(usize, f64)]) -> f64 {
        n.iter().map(|&(i, n)| self.mass[i] * n * n).sum()
    }
}
