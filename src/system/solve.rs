//! The checked solve. An LU factorisation returns garbage without an error on a singular matrix, so
//! every solution is refined, tested against the matrix, and given an estimate of its round-off.

use super::System;
use super::factor::Factors;
use crate::error::{Error, Result};
use crate::numerics::largest;
use crate::numerics::scalar::{Over, Scalar, add_multiple};
use num_complex::Complex64;

const MOST_REFINEMENTS: usize = 8;
/// The largest residual that is accepted, relative to a row's entries times the solution.
const RESIDUAL: f64 = 1e-10;

/// After a correction of this relative size, the next would be round-off.
const SETTLED: f64 = 1e-10;

/// What a solution is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Answer,
    /// It only checks another solution, so its own round-off need not be estimated.
    Check,
}

/// A solution of the discrete equations.
pub struct Solved {
    pub u: Vec<Complex64>,
    /// The solution after each term of each equation is moved by one rounding error. A check may lack it.
    pub perturbed: Option<Vec<Complex64>>,
}

/// How well a vector solves the equations.
struct Inspection<T> {
    residual: Vec<T>,
    /// One rounding error of every term in each equation.
    rounding: Vec<T>,
    /// Whether the residual passes the check.
    is_small: bool,
}

fn norm<T: Scalar>(vector: &[T]) -> f64 {
    largest(vector.iter().map(|value| value.size()))
}

/// +1 or -1, the same in every run.
fn sign(i: usize) -> f64 {
    let mixed = (i as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    if (mixed ^ (mixed >> 32)).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 63 == 0 { 1.0 } else { -1.0 }
}

impl<E: Scalar> System<'_, E> {
    /// `b - (K + shift M) x`.
    pub(super) fn residual<T: Over<E>>(&self, shift: T, b: &[f64], x: &[T]) -> Vec<T> {
        let entry = |i: usize| {
            let (columns, values) = self.row(i);
            let start = T::from(b[i]) - shift * x[i] * self.mass[i];
            columns.iter().zip(values).fold(start, |sum, (&j, &value)| sum - x[j as usize] * value)
        };
        (0..x.len()).map(entry).collect()
    }

    fn inspect<T: Over<E>>(&self, shift: T, b: &[f64], x: &[T]) -> Inspection<T> {
        let size = norm(x);
        let mut found =
            Inspection { residual: Vec::with_capacity(x.len()), rounding: Vec::with_capacity(x.len()), is_small: true };
        for i in 0..x.len() {
            let ((columns, values), diagonal) = (self.row(i), shift * self.mass[i]);
            let mut residual = T::from(b[i]) - diagonal * x[i];
            let mut terms = b[i].abs() + (diagonal * x[i]).size();
            for (&j, &value) in columns.iter().zip(values) {
                let term = x[j as usize] * value;
                residual -= term;
                terms += term.size();
            }
            let entries = || diagonal.size() + values.iter().map(|value| value.size()).sum::<f64>();
            let excess = residual.size() - RESIDUAL * terms;
            found.is_small &= terms.is_finite() && (excess <= 0.0 || excess <= RESIDUAL * entries() * size);
            found.residual.push(residual);
            found.rounding.push(T::from(0.5 * f64::EPSILON * terms * sign(i)));
        }
        found
    }

    /// Iterative refinement. It ends when a correction is so small that the next would be round-off,
    /// or when the corrections stop falling; the last one then counts as round-off too.
    fn refined<T: Over<E>>(
        &self,
        factors: &Factors<'_, T, E>,
        shift: T,
        b: &[f64],
        purpose: Purpose,
    ) -> Option<Solved> {
        let solved = |mut side: Vec<T>| {
            factors.solve(&mut side);
            side
        };
        let one = T::from(1.0);
        let mut x = solved(b.iter().map(|&value| T::from(value)).collect());
        let mut last = f64::INFINITY;
        for round in 1..=MOST_REFINEMENTS {
            let Inspection { residual, rounding, is_small } = self.inspect(shift, b, &x);
            let correction = solved(residual);
            add_multiple(&mut x, one, &correction);
            let size = norm(&correction);
            let is_done = is_small && size <= SETTLED * norm(&x);
            if !is_done && size <= 0.5 * last && round < MOST_REFINEMENTS {
                last = size;
                continue;
            }
            let perturbed = (purpose == Purpose::Answer).then(|| {
                let mut perturbed = solved(rounding);
                add_multiple(&mut perturbed, one, &x);
                add_multiple(&mut perturbed, T::from(f64::from(!is_done)), &correction);
                perturbed
            });
            let is_finite = perturbed.as_ref().unwrap_or(&x).iter().all(|value| value.size().is_finite());
            let complex = |values: Vec<T>| values.into_iter().map(Into::into).collect();
            return (is_small && is_finite).then(|| Solved { u: complex(x), perturbed: perturbed.map(complex) });
        }
        None
    }

    /// Factors of `K + shift M` that pass the checks for all of `sides`, with those solutions.
    pub(super) fn solve_shifted<T: Over<E>>(
        &self,
        shift: T,
        sides: &[Vec<f64>],
        purpose: Purpose,
    ) -> Result<(Factors<'_, T, E>, Vec<Solved>)> {
        for condense in [true, false] {
            let factors = Factors::new(self, shift, condense)?;
            if let Some(solutions) = sides.iter().map(|b| self.refined(&factors, shift, b, purpose)).collect() {
                return Ok((factors, solutions));
            }
        }
        Err(Error::singular())
    }

    /// Solves `(K + i frequency M) u = b` for each of `sides`, with one factorisation.
    pub fn solve(&self, frequency: f64, sides: &[Vec<f64>], purpose: Purpose) -> Result<Vec<Solved>>
    where
        Complex64: Over<E>,
    {
        if frequency == 0.0 {
            Ok(self.solve_shifted(E::from(0.0), sides, purpose)?.1)
        } else {
            Ok(self.solve_shifted(Complex64::new(0.0, frequency), sides, purpose)?.1)
        }
    }
}
