//! The molecular speeds: the Gauss points of the weight `c exp(-c^2/2)` on (0, inf).
//!
//! Their weights, times `c`, give the mean under the Gaussian. The product of two Lagrange
//! polynomials is then still integrated exactly, so the mass matrix is diagonal.

use crate::limits;
use crate::model::basis::Moment;
use crate::model::wall::DIFFUSE;
use crate::numerics::gauss::Rule;
use crate::numerics::linspace;
use crate::numerics::scalar::{add_multiple, dot, norm};
use std::sync::{LazyLock, OnceLock};

/// No speed of any allowed rule is above this, with room for its polynomial's tail.
const FASTEST: f64 = 18.0;

pub struct Speeds {
    /// The speeds, with their weights under the Gaussian.
    pub rule: Rule,
}

impl Speeds {
    pub fn get(count: usize) -> &'static Self {
        static KNOWN: [OnceLock<Speeds>; limits::VELOCITIES] = [const { OnceLock::new() }; limits::VELOCITIES];
        static FINE: LazyLock<Rule> = LazyLock::new(|| {
            Rule::legendre(24).composite(&linspace(0.0, FASTEST, 19)).weighted(|c| c * (-0.5 * c * c).exp())
        });
        KNOWN[count].get_or_init(|| Self { rule: FINE.reduced(count).weighted(|c| DIFFUSE * c) })
    }

    pub fn len(&self) -> usize {
        self.rule.nodes.len()
    }

    /// The Laguerre functions of one rank, times the roots of the weights, for the first `count`
    /// indices. They are made orthonormal on the speeds in that order, which leaves the low ones as they are.
    pub fn laguerre(&self, rank: usize, count: usize) -> Vec<Vec<f64>> {
        let mut functions: Vec<Vec<f64>> = Vec::new();
        for index in 0..count.min(self.len()) {
            let sample = |(c, weight): (f64, f64)| weight.sqrt() * Moment::new(rank, index).radial(c);
            let mut function: Vec<f64> = self.rule.points().map(sample).collect();
            // Twice is enough for Gram and Schmidt.
            for lower in functions.iter().chain(&functions) {
                let share = dot(lower, &function);
                add_multiple(&mut function, -share, lower);
            }
            let length = norm(&function);
            functions.push(function.into_iter().map(|value| value / length).collect());
        }
        functions
    }
}
