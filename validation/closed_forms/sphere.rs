//! The gas around a sphere: powers of `1/r` for the bulk, and each Knudsen layer times such powers.
//!
//! In a stream that makes the paper's thirteen radial functions and their closure, with eight constants.

use super::paper::{Paper, Wall};
use super::series::{Constraint, Exact, Symmetry, Wave, layer_rates, waves};
use super::wide::Wide;

/// The waves that die away.
pub fn basis(paper: &Paper, symmetry: Symmetry) -> Vec<Wave> {
    let planes = [Symmetry::PlaneTangential, Symmetry::PlaneNormal].into_iter();
    let rates = planes.flat_map(|plane| layer_rates(paper, plane));
    std::iter::once(Wide::ZERO).chain(rates).flat_map(|rate| waves(paper, symmetry, rate, -6..=-1)).collect()
}

/// The solution that vanishes far away. For a stream, let the wall move against it, and add it afterwards.
pub fn solve(paper: &Paper, symmetry: Symmetry, basis: &[Wave], knudsen: f64, radius: f64, wall: Wall) -> Exact {
    let conditions = paper.conditions(&wall, 1.0).into_iter().filter(|condition| symmetry.keeps(condition.0));
    let constraints: Vec<Constraint<'_>> = conditions
        .map(|(_, condition)| (condition, Box::new(move |wave: &Wave| wave.at(radius, knudsen)) as _))
        .collect();
    Exact::new(knudsen, basis.iter().map(|wave| Wave { origin: radius, ..wave.clone() }).collect(), &constraints)
}
