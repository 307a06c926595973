//! Where the edges of the blocks lie.

use super::tangent;

/// A smooth mapping that crowds toward both ends of an interval. With `x` the distance from the
/// start, `L` the length and `h` the two layer widths, equal steps are taken in
///
/// ```text
/// s = ln((h_0 + x) / (h_1 + L - x))
/// ```
///
/// so that the blocks near an end start at about `h` and grow by a constant ratio.
#[derive(Clone, Copy, Debug)]
pub struct Grading {
    ends: [f64; 2],
    /// The radius of a wall, if `x` is the length of the tangent to it.
    core: Option<f64>,
    /// In `x`.
    span: [f64; 2],
    layers: [f64; 2],
}

impl Grading {
    /// An infinite layer leaves its end ungraded.
    pub fn new(ends: [f64; 2], mut layers: [f64; 2], core: Option<f64>) -> Self {
        let mut span = ends;
        if let Some(core) = core {
            span = ends.map(|r| tangent(core, r));
            for side in 0..2 {
                // The growth of the tangent t as r grows by a layer: (t + growth)^2 = t^2 + square.
                let square = layers[side] * (2.0 * ends[side] + layers[side]);
                if square.is_finite() {
                    layers[side] = square / (span[side] + (span[side].powi(2) + square).sqrt());
                }
            }
        }
        Self { ends, core, span, layers: layers.map(|layer| layer.min(1e3 * (span[1] - span[0]))) }
    }

    fn total(&self) -> f64 {
        self.layers.iter().map(|layer| ((self.span[1] - self.span[0]) / layer).ln_1p()).sum()
    }

    /// The number of blocks that grow by at most `ratio`.
    pub fn blocks(&self, ratio: f64) -> usize {
        (self.total() / ratio.ln()).ceil().max(1.0) as usize
    }

    /// The edges of `blocks` blocks. Each is measured from the nearer end, to keep its digits.
    pub fn edges(&self, blocks: usize) -> Vec<f64> {
        let (length, step) = (self.span[1] - self.span[0], self.total() / blocks as f64);
        let distance = |side: usize, steps: usize| {
            let (s, near, far) = (step * steps as f64, self.layers[side], self.layers[1 - side] + length);
            near * far * s.exp_m1() / (far + near * s.exp())
        };
        let edge = |k: usize| match [distance(0, k), distance(1, blocks - k)] {
            [from_start, from_end] if from_start <= from_end => self.span[0] + from_start,
            [_, from_end] => self.span[1] - from_end,
        };
        let radius = |k: usize| match self.core {
            Some(_) if k == 0 || k == blocks => self.ends[usize::from(k > 0)],
            Some(core) => core.hypot(edge(k)),
            None => edge(k),
        };
        (0..=blocks).map(radius).collect()
    }
}

/// Halves each block for which `split(number, from, to)` holds, if its coordinates have the digits.
pub fn halve(edges: &[f64], split: impl Fn(usize, f64, f64) -> bool) -> Vec<f64> {
    let mut finer = vec![edges[0]];
    for (k, edge) in edges.windows(2).enumerate() {
        if edge[1] - edge[0] > 1e-13 * edge[0].abs().max(edge[1].abs()) && split(k, edge[0], edge[1]) {
            finer.push(0.5 * (edge[0] + edge[1]));
        }
        finer.push(edge[1]);
    }
    finer
}

/// Halves blocks until none is wider than a panel that it overlaps, or than `narrowest`.
pub fn fit_to_panels(mut edges: Vec<f64>, panels: &[f64], narrowest: f64) -> Vec<f64> {
    let too_wide = |_, from: f64, to: f64| {
        let overlapping = panels.windows(2).filter(|panel| panel[0] < to && panel[1] > from);
        overlapping.map(|panel| (panel[1] - panel[0]).max(narrowest)).any(|width| to - from > 1.001 * width)
    };
    loop {
        let finer = halve(&edges, too_wide);
        if finer.len() == edges.len() {
            return edges;
        }
        edges = finer;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubling_the_blocks_keeps_every_edge() {
        let grading = Grading::new([1.0, 3.0], [1e-4, f64::INFINITY], None);
        let (coarse, fine) = (grading.edges(6), grading.edges(12));
        assert_eq!(coarse, fine.iter().copied().step_by(2).collect::<Vec<_>>());
        assert_eq!([fine[0], fine[12]], [1.0, 3.0]);
        assert!(fine.is_sorted() && fine[1] - fine[0] < 2e-4);
    }
}
