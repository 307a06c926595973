//! The Knudsen numbers of the literature.
//!
//! ```text
//! knudsen       Kn    = mu sqrt(RT) / (p L)
//! rarefaction   delta = p L / (mu sqrt(2RT))   = 1 / (sqrt2 Kn)
//! sone_k        k     = sqrt2 Kn / gamma_1       for hard spheres
//! knudsen_hs    l / L = 2 k / sqrt(pi)           with l = 1 / (sqrt2 pi n d^2)
//! ```

use super::Case;
use super::keys::RAREFACTION;
use crate::error::{Error, Result};
use crate::setup::{Medium, Reference};
use std::f64::consts::{FRAC_2_SQRT_PI, SQRT_2};

/// The viscosity coefficient of hard spheres (Sone, Molecular Gas Dynamics, 2007).
const GAMMA_1: f64 = 1.270_042_427;

/// Each convention's key, as `factor Kn^power`.
const CONVENTIONS: [(&str, f64, i32); 4] = [
    (RAREFACTION[0], 1.0, 1),
    (RAREFACTION[1], 1.0 / SQRT_2, -1),
    (RAREFACTION[2], SQRT_2 / GAMMA_1, 1),
    (RAREFACTION[3], FRAC_2_SQRT_PI * SQRT_2 / GAMMA_1, 1),
];

/// The value of each convention's key.
pub fn equivalents(knudsen: f64) -> [(&'static str, f64); 4] {
    CONVENTIONS.map(|(key, factor, power)| (key, factor * knudsen.powi(power)))
}

/// The Knudsen number of a case, the key that gives it, and the gas if that is given in SI units.
pub fn knudsen(case: &Case, medium: &Medium) -> Result<(f64, &'static str, Option<Reference>)> {
    for (key, factor, power) in CONVENTIONS {
        if let Some(value) = case.number(key) {
            return Ok(((value / factor).powi(power), key, None));
        }
    }
    if !case.mentions("gas") {
        return Err(Error::input("`knudsen` is missing")
            .help("add knudsen = 0.1 above the first [table], or one of rarefaction, sone_k, knudsen_hs and [gas]"));
    }
    let of_gas = |key: &str| case.number(key).ok_or_else(|| case.missing_from_gas(key));
    let (temperature, pressure, length) = (of_gas("gas.temperature")?, of_gas("gas.pressure")?, of_gas("gas.length")?);
    let si = Reference::new(medium, pressure, temperature, length);
    Ok((si.knudsen(), "gas", Some(si)))
}
