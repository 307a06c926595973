//! Knudsen layers: the solutions `exp(-gamma x_3 / Kn)` of `A_3 du/dx_3 + P u / Kn = 0`.

use super::basis::Family;
use super::matrices::{Members, Model};
use crate::numerics::largest;
use crate::numerics::orthonormal::Orthonormal;
use crate::numerics::pencil::Pencil;
use crate::numerics::sparse::row;
use faer::{ColRef, Mat, Side};
use num_complex::Complex64;

/// A flux with no more than this share that is new is a sum of the others.
const DEPENDENT: f64 = 1e-10;

impl Model {
    /// The rates `gamma` of one family, slowest first.
    ///
    /// A layer carries no flux of a conserved quantity. Without those fluxes, `1/gamma` is an
    /// eigenvalue of `P^(-1/2) A_3 P^(-1/2)`.
    pub fn layer_rates(&self, members: &Members) -> Vec<f64> {
        let flux = &self.flux[2];
        let (conserved, damped): (Vec<usize>, Vec<usize>) =
            (members.even.start..members.odd.end).partition(|&i| self.rates[i] == 0.0);
        let scaled = |i: usize, j: usize| flux.get(i, j).unwrap_or(&0.0) / self.rates[i].sqrt();
        let mut fluxes = Orthonormal::under(vec![1.0; damped.len()]);
        // A uniform pressure has no damped flux, so that of the pressure mode is a sum of the others. Beside a trace,
        // round-off would hide that.
        for &j in conserved.iter().filter(|&&j| members.even.contains(&j) && self.components[j].decay() == 1) {
            fluxes.push(damped.iter().map(|&i| scaled(i, j)).collect(), DEPENDENT);
        }
        if damped.is_empty() {
            return Vec::new();
        }
        let size = damped.len();
        let mut matrix = Mat::from_fn(size, size, |i, j| scaled(damped[i], damped[j]) / self.rates[damped[j]].sqrt());
        for flux in fluxes.vectors.iter().map(|flux| ColRef::from_slice(flux)) {
            matrix -= flux * (flux.transpose() * &matrix);
            matrix -= (&matrix * flux) * flux.transpose();
        }
        let lengths = matrix.self_adjoint_eigenvalues(Side::Lower).expect("a finite symmetric matrix");
        let negligible = 1e-12 * largest(lengths.iter().copied()).max(1.0);
        lengths.iter().rev().filter(|&&length| length > negligible).map(|length| 1.0 / length).collect()
    }

    /// `A_3` and `P + i lag E`, in the first family of a `helicity` that the model has.
    pub fn plane_waves(&self, helicity: usize, lag: f64) -> Pencil {
        let members = self.families.iter().find(|members| members.family.helicity == helicity);
        let own: Vec<usize> = members.into_iter().flat_map(|members| members.even.start..members.odd.end).collect();
        Pencil {
            flux: Mat::from_fn(own.len(), own.len(), |i, j| *self.flux[2].get(own[i], own[j]).unwrap_or(&0.0)),
            damping: own.iter().map(|&i| Complex64::new(self.rates[i], lag * self.inertia[i])).collect(),
        }
    }

    /// The thicknesses `1/gamma` of the thinnest and the widest layer in some `families`, if they have any.
    pub fn layer_thicknesses(&self, families: &[Family]) -> Option<[f64; 2]> {
        let members = self.families.iter().filter(|members| families.contains(&members.family));
        let thicknesses = members.flat_map(|members| self.layer_rates(members)).map(|rate| [1.0 / rate; 2]);
        thicknesses.reduce(|[thinnest, widest], [own, _]| [thinnest.min(own), widest.max(own)])
    }

    /// A bound on the thickness `1/gamma` of the widest layer, from Gershgorin's circles.
    pub fn widest_layer(&self) -> f64 {
        let damped = |i: &usize| self.rates[*i] > 0.0;
        let circle = |i: usize| {
            let links = row(&self.flux[2], i).filter(|(j, _)| damped(j));
            links.map(|(j, a)| a.abs() / (self.rates[i] * self.rates[j]).sqrt()).sum::<f64>()
        };
        largest((0..self.rates.len()).filter(damped).map(circle)).max(1.0)
    }
}
