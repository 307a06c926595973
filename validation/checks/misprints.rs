//! The appendix as printed, the equations that `explain` prints, and misprints 1 to 9 of
//! `docs/misprints.md`: the corrected form holds, and the printed one does not.

use crate::closed_forms::appendix;
use crate::closed_forms::paper::{Paper, VARIABLES, variable};
use crate::closed_forms::series::{Symmetry, layer_rates, waves};
use crate::closed_forms::wide::Wide;
use crate::problems::Problem;
use crate::report::{Check, Read, case, solve, worst};
use lr26::study::explain;
use std::f64::consts::PI;

/// Six digits, each rounded.
const PRINTED: f64 = 1e-5;
const TWO_DECIMALS: f64 = 5e-3;

fn appendix_distance() -> f64 {
    let distances = |(name, law): (&str, &'static str)| {
        let mut problem = Problem::new(name, appendix::paper_as_used(law));
        problem.basis = appendix::waves(&appendix::paper_as_used(law));
        [0.01, 0.09, 0.36]
            .map(|knudsen| problem.expected(knudsen, true))
            .map(|expected| expected.distance(&solve(&format!("{} prandtl.Phi=2.1 prandtl.Psi=1.7", expected.case))))
    };
    worst(
        ["sphere-drag", "droplet-in-stream"]
            .into_iter()
            .flat_map(|name| [(name, "pbc"), (name, "mbc")])
            .flat_map(distances),
    )
}

/// The largest relative difference between the appendix's five rates and those of a model.
fn rate_distance(paper: &Paper) -> f64 {
    let exact: Vec<Wide> = [Symmetry::PlaneNormal, Symmetry::PlaneTangential]
        .into_iter()
        .flat_map(|plane| layer_rates(paper, plane))
        .collect();
    let nearest = |printed: Wide| {
        exact.iter().map(|&rate| (printed / rate).value() - 1.0).fold(f64::INFINITY, |best, gap| best.min(gap.abs()))
    };
    worst(appendix::waves(paper)[3..].iter().map(|wave| nearest(wave.rate)))
}

/// How far the paper's equations lie from combinations of the matching explained one with the four conservation laws.
fn explanation_distance(paper: &Paper) -> f64 {
    let json: serde_json::Value =
        serde_json::from_str(&explain(&case("sphere-drag")).expect("an explanation").to_json()).expect("JSON");
    let name = |k: usize| {
        VARIABLES[k].split_once('_').map_or(VARIABLES[k].into(), |(symbol, indices)| {
            format!("{symbol}_{}", indices.replace('t', "theta").replace('n', "r"))
        })
    };
    let explained = |k: usize| -> Vec<f64> {
        let equation = json["modes"][0]["equations"]
            .as_array()
            .into_iter()
            .flatten()
            .find(|equation| equation["variable"] == name(k))
            .expect("an equation");
        let entry = |part: &str, j: usize| equation[part][name(j)].as_f64().unwrap_or(0.0);
        (0..VARIABLES.len())
            .flat_map(|j| {
                [
                    entry("derivative", j),
                    entry("over_r", j),
                    if j == k { equation["rate"].as_f64().unwrap_or(0.0) } else { 0.0 },
                ]
            })
            .collect()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let remainder = |row: Vec<f64>, basis: &[Vec<f64>]| {
        basis.iter().filter(|other| dot(other, other) > 1e-20).fold(row, |row, other| {
            row.iter().zip(other).map(|(a, b)| a - b * dot(&row, other) / dot(other, other)).collect()
        })
    };
    let distance = |(k, terms): (usize, Vec<crate::closed_forms::paper::Term>)| {
        let mut printed = vec![0.0; 3 * VARIABLES.len()];
        for term in terms {
            printed[3 * term.variable..]
                .iter_mut()
                .zip([term.derivative, term.over_r_in_stream(), term.rate])
                .for_each(|(sum, part)| *sum += part.value());
        }
        let mut basis = Vec::new();
        ["p", "v_n", "v_t", "T"]
            .map(variable)
            .into_iter()
            .chain([k])
            .for_each(|own| basis.push(remainder(explained(own), &basis)));
        worst(remainder(printed, &basis))
    };
    worst(paper.equations().into_iter().map(distance))
}

/// The entropy production of Poiseuille flow by the paper's formula, over the solver's. `power` is
/// that of `Pr / Kn` before the closure's terms.
fn production_ratio(power: i32) -> f64 {
    const KNUDSEN: f64 = 0.3;
    const INTERVALS: u32 = 400;
    let solution = solve(&format!("poiseuille knudsen={KNUDSEN}"));
    // Each field with its coefficient, its rate, and its tensor's square over its own.
    let moments = [
        ("sigma_xy", 0.5, 1.0, 2.0),
        ("q_x", 0.4, 2.0 / 3.0, 1.0),
        ("m_xyy", 1.0 / 6.0, 1.5, 3.75),
        ("R_xy", 1.0 / 28.0, 7.0 / 6.0, 2.0),
    ];
    let closure = [
        ("Phi_xyyy", 1.0 / 24.0, 2.097, 7.0),
        ("Psi_xyy", 1.0 / 108.0, 1.698, 3.75),
        ("Omega_x", 1.0 / 280.0, 1.0, 1.0),
    ];
    let density = |y: f64| {
        let term = |(name, coefficient, rate, square): (&str, f64, f64, f64), power: i32| {
            coefficient * (rate / KNUDSEN).powi(power) * square * solution.probe(name, &[("y", y)]).powi(2)
        };
        moments.map(|moment| term(moment, 1)).into_iter().chain(closure.map(|moment| term(moment, power))).sum::<f64>()
    };
    let weight = |k: u32| if k.is_multiple_of(INTERVALS) { 1.0 } else { f64::from(2 + 2 * (k % 2)) };
    let simpson = |k: u32| weight(k) * density(f64::from(k) / f64::from(INTERVALS) - 0.5);
    (0..=INTERVALS).map(simpson).sum::<f64>() / f64::from(3 * INTERVALS) / solution.get("gas.entropy_production")
}

/// How far the paper's Knudsen numbers, with this `middle` one, lie from those that lr26 gives to Sone's k = 0.1,
/// 0.4 and 1.
fn conversion_gap(middle: f64) -> f64 {
    let gap = |(k, knudsen): (f64, f64)| solve(&format!("droplet-in-stream sone_k={k}")).knudsen() - knudsen;
    worst([(0.1, 0.09), (0.4, middle), (1.0, 0.9)].map(gap))
}

/// Between two warm walls the gas is a Maxwellian, whose fourth moment is found by quadrature.
/// This is how far
///
/// ```text
/// Delta = int C^4 f - 15 - factor (rho + 2T),      f = f_0 (1 + rho + T (C^2 - 3) / 2)
/// ```
///
/// then lies from the solver's `Delta`.
fn delta_gap(factor: f64) -> f64 {
    /// The trapezoidal rule with these steps is exact to round-off for a Gaussian.
    const STEP: f64 = 0.25;
    const STEPS: u32 = 60;
    let wall = |name: &str| ["evaporation=1", "pressure=0.3", "temperature=1"].map(|key| format!("walls.{name}.{key}"));
    let solution = solve(&format!("heat-transfer {}", [wall("lower"), wall("upper")].concat().join(" ")));
    let [density, temperature, delta] = ["rho", "T", "Delta"].map(|field| solution.probe(field, &[("y", 0.2)]));

    let integrand = |c: f64| {
        let at_rest = (2.0 / PI).sqrt() * c * c * (-0.5 * c * c).exp();
        c.powi(4) * at_rest * (1.0 + density + 0.5 * temperature * (c * c - 3.0))
    };
    let moment: f64 = (1..=STEPS).map(|k| STEP * integrand(STEP * f64::from(k))).sum();
    (moment - 15.0 - factor * (density + 2.0 * temperature) - delta).abs()
}

pub fn checks() -> Vec<Check> {
    let (stated, used) = (Paper::new("r26", "pbc"), appendix::paper_as_used("pbc"));
    let printed = appendix::waves(&used);
    let misprinted = |paper: &Paper| paper.clone().with("misprint", Wide::parse("2/5"));
    let mut flipped = printed.clone();
    flipped
        .iter_mut()
        .flat_map(|wave| &mut wave.terms)
        .for_each(|term| term.1[variable("q_t")] = -term.1[variable("q_t")]);
    let betas: Vec<f64> = layer_rates(&stated, Symmetry::PlaneTangential)
        .into_iter()
        .map(|rate| {
            let state = waves(&stated, Symmetry::PlaneTangential, rate, 0..=0)[0].terms[0].1;
            (state[variable("v_t")] / state[variable("q_t")]).value() + 0.4
        })
        .collect();
    let with_gradient = solve("transpiration drive.temperature_drop=-1").get("mass_flow");
    let stokes = solve("sphere-drag knudsen=1e-6").probe("v_r", &[("r", 2.0)]);
    vec![
        Check::zero("the solver against the appendix, Kn 0.01 to 0.36", appendix_distance(), PRINTED),
        Check::zero("the appendix in the corrected equations: residual", appendix::residual(&used, &printed), PRINTED),
        Check::zero("`explain` against the corrected equations", explanation_distance(&stated), 1e-13),
        Check::near("1: M^T / Q^P with dT/dx = +1", -1.0, with_gradient / solve("poiseuille").get("heat_flow"), 1e-12),
        Check::near("2: beta_1 from v / q = -(2/5)(1 - (5/2) beta) in a layer", -0.24697, betas[0], PRINTED),
        Check::near("2: beta_3 likewise", 2.25494, betas[1], PRINTED),
        Check::above(
            "3: the appendix's residual with 2/(5r)",
            100.0 * PRINTED,
            appendix::residual(&misprinted(&used), &printed),
        ),
        Check::above("3: `explain` against the equations with 2/(5r)", 0.1, explanation_distance(&misprinted(&stated))),
        Check::above(
            "4: the appendix's residual with q_theta = +alpha_2 sin",
            100.0 * PRINTED,
            appendix::residual(&used, &flipped),
        ),
        Check::zero("5: the appendix's rates against those of 2.1 and 1.7", rate_distance(&used), PRINTED / 2.0),
        Check::above("5: the same against 2.097 and 1.698", 10.0 * PRINTED, rate_distance(&stated)),
        Check::near("6: entropy production with Pr/Kn, over the solver's", 1.0, production_ratio(1), 1e-8),
        Check::above("6: its shortfall with Kn/Pr", 1e-3, 1.0 - production_ratio(-1)),
        Check::near("7: C_2 in the Stokes limit, from v_r at r = 2", 1.5, 24.0 * (stokes - 0.25), 1e-4),
        Check::zero("8: Kn of Sone's k = 0.1, 0.4, 1 against 0.09, 0.36, 0.9", conversion_gap(0.36), TWO_DECIMALS),
        Check::above("8: the same against 0.09, 0.26, 0.9", 10.0 * TWO_DECIMALS, conversion_gap(0.26)),
        Check::zero("9: Delta with 15 (1 + rho + 2T), less the solver's", delta_gap(15.0), 1e-12),
        Check::above("9: the same with 15 alone", 1.0, delta_gap(0.0)),
    ]
}
