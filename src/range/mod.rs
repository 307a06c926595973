//! Whether a moment system is within its range, decided without another solve.
//!
//! Each drive of a case is matched with the nearest plain problem of the accuracy map, and that
//! problem's error is read off at the case's own local Knudsen number. In a mixture it is read off for each
//! species at its own free path, and counts by that species' share in the result.
//!
//! The range fails closed. Where the map has no such problem, or no such rates of collision, the error is in doubt.

mod analogue;
pub mod drives;
mod map;
mod rates;
mod unsteady;
mod walls;

use crate::model::MomentSystem;
use crate::problem::{Excitation, Problem, Regime};
use analogue::local_length;
use drives::{Drive, Kind};
use map::Candidate;
use unsteady::departure;

/// The error from which a model is out of its range. A warning is owed at 10% and unwanted at 2%,
/// and this leaves the map about as much room on either side.
pub const THRESHOLD: f64 = 0.05;
/// The map is in whole per cents, so an error that it puts below this is under 1%.
const PLAINLY_SMALL: f64 = 0.005;
/// Above this local Knudsen number, a small error in the map says little of a case that is only like one there.
const DENSE: f64 = 0.1;
/// The same for a result that changes in time, whose errors in the map are not so smooth.
const DENSE_IN_TIME: f64 = 0.03;
/// Below this, the gas is so nearly a continuum that R26 is within 1% even where its error is in doubt.
const CONTINUUM: f64 = 1e-2;

/// The likely error of a moment system in one result.
#[derive(Clone, Copy, Debug)]
pub struct Departure {
    /// The result, in words.
    pub result: &'static str,
    /// The local Knudsen number, and its name.
    pub knudsen: f64,
    pub measure: &'static str,
    /// The species whose free path that is.
    pub species: usize,
    /// The model's value over the kinetic one, less 1.
    pub error: f64,
    /// Whether the sign of that is known.
    pub is_signed: bool,
    /// If the map does not cover the case, the local Knudsen number of its longest flights. The `error` is then
    /// only that part which the map does know.
    pub doubt: Option<f64>,
}

impl Departure {
    /// With the `error` that the map gives, if it gives one.
    fn new(result: &'static str, (knudsen, measure): (f64, &'static str), species: usize, error: Option<f64>) -> Self {
        let doubt = error.is_none().then_some(knudsen);
        Self { result, knudsen, measure, species, error: error.unwrap_or(0.0), is_signed: false, doubt }
    }

    /// Whether the error is known to be large, and not only in doubt.
    pub fn is_large(&self) -> bool {
        self.error.abs() > THRESHOLD
    }
}

/// The sum over the species. It names the one that adds the most.
fn of_all_species(problem: &Problem, gas: Candidate, drive: Drive) -> Option<Departure> {
    let share_of = |(species, share): (usize, f64)| {
        departure(problem, gas, drive, species).map(|own| Departure { error: share * own.error, ..own })
    };
    let mut all: Vec<Departure> = drive.shares(&problem.gas).into_iter().enumerate().filter_map(share_of).collect();
    let flight = rates::unusual_flight(&problem.gas);
    // What every model gets right with the usual rates is in doubt with others.
    if all.is_empty() && flight.is_some() {
        let (length, measure) = local_length(problem);
        all.push(Departure::new("the response to the data", (problem.knudsen / length, measure), 0, None));
    }
    let largest = all.iter().max_by(|a, b| a.error.abs().total_cmp(&b.error.abs()))?;
    let doubt_of = |own: &Departure| flight.map(|flight| flight * own.doubt.unwrap_or(own.knudsen)).or(own.doubt);
    let doubt = all.iter().filter_map(doubt_of).reduce(f64::max);
    Some(Departure { error: all.iter().map(|own| own.error).sum(), doubt, ..*largest })
}

/// The error of a moment system in what each drive of a case gives. There is none for the kinetic model.
fn departures(problem: &Problem, drives: &[Drive], is_cautious: bool) -> Vec<Departure> {
    let (Some(system), Some((_, wall))) = (problem.method.moment_system(), problem.present_walls().next()) else {
        return Vec::new();
    };
    let gas = Candidate { system, collisions: problem.gas.rates.collisions, law: wall.law, is_cautious };
    drives.iter().filter_map(|&drive| of_all_species(problem, gas, drive)).collect()
}

/// The largest likely error of a moment system in what the `drives` give, if it is out of its range or may be.
pub fn judge(problem: &Problem, drives: &[Drive]) -> Option<Departure> {
    // A system reaches further in proportion to its level.
    let reach = DENSE * problem.method.moment_system()?.level as f64 / MomentSystem::R26.level as f64;
    let is_out = |own: &Departure| own.is_large() || own.doubt.is_some_and(|knudsen| knudsen > reach);
    departures(problem, drives, false).into_iter().filter(is_out).max_by(|a, b| a.error.abs().total_cmp(&b.error.abs()))
}

/// Whether the error in what a case is run for is expected to be under 1%, beyond doubt.
pub fn is_plainly_within(problem: &Problem, excitation: &Excitation) -> bool {
    let shortest = local_length(problem).0.min(problem.regime.time_scale());
    let dense = if problem.regime == Regime::Steady { DENSE } else { DENSE_IN_TIME };
    let is_dense = problem.knudsen * problem.gas.free_paths()[1] <= dense * shortest;
    let is_small = |own: &Departure| {
        own.error.abs() < PLAINLY_SMALL && own.knudsen <= dense && own.doubt.is_none_or(|knudsen| knudsen <= CONTINUUM)
    };
    let drives = drives::principal(problem, excitation);
    // The Knudsen layer sets a creep, so its error does not vanish with Kn.
    let is_creep = |drive: &Drive| matches!(drive.kind, Kind::Creep | Kind::Gradient | Kind::Diffusion(_));
    let has_odd_creep = drives.iter().any(is_creep) && rates::unusual_flight(&problem.gas).is_some();
    drives.is_empty() || (is_dense && !has_odd_creep && departures(problem, &drives, true).iter().all(is_small))
}
