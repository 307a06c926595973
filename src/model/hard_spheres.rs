//! The linearised collision operator of hard spheres, in Hilbert's form. With `z = c / sqrt2`:
//!
//! ```text
//! -L f = int k(z, z') exp(-z'^2) f(z') d^3z' - nu f
//!
//! k  = exp(|z x z'|^2 / V^2) / (sqrt2 pi V) - V / (2 sqrt2 pi)              V = |z - z'|
//! nu = [exp(-z^2) + (2z + 1/z) int_0^z exp(-t^2) dt] / (2 sqrt2)
//! ```
//!
//! `L` does not change in a rotation, so it acts on the harmonics of each rank `n` as an operator
//! `L_n` on functions of the speed alone. In this form the viscosity is Sone's `gamma_1`; what this
//! module gives out is multiplied by that, to be in units of `p / mu` like all other rates.

use super::basis::Moment;
use crate::limits::{LEVEL, VELOCITIES};
use crate::numerics::gauss::Rule;
use crate::numerics::lagrange::Lagrange;
use crate::numerics::memo::Memo;
use crate::numerics::scalar::{dot, vectorised};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat};
use std::f64::consts::{FRAC_2_SQRT_PI, PI, SQRT_2};
use std::sync::LazyLock;

/// The functions of the speed, beyond a moment's own degree, in which `L^-1` of it is sought. With
/// these the viscosity and the conductivity have twelve digits.
const EXTRA_SPEEDS: usize = 16;

/// The kernel of each rank, on a quadrature of the triangle `z' < z`.
struct Kernel {
    /// The speeds `c`, with their weights under the unit Gaussian.
    outer: Rule,
    /// The ratios `z' / z`.
    ratios: Vec<f64>,
    /// For each rank: `k_n z'^2 exp(-z'^2) dz'`, by ratio and speed.
    ranks: Vec<Mat<f64>>,
}

impl Kernel {
    /// One that integrates polynomials of this `degree` in `c`, for this `rank`.
    fn covering(rank: usize, degree: usize) -> &'static Self {
        const LOW_RANKS: usize = 13;
        const LOW_DEGREE: usize = 22;
        /// A moment system has ranks up to its level plus 1, and the ordinates up to half their velocities plus 2.
        const ALL_RANKS: usize = 1 + if LEVEL > VELOCITIES / 2 { LEVEL + 1 } else { VELOCITIES / 2 + 2 };
        static LOW: LazyLock<Kernel> = LazyLock::new(|| Kernel::new(LOW_RANKS, 9.0, [72, 40, 48]));
        static HIGH: LazyLock<Kernel> = LazyLock::new(|| Kernel::new(ALL_RANKS, 12.5, [144, 96, 128]));
        if rank < LOW_RANKS && degree <= LOW_DEGREE { &LOW } else { &HIGH }
    }

    /// For `z` up to `reach`, with these numbers of Gauss points in `z`, in `z'` and in `V`.
    /// `z' = z (1 - t^2)` crowds them toward the kink at `z' = z`.
    fn new(ranks: usize, reach: f64, points: [usize; 3]) -> Self {
        let [speeds, roots, distances] = points.map(Rule::legendre);
        let mut kernel = Self {
            outer: Rule { nodes: Vec::new(), weights: Vec::new() },
            ratios: roots.nodes.iter().map(|t| 1.0 - t * t).collect(),
            ranks: vec![Mat::zeros(roots.nodes.len(), speeds.nodes.len()); ranks],
        };
        for (j, (x, weight)) in speeds.points().enumerate() {
            let z = reach * x;
            kernel.outer.nodes.push(SQRT_2 * z);
            kernel.outer.weights.push(weight * reach * 2.0 * FRAC_2_SQRT_PI * z * z * (-z * z).exp());
            let integrals = vectorised(
                #[inline(always)]
                || over_angle(ranks, z, &roots.nodes, &distances),
            );
            for (i, (t, weight)) in roots.points().enumerate() {
                let measure = 2.0 * z * t * weight * (z * kernel.ratios[i]).powi(2);
                for (matrix, integrals) in kernel.ranks.iter_mut().zip(&integrals) {
                    matrix[(i, j)] = measure * integrals[i];
                }
            }
        }
        kernel
    }

    /// Samples some functions. For some speeds, `basis` gives their values, with a row for each speed.
    fn sample(&'static self, basis: impl Fn(&[f64]) -> Mat<f64>) -> Samples {
        let below = |c: &f64| basis(&self.ratios.iter().map(|ratio| ratio * c).collect::<Vec<_>>());
        Samples { kernel: self, outer: basis(&self.outer.nodes), inner: self.outer.nodes.iter().map(below).collect() }
    }
}

/// Some functions of the speed, on the quadrature of a kernel.
struct Samples {
    kernel: &'static Kernel,
    /// By speed and function, and for each speed by ratio and function.
    outer: Mat<f64>,
    inner: Vec<Mat<f64>>,
}

impl Samples {
    /// The Galerkin matrix of `L_n` between them.
    fn matrix(&self, rank: usize) -> Mat<f64> {
        let Kernel { outer, ranks, .. } = self.kernel;
        // Half of the loss goes with each triangle.
        let losses: Vec<f64> = outer.nodes.iter().map(|&c| 0.5 * hilbert_loss(c)).collect();
        let image = |j: usize, function: usize| {
            let gain = dot(ranks[rank].col_as_slice(j), self.inner[j].col_as_slice(function));
            outer.weights[j] * (losses[j] * self.outer[(j, function)] - gain)
        };
        let triangle = self.outer.transpose() * Mat::from_fn(self.outer.nrows(), self.outer.ncols(), image);
        &triangle + triangle.transpose()
    }
}

/// `2 pi int k exp(-z'^2) P_n(cos) dcos` for each rank and each `z' = z (1 - t^2)`, with `t` among the `roots`.
/// In the variable `ln V` the integrand is smooth however small the gap `z - z'`: `dcos = V^2 dlnV / (z z')`.
#[inline(always)]
fn over_angle(ranks: usize, z: f64, roots: &[f64], rule: &Rule) -> Vec<Vec<f64>> {
    let of_roots = |value: &dyn Fn(f64) -> f64| -> Vec<f64> { roots.iter().map(|t| value(z * t * t)).collect() };
    let gaps = of_roots(&|gap| gap);
    let ranges = of_roots(&|gap| (2.0 * (z - gap) / gap).ln_1p());
    let gaussians = of_roots(&|gap| (-(z - gap).powi(2)).exp());
    let mut integrals = vec![vec![0.0; roots.len()]; ranks];
    let [mut distances, mut cosines, mut here, mut below] = [(); 4].map(|()| vec![0.0; roots.len()]);
    for (x, weight) in rule.points() {
        // The exponentials have loops of their own, so that the others can take several roots at once.
        for i in 0..roots.len() {
            distances[i] = gaps[i] * (ranges[i] * x).exp();
        }
        for i in 0..roots.len() {
            let (gap, other, distance) = (gaps[i], z - gaps[i], distances[i]);
            let versine = (distance - gap) * (distance + gap) / (2.0 * z * other);
            cosines[i] = 1.0 - versine;
            here[i] = (z * other / distance).powi(2) * versine * (2.0 - versine) - other * other;
        }
        here.iter_mut().for_each(|exponent| *exponent = exponent.exp());
        for i in 0..roots.len() {
            let kernel_times_distance = here[i] - 0.5 * distances[i].powi(2) * gaussians[i];
            here[i] = SQRT_2 * kernel_times_distance * distances[i] * weight * ranges[i] / (z * (z - gaps[i]));
        }
        // (n + 1) P_(n+1) = (2n + 1) cos P_n - n P_(n-1)
        for (n, integrals) in integrals.iter_mut().enumerate() {
            let share = n as f64 / (n + 1) as f64;
            for (((below, here), cos), integral) in below.iter_mut().zip(&here).zip(&cosines).zip(integrals) {
                *integral += here;
                *below = (1.0 + share) * cos * here - share * *below;
            }
            std::mem::swap(&mut below, &mut here);
        }
    }
    integrals
}

/// The Lagrange polynomials of a Gauss `rule`, each divided by the root of its weight and times a common `factor`.
fn orthonormal_basis(rule: &Rule, factor: impl Fn(f64) -> f64) -> impl Fn(&[f64]) -> Mat<f64> {
    let lagrange = Lagrange::new(&rule.nodes);
    let scales = Col::from_fn(rule.weights.len(), |i| 1.0 / rule.weights[i].sqrt());
    move |speeds| {
        let factors: Vec<f64> = speeds.iter().map(|&c| factor(c)).collect();
        let mut values = lagrange.extrapolated(speeds);
        for (function, scale) in scales.iter().enumerate() {
            let column = values.col_as_slice_mut(function);
            column.iter_mut().zip(&factors).for_each(|(value, factor)| *value *= factor * scale);
        }
        values
    }
}

fn hilbert_loss(c: f64) -> f64 {
    let z = c / SQRT_2;
    ((-z * z).exp() + (2.0 * z + 1.0 / z) * 0.5 * PI.sqrt() * libm::erf(z)) / (2.0 * SQRT_2)
}

/// `<psi, L^-1 psi>` in Hilbert's units, off the invariants. It is sought among the functions
/// `c^n l_i(c)`, with `l_i` the Lagrange polynomials on the Gauss points that make them orthonormal.
fn relaxation_time(moment: Moment) -> f64 {
    let size = 2 * moment.index + EXTRA_SPEEDS;
    let kernel = Kernel::covering(moment.rank, moment.rank + size);
    let power = |c: f64| moment.power(c);
    let gauss = kernel.outer.clone().weighted(|c| power(c).powi(2)).reduced(size);
    let coefficients = |moment: Moment| {
        Col::from_fn(size, |i| gauss.weights[i].sqrt() * moment.radial(gauss.nodes[i]) / power(gauss.nodes[i]))
    };

    let mut matrix = kernel.sample(orthonormal_basis(&gauss, power)).matrix(moment.rank);
    for invariant in Moment::up_to(0).into_iter().filter(|invariant| invariant.rank == moment.rank) {
        let invariant = coefficients(invariant);
        matrix += &invariant * invariant.transpose();
    }
    let psi = coefficients(moment);
    psi.transpose() * matrix.partial_piv_lu().solve(&psi)
}

/// Sone's `gamma_1`.
fn viscosity() -> f64 {
    static VISCOSITY: LazyLock<f64> = LazyLock::new(|| relaxation_time(Moment::new(2, 0)));
    *VISCOSITY
}

/// The rate `1 / <psi, L^-1 psi>` of a moment that is not conserved. With these rates a moment
/// system has the exact viscosity and conductivity.
pub fn rate(moment: Moment) -> f64 {
    static KNOWN: Memo<Moment, f64, { usize::MAX }> = Memo::new();
    KNOWN.get(&moment, || viscosity() / relaxation_time(moment))
}

/// `nu(c)`.
pub fn loss(c: f64) -> f64 {
    viscosity() * hilbert_loss(c)
}

/// For each rank up to the `highest`, the Galerkin matrix of `L_n` between the Lagrange polynomials of some `speeds`,
/// each divided by the root of its weight.
pub fn on_speeds(highest: usize, speeds: &Rule) -> Vec<Mat<f64>> {
    let size = speeds.nodes.len();
    let samples = Kernel::covering(highest, size).sample(orthonormal_basis(speeds, |_| 1.0));
    (0..=highest).map(|rank| viscosity() * samples.matrix(rank)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    /// Sone, Kinetic Theory and Fluid Dynamics (2002), second-hand.
    #[test]
    fn viscosity_and_conductivity_are_the_published_ones() {
        assert_relative_eq!(viscosity(), 1.270_042_427, epsilon = 5e-10);
        assert_relative_eq!(relaxation_time(Moment::HEAT_FLUX), 1.922_284_066, epsilon = 5e-10);
    }

    /// Nothing in the kernel's quadrature knows the conservation laws.
    #[test]
    fn collisions_conserve_mass_momentum_and_energy() {
        for (degree, moment) in
            [4, 40].into_iter().flat_map(|degree| Moment::up_to(0).into_iter().map(move |m| (degree, m)))
        {
            let pair = [moment, Moment::new(moment.rank, degree / 2)];
            let basis = |speeds: &[f64]| Mat::from_fn(speeds.len(), 2, |i, k| pair[k].radial(speeds[i]));
            let matrix = Kernel::covering(moment.rank, degree).sample(basis).matrix(moment.rank);
            assert!(matrix.row(0).norm_max() < 1e-11 * matrix[(1, 1)], "{moment:?}: {matrix:?}");
        }
    }

    #[test]
    fn both_quadratures_agree_at_the_highest_rank_and_degree_of_the_coarser() {
        for moment in [Moment::new(12, 5), Moment::new(0, 11)] {
            let [low, high] = [22, 23].map(|degree| {
                let samples = Kernel::covering(moment.rank, degree)
                    .sample(|speeds| Mat::from_fn(speeds.len(), 1, |i, _| moment.radial(speeds[i])));
                samples.matrix(moment.rank)[(0, 0)]
            });
            assert_relative_eq!(low, high, max_relative = 1e-8);
        }
    }
}
