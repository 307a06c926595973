//! Knudsen layers: the solutions `exp(-gamma x_3 / Kn)` of `A_3 du/dx_3 + P u / Kn = 0`.

use super::basis::Family;
use super::{Members, Model, row};
use crate::numerics::largest;
use faer::{Mat, Side};

impl Model {
    /// The rates `gamma` of one family, slowest first.
    ///
    /// A layer carries no flux of a conserved quantity. Without those fluxes, `1/gamma` is an
    /// eigenvalue of `P^(-1/2) A_3 P^(-1/2)`.
    pub fn layer_rates(&self, members: &Members) -> Vec<f64> {
        let flux = &self.operators.flux[2];
        let is_conserved_flux = |i: usize| members.odd.contains(&i) && row(flux, i).any(|(j, _)| self.rates[j] == 0.0);
        let kept: Vec<usize> =
            (members.even.start..members.odd.end).filter(|&i| self.rates[i] > 0.0 && !is_conserved_flux(i)).collect();
        if kept.is_empty() {
            return Vec::new();
        }
        let entry = |i: usize, j: usize| flux.get(i, j).unwrap_or(&0.0) / (self.rates[i] * self.rates[j]).sqrt();
        let matrix = Mat::from_fn(kept.len(), kept.len(), |i, j| entry(kept[i], kept[j]));
        let lengths = matrix.self_adjoint_eigenvalues(Side::Lower).expect("a finite symmetric matrix");
        let negligible = 1e-12 * largest(lengths.iter().copied());
        lengths.iter().rev().filter(|&&length| length > negligible).map(|length| 1.0 / length).collect()
    }

    /// The thicknesses `1/gamma` of the thinnest and the widest layer in some `families`, if they have any.
    pub fn layer_thicknesses(&self, families: &[Family]) -> Option<[f64; 2]> {
        let members = self.operators.families.iter().filter(|members| families.contains(&members.family));
        let thicknesses = members.flat_map(|members| self.layer_rates(members)).map(|rate| [1.0 / rate; 2]);
        thicknesses.reduce(|[thinnest, widest], [own, _]| [thinnest.min(own), widest.max(own)])
    }

    /// A bound on the thickness `1/gamma` of the widest layer, from Gershgorin's circles.
    pub fn widest_layer(&self) -> f64 {
        let damped = |i: &usize| self.rates[*i] > 0.0;
        let circle = |i: usize| {
            let links = row(&self.operators.flux[2], i).filter(|(j, _)| damped(j));
            links.map(|(j, a)| a.abs() / (self.rates[i] * self.rates[j]).sqrt()).sum::<f64>()
        };
        largest((0..self.rates.len()).filter(damped).map(circle)).max(1.0)
    }
}
