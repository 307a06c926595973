//! Series in Kn. Outside a sphere each result is a rational function `f` of Kn, so Cauchy's integral over a circle
//! gives its coefficients:
//!
//! ```text
//! c_k radius^k = the mean over the circle of f(radius exp(i phi)) exp(-i k phi)
//! ```
//!
//! The circle must hold no pole, and the means with a negative `k` are then round-off. A larger circle loses fewer
//! digits, so it shrinks only until that is so, and until the next circle gives the same coefficients.

use super::errors::estimate;
use super::sample::Sample;
use crate::error::Result;
use crate::numerics::largest;
use crate::setup::Posed;
use crate::solution::Estimate;
use crate::superposition::Quantity;
use num_complex::Complex64;
use std::f64::consts::PI;

/// The points on the upper half of a circle; `f` has the conjugate values on the lower. With 64 in all, the powers
/// that pass for negative ones are round-off once the circle is half as large as the nearest pole.
const POINTS: usize = 32;
/// The negative powers that are looked at.
const NEGATIVE: i32 = 16;
/// The first circle, in radii of the sphere. The nearest pole of a diffuse wall is at about 0.1 to 0.3.
const FIRST_RADIUS: f64 = 0.125;
/// The last of these circles, each half as large as the one before, is 1e-7 radii.
const CIRCLES: i32 = 21;

fn angle(point: usize) -> f64 {
    PI * (point as f64 + 0.5) / POINTS as f64
}

/// `c_k radius^k`.
fn mean(values: &[Complex64], k: i32) -> f64 {
    let terms =
        values.iter().enumerate().map(|(point, value)| (value * Complex64::cis(-f64::from(k) * angle(point))).re);
    terms.sum::<f64>() / POINTS as f64
}

/// The first coefficients from the `values` of each sample on one circle, unless that holds a pole or is near one.
fn coefficients(values: &[Vec<Complex64>], radius: f64, count: usize) -> Option<Vec<Estimate>> {
    if !values.iter().flatten().all(|value| value.is_finite()) {
        return None;
    }
    let noise =
        (0..POINTS).map(|point| estimate(values.iter().map(|own| own[point])).error()).sum::<f64>() / POINTS as f64;
    let tail = largest((1..=NEGATIVE).map(|k| mean(&values[0], -k)));
    let coefficient = |k: i32| {
        let own = estimate(values.iter().map(|own| mean(own, k).into()));
        Estimate::new(own.value(), own.error().max(noise) + tail).times(radius.powi(-k))
    };
    (tail <= noise).then(|| (0..count as i32).map(coefficient).collect())
}

/// The values of each of the `quantities` on a circle, by sample and point.
fn on_circle(
    posed: &Posed,
    samples: &[Sample],
    quantities: &[Quantity],
    radius: f64,
) -> Result<Vec<Vec<Vec<Complex64>>>> {
    let mut values = vec![vec![vec![Complex64::from(f64::NAN); POINTS]; samples.len()]; quantities.len()];
    for (number, sample) in samples.iter().enumerate() {
        for (point, knudsen) in (0..POINTS).map(|point| (point, Complex64::from_polar(radius, angle(point)))) {
            for (quantity, value) in sample.results(posed, |form, wanted| form.continued(wanted, knudsen))? {
                quantities
                    .iter()
                    .position(|&own| own == quantity)
                    .into_iter()
                    .for_each(|k| values[k][number][point] = value);
            }
        }
    }
    Ok(values)
}

/// The first `count` coefficients of each of the `quantities`; `None` for one that has a pole at Kn = 0.
pub fn expand(
    posed: &Posed,
    samples: &[Sample],
    quantities: &[Quantity],
    count: usize,
) -> Result<Vec<Option<Vec<Estimate>>>> {
    // The many points of a circle stand in for more samples.
    let samples = &samples[..2];
    let mut found = vec![None; quantities.len()];
    let mut last: Vec<Option<Vec<Estimate>>> = vec![None; quantities.len()];
    for circle in 0..CIRCLES {
        let radius = FIRST_RADIUS * posed.problem.domain.span[0] * 0.5_f64.powi(circle);
        for (k, values) in on_circle(posed, samples, quantities, radius)?.into_iter().enumerate() {
            let next = coefficients(&values, radius, count);
            let agree = |(a, b): (&Estimate, &Estimate)| (a.value() - b.value()).abs() <= a.error() + b.error();
            let is_confirmed = last[k].as_ref().zip(next.as_ref()).is_some_and(|(a, b)| a.iter().zip(b).all(agree));
            let larger = std::mem::replace(&mut last[k], next);
            if is_confirmed && found[k].is_none() {
                found[k] = larger;
            }
        }
        if found.iter().all(Option::is_some) {
            break;
        }
    }
    Ok(found)
}
