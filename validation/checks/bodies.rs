//! Bodies with an inside, against closed forms and the balances that they must close.

use super::structure::production;
use crate::closed_forms::paper::Paper;
use crate::problems::Problem;
use crate::report::{Check, Read, case, solve, worst};
use lr26::study::onsager;
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const MAXWELL: &str = "model=nsf wall_law=mbc";

/// Hadamard and Rybczynski (1911): `drag_ratio = (2 + 3 viscosity) / (3 + 3 viscosity)`, and the surface
/// moves at `1 / (2 + 2 viscosity)` of the stream.
fn liquid_drop() -> f64 {
    let differences = |viscosity: f64| {
        let drop = solve(&format!("sphere-drag knudsen=1e-7 walls.inner.viscosity={viscosity}"));
        [
            drop.get("drag_ratio") - (2.0 + 3.0 * viscosity) / (3.0 + 3.0 * viscosity),
            drop.get("inner.surface_velocity") - 0.5 / (1.0 + viscosity),
        ]
    };
    worst([0.0, 0.5, 2.0, 50.0].into_iter().flat_map(differences))
}

/// Brock (1962), with Maxwell's coefficients of creep `s`, slip `m` and jump `t`. Without the last two it is
/// Epstein's (1929).
///
/// ```text
/// drag = -12 pi Kn^2 s (1 + t conductivity) / ((1 + 3m) (2 + conductivity + 2 t conductivity))
/// ```
fn thermophoresis(knudsen: f64, conductivity: f64, has_slip: bool) -> f64 {
    let slip = f64::from(has_slip) * FRAC_PI_2.sqrt() * knudsen;
    let jump = 15.0 / 8.0 * slip * conductivity;
    let exact = -9.0 * PI * knudsen * knudsen * (1.0 + jump) / ((1.0 + 3.0 * slip) * (2.0 + conductivity + 2.0 * jump));
    let settings = format!("{MAXWELL} knudsen={knudsen} walls.inner.conductivity={conductivity}");
    solve(&format!("conducting-particle {settings}")).get("drag") / exact - 1.0
}

/// With the closed forms for a unit step of pressure and of temperature, `q + latent_heat v = 0` gives the
/// drop's temperature at any Kn.
fn cooling_drop(law: &'static str, knudsen: f64) -> f64 {
    const LATENT: f64 = 18.0;
    let [of_pressure, of_temperature] = ["droplet-pressure", "droplet-temperature"].map(|name| {
        let fluxes = Problem::new(name, Paper::new("r26", law)).expected(knudsen, true).results;
        LATENT * fluxes[0].1 + fluxes[1].1
    });
    let exact = -of_pressure / (of_temperature + LATENT * of_pressure);
    solve(&format!("cooling-droplet wall_law={law} knudsen={knudsen}")).get("inner.temperature") / exact - 1.0
}

/// Without jumps, a wire that is heated as `cos(2 phi)`, or as `cos(z)`, has
///
/// ```text
/// T = 1 / (2 k (1 + conductivity)),        T = 1 / (k (K_1/K_0 + conductivity I_1/I_0)),        k = 15 Kn / 4
/// ```
fn heated_wire() -> f64 {
    /// `K_1/K_0` and `I_1/I_0` at 1, from Abramowitz and Stegun's table 9.8.
    const RATIOS: [f64; 2] = [0.601_907_230_2 / 0.421_024_438_2, 0.565_159_104_0 / 1.266_065_877_8];
    let difference = |(heating, conductance): (&str, f64)| {
        let wire = case("striped-wire knudsen=1e-7").without("walls").expect("a table");
        let wire = wire.with_all([("walls.inner.conductivity", "3"), ("walls.inner.heating", heating)]);
        wire.and_then(|wire| wire.solve()).expect("a solution").probe("T", &[("r", 1.0)]) * 3.75e-7 * conductance - 1.0
    };
    worst([("cos(2*phi)", 8.0), ("cos(z)", RATIOS[0] + 3.0 * RATIOS[1])].map(difference))
}

/// A liquid sphere at rest, in a shell of gas whose wall moves as `sin(theta) cos(theta)` around the axis. The
/// velocity is `A r^2 + B / r^3` in the gas and `C r^2` in the liquid, so at the surface it is
/// `1 / (b^2 + (viscosity - 1) (b^2 - b^-3) / 5)`.
fn twisted_drop() -> f64 {
    let shell = solve(
        "heated-shell drive.heat_source=0 knudsen=1e-7 walls.inner.viscosity=3 \
         walls.outer.velocity.phi=2*sin(theta)*cos(theta)",
    );
    shell.probe("v_phi", &[("r", 1.0), ("theta", 0.25 * PI)]) * (4.0 + 2.0 * (4.0 - 0.125) / 5.0) - 1.0
}

/// Between insulated walls, the heat that one is given warms the gas at `2/3` of that rate.
fn warming() -> f64 {
    let [earlier, later] = [12, 15].map(|end| {
        let walls = "walls.lower.heating=1 walls.upper.conductivity=0";
        solve(&format!("start-up drive.pressure_drop=0 {walls} knudsen=0.3 time.end={end}")).get("upper.temperature")
    });
    (later - earlier) / 2.0 - 1.0
}

/// The work of the drives is `drag` for the stream, `pressure v` and `heating T_w`.
fn entropy_gap(gas: &str) -> f64 {
    let drop = solve(&format!(
        "cooling-droplet {gas} drive.far_velocity=1 walls.inner.viscosity=2 walls.inner.heating=0.5+cos(theta)"
    ));
    let of_heating = 0.5 * drop.get("inner.temperature") + drop.get("inner.temperature_dipole") / 3.0;
    let work = drop.get("drag") + 2.0 * TAU * (drop.get("inner.mass_flux") + of_heating);
    production(&drop, &[("inner", 2.0 * TAU)]) / work - 1.0
}

fn asymmetry(gas: &str) -> f64 {
    let cases = [
        "cooling-droplet walls.inner.viscosity=2",
        "cylindrical-couette walls.inner.conductivity=5 walls.inner.evaporation=0.5 walls.inner.latent_heat=9 \
         walls.outer.evaporation=1",
        "oscillating-plate walls.lower.conductivity=0 walls.lower.evaporation=1 walls.lower.latent_heat=4",
    ];
    worst(cases.map(|text| onsager(&case(&format!("{text} {gas}"))).expect("a matrix").asymmetry()))
}

/// The fit of Beresnev, Chernyak and Fomyagin to the Shakhov equation, second-hand. For a heating `cos(theta)`,
/// with `K = sqrt(pi/2) Kn`:
///
/// ```text
/// drag = -(pi/3) sqrt(pi/2) phi_1 / (1 + conductivity phi_2)
/// ```
fn photophoresis((knudsen, conductivity): (f64, f64)) -> f64 {
    let k = FRAC_PI_2.sqrt() * knudsen;
    let root = PI.sqrt();
    let phi_1 = k / (k + 5.0 * PI / 18.0) * (1.0 + 2.0 * root * k / (5.0 * k * k + root * k + PI / 4.0));
    let phi_2 = (0.5 + 3.75 * k) * (1.0 - 1.21 * root * k / (100.0 * k * k + PI / 4.0));
    let fit = -PI / 3.0 * FRAC_PI_2.sqrt() * phi_1 / (1.0 + conductivity * phi_2);
    let solution = solve(&format!(
        "photophoresis model=kinetic collisions=shakhov grid.tolerance=0.1 grid.velocities=16 knudsen={knudsen} \
         walls.inner.conductivity={conductivity} walls.inner.heating=cos(theta)"
    ));
    solution.get("drag") / fit - 1.0
}

/// The moment systems close in on the force from both sides in turn, so two neighbours' mean is far nearer than either.
fn against_moments() -> f64 {
    let [kinetic, below, above] = ["kinetic", "r201", "r265"].map(|model| {
        solve(&format!("photophoresis collisions=shakhov walls.inner.heating=cos(theta) model={model}")).get("drag")
    });
    2.0 * kinetic / (below + above) - 1.0
}

pub fn checks() -> Vec<Check> {
    const KINETIC: &str = "model=kinetic collisions=shakhov grid.velocities=12 grid.order=2 grid.blocks=3";
    let epstein = [0.0, 1.0, 10.0].map(|conductivity| thermophoresis(1e-7, conductivity, false));
    let brock = [0.01, 0.1, 1.0].map(|knudsen| thermophoresis(knudsen, 0.0, true));
    let cooling = [("pbc", 0.01), ("mbc", 0.3), ("pbc", 5.0)].map(|(law, knudsen)| cooling_drop(law, knudsen));
    let dense = [(0.03, 0.0), (0.1, 0.0), (0.1, 10.0)];
    let rarefied = [(0.3, 100.0), (1.0, 1.0), (10.0, 10.0)];
    let against_fit = |points: &[(f64, f64)]| worst(points.par_iter().copied().map(photophoresis).collect::<Vec<_>>());
    vec![
        Check::zero("Hadamard and Rybczynski's drop at Kn = 1e-7", liquid_drop(), 1e-6),
        Check::zero("a twisted drop at Kn = 1e-7", twisted_drop(), 1e-6),
        Check::zero("Epstein's thermophoretic force at Kn = 1e-7", worst(epstein), 1e-5),
        Check::zero("Brock's, insulated sphere, NSF up to Kn = 1", worst(brock), 1e-10),
        Check::zero("Brock's, conductivity 10, Kn = 0.001", thermophoresis(0.001, 10.0, true), 1e-5),
        Check::near(
            "wet-bulb temperature at Kn = 1e-7",
            -1.0 / 18.0,
            solve("cooling-droplet knudsen=1e-7").get("inner.temperature"),
            1e-9,
        ),
        Check::zero("R26's cooling drop, Kn 0.01 to 5", worst(cooling), 1e-10),
        Check::zero("conducting wire with a wavy heating at Kn = 1e-7", heated_wire(), 1e-5),
        Check::zero("rate of warming between insulated walls", warming(), 1e-6),
        Check::zero("entropy production over the work of the drives, less 1", entropy_gap(""), 1e-12),
        Check::zero("the same for the kinetic model", entropy_gap(KINETIC), 1e-8),
        Check::zero("Onsager-Casimir asymmetry, three cases", asymmetry(""), 1e-12),
        Check::zero("the same for the kinetic model", asymmetry(KINETIC), 1e-8),
        Check::zero("kinetic photophoresis against Beresnev's fit, Kn 0.3 to 10", against_fit(&rarefied), 0.05),
        // The fit's own limit has the creep coefficient 1.125, where Shakhov's equation has 1.175.
        Check::zero("the same at Kn 0.03 and 0.1, where its limit is 4% low", against_fit(&dense), 0.08),
        Check::zero("the same at Kn = 0.1, against the mean of R201 and R265", against_moments(), 0.01),
    ]
}
