//! A channel with two like walls and a uniform source is its own mirror image: the even components are
//! symmetric about its middle, and the odd ones change sign. So half of it is solved. The scheme needs no
//! condition in the middle, since a node without a wall's term has no flux.

use super::{Load, Place, Sector};
use crate::model::basis::named;
use num_complex::Complex64;

/// Whether the loads are the same seen from either wall.
pub fn are_symmetric(loads: &[Load]) -> bool {
    loads
        .iter()
        .all(|load| load.place == Place::Source && load.amplitude.as_constant().is_some() && !named()[load.slot].odd)
}

/// The edges of the first half, if the middle is one of them and the others are mirrored in it.
pub fn first_half(edges: &[f64]) -> Option<&[f64]> {
    let (from, to) = (edges[0], edges[edges.len() - 1]);
    let rounding = 4.0 * f64::EPSILON * from.abs().max(to.abs());
    let is_mirrored = edges.iter().zip(edges.iter().rev()).all(|(a, b)| ((a - from) - (to - b)).abs() <= rounding);
    (edges.len() % 2 == 1 && is_mirrored).then(|| &edges[..=edges.len() / 2])
}

impl Sector {
    /// The unknowns of the whole channel, from those of its first half.
    pub fn unfold(&self, mut u: Vec<Complex64>) -> Vec<Complex64> {
        let points = u.len() / self.size();
        u.reserve(points * self.size());
        for site in (0..points).rev() {
            let first = site * self.size();
            for k in self.parity(true) {
                u.push(-u[first + k]);
            }
            u.extend_from_within(first..first + self.evens);
        }
        u
    }
}
