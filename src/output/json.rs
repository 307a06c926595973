//! JSON of a solution, and the pieces that the studies' reports share.

use super::dataset::{Values, Variable};
use super::{atomic, record};
use crate::case::conventions::equivalents;
use crate::case::{Estimate, Probe, Solution, Value};
use crate::error::Result;
use num_complex::Complex64;
use serde_json::{Value as Json, json};
use std::path::Path;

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

pub fn settings(settings: &[(String, Value)]) -> Json {
    object(settings.iter().map(|(key, value)| {
        (key, if let Value::Number(number) = value { json!(number) } else { json!(value.plain()) })
    }))
}

pub fn results(solution: &Solution) -> Json {
    object(solution.results().map(|(name, value)| (name, estimate(value, solution.is_complex()))))
}

/// The coordinates and the fields of a probe in SI units.
fn probe_in_si(solution: &Solution, probe: &Probe) -> Json {
    let coordinate = |&(name, x): &(&'static str, f64)| {
        let (factor, unit) = solution.si_unit(name).unwrap_or((1.0, "rad"));
        (name, json!({"value": factor * x, "unit": unit}))
    };
    let field =
        |&(name, _): &(&'static str, _)| Some((name, with_unit(probe.field_in_si(name)?, solution.is_complex())));
    object(probe.point.iter().map(coordinate).chain(probe.fields.iter().filter_map(field)))
}

fn summary(solution: &Solution, probes: &[Probe]) -> Json {
    let is_complex = solution.is_complex();
    let probe = |probe: &Probe| {
        let fields = probe.fields.iter().map(|&(name, value)| (name, number(value.complex(), is_complex)));
        object(probe.point.iter().map(|&(name, x)| (name, json!(x))).chain(fields))
    };
    let field_errors = solution
        .checked
        .problem
        .fields()
        .map(|(number, field)| (&field.name, json!(solution.sum.field_errors[number])));
    let mut summary = json!({
        "results": results(solution),
        "probes": probes.iter().map(probe).collect::<Vec<_>>(),
        "unknowns": solution.unknowns(),
        "tolerance_met": solution.tolerance_met(),
        "warnings": solution.warnings(),
        "conventions": object(equivalents(solution.knudsen()).map(|(key, value)| (key, json!(value)))),
    });
    if !probes.is_empty() {
        summary["field_errors"] = object(field_errors);
    }
    if solution.checked.gas.is_some() {
        let in_si = |name: &str| solution.result_in_si(name).map_or(Json::Null, |si| with_unit(si, is_complex));
        summary["si"] = object(solution.results().map(|(name, _)| (name, in_si(name))));
        summary["probes_si"] = probes.iter().map(|probe| probe_in_si(solution, probe)).collect();
        let inputs = super::report::inputs::rows(&solution.checked);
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

/// Nested lists of the values from `start` on.
fn nested(values: &Values, start: usize, shape: &[usize]) -> Json {
    let Some((&length, inner)) = shape.split_first() else {
        return number(values.at(start), matches!(values, Values::Complex(_)));
    };
    (0..length).map(|k| nested(values, start + k * inner.iter().product::<usize>(), inner)).collect()
}

/// The summary with the case, the axes and every field. Fields are written one at a time, to bound the memory.
pub fn write_solution(path: &Path, solution: &Solution) -> Result<()> {
    let (group, mut head) = (record::fields(solution)?, summary(solution, &[]));
    head["case"] = json!(solution.case().to_string());
    head["axes"] = object(group.axes.iter().map(|axis| (&axis.name, nested(&axis.values, 0, &[axis.values.len()]))));
    if solution.checked.gas.is_some() {
        let unit = |(factor, unit): (f64, String)| json!({"factor": factor, "unit": unit});
        let arrays = group.axes.iter().chain(&group.variables);
        head["si_factors"] = object(arrays.filter_map(|array| Some((&array.name, unit(array.si()?)))));
    }
    atomic::write(path, |out| {
        let head = head.to_string();
        write!(out, "{},\n\"fields\":{{", &head[..head.len() - 1])?;
        for (k, Variable { name, values, .. }) in group.variables.iter().enumerate() {
            write!(out, "{}\n\"{name}\":{}", if k == 0 { "" } else { "," }, nested(values, 0, &group.shape()))?;
        }
        writeln!(out, "}}}}")
    })
}
