//! Water on a wall, through its keys. `validation/` checks its physics.

use crate::support::lr26;
use approx::assert_relative_eq;
use lr26::{Case, Result, Solution};

fn in_si(solution: &Solution, name: &str) -> f64 {
    solution.result_in_si(name).unwrap().0.value()
}

/// From a separate implementation.
#[test]
fn a_drop_in_room_air_cools_and_evaporates() -> Result<()> {
    let drop = Case::shipped("water-drop")?.solve()?;
    assert_relative_eq!(in_si(&drop, "evaporation_rate"), 4.21e-12, max_relative = 2e-2);
    assert_relative_eq!(in_si(&drop, "inner.temperature"), 286.63 - 293.15, max_relative = 1e-2);
    assert!(drop.warnings().is_empty() && drop.tolerance_met());
    Ok(())
}

/// A drop that is held at the temperature which it would take anyway needs no heat.
#[test]
fn the_mean_temperature_lies_on_the_true_curve() -> Result<()> {
    let case = Case::shipped("water-drop")?.with("gas.humidity", 0)?.with("geometry.span.0", "1 mm")?;
    let free = case.solve()?;
    let held = case.with("walls.inner.temperature", free.result("inner.temperature")?.value())?.solve()?;
    for name in ["evaporation_rate", "inner.heat_flux"] {
        assert_relative_eq!(in_si(&held, name), in_si(&free, name), max_relative = 1e-6);
    }
    assert!(free.warnings().is_empty(), "dry air is no strong drive: {:?}", free.warnings());
    Ok(())
}

/// The same with the kinetic model, which borrows its responses, in pure steam, and with a heated drop in a wet shell.
#[test]
fn a_free_liquid_finds_the_temperature_at_which_it_could_be_held() -> Result<()> {
    let drop = Case::shipped("water-drop")?.without("gas.humidity")?;
    let kinetic = [("model", "kinetic"), ("collisions", "shakhov"), ("geometry.span.0", "100 nm")];
    let film = [("walls.outer.liquid", "water"), ("geometry.span.1", "20 um"), ("walls.inner.heating", "1e4 W/m^2")];
    let steam = [("gas.name", "steam"), ("gas.pressure", "2300 Pa"), ("geometry.span.0", "50 um")];
    for case in
        [drop.clone().with_all(kinetic)?, drop.clone().with_all(steam)?, drop.with("gas.humidity", 1)?.with_all(film)?]
    {
        let free = case.solve()?;
        let temperature = free.result("inner.temperature")?.value();
        let held = case.without("walls.inner.heating")?.with("walls.inner.temperature", temperature)?.solve()?;
        let [free, held] = [free.result("evaporation_rate")?, held.result("evaporation_rate")?];
        assert!((free.value() - held.value()).abs() <= free.error() + held.error() + 1e-8 * free.value());
    }
    Ok(())
}

/// R26 finds no temperature for the smallest radii in these gases. The mass flux only rises as a drop shrinks, and at
/// most as `1 / a`, so the lifetime is between 1.5 and 3 times the mass over the present rate, but for Kelvin's term.
#[test]
fn a_drop_in_a_noble_gas_has_a_lifetime() -> Result<()> {
    for gas in ["helium", "argon"] {
        let drop = Case::shipped("water-drop")?.with("gas.name", gas)?.with("geometry.span.0", "1 um")?;
        let drop = drop.with("gas.humidity", 0)?.with("model", "r26")?.solve()?;
        let mass = 4.0 / 3.0 * std::f64::consts::PI * 1e-18 * 1000.0;
        let ratio = in_si(&drop, "lifetime") * in_si(&drop, "evaporation_rate") / mass;
        assert!(
            (1.5..3.0).contains(&ratio) && drop.result("lifetime")?.error() < 1e-2 * drop.result("lifetime")?.value()
        );
    }
    Ok(())
}

/// In free flow each area loses mass at one rate, so the radius falls at a steady speed.
#[test]
fn a_liquid_of_ones_own_has_the_lifetime_of_free_flow() -> Result<()> {
    let gas = [("gas.name", "xenon"), ("gas.pressure", "1 Pa"), ("gas.temperature", "100 K")];
    let wall = [("evaporation", "1"), ("pressure", "1.01 Pa"), ("density", "3 g/cm^3")];
    let case = Case::shipped("water-drop")?.without("walls")?.without("gas.humidity")?.with_all(gas)?;
    let solution = case.with_all(wall.map(|(key, value)| (format!("walls.inner.{key}"), value)))?.solve()?;
    let flux = 0.01 / (std::f64::consts::TAU * 8.314_462_618 / 0.131_293 * 100.0).sqrt();
    let (lifetime, _) = solution.result_in_si("lifetime").unwrap();
    assert_relative_eq!(lifetime.value(), 3000.0 * 5e-6 / flux, max_relative = 2e-3);
    assert!(lifetime.error() < 1e-3 * lifetime.value());
    Ok(())
}

#[test]
fn a_drop_that_grows_has_no_lifetime() -> Result<()> {
    let solution =
        Case::shipped("water-drop")?.with("gas.humidity", "101%")?.with("drive.far_velocity", "1 mm/s")?.solve()?;
    assert!(in_si(&solution, "evaporation_rate") < 0.0 && in_si(&solution, "inner.temperature") > 0.0);
    assert!(solution.result("lifetime").is_err() && in_si(&solution, "drag") > 0.0);
    Ok(())
}

#[test]
fn water_that_cannot_be_liquid_is_refused() {
    for (settings, cause) in [
        ("--set walls.inner.temperature=374K", "would boil"),
        ("--set walls.inner.heating=1e8W/m^2", "would boil"),
        ("--set gas.pressure=10Pa --set gas.humidity=0", "known from 235 K"),
        ("--set gas.humidity=50", "a humidity is a share"),
        ("--set species.H2O.fraction=0.01", "already has its share"),
        ("--set walls.inner.density=1000", "needs its unit"),
        ("--set knudsen=0.1 --set 'geometry.span=[1,inf]'", "needs [gas]"),
    ] {
        let run = lr26(&format!("run water-drop {settings}"));
        assert!(run.status == 2 && run.err.contains(cause), "{settings}: {run:?}");
    }
}

/// The vapour alone then has internal energy, and it is a trace far from the drop. Maxwell's formula with the
/// balance of heat gives 8.9e-9 kg/s, without thermal diffusion.
#[test]
fn a_drop_in_a_dry_noble_gas_meets_its_tolerance() -> Result<()> {
    let keys = [("gas.name", "helium"), ("gas.humidity", "0"), ("geometry.span.0", "1 mm")];
    let solution = Case::shipped("water-drop")?.with_all(keys)?.solve()?;
    assert!(solution.tolerance_met() && solution.warnings().is_empty(), "{:?}", solution.warnings());
    assert_relative_eq!(in_si(&solution, "evaporation_rate"), 8.9e-9, max_relative = 0.02);
    Ok(())
}
