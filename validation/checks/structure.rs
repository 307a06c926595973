//! What the scheme promises: its order, reciprocity, the entropy balance and conservation.

use crate::closed_forms::paper::Paper;
use crate::problems::Problem;
use crate::report::{Check, Read, case, decades, least, solve, worst};
use lr26::Solution;
use lr26::study::onsager;
use std::f64::consts::{PI, TAU};

pub const COARSE: &str = "grid.order=2 grid.blocks=4";

/// The order seen in a problem's first result, against its closed form. With `is_masked` the term
/// of the full order is removed first, since it hides a small term of lower order on coarse grids.
fn observed_order(name: &str, law: &'static str, order: usize, is_masked: bool) -> f64 {
    let expected = Problem::new(name, Paper::new("r26", law)).expected(0.1, true);
    let (result, exact) = expected.results[0];
    let error = |blocks: usize| {
        solve(&format!("{} grid.order={order} grid.blocks={blocks}", expected.case)).get(result) - exact
    };
    let term = |blocks: usize| {
        if is_masked { error(blocks) - f64::from(1 << order) * error(2 * blocks) } else { error(blocks) }
    };
    let blocks = if is_masked { 256 } else { 160 / order };
    (term(blocks) / term(2 * blocks)).log2()
}

fn orders() -> Vec<Check> {
    let mut checks = Vec::new();
    for (name, result, law) in [
        ("poiseuille", "flow rate", "pbc"),
        ("sphere-drag", "drag", "pbc"),
        ("poiseuille", "flow rate", "mbc"),
        ("sphere-drag", "drag", "mbc"),
    ] {
        // Maxwell's law is not self-adjoint, which on a sphere halves the order.
        let is_halved = (result, law) == ("drag", "mbc");
        for order in [2, 4, 6] {
            let (expected, found) =
                (if is_halved { order / 2 } else { order }, observed_order(name, law, order, is_halved));
            checks.push(Check::near(
                format!("observed order of the {result}, {law}, grid.order = {order}"),
                expected as f64,
                found,
                if is_halved { 0.1 } else { 0.01 },
            ));
        }
    }
    checks
}

/// `M^T` and `Q^P` in the channel, or `M^dT` and `Q^dp` for the droplet.
pub fn cross_effects(is_droplet: bool, settings: &str) -> [f64; 2] {
    let pairs = [
        [("transpiration", "mass_flow"), ("poiseuille", "heat_flow")],
        [("droplet-temperature", "inner.mass_flux"), ("droplet-pressure", "inner.heat_flux")],
    ];
    pairs[usize::from(is_droplet)].map(|(name, result)| solve(&format!("{name} {settings}")).get(result))
}

fn reciprocity() -> Vec<Check> {
    let mut checks = Vec::new();
    for ((is_droplet, name), model) in [(false, "M^T = Q^P"), (true, "Q^dp = M^dT")]
        .into_iter()
        .flat_map(|problem| [(problem, "r26"), (problem, "r13")])
    {
        let defects = |settings: &str| {
            let defect =
                |knudsen: f64| cross_effects(is_droplet, &format!("knudsen={knudsen} model={model} {settings}"));
            decades(-1, 1, 2).into_iter().map(defect).map(|[a, b]| ((a - b) / b).abs()).collect::<Vec<_>>()
        };
        let name = format!("{name}, {}, Kn 0.1 to 10", model.to_uppercase());
        checks.extend([
            Check::zero(format!("{name}, pbc: relative defect"), worst(defects("")), 1e-13),
            Check::zero(format!("{name}, pbc, four blocks at second order"), worst(defects(COARSE)), 1e-13),
            Check::above(format!("{name}, mbc: least relative defect"), 5e-3, least(defects("wall_law=mbc"))),
        ]);
    }
    let matrices = ["couette", "droplet-in-stream", "cylindrical-couette", "bubble", "oscillating-plate"]
        .map(|name| onsager(&case(name)).expect("a matrix"));
    checks.extend([
        Check::zero(
            "Onsager-Casimir asymmetry of all uniform drives, five cases",
            worst(matrices.iter().map(|matrix| matrix.asymmetry())),
            1e-12,
        ),
        Check::above(
            "their smallest eigenvalue",
            -1e-13,
            least(matrices.iter().map(|matrix| matrix.smallest_eigenvalue().value())),
        ),
    ]);
    checks
}

/// The entropy made in the gas and at the named walls, given their areas.
pub fn production(solution: &Solution, walls: &[(&str, f64)]) -> f64 {
    solution.get("gas.entropy_production")
        + walls.iter().map(|(wall, area)| area * solution.get(&format!("{wall}.entropy_production"))).sum::<f64>()
}

/// The relative gaps between the work of the drives and the entropy production.
fn entropy_gaps(settings: &str) -> [f64; 3] {
    let channel = solve(&format!(
        "couette drive.pressure_drop=0.7 drive.temperature_drop=-0.4 walls.lower.temperature=1 \
         walls.upper.evaporation=0.5 walls.lower.evaporation=1 walls.upper.pressure=0.3 {settings}"
    ));
    let forces = [
        ("mass_flow", 0.7),
        ("heat_flow", -0.4),
        ("lower.heat_flux", 1.0),
        ("upper.mass_flux", 0.3),
        ("lower.shear_x", 0.5),
        ("upper.shear_x", -0.5),
    ];
    let droplet = solve(&format!("droplet-in-stream walls.inner.pressure=0.5 walls.inner.temperature=-1 {settings}"));
    let annulus = solve(&format!("cylindrical-couette drive.pressure_drop=1 {settings}"));
    [
        production(&channel, &[("lower", 1.0), ("upper", 1.0)])
            / forces.iter().map(|(flux, force)| force * channel.get(flux)).sum::<f64>(),
        production(&droplet, &[("inner", 4.0 * PI)])
            / (droplet.get("drag")
                + 4.0 * PI * (0.5 * droplet.get("inner.mass_flux") - droplet.get("inner.heat_flux"))),
        production(&annulus, &[("inner", TAU), ("outer", 2.0 * TAU)])
            / (annulus.get("mass_flow") - annulus.get("inner.torque")),
    ]
    .map(|ratio| ratio - 1.0)
}

/// What the walls and the sources leave unbalanced of mass, momentum, angular momentum and energy.
fn imbalances(settings: &str) -> [f64; 4] {
    let channel = solve(&format!(
        "poiseuille drive.mass_source=0.3 drive.heat_source=0.8 \
         walls.lower.evaporation=0.5 walls.upper.accommodation=0.4 \
         {settings}"
    ));
    let both = |result: &str| channel.get(&format!("lower.{result}")) + channel.get(&format!("upper.{result}"));
    let shell = solve(&format!("rotating-sphere geometry.span=[1,3] {settings}"));
    [
        both("mass_flux") + 0.3,
        both("shear_x") - 1.0,
        shell.get("inner.torque") + shell.get("outer.torque"),
        both("heat_flux") + both("mass_flux") + 0.8,
    ]
}

/// The change from the droplet's surface to a sphere far out in the flows of mass, heat and momentum.
fn far_imbalance() -> f64 {
    let solution = solve("droplet-in-stream walls.inner.pressure=1 grid.tolerance=1e-12");
    let flows = |r: f64| {
        let [equator, pole] = [PI / 2.0, 0.0].map(|theta| {
            move |solution: &Solution, field: &str| r * r * solution.probe(field, &[("r", r), ("theta", theta)])
        });
        let normal = ["p", "sigma_rr"].map(|field| pole(&solution, field) - equator(&solution, field));
        [
            equator(&solution, "v_r"),
            equator(&solution, "q_r"),
            normal[0] + normal[1] - 2.0 * equator(&solution, "sigma_rtheta"),
        ]
    };
    worst([1.3, 4.0, 50.0].into_iter().flat_map(|r| flows(r).into_iter().zip(flows(1.0)).map(|(far, near)| far - near)))
}

pub fn checks() -> Vec<Check> {
    let settings = || {
        ["r26", "r13"].into_iter().flat_map(|model| {
            ["pbc", "mbc"]
                .into_iter()
                .flat_map(move |law| ["", COARSE].map(|grid| format!("model={model} wall_law={law} {grid}")))
        })
    };
    let balances = [
        Check::zero(
            "entropy production over the work of the drives, less 1",
            worst(settings().flat_map(|settings| entropy_gaps(&settings))),
            1e-12,
        ),
        Check::zero(
            "imbalance of mass, momentum and energy, on any grid",
            worst(settings().flat_map(|settings| imbalances(&settings))),
            1e-12,
        ),
        Check::zero("change in the flows of the three out to 50 radii", far_imbalance(), 1e-11),
    ];
    orders().into_iter().chain(reciprocity()).chain(balances).collect()
}
