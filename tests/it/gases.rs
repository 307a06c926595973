//! Real gases and walls, through their keys and the commands. `validation/` checks their physics.

use crate::support::{Folder, lr26};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use lr26::{Case, Result};
use serde_json::Value as Json;

/// Rigid spheres with the masses of helium and xenon.
const BINARY: &str = "knudsen = 0.1
geometry = { kind = 'channel', span = [0, 1] }
species.A = { fraction = 0.5, molar_mass = 4, diameter = 1 }
species.B = { fraction = 0.5, molar_mass = 131, diameter = 2.2 }
";

fn summary(case: &Case) -> Result<Json> {
    Ok(serde_json::from_str(&case.solve()?.to_json(&[])).unwrap())
}

fn gas(arguments: &str) -> Json {
    lr26(&format!("run {arguments} --json")).json()["gas"].clone()
}

fn number(json: &Json) -> f64 {
    json.as_f64().unwrap()
}

/// Knudsen's free-molecular formula gives the first, and CoolProp 8 the conductivity of CO2.
#[test]
fn a_molecular_gas_carries_its_internal_energy() {
    let glazing = lr26("run vacuum-glazing --set grid.tolerance=1e-2 --json").json();
    assert_relative_eq!(number(&glazing["si"]["lower.heat_flux"]["value"]), 0.126, max_relative = 1e-2);
    assert_eq!(glazing["warnings"], Json::Array(Vec::new()));
    let dioxide = gas("fuel-rod-gap --set gas.name=CO2 --set gas.temperature=600K");
    assert_relative_eq!(number(&dioxide["conductivity"]), 0.0409, max_relative = 1e-2);
}

#[test]
fn a_single_gas_takes_its_conductivity_and_gamma() {
    let own = "fuel-rod-gap --unset gas.name --set gas.viscosity=2e-5 --set gas.molar_mass=0.03";
    assert!(lr26(&format!("run {own}")).out.contains("taken as pure and monatomic; viscosity 2e-5 Pa s, conductivity"));
    // Eucken's 15/4 R mu / M.
    assert_relative_eq!(number(&gas(own)["conductivity"]), 3.75 * 8.314_462_618 * 2e-5 / 0.03, max_relative = 1e-9);
    for (gamma, found) in [(1.4, 1.4), (1.667, 5.0 / 3.0)] {
        let gas = gas(&format!("{own} --set gas.gamma={gamma} --set gas.conductivity=27mW/m/K"));
        assert_relative_eq!(number(&gas["conductivity"]), 0.027, max_relative = 1e-12);
        assert_relative_eq!(number(&gas["gamma"]), found, max_relative = 1e-12);
    }
}

#[test]
fn air_beyond_its_range_still_runs_with_a_viscosity() {
    let run =
        lr26("run fuel-rod-gap --set gas.name=air --set gas.temperature=3000K --set gas.viscosity=9e-5 --unset walls");
    assert!(run.status == 0 && run.err.contains("that at 2000 K is used"), "{run:?}");
}

#[test]
fn one_fraction_changes_the_others_in_proportion() -> Result<()> {
    let fractions = |case: &Case| -> Result<Vec<f64>> {
        let again = summary(&Case::parse(&case.to_string())?)?;
        assert_eq!(again["gas"], summary(case)?["gas"]);
        Ok(again["gas"]["fractions"].as_object().unwrap().values().map(number).collect())
    };
    let three = Case::parse(&format!("{BINARY}species.C = {{}}"))?;
    let named = Case::shipped("fuel-rod-gap")?.with("gas.name", "He:1, xenon:1, Ar:2")?;
    let by_masses = ["A", "B", "C"].map(|name| (format!("species.{name}.molar_mass"), 2.0));
    let built = Case::shipped("couette")?.with_all(by_masses)?;
    let expected = [
        (three.clone(), [0.25, 0.25, 0.5]),
        (three.clone().with("species.a.fraction", 0.7)?, [0.7, 0.1, 0.2]),
        (three.with("species.A.fraction", 0.2)?.with("species.B.fraction", 0.3)?, [0.2, 0.3, 0.5]),
        (named.clone(), [0.25, 0.25, 0.5]),
        (named.with("species.helium.fraction", 0.7)?, [0.7, 0.1, 0.2]),
        (
            built.with_all([("species.A.fraction", 0.2), ("species.B.fraction", 0.3), ("species.C.fraction", 0.5)])?,
            [0.2, 0.3, 0.5],
        ),
    ];
    for (case, expected) in expected {
        assert_abs_diff_eq!(&fractions(&case)?[..], &expected[..], epsilon = 1e-14);
    }
    Ok(())
}

#[test]
fn one_species_may_differ_from_the_rest_at_a_wall() -> Result<()> {
    let flux = |case: &Case| Ok::<_, lr26::Error>(case.solve()?.result("lower.heat_flux")?.value());
    let rod = Case::shipped("fuel-rod-gap")?;
    let excepted = rod.clone().with("walls.lower.accommodation.xenon", 0.8)?;
    let expected = flux(&rod.clone().with("walls.lower.accommodation", "{ He = 0.264, Xe = 0.8 }")?)?;
    assert_eq!(flux(&excepted)?, expected);
    assert_eq!(flux(&Case::parse(&excepted.to_string())?)?, expected);
    assert_eq!(flux(&excepted.with("walls.lower.accommodation", 0.264)?)?, flux(&rod)?);
    assert!(expected > flux(&rod)?);
    Ok(())
}

/// The bare numbers are worked out from the definitions, for 30% of xenon at 2 MPa and 700 K.
#[test]
fn a_species_has_its_own_units() -> Result<()> {
    let open = Case::shipped("fuel-rod-gap")?
        .with_all([("walls.lower.evaporation.Xe", 1), ("walls.upper.evaporation.Xe", 1)])?;
    let latent_heat = 96e3 * 0.131_293 / (8.314_462_618 * 700.0);
    let bare = open
        .clone()
        .with_all([("walls.lower.pressure.Xe", 0.005), ("walls.lower.latent_heat.Xe", latent_heat)])?
        .solve()?;
    let si = open
        .with_all([("walls.lower.pressure.Xe", "0.61 MPa"), ("walls.lower.latent_heat.Xe", "96 kJ/kg")])?
        .solve()?;
    let flux = si.result("lower.Xe.mass_flux")?.value();
    assert_relative_eq!(flux, bare.result("lower.Xe.mass_flux")?.value(), max_relative = 1e-9);
    assert_relative_eq!(flux, si.result("lower.mass_flux")?.value(), max_relative = 1e-9);
    assert_eq!(si.result("lower.He.mass_flux")?.value(), 0.0);

    let probe = si.at(&[("y", 0.3)])?;
    let in_si = |name: &str| probe.field_in_si(name).unwrap().0.value();
    for field in ["p", "rho", "q_y", "sigma_yy"] {
        let sum = in_si(&format!("He.{field}")) + in_si(&format!("Xe.{field}"));
        assert_abs_diff_eq!(sum, in_si(field), epsilon = 1e-9 * in_si(&format!("Xe.{field}")).abs().max(1.0));
    }
    Ok(())
}

#[test]
fn an_initial_density_keeps_the_composition() -> Result<()> {
    let case =
        Case::parse(BINARY)?.with_all([("time.end", 0.01), ("initial.rho", 0.1), ("initial.A.fraction", 0.02)])?;
    let solution = case.with("species.B.internal_heat_capacity", 1)?.with("time.steps", 1)?.solve()?;
    for (name, value) in [("rho", 0.1), ("A.fraction", 0.02), ("T_internal", 0.0)] {
        assert_abs_diff_eq!(solution.history().unwrap().field(name)?[[0, 3]], value, epsilon = 1e-12);
    }
    Ok(())
}

#[test]
fn bad_gases_and_walls_are_refused_with_their_key() {
    for (settings, key) in [
        ("species.He.fraction=-0.1", "species.He.fraction"),
        ("species.Ar.viscosity=1e-5", "species.Ar"),
        ("species.Q.fraction=0.1", "species.Q.viscosity"),
        ("species.lower.fraction=1", "species.lower"),
        ("species.He.diameter=2.2", "species"),
        ("species.He.conductivity=1", "species.He.conductivity"),
        ("pairs.He-Xe.diffusion=0", "pairs.He-Xe.diffusion"),
        ("pairs.Xe-He.b_star=2.5", "pairs.He-Xe"),
        ("pairs.He-Ar.a_star=1", "pairs.He-Ar.a_star"),
        ("gas.name=He:0,7,Xe:0,3", "gas.name"),
        ("gas.name=He:1,Ne:1,Ar:1,Kr:1,Xe:1,N2:1,O2:1,H2:1,CO2:1", "gas.name"),
        ("gas.viscosity=1e-5", "gas.viscosity"),
        ("gas.name=air --set gas.conductivity=5", "gas.conductivity"),
        ("gas.name=air --set gas.gamma=1.8", "gas.gamma"),
        ("gas.name=air --set drive.fraction_drop.air=1", "drive.fraction_drop.air"),
        ("walls.lower.accommodation.Ar=0.3", "walls.lower.accommodation.Ar"),
        ("walls.lower.evaporation=1", "walls.lower.evaporation"),
        ("walls.lower.kappa=1", "walls.lower.kappa"),
        ("walls.lower.permeability=1", "walls.lower.permeability"),
        ("walls.lower.normal_accommodation=0.5", "walls.lower.normal_accommodation"),
        ("walls.lower.tangential_accommodation=2", "walls.lower.tangential_accommodation"),
        ("gas.name=He --set walls.lower.kappa=1 --set walls.lower.thermal_accommodation=1", "walls.lower.kappa"),
    ] {
        let run = lr26(&format!("run fuel-rod-gap --set {settings}"));
        assert!(
            run.status == 2 && run.err.contains(&format!("`{key}")) && run.err.contains("help:"),
            "{settings}: {run:?}"
        );
    }
}

#[test]
fn the_commands_know_the_species() {
    let folder = Folder::new();
    folder.write("binary.toml", format!("{BINARY}drive.fraction_drop.A = 1"));
    let onsager = folder.run("onsager binary.toml");
    assert!(onsager.out.contains("A.diffusion_flow") && onsager.out.contains("molar_flow"), "{onsager:?}");
    assert!(folder.run("explain binary.toml").out.contains("d(B.sigma_xy)/dy"));

    // Far from the walls of a wide channel, the gas moves at the velocity of its slip.
    let slip = folder.run("slip binary.toml --json").result("A.diffusion_slip");
    let wide = folder.run("run binary.toml --set knudsen=1e-4 --at y=0.5 --json").json();
    assert_relative_eq!(number(&wide["probes"][0]["v_x"]), -1e-4 * slip, max_relative = 1e-7);

    let sweep =
        folder.run("sweep binary.toml --vary species.A.fraction=0.2,0.6 --vary pairs.A-B.a_star=1,1.1 -o s.csv");
    assert!(sweep.status == 0 && folder.text("s.csv").contains("B.mass_flow"), "{sweep:?}");
    assert_eq!(folder.run("verify binary.toml --table s.csv").status, 0);
    assert_eq!(folder.run("run binary.toml -o b.h5 -o b.csv -o b.svg").status, 0);
    assert_eq!(folder.run("verify binary.toml --table b.csv").status, 0);
    assert_eq!(folder.run("verify binary.toml --formula 'A.v_x = 0'").status, 1);
}

#[test]
fn the_range_follows_the_species_that_matter() -> Result<()> {
    let is_out = |settings: &[(&str, f64)]| {
        let case = Case::parse(&BINARY.replace("diameter = 1 ", "viscosity = 2 "))?;
        let case = case.with("species.A.fraction", 1e-6)?.with_all(settings.iter().copied())?;
        Ok::<_, lr26::Error>(case.solve()?.warnings().iter().any(|warning| warning.contains("kinetic")))
    };
    // By the kinetic model, R26 is 18% off in the second.
    assert!(!is_out(&[("knudsen", 0.5), ("drive.fraction_drop.A", 1.0)])?);
    assert!(is_out(&[("knudsen", 2.0), ("drive.fraction_drop.A", 1.0)])?);
    // A species that seldom collides has a long free path. The molar flow is 1% off with a trace of it, and 17% with 5%.
    let apart =
        [("knudsen", 0.3), ("species.A.viscosity", 20.0), ("pairs.A-B.diffusion", 3.0), ("drive.pressure_drop", 1.0)];
    assert!(!is_out(&apart)?);
    assert!(is_out(&[&apart[..], &[("species.A.fraction", 0.05)]].concat())?);
    Ok(())
}

#[test]
fn vibration_and_a_gas_that_is_no_vapour_bring_warnings() {
    let squeezed = |name: &str| lr26(&format!("run squeeze-film --set gas.name={name}")).err;
    assert!(squeezed("CO2").contains("sound is damped too little") && !squeezed("air").contains("sound"));
    let evaporating = |name: &str| {
        lr26(&format!("run fuel-rod-gap --set gas.name={name} --set gas.temperature=300K --unset walls --set walls.lower.evaporation=1")).err
    };
    assert!(evaporating("N2").contains("walls.lower.liquid") && !evaporating("H2O").contains("liquid"));
}

/// By CoolProp, steam at 300 K condenses at 3537 Pa, and carbon dioxide at 300 K and 20 bar has `Z = 0.895`.
#[test]
fn a_gas_that_is_dense_or_would_condense_brings_a_warning() {
    let of = |name: &str, pressure: &str| {
        let gas = format!("--set gas.name={name} --set gas.temperature=300K --set gas.pressure={pressure}");
        lr26(&format!("run pipe --unset knudsen --set geometry.span.1=1mm --set drive.pressure_drop=1Pa/m {gas}"))
    };
    of("H2O", "1bar").expect(0, &["would condense: its saturation pressure is about 3.5e3 Pa"]);
    of("CO2", "20bar").expect(0, &["too dense to be ideal", "roughly 10%"]);
    for (name, pressure) in [("H2O", "3000Pa"), ("air", "10bar")] {
        assert!(!of(name, pressure).expect(0, &[]).err.contains("warning"), "{name}");
    }
    lr26(
        "run leak --set gas.name=CO2 --set ends.outlet.temperature=150K --set ends.outlet.pressure=0.9bar \
          --set ends.inlet.pressure=1bar --set model=nsf",
    )
    .expect(0, &["150.0 K, carbon-dioxide would condense"]);
}
