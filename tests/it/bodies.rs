//! Bodies with an inside, and sound that leaves, through the commands. `validation/` checks their numbers.

use crate::support::{Folder, lr26};
use approx::assert_abs_diff_eq;

/// From a separate implementation, good to 1e-9.
#[test]
fn default_settings_meet_independent_values() {
    let drop = "cooling-droplet --set walls.inner.pressure=0 --set walls.inner.viscosity=50 --set drive.far_velocity=1";
    let run = lr26(&format!("run {drop} --set knudsen=0.5 --json"));
    let values = [
        ("drag", 5.317_212_307),
        ("inner.temperature_dipole", -0.029_990_722_26),
        ("inner.surface_velocity", 0.003_661_669_584),
    ];
    for (name, value) in values {
        assert_abs_diff_eq!(run.result(name), value, epsilon = 2e-9);
    }
    let drag = &lr26("run shaken-bead --set knudsen=0.01 --set frequency=5 --json").json()["results"]["drag"]["value"];
    assert_abs_diff_eq!(drag[0].as_f64().unwrap(), -6.739_132_811, epsilon = 2e-9);
    assert_abs_diff_eq!(drag[1].as_f64().unwrap(), -1.546_717_886, epsilon = 2e-9);
}

#[test]
fn a_sphere_that_drifts_feels_no_force() {
    for case in ["conducting-particle", "photophoresis --set walls.inner.viscosity=3"] {
        let drift = lr26(&format!("run {case} --json")).result("drift_velocity");
        let moving = lr26(&format!("run {case} --set drive.far_velocity={} --json", -drift));
        assert!(drift.abs() > 1e-3);
        assert_abs_diff_eq!(moving.result("drag"), 0.0, epsilon = 1e-12);
    }
}

#[test]
fn a_perfect_conductor_is_uniform_and_floats() {
    let floating = lr26("run thermophoresis --set walls.inner.conductivity=inf --set walls.inner.heating=1 --json");
    assert_abs_diff_eq!(floating.result("drag"), lr26("run thermophoresis --json").result("drag"), epsilon = 1e-10);
    assert_abs_diff_eq!(floating.result("inner.heat_flux"), 1.0, epsilon = 1e-12);
}

#[test]
fn explain_prints_the_equations_of_a_body() {
    let settings = "--set walls.inner.viscosity=2 --set drive.far_velocity=1 --set walls.inner.heating=1";
    let parts =
        ["q_r + 18 (v_r - v_r^w) + 9 T^w = heating", "p^w = pressure + 18 T^w", "sigma_rtheta + 3/5 (v_theta^w"];
    lr26(&format!("explain cooling-droplet {settings}")).expect(0, &parts);
    lr26("explain piston").expect(0, &["travels outward"]);
}

#[test]
fn files_of_a_radiating_case_hold_only_real_radii_and_run_again() {
    let folder = Folder::new();
    for case in ["piston", "shaken-bead"] {
        let first =
            folder.run(&format!("run {case} --json -o a.h5 -o a.csv -o a.png -o a.mtx -o a.xdmf")).expect(0, &[]);
        assert_eq!(folder.run("run a.h5 --json").json()["results"], first.json()["results"]);
        folder.run(&format!("verify {case} --table a.csv")).expect(0, &["agrees"]);
    }
}

/// The damping rate is by definition the drag of a unit speed over the mass.
#[test]
fn a_drop_that_is_moved_in_a_shell_has_its_damping_rate() {
    let shell = "run argon-particle --unset drive --set geometry.span.1=10 --set walls.inner.viscosity=50";
    let moved = "--set walls.inner.velocity.r=-1e-4*cos(theta) --set walls.inner.velocity.theta=1e-4*sin(theta)";
    let json = lr26(&format!("{shell} {moved} --set walls.inner.density=1000kg/m^3 --json")).expect(0, &[]).json();
    let [drag, rate] = ["drag", "damping_rate"].map(|name| json["si"][name]["value"].as_f64().unwrap());
    let speed = 1e-4 * (8.314_462_618 * 300.0 / 0.039_948_f64).sqrt();
    let mass = 4.0 / 3.0 * std::f64::consts::PI * 1e-21 * 1000.0;
    assert!((rate * mass * speed / drag - 1.0).abs() < 1e-8);
}
