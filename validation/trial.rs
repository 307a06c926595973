//! Tries the warning for a model out of its range, and the choice of `auto`, on seeded cases.

use crate::map::{distance, measure, reference, with_settings};
use crate::random_cases::{self, Drawn};
use crate::report::Random;
use lr26::{Case, Solution};
use rayon::prelude::*;

/// A warning is owed above the first error, and unwanted below the second.
const BOUNDS: [f64; 2] = [0.1, 0.02];
/// `auto` takes R26 for errors below this.
const PROMISED: f64 = 0.01;
/// A kinetic value whose estimated error is above this share of it judges nothing.
const LOST: f64 = 0.2;
const MODELS: [&str; 8] = ["nsf", "r13", "r26", "r26", "r26", "r45", "g26", "r71"];

/// The cases of one trial.
pub struct Family {
    pub name: &'static str,
    draw: fn(&mut Random) -> Drawn,
    /// Whether the real part of a complex result is judged too.
    has_damping: bool,
}

pub const FAMILIES: [Family; 4] = [
    Family { name: "one monatomic species", draw: |random| random_cases::problem(random, false), has_damping: false },
    Family { name: "real gases", draw: |random| random_cases::problem(random, true), has_damping: false },
    Family { name: "confined oscillations", draw: random_cases::confined, has_damping: true },
    Family { name: "wires, specular and volatile walls", draw: random_cases::unlike_walls, has_damping: false },
];

/// One model on one problem.
struct Run {
    error: f64,
    has_warned: bool,
    blames_result: bool,
    description: String,
}

/// Runs by what was due and what was done.
#[derive(Default)]
pub struct Warnings {
    pub owed: usize,
    pub unwanted: usize,
    pub misses: Vec<String>,
    pub false_alarms: Vec<String>,
}

#[derive(Default)]
pub struct Tally {
    /// Those of the accuracy map, and those that `lr26 run` measures.
    pub by_map: Warnings,
    pub measured: Warnings,
    /// The problems for which `auto` took R26, and those of them where that broke its promise.
    pub left_to_r26: usize,
    pub broken_promises: Vec<String>,
    /// The problems in which a solve failed, and those whose kinetic value is lost in its own error.
    pub failures: Vec<String>,
    pub unjudged: usize,
}

struct Outcome {
    by_map: Vec<Run>,
    measured: Run,
    /// If `auto` took R26.
    chosen: Option<Run>,
}

impl Warnings {
    fn count(&mut self, run: Run) {
        if run.error > BOUNDS[0] {
            self.owed += 1;
            self.misses.extend((!run.has_warned).then_some(run.description));
        } else if run.error < BOUNDS[1] {
            self.unwanted += 1;
            self.false_alarms.extend(run.blames_result.then_some(run.description));
        }
    }
}

impl Family {
    /// Four random models on one problem, of which the first is measured too. It is `None` if the kinetic value
    /// is lost, and an error that describes the problem if any solve fails.
    fn outcome(&self, seed: u64) -> Result<Option<Outcome>, String> {
        let mut random = Random::new(seed);
        let (case, settings, result, is_creep) = (self.draw)(&mut random);
        let place =
            ["knudsen", "geometry.kind", "geometry.span"].map(|key| format!("{key}={}", case.get(key).expect("a key")));
        let problem = format!("{settings} {}", place.join(" "));
        let solved = |model: &str, solve: fn(&Case) -> lr26::Result<Solution>| {
            let case =
                with_settings(case.clone(), &format!("{settings} {model}")).ok_or(format!("refused: {problem}"))?;
            solve(&case).map_err(|error| format!("{}: {model} {problem}", error.message()))
        };
        let value = |solution: &Solution| measure(solution, &result).ok_or(format!("no {result}: {problem}"));

        let is_slow = is_creep || settings.contains("frequency") || settings.contains("gu-emerson");
        let (kinetic, error) = value(&solved(reference(is_slow, if is_creep { 0.0 } else { 1.0 }), Case::solve)?)?;
        if error >= LOST * kinetic.norm() {
            return Ok(None);
        }
        let run = |model: &str, solve: fn(&Case) -> lr26::Result<Solution>| {
            let solution = solved(&format!("{model} grid.tolerance=1e-3"), solve)?;
            let (own, _) = value(&solution)?;
            let error = if self.has_damping { distance(own, kinetic) } else { (own / kinetic - 1.0).norm() };
            let warning = solution.warnings().last().filter(|_| solution.out_of_range());
            // A true warning may well be about another result, and is then no false alarm.
            let is_of_result = |warning: &String| match warning.contains("the shear on the inner wall") {
                true => result == "inner.shear_z",
                false => warning.contains("likely") || warning.contains(&result),
            };
            let (has_warned, blames_result) = (warning.is_some(), warning.is_some_and(is_of_result));
            let description = format!("{:.1}% in {result}: {model} {problem}", 100.0 * error);
            Ok::<_, String>(Run { error, has_warned, blames_result, description })
        };
        let models = [(); 4]
            .map(|()| format!("model={} wall_law={}", random.pick(&MODELS), random.pick(&["pbc", "pbc", "mbc"])));
        let takes_r26 = solved("model=auto grid.tolerance=1", Case::solve)?.model() == "r26";
        Ok(Some(Outcome {
            by_map: models.iter().map(|model| run(model, Case::solve)).collect::<Result<_, _>>()?,
            measured: run(&models[0], Case::solve_measured)?,
            chosen: takes_r26.then(|| run("model=r26", Case::solve)).transpose()?,
        }))
    }

    pub fn run(&self, problems: u64) -> Tally {
        let seeds: Vec<u64> = (0..problems).collect();
        let outcomes: Vec<_> = seeds.into_par_iter().with_max_len(1).map(|seed| self.outcome(seed)).collect();
        let mut tally = Tally::default();
        for outcome in outcomes {
            match outcome {
                Err(failure) => tally.failures.push(failure),
                Ok(None) => tally.unjudged += 1,
                Ok(Some(Outcome { by_map, measured, chosen })) => {
                    by_map.into_iter().for_each(|run| tally.by_map.count(run));
                    tally.measured.count(measured);
                    tally.left_to_r26 += usize::from(chosen.is_some());
                    tally.broken_promises.extend(chosen.filter(|run| run.error > PROMISED).map(|run| run.description));
                }
            }
        }
        tally
    }
}
