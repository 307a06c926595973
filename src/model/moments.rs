//! The hierarchy of moment systems, and their names.

use super::basis::{Component, Moment};
use super::{Operators, couplings};
use crate::limits;

/// All moments up to a level. Grad's systems stop there. A regularised system treats the last level
/// as a closure: it has no time derivative, and its moments are not linked to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MomentSystem {
    pub level: usize,
    pub regularised: bool,
}

impl MomentSystem {
    pub const R26: Self = Self { level: 3, regularised: true };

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

    pub fn is_closure(self, moment: Moment) -> bool {
        self.regularised && moment.level() == self.level
    }

    pub(super) fn operators(self) -> Operators {
        let components = Component::of(&Moment::up_to(self.level));
        let (flux, curvature) = couplings::streaming(&components, |a, b| !(self.is_closure(a) && self.is_closure(b)));
        let inertia = |c: &Component| if c.moment.is_some_and(|moment| self.is_closure(moment)) { 0.0 } else { 1.0 };
        let inertia = components.iter().map(inertia).collect();
        Operators::new(components, flux, curvature, inertia)
    }
}
