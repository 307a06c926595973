//! Small drives, slow flow, fast relaxation and a dilute gas: each warns where it fails, with the likely size.

use crate::support::{Folder, lr26};

const ROOM: &str = "gas = { name = 'air', pressure = '1 atm', temperature = '20 degC' }\n";

/// The name and the words of each warning of a case, with some further `arguments`.
fn warnings(case: &str, arguments: &str) -> Vec<(String, String)> {
    let json = Folder::new().write("a.toml", case).run(&format!("run a.toml {arguments} --json")).json();
    let texts = |key: &str| serde_json::from_value::<Vec<String>>(json[key].clone()).unwrap();
    texts("warning_names").into_iter().zip(texts("warnings")).collect()
}

#[track_caller]
fn warns(case: &str, arguments: &str, name: &str) -> String {
    let all = warnings(case, arguments);
    all.iter().find(|own| own.0 == name).unwrap_or_else(|| panic!("no {name} in {all:?}")).1.clone()
}

#[track_caller]
fn is_silent(case: &str, arguments: &str) {
    assert_eq!(warnings(case, arguments), []);
}

/// Asserts that the number after the last of some `words` in a `text` is within a `factor` of the `expected` one.
#[track_caller]
fn gives(text: &str, words: &str, expected: f64, factor: f64) {
    let after = text.rsplit_once(words).unwrap_or_else(|| panic!("no `{words}` in: {text}")).1.trim_start();
    let digits = after.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap();
    let number: f64 = digits.trim_end_matches('.').parse().unwrap();
    assert!((number / expected).ln().abs() <= factor.ln(), "{expected} was expected after `{words}` in: {text}");
}

/// By Stefan's law the flux goes as `ln(x_wall / x)` of the air, and linear theory has `x_wall / x - 1`. At 369 K
/// steam has 87.2 kPa, so the air has 13.9% at the wall.
#[test]
fn a_little_air_holds_back_condensing_steam() {
    let case = "gas = { name = 'H2O:0.97, air:0.03', pressure = '1 atm', temperature = '372.5 K' }
        geometry = { kind = 'sphere', span = ['80 um', inf] }
        walls.inner = { liquid = 'water', temperature = '369 K' }";
    let (text, piled) = (warns(case, "", "convection"), 0.139 / 0.03_f64);
    assert!(text.contains("carries air"), "{text}");
    gives(&text, "changes by", 100.0 * (piled - 1.0), 1.25);
    gives(&text, "factor of about", (piled - 1.0) / piled.ln(), 1.3);
    is_silent(case, "--set walls.inner.temperature=372.25K --set gas.temperature=372.3K");
}

/// Bernoulli's nozzle passes `A sqrt(2 rho dp)`, and a choked one `0.685 A p / sqrt(RT)`. A tube passes less than
/// either, and a short one at least half.
#[test]
fn a_short_tube_passes_no_more_than_a_nozzle() {
    let tube = "gas = { name = 'air', temperature = '20 degC' }
        geometry = { kind = 'cylinder', span = [0, '0.4 mm'], length = '5 mm' }
        ends = { inlet.pressure = '100300 Pa', outlet.pressure = '100000 Pa' }";
    let (area, energy) = (std::f64::consts::PI * 0.4e-3_f64.powi(2), 287.0 * 293.15_f64);
    for (arguments, nozzle) in [
        ("", area * (2.0 * 1e5 / energy * 300.0).sqrt()),
        ("--set ends.outlet.pressure=0 --set model=nsf", 0.685 * area * 100_300.0 / energy.sqrt()),
    ] {
        let run = Folder::new().write("a.toml", tube).run(&format!("run a.toml {arguments} --json"));
        let least = run.json()["si"]["mass_flow"]["value"].as_f64().unwrap() / nozzle;
        let all = warnings(tube, arguments);
        let text = &all.iter().find(|own| own.1.contains("speeding it up")).unwrap().1;
        gives(text, "likely about", 1.4 * least, 1.45);
    }
    is_silent(tube, "--set geometry.length=1m");
}

/// Dennis, Singh and Ingham (1980) have a torque coefficient of `6.45 / sqrt(Re) + 32.1 / Re`, and Stokes `16 pi / Re`.
#[test]
fn a_fast_rotor_is_no_slow_flow() {
    let rotor = format!(
        "{ROOM}geometry = {{ kind = 'sphere', span = ['3 mm', inf] }}\nwalls.inner.velocity.phi = '1000 rad/s'"
    );
    let (text, reynolds) = (warns(&rotor, "", "inertia"), 1000.0 * 9e-6 / 1.51e-5_f64);
    gives(&text, "Reynolds number is", reynolds, 1.05);
    gives(&text, "likely about", (6.45 * reynolds.sqrt() + 32.1) / (16.0 * std::f64::consts::PI), 1.2);
    is_silent(&rotor, "--set walls.inner.velocity.phi=5rad/s");
}

/// Taylor's vortices start at a Reynolds number of 68 on the gap, if the radii are as 1 to 2. Only an inner cylinder
/// brings them.
#[test]
fn a_turning_cylinder_warns_from_taylors_onset() {
    let gap = format!("{ROOM}geometry = {{ kind = 'cylinder', span = ['10 mm', '20 mm'] }}");
    assert!(warns(&gap, "--set walls.inner.velocity.phi=0.2m/s", "inertia").contains("Taylor"));
    is_silent(&gap, "--set walls.inner.velocity.phi=0.09m/s");
    is_silent(&gap, "--set walls.outer.velocity.phi=0.2m/s");
}

/// Poiseuille's mean speed is `a^2 G / (8 mu)`.
#[test]
fn a_parallel_flow_warns_only_once_it_is_turbulent() {
    let pipe = format!("{ROOM}geometry = {{ kind = 'cylinder', span = [0, '8 mm'] }}\ndrive.pressure_drop = '20 Pa/m'");
    let speed = 64e-6 * 20.0 / (8.0 * 1.82e-5);
    gives(&warns(&pipe, "", "turbulence"), "Reynolds number is about", speed * 16e-3 / 1.51e-5, 1.1);
    is_silent(&pipe, "--set drive.pressure_drop=3Pa/m");
    let plates = format!("{ROOM}geometry = {{ kind = 'channel', span = [0, '10 mm'] }}");
    warns(&plates, "--set walls.upper.velocity.x=10m/s", "turbulence");
    is_silent(&plates, "--set walls.upper.velocity.x=1m/s");
}

/// With suction at `Re = v h / nu`, the shear on one plate is `Re / (1 - exp(-Re))` times Couette's. Along a pipe,
/// Taylor's dispersion is `1 + Pe^2 / 48` times diffusion.
#[test]
fn a_uniform_flow_carries_momentum_across_and_heat_along() {
    let plates = format!("{ROOM}geometry = {{ kind = 'channel', span = [0, '1 mm'] }}");
    let through = "--set walls.lower.velocity.y=0.3m/s --set walls.upper.velocity.y=0.3m/s";
    let text = warns(&plates, &format!("{through} --set walls.upper.velocity.x=1m/s"), "inertia");
    gives(&text, "factor of about", 0.3 * 1e-3 / 1.51e-5, 1.2);
    is_silent(&plates, &format!("{through} --set walls.lower.velocity.x=1m/s --set walls.upper.velocity.x=1m/s"));
    let pipe = format!("{ROOM}geometry = {{ kind = 'cylinder', span = [0, '5 mm'] }}\ndrive.pressure_drop = '1 Pa/m'");
    let peclet = 25e-6 / (8.0 * 1.82e-5) * 5e-3 / 2.13e-5_f64;
    let text = warns(&pipe, "--set drive.temperature_drop=10K/m", "convection");
    gives(&text, "factor of about", 1.0 + peclet * peclet / 48.0, 1.3);
}

/// Schiller and Naumann's drag is `1 + 0.15 Re^0.687` times Stokes', on the diameter.
#[test]
fn a_falling_drop_has_more_drag_than_stokes_gives() {
    let sphere = format!("{ROOM}geometry = {{ kind = 'sphere', span = ['50 um', inf] }}");
    let excess = 0.15 * (0.29 * 1e-4 / 1.51e-5_f64).powf(0.687);
    let text = warns(&sphere, "--set drive.far_velocity=0.29m/s", "inertia");
    gives(&text, "likely about", 100.0 * excess / (1.0 + excess), 1.15);
    is_silent(&sphere, "--set drive.far_velocity=1cm/s");
    // The same flow, driven by another key.
    let moved = "--set 'walls.inner.velocity={ r = \"0.29*cos(theta) m/s\", theta = \"-0.29*sin(theta) m/s\" }'";
    gives(&warns(&sphere, moved, "inertia"), "likely about", 100.0 * excess / (1.0 + excess), 1.15);
    let warm = "--set drive.far_velocity=0.29m/s --set walls.inner.temperature=300K";
    assert!(warns(&sphere, warm, "convection").contains("carries heat"));
}

/// At 20 kHz and a humidity of 50%, ISO 9613-1 has 524 dB/km, of which 64 are classical and rotational.
#[test]
fn the_vibration_of_room_air_damps_sound() {
    let plate = format!("{ROOM}geometry = {{ kind = 'channel', span = [0, inf] }}\nfrequency = '20 kHz'");
    let text = warns(&plate, "--set gas.humidity=0.5 --set walls.lower.velocity.y=1mm/s", "vibration");
    gives(&text, "likely about", 524.0 / 64.0, 1.2);
    is_silent(&plate, "--set walls.lower.velocity.x=1mm/s");
    let slow = "--set geometry.span.1=1mm --set gas.name=CO2 --set frequency=0.01Hz --set walls.lower.temperature=294K";
    is_silent(&plate, slow);
    is_silent(&plate, "--set gas.name=argon --set walls.lower.velocity.y=1mm/s");
}

/// BGK's Prandtl number is 1, and that of air is 0.71.
#[test]
fn bgk_warns_of_its_conductivity() {
    let gap =
        format!("{ROOM}geometry = {{ kind = 'channel', span = [0, '1 mm'] }}\nwalls.lower.temperature = '21 degC'");
    gives(&warns(&gap, "--set collisions=bgk", "wrong_conductivity"), "about", 29.0, 1.3);
    is_silent(&gap, "--set collisions=shakhov");
}

/// The dilute gas's viscosity over the true one is CoolProp's.
#[test]
fn a_dense_gas_warns_of_its_viscosity() {
    let gap = "geometry = { kind = 'channel', span = [0, '1 um'] }\nwalls.upper.velocity.x = '1 mm/s'";
    for (gas, pressure, temperature, ratio) in [("CH4", 300, 350, 0.583), ("N2", 200, 325, 0.803)] {
        let state =
            format!("--set gas.name={gas} --set gas.pressure={pressure}bar --set gas.temperature={temperature}K");
        gives(&warns(gap, &state, "dense_gas"), "viscosity is roughly", 100.0 * (1.0 - ratio), 1.2);
    }
}

#[test]
fn verify_passes_on_a_strong_drive() {
    let hot = "verify argon-particle --unset drive --formula 'drag = 0' --set walls.inner.temperature";
    lr26(&format!("{hot}=400K")).expect(0, &["too strong for linear theory"]);
    assert!(!lr26(&format!("{hot}=301K")).expect(0, &[]).err.contains("too strong"));
}
