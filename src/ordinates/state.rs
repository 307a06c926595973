//! From the unknowns to the moments of LR26, the fluxes at the walls and the entropy.

use super::harmonics::NAMED_RANK;
use super::loads::Parts;
use super::operator::Operator;
use super::wall::Boundary;
use crate::model::fields::velocity;
use crate::numerics::scalar::{add_multiple, dot};
use crate::system::{Amplitudes, AtWall, Load, Place, Profile, State, inward};
use num_complex::Complex64;

/// The real part of the unknowns with all the loads, and any imaginary part with none, each with its unit.
fn real_parts<'a>(u: &[Complex64], loads: &'a [Load]) -> Vec<(Complex64, Vec<f64>, &'a [Load])> {
    let mut parts = vec![(Complex64::ONE, u.iter().map(|value| value.re).collect(), loads)];
    if u.iter().any(|value| value.im != 0.0) {
        parts.push((Complex64::I, u.iter().map(|value| value.im).collect(), &[]));
    }
    parts
}

impl Operator {
    /// The state that the unknowns `u` stand for. Unless it `obeys_walls`, as an initial state need
    /// not, its profile does not pass through the wall law's values.
    pub fn state(&self, loads: &[Load], u: &[Complex64], obeys_walls: bool) -> State {
        let phase = &self.phase;
        let sites_of = |odd: bool| if odd { phase.nodes..phase.sites.len() } else { 0..phase.nodes };
        let mut series: Vec<Vec<Complex64>> =
            phase.named.iter().map(|moment| vec![Complex64::ZERO; sites_of(moment.odd).len()]).collect();
        let mut walls = [None, None];
        let mut production = 0.0;
        let mut square = 0.0;
        for (unit, u, loads) in real_parts(u, loads) {
            let expansion = phase.analyse(&u, NAMED_RANK);
            for (moment, series) in phase.named.iter().zip(&mut series) {
                for (value, site) in series.iter_mut().zip(sites_of(moment.odd)) {
                    let scaled = dot(&moment.radial, expansion.get(moment.class, site, moment.harmonic));
                    *value += unit * scaled / phase.sites[site].volume.sqrt();
                }
            }
            for boundary in &self.boundaries {
                let sum = walls[boundary.side].get_or_insert(AtWall::REST);
                self.add_at_wall(sum, unit, boundary, loads, &u);
            }
            production += self.production(&u);
            square += u.iter().zip(self.mass()).map(|(u, mass)| mass * u * u).sum::<f64>();
        }

        // The node on an inner wall has only borrowed weights, so its moments are the wall's.
        if let Some(wall) = walls[0].as_ref().filter(|_| phase.sites[0].mass == 0.0) {
            for (moment, series) in phase.named_of(false).iter().zip(&mut series) {
                series[0] = wall.values[moment.slot];
            }
        }
        let at_walls: [Option<&Amplitudes>; 2] =
            walls.each_ref().map(|wall| wall.as_ref().filter(|_| obeys_walls).map(|wall| &wall.values));
        let series = phase.named.iter().map(|moment| moment.slot).zip(series);
        State {
            profile: Profile::new(&phase.grid, series, at_walls, self.far_moments(loads)),
            walls,
            production,
            square,
        }
    }

    /// The far solution, as `(slot, value, power of r)`.
    fn far_moments(&self, loads: &[Load]) -> Vec<(usize, f64, i32)> {
        let mut terms = Vec::new();
        for load in loads {
            let (Place::Far { power }, Some(own)) = (load.place, self.named(load.slot)) else { continue };
            let amplitude = load.amplitude.at(0.0, 0.0);
            terms.push((load.slot, amplitude, power));
            // The heat flux of hard spheres brings higher moments with it.
            let higher = self.phase.named.iter().filter(|other| {
                (other.odd, other.class, other.harmonic) == (own.odd, own.class, own.harmonic)
                    && other.moment > own.moment
            });
            terms.extend(higher.map(|other| (other.slot, amplitude * dot(&other.radial, self.far_radial(own)), power)));
        }
        terms
    }

    /// Adds `unit` times the values and the fluxes of real unknowns to `sum`, and their entropy production.
    fn add_at_wall(&self, sum: &mut AtWall, unit: Complex64, boundary: &Boundary, loads: &[Load], u: &[f64]) {
        let sign = inward(boundary.side);
        let times_normal = |f: &[f64]| f.iter().zip(&boundary.normal).map(|(f, c)| sign * c * f).collect::<Vec<_>>();
        let mut wall = self.wall_state(boundary, loads);
        for free in &boundary.freedoms {
            let gas = boundary.distribution(&self.phase, u, free.class);
            let measured = dot(&free.measure, &gas) - dot(&free.measure, &wall[0][free.class]);
            let value = (free.freedom.supply(loads, boundary.side) + measured) / free.total;
            add_multiple(&mut wall[0][free.class], value, &free.state);
            sum.add_own(&free.freedom, unit * value);
        }
        let mut gas: Parts = wall.clone();
        for class in 0..self.phase.classes.len() {
            gas[0][class] = boundary.distribution(&self.phase, u, class);
            let mut jump = gas[0][class].clone();
            add_multiple(&mut jump, -1.0, &wall[0][class]);
            let response = boundary.law(class, &jump);
            add_multiple(&mut gas[1][class], -sign, &response);
            sum.production += sign * dot(&times_normal(&jump), &response);
        }

        let far = self.far_state(boundary, loads);
        for moment in &self.phase.named {
            let parity = usize::from(moment.odd);
            let harmonics = &boundary.harmonics[parity];
            let value = if moment.slot != velocity(2) {
                dot(&moment.sample(harmonics), &gas[parity][moment.class])
            } else if boundary.wall.is_sealed() {
                // No mass crosses a sealed wall, not even by round-off.
                dot(&moment.sample(harmonics), &wall[parity][moment.class])
            } else {
                // It is the flux that is conserved, and the moment differs from it by the error of the angles.
                boundary.mass_flux(&gas[parity])
            };
            sum.values[moment.slot] += unit * value;

            let test = times_normal(&moment.sample_with(harmonics, self.far_radial(moment)));
            let flux = dot(&test, &gas[1 - parity][moment.class]) + dot(&test, &far[1 - parity][moment.class]);
            sum.fluxes[moment.slot] += unit * flux;
        }
    }
}
