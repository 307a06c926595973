//! The warning for a model out of its range, on cases that its map does not hold.

use crate::report::Check;
use crate::trial;

const PROBLEMS: u64 = 60;

pub fn checks() -> Vec<Check> {
    let tally = trial::run(PROBLEMS);
    let check = |name: String, faults: &[String], cases: usize| {
        Check::zero(name, faults.len() as f64 / cases as f64, trial::MOST_FAULTS)
    };
    vec![
        check(format!("share of {} errors above 10% that get no warning", tally.owed), &tally.misses, tally.owed),
        check(format!("share of {} errors below 2% that get one", tally.unwanted), &tally.false_alarms, tally.unwanted),
    ]
}
