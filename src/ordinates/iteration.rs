//! Solves `(K + shift M) u = b` by GMRES, with a preconditioner of two levels:
//!
//! ```text
//! x = T^-1 r                              transport
//! x += R (R^T K R)^-1 R^T (r - K x)       moments;  r - K x = -X x
//! ```
//!
//! The second step leaves a residual with no moments, so every iterate conserves mass, momentum and energy.

use super::classes::Orbit;
use super::coarse::Coarse;
use super::operator::Operator;
use super::transport::Transport;
use crate::error::{Error, Result};
use crate::numerics::gmres::{self, Iterate, Preconditioned};
use crate::numerics::scalar::{Scalar, add_multiple};
use crate::safety::COLLISION_LEAK;
use crate::system::radau::{Evolution, Resolvent};
use crate::system::{Load, Place, Solved};
use num_complex::Complex64;

/// When the iteration ends.
#[derive(Clone, Copy)]
pub struct Stopping<'a> {
    /// The factor by which the residual must fall.
    pub reduction: f64,
    /// Is asked before each step. Its error ends the solve.
    pub proceed: &'a dyn Fn() -> Result<()>,
}

struct TwoLevel<'a, T> {
    operator: &'a Operator,
    shift: T,
    transport: Transport<'a, T>,
    coarse: Coarse<'a, T>,
    stopping: Stopping<'a>,
}

impl<'a, T: Scalar> TwoLevel<'a, T> {
    fn new(operator: &'a Operator, orbits: &'a [Orbit], shift: T, stopping: Stopping<'a>) -> Self {
        let transport = || Transport::new(operator, orbits, shift);
        let coarse = || Coarse::new(operator, shift);
        let (transport, coarse) =
            if operator.phase.grain() == 1 { rayon::join(transport, coarse) } else { (transport(), coarse()) };
        Self { operator, shift, transport, coarse, stopping }
    }

    /// Collisions conserve only to the round-off of their loss and gain, and that leak adds up over the
    /// gas. This is about its effect on `u`.
    fn round_off(&self, u: &[T]) -> Vec<T> {
        let terms = u.iter().zip(self.operator.loss.iter().cycle());
        self.precondition(&terms.map(|(&u, loss)| u * (COLLISION_LEAK * loss)).collect::<Vec<_>>())
    }

    fn solve(&self, b: &[f64]) -> Result<Iterate<T>> {
        let b: Vec<T> = b.iter().map(|&value| T::from(value)).collect();
        let iterate = gmres::solve(self, &b, self.stopping.reduction)?;
        let is_finite = iterate.x.iter().chain(&iterate.error).all(|value| value.size().is_finite());
        if is_finite { Ok(iterate) } else { Err(Error::singular()) }
    }
}

impl<T: Scalar> Preconditioned<T> for TwoLevel<'_, T> {
    fn apply(&self, u: &[T]) -> Vec<T> {
        let mut image = T::by_parts(u, |u| self.operator.apply(u));
        if self.shift.size() > 0.0 {
            for ((image, &u), mass) in image.iter_mut().zip(u).zip(self.operator.mass()) {
                *image += self.shift * u * mass;
            }
        }
        if !self.operator.sponge.is_empty() {
            let phase = &self.operator.phase;
            let mut local = T::by_parts(u, |u| self.operator.collide(u));
            add_multiple(&mut local, self.shift, u);
            for (k, (image, local)) in
                image.chunks_mut(phase.per_site()).zip(local.chunks(phase.per_site())).enumerate()
            {
                add_multiple(image, self.operator.sponge_at::<T>(k % phase.sites.len()) - T::from(1.0), local);
            }
        }
        image
    }

    fn precondition(&self, residual: &[T]) -> Vec<T> {
        let mut u = self.transport.solve(residual);
        // `R^T (K u - r)`. Transport is solved exactly, but for a sponge.
        let excess = if self.operator.sponge.is_empty() {
            T::by_parts(&u, |u| self.coarse.restrict_exchange(u))
        } else {
            let mut image = self.apply(&u);
            add_multiple(&mut image, T::from(-1.0), residual);
            T::by_parts(&image, |image| self.coarse.restrict(image))
        };
        add_multiple(&mut u, T::from(-1.0), &self.coarse.solve(excess));
        u
    }

    fn proceed(&self) -> Result<()> {
        (self.stopping.proceed)()
    }
}

impl Operator {
    /// Solves `(K + i frequency M) u = b` for each list of loads, with one preconditioner.
    pub fn solve(&self, frequency: f64, lists: &[&[Load]], stopping: Stopping<'_>) -> Result<Vec<Solved>> {
        let orbits = self.phase.classes.orbits(frequency == 0.0);
        if frequency == 0.0 && orbits[0].axial == 0.0 {
            self.solve_with(&TwoLevel::new(self, &orbits, 0.0, stopping), lists)
        } else {
            self.solve_with(&TwoLevel::new(self, &orbits, Complex64::new(0.0, frequency), stopping), lists)
        }
    }

    fn solve_with<T: Scalar>(&self, system: &TwoLevel<'_, T>, lists: &[&[Load]]) -> Result<Vec<Solved>> {
        let solve = |loads: &&[Load]| {
            let Iterate { x, mut error } = system.solve(&self.right_side(loads))?;
            add_multiple(&mut error, T::from(1.0), &x);
            add_multiple(&mut error, T::from(1.0), &system.round_off(&x));
            let [u, perturbed] = [x, error].map(|u| self.null_space.shifted(u).into_iter().map(Into::into).collect());
            Ok(Solved { u, perturbed: Some(perturbed) })
        };
        lists.iter().map(solve).collect()
    }

    /// Its equations in time.
    pub fn evolution<'a>(&'a self, stopping: Stopping<'a>) -> impl Evolution + 'a {
        InTime { operator: self, orbits: self.phase.classes.orbits(false), stopping }
    }
}

struct InTime<'a> {
    operator: &'a Operator,
    orbits: Vec<Orbit>,
    stopping: Stopping<'a>,
}

impl Evolution for InTime<'_> {
    fn mass_diagonal(&self) -> Vec<f64> {
        self.operator.mass().collect()
    }

    fn rate(&self, b: &[f64], u: &[f64]) -> Vec<f64> {
        let mut rate = b.to_vec();
        add_multiple(&mut rate, -1.0, &self.operator.apply(u));
        rate
    }

    fn start(&self, loads: &[Load]) -> [Vec<f64>; 2] {
        [self.operator.in_gas(loads, Place::Initial), self.operator.right_side(loads)]
    }

    fn resolvent(&self, shift: Complex64, _: &[f64]) -> Result<Resolvent<'_>> {
        let system = TwoLevel::new(self.operator, &self.orbits, shift, self.stopping);
        Ok(Box::new(move |side| Ok(system.solve(side)?.x)))
    }
}
