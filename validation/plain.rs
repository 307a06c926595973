//! The plain problems of the accuracy map. `src/range` matches each drive of a case with the nearest of them.

use lr26::Geometry::{self, Channel, Cylinder, Sphere};
use std::f64::consts::TAU;

/// The ratios of the outer radius to the inner. 1 is the channel, and on a sphere the last is infinite.
const RATIOS: [f64; 6] = [1.0, 1.2, 1.6, 3.0, 10.0, 1000.0];
/// Creep and flow rates depend on the collisions, so their problems have a row for each set. `gu-emerson` stands for `maxwell` too.
const ALL_COLLISIONS: [&str; 4] = ["gu-emerson", "bgk", "shakhov", "hard-spheres"];
/// The radians of an oscillation in a flight across the gas. At the first, only the damping tells it from a steady flow.
const RADIANS: [f64; 6] = [0.03, 0.3, 1.0, 2.0, 4.0, 8.0];
/// The error in the damping of a gas that is compressed as a whole grows with Kn, until a free flight lasts a radian.
const SQUEEZE_FILM: f64 = 0.001;
const MOVING: &str = "walls.inner.velocity.r=cos(theta) walls.inner.velocity.theta=-sin(theta)";

/// One plain problem.
#[derive(Clone)]
pub struct Plain {
    pub name: &'static str,
    /// Empty if the hard spheres, or over an oscillating plate Shakhov's model, stand for all that have no row.
    pub collisions: &'static str,
    pub shape: f64,
    pub geometry: Geometry,
    pub span: [f64; 2],
    /// That of its local Knudsen number; `None` if that number is the frequency times Kn.
    pub length: Option<f64>,
    pub settings: String,
    pub result: &'static str,
}

/// A problem whose Knudsen number is on the unit of length.
fn unit(name: &'static str, geometry: Geometry, span: [f64; 2], settings: &str, result: &'static str) -> Plain {
    Plain { name, collisions: "", shape: 1.0, geometry, span, length: Some(1.0), settings: settings.into(), result }
}

fn pipe(name: &'static str, settings: &str) -> Plain {
    unit(name, Cylinder, [0.0, 1.0], settings, "mass_flow")
}

fn sphere(name: &'static str, settings: &str, result: &'static str) -> Plain {
    unit(name, Sphere, [1.0, f64::INFINITY], settings, result)
}

/// A problem at each of some `ratios` of the radii, whose Knudsen number is on `a (1 - a/b)`.
fn shells(name: &'static str, geometry: Geometry, ratios: &[f64], settings: &str, result: &'static str) -> Vec<Plain> {
    let at_ratio = |&shape: &f64| Plain {
        shape,
        length: Some(1.0 - 1.0 / shape),
        ..unit(name, geometry, [1.0, shape], settings, result)
    };
    ratios.iter().map(at_ratio).collect()
}

/// A drive on the first wall, between two walls at each ratio of their radii.
fn between_walls(name: &'static str, geometry: Geometry, settings: &str, result: &'static str) -> Vec<Plain> {
    let is_duct = result == "mass_flow";
    let at_ratio = |shape: f64| {
        let settings = String::from(settings);
        let plain = Plain { name, collisions: "", shape, geometry, span: [1.0, shape], length: None, settings, result };
        match shape {
            1.0 if result == "drag" || name.ends_with("source") => None,
            1.0 => {
                let renamed =
                    [("inner", "lower"), ("outer", "upper"), (".phi", ".x"), (".z", ".x"), ("r*sin(theta)", "1")];
                let settings = renamed.iter().fold(plain.settings.clone(), |text, (from, to)| text.replace(from, to));
                let result = ["lower.heat_flux", "lower.mass_flux", "mass_flow"]
                    .into_iter()
                    .find(|plane| plane.replace("lower", "inner") == result)
                    .unwrap_or("lower.shear_x");
                Some(Plain { geometry: Channel, span: [0.0, 1.0], length: Some(1.0), settings, result, ..plain })
            }
            1000.0 if name.ends_with("source") => None,
            1000.0 if geometry == Sphere => {
                let settings = plain.settings.replace("walls.outer.evaporation=1", "");
                Some(Plain { span: [1.0, f64::INFINITY], length: Some(1.0), settings, ..plain })
            }
            _ => Some(Plain { length: Some(if is_duct { shape - 1.0 } else { 1.0 - 1.0 / shape }), ..plain }),
        }
    };
    RATIOS.into_iter().filter_map(at_ratio).collect()
}

/// Steady fluxes and forces, whose errors hardly depend on the collisions.
fn fluxes_and_forces() -> Vec<Plain> {
    const WARM: &str = "walls.inner.temperature=1";
    const OPEN: &str = "walls.inner.pressure=1 walls.inner.evaporation=1 walls.outer.evaporation=1";
    let mut all: Vec<Plain> = [
        ("cylinder heat", Cylinder, WARM, "inner.heat_flux"),
        ("cylinder evaporation", Cylinder, OPEN, "inner.mass_flux"),
        ("cylinder turning", Cylinder, "walls.inner.velocity.phi=1", "inner.torque"),
        ("cylinder sliding", Cylinder, "walls.inner.velocity.z=1", "inner.shear_z"),
        ("cylinder drag", Cylinder, &MOVING.replace("theta", "phi"), "drag"),
        ("cylinder source", Cylinder, "drive.heat_source=1", "inner.heat_flux"),
        ("sphere heat", Sphere, WARM, "inner.heat_flux"),
        ("sphere evaporation", Sphere, OPEN, "inner.mass_flux"),
        ("sphere turning", Sphere, "walls.inner.velocity.phi=r*sin(theta)", "inner.torque"),
        ("sphere drag", Sphere, MOVING, "drag"),
        ("sphere source", Sphere, "drive.heat_source=1", "inner.heat_flux"),
    ]
    .into_iter()
    .flat_map(|(name, geometry, settings, result)| between_walls(name, geometry, settings, result))
    .collect();

    all.extend([
        sphere("droplet drag", "drive.far_velocity=1 walls.inner.evaporation=1", "drag"),
        sphere("droplet heat", "walls.inner.temperature=1 walls.inner.evaporation=1", "inner.heat_flux"),
        sphere("lone blowing sphere", "walls.inner.velocity.r=1", "inner.normal_stress"),
    ]);
    for (name, key, values) in [
        ("lone liquid sphere", "viscosity", [0.0, 1.0, 30.0]),
        ("lone porous sphere", "permeability", [0.0, 2.0, 100.0]),
    ] {
        let at = |value: f64| Plain {
            shape: 1.0 + value,
            ..sphere(name, &format!("drive.far_velocity=1 walls.inner.{key}={value}"), "drag")
        };
        all.extend(values.map(at));
    }

    let specular = format!("{MOVING} walls.inner.accommodation=0");
    let ratios = [1.2, 3.0, 10.0, 1000.0];
    all.extend(shells("specular sphere drag", Sphere, &ratios, &specular, "drag"));
    all.extend(shells("specular cylinder drag", Cylinder, &ratios, &specular.replace("theta", "phi"), "drag"));
    let (drop, ratios) = ("drive.pressure_drop=1", [1.2, 3.0, 10.0, 100.0, 1000.0]);
    all.extend(shells("wire shear", Cylinder, &ratios, drop, "inner.shear_z"));
    let held_inside = format!("{drop} walls.outer.accommodation=0");
    all.extend(shells("flow held inside", Cylinder, &ratios, &held_inside, "mass_flow"));
    let held_outside = format!("{drop} walls.inner.accommodation=0");
    all.extend(shells("flow held outside", Cylinder, &[1.2, 3.0, 10.0], &held_outside, "mass_flow"));

    // With the simple collision models, these errors are up to twice as large. Their rows follow the common one.
    let with_simple_collisions = |plain: Plain| {
        let differs = ["drag", "inner.mass_flux", "inner.normal_stress"].contains(&plain.result);
        let sets = if differs { &["", "bgk", "shakhov"][..] } else { &[""] };
        sets.iter().map(move |&collisions| Plain { collisions, ..plain.clone() })
    };
    all.into_iter().flat_map(with_simple_collisions).collect()
}

/// Flow rates, and the forces that are due to creep.
fn flows() -> Vec<Plain> {
    let mut creeping = between_walls("creep", Cylinder, "drive.temperature_drop=1", "mass_flow");
    creeping.retain(|plain| [1.0, 3.0, 1000.0].contains(&plain.shape));
    creeping.push(pipe("pipe creep", "drive.temperature_drop=1"));
    let mut flowing = between_walls("flow", Cylinder, "drive.pressure_drop=1", "mass_flow");
    flowing.retain(|plain| [1.0, 3.0, 10.0, 1000.0].contains(&plain.shape));
    flowing.push(pipe("pipe flow", "drive.pressure_drop=1"));
    for (name, drive, conductivities) in [
        ("thermophoresis", "drive.far_temperature_gradient=1", &[0.0, 10.0, 100.0, 1e4][..]),
        ("photophoresis", "walls.inner.heating=cos(theta)", &[0.0, 100.0]),
    ] {
        for conductivity in conductivities {
            let plain = sphere(name, &format!("{drive} walls.inner.conductivity={conductivity}"), "drag");
            creeping.push(Plain { shape: 2.0 + conductivity, ..plain });
        }
    }
    // The shape is the evaporation coefficient times the latent heat, to which the recoil is in proportion.
    const LATENT_HEAT: f64 = 15.0;
    for (name, drive) in [
        ("volatile thermophoresis", "drive.far_temperature_gradient=1"),
        ("volatile photophoresis", "walls.inner.heating=cos(theta)"),
    ] {
        for shape in [0.15, 1.5, 15.0] {
            let vapour = format!("evaporation={} walls.inner.latent_heat={LATENT_HEAT}", shape / LATENT_HEAT);
            let settings = format!("{drive} walls.inner.conductivity=10 walls.inner.{vapour}");
            creeping.push(Plain { shape, ..sphere(name, &settings, "drag") });
        }
    }
    creeping.push(pipe("specular pipe creep", "drive.temperature_drop=1 walls.outer.accommodation=0.05"));
    let with_all_collisions = |plain: Plain| ALL_COLLISIONS.map(|collisions| Plain { collisions, ..plain.clone() });
    creeping.into_iter().chain(flowing).flat_map(with_all_collisions).collect()
}

/// Rigid spheres with about the masses and the sizes of helium and nitrogen. The shape is the ratio of their moles.
fn diffusion() -> Vec<Plain> {
    let mut all = Vec::new();
    for shape in [0.02, 1.0, 50.0] {
        let light = format!("species.A.fraction={shape} species.A.molar_mass=4 species.A.diameter=2.2");
        let mixed = |drive: &str| format!("{light} species.B.molar_mass=28 species.B.diameter=3.7 drive.{drive}.A=1");
        let diffusing = [
            unit("diffusion creep", Channel, [0.0, 1.0], &mixed("fraction_drop"), "mass_flow"),
            pipe("pipe diffusion creep", &mixed("fraction_drop")),
            sphere("diffusiophoresis", &mixed("far_fraction_gradient"), "drag"),
        ];
        all.extend(diffusing.map(|plain| Plain { shape, ..plain }));
    }

    all
}

/// Data that vary along a plane wall, or in time under a half-space.
fn waves() -> Vec<Plain> {
    let mut all = Vec::new();
    for (wave, oscillating, datum, result) in [
        ("heat wave", "oscillating heat", "temperature", "lower.heat_flux"),
        ("evaporation wave", "oscillating evaporation", "evaporation=1 walls.lower.pressure", "lower.mass_flux"),
        ("sliding wave", "oscillating shear", "velocity.x", "lower.shear_x"),
        ("pumping wave", "oscillating piston", "velocity.y", "lower.normal_stress"),
    ] {
        for shape in [0.2, 1.0, 4.0] {
            let settings = format!("geometry.period={TAU} walls.lower.{datum}=cos(x)");
            all.push(Plain { shape, ..unit(wave, Channel, [0.0, shape], &settings, "entropy") });
        }
        let settings = format!("walls.lower.{datum}=1");
        all.push(Plain { length: None, ..unit(oscillating, Channel, [0.0, f64::INFINITY], &settings, result) });
    }
    all
}

/// An oscillation in a closed gas. The shape is the frequency times the gap.
fn confined() -> Vec<Plain> {
    // Each kind's name, with its setting and its result at the wall `W`.
    let of_kinds = |geometry: Geometry| {
        let mut kinds = vec![("heat", "W.temperature=1", "heat_flux"), ("evaporation", "W.pressure=1", "mass_flux")];
        kinds.extend(match geometry {
            Channel => &[("piston", "W.velocity.y=1", "normal_stress"), ("shear", "W.velocity.x=1", "shear_x")][..],
            Cylinder => &[
                ("piston", "W.velocity.r=1", "normal_stress"),
                ("shear", "W.velocity.z=1", "shear_z"),
                ("turning", "W.velocity.phi=1", "torque"),
            ],
            _ => &[("piston", "W.velocity.r=1", "normal_stress"), ("turning", "W.velocity.phi=r*sin(theta)", "torque")],
        });
        kinds
    };
    // The gas, the wall that drives it, and any other wall.
    let gases = [
        ("channel", Channel, [0.0, 1.0], &["lower", "upper"][..]),
        ("cylinder cavity", Cylinder, [0.0, 1.0], &["outer"]),
        ("sphere cavity", Sphere, [0.0, 1.0], &["outer"]),
        ("cylinder shell", Cylinder, [1.0, 4.0], &["inner", "outer"]),
        ("sphere shell", Sphere, [1.0, 4.0], &["inner", "outer"]),
    ];
    let mut steady = vec![
        unit("confined flow in a channel", Channel, [0.0, 1.0], "drive.pressure_drop=1", "mass_flow"),
        pipe("confined flow in a cylinder cavity", "drive.pressure_drop=1"),
    ];
    for (gas, geometry, span, walls) in gases {
        for (kind, setting, result) in of_kinds(geometry) {
            let mut settings = setting.replace('W', &format!("walls.{}", walls[0]));
            for wall in walls.iter().filter(|_| kind == "evaporation") {
                settings += &format!(" walls.{wall}.evaporation=1");
            }
            let (name, result) = (format!("confined {kind} in a {gas}"), format!("{}.{result}", walls[0]));
            let length = Some(if span[0] == 0.0 { 1.0 } else { 1.0 - 1.0 / span[1] });
            steady.push(Plain { length, ..unit(name.leak(), geometry, span, &settings, result.leak()) });
        }
    }
    let at_frequencies = |plain: Plain| {
        let compresses =
            plain.name.contains("piston") || (plain.name.contains("heat") && plain.name.ends_with("cavity"));
        let radians = compresses.then_some(SQUEEZE_FILM).into_iter().chain(RADIANS);
        radians.map(move |shape| {
            let frequency = shape / (plain.span[1] - plain.span[0]);
            Plain { shape, settings: format!("{} frequency={frequency}", plain.settings), ..plain.clone() }
        })
    };
    steady.into_iter().flat_map(at_frequencies).collect()
}

pub fn problems() -> Vec<Plain> {
    [fluxes_and_forces(), flows(), diffusion(), waves(), confined()].concat()
}
