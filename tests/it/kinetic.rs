//! The kinetic model on curved grids, through each command and file. `validation/` checks its numbers.

use crate::support::{Folder, lr26};
use approx::assert_abs_diff_eq;
use lr26::{Case, ErrorKind};
use std::sync::atomic::{AtomicUsize, Ordering};

const HARD_SPHERES: &str = "--set model=kinetic --set collisions=hard-spheres";

/// The values are those of a separate implementation.
#[test]
fn compare_has_a_kinetic_reference_on_a_sphere() {
    let json = lr26("compare thermophoresis --set collisions=hard-spheres --json").expect(0, &[]).json();
    assert_eq!(json["reference"], "kinetic");
    assert_abs_diff_eq!(
        json["models"]["kinetic"]["results"]["drag"]["value"].as_f64().unwrap(),
        -0.015_017,
        epsilon = 2e-5
    );

    let json = lr26("compare sphere-drag --set collisions=maxwell --json").expect(0, &[]).json();
    let drag = &json["models"]["kinetic"]["results"]["drag_ratio"]["value"];
    assert_abs_diff_eq!(drag.as_f64().unwrap(), 0.8747, epsilon = 1e-3);
}

/// The rates are those of a separate implementation.
#[test]
fn a_moment_system_takes_the_rates_of_hard_spheres() {
    let rates = "q=0.660694 m=1.489046 R=1.175361 Delta=0.652518 Phi=1.800084 Psi=1.561518 Omega=1.010851".split(' ');
    let typed: String = rates.map(|rate| format!(" --set prandtl.{rate}")).collect();
    let [own, expected] = [" --set collisions=hard-spheres", &typed]
        .map(|gas| lr26(&format!("run thermophoresis --set knudsen=0.3 --json{gas}")).result("drag"));
    assert_abs_diff_eq!(own, expected, epsilon = 2e-6);
}

#[test]
fn a_stored_kinetic_run_runs_again() {
    let folder = Folder::new();
    let files = "-o a.h5 -o a.csv -o a.json -o a.png -o a.svg -o a.xdmf";
    let first = folder.run(&format!("run droplet-in-stream {HARD_SPHERES} {files} --json")).expect(0, &[]);
    let again = folder.run("run a.h5 --json").expect(0, &[]);
    assert_eq!(first.json()["results"], again.json()["results"]);
    folder.run(&format!("verify droplet-in-stream {HARD_SPHERES} --formula 'v_phi = 0'")).expect(0, &["agrees"]);
}

/// The wall of a pipe takes up the whole force on the gas, on any grid.
#[test]
fn the_studies_take_a_kinetic_pipe() {
    let pipe = "pipe --set model=kinetic --set collisions=shakhov";
    lr26(&format!("verify {pipe} --formula 'outer.shear_z = 1/2' --vary knudsen=0.01,1,100")).expect(0, &["agrees"]);
    lr26(&format!("verify {pipe} --formula 'outer.shear_z = 0.51'")).expect(1, &["disagrees"]);
    let json = lr26(&format!("converge {pipe} --set grid.order=2 --set grid.blocks=16 --levels 4 --json"))
        .expect(0, &[])
        .json();
    assert_abs_diff_eq!(json["levels"][3]["results"]["mass_flow"]["order"].as_f64().unwrap(), 2.0, epsilon = 0.2);
}

#[test]
fn a_watcher_stops_a_solve_between_iterations() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let case = Case::shipped("hot-wire").unwrap().watched(|_| CALLS.fetch_add(1, Ordering::Relaxed) < 3);
    assert_eq!(case.solve().unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(CALLS.load(Ordering::Relaxed), 4);
}

/// Epstein's free drag is `(8 + pi) sqrt(2 pi) / 3`, and Knudsen's free flow through a pipe `8 / (3 sqrt(pi))`.
#[test]
fn the_best_vacuum_has_the_limit_of_free_flight() {
    use std::f64::consts::{PI, TAU};
    let free =
        |case: &str| lr26(&format!("run {case} --set model=kinetic --set collisions=shakhov --json")).expect(0, &[]);
    let bead = free("argon-particle --set gas.length=35nm --set gas.pressure=1e-12mbar --set drive.far_velocity=1e-3");
    assert_abs_diff_eq!(1e3 * bead.result("drag"), (8.0 + PI) * TAU.sqrt() / 3.0, epsilon = 1e-3);
    assert_abs_diff_eq!(free("pipe --set knudsen=1e16").result("G_P"), 8.0 / (3.0 * PI.sqrt()), epsilon = 1e-4);
    lr26("run poiseuille --set model=kinetic --set knudsen=1e16").expect(2, &["past the limit"]);
}

#[test]
fn the_tolerance_holds_what_the_case_says() {
    let run =
        |settings: &str| lr26(&format!("run droplet-pressure {HARD_SPHERES} --set grid.tolerance=1e-3 {settings}"));
    let unknowns = |settings: &str| run(&format!("{settings} --json")).json()["unknowns"].as_u64().unwrap();
    assert!(2 * unknowns("--set grid.hold=results") < unknowns(""));
    assert_eq!(unknowns("--set grid.hold=fields"), unknowns(""));
    assert!(run("").out.contains("the fields set the cost") && !run("--set grid.hold=results").out.contains("cost"));
}

/// In each, one result is nearly the same at two levels by chance. The values are regression values, from
/// solves with twelve more velocities.
#[test]
fn a_chance_agreement_of_two_levels_does_not_pass_for_a_small_error() -> lr26::Result<()> {
    use lr26::Geometry::{Cylinder, Sphere};
    let drop = Case::new(1.074, Sphere, [0.799_884, f64::INFINITY])?
        .with_all([("walls.inner.pressure", 1), ("walls.inner.evaporation", 1)])?;
    let annulus = Case::new(1.043, Cylinder, [0.557_256_3, 0.757_259_1])?
        .with_all([("walls.inner.temperature", "1"), ("collisions", "shakhov")])?;
    for (case, name, finer) in
        [(drop, "inner.entropy_production", 0.240_6), (annulus, "outer.normal_stress", 0.392_948)]
    {
        let found = case.with("model", "kinetic")?.solve()?.result(name)?;
        assert_abs_diff_eq!(found.value(), finer, epsilon = found.error());
    }
    Ok(())
}
