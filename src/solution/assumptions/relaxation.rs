//! The molecules' vibration is taken to follow the temperature as fast as their rotation does. In truth a mode with
//! the heat capacity `C` lags by its time `tau`, and at the frequency `omega` produces the entropy
//!
//! ```text
//! (1/2) omega loss |T|^2,        loss = sum of C omega tau / (1 + (omega tau)^2)
//! ```
//!
//! Sound then falls by `omega loss (gamma - 1)^2 / (2 gamma)` in unit time, beside the model's own damping.

use super::NOTABLE;
use super::amplitudes::Amplitudes;
use crate::geometry::Geometry;
use crate::model::gas::{Gas, TRANSLATION};
use crate::problem::Regime;
use crate::setup::{Reference, Setup, VAPOUR};
use crate::solution::Separable;
use crate::superposition::{Quantity, WallQuantity};
use crate::warning::Warning;
use std::f64::consts::PI;

/// If more heat capacity than this, over `R`, fails to follow the temperature, that matters even without sound.
const LARGE_CAPACITY: f64 = 0.05;

/// The heat capacity of vibration that fails to follow, and its `loss`, in the species that have their own internal energy.
fn lag(setup: &Setup, si: &Reference) -> [f64; 2] {
    let medium = &setup.medium;
    let water = medium.constituents.iter().find(|own| own.is_called(VAPOUR)).map_or(0.0, |own| own.fraction);
    let seconds = setup.regime.time_scale() * si.length / si.speed;
    let [mut capacity, mut loss] = [0.0; 2];
    for (own, used) in medium.constituents.iter().zip(&medium.mixture.species) {
        let substance =
            own.substance.filter(|own| used.internal_heat_capacity == own.internal_heat_capacity(si.temperature));
        for mode in substance.into_iter().flat_map(|own| own.vibrations(si.pressure, si.temperature, water)) {
            let phase = mode.time / seconds;
            capacity += own.fraction * mode.heat_capacity * phase / phase.hypot(1.0);
            loss += own.fraction * mode.heat_capacity * phase / (1.0 + phase * phase);
        }
    }
    [capacity, loss]
}

/// The model damps sound by `omega^2 Kn / (2 gamma)` times this: by its shear, by its conduction, and by the bulk
/// viscosity `(pi/4) Z C / c_v^2` of its internal energy.
fn classical_damping(gas: &Gas) -> f64 {
    let (capacity, gamma) = (gas.heat_capacity(), gas.gamma());
    let slowness: f64 =
        gas.species().iter().map(|own| own.fraction * own.internal_heat_capacity * own.collision_number).sum();
    let bulk = if capacity > TRANSLATION { 0.25 * PI * slowness / (capacity * capacity) } else { 0.0 };
    4.0 / 3.0 + (gamma - 1.0) * gas.conductivity() / (capacity + 1.0) + bulk
}

/// The share of the gas's whole production of entropy that the vibration would add. Sound that leaves is damped far
/// away, `faster` times as much by the vibration as by the model.
fn added_share(solution: &Separable, amplitudes: &Amplitudes<'_>, loss: f64, faster: f64) -> f64 {
    let (problem, domain, radii) = (amplitudes.problem, solution.domain(), &amplitudes.radii);
    let (frequency, sound) = (problem.frequency().abs(), problem.gas.gamma().sqrt());
    let mut added = 0.0;
    for wave in &amplitudes.waves {
        let mean_square = 0.5 * domain.mean_square(domain.first_harmonic(wave.mode));
        let squares = |name: &str| -> Vec<f64> {
            wave.values(amplitudes.field(name)).zip(radii).map(|(own, &r)| own.norm_sqr() * domain.area(r)).collect()
        };
        let shell = |(squares, r): (&[f64], &[f64])| 0.5 * (squares[0] + squares[1]) * (r[1] - r[0]);
        added += mean_square * frequency * loss * squares("T").windows(2).zip(radii.windows(2)).map(shell).sum::<f64>();
        if domain.is_unbounded() {
            // Near a small body, most of a multipole's pressure is no sound.
            let phase = frequency / sound * radii[radii.len() - 1];
            let leaving = (phase * phase / (1.0 + phase * phase)).powi(wave.mode[0] as i32);
            added += mean_square * faster * leaving * squares("p")[radii.len() - 1] / sound;
        }
    }
    let production = |(quantity, (value, _)): (&Quantity, &(num_complex::Complex64, f64))| match *quantity {
        Quantity::GasProduction => value.re,
        Quantity::Wall(side, WallQuantity::Production) => value.re * domain.area(domain.span[side]),
        _ => 0.0,
    };
    added / solution.posed.quantities.iter().zip(&solution.sum.results).map(production).sum::<f64>()
}

pub fn vibration(solution: &Separable, amplitudes: &Amplitudes<'_>, si: &Reference) -> Option<Warning> {
    let (problem, gas) = (amplitudes.problem, &amplitudes.problem.gas);
    let is_warmed = amplitudes.waves.iter().any(|wave| wave.size(amplitudes.field("T")) > 0.0);
    if problem.regime == Regime::Steady || !is_warmed {
        return None;
    }
    let [capacity, loss] = lag(&solution.posed.setup, si);
    let faster =
        loss * (gas.gamma() - 1.0).powi(2) * problem.regime.time_scale() / (problem.knudsen * classical_damping(gas));
    // Above a plate the sound does not spread, so far away it is all that is left.
    let is_half_space = problem.domain.geometry == Geometry::Channel && problem.domain.is_unbounded();
    let is_oscillating = problem.frequency() != 0.0;
    let is_felt = is_half_space || (is_oscillating && added_share(solution, amplitudes, loss, faster) > NOTABLE);
    let ratio = Some(1.0 + faster).filter(|_| is_felt && faster > NOTABLE);
    (ratio.is_some() || capacity > LARGE_CAPACITY).then_some(Warning::Vibration { ratio })
}
