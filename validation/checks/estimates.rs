//! The error estimate against the true error, where the data oscillate or are formulas, or the grid is lean.

use super::closed_forms::{ROUND_OFF, UNDERESTIMATE};
use crate::report::{Check, solve, worst};
use lr26::study::{Variation, sweep};
use lr26::{Complex64, Estimate, Solution};
use rayon::prelude::*;
use std::f64::consts::PI;

/// A loose and the usual tolerance, and a fixed coarse grid.
const RESOLUTIONS: [&str; 3] = ["grid.tolerance=1e-3", "grid.tolerance=1e-8", "grid.order=4 grid.blocks=12"];
const TIGHT: &str = "grid.tolerance=1e-12";

/// The true error over its estimate; `None` if it is round-off, which says nothing of the estimate.
fn ratio(found: Estimate, exact: Complex64) -> Option<f64> {
    let error = (found.complex() - exact).norm();
    (error > ROUND_OFF * exact.norm().max(1.0) || error.is_nan()).then(|| error / found.error())
}

fn field(solution: &Solution, name: &str, point: &[(&str, f64)]) -> Estimate {
    solution.at(point).and_then(|probe| probe.field(name)).expect("a field at a point of the gas")
}

/// NSF between a plate at `y = 0` that slides as `exp(i omega t)` and one at rest at `y = 2`:
///
/// ```text
/// i omega v = Kn v'',      v - 1 = Kn v' at 0,      v = -Kn v' at 2        (kappa = 1)
/// ```
fn oscillating_plate() -> Vec<f64> {
    let mut ratios = Vec::new();
    for (knudsen, frequency) in [(0.001, 1.0), (0.01, 30.0), (0.1, 2.0), (1.0, 100.0)] {
        let k = (Complex64::I * frequency / knudsen).sqrt();
        let reflection = (knudsen * k - 1.0) / (knudsen * k + 1.0);
        let amplitude = 1.0 / ((1.0 + knudsen * k) * (1.0 - reflection * reflection * (-4.0 * k).exp()));
        let exact = |y: f64| amplitude * ((-k * y).exp() + reflection * (k * (y - 4.0)).exp());
        for resolution in RESOLUTIONS {
            let solution = solve(&format!(
                "oscillating-plate model=nsf walls.lower.kappa=1 walls.upper.kappa=1 \
                 knudsen={knudsen} frequency={frequency} {resolution}"
            ));
            let at = |y: f64| ratio(field(&solution, "v_x", &[("y", y)]), exact(y));
            ratios.extend([0.0, 0.003, 0.02, 0.11, 0.7, 2.0].into_iter().filter_map(at));
        }
    }
    ratios
}

/// A force `F` that is even in `y` is held by the stress `sigma_xy = int_0^y F`, in any model.
fn narrow_forces() -> Vec<f64> {
    /// The integral of a force of unit width and height.
    type Integral = fn(f64) -> f64;
    let forces: [(&str, Integral); 3] = [
        ("exp(-(y/W)^2)", |x| 0.5 * PI.sqrt() * libm::erf(x)),
        ("step(W-abs(y))", |x| x.min(1.0)),
        ("1/(1+(y/W)^2)", f64::atan),
    ];
    let mut ratios = Vec::new();
    for (force, integral) in forces {
        for (width, resolution) in [0.1, 1e-4].into_iter().flat_map(|width| RESOLUTIONS.map(|grid| (width, grid))) {
            let force = force.replace('W', &width.to_string());
            let solution = solve(&format!("poiseuille drive.pressure_drop=0 drive.force.x={force} {resolution}"));
            let at = |y: f64| ratio(field(&solution, "sigma_xy", &[("y", y)]), (width * integral(y / width)).into());
            ratios.extend([0.3 * width, 1.7 * width, 0.31, 0.5].into_iter().filter_map(at));
        }
    }
    ratios
}

/// All heat leaves a pipe through its wall. Each source is a function of the squared distance `D`
/// from a line off the axis, so that no product of panels resolves it.
fn round_sources() -> Vec<f64> {
    let sources = [("step(0.04-D)", 0.04 * PI), ("max(0,1-D/0.04)", 0.02 * PI)];
    let of_source = |(source, heat): (&str, f64)| {
        let source = source.replace('D', "((r*cos(phi)-0.4)^2+(r*sin(phi))^2)");
        let solution = solve(&format!("pipe model=nsf drive.pressure_drop=0 drive.heat_source={source} grid.modes=2"));
        ratio(solution.result("outer.heat_flux").expect("a heat flux"), (-heat / (2.0 * PI)).into())
    };
    sources.into_par_iter().filter_map(of_source).collect()
}

/// Every result, and every field at some points, judged by a run with the settings `finer`. What that
/// run cannot tell from its own error is left out.
fn against_finer(case: &str, points: &[&[(&str, f64)]], resolutions: &[&str], finer: &str) -> Vec<f64> {
    /// The finer run's own error is at most this share of a difference that counts.
    const OWN_ERROR: f64 = 0.1;
    let estimates = |settings: &str| -> Vec<Estimate> {
        let solution = solve(&format!("{case} {settings}"));
        let fields = points.iter().flat_map(|point| solution.field_names().map(|name| field(&solution, name, point)));
        solution.results().map(|result| result.1).chain(fields).collect()
    };
    let reference = estimates(finer);
    let judge = |(found, reference): (Estimate, &Estimate)| {
        let is_sharp = reference.error() <= OWN_ERROR * (found.complex() - reference.complex()).norm();
        ratio(found, reference.complex()).filter(|_| is_sharp)
    };
    resolutions.iter().flat_map(|settings| estimates(settings).into_iter().zip(&reference).filter_map(judge)).collect()
}

/// A wide channel has few blocks beyond its Knudsen layers, whose tails must still show in the estimate.
/// They are judged by a fixed grid, which is graded evenly.
fn layer_tails() -> Vec<f64> {
    let cases = [
        ("poiseuille", 1e-5),
        ("couette wall_law=mbc collisions=bgk", 0.00286),
        ("heat-transfer collisions=shakhov", 0.0035),
        ("heat-transfer collisions=bgk walls.lower.evaporation=0.16 walls.upper.evaporation=1", 0.00058),
        ("couette wall_law=mbc walls.lower.accommodation=0.9", 0.002),
        ("heat-transfer model=r71 walls.lower.evaporation=0.01 walls.upper.evaporation=1", 0.0085),
    ];
    let tolerances = ["grid.tolerance=1", "grid.tolerance=0.1", "grid.tolerance=1e-3", "grid.tolerance=1e-6"];
    let even = format!("grid.order=32 grid.blocks=24 {TIGHT}");
    let of_case = |(case, knudsen): (&str, f64)| {
        let case = format!("{case} geometry.span=[0,1] knudsen={knudsen}");
        let points = [7.0, 15.0, 30.0, 70.0].map(|paths| [("y", paths * knudsen)]);
        against_finer(&case, &points.each_ref().map(|point| &point[..]), &tolerances, &even)
    };
    cases.into_par_iter().flat_map(of_case).collect()
}

/// A sweep takes coarser grids than a run, which judges its results.
fn swept_results() -> Vec<f64> {
    let cases = [
        ("photophoresis model=r45 collisions=shakhov", 0.5936, 0.086),
        ("droplet-temperature model=g13 drive.heat_source=step(2-r)", 0.001, 1e-9),
        ("droplet-in-stream", 0.01, 1e-8),
        ("thermophoresis", 1.0, 1e-8),
        ("transpiration", 0.003, 1e-8),
    ];
    let mut ratios = Vec::new();
    for (settings, knudsen, tolerance) in cases {
        let reference = solve(&format!("{settings} knudsen={knudsen} {TIGHT}"));
        let variation = Variation::new("grid.tolerance", [tolerance]).expect("a key");
        let swept = sweep(&reference.case(), &[variation], |_, _| true).expect("a sweep");
        for (name, exact) in reference.results() {
            ratios.extend(ratio(swept.results(name)[0].expect("a result"), exact.complex()));
        }
    }
    ratios
}

pub fn checks() -> Vec<Check> {
    let grids = |case: &str, point: (&str, f64)| against_finer(case, &[&[point]], &RESOLUTIONS, TIGHT);
    let modes = |case: &str, point: &[(&str, f64)]| {
        against_finer(case, &[point], &["grid.modes=3", "grid.modes=6", "grid.tolerance=1e-3"], "grid.tolerance=1e-10")
    };
    let groups = [
        ("oscillating plate, NSF", oscillating_plate()),
        ("oscillating plate, R26, by a finer run", grids("oscillating-plate frequency=20", ("y", 0.07))),
        ("sound between plates, by a finer run", grids("heat-transfer knudsen=0.01 frequency=12", ("y", 0.3))),
        ("oscillating flow in a pipe, by a finer run", grids("pipe knudsen=0.5 frequency=8", ("r", 0.6))),
        ("results of sweeps, by a finer run", swept_results()),
        ("narrow forces in a channel", narrow_forces()),
        ("a disc and a cap of heat in a pipe", round_sources()),
        (
            "wavy wall with few modes, by a finer run",
            modes("knudsen-pump walls.lower.temperature=exp(2*cos(2*pi*x/3))", &[("x", 0.2), ("y", -0.45)]),
        ),
        (
            "source in a shell with few modes, by a finer run",
            modes("heated-shell drive.heat_source=exp(3*r*cos(theta)-6)", &[("r", 1.8), ("theta", 0.3)]),
        ),
    ];
    let check = |(name, ratios): (&str, Vec<f64>)| {
        Check::zero(format!("true error over its estimate: {name}"), worst(ratios), UNDERESTIMATE)
    };
    // With blocks that are narrow enough, the tails are far below the estimate.
    let name = "true error over its estimate: tails of the layers in a wide channel, by a finer run";
    groups.map(check).into_iter().chain([Check::zero(name, worst(layer_tails()), 1.0)]).collect()
}
