//! A reduced flow rate as a smooth function of the rarefaction `delta`, with its error.
//!
//! ```text
//! f_P = asinh(G_P / (1 + delta)),        f_T = asinh(G_T (1 + delta)),        s = asinh(ln(delta) / WIDTH)
//! ```
//!
//! Each `f` levels off toward the continuum and toward free flow, and `s` spends few nodes there. The nodes are
//! evenly spaced in `s`, and are the same for every duct. Between them `f` is the polynomial through the nearest six.

use super::section::{Drive, Rate, Section};
use crate::error::Result;
use crate::numerics::lagrange::Lagrange;
use crate::numerics::{largest, linspace};
use crate::safety;

/// The transition from free flow to the continuum spans about this much of `ln(delta)`, on either side of 0.
const WIDTH: f64 = 2.5;
/// The coarsest spacing in `s`. It gives about four digits.
const SPACING: f64 = 0.25;
const STENCIL: usize = 6;
/// The weights of a sixth difference, over `6!`.
const SIXTH_DIFFERENCE: [f64; STENCIL + 1] =
    [1.0 / 720.0, -1.0 / 120.0, 1.0 / 48.0, -1.0 / 36.0, 1.0 / 48.0, -1.0 / 120.0, 1.0 / 720.0];
/// The nodes stay within these rarefactions, which every model takes.
const SOLVABLE: [f64; 2] = [1e-11, 1e11];
/// A node beyond the range makes the ends as good as the middle. It is worth its cost only within these.
const CHEAP: [f64; 2] = [1e-4, 1e4];

/// A rate between the nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub value: f64,
    /// The error that the nodes bring with them, and that of the interpolation.
    pub errors: [f64; 2],
}

#[derive(Clone, Debug)]
pub struct Table {
    drive: Drive,
    spacing: f64,
    /// The place of the first node, in spacings.
    first: f64,
    /// `f` and its error at each node.
    values: Vec<f64>,
    errors: Vec<f64>,
    /// For each run of seven nodes, the size of its polynomial's highest coefficient.
    roughness: Vec<f64>,
    stencil: Lagrange,
    pub unknowns: usize,
}

fn stretched(rarefaction: f64) -> f64 {
    (rarefaction.ln() / WIDTH).asinh()
}

fn rarefaction_at(s: f64) -> f64 {
    (WIDTH * s.sinh()).exp()
}

/// How a rate grows or falls toward the continuum.
fn trend(drive: Drive, rarefaction: f64) -> f64 {
    if drive == Drive::Pressure { 1.0 + rarefaction } else { 1.0 / (1.0 + rarefaction) }
}

/// The places of the first and the last node that a `range` of rarefactions needs.
fn window(range: [f64; 2], spacing: f64) -> [i32; 2] {
    let place = |rarefaction: f64| stretched(rarefaction) / spacing;
    let inward = |[from, to]: [f64; 2]| [place(from).ceil() as i32, place(to).floor() as i32];
    let ([least, most], [cheap_from, cheap_to]) = (inward(SOLVABLE), inward(CHEAP));
    let mut first = (place(range[0]).floor() as i32).clamp(least, most);
    let mut last = (place(range[1]).ceil() as i32).clamp(least, most);
    first -= i32::from(first > cheap_from);
    last += i32::from(last < cheap_to);
    // The error needs two sixth differences, since one may vanish by chance.
    while last - first <= STENCIL as i32 {
        if first + last > 0 { first -= 1 } else { last += 1 }
    }
    [first, last]
}

impl Table {
    /// The rate of a `drive` over a `range` of rarefactions, with the coarsest spacing halved `level` times.
    pub fn new(section: &Section, drive: Drive, range: [f64; 2], level: i32) -> Result<Self> {
        let spacing = SPACING * 0.5_f64.powi(level);
        let [first, last] = window(range, spacing);
        let rarefactions: Vec<f64> = (first..=last).map(|k| rarefaction_at(f64::from(k) * spacing)).collect();
        let rates = section.rates(drive, &rarefactions)?;
        Ok(Self::through(drive, spacing, first, &rarefactions, &rates))
    }

    fn through(drive: Drive, spacing: f64, first: i32, rarefactions: &[f64], rates: &[Rate]) -> Self {
        let node = |(rate, &rarefaction): (&Rate, &f64)| {
            let trend = trend(drive, rarefaction);
            ((rate.value / trend).asinh(), rate.error / rate.value.hypot(trend))
        };
        let (values, errors): (Vec<f64>, Vec<f64>) = rates.iter().zip(rarefactions).map(node).unzip();
        let highest = |run: &[f64]| run.iter().zip(SIXTH_DIFFERENCE).map(|(f, weight)| weight * f).sum::<f64>().abs();
        Self {
            drive,
            spacing,
            first: first.into(),
            roughness: values.windows(STENCIL + 1).map(highest).collect(),
            values,
            errors,
            stencil: Lagrange::new(&linspace(0.0, 1.0, STENCIL)),
            unknowns: rates.iter().map(|rate| rate.unknowns).sum(),
        }
    }

    pub fn nodes(&self) -> usize {
        self.values.len()
    }

    /// `f` and its two errors, at a `place` that is counted in spacings from the first node. The error of the
    /// interpolation is the polynomial's next term, by the larger of the two nearest sixth differences.
    fn within(&self, place: f64) -> (f64, [f64; 2]) {
        let start = (place as usize).saturating_sub(STENCIL / 2 - 1).min(self.nodes() - STENCIL);
        let offset = place - start as f64;
        let mut weights = [0.0; STENCIL];
        self.stencil.values_into(offset / (STENCIL - 1) as f64, &mut weights);
        let value = weights.iter().zip(&self.values[start..]).map(|(weight, f)| weight * f).sum();
        let of_nodes = weights.iter().zip(&self.errors[start..]).map(|(weight, error)| weight.abs() * error).sum();
        let runs = self.roughness[start.saturating_sub(1).min(self.roughness.len() - 2)..][..2].iter().copied();
        let product: f64 = (0..STENCIL).map(|k| offset - k as f64).product();
        (value, [of_nodes, safety::INTERPOLATION * largest(runs) * product.abs()])
    }

    /// Beyond the nodes `f` is held at its last value. The error is then what its last slope would add, up to 1.
    pub fn at(&self, rarefaction: f64) -> Reading {
        let place = stretched(rarefaction) / self.spacing - self.first;
        let last = self.nodes() - 1;
        let (f, [of_nodes, mut of_interpolation]) = self.within(place.clamp(0.0, last as f64));
        if place < 0.0 || place > last as f64 {
            let [end, next] = if place < 0.0 { [0, 1] } else { [last, last - 1] };
            let step = (self.values[end] - self.values[next]).abs().max(f64::EPSILON);
            of_interpolation = (safety::INTERPOLATION * step * (place - end as f64).abs()).min(1.0);
        }
        let trend = trend(self.drive, rarefaction);
        let slope = trend * f.cosh();
        Reading { value: trend * f.sinh(), errors: [slope * of_nodes, slope * of_interpolation] }
    }
}
