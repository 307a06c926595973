//! The spherical harmonics of one class and parity, on the directions of one radius.
//!
//! They are made orthonormal under the discrete weights, in order of rank. So collisions conserve
//! exactly, and a Maxwellian has no stress, however coarse the angles.

use super::angles::{Angle, Tilt};
use super::classes::Classes;
use crate::model::basis::Family;
use crate::numerics::polynomials::legendre_series;
use faer::{Mat, MatRef};
use std::f64::consts::SQRT_2;

/// The highest rank among the moments of LR26.
pub const NAMED_RANK: usize = 4;

/// The rank and the family of each harmonic, lowest rank first.
#[derive(Clone, Debug)]
pub struct Labels(pub Vec<(usize, Family)>);

impl Labels {
    /// Those of a `class` up to a `rank`, that are `odd` in `c_3` or even.
    pub fn new(classes: &Classes, class: usize, odd: bool, rank: usize) -> Self {
        let of_rank = |rank: usize| Family::up_to(rank).map(move |family| (rank, family));
        let is_held = |&(rank, family): &(usize, Family)| {
            classes.holding(family) == Some(class) && ((rank + family.helicity) % 2 == 1) == odd
        };
        Self((0..=rank).flat_map(of_rank).filter(is_held).collect())
    }

    /// How many have at most this rank.
    pub fn count(&self, rank: usize) -> usize {
        self.0.partition_point(|label| label.0 <= rank)
    }

    /// The harmonics up to a `rank`, times the roots of the weights, with a row for each angle and tilt.
    pub fn sample(&self, rank: usize, angles: &[Angle], tilts: &[Tilt]) -> Mat<f64> {
        let labels = &self.0[..self.count(rank)];
        let mut families: Vec<Family> = labels.iter().map(|label| label.1).collect();
        families.sort();
        families.dedup();
        let mut samples = Mat::zeros(angles.len() * tilts.len(), labels.len());
        let directions = angles.iter().flat_map(|angle| tilts.iter().map(move |tilt| (angle, tilt)));
        for (row, (angle, tilt)) in directions.enumerate() {
            let along = [tilt.sin * angle.sin, tilt.cos];
            let sin = along[0].hypot(along[1]);
            let turn = num_complex::Complex64::new(along[0], along[1]) / sin;
            for &family in &families {
                let azimuth = turn.powu(family.helicity as u32);
                // Without tilts, the factor in the azimuth is that of the class itself.
                let factor = match (tilts.len() > 1 && family.helicity > 0, family.sine) {
                    (false, _) => 1.0,
                    (true, false) => SQRT_2 * azimuth.re,
                    (true, true) => SQRT_2 * azimuth.im,
                };
                let weight = factor * (angle.weight * tilt.weight).sqrt();
                // Every second rank has this parity.
                let mut columns = labels.iter().enumerate().filter(|(_, label)| label.1 == family).peekable();
                let lowest = columns.peek().map_or(0, |(_, label)| label.0 - family.helicity);
                let series = legendre_series(family.helicity, tilt.sin * angle.cos, sin).skip(lowest).step_by(2);
                for ((column, _), value) in columns.zip(series) {
                    samples[(row, column)] = weight * value;
                }
            }
        }
        orthonormal(samples.as_ref())
    }
}

/// The columns made orthonormal in order, each keeping its sign.
fn orthonormal(columns: MatRef<'_, f64>) -> Mat<f64> {
    if columns.ncols() == 0 {
        return columns.to_owned();
    }
    let qr = columns.qr();
    let q = qr.compute_thin_Q();
    Mat::from_fn(q.nrows(), q.ncols(), |i, j| q[(i, j)] * qr.R()[(j, j)].signum())
}
