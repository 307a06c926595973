//! A wall's law in a model, from integrals over `c_3 > 0` under the flux weight `2 c_3`. With `Z` the
//! [`Impedance`](super::wall::Impedance) of each carrier, the model's matrix is the sum over the carriers of
//!
//! ```text
//! pbc     sqrt(m_a) <psi_o / c_3, Z psi_o / c_3> A_oe
//! mbc     <psi_o / c_3, Z psi_e>
//! ```
//!
//! For `Z = I` the bracket of `pbc` is the paper's Onsager matrix. It is a Gram matrix, which is why it is
//! symmetric and positive.

use super::basis::{Carrier, Moment};
use super::gas::Gas;
use super::matrices::{HalfSpace, Members, Model};
use super::surface::{DIFFUSE, Polynomial};
use super::wall::{Wall, WallLaw};
use crate::numerics::gauss::Rule;
use crate::numerics::orthonormal::Orthonormal;
use crate::numerics::polynomials::laguerre;
use crate::numerics::sparse::row;
use faer::{ColRef, Mat};
use std::ops::Range;

impl Model {
    /// The block of `A_3` in the odd rows and even columns of a family.
    pub(super) fn odd_even(&self, members: &Members) -> Mat<f64> {
        let entry = |i, j| self.flux[2].get(members.odd.start + i, members.even.start + j).copied().unwrap_or(0.0);
        Mat::from_fn(members.odd.len(), members.even.len(), entry)
    }

    /// From `samples` of a carrier's basis functions in a `range`, to those of all components in that range.
    pub(super) fn spread(&self, samples: &Mat<f64>, carrier: Carrier, range: &Range<usize>) -> Mat<f64> {
        let mut spread = Mat::zeros(samples.nrows(), range.len());
        for (i, sample) in range.clone().filter(|&i| self.components[i].carrier == carrier).zip(samples.col_iter()) {
            for (j, share) in row(&self.turn, i) {
                let mut column = spread.col_mut(j - range.start);
                column += share * sample;
            }
        }
        spread
    }

    /// The integrands are polynomials in `t = c_t^2 / 2` and `s = c_3^2 / 2`, under the measure
    /// `sqrt(2/pi) t^mu exp(-t - s) dt ds`, so Gauss rules are exact.
    pub(super) fn half_space(&self, gas: &Gas, members: &Members, carrier: Carrier) -> HalfSpace {
        let moments = |range: &Range<usize>| -> Vec<Moment> {
            self.components[range.clone()].iter().filter(|c| c.carrier == carrier).filter_map(|c| c.moment).collect()
        };
        let helicity = members.family.helicity;
        let degree = moments(&(members.even.start..members.odd.end)).into_iter().map(Moment::degree).max().unwrap_or(0);
        let count = degree.saturating_sub(helicity) / 2 + 1;
        let rules = [Rule::laguerre(count, helicity as f64), Rule::laguerre(count, 0.0)];
        let sample = |columns: usize, function: &dyn Fn(usize, f64, f64) -> f64| {
            Mat::from_fn(count * count, columns, |i, j| {
                let [(t, across), (s, normal)] =
                    [(0, i / count), (1, i % count)].map(|(k, at)| (rules[k].nodes[at], rules[k].weights[at]));
                (DIFFUSE * across * normal).sqrt() * function(j, t, s)
            })
        };
        let functions = |range: &Range<usize>, power: i32| {
            let moments = moments(range);
            let function = |j: usize, t, s: f64| moments[j].over_tangential(helicity, t, (2.0 * s).sqrt());
            let samples = sample(moments.len(), &|j, t, s| function(j, t, s) * (2.0 * s).sqrt().powi(power));
            self.spread(&samples, carrier, range)
        };
        let odd = functions(&members.odd, -1);
        HalfSpace {
            degree,
            across: sample(count, &|j, t, _| laguerre(j, helicity as f64, t)),
            normal: Mat::from_fn(count * count, count, |i, k| laguerre(k, 0.0, rules[1].nodes[i % count])),
            even: functions(&members.even, 0),
            onsager: &odd * self.odd_even(members) / gas.speed(carrier),
            odd,
        }
    }

    /// The matrix of a wall's law in one family.
    pub fn wall_matrix(&self, gas: &Gas, members: &Members, wall: &Wall) -> Mat<f64> {
        let build = || gas.carriers.iter().map(|&carrier| self.half_space(gas, members, carrier)).collect();
        let mut matrix = Mat::zeros(members.odd.len(), members.even.len());
        for (&carrier, space) in gas.carriers.iter().zip(members.half_spaces.get_or_init(build)) {
            let rows = space.odd.nrows();
            let sample = |mode: Polynomial| {
                let is_held = mode.across < space.across.ncols() && mode.normal < space.normal.ncols();
                let value = |i| space.across[(i, mode.across)] * space.normal[(i, mode.normal)];
                (0..rows).map(|i| if is_held { value(i) } else { 0.0 }).collect()
            };
            let impedance = wall.impedance(carrier, &[members.family], space.degree, vec![1.0; rows], sample);
            let even = if wall.law == WallLaw::Maxwell { &space.even } else { &space.onsager };
            let mut image = impedance.rest * even;
            for (excess, mode) in &impedance.modes {
                let mode = ColRef::from_slice(mode);
                image += mode * (*excess * (mode.transpose() * even));
            }
            matrix += space.odd.transpose() * image;
        }
        self.closed(members, matrix)
    }

    /// Navier, Stokes and Fourier's system for a real gas has more fluxes than gradients. Its law then sets only
    /// `A_eo u_o`. The closure gives the rest, since it puts `u_o` in the range of `P^-1 A_oe`:
    ///
    /// ```text
    /// Z  ->  P^-1 B B^T Z,      B a basis of the range of A_oe,      B^T P^-1 B = I
    /// ```
    fn closed(&self, members: &Members, law: Mat<f64>) -> Mat<f64> {
        let gradients = members.even.clone().filter(|&i| self.inertia[i] > 0.0).count();
        if members.odd.len() <= gradients {
            return law;
        }
        // The velocity has no rate, but lies in that range, so any weight serves.
        let weight = |i: usize| if self.rates[i] > 0.0 { 1.0 / self.rates[i] } else { 1.0 };
        let mut basis = Orthonormal::under(members.odd.clone().map(weight).collect());
        let flux = self.odd_even(members);
        for j in (0..members.even.len()).filter(|j| self.inertia[members.even.start + j] > 0.0) {
            basis.push(flux.col_as_slice(j).to_vec(), 0.0);
        }
        let range = Mat::from_fn(members.odd.len(), basis.vectors.len(), |i, j| basis.vectors[j][i]);
        ColRef::from_slice(&basis.weights).as_diagonal() * &range * (range.transpose() * law)
    }
}
