//! The fields beyond the grid, in an unbounded gas at a frequency.
//!
//! Past its sources a task's solution is a sum of waves, whose rates `kappa` are those of the theory's plane waves.
//! Beyond the *quiet radius* only the least damped is left, which is sound if the task has any. Each of its Cartesian
//! components obeys Helmholtz's equation. So with `k` the data's wavenumber along a straight wall, and
//! `kappa_n^2 = kappa^2 + k^2`, the amplitudes at the grid's reach `R` give those at any `r`:
//!
//! ```text
//! u(r) = sum over j of  Pi_j u(R) f_j(kappa_n r) / f_j(kappa_n R)
//!
//! f_j(z) = exp(-z) in a half-space,    K_j(z) outside a cylinder,    k_j(z) outside a sphere
//! ```
//!
//! `Pi_j` projects a tensor on the part whose Cartesian components have the angular order `j`.

use super::refine::Term;
use crate::geometry::orbitals::orbitals;
use crate::model::basis::Component;
use crate::numerics::bessel::envelope_ratios;
use crate::numerics::{DECAY_LENGTHS, largest};
use crate::problem::{Problem, Task, sound};
use crate::safety;
use num_complex::Complex64;

/// The least damped wave of a task.
#[derive(Clone, Copy)]
pub struct Wave {
    /// `kappa_n`, and its error.
    rate: Complex64,
    error: f64,
    /// The radius past which all others have fallen to round-off.
    pub quiet_radius: f64,
}

impl Wave {
    /// `None` if the eigenvalues did not converge.
    pub fn of(problem: &Problem, task: &Task) -> Option<Self> {
        let Problem { gas, domain, knudsen, .. } = problem;
        let (theory, frequency) = (problem.method.theory(), problem.frequency());
        let straight = (0..2).filter(|&axis| !domain.chart().curved[axis]);
        let along = largest(straight.map(|axis| domain.direction(axis).wavenumber(task.mode[axis])));
        // Either root of a `kappa` that is nearly imaginary may have the positive real part by round-off.
        let normal = |gamma: Complex64| {
            let root = ((gamma / knudsen).powi(2) + along * along).sqrt();
            Complex64::new(root.re, root.im.copysign(frequency))
        };
        // Only the helicities 0 and 1 hold anything conserved. The others have mere Knudsen layers.
        let is_held = |&helicity: &usize| task.families.iter().any(|family| family.helicity == helicity);
        let sets: Vec<_> =
            (0..2).filter(is_held).map(|own| theory.plane_waves(gas, own, frequency * knudsen)).collect();
        let mut waves = Vec::new();
        for levels in &sets {
            waves.extend(levels[0].wave_rates(frequency)?.into_iter().map(|gamma| (gamma, levels)));
        }
        waves.sort_by(|a, b| normal(a.0).re.total_cmp(&normal(b.0).re));

        let &(guess, levels) = waves.first()?;
        let refined: Vec<Complex64> = levels.iter().map(|pencil| pencil.refine(guess, &[]).0).collect();
        let (coarse, fine) = (refined[0], refined[refined.len() - 1]);
        let rate = normal(fine);
        let round_off = safety::WAVE_RATE * (fine.norm_sqr() / knudsen.powi(2) + along * along) / rate.norm();
        let layer = knudsen * theory.widest_layer(gas);
        let longest = waves.get(1).map_or(layer, |next| layer.max(1.0 / normal(next.0).re));
        let quiet_radius = sound::end_of_sources(problem, task) + DECAY_LENGTHS * longest;
        let error = (rate - normal(coarse)).norm() + round_off;
        error.is_finite().then_some(Self { rate, error, quiet_radius })
    }
}

/// One term beyond its reach, where only one wave is left.
pub struct Outgoing {
    pub wave: Wave,
    reach: f64,
    dimension: i32,
    /// For each slot, each order `j` with `Pi_j u(R)`.
    parts: Vec<Vec<(usize, Complex64)>>,
    highest_order: usize,
}

impl Outgoing {
    pub fn new(problem: &Problem, term: &Term, wave: Wave) -> Self {
        let (slots, dimension) = (&problem.gas.slots, problem.domain.chart().dimension());
        let (profile, reach) = (&term.discrete.profile, term.task.reach);
        let at_reach = profile.at(reach);
        let mut parts = vec![Vec::new(); slots.len()];
        for slot in profile.slots() {
            let Component { carrier, moment, family, .. } = slots[slot];
            let Some(moment) = moment.filter(|_| dimension > 0) else {
                parts[slot].push((0, at_reach[slot]));
                continue;
            };
            let (families, orders, vectors) = orbitals(dimension == 2, term.task.mode[0], moment.rank, family.sine);
            let Some(own) = families.iter().position(|&other| other == family) else { continue };
            let tensor: Vec<_> =
                families.iter().map(|&other| at_reach[problem.gas.slot(carrier, moment, other)]).collect();
            for (order, vector) in orders.into_iter().zip(vectors.col_iter()) {
                let share: Complex64 = vector.iter().zip(&tensor).map(|(weight, value)| weight * value).sum();
                parts[slot].push((order, vector[own] * share));
            }
        }
        let highest_order = parts.iter().flatten().map(|part| part.0).max().unwrap_or(0);
        Self { wave, reach, dimension, parts, highest_order }
    }

    /// `f_j(kappa_n r) / f_j(kappa_n R)` for each `j`, without its exponential.
    fn spreading(&self, r: f64) -> Vec<Complex64> {
        if self.dimension == 0 {
            return vec![Complex64::ONE];
        }
        // `k_j` is `K_(j + 1/2)` over the root of its argument.
        let power = (self.reach / r).sqrt().powi(self.dimension);
        let envelopes =
            envelope_ratios(0.5 * f64::from(self.dimension - 1), [self.reach, r].map(|r| self.wave.rate * r));
        envelopes.take(self.highest_order + 1).map(|envelope| power * envelope).collect()
    }

    /// The amplitude of a slot at `r`.
    pub fn at(&self, slot: usize, r: f64) -> Complex64 {
        let spreading = self.spreading(r);
        let spread: Complex64 = self.parts[slot].iter().map(|&(order, part)| part * spreading[order]).sum();
        spread * (-self.wave.rate * (r - self.reach)).exp()
    }

    /// The most that is left at `r` of any amplitude at the reach, and so of its error. No order falls more
    /// slowly than the lowest, and the wave does not grow, whatever the error of its rate.
    pub fn decay(&self, r: f64) -> f64 {
        self.spreading(r)[0].norm() * (-(self.wave.rate.re - self.wave.error).max(0.0) * (r - self.reach)).exp()
    }

    /// How far the error `e` of the rate may move a slot, over the distance `d` to `r`: by `e d` times its size,
    /// and by twice its size once the phase is lost.
    pub fn drift(&self, slot: usize, r: f64) -> f64 {
        let size: f64 = self.parts[slot].iter().map(|part| part.1.norm()).sum();
        (self.wave.error * (r - self.reach)).min(2.0) * self.decay(r) * size
    }
}
