//! The real shapes along one tangential axis. They make the steady system of every mode real.
//!
//! ```text
//! Fourier   wave 0     wave 2n-1     wave 2n
//!   even    1          cos(n k x)     sin(n k x)        even or odd: a family's parity along the axis
//!   odd     1          sin(n k x)    -cos(n k x)
//!
//! Polar     wave l:    sqrt((l - mu)! / (l + mu)!) P_l^mu(cos theta)       for helicity mu
//! ```

use crate::model::basis::Family;
use crate::numerics::gauss::Rule;
use crate::numerics::polynomials::{ladder, legendre_series};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    /// Nothing varies along it.
    Uniform,
    /// Periodic.
    Fourier { length: f64 },
    /// From pole to pole of a sphere.
    Polar,
}

impl Direction {
    /// The coordinate runs from 0 to this.
    pub fn length(self) -> f64 {
        match self {
            Self::Uniform => 0.0,
            Self::Fourier { length } => length,
            Self::Polar => PI,
        }
    }

    /// The Fourier index or Legendre degree of a wave.
    pub fn order(self, wave: usize) -> usize {
        if self == Self::Polar { wave } else { wave.div_ceil(2) }
    }

    /// The number of waves up to `order`.
    pub fn waves(self, order: usize) -> usize {
        if self == Self::Polar { order + 1 } else { 2 * order + 1 }
    }

    /// Whether this is the second wave of its order, a quarter period behind the first.
    pub fn is_shifted(self, wave: usize) -> bool {
        self != Self::Polar && wave > 0 && wave.is_multiple_of(2)
    }

    /// Radians per unit of the coordinate.
    pub fn wavenumber(self, order: usize) -> f64 {
        match self {
            Self::Fourier { length } => order as f64 * (TAU / length),
            _ => order as f64,
        }
    }

    pub fn shape(self, wave: usize, family: Family, axis: usize, x: f64) -> f64 {
        if self == Self::Polar {
            return self.shapes(wave + 1, family, axis, x)[wave];
        }
        let (sin, cos) = (self.wavenumber(self.order(wave)) * x).sin_cos();
        match (self.is_shifted(wave), wave > 0 && family.is_odd_along(axis)) {
            (false, false) => cos,
            (true, true) => -cos,
            _ => sin,
        }
    }

    /// The first `count` shapes at `x`.
    pub fn shapes(self, count: usize, family: Family, axis: usize, x: f64) -> Vec<f64> {
        if self != Self::Polar {
            return (0..count).map(|wave| self.shape(wave, family, axis, x)).collect();
        }
        let absent = std::iter::repeat_n(0.0, family.helicity);
        absent.chain(legendre_series(family.helicity, x.cos(), x.sin())).take(count).collect()
    }

    /// The density of a wall's area along the coordinate, with mean 1.
    pub fn density(self, x: f64) -> f64 {
        if self == Self::Polar { 0.5 * PI * x.sin() } else { 1.0 }
    }

    pub fn mean(self, wave: usize, family: Family) -> f64 {
        if self != Self::Polar || family.helicity == 0 {
            return f64::from(wave == 0);
        }
        // A polynomial in cos(theta) times a power of sin(theta): for odd powers, the midpoint rule is exact.
        let count = wave + 2;
        let midpoints = Rule {
            nodes: (0..count).map(|k| PI * (k as f64 + 0.5) / count as f64).collect(),
            weights: vec![1.0 / count as f64; count],
        };
        debug_assert!(family.helicity % 2 == 1);
        midpoints.mean(|x| self.density(x) * self.shape(wave, family, 0, x))
    }

    pub fn mean_square(self, wave: usize) -> f64 {
        match self {
            Self::Polar => 1.0 / (2 * wave + 1) as f64,
            _ if wave == 0 => 1.0,
            _ => 0.5,
        }
    }

    /// The derivative along the axis of the shape of family `from`, as a multiple of that of `to`.
    /// On the sphere it includes the turning of the frame, the `cot(theta)` terms.
    pub fn derivative(self, order: usize, to: Family, from: Family, axis: usize) -> f64 {
        let (size, upward) = match self {
            Self::Polar => (ladder(order, to.helicity.min(from.helicity)), to.helicity > from.helicity),
            _ => (self.wavenumber(order), to.is_odd_along(axis)),
        };
        if upward { -size } else { size }
    }
}
