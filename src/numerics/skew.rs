//! Solves `(tau + S) x = r` for many `tau` at once, where `S` is skew and links only two sets of unknowns:
//!
//! ```text
//! S = [ 0  -G^T ]
//!     [ G   0   ]
//! ```
//!
//! Reflections make `G = U B V^T`, with `B` bidiagonal (Golub and Kahan 1965). Taking the columns of `V` and `U`
//! in turn as a basis `Q` then makes a *chain* of `S`:
//!
//! ```text
//! (Q^T S Q)_(j+1, j) = s_j = -(Q^T S Q)_(j, j+1)
//! ```
//!
//! So each `tau` costs only a tridiagonal solve. Its pivots are `p_0 = tau` and `p_(j+1) = tau + s_j^2 / p_j`, which
//! have a positive real part if `tau` has, so no rows are exchanged.

use super::scalar::{Scalar, vectorised};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::householder::{
    apply_block_householder_sequence_on_the_left_in_place_scratch as reflection_scratch,
    apply_block_householder_sequence_on_the_left_in_place_with_conj as reflect,
};
use faer::linalg::matmul::matmul;
use faer::linalg::svd::bidiag::{bidiag_in_place, bidiag_in_place_scratch};
use faer::{Accum, Conj, Mat, MatMut, MatRef, Par};

/// The reflections are applied so many at a time.
const PANEL: usize = 8;

/// Its vectors come many at once: each unknown is a row of equally many values, and the rows follow each other.
pub struct Chain {
    /// `V` and `U`.
    bases: [Mat<f64>; 2],
    /// `s_j`. Where `U` has more columns than `V`, the chain has idle unknowns between them.
    links: Vec<f64>,
}

impl Chain {
    /// `G` has no more columns than rows.
    pub fn new(mut g: Mat<f64>) -> Self {
        let (rows, columns) = g.shape();
        let mut chain = Self { bases: [columns, rows].map(|n| Mat::identity(n, n)), links: vec![0.0; 2 * rows] };
        if columns == 0 {
            return chain;
        }
        let [mut left, mut right] = [columns, columns - 1].map(|count| Mat::zeros(PANEL.min(columns), count));
        let scratch = bidiag_in_place_scratch::<f64>(rows, columns, Par::Seq, Default::default());
        let mut scratch = MemBuffer::new(scratch.or(reflection_scratch::<f64>(rows, PANEL, rows)));
        let stack = MemStack::new(&mut scratch);
        bidiag_in_place(g.as_mut(), left.as_mut(), right.as_mut(), Par::Seq, stack, Default::default());

        for k in 0..columns {
            chain.links[2 * k] = g[(k, k)];
            chain.links[2 * k + 1] = if k + 1 < columns { -g[(k, k + 1)] } else { 0.0 };
        }
        let [v, u] = &mut chain.bases;
        reflect(g.as_ref(), left.as_ref(), Conj::No, u.as_mut(), Par::Seq, stack);
        let from_right = g.get(..columns - 1, 1..).transpose().to_owned();
        reflect(from_right.as_ref(), right.as_ref(), Conj::No, v.get_mut(1.., 1..), Par::Seq, stack);
        chain
    }

    /// The unknowns of the chain.
    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// `y = Q^T x`, for rows of this `width`. `x` has the first set and then the second. Idle rows are not written.
    pub fn enter(&self, x: &[f64], y: &mut [f64], width: usize) {
        let x = MatRef::from_column_major_slice(x, width, x.len() / width);
        let mut pairs = MatMut::from_column_major_slice_mut(y, 2 * width, self.len() / 2);
        for (set, basis) in self.bases.iter().enumerate() {
            let own = x.subcols(set * self.bases[0].nrows(), basis.nrows());
            let target = pairs.as_mut().submatrix_mut(set * width, 0, width, basis.ncols());
            matmul(target, Accum::Replace, own, basis, 1.0, Par::Seq);
        }
    }

    /// `x = Q y`.
    pub fn leave(&self, y: &[f64], x: &mut [f64], width: usize) {
        let pairs = MatRef::from_column_major_slice(y, 2 * width, self.len() / 2);
        let mut x = MatMut::from_column_major_slice_mut(x, width, x.len() / width);
        for (set, basis) in self.bases.iter().enumerate() {
            let own = pairs.submatrix(set * width, 0, width, basis.ncols());
            let target = x.as_mut().subcols_mut(set * self.bases[0].nrows(), basis.nrows());
            matmul(target, Accum::Replace, own, basis.transpose(), 1.0, Par::Seq);
        }
    }

    /// `1 / p_j`, in rows that have one value for each of the `shifts` `tau`.
    pub fn inverse_pivots<T: Scalar>(&self, shifts: &[T]) -> Vec<T> {
        let mut inverses = Vec::with_capacity(self.len() * shifts.len());
        inverses.extend(shifts.iter().map(|&tau| T::from(1.0) / tau));
        for (j, link) in self.links[..self.len() - 1].iter().enumerate() {
            for (k, &tau) in shifts.iter().enumerate() {
                inverses.push(T::from(1.0) / (tau + inverses[j * shifts.len() + k] * (link * link)));
            }
        }
        inverses
    }

    /// `y <- (tau + Q^T S Q)^-1 y`, given `1 / p_j` for each value of row `j`.
    pub fn solve<T: Scalar, I: Iterator<Item = T>>(&self, y: &mut [T], inverse_pivots: impl Fn(usize) -> I) {
        let width = y.len() / self.len();
        vectorised(
            #[inline(always)]
            || {
                // Forward, z_j = (y_j - s_(j-1) z_(j-1)) / p_j.
                y[..width].iter_mut().zip(inverse_pivots(0)).for_each(|(value, inverse)| *value *= inverse);
                for j in 1..self.len() {
                    let (before, row) = y[(j - 1) * width..][..2 * width].split_at_mut(width);
                    let link = self.links[j - 1];
                    for ((value, &before), inverse) in row.iter_mut().zip(&*before).zip(inverse_pivots(j)) {
                        *value = (*value - before * link) * inverse;
                    }
                }
                // Back, x_j = z_j + s_j x_(j+1) / p_j.
                for j in (0..self.len() - 1).rev() {
                    let (row, after) = y[j * width..][..2 * width].split_at_mut(width);
                    let link = self.links[j];
                    for ((value, &after), inverse) in row.iter_mut().zip(&*after).zip(inverse_pivots(j)) {
                        *value += after * link * inverse;
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::scattered;

    #[test]
    fn the_solution_gives_back_the_right_hand_side() {
        let shifts = [0.01, 3.0];
        for (rows, columns) in [(3, 0), (3, 1), (5, 5), (23, 19)] {
            let g = Mat::from_fn(rows, columns, |i, j| scattered(7 * i * i + i * j + 3 * j));
            let chain = Chain::new(g.clone());
            let side: Vec<f64> = (0..2 * (rows + columns)).map(scattered).collect();
            let (mut y, mut x) = (vec![0.0; 2 * chain.len()], side.clone());
            let inverses = chain.inverse_pivots(&shifts);
            chain.enter(&side, &mut y, 2);
            chain.solve(&mut y, |j| inverses[2 * j..].iter().copied());
            chain.leave(&y, &mut x, 2);

            let mut residual: Vec<f64> = (0..x.len()).map(|k| side[k] - shifts[k % 2] * x[k]).collect();
            for (i, j, k) in ndarray::indices([rows, columns, 2]) {
                residual[2 * (columns + i) + k] -= g[(i, j)] * x[2 * j + k];
                residual[2 * j + k] += g[(i, j)] * x[2 * (columns + i) + k];
            }
            assert!(residual.iter().all(|value| value.abs() < 1e-11), "{rows} x {columns}: {residual:?}");
        }
    }
}
