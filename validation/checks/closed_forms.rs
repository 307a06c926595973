//! The solver against the closed forms: every field at a dozen points or more, and the results.

use crate::closed_forms::paper::Paper;
use crate::closed_forms::wide::Wide;
use crate::problems::{PROBLEMS, Problem};
use crate::report::{Check, Read, least, solve, worst};
use rayon::prelude::*;
use std::f64::consts::PI;

/// What the README promises.
pub const TOLERANCE: f64 = 1e-10;
/// The estimate is no bound. The true error may be this many times as large.
pub const UNDERESTIMATE: f64 = 3.0;
const KNUDSEN: [f64; 6] = [0.001, 0.01, 0.1, 0.36, 1.0, 10.0];
const TIGHT: &str = "grid.tolerance=1e-11";
/// Errors below this share of the value or the drive are round-off.
pub const ROUND_OFF: f64 = 1e-13;

/// Over all Knudsen numbers and walls: the largest error on a tight grid; the largest ratio of the
/// true error to its estimate on any grid; and the largest error over the tolerance that was met.
fn survey(problem: &Problem) -> [f64; 3] {
    let mut found = [Vec::new(), Vec::new(), Vec::new()];
    for expected in
        KNUDSEN.into_iter().flat_map(|knudsen| [true, false].map(|is_plain| problem.expected(knudsen, is_plain)))
    {
        for (grid, tolerance) in
            [(TIGHT, 1e-11), ("", 1e-8), ("grid.tolerance=1e-3", 1e-3), ("grid.order=4 grid.blocks=12", f64::INFINITY)]
        {
            let solution = solve(&format!("{} {grid}", expected.case));
            let (errors, distance) = (expected.errors(&solution), expected.distance(&solution));
            found[0].extend((grid == TIGHT).then_some(distance));
            found[1].extend(
                errors
                    .iter()
                    .map(|[error, estimate, scale]| if *error <= ROUND_OFF * scale { 0.0 } else { error / estimate }),
            );
            found[2].extend(solution.tolerance_met().then_some(distance / tolerance));
        }
    }
    found.map(worst)
}

fn agreement() -> Vec<Check> {
    let has_closed_form = |&(name, model): &(&str, &str)| model == "r26" || !name.contains("pipe");
    let rows: Vec<(&str, &str)> = ["r26", "nsf"]
        .into_iter()
        .flat_map(|model| PROBLEMS.map(|problem| (problem.0, model)))
        .filter(has_closed_form)
        .collect();
    let surveyed = |&(name, model): &(&str, &'static str)| {
        ["pbc", "mbc"].map(|law| survey(&Problem::new(name, Paper::new(model, law))))
    };
    let found: Vec<[[f64; 3]; 2]> = rows.par_iter().map(surveyed).collect();
    let column = |k: usize| worst(found.iter().flatten().map(|found| found[k]));
    let of_problem = |((name, model), found): (&(&str, &str), &[[f64; 3]; 2])| {
        Check::zero(format!("{}, {name}", model.to_uppercase()), worst(found.map(|found| found[0])), TOLERANCE)
    };
    let honesty = [
        Check::zero("true error over its estimate, at worst", column(1), UNDERESTIMATE),
        Check::zero("true error over a tolerance that was met, at worst", column(2), 1.0),
    ];
    rows.iter().zip(&found).map(of_problem).chain(honesty).collect()
}

/// The least distance from the solver of a closed form in which one constant is 0.1% off.
fn least_error_when_spoilt(names: &[&'static str], problem: &str) -> f64 {
    let distance = |&(law, name): &(&'static str, &'static str)| {
        let paper = Paper::new("r26", law);
        let changed = paper.constant(name) * Wide::from(1.001);
        let expected = Problem::new(problem, paper.with(name, changed)).expected(0.36, true);
        (changed != Wide::ZERO).then(|| expected.distance(&solve(&format!("{} {TIGHT}", expected.case))))
    };
    let changes: Vec<_> =
        ["pbc", "mbc"].into_iter().flat_map(|law| names.iter().map(move |&name| (law, name))).collect();
    least(changes.par_iter().filter_map(distance).collect::<Vec<_>>())
}

fn limits() -> [Check; 5] {
    let small = |name: &str| solve(&format!("{name} knudsen=1e-6"));
    [
        Check::near("Stokes' drag at Kn = 1e-6: drag_ratio", 1.0, small("sphere-drag").get("drag_ratio"), 1e-5),
        Check::near("plane Poiseuille at Kn = 1e-6: 12 Kn M", 1.0, 12e-6 * small("poiseuille").get("mass_flow"), 2e-5),
        Check::near(
            "Hagen-Poiseuille at Kn = 1e-6: 8 Kn M / pi",
            1.0,
            8e-6 / PI * small("pipe").get("mass_flow"),
            2e-5,
        ),
        Check::near(
            "Fourier's law at Kn = 1e-6: q / (15 Kn / 4)",
            1.0,
            small("heat-transfer").get("upper.heat_flux") / 3.75e-6,
            2e-5,
        ),
        Check::near(
            "classical torque at Kn = 1e-6: torque / (8 pi Kn)",
            -1.0,
            small("rotating-sphere").get("inner.torque") / (8e-6 * PI),
            2e-5,
        ),
    ]
}

pub fn checks() -> Vec<Check> {
    let walls = ["b1", "b2", "b3", "b4", "b5", "b6", "b7", "b8", "b9", "b10", "b11"];
    let rates = ["q", "m", "R", "Delta", "Phi", "Psi", "Omega"];
    let sensitivity = [
        Check::above(
            "the check can fail: least error with one of b1 to b11 off by 0.1%",
            TOLERANCE,
            least_error_when_spoilt(&walls, "droplet-in-stream"),
        ),
        Check::above(
            "the check can fail: error with b14 off by 0.1%",
            TOLERANCE,
            least_error_when_spoilt(&["b14"], "pipe"),
        ),
        Check::above(
            "the check can fail: least error with one rate off by 0.1%",
            TOLERANCE,
            least_error_when_spoilt(&rates, "droplet-in-stream"),
        ),
    ];
    agreement().into_iter().chain(limits()).chain(sensitivity).collect()
}
