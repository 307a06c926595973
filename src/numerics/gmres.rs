//! Flexible GMRES (Saad 1993), preconditioned on the right, so that the residual which it minimises
//! is that of the equations themselves. faer has BiCGStab but no GMRES; that takes two solves with
//! the preconditioner for each step, and its residual does not fall steadily.

use super::scalar::{Scalar, add_multiple, dot, norm};
use crate::error::Result;
use num_complex::Complex64;

/// The most steps before a restart, and the most restarts. They bound the memory and the time.
const CYCLE: usize = 50;
const MOST_CYCLES: usize = 6;
/// The error of an iterate is judged by its change since the residual was this much larger.
const LOOK_BACK: f64 = 10.0;
/// A step that meets the target from this many times above it, as in free flight, would count whole as the error.
/// So one more is taken.
const SUDDEN: f64 = 1e3;
/// A restart that does not bring the residual down by this factor has met round-off.
const PROGRESS: f64 = 0.5;
/// What a stalled iteration leaves lies in slower modes than what it took away. On a spectrum of five
/// decades they made the error 13 times larger.
const SLOWER_MODES: f64 = 20.0;

/// `A x = b`, with an approximate inverse of `A`.
pub trait Preconditioned<T> {
    fn apply(&self, x: &[T]) -> Vec<T>;

    fn precondition(&self, residual: &[T]) -> Vec<T>;

    /// Is asked before each step. Its error ends the solve.
    fn proceed(&self) -> Result<()>;
}

pub struct Iterate<T> {
    pub x: Vec<T>,
    /// An estimate of its error, up to the sign.
    pub error: Vec<T>,
}

/// The Hessenberg matrix of a cycle, kept triangular by Givens rotations.
struct LeastSquares {
    columns: Vec<Vec<Complex64>>,
    rotations: Vec<[Complex64; 2]>,
    side: Vec<Complex64>,
    /// The norm of the residual after each number of steps.
    residuals: Vec<f64>,
}

impl LeastSquares {
    fn push(&mut self, mut column: Vec<Complex64>) {
        let rotate = |[cos, sin]: [Complex64; 2], pair: &mut [Complex64]| {
            (pair[0], pair[1]) = (cos.conj() * pair[0] + sin.conj() * pair[1], cos * pair[1] - sin * pair[0]);
        };
        let last = self.columns.len();
        for (k, &rotation) in self.rotations.iter().enumerate() {
            rotate(rotation, &mut column[k..]);
        }
        let length = column[last].norm().hypot(column[last + 1].norm());
        let rotation = [column[last] / length, column[last + 1] / length];
        rotate(rotation, &mut column[last..]);
        self.side.push(Complex64::ZERO);
        rotate(rotation, &mut self.side[last..]);
        self.residuals.push(self.side[last + 1].norm());
        self.rotations.push(rotation);
        self.columns.push(column);
    }

    /// The best coefficients of the first `steps` directions, and zeros for the others.
    fn solve(&self, steps: usize) -> Vec<Complex64> {
        let mut y = self.side[..steps].to_vec();
        for (k, column) in self.columns[..steps].iter().enumerate().rev() {
            y[k] /= column[k];
            let factor = -y[k];
            add_multiple(&mut y[..k], factor, column);
        }
        y.resize(self.columns.len(), Complex64::ZERO);
        y
    }
}

/// One cycle: the correction for a `residual`, with its last changes as its error.
fn cycle<T: Scalar>(system: &impl Preconditioned<T>, residual: Vec<T>, target: f64) -> Result<Iterate<T>> {
    let size = residual.len();
    let mut length = norm(&residual);
    let mut small =
        LeastSquares { columns: Vec::new(), rotations: Vec::new(), side: vec![length.into()], residuals: vec![length] };
    let mut basis: Vec<Vec<T>> = Vec::new();
    let mut directions = Vec::new();
    let mut next = residual;
    let is_done = |residuals: &[f64]| match residuals {
        [.., before, last] => *last == 0.0 || !(*last > target || *before > SUDDEN * target),
        _ => false,
    };
    while directions.len() < CYCLE && !is_done(&small.residuals) {
        system.proceed()?;
        for value in &mut next {
            *value = *value * (1.0 / length);
        }
        let direction = system.precondition(&next);
        basis.push(std::mem::replace(&mut next, system.apply(&direction)));
        directions.push(direction);

        let mut column = Vec::new();
        for vector in &basis {
            let share = dot(vector, &next);
            add_multiple(&mut next, share * -1.0, vector);
            column.push(share.into());
        }
        length = norm(&next);
        column.push(length.into());
        small.push(column);
    }

    let steps = directions.len();
    let earlier = small.residuals.iter().rposition(|&before| before > LOOK_BACK * small.residuals[steps]).unwrap_or(0);
    let mut correction = Iterate { x: vec![T::from(0.0); size], error: vec![T::from(0.0); size] };
    for ((direction, now), before) in directions.iter().zip(small.solve(steps)).zip(small.solve(earlier)) {
        add_multiple(&mut correction.x, T::narrow(now), direction);
        add_multiple(&mut correction.error, T::narrow(now - before), direction);
    }
    Ok(correction)
}

/// Iterates until the residual is `reduction` times `b`, or falls no further.
///
/// It starts from the preconditioner's own answer. If that meets some of the equations exactly, so
/// does every iterate.
pub fn solve<T: Scalar>(system: &impl Preconditioned<T>, b: &[T], reduction: f64) -> Result<Iterate<T>> {
    let target = reduction * norm(b);
    let residual_of = |x: &[T]| {
        let mut residual = b.to_vec();
        add_multiple(&mut residual, T::from(-1.0), &system.apply(x));
        residual
    };
    let mut iterate = Iterate { x: system.precondition(b), error: vec![T::from(0.0); b.len()] };
    let mut residual = residual_of(&iterate.x);
    let mut before = norm(&residual);
    for number in 1..=MOST_CYCLES {
        if before == 0.0 {
            break;
        }
        // Aiming below the target saves a restart where the true residual lags a little.
        let correction = cycle(system, residual, PROGRESS * target)?;
        add_multiple(&mut iterate.x, T::from(1.0), &correction.x);
        residual = residual_of(&iterate.x);
        let after = norm(&residual);
        if after <= target {
            iterate.error = correction.error;
            break;
        }
        if after > PROGRESS * before || number == MOST_CYCLES || !after.is_finite() {
            // What is left of the residual is valued by what this cycle took away.
            let factor = (SLOWER_MODES * after / (before - after).abs()).clamp(1.0, 1.0 / f64::EPSILON);
            iterate.error = system.precondition(&residual);
            add_multiple(&mut iterate.error, T::from(factor), &correction.x);
            break;
        }
        before = after;
    }
    Ok(iterate)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A diagonal matrix, not preconditioned.
    struct Diagonal(Vec<Complex64>);

    impl Preconditioned<Complex64> for Diagonal {
        fn apply(&self, x: &[Complex64]) -> Vec<Complex64> {
            self.0.iter().zip(x).map(|(entry, x)| entry * x).collect()
        }

        fn precondition(&self, residual: &[Complex64]) -> Vec<Complex64> {
            residual.to_vec()
        }

        fn proceed(&self) -> Result<()> {
            Ok(())
        }
    }

    /// The true error and its estimate, for entries along an arc from 1 to `smallest`.
    fn errors(smallest: f64, reduction: f64) -> [f64; 2] {
        let entry = |k: i32| Complex64::from_polar(smallest.powf(f64::from(k) / 999.0), f64::from(k) / 999.0);
        let matrix = Diagonal((0..1000).map(entry).collect());
        let Iterate { x, error } = solve(&matrix, &[Complex64::ONE; 1000], reduction).unwrap();
        [norm(&x.iter().zip(&matrix.0).map(|(x, entry)| x - entry.inv()).collect::<Vec<_>>()), norm(&error)]
    }

    #[test]
    fn the_error_estimate_covers_the_error() {
        for (smallest, reduction, most) in [(0.3, 1e-6, 1e-3), (0.01, 1e-10, 1e-5)] {
            let [error, estimate] = errors(smallest, reduction);
            assert!(error < estimate && estimate < most, "{smallest}: {error} {estimate}");
        }
        // Here it stalls, and says so.
        let [error, estimate] = errors(1e-5, 1e-10);
        assert!(error > 1.0 && estimate > error, "{error} {estimate}");
    }
}
