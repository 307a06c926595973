//! Wall laws. With `w` the wall's state and the gas on the +3 side, the odd part of the distribution obeys
//!
//! ```text
//! f_o - w_o = -Z (f_e - w_e)          Z = (I - R) / (I + R)          (+Z where the gas is on the -3 side)
//! ```
//!
//! Under the flux weight `c_3`, reflection is a symmetric operator `R` on each carrier. So a wall is a table of
//! modes with their eigenvalues, which each discretisation samples. [`Surface`] holds that table for one species.

use super::basis::{Carrier, Family};
use super::gas::{Combination, Gas};
use super::surface::{Eigenmode, Polynomial, Surface};
use crate::numerics::orthonormal::Orthonormal;
use crate::numerics::scalar::add_multiple;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WallLaw {
    /// The paper's phenomenological conditions, which obey Onsager's symmetry.
    Phenomenological,
    /// Maxwell's accommodation model with Grad's closure.
    Maxwell,
}

impl WallLaw {
    pub const NAMES: [(&str, Self); 2] = [("pbc", Self::Phenomenological), ("mbc", Self::Maxwell)];
}

/// A sampled mode with no more than this share that is new is one that the velocities cannot tell from the others.
const UNRESOLVED: f64 = 1e-9;

/// A wall, and what lies behind it.
#[derive(Clone, Debug, PartialEq)]
pub struct Wall {
    pub law: WallLaw,
    /// For each species.
    pub surfaces: Vec<Surface>,
    /// `v_n - v_n^w = -permeability kappa (p - p^w + sigma_nn)`, with the normal into the gas.
    pub permeability: f64,
    /// The body's conductivity over the gas's, if its temperature is an unknown.
    pub conductivity: Option<f64>,
    /// A liquid's viscosity over the gas's.
    pub viscosity: Option<f64>,
}

/// `Z = rest I + sum of excess |mode><mode|` on one carrier, with orthonormal modes.
pub struct Impedance {
    pub rest: f64,
    pub modes: Vec<(f64, Vec<f64>)>,
}

impl Wall {
    /// A wall with nothing behind it.
    pub fn new(law: WallLaw, surfaces: Vec<Surface>) -> Self {
        Self { law, surfaces, permeability: 0.0, conductivity: None, viscosity: None }
    }

    /// The velocity through it for a unit excess of the normal stress.
    pub fn permeance(&self) -> f64 {
        self.permeability * self.surfaces[0].kappa
    }

    /// Whether none of a species crosses it, beyond what its own velocity displaces.
    pub fn is_sealed_to(&self, species: usize) -> bool {
        self.surfaces[species].varsigma == 0.0 && self.permeance() == 0.0
    }

    pub fn is_sealed(&self) -> bool {
        (0..self.surfaces.len()).all(|species| self.is_sealed_to(species))
    }

    /// Whether it is the paper's: Maxwell's wall with one accommodation, in one monatomic species.
    pub fn is_papers(&self, gas: &Gas) -> bool {
        gas.is_simple() && self.surfaces.iter().all(|own| own.lampis.is_none() && own.thermal == own.kappa)
    }

    /// The species that it evaporates.
    pub fn vapours(&self) -> impl Iterator<Item = usize> {
        (0..self.surfaces.len()).filter(|&species| self.surfaces[species].varsigma > 0.0)
    }

    pub fn takes_momentum(&self) -> bool {
        self.surfaces.iter().any(|surface| surface.kappa > 0.0)
    }

    pub fn takes_heat(&self) -> bool {
        self.surfaces.iter().any(|surface| surface.thermal > 0.0 || surface.internal > 0.0)
    }

    /// Whether it is no sink for the gas's mean heat: it takes none, or has a body behind it that must give it back.
    pub fn is_insulated(&self) -> bool {
        !self.takes_heat() || self.conductivity.is_some()
    }

    /// Its state at unit temperature, in which each species that evaporates has its saturation pressure.
    pub fn unit_temperature(&self, gas: &Gas) -> Combination {
        gas.equilibrium(|species| self.surfaces[species].saturation_slope, 1.0)
    }

    /// The state whose flux is the energy that it loses: the heat flux, and the latent heat of what evaporates.
    pub fn energy(&self, gas: &Gas) -> Combination {
        gas.equilibrium(|species| self.surfaces[species].latent_heat, 1.0)
    }

    /// `Z` on the functions of some `families` of a carrier, with the modes up to a `degree`. `sample` gives
    /// a polynomial on a discretisation's velocities, which have these flux `weights`. The modes are made
    /// orthonormal there in their order, so the low ones keep their conservation laws exactly.
    pub fn impedance(
        &self,
        carrier: Carrier,
        families: &[Family],
        degree: usize,
        weights: Vec<f64>,
        sample: impl Fn(Polynomial) -> Vec<f64>,
    ) -> Impedance {
        let (table, rest) = self.surfaces[carrier.species].modes(carrier.is_internal, families, degree);
        let mut basis = Orthonormal::under(weights);
        let mut modes = Vec::new();
        for Eigenmode { polynomials, impedance } in table {
            let mut values = vec![0.0; basis.weights.len()];
            for polynomial in polynomials {
                add_multiple(&mut values, 1.0, &sample(polynomial));
            }
            modes.extend(basis.push(values, UNRESOLVED).map(|mode| (impedance - rest, mode.to_vec())));
        }
        Impedance { rest, modes }
    }
}
