//! Gauss rules, orthogonal polynomials, difference weights, and linear solvers.

pub mod bessel;
pub mod fraction;
pub mod fronts;
pub mod gauss;
pub mod gmres;
pub mod lagrange;
pub mod memo;
pub mod orthonormal;
pub mod pencil;
pub mod polynomials;
pub mod scalar;
pub mod skew;
pub mod sparse;

use std::sync::atomic::{AtomicBool, Ordering};

/// An exponential has fallen to round-off after this many of its lengths.
pub const DECAY_LENGTHS: f64 = 36.0;

/// The `k`-th of a sequence that fills (0, 1) evenly and never meets a round number.
pub fn scattered(k: usize) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    ((k + 1) as f64 * GOLDEN).fract()
}

/// `count` equally spaced values from `from` to `to`, both included exactly.
pub fn linspace(from: f64, to: f64, count: usize) -> Vec<f64> {
    let at = |k: usize| k as f64 / (count.max(2) - 1) as f64;
    (0..count).map(|k| from * (1.0 - at(k)) + to * at(k)).collect()
}

/// The largest magnitude among `values`, or 0 if there are none.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}

/// Makes the allocator keep the vectors that an iteration frees. Otherwise glibc returns them to the system, and each
/// step pays for their pages anew: a quarter of the time of a small run. It keeps up to twice the largest block
/// that has been freed (see `mallopt(3)`), so this frees a large one, whose pages are never touched.
pub fn keep_freed_memory() {
    const BYTES: usize = 16 << 20;
    static IS_KEPT: AtomicBool = AtomicBool::new(false);
    if !IS_KEPT.swap(true, Ordering::Relaxed) {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(BYTES)));
    }
}
