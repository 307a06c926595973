//! What a gas is: its carriers, their collisions, and the layout of the moments that every theory has.
//!
//! Species `a` has the mole fraction `x_a` and the mass `m_a`, in units of the mean mass. Its unknowns are
//! `sqrt(x_a)` times its relative deviation, in a velocity that is scaled to its own unit Gaussian.
//!
//! Collisions link the carriers only through their *low* moments. Those are turned to the eigenvectors of `P`,
//! which is then diagonal. A [`Component`] labels one such eigenvector, or else is a plain basis function.
//! The components of the gas's R26 are its *slots*, and a slot means the same in every theory.

mod low;
mod mixture;
mod states;

pub use low::{LowBlock, RANKS};
pub use mixture::{Mixture, Pair, Species, TRACE};
pub use states::{Combination, TRANSLATION, Terms, significant};

use super::basis::{Carrier, Component, Family, Moment};
use super::rates::Rates;
use crate::numerics::largest;
use crate::numerics::memo::Memo;
use crate::numerics::sparse::sparse;
use sprs::CsMat;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The gases that are kept: enough for a comparison of all that people use.
const KEPT_GASES: usize = 16;
/// The highest level among the slots.
pub const SLOT_LEVEL: usize = 3;

pub struct Gas {
    /// In units of the mean mass and of the gas's viscosity.
    pub mixture: Mixture,
    /// For each species, the factor `nu_a = x_a mu / mu_a` on the rates of all but its low moments.
    pub frequencies: Vec<f64>,
    pub rates: Rates,
    pub carriers: Vec<Carrier>,
    pub slots: Vec<Component>,
    /// The state whose flux is that of mass, `p_a = m_a`, and that whose flux is that of heat, `T = 1`.
    pub mass: Combination,
    pub warmth: Combination,
    /// By rank.
    pub low: Vec<LowBlock>,
    /// No other gas has this number, so what is built from a gas may be kept under it.
    pub serial: usize,
}

impl Gas {
    /// One monatomic species.
    #[cfg(test)]
    pub fn simple(rates: Rates) -> Arc<Self> {
        Self::new(&Mixture { species: vec![Species::default()], pairs: Vec::new() }, rates)
    }

    /// The fractions of the `mixture` sum to 1.
    pub fn new(mixture: &Mixture, rates: Rates) -> Arc<Self> {
        static KNOWN: Memo<(Mixture, Rates), Arc<Gas>, KEPT_GASES> = Memo::new();
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let mixture = mixture.normalised();
        KNOWN.get(&(mixture.clone(), rates.clone()), || {
            let all = mixture.species.iter().enumerate();
            let with_internal = all.clone().filter(|(_, own)| own.internal_heat_capacity > 0.0);
            let internal = with_internal.map(|(species, _)| Carrier { species, is_internal: true });
            let carriers: Vec<Carrier> = all.map(|(species, _)| Carrier::of(species)).chain(internal).collect();
            let shares = mixture.species.iter().zip(mixture.partial_viscosities());
            let mut gas = Self {
                slots: Component::up_to(&carriers, SLOT_LEVEL),
                frequencies: shares.map(|(own, viscosity)| own.fraction / viscosity).collect(),
                mixture: mixture.clone(),
                carriers,
                rates: rates.clone(),
                mass: Vec::new(),
                warmth: Vec::new(),
                low: Vec::new(),
                serial: COUNT.fetch_add(1, Ordering::Relaxed),
            };
            gas.low = (0..RANKS).map(|rank| LowBlock::new(&gas, rank)).collect();
            gas.mass = gas.equilibrium(|a| gas.species()[a].mass, 0.0);
            gas.warmth = gas.equilibrium(|_| 0.0, 1.0);
            Arc::new(gas)
        })
    }

    /// The place of one of its carriers among them.
    pub fn place_of(&self, carrier: Carrier) -> usize {
        self.carriers.iter().position(|own| *own == carrier).expect("a carrier of the gas")
    }

    pub fn species(&self) -> &[Species] {
        &self.mixture.species
    }

    pub fn is_mixture(&self) -> bool {
        self.species().len() > 1
    }

    /// Whether it is one monatomic species.
    pub fn is_simple(&self) -> bool {
        self.carriers.len() == 1
    }

    /// The species that a field or a result may belong to: none in a pure gas.
    pub fn named_species(&self) -> impl Iterator<Item = (usize, &Species)> + Clone {
        self.species().iter().enumerate().filter(|_| self.is_mixture())
    }

    /// The free path of a species over Kn, `1 / (sqrt(m_a) nu_a)`.
    pub fn free_path(&self, species: usize) -> f64 {
        self.speed(Carrier::of(species)) / self.frequencies[species]
    }

    /// The shortest and the longest of those.
    pub fn free_paths(&self) -> [f64; 2] {
        let all = (0..self.species().len()).map(|species| self.free_path(species));
        [all.clone().fold(f64::INFINITY, f64::min), largest(all)]
    }

    /// The thermal speed of the lightest species.
    pub fn fastest(&self) -> f64 {
        largest(self.carriers.iter().map(|&carrier| self.speed(carrier)))
    }

    /// The root of the smallest fraction: how small a species' unknowns may be beside the others.
    pub fn smallest_share(&self) -> f64 {
        self.species().iter().map(|own| own.fraction).fold(1.0, f64::min).sqrt()
    }

    /// The thermal speed of a carrier, `1 / sqrt(m_a)`.
    pub fn speed(&self, carrier: Carrier) -> f64 {
        self.species()[carrier.species].mass.sqrt().recip()
    }

    pub fn slot(&self, carrier: Carrier, moment: Moment, family: Family) -> usize {
        let wanted = Component::new(carrier, moment, family);
        self.slots.iter().position(|c| *c == wanted).expect("a component of R26")
    }

    /// The slot of the mass-averaged velocity along `axis`, whose coefficient is that velocity.
    pub fn velocity(&self, axis: usize) -> usize {
        self.slot(Carrier::default(), Moment::VELOCITY, Family::along(axis))
    }

    /// The block of a low moment, and its place in that.
    fn place(&self, carrier: Carrier, moment: Moment) -> Option<(&LowBlock, usize)> {
        let block = self.low.get(moment.rank)?;
        Some((block, block.members.iter().position(|member| *member == (carrier, moment))?))
    }

    /// The basis functions of a component, each with its coefficient.
    pub fn plain(&self, carrier: Carrier, moment: Moment) -> Terms {
        let Some((block, k)) = self.place(carrier, moment) else { return vec![(carrier, moment, 1.0)] };
        block.members.iter().zip(&block.vectors[k]).map(|(member, &share)| (member.0, member.1, share)).collect()
    }

    /// The orthogonal matrix whose column `j` is component `j`, in the basis functions with the same labels.
    pub fn turn(&self, components: &[Component]) -> CsMat<f64> {
        let mut entries = Vec::new();
        for (j, component) in components.iter().enumerate() {
            let Some(moment) = component.moment.filter(|_| component.level() <= 1) else {
                entries.push((j, j, 1.0));
                continue;
            };
            for (carrier, moment, share) in self.plain(component.carrier, moment) {
                let function = Component::new(carrier, moment, component.family);
                entries.extend(components.iter().position(|c| *c == function).map(|i| (i, j, share)));
            }
        }
        sparse([components.len(); 2], entries)
    }

    /// A component's entry in `P`. Those that are no moments share the rate of what lies above a `degree`.
    pub fn rate(&self, component: &Component, degree: usize) -> f64 {
        let frequency = self.frequencies[component.carrier.species];
        match component.moment.and_then(|moment| self.place(component.carrier, moment)) {
            Some((block, k)) => block.rates[k],
            None if component.carrier.is_internal => frequency,
            None => frequency * component.moment.map_or_else(|| self.rates.shared(degree), |own| self.rates.of(own)),
        }
    }
}

impl fmt::Debug for Gas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Gas").field(&self.mixture).field(&self.rates).finish()
    }
}
