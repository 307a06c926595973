//! Solves a checked case, with the one result that takes a second set of data.
//!
//! A sphere that moves at `U` along +z feels `drag - U D`, where `D` is the drag of a unit stream. So
//!
//! ```text
//! drift_velocity = drag / D
//! ```

use super::{Case, Checked};
use crate::error::Result;
use crate::solution::{self, Quantity, Superposition};
use crate::theory::Excitation;

impl Checked {
    /// The data of a unit stream, alone.
    fn unit_stream(&self) -> Result<Excitation> {
        let case: Case = self.case.at_rest()?.with("drive.far_velocity", 1)?;
        Self::new(&case)?.excitation(&[], &|_, _| 0.0)
    }

    pub fn solve(&self, excitation: &Excitation) -> Result<Superposition> {
        let place = |quantity: Quantity| self.quantities.iter().position(|&known| known == quantity);
        let (Some(drift), Some(drag)) = (place(Quantity::DriftVelocity), place(Quantity::Drag)) else {
            return Ok(solution::solve(&self.problem, &self.quantities, &[excitation])?.remove(0));
        };
        let mut sums = solution::solve(&self.problem, &self.quantities, &[excitation, &self.unit_stream()?])?;
        let (unit, unit_error) = sums[1].results[drag];
        let mut sum = sums.swap_remove(0);
        let (force, error) = sum.results[drag];
        let velocity = force / unit;
        sum.results[drift] = (velocity, (error + velocity.norm() * unit_error) / unit.norm());
        Ok(sum)
    }
}

impl Case {
    /// The same gas and walls, with nothing that drives them.
    pub(crate) fn at_rest(&self) -> Result<Self> {
        let mut case = self.clone().without("drive")?;
        for (key, _) in self.within("walls") {
            if let Some(wall) = key.strip_suffix(".heating") {
                let conductivity = format!("{wall}.conductivity");
                case = case.without(key)?.with(&conductivity, self.get(&conductivity).cloned().unwrap_or(0.into()))?;
            } else if [".temperature", ".pressure", ".velocity"].iter().any(|name| key.contains(name)) {
                case = case.without(key)?;
            }
        }
        Ok(case)
    }
}
