//! Numbers of about 31 digits: faer's `fx128`, with the few traits that it lacks.
//!
//! At Kn = 10 the terms of the sphere's solution are 1e9 times their sum, so doubles would leave
//! the closed form less exact than the solver.

use faer::fx128;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide(fx128);

impl Wide {
    pub const ZERO: Self = Self(fx128::ZERO);
    pub const ONE: Self = Self(fx128::ONE);

    /// A decimal or a fraction such as `-28/15`.
    pub fn parse(text: &str) -> Self {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        Self::from(above.parse::<f64>().expect("a number")) / Self::from(below.parse::<f64>().expect("a number"))
    }

    pub fn value(self) -> f64 {
        self.0.0
    }

    pub fn powi(self, power: i32) -> Self {
        let product = (0..power.abs()).fold(Self::ONE, |product, _| product * self);
        if power < 0 { Self::ONE / product } else { product }
    }

    /// Zero once it is negligible.
    pub fn exp(self) -> Self {
        if self.value() < -200.0 { Self::ZERO } else { Self(self.0.exp()) }
    }
}

impl Default for Wide {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<f64> for Wide {
    fn from(x: f64) -> Self {
        Self(x.into())
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// The sums are the accurate ones, which keep their digits where terms cancel.
macro_rules! operators {
    ($($operator:ident $method:ident $own:ident),*) => {$(
        impl $operator for Wide {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(fx128::$own(self.0, other.0))
            }
        }
    )*};
}

operators!(Add add add_accurate, Sub sub sub_accurate, Mul mul mul, Div div div);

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
