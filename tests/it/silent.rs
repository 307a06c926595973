//! Inputs that could give a wrong number with status 0, or be refused for a false reason.

use crate::support::{Folder, lr26};
use approx::assert_relative_eq;
use lr26::{Case, Result};
use std::f64::consts::PI;

#[test]
fn a_drop_along_an_open_wall_is_not_taken_for_a_dry_one() {
    let wet = "--set 'walls.lower={evaporation=1, latent_heat=10}' --set 'walls.upper={evaporation=1, latent_heat=10}'";
    lr26(&format!("run transpiration {wet}")).expect(3, &["saturation pressure", "set drive.pressure_drop = 10,"]);
    let saturated = lr26(&format!("run transpiration {wet} --set drive.pressure_drop=10 --json")).expect(0, &[]);
    let [flow, creep] =
        ["poiseuille", "transpiration"].map(|case| lr26(&format!("run {case} --json")).result("mass_flow"));
    assert_relative_eq!(saturated.result("mass_flow"), 10.0 * flow + creep, max_relative = 1e-8);
    assert_eq!(saturated.err, "");

    let humid = "run transpiration --set model=r26 --set gas.name=air --set gas.pressure=1atm --set gas.temperature=20degC \
                 --set gas.length=10um --set gas.humidity=1 --set walls.lower.liquid=water --set drive.temperature_drop=100K/m";
    let refused = lr26(humid).expect(3, &["set drive.fraction_drop.H2O = "]).err;
    let remedy = refused.split("set ").nth(1).and_then(|rest| rest.split(',').next()).unwrap().replace(' ', "");
    lr26(&format!("{humid} --set {remedy}")).expect(0, &[]);
    lr26(&format!("{humid} --unset drive.temperature_drop").replace("temperature_drop=100K/m", "pressure_drop=1Pa/m"))
        .expect(3, &["add the temperature_drop"]);
    lr26("run poiseuille --set walls.upper.permeability=1").expect(0, &["walls.upper is open to the gas"]);
}

/// In a slow, adiabatic squeeze the gas strains uniformly, so its real stress is a constant times the wall's velocity,
/// whatever the frequency.
#[test]
fn insulated_walls_leak_no_round_off() -> Result<()> {
    let insulated = [("walls.lower.conductivity", "0"), ("walls.upper.conductivity", "0")];
    let case = Case::shipped("squeeze-film")?.with_all(insulated)?.with("walls.upper.velocity.y", "-0.1 um/s")?;
    for frequency in ["1 Hz", "100 Hz", "10 kHz"] {
        let solution = case.clone().with("frequency", frequency)?.solve()?;
        let (stress, heat) = (solution.result("upper.normal_stress")?, solution.result("lower.heat_flux")?);
        assert!(heat.complex().norm() <= 3.0 * heat.error().max(1e-26), "{frequency}: {heat:?}");
        // From a separate implementation, to its six digits.
        assert!((stress.value() - 1.42494e-11).abs() < 1e-16 + stress.error(), "{frequency}: {stress:?}");
        assert!(stress.error() < 1e-13, "{frequency}: {stress:?}");
    }
    Ok(())
}

/// Fourier's law with Maxwell's jump. In a gradient the dipole is `3 / (2 + conductivity)` as Kn goes to 0.
#[test]
fn a_heated_body_leaks_no_round_off() -> Result<()> {
    for knudsen in [1e-4, 1e-6, 1e-8] {
        let case = Case::shipped("photophoresis")?.with("model", "nsf")?.with("knudsen", knudsen)?;
        let found = case.with("walls.inner.heating", 1)?.solve()?.result("inner.temperature")?;
        let expected = 1.0 / (3.75 * knudsen) + (PI / 8.0).sqrt();
        assert!((found.value() - expected).abs() <= 3.0 * found.error(), "{knudsen}: {found:?} for {expected}");
        assert!(found.error() < 1e-11 * expected);
    }
    let case = Case::shipped("conducting-particle")?.with("knudsen", 1e-11)?.with("walls.inner.conductivity", 1)?;
    assert_relative_eq!(case.solve()?.result("inner.temperature_dipole")?.value(), 1.0, max_relative = 1e-9);
    Ok(())
}

#[test]
fn a_slow_squeeze_meets_its_tolerance() {
    for frequency in ["1kHz", "2kHz"] {
        lr26(&format!("run squeeze-film --set frequency={frequency}")).expect(0, &["1e-8 met"]);
    }
}

#[test]
fn the_slip_correction_is_that_of_the_stream_alone() {
    let stream = "conducting-particle --set drive.far_velocity=0.004 --json";
    let alone = lr26(&format!("run {stream} --set drive.far_temperature_gradient=0")).result("drag_ratio");
    assert_relative_eq!(1.0 / alone, 1.06989, max_relative = 5e-6);
    for command in ["run", "derive"] {
        for other in ["", "--set walls.inner.heating=cos(theta)", "--set walls.inner.velocity.theta=sin(theta)"] {
            let found = lr26(&format!("{command} {stream} {other}")).result("slip_correction");
            assert_relative_eq!(found, 1.0 / alone, max_relative = 1e-8);
        }
    }
}

#[test]
fn a_printed_power_of_ten_is_read_and_a_fallen_one_refused() -> Result<()> {
    let knudsen =
        |pressure: &str| Ok(Case::shipped("squeeze-film")?.with("gas.pressure", pressure)?.solve()?.knudsen());
    let same = [
        ("10⁻³ mbar", "0.1 Pa"),
        ("5×10⁻³ mbar", "0.5 Pa"),
        ("2,5 · 10¹¹nPa", "250 Pa"),
        ("1.5 x 10^-2 mbar", "1.5 Pa"),
        ("10⁵", "1 bar"),
    ];
    for (printed, plain) in same {
        assert_eq!(knudsen(printed)?, knudsen(plain)?, "{printed}");
    }
    for fallen in ["10-3 mbar", "10−3mbar", "5x10-3 mbar", "5*10-3 mbar", "2.5 × 10 -3 Pa", "10+5 Pa", "10-3"] {
        let refusal: Result<f64> = knudsen(fallen);
        assert!(refusal.unwrap_err().message().contains("power of ten"), "{fallen}");
    }
    lr26("run poiseuille --set drive.force.x=10-3").expect(2, &["write 1e-3"]);
    lr26("sweep poiseuille --vary knudsen=10-3:1:4").expect(2, &["write 1e-3"]);
    lr26("run squeeze-film --set 'gas.temperature=20-25 degC'").expect(2, &["looks like a range"]);
    lr26("run poiseuille --set drive.force.x=10-3*y --set knudsen=1-0.9").expect(0, &[]);
    Ok(())
}

#[test]
fn a_bare_zero_in_a_range_has_the_other_ends_unit() {
    for (range, expected) in [("0:100degC:3", [273.15, 323.15, 373.15]), ("212degF:0:3", [373.15, 314.261, 255.372])] {
        let json = lr26(&format!("sweep squeeze-film --vary gas.temperature={range} --json")).expect(0, &[]).json();
        for (k, kelvins) in expected.into_iter().enumerate() {
            let found = json["points"][k]["settings"]["gas.temperature"].as_f64().unwrap();
            assert_relative_eq!(found, kelvins, epsilon = 1e-3);
        }
    }
}

/// In Navier and Stokes' gas `v = U a / r`, so the wall feels the stress `2 mu U / a`.
#[test]
fn an_insulated_cylinder_may_blow_into_an_open_gas() {
    let blowing = "run striped-wire --unset walls --set geometry.span=[1,inf] --set knudsen=0.1 \
                   --set walls.inner.velocity.r=1 --json";
    lr26(blowing).expect(3, &["not insulated"]);
    let insulated = format!("{blowing} --set walls.inner.conductivity=0");
    let stress = |settings: &str| lr26(&format!("{insulated} {settings}")).expect(0, &[]).result("inner.normal_stress");
    assert_relative_eq!(stress("--set model=nsf"), 0.2, max_relative = 1e-8);
    // An outer wall that lets the gas through stands in for infinity.
    let far = "--set geometry.span.1=1e5 --set walls.outer.permeability=1e6";
    assert_relative_eq!(stress(""), stress(far), max_relative = 1e-7);
    lr26(&format!("{insulated} --set walls.inner.heating=1")).expect(3, &["ln r"]);
}

#[test]
fn a_bad_value_in_a_file_may_be_mended() {
    let geometry = "[geometry]\nkind = \"channel\"\nspan = [0, 1]\n[drive]\npressure_drop = 1\n";
    let mended = [
        (format!("knudsen = -1\n{geometry}"), "run a.toml --set Kn=0.1"),
        (format!("knudsen = -1\n{geometry}"), "run a.toml --set rarefaction=10"),
        (format!("knudsen = \"?\"\n{geometry}"), "sweep a.toml --vary knudsen=0.1,0.2"),
        (format!("knudsen = 0.1\nmodel = \"r27\"\n{geometry}"), "run a.toml --unset model"),
        (format!("knudsen = 0.1\nauthor = \"me\"\n{geometry}"), "run a.toml --unset author"),
        (format!("knudsen = 1\nrarefaction = 10\n{geometry}"), "run a.toml --unset knudsen"),
        (format!("knudsen = 0.1\n{geometry}[grid]\norder = 3\n"), "run a.toml --unset grid"),
        (format!("knudsen = 0.1\n{}", geometry.replace("[0, 1]", "[0, -1]")), "run a.toml --set geometry.span.1=1"),
    ];
    for (text, command) in mended {
        let folder = Folder::new();
        folder.write("a.toml", text).run(command).expect(0, &[]);
        folder.run("run a.toml --set title=other").expect(2, &["a.toml:"]);
    }
}
