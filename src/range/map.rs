//! The accuracy map: the error of each moment system against the kinetic model, for a list of plain
//! problems. `validation/plain.rs` says what they are, and `validation/map.rs` writes the file.

use crate::model::MomentSystem;
use crate::model::rates::Collisions;
use crate::model::wall::WallLaw;
use std::collections::HashMap;
use std::sync::LazyLock;

/// The highest levels in the map: of R45, and of G45.
const HIGHEST_REGULARISED: usize = 4;
const HIGHEST_GRAD: usize = 3;
/// Errors of opposite sign that are both above this lie beside a zero of the kinetic value, not of the error.
const BESIDE_POLE: f64 = 0.1;
/// The cells of a row before its errors.
const LABELS: usize = 5;

struct Row {
    /// Empty in the common row, which serves all collisions that have none of their own.
    collisions: &'static str,
    /// A second parameter of the problem, such as the ratio of its radii.
    shape: f64,
    system: MomentSystem,
    /// Empty unless it is one for `mbc`, which has a row only where it differs.
    law: &'static str,
    /// In per cent, at each Knudsen number; empty where the kinetic value is not known.
    errors: &'static str,
}

struct Map {
    knudsens: Vec<f64>,
    rows: HashMap<&'static str, Vec<Row>>,
}

static MAP: LazyLock<Map> = LazyLock::new(|| {
    let systems: Vec<_> =
        MomentSystem::all().take(2 * HIGHEST_REGULARISED).map(|system| (system.name(), system)).collect();
    let mut lines = include_str!("map.csv").lines().filter(|line| !line.starts_with('#'));
    let heading = lines.next().unwrap_or_default().split(',').skip(LABELS);
    let mut map = Map { knudsens: heading.filter_map(|cell| cell.parse().ok()).collect(), rows: HashMap::new() };
    for line in lines {
        let mut cells = line.splitn(LABELS + 1, ',');
        let [problem, collisions, shape, model, law, errors] =
            std::array::from_fn(|_| cells.next().unwrap_or_default());
        let system = systems.iter().find(|entry| entry.0 == model).expect("a model of the map").1;
        let shape = shape.parse().expect("a number");
        map.rows.entry(problem).or_default().push(Row { collisions, shape, system, law, errors });
    }
    map
});

/// Interpolates errors between ascending points in the logarithm of `x`, and keeps the end values beyond them.
/// There is none without points.
fn interpolate<T>(points: impl Iterator<Item = (f64, T)>, x: f64, value: impl Fn(&T) -> Option<f64>) -> Option<f64> {
    let mut below: Option<(f64, T)> = None;
    for (at, entry) in points {
        if at >= x {
            let Some((from, lower)) = below else { return value(&entry) };
            let share = (x / from).ln() / (at / from).ln();
            let [lower, upper] = [value(&lower)?, value(&entry)?];
            if lower * upper < 0.0 && lower.abs().min(upper.abs()) > BESIDE_POLE {
                return Some(if share < 0.5 { lower } else { upper });
            }
            // Far out of its range, a result is off by a power of Kn.
            return Some(match lower.min(upper) > -1.0 {
                true => (1.0 + lower).powf(1.0 - share) * (1.0 + upper).powf(share) - 1.0,
                false => (1.0 - share) * lower + share * upper,
            });
        }
        below = Some((at, entry));
    }
    value(&below?.1)
}

/// The error at any Knudsen number, from those at some. Past the last, a result that is off by a growing
/// factor keeps to the power of Kn that it had there. That power is at most 1, as it is in a flow rate.
fn at_knudsen(errors: &[(f64, f64)], knudsen: f64) -> Option<f64> {
    /// A lower power is that of an error which is settling to its limit.
    const LEAST_POWER: f64 = 0.5;
    if let [.., (before, earlier), (last, latest)] = *errors
        && knudsen > last
    {
        let power = ((1.0 + latest) / (1.0 + earlier)).ln() / (last / before).ln();
        if power.abs() > LEAST_POWER {
            return Some((1.0 + latest) * (knudsen / last).powf(power.clamp(-1.0, 1.0)) - 1.0);
        }
    }
    interpolate(errors.iter().copied(), knudsen, |error| Some(*error))
}

/// The gas whose error is looked up.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub system: MomentSystem,
    pub collisions: Collisions,
    pub law: WallLaw,
    /// Whether to read the size of the largest error up to a Knudsen number, and not the error there.
    /// That does not vanish where the error only changes its sign.
    pub is_cautious: bool,
}

impl Candidate {
    /// Its result over the kinetic one, less 1, if the map has that `problem`.
    ///
    /// The hierarchy converges from both sides in turn, so a system above those of the map is taken to err as one
    /// an even number of levels lower does, but to reach further in proportion to its level.
    pub fn error(self, problem: &str, shape: f64, knudsen: f64) -> Option<f64> {
        let highest = if self.system.regularised { HIGHEST_REGULARISED } else { HIGHEST_GRAD };
        let level = self.system.level - self.system.level.saturating_sub(highest).next_multiple_of(2);
        let system = MomentSystem { level, ..self.system };
        let knudsen = knudsen * system.level as f64 / self.system.level as f64;
        let collisions = if self.collisions == Collisions::Maxwell { Collisions::GuEmerson } else { self.collisions };
        let collisions = Collisions::NAMES[collisions as usize].0;

        let of_gas = |row: &&Row| {
            let has_law = row.law.is_empty() || self.law == WallLaw::Maxwell;
            row.system == system && has_law && (row.collisions.is_empty() || row.collisions == collisions)
        };
        let rows: Vec<&Row> = MAP.rows.get(problem)?.iter().filter(of_gas).collect();
        // The last is the nearest: a collision set's own row follows the common one, and that for mbc follows that for pbc.
        let of_shapes = rows.chunk_by(|a, b| a.shape == b.shape).map(|alike| (alike[0].shape, alike[alike.len() - 1]));
        interpolate(of_shapes, shape, |row| {
            let cells = MAP.knudsens.iter().copied().zip(row.errors.split(',')).filter(|cell| !cell.1.is_empty());
            let mut worst = 0.0_f64;
            let errors = cells.map(|(knudsen, cell)| {
                let error = 0.01 * cell.parse::<f64>().expect("a number");
                worst = worst.max(error.abs());
                (knudsen, if self.is_cautious { worst } else { error })
            });
            at_knudsen(&errors.collect::<Vec<_>>(), knudsen)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_problem_that_the_map_lacks_has_no_error() {
        let (system, law) = (MomentSystem::R26, WallLaw::Phenomenological);
        let gas = Candidate { system, collisions: Collisions::Shakhov, law, is_cautious: false };
        assert!(gas.error("sphere drag", 1.0, 10.0).is_some());
        assert_eq!(gas.error("spheroid drag", 1.0, 10.0), None);
    }
}
