//! Solves a case for every combination of values of some keys.

use super::readings::{self, Readings};
use crate::case::keys::{self, Key, Kind};
use crate::case::units::Measure;
use crate::case::{Case, Value};
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::geometry::Geometry;
use crate::limits;
use crate::numerics::linspace;
use crate::setup::Reference;
use crate::solution::{Estimate, Solution};
use crate::superposition::Quantity;
use crate::text::parse_number;
use crate::theory::Equations;
use crate::warning::{Warning, Warnings};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A key with the values that it takes in turn.
#[derive(Clone, Debug)]
pub struct Variation {
    pub(crate) key: String,
    pub(crate) values: Vec<Value>,
    /// The same as numbers in one unit, if they were given with units.
    pub(crate) readings: Option<Readings>,
}

/// Splits at the commas that are outside all brackets. Semicolons take their place in a list that
/// has any, and in one range between two values with units, so that those may have decimal commas.
fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let parts: Vec<&str> = text.split(':').collect();
    let has_unit = |end: &&str| matches!(Measure::of(&Value::from(*end)), Ok(Some(_)));
    let is_range = parts.len() > 2 && parts[..2].iter().all(has_unit) && !parts[2..].concat().contains(',');
    let separator = if is_range || (text.contains(';') && !text.contains('[')) { ';' } else { ',' };
    let mut depth = 0;
    let is_separator = move |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == separator && depth == 0
    };
    text.split(is_separator).map(str::trim)
}

/// `from:to:count` or `from:to:count:log`.
fn range(key: &str, text: &str) -> Result<Vec<Value>> {
    let malformed = |cause: &str| {
        Error::input(format!("the range `{}` {cause}", excerpt(text)))
            .help("write FROM:TO:COUNT, or FROM:TO:COUNT:log for equal ratios")
    };
    let parts: Vec<&str> = text.split(':').map(str::trim).collect();
    let (from, to, count, is_log) = match parts[..] {
        [from, to, count] => (from, to, count, false),
        [from, to, count, scale] if ["log", "lin", "linear"].contains(&scale.to_lowercase().as_str()) => {
            (from, to, count, scale.eq_ignore_ascii_case("log"))
        }
        _ => return Err(malformed("has neither of the two forms")),
    };
    let ends = [from, to].map(Value::from);
    let readings = Readings::of(key, &ends, true)?;
    let (from, to) = match &readings {
        Some(readings) => (readings.numbers[0], readings.numbers[1]),
        None => (ends[0].number()?, ends[1].number()?),
    };
    let count: usize = count
        .parse()
        .ok()
        .filter(|&count| count > 1 || (count == 1 && from == to))
        .ok_or_else(|| malformed("needs a whole count of 2 or more"))?;
    limits::check("points of a sweep", count, limits::SWEEP_POINTS, "use fewer")?;
    if !(to - from).is_finite() || (is_log && (from * to <= 0.0 || !(to / from).is_normal())) {
        return Err(malformed("needs finite ends, and of one sign for log"));
    }
    let values = if is_log {
        linspace(0.0, 1.0, count).iter().map(|t| from * (to / from).powf(*t)).collect()
    } else {
        linspace(from, to, count)
    };
    // Fourteen digits make round values round, so that they can be selected by value.
    let rounded = |(k, value): (usize, f64)| match k {
        0 => from,
        _ if k + 1 == count => to,
        _ if !is_log && value.abs() < 1e-15 * (to - from).abs() => 0.0,
        _ => format!("{value:.13e}").parse().unwrap_or(value),
    };
    let value = |x: f64| readings.as_ref().map_or(x.into(), |readings| readings::value(x, readings.symbol));
    Ok(values.into_iter().enumerate().map(rounded).map(value).collect())
}

/// A key that may be varied, as it is properly spelt.
fn find_key(key: &str) -> Result<(String, Kind)> {
    match keys::span_end(key) {
        Some(_) => Ok((key.trim().to_lowercase(), Kind::Real)),
        None => Key::find(key).map(|key| (key.path.into_owned(), key.kind)),
    }
}

impl Variation {
    /// A key with a list of values. A value that the key cannot have fails only its own points.
    ///
    /// # Errors
    /// If the key is unknown, the list is empty, a unit does not suit the key, or only some values have one.
    pub fn new<V: Into<Value>>(key: &str, values: impl IntoIterator<Item = V>) -> Result<Self> {
        let (key, kind) = find_key(key)?;
        let plain = |value: Value| match (kind, &value) {
            (Kind::Title | Kind::Span, _) => value,
            (Kind::Gas, Value::Text(text)) if text.contains(':') => value,
            _ if kind.is_text() => Value::Text(value.plain().to_lowercase()),
            (Kind::Data, Value::Text(text)) => parse_number(text).map_or(value, Value::Number),
            _ => value.number().map_or(value, Value::Number),
        };
        let values: Vec<Value> = values.into_iter().map(|value| plain(value.into())).collect();
        if values.is_empty() {
            return Err(Error::input(format!("`{key}` has no values to take")).help("give at least one"));
        }
        let may_have_unit = !kind.is_text() && !matches!(kind, Kind::Span);
        let readings = if may_have_unit { Readings::of(&key, &values, false)? } else { None };
        Ok(Self { key, values, readings })
    }

    /// Reads `model=r13,r26`, `walls.inner.evaporation=0:1:11` or `gas.pressure=1Pa:1bar:30:log`.
    ///
    /// # Errors
    /// If the key is unknown, or the text has none of these forms.
    pub fn parse(text: &str) -> Result<Self> {
        let form = || {
            Error::input(format!("`{}` is not KEY=VALUES", excerpt(text)))
                .help("write model=r13,r26 or knudsen=0.01:10:40:log")
        };
        let (key, list) = text.split_once('=').ok_or_else(form)?;
        // A mixture has commas and colons of its own.
        if matches!(find_key(key), Ok((_, Kind::Gas))) && list.contains(':') {
            return Self::new(key, list.split(';').map(|item| item.trim().trim_matches(['"', '\''])));
        }
        let mut values = Vec::new();
        for item in split_list(list) {
            match item {
                "" => return Err(form()),
                _ if item.contains(':') => values.extend(range(&find_key(key)?.0, item)?),
                _ => values.push(Value::from(item.trim_matches(['"', '\'']))),
            }
            limits::check("points of a sweep", values.len(), limits::SWEEP_POINTS, "use fewer")?;
        }
        Self::new(key, values)
    }

    /// The key with each of its values in turn.
    pub fn settings(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.values.iter().map(|value| (self.key.as_str(), value))
    }
}

/// The number of combinations, if the keys differ and it is within the limit.
pub(crate) fn count(variations: &[Variation]) -> Result<usize> {
    for (k, variation) in variations.iter().enumerate() {
        let clashes = |earlier: &&Variation| {
            keys::is_within(&earlier.key, &variation.key)
                || keys::is_within(&variation.key, &earlier.key)
                || matches!((Key::find(&earlier.key), Key::find(&variation.key)), (Ok(a), Ok(b)) if a.is_rival(&b))
        };
        if let Some(earlier) = variations[..k].iter().find(clashes) {
            return Err(Error::input(format!("`{}` and `{}` vary the same thing", earlier.key, variation.key))
                .help("give all its values in one list"));
        }
    }
    let count = variations.iter().fold(1_usize, |count, variation| count.saturating_mul(variation.values.len()));
    limits::check("points of a sweep", count, limits::SWEEP_POINTS, "vary fewer keys, or over fewer values")
        .map(|()| count)
}

/// The keys and values of one combination. The last key changes fastest.
pub(crate) fn settings(variations: &[Variation], mut point: usize) -> Vec<(String, Value)> {
    let mut take = |variation: &Variation| {
        let value = variation.values[point % variation.values.len()].clone();
        point /= variation.values.len();
        (variation.key.clone(), value)
    };
    let mut settings: Vec<_> = variations.iter().rev().map(&mut take).collect();
    settings.reverse();
    settings
}

/// The same, with each value that has a unit as a number in the unit of its [`Readings`].
pub(crate) fn numeric_settings(variations: &[Variation], mut point: usize) -> Vec<(String, Value)> {
    let mut settings = settings(variations, point);
    for (variation, setting) in variations.iter().zip(&mut settings).rev() {
        if let Some(readings) = &variation.readings {
            setting.1 = readings.numbers[point % variation.values.len()].into();
        }
        point /= variation.values.len();
    }
    settings
}

/// The case with the settings applied. The ends of the span move together, so that they may pass their old places.
pub(crate) fn apply(case: &Case, settings: &[(String, Value)]) -> Result<Case> {
    case.clone().with_all(settings.iter().cloned())
}

/// What is kept of one solution.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub model: String,
    pub geometry: Geometry,
    pub si: Option<Reference>,
    pub results: Vec<(String, Quantity, Estimate)>,
    pub is_complex: bool,
    pub unknowns: usize,
    pub tolerance_met: bool,
    pub warnings: Warnings,
}

impl Outcome {
    fn of(solution: &Solution) -> Self {
        Self {
            model: solution.model().into(),
            geometry: solution.domain().geometry,
            si: solution.si().cloned(),
            results: solution.results.clone(),
            is_complex: solution.is_complex(),
            unknowns: solution.unknowns(),
            tolerance_met: solution.tolerance_met(),
            warnings: solution.warnings.clone(),
        }
    }

    pub fn result(&self, name: &str) -> Option<(Quantity, Estimate)> {
        self.results.iter().find(|result| result.0 == name).map(|result| (result.1, result.2))
    }
}

/// The results at every point of a sweep, with the last varied key changing fastest.
#[derive(Clone, Debug)]
pub struct Sweep {
    pub(crate) case: Case,
    pub(crate) variations: Vec<Variation>,
    /// `None` for a point that was not started.
    pub(crate) points: Vec<Option<Result<Outcome>>>,
}

impl Sweep {
    /// One result at every point; `None` where the point failed, was not started or has no such result.
    pub fn results(&self, name: &str) -> Vec<Option<Estimate>> {
        self.points.iter().map(|point| Some(point.as_ref()?.as_ref().ok()?.result(name)?.1)).collect()
    }

    /// For every point, the exit status that `lr26 run` would give it; `None` if it was not started.
    pub fn statuses(&self) -> Vec<Option<u8>> {
        let status = |point: &Result<Outcome>| {
            point.as_ref().map_or_else(Error::status, |outcome| if outcome.tolerance_met { 0 } else { 4 })
        };
        self.points.iter().map(|point| point.as_ref().map(status)).collect()
    }

    /// For every point, the model that was solved; `None` where the point failed or was not started.
    pub fn models(&self) -> Vec<Option<&str>> {
        self.points.iter().map(|point| Some(point.as_ref()?.as_ref().ok()?.model.as_str())).collect()
    }

    /// The name under which tables give those, if any was left to `auto`. A varied key has `model` to itself.
    pub(crate) fn model_column(&self) -> Option<&'static str> {
        match self.variations.iter().find(|variation| variation.key == "model") {
            Some(varied) => varied.values.contains(&Equations::AUTO.into()).then_some("model_used"),
            None => self.case.is_automatic().then_some("model"),
        }
    }

    /// For every point, whether its moment system is out of its range.
    pub fn out_of_range(&self) -> Vec<bool> {
        self.points
            .iter()
            .map(|point| matches!(point, Some(Ok(outcome)) if outcome.warnings.has_out_of_range()))
            .collect()
    }

    fn doubts(&self) -> Warnings {
        let mut troubles = Vec::new();
        let mut departures = Vec::new();
        for (point, reason) in self.points.iter().zip(self.reasons()) {
            let Some(Ok(Outcome { warnings, .. })) = point else {
                troubles.push(reason);
                continue;
            };
            troubles.extend(Some(warnings.without_range().texts().join("; ")).filter(|others| !others.is_empty()));
            departures.extend(warnings.iter().filter(|own| own.is_out_of_range()).map(Warning::to_string));
        }
        let summary = |(all, are_out_of_range): (Vec<String>, bool)| {
            let (count, total) = (all.len(), self.points.len());
            Some(Warning::Points { count, total, first: all.into_iter().next()?, are_out_of_range })
        };
        [(troubles, false), (departures, true)].into_iter().filter_map(summary).collect()
    }

    /// What to know of the whole sweep: one warning for the points that failed or have a warning of
    /// their own, and one for those where the model is out of its range.
    pub fn warnings(&self) -> Vec<String> {
        self.doubts().texts().into()
    }

    /// The name of each of those: `troubled_points` or `out_of_range`.
    pub fn warning_names(&self) -> Vec<&'static str> {
        self.doubts().names()
    }

    /// For every point, why it failed or what it warns of; empty if there is nothing to say.
    pub fn reasons(&self) -> Vec<String> {
        let reason = |point: &Option<Result<Outcome>>| match point {
            None => "interrupted before it was solved".into(),
            Some(Err(error)) => error.message().into(),
            Some(Ok(outcome)) => outcome.warnings.texts().join("; "),
        };
        self.points.iter().map(reason).collect()
    }
}

/// Solves `case` for every combination of the `variations`, on all cores.
///
/// `proceed(done, total)` is asked before each point. Where it says no, the point is left out and
/// the finished ones are kept. So is a running point that the callback of [`Case::watched`] stops. A point
/// that fails is recorded with its reason.
///
/// # Errors
/// If two variations vary the same thing, or there are too many points.
pub fn sweep(case: &Case, variations: &[Variation], proceed: impl Fn(usize, usize) -> bool + Sync) -> Result<Sweep> {
    let (total, done) = (count(variations)?, AtomicUsize::new(0));
    // What one result of one point takes until it is written, as measured. A channel has 13 results.
    const BYTES_PER_RESULT: usize = 300;
    let results = crate::case::Checked::new(case).map_or(13, |checked| checked.quantities().len());
    limits::check_memory("the sweep", total * results * BYTES_PER_RESULT, "split it into shorter ones")?;
    let point = |k: usize| {
        let outcome = proceed(done.load(Ordering::Relaxed), total).then(|| {
            let outcome = apply(case, &settings(variations, k))
                .and_then(|case| case.solve_for_results())
                .map(|solution| Outcome::of(&solution));
            done.fetch_add(1, Ordering::Relaxed);
            outcome
        });
        outcome.filter(|outcome| !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted))
    };
    let points = (0..total).into_par_iter().with_max_len(1).map(point).collect();
    Ok(Sweep { case: case.clone(), variations: variations.to_vec(), points })
}
