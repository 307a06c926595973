//! The warning for a model out of its range, on cases that its map does not hold.

use crate::report::Check;
use crate::trial;

const PROBLEMS: u64 = 60;

pub fn checks() -> Vec<Check> {
    let tally = trial::run(PROBLEMS);
    let misses = tally.misses.len() as f64 / tally.owed as f64;
    let false_alarms = tally.false_alarms.len() as f64 / tally.unwanted as f64;
    vec![
        Check::zero(format!("share of {} errors above 10% that get no warning", tally.owed), misses, 0.02),
        Check::zero(format!("share of {} errors below 2% that get one", tally.unwanted), false_alarms, 0.05),
    ]
}
