//! Numbers of about 31 digits, each the unevaluated sum of two doubles (Dekker 1971).
//!
//! At Kn = 10 the terms of the sphere's solution are 1e9 times their sum, so doubles would leave
//! the closed form less exact than the solver.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wide(f64, f64);

/// `a + b` exactly.
fn exact_sum(a: f64, b: f64) -> Wide {
    let sum = a + b;
    let part = sum - a;
    Wide(sum, (a - (sum - part)) + (b - part))
}

impl Wide {
    pub const ZERO: Self = Self(0.0, 0.0);
    pub const ONE: Self = Self(1.0, 0.0);

    /// A decimal or a fraction such as `-28/15`.
    pub fn parse(text: &str) -> Self {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        Self::from(above.parse::<f64>().expect("a number")) / Self::from(below.parse::<f64>().expect("a number"))
    }

    pub fn value(self) -> f64 {
        self.0
    }

    pub fn powi(self, power: i32) -> Self {
        let product = (0..power.abs()).fold(Self::ONE, |product, _| product * self);
        if power < 0 { Self::ONE / product } else { product }
    }

    /// By the series of `exp(x / 1024) - 1`, squared ten times; zero once it is negligible.
    pub fn exp(self) -> Self {
        if self.0 < -200.0 {
            return Self::ZERO;
        }
        let x = self / Self::from(1024.0);
        let less_one = (1..24).rev().fold(Self::ZERO, |rest, k| x / Self::from(f64::from(k)) * (Self::ONE + rest));
        (0..10).fold(Self::ONE + less_one, |power, _| power * power)
    }
}

impl From<f64> for Wide {
    fn from(x: f64) -> Self {
        Self(x, 0.0)
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (high, low) = (exact_sum(self.0, other.0), exact_sum(self.1, other.1));
        let most = exact_sum(high.0, high.1 + low.0);
        exact_sum(most.0, most.1 + low.1)
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        exact_sum(product, self.0.mul_add(other.0, -product) + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        (0..3).fold(Self::ZERO, |quotient, _| quotient + Self::from((self - quotient * other).0 / other.0))
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_keeps_twenty_eight_digits() {
        let x = Wide::parse("7/3");
        assert!((x * Wide::parse("3/7") - Wide::ONE).value().abs() < 1e-30);
        assert!((x.exp() * (-x).exp() - Wide::ONE).value().abs() < 1e-28);
        assert!((x.exp().value() - (7.0_f64 / 3.0).exp()).abs() < 1e-14);
    }
}
