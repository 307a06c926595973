//! What the paper says of its results, at 41 Knudsen numbers from 0.01 to 100.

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

fn second_law(knudsens: &[f64]) -> Vec<Check> {
    let mut checks = Vec::new();
    for (model, onsets) in [("R26", [Some(5.0), Some(0.79), None, None]), ("R13", [Some(1.26), None, None, Some(0.50)])]
    {
        let defect = |is_droplet: bool| {
            knudsens
                .iter()
                .map(move |knudsen| cross_effects(is_droplet, &format!("model={model} knudsen={knudsen}")))
                .map(|[a, b]| (a - b) / b)
        };
        let productions = PROBLEMS.iter().flat_map(|name| wall_production(name, &format!("model={model}"), knudsens));
        checks.extend([
            Check::zero(
                format!("{model}, pbc is reciprocal: channel and droplet"),
                worst(defect(false).chain(defect(true))),
                1e-11,
            ),
            Check::above(
                format!("{model}, pbc makes entropy: least at a wall"),
                0.0,
                least(productions.map(|point| point.1)),
            ),
        ]);
        for (name, onset) in PROBLEMS.into_iter().zip(onsets) {
            let production = wall_production(name, &format!("model={model} wall_law=mbc"), knudsens);
            let first_negative = production.iter().find(|point| point.1 < 0.0).map_or(f64::NAN, |point| point.0);
            checks.push(match onset {
                Some(onset) => Check::near(
                    format!("{model}, mbc, {name}: wall entropy is negative from Kn"),
                    onset,
                    first_negative,
                    0.02,
                ),
                None => Check::above(
                    format!("{model}, mbc, {name}: least wall entropy"),
                    0.0,
                    least(production.iter().map(|point| point.1)),
                ),
            });
        }
    }
    checks
}

/// By golden-section search.
fn knudsen_minimum() -> f64 {
    let flow = |knudsen: f64| solve(&format!("poiseuille knudsen={knudsen}")).get("mass_flow");
    let narrow = |[a, b]: [f64; 2], _| {
        if flow(b - 0.618 * (b - a)) < flow(a + 0.618 * (b - a)) {
            [a, a + 0.618 * (b - a)]
        } else {
            [b - 0.618 * (b - a), b]
        }
    };
    (0..25).fold([0.1, 2.0], narrow)[0]
}

pub fn checks() -> Vec<Check> {
    let [transpiration, heat_flow] = cross_effects(false, "wall_law=mbc");
    let slip = |settings: &str| {
        -solve(&format!("sphere-drag {settings}")).probe("v_theta", &[("r", 1.0), ("theta", FRAC_PI_2)])
    };
    let behind = |settings: &'static str| {
        [0.09, 0.36, 0.9]
            .map(|knudsen| solve(&format!("sphere-drag knudsen={knudsen} {settings}")).probe("T", &[("r", 1.0)]))
    };
    let free_drag = |name: &str| solve(&format!("{name} model=nsf wall_law=mbc knudsen=1000")).get("drag_ratio");
    let others = [
        Check::near("mbc is not reciprocal: M^T at Kn = 0.1", -0.0817, transpiration, 5e-5),
        Check::near("mbc is not reciprocal: Q^P at Kn = 0.1", -0.0902, heat_flow, 5e-5),
        Check::near("Kn of the Knudsen minimum, R26", 0.519, knudsen_minimum(), 5e-4),
        Check::near("slip over the stream's speed, R13 at Kn = 0.9", 1.127, slip("model=r13 knudsen=0.9"), 5e-4),
        Check::near("slip over the stream's speed, R26 at Kn = 5", 1.022, slip("knudsen=5"), 5e-4),
        Check::above("1 less that, R26 at Kn = 2", 0.0, 1.0 - slip("knudsen=2")),
        Check::above(
            "thermal polarisation: -T behind the sphere, R26 and R13",
            0.0,
            least(behind("").into_iter().chain(behind("model=r13")).map(|t| -t)),
        ),
        Check::above("thermal polarisation: +T there, NSF with mbc", 0.0, least(behind("model=nsf wall_law=mbc"))),
        Check::zero("thermal polarisation: none in NSF with pbc", worst(behind("model=nsf")), 1e-13),
        Check::near("NSF drag ratio at Kn = 1000, rigid", 0.652, free_drag("sphere-drag"), 5e-4),
        Check::near("NSF drag ratio at Kn = 1000, evaporating", 0.0007, free_drag("droplet-in-stream"), 5e-5),
    ];
    second_law(&decades(-2, 2, 10)).into_iter().chain(others).collect()
}
