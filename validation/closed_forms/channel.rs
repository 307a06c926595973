//! Every uniform flow between plates at `y = -1/2` and `1/2`: a polynomial bulk solution, and
//! Knudsen layers that decay from each wall.

use super::paper::{Paper, Wall, variable};
use super::series::{Constraint, Exact, State, Symmetry, Wave, layer_rates, waves};
use super::wide::Wide;

pub const SPAN: [f64; 2] = [-0.5, 0.5];

/// The waves of the tangential or of the normal variables.
pub fn basis(paper: &Paper, symmetry: Symmetry) -> Vec<Wave> {
    let mut all = waves(paper, symmetry, Wide::ZERO, 0..=2);
    for rate in layer_rates(paper, symmetry) {
        for (rate, origin) in [(rate, SPAN[0]), (-rate, SPAN[1])] {
            all.extend(waves(paper, symmetry, rate, 0..=0).into_iter().map(|wave| Wave { origin, ..wave }));
        }
    }
    all
}

/// The integral of a wave across the channel.
pub fn across(wave: &Wave, knudsen: f64) -> State {
    let [lower, upper] = SPAN.map(|y| wave.integral(y, knudsen));
    std::array::from_fn(|k| upper[k] - lower[k])
}

/// The solution for the lower and the upper wall, and the drops of pressure and temperature.
pub fn solve(
    paper: &Paper,
    symmetry: Symmetry,
    basis: &[Wave],
    knudsen: f64,
    walls: [Wall; 2],
    drops: [f64; 2],
) -> Exact {
    let mut constraints: Vec<Constraint<'_>> = Vec::new();
    for ((wall, y), normal) in walls.iter().zip(SPAN).zip([1.0, -1.0]) {
        for (_, condition) in paper.conditions(wall, normal).into_iter().filter(|condition| symmetry.keeps(condition.0))
        {
            constraints.push((condition, Box::new(move |wave| wave.at(y, knudsen))));
        }
    }
    if symmetry == Symmetry::PlaneTangential {
        for (name, drop) in ["drop_p", "drop_T"].into_iter().zip(drops) {
            constraints.push((
                (vec![(variable(name), Wide::ONE)], Wide::from(drop) * Wide::from(knudsen)),
                Box::new(move |wave| wave.at(0.0, knudsen)),
            ));
        }
    } else if walls.iter().all(|wall| wall.evaporation == 0.0) {
        // Both walls say that no mass passes. In place of the first, the mean density is zero.
        constraints[0] = (
            (vec![(variable("p"), Wide::ONE), (variable("T"), -Wide::ONE)], Wide::ZERO),
            Box::new(move |wave| across(wave, knudsen)),
        );
    }
    Exact::new(knudsen, basis.to_vec(), &constraints)
}
