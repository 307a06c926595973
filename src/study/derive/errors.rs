//! The round-off in a closed form. It is derived again with a rounding error added to every entry of its matrices
//! and to every coefficient, and the largest change in a number is the estimate of that number's error.

use super::sample::Sample;
use crate::closed_form::{Form, breakdown};
use crate::error::Result;
use crate::numerics::largest;
use crate::problem::{Excitation, Problem};
use crate::safety;
use crate::setup::Posed;
use crate::solution::Estimate;
use crate::superposition::Quantity;
use num_complex::Complex64;

/// The answer, and three more: one change may be small by chance, but hardly three.
pub const SAMPLES: usize = 4;
/// The fields of an unbounded gas are compared out to this many radii and free paths from its wall.
const REACH: f64 = 10.0;
/// From one radius at which they are compared to the next, the distance from the wall falls by this factor.
const RATIO: f64 = 3.0;
/// Differences below this share of the drive are the round-off of the data.
const NEGLIGIBLE: f64 = 1e-13;

pub struct Errors {
    pub results: Vec<(Quantity, Estimate)>,
    /// For each field of the catalogue, its largest error anywhere.
    pub fields: Vec<f64>,
    /// The largest error of a result or a field, over the larger of its size and the drive.
    pub relative: f64,
    pub negligible: f64,
}

/// A number from its value in each sample.
pub fn estimate(mut values: impl Iterator<Item = Complex64>) -> Estimate {
    let first = values.next().unwrap_or_default();
    let change = values.map(|value| (value - first).norm()).fold(0.0, |most, own| if own <= most { most } else { own });
    Estimate::new(first, safety::JITTER * (change + f64::EPSILON * first.norm()))
}

/// The walls, and radii that crowd toward them down to the free path.
fn radii(problem: &Problem) -> Vec<f64> {
    let [from, to] = problem.domain.span;
    let width = if to.is_finite() { to - from } else { REACH * (from.abs() + problem.knudsen) };
    let thinnest = problem.knudsen.min(width) / (RATIO * RATIO);
    let distances = std::iter::successors(Some(0.5 * width), |far| (*far > thinnest).then_some(far / RATIO));
    distances.chain([0.0]).flat_map(|distance| [from + distance, to - distance]).filter(|r| r.is_finite()).collect()
}

/// For each field, bounds on its error and on its size at any angle.
fn of_fields(problem: &Problem, samples: &[Sample]) -> Vec<[f64; 2]> {
    let mut bounds = vec![[0.0; 2]; problem.catalogue.len()];
    for harmonic in 0..samples[0].forms.len() {
        let of_radius = |r: f64| -> Vec<Estimate> {
            let amplitudes: Vec<_> = samples.iter().map(|sample| sample.forms[harmonic].amplitudes(r)).collect();
            (0..problem.gas.slots.len()).map(|slot| estimate(amplitudes.iter().map(|own| own[slot]))).collect()
        };
        let slots: Vec<Vec<Estimate>> = radii(problem).into_iter().map(of_radius).collect();
        for ([error, size], field) in bounds.iter_mut().zip(problem.catalogue.iter()) {
            let most = |part: fn(Estimate) -> f64| {
                let at =
                    |slots: &Vec<Estimate>| field.functional.iter().map(|&(k, own)| own.abs() * part(slots[k])).sum();
                slots.iter().map(at).fold(0.0, |most, own: f64| if own <= most { most } else { own })
            };
            *error += most(Estimate::error);
            *size += most(|own| own.complex().norm());
        }
    }
    bounds
}

impl Errors {
    pub fn new(posed: &Posed, excitation: &Excitation, samples: &[Sample]) -> Result<Self> {
        let (problem, floors) = (&posed.problem, excitation.floors());
        let all = samples.iter().map(|sample| sample.results(posed, Form::results)).collect::<Result<Vec<_>>>()?;
        // Every sample has the same data, and the same eigenvectors of the collisions.
        let of_data = (excitation.residual + excitation.uncertainty) / floors.drive;
        let shared = |species: Option<usize>| of_data + floors.mixing(&problem.gas, species);
        let of_liquids = posed.linearisation(&all[0]);

        let mut shares = Vec::new();
        let mut results = Vec::new();
        let quantities: Vec<Quantity> = all[0].iter().map(|result| result.0).collect();
        let least: Vec<_> = quantities.iter().map(|own| (0.0.into(), own.floor(problem, &floors))).collect();
        for (&quantity, (_, least)) in quantities.iter().zip(posed.without_excess(&quantities, &least)) {
            let own = estimate(all.iter().flatten().filter(|other| other.0 == quantity).map(|other| other.1));
            let size = own.complex().norm().max(least).max(f64::MIN_POSITIVE);
            let error = own.error() + f64::from(own.error() > 0.0) * shared(quantity.species(problem)) * size;
            shares.push(error / size);
            results.push((quantity, Estimate::new(own.complex(), error + of_liquids * own.complex().norm())));
        }
        let mut fields = Vec::new();
        for ([error, size], field) in of_fields(problem, samples).into_iter().zip(problem.catalogue.iter()) {
            let scale = size.max(floors.of_field(field));
            shares.push(error / scale + shared(field.sized_by));
            fields.push(error + shared(field.sized_by) * scale + of_liquids * size);
        }
        if !shares.iter().all(|share| share.is_finite()) {
            return Err(breakdown("its terms overflow"));
        }
        Ok(Self { results, fields, relative: largest(shares), negligible: NEGLIGIBLE * floors.whole })
    }
}
