//! The gas as it was stated, and as the model has it.

use crate::model::gas::{Gas, Mixture};
use crate::substances::Substance;
use std::sync::Arc;

/// One species of the gas.
#[derive(Clone, Debug)]
pub struct Constituent {
    pub name: String,
    /// Its data, if the gas is given in SI and the name is known.
    pub substance: Option<Substance>,
    /// As the model has it.
    pub fraction: f64,
    /// Its true fraction, if that is too small for the model: see `traces.rs`.
    pub true_fraction: Option<f64>,
    /// Whether `[gas]` itself states it, and not only a table of its own.
    pub is_listed: bool,
}

#[derive(Clone, Debug)]
pub struct Medium {
    pub constituents: Vec<Constituent>,
    /// In SI if the case has `[gas]`, with molar masses.
    pub mixture: Mixture,
    /// For each pair, whether its diffusion rests on no measurement.
    pub is_estimated: Vec<bool>,
    pub gas: Arc<Gas>,
}

impl Constituent {
    /// The fraction that was stated.
    pub fn stated_fraction(&self) -> f64 {
        self.true_fraction.unwrap_or(self.fraction)
    }

    pub fn is_called(&self, name: &str) -> bool {
        Substance::are_same(&self.name, name)
    }
}

impl Medium {
    /// The conductivity in the mixture's units, over the gas constant.
    pub fn conductivity(&self) -> f64 {
        self.gas.conductivity() * self.mixture.viscosity() / self.mixture.mean_mass()
    }

    /// The name of each pair, such as `He-Xe`.
    pub fn pair_names(&self) -> impl Iterator<Item = String> {
        let name = |species: usize| &self.constituents[species].name;
        Mixture::pair_indices(self.constituents.len()).map(move |[i, j]| format!("{}-{}", name(i), name(j)))
    }
}
