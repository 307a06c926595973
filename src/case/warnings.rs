//! What a user should know before quoting a solution.

use super::{Checked, Value};
use crate::model::basis::Moment;
use crate::numerics::largest;
use crate::solution::{Excitation, Regime, Superposition};

/// Deviations above this are no longer small.
const LINEAR: f64 = 0.1;

pub fn collect(checked: &Checked, excitation: &Excitation, sum: &Superposition) -> Vec<String> {
    let (problem, case) = (&checked.problem, &checked.case);
    let (tolerance, mut warnings) = (problem.control.tolerance, Vec::new());
    let missed =
        format!("the tolerance {tolerance:e} was not met: the estimated relative error is {:.1e}", sum.relative_error);
    if sum.relative_error > tolerance && sum.truncation > 0.5 * tolerance && sum.truncation > 1e-11 {
        let modes = format!(
            "the data need more than the {} modes allowed, which leave {:.1e} in the profiles",
            checked.modes, sum.truncation
        );
        let remedy =
            "Raise grid.modes or smooth the data. Means and forces converge first: see each result's own error";
        warnings.push(if problem.control.is_held() {
            format!("{missed}; {modes}. {remedy}")
        } else {
            format!("{modes}. {remedy}")
        });
    } else if sum.relative_error > tolerance && problem.control.is_held() {
        let cause = match problem.regime {
            Regime::Transient { .. } => {
                "A sudden start sends a sharp front through the gas, which no grid resolves until it has decayed"
            }
            _ => "Round-off or the limit on work stopped the refinement",
        };
        warnings.push(format!("{missed}. {cause}. See each result's own error, or raise grid.tolerance"));
    }

    if excitation.drive == 0.0 {
        warnings.push("nothing drives the gas, so it stays at rest: set a key of [drive] or of a wall".into());
    }
    for (key, _) in
        case.within("walls").filter(|(key, value)| key.ends_with(".pressure") && **value != Value::Number(0.0))
    {
        let side = usize::from(key.contains(problem.domain.chart().walls[1]));
        if problem.walls[side].is_some_and(|wall| wall.is_sealed()) {
            warnings.push(format!("{key} has no effect, since that wall has neither evaporation nor permeability"));
        }
    }
    if checked.gas.is_some() {
        let conserved =
            problem.fields().filter(|(_, field)| field.moment == Moment::PRESSURE || field.moment == Moment::VELOCITY);
        // A far gradient makes the temperature grow without bound, which is no sign of its strength.
        let is_bounded = case.or_zero("drive.far_temperature_gradient") == 0.0;
        let deviation = largest(conserved.filter(|_| is_bounded).map(|(k, _)| sum.field_size(k))).max(excitation.drive);
        let reynolds = excitation.stream.abs() * problem.domain.span[0] / problem.knudsen;
        if deviation > LINEAR {
            warnings.push(format!(
                "the drive is too strong for linear theory: a deviation reaches {deviation:.2} of its \
                 reference (p, T or sqrt(RT)). Drives are in those units; keep them below {LINEAR}"
            ));
        } else if reynolds > 1.0 {
            warnings.push(format!(
                "the drive is too strong for linear theory: the Reynolds \
                number is {reynolds:.1}, and should be well below 1"
            ));
        }
    }
    warnings
}
