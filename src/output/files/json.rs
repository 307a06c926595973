//! A solution with its fields as a JSON file.

use super::dataset::{Values, Variable};
use super::{atomic, record};
use crate::error::Result;
use crate::output::report::json::{number, object, summary};
use crate::solution::Solution;
use serde_json::{Value as Json, json};
use std::path::Path;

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
    if solution.si().is_some() {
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
