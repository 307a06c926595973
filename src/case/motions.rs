//! Results that are properties of a sphere: its resistance to a unit motion, whatever else drives the gas.
//! Each such motion is a further set of data for the same matrices.

use super::{Checked, Value};
use crate::error::Result;
use crate::problem::{Excitation, Regime};
use crate::superposition::{Derived, Quantity, WallQuantity};

/// A unit motion of the gas past the sphere, along z or about it. The force or the torque is then positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Translation,
    Rotation,
}

impl Checked {
    /// Each result that needs a motion: its place, that motion, and the result to take from it.
    pub fn resisted(&self) -> Vec<(usize, Motion, Quantity)> {
        let is_pushed = self.quantities.contains(&Quantity::DriftVelocity);
        let need = |(place, quantity): (usize, &Quantity)| match quantity {
            Quantity::DriftVelocity | Quantity::Derived(Derived::DampingRate) => {
                Some((place, Motion::Translation, Quantity::Drag))
            }
            Quantity::Derived(Derived::SlipCorrection) if is_pushed => {
                Some((place, Motion::Translation, Quantity::DragRatio))
            }
            Quantity::Derived(Derived::SpinDownRate) => {
                Some((place, Motion::Rotation, Quantity::Wall(0, WallQuantity::Torque)))
            }
            _ => None,
        };
        self.quantities.iter().enumerate().filter_map(need).collect()
    }

    /// The motions that the results need, each with its data.
    pub fn motions(&self) -> Result<Vec<(Motion, Excitation)>> {
        let has_streams = self.problem.domain.is_unbounded() && self.problem.regime == Regime::Steady;
        let data = |motion: Motion| {
            let settings: &[(&str, &str)] = match motion {
                Motion::Translation if has_streams => &[("drive.far_velocity", "1")],
                Motion::Translation => {
                    &[("walls.inner.velocity.r", "-cos(theta)"), ("walls.inner.velocity.theta", "sin(theta)")]
                }
                Motion::Rotation => &[("walls.inner.velocity.phi", "-r*sin(theta)")],
            };
            let case = self.given.at_rest()?.with_all(settings.iter().copied())?;
            Ok((motion, Self::new(&case)?.excitation(&[], &|_, _| 0.0)?))
        };
        let is_needed = |motion: &Motion| self.resisted().iter().any(|need| need.1 == *motion);
        [Motion::Translation, Motion::Rotation].into_iter().filter(is_needed).map(data).collect()
    }

    /// Whether the case itself gives the sphere a motion.
    pub(super) fn has_motion(&self, motion: Motion) -> bool {
        let is_set = |key: &str| self.case.get(key).is_some_and(|value| *value != Value::Number(0.0));
        match motion {
            Motion::Translation => is_set("drive.far_velocity") || is_set("walls.inner.velocity.theta"),
            Motion::Rotation => is_set("walls.inner.velocity.phi"),
        }
    }
}
