//! An explanation as JSON: every coefficient as a number.

use super::json::object;
use super::names::plain;
use crate::geometry::Harmonic;
use crate::problem::{Problem, Regime};
use crate::study::explain::{Block, Body, Condition, Datum, Equation, Explanation, Sum};
use crate::system::{Place, inward};
use serde_json::{Value as Json, json};

fn of_block(problem: &Problem, block: &Block) -> Json {
    let chart = problem.domain.chart();
    let name = |k: usize| plain(chart, &block.variables[k]);
    let sum = |sum: &Sum| object(sum.iter().map(|&(k, coefficient)| (name(k), json!(coefficient))));
    let equation = |equation: &Equation| {
        let component = block.variables[equation.variable].component;
        json!({
            "variable": name(equation.variable),
            "rank": component.moment.map(|moment| moment.rank),
            "index": component.moment.map(|moment| moment.index),
            "helicity": component.family.helicity,
            "sine": component.family.sine,
            "rate": equation.collisions.iter().find(|term| term.0 == equation.variable).map_or(0.0, |term| term.1),
            "collisions": sum(&equation.collisions),
            "time": sum(&equation.time),
            "derivative": sum(&equation.derivative),
            "over_r": sum(&equation.over_r),
            "times_k": sum(&equation.along),
        })
    };
    let condition = |condition: &Condition| {
        json!({
            "variable": name(condition.variable),
            "mass_flux_share": condition.share,
            "factor": format!("{:?}", condition.factor).to_lowercase(),
            "bracket": sum(&condition.bracket),
        })
    };
    let body = |body: &Body| {
        json!({
            "wall": chart.walls[body.side],
            "variable": plain(chart, &body.unknown),
            "flux": plain(chart, &body.flux),
            "fluxes": sum(&body.fluxes),
            "state": sum(&body.state),
            "latent_heat": body.latent_heat,
            "uptake": body.admittance,
        })
    };
    let datum = |datum: &Datum| {
        let (place, wall, power) = match datum.place {
            Place::Wall(side) => ("wall", Some(chart.walls[side]), None),
            Place::Heating(side) => ("heating", Some(chart.walls[side]), None),
            Place::Source => ("source", None, None),
            Place::Initial => ("initial", None, None),
            Place::Far { power } => ("far", None, Some(power)),
        };
        let variable = (place != "heating").then(|| name(datum.variable));
        json!({"place": place, "wall": wall, "power": power, "variable": variable, "value": datum.value})
    };
    let harmonic = |(harmonic, data): &(Harmonic, Vec<Datum>)| {
        let is_sine =
            |axis: usize| (chart.coordinates[axis], json!(problem.domain.direction(axis).is_shifted(harmonic[axis])));
        json!({"sine": object((0..2).map(is_sine)), "data": data.iter().map(datum).collect::<Vec<_>>()})
    };
    let walls = block.walls.iter().map(|(side, all)| (chart.walls[*side], all.iter().map(condition).collect()));
    json!({
        "orders": object((0..2).map(|axis| (chart.coordinates[axis], json!(block.mode[axis])))),
        "wavenumber": chart.duct.map_or(0.0, |axis| problem.domain.direction(axis).wavenumber(block.mode[axis])),
        "harmonics": block.data.iter().map(harmonic).collect::<Vec<_>>(),
        "equations": block.equations.iter().map(equation).collect::<Vec<_>>(),
        "walls": object(walls),
        "wall_unknowns": block.bodies.iter().map(body).collect::<Vec<_>>(),
        "layer_rates": object(block.layers.iter().map(|(helicity, rates)| (helicity.to_string(), json!(rates)))),
    })
}

pub fn of(explanation: &Explanation) -> Json {
    let problem = &explanation.posed.problem;
    let chart = problem.domain.chart();
    let wall = |side: usize| {
        let wall = problem.walls[side].as_ref()?;
        let mut factors = json!({"position": problem.domain.span[side], "inward": inward(side)});
        if wall.is_papers(&problem.gas) {
            factors["kappa"] = json!(wall.surfaces[0].kappa);
            factors["varsigma"] = json!(wall.surfaces[0].varsigma);
            factors["permeability"] = json!(wall.permeability);
        }
        Some((chart.walls[side], factors))
    };
    json!({
        "model": explanation.checked.model(),
        "coordinate": chart.coordinates[2],
        "knudsen": problem.knudsen,
        "frequency": problem.frequency(),
        "is_transient": matches!(problem.regime, Regime::Transient { .. }),
        "walls": object((0..2).filter_map(wall)),
        "modes": explanation.blocks.iter().map(|block| of_block(problem, block)).collect::<Vec<_>>(),
    })
}
