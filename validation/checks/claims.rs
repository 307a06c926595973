//! What the paper says of its results. A claim for all Knudsen numbers is tried at 41 from 0.01 to 100.

use super::structure::cross_effects;
use crate::report::{Check, Read, decades, least, solve, worst};
use std::f64::consts::FRAC_PI_2;

const PROBLEMS: [&str; 4] = ["poiseuille", "transpiration", "droplet-pressure", "droplet-temperature"];

/// The entropy production at a wall, at each Knudsen number.
pub fn wall_production(name: &str, settings: &str, knudsens: &[f64]) -> Vec<(f64, f64)> {
    let result = if name.starts_with("droplet") { "inner.entropy_production" } else { "lower.entropy_production" };
    knudsens
        .iter()
        .map(|&knudsen| (knudsen, solve(&format!("{name} knudsen={knudsen} {settings}")).get(result)))
        .collect()
}

/// The speed along a sphere at its equator, over that of the stream.
pub fn slip(settings: &str) -> f64 {
    -solve(&format!("sphere-drag {settings}")).probe("v_theta", &[("r", 1.0), ("theta", FRAC_PI_2)])
}

/// The temperature behind a sphere, at the paper's three Knudsen numbers.
pub fn behind(settings: &str) -> [f64; 3] {
    [0.09, 0.36, 0.9]
        .map(|knudsen| solve(&format!("sphere-drag knudsen={knudsen} {settings}")).probe("T", &[("r", 1.0)]))
}

/// The least entropy production at a wall over these Knudsen numbers.
pub fn least_production(name: &str, settings: &str, knudsens: &[f64]) -> f64 {
    least(wall_production(name, settings, knudsens).into_iter().map(|point| point.1))
}

fn second_law(model: &str) -> [Check; 3] {
    let knudsens = decades(-2, 2, 10);
    let defect = |is_droplet: bool, knudsen: f64| {
        let [a, b] = cross_effects(is_droplet, &format!("model={model} knudsen={knudsen}"));
        (a - b) / b
    };
    let defects = knudsens.iter().flat_map(|&knudsen| [defect(false, knudsen), defect(true, knudsen)]);
    let productions = PROBLEMS.map(|name| least_production(name, &format!("model={model}"), &knudsens));
    let maxwell = wall_production("poiseuille", &format!("model={model} wall_law=mbc"), &decades(1, 2, 10));
    [
        Check::zero(format!("{model}, pbc is reciprocal: channel and droplet"), worst(defects), 1e-12),
        Check::above(format!("{model}, pbc makes entropy: least at a wall"), 0.0, least(productions)),
        Check::above(
            format!("{model}, mbc destroys entropy in Poiseuille flow: least from Kn = 10"),
            0.0,
            least(maxwell.into_iter().map(|point| -point.1)),
        ),
    ]
}

pub fn checks() -> Vec<Check> {
    let flow = |knudsen: f64| solve(&format!("poiseuille knudsen={knudsen}")).get("mass_flow");
    let flows: Vec<f64> = decades(-2, 2, 10).into_iter().map(flow).collect();
    let drag = |model: &str, knudsen: f64| {
        solve(&format!("droplet-in-stream {model} knudsen={knudsen} grid.tolerance=1e-6")).get("drag_ratio")
    };
    // A drag that vanishes as 1/Kn falls tenfold in a decade, and a finite limit hardly at all.
    let falls = ["model=nsf wall_law=mbc", "model=r13", "model=r26"].map(|model| drag(model, 100.0) / drag(model, 1e3));
    let others = [
        Check::above(
            "R26, mbc destroys entropy in transpiration at Kn = 1",
            0.0,
            -least_production("transpiration", "wall_law=mbc", &[1.0]),
        ),
        Check::above(
            "R13, mbc makes entropy in transpiration: least at a wall",
            0.0,
            least_production("transpiration", "model=r13 wall_law=mbc", &decades(-2, 2, 10)),
        ),
        Check::above(
            "R26 has a Knudsen minimum: its depth",
            0.0,
            flows[0].min(flows[flows.len() - 1]) - least(flows.iter().copied()),
        ),
        Check::above("slip over the stream's speed, less 1: R13 at Kn = 0.9", 0.0, slip("model=r13 knudsen=0.9") - 1.0),
        Check::above("the same, R26 at Kn = 5", 0.0, slip("knudsen=5") - 1.0),
        Check::above("1 less that slip, R26 at Kn = 0.9", 0.0, 1.0 - slip("knudsen=0.9")),
        Check::above(
            "thermal polarisation: -T behind the sphere, R26 and R13",
            0.0,
            least(behind("").into_iter().chain(behind("model=r13")).map(|t| -t)),
        ),
        Check::above("thermal polarisation: +T there, NSF with mbc", 0.0, least(behind("model=nsf wall_law=mbc"))),
        Check::above("a droplet's drag vanishes: its fall from Kn = 100 to 1000", 5.0, least(falls)),
    ];
    ["R26", "R13"].into_iter().flat_map(second_law).chain(others).collect()
}
