//! Figures for what the paper claims without digits. Every expected value here is a regression
//! value: it shows a change in the solver, and proves nothing about the physics.

use super::claims::{behind, least_production, slip};
use super::structure::cross_effects;
use crate::report::{Check, Read, decades, solve, worst};

/// Half a unit in the third decimal, to which the values are kept.
const ROUNDED: f64 = 5e-4;

/// The Knudsen number at which the entropy production at a wall with Maxwell's law first changes
/// sign, by bisection. It is NaN if there is none from 0.01 to 100.
fn onset(model: &str, name: &str) -> f64 {
    /// They narrow a tenth of a decade to a relative 2e-7.
    const BISECTIONS: usize = 20;
    let is_negative = |knudsen: f64| least_production(name, &format!("model={model} wall_law=mbc"), &[knudsen]) < 0.0;
    let knudsens = decades(-2, 2, 10);
    let Some(bracket) = knudsens.windows(2).find(|pair| is_negative(pair[1])) else { return f64::NAN };
    let mut below = bracket[0];
    let mut above = bracket[1];
    for _ in 0..BISECTIONS {
        let middle = below.midpoint(above);
        if is_negative(middle) { above = middle } else { below = middle }
    }
    below.midpoint(above)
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
    let onsets = [
        ("R26", "poiseuille", 4.780),
        ("R26", "transpiration", 0.633),
        ("R13", "poiseuille", 1.095),
        ("R13", "droplet-temperature", 0.500),
    ]
    .map(|(model, name, knudsen)| {
        Check::near(
            format!("{model}, mbc, {name}: wall entropy is negative from Kn"),
            knudsen,
            onset(model, name),
            ROUNDED,
        )
    });
    let positive = [("R26", "droplet-pressure"), ("R26", "droplet-temperature"), ("R13", "droplet-pressure")].map(
        |(model, name)| {
            let found = least_production(name, &format!("model={model} wall_law=mbc"), &decades(-2, 2, 10));
            Check::above(format!("{model}, mbc, {name}: least wall entropy"), 0.0, found)
        },
    );
    let [transpiration, heat_flow] = cross_effects(false, "wall_law=mbc");
    let free_drag = |name: &str| solve(&format!("{name} model=nsf wall_law=mbc knudsen=1000")).get("drag_ratio");
    let others = [
        Check::near("mbc is not reciprocal: M^T at Kn = 0.1", -0.0817, transpiration, 0.1 * ROUNDED),
        Check::near("mbc is not reciprocal: Q^P at Kn = 0.1", -0.0902, heat_flow, 0.1 * ROUNDED),
        Check::near("Kn of the Knudsen minimum, R26", 0.519, knudsen_minimum(), ROUNDED),
        Check::near("slip over the stream's speed, R13 at Kn = 0.9", 1.127, slip("model=r13 knudsen=0.9"), ROUNDED),
        Check::near("slip over the stream's speed, R26 at Kn = 5", 1.022, slip("knudsen=5"), ROUNDED),
        Check::above("1 less that, R26 at Kn = 2", 0.0, 1.0 - slip("knudsen=2")),
        Check::zero("thermal polarisation: none in NSF with pbc", worst(behind("model=nsf")), 1e-14),
        Check::near("NSF drag ratio at Kn = 1000, rigid", 0.652, free_drag("sphere-drag"), ROUNDED),
        Check::near("NSF drag ratio at Kn = 1000, evaporating", 0.0007, free_drag("droplet-in-stream"), 0.1 * ROUNDED),
    ];
    onsets.into_iter().chain(positive).chain(others).collect()
}
