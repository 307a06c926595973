//! The molecular speeds: the Gauss points of the weight `c exp(-c^2/2)` on (0, inf).
//!
//! Their weights, times `c`, give the mean under the Gaussian. The product of two Lagrange
//! polynomials is then still integrated exactly, so the mass matrix is diagonal.

use crate::limits;
use crate::model::basis::{Carrier, Moment};
use crate::model::gas::Gas;
use crate::model::surface::DIFFUSE;
use crate::numerics::gauss::Rule;
use crate::numerics::linspace;
use crate::numerics::orthonormal::Orthonormal;
use crate::numerics::scalar::add_multiple;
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
        let sample = |index: usize| {
            self.rule.points().map(|(c, weight)| weight.sqrt() * Moment::new(rank, index).radial(c)).collect()
        };
        Orthonormal::of((0..count.min(self.len())).map(sample).collect())
    }

    /// One component of a gas, on the speeds of each of its carriers in turn.
    pub fn sample(&self, gas: &Gas, carrier: Carrier, moment: Moment) -> Vec<f64> {
        let functions = self.laguerre(moment.rank, moment.index + 2);
        let mut values = vec![0.0; gas.carriers.len() * self.len()];
        for (carrier, moment, share) in gas.plain(carrier, moment) {
            add_multiple(&mut values[gas.place_of(carrier) * self.len()..], share, &functions[moment.index]);
        }
        values
    }
}
