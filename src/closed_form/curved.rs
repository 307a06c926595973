//! A curved layer is a sum of plane layers `a` over all directions, so it has the same rate `gamma`. Each of its
//! Cartesian components obeys Helmholtz's equation, and so is a sum of Bessel functions of `z = gamma r / Kn`:
//!
//! ```text
//!             on the inner wall           on the outer wall
//! channel     exp(-z) a                   exp(z) a*
//! cylinder    sum of K_j(z) Pi_j a        sum of I_j(z) Pi_j a*
//! sphere      sum of k_j(z) Pi_j a        sum of i_j(z) Pi_j a*
//! ```
//!
//! `a*` is `a` with its odd components negated. `Pi_j` projects on the part whose Cartesian components have the
//! angular order `j`. It acts on the helicities of one moment. On a sphere its entries are products of two
//! Clebsch-Gordan coefficients.

use super::plane::Plane;
use super::{Equations, Factor, Jitter, Layer, Part};
use crate::geometry::orbitals::orbitals;
use crate::model::basis::{Component, Family};
use crate::numerics::scalar::add_multiple;
use num_complex::Complex64;
use std::collections::BTreeMap;

/// `Pi_j a` for each `j`, where `a` is within one `family`.
fn project(
    equations: &Equations,
    family: Family,
    a: &[Complex64],
    jitter: &mut Jitter,
) -> Vec<(usize, Vec<Complex64>)> {
    let components = &equations.sector.components;
    let (is_sphere, order) = (equations.problem.domain.chart().dimension() == 2, equations.mode()[0]);
    let mut shares = BTreeMap::new();
    for rank in family.helicity..=equations.highest_rank() {
        let (families, orders, vectors) = orbitals(is_sphere, order, rank, family.sine);
        let own = family.helicity - families[0].helicity;
        for source in equations.components_of(family) {
            let Some(moment) = components[source].moment.filter(|moment| moment.rank == rank) else { continue };
            for (mu, &other) in families.iter().enumerate() {
                // In a cylinder's uniform mode, the shares of the families that the sector lacks cancel.
                let wanted = Component::new(components[source].carrier, moment, other);
                let Some(target) = components.iter().position(|c| *c == wanted) else { continue };
                for (k, &j) in orders.iter().enumerate() {
                    let share = shares.entry(j).or_insert_with(|| vec![Complex64::ZERO; a.len()]);
                    share[target] += jitter.real(vectors[(mu, k)] * vectors[(own, k)]) * a[source];
                }
            }
        }
    }
    shares.into_iter().collect()
}

/// The sum of `k_j(gamma x)` times its share, as `exp(-gamma x)` times powers of `x`, but for a constant factor:
///
/// ```text
/// k_j(z) ~ exp(-z) / z   times the sum over k <= j of   (j + k)! / (k! (j - k)!) (2z)^-k
/// ```
fn powers(rate: Complex64, shares: &[(usize, Vec<Complex64>)]) -> Vec<(Factor, Vec<Complex64>)> {
    let mut terms: Vec<(Factor, Vec<Complex64>)> = Vec::new();
    for (j, share) in shares {
        let mut coefficient = Complex64::ONE;
        for k in 0..=*j {
            if k == terms.len() {
                terms.push((Factor::Power(-1 - k as i32), vec![Complex64::ZERO; share.len()]));
            }
            add_multiple(&mut terms[k].1, coefficient, share);
            coefficient *= ((j + k + 1) * (j - k)) as f64 / (2 * (k + 1)) as f64 / rate;
        }
    }
    terms
}

/// The layer on the wall on one `side`.
pub fn layer(equations: &Equations, plane: &Plane, side: usize, jitter: &mut Jitter) -> Part {
    let mut a = plane.vector.clone();
    if side == 1 {
        a[equations.sector.evens..].iter_mut().for_each(|odd| *odd = -*odd);
    }
    let terms = match (equations.problem.domain.chart().dimension(), side) {
        (0, _) => vec![(Factor::Power(0), a)],
        (2, 0) => powers(plane.rate, &project(equations, plane.family, &a, jitter)),
        _ => project(equations, plane.family, &a, jitter).into_iter().map(|(j, a)| (Factor::Bessel(j), a)).collect(),
    };
    Part { layer: Some(Layer { rate: plane.rate, side, helicity: plane.family.helicity }), lead: 0, terms, unit: None }
}
