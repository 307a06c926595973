//! The sum of the solved harmonics, and of their errors.

use super::refine::Part;
use super::resolution::frame_steps;
use super::{Excitation, Problem, Quantity, Regime, WallQuantity};
use crate::geometry::direction::Direction;
use crate::geometry::{Domain, Harmonic};
use crate::model::basis::{SLOTS, named};
use crate::model::fields::Field;
use crate::numerics::largest;
use crate::system::{Amplitudes, Profile};
use ndarray::{Array3, s};
use num_complex::Complex64;
use sprs::CsMatI;

/// The solution for one excitation.
pub struct Superposition {
    domain: Domain,
    parts: Vec<Part>,
    /// The value and the error of each of the problem's quantities.
    pub results: Vec<(Complex64, f64)>,
    /// For each field of the catalogue, its largest error anywhere.
    pub field_errors: Vec<f64>,
    /// The largest error of a result or a profile, over the larger of its value and the drive.
    pub relative_error: f64,
    /// The part of that which is due to the harmonics that were left out.
    pub truncation: f64,
    /// For each stored time: the time, the entropy, and the largest error of any field.
    pub history: Vec<[f64; 3]>,
}

/// A bound on the `response` to a unit of data in the harmonics that were left out: twice the
/// largest in the weakest quarter of those that were solved, and at least 2.
fn gain(parts: &[Part], response: impl Fn(&Part) -> f64) -> f64 {
    let mut by_size: Vec<&Part> = parts.iter().collect();
    by_size.sort_by(|a, b| a.column().size().total_cmp(&b.column().size()));
    2.0 * largest(by_size[..parts.len().div_ceil(4)].iter().map(|part| response(part))).max(1.0)
}

impl Superposition {
    pub(super) fn new(problem: &Problem, excitation: &Excitation, parts: Vec<Part>) -> Self {
        let (domain, drive) = (problem.domain, excitation.drive.max(f64::MIN_POSITIVE));
        let of_fields = gain(&parts, |part| largest(part.errors.sizes.iter().copied()) / part.column().size());
        let (left_out, blurred) = (of_fields * excitation.residual, of_fields * excitation.uncertainty);

        let result = |(k, &quantity): (usize, &Quantity)| {
            let value: Complex64 = parts.iter().map(|part| part.discrete.results[k]).sum();
            let error: f64 = parts.iter().map(|part| part.errors.results[k]).sum();
            // A mean or a force comes from the lowest harmonics alone, but for a sphere's mean shear.
            let is_shear = matches!(quantity, Quantity::Wall(_, WallQuantity::Shear(_)));
            let tail = if quantity.is_quadratic() && excitation.residual_square > 0.0 {
                let data = |part: &Part| part.column().size().powi(2) * domain.mean_square(part.column().harmonic);
                gain(&parts, |part| part.discrete.results[k].norm() / data(part)) * excitation.residual_square
            } else if is_shear && domain.direction(0) == Direction::Polar && error > 0.0 {
                of_fields * excitation.residual_square.sqrt()
            } else {
                0.0
            };
            (value, error + tail + excitation.uncertainty * value.norm().max(drive) / drive)
        };
        let results: Vec<(Complex64, f64)> = problem.quantities.iter().enumerate().map(result).collect();
        let field_error = |k: usize| parts.iter().map(|part| part.errors.fields[k]).sum::<f64>() + left_out + blurred;
        let field_errors = (0..domain.chart().fields().len()).map(field_error).collect();
        let truncation = (left_out + blurred) / drive;
        let of_profiles = parts.iter().map(|part| part.errors.relative).sum::<f64>() + truncation;
        let of_results = largest(results.iter().map(|(value, error)| error / value.norm().max(drive)));

        let mut history = Vec::new();
        if let Regime::Transient { end } = problem.regime {
            let steps = problem
                .control
                .steps
                .or(parts.first().map(|part| part.resolution.steps))
                .unwrap_or(super::resolution::FEWEST_STEPS);
            for (frame, step) in frame_steps(problem, steps).into_iter().enumerate() {
                let entropy: f64 = parts.iter().map(|part| part.discrete.history[frame].entropy).sum();
                let error: f64 = parts.iter().map(|part| part.history_errors[frame]).sum();
                history.push([end * (step as f64 / steps as f64), entropy, error + left_out + blurred]);
            }
        }
        Self { domain, parts, results, field_errors, relative_error: of_profiles.max(of_results), truncation, history }
    }

    pub fn unknowns(&self) -> usize {
        self.parts.iter().map(|part| part.unknowns).sum()
    }

    /// The harmonics that were solved, in order.
    pub fn harmonics(&self) -> Vec<Harmonic> {
        let mut harmonics: Vec<Harmonic> = self.parts.iter().map(|part| part.column().harmonic).collect();
        harmonics.sort_unstable();
        harmonics.dedup();
        harmonics
    }

    /// The finite blocks, order, time steps and velocities of the finest part.
    pub fn finest(&self) -> [usize; 4] {
        let finest = self
            .parts
            .iter()
            .map(|part| &part.resolution)
            .max_by_key(|resolution| resolution.edges.len() * resolution.degree);
        finest.map_or([0; 4], |finest| [finest.edges.len() - 1, 2 * finest.degree, finest.steps, finest.velocities])
    }

    /// The nodes of the finest part.
    pub fn radii(&self) -> Vec<f64> {
        let [from, to] = self.domain.span;
        let finest = self.parts.iter().map(|part| &part.discrete.profile.grid).max_by_key(|grid| grid.node_count());
        finest.map_or_else(
            || crate::numerics::linspace(from, if to.is_finite() { to } else { 10.0 * from }, 10),
            |grid| grid.radii(),
        )
    }

    /// The slots that some part holds, in order.
    pub fn slots(&self) -> Vec<usize> {
        (0..SLOTS)
            .filter(|&slot| self.parts.iter().any(|part| part.discrete.profile.slots().any(|own| own == slot)))
            .collect()
    }

    /// Whether a field is anything but exactly zero.
    pub fn holds(&self, field: usize) -> bool {
        self.parts.iter().any(|part| part.errors.sizes[field] > 0.0)
    }

    /// A bound on the magnitude of a field.
    pub fn field_size(&self, field: usize) -> f64 {
        self.parts.iter().map(|part| part.errors.sizes[field]).sum()
    }

    fn profile(part: &Part, frame: Option<usize>) -> &Profile {
        frame.map_or(&part.discrete.profile, |frame| &part.discrete.history[frame].profile)
    }

    /// The amplitude of every slot in one harmonic.
    pub fn amplitudes(&self, harmonic: Harmonic, r: f64) -> Amplitudes {
        let mut amplitudes = [Complex64::ZERO; SLOTS];
        self.parts
            .iter()
            .filter(|part| part.column().harmonic == harmonic)
            .for_each(|part| part.discrete.profile.write(r, &mut amplitudes));
        amplitudes
    }

    /// `fields` at one point.
    pub fn at(&self, fields: &[&Field], point: [f64; 3]) -> Vec<Complex64> {
        let mut state = [Complex64::ZERO; SLOTS];
        for part in &self.parts {
            let amplitudes = part.discrete.profile.at(point[2]);
            for slot in part.discrete.profile.slots() {
                state[slot] +=
                    amplitudes[slot] * self.shape(part, slot, 0, point[0]) * self.shape(part, slot, 1, point[1]);
            }
        }
        fields.iter().map(|field| field.functional.iter().map(|&(slot, factor)| factor * state[slot]).sum()).collect()
    }

    fn shape(&self, part: &Part, slot: usize, axis: usize, x: f64) -> f64 {
        self.domain.direction(axis).shape(part.column().harmonic[axis], named()[slot].family, axis, x)
    }

    /// `fields` on the product of the coordinates along the three axes: at the end, or at a stored time.
    pub fn sample(&self, fields: &[&Field], coordinates: [&[f64]; 3], frame: Option<usize>) -> Vec<Array3<Complex64>> {
        let shape = coordinates.map(<[f64]>::len);
        let mut arrays = vec![Array3::<Complex64>::zeros(shape); fields.len()];
        for part in &self.parts {
            let profile = Self::profile(part, frame);
            let amplitudes: Vec<Amplitudes> = coordinates[2].iter().map(|&r| profile.at(r)).collect();
            for slot in profile.slots() {
                let radial: ndarray::Array1<Complex64> = amplitudes.iter().map(|at| at[slot]).collect();
                let [first, second]: [Vec<f64>; 2] =
                    [0, 1].map(|axis| coordinates[axis].iter().map(|&x| self.shape(part, slot, axis, x)).collect());
                for (array, field) in arrays.iter_mut().zip(fields) {
                    for &(_, factor) in field.functional.iter().filter(|term| term.0 == slot) {
                        for (i, j) in ndarray::indices([shape[0], shape[1]]) {
                            let weight = factor * first[i] * second[j];
                            array.slice_mut(s![i, j, ..]).zip_mut_with(&radial, |sum, value| *sum += weight * value);
                        }
                    }
                }
            }
        }
        arrays
    }

    /// For each part: `K`, the diagonal of `M`, and the right-hand side.
    pub fn equations<'a>(
        &'a self,
        problem: &'a Problem,
    ) -> impl Iterator<Item = (CsMatI<f64, u32>, Vec<f64>, Vec<f64>)> + 'a {
        self.parts.iter().map(|part| part.task.equations(problem, &part.resolution, part.column()))
    }
}
