//! Error estimates, from the difference between two resolutions and from round-off.

use super::Quantity;
use super::results::Discrete;
use crate::model::basis::Moment;
use crate::numerics::largest;
use crate::problem::{Problem, RightSide};
use crate::safety::{ABOVE_NOISE, MOST_ROUND_OFF, ROOM, Safety};
use crate::system::Profile;
use num_complex::Complex64;

/// The estimated errors of one right-hand side.
#[derive(Clone, Debug, Default)]
pub struct Errors {
    pub results: Vec<f64>,
    /// For each field of the catalogue, its largest error and its largest magnitude anywhere.
    pub fields: Vec<f64>,
    pub sizes: Vec<f64>,
    /// The largest error of a field at a radius, over the larger of its value there and its floor.
    pub relative: f64,
    /// The same for the results, and for the share of noise in both: round-off, or lost waves.
    pub relative_results: f64,
    pub relative_noise: f64,
}

/// The part of one field that a sector holds.
struct Piece {
    field: usize,
    terms: std::ops::Range<usize>,
    /// Whether the terms share a shape, so that they may cancel.
    is_scalar: bool,
    /// Whether the tolerance applies.
    is_held: bool,
    floor: f64,
}

/// Compares profiles of one sector, field by field.
pub struct Estimator {
    pieces: Vec<Piece>,
    terms: Vec<(usize, f64)>,
    fields: usize,
    scalar_noise: Vec<(usize, f64)>,
    /// For each result, whether the tolerance applies, whether it is quadratic, and its floor.
    held_results: Vec<bool>,
    squares: Vec<bool>,
    floors: Vec<f64>,
    has_fields: bool,
    tolerance: f64,
}

impl Estimator {
    pub fn new(problem: &Problem, quantities: &[Quantity], side: &RightSide, discrete: &Discrete) -> Self {
        let mut is_there = vec![false; problem.gas.slots.len()];
        discrete.profile.slots().for_each(|slot| is_there[slot] = true);
        let (mut pieces, mut terms) = (Vec::new(), Vec::new());
        for (number, field) in problem.fields() {
            let start = terms.len();
            terms.extend(field.functional.iter().filter(|term| is_there[term.0]));
            if terms.len() > start {
                pieces.push(Piece {
                    field: number,
                    terms: start..terms.len(),
                    is_scalar: field.moment == Moment::DENSITY,
                    is_held: field.moment.level() < problem.control.held_levels,
                    floor: side.floors.of_field(field),
                });
            }
        }
        let held_results = quantities.iter().map(|quantity| quantity.is_held(problem)).collect();
        Self {
            pieces,
            terms,
            held_results,
            squares: quantities.iter().map(|quantity| quantity.is_quadratic()).collect(),
            tolerance: side.tolerance,
            fields: problem.catalogue.len(),
            scalar_noise: discrete.scalar_noise.clone(),
            has_fields: problem.control.has_fields,
            floors: quantities.iter().map(|quantity| quantity.floor(problem, &side.floors)).collect(),
        }
    }

    /// A bound on a piece's magnitude at any angle, given the amplitude of each slot.
    fn magnitude(&self, piece: &Piece, amplitude: impl Fn(usize) -> Complex64) -> f64 {
        let terms = self.terms[piece.terms.clone()].iter().map(|&(slot, factor)| factor * amplitude(slot));
        if piece.is_scalar { terms.sum::<Complex64>().l1_norm() } else { terms.map(|term| term.l1_norm()).sum() }
    }

    /// The errors of the fields of `profile`: `safety` times its difference from `other` at `radii`, and
    /// the noise in its slots.
    pub fn profiles(&self, [profile, other]: [&Profile; 2], noise: &[f64], radii: &[f64], safety: f64) -> Errors {
        let mut errors = Errors::none(self.fields);
        let (mut here, mut there) = (vec![Complex64::ZERO; noise.len()], vec![Complex64::ZERO; noise.len()]);
        let raise = |most: &mut f64, value: f64| *most = if value > *most { value } else { *most };
        for &r in radii {
            profile.write(r, &mut here);
            other.write(r, &mut there);
            for piece in &self.pieces {
                let size = self.magnitude(piece, |slot| here[slot]);
                let error = safety * self.magnitude(piece, |slot| here[slot] - there[slot]);
                raise(&mut errors.fields[piece.field], error);
                raise(&mut errors.sizes[piece.field], size);
                raise(
                    &mut errors.relative,
                    f64::from(piece.is_held) * error / if size > piece.floor { size } else { piece.floor },
                );
            }
        }
        // Round-off is known only by its largest value, so it is set against the field's largest.
        for piece in &self.pieces {
            let of_slots = self.terms[piece.terms.clone()].iter().map(|&(slot, factor)| factor.abs() * noise[slot]);
            let own = self.scalar_noise.iter().find(|own| own.0 == piece.field);
            let noise = own.map_or_else(|| of_slots.sum(), |own| own.1);
            errors.fields[piece.field] += noise;
            let share = noise / errors.sizes[piece.field].max(piece.floor);
            raise(&mut errors.relative_noise, f64::from(piece.is_held) * share);
        }
        errors.relative += errors.relative_noise;
        errors
    }

    /// No errors, and bounds on the sizes of the fields from the unknowns themselves.
    fn sizes_only(&self, profile: &Profile) -> Errors {
        let mut errors = Errors::none(self.fields);
        let sizes = profile.sizes();
        for piece in &self.pieces {
            errors.sizes[piece.field] =
                self.terms[piece.terms.clone()].iter().map(|&(slot, factor)| factor.abs() * sizes[slot]).sum();
        }
        errors
    }

    /// The errors of the fields and the results of `discrete`.
    pub fn all(&self, discrete: &Discrete, other: &Discrete, radii: &[f64], safety: Safety) -> Errors {
        let mut errors = if self.has_fields {
            self.profiles([&discrete.profile, &other.profile], &discrete.slot_noise, radii, safety.on_difference)
        } else {
            self.sizes_only(&discrete.profile)
        };
        let pairs = discrete.results.iter().zip(&other.results).zip(&discrete.result_noise);
        errors.results = pairs
            .map(|((result, other), noise)| {
                safety.on_difference * safety.for_results * (result - other).l1_norm()
                    + noise
                    + f64::EPSILON * result.l1_norm()
            })
            .collect();
        let is_affected = |&k: &usize| {
            let size = discrete.results[k].l1_norm();
            let noise = discrete.result_noise[k] + f64::EPSILON * size;
            let round_off = (ABOVE_NOISE * noise).min(MOST_ROUND_OFF * size.max(self.floors[k]));
            errors.results[k] > round_off.max(safety.conserved * size)
        };
        let affected: Vec<usize> = (0..errors.results.len()).filter(is_affected).collect();
        for &k in &affected {
            errors.results[k] = errors.results[k].max(safety.least_error * discrete.results[k].norm());
        }
        let relative = |errors: &[f64]| {
            let held = (0..errors.len()).filter(|&k| self.held_results[k]);
            largest(held.map(|k| errors[k] / discrete.results[k].norm().max(self.floors[k])))
        };
        errors.relative_results = relative(&errors.results);
        errors.relative_noise = errors.relative_noise.max(relative(&discrete.result_noise));

        // A grid that is chosen without the fields has as little to spare as the kinetic model's.
        let on_worst = if self.has_fields { safety.on_worst_result } else { safety.on_worst_result.max(1.0) };
        for &k in &affected {
            // A result far below the drive may be a difference of large terms, or small throughout.
            let size = discrete.results[k].norm();
            let whole = size.max(self.floors[k]);
            let scale = (on_worst * size.sqrt() * whole.sqrt()).min(whole);
            errors.results[k] = errors.results[k].max(errors.relative_results * scale);
            if self.squares[k] {
                let raised = (safety.on_squares * errors.results[k]).min(ROOM * self.tolerance * whole);
                errors.results[k] = errors.results[k].max(raised);
            }
        }
        errors
    }
}

impl Errors {
    fn none(fields: usize) -> Self {
        Self { fields: vec![0.0; fields], sizes: vec![0.0; fields], ..Self::default() }
    }

    /// The measure that the tolerance bounds.
    pub fn worst(&self) -> f64 {
        self.relative.max(self.relative_results)
    }

    /// Raises each error to at least a share of that in `other`: one for the results, and one for the fields.
    pub fn raise_to(&mut self, [of_results, of_fields]: [f64; 2], other: &Self) {
        let results = self.results.iter_mut().zip(&other.results);
        for (own, other) in results.chain([(&mut self.relative_results, &other.relative_results)]) {
            *own = own.max(of_results * other);
        }
        for (own, other) in self.fields.iter_mut().zip(&other.fields).chain([(&mut self.relative, &other.relative)]) {
            *own = own.max(of_fields * other);
        }
    }

    /// Adds the errors of the solution that served as the reference.
    pub fn add(&mut self, reference: &Self) {
        for (own, other) in [(&mut self.results, &reference.results), (&mut self.fields, &reference.fields)] {
            own.iter_mut().zip(other).for_each(|(own, other)| *own += other);
        }
        self.relative += reference.relative;
        self.relative_results += reference.relative_results;
    }
}
