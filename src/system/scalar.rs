//! The two number types of a solve: steady problems are real, the others complex.

use num_complex::Complex64;
use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

pub trait Scalar:
    faer::traits::ComplexField<Real = f64>
    + Copy
    + From<f64>
    + Into<Complex64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + Div<Output = Self>
    + AddAssign
    + SubAssign
{
    /// `|re| + |im|`.
    fn size(self) -> f64;
}

impl Scalar for f64 {
    fn size(self) -> f64 {
        self.abs()
    }
}

impl Scalar for Complex64 {
    fn size(self) -> f64 {
        self.l1_norm()
    }
}
