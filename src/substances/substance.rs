//! A gas by name, and its properties in the dilute limit.

use super::Fit;
use super::density::Critical;
use super::table::GASES;
use crate::error::{Error, Result};
use std::fmt;

/// In kelvins. The main fits of the viscosity of helium and hydrogen end here.
const JOIN_TEMPERATURE: f64 = 50.0;
/// A noble gas has no internal energy, so any positive `Z` and `d` serve. These are usual in molecules.
const UNUSED_COLLISION_NUMBER: f64 = 4.0;
const UNUSED_DIFFUSION: f64 = 1.2;

/// A named gas. Every temperature is in kelvins.
#[derive(Clone, Copy)]
pub struct Substance(pub(super) &'static Data);

pub(super) struct Data {
    /// In lower case with hyphens. The first is the proper one.
    pub names: &'static [&'static str],
    pub formula: &'static str,
    pub molar_mass: f64,
    pub range: [f64; 2],
    pub critical: Critical,
    /// Of the Lennard-Jones potential, in angstroms.
    pub diameter: f64,
    /// Of the same, in kelvins.
    pub well_depth: f64,
    /// In uPa s.
    pub viscosity: Fit,
    /// Below `JOIN_TEMPERATURE`, the viscosity over its value there, as a fit about that temperature.
    pub cold_viscosity: Option<Fit>,
    pub internal: Option<InternalEnergy>,
}

pub(super) struct InternalEnergy {
    pub collision_number: f64,
    /// The heat capacity of classical rotation: 1 for a straight molecule, and else 3/2.
    pub rotation: f64,
    pub heat_capacity: Fit,
    pub diffusion: Fit,
}

impl Substance {
    pub fn all() -> impl Iterator<Item = Self> {
        GASES.iter().map(Self)
    }

    /// Every name and formula in lower case, the proper names first.
    pub fn names() -> Vec<&'static str> {
        let others = GASES.iter().flat_map(|data| data.names[1..].iter().copied());
        GASES.iter().map(|data| data.names[0]).chain(others).collect()
    }

    /// Finds a gas by one of [`Self::names`], in any case.
    pub fn named(name: &str) -> Option<Self> {
        GASES.iter().find(|data| data.names.iter().any(|known| known.eq_ignore_ascii_case(name))).map(Self)
    }

    /// One spelling for all that name the same species, whether it is known or not.
    pub fn folded_name(name: &str) -> String {
        Self::named(name).map_or(name, |substance| substance.formula()).to_lowercase()
    }

    pub fn are_same(first: &str, second: &str) -> bool {
        Self::folded_name(first) == Self::folded_name(second)
    }

    /// The proper name, such as `water-vapour`.
    pub fn name(self) -> &'static str {
        self.0.names[0]
    }

    /// The chemical formula, such as `H2O`, or `air`.
    pub fn formula(self) -> &'static str {
        self.0.formula
    }

    /// In kg/mol.
    pub fn molar_mass(self) -> f64 {
        self.0.molar_mass
    }

    /// Mason and Monchick's `Z`. It has no effect in a noble gas.
    pub fn collision_number(self) -> f64 {
        self.0.internal.as_ref().map_or(UNUSED_COLLISION_NUMBER, |internal| internal.collision_number)
    }

    /// Whether it is a noble gas. Cold hydrogen is not, though it has almost no internal heat capacity.
    pub fn is_monatomic(self) -> bool {
        self.0.internal.is_none()
    }

    /// In Pa s. It is refused outside the range.
    pub fn viscosity(self, temperature: f64) -> Result<f64> {
        let ([from, to], name) = (self.0.range, self.name());
        if !(from..=to).contains(&temperature) {
            let cause = format!("the viscosity of {name} is known from {from} K to {to} K, and not at {temperature} K");
            return Err(Error::input(cause).help("check the unit, as in \"20 degC\""));
        }
        let micro = match self.0.cold_viscosity {
            Some(cold) if temperature < JOIN_TEMPERATURE => {
                self.0.viscosity.at(JOIN_TEMPERATURE) * cold.at_ratio(temperature / JOIN_TEMPERATURE)
            }
            _ => self.0.viscosity.at(temperature),
        };
        Ok(1e-6 * micro)
    }

    /// The temperature within the range that is nearest to this one.
    pub fn nearest(self, temperature: f64) -> f64 {
        temperature.clamp(self.0.range[0], self.0.range[1])
    }

    /// `c_p / R - 5/2` of the ideal gas, at the nearest temperature.
    pub fn internal_heat_capacity(self, temperature: f64) -> f64 {
        self.0.internal.as_ref().map_or(0.0, |internal| internal.heat_capacity.at(self.nearest(temperature)))
    }

    /// The part of that which is beyond the molecules' rotation.
    pub fn vibrational_heat_capacity(self, temperature: f64) -> f64 {
        let rotation = self.0.internal.as_ref().map_or(0.0, |internal| internal.rotation);
        (self.internal_heat_capacity(temperature) - rotation).max(0.0)
    }

    /// The `d = rho D_int / mu` that gives the measured conductivity at `Pr = 2/3`, at the nearest temperature.
    pub fn internal_diffusion(self, temperature: f64) -> f64 {
        self.0.internal.as_ref().map_or(UNUSED_DIFFUSION, |internal| internal.diffusion.at(self.nearest(temperature)))
    }
}

impl PartialEq for Substance {
    fn eq(&self, other: &Self) -> bool {
        self.formula() == other.formula()
    }
}

impl fmt::Debug for Substance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.formula())
    }
}
