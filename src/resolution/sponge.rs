//! Lets sound leave the discrete ordinates, whose angles need real radii. Beyond the physical gas, the time
//! derivative and the collisions get a complex factor:
//!
//! ```text
//! s (i omega + P / Kn) u + A du/dr + B u = 0,        s = 1 - i sigma ((r - start) / length)^4
//! ```
//!
//! In a half-space that is the complex path `dr -> s dr`, which reflects nothing. With curvature it reflects a
//! little, the less the farther out and the more slowly it starts. Each level has a longer one, so the error
//! estimate sees what is left.
//!
//! A task that turns at the wall has the constant `s` of the complex [`path`] everywhere.

use super::path;
use crate::problem::sound::wavelength;
use crate::problem::{Problem, Task};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// In wavelengths of sound: it starts no nearer to the wall than this, and each level adds this to a length of 1.
const CLEARANCE: f64 = 0.5;
const LENGTH_PER_LEVEL: f64 = 0.25;
/// The power of the ramp. A higher one starts more smoothly, but ends too steeply for the blocks.
const POWER: i32 = 4;
/// The e-folds by which it damps sound one way. Molecules of three times that speed still lose 8 there and back.
const DAMPING: f64 = 12.0;
/// The widest block that carries sound, in wavelengths, and the growth from block to block up to that.
pub const WIDEST_BLOCK: f64 = 0.35;
const RATIO: f64 = 2.3;

pub struct Sponge {
    /// `s` before the ramp.
    base: Complex64,
    start: f64,
    length: f64,
    sigma: f64,
    /// From the end of the physical gas to its own.
    pub edges: Vec<f64>,
}

impl Sponge {
    /// The one that follows the `physical` edges at a `level` of the velocities.
    pub fn new(problem: &Problem, physical: &[f64], level: usize) -> Self {
        let (reach, wavelength) = (physical[physical.len() - 1], wavelength(problem));
        // A light species flies faster than sound does.
        let longest = wavelength * problem.gas.fastest();
        let start = reach.max(physical[0] + CLEARANCE * wavelength);
        let length = longest * (1.0 + LENGTH_PER_LEVEL * level as f64);
        let sigma = problem.frequency().signum() * DAMPING * f64::from(POWER + 1) * longest / (TAU * length);
        let mut edges = vec![reach];
        let mut width = reach - physical[physical.len() - 2];
        while edges[edges.len() - 1] < start + length {
            width = (RATIO * width).min(WIDEST_BLOCK * wavelength);
            edges.push(edges[edges.len() - 1] + width);
        }
        Self { base: Complex64::ONE, start, length, sigma, edges }
    }

    /// The complex path from the wall on. `widest_layer` is in units of Kn.
    pub fn from_wall(problem: &Problem, task: &Task, physical: &[f64], widest_layer: f64) -> Self {
        let last = [physical[physical.len() - 2], physical[physical.len() - 1]];
        let edges = path::edges(problem, task, last, widest_layer);
        Self { base: path::direction(problem), start: f64::INFINITY, length: 1.0, sigma: 0.0, edges }
    }

    /// `s` at a radius.
    pub fn factor(&self, r: f64) -> Complex64 {
        self.base + Complex64::new(0.0, -self.sigma * ((r - self.start).max(0.0) / self.length).powi(POWER))
    }
}
