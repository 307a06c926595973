//! The warning for a model out of its range and the choice of `auto`, on cases that the map does not hold.

use crate::report::Check;
use crate::trial::{FAMILIES, Family};

/// For each family, the number of problems, and the share of errors that the map may miss. The map has almost
/// only one species and diffuse walls, so other cases meet it at one more remove.
const TRIALS: [(u64, f64); 4] = [(60, 0.02), (60, 0.05), (30, 0.05), (30, 0.05)];
const FALSE_ALARMS: f64 = 0.05;

fn of_trial((family, (problems, missed)): (&Family, (u64, f64))) -> [Check; 5] {
    let (tally, name) = (family.run(problems), family.name);
    let (map, measured) = (&tally.by_map, &tally.measured);
    let count = |faults: &[String]| faults.len() as f64;
    [
        Check::zero(format!("{name}: problems of {problems} in which a solve fails"), count(&tally.failures), 0.0),
        Check::zero(
            format!("{name}: share of {} errors above 10% that the map misses", map.owed),
            count(&map.misses) / map.owed as f64,
            missed,
        ),
        Check::zero(
            format!("{name}: share of {} errors below 2% that it warns of", map.unwanted),
            count(&map.false_alarms) / map.unwanted as f64,
            FALSE_ALARMS,
        ),
        Check::zero(
            format!("{name}: of {} such errors, those that `run` misjudges", measured.owed + measured.unwanted),
            count(&measured.misses) + count(&measured.false_alarms),
            0.0,
        ),
        Check::zero(
            format!("{name}: of {} problems that `auto` leaves to R26, those 1% off", tally.left_to_r26),
            count(&tally.broken_promises),
            0.0,
        ),
    ]
}

pub fn checks() -> Vec<Check> {
    FAMILIES.iter().zip(TRIALS).flat_map(of_trial).collect()
}
