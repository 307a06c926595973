//! The flux matrices `A_i = <psi, c_i psi>` and the curvature terms, from one formula.
//!
//! `A_3` links `(n, s, mu)` to
//!
//! ```text
//! (n+1, s,   mu)  with  a sqrt(2(n+s) + 3)        a = sqrt(((n+1)^2 - mu^2) / ((2n+1)(2n+3)))
//! (n+1, s-1, mu)  with  a sqrt(2s)
//! ```
//!
//! The rotations `L_i = c_3 d/dc_i - c_i d/dc_3` act on `mu` alone and turn `c_3` into `-c_i`, so
//! `A_i = A_3 L_i - L_i A_3`. A molecule that flies along a bent axis `i` sees its velocity
//! rotate, which adds `-A_i L_i / r` to the streaming operator.

use super::basis::{Component, Family, Moment};
use crate::numerics::polynomials::ladder;
use sprs::{CsMat, TriMat};
use std::collections::HashMap;

/// Entries below this are the round-off of terms that cancel.
const CANCELLED: f64 = 1e-13;

/// The square matrix of `entries`, without those that are only round-off.
pub fn sparse(size: usize, entries: impl IntoIterator<Item = (usize, usize, f64)>) -> CsMat<f64> {
    let mut triplets = TriMat::new((size, size));
    for (i, j, value) in entries.into_iter().filter(|entry| entry.2.abs() > CANCELLED) {
        triplets.add_triplet(i, j, value);
    }
    triplets.to_csr()
}

fn cleaned(matrix: &CsMat<f64>, factor: f64) -> CsMat<f64> {
    sparse(matrix.rows(), matrix.iter().map(|(value, (i, j))| (i, j, factor * value)))
}

/// `<psi(upper, mu), c_3 psi(lower, mu)>`, where `upper` has the next rank.
fn raising(lower: Moment, upper: Moment, helicity: usize) -> f64 {
    let n = lower.rank;
    let a = (((n + 1).pow(2) - helicity.pow(2)) as f64 / ((2 * n + 1) * (2 * n + 3)) as f64).sqrt();
    let radial = |s: usize| match s.checked_sub(upper.index) {
        Some(0) => ((2 * (n + s) + 3) as f64).sqrt(),
        Some(1) => ((2 * s) as f64).sqrt(),
        _ => 0.0,
    };
    a * lower.plain().map(|(plain, share)| share * radial(plain.index)).sum::<f64>()
}

/// `A_3`, with only the links that `keep` accepts.
fn normal_flux(components: &[Component], keep: impl Fn(Moment, Moment) -> bool) -> CsMat<f64> {
    let mut entries = Vec::new();
    for (i, a) in components.iter().enumerate() {
        for (j, b) in components.iter().enumerate().filter(|(_, b)| b.family == a.family) {
            if let (Some(lower), Some(upper)) = (a.moment, b.moment)
                && upper.rank == lower.rank + 1
                && keep(lower, upper)
            {
                let value = raising(lower, upper, a.family.helicity);
                entries.extend([(i, j, value), (j, i, value)]);
            }
        }
    }
    sparse(components.len(), entries)
}

/// The antisymmetric matrix of `L_1` (`axis` 0) or `L_2`. It takes helicity `mu` to `mu + 1` with
/// the factor `-sqrt((n - mu)(n + mu + 1)) / 2`, times `sqrt2` from `mu = 0`. `L_2` also swaps
/// cosines and sines, and changes sign from a sine.
fn rotation(components: &[Component], axis: usize) -> CsMat<f64> {
    let index: HashMap<&Component, usize> = components.iter().zip(0..).collect();
    let mut entries = Vec::new();
    for (j, from) in components.iter().enumerate() {
        let (Some(moment), Family { helicity, sine }) = (from.moment, from.family) else { continue };
        let to = Component::new(moment, Family { helicity: helicity + 1, sine: sine ^ (axis == 1) });
        if let Some(&i) = index.get(&to) {
            let size = ladder(moment.rank, helicity) * if helicity == 0 { 0.5_f64.sqrt() } else { 0.5 };
            let value = if axis == 1 && sine { size } else { -size };
            entries.extend([(i, j, value), (j, i, -value)]);
        }
    }
    sparse(components.len(), entries)
}

/// The three flux matrices and the two curvature terms.
pub fn streaming(
    components: &[Component],
    keep: impl Fn(Moment, Moment) -> bool,
) -> ([CsMat<f64>; 3], [CsMat<f64>; 2]) {
    let normal = normal_flux(components, keep);
    let [(first, bend_first), (second, bend_second)] = [0, 1].map(|axis| {
        let turn = rotation(components, axis);
        let flux = cleaned(&(&(&normal * &turn) - &(&turn * &normal)), 1.0);
        let bend = cleaned(&(&flux * &turn), -1.0);
        (flux, bend)
    });
    ([first, second, normal], [bend_first, bend_second])
}
