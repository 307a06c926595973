//! The matrices of one gas in one theory.

use super::basis::{Component, Family};
use super::gas::Gas;
use crate::numerics::sparse::mapped;
use faer::Mat;
use sprs::CsMat;
use std::ops::Range;
use std::sync::OnceLock;

/// The models of each theory that are kept: enough for a comparison of all that people use, in two gases.
pub const KEPT_MODELS: usize = 48;

/// Functions of one carrier and family, in coordinates in which the integral is the plain dot product.
#[derive(Clone)]
pub struct HalfSpace {
    /// The highest degree of a wall's mode that they tell apart.
    pub degree: usize,
    /// The two factors of those modes: `L_j(c_t^2 / 2)` in column `j`, and `L_k(c_3^2 / 2)` in column `k`.
    pub across: Mat<f64>,
    pub normal: Mat<f64>,
    /// `psi_o / c_3`, `psi_e`, and what `pbc` has in the place of `psi_e`.
    pub odd: Mat<f64>,
    pub even: Mat<f64>,
    pub onsager: Mat<f64>,
}

/// The components of one [`Family`]: the only ones that `A_3` and a wall link to each other.
pub struct Members {
    pub family: Family,
    pub even: Range<usize>,
    pub odd: Range<usize>,
    /// For each carrier.
    pub(super) half_spaces: OnceLock<Vec<HalfSpace>>,
}

/// They do not depend on the Knudsen number.
pub struct Model {
    pub components: Vec<Component>,
    pub families: Vec<Members>,
    /// Column `j` is component `j` in the basis functions; see [`Gas::turn`].
    pub(super) turn: CsMat<f64>,
    /// `A_1`, `A_2`, `A_3`.
    pub flux: [CsMat<f64>; 3],
    /// The term, times `1/r`, that appears when axis 1 or axis 2 bends with radius `r`.
    pub curvature: [CsMat<f64>; 2],
    /// The diagonals of `E` and of `P`.
    pub inertia: Vec<f64>,
    pub rates: Vec<f64>,
    /// The component that holds each of the gas's slots, if the theory has it.
    pub slots: Vec<Option<usize>>,
}

impl Model {
    /// Completes the matrices of `components`, which are sorted by family with the even ones first.
    pub(super) fn new(
        gas: &Gas,
        components: Vec<Component>,
        turn: CsMat<f64>,
        (flux, curvature): ([CsMat<f64>; 3], [CsMat<f64>; 2]),
        [inertia, rates]: [Vec<f64>; 2],
    ) -> Self {
        let mut families = Vec::new();
        let mut start = 0;
        for run in components.chunk_by(|a, b| a.family == b.family) {
            let middle = start + run.iter().filter(|c| !c.odd).count();
            let (even, odd) = (start..middle, middle..start + run.len());
            families.push(Members { family: run[0].family, even, odd, half_spaces: OnceLock::new() });
            start += run.len();
        }
        let slots = gas.slots.iter().map(|slot| components.iter().position(|c| c == slot)).collect();
        Self { components, families, turn, flux, curvature, inertia, rates, slots }
    }
}

/// `turn^T matrix turn`.
pub fn turned(matrix: &CsMat<f64>, turn: &CsMat<f64>) -> CsMat<f64> {
    mapped(&(&turn.transpose_view().to_csr() * &(matrix * turn)), |_, _, value| value)
}
