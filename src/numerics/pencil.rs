//! The solutions `a exp(-gamma x)` of `A u' + D u = 0`, with a real symmetric `A` and a complex diagonal `D`:
//!
//! ```text
//! (D - gamma A) a = 0
//! ```

use super::scalar::{add_multiple, norm};
use super::{largest, scattered};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat, MatRef};
use num_complex::Complex64;

/// A singular value below this share of the largest is round-off. It is far from both the rounding error and the
/// couplings of a trace, which are about the root of its fraction.
pub const RANK_GAP: f64 = 1e-10;
/// Rayleigh's iteration converges cubically, and starts from a rate that has several digits.
const ITERATIONS: usize = 3;
/// Its shift is off the rate by this share, so that no pivot is exactly zero.
const OFFSET: f64 = 1e-14;
/// Rates that agree to this share may be one multiple root, as in a mixture of like species.
const SAME_RATE: f64 = 1e-6;

/// An orthonormal basis of the range of a matrix.
pub fn range(matrix: MatRef<'_, f64>) -> Mat<f64> {
    if matrix.norm_max() == 0.0 {
        return Mat::zeros(matrix.nrows(), 0);
    }
    let svd = matrix.thin_svd().expect("a finite matrix");
    let rank = svd.S().column_vector().iter().filter(|&&value| value > RANK_GAP * svd.S()[0]).count();
    svd.U().subcols(0, rank).to_owned()
}

/// `A`, and the diagonal of `D`.
pub struct Pencil {
    pub flux: Mat<f64>,
    pub damping: Vec<Complex64>,
}

/// `x^T y`, with no conjugate: the pencil is symmetric, and not Hermitian.
fn bilinear(x: &[Complex64], y: &[Complex64]) -> Complex64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

impl Pencil {
    fn flux_of(&self, a: &[Complex64]) -> Vec<Complex64> {
        self.flux.row_iter().map(|row| row.iter().zip(a).map(|(entry, a)| entry * a).sum()).collect()
    }

    /// The rates at a `frequency`. `D` is then regular, and `+-1 / gamma` are the eigenvalues of
    /// `D^(-1/2) A D^(-1/2)` that are not 0. Each `gamma` is in the quadrant of `1 + i frequency`.
    pub fn wave_rates(&self, frequency: f64) -> Option<Vec<Complex64>> {
        let (size, roots): (_, Vec<Complex64>) = (self.damping.len(), self.damping.iter().map(|d| d.sqrt()).collect());
        let mut lengths =
            Mat::from_fn(size, size, |i, j| self.flux[(i, j)] / (roots[i] * roots[j])).eigenvalues().ok()?;
        lengths.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
        lengths.truncate(range(self.flux.as_ref()).ncols());
        let rates = lengths.into_iter().map(|length| length.inv());
        Some(rates.filter(|rate| rate.re + frequency.signum() * rate.im > 0.0).collect())
    }

    /// The solution `y` of `(D - shift A) y = A a`. Each row is scaled, since those of slow sound are tiny.
    fn inverse_step(&self, shift: Complex64, a: &[Complex64]) -> Vec<Complex64> {
        let size = a.len();
        let entry = |i: usize, j: usize| self.damping[i] * f64::from(i == j) - shift * self.flux[(i, j)];
        let scales: Vec<f64> = (0..size).map(|i| largest((0..size).map(|j| entry(i, j).l1_norm()))).collect();
        let flux = self.flux_of(a);
        let factors = Mat::from_fn(size, size, |i, j| entry(i, j) / scales[i]).full_piv_lu();
        factors.solve(Col::from_fn(size, |i| flux[i] / scales[i])).iter().copied().collect()
    }

    /// The layer nearest to a `rate`. Layers are orthogonal under `A`, which sets it apart from those that are `known`.
    pub fn refine(&self, mut rate: Complex64, known: &[(Complex64, Vec<Complex64>)]) -> (Complex64, Vec<Complex64>) {
        let size = self.damping.len();
        let mut a: Vec<Complex64> =
            (0..size).map(|i| (scattered((i + 1).pow(2) * (known.len() + 1)) - 0.5).into()).collect();
        for _ in 0..ITERATIONS {
            a = self.inverse_step(rate * (1.0 + OFFSET), &a);
            for (_, twin) in known.iter().filter(|other| (other.0 - rate).norm() <= SAME_RATE * rate.norm()) {
                let flux = self.flux_of(twin);
                let share = bilinear(&flux, &a) / bilinear(&flux, twin);
                add_multiple(&mut a, -share, twin);
            }
            let length = norm(&a);
            a.iter_mut().for_each(|entry| *entry /= length);
            let damped: Complex64 = a.iter().zip(&self.damping).map(|(a, damping)| a * a * damping).sum();
            rate = damped / bilinear(&a, &self.flux_of(&a));
        }
        (rate, a)
    }
}
