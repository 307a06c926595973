//! The warning of a moment system that is out of its range.

use super::measured::Finding;
use crate::case::{Checked, Choice};
use crate::error::Result;
use crate::numerics::largest;
use crate::problem::Excitation;
use crate::range::{self, Departure, drives};
use crate::superposition::Superposition;
use crate::text::exact;
use num_complex::Complex64;

/// Below this share of the kinetic value, the map cannot tell a result from none.
const NOTHING: f64 = 1e-3;
/// A warning names at most this many results: those of both walls, for two drives.
const MOST_NAMED: usize = 4;
/// The significant digits of a measured value, and of its difference.
const DIGITS: [usize; 2] = [4, 2];

/// What is known of a moment system's own error.
pub struct Verdict {
    /// The results that were measured to be off.
    findings: Vec<Finding>,
    /// The worst that the accuracy map says of the others.
    departure: Option<Departure>,
}

fn rounded(x: f64, digits: usize) -> String {
    exact(format!("{x:.*e}", digits - 1).parse().unwrap_or(x))
}

/// To one digit, or two if the first is 1.
pub fn roughly(x: f64) -> String {
    let leading = x / 10.0_f64.powf(x.log10().floor());
    rounded(x, if leading < 2.0 { 2 } else { 1 })
}

/// A positive `ratio` of two values in words, with its number as it is `shown`.
fn how_far(ratio: f64, shown: impl Fn(f64) -> String) -> String {
    match ratio {
        2.0.. => format!("about {} times too high", shown(ratio)),
        1.0.. => format!("about {}% too high", shown(100.0 * (ratio - 1.0))),
        0.5.. => format!("about {}% too low", shown(100.0 * (1.0 - ratio))),
        _ => format!("about {} times too low", shown(1.0 / ratio)),
    }
}

fn likely(checked: &Checked, departure: &Departure) -> String {
    let Departure { result, knudsen, measure, species, error, is_signed } = *departure;
    let gas = &checked.problem.gas;
    let of_species = if gas.is_mixture() { format!(" for {}", gas.species()[species].name) } else { String::new() };
    let size = match 1.0 + error {
        _ if !is_signed => format!("off by about {}%", roughly(100.0 * error.abs())),
        ratio @ NOTHING.. => how_far(ratio, roughly),
        _ => "off by 100% or more".into(),
    };
    format!("{measure} is {}{of_species}, where {result} is likely {size}", roughly(knudsen))
}

fn measured(checked: &Checked, finding: &Finding) -> String {
    let Finding { quantity, is_real_part, own, kinetic } = *finding;
    let problem = &checked.problem;
    let is_complex = problem.frequency() != 0.0 && !is_real_part;
    let (factor, unit) =
        checked.si.as_ref().map_or((1.0, ""), |si| si.unit(quantity, problem.domain.chart().dimension()));
    let value = |z: Complex64| {
        let [re, im] = [z.re, z.im.abs()].map(|part| rounded(factor * part, DIGITS[0]));
        let number = if is_complex { format!("{re} {} {im}i", if z.im < 0.0 { '-' } else { '+' }) } else { re };
        format!("{number} {unit}").trim_end().to_owned()
    };
    let ratio = own / kinetic;
    let size = match ratio.re {
        _ if is_complex => format!("off by about {}%", rounded(100.0 * (ratio - 1.0).norm(), DIGITS[1])),
        _ if own.norm() < f64::EPSILON.sqrt() * kinetic.norm() => "off by 100%".into(),
        ..0.0 => "of the wrong sign".into(),
        ratio => how_far(ratio, |x| rounded(x, DIGITS[1])),
    };
    let part = if is_real_part { "the real part of " } else { "" };
    format!(
        "{part}{} is {size} ({}, where the kinetic model gives {})",
        quantity.name(problem),
        value(own),
        value(kinetic)
    )
}

impl Verdict {
    /// What the accuracy map alone says.
    pub fn likely(departure: Option<Departure>) -> Self {
        Self { findings: Vec::new(), departure }
    }

    /// By the accuracy map, or if it `may_measure`, by a coarse kinetic solve wherever that can tell.
    pub fn new(checked: &Checked, excitation: &Excitation, sum: &Superposition, may_measure: bool) -> Result<Self> {
        let problem = &checked.problem;
        if problem.method.moment_system().is_none() {
            return Ok(Self::likely(None));
        }
        let drives = drives::principal(problem, excitation);
        if !may_measure || range::is_plainly_within(problem, excitation) {
            return Ok(Self::likely(range::judge(problem, &drives)));
        }
        let measurement = checked.measure(excitation, sum, &drives)?;
        Ok(Self { findings: measurement.findings, departure: range::judge(problem, &measurement.unjudged) })
    }

    /// The largest factor by which a result is off, either way. It is 1 for a model within its range.
    pub fn factor(&self) -> f64 {
        let of_findings = self.findings.iter().map(|finding| finding.own.norm() / finding.kinetic.norm());
        let ratios = of_findings.chain(self.departure.map(|departure| (1.0 + departure.error).abs()));
        largest(ratios.map(|ratio| ratio.max(1.0 / ratio))).max(1.0)
    }

    /// It is the only warning that holds the word "kinetic", and scripts know it by that.
    pub fn warning(&self, checked: &Checked) -> Option<String> {
        let model = checked.model();
        let mut parts: Vec<String> = self.findings.iter().take(MOST_NAMED).map(|own| measured(checked, own)).collect();
        parts.extend(self.departure.map(|departure| likely(checked, &departure)));
        let cause = (!parts.is_empty()).then(|| format!("{model} is out of its range: {}", parts.join("; ")));
        if let Choice::Refused(reason) = &checked.choice {
            let cause = cause.unwrap_or_else(|| format!("{model} may be off by more than 1% here"));
            return Some(format!("{cause}. model = \"auto\" kept it, since the kinetic model is refused: {reason}"));
        }
        let advice = "Set model = \"auto\" for the kinetic value, or run `lr26 compare` on the same case and settings";
        Some(format!("{}. {advice}", cause?))
    }
}
