//! The steady problem of the accuracy map that is nearest to a drive.

use super::drives::{Drive, Kind};
use super::walls::coefficient;
use crate::geometry::Geometry;
use crate::model::gas::Gas;
use crate::problem::Problem;

/// Below this evaporation coefficient times the latent heat, the force on a warm body is that on a dry one.
const LEAST_RECOIL: f64 = 0.05;
/// Above this, its vapour takes away far more heat than the gas conducts.
const VOLATILE: f64 = 1.0;

/// The name of a problem that is like none in the map.
const UNMAPPED: &str = "unmapped";

/// How partly specular walls change an error.
#[derive(Clone, Copy)]
pub enum Response {
    /// They add to a flow the same slip in every model. One alone leaves the other wall to hold the gas.
    Flow,
    /// One alone settles how the two share the friction, in every model.
    Friction,
    /// They add the same resistance.
    Conductance,
    /// They bring it toward that of this problem, whose wall is specular.
    Toward(&'static str),
    Other,
}

/// The plain problem that is nearest to one drive.
pub struct Analogue {
    pub problem: &'static str,
    pub result: &'static str,
    pub shape: f64,
    /// The length in its Knudsen number, and that number's name.
    pub length: (f64, &'static str),
    pub response: Response,
}

pub fn gap(problem: &Problem) -> f64 {
    problem.domain.span[1] - problem.domain.span[0]
}

/// The outer radius over the inner. It is 1 in a channel, and infinite without two walls.
pub fn radius_ratio(problem: &Problem) -> f64 {
    let [from, to] = problem.domain.span;
    if problem.domain.geometry == Geometry::Channel { 1.0 } else { to / from }
}

/// The gap, or an inner radius that is smaller: `a (1 - a/b)`.
pub fn local_length(problem: &Problem) -> (f64, &'static str) {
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
pub fn steady(problem: &Problem, drive: Drive) -> Option<Analogue> {
    let domain = &problem.domain;
    let is_sphere = domain.geometry == Geometry::Sphere;
    let ratio = radius_ratio(problem);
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
    let drag = || {
        let specular = Response::Toward(either("specular sphere drag", "specular cylinder drag"));
        plain(either("sphere drag", "cylinder drag"), "the force", specular)
    };
    // A vapour's recoil pushes a body that is warmer on one side.
    let recoil = if is_droplet { coefficient(wall.surfaces[0].varsigma) * wall.surfaces[0].latent_heat } else { 0.0 };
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
            let response = match drive.kind {
                Kind::Flow => Response::Flow,
                Kind::Creep => Response::Toward("specular pipe creep"),
                _ => Response::Other,
            };
            let length = if domain.has_wall(0) { (gap(problem), "the Knudsen number on the gap") } else { length };
            let shape =
                if let Kind::Diffusion(species) = drive.kind { lightness(&problem.gas, species) } else { ratio };
            Some(Analogue { problem: name, result: "the flow rate", shape, length, response })
        }
        Kind::Friction => plain("wire shear", "the shear on the inner wall", Response::Friction),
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
            None if is_droplet => plain("droplet drag", "the force", Response::Other),
            None => drag(),
        },
        Kind::Stream | Kind::Pumping | Kind::Sliding(_) | Kind::Source | Kind::Flow if is_force => drag(),
        Kind::Diffusion(species) => of_body("diffusiophoresis", lightness(&problem.gas, species)),
        Kind::Gradient if recoil > LEAST_RECOIL => of_body("volatile thermophoresis", recoil),
        Kind::Temperature | Kind::Pressure(_) if is_force && recoil > LEAST_RECOIL => {
            of_body("volatile photophoresis", recoil)
        }
        Kind::Gradient => of_body("thermophoresis", conduction),
        Kind::Temperature if is_force => of_body("photophoresis", conduction),
        _ if is_force => Some(wave(problem, drive)),

        Kind::Pumping if is_lone_sphere => plain("lone blowing sphere", "the normal stress", Response::Other),
        Kind::Sliding(0) => plain("cylinder turning", "the shear", Response::Conductance),
        Kind::Sliding(_) => plain("cylinder sliding", "the shear", Response::Conductance),
        // Nearly all the heat that a volatile drop is given goes into its vapour, in any model.
        Kind::Temperature if recoil > VOLATILE && wall.conductivity.is_some() => None,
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
        // A plane wall that moves along its normal carries the gas with it.
        Kind::Pumping if domain.geometry == Geometry::Channel => None,
        _ => plain(UNMAPPED, "the response to the data", Response::Other),
    }
}
