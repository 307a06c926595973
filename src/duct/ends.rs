//! The shape of a duct, the state at its ends, and the viscosity along it.

use crate::geometry::Domain;
use crate::substances::Substance;
use crate::superposition::{DuctQuantity, Quantity};

/// The state at one end, as whole values over those of the reference.
#[derive(Clone, Copy, Debug)]
pub struct End {
    /// `None` if the end is closed.
    pub pressure: Option<f64>,
    pub temperature: f64,
}

/// How the viscosity follows the temperature.
#[derive(Clone, Copy, Debug)]
pub enum Viscosity {
    /// As a named gas's does. The number is the reference temperature, in kelvins.
    Measured(Substance, f64),
    /// As `sqrt(T)`. It `is_assumed` for a gas that was not given as rigid spheres.
    RigidSpheres { is_assumed: bool },
}

impl Viscosity {
    /// The viscosity at a temperature along the duct, each over that of the reference.
    pub fn at(self, temperature: f64) -> f64 {
        match self {
            Self::RigidSpheres { .. } => temperature.sqrt(),
            Self::Measured(substance, reference) => {
                let known = |kelvins| substance.viscosity(substance.nearest(kelvins)).expect("it is within the range");
                known(temperature * reference) / known(reference)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Duct {
    pub length: f64,
    pub domain: Domain,
    /// The Knudsen number of the reference state, on a pipe's radius or else the gap.
    pub knudsen: f64,
    /// The inlet and the outlet.
    pub ends: [End; 2],
    pub viscosity: Viscosity,
}

impl Duct {
    /// A pipe's radius, or else the gap.
    pub fn width(&self) -> f64 {
        self.domain.length()
    }

    /// The temperature at a `share` of the length from the inlet.
    pub fn temperature(&self, share: f64) -> f64 {
        self.ends[0].temperature * (1.0 - share) + self.ends[1].temperature * share
    }

    pub fn is_closed(&self) -> bool {
        self.ends.iter().any(|end| end.pressure.is_none())
    }

    pub fn is_isothermal(&self) -> bool {
        self.ends[0].temperature == self.ends[1].temperature
    }

    /// The pressures at the ends before a solve: a closed one is given the other's.
    pub fn known_pressures(&self) -> [f64; 2] {
        [0, 1].map(|end| self.ends[end].pressure.or(self.ends[1 - end].pressure).unwrap_or(0.0))
    }

    /// `p l / (mu sqrt(2RT))`, where `l` is a pipe's radius or else the gap.
    pub fn rarefaction(&self, pressure: f64, temperature: f64) -> f64 {
        pressure / (self.knudsen * self.viscosity.at(temperature) * (2.0 * temperature).sqrt())
    }

    pub fn quantities(&self) -> Vec<Quantity> {
        let all = [
            (DuctQuantity::MassFlow, true),
            (DuctQuantity::Throughput, true),
            (DuctQuantity::Conductance, self.is_isothermal() && !self.is_closed()),
            (DuctQuantity::PressureRatio, self.is_closed()),
            (DuctQuantity::Pressure(0), true),
            (DuctQuantity::Pressure(1), true),
        ];
        all.into_iter().filter_map(|(own, is_there)| is_there.then_some(Quantity::Duct(own))).collect()
    }
}
