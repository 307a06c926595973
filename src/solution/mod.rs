//! A solved case, as users see it: its results, its warnings, and the kind of solution that gives its fields.

mod assumptions;
mod duct;
mod estimate;
mod history;
mod range;
mod separable;
mod solve;

pub(crate) use duct::Along;
pub use estimate::{Estimate, Probe};
pub use history::History;
pub(crate) use separable::{Mesh, Separable};
pub(crate) use solve::{Extent, solve};

use crate::case::{Case, Checked};
use crate::error::{Error, Result};
use crate::geometry::Domain;
use crate::setup::Reference;
use crate::superposition::Quantity;
use crate::warning::{Warning, Warnings};
use crate::watch::{Progress, Watcher};
use ndarray::{Array1, ArrayD};
use num_complex::Complex64;
use std::fmt;

/// Points, each as its named coordinates.
type Points<'a> = &'a mut dyn ExactSizeIterator<Item = Vec<(&'a str, f64)>>;

/// How a kind of solution gives its fields. A name may be in any letter case.
pub(crate) trait Fields {
    fn unknowns(&self) -> usize;

    /// A field's name as it is properly spelt.
    fn proper_name(&self, name: &str) -> Result<&str>;

    /// The axes of its arrays, and one field on them.
    fn axes(&self) -> Vec<(&'static str, Array1<f64>)>;
    fn array(&self, name: &str) -> Result<ArrayD<Complex64>>;

    /// Every field at one point.
    fn at(&self, point: &[(&str, f64)]) -> Result<Probe>;

    /// One field at many, and the largest error that it has anywhere.
    fn at_points(&self, name: &str, points: Points<'_>, watcher: &Watcher) -> Result<(Vec<Complex64>, f64)>;
}

pub(crate) enum Kind {
    Separable(Box<Separable>),
    Duct(Box<Along>),
}

/// What the solve of any kind gives.
struct Solved {
    kind: Kind,
    results: Vec<(Quantity, Estimate)>,
    warnings: Vec<Warning>,
    drive: f64,
    relative_error: f64,
    tolerance_met: bool,
}

/// The fields and results of a case. It displays as the summary that `lr26 run` prints.
pub struct Solution {
    pub(crate) checked: Checked,
    pub(crate) kind: Kind,
    pub(crate) results: Vec<(String, Quantity, Estimate)>,
    pub(crate) warnings: Warnings,
    /// The size against which a smaller value is judged.
    pub(crate) drive: f64,
    /// The largest error of a result or a field, over the larger of its value and the drive.
    pub(crate) relative_error: f64,
    tolerance_met: bool,
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.results()).finish()
    }
}

impl Solution {
    fn new(checked: Checked, solved: Solved) -> Self {
        let Solved { kind, results, warnings, drive, relative_error, tolerance_met } = solved;
        let named = |(quantity, estimate)| (checked.setup().name_of(quantity), quantity, estimate);
        let (results, warnings) = (results.into_iter().map(named).collect(), warnings.into_iter().collect());
        Self { checked, kind, results, warnings, drive, relative_error, tolerance_met }
    }

    fn fields(&self) -> &dyn Fields {
        match &self.kind {
            Kind::Separable(own) => &**own,
            Kind::Duct(own) => &**own,
        }
    }

    /// For what only a sum of harmonics has.
    pub(crate) fn separable(&self) -> Option<&Separable> {
        if let Kind::Separable(own) = &self.kind { Some(own) } else { None }
    }

    /// For a report that shows the model's true error.
    pub(crate) fn without_range_warning(self) -> Self {
        Self { warnings: self.warnings.without_range(), ..self }
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.checked.setup().domain
    }

    pub(crate) fn si(&self) -> Option<&Reference> {
        self.checked.setup().si.as_ref()
    }

    /// The case as it was solved, with its defaults and the model that `auto` took written out.
    pub fn case(&self) -> Case {
        self.checked.as_solved()
    }

    /// The model that was solved. For `auto` it is `r26` or `kinetic`.
    pub fn model(&self) -> &str {
        self.checked.model()
    }

    /// Whether a moment system is out of its range, or is one that `auto` had to keep. A warning then says why.
    pub fn out_of_range(&self) -> bool {
        self.warnings.has_out_of_range()
    }

    /// The Knudsen number, in whichever convention the case gave it.
    pub fn knudsen(&self) -> f64 {
        self.checked.setup().knudsen
    }

    /// Whether the case has a frequency, so that its values are complex.
    pub fn is_complex(&self) -> bool {
        self.checked.setup().frequency() != 0.0
    }

    /// Whether every result and profile has `error <= tolerance * max(|value|, largest drive)`.
    /// A case that fixes its grid, its steps or its velocities is not held to that; only its
    /// modes must suffice.
    pub fn tolerance_met(&self) -> bool {
        self.tolerance_met
    }

    /// What to know before quoting this solution; a missed tolerance is among it. A moment system that is
    /// out of its range has the only warning with the word `kinetic`.
    pub fn warnings(&self) -> &[String] {
        self.warnings.texts()
    }

    /// The name of each of [`Self::warnings`], such as `out_of_range`. A name stays when the words change, and
    /// `docs/warnings.md` lists them all.
    pub fn warning_names(&self) -> Vec<&'static str> {
        self.warnings.names()
    }

    /// The number of unknowns, summed over the harmonics and sectors that were solved.
    pub fn unknowns(&self) -> usize {
        self.fields().unknowns()
    }

    /// Every result with its name.
    pub fn results(&self) -> impl Iterator<Item = (&str, Estimate)> + Clone {
        self.results.iter().map(|(name, _, estimate)| (name.as_str(), *estimate))
    }

    /// One result, such as `mass_flow` or `inner.heat_flux`.
    ///
    /// # Errors
    /// If this problem has no such result.
    pub fn result(&self, name: &str) -> Result<Estimate> {
        estimate::find("result", name, self.results())
    }

    /// One result in SI units with the unit's symbol, if the case gives its gas in them.
    pub fn result_in_si(&self, name: &str) -> Option<(Estimate, &str)> {
        let (factor, unit) = self.si_unit(name)?;
        Some((self.result(name).ok()?.times(factor), unit))
    }

    /// The SI value and the symbol of the unit of a result, a field or a length along an axis, if the case has `[gas]`.
    pub fn si_unit(&self, name: &str) -> Option<(f64, &'static str)> {
        let gas = self.si()?;
        match self.results.iter().find(|result| result.0.eq_ignore_ascii_case(name)) {
            Some(result) => self.checked.setup().unit_of(result.1),
            None if self.domain().chart().coordinates.contains(&name) => gas.field_unit(name),
            None => gas.field_unit(self.fields().proper_name(name).ok()?),
        }
    }

    /// The name of every field that the model has. A duct with ends has `pressure`, `temperature` and `rarefaction`.
    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.checked.field_names().into_iter()
    }

    /// The axes of the arrays of [`Self::field`]: `y` or `r`, crowded toward the walls, and then evenly
    /// spaced values of each other coordinate in which the solution varies. A duct with ends has only the axis along it.
    pub fn axes(&self) -> Vec<(&str, Array1<f64>)> {
        self.fields().axes().into_iter().map(|(name, values)| (name as &str, values)).collect()
    }

    /// A field on [`Self::axes`]. With a frequency it is the real part: see [`Self::complex_field`].
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn field(&self, name: &str) -> Result<ArrayD<f64>> {
        Ok(self.complex_field(name)?.mapv(|value| value.re))
    }

    /// The amplitude of `exp(+i frequency t)` in a field, on [`Self::axes`].
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn complex_field(&self, name: &str) -> Result<ArrayD<Complex64>> {
        self.fields().array(name)
    }

    /// Every field at a point such as `[("r", 1.5), ("theta", 0.8)]`. A coordinate left out is 0.
    /// [`Case::coordinate`] converts one that has a unit.
    ///
    /// # Errors
    /// If a coordinate is unknown, or the point is not in the gas. With a frequency in an unbounded gas, a point
    /// beyond [`Self::axes`] may take another solve, which may be past the limits.
    pub fn at(&self, point: &[(&str, f64)]) -> Result<Probe> {
        self.fields().at(point)
    }

    /// One field at many points, and the largest error that it has anywhere. Each of `coordinates` has a
    /// name and one value for every point; those that are left out are 0.
    ///
    /// # Errors
    /// As [`Self::at`], if the model has no such field, and if the lists differ in length.
    pub fn field_at(&self, name: &str, coordinates: &[(&str, &[f64])]) -> Result<(Vec<Complex64>, f64)> {
        self.field_at_watched(name, coordinates, |_| true)
    }

    /// As [`Self::field_at`], for a program that may want to stop it. `proceed` is called now and then, as that of
    /// [`Case::watched`](crate::case::Case::watched) is.
    ///
    /// # Errors
    /// As [`Self::field_at`], and [`Interrupted`](crate::error::ErrorKind::Interrupted) where `proceed` says no.
    pub fn field_at_watched(
        &self,
        name: &str,
        coordinates: &[(&str, &[f64])],
        proceed: impl Fn(&Progress) -> bool + Send + Sync + 'static,
    ) -> Result<(Vec<Complex64>, f64)> {
        let count = coordinates.first().map_or(1, |first| first.1.len());
        if coordinates.iter().any(|(_, values)| values.len() != count) {
            return Err(Error::input("the coordinates differ in length").help("give each one value for every point"));
        }
        let point = |k: usize| coordinates.iter().map(|(name, values)| (*name, values[k])).collect();
        self.fields().at_points(name, &mut (0..count).map(point), &Watcher::new(proceed))
    }

    /// The course of the solution, if the case has `[time]`.
    pub fn history(&self) -> Option<History<'_>> {
        self.separable().filter(|own| !own.sum.history.is_empty()).map(History)
    }
}
