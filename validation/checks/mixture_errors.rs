//! The error estimate against the true error, for seeded random gases and walls, and for Lampis's wall where it
//! converges slowly.

use super::closed_forms::UNDERESTIMATE;
use super::gases::{FREE, KINETIC, MOMENTS};
use super::seeded::{Sample, TRACE};
use super::walls::{keys, lampis};
use crate::report::{Check, solve, worst};
use lr26::{Estimate, Solution};
use rayon::prelude::*;

/// Errors below this share of a number's size are the round-off of a mixture.
const ROUND_OFF: f64 = 1e-12;

/// A number of a usual run, and its distance from that of a finer run.
#[derive(Clone)]
struct Judged {
    error: f64,
    estimate: f64,
    /// The larger of its value and what a unit drive would give it. For a trace's flux that is as small as the trace.
    size: f64,
    is_result: bool,
    is_of_trace: bool,
}

impl Judged {
    /// `None` for round-off, which says nothing of the estimate.
    fn over_estimate(&self) -> Option<f64> {
        (self.error > ROUND_OFF * self.size || self.error.is_nan()).then(|| self.error / self.estimate)
    }
}

/// Drives of at most 1 in the relative pressure of each species, on every wall and from afar or along a duct.
fn drive(sample: &mut Sample) {
    sample.drive(sample.wall_drives());
    let rarest = sample.species.iter().min_by(|a, b| a.fraction.total_cmp(&b.fraction)).expect("a species");
    let (rarest, rarest_fraction) = (rarest.name.clone(), rarest.fraction);
    if !sample.shape.is_bounded {
        sample.text += " drive.far_velocity=1 drive.far_temperature_gradient=0.3";
        sample.set(&format!("drive.far_fraction_gradient.{rarest}"), rarest_fraction / 2.0);
    } else if !sample.shape.is_sphere() {
        sample.text += " drive.pressure_drop=1";
        // A saturation pressure that follows the temperature would have to fall with it.
        if !sample.text.contains("latent_heat") {
            sample.text += " drive.temperature_drop=0.3";
        }
        sample.set(&format!("drive.fraction_drop.{rarest}"), rarest_fraction / 2.0);
    } else {
        sample.set("drive.heat_source", "cos(theta)");
    }
}

/// Every result, and every field at one point.
fn numbers(solution: &Solution, point: &[(&str, f64)]) -> Vec<(String, Estimate, bool)> {
    let probe = solution.at(point).expect("a point of the gas");
    let fields = solution.field_names().map(|name| (name.into(), probe.field(name).expect("a field"), false));
    solution.results().map(|(name, value)| (name.into(), value, true)).chain(fields).collect()
}

/// The numbers of a run at each of the `usual` settings, judged by one at the `finer`.
fn judge<const N: usize>(mut sample: Sample, usual: [&str; N], finer: &str) -> [Vec<Judged>; N] {
    drive(&mut sample);
    let run = |settings: &str| numbers(&solve(&format!("{} {settings}", sample.text)), sample.shape.point);
    let reference = run(finer);
    let judged = |((name, own, is_result), (_, exact, _)): ((String, Estimate, bool), &(String, Estimate, bool))| {
        let species = sample.named_in(&name);
        let unit = match species {
            Some(own) if name.contains("mass_fl") => own.fraction * own.mass,
            Some(own) if name.ends_with(".fraction") => own.fraction,
            _ => 1.0,
        };
        Judged {
            error: (own.value() - exact.value()).abs(),
            estimate: own.error(),
            size: exact.value().abs().max(unit),
            is_result,
            is_of_trace: species.is_some_and(|own| own.fraction < TRACE),
        }
    };
    usual.map(|settings| run(settings).into_iter().zip(&reference).map(judged).collect())
}

/// The true error over its estimate, in the results and in the fields.
fn honesty(name: &str, judged: &[Judged]) -> [Check; 2] {
    [(true, "results"), (false, "fields")].map(|(is_result, what)| {
        let ratios = judged.iter().filter(|own| own.is_result == is_result).filter_map(Judged::over_estimate);
        Check::zero(format!("true error over its estimate: {what}, {name}"), worst(ratios), UNDERESTIMATE)
    })
}

fn traces(name: &str, judged: &[Judged], tolerance: f64) -> Check {
    let errors = judged.iter().filter(|own| own.is_of_trace && own.is_result).map(|own| own.error / own.size);
    Check::zero(format!("true error of a trace's results over their own size, {name}"), worst(errors), tolerance)
}

/// At the default tolerance most errors are round-off, so the estimate is also tried at a loose one.
fn moment_systems() -> Vec<Check> {
    const SEEDS: std::ops::Range<u64> = 100..108;
    let of_seed = |seed: u64| {
        let mut sample = Sample::new(seed, 2 + seed % 3);
        sample.choose("model", &["nsf", "r13", "r26", "r26"]);
        sample.choose("wall_law", &["pbc", "pbc", "mbc"]);
        judge(sample, ["", "grid.tolerance=1e-2"], "grid.tolerance=1e-11").into()
    };
    let (usual, loose): (Vec<Vec<Judged>>, Vec<Vec<Judged>>) = SEEDS.into_par_iter().map(of_seed).unzip();
    let of_traces = traces("moments", &usual.concat(), MOMENTS);
    let both = [usual.concat(), loose.concat()].concat();
    honesty("moments", &both).into_iter().chain([of_traces]).collect()
}

fn kinetic() -> Vec<Check> {
    /// The seeds of two channels and of the gas around a sphere, each with its number of species.
    const TRIALS: [(u64, u64); 3] = [(0, 2), (60, 3), (1, 2)];
    let of_trial = |(seed, species): (u64, u64)| {
        let mut sample = Sample::with_trace(seed, species);
        sample.set("model", "kinetic");
        sample.choose("collisions", &["shakhov", "hard-spheres"]);
        let [judged] = judge(sample, [""], "grid.velocities=28");
        judged
    };
    let judged: Vec<Judged> = TRIALS.into_par_iter().flat_map_iter(of_trial).collect();
    honesty("kinetic", &judged).into_iter().chain([traces("kinetic", &judged, KINETIC)]).collect()
}

/// Kn, the tangential and the normal accommodation, and the flow of the BGK model in a channel. They are from a
/// separate implementation, which has Lampis's kernel itself and is exact across the gap. They are good to 1e-8.
const EXACT_FLOWS: [(f64, f64, f64, f64); 2] = [(1.0, 0.1, 0.1, 12.524_747_31), (10.0, 0.5, 0.02, 3.348_431_22)];

/// The high modes of a wall that is nearly specular matter, and only many velocities resolve them.
fn near_specular() -> [Check; 2] {
    let drag = |(tangential, normal): (f64, f64)| {
        let wall = lampis(tangential, normal, 1.0);
        let found = solve(&format!("sphere-drag {FREE}{}", keys("inner", wall))).result("drag").expect("a drag");
        (found.value() - wall.drag()) / found.error()
    };
    let flow = |(knudsen, tangential, normal, exact): (f64, f64, f64, f64)| {
        let walls = ["lower", "upper"].map(|side| keys(side, lampis(tangential, normal, 1.0))).concat();
        let solution = solve(&format!("poiseuille model=kinetic collisions=bgk knudsen={knudsen}{walls}"));
        let found = solution.result("mass_flow").expect("a flow");
        (found.value() - exact) / found.error()
    };
    let drags: Vec<f64> = [(0.1, 0.1), (0.02, 0.01)].into_par_iter().map(drag).collect();
    let flows: Vec<f64> = EXACT_FLOWS.into_par_iter().map(flow).collect();
    let name = "true error over its estimate, Lampis's wall near specular";
    [
        Check::zero(format!("{name}: free drag, by its closed form"), worst(drags), UNDERESTIMATE),
        Check::zero(format!("{name}: a channel's flow, by the exact kernel"), worst(flows), UNDERESTIMATE),
    ]
}

pub fn checks() -> Vec<Check> {
    [moment_systems(), kinetic(), near_specular().into()].into_iter().flatten().collect()
}
