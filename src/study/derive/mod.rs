//! The closed form of a case, with its results beside those of the grid.

mod errors;
mod refusals;
mod sample;
mod series;
pub(crate) mod written;

use crate::case::{Case, Checked};
use crate::error::{Error, Result, excerpt, suggest};
use crate::setup::Posed;
use crate::solution::{self, Estimate, Extent, Probe, Solution};
use crate::superposition::Quantity;
use crate::warning::{Shortfall, Warning, Warnings};
use errors::Errors;
use sample::Sample;
use std::fmt;
use written::Written;

/// The closed form and the grid disagree if they differ by this many times the sum of their errors.
/// An estimate is no bound, and the validation allows the grid's this factor.
const DISAGREEMENT: f64 = 3.0;

/// The exact solution of a case: for each driven mode the general solution and its constants, and the results.
/// It displays as text.
pub struct Derivation {
    pub(crate) posed: Posed,
    grid: Solution,
    /// The first is the answer, and the others have rounding errors added.
    samples: Vec<Sample>,
    errors: Errors,
    pub(crate) modes: Vec<Written>,
    results: Vec<(String, Estimate)>,
    /// Once it is asked for, the series of each result that has one.
    pub(crate) series: Option<Vec<(String, Vec<Estimate>)>>,
    warnings: Warnings,
    tolerance_met: bool,
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.results()).finish()
    }
}

/// Finds the closed form of a case, and solves it on the grid as well.
///
/// ```
/// let form = lr26::study::derive(&lr26::Case::shipped("sphere-drag")?)?.with_series(3)?;
///
/// let (exact, on_grid) = (form.result("drag_ratio")?, form.grid().result("drag_ratio")?);
/// assert!((exact.value() - on_grid.value()).abs() < 1e-10);
/// assert!((form.series("drag_ratio")?[1].value() + 1.420_362_36).abs() < 1e-8);
/// # Ok::<(), lr26::Error>(())
/// ```
///
/// # Errors
/// As [`Case::solve`], and if the case has no closed form: with the kinetic model, time steps, a source that
/// varies, data with endless harmonics, or a wavenumber along a straight wall.
pub fn derive(case: &Case) -> Result<Derivation> {
    let (mut checked, mut posed) = Checked::separable(case, "derive")?;
    if let Err(refusal) = refusals::check_problem(&posed) {
        checked = checked.or_moments(refusal, &[])?;
        posed = checked.posed().cloned().unwrap_or(posed);
    }
    let system = refusals::check_problem(&posed)?;
    let posed = posed.settled()?;
    let excitation = refusals::finite_data(&posed)?;
    let plan = sample::Plan::new(&posed, system, &excitation)?;
    let samples = (0..errors::SAMPLES).map(|number| plan.solve(&posed, number)).collect::<Result<Vec<_>>>()?;
    let errors = Errors::new(&posed, &excitation, &samples)?;
    let named = |&(quantity, estimate): &(Quantity, _)| (posed.setup.name_of(quantity), estimate);
    let mut derivation = Derivation {
        grid: solution::solve(checked, &[], &|_, _| 0.0, Extent::Fields)?,
        modes: written::all(&samples),
        results: errors.results.iter().map(named).collect(),
        series: None,
        warnings: Warnings::default(),
        tolerance_met: true,
        posed,
        samples,
        errors,
    };
    derivation.judge();
    Ok(derivation)
}

impl Derivation {
    /// Sets the verdict and the warnings.
    fn judge(&mut self) {
        let tolerance = self.posed.problem.control.tolerance;
        let error = self.errors.relative;
        let missed =
            (error > tolerance).then_some(Warning::Tolerance { tolerance, error, cause: Shortfall::Cancellation });
        let disagrees = |(name, own): &(&str, Estimate)| {
            self.grid.result(name).is_ok_and(|other| {
                let allowed = DISAGREEMENT * (own.error() + other.error()) + tolerance * own.complex().norm();
                (own.complex() - other.complex()).norm() > allowed + self.errors.negligible
            })
        };
        let names: Vec<String> = self.results().filter(disagrees).map(|result| result.0.into()).collect();
        let differing = (!names.is_empty() && self.grid.tolerance_met()).then_some(Warning::Disagreement(names));
        self.tolerance_met = missed.is_none() && differing.is_none();
        let of_grid = self.grid.warnings.iter().cloned().map(|warning| match warning {
            Warning::Tolerance { .. } => Warning::OnGrid(Box::new(warning)),
            other => other,
        });
        self.warnings = missed.into_iter().chain(differing).chain(of_grid).collect();
    }

    /// Every result with its name. Its error is that of round-off.
    pub fn results(&self) -> impl Iterator<Item = (&str, Estimate)> + Clone {
        self.results.iter().map(|(name, estimate)| (name.as_str(), *estimate))
    }

    /// One result, such as `drag_ratio`.
    ///
    /// # Errors
    /// If the closed form has no such result.
    pub fn result(&self, name: &str) -> Result<Estimate> {
        Ok(self.named(name)?.1)
    }

    fn named(&self, name: &str) -> Result<(&str, Estimate)> {
        self.results().find(|result| result.0.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            Error::input(format!("this closed form has no result `{}`", excerpt(name)))
                .help(suggest(name, self.results().map(|result| result.0)))
        })
    }

    /// The same case, solved on the grid.
    pub fn grid(&self) -> &Solution {
        &self.grid
    }

    /// Whether round-off leaves every result and field within the case's tolerance, and the grid agrees.
    pub fn tolerance_met(&self) -> bool {
        self.tolerance_met
    }

    /// What to know before quoting it; a missed tolerance is among it.
    pub fn warnings(&self) -> &[String] {
        self.warnings.texts()
    }

    /// The name of each of those, as [`Solution::warning_names`] gives it.
    pub fn warning_names(&self) -> Vec<&'static str> {
        self.warnings.names()
    }

    /// Every field at a point, as [`Solution::at`] gives them.
    ///
    /// # Errors
    /// If a coordinate is unknown, or the point is not in the gas.
    pub fn at(&self, point: &[(&str, f64)]) -> Result<Probe> {
        let grid = self.grid.separable().expect("only a separable problem has a closed form");
        let position = grid.locate(point)?;
        let values: Vec<_> = self.samples.iter().map(|sample| sample.fields(&self.posed.problem, position)).collect();
        Ok(grid.probe(point, position, |k, _| {
            let here = errors::estimate(values.iter().map(|values| values[k]));
            Estimate::new(here.complex(), here.error().max(self.errors.fields[k]))
        }))
    }

    /// Adds the first `count` coefficients of each result's series in Kn, with all other dimensionless numbers fixed.
    ///
    /// # Errors
    /// Unless the gas is steady and outside a sphere, with data that do not depend on Kn, and `count` is from 1 to 16.
    pub fn with_series(mut self, count: usize) -> Result<Self> {
        refusals::check_series(&self.posed, count)?;
        let quantities: Vec<_> = self.errors.results.iter().map(|result| result.0).collect();
        let all = series::expand(&self.posed, &self.samples, &quantities, count)?;
        let named = self.results.iter().zip(all).filter_map(|(result, series)| Some((result.0.clone(), series?)));
        self.series = Some(named.collect());
        Ok(self)
    }

    /// The coefficients of one result, from that of `Kn^0` up.
    ///
    /// # Errors
    /// Before [`Self::with_series`], if there is no such result, and if it has a pole at Kn = 0.
    pub fn series(&self, name: &str) -> Result<&[Estimate]> {
        let (name, _) = self.named(name)?;
        let unasked = || Error::input("no series was asked for").help("call `with_series` first");
        let found = self.series.as_ref().ok_or_else(unasked)?.iter().find(|series| series.0 == name);
        found.map(|series| &series.1[..]).ok_or_else(|| {
            Error::input(format!("{name} has no power series, since it has a pole at or very near Kn = 0"))
                .help("sweep the Knudsen number instead")
        })
    }
}
