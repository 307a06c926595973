//! From a case to its solution.

use super::{Solution, duct, separable};
use crate::case::{Case, Checked, Configuration};
use crate::error::{Error, ErrorKind, Result};
use crate::setup::{Choice, Start};

impl Case {
    /// Solves the case.
    ///
    /// Missing the tolerance is no error: see [`Solution::tolerance_met`].
    ///
    /// # Errors
    /// If the keys do not fit together, or the problem has no solution.
    pub fn solve(&self) -> Result<Solution> {
        self.solve_from(&[], |_, _| 0.0)
    }

    /// As [`Case::solve`], but it measures a moment system's own error, as `lr26 run` does. Unless the model is
    /// plainly within its range, the coarsest level of the kinetic model is solved too, in up to about 0.3 s.
    /// The warning then gives the kinetic values, where that of [`Case::solve`] gives a likely error.
    ///
    /// # Errors
    /// As [`Case::solve`].
    pub fn solve_measured(&self) -> Result<Solution> {
        solve(Checked::new(self)?, &[], &|_, _| 0.0, Extent::ModelError)
    }

    /// Solves a case that has `time.end`, from any initial state: `state(field, point)` gives each
    /// of `fields` at a point in (x, y, z), (r, phi, z) or (r, theta, phi). They join those of the
    /// `[initial]` table, and the state is the one nearest to rest that has them all.
    ///
    /// `state` is only sampled, so a very narrow peak in it can be missed. One in a formula of
    /// `[initial]` cannot.
    ///
    /// # Errors
    /// As [`Case::solve`], and if a field is unknown, has no time derivative, or follows from the others.
    pub fn solve_from(&self, fields: &[&str], state: impl Fn(&str, [f64; 3]) -> f64) -> Result<Solution> {
        solve(Checked::started(self, fields)?, fields, &state, Extent::Fields)
    }

    /// As [`Case::solve`], for a caller that reads only the results. They meet the same tolerance on a
    /// far coarser grid. In time the fields are still held, since a lost wave may show only there.
    /// A fixed grid must be the one that `solve` would take.
    pub(crate) fn solve_for_results(&self) -> Result<Solution> {
        let checked = Checked::new(self)?;
        let has_fields = self.mentions("time") || checked.control().fixes_grid();
        solve(checked, &[], &|_, _| 0.0, if has_fields { Extent::Fields } else { Extent::Results })
    }
}

/// What a solve finds. Each holds those before it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Results,
    Fields,
    ModelError,
}

fn attempt(checked: Checked, started: &[&str], start: Start<'_>, extent: Extent) -> Result<Solution> {
    let solved = match checked.configuration() {
        Configuration::Separable(posed) => separable::solve(&checked, posed, start, extent)?,
        Configuration::Duct(given) if started.is_empty() => duct::solve(&checked, given)?,
        Configuration::Duct(_) => return Err(Error::input("a duct with ends is steady, so it has no initial state")),
    };
    Ok(Solution::new(checked, solved))
}

/// Solves a `checked` case. Where the kinetic model that `auto` chose breaks down, R26 takes over.
pub(crate) fn solve(checked: Checked, started: &[&str], start: Start<'_>, extent: Extent) -> Result<Solution> {
    if *checked.choice() != Choice::Automatic {
        return attempt(checked, started, start, extent);
    }
    match attempt(checked.clone(), started, start, extent) {
        Err(error) if error.kind() == ErrorKind::Numerical => {
            attempt(checked.or_moments(error, started)?, started, start, extent)
        }
        solution => solution,
    }
}
