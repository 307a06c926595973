//! A frontal LU factorisation of `K + s M`, on faer's dense kernels.
//!
//! Neighbouring blocks of the grid share only the even components of one node. So the blocks are
//! eliminated in turn, each in a dense *front* that hands its Schur complement to the next.
//!
//! Inside a block `K` is diagonal plus antisymmetric. An unknown `z` there with a diagonal `d` that
//! is safe to divide by, and no link to another such unknown, is *condensed* first: it adds
//! `K_zi K_zj / d` to entry `(i, j)` and leaves the front. That about halves a front. The sector
//! chooses the components that may be condensed.

use super::System;
use crate::numerics::fronts::{eliminate, subtract_columns};
use crate::numerics::scalar::{Over, Scalar};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{solve_unit_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::traits::pulp::Arch;
use faer::{Accum, ColRef, Mat, MatMut, Par};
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
    /// Its parts of [`Factors::pivots`] and [`Factors::condensed`].
    pivots: Range<usize>,
    condensed: Range<usize>,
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

/// The row and column of each unknown in the present front.
#[derive(Default)]
struct Places {
    first: usize,
    places: Vec<usize>,
}

impl Places {
    /// Numbers the `unknowns`, which are some of a `range`, in their order.
    #[inline(always)]
    fn renumber(&mut self, range: Range<usize>, unknowns: impl Iterator<Item = usize>) {
        self.first = range.start;
        self.places.clear();
        self.places.resize(range.len(), ABSENT);
        for (place, unknown) in unknowns.enumerate() {
            self.places[unknown - range.start] = place;
        }
    }

    /// The entries of a row that fall in the front's first `width` columns, with those columns.
    #[inline(always)]
    fn within<E: Copy>(&self, (columns, entries): (&[u32], &[E]), width: usize) -> impl Iterator<Item = (usize, E)> {
        let (first, places) = (self.first, &self.places[..]);
        columns.iter().zip(entries).filter_map(move |(&column, &entry)| {
            let &place = places.get((column as usize).wrapping_sub(first))?;
            (place < width).then_some((place, entry))
        })
    }
}

/// What each front hands to the next, and room that all of them use.
struct Workspace<T> {
    complement: Mat<T>,
    places: Places,
    links: Vec<(usize, T)>,
    column: Vec<T>,
    scales: Vec<f64>,
    /// The row exchanges, and their inverse.
    orders: [Vec<usize>; 2],
    scratch: MemBuffer,
}

impl<T: Scalar> Workspace<T> {
    fn new(widest: usize, shared: usize) -> Self {
        Self {
            complement: Mat::zeros(shared, shared),
            places: Places::default(),
            links: Vec::with_capacity(widest),
            column: Vec::with_capacity(widest),
            scales: vec![0.0; widest],
            orders: [vec![0; widest], vec![0; widest]],
            scratch: MemBuffer::new(lu_in_place_scratch::<usize, T>(widest, widest, Par::Seq, Default::default())),
        }
    }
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
        let mut work = Workspace::new(factors.widest_front(), system.sector.evens);
        Arch::new().dispatch(
            #[inline(always)]
            || {
                for number in 0..factors.fronts.len() {
                    factors.gather(number, shift, &mut work);
                    factors.condense(number, &mut work);
                    factors.eliminate(number, &mut work);
                }
            },
        );
        factors
    }

    /// Chooses what is condensed and lays out the fronts. Returns the number of values they hold.
    fn plan(&mut self, shift: T, condense: bool) -> usize {
        let System { sector, grid, mass, .. } = self.system;
        let may_condense = if condense { sector.unlinked_components() } else { vec![false; sector.size()] };
        let mut offset = 0;
        self.pivots.reserve(mass.len());
        self.condensed.reserve(mass.len());
        for (number, block) in grid.blocks.iter().enumerate() {
            let start = block.first * sector.size();
            let next = start + block.stencil.points.nodes.len() * sector.size();
            let inside = start + sector.evens..next;
            let is_last = number + 1 == grid.blocks.len();
            let shared = if is_last { mass.len()..mass.len() } else { next..next + sector.evens };
            let first_pivot = self.pivots.len();
            let first_condensed = self.condensed.len();
            for (z, &may_condense) in (start..shared.start).zip(may_condense.iter().cycle()) {
                match (may_condense && inside.contains(&z)).then(|| self.safe_inverse(z, shift)).flatten() {
                    Some(inverse) => self.condensed.push((z, inverse)),
                    None => self.pivots.push(Pivot { unknown: z, equation: z, scale: 1.0 }),
                }
            }
            let pivots = first_pivot..self.pivots.len();
            let front = Front { pivots, condensed: first_condensed..self.condensed.len(), shared, offset };
            offset += front.size().pow(2);
            self.fronts.push(front);
        }
        offset
    }

    fn widest_front(&self) -> usize {
        self.fronts.iter().map(Front::size).max().unwrap_or(0)
    }

    fn safe_inverse(&self, z: usize, shift: T) -> Option<T> {
        let (columns, values) = self.system.row(z);
        let diagonal = T::from(values[columns.binary_search(&(z as u32)).ok()?]) + shift * self.system.mass[z];
        let most = diagonal.size() / SAFE_PIVOT;
        let is_safe = values.iter().all(|value| value.size() < most);
        is_safe.then(|| T::from(1.0) / diagonal)
    }

    /// Fills a front from the matrix and the last front's complement.
    #[inline(always)]
    fn gather(&mut self, number: usize, shift: T, work: &mut Workspace<T>) {
        let front = &self.fronts[number];
        let pivots = &self.pivots[front.pivots.clone()];
        let size = front.size();
        let unknowns = pivots.iter().map(|pivot| pivot.unknown).chain(front.shared.clone());
        work.places.renumber(pivots[0].unknown..front.shared.end, unknowns.clone());

        let values = &mut self.values[front.offset..][..size * size];
        for (i, unknown) in unknowns.enumerate() {
            // The corner among the shared unknowns belongs to the next front.
            let width = if i < pivots.len() { size } else { pivots.len() };
            for (j, entry) in work.places.within(self.system.row(unknown), width) {
                values[j * size + i] = T::from(entry);
            }
            if i < pivots.len() {
                values[i * size + i] += shift * self.system.mass[unknown];
            }
        }
        for (column, terms) in values.chunks_exact_mut(size).zip(work.complement.col_iter()) {
            for (value, &term) in column.iter_mut().zip(terms.iter()) {
                *value += term;
            }
        }
    }

    /// `F_ij += K_zi K_zj / d` for each unknown `z` that leaves a front.
    #[inline(always)]
    fn condense(&mut self, number: usize, work: &mut Workspace<T>) {
        let front = &self.fronts[number];
        let size = front.size();
        let values = &mut self.values[front.offset..][..size * size];
        for &(z, inverse) in &self.condensed[front.condensed.clone()] {
            work.links.clear();
            work.links.extend(work.places.within(self.system.row(z), size).map(|(i, entry)| (i, T::from(entry))));
            for &(j, entry) in &work.links {
                let column = &mut values[j * size..][..size];
                let divided = entry * inverse;
                for &(i, entry) in &work.links {
                    column[i] += entry * divided;
                }
            }
        }
    }

    /// Scales the rows of a front, factorises it, and writes its Schur complement.
    #[inline(always)]
    fn eliminate(&mut self, number: usize, work: &mut Workspace<T>) {
        let front = &self.fronts[number];
        let pivots = &mut self.pivots[front.pivots.clone()];
        let count = pivots.len();
        let size = front.size();
        let values = &mut self.values[front.offset..][..size * size];
        let scales = &mut work.scales[..count];
        equilibrate(values, size, scales);

        let (mut lu, mut right, below, corner) =
            MatMut::from_column_major_slice_mut(values, size, size).split_at_mut(count, count);
        let [order, inverse] = work.orders.each_mut().map(|order| &mut order[..count]);
        lu_in_place(lu.rb_mut(), order, inverse, Par::Seq, MemStack::new(&mut work.scratch), Default::default());
        for (k, &from) in order.iter().enumerate() {
            pivots[k].equation = pivots[from].unknown;
            pivots[k].scale = scales[from];
        }
        if !front.shared.is_empty() {
            for mut column in right.rb_mut().col_iter_mut() {
                work.column.clear();
                work.column.extend(order.iter().map(|&from| column[from]));
                column.copy_from(ColRef::from_slice(&work.column));
            }
            solve_unit_lower_triangular_in_place(lu.rb(), right.rb_mut(), Par::Seq);
            solve_upper_triangular_in_place(lu.rb(), right.rb_mut(), Par::Seq);
            work.complement.copy_from(corner);
            matmul(work.complement.as_mut(), Accum::Add, below.rb(), right.rb(), T::from(-1.0), Par::Seq);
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
            let own = x[z];
            if own.size() == 0.0 {
                continue;
            }
            let (columns, values) = self.system.row(z);
            let scaled = own * inverse;
            for (&i, &value) in columns.iter().zip(values) {
                x[i as usize] += scaled * value;
            }
            x[z] = own;
        }
        let mut y = Vec::with_capacity(self.widest_front());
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
