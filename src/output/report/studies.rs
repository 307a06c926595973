//! The reports of the convergence, Onsager, comparison, slip and sweep studies.

use super::json::{self, estimate, object};
use super::run::introduce;
use super::{aligned, aligned_in_si, heading, is_notable, settings, short, significant, size, table};
use crate::case::Value;
use crate::output::files::sweep::INTERRUPTED;
use crate::solution::Estimate;
use crate::study::{Comparison, Convergence, Onsager, Slip, Sweep, sweep};
use crate::superposition::{Quantity, WallQuantity};
use serde_json::{Value as Json, json};
use std::fmt;

impl Convergence {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.floor.results.iter().map(|result| result.0.as_str())
    }

    /// What `lr26 converge --json` prints.
    pub fn to_json(&self) -> String {
        let level = |k: usize| {
            let result = |name: &str| {
                let mut result = estimate(self.values(name)[k], self.is_complex);
                result["order"] = json!(self.orders(name)[k]);
                result
            };
            let level = &self.levels[k];
            json!({
                "blocks": level.blocks, "steps": level.steps, "unknowns": level.unknowns,
                "results": object(self.names().map(|name| (name, result(name)))),
                "profiles": {"error": level.profile_error, "order": self.profile_orders()[k]},
            })
        };
        let levels: Vec<Json> = (0..self.levels.len()).map(level).collect();
        format!("{:#}", json!({"model": self.model, "order": self.order, "levels": levels}))
    }
}

impl fmt::Display for Convergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { model, order, .. } = self;
        writeln!(f, "Differences of order {order}; errors are measured against the converged solution of {model}.\n")?;
        let mut rows = vec![heading(["result", "blocks", "unknowns", " value", "error", "observed order"])];
        let mut add = |name: &str, cells: Vec<(String, f64)>, orders: Vec<Option<f64>>| {
            for (k, ((level, (value, error)), order)) in self.levels.iter().zip(cells).zip(orders).enumerate() {
                let blocks = level
                    .steps
                    .map_or_else(|| level.blocks.to_string(), |steps| format!("{} ({steps} steps)", level.blocks));
                let order = order.map_or_else(|| "-".into(), |order| format!("{order:.2}"));
                rows.push(vec![
                    if k == 0 { name.into() } else { String::new() },
                    blocks,
                    level.unknowns.to_string(),
                    value,
                    size(error),
                    order,
                ]);
            }
            rows.push(Vec::new());
        };
        let (moving, exact): (Vec<&str>, Vec<&str>) =
            self.names().partition(|name| self.values(name)[0].error() > 1e-13 * self.drive);
        for name in moving {
            let cell = |value: Estimate| (aligned(Estimate::new(value.complex(), 0.0), self.is_complex), value.error());
            add(name, self.values(name).into_iter().map(cell).collect(), self.orders(name));
        }
        add(
            "profiles",
            self.levels.iter().map(|level| (String::new(), level.profile_error)).collect(),
            self.profile_orders(),
        );
        table(f, &rows)?;
        if exact.is_empty() { Ok(()) } else { writeln!(f, "Exact on every grid: {}", exact.join(", ")) }
    }
}

impl Onsager {
    /// What `lr26 onsager --json` prints.
    pub fn to_json(&self) -> String {
        let matrix = |of: &dyn Fn(Estimate) -> Json| {
            self.matrix.iter().map(|row| row.iter().map(|&entry| of(entry)).collect()).collect::<Vec<Json>>()
        };
        let fluxes = self.pairs.iter().map(|pair| json!({"result": pair.result, "weight": pair.weight}));
        let report = json!({
            "model": self.model,
            "drives": self.drives().collect::<Vec<_>>(),
            "fluxes": fluxes.collect::<Vec<_>>(),
            "parities": self.pairs.iter().map(|pair| if pair.is_velocity { -1 } else { 1 }).collect::<Vec<_>>(),
            "matrix": matrix(&|entry| json::number(entry.complex(), self.is_complex)),
            "errors": matrix(&|entry| json!(entry.error())),
            "asymmetry": self.asymmetry(),
            "smallest_eigenvalue": estimate(self.smallest_eigenvalue(), false),
            "tolerance_met": self.tolerance_met(),
            "notes": self.notes,
        });
        format!("{report:#}")
    }
}

impl fmt::Display for Onsager {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Fluxes J = L X for unit drives X, signed and weighted so that J . X is the entropy production.\n"
        )?;
        let mut rows = vec![heading(["", "drive X", "flux J", "parity"])];
        for (k, pair) in self.pairs.iter().enumerate() {
            let flux = match pair.weight {
                1.0 => pair.result.clone(),
                -1.0 => format!("-{}", pair.result),
                weight => format!("{} * {}", short(weight, 8), pair.result),
            };
            rows.push(vec![
                (k + 1).to_string(),
                format!("{} = {}", pair.key, pair.unit.plain()),
                flux,
                if pair.is_velocity { "-" } else { "+" }.into(),
            ]);
        }
        table(f, &rows)?;
        writeln!(f)?;
        let cell = |entry: &Estimate| {
            aligned(Estimate::new(entry.complex(), entry.error().max(1e-9 * entry.complex().norm())), self.is_complex)
        };
        let mut rows = vec![
            std::iter::once("L".into()).chain((1..=self.pairs.len()).map(|k| format!(" {k}"))).collect::<Vec<String>>(),
        ];
        rows.extend(
            self.matrix
                .iter()
                .enumerate()
                .map(|(k, row)| std::iter::once((k + 1).to_string()).chain(row.iter().map(cell)).collect()),
        );
        table(f, &rows)?;
        let least = self.smallest_eigenvalue();
        writeln!(
            f,
            "\nasymmetry            {}  (largest |L_ab - parity_a parity_b L_ba|, over the largest entry)",
            size(self.asymmetry())
        )?;
        writeln!(
            f,
            "smallest eigenvalue {} +- {}  (of the symmetric part; the second law forbids a negative one)",
            aligned(least, false),
            size(least.error())
        )?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))
    }
}

impl Comparison {
    /// The results that are not zero in the best model or in the lowest.
    fn names(&self) -> impl Iterator<Item = &str> {
        let best = &self.best().1;
        best.results()
            .map(|result| result.0)
            .filter(|name| self.values(name).into_iter().any(|value| is_notable(value, best.drive)))
    }

    /// Each model's difference from the best in one result, relative to that unless it is zero.
    /// For a complex result it is the magnitude.
    fn differences(&self, name: &str) -> Vec<Option<f64>> {
        let values = self.values(name);
        let best = values[values.len() - 1];
        let relative = |value: &Estimate| (value.complex() - best.complex()) / best.complex();
        let difference =
            |value: &Estimate| if relative(value).im == 0.0 { relative(value).re } else { relative(value).norm() };
        let is_telling = is_notable(best, self.best().1.drive) && Self::is_of_model(name);
        values.iter().map(|value| is_telling.then(|| difference(value))).collect()
    }

    /// What the differences are from, and what else they hold.
    fn caveat(&self) -> String {
        let mut lines = vec![self.reference()];
        let (lowest, best) = (&self.solutions[0].1, &self.best().1);
        let [of_lowest, of_best] = [lowest, best].map(|solution| solution.checked.case().names()[1].1);
        lines.extend((of_lowest != of_best).then(|| {
            format!(
                "As in `run`, the kinetic model has {of_best} collisions and the others {of_lowest}. \
                 Set collisions to give all the same."
            )
        }));
        let own_model = best.results().map(|result| result.0).filter(|name| !Self::is_of_model(name));
        lines.extend(own_model.map(|name| format!("The {name} has a model of its own, so it is no test of these.")));
        lines.join("\n")
    }

    fn reference(&self) -> String {
        if self.has_kinetic() {
            return "Differences are from the kinetic solution, whose own error is shown.".into();
        }
        let highest: Vec<&str> =
            self.solutions().map(|entry| entry.0).skip(self.solutions.len().saturating_sub(3)).collect();
        let (best, highest) = (&self.best().0, highest.join(", "));
        format!(
            "There is no kinetic reference here, so differences are from {best}. The spread is that of \
             {highest}.\nIt is a hint, not a bound: moment systems converge slowly, and from both sides."
        )
    }

    /// What `lr26 compare --json` prints.
    pub fn to_json(&self) -> String {
        let model = |k: usize| {
            let (name, solution) = &self.solutions[k];
            let differences = object(self.names().map(|name| (name, json!(self.differences(name)[k]))));
            let model = json!({
                "results": json::results(solution),
                "relative_differences": differences,
                "tolerance_met": solution.tolerance_met(),
            });
            (name, model)
        };
        let spread = (!self.has_kinetic()).then(|| object(self.names().map(|name| (name, json!(self.spread(name))))));
        let models = object((0..self.solutions.len()).map(model));
        let failures = object(self.failures().map(|(model, error)| (model, json!(error.message()))));
        let report = json!({
            "reference": self.best().0, "models": models, "failures": failures, "spread": spread, "note": self.caveat(),
        });
        format!("{report:#}")
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let best = &self.best().1;
        writeln!(f, "{}\n", introduce(&best.checked).join("\n").replacen(&format!("{}, ", best.model()), "", 1))?;
        let mut rows = vec![heading(["result", "model", " value", "error", "difference"])];
        for name in self.names() {
            if let (false, Ok(own)) = (Self::is_of_model(name), best.result(name)) {
                rows.extend([vec![name.into(), "its own".into(), aligned(own, false), size(own.error())], Vec::new()]);
                continue;
            }
            for (k, (((model, _), value), difference)) in
                self.solutions().zip(self.values(name)).zip(self.differences(name)).enumerate()
            {
                let difference = difference
                    .filter(|_| k + 1 < self.solutions.len())
                    .map_or_else(String::new, |difference| format!("{:8.3}%", 100.0 * difference));
                rows.push(vec![
                    if k == 0 { name.into() } else { String::new() },
                    model.into(),
                    aligned(value, best.is_complex()),
                    size(value.error()),
                    difference,
                ]);
            }
            rows.extend(
                (!self.has_kinetic())
                    .then(|| vec![String::new(), "spread".into(), format!(" {}", significant(self.spread(name), 2))]),
            );
            rows.push(Vec::new());
        }
        table(f, &rows)?;
        for (model, error) in self.failures() {
            writeln!(f, "{model} has no solution here: {}.", error.message())?;
        }
        writeln!(f, "{}", self.caveat())
    }
}

impl Slip {
    /// What `lr26 slip --json` prints.
    pub fn to_json(&self) -> String {
        let results = object(self.coefficients().map(|(name, value)| (name, estimate(value, false))));
        format!("{:#}", json!({"settings": json::settings(&self.settings), "results": results}))
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", settings(&self.settings))?;
        let rows = self
            .coefficients
            .iter()
            .map(|&(ref name, law, value)| vec![name.into(), aligned(value, false), size(value.error()), law.into()]);
        table(
            f,
            &std::iter::once(heading(["coefficient C", " value", "error", "definition"]))
                .chain(rows)
                .collect::<Vec<_>>(),
        )?;
        writeln!(
            f,
            "\nl = mu sqrt(2RT) / p = sqrt2 Kn, v_0 = sqrt(2RT), n points into \
             the gas, and fields are the bulk's, continued to the wall."
        )
    }
}

impl Sweep {
    /// What `lr26 sweep --json` prints.
    pub fn to_json(&self) -> String {
        let (statuses, reasons) = (self.statuses(), self.reasons());
        let point = |(k, outcome): (usize, Option<&sweep::Outcome>)| {
            let results = outcome.map(|outcome| {
                object(outcome.results.iter().map(|(name, _, value)| (name, estimate(*value, outcome.is_complex))))
            });
            let mut point = json!({
                "settings": json::settings(&sweep::numeric_settings(&self.variations, k)),
                "status": statuses[k].unwrap_or(INTERRUPTED),
                "reason": reasons[k],
                "model": outcome.map(|outcome| &outcome.model),
                "out_of_range": outcome.is_some_and(|outcome| outcome.warnings.has_out_of_range()),
                "warning_names": outcome.map_or(Vec::new(), |outcome| outcome.warnings.names()),
                "results": results,
            });
            if let Some((outcome, gas)) = outcome.and_then(|outcome| Some((outcome, outcome.si.as_ref()?))) {
                let chart = outcome.geometry.chart();
                point["si"] = object(outcome.results.iter().map(|&(ref name, quantity, value)| {
                    let (factor, unit) = gas.unit(quantity, chart.dimension());
                    (name, json::with_unit((value.times(factor), unit), outcome.is_complex))
                }));
            }
            point
        };
        let points: Vec<String> = self.outcomes().enumerate().map(|entry| point(entry).to_string()).collect();
        let units =
            object(self.variations.iter().filter_map(|own| Some((&own.key, json!(own.readings.as_ref()?.symbol)))));
        format!(
            "{{\"points\": [\n{}\n], \"warnings\": {}, \"warning_names\": {}, \"units\": {units}}}",
            points.join(",\n"),
            json!(self.warnings()),
            json!(self.warning_names())
        )
    }
}

/// The first few results that are not zero, and those that a trade quotes, at every point that was started.
impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 4;
        let columns = self.result_names().into_iter().map(|(name, quantity)| (self.results(&name), name, quantity));
        let is_shown =
            |results: &[Option<Estimate>]| results.iter().flatten().any(|&value| is_notable(value, f64::INFINITY));
        let in_si = |(results, name, quantity): (Vec<Option<Estimate>>, String, _)| {
            let units = self.units(quantity);
            let Some((_, unit)) = units.iter().flatten().next().filter(|unit| !unit.1.is_empty()) else {
                return (results, name, false);
            };
            let scaled = results.iter().zip(&units).map(|(result, unit)| Some((*result)?.times((*unit)?.0)));
            (scaled.collect(), format!("{name} ({unit})"), true)
        };
        let is_complex = self.outcomes().flatten().any(|outcome| outcome.is_complex);
        let (out_of_range, models) = (self.out_of_range(), self.models());
        let gases: Vec<_> = self.outcomes().map(|outcome| outcome?.si.as_ref()).collect();
        let is_headline = |quantity: Quantity| match quantity {
            Quantity::Wall(_, WallQuantity::NormalStress) => is_complex,
            other => matches!(other, Quantity::Derived(_)),
        };
        let columns = columns.filter(|column| is_shown(&column.0)).enumerate();
        let columns: Vec<_> = columns
            .filter(|(k, column)| *k < SHOWN || is_headline(column.2))
            .map(|(_, column)| in_si(column))
            .collect();
        let mut rows = vec![
            self.variations
                .iter()
                .map(|variation| match &variation.readings {
                    Some(readings) => format!("{} ({})", variation.key, readings.symbol),
                    None => variation.key.clone(),
                })
                .chain(columns.iter().map(|column| format!(" {}", column.1)))
                .chain(self.model_column().map(String::from))
                .collect::<Vec<_>>(),
        ];
        for (k, (status, reason)) in
            self.statuses().into_iter().zip(self.reasons()).enumerate().filter(|entry| entry.1.0.is_some())
        {
            let setting = |(_, value): (String, Value)| {
                if let Value::Number(x) = value { short(x, 8) } else { crate::error::excerpt(&value.plain()) }
            };
            let values = columns.iter().map(|(results, _, is_in_si)| {
                let gas = gases[k].filter(|_| *is_in_si);
                results[k].map_or_else(|| " -".into(), |value| aligned_in_si(value, is_complex, gas))
            });
            let remark = status.filter(|&status| status != 0).map(|status| format!("status {status}: {reason}"));
            let remark = remark.or_else(|| out_of_range[k].then(|| "out of range".into()));
            rows.push(
                sweep::numeric_settings(&self.variations, k)
                    .into_iter()
                    .map(setting)
                    .chain(values)
                    .chain(self.model_column().map(|_| models[k].unwrap_or("-").into()))
                    .chain(remark)
                    .collect(),
            );
        }
        table(f, &rows)
    }
}
