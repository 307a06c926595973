//! What the solve of a separable problem warns of.

use super::Separable;
use crate::model::fields::Field;
use crate::numerics::largest;
use crate::problem::{Excitation, Regime};
use crate::setup::{Drive, Shape};
use crate::solution::Estimate;
use crate::superposition::Quantity;
use crate::warning::{Shortfall, Warning};

/// Deviations above this are no longer small.
const LINEAR: f64 = 0.1;
/// A fixed resolution with a larger relative error has not one digit.
const NO_DIGIT: f64 = 0.3;

impl Separable {
    fn missed_tolerance(&self, excitation: &Excitation) -> Warning {
        let (problem, tolerance) = (&self.posed.problem, self.posed.problem.control.tolerance);
        let is_cut = self.sum.truncation > (0.5 * tolerance).max(1e-11) && excitation.residual > excitation.uncertainty;
        let cause = match problem.regime {
            _ if is_cut => Shortfall::Modes(self.posed.setup.demands.modes()),
            Regime::Transient { .. } => Shortfall::Front,
            _ => Shortfall::Stalled,
        };
        Warning::Tolerance { tolerance, error: self.sum.relative_error, cause }
    }

    /// A tall, narrow source makes the drive so large that an error is small beside it. So the results' errors
    /// are also set beside the results themselves.
    fn has_no_digit(&self, results: &[(Quantity, Estimate)], drive: f64) -> bool {
        const ROUND_OFF: f64 = 1e-9;
        let value = largest(results.iter().map(|result| result.1.complex().norm()));
        let error = largest(results.iter().map(|result| result.1.error()));
        self.sum.relative_error > NO_DIGIT || error > (NO_DIGIT * value).max(ROUND_OFF * drive)
    }

    /// Where its `results` are not as good as was asked, or there are none to speak of.
    pub(super) fn warnings_of_solve(&self, excitation: &Excitation, results: &[(Quantity, Estimate)]) -> Vec<Warning> {
        let control = &self.posed.problem.control;
        let of_accuracy = match self.sum.meets(control) {
            false => Some(self.missed_tolerance(excitation)),
            true => (!control.is_held() && self.has_no_digit(results, excitation.drive)).then_some(Warning::NoDigit),
        };
        of_accuracy
            .into_iter()
            .chain((excitation.drive == 0.0).then_some(Warning::NoDrive { has_ends: false }))
            .collect()
    }

    /// The keys of the data that have no unit, and are among the strongest.
    fn bare_data(&self, excitation: &Excitation) -> Vec<String> {
        /// A weaker datum than this share of the strongest is not to blame.
        const WEAK: f64 = 0.1;
        let is_weak = |drive: &Drive| matches!(drive.shape, Shape::Uniform(x) if x.abs() < WEAK * excitation.drive);
        let drives = self.posed.setup.drives.iter();
        drives.filter(|drive| drive.is_bare && !is_weak(drive)).map(|drive| drive.key.clone()).collect()
    }

    /// The fields of a model that is out of its range may be too large by its `model_factor`, and count for so much
    /// less. Without SI units a drive is only a scale.
    pub(super) fn strong_drive(&self, excitation: &Excitation, model_factor: f64) -> Option<Warning> {
        let problem = self.si().map(|_| &self.posed.problem)?;
        // A dilute species obeys linear equations however far it deviates, so only its fraction counts.
        let is_of_whole = |field: &Field| field.sized_by.is_none() || field.name.ends_with(".fraction");
        let conserved = problem.fields().filter(|(_, field)| field.moment.level() == 0 && is_of_whole(field));
        // A far gradient makes the fields grow without bound, which is no sign of its strength.
        let is_bounded = self.posed.quantities.contains(&Quantity::GasProduction);
        // Where a liquid is linearised, its datum is no pressure that the gas meets.
        let drive = if is_bounded && self.posed.has_liquid() { 0.0 } else { excitation.drive };
        let of_fields = largest(conserved.filter(|_| is_bounded).map(|(k, _)| self.sum.field_size(k)));
        let deviation = (of_fields / model_factor).max(drive);
        let reynolds = excitation.stream.abs() * problem.domain.span[0] / problem.knudsen;
        let bare = self.bare_data(excitation);
        match deviation > LINEAR {
            true => Some(Warning::StrongDrive { deviation, bare }),
            false => (reynolds > 1.0).then_some(Warning::Inertia { reynolds, bare }),
        }
    }
}
