//! What a solve gives, in terms that every theory shares: the 45 slots of LR26.

use super::profile::{Amplitudes, Profile};
use super::{Freedom, Load, Place, Sector, inward};
use crate::grid::Grid;
use crate::model::basis::SLOTS;
use num_complex::Complex64;
use std::sync::Arc;

/// The gas at one wall.
pub struct AtWall {
    /// Each slot, without the far solution.
    pub values: Amplitudes,
    /// `A_n u` for the whole solution, with the normal into the gas. Its product with a state is the
    /// flux of what that state measures: mass, heat or momentum. The slot of the heat flux stands
    /// for the whole response to a temperature gradient, as it does in a far solution.
    pub fluxes: Amplitudes,
    /// `-(u - w) . A_n (u - w) / 2`, and what the body behind the wall makes.
    pub production: f64,
    /// The wall's own temperature, and its surface's velocity along axis 1, where those are unknowns.
    pub temperature: Complex64,
    pub surface_velocity: Complex64,
}

impl AtWall {
    pub const REST: Self = Self {
        values: [Complex64::ZERO; SLOTS],
        fluxes: [Complex64::ZERO; SLOTS],
        production: 0.0,
        temperature: Complex64::ZERO,
        surface_velocity: Complex64::ZERO,
    };

    /// Adds to the value of one of the wall's unknowns, and to the entropy that the body makes with it.
    pub fn add_own(&mut self, freedom: &Freedom, value: Complex64) {
        match freedom.axis {
            None => self.temperature += value,
            Some(0) => self.surface_velocity += value,
            Some(_) => {}
        }
        self.production += freedom.uptake * value.norm_sqr();
    }
}

/// One harmonic of one sector, solved on a grid.
pub struct State {
    pub profile: Profile,
    pub walls: [Option<AtWall>; 2],
    /// The integrals of `u . P u / Kn` and of `u . E u` under the measure `r^d dr`.
    pub production: f64,
    pub square: f64,
}

impl Sector {
    /// The state that the unknowns `u` stand for. Unless it `obeys_walls`, as an initial state need
    /// not, its profile does not pass through the wall law's values.
    pub fn state(&self, grid: &Arc<Grid>, loads: &[Load], u: &[Complex64], obeys_walls: bool) -> State {
        let walls = [0, 1].map(|side| self.at_wall(grid, loads, u, side));
        let values = walls.each_ref().map(|wall| wall.as_ref().filter(|_| obeys_walls).map(|wall| &wall.values));
        let squares = self.integrate_squares(grid, u);
        let total = |factors: &[f64]| squares.iter().zip(factors).map(|(square, factor)| square * factor).sum();
        State {
            profile: self.profile(grid, loads, u, values),
            production: total(&self.damping),
            square: total(&self.inertia),
            walls,
        }
    }

    /// The state on the physical part `grid` of a complex path. The gas's entropy production is no integral
    /// along that, but the entropy that the wall and the sources bring: `Re(r^d u_e* A u_o + u* W f)`.
    pub fn radiating_state(&self, grid: &Arc<Grid>, loads: &[Load], u: &[Complex64]) -> State {
        let physical = &u[..self.unknowns(grid)];
        let at_wall = self.wall_values(grid, loads, u, 0).unwrap_or_default();
        let flux =
            |i: usize| self.split_row(i).1.iter().map(|link| link.flux * at_wall[link.column]).sum::<Complex64>();
        let of_wall: f64 = self.parity(true).map(|i| (at_wall[i].conj() * flux(i)).re).sum();
        let of_sources: f64 = self.weighted(grid, loads, Place::Source).iter().zip(u).map(|(f, u)| f * u.re).sum();
        State {
            production: grid.wall(0).1.powi(grid.dimension) * of_wall + of_sources,
            ..self.state(grid, loads, physical, true)
        }
    }

    /// The profile of `u`, through the values of its odd components at the walls where those are given.
    fn profile(
        &self,
        grid: &Arc<Grid>,
        loads: &[Load],
        u: &[Complex64],
        at_walls: [Option<&Amplitudes>; 2],
    ) -> Profile {
        let series = |slot: usize| {
            let component = self.slots[slot]?;
            Some((slot, u[component..].iter().step_by(self.size()).copied().collect()))
        };
        let far = |load: &Load| match load.place {
            Place::Far { power } => Some((load.slot, load.amplitude.at(0.0, 0.0), power)),
            _ => None,
        };
        Profile::new(grid, (0..SLOTS).filter_map(series), at_walls, loads.iter().filter_map(far).collect())
    }

    fn at_wall(&self, grid: &Grid, loads: &[Load], u: &[Complex64], side: usize) -> Option<AtWall> {
        let u = self.wall_values(grid, loads, u, side)?;
        let radius = grid.wall(side).1;
        let far = self.far_state(loads, radius);
        let mut wall: Vec<Complex64> = self.wall_state(loads, side, radius).into_iter().map(Into::into).collect();
        let mut found = AtWall::REST;
        for free in &self.freedoms[side] {
            let measured: Complex64 = free.measure.iter().zip(&u).zip(&wall).map(|((c, u), w)| c * (u - w)).sum();
            let value = free.freedom.supply(loads, side) / free.total + measured;
            found.add_own(&free.freedom, value);
            for (k, share) in free.freedom.state.iter().filter_map(|&(slot, share)| Some((self.slots[slot]?, share))) {
                wall[k] += share * value;
            }
        }

        let flux = |i: usize| {
            let terms = self.rows[i].iter().map(|link| link.flux * (u[link.column] + far[link.column]));
            inward(side) * terms.sum::<Complex64>()
        };
        let jump = |k: usize| u[k] - wall[k];
        let entropy_flux =
            |i: usize| self.rows[i].iter().map(|link| link.flux * (jump(i).conj() * jump(link.column)).re).sum::<f64>();
        found.values = self.slots.map(|k| k.map_or(Complex64::ZERO, |k| u[k]));
        found.fluxes = self.slots.map(|k| k.map_or(Complex64::ZERO, flux));
        found.production -= inward(side) * self.parity(true).map(entropy_flux).sum::<f64>();
        Some(found)
    }

    /// The integral of the square of each component.
    fn integrate_squares(&self, grid: &Grid, u: &[Complex64]) -> Vec<f64> {
        let integral = |k: usize| {
            let values = u[k..].iter().step_by(self.size());
            grid.weights(k >= self.evens).iter().zip(values).map(|(weight, value)| weight * value.norm_sqr()).sum()
        };
        (0..self.size()).map(integral).collect()
    }
}
