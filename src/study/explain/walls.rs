//! Wall conditions in the paper's form, with the normal into the gas:
//!
//! ```text
//! V = v_n - v_n^w = -varsigma (..)          odd = share V - varkappa (..)
//! ```
//!
//! A real gas, or a wall with more than one coefficient, has no such factor, and its brackets hold all.

use super::{Sum, sum_of};
use crate::model;
use crate::model::Model;
use crate::model::gas::Combination;
use crate::model::surface::Surface;
use crate::model::variables::{Variable, Variables};
use crate::model::wall::Wall;
use crate::problem::{Problem, Task};
use crate::system::{Sector, Setting};
use faer::Mat;

/// What multiplies the bracket of a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Kappa,
    Varsigma,
    /// The permeability times `Kappa`.
    Permeability,
    One,
}

/// `variable - its wall value = share V - factor bracket`, with `+ factor` where the gas is on the
/// -3 side. The bracket's variables are less their wall values too.
#[derive(Clone, Debug)]
pub struct Condition {
    pub variable: usize,
    pub share: f64,
    pub factor: Factor,
    pub bracket: Sum,
}

/// The law of the wall on one side of a sector, in its variables.
fn law(sector: &Sector, side: usize, variables: &Variables) -> Mat<f64> {
    let boundary = sector.boundaries[side].as_ref().expect("it was given that wall");
    let mut z = Mat::zeros(sector.size(), sector.size());
    for j in sector.parity(false) {
        let unit: Vec<f64> = sector.parity(false).map(|k| f64::from(k == j)).collect();
        z.col_as_slice_mut(j)[sector.evens..].copy_from_slice(&boundary.law(&unit));
    }
    variables.balances() * z * variables.states()
}

pub fn conditions(
    problem: &Problem,
    model: &Model,
    task: &Task,
    sector: &Sector,
    variables: &Variables,
) -> Vec<(usize, Vec<Condition>)> {
    let gas = &problem.gas;
    let in_full = |side: usize| {
        let matrix = law(sector, side, variables);
        let condition =
            |k| Condition { variable: k, share: 0.0, factor: Factor::One, bracket: sum_of(gas, &matrix, k) };
        sector.parity(true).map(condition).collect()
    };
    let with_factors = |wall: &Wall| {
        let varsigma = wall.surfaces[0].varsigma;
        let law_with = |varsigma: f64, kappa: f64, permeability: f64| {
            let surfaces = vec![Surface::of_factors(kappa, varsigma)];
            let walls = [Some(Wall { permeability, ..Wall::new(wall.law, surfaces) }), None];
            law(&Sector::new(model, &Setting { walls: &walls, ..task.setting(problem) }), 0, variables)
        };
        let (accommodation, evaporation, permeation) =
            (law_with(0.0, 1.0, 0.0), law_with(1.0, 0.0, 0.0), law_with(0.0, 1.0, 1.0));
        let normal = sector.slots[gas.velocity(2)];
        let condition = |k: usize| {
            let (factor, matrix) = match normal == Some(k) {
                true if varsigma > 0.0 => (Factor::Varsigma, &evaporation),
                true if wall.permeability > 0.0 => (Factor::Permeability, &permeation),
                _ => (Factor::Kappa, &accommodation),
            };
            // The evaporation rows are multiples of one another, and column 0 is the pressure's.
            let share =
                normal.filter(|&v| v != k && varsigma > 0.0).map_or(0.0, |v| evaporation[(k, 0)] / evaporation[(v, 0)]);
            Condition { variable: k, share, factor, bracket: sum_of(gas, matrix, k) }
        };
        sector.parity(true).map(condition).collect()
    };
    let of_wall =
        |(side, wall): (usize, &Wall)| (side, if wall.is_papers(gas) { with_factors(wall) } else { in_full(side) });
    problem.present_walls().map(of_wall).collect()
}

/// The equation of an unknown of a wall's state, with the normal along +3 on the first wall:
///
/// ```text
/// +-fluxes + admittance unknown^w = heating
/// ```
#[derive(Clone, Debug)]
pub struct Body {
    pub side: usize,
    /// The whole gas's `T` or `v_t`, and its `q_n` or `sigma_nt`.
    pub unknown: Variable,
    pub flux: Variable,
    /// That flux and the latent heat of what evaporates, in variables that are less their wall values.
    pub fluxes: Sum,
    /// What a unit of the unknown adds to the variables' wall values.
    pub state: Sum,
    /// That of the first vapour; `None` for a velocity.
    pub latent_heat: Option<f64>,
    pub admittance: f64,
}

pub fn bodies(problem: &Problem, task: &Task, sector: &Sector, variables: &Variables) -> Vec<Body> {
    let gas = &problem.gas;
    let as_row = |combination: &Combination| {
        let mut row = Mat::zeros(1, sector.size());
        for &(slot, value) in combination {
            sector.slots[slot].into_iter().for_each(|k| row[(0, k)] = value);
        }
        row
    };
    let mut bodies = Vec::new();
    for (side, wall) in problem.present_walls() {
        for own in task.setting(problem).body_unknowns(side) {
            let state = sum_of(gas, &(as_row(&own.state) * variables.measures().transpose()), 0);
            let mut fluxes = sum_of(gas, &(as_row(&model::flux(gas, &own.test, 2)) * variables.states()), 0);
            fluxes.sort_by_key(|term| variables.all[term.0].symbol == "v");
            // On a sphere, the unknown is scaled as the variables are.
            let Some(&(unknown, unit)) = state.iter().find(|term| variables.all[term.0].symbol != "p") else {
                continue;
            };
            let scaled = |sum: &Sum, factor: f64| sum.iter().map(|&(k, value)| (k, factor * value)).collect();
            let latent_heat = wall.vapours().next().map_or(0.0, |species| wall.surfaces[species].latent_heat);
            bodies.push(Body {
                side,
                unknown: variables.all[unknown].of_whole_gas(),
                flux: variables.all[fluxes[0].0].of_whole_gas(),
                fluxes: scaled(&fluxes, unit),
                state: scaled(&state, 1.0 / unit),
                latent_heat: own.axis.is_none().then_some(latent_heat),
                admittance: own.admittance,
            });
        }
    }
    bodies
}
