//! Ratios of the Bessel functions `K_nu` that decay. The functions themselves overflow at a high order, and
//! underflow far out. Their recurrence is stable upward:
//!
//! ```text
//! q_nu = K_(nu+1) / K_nu = 1 / q_(nu-1) + 2 nu / z
//! ```

use complex_bessel::besselk_scaled;
use num_complex::Complex64;
use std::f64::consts::FRAC_PI_2;

/// From this `|z|` on, so many terms of Hankel's series leave less than round-off. The crate gives up further out.
const ASYMPTOTIC: f64 = 1e4;
const TERMS: usize = 4;

/// `sqrt(2z / pi) exp(z) K_nu(z)`, which is 1 far out. For `nu` = 1/2 and 3/2 the series ends, and is exact.
fn envelope(order: f64, z: Complex64) -> Complex64 {
    if order.fract() == 0.0 && z.norm() < ASYMPTOTIC {
        return besselk_scaled(order, z).expect("a low order, at a moderate argument") * (z / FRAC_PI_2).sqrt();
    }
    let factor = |k: f64| (4.0 * order * order - (2.0 * k - 1.0).powi(2)) / (8.0 * k) / z;
    (1..TERMS).rev().fold(Complex64::ONE, |rest, k| 1.0 + factor(k as f64) * rest)
}

/// That envelope at `far` over that at `near`, for the orders from the `lowest` on, which is 0 or 1/2.
pub fn envelope_ratios(lowest: f64, [near, far]: [Complex64; 2]) -> impl Iterator<Item = Complex64> {
    let first = [near, far].map(|z| envelope(lowest, z));
    let mut ratio = first[1] / first[0];
    let mut steps = [envelope(lowest + 1.0, near) / first[0], envelope(lowest + 1.0, far) / first[1]];
    (1..).map(move |k| {
        let (own, order) = (ratio, lowest + f64::from(k));
        ratio *= steps[1] / steps[0];
        steps = [steps[0].inv() + 2.0 * order / near, steps[1].inv() + 2.0 * order / far];
        own
    })
}
