//! The error estimate in time, and for the kinetic channel where it converges slowly.

use crate::report::{Check, Read, solve, worst};
use lr26::{Complex64, Estimate};
use rayon::prelude::*;
use std::f64::consts::{PI, SQRT_2, TAU};

const SPECULAR: &str = "start-up drive.pressure_drop=0 walls.lower.accommodation=0 walls.upper.accommodation=0";

fn ratio(found: Estimate, exact: impl Into<Complex64>) -> f64 {
    (found.complex() - exact.into()).norm() / found.error()
}

/// Between specular walls, `v_y = cos(n pi y)` with an odd `n` is a standing wave. To first order in Kn,
///
/// ```text
/// v_y(0) = exp(-g t) cos(c k t),        c = sqrt(5/3),   k = n pi,   g = (7/6) Kn k^2
/// ```
///
/// The last two runs are given far too few steps, and must say so.
fn standing_waves() -> f64 {
    let of_wave = |(waves, knudsen, end, steps): (f64, f64, f64, &str)| {
        let k = waves * PI;
        let exact = (-7.0 / 6.0 * knudsen * k * k * end).exp() * ((5.0_f64 / 3.0).sqrt() * k * end).cos();
        let solution =
            solve(&format!("{SPECULAR} knudsen={knudsen} initial.v_y=cos({waves}*pi*y) time.end={end} {steps}"));
        ratio(solution.at(&[("y", 0.0)]).and_then(|probe| probe.field("v_y")).expect("a field"), exact)
    };
    let waves = [
        (1.0, 1e-4, 30.0, "grid.tolerance=0.01"),
        (15.0, 1e-5, 2.0, "grid.tolerance=0.01"),
        (1.0, 1e-4, 100.0, "grid.tolerance=100 time.steps=20"),
        (3.0, 1e-7, 1e4, "grid.tolerance=100 time.steps=50"),
    ];
    worst(waves.into_par_iter().map(of_wave).collect::<Vec<_>>())
}

/// A shear wave of NSF decays as `exp(-Kn k^2 t)`.
fn shear_waves() -> f64 {
    let of_run = |settings: &str| {
        let solution =
            solve(&format!("{SPECULAR} model=nsf knudsen=0.02 initial.v_x=cos(2*pi*y) time.end=2 {settings}"));
        let found = solution.at(&[("y", 0.0)]).and_then(|probe| probe.field("v_x")).expect("a field");
        ratio(found, (-0.04 * TAU * TAU).exp())
    };
    worst(["", "grid.tolerance=1e-8", "time.steps=3"].map(of_run))
}

/// A sudden start, judged by a run with a thousand times less error.
fn start_ups() -> f64 {
    let of_case = |case: &str| {
        let [usual, finer] = ["1e-4", "1e-7"].map(|tolerance| solve(&format!("{case} grid.tolerance={tolerance}")));
        let of_result = |(name, own): (&str, Estimate)| (own.value() - finer.get(name)).abs() / (own.error() + 1e-13);
        worst(usual.results().map(of_result))
    };
    worst(["start-up", "heat-transfer knudsen=0.03 time.end=3", "pipe time.end=2"].map(of_case))
}

/// BGK Poiseuille flow tends to `(ln(sqrt2 Kn) + 0.634) / sqrt(2 pi)`, where the constant is `3/2 - 3 gamma/2`
/// with Euler's `gamma`.
fn near_free_flow() -> f64 {
    const CONSTANT: f64 = 1.5 - 1.5 * 0.577_215_664_901_532_9;
    let of_run = |(knudsen, tolerance): (f64, f64)| {
        let solution =
            solve(&format!("poiseuille model=kinetic collisions=bgk knudsen={knudsen} grid.tolerance={tolerance}"));
        ratio(solution.result("mass_flow").expect("a flow"), ((SQRT_2 * knudsen).ln() + CONSTANT) / TAU.sqrt())
    };
    worst([(1e6, 5e-2), (1e6, 1.0), (1e8, 0.3)].into_par_iter().map(of_run).collect::<Vec<_>>())
}

/// Without collisions, the shear on a plate is what it emits, and what arrives from the other with a delay:
///
/// ```text
/// (1 + int c exp(-c^2/2 - i omega / c) dc) / (2 sqrt(2 pi))
/// ```
///
/// The integral is taken along a ray of complex `c`, on which it does not oscillate.
fn free_oscillation() -> f64 {
    const STEP: f64 = 0.002;
    let turn = Complex64::from_polar(1.0, 0.6);
    let of_frequency = |frequency: f64| {
        let at = |k: u32| {
            let c = turn * STEP * f64::from(k);
            c * (-0.5 * c * c - Complex64::I * frequency / c).exp() * turn * STEP
        };
        let exact = (1.0 + (1..10_000).map(at).sum::<Complex64>()) / (2.0 * TAU.sqrt());
        let settings = format!("model=kinetic collisions=bgk knudsen=1e6 grid.tolerance=3 frequency={frequency}");
        ratio(solve(&format!("couette {settings}")).result("lower.shear_x").expect("a shear"), exact)
    };
    worst([0.03, 0.3, 2.0, 6.0, 30.0].into_par_iter().map(of_frequency).collect::<Vec<_>>())
}

pub fn checks() -> Vec<Check> {
    let rows = [
        ("standing sound waves", standing_waves()),
        ("a shear wave", shear_waves()),
        ("sudden starts, by a finer run", start_ups()),
        ("kinetic flow rate at Kn = 1e6 and 1e8", near_free_flow()),
        ("kinetic plates that oscillate without collisions", free_oscillation()),
    ];
    rows.map(|(name, ratio)| Check::zero(format!("true error over its estimate: {name}"), ratio, 1.01)).into()
}
