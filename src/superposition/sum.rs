//! The sum of the solved harmonics, and of their errors.

use super::outgoing::{Outgoing, Wave};
use super::refine::Term;
use super::results::entropy;
use super::{Quantity, WallQuantity};
use crate::error::Result;
use crate::geometry::direction::Direction;
use crate::geometry::{Domain, Harmonic};
use crate::model::fields::Field;
use crate::model::gas::Gas;
use crate::numerics::largest;
use crate::problem::sound::SHOWN_RADII;
use crate::problem::{Control, Excitation, Floors, Problem, Regime};
use crate::resolution::{FEWEST_STEPS, frame_steps};
use crate::safety;
use crate::solver::Matrices;
use crate::system::{Amplitudes, Profile};
use ndarray::{Array3, s};
use num_complex::Complex64;
use std::sync::{Arc, OnceLock};

/// The solution for one excitation.
pub struct Superposition {
    domain: Domain,
    pub(super) gas: Arc<Gas>,
    terms: Vec<Term>,
    /// Each of them beyond the reach, once a point there is asked for.
    outgoing: OnceLock<Option<Vec<Outgoing>>>,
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

/// A bound on the `response` to a unit of data in the harmonics that were left out, from the
/// largest in the weakest quarter of those that were solved.
fn gain(terms: &[Term], response: impl Fn(&Term) -> f64) -> f64 {
    let mut by_size: Vec<&Term> = terms.iter().collect();
    by_size.sort_by(|a, b| a.side().size().total_cmp(&b.side().size()));
    safety::TRUNCATION * largest(by_size[..terms.len().div_ceil(4)].iter().map(|term| response(term))).max(1.0)
}

impl Superposition {
    pub(super) fn new(problem: &Problem, quantities: &[Quantity], excitation: &Excitation, terms: Vec<Term>) -> Self {
        let (domain, floors) = (problem.domain, excitation.floors());
        let Floors { drive, whole, .. } = floors;
        // Each field is taken on its own scale, since a trace's may be huge.
        let scales: Vec<f64> = problem.catalogue.iter().map(|field| floors.of_field(field) / whole).collect();
        let largest_field =
            |term: &Term| largest(term.errors.sizes.iter().zip(&scales).map(|(size, scale)| size / scale));
        let per_datum = whole / drive;
        let of_fields = per_datum * gain(&terms, |term| largest_field(term) / (per_datum * term.side().size()));
        let mixing = |species: Option<usize>| floors.mixing(&problem.gas, species);
        let (left_out, blurred) = (of_fields * excitation.residual, of_fields * excitation.uncertainty);

        let result = |(k, &quantity): (usize, &Quantity)| {
            let value: Complex64 = terms.iter().map(|term| term.discrete.results[k]).sum();
            let error: f64 = terms.iter().map(|term| term.errors.results[k]).sum();
            // A mean or a force comes from the lowest harmonics alone, but for a sphere's mean shear.
            let is_shear = matches!(quantity, Quantity::Wall(_, WallQuantity::Shear(_)));
            let tail = if quantity.is_quadratic() && excitation.residual_square > 0.0 {
                let data = |term: &Term| term.side().size().powi(2) * domain.mean_square(term.side().harmonic);
                gain(&terms, |term| term.discrete.results[k].norm() / data(term)) * excitation.residual_square
            } else if is_shear && domain.direction(0) == Direction::Polar && error > 0.0 {
                of_fields * excitation.residual_square.sqrt()
            } else {
                0.0
            };
            let floor = quantity.floor(problem, &floors);
            let share = mixing(quantity.species(problem));
            let mixed = |term: &Term| share * term.discrete.results[k].norm().max(floor * term.side().size() / drive);
            let mixed: f64 = terms.iter().filter(|term| term.errors.results[k] > 0.0).map(mixed).sum();
            let is_lost = |term: &&Term| {
                term.errors.relative > safety::UNRESOLVED.max(term.side().tolerance) && term.resolution.steps == 0
            };
            let lost = terms.iter().filter(is_lost).filter(|term| term.errors.results[k] > 0.0);
            let lost: f64 = lost.map(|term| floor * term.errors.relative.powi(2)).sum();
            (value, error + tail + mixed + lost + excitation.uncertainty * value.norm().max(floor) / drive)
        };
        let results: Vec<(Complex64, f64)> = quantities.iter().enumerate().map(result).collect();
        let field_error = |k: usize| {
            terms.iter().map(|term| term.errors.fields[k]).sum::<f64>()
                + scales[k] * (left_out + blurred + mixing(problem.catalogue[k].sized_by) * whole)
        };
        let field_errors = (0..problem.catalogue.len()).map(field_error).collect();
        let truncation = (left_out + blurred) / whole;
        let mixed = largest(problem.catalogue.iter().map(|field| mixing(field.sized_by)));
        let of_profiles = terms.iter().map(|term| term.errors.relative).sum::<f64>() + truncation + mixed;
        let held = results.iter().zip(quantities).filter(|(_, quantity)| quantity.is_held(problem));
        let of_results =
            largest(held.map(|((value, error), own)| error / value.norm().max(own.floor(problem, &floors))));

        let mut history = Vec::new();
        if let Regime::Transient { end } = problem.regime {
            let steps =
                problem.control.steps.or(terms.first().map(|term| term.resolution.steps)).unwrap_or(FEWEST_STEPS);
            for (frame, step) in frame_steps(problem, steps).into_iter().enumerate() {
                let of_term = |term: &Term| entropy(problem, term.side().harmonic, term.discrete.history[frame].square);
                let entropy: f64 = terms.iter().map(of_term).sum();
                let error: f64 = terms.iter().map(|term| term.history_errors[frame]).sum();
                history.push([end * (step as f64 / steps as f64), entropy, error + left_out + blurred]);
            }
        }
        let (gas, relative_error) = (problem.gas.clone(), of_profiles.max(of_results));
        Self {
            domain,
            gas,
            terms,
            outgoing: OnceLock::new(),
            results,
            field_errors,
            relative_error,
            truncation,
            history,
        }
    }

    /// These fields, with the results of another solve of the same data.
    pub(super) fn with_results_of(self, other: Self) -> Self {
        Self { results: other.results, relative_error: self.relative_error.max(other.relative_error), ..self }
    }

    /// Whether it will do. Fixing the grid does not excuse modes that were left out.
    pub fn meets(&self, control: &Control) -> bool {
        control.tolerance >= if control.is_held() { self.relative_error } else { self.truncation }
    }

    /// Whether the fields made it refine further than the results needed.
    pub fn is_set_by_fields(&self) -> bool {
        self.terms.iter().any(|term| term.is_set_by_fields)
    }

    pub fn unknowns(&self) -> usize {
        self.terms.iter().map(|term| term.discrete.unknowns).sum()
    }

    /// The harmonics that were solved, in order.
    pub fn harmonics(&self) -> Vec<Harmonic> {
        let mut harmonics: Vec<Harmonic> = self.terms.iter().map(|term| term.side().harmonic).collect();
        harmonics.sort_unstable();
        harmonics.dedup();
        harmonics
    }

    /// The finite blocks, order, time steps and velocities of the finest term.
    pub fn finest(&self) -> [usize; 4] {
        let finest = self
            .terms
            .iter()
            .map(|term| &term.resolution)
            .max_by_key(|resolution| resolution.edges.len() * resolution.degree);
        finest.map_or([0; 4], |finest| [finest.edges.len() - 1, 2 * finest.degree, finest.steps, finest.velocities])
    }

    /// The nodes of the finest term.
    pub fn radii(&self) -> Vec<f64> {
        let finest = self.terms.iter().map(|term| &term.discrete.profile.grid).max_by_key(|grid| grid.node_count());
        finest.map_or_else(|| crate::numerics::linspace(self.domain.span[0], self.shown_end(), 10), |grid| grid.radii())
    }

    /// The last profile of each term, with its harmonic.
    pub fn profiles(&self) -> impl Iterator<Item = (Harmonic, &Profile)> {
        self.terms.iter().map(|term| (term.side().harmonic, &term.discrete.profile))
    }

    /// The radius up to which its grids are physical.
    pub fn reach(&self) -> f64 {
        self.terms.first().map_or(f64::INFINITY, |term| term.task.reach)
    }

    fn outgoing(&self, problem: &Problem) -> Option<&[Outgoing]> {
        let build = || {
            let mut all = Vec::new();
            for of_task in self.terms.chunk_by(|a, b| Arc::ptr_eq(&a.task, &b.task)) {
                let wave = Wave::of(problem, &of_task[0].task)?;
                all.extend(of_task.iter().map(|term| Outgoing::new(problem, term, wave)));
            }
            Some(all)
        };
        self.outgoing.get_or_init(build).as_deref()
    }

    /// Where sound leaves, the reach with which it would hold at every radius.
    pub fn quiet_radius(&self, problem: &Problem) -> f64 {
        let farthest = |all: &[Outgoing]| all.iter().map(|own| own.wave.quiet_radius).fold(f64::MIN, f64::max);
        self.outgoing(problem).map_or(f64::INFINITY, farthest)
    }

    /// Whether it has the fields at the radius `r`.
    pub fn covers(&self, problem: &Problem, r: f64) -> bool {
        r <= self.reach() || self.quiet_radius(problem) <= self.reach()
    }

    /// The waves of its terms, if `r` is beyond the reach.
    fn waves_at(&self, problem: &Problem, r: f64) -> Option<&[Outgoing]> {
        if r > self.reach() { self.outgoing(problem) } else { None }
    }

    /// The error of the field with this `number`, at a radius that it covers. Within the reach that is its largest
    /// anywhere. Beyond, that fades with the wave, the error of the wave's rate adds up, and the other waves leave round-off.
    pub fn error_at(&self, problem: &Problem, number: usize, r: f64) -> f64 {
        let Some(waves) = self.waves_at(problem, r).filter(|_| self.holds(number)) else {
            return self.field_errors[number];
        };
        // Around a body, the components of a tensor pass into each other.
        let field = &problem.catalogue[number];
        let is_curved_tensor = self.domain.chart().dimension() > 0 && field.moment.rank > 0;
        let is_linked =
            |other: &Field| is_curved_tensor && (other.moment, other.species) == (field.moment, field.species);
        let linked = problem.fields().filter(|&(k, other)| k == number || is_linked(other));
        let at_reach = largest(linked.map(|(k, _)| self.field_errors[k]));
        let drift = |wave: &Outgoing| -> f64 {
            field.functional.iter().map(|&(slot, factor)| factor.abs() * wave.drift(slot, r)).sum()
        };
        at_reach * largest(waves.iter().map(|wave| wave.decay(r)))
            + waves.iter().map(drift).sum::<f64>()
            + f64::EPSILON * self.field_size(number)
    }

    /// The end of the part that pictures show: a wall, or where the gas is unbounded, some radii out.
    pub fn shown_end(&self) -> f64 {
        let [from, to] = self.domain.span;
        match self.domain.chart().dimension() {
            _ if to.is_finite() => to,
            0 if self.terms.is_empty() => from + from.abs().max(1.0),
            0 => self.reach(),
            _ => self.reach().min(SHOWN_RADII * from),
        }
    }

    /// The slots that some term holds, in order.
    pub fn slots(&self) -> Vec<usize> {
        (0..self.gas.slots.len())
            .filter(|&slot| self.terms.iter().any(|term| term.discrete.profile.slots().any(|own| own == slot)))
            .collect()
    }

    /// Whether a field is anything but exactly zero.
    pub fn holds(&self, field: usize) -> bool {
        self.terms.iter().any(|term| term.errors.sizes[field] > 0.0)
    }

    /// A bound on the magnitude of a field.
    pub fn field_size(&self, field: usize) -> f64 {
        self.terms.iter().map(|term| term.errors.sizes[field]).sum()
    }

    fn profile(term: &Term, frame: Option<usize>) -> &Profile {
        frame.map_or(&term.discrete.profile, |frame| &term.discrete.history[frame].profile)
    }

    /// The amplitude of every slot in one harmonic.
    pub fn amplitudes(&self, harmonic: Harmonic, r: f64) -> Amplitudes {
        let mut amplitudes = vec![Complex64::ZERO; self.gas.slots.len()];
        self.terms
            .iter()
            .filter(|term| term.side().harmonic == harmonic)
            .for_each(|term| term.discrete.profile.write(r, &mut amplitudes));
        amplitudes
    }

    /// A field at some points that it covers. Neighbours in the list that share a radius share its interpolation.
    pub fn at(&self, problem: &Problem, field: &Field, points: &[[f64; 3]]) -> Vec<Complex64> {
        let waves = |axis: usize| self.terms.iter().map(|term| term.side().harmonic[axis] + 1).max().unwrap_or(0);
        let waves = [waves(0), waves(1)];
        let mut values = vec![Complex64::ZERO; points.len()];
        let mut amplitudes = vec![Complex64::ZERO; self.gas.slots.len()];
        for &(slot, factor) in &field.functional {
            let holds_slot = |(_, term): &(usize, &Term)| term.discrete.profile.slots().any(|own| own == slot);
            let (places, terms): (Vec<usize>, Vec<&Term>) = self.terms.iter().enumerate().filter(holds_slot).unzip();
            if terms.is_empty() {
                continue;
            }
            let family = self.gas.slots[slot].family;
            let mut radial = vec![Complex64::ZERO; terms.len()];
            for (k, point) in points.iter().enumerate() {
                if k == 0 || point[2] != points[k - 1][2] {
                    let beyond = self.waves_at(problem, point[2]);
                    for ((term, &place), amplitude) in terms.iter().zip(&places).zip(&mut radial) {
                        match beyond {
                            Some(beyond) => amplitudes[slot] = beyond[place].at(slot, point[2]),
                            None => term.discrete.profile.write_some(point[2], |own| own == slot, &mut amplitudes),
                        }
                        *amplitude = amplitudes[slot];
                    }
                }
                let shapes =
                    [0, 1].map(|axis| self.domain.direction(axis).shapes(waves[axis], family, axis, point[axis]));
                let of_term = |(term, amplitude): (&&Term, &Complex64)| {
                    let [first, second] = term.side().harmonic;
                    amplitude * shapes[0][first] * shapes[1][second]
                };
                values[k] += factor * terms.iter().zip(&radial).map(of_term).sum::<Complex64>();
            }
        }
        values
    }

    fn shape(&self, term: &Term, slot: usize, axis: usize, x: f64) -> f64 {
        self.domain.direction(axis).shape(term.side().harmonic[axis], self.gas.slots[slot].family, axis, x)
    }

    /// `fields` on the product of the coordinates along the three axes: at the end, or at a stored time.
    pub fn sample(&self, fields: &[&Field], coordinates: [&[f64]; 3], frame: Option<usize>) -> Vec<Array3<Complex64>> {
        let shape = coordinates.map(<[f64]>::len);
        let mut arrays = vec![Array3::<Complex64>::zeros(shape); fields.len()];
        for term in &self.terms {
            let profile = Self::profile(term, frame);
            let amplitudes: Vec<Amplitudes> = coordinates[2].iter().map(|&r| profile.at(r)).collect();
            for slot in profile.slots() {
                let radial: ndarray::Array1<Complex64> = amplitudes.iter().map(|at| at[slot]).collect();
                let [first, second]: [Vec<f64>; 2] =
                    [0, 1].map(|axis| coordinates[axis].iter().map(|&x| self.shape(term, slot, axis, x)).collect());
                for (array, field) in arrays.iter_mut().zip(fields) {
                    for &(_, factor) in field.functional.iter().filter(|entry| entry.0 == slot) {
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

    /// The equations of each term from the `first` on, as they were solved.
    pub fn matrices<'a>(&'a self, problem: &'a Problem, first: usize) -> impl Iterator<Item = Result<Matrices>> + 'a {
        let of_term = |term: &Term| problem.solver(&term.task).matrices(&term.resolution, term.side());
        self.terms[first..].iter().map(of_term)
    }
}
