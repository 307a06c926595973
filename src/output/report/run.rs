//! The summary of a solution.

use super::{aligned, aligned_in_si, heading, inputs, is_notable, short, size, table};
use crate::case::conventions::equivalents;
use crate::case::units::is_absolute;
use crate::case::{Checked, Value};
use crate::error::excerpt;
use crate::geometry::Geometry;
use crate::problem::Regime;
use crate::setup::{Choice, Reference};
use crate::solution::{Estimate, Probe, Solution};
use crate::superposition::Derived;
use std::fmt;

/// The title, and a few lines on the model, the geometry and the Knudsen number.
pub fn introduce(checked: &Checked) -> Vec<String> {
    let (setup, domain) = (checked.setup(), &checked.setup().domain);
    let [model, collisions, law] = checked.case().names().map(|name| name.1);
    let chosen = if *checked.choice() == Choice::Named { "" } else { " (taken by auto)" };
    let period = domain.period.map_or_else(String::new, |period| format!(", period {}", short(period, 8)));
    let regime = match setup.regime {
        Regime::Steady => String::new(),
        Regime::Oscillating { frequency } => format!(", amplitudes of exp({} i t)", short(frequency, 8)),
        Regime::Transient { end } => format!(", at t = {}", short(end, 8)),
    };
    let (radial, span) = (domain.chart().coordinates[2], Value::Span(domain.span));
    let [from, to] = domain.span;
    let unit = match domain.geometry {
        Geometry::Channel if to - from == 1.0 => "the gap",
        Geometry::Channel if to - from == 2.0 => "half the gap",
        Geometry::Channel => "the unit of y",
        _ if from == 1.0 => "the inner radius",
        _ if to == 1.0 => "the outer radius",
        _ => "the unit of r",
    };
    let others: Vec<String> =
        equivalents(setup.knudsen)[1..].iter().map(|(key, value)| format!("{key} = {}", short(*value, 6))).collect();
    let mut lines: Vec<String> = checked.case().text("title").map(excerpt).into_iter().collect();
    lines.extend([
        format!(
            "{model}{chosen}, {collisions} collisions, {law} walls; {}, {radial} in {span}{period}{regime}",
            domain.geometry.name()
        ),
        format!("Kn = mu sqrt(RT) / (p L) = {}, where the reference length L is {unit}", short(setup.knudsen, 8)),
        format!("equivalent to {}", others.join(", ")),
    ]);
    lines.extend(setup.si.as_ref().map(|gas| {
        let units = [gas.length, gas.speed, gas.length / gas.speed, gas.pressure, gas.temperature];
        let [length, speed, time, pressure, temperature] = units.map(|x| short(x, 6));
        format!("units: L = {length} m, sqrt(RT) = {speed} m/s, time {time} s, p = {pressure} Pa, T = {temperature} K")
    }));
    lines.extend(super::gas::lines(setup));
    lines
}

/// A field or a result in SI units. One that could be taken for a whole value says that it is not.
fn in_si(name: &str, (value, unit): (Estimate, &str), is_complex: bool, gas: Option<&Reference>) -> String {
    let remark = if is_absolute(name) && !is_complex { " over the gas's" } else { "" };
    format!("{} {unit}{remark}", aligned_in_si(value, is_complex, gas))
}

impl Solution {
    fn describe_grid(&self) -> String {
        let ((phrases, advice), control) = (self.layout().resolution(), self.checked.control());
        let parts: Vec<String> = std::iter::once(format!("{} unknowns", self.unknowns())).chain(phrases).collect();
        let verdict = match (control.is_held(), self.tolerance_met()) {
            (true, is_met) | (_, is_met @ false) => {
                format!("tolerance {:e} {}", control.tolerance, if is_met { "met" } else { "NOT met" })
            }
            (false, true) => format!("fixed resolution, with a relative error up to {}", size(self.relative_error)),
        };
        // It is an integral over many solves, which has an accuracy of its own.
        let lifetime = self.result(Derived::Lifetime.name()).ok().map(|own| own.error() / own.value());
        let exception =
            lifetime.filter(|error| *error > control.tolerance && control.is_held() && self.tolerance_met());
        let exception = exception
            .map_or(String::new(), |error| format!(", but for the lifetime, whose relative error is {}", size(error)));
        format!(
            "{}; {verdict}{exception}{}",
            parts.join(", "),
            advice.map_or(String::new(), |advice| format!("\n{advice}"))
        )
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", introduce(&self.checked).join("\n"))?;
        if self.si().is_some() {
            table(f, &inputs::rows(&self.checked))?;
            writeln!(f)?;
        }
        let (shown, zero): (Vec<_>, Vec<_>) =
            self.results().partition(|(_, value)| value.complex().norm() > 0.0 || value.error() > 1e-12 * self.drive);
        let mut rows = vec![heading(["result", " value", "error", if self.si().is_some() { " SI" } else { "" }])];
        for (name, value) in shown {
            let in_si = self.result_in_si(name).map(|si| in_si(name, si, self.is_complex(), self.si()));
            rows.push(vec![
                name.into(),
                aligned(value, self.is_complex()),
                size(value.error()),
                in_si.unwrap_or_default(),
            ]);
        }
        table(f, &rows)?;
        if !zero.is_empty() {
            writeln!(f, "  zero: {}", zero.iter().map(|result| result.0).collect::<Vec<_>>().join(", "))?;
        }
        let remarks = self.layout().remarks(self);
        if !remarks.is_empty() {
            writeln!(f, "\n{}", remarks.join("\n"))?;
        }
        writeln!(f, "\n{}", self.describe_grid())
    }
}

/// The fields that are not zero there.
impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinate = |&(name, x): &(&str, f64)| match self.si.as_ref().and_then(|gas| gas.field_unit(name)) {
            Some((factor, unit)) => format!("{name} = {} ({} {unit})", short(x, 12), short(factor * x, 12)),
            None => format!("{name} = {}", short(x, 12)),
        };
        writeln!(f, "at {}", self.point.iter().map(coordinate).collect::<Vec<_>>().join(", "))?;
        let is_complex = self.fields.iter().any(|field| field.1.complex().im != 0.0);
        let scale = crate::numerics::largest(self.fields.iter().map(|field| field.1.complex().norm()));
        let shown = self.fields.iter().filter(|field| is_notable(field.1, 1e-3 * scale));
        let mut rows = vec![heading(["field", " value", "error", if self.si.is_some() { " SI" } else { "" }])];
        for &(ref name, value) in shown {
            let in_si = self.field_in_si(name).map(|si| in_si(name, si, is_complex, self.si.as_ref()));
            rows.push(vec![name.into(), aligned(value, is_complex), size(value.error()), in_si.unwrap_or_default()]);
        }
        table(f, &rows)?;
        writeln!(f, "  the other fields are zero")
    }
}
