//! Finite-difference weights: the value and the derivative of the polynomial through given nodes.
//!
//! ```text
//! l_a(t) = (w_a / (t - t_a)) / sum_b (w_b / (t - t_b)),      w_a = 1 / prod_(b != a) (t_a - t_b)
//! ```

use faer::Mat;

/// The Lagrange polynomials `l_a` of distinct nodes in [0, 1].
#[derive(Clone, Debug)]
pub struct Lagrange {
    nodes: Vec<f64>,
    weights: Vec<f64>,
}

impl Lagrange {
    pub fn new(nodes: &[f64]) -> Self {
        // The factor 4 keeps the products near 1 for any number of nodes.
        let weight = |&a: &f64| 1.0 / nodes.iter().filter(|&&b| b != a).map(|b| 4.0 * (a - b)).product::<f64>();
        Self { nodes: nodes.to_vec(), weights: nodes.iter().map(weight).collect() }
    }

    /// Writes `l_a(t)` for every node.
    pub fn values_into(&self, t: f64, values: &mut [f64]) {
        if let Some(hit) = self.nodes.iter().position(|&node| (t - node).abs() < 1e-100) {
            values.fill(0.0);
            values[hit] = 1.0;
            return;
        }
        for ((value, node), weight) in values.iter_mut().zip(&self.nodes).zip(&self.weights) {
            *value = weight / (t - node);
        }
        let scale = 1.0 / values.iter().sum::<f64>();
        values.iter_mut().for_each(|value| *value *= scale);
    }

    /// `l_a(t)` for every node.
    pub fn values(&self, t: f64) -> Vec<f64> {
        let mut values = vec![0.0; self.nodes.len()];
        self.values_into(t, &mut values);
        values
    }

    /// `l_a(t)` with a row for each of some `places`, as the product `w_a prod_(b != a) (t - t_b)`. This form keeps its
    /// digits far outside the nodes.
    pub fn extrapolated(&self, places: &[f64]) -> Mat<f64> {
        let mut values = Mat::from_fn(places.len(), self.nodes.len(), |_, a| self.weights[a]);
        // One pass brings in the factors with b < a, and one those with b > a.
        let upward: Vec<usize> = (0..self.nodes.len()).collect();
        for order in [upward.iter().rev().copied().collect(), upward] {
            let mut products = vec![1.0; places.len()];
            for a in order {
                for ((value, product), t) in values.col_as_slice_mut(a).iter_mut().zip(&mut products).zip(places) {
                    *value *= *product;
                    *product *= 4.0 * (t - self.nodes[a]);
                }
            }
        }
        values
    }

    /// `l_b'(t_a)`: the weight of node `b` in the derivative at node `a`.
    pub fn slope_at_node(&self, a: usize, b: usize) -> f64 {
        if a != b {
            return self.weights[b] / self.weights[a] / (self.nodes[a] - self.nodes[b]);
        }
        -(0..self.nodes.len()).filter(|&other| other != a).map(|other| self.slope_at_node(a, other)).sum::<f64>()
    }

    /// `l_a'(t) = l_a(t) sum_(b != a) 1 / (t - t_b)`, at a `t` that is not a node.
    pub fn slopes(&self, t: f64) -> Vec<f64> {
        let others = |a: f64| self.nodes.iter().filter(|&&b| b != a).map(|b| 1.0 / (t - b)).sum::<f64>();
        self.values(t).iter().zip(&self.nodes).map(|(value, &a)| value * others(a)).collect()
    }

    /// The polynomial through `samples`, at `t`.
    pub fn interpolate(&self, samples: &[f64], t: f64) -> f64 {
        let (mut above, mut below) = (0.0, 0.0);
        for ((node, weight), sample) in self.nodes.iter().zip(&self.weights).zip(samples) {
            if (t - node).abs() < 1e-100 {
                return *sample;
            }
            let term = weight / (t - node);
            above += term * sample;
            below += term;
        }
        above / below
    }

    /// The size of the two highest terms of the polynomial through `samples`. It is small if the
    /// nodes resolve what was sampled.
    pub fn tail(&self, samples: impl IntoIterator<Item = f64>) -> f64 {
        let (mut highest, mut next, mut norm) = (0.0_f64, 0.0_f64, 0.0);
        for ((node, weight), sample) in self.nodes.iter().zip(&self.weights).zip(samples) {
            highest += weight * sample;
            next += weight * sample * (2.0 * node - 1.0);
            norm += weight.abs();
        }
        highest.abs().max(next.abs()) / norm
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_are_exact_up_to_the_degree_of_the_nodes() {
        let nodes = [0.0, 0.2, 0.7, 1.0];
        let slopes = Lagrange::new(&nodes).slopes(0.4);
        let error = |k: i32| {
            let found: f64 = slopes.iter().zip(nodes).map(|(w, t)| w * t.powi(k)).sum();
            (found - f64::from(k) * 0.4_f64.powi(k - 1)).abs()
        };
        assert!((0..4).all(|k| error(k) < 1e-14));
        assert!(error(4) > 1e-3);
    }
}
