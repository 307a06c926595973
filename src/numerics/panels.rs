//! Cuts an interval into panels on which given functions are polynomials to near round-off.
//!
//! Bisection closes in on every jump and kink, and merging then leaves one edge there. A Gauss
//! rule on the panels so integrates even a step exactly.

use super::gauss::Rule;
use super::lagrange::Lagrange;
use super::{largest, scattered};
use std::sync::LazyLock;

/// Evenly spread points that every panel must match too, so that a narrow peak is not missed.
const WITNESSES: usize = 4096;
const DECADES: usize = 6;
const MOST_PANELS: usize = 2000;
/// Relative to the largest value. The finer rule of [`PANEL`] then reaches round-off.
const TOLERANCE: f64 = 1e-11;

/// A Gauss rule on (0, 1) with the polynomials through its nodes.
pub struct Sampler {
    pub rule: Rule,
    pub lagrange: Lagrange,
}

impl Sampler {
    fn new(points: usize) -> Self {
        let rule = Rule::legendre(points);
        Self { lagrange: Lagrange::new(&rule.nodes), rule }
    }
}

static TRIAL: LazyLock<Sampler> = LazyLock::new(|| Sampler::new(16));
/// Integrates and interpolates on a finished panel.
pub static PANEL: LazyLock<Sampler> = LazyLock::new(|| Sampler::new(24));

/// Why a function has no panels.
#[derive(Debug, PartialEq)]
pub enum Trouble {
    /// It is infinite or undefined at or next to this point.
    NotFinite(f64),
    /// It needs too many.
    TooRough,
}

/// The edges of the panels, both ends included.
#[derive(Clone, Debug)]
pub struct Panels {
    pub edges: Vec<f64>,
    /// The inner edges at which a function jumps or has a kink.
    pub breaks: Vec<f64>,
    /// The largest magnitude met.
    pub largest: f64,
}

struct Search<'a> {
    f: &'a dyn Fn(usize, f64) -> f64,
    witnesses: Vec<f64>,
    /// Each function at the witnesses.
    seen: Vec<Vec<f64>>,
    largest: f64,
    /// Coordinates nearer to 0 than this are resolved no more finely than it is.
    smallest: f64,
}

impl Search<'_> {
    /// The narrowest panel: a few units in the last place.
    fn grain_at(&self, from: f64, to: f64) -> f64 {
        4.0 * f64::EPSILON * largest([from, to, self.smallest])
    }

    fn value(&mut self, line: usize, x: f64) -> Result<f64, Trouble> {
        let value = (self.f)(line, x);
        self.largest = self.largest.max(value.abs());
        if value.is_finite() { Ok(value) } else { Err(Trouble::NotFinite(x)) }
    }

    fn is_smooth(&mut self, from: f64, to: f64) -> Result<bool, Trouble> {
        let width = to - from;
        let inside = self.witnesses.partition_point(|&x| x <= from)..self.witnesses.partition_point(|&x| x < to);
        let grain = self.grain_at(from, to);
        let margin = (2.0 * grain).min(0.25 * width);
        for line in 0..self.seen.len() {
            let samples = TRIAL.rule.nodes.iter().map(|t| self.value(line, from + width * t));
            let samples = samples.collect::<Result<Vec<_>, _>>()?;
            let (left, right) = (from + margin, to - margin);
            let ends = [(left, self.value(line, left)?), (right, self.value(line, right)?)];
            // Rounding of the coordinate moves a steep function by this much.
            let noise = (ends[1].1 - ends[0].1).abs() * (grain / width).min(1e-6);
            let matches = |(x, value): (f64, f64)| {
                let fitted = TRIAL.lagrange.interpolate(&samples, (x - from) / width);
                (fitted - value).abs() <= TOLERANCE * self.largest + noise
            };
            let witnesses = inside.clone().map(|k| (self.witnesses[k], self.seen[line][k]));
            if !ends.into_iter().chain(witnesses).all(matches) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bisect(&mut self, from: f64, to: f64) -> Result<Vec<f64>, Trouble> {
        let typical = self.largest;
        let (mut edges, mut pending) = (vec![from], vec![to]);
        while let Some(&right) = pending.last() {
            let left = edges[edges.len() - 1];
            let narrowest = right - left <= self.grain_at(left, right);
            if narrowest && (0..self.seen.len()).any(|line| (self.f)(line, right).abs() > 1e4 * typical) {
                return Err(Trouble::NotFinite(right));
            }
            if narrowest || self.is_smooth(left, right)? {
                edges.extend(pending.pop());
            } else {
                pending.push(0.5 * (left + right));
            }
            if edges.len() > MOST_PANELS {
                return Err(Trouble::TooRough);
            }
        }
        Ok(edges)
    }

    fn merge(&mut self, edges: &[f64]) -> Result<Vec<f64>, Trouble> {
        let mut merged = vec![edges[0]];
        for pair in edges[1..].windows(2) {
            let start = merged[merged.len() - 1];
            if pair[0] - start > 8.0 * self.grain_at(start, pair[0]) && !self.is_smooth(start, pair[1])? {
                merged.push(pair[0]);
            }
        }
        merged.push(edges[edges.len() - 1]);
        Ok(merged)
    }

    /// Merging may leave a sliver around a kink. It gives way to one edge if its integral is round-off.
    fn without_slivers(&self, mut edges: Vec<f64>) -> Vec<f64> {
        let allowed = 1e-14 * self.largest * (edges[edges.len() - 1] - edges[0]);
        let is_sliver = |around: &[f64]| {
            let (middle, width) = (0.5 * (around[1] + around[2]), around[2] - around[1]);
            let change = |line: usize| {
                largest([-width, width].map(|step| (self.f)(line, middle + step) - (self.f)(line, middle)))
            };
            width < 1e-4 * (around[1] - around[0]).min(around[3] - around[2])
                && width * largest((0..self.seen.len()).map(change)) <= allowed
        };
        while let Some(k) = edges.windows(4).position(is_sliver) {
            edges[k + 1] = 0.5 * (edges[k + 1] + edges.remove(k + 2));
        }
        edges
    }
}

impl Panels {
    /// Panels from `from` to `to` for all of `f(0, x) .. f(lines - 1, x)`.
    ///
    /// An end at 0 may stand for infinity, if `is_inverse`; each decade toward it is then searched too.
    pub fn find(
        [from, to]: [f64; 2],
        is_inverse: bool,
        lines: usize,
        f: &dyn Fn(usize, f64) -> f64,
    ) -> Result<Self, Trouble> {
        let share = |k: usize| (k as f64 + scattered(k)) / WITNESSES as f64;
        let mut witnesses: Vec<f64> = (0..WITNESSES).map(|k| from + (to - from) * share(k)).collect();
        if is_inverse {
            witnesses.extend((0..DECADES * WITNESSES).map(|k| from * 0.1_f64.powf(share(k))));
            witnesses.sort_by(f64::total_cmp);
        }
        let smallest = largest([from, to]) * if is_inverse { 0.1_f64.powi(DECADES as i32) } else { 1.0 };
        let mut search = Search { f, witnesses: witnesses.clone(), seen: Vec::new(), largest: 0.0, smallest };
        for line in 0..lines {
            let seen = witnesses.iter().map(|&x| search.value(line, x)).collect::<Result<_, _>>()?;
            search.seen.push(seen);
        }
        let edges = search.bisect(from, to)?;
        let edges = search.merge(&edges)?;
        let edges = search.without_slivers(edges);
        let mut breaks = Vec::new();
        for around in edges.windows(3) {
            let reach = 0.02 * (around[1] - around[0]).min(around[2] - around[1]);
            if !search.is_smooth(around[1] - reach, around[1] + reach)? {
                breaks.push(around[1]);
            }
        }
        Ok(Self { edges, breaks, largest: search.largest })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_abs_diff_eq;

    fn mean(f: fn(f64) -> f64) -> (f64, Panels) {
        let panels = Panels::find([0.0, 1.0], false, 1, &|_, x| f(x)).unwrap();
        (PANEL.rule.composite(&panels.edges).mean(f), panels)
    }

    #[test]
    fn a_step_gets_one_edge_and_an_exact_integral() {
        let (found, panels) = mean(|x| if x > 0.3 { 1.0 } else { 0.0 });
        assert_abs_diff_eq!(found, 0.7, epsilon = 1e-14);
        assert_eq!((panels.edges.len(), panels.breaks.len()), (3, 1));
    }

    #[test]
    fn a_kink_gets_one_break_wherever_it_lies() {
        for at in (0..200).map(|k| 0.01 + 0.98 * scattered(k)) {
            let breaks = Panels::find([0.0, 1.0], false, 1, &|_, x| (at - x).max(0.0)).unwrap().breaks;
            assert!(breaks.len() == 1 && (breaks[0] - at).abs() < 1e-7, "{at}: {breaks:?}");
        }
    }

    #[test]
    fn a_narrow_peak_is_found_and_is_no_break() {
        let (found, panels) = mean(|x| (-1e6 * (x - 0.4123).powi(2)).exp());
        assert_abs_diff_eq!(found, 1e-3 * std::f64::consts::PI.sqrt(), epsilon = 1e-15);
        assert!(panels.breaks.is_empty());
    }

    #[test]
    fn poles_and_noise_are_refused() {
        assert!(matches!(Panels::find([0.0, 1.0], false, 1, &|_, x| 1.0 / (x - 0.3)), Err(Trouble::NotFinite(_))));
        assert_eq!(Panels::find([0.0, 1.0], false, 1, &|_, x| (1e6 * x).sin()).unwrap_err(), Trouble::TooRough);
    }
}
