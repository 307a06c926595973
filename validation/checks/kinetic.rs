//! The kinetic model against published solutions of the linearised BGK and Shakhov equations.
//!
//! All are quoted second-hand, from copies that were not compared with the printed papers.

use super::structure::cross_effects;
use crate::report::{Check, Read, case, solve, worst};
use lr26::study::slip;
use rayon::prelude::*;
use std::f64::consts::SQRT_2;

fn relative(name: String, expected: f64, found: f64, tolerance: f64) -> Check {
    Check::near(name, expected, found, tolerance * expected.abs())
}

/// Li, Luo and Shen, Comput. Fluids 111 (2015) 18; Jiang and Luo, J. Comput. Phys. 316 (2016) 416.
fn couette() -> [Check; 2] {
    [(0.1, -4.155_607_782_558_62e-2), (0.3, -9.344_983_511_356_682e-2)].map(|(k, stress)| {
        let found =
            solve(&format!("couette model=kinetic collisions=bgk rarefaction=1/{k}")).get("upper.shear_x") / SQRT_2;
        relative(format!("BGK Couette stress, k = {k}"), stress, found, 1e-8)
    })
}

/// From the discrete-velocity solver of the project cfdgasman/rarefied-mems-paradoxes.
fn flow_rates() -> Vec<Check> {
    let published = [
        ("bgk", 0.1, 2.032_714, 0.694_927, 1e-4),
        ("bgk", 1.0, 1.538_678, 0.294_900, 2e-5),
        ("shakhov", 10.0, 2.779_899, 0.098_147, 2e-5),
    ];
    let of = |(collisions, rarefaction, pressure, temperature, tolerance): (&str, f64, f64, f64, f64)| {
        let flow = |name: &str| {
            SQRT_2
                * solve(&format!("{name} model=kinetic collisions={collisions} rarefaction={rarefaction}"))
                    .get("mass_flow")
        };
        let name = |rate: &str| format!("{collisions} flow rate {rate}, rarefaction {rarefaction}");
        [
            relative(name("G_P"), pressure, flow("poiseuille"), tolerance),
            relative(name("G_T"), temperature, -flow("transpiration"), tolerance),
        ]
    };
    published.into_par_iter().flat_map_iter(of).collect()
}

/// Slip from Siewert and Sharipov, Phys. Fluids 14 (2002) 4123; jump from Garcia and Siewert, Eur. J. Mech. B 29
/// (2010) 181; evaporation from Sone (2000); creep as the project above computes it. Each is held to a unit of
/// its last digit, or to 3e-6.
fn coefficients() -> Vec<Check> {
    let of_bgk = [
        ("viscous_slip", 1.016_191, 3e-6),
        ("thermal_creep", 0.7663, 1e-4),
        ("temperature_jump", 1.302_716, 3e-6),
        ("evaporation_pressure", 2.13204, 1e-5),
        ("evaporation_temperature", 0.44675, 1e-5),
    ];
    let of_shakhov =
        [("viscous_slip", 1.018_372, 3e-6), ("thermal_creep", 1.1747, 1e-4), ("temperature_jump", 1.954_073, 3e-6)];
    let mut checks = Vec::new();
    for (collisions, published) in [("bgk", &of_bgk[..]), ("shakhov", &of_shakhov)] {
        let found = slip(&case(&format!("couette model=kinetic collisions={collisions}"))).expect("coefficients");
        for &(name, value, tolerance) in published {
            let own = found.coefficients().find(|entry| entry.0 == name).map_or(f64::NAN, |entry| entry.1.value());
            checks.push(Check::near(format!("{collisions} {name}"), value, own, tolerance));
        }
    }
    checks
}

/// The largest error of a result at the default tolerance over its estimate, judged by more velocities.
fn honesty() -> f64 {
    let ratios = |text: &str| {
        let [usual, finer] = ["", "grid.velocities=28"].map(|more| solve(&format!("{text} model=kinetic {more}")));
        let ratio =
            |(name, value): (&str, lr26::Estimate)| (value.value() - finer.get(name)).abs() / (value.error() + 1e-13);
        worst(usual.results().map(ratio))
    };
    worst(
        ["transpiration knudsen=0.4", "couette knudsen=0.4 collisions=maxwell", "heat-transfer collisions=shakhov"]
            .into_par_iter()
            .map(ratios)
            .collect::<Vec<_>>(),
    )
}

pub fn checks() -> Vec<Check> {
    let defects = ["bgk", "maxwell"].map(|collisions| {
        cross_effects(
            false,
            &format!(
                "model=kinetic collisions={collisions} grid.velocities=16 \
        grid.tolerance=0.1 walls.lower.accommodation=0.6"
            ),
        )
    });
    // Without collisions, a wall that emits at unit excess pressure sends a mass flux of 1 / sqrt(2 pi).
    let effusion = solve(
        "couette model=kinetic collisions=bgk knudsen=1e9 grid.tolerance=0.01 \
         walls.lower.evaporation=1 walls.upper.evaporation=1 walls.lower.pressure=1",
    );
    let slow = ["kinetic", "r71"].map(|model| {
        solve(&format!("oscillating-plate model={model} collisions=bgk knudsen=0.01 grid.tolerance=1e-2"))
            .result("lower.shear_x")
            .expect("a shear")
            .complex()
    });
    let others = [
        Check::zero("reciprocity", worst(defects.map(|[a, b]| a / b - 1.0)), 1e-12),
        Check::near(
            "free-molecular evaporation",
            0.5 * (2.0 / std::f64::consts::PI).sqrt(),
            effusion.get("lower.mass_flux"),
            1e-6,
        ),
        Check::zero("oscillating plate at Kn = 0.01, relative to R71", (slow[0] / slow[1] - 1.0).norm(), 3e-3),
        Check::zero("error over its estimate, judged by 28 velocities", honesty(), 1.0),
    ];
    couette().into_iter().chain(flow_rates()).chain(coefficients()).chain(others).collect()
}
