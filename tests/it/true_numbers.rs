//! Shares, traces and comparisons mean what they say, and only digits that hold are printed.

use crate::support::{Folder, lr26};
use approx::assert_relative_eq;
use std::f64::consts::PI;

#[test]
fn every_share_is_read_by_one_rule() {
    let xenon = |name: &str| {
        let json = lr26(&format!("run fuel-rod-gap --set 'gas.name={name}' --json")).json();
        json["gas"]["fractions"]["Xe"].as_f64().unwrap()
    };
    for name in ["He:0.95, Xe:5%", "He:95%, Xe:0.05", "He:95, Xe:5%", "He:0.95 Xe:0.05", "He: 95 % xenon: 5 %"] {
        assert_relative_eq!(xenon(name), 0.05, max_relative = 1e-12);
    }
    for name in ["He:19, Xe:5%", "He:90%, Xe:1", "He:98%, Xe:0.9", "He:100%, Xe:0.02"] {
        lr26(&format!("run fuel-rod-gap --set 'gas.name={name}'")).expect(2, &["either way"]);
    }
}

#[test]
fn another_formula_is_no_slip_of_the_pen() {
    for formula in ["CO", "NO", "N2O"] {
        let run = lr26(&format!("run water-drop --set gas.name={formula}")).expect(2, &["[species.NAME]"]);
        assert!(!run.err.contains("did you mean"), "{run:?}");
    }
    lr26("run water-drop --set gas.name=nitrogn").expect(2, &["did you mean `nitrogen`"]);
}

const PARTICLE: &str = "gas = { name = 'argon', pressure = '1 bar', temperature = '300 K' }
    species.X = { fraction = 0, molar_mass = '300 g/mol', diameter = '1 nm' }
    pairs.Ar-X.diffusion = '0.04 cm^2/s'
    geometry = { kind = 'sphere', span = ['40 um', inf] }
    walls.inner.evaporation.X = 1";

fn evaporation_rate(arguments: &str) -> f64 {
    let run = Folder::new().write("a.toml", PARTICLE).run(&format!("run a.toml {arguments} --json")).expect(0, &[]);
    run.json()["si"]["evaporation_rate"]["value"].as_f64().unwrap()
}

/// Maxwell's rate is `4 pi a D p M / (R T)`. The free path lowers it by 0.2%.
#[test]
fn a_vapour_that_the_gas_lacks_leaves_in_proportion_to_its_pressure() {
    let per_pascal = 4.0 * PI * 40e-6 * 4e-6 * 0.3 / (8.314_462_618 * 300.0);
    for warmth in ["", "--set walls.inner.temperature=301K"] {
        let rate = |pascals: f64| evaporation_rate(&format!("{warmth} --set walls.inner.pressure.X={pascals:e}Pa"));
        let [large, small, tiny] = [1e-2, 1e-7, 1e-14].map(|pascals| rate(pascals) / pascals);
        assert_relative_eq!(large, per_pascal, epsilon = 0.0, max_relative = 5e-3);
        assert_relative_eq!(small, large, epsilon = 0.0, max_relative = 1e-6);
        assert_relative_eq!(tiny, large, epsilon = 0.0, max_relative = 1e-6);
        assert_eq!(rate(0.0), 0.0);
    }
}

/// The equations are linear in a trace, so all that it does is in proportion to its fraction.
#[test]
fn a_trace_without_data_counts_by_its_true_fraction() {
    let results = |fraction: f64| {
        let warm = "--set walls.inner.temperature=301K --set walls.inner.latent_heat.X=30";
        let dense = "--set walls.inner.density=1000kg/m^3 --set drive.far_velocity=1um/s";
        let arguments = format!("run a.toml {warm} {dense} --set species.X.fraction={fraction:e} --json");
        let run = Folder::new().write("a.toml", PARTICLE).run(&arguments).expect(0, &[]);
        let [flux, lifetime] = ["inner.mass_flux", "lifetime"].map(|name| run.result(name));
        [flux / fraction, lifetime * fraction]
    };
    let [usual, faint] = [1e-9, 1e-24].map(results);
    assert_relative_eq!(faint[0], usual[0], epsilon = 0.0, max_relative = 1e-6);
    assert_relative_eq!(faint[1], usual[1], epsilon = 0.0, max_relative = 1e-3);
    assert_eq!(evaporation_rate("--set walls.inner.velocity.r=1mm/s"), 0.0);
    let warm = "--set walls.inner.temperature=301K --set walls.inner.latent_heat.X=30";
    assert_eq!(evaporation_rate(&format!("{warm} --set walls.inner.pressure.X=0*cos(theta)")), 0.0);
    let [run, derived] = ["run", "derive"].map(|command| {
        let line = format!("{command} a.toml {warm} --set species.X.fraction=1e-24");
        let out = Folder::new().write("a.toml", PARTICLE).run(&line).out;
        let row = out.lines().find(|line| line.starts_with("  evaporation_rate")).map(str::to_owned).unwrap();
        row.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap()
    });
    assert_relative_eq!(derived, run, epsilon = 0.0, max_relative = 1e-4);
}

#[test]
fn an_absent_vapour_leaves_the_lifetime_alone() {
    let case = format!(
        "{PARTICLE}
        walls.inner.pressure.X = '1e-10 Pa'
        walls.inner.temperature = '301 K'
        walls.inner.density = '1000 kg/m^3'
        species.Y = {{ fraction = 0, molar_mass = '100 g/mol', diameter = '0.6 nm' }}"
    );
    let [alone, beside] = ["", "--set walls.inner.evaporation.Y=1"]
        .map(|open| Folder::new().write("a.toml", &case).run(&format!("run a.toml {open} --json")).result("lifetime"));
    assert_relative_eq!(beside, alone, max_relative = 1e-4);
}

/// The same rate, for clusters that stick.
#[test]
fn a_heavy_trace_sticks_at_maxwells_rate() {
    let clusters =
        "--set species.X.molar_mass=2500g/mol --set species.X.fraction=1e-9 --set walls.inner.pressure.X=0Pa";
    let expected = -4.0 * PI * 40e-6 * 4e-6 * 1e-4 * 2.5 / (8.314_462_618 * 300.0);
    assert_relative_eq!(evaporation_rate(clusters), expected, epsilon = 0.0, max_relative = 2e-2);
}

#[test]
fn the_lifetime_is_no_test_of_a_model() {
    let run = lr26("compare water-drop --models nsf,r26").expect(0, &["no test of these"]);
    let rows: Vec<&str> = run.out.lines().skip_while(|line| !line.starts_with("  lifetime")).take(2).collect();
    assert!(rows[0].contains("its own") && !rows[0].contains('%') && rows[1].is_empty(), "{rows:?}");
}

#[test]
fn a_duct_has_the_same_collisions_in_run_and_in_compare() {
    let leak = "leak --set ends.inlet.pressure=100Pa --set ends.outlet.pressure=50Pa";
    let compared = lr26(&format!("compare {leak} --models r26,kinetic")).out;
    for model in ["r26", "kinetic"] {
        let run = lr26(&format!("run {leak} --set model={model}")).out;
        let value = run.lines().find(|line| line.starts_with("  mass_flow")).unwrap().split_whitespace().nth(1);
        assert!(compared.contains(&format!(" {} ", value.unwrap())), "{value:?} in {compared}");
    }
}

#[test]
fn a_drop_prints_only_the_digits_that_its_data_and_its_integral_have() {
    let run = lr26("run water-drop").expect(0, &["1e-8 met, but for the lifetime"]);
    let row = run.out.lines().find(|line| line.starts_with("  evaporation_rate")).unwrap();
    let in_si = row.split_whitespace().nth(3).unwrap();
    assert_eq!(in_si.split('e').next().unwrap().len(), "4.20000".len(), "{row}");
    let whole = lr26("run water-drop --json").json()["si"]["evaporation_rate"]["value"].as_f64().unwrap();
    assert!(whole != in_si.parse::<f64>().unwrap() && format!("{whole:.5e}") == in_si);
}

#[test]
fn hard_spheres_blame_the_key_that_was_written() {
    let kinetic = "run argon-particle --set model=kinetic --set collisions=hard-spheres";
    let run = lr26(&format!("{kinetic} --set 'gas.conductivity=0.02 W/(m K)'")).expect(2, &["`gas.conductivity`"]);
    assert!(!run.err.contains("prandtl"), "{run:?}");
}
