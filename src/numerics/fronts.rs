//! The LU factors of a matrix that is a sum of dense squares, each overlapping the next:
//!
//! ```text
//! [ F_11  F_12        ]      F_11 is factorised, and F_22 - F_21 F_11^-1 F_12
//! [ F_21  F_22 + ...  ]      is added to the corner of the next square.
//! [             ...   ]
//! ```

use super::scalar::{Scalar, add_multiple, vectorised};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, Par};

/// Substitution takes this many columns in one pass over the right-hand side.
const PANEL: usize = 4;

/// One square, by its rows in the whole matrix.
#[derive(Clone, Copy, Debug)]
pub struct Square {
    pub start: usize,
    pub size: usize,
    /// Its rows before those that it shares with the next.
    pub pivots: usize,
}

pub struct Fronts<T> {
    squares: Vec<Square>,
    /// Each square by columns, as `[L U, F_11^-1 F_12; F_21, unused]`, with the diagonal of `U` inverted.
    values: Vec<T>,
    /// For each row, the one of its square that exchanges put in its place, and the factor by which it was scaled.
    order: Vec<usize>,
    scales: Vec<f64>,
}

/// Scales the first rows of a square to a largest entry of 1, and writes their factors to `scales`.
#[inline(always)]
fn equilibrate<T: Scalar>(square: &mut [T], size: usize, scales: &mut [f64]) {
    scales.fill(f64::MIN_POSITIVE);
    for column in square.chunks_exact(size) {
        for (most, value) in scales.iter_mut().zip(column) {
            *most = if value.size() > *most { value.size() } else { *most };
        }
    }
    for scale in scales.iter_mut() {
        *scale = 1.0 / *scale;
    }
    for column in square.chunks_exact_mut(size) {
        for (value, &scale) in column.iter_mut().zip(scales.iter()) {
            *value = *value * scale;
        }
    }
}

impl<T: Scalar> Fronts<T> {
    /// `fill` is given each square's number, and its zeros by columns. A singular matrix gives factors that are
    /// huge or not finite.
    pub fn new(squares: Vec<Square>, mut fill: impl FnMut(usize, &mut [T])) -> Self {
        let widest = squares.iter().map(|square| square.size).max().unwrap_or(0);
        let rows = squares.iter().map(|square| square.pivots).sum();
        let mut scratch = MemBuffer::new(lu_in_place_scratch::<usize, T>(widest, widest, Par::Seq, Default::default()));
        let mut values = vec![T::from(0.0); squares.iter().map(|square| square.size.pow(2)).sum()];
        let (mut order, mut scales, mut inverse) = (vec![0; rows], vec![0.0; rows], vec![0; widest]);
        let mut complement = Mat::<T>::zeros(0, 0);
        let mut offset = 0;
        for (number, &Square { start, size, pivots }) in squares.iter().enumerate() {
            let square = &mut values[offset..][..size * size];
            offset += size * size;
            fill(number, square);
            for (column, terms) in square.chunks_exact_mut(size).zip(0..complement.ncols()) {
                add_multiple(column, T::from(1.0), complement.col_as_slice(terms));
            }
            vectorised(
                #[inline(always)]
                || equilibrate(square, size, &mut scales[start..][..pivots]),
            );

            let square = MatMut::from_column_major_slice_mut(square, size, size);
            let (mut lu, mut right, below, corner) = square.split_at_mut(pivots, pivots);
            let order = &mut order[start..][..pivots];
            let stack = MemStack::new(&mut scratch);
            lu_in_place(lu.rb_mut(), order, &mut inverse[..pivots], Par::Seq, stack, Default::default());
            let mut exchanged = Mat::from_fn(pivots, size - pivots, |i, j| right[(order[i], j)]);
            solve_unit_lower_triangular_in_place(lu.rb(), exchanged.as_mut(), Par::Seq);
            solve_upper_triangular_in_place(lu.rb(), exchanged.as_mut(), Par::Seq);
            right.copy_from(&exchanged);
            complement = corner.to_owned();
            matmul(complement.as_mut(), Accum::Add, below.rb(), right.rb(), T::from(-1.0), Par::Seq);
            for k in 0..pivots {
                lu[(k, k)] = T::from(1.0) / lu[(k, k)];
            }
        }
        Self { squares, values, order, scales }
    }

    /// Replaces a right-hand side by its solution. The squares are so small that plain loops over
    /// their columns beat calls into a library, once they are compiled for the processor's vectors.
    pub fn solve(&self, x: &mut [T]) {
        vectorised(
            #[inline(always)]
            || self.substitute(x),
        );
    }

    #[inline(always)]
    fn substitute(&self, x: &mut [T]) {
        let mut exchanged = Vec::new();
        let mut offset = 0;
        for &Square { start, size, pivots } in &self.squares {
            let square = &self.values[offset..][..size * size];
            offset += size * size;
            let x = &mut x[start..][..size];
            exchanged.clear();
            exchanged.extend(self.order[start..][..pivots].iter().map(|&from| x[from] * self.scales[start + from]));
            x[..pivots].copy_from_slice(&exchanged);

            let (own, shared) = x.split_at_mut(pivots);
            eliminate(square, own, shared);
        }
        for &Square { start, size, pivots } in self.squares.iter().rev() {
            offset -= size * size;
            let (own, shared) = x[start..][..size].split_at_mut(pivots);
            subtract_columns(own, &self.values[offset + size * pivots..], size, shared);
        }
    }
}

/// One step forward, with a `square` that holds `[L U, ..; F_21, ..]` by columns and has the diagonal of `U`
/// inverted: `own <- (L U)^-1 own`, and `shared -= F_21 own`.
#[inline(always)]
fn eliminate<T: Scalar>(square: &[T], own: &mut [T], shared: &mut [T]) {
    let pivots = own.len();
    let size = pivots + shared.len();
    // The full panels are kept apart from the last, so that their loops are unrolled.
    let in_panels = pivots - pivots % PANEL;
    for first in (0..in_panels).step_by(PANEL) {
        forward(square, size, own, first, PANEL);
    }
    forward(square, size, own, in_panels, pivots % PANEL);
    backward(square, size, own, in_panels, pivots % PANEL);
    for first in (0..in_panels).step_by(PANEL).rev() {
        backward(square, size, own, first, PANEL);
    }
    subtract_columns(shared, &square[pivots..], size, own);
}

/// Substitution in `width` columns of `L`, from the `first` on.
#[inline(always)]
fn forward<T: Scalar>(square: &[T], size: usize, x: &mut [T], first: usize, width: usize) {
    let (panel, below) = x[first..].split_at_mut(width);
    for k in 0..width {
        let column = &square[(first + k) * size + first..][..width];
        for i in k + 1..width {
            panel[i] -= column[i] * panel[k];
        }
    }
    if !below.is_empty() {
        subtract_columns(below, &square[first * size + first + width..], size, panel);
    }
}

/// The same in `U`.
#[inline(always)]
fn backward<T: Scalar>(square: &[T], size: usize, x: &mut [T], first: usize, width: usize) {
    let (above, panel) = x.split_at_mut(first);
    let panel = &mut panel[..width];
    for k in (0..width).rev() {
        let column = &square[(first + k) * size + first..][..width];
        panel[k] *= column[k];
        for i in 0..k {
            panel[i] -= column[i] * panel[k];
        }
    }
    subtract_columns(above, &square[first * size..], size, panel);
}

/// `y -= A x`, where the columns of `A` start `stride` apart.
#[inline(always)]
fn subtract_columns<T: Scalar>(y: &mut [T], columns: &[T], stride: usize, x: &[T]) {
    let rows = y.len();
    let column = |k: usize| &columns[k * stride..][..rows];
    let (panels, rest) = x.as_chunks::<PANEL>();
    for (number, x) in panels.iter().enumerate() {
        let k = number * PANEL;
        let [a, b, c, d] = [column(k), column(k + 1), column(k + 2), column(k + 3)];
        for i in 0..rows {
            y[i] -= (a[i] * x[0] + b[i] * x[1]) + (c[i] * x[2] + d[i] * x[3]);
        }
    }
    for (k, &x) in (x.len() - rest.len()..).zip(rest) {
        for (y, &entry) in y.iter_mut().zip(column(k)) {
            *y -= entry * x;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::scattered;

    /// The squares have zeros on their diagonals, so rows must be exchanged.
    #[test]
    fn the_solution_gives_back_the_right_hand_side() {
        let squares = [(0, 5, 3), (3, 6, 4), (7, 4, 4)].map(|(start, size, pivots)| Square { start, size, pivots });
        let entry =
            |number: usize, i: usize, j: usize| f64::from(i != j) * scattered(97 * number + 7 * i * i + i * j + j);
        let fronts = Fronts::new(squares.into(), |number, square| {
            let size = squares[number].size;
            square.iter_mut().enumerate().for_each(|(k, value)| *value = entry(number, k % size, k / size));
        });
        let mut residual: Vec<f64> = (0..11).map(scattered).collect();
        let mut x = residual.clone();
        fronts.solve(&mut x);
        for (number, square) in squares.iter().enumerate() {
            for (i, j) in ndarray::indices([square.size; 2]) {
                residual[square.start + i] -= entry(number, i, j) * x[square.start + j];
            }
        }
        assert!(residual.iter().all(|value| value.abs() < 1e-12), "{residual:?}");
    }
}
