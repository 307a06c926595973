//! What a field or a result is expected to be: a formula, or a program's own function.

use super::Target;
use super::vocabulary::Units;
use crate::case::Checked;
use crate::case::units::Measure;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::setup::parse_formula;
use num_complex::Complex64;
use std::rc::Rc;

/// An imaginary part below this share of a value that should be real is the round-off of complex roots.
const NEGLIGIBLE: f64 = 1e-9;

/// Takes the values of each variable at some points, and gives its own there; `None` ends the comparison.
type Function<'a> = dyn Fn(&[Vec<f64>]) -> Option<Vec<Complex64>> + 'a;

enum Source<'a> {
    Formula(&'a str),
    Function { name: &'a str, variables: &'a [&'a str], function: &'a Function<'a> },
}

/// A claim about one field or result, for [`verify`](super::verify()).
pub struct Expected<'a> {
    source: Source<'a>,
    /// The range of y or r over which it is made, if that is not the whole gas.
    pub(super) span: Option<[f64; 2]>,
}

/// The values at some points, each given by its coordinates along the three axes and by Kn.
pub(super) type Values<'a> = Rc<dyn Fn(&[[f64; 4]]) -> Result<Vec<f64>> + 'a>;

/// A claim about one real quantity of a case.
pub(super) struct Statement<'a> {
    pub target: Target,
    /// Whether it depends on each of the four.
    pub uses: [bool; 4],
    pub values: Values<'a>,
    pub units: Units,
}

impl<'a> Expected<'a> {
    /// `NAME = FORMULA`, such as `sigma_xy = y`. With `[gas]` it may end in a unit.
    pub fn formula(text: &'a str) -> Self {
        Self { source: Source::Formula(text), span: None }
    }

    /// A `function` of some `variables`, each a coordinate or `Kn`. It is given a list of values for each,
    /// and returns a value for every point, or a single one for all. With a frequency both parts of its
    /// values are compared. If it returns `None`, the comparison ends with [`ErrorKind::Interrupted`].
    pub fn function(name: &'a str, variables: &'a [&'a str], function: &'a Function<'a>) -> Self {
        Self { source: Source::Function { name, variables, function }, span: None }
    }

    /// The same claim, made only where y or r lies in a `span`, as an interpolation of data is.
    #[must_use]
    pub fn within(self, span: [f64; 2]) -> Self {
        Self { span: Some(span), ..self }
    }

    pub(super) fn statements(&self, checked: &Checked) -> Result<Vec<Statement<'a>>> {
        let statements = match self.source {
            Source::Formula(text) => vec![of_formula(checked, text)?],
            Source::Function { name, variables, function } => of_function(checked, name, variables, function)?,
        };
        let Statement { target, uses, .. } = &statements[0];
        if !target.is_field && uses[..3].contains(&true) {
            return Err(Error::input(format!(
                "{} is one number, so its formula cannot hold a coordinate",
                target.name
            ))
            .help("write it in terms of Kn"));
        }
        Ok(statements)
    }
}

/// The unit at the end of a formula, if it suits the `target`.
fn units_of(checked: &Checked, target: &Target, measure: &Measure) -> Result<Units> {
    let (name, given) = (&target.name, &measure.symbol);
    let gas = checked.setup().si.as_ref().ok_or_else(|| {
        Error::input(format!("the formula for {name} has the unit `{given}`, so the case needs [gas]"))
            .help("add [gas] in place of the Knudsen number, or leave the unit out")
    })?;
    let quantity = checked.quantities().into_iter().find(|result| result.0 == *name);
    let of_result = quantity.and_then(|result| checked.setup().unit_of(result.1));
    let symbol = of_result.or_else(|| gas.field_unit(name)).map_or("", |unit| unit.1);
    if !measure.unit.is_like(symbol) {
        let help = if symbol.is_empty() { "it is a pure number".into() } else { format!("it is in {symbol}") };
        return Err(Error::input(format!("`{given}` is no unit of {name}")).help(help));
    }
    Ok(Units::Named(measure.unit, given.clone()))
}

fn of_formula<'a>(checked: &Checked, text: &str) -> Result<Statement<'a>> {
    let form = || {
        Error::input(format!("`{}` is not NAME = FORMULA", excerpt(text)))
            .help("write 'sigma_xy = y' or 'mass_flow = 1/(12*Kn)'")
    };
    let (name, expression) = text.split_once('=').ok_or_else(form)?;
    let target = Target::find(checked, name)?;
    let expression = expression.trim_start_matches('=').trim();
    let (expression, units) = match Measure::of(&expression.into())? {
        Some(measure) => (measure.reading.plain(), units_of(checked, &target, &measure)?),
        None => (expression.into(), Units::Bare),
    };
    let formula = parse_formula(&checked.setup().domain, &expression)?;
    let uses = [0, 1, 2, 3].map(|k| formula.uses(k));
    let values = Rc::new(move |points: &[[f64; 4]]| Ok(points.iter().map(|point| formula.value(point)).collect()));
    Ok(Statement { target, uses, values, units })
}

/// The place of a variable among the four.
fn place_of(checked: &Checked, variable: &str) -> Result<usize> {
    let formula =
        parse_formula(&checked.setup().domain, if variable.eq_ignore_ascii_case("knudsen") { "Kn" } else { variable })?;
    (0..4).find(|&k| formula.uses(k)).ok_or_else(|| {
        Error::input(format!("`{}` is neither a coordinate nor Kn", excerpt(variable))).help("give it its value")
    })
}

fn of_function<'a>(
    checked: &Checked,
    name: &str,
    variables: &[&str],
    function: &'a Function<'a>,
) -> Result<Vec<Statement<'a>>> {
    let target = Target::find(checked, name)?;
    let places = variables.iter().map(|variable| place_of(checked, variable)).collect::<Result<Vec<_>>>()?;
    let is_split = target.suffix.is_empty() && checked.setup().frequency() != 0.0;
    let statement = |suffix: &'static str| {
        let places = places.clone();
        let uses = [0, 1, 2, 3].map(|k| places.contains(&k));
        let part = move |value: Complex64| match suffix {
            "_im" if is_split => value.im,
            _ if is_split || value.im.abs() <= NEGLIGIBLE * value.re.abs().max(1.0) => value.re,
            _ => f64::NAN,
        };
        let values = Rc::new(move |points: &[[f64; 4]]| {
            let columns: Vec<Vec<f64>> =
                places.iter().map(|&k| points.iter().map(|point| point[k]).collect()).collect();
            let values = function(&columns).ok_or_else(|| Error::new(ErrorKind::Interrupted, "the function failed"))?;
            if values.len() != 1 && values.len() != points.len() {
                let cause = format!("the function gave {} values for {} points", values.len(), points.len());
                return Err(Error::input(cause).help("return one value for every point"));
            }
            Ok(values.into_iter().map(part).cycle().take(points.len()).collect())
        });
        Statement { target: Target { suffix, ..target.clone() }, uses, values, units: Units::Bare }
    };
    Ok(if is_split { vec![statement("_re"), statement("_im")] } else { vec![statement(target.suffix)] })
}
