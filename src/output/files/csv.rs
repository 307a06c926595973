//! CSV: one header line, and one row for each point of a group's axes.

use super::dataset::{Group, Values, Variable};
use crate::text::exact;
use std::io::{self, Write};

/// Text as a cell. One that a spreadsheet would run as a formula gets an apostrophe in front.
fn text_cell(text: &str) -> String {
    let guard =
        if text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err() { "'" } else { "" };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// A missing value is an empty cell.
fn number_cell(number: f64) -> String {
    if number.is_nan() { String::new() } else { exact(number) }
}

fn cells(variable: &Variable, k: usize) -> String {
    match &variable.values {
        Values::Text(values) => text_cell(&values[k]),
        Values::Complex(values) => format!("{},{}", number_cell(values[k].re), number_cell(values[k].im)),
        values => number_cell(values.at(k).re),
    }
}

pub fn write(out: &mut dyn Write, group: &Group) -> io::Result<()> {
    let heading = |variable: &Variable| {
        if let Values::Complex(_) = variable.values {
            format!("{0}_re,{0}_im", variable.name)
        } else {
            variable.name.clone()
        }
    };
    // A varied key says its unit, unless a bare number has that unit too, as in the gas.
    let axis_heading = |axis: &Variable| match axis.unit() {
        Some(unit) if axis.si().is_none() && !axis.name.starts_with("gas.") => format!("{} [{unit}]", axis.name),
        _ => heading(axis),
    };
    let headings = group.axes.iter().map(axis_heading).chain(group.variables.iter().map(heading));
    writeln!(out, "{}", headings.collect::<Vec<_>>().join(","))?;
    for k in 0..group.shape().iter().product() {
        let coordinates = group.axes.iter().enumerate().map(|(axis, variable)| cells(variable, group.index(k, axis)));
        writeln!(
            out,
            "{}",
            coordinates.chain(group.variables.iter().map(|variable| cells(variable, k))).collect::<Vec<_>>().join(",")
        )?;
    }
    Ok(())
}
