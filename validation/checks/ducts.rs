//! A duct with ends, between its two limits.

use super::gases::close;
use crate::report::{Check, Read, solve, worst};
use lr26::Solution;
use rayon::prelude::*;
use std::f64::consts::{PI, SQRT_2};

/// The shipped leak, in SI, with its gas written out.
const GAS: &str = "gas.viscosity=22.7e-6 gas.molar_mass=0.04";
const VISCOSITY: f64 = 22.7e-6;
const GAS_CONSTANT: f64 = 8.314_462_618_153_24 / 0.04;
const KELVINS: f64 = 300.0;
const RADIUS: f64 = 2e-4;
const LENGTH: f64 = 0.5;
/// `G_P` of a diffuse pipe in free flow: `8 / (3 sqrt(pi))`.
const FREE_RATE: f64 = 1.504_505_556_127_350_2;

fn leak(inlet: f64, outlet: f64, settings: &str) -> Solution {
    solve(&format!("leak {GAS} ends.inlet.pressure={inlet}Pa ends.outlet.pressure={outlet}Pa {settings}"))
}

fn mass_flow(solution: &Solution) -> f64 {
    solution.result_in_si("mass_flow").expect("a result in SI").0.value()
}

/// The pressure at which the leak has a rarefaction.
fn pressure_at(rarefaction: f64) -> f64 {
    rarefaction * VISCOSITY * (2.0 * GAS_CONSTANT * KELVINS).sqrt() / RADIUS
}

/// The pipe's mass flow for a mean `G_P`.
fn flow_of(rate: f64, drop: f64) -> f64 {
    rate * PI * RADIUS.powi(3) * drop / (LENGTH * (2.0 * GAS_CONSTANT * KELVINS).sqrt())
}

/// `mass_flow = shape (p_in^2 - p_out^2) / (2 mu R T length)`, and `p^2` is linear. Slip adds about `10 / delta`.
fn viscous() -> Vec<Check> {
    const SLIP: f64 = 2e-5;
    let [inlet, outlet] = [pressure_at(3e6), pressure_at(1e6)];
    let shapes = [
        ("pipe", "", PI / 8.0),
        ("annulus", "geometry.span.0=0.1mm", PI / 8.0 * (15.0 / 16.0 - 9.0 / 16.0 / 2.0_f64.ln())),
        ("channel", "geometry.kind=channel", 1.0 / (12.0 * RADIUS)),
    ];
    let of_shape = |(name, settings, shape): (&str, &str, f64)| {
        let duct = leak(inlet, outlet, settings);
        let squares = inlet * inlet - outlet * outlet;
        let expected = shape * RADIUS.powi(4) * squares / (2.0 * VISCOSITY * GAS_CONSTANT * KELVINS * LENGTH);
        let (z, pressures) = (&duct.axes()[0].1, duct.field("pressure").expect("a field"));
        let linear = |share: f64| 1.0 - share * squares / (inlet * inlet);
        let gaps = z.iter().zip(&pressures).map(|(own, p)| p * p - linear(own / z[z.len() - 1]));
        [
            close(format!("dense {name}: mass flow over Poiseuille's"), 1.0, mass_flow(&duct) / expected, SLIP),
            Check::zero(format!("dense {name}: p^2 less its straight line"), worst(gaps), SLIP),
        ]
    };
    shapes.into_iter().flat_map(of_shape).collect()
}

/// `p / sqrt(T)` is constant in a closed pipe, and its difference drives an open one.
fn free() -> [Check; 2] {
    /// The kinetic model's default tolerance.
    const TOLERANCE: f64 = 1e-4;
    let closed = solve("cold-gauge ends.inlet.pressure=1e-7Pa");
    let [pressures, temperatures] = ["pressure", "temperature"].map(|name| closed.field(name).expect("a field"));
    let gaps = pressures.iter().zip(&temperatures).map(|(p, t)| p / t.sqrt() - 1.0);
    let pressure = pressure_at(1e-8);
    let open = leak(pressure, pressure, "ends.outlet.temperature=1200K");
    let ratio = mass_flow(&open) / flow_of(FREE_RATE, 0.5 * pressure);
    [
        Check::zero("closed pipe in free flow: p / sqrt(T) less 1", worst(gaps), TOLERANCE),
        close("free flow from 300 K to 1200 K at one pressure, over Knudsen's", 1.0, ratio, TOLERANCE),
    ]
}

/// Knudsen's fit to his measurements, at the mean rarefaction:
///
/// ```text
/// G_P = delta / 4 + (8 / (3 sqrt(pi))) (1 + 2 sqrt2 delta) / (1 + 2.47 sqrt2 delta)
/// ```
fn knudsen() -> Check {
    /// His formula has a slip coefficient of 1.22, where a diffuse wall has 1.02. That is 4% at a rarefaction of 10.
    const FIT: f64 = 0.05;
    let gap = |delta: f64| {
        let rate = delta / 4.0 + FREE_RATE * (1.0 + 2.0 * SQRT_2 * delta) / (1.0 + 2.47 * SQRT_2 * delta);
        let inlet = pressure_at(2.0 * delta);
        mass_flow(&leak(inlet, 0.0, "")) / flow_of(rate, inlet) - 1.0
    };
    let gaps: Vec<f64> = [0.01, 0.1, 1.0, 10.0, 100.0].into_par_iter().map(gap).collect();
    Check::zero("leak into a vacuum over Knudsen's formula, less 1, at mean rarefactions 0.01 to 100", worst(gaps), FIT)
}

/// At one temperature the mass flow is the integral of `G_P` over the pressure. Simpson's rule takes that from
/// single cross-sections, with no interpolant.
fn against_simpson() -> Check {
    const INTERVALS: usize = 400;
    const RANGE: [f64; 2] = [1.0, 21.0];
    let term = |k: usize| {
        let weight = if k.is_multiple_of(INTERVALS) { 1.0 } else { 2.0 + 2.0 * (k % 2) as f64 };
        let delta = RANGE[0] + (RANGE[1] - RANGE[0]) * k as f64 / INTERVALS as f64;
        weight * solve(&format!("pipe rarefaction={delta}")).get("G_P") / (3 * INTERVALS) as f64
    };
    let [outlet, inlet] = RANGE.map(pressure_at);
    let expected = flow_of((0..=INTERVALS).into_par_iter().map(term).sum(), inlet - outlet);
    let share = |tolerance: f64| {
        let duct = leak(inlet, outlet, &format!("model=r26 grid.tolerance={tolerance}"));
        let found = duct.result_in_si("mass_flow").expect("a result in SI").0;
        (found.value() - expected) / found.error()
    };
    Check::zero(
        "R26 leak less Simpson's rule on its cross-sections, over its error",
        worst([1e-3, 1e-6].map(share)),
        1.0,
    )
}

/// Each result and the pressure at a loose tolerance, against those at a tight one.
fn against_finer() -> Check {
    let cases = [
        "cold-gauge ends.inlet.pressure=30Pa",
        "cold-gauge ends.inlet.pressure=100Pa geometry.kind=channel ends.outlet.temperature=10K",
        "leak ends.outlet.temperature=900K geometry.span.0=0.05mm",
        "leak ends.inlet.pressure=100Pa ends.outlet.pressure=105Pa ends.outlet.temperature=600K gas.name=N2",
    ];
    let shares = cases.into_iter().flat_map(|case| {
        let [loose, tight] =
            [1e-3, 1e-8].map(|tolerance| solve(&format!("{case} model=r26 grid.tolerance={tolerance}")));
        let results = loose.results().filter(|result| result.1.error() > 0.0);
        let mut shares: Vec<f64> = results.map(|(name, own)| (own.value() - tight.get(name)) / own.error()).collect();
        let error = loose.at(&[]).and_then(|probe| probe.field("pressure")).expect("a field").error();
        let [loose, tight] = [loose, tight].map(|own| own.field("pressure").expect("a field"));
        shares.extend((loose - tight).iter().map(|gap| gap / error));
        shares
    });
    Check::zero("true over estimated error in four warmed or cooled ducts, by a finer interpolant", worst(shares), 1.0)
}

pub fn checks() -> Vec<Check> {
    let regressions = [
        Check::near(
            "regression: pressure_ratio of cold-gauge",
            0.5155,
            solve("cold-gauge").get("pressure_ratio"),
            1e-4,
        ),
        Check::near("regression: mass flow of leak, in ug/s", 1.2246, 1e9 * mass_flow(&solve("leak")), 1e-4),
    ];
    viscous()
        .into_iter()
        .chain(free())
        .chain([knudsen(), against_simpson(), against_finer()])
        .chain(regressions)
        .collect()
}
