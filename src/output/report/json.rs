//! The summary of a solution as JSON, and the pieces that the studies' reports share.

use crate::case::Value;
use crate::case::conventions::equivalents;
use crate::solution::{Estimate, Probe, Solution};
use crate::text::exact;
use num_complex::Complex64;
use serde_json::{Value as Json, json};

pub fn object<K: Into<String>>(entries: impl IntoIterator<Item = (K, Json)>) -> Json {
    Json::Object(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
}

/// A number, or `[re, im]`.
pub fn number(value: Complex64, is_complex: bool) -> Json {
    if is_complex { json!([value.re, value.im]) } else { json!(value.re) }
}

pub fn estimate(estimate: Estimate, is_complex: bool) -> Json {
    json!({"value": number(estimate.complex(), is_complex), "error": estimate.error()})
}

pub fn with_unit((value, unit): (Estimate, &str), is_complex: bool) -> Json {
    let mut json = estimate(value, is_complex);
    json["unit"] = json!(unit);
    json
}

/// A number that may be infinite. JSON has no such number, so it is then the text `inf`, which `--set` takes back.
pub fn extended(number: f64) -> Json {
    if number.is_finite() { json!(number) } else { json!(exact(number)) }
}

pub fn settings(settings: &[(String, Value)]) -> Json {
    object(settings.iter().map(|(key, value)| {
        (key, if let Value::Number(number) = value { extended(*number) } else { json!(value.plain()) })
    }))
}

pub fn results(solution: &Solution) -> Json {
    object(solution.results().map(|(name, value)| (name, estimate(value, solution.is_complex()))))
}

/// The coordinates and the fields of a probe.
pub fn probe(probe: &Probe, is_complex: bool) -> Json {
    let fields = probe.fields.iter().map(|(name, value)| (name.as_str(), number(value.complex(), is_complex)));
    object(probe.point.iter().map(|&(name, x)| (name, json!(x))).chain(fields))
}

/// The coordinates and the fields of a probe in SI units.
fn probe_in_si(solution: &Solution, probe: &Probe) -> Json {
    let coordinate = |&(name, x): &(&'static str, f64)| {
        let (factor, unit) = solution.si_unit(name).unwrap_or((1.0, "rad"));
        (name.to_owned(), json!({"value": factor * x, "unit": unit}))
    };
    let field =
        |(name, _): &(String, _)| Some((name.clone(), with_unit(probe.field_in_si(name)?, solution.is_complex())));
    object(probe.point.iter().map(coordinate).chain(probe.fields.iter().filter_map(field)))
}

pub fn summary(solution: &Solution, probes: &[Probe]) -> Json {
    let is_complex = solution.is_complex();
    let mut summary = json!({
        "model": solution.model(),
        "out_of_range": solution.out_of_range(),
        "results": results(solution),
        "probes": probes.iter().map(|own| probe(own, is_complex)).collect::<Vec<_>>(),
        "unknowns": solution.unknowns(),
        "tolerance_met": solution.tolerance_met(),
        "warnings": solution.warnings(),
        "warning_names": solution.warning_names(),
        "gas": super::gas::json(solution.checked.setup()),
        "conventions": object(equivalents(solution.knudsen()).map(|(key, value)| (key, json!(value)))),
    });
    if let Some(probe) = probes.first() {
        // Far out in a wave, each point has its own error.
        let worst = |k: usize| probes.iter().map(|probe| probe.fields[k].1.error()).fold(0.0, f64::max);
        summary["field_errors"] = object(probe.fields.iter().enumerate().map(|(k, field)| (&field.0, json!(worst(k)))));
    }
    if solution.si().is_some() {
        let in_si = |name: &str| solution.result_in_si(name).map_or(Json::Null, |si| with_unit(si, is_complex));
        summary["si"] = object(solution.results().map(|(name, _)| (name, in_si(name))));
        summary["probes_si"] = probes.iter().map(|probe| probe_in_si(solution, probe)).collect();
        let inputs = super::inputs::rows(&solution.checked);
        summary["inputs"] = object(inputs.iter().skip(1).map(|row| (&row[0], json!(row[1]))));
    }
    summary
}

impl Solution {
    /// What `lr26 run --json` prints, with the fields at the given `probes`.
    pub fn to_json(&self, probes: &[Probe]) -> String {
        format!("{:#}", summary(self, probes))
    }
}
