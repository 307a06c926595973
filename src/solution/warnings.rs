//! What a user should know before quoting a solution.

use crate::case::{Checked, Choice, Value, exact};
use crate::model::fields::Field;
use crate::numerics::largest;
use crate::problem::{Excitation, Regime};
use crate::range::Departure;
use crate::superposition::{Quantity, Superposition};

/// Deviations above this are no longer small.
const LINEAR: f64 = 0.1;
/// A fixed resolution with a larger relative error has not one digit.
const NO_DIGIT: f64 = 0.3;

/// To one digit, or two if the first is 1.
pub(super) fn roughly(x: f64) -> String {
    let leading = x / 10.0_f64.powf(x.log10().floor());
    exact(format!("{x:.*e}", usize::from(leading < 2.0)).parse().unwrap_or(x))
}

/// The warning of a model that is out of its range, or that `auto` could not avoid. It is the only one that holds
/// the word "kinetic", and scripts know it by that.
pub fn out_of_range(checked: &Checked, departure: Option<&Departure>) -> Option<String> {
    let model = checked.model();
    let finding = departure.map(|departure| format!("{model} is out of its range: {}", likely(checked, departure)));
    match &checked.choice {
        Choice::Refused(reason) => {
            let finding = finding.unwrap_or_else(|| format!("{model} may be off by more than 1% here"));
            Some(format!("{finding}. model = \"auto\" kept it, since the kinetic model is refused: {reason}"))
        }
        _ => Some(
            finding?
                + ". Set model = \"auto\" for the kinetic value, or run `lr26 compare` on the same case and settings",
        ),
    }
}

/// What the accuracy map says.
fn likely(checked: &Checked, departure: &Departure) -> String {
    /// Below this share of the kinetic value, the map cannot tell a result from none.
    const NOTHING: f64 = 1e-3;
    let Departure { result, knudsen, measure, species, error, is_signed } = *departure;
    let gas = &checked.problem.gas;
    let of_species = if gas.is_mixture() { format!(" for {}", gas.species()[species].name) } else { String::new() };
    let ratio = 1.0 + error;
    let how_far = match ratio {
        _ if !is_signed => format!("off by about {}%", roughly(100.0 * error.abs())),
        2.0.. => format!("about {} times too high", roughly(ratio)),
        1.0.. => format!("about {}% too high", roughly(100.0 * error)),
        0.5.. => format!("about {}% too low", roughly(-100.0 * error)),
        NOTHING.. => format!("about {} times too low", roughly(1.0 / ratio)),
        _ => "off by 100% or more".into(),
    };
    format!("{measure} is {}{of_species}, where {result} is likely {how_far}", roughly(knudsen))
}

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

pub fn collect(checked: &Checked, excitation: &Excitation, sum: &Superposition) -> Vec<String> {
    let (problem, case) = (&checked.problem, &checked.case);
    let mut warnings =
        Vec::from_iter((!sum.meets(&problem.control)).then(|| missed_tolerance(checked, excitation, sum)));
    if sum.meets(&problem.control) && !problem.control.is_held() && has_no_digit(sum, excitation.drive) {
        let warning = "the fixed resolution is too coarse: some results or fields have not one right digit. \
                       Refine it, or let lr26 choose it";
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
    warnings.extend(super::doubts::doubts(checked));
    if checked.si.is_some() {
        // A dilute species obeys linear equations however far it deviates, so only its fraction counts.
        let is_of_whole = |field: &Field| field.species.is_none() || field.name.ends_with(".fraction");
        let conserved = problem.fields().filter(|(_, field)| field.moment.level() == 0 && is_of_whole(field));
        // A far gradient makes the fields grow without bound, which is no sign of its strength.
        let is_bounded = checked.quantities.contains(&Quantity::GasProduction);
        // Where a liquid is linearised, its datum is no pressure that the gas meets.
        let drive = if is_bounded && checked.liquids.iter().any(Option::is_some) { 0.0 } else { excitation.drive };
        let deviation = largest(conserved.filter(|_| is_bounded).map(|(k, _)| sum.field_size(k))).max(drive);
        let reynolds = excitation.stream.abs() * problem.domain.span[0] / problem.knudsen;
        if deviation > LINEAR {
            warnings.push(format!(
                "the drive is too strong for linear theory: a deviation reaches {deviation:.2} of its \
                 reference (p, T or sqrt(RT)). Keep it below {LINEAR}. A bare number is in those units, \
                 so give a value in SI its unit"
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
