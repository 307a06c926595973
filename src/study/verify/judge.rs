//! The verdict on a set of samples, and hints at the usual mistakes.

use super::{OtherUnits, Sample, Target, Verdict};
use crate::case::units::is_absolute;
use crate::numerics::largest;
use std::f64::consts::{PI, SQRT_2};

/// The comparison of one field or result.
#[derive(Clone, Debug)]
pub struct Finding {
    pub name: String,
    pub samples: Vec<Sample>,
    pub verdict: Verdict,
    /// The sample with the largest difference.
    pub worst: usize,
    pub rms: f64,
    pub hint: Option<String>,
    /// The size below which values are judged absolutely.
    floor: f64,
    tolerance: f64,
}

/// The factors by which this field's conventions differ.
pub fn conventions() -> impl Iterator<Item = (String, f64)> {
    let root_pi = PI.sqrt();
    let named = [
        ("sqrt(2)", SQRT_2),
        ("2", 2.0),
        ("2*sqrt(2)", 2.0 * SQRT_2),
        ("4", 4.0),
        ("sqrt(pi/2)", root_pi / SQRT_2),
        ("2/sqrt(pi)", 2.0 / root_pi),
        ("sqrt(pi)", root_pi),
        ("sqrt(2*pi)", SQRT_2 * root_pi),
        ("pi", PI),
        ("2*pi", 2.0 * PI),
        ("4*pi", 4.0 * PI),
        ("3/2", 1.5),
        ("5/2", 2.5),
    ];
    let inverse = |name: &str| {
        if name.replace("pi/2", "").replace("(2*pi)", "").contains(['*', '/']) {
            format!("1/({name})")
        } else {
            format!("1/{name}")
        }
    };
    named.into_iter().flat_map(move |(name, factor)| [(name.into(), factor), (inverse(name), 1.0 / factor)])
}

impl Sample {
    pub fn difference(&self) -> f64 {
        self.expected - self.found
    }
}

impl Finding {
    /// Judges a non-empty list of samples. A result is held to `tolerance` times its own value. So
    /// is a field, but where it is small, to that times its largest value or the drive if less.
    pub(super) fn new(target: &Target, samples: Vec<Sample>, tolerance: f64) -> Self {
        let drive = largest(samples.iter().map(|sample| sample.drive));
        let floor = if target.is_field { largest(samples.iter().map(|sample| sample.found)).min(drive) } else { 0.0 };
        let size = |k: &usize| samples[*k].difference().abs();
        let worst = (0..samples.len()).rev().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        let unit = size(&worst).max(f64::MIN_POSITIVE);
        let rms = unit
            * (samples.iter().map(|sample| (sample.difference() / unit).powi(2)).sum::<f64>() / samples.len() as f64)
                .sqrt();
        let mut finding =
            Self { name: target.label(), samples, verdict: Verdict::Agrees, worst, rms, hint: None, floor, tolerance };
        finding.verdict =
            finding.samples.iter().map(|sample| finding.judge(sample)).max().unwrap_or(Verdict::CannotTell);
        finding.hint = match finding.verdict {
            Verdict::Disagrees => {
                let of_units = finding.unit_hint(is_absolute(&target.name));
                of_units.or_else(|| finding.factor_hint()).or_else(|| finding.offset_hint())
            }
            Verdict::CannotTell => Some(
                "lower grid.tolerance, refine a fixed grid, raise grid.modes, or ask for a larger tolerance".into(),
            ),
            Verdict::Agrees => None,
        };
        finding
    }

    fn allowed(&self, sample: &Sample, tolerance: f64) -> f64 {
        // The last term lets a value that is zero agree with its own round-off.
        tolerance * sample.found.abs().max(self.floor)
            + if sample.found.abs() <= 3.0 * sample.error { 1e-12 * sample.drive } else { 0.0 }
    }

    fn judge(&self, sample: &Sample) -> Verdict {
        match (sample.difference().abs(), self.allowed(sample, self.tolerance)) {
            (difference, allowed) if difference + sample.error <= allowed => Verdict::Agrees,
            // A field that nothing drives has no size of its own to be judged by.
            (0.0, _) if sample.found == 0.0 && sample.error <= self.tolerance * sample.drive => Verdict::Agrees,
            (difference, allowed) if difference <= allowed + 3.0 * sample.error => Verdict::CannotTell,
            _ => Verdict::Disagrees,
        }
    }

    /// Whether other expected values would agree, as far as rounded ones can.
    pub(super) fn would_agree(&self, expected: impl Fn(usize, &Sample) -> f64) -> bool {
        let agrees = |(k, sample): (usize, &Sample)| {
            (expected(k, sample) - sample.found).abs()
                <= self.allowed(sample, self.tolerance.max(1e-3)) + 3.0 * sample.error
        };
        // A hint must explain nearly all of the difference.
        let left = largest(self.samples.iter().enumerate().map(|(k, sample)| expected(k, sample) - sample.found));
        self.samples.iter().enumerate().all(agrees) && left < 0.02 * self.samples[self.worst].difference().abs()
    }

    /// Whether the expected values are right in the other system of units. One that `may_be_whole` is tried as that too.
    fn unit_hint(&self, may_be_whole: bool) -> Option<String> {
        let converted = |sample: &Sample, reference: f64| match sample.other_units {
            Some(OtherUnits::Si(factor, _)) => sample.expected / factor - reference,
            Some(OtherUnits::Bare(unit)) => sample.expected * unit,
            None => f64::INFINITY,
        };
        let agrees = |reference: f64| self.would_agree(|_, sample| converted(sample, reference));
        let other_units = self.samples[0].other_units.filter(|_| agrees(0.0) || (may_be_whole && agrees(1.0)))?;
        Some(match other_units {
            OtherUnits::Si(factor, symbol) => format!(
                "the difference is only the SI factor {factor:.6e}: yours is in {symbol}, and a bare number is in the \
                 paper's units. Write {symbol} at the end of the formula, or [{symbol}] in the column's heading"
            ),
            OtherUnits::Bare(unit) => format!(
                "the difference is only the SI factor {unit:.6e}: yours is in the paper's units, so leave its unit out"
            ),
        })
    }

    fn factor_hint(&self) -> Option<String> {
        let product = |f: fn(&Sample) -> f64| self.samples.iter().map(|sample| sample.found * f(sample)).sum::<f64>();
        let factor = product(|sample| sample.expected) / product(|sample| sample.found);
        if !factor.is_normal() || !self.would_agree(|_, sample| sample.expected / factor) {
            return None;
        }
        let is_near = |value: f64| (factor.abs() / value - 1.0).abs() < 1e-3 && (factor - 1.0).abs() > 1e-2;
        let sign = if factor < 0.0 { "-" } else { "" };
        match conventions().find(|entry| is_near(entry.1)) {
            _ if is_near(1.0) => Some(
                "the difference is only a sign: check the direction of the drive, of the axis and of the wall's normal"
                    .into(),
            ),
            Some((name, _)) => Some(format!(
                "the difference is only a constant factor: yours is {sign}{name} times the \
                 solution. That is the usual sign of another convention; velocities here are \
                 in sqrt(RT), not sqrt(2RT), and Kn = mu sqrt(RT) / (p L)"
            )),
            // Any factor fits a single value.
            None => self
                .varies()
                .then(|| format!("the difference is only a constant factor: yours is {factor:.8} times the solution")),
        }
    }

    fn varies(&self) -> bool {
        self.samples
            .iter()
            .any(|sample| (sample.found - self.samples[0].found).abs() > 0.01 * sample.found.abs() + 3.0 * sample.error)
    }

    fn offset_hint(&self) -> Option<String> {
        let offset = self.samples.iter().map(Sample::difference).sum::<f64>() / self.samples.len() as f64;
        (self.varies() && self.would_agree(|_, sample| sample.expected - offset)).then(|| {
            format!(
                "the difference is only a constant: yours is the solution plus \
                {offset:.8e}. Check the slip or jump at the wall, or the pressure level"
            )
        })
    }
}
