//! What a user should know before quoting a solution.

use crate::case::{Checked, Value};
use crate::model::fields::Field;
use crate::numerics::largest;
use crate::problem::{Excitation, Regime};
use crate::superposition::{Quantity, Superposition};

/// Deviations above this are no longer small.
const LINEAR: f64 = 0.1;
/// A fixed resolution with a larger relative error has not one digit.
const NO_DIGIT: f64 = 0.3;

fn missed_tolerance(checked: &Checked, excitation: &Excitation, sum: &Superposition) -> String {
    let tolerance = checked.problem.control.tolerance;
    let is_cut = sum.truncation > (0.5 * tolerance).max(1e-11) && excitation.residual > excitation.uncertainty;
    let cause = match checked.problem.regime {
        _ if is_cut => format!(
            "The data need more than the {} modes allowed: raise grid.modes or smooth them. \
             Means and forces converge first",
            checked.modes
        ),
        Regime::Transient { .. } => "A sudden start sends a sharp front through the gas, \
            which no grid resolves until it has decayed"
            .into(),
        _ => "Round-off or the limit on work stopped the refinement".into(),
    };
    format!(
        "the tolerance {tolerance:e} was not met: the estimated relative error is {:.1e}. {cause}. \
         See each result's own error, or raise grid.tolerance",
        sum.relative_error
    )
}

/// A tall, narrow source makes the drive so large that an error is small beside it. So the results' errors
/// are also set beside the results themselves.
fn has_no_digit(sum: &Superposition, drive: f64) -> bool {
    const ROUND_OFF: f64 = 1e-9;
    let value = largest(sum.results.iter().map(|result| result.0.norm()));
    let error = largest(sum.results.iter().map(|result| result.1));
    sum.relative_error > NO_DIGIT || error > (NO_DIGIT * value).max(ROUND_OFF * drive)
}

/// The data that have no unit, and are among the strongest.
fn bare_data<'a>(checked: &'a Checked, excitation: &Excitation) -> Vec<&'a str> {
    /// A weaker datum than this share of the strongest is not to blame.
    const WEAK: f64 = 0.1;
    let is_of_wall =
        |key: &str| matches!(key.split('.').nth(2), Some("temperature" | "pressure" | "velocity" | "heating"));
    let of_walls = checked.given.within("walls").filter(|(key, _)| is_of_wall(key));
    let all = of_walls.chain(checked.given.within("drive")).chain(checked.given.within("initial"));
    let is_weak = |value: &Value| matches!(value, Value::Number(x) if x.abs() < WEAK * excitation.drive);
    all.filter(|&(key, value)| checked.case.get(key) == Some(value) && !is_weak(value)).map(|entry| entry.0).collect()
}

/// The fields of a model that is out of its range may be too large by its `model_factor`, and count for so much less.
fn strong_drive(checked: &Checked, excitation: &Excitation, sum: &Superposition, model_factor: f64) -> Option<String> {
    let problem = &checked.problem;
    // A dilute species obeys linear equations however far it deviates, so only its fraction counts.
    let is_of_whole = |field: &Field| field.sized_by.is_none() || field.name.ends_with(".fraction");
    let conserved = problem.fields().filter(|(_, field)| field.moment.level() == 0 && is_of_whole(field));
    // A far gradient makes the fields grow without bound, which is no sign of its strength.
    let is_bounded = checked.quantities.contains(&Quantity::GasProduction);
    // Where a liquid is linearised, its datum is no pressure that the gas meets.
    let drive = if is_bounded && checked.liquids.iter().any(Option::is_some) { 0.0 } else { excitation.drive };
    let of_fields = largest(conserved.filter(|_| is_bounded).map(|(k, _)| sum.field_size(k)));
    let deviation = (of_fields / model_factor).max(drive);
    let reynolds = excitation.stream.abs() * problem.domain.span[0] / problem.knudsen;
    let cause = match deviation > LINEAR {
        true => {
            format!("a deviation reaches {deviation:.2} of its reference (p, T or sqrt(RT)). Keep it below {LINEAR}")
        }
        false if reynolds > 1.0 => format!("the Reynolds number is {reynolds:.1}, and should be well below 1"),
        false => return None,
    };
    let advice = match bare_data(checked, excitation).join(" and ") {
        keys if keys.is_empty() => keys,
        keys => {
            format!(". A bare number is in units of p, T, sqrt(RT) and L. If {keys} is meant in SI, give it its unit")
        }
    };
    Some(format!("the drive is too strong for linear theory: {cause}{advice}"))
}

/// All but that of the model's range, by which a result may be off by `model_factor`.
pub fn collect(checked: &Checked, excitation: &Excitation, sum: &Superposition, model_factor: f64) -> Vec<String> {
    let (problem, case) = (&checked.problem, &checked.case);
    let mut warnings =
        Vec::from_iter((!sum.meets(&problem.control)).then(|| missed_tolerance(checked, excitation, sum)));
    if sum.meets(&problem.control) && !problem.control.is_held() && has_no_digit(sum, excitation.drive) {
        let warning = "the fixed resolution is too coarse: some results or fields have not one right digit. \
                       Refine it, or let lr26 choose it";
        warnings.push(warning.into());
    }
    if problem.disperses() && problem.control.has_fields && !problem.control.holds_fields() {
        let warning = "the tolerance applies to the results alone, and the fields are rough: molecules fly for longer \
                       than 1/frequency, and their phases mix. See each field's error; grid.hold = \"fields\" refines them";
        warnings.push(warning.into());
    }
    if excitation.drive == 0.0 {
        warnings.push("nothing drives the gas, so it stays at rest: set a key of [drive] or of a wall".into());
    }
    let is_of_vapour = |key: &str| matches!(key.split('.').nth(2), Some("pressure" | "latent_heat"));
    for (key, _) in case.within("walls").filter(|(key, value)| is_of_vapour(key) && **value != Value::Number(0.0)) {
        let side = usize::from(key.split('.').nth(1) == Some(problem.domain.chart().walls[1]));
        if problem.walls[side].as_ref().is_some_and(|wall| wall.is_sealed_to(checked.medium.species_of(key))) {
            warnings.push(format!("{key} has no effect, since that wall has neither evaporation nor permeability"));
        }
    }
    warnings.extend(checked.doubt_of_drops());
    warnings.extend(super::doubts::doubts(checked));
    warnings.extend(checked.si.as_ref().and_then(|_| strong_drive(checked, excitation, sum, model_factor)));
    warnings
}
