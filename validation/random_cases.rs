//! Seeded cases that are not in the accuracy map: other radii, units of length, walls, collisions, harmonics,
//! frequencies and gases.

use crate::report::Random;
use lr26::Case;
use lr26::Geometry::{Channel, Cylinder, Sphere};
use std::f64::consts::TAU;

const COLLISIONS: [&str; 4] = ["gu-emerson", "bgk", "shakhov", "hard-spheres"];
/// From hydrogen to xenon.
const MASSES: [f64; 2] = [2.0, 131.0];

/// A case, its settings, its result, and whether that is due to creep.
pub type Drawn = (Case, String, String, bool);

fn decades(random: &mut Random, from: f64, to: f64) -> f64 {
    10.0_f64.powf(random.between(from, to))
}

/// The settings of a random real gas, and whether it is a mixture of `A` and `B`.
fn real_gas(random: &mut Random) -> (String, bool) {
    let is_mixture = random.between(0.0, 1.0) < 0.75;
    let first = if is_mixture { random.pick(&[1e-3, 0.02, 0.2, 0.5, 0.8, 0.97]) } else { 1.0 };
    let mut settings = String::new();
    for (name, fraction) in [("A", first), ("B", 1.0 - first)].into_iter().filter(|species| species.1 > 0.0) {
        let mass = random.between(MASSES[0].ln(), MASSES[1].ln()).exp();
        // Heavy molecules are larger, about as in the noble gases.
        let diameter = mass.powf(0.2) * random.between(0.85, 1.15);
        let capacity = if is_mixture { random.pick(&[0.0, 0.0, 1.0, 2.0]) } else { random.between(0.5, 3.0) };
        let keys = [
            ("fraction", fraction),
            ("molar_mass", mass),
            ("diameter", diameter),
            ("internal_heat_capacity", capacity),
        ];
        settings.extend(keys.map(|(key, value)| format!(" species.{name}.{key}={value}")));
    }
    (settings, is_mixture)
}

/// A problem of any usual kind: in one monatomic species, or if `is_real`, in another gas.
pub fn problem(random: &mut Random, is_real: bool) -> Drawn {
    let radius = decades(random, -1.0, 1.0);
    let outer = radius * (1.0 + decades(random, -1.0, 2.0));
    let (geometry, span) = random.pick(&[
        (Channel, [0.0, radius]),
        (Channel, [0.0, radius]),
        (Cylinder, [0.0, radius]),
        (Cylinder, [radius, outer]),
        (Cylinder, [radius, outer]),
        (Sphere, [radius, outer]),
        (Sphere, [radius, f64::INFINITY]),
        (Sphere, [radius, f64::INFINITY]),
    ]);
    let [first, second] = if geometry == Channel { ["lower", "upper"] } else { ["inner", "outer"] };
    let is_pipe = geometry == Cylinder && span[0] == 0.0;
    let has_second = span[1].is_finite();
    let length = if span[0] == 0.0 { radius } else { radius.min(span[1] - radius) };
    let knudsen = length * decades(random, -2.3, 1.3);

    let (gas, is_mixture) = if is_real { real_gas(random) } else { Default::default() };
    let flow = if is_mixture { "molar_flow" } else { "mass_flow" };
    let drops = [("drive.pressure_drop=1", flow), ("drive.temperature_drop=1", "mass_flow")];
    let vapour = if is_mixture { ".A" } else { "" };
    let fluxes = [("W.temperature=1", "F.heat_flux"), ("W.pressure@=1", "F.mass_flux")];
    let of_mixture: &[(&str, &str)] = match geometry {
        _ if !is_mixture || (geometry == Sphere && has_second) => &[],
        Sphere => &[("drive.far_fraction_gradient.A=1", "drag")],
        _ => &[("drive.fraction_drop.A=1", "mass_flow")],
    };
    let own: &[(&str, &str)] = match geometry {
        _ if is_pipe => &[],
        Channel => &[
            ("W.velocity.x=1", "F.shear_x"),
            ("W.temperature=cos(K*x)", "entropy"),
            ("W.velocity.x=cos(K*x)", "entropy"),
        ],
        Cylinder => &[("W.velocity.phi=1", "F.torque"), ("W.velocity.z=1", "F.shear_z")],
        _ if has_second => &[("W.velocity.phi=r*sin(theta)", "F.torque")],
        _ => &[
            ("W.velocity.phi=r*sin(theta)", "F.torque"),
            ("drive.far_velocity=1", "drag"),
            ("drive.far_velocity=1 W.evaporation@=0.6", "drag"),
            ("drive.far_temperature_gradient=1 W.conductivity=C", "drag"),
            ("W.temperature=cos(theta)", "drag"),
        ],
    };
    let drives =
        [if geometry == Sphere { &[] } else { &drops[..] }, if is_pipe { &[] } else { &fluxes[..] }, own, of_mixture]
            .concat();
    let (drive, result) = random.pick(&drives);
    let wavenumber = decades(random, -0.5, 1.0) / length;
    let conductivity = decades(random, -0.5, 3.0);
    let mut settings = drive.replace('W', &format!("walls.{first}")).replace('K', &wavenumber.to_string());
    settings = settings.replace('C', &conductivity.to_string()).replace('@', vapour) + &gas;

    let is_creep = ["temperature_", "fraction_", "temperature=cos(theta)"].iter().any(|word| drive.contains(word));
    let walls = [(first, !is_pipe), (second, has_second)].into_iter().filter(|wall| wall.1);
    let share = if random.between(0.0, 1.0) < 0.4 { random.between(0.3, 1.0) } else { 1.0 };
    for (wall, _) in walls {
        let key = if result == "F.mass_flux" { format!("evaporation{vapour}") } else { "accommodation".into() };
        settings += &format!(" walls.{wall}.{key}={share}");
    }
    if drive.contains('K') {
        settings += &format!(" geometry.period={}", TAU / wavenumber);
    } else if has_second && !is_creep && random.between(0.0, 1.0) < 0.25 {
        // Up to a few radians in a flight across the gas, which the kinetic reference can follow.
        settings += &format!(" frequency={}", decades(random, -1.0, 0.5) / (span[1] - span[0]));
    }
    settings += &format!(" collisions={}", random.pick(&COLLISIONS));
    (Case::new(knudsen, geometry, span).expect("a case"), settings, result.replace('F', first), is_creep)
}

/// An oscillation of a closed gas, from so slow that only its damping is in doubt to several radians in a flight.
pub fn confined(random: &mut Random) -> Drawn {
    let radius = decades(random, -1.0, 1.0);
    let shell = [radius, radius * (1.0 + decades(random, -0.7, 1.0))];
    let full = [0.0, radius];
    let (geometry, span) =
        random.pick(&[(Channel, full), (Cylinder, full), (Sphere, full), (Cylinder, shell), (Sphere, shell)]);
    let wall = match geometry {
        Channel => "lower",
        _ if span == full => "outer",
        _ => random.pick(&["inner", "inner", "outer"]),
    };
    let [normal, sliding] = match geometry {
        Channel => [("velocity.y=1", "normal_stress"), ("velocity.x=1", "shear_x")],
        Cylinder => [("velocity.r=1", "normal_stress"), ("velocity.phi=1", "torque")],
        _ => [("velocity.r=1", "normal_stress"), ("velocity.phi=r*sin(theta)", "torque")],
    };
    let (drive, result) = random.pick(&[normal, normal, sliding, ("temperature=1", "heat_flux")]);
    let gap = span[1] - span[0];
    let (frequency, knudsen) = (decades(random, -2.0, 0.7) / gap, gap * decades(random, -2.0, 1.3));
    let settings = format!("walls.{wall}.{drive} frequency={frequency} collisions={}", random.pick(&COLLISIONS));
    (Case::new(knudsen, geometry, span).expect("a case"), settings, format!("{wall}.{result}"), false)
}

/// A steady problem with a fine wire, a specular wall or a volatile body, up to far longer free paths than the map has.
pub fn unlike_walls(random: &mut Random) -> Drawn {
    let radius = decades(random, -1.0, 1.0);
    let (annulus, lone) = ([radius * decades(random, -2.7, -0.2), radius], [radius, f64::INFINITY]);
    let smooth = random.pick(&[0.0, 0.0, 0.1, 0.4]);
    let vapour = format!(
        "walls.inner.evaporation={} walls.inner.latent_heat={} walls.inner.conductivity={}",
        decades(random, -1.5, 0.0),
        random.between(8.0, 22.0),
        decades(random, 0.0, 2.0)
    );
    let (geometry, span, drive, result) = random.pick(&[
        (Cylinder, annulus, "drive.pressure_drop=1", "inner.shear_z"),
        (Cylinder, annulus, "drive.pressure_drop=1 walls.outer.S", "mass_flow"),
        (Cylinder, annulus, "drive.pressure_drop=1 walls.inner.S", "mass_flow"),
        (Channel, [0.0, radius], "drive.pressure_drop=1 walls.upper.S", "mass_flow"),
        (Sphere, lone, "drive.far_velocity=1 walls.inner.S", "drag"),
        (Sphere, lone, "walls.inner.heating=cos(theta) V", "drag"),
        (Sphere, lone, "drive.far_temperature_gradient=1 V", "drag"),
    ]);
    let longest = random.pick(&[0.5, 0.5, 0.5, 5.0]);
    let knudsen = radius * decades(random, -2.3, longest);
    let settings = drive.replace('S', &format!("accommodation={smooth}")).replace('V', &vapour);
    let settings = format!("{settings} collisions={}", random.pick(&COLLISIONS));
    (Case::new(knudsen, geometry, span).expect("a case"), settings, result.into(), drive.contains('V'))
}
