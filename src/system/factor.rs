//! The factors of `K + s M`.
//!
//! Neighbouring blocks of the grid share only the even components of one node. So each block is one of the
//! dense [`Fronts`], and hands its Schur complement to the next.
//!
//! An unknown `z` inside a block is *condensed* first, if its diagonal `d` is safe to divide by, it has no link to
//! another such unknown, and its column is minus its row. It then adds `K_zi K_zj / d` to entry `(i, j)`, and
//! leaves the front. That about halves a front.

use super::{Sector, System};
use crate::error::Result;
use crate::limits;
use crate::numerics::fronts::{Fronts, Square};
use crate::numerics::scalar::{Over, Scalar};
use std::ops::Range;

/// A condensed diagonal is at least this fraction of the largest entry in its row. The factors then
/// keep six digits or more, and refinement restores the rest.
const SAFE_PIVOT: f64 = 1e-5;
/// Two links that are opposite to this share differ by round-off.
const OPPOSITE: f64 = 1e-12;
const CONDENSED: u32 = u32::MAX;

impl Sector {
    /// Whether the column of component `i` is minus its row, off the diagonal. Between the parities the scheme
    /// makes it so, but within one it rests on the model and the geometry.
    fn is_antisymmetric(&self, i: usize) -> bool {
        let entry = |i: usize, j: usize| self.split_row(i).0.iter().find(|link| link.column == j);
        let parts = |i, j| entry(i, j).map_or([0.0; 2], |link| [link.constant, link.curvature]);
        let is_opposite = |(a, b): (f64, f64)| (a + b).abs() <= OPPOSITE * (1.0 + a.abs());
        let mut others = self.parity(i >= self.evens).filter(|&j| j != i);
        others.all(|j| parts(i, j).into_iter().zip(parts(j, i)).all(is_opposite))
    }

    /// Marks the components that may be condensed. The damped ones have the first choice, and among them those
    /// with the fewest links, which cause the least fill.
    fn condensable(&self) -> Vec<bool> {
        let mut order: Vec<usize> = (0..self.size()).collect();
        order.sort_by_key(|&i| (self.damping[i] == 0.0, self.rows[i].len()));
        let mut is_chosen = vec![false; self.size()];
        for i in order {
            is_chosen[i] = !self.rows[i].iter().any(|link| is_chosen[link.column]) && self.is_antisymmetric(i);
        }
        is_chosen
    }
}

/// Which unknowns are condensed, and which stay in the fronts.
struct Partition<T> {
    /// Each condensed unknown, with the inverse of its diagonal.
    condensed: Vec<(usize, T)>,
    kept: Vec<u32>,
    /// The place of each unknown among the kept ones.
    places: Vec<u32>,
    /// For each block: its square, and its part of the condensed unknowns.
    blocks: Vec<(Square, Range<usize>)>,
}

impl<E: Scalar> System<'_, E> {
    fn safe_inverse<T: Over<E>>(&self, z: usize, shift: T) -> Option<T> {
        let (columns, values) = self.row(z);
        let diagonal = T::from(values[columns.binary_search(&(z as u32)).ok()?]) + shift * self.mass[z];
        let most = diagonal.size() / SAFE_PIVOT;
        values.iter().all(|value| value.size() < most).then(|| T::from(1.0) / diagonal)
    }

    fn partition<T: Over<E>>(&self, shift: T, condense: bool) -> Partition<T> {
        let System { sector, grid, mass, .. } = self;
        let may_condense = if condense { sector.condensable() } else { vec![false; sector.size()] };
        let (mut condensed, mut kept, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        let mut places = vec![CONDENSED; mass.len()];
        for (number, block) in grid.blocks.iter().enumerate() {
            let first = block.first * sector.size();
            let next = first + block.stencil.points.nodes.len() * sector.size();
            let inside = first + sector.evens..next;
            let (end, shared) = if number + 1 == grid.blocks.len() { (mass.len(), 0) } else { (next, sector.evens) };
            let (start, first_condensed) = (kept.len(), condensed.len());
            for (z, &may_condense) in (first..end).zip(may_condense.iter().cycle()) {
                if let Some(inverse) =
                    (may_condense && inside.contains(&z)).then(|| self.safe_inverse(z, shift)).flatten()
                {
                    condensed.push((z, inverse));
                } else {
                    places[z] = kept.len() as u32;
                    kept.push(z as u32);
                }
            }
            let pivots = kept.len() - start;
            blocks.push((Square { start, size: pivots + shared, pivots }, first_condensed..condensed.len()));
        }
        Partition { condensed, kept, places, blocks }
    }
}

/// What condensed unknowns leave in a front: the sum of `l l^T / d` over each one's links `l` and diagonal `d`.
/// It is symmetric, and is added, because such an unknown's column is minus its row.
struct Condensation<T> {
    /// The links of one unknown after another, each as its place in the square and its entry.
    links: Vec<(usize, T)>,
    /// What each link adds to the column of its place.
    terms: Vec<Term<T>>,
    /// For each column, the first of its terms.
    firsts: Vec<Option<usize>>,
}

/// The links from a term's own to the `end` of its row, times a `multiplier`.
struct Term<T> {
    end: usize,
    multiplier: T,
    /// The one after it in the same column.
    next: Option<usize>,
}

impl<T: Scalar> Condensation<T> {
    /// Writes it into a `square`. Each of the `rows` has its links in rising order, and `1 / d`.
    /// A mixture's square is larger than the processor's cache, so each column is finished before the next.
    fn write(
        &mut self,
        square: &mut [T],
        size: usize,
        rows: impl Iterator<Item = (impl Iterator<Item = (usize, T)>, T)>,
    ) {
        let Self { links, terms, firsts } = self;
        links.clear();
        terms.clear();
        firsts.resize(size, None);
        for (row, inverse) in rows {
            links.extend(row);
            let term = |link: &(usize, T)| Term { end: links.len(), multiplier: link.1 * inverse, next: None };
            terms.extend(links[terms.len()..].iter().map(term));
        }
        for (k, term) in terms.iter_mut().enumerate().rev() {
            term.next = firsts[links[k].0].replace(k);
        }
        for (column, first) in square.chunks_exact_mut(size).zip(firsts) {
            // A fresh page that is read before it is written faults twice, and stalls the other threads.
            column.fill(T::from(0.0));
            while let Some(k) = *first {
                let Term { end, multiplier, next } = terms[k];
                for &(i, entry) in &links[k..end] {
                    column[i] += entry * multiplier;
                }
                *first = next;
            }
        }
        for j in 1..size {
            for i in 0..j {
                square[j * size + i] = square[i * size + j];
            }
        }
    }
}

pub struct Factors<'a, T, E> {
    system: &'a System<'a, E>,
    condensed: Vec<(usize, T)>,
    kept: Vec<u32>,
    fronts: Fronts<T>,
}

impl<'a, E: Scalar, T: Over<E>> Factors<'a, T, E> {
    /// Factorises `K + shift M`. A singular matrix gives factors that are huge or not finite.
    pub fn new(system: &'a System<'a, E>, shift: T, condense: bool) -> Result<Self> {
        /// The vectors that the solves with these factors take.
        const VECTORS: usize = 12;
        let Partition { condensed, kept, places, blocks } = system.partition(shift, condense);
        // Only now is it known how much could be condensed.
        let numbers = blocks.iter().map(|block| block.0.size.pow(2)).sum::<usize>() + VECTORS * places.len();
        limits::check_memory("the factorisation", numbers * size_of::<T>(), limits::SMALLER_RUN)?;
        let mut condensation = Condensation { links: Vec::new(), terms: Vec::new(), firsts: Vec::new() };
        let fronts = Fronts::new(blocks.iter().map(|block| block.0).collect(), |number, square| {
            let (Square { start, size, pivots }, own) = blocks[number].clone();
            // The entries of a row that fall in the square's first `width` columns.
            let within = |row: usize, width: usize| {
                let (columns, values) = system.row(row);
                let placed = columns.iter().map(|&column| (places[column as usize] as usize).wrapping_sub(start));
                placed.zip(values).filter(move |entry| entry.0 < width).map(|(j, &value)| (j, T::from(value)))
            };
            condensation.write(square, size, condensed[own].iter().map(|&(z, inverse)| (within(z, size), inverse)));
            for (i, &unknown) in kept[start..][..size].iter().enumerate() {
                // The corner among the shared unknowns belongs to the next front.
                for (j, entry) in within(unknown as usize, if i < pivots { size } else { pivots }) {
                    square[j * size + i] += entry;
                }
                square[i * size + i] += shift * system.mass[unknown as usize] * f64::from(i < pivots);
            }
        });
        Ok(Self { system, condensed, kept, fronts })
    }

    /// Replaces a right-hand side by its solution.
    pub fn solve(&self, x: &mut [T]) {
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
        let mut y: Vec<T> = self.kept.iter().map(|&unknown| x[unknown as usize]).collect();
        self.fronts.solve(&mut y);
        for (&unknown, value) in self.kept.iter().zip(y) {
            x[unknown as usize] = value;
        }
        for &(z, inverse) in &self.condensed {
            let ((columns, values), own) = (self.system.row(z), x[z]);
            x[z] = T::from(0.0);
            x[z] = columns.iter().zip(values).fold(own, |sum, (&j, &value)| sum - x[j as usize] * value) * inverse;
        }
    }
}
