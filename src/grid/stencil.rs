//! The nodes, points and difference weights of a block, on the unit interval.

use crate::numerics::gauss::Rule;
use crate::numerics::lagrange::Lagrange;
use std::sync::OnceLock;

/// The highest degree of any block.
pub const HIGHEST_DEGREE: usize = 96;

/// A block of degree `p` has `p` Gauss points; its kind sets its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `p + 1` Lobatto nodes. With `p = 1` this is the classical staggered grid.
    Inner,
    /// `p + 1` Radau nodes that leave out `r = 0`.
    Centre,
    /// `p` Radau nodes that leave out infinity. One more would act as a wall and block evaporation.
    Far,
}

pub struct Stencil {
    pub kind: Kind,
    pub nodes: Rule,
    pub points: Rule,
    pub through_nodes: Lagrange,
    pub through_points: Lagrange,
    weights: Vec<[f64; 2]>,
}

impl Stencil {
    pub fn get(kind: Kind, degree: usize) -> &'static Self {
        const DEGREES: usize = HIGHEST_DEGREE + 1;
        static KNOWN: [[OnceLock<Stencil>; DEGREES]; 3] = [const { [const { OnceLock::new() }; DEGREES] }; 3];
        KNOWN[kind as usize][degree].get_or_init(|| Self::new(kind, degree))
    }

    fn new(kind: Kind, degree: usize) -> Self {
        let points = Rule::legendre(degree);
        let nodes = match kind {
            Kind::Inner => Rule::lobatto(degree + 1),
            Kind::Centre => Rule::radau(degree + 1, 1),
            Kind::Far => Rule::radau(degree, 0),
        };
        let through_nodes = Lagrange::new(&nodes.nodes);
        let at_point =
            |&t: &f64| through_nodes.slopes(t).into_iter().zip(through_nodes.values(t)).map(<[f64; 2]>::from);
        let weights = points.nodes.iter().flat_map(at_point).collect();
        Self { kind, through_points: Lagrange::new(&points.nodes), through_nodes, nodes, points, weights }
    }

    /// The weights of node `a` in `d/dt` and in the value at point `g`: the entries of `D` and `I`.
    pub fn weights(&self, g: usize, a: usize) -> [f64; 2] {
        self.weights[g * self.nodes.nodes.len() + a]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For `u` on the nodes and `v` of lower degree: `sum_g w_g v (D u) + sum_a w_a v' u = [u v]`.
    #[test]
    fn differences_sum_by_parts() {
        for degree in [1, 2, 7, 40] {
            let stencil = Stencil::get(Kind::Inner, degree);
            let power = degree as i32 - 1;
            for (a, (t, weight)) in stencil.nodes.points().enumerate() {
                let weak: f64 = stencil
                    .points
                    .points()
                    .enumerate()
                    .map(|(g, (x, w))| w * (1.0 + x.powi(power)) * stencil.weights(g, a)[0])
                    .sum();
                let slope = if power == 0 { 0.0 } else { f64::from(power) * t.powi(power - 1) };
                let boundary = (f64::from(a == degree) - f64::from(a == 0)) * (1.0 + t.powi(power));
                assert!((weak + weight * slope - boundary).abs() < 1e-12, "degree {degree}, node {a}");
            }
        }
    }
}
