//! Sets models side by side on one case.

use crate::case::{Case, Checked};
use crate::error::{Error, ErrorKind, Result};
use crate::setup::Posed;
use crate::solution::{Estimate, Solution};
use crate::superposition::Derived;
use crate::theory::Equations;
use rayon::prelude::*;

const USUAL: [&str; 4] = ["nsf", "r13", "r26", "r45"];
/// They stand in for the kinetic model where that does not apply, as in time on a curved grid.
const HIGHER: [&str; 2] = ["r71", "r105"];

/// The solutions of several models, the best of them last.
#[derive(Debug)]
pub struct Comparison {
    pub(crate) solutions: Vec<(String, Solution)>,
    failures: Vec<(String, Error)>,
}

impl Comparison {
    /// Each model with its solution, from the lowest to the best available.
    pub fn solutions(&self) -> impl Iterator<Item = (&str, &Solution)> {
        self.solutions.iter().map(|(model, solution)| (model.as_str(), solution))
    }

    /// Each model that gave no solution, with the reason.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &Error)> {
        self.failures.iter().map(|(model, error)| (model.as_str(), error))
    }

    pub(crate) fn best(&self) -> &(String, Solution) {
        &self.solutions[self.solutions.len() - 1]
    }

    pub(crate) fn has_kinetic(&self) -> bool {
        self.best().0 == Equations::REFERENCE
    }

    /// Whether a result comes from the model that is named. The lifetime has its own.
    pub(crate) fn is_of_model(name: &str) -> bool {
        name != Derived::Lifetime.name()
    }

    /// One result of every model.
    pub(crate) fn values(&self, name: &str) -> Vec<Estimate> {
        self.solutions.iter().filter_map(|(_, solution)| solution.result(name).ok()).collect()
    }

    /// The largest difference in a result between the three highest systems.
    pub(crate) fn spread(&self, name: &str) -> f64 {
        let highest: Vec<Estimate> = self.values(name).into_iter().rev().take(3).collect();
        crate::numerics::largest(
            highest.iter().flat_map(|a| highest.iter().map(move |b| (a.complex() - b.complex()).norm())),
        )
    }
}

/// The case for one model. The kinetic one takes its own tolerance and grid, since those meant for
/// a moment system would be out of its reach.
fn for_model(case: &Case, model: &str) -> Result<Case> {
    let case = case.clone().with("model", model)?;
    if model != Equations::REFERENCE {
        Ok(case)
    } else {
        ["grid.tolerance", "grid.order", "grid.blocks"].into_iter().try_fold(case, Case::without)
    }
}

/// Solves `case` with each of `models`. If that is empty, they are NSF, R13, R26, R45, and the
/// kinetic model where it applies, or else R71 and R105.
///
/// # Errors
/// As [`Case::solve`], if no model gives a solution, or one that is named refuses the case. Any other that fails
/// is among the [`Comparison::failures`].
pub fn compare(case: &Case, models: &[&str]) -> Result<Comparison> {
    let mut models: Vec<String> = models.iter().map(|model| model.trim().to_lowercase()).collect();
    let are_named = !models.is_empty();
    if !are_named {
        let kinetic = for_model(case, Equations::REFERENCE)
            .and_then(|case| Checked::new(&case)?.posed().map(Posed::excitation).transpose());
        let best: &[&str] = if kinetic.is_ok() { &[Equations::REFERENCE] } else { &HIGHER };
        models = USUAL.iter().chain(best).map(|&model| model.into()).collect();
    }
    for model in models.iter_mut().filter(|model| *model == Equations::AUTO) {
        *model = Checked::new(&for_model(case, Equations::AUTO)?)?.model().into();
    }
    let mut ranked =
        models.into_iter().map(|model| Ok((Equations::named(&model)?, model))).collect::<Result<Vec<_>>>()?;
    ranked.sort();
    ranked.dedup_by_key(|entry| entry.0);
    let solve = |(_, model): (_, String)| {
        let solution = for_model(case, &model).and_then(|case| case.solve());
        (model, solution)
    };
    let (mut solutions, mut failures) = (Vec::new(), Vec::new());
    for (model, solution) in ranked.into_par_iter().map(solve).collect::<Vec<_>>() {
        match solution {
            Ok(solution) => solutions.push((model, solution.without_range_warning())),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) if error.kind() == ErrorKind::Input && are_named => return Err(error),
            Err(error) => failures.push((model, error)),
        }
    }
    if solutions.is_empty() {
        return Err(failures.remove(0).1);
    }
    Ok(Comparison { solutions, failures })
}
