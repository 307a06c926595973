//! The error in a steady result, with walls that are not diffuse as those of the map are.

use super::Departure;
use super::analogue::{Analogue, Response, gap, local_length, radius_ratio, steady};
use super::drives::{Drive, Kind};
use super::map::Candidate;
use crate::model::surface::DIFFUSE;
use crate::model::wall::Wall;
use crate::problem::Problem;

/// At this local Knudsen number, diffuse walls and the gas between them resist a flux about equally.
const EQUAL_RESISTANCE: f64 = 0.3;
/// Below this ratio of radii, an annulus is nearer to a channel than to the map's narrowest.
const NEARLY_PLANE: f64 = 1.05;
/// A specular wire thinner than this ratio of radii leaves the flow of a pipe.
const THIN_WIRE: f64 = 10.0;

/// The coefficient `a` of accommodation or of evaporation whose wall factor is `sqrt(2/pi) a / (2 - a)`, up to 1.
pub fn coefficient(factor: f64) -> f64 {
    (2.0 * factor / (DIFFUSE + factor)).min(1.0)
}

/// The share of the resistance to a flux that is not due to molecules which the walls fail to accommodate, if
/// those molecules add so many times the resistance of diffuse walls in free flow.
fn share_beside(added: f64, knudsen: f64) -> f64 {
    1.0 / (1.0 + added * knudsen / (knudsen + EQUAL_RESISTANCE))
}

/// That share for a drive. A wall with the coefficient `a` adds `(1 - a) / a`.
pub fn share_of_gas(problem: &Problem, drive: Drive, species: usize, knudsen: f64) -> f64 {
    let domain = &problem.domain;
    let added = |side: usize, wall: &Wall| {
        let factor = match drive.kind {
            Kind::Pressure(_) => wall.surfaces[species].varsigma + wall.permeance(),
            Kind::Temperature => wall.surfaces[species].thermal,
            _ => wall.surfaces[species].kappa,
        };
        let weight =
            if domain.has_wall(0) { domain.area(domain.span[0]) / domain.area(domain.span[side]) } else { 2.0 };
        0.5 * weight * (DIFFUSE / factor - 1.0).max(0.0)
    };
    share_beside(problem.present_walls().map(|(side, wall)| added(side, wall)).sum(), knudsen)
}

/// The wall that holds more of a slipping gas than its area would give it, and how far that goes: from 0 for
/// equal walls, to 1 where the other is specular.
fn holding_wall(problem: &Problem, species: usize) -> Option<(usize, f64)> {
    let [Some(first), Some(second)] = &problem.walls else { return None };
    let areas = problem.domain.span.map(|radius| problem.domain.area(radius));
    let grips = [first, second].map(|wall| wall.surfaces[species].kappa);
    let side = usize::from(grips[1] > grips[0]);
    let mean_grip = (areas[0] * grips[0] + areas[1] * grips[1]) / (areas[0] + areas[1]);
    (mean_grip > 0.0).then(|| (side, 1.0 - grips[1 - side] / mean_grip))
}

/// The error in a flow that only the wall on one `side` holds.
fn held_by_one(problem: &Problem, gas: Candidate, side: usize, species: usize) -> Option<f64> {
    let (ratio, free_path) = (radius_ratio(problem), problem.knudsen * problem.gas.free_path(species));
    let (name, knudsen) = match side {
        // A plane specular wall is the middle of a channel that is twice as wide.
        _ if ratio < NEARLY_PLANE => ("flow", 0.5 * free_path / gap(problem)),
        0 => ("flow held inside", free_path / local_length(problem).0),
        _ => ("flow held outside", free_path / gap(problem) * ratio.min(THIN_WIRE)),
    };
    let own = problem.walls[side].as_ref().map_or(1.0, |wall| coefficient(wall.surfaces[species].kappa));
    Some(share_beside((1.0 - own) / own, knudsen) * gas.error(name, ratio, knudsen)?)
}

/// There is none for a drive whose result every model gets right.
pub fn steady_departure(problem: &Problem, gas: Candidate, drive: Drive, species: usize) -> Option<Departure> {
    let Analogue { problem: name, result, shape, length: (length, measure), response } = steady(problem, drive)?;
    // The map has diffusion in a mixture, by that mixture's own Knudsen number.
    let free_path = if matches!(drive.kind, Kind::Diffusion(_)) { 1.0 } else { problem.gas.free_path(species) };
    let knudsen = problem.knudsen * free_path / length;
    let share = share_of_gas(problem, drive, species, knudsen);
    let (holder, alone) = holding_wall(problem, species).unwrap_or((0, 0.0));
    let error = gas.error(name, shape, knudsen).and_then(|diffuse| {
        Some(match response {
            Response::Flow if alone > 0.0 => {
                (1.0 - alone) * share * diffuse + alone * held_by_one(problem, gas, holder, species)?
            }
            Response::Flow => share * diffuse,
            Response::Friction if holder == 0 => (1.0 - alone) * share * diffuse,
            Response::Friction => share * diffuse,
            Response::Conductance if diffuse > -1.0 => share * diffuse / (1.0 + (1.0 - share) * diffuse),
            Response::Toward(specular) => {
                let own = coefficient(problem.walls[drive.side].as_ref()?.surfaces[species].kappa);
                own * diffuse + (1.0 - own) * gas.error(specular, shape, knudsen)?
            }
            _ => diffuse,
        })
    });
    Some(Departure { is_signed: true, ..Departure::new(result, (knudsen, measure), species, error) })
}
