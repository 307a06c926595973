//! A derivation as JSON: every coefficient as a number.

use crate::closed_form::Factor;
use crate::numerics::largest;
use crate::output::report::json::{self, estimate, number, object};
use crate::output::report::names::{Notation, plain};
use crate::problem::Problem;
use crate::solution::{Estimate, Probe};
use crate::study::Derivation;
use crate::study::derive::written::{Coefficient, Summand, Written};
use serde_json::{Value as Json, json};

fn of_summand(problem: &Problem, written: &Written, summand: &Summand) -> Json {
    let (chart, is_complex) = (problem.domain.chart(), problem.frequency() != 0.0);
    let name = |k: usize| plain(chart, &written.variables[k]);
    let function = |factor: Factor| match factor {
        Factor::Power(k) => json!({"function": "power", "power": k, "knudsen_power": summand.lead - k}),
        Factor::Logarithm => json!({"function": "log"}),
        Factor::Bessel(order) if summand.layer.is_some_and(|layer| layer.side == 0) => {
            json!({"function": "besselk", "order": order})
        }
        Factor::Bessel(order) if chart.dimension() == 1 => json!({"function": "besseli", "order": order}),
        Factor::Bessel(order) => json!({"function": "sphericali", "order": order}),
    };
    let term = |(factor, coefficients): &(Factor, Vec<Option<Coefficient>>)| {
        let own = || written.order.iter().filter_map(|&k| Some((name(k), coefficients[k]?)));
        let mut term = function(*factor);
        term["coefficients"] = object(own().map(|(name, own)| (name, number(own.value, is_complex))));
        term["fractions"] = object(own().filter_map(|(name, own)| Some((name, json!(own.fraction?)))));
        own().next().map(|_| term)
    };
    let mut entry = json!({"constant": null});
    if let Some(constant) = &summand.constant {
        entry["constant"] = json!(Notation::Plain.constant(constant));
        entry["value"] = number(constant.value.complex(), is_complex);
        entry["error"] = json!(constant.value.error());
        entry["scaled_by"] = function(summand.terms[constant.unit[0]].0);
        entry["scaled_by"]["variable"] = json!(name(constant.unit[1]));
    }
    entry["layer"] = summand.layer.map_or(Json::Null, |layer| {
        json!({
            "rate": number(layer.rate, is_complex),
            "helicity": layer.helicity,
            "wall": chart.walls[layer.side],
            "position": problem.domain.span[layer.side],
            "inward": crate::system::inward(layer.side),
        })
    });
    entry["terms"] = summand.terms.iter().filter_map(term).collect();
    entry
}

fn of_harmonic(problem: &Problem, written: &Written) -> Json {
    let (domain, chart) = (&problem.domain, problem.domain.chart());
    let name = |k: usize| plain(chart, &written.variables[k]);
    let variable = |&k: &usize| {
        let family = written.variables[k].component.family;
        (name(k), json!({"helicity": family.helicity, "is_odd": family.is_odd_along(0)}))
    };
    let body = |(side, variable, value): &(usize, _, Estimate)| {
        let mut entry = estimate(*value, problem.frequency() != 0.0);
        entry["wall"] = json!(chart.walls[*side]);
        entry["variable"] = json!(plain(chart, variable));
        entry
    };
    let field = |(field, terms): &(String, Vec<(usize, f64)>)| {
        (field.clone(), object(terms.iter().map(|&(k, share)| (name(k), json!(share)))))
    };
    json!({
        "orders": object((0..2).map(|axis| (chart.coordinates[axis], json!(written.mode[axis])))),
        "sine": domain.direction(0).is_shifted(written.harmonic[0]),
        "variables": object(written.order.iter().map(variable)),
        "solutions": written.summands.iter().map(|summand| of_summand(problem, written, summand)).collect::<Vec<_>>(),
        "wall_unknowns": written.bodies.iter().map(body).collect::<Vec<_>>(),
        "fields": object(written.fields.iter().map(field)),
    })
}

impl Derivation {
    /// What `lr26 derive --json` prints, with the fields at the given `probes`.
    pub fn to_json(&self, probes: &[Probe]) -> String {
        let (problem, grid) = (&self.posed.problem, self.grid());
        let (chart, is_complex) = (problem.domain.chart(), grid.is_complex());
        let mut report = json!({
            "model": grid.model(),
            "geometry": problem.domain.geometry.name(),
            "coordinate": chart.coordinates[2],
            "angle": chart.curved[0].then_some(chart.coordinates[0]),
            "knudsen": problem.knudsen,
            "frequency": problem.frequency(),
            "results": object(self.results().map(|(name, own)| (name, estimate(own, is_complex)))),
            "grid_results": json::results(grid),
            "probes": probes.iter().map(|probe| json::probe(probe, is_complex)).collect::<Vec<_>>(),
            "tolerance_met": self.tolerance_met(),
            "warnings": self.warnings(),
            "warning_names": self.warning_names(),
            "field_names": grid.field_names().collect::<Vec<_>>(),
            "modes": self.modes.iter().map(|written| of_harmonic(problem, written)).collect::<Vec<_>>(),
        });
        if let Some(first) = probes.first() {
            let error = |k: usize| largest(probes.iter().filter_map(|probe| Some(probe.fields.get(k)?.1.error())));
            report["field_errors"] =
                object(first.fields.iter().enumerate().map(|(k, field)| (&field.0, json!(error(k)))));
        }
        if grid.si().is_some() {
            let in_si = |(name, own): (_, Estimate)| {
                let (factor, unit) = grid.si_unit(name)?;
                Some((name, json::with_unit((own.times(factor), unit), is_complex)))
            };
            report["si"] = object(self.results().filter_map(in_si));
        }
        let lists = |part: fn(Estimate) -> f64| {
            object(
                self.series
                    .iter()
                    .flatten()
                    .map(|(name, series)| (name, series.iter().map(|&own| part(own)).collect())),
            )
        };
        report["series"] = lists(Estimate::value);
        report["series_errors"] = lists(Estimate::error);
        format!("{report:#}")
    }
}
