//! The states of a gas, and the coefficients that follow from them. At rest, with the relative partial
//! pressures `p_a` and the temperature `T`, the unknowns are
//!
//! ```text
//! species a               sqrt(x_a) [p_a + T (c^2 - 5) / 2]
//! its internal energy     sqrt(x_a C_a) T
//! ```
//!
//! The flux that pairs with a state is `state . A_n u`. It is the molar flux for `p_a = 1`, and the heat flux
//! for `T = 1`.

use super::{Gas, LowBlock};
use crate::model::basis::{Carrier, Component, Family, Moment};
use crate::numerics::largest;
use faer::linalg::solvers::Solve;
use faer::{ColRef, Mat};
use std::collections::HashMap;

/// A functional, or a state of the gas: pairs of a slot and its coefficient.
pub type Combination = Vec<(usize, f64)>;

/// Multiples of basis functions.
pub type Terms = Vec<(Carrier, Moment, f64)>;

/// `c_v / R` of the molecules' translation.
pub const TRANSLATION: f64 = 1.5;
/// A coefficient below this share of the largest is the round-off of terms that cancel.
const ROUND_OFF: f64 = 1e-15;

impl Gas {
    /// A state at rest in the basis functions.
    pub(super) fn at_rest(&self, pressure: impl Fn(usize) -> f64, temperature: f64) -> Terms {
        let mut terms = Vec::new();
        for &carrier in &self.carriers {
            let species = &self.species()[carrier.species];
            let mut add = |moment, value: f64| terms.push((carrier, moment, species.fraction.sqrt() * value));
            if carrier.is_internal {
                add(Moment::DENSITY, species.internal_heat_capacity.sqrt() * temperature);
            } else {
                add(Moment::DENSITY, pressure(carrier.species) - temperature);
                add(Moment::TEMPERATURE, TRANSLATION.sqrt() * temperature);
            }
        }
        terms
    }

    /// A sum of basis functions of one family, in the slots.
    pub fn combine(&self, family: Family, terms: &[(Carrier, Moment, f64)]) -> Combination {
        let mut sums = vec![0.0; self.slots.len()];
        for &(carrier, moment, value) in terms {
            let Some((block, i)) = self.place(carrier, moment) else {
                sums[self.slot(carrier, moment, family)] += value;
                continue;
            };
            for (label, vector) in block.members.iter().zip(&block.vectors) {
                sums[self.slot(label.0, label.1, family)] += value * vector[i];
            }
        }
        significant(sums)
    }

    /// The coefficient of every slot in a combination.
    pub fn dense(&self, combination: &Combination) -> Vec<f64> {
        let mut dense = vec![0.0; self.slots.len()];
        combination.iter().for_each(|&(slot, value)| dense[slot] += value);
        dense
    }

    /// The state at rest with a temperature, and the relative partial `pressure` of each species.
    pub fn equilibrium(&self, pressure: impl Fn(usize) -> f64, temperature: f64) -> Combination {
        self.combine(Family::NORMAL, &self.at_rest(pressure, temperature))
    }

    /// The state in which the relative partial pressure of one species is 1. Its flux is that species' molar flux.
    pub fn partial_pressure(&self, species: usize) -> Combination {
        self.equilibrium(|other| f64::from(other == species), 0.0)
    }

    /// The state in which the mole fraction of one species is higher by 1, and the others give way in proportion.
    pub fn enriched(&self, species: usize) -> Combination {
        let all = self.species().iter().enumerate();
        let rest: f64 = all.filter(|other| other.0 != species).map(|other| other.1.fraction).sum();
        self.equilibrium(|a| if a == species { 1.0 / self.species()[a].fraction } else { -1.0 / rest }, 0.0)
    }

    /// The largest relative deviation that a `state` gives one species.
    pub fn deviation(&self, state: &Combination, species: usize) -> f64 {
        let mut terms: HashMap<Component, f64> = HashMap::new();
        for &(slot, value) in state {
            let Component { carrier, moment, family, .. } = self.slots[slot];
            for (carrier, moment, share) in moment.into_iter().flat_map(|moment| self.plain(carrier, moment)) {
                *terms.entry(Component::new(carrier, moment, family)).or_default() += share * value;
            }
        }
        let own = terms.into_iter().filter(|term| term.0.carrier.species == species);
        largest(own.map(|term| term.1)) / self.species()[species].fraction.sqrt()
    }

    /// Its thermal conductivity with no diffusion flux, in units of `mu R`. With `f` the functional of the heat
    /// flux, that is `f . P^-1 f` on the moments `Q` and `J` alone. One monatomic species has `5 / (2 Pr)`.
    pub fn conductivity(&self) -> f64 {
        let LowBlock { members, matrix, .. } = &self.low[1];
        let heat_flux = |(k, &(carrier, moment)): (usize, &(Carrier, Moment))| {
            let own = &self.species()[carrier.species];
            let capacity = if carrier.is_internal { own.internal_heat_capacity } else { TRANSLATION + 1.0 };
            let carries_heat = carrier.is_internal || moment == Moment::HEAT_FLUX;
            carries_heat.then(|| (k, (own.fraction * capacity).sqrt() * self.speed(carrier)))
        };
        let (places, flux): (Vec<usize>, Vec<f64>) = members.iter().enumerate().filter_map(heat_flux).unzip();
        let block = Mat::from_fn(places.len(), places.len(), |i, j| matrix[(places[i], places[j])]);
        let flux = ColRef::from_slice(&flux);
        flux.transpose() * block.partial_piv_lu().solve(flux)
    }

    /// `c_v / R`.
    pub fn heat_capacity(&self) -> f64 {
        TRANSLATION + self.species().iter().map(|own| own.fraction * own.internal_heat_capacity).sum::<f64>()
    }

    /// `c_p / c_v`, which is the square of the speed of sound.
    pub fn gamma(&self) -> f64 {
        1.0 + 1.0 / self.heat_capacity()
    }
}

/// The terms that are not round-off.
pub fn significant(sums: Vec<f64>) -> Combination {
    let negligible = ROUND_OFF * largest(sums.iter().copied());
    sums.into_iter().enumerate().filter(|term| term.1.abs() > negligible).collect()
}
