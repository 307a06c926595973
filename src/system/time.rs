//! Time steps for `M du/dt + K u = b`, by the two-stage Radau IIA method.
//!
//! `M` is singular, so the method must be L-stable. This one is of third order and algebraically
//! stable, so the entropy of an undriven gas never falls. Its stability function has one pair of
//! poles, and a step costs one solve with a single complex factorisation:
//!
//! ```text
//! u <- u + Re[(1 + 2 sqrt2 i) (K + (2 + sqrt2 i) M / dt)^-1 (b - K u)]
//! ```

use super::{Load, Place, System};
use crate::error::{Error, ErrorKind, Result};
use num_complex::Complex64;
use std::f64::consts::SQRT_2;

/// The shift of `M`, times the step.
pub const RADAU_POLE: Complex64 = Complex64::new(2.0, SQRT_2);

/// The change in a step, from the `solution` of the shifted system.
pub fn radau_change(solution: Complex64) -> f64 {
    solution.re - 2.0 * SQRT_2 * solution.im
}

impl System<'_> {
    /// Takes `steps` steps of `dt` for each list of loads, and shows `visit` every list's number,
    /// every step's number from 0 on, and the state then. An error from it ends the march.
    pub fn march(
        &self,
        lists: &[&[Load]],
        dt: f64,
        steps: usize,
        mut visit: impl FnMut(usize, usize, &[f64]) -> Result<()>,
    ) -> Result<()> {
        let start = |loads: &&[Load]| {
            let weighted = self.sector.weighted(self.grid, loads, Place::Initial);
            let u: Vec<f64> = weighted.iter().zip(&self.weights).map(|(value, weight)| value / weight).collect();
            (u, self.sector.right_side(self.grid, loads))
        };
        let states: Vec<(Vec<f64>, Vec<f64>)> = lists.iter().map(start).collect();
        let first_sides: Vec<Vec<f64>> = states.iter().map(|(u, b)| self.residual(0.0, b, u)).collect();
        let (factors, _) = self.solve_shifted(RADAU_POLE / dt, &first_sides)?;
        for (number, (mut u, b)) in states.into_iter().enumerate() {
            visit(number, 0, &u)?;
            for step in 1..=steps {
                let mut change: Vec<Complex64> = self.residual(0.0, &b, &u).into_iter().map(Complex64::from).collect();
                factors.solve(&mut change);
                for (u, change) in u.iter_mut().zip(change) {
                    *u += radau_change(change);
                    // Values that have decayed into the subnormal range would slow every later step.
                    *u *= f64::from(u.abs() > 1e-200);
                }
                visit(number, step, &u)?;
            }
            if !u.iter().all(|value| value.is_finite()) {
                return Err(Error::new(ErrorKind::Numerical, "the time steps overflowed")
                    .help("use a shorter time.end or more time.steps"));
            }
        }
        Ok(())
    }
}
