//! Cases in SI units, named gases, and the results that the trades quote.

use crate::support::{Folder, lr26};
use approx::assert_relative_eq;
use lr26::{Case, Result, Solution};
use std::f64::consts::{PI, SQRT_2, TAU};

/// Argon at 300 K and 100 Pa, with a round viscosity and a length of 1 mm.
const GAS: [(&str, &str); 5] = [
    ("gas.viscosity", "22.7 uPa s"),
    ("gas.molar_mass", "39.948 g/mol"),
    ("gas.pressure", "1 mbar"),
    ("gas.temperature", "26,85 \u{b0}C"),
    ("gas.length", "1mm"),
];
const VISCOSITY: f64 = 22.7e-6;
/// `RT` of that gas, in J/kg.
const ENERGY: f64 = 8.314_462_618_153 / 0.039_948 * 300.0;

fn in_gas(name: &str) -> Result<Case> {
    Case::shipped(name)?.with_all(GAS)
}

fn si(solution: &Solution, name: &str) -> f64 {
    solution.result_in_si(name).unwrap().0.value()
}

/// Each bare number is worked out here from the table of units in `docs/conventions.md`.
#[test]
fn a_value_with_a_unit_is_its_bare_number() -> Result<()> {
    let speed = ENERGY.sqrt();
    let time = 1e-3 / speed;
    let density = 100.0 / ENERGY;
    let spin = 100.0 * PI * time;
    let pairs = [
        ("sphere-drag", "drive.far_velocity", "25 cm/s", (0.25 / speed).to_string()),
        ("thermophoresis", "drive.far_temperature_gradient", "100 K/cm", (10.0 / 300.0).to_string()),
        ("transpiration", "drive.temperature_drop", "3 degC/mm", "0.01".into()),
        ("poiseuille", "drive.pressure_drop", "10 Pa/m", "1e-4".into()),
        ("poiseuille", "drive.force.z", "2 kN/m^3", "0.02".into()),
        ("poiseuille", "drive.force.z", "9.8 m/s^2", (9.8 * density * 1e-5).to_string()),
        ("poiseuille", "drive.heat_source", "1 W/cm3", (1e6 * time / 100.0).to_string()),
        ("poiseuille", "drive.mass_source", "2*y kg/(m^3 s)", format!("2*y*{}", time / density)),
        ("poiseuille", "geometry.span", "[-0,2 mm; 800um]", "[-0.2, 0.8]".into()),
        ("pipe", "geometry.span.1", "0.1in", "2.54".into()),
        ("knudsen-pump", "geometry.period", "2*3000 um", "6".into()),
        ("oscillating-plate", "frequency", "14 kHz", (TAU * 14e3 * time).to_string()),
        ("oscillating-plate", "frequency", "88000 rad/s", (88e3 * time).to_string()),
        ("start-up", "time.end", "20 \u{b5}s", (20e-6 / time).to_string()),
        ("start-up", "initial.T", "303 K", "0.01".into()),
        ("droplet-pressure", "walls.inner.pressure", "0.101 kPa", "0.01".into()),
        ("heated-shell", "walls.inner.temperature", "26.85 + 3*cos(theta) degC", "0.01*cos(theta)".into()),
        ("rotating-sphere", "walls.inner.velocity.phi", "3000 rpm", format!("{spin}*r*sin(theta)")),
        ("cylindrical-couette", "walls.outer.velocity.phi", "50 Hz", format!("{spin}*r")),
    ];
    for (name, key, with_unit, bare) in pairs {
        let solution = in_gas(name)?.with(key, with_unit)?.solve()?;
        let expected = in_gas(name)?.with(key, bare)?.solve()?;
        for (result, value) in expected.results() {
            let found = solution.result(result)?;
            let allowed = 1e-10 * value.complex().norm() + 3.0 * (value.error() + found.error()) + 1e-18;
            assert!((found.complex() - value.complex()).norm() <= allowed, "{key} = {with_unit}: {result}");
        }
    }
    Ok(())
}

/// Without collisions, a diffuse wire loses `p sqrt(2RT/pi) dT/T`.
#[test]
fn a_pirani_gauge_is_just_under_free_flow_and_runs_again_from_its_file() {
    let folder = Folder::new();
    let json = folder.run("run pirani-gauge --json -o gauge.h5").expect(0, &[]).json();
    let free = 4.0 * (2.0 * 8.314_463 / 0.039_948 * 293.15 / PI).sqrt() * 3.0 / 293.15;
    let share = json["si"]["inner.heat_flux"]["value"].as_f64().unwrap() / free;
    assert!((0.995..1.0).contains(&share), "{share}");
    assert_eq!(json["warnings"], serde_json::json!([]));
    assert_eq!(folder.run("run gauge.h5 --json").json()["si"], json["si"]);
}

/// The noble gases are from the tables that `src/case/gases.rs` credits; the others are CoolProp 8's at zero density.
#[test]
fn a_named_gas_has_its_viscosity() -> Result<()> {
    let known = [
        ("He", 4.0026, 100.0, 9.552_92),
        ("helium", 4.0026, 2000.0, 77.2487),
        ("Ne", 20.1797, 200.0, 24.1215),
        ("Argon", 39.948, 50.0, 4.319_46),
        ("Ar", 39.948, 300.0, 22.6914),
        ("krypton", 83.798, 1000.0, 66.2527),
        ("Xe", 131.293, 200.0, 15.608),
        ("air", 28.965, 300.0, 18.523),
        ("N2", 28.013, 300.0, 17.834),
        ("oxygen", 31.999, 300.0, 20.631),
        ("H2", 2.0159, 300.0, 8.938),
        ("carbon dioxide", 44.01, 300.0, 14.994),
        ("water vapor", 18.015, 300.0, 9.768),
    ];
    for (name, grams, kelvins, viscosity) in known {
        let case = Case::shipped("couette")?.with("gas.name", name)?.with("gas.temperature", kelvins)?;
        let solution = case.with_all([("gas.pressure", 1.0), ("gas.length", 1.0)])?.solve()?;
        let speed = (8314.463_f64 / grams * kelvins).sqrt();
        assert_relative_eq!(solution.knudsen(), 1e-6 * viscosity * speed, max_relative = 5e-3);
    }
    Ok(())
}

#[test]
fn a_unit_that_does_not_fit_is_refused_with_an_example() {
    let refusals = [
        ("squeeze-film --set gas.pressure=3K", ["`gas.pressure`", "0.04 mbar"]),
        ("squeeze-film --set gas.pressure=3mpa", ["unknown unit", "0.04 mbar"]),
        ("squeeze-film --set gas.pressure=1,013mbar", ["thousands", "`gas.pressure`"]),
        ("squeeze-film --set frequency=5/s", ["`frequency`", "14 kHz"]),
        ("squeeze-film --set walls.upper.velocity.x=3rpm", ["velocity.x", "0.25 m/s"]),
        ("squeeze-film --set walls.upper.temperature=-3K", ["absolute zero", "whole value"]),
        ("squeeze-film --set walls.upper.accommodation=1m", ["pure number", "accommodation"]),
        ("squeeze-film --set geometry.span=[3um,2um]", ["ascend", "`geometry.span`"]),
        ("squeeze-film --set geometry.span=[0,2]", ["`gas.length` is missing", "2 um"]),
        ("squeeze-film --set gas.temperature=20", ["from 50 K", "degC"]),
        ("squeeze-film --set gas.name=argn", ["did you mean `argon`", "`gas.name`"]),
        ("squeeze-film --at y=1s", ["dimension", "y=3um"]),
        ("squeeze-film --set knudsen=1", ["[gas]", "`frequency`"]),
        ("poiseuille --at y=1um", ["[gas]", "`y`"]),
    ];
    for (arguments, parts) in refusals {
        lr26(&format!("run {arguments}")).expect(2, &parts);
    }
    lr26("sweep squeeze-film --vary gas.pressure=1,2,5mbar").expect(2, &["every value its unit"]);
    lr26("sweep squeeze-film --vary gas.pressure=1Pa:1K:3").expect(2, &["dimension"]);
}

#[test]
fn a_number_that_is_plainly_meant_otherwise_is_pointed_out() {
    let doubts = [
        ("--set gas.length=2e-6 --set geometry.span=[0,2e-6]", "\"2e-6 m\""),
        ("--set frequency=140", "\"140 Hz\""),
        ("--unset frequency --unset walls --set time.end=2e-6", "\"2e-6 s\""),
        ("--set gas.name=neon --set gas.temperature=20", "\"20 degC\""),
        ("--set gas.molar_mass=4g/mol", "but argon has"),
        ("--set walls.lower.temperature=3K", "whole value"),
        ("--set walls.upper.velocity.x=0.25", "too strong"),
    ];
    for (settings, doubt) in doubts {
        let run = lr26(&format!("run squeeze-film {settings}"));
        assert!(run.err.contains(doubt), "{settings}: {}", run.err);
    }
    assert_eq!(lr26("run squeeze-film").expect(0, &["14000 Hz", "[0, 2e-6] m", "-0.001 m/s"]).err, "");
    lr26("run argon-particle").expect(0, &["0.24987"]);
}

/// In a pipe the balance of momentum alone gives `sigma_rz = r drop / 2`.
#[test]
fn fields_come_in_si_units() {
    let folder = Folder::new();
    let case = "[gas]\nname = 'He'\npressure = '2 Torr'\ntemperature = '300 K'\n\
        [geometry]\nkind = 'cylinder'\nspan = [0, '4 mm']\n[drive]\npressure_drop = '10 Pa/m'";
    let run = folder.write("pipe.toml", case).run("run pipe.toml --at r=1,5mm,phi=90deg --json -o a.csv -o a.h5");
    let probe = &run.expect(0, &[]).json()["probes_si"][0];
    assert_relative_eq!(probe["sigma_rz"]["value"].as_f64().unwrap(), 7.5e-3, max_relative = 1e-8);
    assert_relative_eq!(probe["phi"]["value"].as_f64().unwrap(), PI / 2.0);

    let table = folder.text("a.csv");
    let last = |name: &str| {
        let column = table.lines().next().unwrap().split(',').position(|heading| heading == name).unwrap();
        table.lines().last().unwrap().split(',').nth(column).unwrap().parse::<f64>().unwrap()
    };
    assert_relative_eq!(last("r_si"), 4e-3);
    assert_relative_eq!(last("sigma_rz_si"), 0.02, max_relative = 1e-8);
    folder.run("verify pipe.toml --table a.csv").expect(0, &[]);
    folder.run("plot a.h5 -o a.svg").expect(0, &[]);
    assert!(["r (mm)", "velocity (m/s)", "stress (Pa)"].iter().all(|label| folder.text("a.svg").contains(label)));
}

#[test]
fn a_sweep_with_units_has_numbers_on_its_axes() {
    let folder = Folder::new();
    let sweep = "sweep squeeze-film --vary gas.pressure=0,1kPa:0,1bar:3:log --vary frequency=500kHz,2MHz";
    let json = folder.run(&format!("{sweep} --json -o a.csv")).expect(0, &[]).json();
    assert_eq!(json["points"][3]["settings"], serde_json::json!({"gas.pressure": 1000.0, "frequency": 2e6}));
    assert!(folder.text("a.csv").starts_with("gas.pressure,frequency [Hz],"));
    folder.run("verify squeeze-film --table a.csv").expect(0, &[]);
}

/// A slow squeeze is isothermal, so Boyle's law gives `dp = p v / (i omega H)` on both plates.
#[test]
fn a_slowly_squeezed_film_obeys_boyle() -> Result<()> {
    for model in ["r26", "kinetic"] {
        let settings = [("model", model), ("collisions", "bgk"), ("gas.pressure", "0.1 atm")];
        let solution = Case::shipped("squeeze-film")?.with_all(settings)?.solve()?;
        for name in ["lower.normal_stress", "upper.normal_stress"] {
            let stress = solution.result_in_si(name).unwrap().0.complex();
            assert_relative_eq!(stress.im, -10132.5 * 1e-3 / (TAU * 14e3 * 2e-6), max_relative = 1e-4);
        }
    }
    Ok(())
}

#[test]
fn reduced_flow_rates_are_those_of_the_literature() -> Result<()> {
    // Sharipov, CERN-2007-003, Table 1, second-hand: the S-model in a pipe at a rarefaction of 0.1.
    let pipe = Case::shipped("pipe")?.with_all([("model", "kinetic"), ("collisions", "shakhov")])?;
    let pipe = pipe.with_all([("rarefaction", 0.05), ("geometry.span.1", 2.0), ("drive.pressure_drop", -3.0)])?;
    assert_relative_eq!(pipe.solve()?.result("G_P")?.value(), 1.4101, max_relative = 2e-3);

    // By Onsager's relation, `G_T` is also the heat flow of a pressure drop.
    let wide = |name: &str| Case::shipped(name)?.with("geometry.span", [0.0, 3.0]);
    let heat_flow = wide("poiseuille")?.solve()?.result("heat_flow")?.value();
    let creep = wide("transpiration")?.with("drive.temperature_drop", 0.5)?.solve()?;
    assert_relative_eq!(creep.result("G_T")?.value(), -SQRT_2 * heat_flow / 9.0, max_relative = 1e-8);
    assert!(creep.result("G_P").is_err());

    let mixed = Case::shipped("poiseuille")?.with("walls.upper.velocity.x", 1.0)?.solve()?;
    assert!(mixed.result("G_P").is_err() && mixed.result("specific_conductance").is_err());
    Ok(())
}

#[test]
fn conductance_and_slip_correction_have_their_classical_limits() -> Result<()> {
    // Hagen and Poiseuille: C l = pi b^4 p / (8 mu), and H^3 p / (12 mu) per unit width.
    let dense = |name: &str| in_gas(name)?.with("gas.pressure", "10 bar")?.solve();
    let per_viscosity = 1e6 / VISCOSITY;
    assert_relative_eq!(
        si(&dense("pipe")?, "specific_conductance"),
        PI * 1e-12 / 8.0 * per_viscosity,
        max_relative = 1e-4
    );
    assert_relative_eq!(
        si(&dense("poiseuille")?, "specific_conductance"),
        1e-9 / 12.0 * per_viscosity,
        max_relative = 1e-4
    );

    // Cunningham's definition: the drag is Stokes' over the factor.
    let particle = in_gas("sphere-drag")?.with("drive.far_velocity", "2 m/s")?.solve()?;
    let stokes = 6.0 * PI * VISCOSITY * 1e-3 * 2.0;
    assert_relative_eq!(si(&particle, "slip_correction"), stokes / si(&particle, "drag"), max_relative = 1e-10);
    Ok(())
}

/// In a dense gas, a sphere that is heated by `h` per area is `h a / k` warmer, and one in a gradient `G`
/// has the dipole `3 G a / (2 + k_body / k)`. Here `k = (15/4) R mu`.
#[test]
fn a_body_takes_its_keys_in_si_units() -> Result<()> {
    let gas_conductivity = 3.75 * ENERGY / 300.0 * VISCOSITY;
    let body = [
        ("gas.pressure", "10 bar"),
        ("drive.far_temperature_gradient", "1 K/cm"),
        ("walls.inner.conductivity", "0.6 W/(m K)"),
        ("walls.inner.heating", "10 W/m^2"),
    ];
    let case = in_gas("thermophoresis")?.with_all(body)?;
    let solution = case.solve()?;
    assert_relative_eq!(si(&solution, "inner.temperature"), 1e-2 / gas_conductivity, max_relative = 1e-3);
    let dipole = 0.3 / (2.0 + 0.6 / gas_conductivity);
    assert_relative_eq!(si(&solution, "inner.temperature_dipole"), dipole, max_relative = 1e-3);

    let bare = case.clone().with("walls.inner.conductivity", 0.6 / gas_conductivity)?;
    let [own, expected] = [case, bare].map(|case| lr26::study::onsager(&case).unwrap().entry(1, 1).unwrap().value());
    assert_relative_eq!(own, expected, max_relative = 1e-8);
    Ok(())
}

/// Stokes' second problem: the stress on a plate that slides at `U` has the size `U sqrt(rho mu omega)`.
#[test]
fn a_half_space_needs_no_length() -> Result<()> {
    let plate = [("geometry.span", "[0, inf]"), ("walls.lower.velocity.x", "1 m/s")];
    let solution =
        Case::shipped("squeeze-film")?.without("walls")?.with_all(GAS[..2].to_vec())?.with_all(plate)?.solve()?;
    let density = 101_325.0 / (ENERGY / 300.0 * 293.15);
    let stress = solution.result_in_si("lower.shear_x").unwrap().0.complex().norm();
    assert_relative_eq!(stress, (density * VISCOSITY * TAU * 14e3).sqrt(), max_relative = 1e-2);
    Ok(())
}

/// The same problem in other units of length must take the same grid, and so give the same error.
#[test]
fn what_is_met_does_not_depend_on_the_unit_of_length() -> Result<()> {
    let pipe = [("geometry.span", "[0, 35 mm]"), ("drive.pressure_drop", "1e-6 Pa/m"), ("gas.pressure", "1e-5 mbar")];
    let sphere =
        [("geometry.span", "[35 mm, inf]"), ("drive.far_temperature_gradient", "1 K/m"), ("gas.pressure", "1e-3 mbar")];
    for (name, keys, result) in [("pipe", pipe, "mass_flow"), ("thermophoresis", sphere, "drag")] {
        let case = in_gas(name)?.with_all(keys)?.with_all([("model", "kinetic"), ("collisions", "shakhov")])?;
        let usual = case.clone().with("gas.length", "35 mm")?.solve()?;
        let error = |solution: &Solution| solution.result_in_si(result).unwrap().0.error();
        for length in ["2.47 m", "1 um"] {
            let other = case.clone().with("gas.length", length)?.solve()?;
            assert!(other.tolerance_met());
            assert_relative_eq!(si(&other, result), si(&usual, result), max_relative = 1e-6);
            assert_relative_eq!(error(&other), error(&usual), max_relative = 0.1);
        }
    }
    Ok(())
}
