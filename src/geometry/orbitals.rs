//! Splits a tensor of one curved mode into the parts whose Cartesian components have one angular order `j`.

use crate::model::basis::Family;
use crate::numerics::polynomials::ladder;
use faer::{Mat, Side};
use std::f64::consts::SQRT_2;

/// The families of a moment of rank `n` that have a `sine` or lack one, the orders `j`, and a column for each: the
/// eigenvectors of the angular Laplacian on those families.
///
/// It is tridiagonal in the helicity `mu`, and its link from `mu = 0` has a factor `sqrt2` more:
///
/// ```text
///                       diagonal                         from mu to mu + 1                   eigenvalues
/// cylinder, mode m      m                                +-ladder(n, mu) / 2                 +-j
/// sphere, degree l      l(l + 1) + n(n + 1) - 2 mu^2     ladder(l, mu) ladder(n, mu)         j(j + 1)
/// ```
///
/// The cylinder's is the root of the Laplacian. Its link is positive toward a family that is odd along `phi`.
pub fn orbitals(is_sphere: bool, order: usize, rank: usize, sine: bool) -> (Vec<Family>, Vec<usize>, Mat<f64>) {
    let highest = if is_sphere { rank.min(order) } else { rank };
    let families: Vec<Family> = Family::up_to(highest).filter(|family| family.sine == sine).collect();
    let diagonal = |mu: usize| if is_sphere { order * (order + 1) + rank * (rank + 1) - 2 * mu * mu } else { order };
    let link = |upper: Family| {
        let mu = upper.helicity - 1;
        let of_cylinder = if upper.is_odd_along(0) { 0.5 } else { -0.5 };
        ladder(rank, mu) * if mu == 0 { SQRT_2 } else { 1.0 } * if is_sphere { ladder(order, mu) } else { of_cylinder }
    };
    let entry = |i: usize, j: usize| match i.checked_sub(j) {
        Some(0) => diagonal(families[i].helicity) as f64,
        Some(1) => link(families[i]),
        _ => 0.0,
    };
    let matrix = Mat::from_fn(families.len(), families.len(), entry);
    let eigen = matrix.self_adjoint_eigen(Side::Lower).expect("a finite symmetric matrix");
    let order = |&value: &f64| if is_sphere { (value + 0.25).sqrt() - 0.5 } else { value.abs() }.round() as usize;
    (families, eigen.S().column_vector().iter().map(order).collect(), eigen.U().to_owned())
}
