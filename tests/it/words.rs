//! The results, keys and hints that users look for by their own words.

use crate::support::{Folder, Run, lr26};
use approx::assert_relative_eq;
use std::f64::consts::PI;

fn si(run: &Run, name: &str) -> f64 {
    run.json()["si"][name]["value"].as_f64().unwrap_or_else(|| panic!("no {name} in {run:?}"))
}

const BEAD: &str =
    "--set gas.name=argon --set gas.viscosity=22.7e-6 --set gas.temperature=300K --set walls.inner.density=2000kg/m^3";

/// Stokes' `9 mu / (2 rho a^2)` and `15 mu / (rho a^2)`, at Kn = 6e-6.
#[test]
fn a_large_sphere_is_damped_as_stokes_says() {
    let gas = format!("{BEAD} --set gas.pressure=1atm --set gas.length=1cm --json");
    let unit = 22.7e-6 / (2000.0 * 1e-4);
    for drives in ["", "--set drive.far_velocity=-1e-7", "--set drive.far_temperature_gradient=0.01"] {
        let run = lr26(&format!("run sphere-drag {gas} {drives}"));
        assert_relative_eq!(si(&run, "damping_rate"), 4.5 * unit, max_relative = 1e-4);
        assert!(run.json()["si"]["spin_down_rate"].is_null());
    }
    for command in ["run rotating-sphere", "run rotating-sphere --set walls.inner.velocity.phi=-30rpm"] {
        assert_relative_eq!(si(&lr26(&format!("{command} {gas}")), "spin_down_rate"), 15.0 * unit, max_relative = 1e-4);
    }
    let [derived, shaken] =
        [format!("derive rotating-sphere {gas}"), format!("run shaken-bead --unset frequency {gas}")];
    let on_grid = lr26(&format!("run rotating-sphere {gas}")).result("spin_down_rate");
    assert_relative_eq!(lr26(&derived).result("spin_down_rate"), on_grid, max_relative = 1e-7);
    assert_relative_eq!(si(&lr26(&shaken), "damping_rate"), 4.5 * unit, max_relative = 1e-4);
}

/// Epstein's `(8 + pi) p / (pi rho a c)` and the spinning rotor's `10 p / (pi rho a c)`, with `c` the mean speed.
#[test]
fn a_levitated_sphere_is_damped_as_in_free_flow() {
    let gas = format!("{BEAD} --set gas.pressure=1e-6mbar --set gas.length=70nm --set model=auto --set collisions=bgk");
    let run = lr26(&format!(
        "run sphere-drag {gas} --set drive.far_velocity=1cm/s --set walls.inner.velocity.phi=1kHz --json"
    ));
    let unit = 1e-4 / (PI * 2000.0 * 70e-9 * (8.0 * 8.314_462_618 / 0.039_948 * 300.0 / PI).sqrt());
    assert_relative_eq!(si(&run, "damping_rate"), (8.0 + PI) * unit, max_relative = 2e-4);
    assert_relative_eq!(si(&run, "spin_down_rate"), 10.0 * unit, max_relative = 2e-4);
}

/// Fourier's `k / gap` and `k / radius`, with `k = 15/4 Kn`.
#[test]
fn walls_that_only_differ_in_temperature_have_a_heat_transfer_coefficient() {
    let plates =
        "run heat-transfer --set knudsen=1e-6 --set walls.lower.temperature=0.3 --set walls.upper.temperature=0.1";
    for wall in ["lower", "upper"] {
        let found = lr26(&format!("{plates} --json")).result(&format!("{wall}.heat_transfer_coefficient"));
        assert_relative_eq!(found, 3.75e-6, max_relative = 1e-5);
    }
    let sphere = "run sphere-drag --set knudsen=1e-6 --unset drive --json --set walls.inner.temperature";
    let found = lr26(&format!("{sphere}=-2+cos(theta)")).result("inner.heat_transfer_coefficient");
    assert_relative_eq!(found, 3.75e-6, max_relative = 1e-5);
    for other in [format!("{sphere}=cos(theta)"), format!("{plates} --set drive.heat_source=1")] {
        assert!(!lr26(&other).out.contains("heat_transfer_coefficient"), "{other}");
    }
}

/// Loschmidt's number is that at 1 atm and 0 degC.
#[test]
fn a_number_density_replaces_the_pressure() {
    let run = lr26("run squeeze-film --set gas.temperature=0degC --set gas.number_density=2.686780111e19cm^-3");
    run.expect(0, &["p = 101325 Pa"]);
    let both = "[gas]\npressure = 1\nnumber_density = 1e20\n";
    Folder::new().write("a.toml", both).run("run a.toml").expect(2, &["says the same thing"]);
}

/// The wall moves at 1 mm/s, and the density of argon at 1 atm and 20 degC is 1.66068617 kg/m^3.
#[test]
fn a_formula_may_end_in_a_unit() {
    let verify = |formula: &str| lr26(&format!("verify squeeze-film --formula '{formula}'"));
    verify("upper.mass_flux_re = 1.66068617 g/(m^2 s)").expect(0, &[]);
    verify("upper.mass_flux_re = 1.7 g/(m^2 s)").expect(1, &[]);
    verify("upper.mass_flux_re = 1.66068617e-3").expect(1, &["only the SI factor", "kg/(m^2 s)"]);
    verify("upper.mass_flux_re = 4.0484192e-6 kg/(m^2 s)").expect(1, &["leave its unit out"]);
    verify("upper.mass_flux_re = 1 Pa").expect(2, &["`Pa` is no unit of upper.mass_flux"]);
    lr26("verify squeeze-film --formula 'v_y_re = -y mm/s' --tolerance 1e-4").expect(0, &[]);
    lr26("verify poiseuille --formula 'sigma_xy = y Pa'").expect(2, &["needs [gas]"]);
}

#[test]
fn a_hint_never_leads_to_another_quantity() {
    let hints = [
        ("geometry.diameter=3mm", "span = [0, \"1.5 mm\"]"),
        ("geometry.radius=2", "span = [2, inf]"),
        ("walls.outer.diameter=1um", "[\"0.5 um\", inf]"),
        ("geometry.gap=5um", "span = [0, \"5 um\"] for the gap"),
        ("gas.density=1.2", "gas.number_density"),
        ("gas.velocity=1", "drive.far_velocity"),
        ("drive.temperature=1", "a gradient is drive.temperature_drop"),
        ("length=1", "a duct's is geometry.length"),
        ("delta=1", "`rarefaction`"),
        ("omega=1", "`frequency`"),
        ("geometry.theta=1", "choose from"),
        ("walls.outer.porosity=1", "choose from"),
        ("geometry.length=1m", "only a duct with ends has a length"),
    ];
    for (setting, hint) in hints {
        let run = lr26(&format!("run pipe --set {setting}")).expect(2, &[hint]);
        assert!(!run.err.contains("did you mean"), "{}", run.err);
    }
    for (case, wall) in [("pipe", "outer"), ("leak", "outer"), ("sphere-drag", "inner"), ("couette", "lower")] {
        let hint = format!("did you mean `walls.{wall}.accommodation`");
        lr26(&format!("run {case} --set gas.accommodation=1")).expect(2, &[&hint]);
    }
    let pipe = "accommodation = 1\nknudsen = 1\ngeometry = { kind = \"cylinder\", span = [0, 1] }";
    crate::support::Folder::new().write("a.toml", pipe).run("run a.toml").expect(2, &["`walls.outer.accommodation`"]);
    let file = "knudsen = 1\n[geometry]\nkind = \"cylinder\"\ndiameter = \"3 mm\"\n";
    Folder::new().write("a.toml", file).run("run a.toml").expect(2, &["a.toml:4", "span = [0, \"1.5 mm\"]"]);
}
