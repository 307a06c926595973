//! The edges of `docs/limits.md`: the most velocities, little memory, far probes and long free paths.

use crate::support::{Run, lr26};
use lr26::{Case, Complex64};
use std::f64::consts::{PI, TAU};

const I: Complex64 = Complex64::I;
const HARD_SPHERES: &str = "--set model=kinetic --set collisions=hard-spheres";

fn complex(json: &serde_json::Value) -> Complex64 {
    let part = |k: usize| json[k].as_f64().unwrap();
    json.as_f64().map_or_else(|| Complex64::new(part(0), part(1)), Complex64::from)
}

/// The value and the error of a result of `run --json`.
fn result(run: &Run, name: &str) -> (Complex64, f64) {
    let result = &run.json()["results"][name];
    (complex(&result["value"]), result["error"].as_f64().unwrap())
}

fn probed(run: &Run, probe: usize, name: &str) -> Complex64 {
    complex(&run.json()["probes"][probe][name])
}

#[track_caller]
fn assert_near(found: Complex64, expected: impl Into<Complex64>, share: f64) {
    let expected = expected.into();
    assert!((found / expected - 1.0).norm() < share, "{found} is not {expected}");
}

/// Navier and Stokes's stress between walls that slip by `1.2540 k`. The coefficient is that of Ohwada, Sone and Aoki
/// (1989), second-hand, and Sone's `k` is `sqrt2 Kn / 1.270042`.
#[test]
fn hard_spheres_take_the_most_velocities() {
    let settings = "--set knudsen=0.05 --set grid.velocities=64 --set geometry.span=[0,1]";
    let walls = "--set walls.lower.velocity.x=0 --set walls.upper.velocity.x=1";
    let run = lr26(&format!("run couette {HARD_SPHERES} {settings} {walls} --json")).expect(0, &[]);
    let slip = 1.2540 * 2.0_f64.sqrt() * 0.05 / 1.270_042;
    assert_near(result(&run, "lower.shear_x").0, 0.05 / (1.0 + 2.0 * slip), 2e-5);
}

/// Each is within the limits, and takes far more than 500 MB.
#[cfg(target_os = "linux")]
#[test]
fn a_run_that_outgrows_its_memory_is_refused() {
    for command in [
        "run poiseuille --set grid.order=16 --set grid.blocks=78000",
        "run oscillating-plate --set grid.order=2 --set grid.blocks=600000",
        "run start-up --set grid.order=2 --set grid.blocks=500000 --set time.steps=2",
        "run sphere-drag --set model=kinetic --set grid.velocities=64",
        "sweep couette --set model=nsf --vary knudsen=0.01:1:1000000",
    ] {
        let script = format!("ulimit -v 500000; RAYON_NUM_THREADS=2 $LR26 {command}");
        crate::support::Folder::new().shell(&script).expect(2, &["MB more memory", "help: allow"]);
    }
}

/// Stokes and Kirchhoff's `exp(-i k y)`, with `k = 1/c - i Kn (4/3 + 2 / (3 Pr)) / (2 c^3)` at a unit frequency.
fn plane_sound(knudsen: f64, prandtl: f64, y: f64) -> Complex64 {
    let speed = (5.0_f64 / 3.0).sqrt();
    let damping = knudsen * (4.0 / 3.0 + 2.0 / (3.0 * prandtl)) / (2.0 * speed.powi(3));
    (-(I / speed + damping) * y).exp()
}

/// An insulated piston has no thermal layer, so its sound starts at its own velocity.
#[test]
fn plane_sound_is_known_at_any_distance() {
    let run = lr26("run piston --set knudsen=1e-9 --set walls.lower.conductivity=0 --at y=1e9 --at y=1e30 --json");
    let run = run.expect(0, &[]);
    assert_near(probed(&run, 0, "v_y"), plane_sound(1e-9, 2.0 / 3.0, 1e9), 1e-6);
    assert_eq!(probed(&run, 1, "v_y"), Complex64::ZERO);

    // Burnett's terms turn the phase, so only the damping is compared. The Prandtl number is Sone's gamma_1 / gamma_2.
    let run = lr26(&format!("run piston {HARD_SPHERES} --set knudsen=1e-3 --at y=3e4 --at y=3.2e4 --json"));
    let damped = (probed(&run, 1, "p") / probed(&run, 0, "p")).norm();
    assert_near(damped.into(), plane_sound(1e-3, 1.270_042_427 / 1.922_284_066, 2e3).norm(), 2e-5);
}

/// The round-off of the wavenumber adds up over 1e10 wavelengths, and the error must grow with it.
#[test]
fn a_far_probe_has_an_honest_error() -> lr26::Result<()> {
    let piston = "knudsen = 1e-12\nfrequency = 1\ngeometry = { kind = 'channel', span = [0, inf] }\n\
                  walls.lower = { velocity.y = 1, conductivity = 0 }";
    let solution = Case::parse(piston)?.solve()?;
    let found = solution.at(&[("y", 1e11)])?.field("v_y")?;
    // `plane_sound` at 30 digits, from mpmath.
    let exact = Complex64::new(0.118741360, -0.939749991);
    assert!((found.complex() - exact).norm() < found.error() && found.error() < 1e-2, "{found:?}");
    let (values, error) = solution.field_at("v_y", &[("y", &[1.0, 1e11])])?;
    assert_eq!((values[1], error), (found.complex(), found.error()));
    Ok(())
}

/// The sound of an ideal fluid, which the viscous layer changes by about `sqrt(Kn)`.
#[test]
fn curved_sound_is_hankels() {
    let ideal = "--set knudsen=1e-11 --set frequency=2 --set walls.inner.conductivity=0 --json";
    // p = -i omega H_2(k r) cos(2 phi) / (k H_2'(k)) and v_phi = i (dp/dphi) / (omega r), from mpmath's `hankel2`.
    let wire = "cylindrical-couette --set geometry.span=[1,inf] --set walls.inner.velocity.phi=0 \
                --set walls.inner.velocity.r=cos(2*phi) --at r=40,phi=0.3 --at r=1e5,phi=0.3";
    let run = lr26(&format!("run {wire} {ideal}"));
    for (probe, [p, v_phi]) in [
        [(-3.464388e-02, -1.285289e-01), (-2.198285e-03, 5.925288e-04)],
        [(-2.129693e-03, 1.596528e-03), (1.092243e-08, 1.457002e-08)],
    ]
    .into_iter()
    .enumerate()
    {
        assert_near(probed(&run, probe, "p"), Complex64::new(p.0, p.1), 1e-4);
        assert_near(probed(&run, probe, "v_phi"), Complex64::new(v_phi.0, v_phi.1), 1e-4);
    }

    // The dipole's potential is cos(theta) (1 + i k r) exp(-i k (r - 1)) / (r^2 (k^2 - 2 - 2 i k)).
    let run = lr26(&format!("run shaken-bead {ideal} --at r=40,theta=0.3 --at r=1e5,theta=0.3"));
    let k = 2.0 / (5.0_f64 / 3.0).sqrt();
    for (probe, r) in [40.0, 1e5].into_iter().enumerate() {
        let radial = (1.0 + I * k * r) * (-I * k * (r - 1.0)).exp() / (r * r * (k * k - 2.0 - 2.0 * I * k));
        assert_near(probed(&run, probe, "p"), -2.0 * I * radial * 0.3_f64.cos(), 1e-4);
        assert_near(probed(&run, probe, "v_theta"), -radial * 0.3_f64.sin() / r, 1e-4);
    }
}

/// Epstein's drag on a diffuse sphere, `(8 + pi) sqrt(2 pi) U / 3`, over Stokes's `6 pi Kn U`.
#[test]
fn the_drag_ratio_has_the_relative_error_of_the_drag() {
    for (knudsen, stream) in [(1e6, 1.0), (1e12, 1.0), (1e6, -1e6), (1e6, 1e-9)] {
        let settings = format!("--set knudsen={knudsen:e} --set drive.far_velocity={stream:e}");
        let run = lr26(&format!("run sphere-drag --set model=kinetic --set collisions=bgk {settings} --json"));
        let (drag, of_drag) = result(&run, "drag");
        let exact = (8.0 + PI) * TAU.sqrt() / (18.0 * PI * knudsen);
        for (name, exact) in [("drag_ratio", exact), ("slip_correction", 1.0 / exact)] {
            let (value, error) = result(&run, name);
            assert_near(value, exact, error / exact);
            assert_near((error / exact).into(), of_drag / drag.norm(), 1e-3);
        }
    }
}

/// Free molecules press on a diffuse piston with `sqrt(2/pi) + sqrt(pi/8)`, and drag a sliding wall by `1 / sqrt(2 pi)`.
/// Collisions change those by less than `0.2 / Kn`.
#[test]
fn a_wall_under_long_free_paths_meets_the_tolerance() {
    let exact = [("lower.normal_stress", (2.0 / PI).sqrt() + (PI / 8.0).sqrt()), ("lower.shear_x", -1.0 / TAU.sqrt())];
    let mixture = "shakhov --set species.A.fraction=1 --set species.B.fraction=1";
    for collisions in ["shakhov", "hard-spheres", mixture] {
        for knudsen in [10.0, 100.0, 1e6] {
            let settings = format!("--set knudsen={knudsen} --set collisions={collisions}");
            let run = lr26(&format!("run piston --set model=kinetic --set walls.lower.velocity.x=1 {settings} --json"));
            let run = run.expect(0, &["the fields are rough"]);
            for (name, exact) in exact {
                let (value, error) = result(&run, name);
                assert!(error < 2e-4 && (value - exact).norm() < error + 0.2 / knudsen, "{settings}: {value} {error}");
            }
        }
    }
}
