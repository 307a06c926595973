//! The steady solutions that are no layers. With `u = b_L ln x + sum of b_k x^k`, the equations are
//!
//! ```text
//! P b_k + ((k + 1) A + B) b_(k+1) + [k = -1] A b_L = [k = 0] Kn f            P b_L = B b_L = 0
//! ```
//!
//! Going down the powers, each row with a rate gives one component of `b_k`. So only the conserved components of
//! each power are unknown. Their own rows, and the demand that the series end, leave a small null space.
//! With `l` the order of the mode and `N` the highest rank, its powers are
//!
//! ```text
//! with an outer wall             from l + 1 down to l - N - 1, or to 0
//! around a sphere                from -max(l, 1) down to -(l + N + 1)
//! around a cylinder              from 1 - l down to -(l + N + 1), and for l < 2 from ln x on
//! ```

use super::equations::Matrices;
use super::{Equations, Factor, Part};
use crate::numerics::largest;
use crate::numerics::pencil::RANK_GAP;
use crate::numerics::scalar::add_multiple;
use faer::{ColRef, Mat};
use num_complex::Complex64;
use std::ops::Range;

/// In a null vector of length 1, a smaller entry is round-off. That is at most the rounding error over the gap in
/// the singular values.
const ABSENT: f64 = 1e-8;
/// A uniform source has a solution with no higher power.
const SOURCE_POWER: i32 = 2;

/// The coefficient of one function, `scale` times `vectors` times the unknowns. The coefficients grow as factorials,
/// and the scale keeps every unknown and every constraint of order 1.
struct Level {
    factor: Factor,
    scale: f64,
    vectors: Mat<f64>,
    /// Those that are its conserved components.
    unknowns: Range<usize>,
}

impl Level {
    fn unscaled(&self, unknowns: &[f64]) -> Vec<Complex64> {
        (&self.vectors * ColRef::from_slice(unknowns)).iter().map(Complex64::from).collect()
    }
}

/// A series in some functions, with its constraints. The last unknown is the amplitude of the source.
struct Recurrence {
    levels: Vec<Level>,
    constraints: Vec<Vec<f64>>,
    /// The multiple of the source that a unit of its unknown stands for.
    source_scale: f64,
}

impl Recurrence {
    fn new(matrices: &Matrices, factors: &[Factor], source: Option<&[f64]>) -> Self {
        let Matrices { flux, curvature, damping } = matrices;
        let size = damping.len();
        let conserved: Vec<usize> = (0..size).filter(|&i| damping[i].re == 0.0).collect();
        let count = conserved.len() * factors.len() + usize::from(source.is_some());
        let mut all = Self { levels: Vec::new(), constraints: Vec::new(), source_scale: 1.0 };
        // What the levels so far add to the equations of the next power.
        let (mut rest, mut scale) = (Mat::<f64>::zeros(size, count), 1.0);
        for (number, &factor) in factors.iter().enumerate() {
            if let Some(source) = source.filter(|_| factor == Factor::Power(0)) {
                let length = largest(source.iter().copied());
                (0..size).for_each(|i| rest[(i, count - 1)] = -source[i] / length);
                all.source_scale = scale / length;
            }
            let growth = rest.norm_max().max(1.0);
            (rest, scale) = (rest / growth, scale * growth);
            all.constrain(&rest, conserved.iter().copied());

            let unknowns = number * conserved.len()..(number + 1) * conserved.len();
            let damped = |i: usize, j: usize| if damping[i].re > 0.0 { -rest[(i, j)] / damping[i].re } else { 0.0 };
            let mut vectors = Mat::from_fn(size, count, damped);
            conserved.iter().zip(unknowns.clone()).for_each(|(&i, j)| vectors[(i, j)] = 1.0);
            rest = curvature * &vectors;
            if let Factor::Power(k) = factor {
                rest += f64::from(k) * (flux * &vectors);
            } else {
                all.constrain(&rest, 0..size);
                rest.fill(0.0);
            }
            if factor == Factor::Power(0) && factors[0] == Factor::Logarithm {
                rest += flux * &all.levels[0].vectors;
            }
            all.levels.push(Level { factor, scale, vectors, unknowns });
        }
        all.constrain(&(&rest / rest.norm_max().max(1.0)), 0..size);
        all
    }

    fn constrain(&mut self, matrix: &Mat<f64>, rows: impl Iterator<Item = usize>) {
        self.constraints.extend(rows.map(|i| matrix.row(i).iter().copied().collect()));
    }

    /// An orthonormal basis of the unknowns that meet the constraints.
    fn null_space(&self) -> Vec<Vec<f64>> {
        let count = self.levels[0].vectors.ncols();
        if count == 0 {
            return Vec::new();
        }
        let entry = |i: usize, j: usize| self.constraints.get(i).map_or(0.0, |row| row[j]);
        let Ok(svd) = Mat::from_fn(self.constraints.len().max(count), count, entry).thin_svd() else {
            return Vec::new();
        };
        (0..count).filter(|&k| svd.S()[k] <= RANK_GAP).map(|k| svd.V().col(k).iter().copied().collect()).collect()
    }

    /// Brings a `basis` to reduced echelon form in the paper's variables, the highest power first. Its first few
    /// vectors are `done`. For each of the others, it gives the level and the variable that is 1 in that vector alone.
    fn reduce(&self, equations: &Equations, basis: &mut [Vec<f64>], mut done: usize) -> Vec<[usize; 2]> {
        let mut pivots = Vec::new();
        for (number, level) in self.levels.iter().enumerate() {
            let starts_here = |vector: &Vec<f64>| largest(vector[level.unknowns.clone()].iter().copied()) > ABSENT;
            while basis[done..].iter().any(starts_here) {
                let states: Vec<_> = basis[done..].iter().map(|vector| level.unscaled(vector)).collect();
                let variable = equations.prominent(&states);
                eliminate(basis, done, |vector| equations.measure(variable, &level.unscaled(vector)).re);
                pivots.push([number, variable]);
                done += 1;
            }
            basis[done..].iter_mut().for_each(|vector| vector[level.unknowns.clone()].fill(0.0));
        }
        pivots
    }

    /// The terms of one solution, times a `factor`.
    fn terms(&self, unknowns: &[f64], factor: f64) -> Vec<(Factor, Vec<Complex64>)> {
        let term = |level: &Level| {
            (level.factor, level.unscaled(unknowns).into_iter().map(|entry| entry * (level.scale * factor)).collect())
        };
        self.levels.iter().map(term).collect()
    }

    /// Its solutions, each scaled by its leading term.
    fn solutions(&self, equations: &Equations) -> Vec<Part> {
        let mut basis = self.null_space();
        let pivots = self.reduce(equations, &mut basis, 0);
        let part = |(unknowns, [number, variable]): (&Vec<f64>, [usize; 2])| {
            let Level { factor, scale, .. } = self.levels[number];
            let mut terms = self.terms(unknowns, scale.recip());
            terms.drain(..number);
            let lead = if let Factor::Power(k) = factor { k } else { 0 };
            let mut part = Part { layer: None, lead, terms, unit: Some([0, variable]) };
            part.scale(equations.measure(variable, &part.terms[0].1).inv());
            part
        };
        basis.iter().zip(pivots).map(part).collect()
    }
}

/// One step of Gauss and Jordan. Of the vectors from `place` on, the one with the largest `value` moves to that
/// place, and the others lose theirs.
fn eliminate(basis: &mut [Vec<f64>], place: usize, value: impl Fn(&[f64]) -> f64) {
    let best = (place..basis.len()).max_by(|&a, &b| value(&basis[a]).abs().total_cmp(&value(&basis[b]).abs()));
    basis.swap(place, best.unwrap_or(place));
    let pivot = basis[place].clone();
    for (_, vector) in basis.iter_mut().enumerate().filter(|(k, _)| *k != place) {
        let share = value(vector) / value(&pivot);
        add_multiple(vector, -share, &pivot);
    }
}

fn falling(from: i32, to: i32) -> Vec<Factor> {
    (to..=from).rev().map(Factor::Power).collect()
}

/// Those without a source. At a frequency there are none.
pub fn homogeneous(equations: &Equations, matrices: &Matrices) -> Vec<Part> {
    let domain = &equations.problem.domain;
    let (order, depth) = (equations.mode()[0] as i32, equations.highest_rank() as i32 + 1);
    let solutions = |factors: &[Factor]| Recurrence::new(matrices, factors, None).solutions(equations);
    let mut parts = Vec::new();
    if equations.problem.frequency() != 0.0 {
        return parts;
    }
    if domain.has_wall(1) {
        parts.extend(solutions(&falling(order + 1, (order - depth).max(0))));
    }
    let lowest = -(order + depth);
    match domain.chart().dimension() {
        _ if !domain.has_wall(0) => {}
        0 => {}
        1 if order < 2 => {
            let factors = [vec![Factor::Logarithm], falling(0, lowest)].concat();
            // The plain constants are among the solutions that are regular.
            parts.extend(solutions(&factors).into_iter().filter(|part| part.terms[0].0 != Factor::Power(0)));
        }
        1 => parts.extend(solutions(&falling(1 - order, lowest))),
        _ => parts.extend(solutions(&falling(-order.max(1), lowest))),
    }
    parts
}

/// A solution with a `source` that does not depend on `r`, if there is one that is a polynomial.
pub fn particular(equations: &Equations, matrices: &Matrices, source: &[f64]) -> Option<Part> {
    let terms = if equations.problem.frequency() == 0.0 {
        let recurrence = Recurrence::new(matrices, &falling(SOURCE_POWER, 0), Some(source));
        let mut basis = recurrence.null_space();
        let amplitude = |vector: &[f64]| vector[vector.len() - 1];
        basis.iter().find(|vector| amplitude(vector).abs() > ABSENT)?;
        eliminate(&mut basis, 0, amplitude);
        recurrence.reduce(equations, &mut basis, 1);
        recurrence.terms(&basis[0], (recurrence.source_scale * amplitude(&basis[0])).recip())
    } else {
        // It is `Kn D^-1 f`, if that is uniform in Cartesian components.
        let bent = (&matrices.curvature * ColRef::from_slice(source)).norm_max();
        if bent > RANK_GAP * largest(source.iter().copied()) {
            return None;
        }
        vec![(Factor::Power(0), source.iter().zip(&matrices.damping).map(|(f, damping)| f / damping).collect())]
    };
    Some(Part { layer: None, lead: 1, terms, unit: None })
}
