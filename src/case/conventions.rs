//! The Knudsen numbers of the literature, and SI units.
//!
//! ```text
//! knudsen       Kn    = mu sqrt(RT) / (p L)
//! rarefaction   delta = p L / (mu sqrt(2RT))   = 1 / (sqrt2 Kn)
//! sone_k        k     = sqrt2 Kn / gamma_1       for hard spheres
//! knudsen_hs    l / L = 2 k / sqrt(pi)           with l = 1 / (sqrt2 pi n d^2)
//! ```

use super::keys::RAREFACTION;
use super::{Case, Medium};
use crate::error::{Error, Result};
use crate::model::gas::Gas;
use crate::superposition::{Derived, DuctQuantity, Quantity, WallQuantity};
use std::f64::consts::{FRAC_2_SQRT_PI, SQRT_2};
use std::sync::Arc;

/// The viscosity coefficient of hard spheres (Sone, Molecular Gas Dynamics, 2007).
const GAMMA_1: f64 = 1.270_042_427;
/// In J / (mol K); exact in the SI.
pub const MOLAR_GAS_CONSTANT: f64 = 8.314_462_618_153_24;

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

/// The reference state, in SI units.
#[derive(Clone, Debug)]
pub struct Reference {
    pub gas: Arc<Gas>,
    pub pressure: f64,
    pub temperature: f64,
    pub length: f64,
    /// `sqrt(RT)`.
    pub speed: f64,
    pub viscosity: f64,
    pub molar_mass: f64,
    /// That of the gas as the model has it.
    pub conductivity: f64,
}

impl Reference {
    /// The SI value of one unit of a result, and its symbol, in a geometry of this `dimension`.
    pub fn unit(&self, quantity: Quantity, dimension: i32) -> (f64, &'static str) {
        let Self { pressure, temperature, length, speed, .. } = *self;
        let (area, d) = (length.powi(dimension), dimension as usize);
        let moles = pressure / (MOLAR_GAS_CONSTANT * temperature);
        match quantity {
            Quantity::Drag => (pressure * area, ["Pa", "N/m", "N"][d]),
            Quantity::DragRatio => (1.0, ""),
            Quantity::DriftVelocity | Quantity::Wall(_, WallQuantity::SurfaceVelocity) => (speed, "m/s"),
            Quantity::Wall(_, WallQuantity::Temperature | WallQuantity::TemperatureDipole) => (temperature, "K"),
            // A conductance is a flow of `p V` over a difference of pressure.
            Quantity::Derived(Derived::SpecificConductance) => {
                (speed * area * length * length, ["m^3/s", "m^4/s", ""][d])
            }
            Quantity::Derived(Derived::Lifetime) => (length / speed, "s"),
            Quantity::Derived(Derived::DampingRate | Derived::SpinDownRate) => (speed / length, "1/s"),
            Quantity::Derived(Derived::HeatTransfer(_)) => (pressure * speed / temperature, "W/(m^2 K)"),
            Quantity::Derived(_) => (1.0, ""),
            Quantity::Duct(DuctQuantity::Throughput) => {
                (pressure * speed * area * length, ["Pa m^2/s", "Pa m^3/s", ""][d])
            }
            Quantity::Duct(DuctQuantity::Conductance) => (speed * area * length, ["m^2/s", "m^3/s", ""][d]),
            Quantity::Duct(DuctQuantity::PressureRatio) => (1.0, ""),
            Quantity::Duct(DuctQuantity::Pressure(_)) => (pressure, "Pa"),
            Quantity::HeatDipole => (pressure * speed * area * length, "W m"),
            Quantity::FractionDipole(_) => (moles * speed * area * length, "mol m/s"),
            Quantity::EvaporationRate => (pressure / speed * area, "kg/s"),
            Quantity::MolarFlow => (moles * speed * area * length, ["mol/(m s)", "mol/s", ""][d]),
            Quantity::DiffusionFlow(_) => (speed * area * length, ["m^2/s", "m^3/s", ""][d]),
            Quantity::MassFlow | Quantity::SpeciesFlow(_) | Quantity::Duct(DuctQuantity::MassFlow) => {
                (pressure / speed * area * length, ["kg/(m s)", "kg/s", ""][d])
            }
            Quantity::HeatFlow => (pressure * speed * area * length, ["W/m", "W", ""][d]),
            Quantity::Wall(_, WallQuantity::MassFlux | WallQuantity::SpeciesFlux(_)) => {
                (pressure / speed, "kg/(m^2 s)")
            }
            Quantity::Wall(_, WallQuantity::HeatFlux) => (pressure * speed, "W/m^2"),
            Quantity::Wall(_, WallQuantity::Shear(_) | WallQuantity::NormalStress) => (pressure, "Pa"),
            Quantity::Wall(_, WallQuantity::Torque) => (pressure * area * length, ["", "N m/m", "N m"][d]),
            Quantity::Wall(_, WallQuantity::Production) => (pressure * speed / temperature, "W/(m^2 K)"),
            Quantity::GasProduction => (pressure * speed * area / temperature, ["W/(m^2 K)", "W/(m K)", "W/K"][d]),
            Quantity::Entropy => (pressure * area * length / temperature, ["J/(m^2 K)", "J/(m K)", "J/K"][d]),
        }
    }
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
    let (viscosity, molar_mass) = (medium.mixture.viscosity(), medium.mixture.mean_mass());
    let speed = (MOLAR_GAS_CONSTANT / molar_mass * temperature).sqrt();
    let (gas, conductivity) = (medium.gas.clone(), MOLAR_GAS_CONSTANT * medium.conductivity());
    let si = Reference { gas, pressure, temperature, length, speed, viscosity, molar_mass, conductivity };
    Ok((viscosity * speed / (pressure * length), "gas", Some(si)))
}
