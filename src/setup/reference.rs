//! The reference state in SI units, and the unit of each result.

use super::Medium;
use crate::model::gas::Gas;
use crate::superposition::{Derived, DuctQuantity, Quantity, WallQuantity};
use std::sync::Arc;

/// In J / (mol K); exact in the SI.
pub const MOLAR_GAS_CONSTANT: f64 = 8.314_462_618_153_24;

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
    /// Those that were stated, which may be below the model's.
    pub fractions: Vec<f64>,
    /// Whether the gas's data come from our fits to measurements.
    pub is_fitted: bool,
}

impl Reference {
    /// For a `medium` whose mixture is in SI.
    pub fn new(medium: &Medium, pressure: f64, temperature: f64, length: f64) -> Self {
        let (viscosity, molar_mass) = (medium.mixture.viscosity(), medium.mixture.mean_mass());
        let speed = (MOLAR_GAS_CONSTANT / molar_mass * temperature).sqrt();
        let (gas, conductivity) = (medium.gas.clone(), MOLAR_GAS_CONSTANT * medium.conductivity());
        let of_model = medium.constituents.iter().zip(gas.species());
        let fractions = of_model.map(|(own, used)| own.true_fraction.unwrap_or(used.fraction)).collect();
        let is_fitted = medium.constituents.iter().any(|own| own.substance.is_some());
        Self { gas, pressure, temperature, length, speed, viscosity, molar_mass, conductivity, fractions, is_fitted }
    }

    pub fn knudsen(&self) -> f64 {
        self.viscosity * self.speed / (self.pressure * self.length)
    }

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
