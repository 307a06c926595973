//! Solves `(T + shift M) u = r`. It falls apart into one small system for each orbit, piece, speed and tilt:
//!
//! ```text
//! (tau M + friction wall + S) u = r / c_p,        tau = (nu / Kn + shift + i k c_z) / c_p
//! ```
//!
//! `S` is flight at the unit speed: `C`, `-C^T` and the links. It is the same for all speeds and tilts, so
//! the inside `I` of each block is made a [`Chain`] once, and eliminated for each `tau` at little cost. That leaves
//! a block tridiagonal system for the end nodes `E` of the blocks:
//!
//! ```text
//! (tau M + friction wall + S_EE + S_IE^T (tau + S_II)^-1 S_IE) u_E = r_E / c_p + S_IE^T (tau + S_II)^-1 r_I / c_p
//! ```
//!
//! Inside a block a sponge's factor is taken at its mean, so there the solve is only approximate.

use super::classes::Orbit;
use super::operator::Operator;
use super::phase::PhaseSpace;
use crate::numerics::fronts::{Fronts, Square};
use crate::numerics::scalar::{Scalar, add_multiple};
use crate::numerics::skew::Chain;
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use num_complex::Complex64;
use rayon::prelude::*;
use std::iter::repeat;

/// The angles of one member of an orbit at one site.
#[derive(Clone, Copy)]
struct Group {
    site: usize,
    member: usize,
}

/// One orbit in one piece.
#[derive(Clone, Copy)]
struct Flight<'a> {
    operator: &'a Operator,
    orbit: &'a Orbit,
    piece: usize,
}

impl Flight<'_> {
    /// All members at some sites.
    fn groups(&self, sites: impl IntoIterator<Item = usize>) -> Vec<Group> {
        let members = |site| (0..self.orbit.members.len()).map(move |member| Group { site, member });
        sites.into_iter().flat_map(members).collect()
    }

    /// The entry of `S` in the row of the second member and the column of the first.
    fn link(&self, site: usize, angle: usize) -> f64 {
        self.orbit.across * self.operator.rows[self.piece][site * self.operator.phase.angles + angle].turning
    }

    /// `S` between some groups of one block.
    fn matrix(&self, block: usize, rows: &[Group], columns: &[Group]) -> Mat<f64> {
        let Operator { phase, streaming, .. } = self.operator;
        let angles = phase.angles;
        let first_angle =
            |site: usize| angles * (site - phase.sites_of(&phase.grid.blocks[block], phase.is_odd(site)).start);
        let mut matrix = Mat::zeros(rows.len() * angles, columns.len() * angles);
        for (j, i) in ndarray::indices([columns.len(), rows.len()]) {
            let (to, from) = (rows[i], columns[j]);
            let mut part = matrix.submatrix_mut(i * angles, j * angles, angles, angles);
            if to.site == from.site && to.member != from.member {
                let sign = if to.member == 1 { 1.0 } else { -1.0 };
                (0..angles).for_each(|angle| part[(angle, angle)] = sign * self.link(to.site, angle));
            } else if to.member == from.member && phase.is_odd(to.site) != phase.is_odd(from.site) {
                let coupling = &streaming.couplings(self.orbit.members[to.member].0, self.piece)[block];
                let (row, column) = (first_angle(to.site), first_angle(from.site));
                for (b, a) in ndarray::indices([angles; 2]) {
                    part[(a, b)] = if phase.is_odd(to.site) {
                        coupling[(row + a, column + b)]
                    } else {
                        -coupling[(column + b, row + a)]
                    };
                }
            }
        }
        matrix
    }

    /// `tau` of one column, under a sponge's `factor`.
    fn tau<T: Scalar>(&self, column: usize, shift: T, factor: T) -> T {
        let Operator { phase, loss, .. } = self.operator;
        let along_axis = T::narrow(Complex64::new(0.0, self.orbit.axial * phase.axial[column]));
        (factor * (T::from(loss[column]) + shift) + along_axis) * (1.0 / phase.planar[column])
    }

    /// Adds the terms within an end node to the rows and columns of a `square` from the `first` on.
    fn add_node<T: Scalar>(&self, site: usize, column: usize, shift: T, mut square: MatMut<'_, T>, first: usize) {
        let Operator { phase, rows, walls, .. } = self.operator;
        let tau = self.tau(column, shift, self.operator.sponge_at(site));
        for (member, angle) in ndarray::indices([self.orbit.members.len(), phase.angles]) {
            let row = rows[self.piece][site * phase.angles + angle];
            let k = first + member * phase.angles + angle;
            square[(k, k)] += tau * row.mass + T::from(row.wall * walls[row.nearest].friction[column]);
            if member == 1 {
                square[(k, k - phase.angles)] += T::from(self.link(site, angle));
                square[(k - phase.angles, k)] -= T::from(self.link(site, angle));
            }
        }
    }
}

/// The unknowns of a block, but for its end nodes.
struct Inside<T> {
    /// The chain's first set, and then its second.
    groups: Vec<Group>,
    chain: Chain,
    /// `(Q^T S_IE)^T`.
    to_ends: Mat<f64>,
    /// For each unknown of the chain, one for each column.
    inverse_pivots: Vec<T>,
}

impl<T: Scalar> Inside<T> {
    fn new(flight: Flight<'_>, block: usize, shift: T) -> Self {
        let phase = &flight.operator.phase;
        let [nodes, points] = [false, true].map(|odd| phase.sites_of(&phase.grid.blocks[block], odd));
        // `C` changes the parity and a link changes the member, so `S` joins only groups of different sets.
        let is_first_set = |group: &Group| phase.is_odd(group.site) == (group.member == 1);
        let all = flight.groups((nodes.start + 1..nodes.end - 1).chain(points.clone()));
        let (first, second): (Vec<Group>, Vec<Group>) = all.into_iter().partition(is_first_set);
        let chain = Chain::new(flight.matrix(block, &second, &first));
        let groups = [first, second].concat();

        let from_ends = flight.matrix(block, &groups, &flight.groups([nodes.start, nodes.end - 1]));
        let by_rows: Vec<f64> = from_ends.row_iter().flat_map(|row| row.iter().copied()).collect();
        let mut entered = vec![0.0; from_ends.ncols() * chain.len()];
        chain.enter(&by_rows, &mut entered, from_ends.ncols());
        let to_ends = MatRef::from_column_major_slice(&entered, from_ends.ncols(), chain.len()).to_owned();

        let factors = points.clone().map(|site| flight.operator.sponge_at::<T>(site));
        let mean_factor = factors.fold(T::from(0.0), |sum, factor| sum + factor) * (1.0 / points.len() as f64);
        let taus: Vec<T> = (0..phase.columns()).map(|column| flight.tau(column, shift, mean_factor)).collect();
        Self { groups, inverse_pivots: chain.inverse_pivots(&taus), chain, to_ends }
    }

    fn columns(&self) -> usize {
        self.inverse_pivots.len() / self.chain.len()
    }

    /// Writes `S_IE^T (tau + S_II)^-1 S_IE` of one column to a `square`. `response` is room to work in.
    fn write_complement(&self, column: usize, square: &mut [T], response: &mut Vec<T>) {
        response.clear();
        for j in 0..self.chain.len() {
            response.extend(self.to_ends.col_as_slice(j).iter().map(|&entry| T::from(entry)));
        }
        let columns = self.columns();
        self.chain.solve(response, |j| repeat(self.inverse_pivots[j * columns + column]));
        // The response is held by rows, so this is the transpose.
        add_product(square, 1.0, response, self.to_ends.transpose());
        let ends = self.to_ends.nrows();
        for j in 0..ends {
            (0..j).for_each(|i| square.swap(j * ends + i, i * ends + j));
        }
    }

    /// `y <- (tau + Q^T S_II Q)^-1 y`, in all columns.
    fn divide(&self, y: &mut [T]) {
        let columns = self.columns();
        self.chain.solve(y, |j| self.inverse_pivots[j * columns..].iter().copied());
    }

    /// The solution in the chain if the ends were zero.
    fn forward(&self, r: &[T]) -> Vec<T> {
        let mut y = vec![T::from(0.0); self.inverse_pivots.len()];
        self.chain.enter(T::reals(r), T::reals_mut(&mut y), T::REALS * self.columns());
        self.divide(&mut y);
        y
    }

    /// The solution `u`, from that and the true `ends`.
    fn back(&self, without_ends: &[T], ends: &[T], u: &mut [T]) {
        let mut y = vec![T::from(0.0); without_ends.len()];
        add_product(&mut y, -1.0, ends, self.to_ends.as_ref());
        self.divide(&mut y);
        add_multiple(&mut y, T::from(1.0), without_ends);
        self.chain.leave(T::reals(&y), T::reals_mut(u), T::REALS * self.columns());
    }
}

/// `target += factor values matrix`, where the first two are matrices held by columns.
fn add_product<T: Scalar>(target: &mut [T], factor: f64, values: &[T], matrix: MatRef<'_, f64>) {
    let rows = T::REALS * values.len() / matrix.nrows();
    let target = MatMut::from_column_major_slice_mut(T::reals_mut(target), rows, matrix.ncols());
    let values = MatRef::from_column_major_slice(T::reals(values), rows, matrix.nrows());
    matmul(target, Accum::Add, values, matrix, factor, Par::Seq);
}

/// The systems of one orbit in one piece.
struct Bundle<'a, T> {
    flight: Flight<'a>,
    /// The end nodes, and then the inside of each block. Each group has a row for each angle.
    groups: Vec<Group>,
    insides: Vec<Inside<T>>,
    /// For each column, the factors of the system of the ends.
    factors: Vec<Fronts<T>>,
}

impl<'a, T: Scalar> Bundle<'a, T> {
    fn new(flight: Flight<'a>, shift: T) -> Self {
        let phase = &flight.operator.phase;
        let blocks = phase.grid.blocks.len();
        let numbers = (0..blocks).into_par_iter().with_min_len(phase.grain());
        let insides: Vec<_> = numbers.map(|block| Inside::new(flight, block, shift)).collect();

        let ends: Vec<usize> = phase.grid.blocks.iter().map(|block| block.first).chain([phase.nodes - 1]).collect();
        let width = flight.orbit.members.len() * phase.angles;
        let nodes_of = |block: usize| if block + 1 < blocks { 1 } else { 2 };
        let square = |block: usize| Square { start: block * width, size: 2 * width, pivots: nodes_of(block) * width };
        let factorise = |column: usize| {
            let mut response = Vec::new();
            Fronts::new((0..blocks).map(square).collect(), |block, square| {
                insides[block].write_complement(column, square, &mut response);
                for node in 0..nodes_of(block) {
                    let square = MatMut::from_column_major_slice_mut(square, 2 * width, 2 * width);
                    flight.add_node(ends[block + node], column, shift, square, node * width);
                }
            })
        };
        let factors = (0..phase.columns()).into_par_iter().with_min_len(phase.grain()).map(factorise).collect();

        let mut groups = flight.groups(ends);
        groups.extend(insides.iter().flat_map(|inside| &inside.groups));
        Self { flight, groups, insides, factors }
    }

    /// The classes that a member of the orbit combines, each with its coefficient.
    fn shares(&self, member: usize) -> impl Iterator<Item = (usize, Complex64)> {
        let coefficients = self.flight.orbit.members[member].1.iter().copied();
        coefficients.enumerate().filter(|entry| entry.1 != Complex64::ZERO)
    }

    /// The share of this bundle in `r / c_p`.
    fn project(&self, r: &[T]) -> Vec<T> {
        let phase = &self.flight.operator.phase;
        let mut own = vec![T::from(0.0); self.groups.len() * phase.per_site()];
        for (values, &Group { site, member }) in own.chunks_exact_mut(phase.per_site()).zip(&self.groups) {
            for (class, share) in self.shares(member) {
                let range = phase.range(class, self.flight.piece, site..site + 1);
                add_multiple(values, T::narrow(share.conj()), &r[range]);
            }
        }
        let slowness: Vec<f64> = phase.planar.iter().map(|speed| 1.0 / speed).collect();
        for row in own.chunks_exact_mut(phase.columns()) {
            row.iter_mut().zip(&slowness).for_each(|(value, &slowness)| *value = *value * slowness);
        }
        own
    }

    /// Replaces the right-hand side of the ends by their solution.
    fn solve_ends(&self, ends: &mut [T]) {
        let mut side = Vec::new();
        for (column, factors) in self.factors.iter().enumerate() {
            side.clear();
            side.extend(ends[column..].iter().step_by(self.factors.len()));
            factors.solve(&mut side);
            ends[column..].iter_mut().step_by(self.factors.len()).zip(&side).for_each(|(end, &value)| *end = value);
        }
    }

    fn solve(&self, r: &[T]) -> Vec<T> {
        let phase = &self.flight.operator.phase;
        let per_node = self.flight.orbit.members.len() * phase.per_site();
        let mut own = self.project(r);
        let (ends, mut rest) = own.split_at_mut((self.insides.len() + 1) * per_node);
        let mut parts = Vec::new();
        for (block, inside) in self.insides.iter().enumerate() {
            let part = rest.split_off_mut(..inside.groups.len() * phase.per_site()).expect("room for each group");
            let without_ends = inside.forward(part);
            add_product(&mut ends[block * per_node..][..2 * per_node], 1.0, &without_ends, inside.to_ends.transpose());
            parts.push((part, without_ends));
        }
        self.solve_ends(ends);
        for (block, (inside, (part, without_ends))) in self.insides.iter().zip(parts).enumerate() {
            inside.back(&without_ends, &ends[block * per_node..][..2 * per_node], part);
        }
        own
    }
}

pub struct Transport<'a, T> {
    phase: &'a PhaseSpace,
    bundles: Vec<Bundle<'a, T>>,
}

impl<'a, T: Scalar> Transport<'a, T> {
    pub fn new(operator: &'a Operator, orbits: &'a [Orbit], shift: T) -> Self {
        let phase = &operator.phase;
        let pieces = phase.pieces.len();
        let flight = |number: usize| Flight { operator, orbit: &orbits[number / pieces], piece: number % pieces };
        let numbers = (0..orbits.len() * pieces).into_par_iter().with_min_len(phase.grain());
        Self { phase, bundles: numbers.map(|number| Bundle::new(flight(number), shift)).collect() }
    }

    pub fn solve(&self, r: &[T]) -> Vec<T> {
        let phase = self.phase;
        let solutions: Vec<Vec<T>> =
            self.bundles.par_iter().with_min_len(phase.grain()).map(|bundle| bundle.solve(r)).collect();
        let mut u = vec![T::from(0.0); r.len()];
        for (bundle, own) in self.bundles.iter().zip(&solutions) {
            let Flight { orbit, piece, .. } = bundle.flight;
            for (values, &Group { site, member }) in own.chunks_exact(phase.per_site()).zip(&bundle.groups) {
                for (class, share) in bundle.shares(member) {
                    let range = phase.range(class, piece, site..site + 1);
                    add_multiple(&mut u[range], T::narrow(orbit.multiplicity * share), values);
                }
            }
        }
        if self.bundles[0].flight.orbit.multiplicity > 1.0 {
            // Each orbit stands for its conjugate too, so only the real part is left.
            for value in &mut u {
                *value = (*value + value.conjugate()) * 0.5;
            }
        }
        u
    }
}
