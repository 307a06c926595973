//! The accuracy map: the error of each moment system against our own kinetic solution, for the problems
//! of `plain.rs`. The library reads it to warn of a model that is out of its range.

use crate::plain::Plain;
use crate::report::decades;
use lr26::{Case, Complex64, Estimate, Solution};
use rayon::prelude::*;

const MODELS: [&str; 7] = ["nsf", "g13", "r13", "g26", "r26", "g45", "r45"];
/// `mbc` gets a row of its own where it differs from `pbc` by this much, plus this share of the error.
const DISTINCT: [f64; 2] = [0.01, 0.15];

pub fn knudsens() -> Vec<f64> {
    [vec![1e-3], decades(-2, 2, 3), vec![1e3]].concat()
}

/// A result, or for `entropy` the work of the drives on a channel, which is all the entropy that is made.
pub fn measure(solution: &Solution, result: &str) -> Option<(Complex64, f64)> {
    let both = |value: Estimate| (value.complex(), value.error());
    if result != "entropy" {
        return solution.result(result).ok().map(both);
    }
    let parts =
        solution.results().filter(|(name, _)| name.ends_with("entropy_production")).map(|(_, value)| both(value));
    parts.reduce(|a, b| (a.0 + b.0, a.1 + b.1))
}

/// The relative error of the result that pairs with a drive, or that of its real part if it is larger. At a frequency
/// that part is the damping, which may be a small share of the whole.
pub fn distance(own: Complex64, kinetic: Complex64) -> f64 {
    (own / kinetic - 1.0).norm().max((own.re / kinetic.re - 1.0).abs())
}

/// A case with settings such as `model=r13 knudsen=1`.
pub fn with_settings(case: Case, settings: &str) -> Option<Case> {
    case.with_all(settings.split_whitespace().filter_map(|word| word.split_once('='))).ok()
}

/// The kinetic model's settings for a few tenths of a per cent. A force that is due to creep is tiny at
/// small Kn, and takes the default tolerance.
pub fn reference(is_creep: bool, knudsen: f64) -> &'static str {
    match is_creep {
        true if knudsen < 0.2 => "model=kinetic grid.velocities=16",
        true => "model=kinetic grid.velocities=16 grid.tolerance=1",
        false => "model=kinetic grid.tolerance=1 grid.hold=results",
    }
}

impl Plain {
    fn oscillates(&self) -> bool {
        self.length.is_none() || self.settings.contains("frequency")
    }

    fn value(&self, knudsen: f64, model: &str) -> Option<(Complex64, f64)> {
        let (own, frequency) = self.length.map_or((1.0, knudsen), |length| (knudsen * length, 0.0));
        let usual = if self.length.is_none() { "shakhov" } else { "hard-spheres" };
        let collisions = if self.collisions.is_empty() { usual } else { self.collisions };
        let settings = format!("frequency={frequency} {} collisions={collisions} {model}", self.settings);
        let case = with_settings(Case::new(own, self.geometry, self.span).ok()?, &settings)?;
        measure(&case.solve().ok()?, self.result)
    }

    /// For each model, its errors with `pbc` and `mbc` at each Knudsen number. They are NaN where the
    /// kinetic value is lost in its own error. At a frequency they are distances.
    fn errors(&self) -> [[Vec<f64>; 2]; 7] {
        // Where the phases of the molecules mix, the estimate is less generous.
        let most_error = if self.oscillates() { 0.5 } else { 1.0 };
        let kinetic = |&knudsen: &f64| {
            // The first level does not resolve a resonance of a dense gas.
            let sharper = if self.oscillates() && knudsen < 0.05 { "grid.tolerance=0.02" } else { "" };
            let found = self.value(knudsen, &format!("{} {sharper}", reference(!self.collisions.is_empty(), knudsen)));
            (knudsen, found.filter(|(value, error)| most_error * value.norm() > *error).map(|found| found.0))
        };
        let references: Vec<_> = knudsens().par_iter().map(kinetic).collect();
        MODELS.map(|model| {
            ["pbc", "mbc"].map(|law| {
                let error = |&(knudsen, kinetic): &(f64, Option<Complex64>)| {
                    let own = self.value(knudsen, &format!("model={model} wall_law={law} grid.tolerance=0.01"))?;
                    Some(if self.oscillates() { distance(own.0, kinetic?) } else { own.0.re / kinetic?.re - 1.0 })
                };
                references.par_iter().map(|point| error(point).unwrap_or(f64::NAN)).collect()
            })
        })
    }
}

/// In per cent, with more digits where a result has almost vanished.
fn cell(error: f64) -> String {
    let decimals = if (-0.9995..-0.9).contains(&error) { 1 } else { 0 };
    let rounded: f64 = format!("{:.decimals$}", 100.0 * error).parse().unwrap_or(f64::NAN);
    if rounded.is_nan() { String::new() } else { (rounded + 0.0).to_string() }
}

/// The head of `src/range/map.csv`.
pub fn heading() -> String {
    let heading: Vec<String> = knudsens().iter().map(|knudsen| format!("{knudsen:.2e}")).collect();
    format!(
        "# The error of each moment system in per cent, against the local Knudsen number.\n\
         # Written by `cargo run --release --example validation -- map`; do not edit.\n\
         problem,collisions,shape,model,law,{}\n",
        heading.join(",")
    )
}

impl Plain {
    /// Its rows of the map.
    pub fn rows(&self) -> String {
        let Self { name, collisions, shape, .. } = self;
        let mut text = String::new();
        for (model, [pbc, mbc]) in MODELS.iter().zip(&self.errors()) {
            let differs = pbc.iter().zip(mbc).any(|(a, b)| (a - b).abs() > DISTINCT[0] + DISTINCT[1] * a.abs());
            for (law, errors) in [("", pbc), ("mbc", mbc)].into_iter().take(1 + usize::from(differs)) {
                let cells: Vec<String> = errors.iter().copied().map(cell).collect();
                text += &format!("{name},{collisions},{shape},{model},{law},{}\n", cells.join(","));
            }
        }
        text
    }
}
