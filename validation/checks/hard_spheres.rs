//! The Boltzmann equation for hard spheres, and the Shakhov pipe, against published solutions.
//!
//! All are quoted second-hand, from copies that were not compared with the printed papers. Each is
//! held to the digits that its source can claim, which are fewer than it prints.

use crate::report::{Check, Read, case, solve};
use lr26::study::slip;
use rayon::prelude::*;
use std::f64::consts::{PI, SQRT_2};

const GAS: &str = "model=kinetic collisions=hard-spheres";

/// One published table: a `factor` times a `result` of a case, at some values of a `key`.
struct Table {
    name: &'static str,
    case: &'static str,
    key: &'static str,
    result: &'static str,
    factor: f64,
    /// The key's value, and the published figure.
    rows: &'static [[f64; 2]],
    /// The relative accuracy of the source.
    accuracy: f64,
}

const TABLES: [Table; 4] = [
    // Ohwada, Sone and Aoki, Phys. Fluids A 1 (1989) 2042. Its first row is 0.3% under ours, where a
    // second implementation of our method agrees with us to 1e-5.
    Table {
        name: "plane Poiseuille flow Q",
        case: "poiseuille model=kinetic collisions=hard-spheres",
        key: "sone_k",
        result: "mass_flow",
        factor: 0.5 * SQRT_2,
        rows: &[[0.1, 1.1930], [1.0, 0.7574], [10.0, 1.0159]],
        accuracy: 3e-3,
    },
    // Sone, Takata and Ohwada, Eur. J. Mech. B 9 (1990) 273.
    Table {
        name: "plane Couette stress S",
        case: "couette model=kinetic collisions=hard-spheres",
        key: "sone_k",
        result: "lower.shear_x",
        factor: 2.0 * SQRT_2,
        rows: &[[0.1, 0.2030], [1.0, 0.7374], [10.0, 1.0578]],
        accuracy: 5e-4,
    },
    // Sone, Molecular Gas Dynamics (2007).
    Table {
        name: "plane heat flux Q2",
        case: "heat-transfer model=kinetic collisions=hard-spheres",
        key: "sone_k",
        result: "upper.heat_flux",
        factor: SQRT_2,
        rows: &[[0.1, 0.3246], [1.0, 0.8577], [10.0, 1.083]],
        accuracy: 5e-4,
    },
    // Sharipov, CERN-2007-003, table 1. Its last row is 0.2% under its own slip limit, delta/4 + 1.018.
    Table {
        name: "Shakhov pipe G_P",
        case: "pipe model=kinetic collisions=shakhov",
        key: "rarefaction",
        result: "mass_flow",
        factor: SQRT_2 / PI,
        rows: &[[0.01, 1.4800], [0.1, 1.4101], [1.0, 1.4758], [10.0, 3.5749], [50.0, 13.495]],
        accuracy: 3e-3,
    },
];

fn tables() -> Vec<Check> {
    let rows: Vec<_> = TABLES.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row))).collect();
    let check = |(table, &[x, published]): (&Table, &[f64; 2])| {
        let found = table.factor * solve(&format!("{} {}={x}", table.case, table.key)).get(table.result);
        Check::near(format!("{}, {} = {x}", table.name, table.key), published, found, table.accuracy * published)
    };
    rows.into_par_iter().map(check).collect()
}

/// Takata and Hattori (2015), as `-k0 / gamma_1`, `-2 K1 / gamma_1` and `d1 / gamma_1`.
fn slip_constants() -> Vec<Check> {
    let found = slip(&case(&format!("couette {GAS}"))).expect("coefficients");
    let check = |(name, published): (&str, f64)| {
        let own = found.coefficients().find(|entry| entry.0 == name).map_or(f64::NAN, |entry| entry.1.value());
        Check::near(name, published, own, 1e-5)
    };
    [("viscous_slip", 0.98733), ("thermal_creep", 1.01795), ("temperature_jump", 1.88981)].map(check).into()
}

/// Sone, Kinetic Theory and Fluid Dynamics (2002).
///
/// A uniform stress starts to decay at the rate `<psi, L psi> = gamma_1 / (5/4)`, in units of `p / mu`,
/// where 5/4 is the first approximation of Chapman and Enskog. Far from a sphere in a unit gradient,
/// the heat flux is `-(5/2) Kn gamma_2 / gamma_1`.
fn transport_coefficients() -> [Check; 2] {
    let relaxing = solve(&format!(
        "start-up {GAS} knudsen=1 drive.pressure_drop=0 initial.sigma_xz=1 walls.lower.accommodation=0 \
         walls.upper.accommodation=0 time.end=1e-10 time.steps=1 grid.blocks=1 grid.order=2"
    ));
    let gamma_1 = 1.25 * relaxing.get("gas.entropy_production") / (-2.0 * relaxing.get("entropy"));
    let gradient = solve("thermophoresis collisions=hard-spheres knudsen=1");
    let gamma_2 = gamma_1 * gradient.probe("q_r", &[("r", 1e6), ("theta", 0.0)]) / -2.5;
    [Check::near("gamma_1", 1.270_042_427, gamma_1, 1e-9), Check::near("gamma_2", 1.922_284_066, gamma_2, 1e-9)]
}

pub fn checks() -> Vec<Check> {
    transport_coefficients().into_iter().chain(slip_constants()).chain(tables()).collect()
}
