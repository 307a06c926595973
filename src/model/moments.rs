//! The hierarchy of moment systems, and their names.

use super::basis::{Component, Moment};
use super::couplings;
use super::gas::{Combination, Gas, SLOT_LEVEL, significant};
use super::matrices::{KEPT_MODELS, Model, turned};
use crate::limits;
use crate::numerics::memo::Memo;
use crate::numerics::sparse::{mapped, product};
use std::sync::Arc;

/// All moments up to a level. Grad's systems stop there. A regularised system treats the last level
/// as a closure: it has no time derivative, and its moments are not linked to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MomentSystem {
    pub level: usize,
    pub regularised: bool,
}

impl MomentSystem {
    pub const R26: Self = Self { level: SLOT_LEVEL, regularised: true };

    /// Every system up to the highest level: `nsf`, `g13`, `r13`, `g26`, `r26`, `g45`, ...
    pub fn all() -> impl Iterator<Item = Self> {
        (1..=limits::LEVEL).flat_map(|level| [true, false].map(|regularised| Self { level, regularised }))
    }

    /// A system is named for the number of its components that have a time derivative.
    pub fn name(self) -> String {
        let evolving = Moment::up_to(self.level - usize::from(self.regularised));
        let count: usize = evolving.iter().map(|moment| 2 * moment.rank + 1).sum();
        match (self.regularised, self.level) {
            (true, 1) => "nsf".into(),
            (true, _) => format!("r{count}"),
            (false, _) => format!("g{count}"),
        }
    }

    pub fn is_closure(self, level: usize) -> bool {
        self.regularised && level == self.level
    }

    pub fn model(self, gas: &Gas) -> Arc<Model> {
        static KNOWN: Memo<(usize, MomentSystem), Arc<Model>, KEPT_MODELS> = Memo::new();
        KNOWN.get(&(gas.serial, self), || Arc::new(self.build(gas)))
    }

    fn build(self, gas: &Gas) -> Model {
        let components = Component::up_to(&gas.carriers, self.level);
        let is_closure = |i: usize| self.is_closure(components[i].level());
        let turn = gas.turn(&components);
        let normal = turned(&couplings::normal_flux(&components, |carrier| gas.speed(carrier)), &turn);
        let normal = mapped(&normal, |i, j, value| if is_closure(i) && is_closure(j) { 0.0 } else { value });
        let (flux, curvature) = couplings::streaming(&components, normal);
        let inertia = (0..components.len()).map(|i| f64::from(!is_closure(i))).collect();
        let rates = components.iter().map(|component| gas.rate(component, self.level)).collect();
        Model::new(gas, components, turn, (flux, curvature), [inertia, rates])
    }
}

/// `A_axis state`, for an equilibrium: the source of a unit drop in it, and the functional of its flux.
pub fn flux(gas: &Gas, state: &Combination, axis: usize) -> Combination {
    significant(product(&MomentSystem::R26.model(gas).flux[axis], &gas.dense(state)))
}

/// `-P^+ A_axis state`: what a unit gradient of a state at rest drives in an unbounded gas, over Kn.
pub fn response(gas: &Gas, state: &Combination, axis: usize) -> Combination {
    let damped = flux(gas, state, axis).into_iter().filter(|term| gas.slots[term.0].level() > 0);
    damped.map(|(slot, value)| (slot, -value / gas.rate(&gas.slots[slot], 0))).collect()
}
