//! Compares formulas or a table with the solution.

mod advice;
mod cells;
mod columns;
mod expected;
mod formulas;
mod judge;
mod records;
mod renaming;
mod scaling;
mod table;
mod vocabulary;

use crate::case::{Case, Checked, Value};
use crate::error::{Error, Result, excerpt, suggest};
use crate::solution::{Estimate, Solution};
use crate::theory::Equations;
use crate::warning::{Warning, Warnings};
pub use expected::Expected;
pub use formulas::{verify, verify_formulas};
pub(crate) use judge::Finding;
use std::collections::BTreeSet;
pub use table::{verify_table, verify_table_with, verify_text};

/// What a comparison shows, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// Every difference is within the tolerance, with the solver's own error added.
    Agrees,
    /// The solver's own error is too large to say.
    CannotTell,
    /// Some difference is beyond the tolerance and three times the solver's own error.
    Disagrees,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum OtherUnits {
    /// The SI value of the paper's unit, and its symbol.
    Si(f64, &'static str),
    /// The paper's unit, in that of the expected value.
    Bare(f64),
}

/// One expected value beside the solver's.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    /// The keys and coordinates at which it was taken.
    pub place: Vec<(String, Value)>,
    pub expected: f64,
    pub found: f64,
    pub error: f64,
    /// The solution's largest drive.
    pub drive: f64,
    /// How the solver's value would read in the other system of units, if the case has a gas.
    pub other_units: Option<OtherUnits>,
    pub is_kinetic: bool,
}

/// The comparison of each formula, or of each column of a table.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(crate) tolerance: f64,
    pub(crate) findings: Vec<Finding>,
    pub(crate) notes: Vec<String>,
    warnings: Warnings,
}

/// Of the warnings of some solutions, the first with each name. Their own errors are judged with the verdict, and a
/// formula of a model is compared with that model whatever its range.
fn passed_on(all: impl IntoIterator<Item = Warning>) -> Warnings {
    let mut names = BTreeSet::new();
    all.into_iter().filter(|warning| warning.is_of_case() && names.insert(warning.name())).collect()
}

impl Verification {
    /// What the solutions warn of, such as a drive that is too strong for linear theory.
    pub fn warnings(&self) -> &[String] {
        self.warnings.texts()
    }

    /// The name of each of those, as [`Solution::warning_names`] gives it.
    pub fn warning_names(&self) -> Vec<&'static str> {
        self.warnings.names()
    }

    /// The worst of the verdicts.
    pub fn verdict(&self) -> Verdict {
        self.findings.iter().map(|finding| finding.verdict).max().unwrap_or(Verdict::CannotTell)
    }

    /// How many of the values came from a moment system, and how many from the kinetic model.
    fn count_by_model(&self) -> [usize; 2] {
        let samples = || self.findings.iter().flat_map(|finding| &finding.samples);
        [false, true].map(|is_kinetic| samples().filter(|sample| sample.is_kinetic == is_kinetic).count())
    }
}

/// A field or a result, or the real or imaginary part of one.
#[derive(Clone, Debug, PartialEq)]
struct Target {
    name: String,
    is_field: bool,
    /// `_re`, `_im` or nothing.
    suffix: &'static str,
}

impl Target {
    /// Every name that can be compared in a case, and whether it is a field's.
    fn names(checked: &Checked) -> Vec<(String, bool)> {
        let results = checked.quantities().into_iter().map(|(name, _)| (name, false));
        let fields = checked.posed().into_iter().flat_map(|posed| posed.problem.fields());
        results.chain(fields.map(|(_, field)| (field.name.clone(), true))).collect()
    }

    fn among(names: &[(String, bool)], text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        ["", "_re", "_im"].into_iter().find_map(|suffix| {
            let stem = text.strip_suffix(suffix)?;
            names.iter().find(|(name, _)| name.eq_ignore_ascii_case(stem)).map(|(name, is_field)| Self {
                name: name.clone(),
                is_field: *is_field,
                suffix,
            })
        })
    }

    fn find(checked: &Checked, text: &str) -> Result<Self> {
        let names = Self::names(checked);
        Self::among(&names, text).ok_or_else(|| {
            Error::input(format!("this case has no field or result `{}`", excerpt(text.trim())))
                .help(suggest(text.trim(), names.iter().map(|entry| &entry.0)))
        })
    }

    fn label(&self) -> String {
        format!("{}{}", self.name, self.suffix)
    }

    /// The part of a value that is meant.
    fn part(&self, solution: &Solution, value: num_complex::Complex64) -> Result<f64> {
        match self.suffix {
            "" if solution.is_complex() => Err(Error::input(format!("with a frequency, {} is complex", self.name))
                .help(format!("compare {0}_re and {0}_im", self.name))),
            "_im" => Ok(value.im),
            _ => Ok(value.re),
        }
    }

    fn sample(
        &self,
        solution: &Solution,
        found: Estimate,
        expected: f64,
        place: Vec<(String, Value)>,
    ) -> Result<Sample> {
        Ok(Sample {
            place,
            expected,
            found: self.part(solution, found.complex())?,
            error: found.error(),
            drive: solution.drive,
            other_units: solution.si_unit(&self.name).map(|(factor, symbol)| OtherUnits::Si(factor, symbol)),
            is_kinetic: solution.model() == Equations::REFERENCE,
        })
    }
}

/// Runs a comparison, and again on a finer grid if the case's own cannot tell.
fn decide(case: &Case, tolerance: f64, compare: impl Fn(&Case) -> Result<Verification>) -> Result<Verification> {
    const FINEST: f64 = 1e-12;
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::input(format!("the tolerance {tolerance} is out of range"))
            .help("use a number above 0, such as 1e-6"));
    }
    let mut found = compare(case)?;
    let is_free = case.within("grid").chain(case.within("time")).next().is_none();
    let [by_moments, by_kinetic] = found.count_by_model();
    if found.verdict() == Verdict::CannotTell && is_free && by_kinetic == 0 {
        found = compare(&case.clone().with("grid.tolerance", FINEST)?)?;
    }
    found.notes.extend(case.is_automatic().then(|| match [by_moments, by_kinetic] {
        [_, 0] => "model = \"auto\" took r26".into(),
        [0, _] => "model = \"auto\" took kinetic".into(),
        _ => format!("model = \"auto\" took r26 for {by_moments} of the values, and kinetic for {by_kinetic}"),
    }));
    Ok(found)
}
