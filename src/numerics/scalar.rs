//! The two number types of a solve: steady problems are real, the others complex.

use faer::linalg::matmul::dot::inner_prod;
use faer::traits::pulp::{Arch, bytemuck};
use faer::{ColRef, Conj, RowRef};
use num_complex::Complex64;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Sub, SubAssign};

pub trait Scalar:
    faer::traits::ComplexField<Real = f64>
    + bytemuck::Pod
    + Send
    + Sync
    + From<f64>
    + Into<Complex64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + Div<Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
{
    /// The real numbers in one of these.
    const REALS: usize = size_of::<Self>() / size_of::<f64>();

    /// The real and imaginary parts of some values in turn, or just those values if they are real.
    fn reals(values: &[Self]) -> &[f64] {
        bytemuck::cast_slice(values)
    }

    fn reals_mut(values: &mut [Self]) -> &mut [f64] {
        bytemuck::cast_slice_mut(values)
    }

    /// `|re| + |im|`.
    fn size(self) -> f64;

    fn conjugate(self) -> Self;

    /// For a real solve, the real part.
    fn narrow(value: Complex64) -> Self;

    /// Applies a real linear `operator`.
    fn by_parts(vector: &[Self], operator: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Self>;
}

/// The number type of a solve with a matrix whose entries are of type `E`.
pub trait Over<E>: Scalar + From<E> + Mul<E, Output = Self> {}

impl<E, T: Scalar + From<E> + Mul<E, Output = T>> Over<E> for T {}

impl Scalar for f64 {
    fn size(self) -> f64 {
        self.abs()
    }

    fn conjugate(self) -> Self {
        self
    }

    fn narrow(value: Complex64) -> Self {
        value.re
    }

    fn by_parts(vector: &[Self], operator: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Self> {
        operator(vector)
    }
}

impl Scalar for Complex64 {
    fn size(self) -> f64 {
        self.l1_norm()
    }

    fn conjugate(self) -> Self {
        self.conj()
    }

    fn narrow(value: Complex64) -> Self {
        value
    }

    fn by_parts(vector: &[Self], operator: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Self> {
        let real = operator(&vector.iter().map(|value| value.re).collect::<Vec<_>>());
        if vector.iter().all(|value| value.im == 0.0) {
            return real.into_iter().map(Self::from).collect();
        }
        let imaginary = operator(&vector.iter().map(|value| value.im).collect::<Vec<_>>());
        real.into_iter().zip(imaginary).map(|(re, im)| Self::new(re, im)).collect()
    }
}

/// Runs `loops` as compiled for the widest vectors that this processor has. They must be inlined into it.
#[inline(always)]
pub fn vectorised<R>(loops: impl FnOnce() -> R) -> R {
    Arch::new().dispatch(loops)
}

/// `y += factor x`.
#[inline]
pub fn add_multiple<T: Scalar>(y: &mut [T], factor: T, x: &[T]) {
    /// On a shorter vector, choosing the instructions costs more than they save.
    const LONG: usize = 32;
    if y.len() < LONG {
        add_entries(y, factor, x);
    } else {
        vectorised(
            #[inline(always)]
            || add_entries(y, factor, x),
        );
    }
}

#[inline(always)]
fn add_entries<T: Scalar>(y: &mut [T], factor: T, x: &[T]) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

/// The product, entry by entry.
pub fn times(x: &[f64], y: &[f64]) -> Vec<f64> {
    x.iter().zip(y).map(|(x, y)| x * y).collect()
}

/// `conj(x) . y`.
pub fn dot<T: Scalar>(x: &[T], y: &[T]) -> T {
    inner_prod(RowRef::from_slice(x), Conj::Yes, ColRef::from_slice(y), Conj::No)
}

/// The Euclidean norm.
pub fn norm<T: Scalar>(x: &[T]) -> f64 {
    dot(x, x).size().sqrt()
}
