//! A frontal LU factorisation of `K + s M`, on faer's dense kernels.
//!
//! Neighbouring blocks of the grid share only the even components of one node. So the blocks are
//! eliminated in turn, each in a dense *front* that hands its Schur complement to the next.
//!
//! Inside a block `K` is diagonal plus antisymmetric. An unknown `z` there with a diagonal `d` that
//! is safe to divide by, and no link to another such unknown, is *condensed* first: it adds
//! `K_zi K_zj / d` to entry `(i, j)` and leaves the front. That about halves a front.

use super::System;
use crate::numerics::fronts::{eliminate, subtract_columns};
use crate::numerics::scalar::{Over, Scalar};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::traits::pulp::Arch;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use std::ops::Range;

/// A condensed diagonal is at least this fraction of the largest entry in its row. The factors then
/// keep six digits or more, and refinement restores the rest.
const SAFE_PIVOT: f64 = 1e-5;
const ABSENT: usize = usize::MAX;

/// One front: a square of its pivots and then the unknowns that it shares with the next, holding
///
/// ```text
/// [ L U of F_11     F_11^-1 F_12 ]
/// [ F_21            unused       ]
/// ```
///
/// with the diagonal of `U` inverted.
struct Front {
    /// Its part of [`Factors::pivots`].
    pivots: Range<usize>,
    shared: Range<usize>,
    /// Its start in [`Factors::values`].
    offset: usize,
}

impl Front {
    fn size(&self) -> usize {
        self.pivots.len() + self.shared.len()
    }
}

#[derive(Clone, Copy)]
struct Pivot {
    unknown: usize,
    /// The equation that row exchanges put in its place, and that equation's scale.
    equation: usize,
    scale: f64,
}

pub struct Factors<'a, T, E> {
    system: &'a System<'a, E>,
    /// Each condensed unknown, with the inverse of its diagonal.
    condensed: Vec<(usize, T)>,
    fronts: Vec<Front>,
    pivots: Vec<Pivot>,
    values: Vec<T>,
}

impl<'a, E: Scalar, T: Over<E>> Factors<'a, T, E> {
    /// Factorises `K + shift M`. A singular matrix gives factors that are huge or not finite.
    pub fn new(system: &'a System<'a, E>, shift: T, condense: bool) -> Self {
        let mut factors =
            Self { system, condensed: Vec::new(), fronts: Vec::new(), pivots: Vec::new(), values: Vec::new() };
        let stored = factors.plan(shift, condense);
        factors.values = vec![T::from(0.0); stored];
        let widest = factors.fronts.iter().map(Front::size).max().unwrap_or(0);
        let mut scratch = MemBuffer::new(lu_in_place_scratch::<usize, T>(widest, widest, Par::Seq, Default::default()));
        let mut complement = Mat::zeros(system.sector.evens, system.sector.evens);
        let mut links = Vec::new();
        Arch::new().dispatch(
            #[inline(always)]
            || {
                for number in 0..factors.fronts.len() {
                    factors.gather(number, shift, complement.as_ref(), &mut links);
                    factors.eliminate(number, &mut complement, MemStack::new(&mut scratch));
                }
            },
        );
        factors
    }

    /// Chooses what is condensed and lays out the fronts. Returns the number of values they hold.
    fn plan(&mut self, shift: T, condense: bool) -> usize {
        let System { sector, grid, mass, .. } = self.system;
        let mut linked = vec![false; mass.len()];
        let mut offset = 0;
        self.pivots.reserve(mass.len());
        for (number, block) in grid.blocks.iter().enumerate() {
            let (start, next) =
                (block.first * sector.size(), (block.first + block.stencil.points.nodes.len()) * sector.size());
            let is_last = number + 1 == grid.blocks.len();
            let (end, shared) = if is_last { (mass.len(), 0) } else { (next, sector.evens) };
            let first = self.pivots.len();
            for z in start..end {
                let inside = condense && (start + sector.evens..next).contains(&z) && !linked[z];
                if let Some(inverse) = inside.then(|| self.safe_inverse(z, shift)).flatten() {
                    self.system.row(z).0.iter().for_each(|&j| linked[j as usize] = true);
                    self.condensed.push((z, inverse));
                } else {
                    self.pivots.push(Pivot { unknown: z, equation: z, scale: 1.0 });
                }
            }
            let front = Front { pivots: first..self.pivots.len(), shared: end..end + shared, offset };
            offset += front.size().pow(2);
            self.fronts.push(front);
        }
        offset
    }

    fn safe_inverse(&self, z: usize, shift: T) -> Option<T> {
        let (columns, values) = self.system.row(z);
        let diagonal = T::from(values[columns.binary_search(&(z as u32)).ok()?]) + shift * self.system.mass[z];
        let most = diagonal.size() / SAFE_PIVOT;
        let is_safe = values.iter().all(|value| value.size() < most);
        is_safe.then(|| T::from(1.0) / diagonal)
    }

    /// Fills a front from the matrix, the condensed unknowns and the last front's complement.
    /// `links` is room to work in.
    #[inline(always)]
    fn gather(&mut self, number: usize, shift: T, complement: MatRef<'_, T>, links: &mut Vec<T>) {
        let front = &self.fronts[number];
        let (pivots, size) = (&self.pivots[front.pivots.clone()], front.size());
        let start = pivots[0].unknown;
        let unknowns = pivots.iter().map(|pivot| pivot.unknown).chain(front.shared.clone());
        let mut place = vec![ABSENT; front.shared.end - start];
        unknowns.clone().enumerate().for_each(|(k, unknown)| place[unknown - start] = k);
        let place_of = |column: u32| place.get((column as usize).wrapping_sub(start)).copied().unwrap_or(ABSENT);
        let values = &mut self.values[front.offset..][..size * size];

        for (i, unknown) in unknowns.enumerate() {
            // The corner among the shared unknowns belongs to the next front.
            let width = if i < pivots.len() { size } else { pivots.len() };
            let (columns, entries) = self.system.row(unknown);
            for (j, &entry) in columns.iter().map(|&column| place_of(column)).zip(entries).filter(|(j, _)| *j < width) {
                values[j * size + i] = T::from(entry);
            }
            if i < pivots.len() {
                values[i * size + i] += shift * self.system.mass[unknown];
            }
        }
        for j in 0..complement.ncols() {
            values[j * size..].iter_mut().zip(complement.col(j).iter()).for_each(|(value, &term)| *value += term);
        }
        let before = |unknown: usize| self.condensed.partition_point(|entry| entry.0 < unknown);
        let condensed = &self.condensed[before(start)..before(front.shared.start)];
        links.clear();
        links.resize(2 * size * condensed.len(), T::from(0.0));
        let (plain, divided) = links.split_at_mut(size * condensed.len());
        for (k, &(z, inverse)) in condensed.iter().enumerate() {
            let (columns, entries) = self.system.row(z);
            for (i, &entry) in columns.iter().map(|&column| place_of(column)).zip(entries).filter(|(i, _)| *i != ABSENT)
            {
                (plain[k * size + i], divided[k * size + i]) = (T::from(entry), inverse * entry);
            }
        }
        let [plain, divided] =
            [plain, divided].map(|links| MatRef::from_column_major_slice(links, size, condensed.len()));
        let square = MatMut::from_column_major_slice_mut(values, size, size);
        matmul(square, Accum::Add, plain, divided.transpose(), T::from(1.0), Par::Seq);
    }

    /// Scales the rows of a front, factorises it, and writes its Schur complement.
    #[inline(always)]
    fn eliminate(&mut self, number: usize, complement: &mut Mat<T>, stack: &mut MemStack) {
        let front = &self.fronts[number];
        let (pivots, size) = (&mut self.pivots[front.pivots.clone()], front.size());
        let (count, values) = (pivots.len(), &mut self.values[front.offset..][..size * size]);
        let mut scales = vec![f64::MIN_POSITIVE; count];
        for column in values.chunks_exact(size) {
            scales
                .iter_mut()
                .zip(column)
                .for_each(|(most, value)| *most = if value.size() > *most { value.size() } else { *most });
        }
        scales.iter_mut().for_each(|scale| *scale = 1.0 / *scale);
        for column in values.chunks_exact_mut(size) {
            column.iter_mut().zip(&scales).for_each(|(value, &scale)| *value = *value * scale);
        }

        let (mut lu, mut right, below, corner) =
            MatMut::from_column_major_slice_mut(values, size, size).split_at_mut(count, count);
        let (mut order, mut inverse) = (vec![0_usize; count], vec![0; count]);
        lu_in_place(lu.rb_mut(), &mut order, &mut inverse, Par::Seq, stack, Default::default());
        for (k, &from) in order.iter().enumerate() {
            (pivots[k].equation, pivots[k].scale) = (pivots[from].unknown, scales[from]);
        }
        if !front.shared.is_empty() {
            let exchanged = Mat::from_fn(count, right.ncols(), |i, j| right[(order[i], j)]);
            right.copy_from(exchanged);
            solve_unit_lower_triangular_in_place(lu.rb(), right.rb_mut(), Par::Seq);
            solve_upper_triangular_in_place(lu.rb(), right.rb_mut(), Par::Seq);
            complement.copy_from(corner);
            matmul(complement.as_mut(), Accum::Add, below.rb(), right.rb(), T::from(-1.0), Par::Seq);
        }
        for k in 0..count {
            lu[(k, k)] = T::from(1.0) / lu[(k, k)];
        }
    }

    /// Replaces a right-hand side by its solution.
    pub fn solve(&self, x: &mut [T]) {
        Arch::new().dispatch(
            #[inline(always)]
            || self.substitute(x),
        );
    }

    #[inline(always)]
    fn substitute(&self, x: &mut [T]) {
        for &(z, inverse) in &self.condensed {
            let ((columns, values), own) = (self.system.row(z), x[z]);
            let scaled = own * inverse;
            columns.iter().zip(values).for_each(|(&i, &value)| x[i as usize] += scaled * value);
            x[z] = own;
        }
        let mut y = Vec::new();
        for front in &self.fronts {
            let pivots = &self.pivots[front.pivots.clone()];
            y.clear();
            y.extend(pivots.iter().map(|pivot| x[pivot.equation] * pivot.scale));
            eliminate(&self.values[front.offset..], &mut y, &mut x[front.shared.clone()]);
            pivots.iter().zip(&y).for_each(|(pivot, &value)| x[pivot.unknown] = value);
        }
        for front in self.fronts.iter().rev().skip(1) {
            let pivots = &self.pivots[front.pivots.clone()];
            let right = &self.values[front.offset + front.size() * pivots.len()..];
            y.clear();
            y.resize(pivots.len(), T::from(0.0));
            subtract_columns(&mut y, right, front.size(), &x[front.shared.clone()]);
            for (pivot, &change) in pivots.iter().zip(&y) {
                x[pivot.unknown] += change;
            }
        }
        for &(z, inverse) in &self.condensed {
            let ((columns, values), own) = (self.system.row(z), x[z]);
            x[z] = T::from(0.0);
            x[z] = columns.iter().zip(values).fold(own, |sum, (&j, &value)| sum - x[j as usize] * value) * inverse;
        }
    }
}
