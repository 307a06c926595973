//! The result figures of the paper and its supplement, redrawn.

use crate::report::{Read, decades, docs, solve};
use lr26::Solution;
use lr26::plot::{Chart, Figure, Series};
use rayon::prelude::*;
use std::f64::consts::FRAC_PI_2;

/// A curve's label, its settings, and its colour and dashes.
pub type Curve = (&'static str, &'static str, [usize; 2]);

const BOTH_LAWS: [Curve; 6] = [
    ("R26, pbc", "model=r26", [0, 0]),
    ("R26, mbc", "model=r26 wall_law=mbc", [0, 1]),
    ("R13, pbc", "model=r13", [1, 0]),
    ("R13, mbc", "model=r13 wall_law=mbc", [1, 1]),
    ("NSF, pbc", "model=nsf", [2, 0]),
    ("NSF, mbc", "model=nsf wall_law=mbc", [2, 1]),
];
/// The paper's NSF is that with Maxwell's law.
pub const MODELS: [Curve; 3] =
    [("R26", "model=r26", [0, 0]), ("R13", "model=r13", [1, 1]), ("NSF", "model=nsf wall_law=mbc", [2, 2])];
const LAWS: [Curve; 2] = [("pbc", "", [0, 0]), ("mbc", "wall_law=mbc", [1, 1])];
const SPHERES: [(&str, &str); 2] = [("sphere-drag", "rigid sphere"), ("droplet-in-stream", "evaporating droplet")];

/// A chart of `value(settings)` against Kn, with one line for each curve.
pub fn against_knudsen(name: &str, curves: &[Curve], knudsens: &[f64], value: impl Fn(&str) -> f64 + Sync) -> Chart {
    let series = |&(label, settings, [colour, dashes]): &Curve| {
        let points: Vec<(f64, f64)> =
            knudsens.par_iter().map(|&knudsen| (knudsen, value(&format!("{settings} knudsen={knudsen}")))).collect();
        Series::line(label, points).style(colour, dashes)
    };
    curves.iter().map(series).fold(Chart::new("Kn", name).log_x(), Chart::with)
}

pub fn result(name: &str, result: &str, settings: &str) -> f64 {
    solve(&format!("{name} {settings}")).get(result)
}

/// Drag over Stokes' by the fit of Allen and Raabe (1982) to Millikan's oil drops in air, quoted
/// second-hand, with the mean free path taken as `sqrt(pi/2) Kn`.
pub fn fitted_drag(knudsen: f64) -> f64 {
    let path = FRAC_PI_2.sqrt() * knudsen;
    1.0 / (1.0 + path * (1.155 + 0.471 * (-0.596 / path).exp()))
}

fn flow_rate() -> Figure {
    let kinetic: Vec<(f64, f64)> = decades(-2, 1, 4)
        .into_par_iter()
        .map(|knudsen| (knudsen, result("poiseuille", "mass_flow", &format!("model=kinetic knudsen={knudsen}"))))
        .collect();
    let chart = against_knudsen("mass flow M", &BOTH_LAWS[..5], &decades(-2, 1, 12), |settings| {
        result("poiseuille", "mass_flow", settings)
    });
    Figure::new("Poiseuille flow").with(chart.log_y().with(Series::marks("kinetic", kinetic).style(6, 0)))
}

fn reciprocity() -> Figure {
    let defect = |name: &str, [first, second]: [(&str, &str); 2]| {
        against_knudsen(name, &BOTH_LAWS[..4], &decades(-2, 1, 12), |settings| {
            result(first.0, first.1, settings) - result(second.0, second.1, settings)
        })
    };
    Figure::new("Defect in Onsager's reciprocity")
        .with(
            defect(
                "M (temperature drop) − Q (pressure drop)",
                [("transpiration", "mass_flow"), ("poiseuille", "heat_flow")],
            )
            .titled("channel"),
        )
        .with(
            defect(
                "Q (pressure step) − M (temperature step)",
                [("droplet-pressure", "inner.heat_flux"), ("droplet-temperature", "inner.mass_flux")],
            )
            .titled("droplet"),
        )
}

fn wall_entropy() -> Figure {
    let chart = |name: &str| {
        against_knudsen("entropy production", &BOTH_LAWS, &decades(-2, 1, 12), |settings| {
            result(name, "lower.entropy_production", settings)
        })
        .titled(name)
    };
    Figure::new("Entropy production at a channel's wall").with(chart("poiseuille")).with(chart("transpiration"))
}

fn droplet_fluxes() -> Figure {
    let chart = |(step, flux): (&str, &str)| {
        let value = |settings: &str| result(&format!("droplet-{step}"), &format!("inner.{flux}_flux"), settings);
        against_knudsen(&format!("{flux} flux"), &BOTH_LAWS, &decades(-2, 1, 12), value)
            .titled(&format!("unit {step} step"))
    };
    ["pressure", "temperature"]
        .into_iter()
        .flat_map(|step| [(step, "mass"), (step, "heat")])
        .map(chart)
        .fold(Figure::new("Evaporating droplet"), Figure::with)
}

/// The colour tells the Knudsen number, and the dashes the curve.
fn profiles((name, body): (&str, &str), curves: &[Curve]) -> Figure {
    const KNUDSEN: [f64; 3] = [0.09, 0.36, 0.9];
    let solved: Vec<Vec<Solution>> = KNUDSEN
        .iter()
        .map(|knudsen| curves.iter().map(|curve| solve(&format!("{name} knudsen={knudsen} {}", curve.1))).collect())
        .collect();
    let chart = |(label, field, theta, sign): (&str, &str, f64, f64)| {
        let radii = || (0..=40).map(|k| 1.0 + 3.0 * (f64::from(k) / 40.0).powi(2));
        let mut chart = Chart::new("r", label);
        for (colour, (knudsen, solutions)) in KNUDSEN.iter().zip(&solved).enumerate() {
            for (k, (solution, curve)) in solutions.iter().zip(curves).enumerate() {
                let points = radii().map(|r| (r, sign * solution.probe(field, &[("r", r), ("theta", theta)])));
                chart = chart.with(
                    Series::line(&if k == 0 { format!("Kn = {knudsen}") } else { String::new() }, points)
                        .style(colour, curve.2[1]),
                );
            }
        }
        curves.iter().fold(chart, |chart, curve| chart.with(Series::line(curve.0, []).style(6, curve.2[1])))
    };
    let charts = [
        ("v_r / cos θ", "v_r", 0.0, 1.0),
        ("−v_θ / sin θ", "v_theta", FRAC_PI_2, -1.0),
        ("p / cos θ", "p", 0.0, 1.0),
        ("T / cos θ", "T", 0.0, 1.0),
    ];
    charts.map(chart).into_iter().fold(Figure::new(&format!("Stream past the {body}")), Figure::with)
}

fn polarisation() -> lr26::Result<Figure> {
    let mut panels = [0.09, 0.36].into_iter().flat_map(|knudsen| MODELS.map(|curve| (knudsen, curve)));
    panels.try_fold(
        Figure::new("Thermal polarisation of a rigid sphere: temperature and heat-flux lines"),
        |figure, (knudsen, (label, settings, _))| {
            figure.with_temperature_map(
                &format!("{label}, Kn = {knudsen}"),
                &solve(&format!("sphere-drag knudsen={knudsen} {settings}")),
            )
        },
    )
}

fn drag(title: &str, curves: &[Curve]) -> Figure {
    let [rigid, droplet] = SPHERES.map(|(name, body)| {
        against_knudsen("drag over Stokes'", curves, &decades(-2, 2, 8), |settings| {
            result(name, "drag_ratio", settings)
        })
        .titled(body)
    });
    let fit = Series::marks(
        "fit for air (Allen and Raabe)",
        decades(-2, 2, 4).into_iter().map(|knudsen| (knudsen, fitted_drag(knudsen))),
    );
    Figure::new(title).with(rigid.with(fit.style(6, 0))).with(droplet)
}

/// Redraws them all in `docs/figures`.
pub fn draw() -> lr26::Result<()> {
    let figures = [
        ("flow-rate", flow_rate()),
        ("reciprocity", reciprocity()),
        ("wall-entropy", wall_entropy()),
        ("droplet-fluxes", droplet_fluxes()),
        ("rigid-profiles", profiles(SPHERES[0], &MODELS)),
        ("droplet-profiles", profiles(SPHERES[1], &MODELS)),
        ("polarisation", polarisation()?),
        ("drag", drag("Drag in a stream", &MODELS)),
        ("rigid-profiles-laws", profiles(SPHERES[0], &LAWS)),
        ("droplet-profiles-laws", profiles(SPHERES[1], &LAWS)),
        ("drag-laws", drag("Drag of R26 with both wall laws", &LAWS)),
    ];
    figures.iter().try_for_each(|(name, figure)| figure.save(docs(&format!("figures/{name}.svg"))))?;
    solve("sphere-drag").save(docs("figures/sphere-drag.svg"))
}
