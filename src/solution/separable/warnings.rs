//! What the solve of a separable problem warns of.

use super::Separable;
use crate::numerics::largest;
use crate::problem::{Control, Excitation, Regime};
use crate::solution::Estimate;
use crate::superposition::Quantity;
use crate::warning::{Shortfall, Warning};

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
    pub(super) fn warnings_of_solve(
        &self,
        control: &Control,
        excitation: &Excitation,
        results: &[(Quantity, Estimate)],
    ) -> Vec<Warning> {
        let of_accuracy = match self.sum.meets(control) {
            false => Some(self.missed_tolerance(excitation)),
            true => (!control.is_held() && self.has_no_digit(results, excitation.drive)).then_some(Warning::NoDigit),
        };
        let is_rough = self.posed.problem.disperses() && control.has_fields && !control.holds_fields();
        of_accuracy
            .into_iter()
            .chain(is_rough.then_some(Warning::RoughFields))
            .chain((excitation.drive == 0.0).then_some(Warning::NoDrive { has_ends: false }))
            .collect()
    }
}
