//! The error in a result that changes in time.

use super::Departure;
use super::analogue::{gap, local_length, radius_ratio};
use super::drives::{Drive, Kind};
use super::map::Candidate;
use super::walls::{share_of_gas, steady_departure};
use crate::geometry::Geometry;
use crate::model::basis::Carrier;
use crate::problem::Problem;

/// A gas of size `L` settles in about `DIFFUSION L^2 / Kn + FLIGHT L`, over the thermal speed.
const DIFFUSION: f64 = 0.1;
const FLIGHT: f64 = 0.5;
/// Beyond this many radians of an oscillation in a flight across the gap, the far wall hardly matters.
const MOST_RADIANS: f64 = 11.0;
/// Data that vary along a wall compress no gas as a whole, so they feel the far wall only from this many.
const RESONANT: f64 = 0.7;
/// The ratio of the radii of the map's shells, and the largest for which they stand.
const SHELL: f64 = 4.0;
const WIDEST_SHELL: f64 = 30.0;

/// In a closed gas the molecules come back, so the far wall matters to the amplitude and to the damping.
/// A shell lies between the channel and the map's own shell, or its cavity if the outer wall drives it.
fn confined(problem: &Problem, gas: Candidate, drive: Drive, species: usize) -> Option<Departure> {
    let domain = &problem.domain;
    let (gap, ratio) = (gap(problem), radius_ratio(problem));
    let per_length = problem.frequency().abs() / problem.gas.speed(Carrier::of(species));
    let is_turning = drive.is_turning(problem);
    let is_uniform = drive.mode == [0, 0] || is_turning;
    let is_felt = per_length * gap <= MOST_RADIANS && (is_uniform || per_length * gap >= RESONANT);
    let is_cavity = drive.side == 1 || drive.kind == Kind::Flow;
    if per_length == 0.0 || !is_felt || (ratio > WIDEST_SHELL && !is_cavity) {
        return None;
    }
    let (kind, result) = match drive.kind {
        Kind::Sliding(_) => ("shear", "the shear or its damping"),
        Kind::Pumping => ("piston", "the normal force or its damping"),
        Kind::Temperature => ("heat", "the heat flux or its real part"),
        Kind::Pressure(_) => ("evaporation", "the mass flux or its real part"),
        Kind::Flow => ("flow", "the flow rate or its real part"),
        _ => return None,
    };
    let free_path = problem.knudsen * problem.gas.free_path(species);
    let in_channel = gas.error(&format!("confined {kind} in a channel"), per_length * gap, free_path / gap);

    let is_sphere = domain.geometry == Geometry::Sphere;
    let kind = if is_turning || (is_sphere && kind == "shear") { "turning" } else { kind };
    let name = |form: &str| format!("confined {kind} in a {} {form}", domain.geometry.name());
    let (length, measure) =
        if is_cavity && domain.has_wall(0) { (gap, "the Knudsen number on the gap") } else { local_length(problem) };
    let knudsen = free_path / length;
    let curved = match is_cavity {
        _ if domain.geometry == Geometry::Channel => in_channel,
        true => gas.error(&name("cavity"), per_length * gap, knudsen),
        false => gas.error(&name("shell"), per_length * gap.min(SHELL * length), knudsen),
    };
    let curvature = (ratio.ln() / SHELL.ln()).min(1.0);
    let diffuse = in_channel.zip(curved).map(|(plane, curved)| (1.0 - curvature) * plane + curvature * curved);
    let error = diffuse.map(|diffuse| share(problem, drive, species, knudsen) * diffuse);
    Some(Departure::new(result, (knudsen, measure), species, error))
}

/// Even a specular wall pushes the gas.
fn share(problem: &Problem, drive: Drive, species: usize, knudsen: f64) -> f64 {
    if drive.kind == Kind::Pumping { 1.0 } else { share_of_gas(problem, drive, species, knudsen) }
}

/// A drive that changes faster than the gas can settle acts as a plate does under a half-space.
pub fn departure(problem: &Problem, gas: Candidate, drive: Drive, species: usize) -> Option<Departure> {
    let settled = steady_departure(problem, gas, drive, species);
    let time = problem.regime.time_scale();
    if time.is_infinite() || drive.kind == Kind::Initial {
        return settled;
    }
    let (length, _) = local_length(problem);
    let free_path = problem.knudsen * problem.gas.free_path(species);
    let settling =
        (DIFFUSION * length * length / free_path + FLIGHT * length) / problem.gas.speed(Carrier::of(species));
    let unsettled = 1.0 / (1.0 + (time / settling).powi(2));
    let knudsen = problem.knudsen / problem.gas.frequencies[species] / time;
    let of_plate = |name: &str| gas.error(name, 1.0, knudsen);
    let (of_plate, result) = match drive.kind {
        Kind::Sliding(_) => (of_plate("oscillating shear"), "the shear"),
        Kind::Pumping => (of_plate("oscillating piston"), "the normal force"),
        Kind::Temperature => (of_plate("oscillating heat"), "the transfer of heat"),
        Kind::Pressure(_) => (of_plate("oscillating evaporation"), "the mass flux"),
        // The gas's own inertia then takes up a source.
        _ => (Some(0.0), "the response to the source"),
    };
    let measure = if problem.frequency() == 0.0 { "Kn over the time" } else { "Kn times the frequency" };
    let of_plate = Departure::new(result, (knudsen, measure), species, of_plate);
    let quick = unsettled * share(problem, drive, species, knudsen) * of_plate.error;
    let slow = (1.0 - unsettled) * settled.map_or(0.0, |settled| settled.error.abs());
    let error = quick + slow;
    // The map's closed gases reach down to the steady state, and so settle any doubt of that.
    let confined = confined(problem, gas, drive, species);
    let of_steady = settled.and_then(|own| own.doubt).map(|knudsen| (1.0 - unsettled) * knudsen);
    let doubt = confined.map_or(of_steady, |own| own.doubt).or(of_plate.doubt);
    let open = Departure { error, is_signed: false, ..settled.filter(|_| slow > quick).unwrap_or(of_plate) };
    Some(Departure { doubt, ..confined.filter(|confined| confined.error > error).unwrap_or(open) })
}
