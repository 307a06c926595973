//! The kinetic model on curved grids: its limits, its structure, and its error estimate.

use super::structure::production;
use crate::report::{Check, Read, case, least, solve, worst};
use lr26::Solution;
use lr26::study::onsager;
use rayon::prelude::*;
use std::f64::consts::{FRAC_2_PI, PI, SQRT_2, TAU};

const HARD_SPHERES: &str = "model=kinetic collisions=hard-spheres";
const SHAKHOV: &str = "model=kinetic collisions=shakhov";
const WARM_WIRE: &str = "cylindrical-couette walls.inner.velocity.phi=0 walls.inner.temperature=1";

/// What a result of a case should be, and the relative difference allowed.
type Row = (&'static str, String, &'static str, f64, f64);

fn checked(rows: Vec<Row>) -> Vec<Check> {
    let check = |(name, case, result, expected, tolerance): Row| {
        Check::near(name, expected, solve(&case).get(result), tolerance * expected.abs())
    };
    rows.into_par_iter().map(check).collect()
}

/// Closed forms for molecules that leave each wall diffusely and never collide. Collisions change
/// them as `1/Kn`, or in a cylinder as `ln(Kn) / Kn`.
fn free_molecules() -> Vec<Check> {
    let free = |case: &str| format!("{case} {SHAKHOV} knudsen=1e6");
    let pipe_flow = 8.0 * PI.sqrt() / (3.0 * SQRT_2);
    let creeping = "pipe drive.pressure_drop=0 drive.temperature_drop=1";
    checked(vec![
        ("free drag on a sphere", free("sphere-drag"), "drag", TAU.sqrt() * (8.0 + PI) / 3.0, 1e-4),
        ("free heat flux from a wire", free(WARM_WIRE), "inner.heat_flux", FRAC_2_PI.sqrt(), 1e-4),
        ("free shear on a turning wire", free("cylindrical-couette"), "inner.shear_phi", -1.0 / TAU.sqrt(), 1e-4),
        ("free flow in a pipe", free("pipe"), "mass_flow", pipe_flow, 1e-4),
        ("free transpiration in a pipe", free(creeping), "mass_flow", -0.5 * pipe_flow, 1e-4),
    ])
}

/// From a separate implementation of this method, whose own error is below 1e-5.
fn second_implementation() -> Vec<Check> {
    let hard = |case: &str| format!("{case} {HARD_SPHERES}");
    let warm_annulus = hard(&format!("{WARM_WIRE} geometry.span=[0.5,1] knudsen=3"));
    checked(vec![
        ("hard spheres, drag at sone_k = 1", hard("sphere-drag sone_k=1"), "drag", 6.7580, 3e-5),
        ("hard spheres, thermophoresis at Kn = 0.1", hard("thermophoresis"), "drag", -0.015_016_5, 1e-3),
        ("hard spheres, droplet at Kn = 1", hard("droplet-pressure knudsen=1"), "inner.mass_flux", 0.444_286, 1e-4),
        ("hard spheres, pipe at Kn = 1", hard("pipe knudsen=1"), "heat_flow", -0.998_63, 1e-4),
        ("hard spheres, warm annulus at Kn = 3", warm_annulus, "inner.heat_flux", 0.783_76, 1e-4),
    ])
}

/// The largest difference in any flux or force, over the largest of them. The normal stress is left out:
/// in a cavity it follows from the small difference of two fluxes, and magnifies the models' own difference.
fn distance(own: &Solution, other: &Solution) -> f64 {
    let is_compared =
        |name: &str| !["entropy", "slip_correction", "normal_stress"].iter().any(|part| name.contains(part));
    let linear = || other.results().filter(|(name, _)| is_compared(name));
    let difference = |(name, value): (&str, lr26::Estimate)| {
        (own.result(name).expect("the same results").complex() - value.complex()).norm()
    };
    worst(linear().map(difference)) / worst(linear().map(|(_, value)| value.complex().norm()))
}

/// At small Kn a high moment system is off only by its slip coefficients, some tenths of a per cent of Kn.
/// It shares no streaming, collision or wall code with the ordinates.
fn small_knudsen() -> Vec<Check> {
    let cases = [
        ("stream past a droplet", "droplet-in-stream"),
        ("turning sphere", "rotating-sphere"),
        ("source in a shell", "heated-shell"),
        ("cylinder shaken in a tube", "cylinder-in-stream frequency=0.5"),
        ("evaporating cavity", "bubble walls.outer.temperature=1 walls.outer.evaporation=0.6 frequency=0.3"),
    ];
    let check = |(name, case): (&str, &str)| {
        let [kinetic, moments] =
            ["kinetic", "r105"].map(|model| solve(&format!("{case} knudsen=0.02 collisions=shakhov model={model}")));
        Check::zero(format!("{name} at Kn = 0.02, relative to R105"), distance(&kinetic, &moments), 2e-3)
    };
    cases.into_par_iter().map(check).collect()
}

/// Curvature changes a flux by about the gap over the radius. The channel is in the half-range basis.
fn thin_gaps() -> Vec<Check> {
    let thin = |case: &str| format!("{case} {SHAKHOV} knudsen=0.3 geometry.span=[1e5,100001]");
    let plane = |case: &str, result: &str| solve(&format!("{case} {SHAKHOV} knudsen=0.3")).get(result);
    let heat_flux = plane("heat-transfer", "upper.heat_flux");
    let shear = plane("couette", "upper.shear_x");
    let shell = thin("heated-shell drive.heat_source=0 walls.inner.temperature=1");
    checked(vec![
        ("heat flux in a thin shell, against the channel", shell, "inner.heat_flux", heat_flux, 1e-4),
        ("shear in a thin annulus, against the channel", thin("cylindrical-couette"), "inner.shear_phi", shear, 1e-4),
    ])
}

/// These hold on any grid, so the coarsest serves.
fn structure() -> Vec<Check> {
    let coarse = format!("{HARD_SPHERES} knudsen=0.4 grid.velocities=12 grid.order=2 grid.blocks=3");
    let cases = [
        "droplet-in-stream walls.inner.evaporation=0.4 walls.inner.accommodation=0.7",
        "cylindrical-couette walls.inner.evaporation=1 walls.outer.evaporation=0.5 walls.outer.accommodation=0.3",
        "heated-shell frequency=1.5",
    ];
    let matrices: Vec<_> =
        cases.par_iter().map(|text| onsager(&case(&format!("{text} {coarse}"))).expect("a matrix")).collect();
    let droplet = solve(&format!("droplet-in-stream walls.inner.pressure=0.5 {coarse}"));
    let work = droplet.get("drag") + 2.0 * PI * droplet.get("inner.mass_flux");
    vec![
        Check::zero("Onsager-Casimir asymmetry, three cases", worst(matrices.iter().map(|l| l.asymmetry())), 1e-8),
        Check::above(
            "their smallest eigenvalue",
            -1e-8,
            least(matrices.iter().map(|matrix| matrix.smallest_eigenvalue().value())),
        ),
        Check::zero(
            "entropy production over the work of the drives, less 1",
            production(&droplet, &[("inner", 4.0 * PI)]) / work - 1.0,
            1e-8,
        ),
    ]
}

/// The largest change with more velocities, over the estimated error: in the results, and in the
/// fields at some radii.
fn honesty(text: &str) -> [f64; 2] {
    let [usual, finer] = ["", "grid.velocities=28"].map(|more| solve(&format!("{text} {more}")));
    let ratio = |own: lr26::Estimate, finer: f64| (own.value() - finer).abs() / (own.error() + 1e-12);
    let results = worst(usual.results().map(|(name, own)| ratio(own, finer.get(name))));

    let is_sphere = usual.field_names().any(|name| name == "v_theta");
    let radii = &usual.axes()[0].1;
    let mut fields = Vec::new();
    for &r in radii.iter().step_by(3) {
        let point = [("r", r), (if is_sphere { "theta" } else { "phi" }, 0.7)];
        let probe = usual.at(&point).expect("a point of the gas");
        let of_field = |name: &str| ratio(probe.field(name).expect("a field"), finer.probe(name, &point));
        fields.extend(usual.field_names().map(of_field));
    }
    [results, worst(fields)]
}

fn estimates() -> [Check; 2] {
    let cases = [
        format!("sphere-drag {HARD_SPHERES} knudsen=3"),
        format!("thermophoresis {HARD_SPHERES} knudsen=0.003"),
        format!("pipe {SHAKHOV} knudsen=30"),
        "droplet-pressure model=kinetic collisions=maxwell knudsen=0.5".into(),
    ];
    let ratios: Vec<[f64; 2]> = cases.par_iter().map(|text| honesty(text)).collect();
    [(0, "result"), (1, "field")].map(|(k, what)| {
        let name = format!("error of a {what} over its estimate, judged by 28 velocities");
        Check::zero(name, worst(ratios.iter().map(|ratio| ratio[k])), 1.0)
    })
}

pub fn checks() -> Vec<Check> {
    let groups = [free_molecules(), small_knudsen(), thin_gaps(), second_implementation(), structure()];
    groups.into_iter().flatten().chain(estimates()).collect()
}
