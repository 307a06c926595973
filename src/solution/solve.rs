//! From a case to its solution.

use super::Solution;
use crate::case::{Case, Checked, Choice};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Excitation;
use crate::superposition::{self, Superposition};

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
        Checked::new(self)?.solution(&[], &|_, _| 0.0, Extent::ModelError)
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
        Checked::started(self, fields)?.solution(fields, &state, Extent::Fields)
    }

    /// As [`Case::solve`], for a caller that reads only the results. They meet the same tolerance on a
    /// far coarser grid. In time the fields are still held, since a lost wave may show only there.
    /// A fixed grid must be the one that `solve` would take.
    pub(crate) fn solve_for_results(&self) -> Result<Solution> {
        let checked = Checked::new(self)?;
        let has_fields = self.mentions("time") || checked.problem.control.fixes_grid();
        checked.solution(&[], &|_, _| 0.0, if has_fields { Extent::Fields } else { Extent::Results })
    }
}

/// What a solve finds. Each holds those before it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Results,
    Fields,
    ModelError,
}

/// A field at a point of the initial state.
type Start<'a> = &'a dyn Fn(&str, [f64; 3]) -> f64;

impl Checked {
    /// Where the kinetic model that `auto` chose breaks down, R26 takes over.
    pub(crate) fn solution(self, started: &[&str], state: Start<'_>, extent: Extent) -> Result<Solution> {
        let attempt = |checked: Self| {
            if let Some(duct) = checked.duct {
                let cause = "a duct with ends is steady, so it has no initial state";
                return if started.is_empty() { Solution::of_duct(checked, duct) } else { Err(Error::input(cause)) };
            }
            let mut checked = checked.settled()?;
            checked.problem.control.has_fields = extent != Extent::Results;
            let excitation = checked.excitation(started, state)?;
            let sum = checked.solve(&excitation)?;
            Solution::new(checked, &excitation, sum, !started.is_empty(), extent == Extent::ModelError)
        };
        if self.choice != Choice::Automatic {
            return attempt(self);
        }
        match attempt(self.clone()) {
            Err(error) if error.kind() == ErrorKind::Numerical => attempt(self.or_moments(error, started)?),
            solution => solution,
        }
    }

    /// A result that needs a motion is given its source from that, for `derived::fill` to finish.
    pub(super) fn solve(&self, excitation: &Excitation) -> Result<Superposition> {
        let motions = self.motions()?;
        let all: Vec<&Excitation> = std::iter::once(excitation).chain(motions.iter().map(|own| &own.1)).collect();
        let mut sums = superposition::solve(&self.problem, &self.quantities, &all)?;
        let mut sum = sums.remove(0);
        for (place, motion, source) in self.resisted() {
            let of_motion = motions.iter().position(|own| own.0 == motion).expect("each motion that is needed");
            let source = self.quantities.iter().position(|&own| own == source).expect("a result comes with its source");
            sum.results[place] = sums[of_motion].results[source];
        }
        Ok(sum)
    }
}
