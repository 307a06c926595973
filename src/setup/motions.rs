//! Results that are properties of a sphere: its resistance to a unit motion, whatever else drives the gas.
//! Each such motion is a further set of data for the same matrices.

use super::{Action, Drive, Posed};
use crate::error::Result;
use crate::problem::Regime;
use crate::superposition::{Derived, Quantity, WallQuantity};

/// A unit motion of the gas past the sphere, along z or about it. The force or the torque is then positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Translation,
    Rotation,
}

impl Posed {
    /// The motion that a result needs, and the result to take from that.
    pub(super) fn resisted(&self, quantity: Quantity) -> Option<(Motion, Quantity)> {
        match quantity {
            Quantity::DriftVelocity | Quantity::Derived(Derived::DampingRate) => {
                Some((Motion::Translation, Quantity::Drag))
            }
            Quantity::Derived(Derived::SlipCorrection) if self.quantities.contains(&Quantity::DriftVelocity) => {
                Some((Motion::Translation, Quantity::DragRatio))
            }
            Quantity::Derived(Derived::SpinDownRate) => {
                Some((Motion::Rotation, Quantity::Wall(0, WallQuantity::Torque)))
            }
            _ => None,
        }
    }

    fn needed_motions(&self) -> impl Iterator<Item = Motion> {
        let needs = || self.quantities.iter().filter_map(|&quantity| self.resisted(quantity));
        [Motion::Translation, Motion::Rotation].into_iter().filter(move |&motion| needs().any(|need| need.0 == motion))
    }

    /// The drives of each motion that the results need.
    pub fn motions(&self) -> impl Iterator<Item = Vec<Drive>> {
        let has_streams = self.setup.domain.is_unbounded() && self.setup.regime == Regime::Steady;
        self.needed_motions().map(move |motion| match motion {
            Motion::Translation if has_streams => vec![Drive::uniform(Action::Stream, 1.0)],
            Motion::Translation => vec![Drive::uniform(Action::Translation, -1.0)],
            Motion::Rotation => vec![Drive::uniform(Action::Rotation, -1.0)],
        })
    }

    /// Gives each result that needs a motion its source from that, for [`Self::finish`] to complete. `of_motion` gives
    /// a quantity under one of [`Self::motions`], by its number.
    pub fn take_from_motions<T>(
        &self,
        results: &mut [T],
        of_motion: impl Fn(usize, Quantity) -> Result<T>,
    ) -> Result<()> {
        for (result, &quantity) in results.iter_mut().zip(&self.quantities) {
            if let Some((motion, source)) = self.resisted(quantity) {
                *result = of_motion(self.needed_motions().take_while(|&other| other != motion).count(), source)?;
            }
        }
        Ok(())
    }

    /// Whether its own drives give the sphere a motion.
    pub(super) fn has_motion(&self, motion: Motion) -> bool {
        let has = |action: Action| self.setup.drive(&action).is_some();
        match motion {
            Motion::Translation => has(Action::Stream) || has(Action::Velocity { side: 0, axis: 0 }),
            Motion::Rotation => has(Action::Velocity { side: 0, axis: 1 }),
        }
    }
}
