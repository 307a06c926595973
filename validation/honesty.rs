//! Tries the kinetic model's error estimate on seeded cases that took no part in its tuning.
//!
//! The true error is the difference from a solve with eight more velocities, whose own error is a few times smaller.

use crate::map::with_settings;
use crate::random_cases;
use crate::report::Random;
use lr26::Solution;
use rayon::prelude::*;

/// These seeds are apart from those of the range's trial. The safety factors were set on those from 10,000 to 40,499.
const FIRST_SEED: u64 = 50_000;
/// One case in so many has a real gas.
const REAL_GASES: u64 = 5;
const MORE_VELOCITIES: usize = 8;
/// A difference below this share of a result, or of the unit drive, may be the iteration's in the finer solve.
const NOISE: f64 = 1e-7;

/// No finer solve can judge a run that has already taken all the work or the memory that it may.
pub const UNJUDGED: &str = "missed the tolerance or left no room for a finer solve";

/// The number of velocities that the summary names.
fn velocities(solution: &Solution) -> Option<usize> {
    solution.to_string().split(" velocities;").next()?.rsplit(' ').next()?.parse().ok()
}

/// The worst true error of any result over its estimate, and what the case was.
fn ratio(seed: u64) -> (f64, String) {
    let (case, settings, ..) =
        random_cases::problem(&mut Random::new(FIRST_SEED + seed), seed.is_multiple_of(REAL_GASES));
    let solved = |more: &str| with_settings(case.clone(), &format!("{settings} model=kinetic {more}"))?.solve().ok();
    let worst = || {
        let usual = solved("")?;
        let finer = format!("grid.velocities={} grid.hold=results", velocities(&usual)? + MORE_VELOCITIES);
        let Some(finer) = usual.tolerance_met().then(|| solved(&finer)).flatten() else {
            return Some((0.0, UNJUDGED.into()));
        };
        let ratios = usual.results().zip(finer.results()).map(|((name, own), (_, better))| {
            let noise = NOISE * own.complex().norm().max(1.0);
            ((own.complex() - better.complex()).norm() / (own.error() + noise), name.to_owned())
        });
        let (ratio, name) = ratios.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let place = format!("Kn = {:.3e} in {}", usual.knudsen(), case.get("geometry.span")?);
        Some((ratio, format!("{name} at {} velocities: {settings}, {place}", velocities(&usual)?)))
    };
    // A case that cannot be solved counts as the worst.
    worst().unwrap_or((f64::INFINITY, format!("not solved: {settings}")))
}

/// The ratio of each of this many cases, from the least to the worst.
pub fn run(cases: u64) -> Vec<(f64, String)> {
    let mut ratios: Vec<_> = (0..cases).collect::<Vec<_>>().into_par_iter().with_max_len(1).map(ratio).collect();
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    ratios
}
