//! A collision operator is a loss rate `nu(c)` and, for each rank `n`, a symmetric matrix `L_n` on the
//! speeds. With `Y` the orthonormal spherical harmonics,
//!
//! ```text
//! P = nu - sum over n <= N and the Y of rank n:  (nu - L_n) x Y Y^T
//! ```
//!
//! Each `L_n` is non-negative and has the invariants as exact null vectors, so `P` does too.
//!
//! A real gas has one such operator on each carrier. With `v` the species' heat flux or stress, `L_n` is
//!
//! ```text
//! species             nu_a [L_n - rate(v) v v^T]
//! internal energy     nu_a [I - the projection on its mean or its flux]
//! ```
//!
//! and the gas's own `P_n` is added on the low moments. So the gas has its transport coefficients with any set.

use super::phase::Named;
use super::speeds::Speeds;
use crate::model::basis::Moment;
use crate::model::gas::{Gas, LowBlock, RANKS};
use crate::model::hard_spheres;
use crate::model::rates::{self, Rates};
use crate::numerics::memo::Memo;
use crate::numerics::scalar::{add_multiple, dot};
use crate::numerics::sparse::CANCELLED;
use faer::linalg::solvers::Solve;
use faer::{Col, ColRef, Mat};

/// The gain of hard spheres falls only as `1/n^2`. So the ranks above `N` keep this share of the gain of
/// rank `N`, as a lower loss rate. It was tuned, and about halves the error of stopping at `N`.
const TAIL_GAIN: f64 = 0.5;

pub struct Collisions {
    /// `nu` at each speed of each carrier.
    pub loss: Vec<f64>,
    /// `nu - L_n` for each rank up to `N`.
    pub gains: Vec<Mat<f64>>,
    /// The function of the speed that a temperature gradient drives, `L_1^-1 q`, scaled to hold the
    /// unit moment `q`. Only for hard spheres is it more than that moment.
    conduction: Vec<f64>,
    /// That moment, and the number of species.
    heat_flux: Vec<f64>,
    species: usize,
}

/// `v v^T`.
fn projector(v: &[f64]) -> Mat<f64> {
    ColRef::from_slice(v) * ColRef::from_slice(v).transpose()
}

impl Collisions {
    /// With the harmonics up to `rank`, where the operator has that many.
    pub fn new(gas: &Gas, speeds: &Speeds, rank: usize) -> Self {
        let of_set = Self::of_set(&gas.rates, speeds, rank);
        let mut loss = Vec::new();
        for carrier in &gas.carriers {
            let frequency = gas.frequencies[carrier.species];
            loss.extend(of_set.loss.iter().map(|loss| frequency * if carrier.is_internal { 1.0 } else { *loss }));
        }
        let mut gains: Vec<_> = (0..of_set.gains.len().max(RANKS)).map(|rank| of_set.gain(gas, speeds, rank)).collect();
        // The stress of one species needs no term of its own in a relaxation model.
        gains.pop_if(|gain| gain.norm_max() < CANCELLED);
        Self { loss, gains, species: gas.species().len(), ..of_set }
    }

    /// The gain of one rank in a `gas`, from those of its collision set.
    fn gain(&self, gas: &Gas, speeds: &Speeds, rank: usize) -> Mat<f64> {
        let count = speeds.len();
        let functions = speeds.laguerre(rank, 2);
        let mut gain = Mat::zeros(gas.carriers.len() * count, gas.carriers.len() * count);
        for (k, carrier) in gas.carriers.iter().enumerate() {
            let mut block = gain.submatrix_mut(k * count, k * count, count, count);
            if let Some(own) = self.gains.get(rank).filter(|_| !carrier.is_internal) {
                block += gas.frequencies[carrier.species] * own;
            }
        }
        let Some(LowBlock { members, matrix, .. }) = gas.low.get(rank) else { return gain };
        let start = |carrier| count * gas.place_of(carrier);
        for (i, j) in ndarray::indices([members.len(); 2]) {
            let ((to, moment), (from, other)) = (members[i], members[j]);
            let replaced = if to.is_internal { 1.0 } else { gas.rates.of(moment) };
            let entry = f64::from(i == j) * gas.frequencies[to.species] * replaced - matrix[(i, j)];
            let [left, right] = [moment, other].map(|own| ColRef::from_slice(&functions[own.index]));
            let mut block = gain.submatrix_mut(start(to), start(from), count, count);
            block += entry * (left * right.transpose());
        }
        gain
    }

    /// Those of one monatomic species.
    fn of_set(rates: &Rates, speeds: &Speeds, rank: usize) -> Self {
        match rates.collisions {
            rates::Collisions::HardSpheres => Self::of_hard_spheres(rates, speeds, rank),
            collisions if collisions.is_relaxation() => {
                let own_rates = rates.overrides.iter().map(|entry| entry.0).chain([Moment::HEAT_FLUX]);
                let degree = own_rates.clone().map(Moment::degree).max().unwrap_or(0);
                Self::of_rates(rates, speeds, own_rates.map(|moment| moment.rank).max().unwrap_or(0), degree)
            }
            _ => Self::of_rates(rates, speeds, rank, rank),
        }
    }

    /// The moments up to a `rank` and a `degree` keep their own rates, and the rest share `nu`:
    ///
    /// ```text
    /// nu - L_n = sum over the Laguerre functions v:  (nu - rate) v v^T
    /// ```
    fn of_rates(rates: &Rates, speeds: &Speeds, rank: usize, degree: usize) -> Self {
        let shared = rates.shared(degree);
        let gain = |rank: usize| {
            let mut gain = Mat::zeros(speeds.len(), speeds.len());
            for (index, function) in speeds.laguerre(rank, (degree - rank) / 2 + 1).iter().enumerate() {
                gain += (shared - rates.of(Moment::new(rank, index))) * projector(function);
            }
            gain
        };
        let heat_flux = speeds.laguerre(1, 2).remove(1);
        Self {
            loss: vec![shared; speeds.len()],
            gains: (0..=rank).map(gain).collect(),
            conduction: heat_flux.clone(),
            heat_flux,
            species: 1,
        }
    }

    fn of_hard_spheres(rates: &Rates, speeds: &Speeds, rank: usize) -> Self {
        let roots = Col::from_fn(speeds.len(), |i| speeds.rule.weights[i].sqrt());
        let matrices = hard_sphere_matrices(speeds, rank);
        let at_last_rank = &matrices[rank] * &roots;
        let blend =
            |(i, &c): (usize, &f64)| (1.0 - TAIL_GAIN) * hard_spheres::loss(c) + TAIL_GAIN * at_last_rank[i] / roots[i];
        let loss: Vec<f64> = speeds.rule.nodes.iter().enumerate().map(blend).collect();
        let diagonal = Mat::from_fn(loss.len(), loss.len(), |i, j| if i == j { loss[i] } else { 0.0 });
        let gains = matrices.iter().map(|matrix| &diagonal - matrix).collect();

        let vectors = speeds.laguerre(1, 2);
        let regular = &matrices[1] + projector(&vectors[0]);
        let response: Col<f64> = regular.partial_piv_lu().solve(ColRef::from_slice(&vectors[1]));
        let conduction = response.iter().map(|value| rates.of(Moment::HEAT_FLUX) * value).collect();
        Self { loss, gains, conduction, heat_flux: vectors[1].clone(), species: 1 }
    }

    /// The function of the speed that a slot stands for in a far solution. There each species' heat flux
    /// is its whole response to a gradient.
    pub fn in_far_solution(&self, moment: &Named) -> Vec<f64> {
        let mut function = moment.radial.clone();
        for own in function.chunks_mut(self.heat_flux.len()).take(self.species).filter(|_| moment.moment.rank == 1) {
            let heat_flux = dot(own, &self.heat_flux);
            add_multiple(own, -heat_flux, &self.heat_flux);
            add_multiple(own, heat_flux, &self.conduction);
        }
        function
    }

    /// `a . L_n b`, for two functions of the speed.
    pub fn product(&self, rank: usize, a: &[f64], b: &[f64]) -> f64 {
        let lost: f64 = self.loss.iter().zip(a).zip(b).map(|((loss, a), b)| loss * a * b).sum();
        let gained = |gain: &Mat<f64>| ColRef::from_slice(a).transpose() * gain * ColRef::from_slice(b);
        lost - self.gains.get(rank).map_or(0.0, gained)
    }
}

/// `L_n` of hard spheres up to the `highest` rank, with the invariants projected out. They are built once in a process.
fn hard_sphere_matrices(speeds: &Speeds, highest: usize) -> Vec<Mat<f64>> {
    static KNOWN: Memo<[usize; 2], Vec<Mat<f64>>, { usize::MAX }> = Memo::new();
    let conserving = |(rank, matrix): (usize, Mat<f64>)| {
        let invariants = Moment::up_to(0).iter().filter(|moment| moment.rank == rank).count();
        let mut complement = Mat::<f64>::identity(speeds.len(), speeds.len());
        for invariant in speeds.laguerre(rank, invariants) {
            complement -= projector(&invariant);
        }
        &complement * matrix * &complement
    };
    let build = || hard_spheres::on_speeds(highest, &speeds.rule).into_iter().enumerate().map(conserving).collect();
    KNOWN.get(&[speeds.len(), highest], build)
}
