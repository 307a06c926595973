//! A sweep as labelled arrays, with the varied keys as their axes.

use super::dataset::{Group, Values, Variable};
use super::record;
use crate::case::Value;
use crate::case::keys::{Key, Kind};
use crate::case::units::key_symbols;
use crate::study::sweep::{Outcome, Sweep, Variation};
use crate::superposition::Quantity;
use num_complex::Complex64;

/// The status of a point that an interrupt kept from starting: the shell's for Ctrl-C.
pub const INTERRUPTED: u8 = 130;

fn axis(variation: &Variation) -> Variable {
    if let Some(readings) = &variation.readings {
        let values = Values::Real(readings.numbers.clone());
        return Variable::new(&variation.key, "varied key of the case", 1, values).with("units", readings.symbol);
    }
    let numbers: Option<Vec<f64>> =
        variation.values.iter().map(|value| if let Value::Number(x) = value { Some(*x) } else { None }).collect();
    let is_count = Key::known(&variation.key).is_some_and(|key| matches!(key.kind, Kind::Count { .. }));
    let values = match numbers {
        Some(numbers) if is_count && numbers.iter().all(|&x| x == f64::from(x as i32)) => {
            Values::Whole(numbers.into_iter().map(|x| x as i64).collect())
        }
        Some(numbers) => Values::Real(numbers),
        None => Values::Text(variation.values.iter().map(Value::plain).collect()),
    };
    // A bare number of the gas is in SI.
    let is_in_si = variation.key.starts_with("gas.") && matches!(values, Values::Real(_));
    let axis = Variable::new(&variation.key, "varied key of the case", 1, values);
    match key_symbols(&variation.key).first() {
        Some(&symbol) if is_in_si => axis.with("units", symbol),
        _ => axis,
    }
}

impl Sweep {
    pub(in crate::output) fn outcomes(&self) -> impl Iterator<Item = Option<&Outcome>> + Clone {
        self.points.iter().map(|point| point.as_ref()?.as_ref().ok())
    }

    /// The SI value and the symbol of a result's unit, at each point that has a gas in SI units.
    pub(in crate::output) fn units(&self, quantity: Quantity) -> Vec<Option<(f64, &'static str)>> {
        self.outcomes()
            .map(|outcome| Some(outcome?.si.as_ref()?.unit(quantity, outcome?.geometry.chart().dimension())))
            .collect()
    }

    /// Every result that some point has.
    pub(in crate::output) fn result_names(&self) -> Vec<(String, Quantity)> {
        let mut names: Vec<(String, Quantity)> = Vec::new();
        for (name, quantity, _) in self.outcomes().flatten().flat_map(|outcome| &outcome.results) {
            if !names.iter().any(|known| known.0 == *name) {
                names.push((name.clone(), *quantity));
            }
        }
        names
    }
}

/// A point without a value holds NaN, the mark of a missing one.
pub fn record(sweep: &Sweep) -> Group {
    let mut root = record::root("sweep", &sweep.case);
    root.axes = sweep.variations.iter().map(axis).collect();
    let (rank, is_complex) = (root.axes.len(), sweep.outcomes().flatten().any(|outcome| outcome.is_complex));
    let missing = Complex64::new(f64::NAN, f64::NAN);
    for (name, quantity) in sweep.result_names() {
        let results = sweep.results(&name);
        let values = results.iter().map(|result| result.map_or(missing, |result| result.complex()));
        root.variables.push(Variable::new(
            &name,
            quantity.description(),
            rank,
            Values::new(values.clone(), is_complex),
        ));
        let errors =
            Values::Real(results.iter().map(|result| result.map_or(f64::NAN, |result| result.error())).collect());
        root.variables.push(Variable::new(
            format!("{name}_error"),
            "estimated absolute discretisation error",
            rank,
            errors,
        ));
        let units = sweep.units(quantity);
        if let Some(&(_, unit)) = units.iter().flatten().next() {
            let in_si = values.zip(units).map(|(value, unit)| unit.map_or(missing, |unit| unit.0 * value));
            root.variables.push(
                Variable::new(format!("{name}_si"), quantity.description(), rank, Values::new(in_si, is_complex))
                    .with("units", unit),
            );
        }
    }
    let unknowns =
        Values::Whole(sweep.outcomes().map(|outcome| outcome.map_or(0, |outcome| outcome.unknowns as i64)).collect());
    let statuses =
        Values::Whole(sweep.statuses().into_iter().map(|status| status.unwrap_or(INTERRUPTED).into()).collect());
    if let Some(name) = sweep.model_column() {
        let models = sweep.models().into_iter().map(|model| model.unwrap_or_default().into());
        root.variables.push(Variable::new(name, "the model that was solved", rank, Values::Text(models.collect())));
    }
    let marks = Values::Whole(sweep.out_of_range().into_iter().map(i64::from).collect());
    root.variables.extend([
        Variable::new("out_of_range", "1 where the moment system is out of its range", rank, marks),
        Variable::new("unknowns", "size of the linear systems", rank, unknowns),
        Variable::new("status", "exit status that a run of this point has; 130 if it was not started", rank, statuses),
        Variable::new("reason", "why the point failed, or its warnings", rank, Values::Text(sweep.reasons())),
    ]);
    root
}

/// All that an HDF5 file holds. A table has only the [`record`], whose last column is the reason.
pub fn whole(sweep: &Sweep) -> Group {
    let mut root = record(sweep);
    let names = sweep.outcomes().map(|outcome| outcome.map_or(String::new(), |own| own.warnings.names().join(" ")));
    let description = "the names of the point's warnings, with spaces between";
    root.variables.push(Variable::new("warning_names", description, root.axes.len(), Values::Text(names.collect())));
    root
}
