//! Whether a moment system is within its range, decided without another solve.
//!
//! Each drive of a case is matched with the nearest plain problem of the accuracy map, and that
//! problem's error is read off at the case's own local Knudsen number. In a mixture it is read off for each
//! species at its own free path, and counts by that species' share in the result.

mod drives;
mod map;

use crate::geometry::Geometry;
use crate::model::basis::Carrier;
use crate::model::gas::Gas;
use crate::model::surface::DIFFUSE;
use crate::model::wall::Wall;
use crate::problem::{Excitation, Problem};
use drives::{Drive, Kind};
use map::Candidate;

/// The error from which a model is out of its range. A warning is owed at 10% and unwanted at 2%,
/// and this leaves the map about as much room on either side.
pub const THRESHOLD: f64 = 0.05;
/// The map is in whole per cents, so an error that it puts below this is under 1%.
const PLAINLY_SMALL: f64 = 0.005;
/// Above this local Knudsen number, a small error in the map says little of a case that is only like one there.
const DENSE: f64 = 0.1;
/// At this local Knudsen number, diffuse walls and the gas between them resist a flux about equally.
const EQUAL_RESISTANCE: f64 = 0.3;
/// A gas of size `L` settles in about `DIFFUSION L^2 / Kn + FLIGHT L`, over the thermal speed.
const DIFFUSION: f64 = 0.1;
const FLIGHT: f64 = 0.5;
/// The radians of an oscillation, in a flight across the gap, for which the map has a channel. It stands for a
/// shell whose gap is at most this many times its local length.
const RESONANT: std::ops::RangeInclusive<f64> = 0.7..=5.6;
const NEAR: f64 = 1.5;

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
}

/// How partly specular walls change an error.
#[derive(Clone, Copy)]
enum Response {
    /// They add to a flow the same slip in every model.
    Flow,
    /// They add the same resistance.
    Conductance,
    Other,
}

/// The plain problem that is nearest to one drive.
struct Analogue {
    problem: &'static str,
    result: &'static str,
    shape: f64,
    /// The length in its Knudsen number, and that number's name.
    length: (f64, &'static str),
    response: Response,
}

fn gap(problem: &Problem) -> f64 {
    problem.domain.span[1] - problem.domain.span[0]
}

/// The gap, or an inner radius `a` that is smaller: `a (1 - a/b)`.
fn local_length(problem: &Problem) -> (f64, &'static str) {
    let [from, to] = problem.domain.span;
    match problem.domain.geometry {
        Geometry::Channel => (gap(problem), "the Knudsen number on the gap"),
        _ if from == 0.0 => (to, "the Knudsen number on the radius"),
        _ if to < 2.0 * from => (from * (1.0 - from / to), "the Knudsen number on the gap"),
        _ => (from * (1.0 - from / to), "the Knudsen number on the inner radius"),
    }
}

/// Data that vary along a wall, and give neither a mean nor a force.
fn wave(problem: &Problem, drive: Drive) -> Analogue {
    let domain = &problem.domain;
    let along = |axis: usize| {
        let radius = if domain.chart().curved[axis] { domain.span[drive.side] } else { 1.0 };
        domain.direction(axis).wavenumber(drive.mode[axis]) / radius
    };
    let wavenumber = along(0).hypot(along(1));
    let name = match drive.kind {
        Kind::Sliding(_) | Kind::Flow => "sliding wave",
        Kind::Pumping => "pumping wave",
        Kind::Pressure(_) if !problem.gas.is_mixture() => "evaporation wave",
        _ => "heat wave",
    };
    Analogue {
        problem: name,
        result: "the response to the data",
        shape: wavenumber * gap(problem),
        length: (1.0 / wavenumber, "Kn times the wavenumber along the wall"),
        response: Response::Other,
    }
}

/// The moles of the lighter over those of the heavier, of one species and the rest of a gas.
fn lightness(gas: &Gas, species: usize) -> f64 {
    let own = &gas.species()[species];
    let odds = own.fraction / (1.0 - own.fraction);
    if own.mass < 1.0 { odds } else { 1.0 / odds }
}

/// The steady problem that is nearest to a drive, unless every model gets that right.
fn steady(problem: &Problem, drive: Drive) -> Option<Analogue> {
    let domain = &problem.domain;
    let [from, to] = domain.span;
    let is_sphere = domain.geometry == Geometry::Sphere;
    let ratio = if domain.geometry == Geometry::Channel { 1.0 } else { to / from };
    let length = local_length(problem);
    let wall = problem.walls[drive.side].as_ref()?;
    let is_lone_sphere = is_sphere && domain.is_unbounded();
    // A vapour in another gas diffuses as heat does, and the other gas meets a solid wall.
    let is_pure = !problem.gas.is_mixture();
    let is_droplet = is_lone_sphere && is_pure && wall.surfaces[0].varsigma > 0.0;
    let either = |in_sphere, in_cylinder| if is_sphere { in_sphere } else { in_cylinder };
    let plain = |problem, result, response| Some(Analogue { problem, result, shape: ratio, length, response });
    let of_body =
        |problem, shape| Some(Analogue { problem, result: "the force", shape, length, response: Response::Other });
    // Inside a conducting body, the response goes as 1 / (2 + conductivity).
    let conduction = 2.0 + wall.conductivity.unwrap_or(f64::INFINITY);
    let is_force = drive.mode == [1, 0] && domain.chart().stream.is_some();
    let is_rotation = domain.chart().rotation().is_some_and(|rotation| rotation.mode == drive.mode);

    match drive.kind {
        Kind::Flow | Kind::Creep | Kind::Diffusion(_) if drive.mode == [0, 0] => {
            let name = match (drive.kind, domain.has_wall(0)) {
                (Kind::Flow, true) => "flow",
                (Kind::Flow, false) => "pipe flow",
                (Kind::Diffusion(_), true) => "diffusion creep",
                (Kind::Diffusion(_), false) => "pipe diffusion creep",
                (_, true) => "creep",
                (_, false) => "pipe creep",
            };
            let response = if drive.kind == Kind::Flow { Response::Flow } else { Response::Other };
            let length = if domain.has_wall(0) { (gap(problem), "the Knudsen number on the gap") } else { length };
            let shape =
                if let Kind::Diffusion(species) = drive.kind { lightness(&problem.gas, species) } else { ratio };
            Some(Analogue { problem: name, result: "the flow rate", shape, length, response })
        }
        Kind::Initial if drive.mode == [0, 0] => {
            let length = (gap(problem) / std::f64::consts::PI, "Kn times the wavenumber of the slowest mode");
            Some(Analogue {
                problem: "sliding wave",
                result: "the decay",
                shape: ratio.max(4.0),
                length,
                response: Response::Other,
            })
        }
        // What a single outer wall gives to the whole gas, conservation decides.
        _ if !domain.has_wall(0) && drive.mode == [0, 0] => None,
        Kind::Sliding(1) if !domain.has_wall(0) && is_rotation => None,
        _ if !domain.has_wall(0) || !(is_force || drive.mode == [0, 0]) => Some(wave(problem, drive)),

        Kind::Sliding(1) if is_sphere => plain("sphere turning", "the torque", Response::Conductance),
        Kind::Stream | Kind::Pumping | Kind::Sliding(_) if is_force && is_lone_sphere => match wall.viscosity {
            Some(viscosity) => of_body("lone liquid sphere", 1.0 + viscosity),
            None if wall.permeability > 0.0 => of_body("lone porous sphere", 1.0 + wall.permeability),
            None => plain(if is_droplet { "droplet drag" } else { "sphere drag" }, "the force", Response::Other),
        },
        Kind::Stream | Kind::Pumping | Kind::Sliding(_) | Kind::Source | Kind::Flow if is_force => {
            plain(either("sphere drag", "cylinder drag"), "the force", Response::Other)
        }
        Kind::Diffusion(species) => of_body("diffusiophoresis", lightness(&problem.gas, species)),
        Kind::Gradient => of_body("thermophoresis", conduction),
        Kind::Temperature if is_force => of_body("photophoresis", conduction),
        _ if is_force => Some(wave(problem, drive)),

        Kind::Pumping if is_lone_sphere => plain("lone blowing sphere", "the normal stress", Response::Other),
        Kind::Sliding(0) => plain("cylinder turning", "the shear", Response::Conductance),
        Kind::Sliding(_) => plain("cylinder sliding", "the shear", Response::Conductance),
        Kind::Temperature if is_droplet => plain("droplet heat", "the heat flux", Response::Other),
        // A drop that cools evaporates only as fast as the gas brings it heat.
        Kind::Pressure(_) if !is_pure => {
            plain(either("sphere heat", "cylinder heat"), "the mass flux", Response::Conductance)
        }
        Kind::Pressure(_) if wall.conductivity.is_none() || wall.surfaces[0].latent_heat == 0.0 => {
            plain(either("sphere evaporation", "cylinder evaporation"), "the mass flux", Response::Conductance)
        }
        Kind::Temperature | Kind::Pressure(_) => {
            plain(either("sphere heat", "cylinder heat"), "the transfer of heat", Response::Conductance)
        }
        Kind::Source if !domain.is_unbounded() => {
            plain(either("sphere source", "cylinder source"), "each wall's share of the source", Response::Other)
        }
        _ => None,
    }
}

/// The share of the resistance to a flux that is not due to molecules which the walls fail to accommodate.
/// In free flow, a wall with the coefficient `a` adds `(1 - a) / a` times the resistance of diffuse walls.
fn share_of_gas(problem: &Problem, drive: Drive, species: usize, knudsen: f64) -> f64 {
    let domain = &problem.domain;
    let added = |side: usize, wall: &Wall| {
        let factor = match drive.kind {
            Kind::Pressure(_) => wall.surfaces[species].varsigma + wall.permeance(),
            Kind::Temperature => wall.surfaces[species].thermal,
            _ => wall.surfaces[species].kappa,
        };
        let weight =
            if domain.has_wall(0) { domain.area(domain.span[0]) / domain.area(domain.span[side]) } else { 2.0 };
        0.5 * weight * (DIFFUSE / factor - 1.0).max(0.0)
    };
    let added: f64 = problem.present_walls().map(|(side, wall)| added(side, wall)).sum();
    // One specular wall only makes a duct twice as wide.
    let is_held = drive.kind == Kind::Flow && added.is_infinite();
    if is_held { 1.0 } else { 1.0 / (1.0 + added * knudsen / (knudsen + EQUAL_RESISTANCE)) }
}

fn steady_departure(problem: &Problem, gas: Candidate, drive: Drive, species: usize) -> Option<Departure> {
    let Analogue { problem: name, result, shape, length: (length, measure), response } = steady(problem, drive)?;
    // The map has diffusion in a mixture, by that mixture's own Knudsen number.
    let free_path = if matches!(drive.kind, Kind::Diffusion(_)) { 1.0 } else { problem.gas.free_path(species) };
    let knudsen = problem.knudsen * free_path / length;
    let diffuse = gas.error(name, shape, knudsen);
    let share = share_of_gas(problem, drive, species, knudsen);
    let error = match response {
        Response::Flow => share * diffuse,
        Response::Conductance if diffuse > -1.0 => share * diffuse / (1.0 + (1.0 - share) * diffuse),
        _ => diffuse,
    };
    Some(Departure { result, knudsen, measure, species, error, is_signed: true })
}

/// A drive that changes faster than the gas can settle acts as a plate does under a half-space.
fn departure(problem: &Problem, gas: Candidate, drive: Drive, species: usize) -> Option<Departure> {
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
    let (name, result) = match drive.kind {
        Kind::Sliding(_) => ("shear", "the shear"),
        Kind::Pumping => ("piston", "the normal force"),
        Kind::Temperature => ("heat", "the transfer of heat"),
        Kind::Pressure(_) => ("evaporation", "the mass flux"),
        // The gas's own inertia then takes up a source.
        _ => ("", ""),
    };
    let knudsen = problem.knudsen / problem.gas.frequencies[species] / time;
    let share = if drive.kind == Kind::Pumping { 1.0 } else { share_of_gas(problem, drive, species, knudsen).max(0.0) };
    let quick = unsettled * share * gas.error(&format!("oscillating {name}"), 1.0, knudsen);
    let slow = (1.0 - unsettled) * settled.map_or(0.0, |settled| settled.error.abs());
    // Between near walls, molecules come back in about one period.
    let radians = gap(problem) * problem.frequency().abs() / problem.gas.speed(Carrier::of(species));
    if RESONANT.contains(&radians) && gap(problem) <= NEAR * length {
        let (knudsen, measure) = (free_path / gap(problem), "the Knudsen number on the gap");
        let error = share * gas.error(&format!("confined {name}"), radians, knudsen);
        if error > quick + slow {
            return Some(Departure { result, knudsen, measure, species, error, is_signed: false });
        }
    }
    let measure = if problem.frequency() == 0.0 { "Kn over the time" } else { "Kn times the frequency" };
    let oscillating = Departure { result, knudsen, measure, species, error: quick + slow, is_signed: false };
    Some(settled.filter(|_| slow > quick).map_or(oscillating, |settled| Departure {
        error: quick + slow,
        is_signed: false,
        ..settled
    }))
}

/// The sum over the species. It names the one that adds the most.
fn of_all_species(problem: &Problem, gas: Candidate, drive: Drive) -> Option<Departure> {
    let share_of = |(species, share): (usize, f64)| {
        departure(problem, gas, drive, species).map(|own| Departure { error: share * own.error, ..own })
    };
    let all: Vec<Departure> = drive.shares(&problem.gas).into_iter().enumerate().filter_map(share_of).collect();
    let largest = all.iter().max_by(|a, b| a.error.abs().total_cmp(&b.error.abs()))?;
    Some(Departure { error: all.iter().map(|own| own.error).sum(), ..*largest })
}

/// The error of a moment system in what each drive of a case gives. There is none for the kinetic model.
fn departures(problem: &Problem, excitation: &Excitation, is_cautious: bool) -> Vec<Departure> {
    let (Some(system), Some((_, wall))) = (problem.method.moment_system(), problem.present_walls().next()) else {
        return Vec::new();
    };
    let gas = Candidate { system, collisions: problem.gas.rates.collisions, law: wall.law, is_cautious };
    let drives = drives::principal(problem, excitation);
    drives.into_iter().filter_map(|drive| of_all_species(problem, gas, drive)).collect()
}

/// The largest likely error of a moment system in what a case is run for, if it is out of its range.
pub fn judge(problem: &Problem, excitation: &Excitation) -> Option<Departure> {
    let all = departures(problem, excitation, false).into_iter();
    all.filter(|found| found.error.abs() > THRESHOLD).max_by(|a, b| a.error.abs().total_cmp(&b.error.abs()))
}

/// Whether the error in what a case is run for is expected to be under 1%, beyond doubt.
pub fn is_plainly_within(problem: &Problem, excitation: &Excitation) -> bool {
    let shortest = local_length(problem).0.min(problem.regime.time_scale());
    let is_dense = problem.knudsen * problem.gas.free_paths()[1] <= DENSE * shortest;
    let is_small = |own: &Departure| own.error.abs() < PLAINLY_SMALL && own.knudsen <= DENSE;
    excitation.drive == 0.0 || (is_dense && departures(problem, excitation, true).iter().all(is_small))
}
