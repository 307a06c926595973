//! The plane waves `exp(i omega t - gamma x_3 / Kn)` of the Boltzmann equation, far from any wall. Nothing
//! jumps there, so spherical harmonics serve in the place of the directions. With `u_n` the function of the speed
//! that multiplies the harmonic of rank `n` and helicity `mu`,
//!
//! ```text
//! (i omega Kn + L_n) u_n = gamma c (b_n u_(n-1) + b_(n+1) u_(n+1))        b_n^2 = (n^2 - mu^2) / (4 n^2 - 1)
//! ```
//!
//! Each `u_n` is expanded in the eigenvectors of `L_n`.

use super::collisions::Collisions;
use super::speeds::Speeds;
use crate::model::gas::Gas;
use crate::numerics::pencil::Pencil;
use faer::{Col, Mat, Side};
use num_complex::Complex64;

/// The numbers of speeds and of ranks, at a coarser level and a finer. A wave that outlives the Knudsen layers has a
/// small `omega Kn`, and each rank adds two powers of that. An even number of ranks has no molecule at rest.
const LEVELS: [[usize; 2]; 2] = [[8, 6], [10, 8]];

/// Those of one `helicity` at a `lag = omega Kn`, at the coarser level and the finer.
pub fn plane_waves(gas: &Gas, helicity: usize, lag: f64) -> Vec<Pencil> {
    LEVELS.iter().map(|&[speeds, ranks]| pencil(gas, Speeds::get(speeds), helicity, ranks, lag)).collect()
}

fn pencil(gas: &Gas, reduced: &Speeds, helicity: usize, ranks: usize, lag: f64) -> Pencil {
    let collisions = Collisions::new(gas, reduced, ranks);
    let size = collisions.loss.len();
    let speeds =
        Col::from_fn(size, |i| reduced.rule.nodes[i % reduced.len()] * gas.speed(gas.carriers[i / reduced.len()]));
    let mut pencil = Pencil { flux: Mat::zeros(ranks * size, ranks * size), damping: Vec::new() };
    let mut below = Mat::zeros(size, size);
    for (k, rank) in (helicity..helicity + ranks).enumerate() {
        let gain = |i: usize, j: usize| collisions.gains.get(rank).map_or(0.0, |gain| gain[(i, j)]);
        let matrix = Mat::from_fn(size, size, |i, j| f64::from(i == j) * collisions.loss[i] - gain(i, j));
        let eigen = matrix.self_adjoint_eigen(Side::Lower).expect("a finite symmetric matrix");
        // The rates of mass, energy and momentum are set to 0. Their round-off would rival the damping of slow sound.
        let conserved = [gas.species().len() + 1, 1].get(rank).copied().unwrap_or(0);
        let rates = (0..size).map(|i| if i < conserved { 0.0 } else { eigen.S()[i] });
        pencil.damping.extend(rates.map(|rate| Complex64::new(rate, lag)));
        if k > 0 {
            let b = ((rank * rank - helicity * helicity) as f64 / (4 * rank * rank - 1) as f64).sqrt();
            let link = b * eigen.U().transpose() * speeds.as_diagonal() * &below;
            pencil.flux.submatrix_mut(k * size, (k - 1) * size, size, size).copy_from(&link);
            pencil.flux.submatrix_mut((k - 1) * size, k * size, size, size).copy_from(link.transpose());
        }
        below = eigen.U().to_owned();
    }
    pencil
}
