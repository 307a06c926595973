//! The map of where each model can be trusted: the tables and the figure of `docs/accuracy.md`.

use crate::figures::{MODELS, against_knudsen, fitted_drag, result};
use crate::report::{decades, docs, table};
use lr26::plot::{Chart, Figure, Series};
use rayon::prelude::*;
use std::f64::consts::{PI, SQRT_2};

/// Each quantity's name, its case and its result.
const QUANTITIES: [(&str, &str, &str); 4] = [
    ("flow rate", "poiseuille", "mass_flow"),
    ("transpiration", "transpiration", "mass_flow"),
    ("shear", "couette", "lower.shear_x"),
    ("heat flux", "heat-transfer", "upper.heat_flux"),
];
const SYSTEMS: [&str; 4] = ["nsf", "r13", "r26", "r45"];
const LAWS: [&str; 2] = ["pbc", "mbc"];

/// The kinetic value of each quantity at each Knudsen number.
struct Reference {
    collisions: &'static str,
    knudsens: Vec<f64>,
    values: [Vec<f64>; 4],
}

impl Reference {
    fn new(collisions: &'static str) -> Self {
        let knudsens = decades(-3, 1, 6);
        let settings = |knudsen: &f64| {
            format!("model=kinetic collisions={collisions} knudsen={knudsen} grid.velocities=24 grid.tolerance=0.02")
        };
        let values = QUANTITIES
            .map(|(_, name, key)| knudsens.par_iter().map(|knudsen| result(name, key, &settings(knudsen))).collect());
        Self { collisions, knudsens, values }
    }

    /// The relative error of a model in one quantity, at each Knudsen number.
    fn errors(&self, quantity: usize, model: &str, law: &str) -> Vec<(f64, f64)> {
        let (_, name, key) = QUANTITIES[quantity];
        let value = |knudsen: f64| {
            result(name, key, &format!("model={model} wall_law={law} collisions={} knudsen={knudsen}", self.collisions))
        };
        self.knudsens
            .iter()
            .zip(&self.values[quantity])
            .map(|(&knudsen, kinetic)| (knudsen, value(knudsen) / kinetic - 1.0))
            .collect()
    }

    fn table(&self) -> String {
        let row = |(model, law): (&str, &str)| {
            let cell = |quantity: usize| {
                let errors = self.errors(quantity, model, law);
                format!("{} / {}", reach(&errors, 0.01), reach(&errors, 0.05))
            };
            [model.to_uppercase(), law.into()].into_iter().chain((0..QUANTITIES.len()).map(cell)).collect()
        };
        let heading: Vec<&str> =
            ["model", "wall law"].into_iter().chain(QUANTITIES.map(|quantity| quantity.0)).collect();
        table(&heading, SYSTEMS.into_iter().flat_map(|model| LAWS.map(|law| (model, law))).map(row))
    }

    fn chart(&self, quantity: usize) -> Chart {
        let mut chart = Chart::new("Kn", "error, in per cent").titled(QUANTITIES[quantity].0).log_x();
        for ((colour, model), (dashes, law)) in SYSTEMS
            .into_iter()
            .rev()
            .enumerate()
            .flat_map(|model| LAWS.into_iter().enumerate().map(move |law| (model, law)))
        {
            let shown = self
                .errors(quantity, model, law)
                .into_iter()
                .map(|(knudsen, error)| (knudsen, if error.abs() <= 0.3 { 100.0 * error } else { f64::NAN }));
            chart = chart.with(
                Series::line(&if dashes == 0 { model.to_uppercase() } else { String::new() }, shown)
                    .style(colour, dashes),
            );
        }
        LAWS.into_iter()
            .enumerate()
            .fold(chart, |chart, (dashes, law)| chart.with(Series::line(law, []).style(6, dashes)))
    }
}

/// The Knudsen number at which the error first leaves the band, interpolated in `ln Kn`.
fn reach(errors: &[(f64, f64)], band: f64) -> String {
    match errors.iter().position(|point| point.1.abs() > band) {
        None => format!("> {}", errors[errors.len() - 1].0),
        Some(0) => "none".into(),
        Some(k) => {
            let ((before, inside), (after, outside)) = (errors[k - 1], errors[k]);
            let knudsen = before * (after / before).powf((band.copysign(outside) - inside) / (outside - inside));
            format!("{}", format!("{knudsen:.1e}").parse::<f64>().unwrap_or(knudsen))
        }
    }
}

/// A table of each model's error against published values, which `value(settings, x)` should give.
fn published(heading: [&str; 2], values: &[(f64, f64)], value: impl Fn(&str, f64) -> f64) -> String {
    let models = ["model=nsf wall_law=mbc", "model=r13", "model=r26", "model=r45"];
    let row = |&(x, published): &(f64, f64)| {
        let errors = models.map(|settings| format!("{:+.1}%", 100.0 * (value(settings, x) / published - 1.0)));
        [x.to_string(), format!("{published:.4}")].into_iter().chain(errors).collect()
    };
    table(&[heading[0], heading[1], "NSF, mbc", "R13", "R26", "R45"], values.iter().map(row))
}

/// The generated part of the page, after redrawing its figure.
pub fn page() -> lr26::Result<String> {
    let [usual, bgk] = ["gu-emerson", "bgk"].map(Reference::new);
    // Sharipov, CERN-2007-003, table 1, for the linearised Shakhov equation; quoted second-hand.
    let tube = [(50.0, 13.495), (10.0, 3.5749), (2.0, 1.6799), (1.0, 1.4758), (0.5, 1.4011), (0.1, 1.4101)];
    let pipe = published(["rarefaction", "G_P"], &tube, |settings, rarefaction| {
        SQRT_2 / PI * result("pipe", "mass_flow", &format!("{settings} collisions=shakhov rarefaction={rarefaction}"))
    });
    let fitted = [0.01, 0.09, 0.36, 0.9, 2.0, 10.0].map(|knudsen| (knudsen, fitted_drag(knudsen)));
    let drag = published(["Kn", "fit"], &fitted, |settings, knudsen| {
        result("sphere-drag", "drag_ratio", &format!("{settings} knudsen={knudsen}"))
    });

    let against_fit = against_knudsen("difference, in per cent", &MODELS, &decades(-2, 0, 8), |settings| {
        let solution = crate::report::solve(&format!("sphere-drag {settings}"));
        100.0 * (crate::report::Read::get(&solution, "drag_ratio") / fitted_drag(solution.knudsen()) - 1.0)
    });
    let charts = (0..QUANTITIES.len())
        .map(|quantity| usual.chart(quantity))
        .chain([against_fit.titled("sphere drag, against the fit for air")]);
    charts
        .fold(
            Figure::new("Error against the kinetic solution\ngu-emerson rates, diffuse walls; curves end beyond 30%"),
            Figure::with,
        )
        .save(docs("figures/accuracy.svg"))?;
    let sections = [
        ("Channel, `gu-emerson` rates", usual.table()),
        ("Channel, `bgk` rates", bgk.table()),
        ("Pipe flow, `shakhov` rates", pipe),
        ("Sphere drag, `gu-emerson` rates", drag),
    ];
    Ok(sections.iter().map(|(title, table)| format!("\n### {title}\n\n{table}")).collect::<String>() + "\n")
}
