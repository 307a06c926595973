//! The solution of a separable problem: a sum of harmonics, each with its profile across the gas.

mod beyond;
mod lifetime;
mod measured;
mod mesh;
mod points;
mod responses;
mod warnings;
mod wet_bulb;

pub use mesh::Mesh;

use super::range::Verdict;
use super::{Estimate, Extent, Fields, Kind, Points, Probe, Solved, assumptions};
use crate::case::Checked;
use crate::error::Result;
use crate::geometry::Domain;
use crate::problem::{Control, Excitation};
use crate::range::{self, drives};
use crate::setup::{Data, Posed, Reference, Request, Shape, Start};
use crate::superposition::{Derived, Quantity, Superposition};
use crate::warning::Warning;
use crate::watch::Watcher;
use ndarray::{Array1, ArrayD};
use num_complex::Complex64;
use std::fmt;
use std::sync::{Arc, Mutex};

pub struct Separable {
    /// With each liquid linearised at its own mean temperature.
    pub posed: Posed,
    pub sum: Superposition,
    /// For a gas that sound leaves, the solution out to the farthest point that was asked for.
    beyond_reach: Mutex<Option<Arc<Superposition>>>,
}

impl fmt::Debug for Separable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Separable").field("unknowns", &self.sum.unknowns()).finish_non_exhaustive()
    }
}

impl Posed {
    /// Solves a `request` for its one set of data, and for the motions that the results need.
    fn solve_with_motions<'a>(&'a self, mut request: Request<'a>) -> Result<Superposition> {
        request.data.extend(self.motions().map(Data::Of));
        let mut sums = self.solve(&request)?;
        let mut sum = sums.remove(0);
        let place = |source: Quantity| self.place_of(source).expect("a result comes with its source");
        self.take_from_motions(&mut sum.results, |motion, source| Ok(sums[motion].results[place(source)]))?;
        Ok(sum)
    }

    /// If it has a lifetime to find, its evaporation rate in the `sum` at its present size.
    fn shrinking_rate(&self, sum: &Superposition) -> Option<f64> {
        self.place_of(Quantity::Derived(Derived::Lifetime))?;
        let mut results = self.finish(&sum.results, None).into_iter();
        let (_, (rate, error)) = results.find(|result| result.0 == Quantity::EvaporationRate)?;
        (rate.re > error).then_some(rate.re)
    }

    /// A moment system's own error: by the accuracy map, or if it `may_measure`, by a coarse kinetic solve wherever
    /// that can tell.
    fn verdict(&self, excitation: &Excitation, sum: &Superposition, may_measure: bool) -> Result<Verdict> {
        let problem = &self.problem;
        if problem.method.moment_system().is_none() {
            return Ok(Verdict::default());
        }
        let drives = drives::principal(problem, excitation);
        if !may_measure || range::is_plainly_within(problem, excitation) {
            return Ok(Verdict { measured: Vec::new(), departure: range::judge(problem, &drives) });
        }
        let (measured, unjudged) = self.measure(excitation, sum, &drives)?;
        Ok(Verdict { measured, departure: range::judge(problem, &unjudged) })
    }
}

pub(super) fn solve(checked: &Checked, posed: &Posed, start: Start<'_>, extent: Extent) -> Result<Solved> {
    let posed = posed.clone().settled()?;
    let control = Control { has_fields: extent != Extent::Results, ..posed.problem.control };
    let excitation = posed.excite(&posed.drives(), control.tolerance, start)?;
    let mut sum = posed.solve_with_motions(Request { control, ..posed.request(Data::Expanded(&excitation)) })?;
    posed.add_linearisation(&mut sum);
    let lifetime = posed.shrinking_rate(&sum).map(|rate| posed.lifetime(rate)).transpose()?;
    let results = posed.finish(&sum.results, lifetime.as_ref().and_then(|found| found.as_ref().ok().copied()));
    let results: Vec<_> = results.into_iter().map(|(quantity, own)| (quantity, Estimate::new(own.0, own.1))).collect();
    let verdict = posed.verdict(&excitation, &sum, extent == Extent::ModelError)?;

    let solution = Separable { posed, sum, beyond_reach: Mutex::default() };
    let has_own_start = solution.posed.setup.drives.iter().any(|drive| matches!(drive.shape, Shape::Program));
    let mut warnings = solution.warnings_of_solve(&control, &excitation, &results);
    warnings.extend(checked.doubts());
    warnings.extend(assumptions::of_separable(&solution, &excitation, verdict.factor()));
    warnings.extend(lifetime.and_then(|lifetime| lifetime.err()));
    warnings.extend(has_own_start.then_some(Warning::OwnStart));
    warnings.extend(verdict.warning(checked));
    Ok(Solved {
        results,
        warnings,
        drive: excitation.drive,
        relative_error: solution.sum.relative_error,
        tolerance_met: solution.sum.meets(&control),
        kind: Kind::Separable(Box::new(solution)),
    })
}

impl Separable {
    pub fn domain(&self) -> &Domain {
        &self.posed.problem.domain
    }

    pub fn si(&self) -> Option<&Reference> {
        self.posed.setup.si.as_ref()
    }

    pub fn is_complex(&self) -> bool {
        self.posed.problem.frequency() != 0.0
    }
}

impl Fields for Separable {
    fn unknowns(&self) -> usize {
        self.sum.unknowns()
    }

    fn proper_name(&self, name: &str) -> Result<&str> {
        Ok(&self.posed.field(name)?.1.name)
    }

    fn axes(&self) -> Vec<(&'static str, Array1<f64>)> {
        self.axes_of(&self.mesh())
    }

    fn array(&self, name: &str) -> Result<ArrayD<Complex64>> {
        Ok(self.sample(&[self.posed.field(name)?.1], &self.mesh(), None).remove(0))
    }

    fn at(&self, point: &[(&str, f64)]) -> Result<Probe> {
        let position = self.locate(point)?;
        let problem = &self.posed.problem;
        let farther = self.sum_beyond(position[2], &problem.watcher)?;
        let sum = farther.as_deref().unwrap_or(&self.sum);
        Ok(self.probe(point, position, |k, field| {
            Estimate::new(sum.at(problem, field, &[position])[0], sum.error_at(problem, k, position[2]))
        }))
    }

    fn at_points(&self, name: &str, points: Points<'_>, watcher: &Watcher) -> Result<(Vec<Complex64>, f64)> {
        self.field_at(name, points, watcher)
    }
}
