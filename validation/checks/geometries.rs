//! Pipes, rings, shells, formulas, frequency and time.

use super::structure::COARSE;
use crate::report::{Check, Random, Read, case, least, solve, worst};
use lr26::{Complex64, Solution};
use std::f64::consts::{FRAC_PI_3, PI, TAU};

/// A few values of two exact R13 solutions on a ring, from the test suite of fenicsR13
/// (Theisen and Torrilhon, ACM Trans. Math. Softw. 47, 2021, 17).
fn rings() -> [Check; 2] {
    let ring = "cylindrical-couette model=r13 geometry.span=[0.5,2] walls.inner.kappa=1 \
        walls.outer.kappa=1 walls.inner.temperature=1 walls.outer.temperature=2 grid.tolerance=1e-11";
    let stream = solve(&format!(
        "{ring} knudsen=1 walls.inner.velocity.phi=0 walls.inner.permeability=1e-3 walls.outer.permeability=1e3
         walls.outer.velocity.r=cos(phi) walls.outer.velocity.phi=-sin(phi) walls.outer.pressure=-0.27*cos(phi)"
    ));
    let in_stream = [
        ("T", 0.5, 1.883_509_464),
        ("v_phi", 0.5, -1.656_556_694),
        ("p", 1.0, -0.155_030_702),
        ("q_phi", 1.0, 0.029_379_203),
        ("sigma_rr", 2.0, -0.056_035_641),
    ];
    let turning = solve(&format!("{ring} walls.inner.velocity.phi=-1 walls.outer.velocity.phi=1"));
    let in_turning = [
        ("v_phi", 0.5, -0.475_999_401),
        ("q_phi", 0.5, 0.060_193_094),
        ("T", 1.0, 1.615_662_405),
        ("sigma_phiphi", 2.0, 0.005_709_679),
    ];
    let gaps = |solution: &Solution, values: &[(&str, f64, f64)]| {
        worst(values.iter().map(|&(field, r, value)| solution.probe(field, &[("r", r), ("phi", FRAC_PI_3)]) - value))
    };
    let rise = turning.probe("p", &[("r", 2.0)]) - turning.probe("p", &[("r", 0.5)]);
    [
        Check::zero(
            "exact R13 ring in a stream, with its drag",
            worst([gaps(&stream, &in_stream), stream.get("drag") - 1.290_847_867]),
            1e-9,
        ),
        Check::zero(
            "exact R13 ring with turning, heated walls",
            worst([gaps(&turning, &in_turning), rise - 0.054_673_420]),
            1e-8,
        ),
    ]
}

/// Curvature changes a gap of radius 1e6 by about 1e-6.
fn thin_gaps() -> [Check; 3] {
    const THIN: &str = "geometry.span=[999999.5,1000000.5]";
    let (poiseuille, couette, heat) = (
        solve("poiseuille").get("mass_flow"),
        solve("couette").get("upper.shear_x"),
        solve("heat-transfer").get("upper.heat_flux"),
    );
    let annulus = solve(&format!("cylindrical-couette {THIN} drive.pressure_drop=1 walls.outer.temperature=1"));
    let shell = solve(&format!("rotating-sphere {THIN} walls.inner.velocity.phi=sin(theta) walls.outer.temperature=1"));
    let (pump, wavy) = (solve("knudsen-pump"), "cos(2*pi*z/3)");
    let tube = solve(&format!(
        "pipe {THIN} drive.pressure_drop=0 geometry.period=3 \
         walls.inner.temperature={wavy} walls.outer.temperature={wavy}"
    ));
    let pairs = [("v_x", "v_z"), ("v_y", "v_r"), ("T", "T"), ("Phi_xxxy", "Phi_rzzz")];
    let along = pairs.map(|(flat, curved)| {
        pump.probe(flat, &[("x", 0.4), ("y", 0.25)]) - tube.probe(curved, &[("z", 0.4), ("r", 1_000_000.25)])
    });
    [
        Check::zero(
            "a thin annulus against the channel",
            worst([
                annulus.get("mass_flow") / (TAU * 1e6) - poiseuille,
                annulus.get("outer.shear_phi") + couette,
                annulus.get("outer.heat_flux") - heat,
            ]),
            1e-6,
        ),
        Check::zero(
            "a thin shell against the channel",
            worst([shell.get("outer.shear_phi") / (PI / 4.0) + couette, shell.get("outer.heat_flux") - heat]),
            1e-6,
        ),
        Check::zero("a thin annulus against the channel, wavy walls", worst(along), 1e-6),
    ]
}

/// A force `grad U` in a closed gas is held by the pressure `U` plus a constant, and nothing moves.
fn hydrostatic(text: &str, points: [&[(&str, f64)]; 2], potential: impl Fn(&[f64]) -> f64) -> f64 {
    let solution = solve(text);
    let excess = points.map(|point| {
        solution.probe("p", point) - potential(&point.iter().map(|coordinate| coordinate.1).collect::<Vec<_>>())
    });
    let others =
        solution.field_names().filter(|name| !["p", "rho"].contains(name)).map(|name| solution.probe(name, points[0]));
    worst(others.chain([excess[0] - excess[1]]))
}

fn formulas() -> [Check; 5] {
    let ball = "bubble walls.outer.evaporation=0 walls.outer.pressure=0 walls.outer.temperature=0 \
        drive.force.r=3*r^2*cos(theta)^3 drive.force.theta=-3*r^2*cos(theta)^2*sin(theta)";
    let tube = "pipe drive.pressure_drop=0 geometry.period=2*pi drive.force.r=2*r*sin(2*phi)*cos(z+1) \
        drive.force.phi=2*r*cos(2*phi)*cos(z+1) drive.force.z=-r^2*sin(2*phi)*sin(z+1)";
    let carried = solve("sphere-drag walls.inner.velocity.r=cos(theta) walls.inner.velocity.theta=-sin(theta)");
    // Only degree 1 pushes a sphere, and that of a step is (3/4) cos(theta).
    let [step, cosine] = ["step(cos(theta))", "0.75*cos(theta)"]
        .map(|data| solve(&format!("janus-sphere grid.modes=4 walls.inner.temperature={data}")).get("drag"));
    [
        Check::zero(
            "hydrostatic ball, U = z^3",
            hydrostatic(ball, [&[("r", 0.7), ("theta", 0.5)], &[("r", 0.0), ("theta", 0.0)]], |x| {
                (x[0] * x[1].cos()).powi(3)
            }),
            1e-12,
        ),
        Check::zero(
            "hydrostatic pipe, U = r^2 sin(2 phi) cos(z + 1)",
            hydrostatic(
                tube,
                [&[("r", 0.7), ("phi", 0.5), ("z", 2.0)], &[("r", 1.0), ("phi", 4.0), ("z", 0.3)]],
                |x| x[0] * x[0] * (2.0 * x[1]).sin() * (x[2] + 1.0).cos(),
            ),
            1e-12,
        ),
        Check::zero(
            "hydrostatic channel, with a step in the force",
            hydrostatic(
                "poiseuille drive.pressure_drop=0 drive.force.y=step(y-0.123)",
                [&[("y", 0.4)], &[("y", -0.2)]],
                |x| (x[0] - 0.123).max(0.0),
            ),
            1e-12,
        ),
        Check::zero("drag on a sphere that moves with the stream", carried.get("drag"), 1e-12),
        Check::near("force on a Janus sphere with a sharp step", cosine, step, 1e-12),
    ]
}

/// `v = exp(-sqrt(i omega / Kn) y)`, which slip changes by about `sqrt(omega Kn)`.
fn stokes_layer() -> f64 {
    let (solution, wavenumber) = (solve("oscillating-plate knudsen=1e-8 frequency=1e-4"), (Complex64::I * 1e4).sqrt());
    let found = |y: f64| solution.at(&[("y", y)]).and_then(|probe| probe.field("v_x")).expect("a velocity").complex();
    worst([0.0, 0.005, 0.02, 0.05].map(|y| (found(y) - (-wavenumber * y).exp()).norm()))
}

/// The least rise in entropy over one step, from a random state between walls at rest.
fn least_rise(text: &str, fields: &[&str], seed: u64) -> f64 {
    let mut random = Random::new(seed);
    let waves: Vec<[f64; 4]> = fields.iter().map(|_| [0; 4].map(|_| random.between(-5.0, 5.0))).collect();
    let state = |name: &str, [a, b, _]: [f64; 3]| {
        fields
            .iter()
            .zip(&waves)
            .filter(|entry| *entry.0 == name)
            .map(|(_, [size, k, l, phase])| size * (k * a + l * b.cos() + phase).sin())
            .sum()
    };
    let solution =
        case(&format!("{text} time.end=2 time.steps=40 grid.order=6 grid.blocks=6 grid.tolerance=0.3 grid.modes=4"))
            .solve_from(fields, state)
            .expect("a solution");
    let entropy = solution.history().expect("a history").entropy().to_vec();
    least(entropy.windows(2).map(|pair| (pair[1] - pair[0]) / -entropy[0]))
}

fn time() -> [Check; 4] {
    let channel =
        ["rho", "T", "v_x", "v_y", "sigma_xy", "sigma_xz", "sigma_yy", "q_x", "q_y", "m_xyz", "m_xxx", "R_xy", "Delta"];
    let rises = [
        least_rise("poiseuille drive.pressure_drop=0", &channel, 1),
        least_rise("heated-shell drive.heat_source=0", &["rho", "T", "v_r", "sigma_rr", "q_r"], 2),
    ];
    let settled = |name: &str| {
        let [late, steady] = [" time.end=400 time.steps=100", ""].map(|time| solve(&format!("{name}{time}")));
        // Only a steady case has a heat transfer coefficient.
        let shared = steady.results().filter(|(result, _)| !result.ends_with("heat_transfer_coefficient"));
        worst(shared.map(|(result, value)| late.get(result) - value.value()))
    };
    // Between specular walls a shear wave of NSF decays as exp(-Kn pi^2 t).
    let wave = solve(
        "poiseuille model=nsf drive.pressure_drop=0 walls.lower.accommodation=0 \
         walls.upper.accommodation=0 initial.v_x=sin(pi*y) time.end=1 grid.tolerance=1e-9",
    );
    let error = |steps: u32| {
        solve(&format!("start-up time.steps={steps}")).get("mass_flow")
            - solve("start-up time.steps=2000").get("mass_flow")
    };
    [
        Check::above("least relative rise of the entropy in a step, from random states", 0.0, least(rises)),
        Check::zero(
            "start-up ends at the steady solution",
            worst(["poiseuille", "heat-transfer", "knudsen-pump", "cylindrical-couette"].map(settled)),
            1e-12,
        ),
        Check::near("decay of a shear wave", (-0.1 * PI * PI).exp(), wave.probe("v_x", &[("y", 0.5)]), 1e-9),
        Check::near("observed order in time", 3.0, (error(40) / error(80)).log2(), 0.1),
    ]
}

pub fn checks() -> Vec<Check> {
    let defect = |settings: String| {
        solve(&format!("pipe drive.pressure_drop=0 drive.temperature_drop=1 {settings}")).get("mass_flow")
            / solve(&format!("pipe {settings}")).get("heat_flow")
            - 1.0
    };
    let defects = [0.1, 1.0, 10.0].into_iter().flat_map(|knudsen| {
        ["", COARSE, "geometry.span=[0.3,1]", "model=r13"].map(|more| defect(format!("knudsen={knudsen} {more}")))
    });
    // Inner radius 1 and outer radius 2, with the inner at unit speed.
    let torque = solve("cylindrical-couette knudsen=1e-6").get("inner.torque") / (-16e-6 * PI / 3.0);
    let others = [
        Check::zero("reciprocity in a pipe and an annulus", worst(defects), 1e-13),
        Check::near("classical torque between cylinders, at Kn = 1e-6", 1.0, torque, 1e-5),
        Check::zero("Stokes' second problem, at Kn = 1e-8", stokes_layer(), 3e-6),
    ];
    rings().into_iter().chain(thin_gaps()).chain(formulas()).chain(others).chain(time()).collect()
}
