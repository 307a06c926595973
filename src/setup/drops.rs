//! A drop along a duct whose wall is open to a species. The flow is the same at every cross-section only if the
//! wall's pressure of that species falls as the gas's does. A saturation pressure falls with the temperature:
//!
//! ```text
//! (relative drop of the species' pressure) = saturation_slope temperature_drop
//! ```

use super::{Action, Posed};
use crate::error::{Error, Result};
use crate::problem::Regime;
use crate::text::exact;
use crate::warning::Warning;

/// Two drops that agree to this share are taken to be meant as equal, since one may be typed to six digits.
const TYPED: f64 = 1e-5;

/// A wall and a species for which that does not hold.
struct Mismatch {
    side: usize,
    species: usize,
    /// The right-hand side.
    of_saturation: f64,
}

impl Posed {
    fn mismatches(&self) -> Vec<Mismatch> {
        let Self { setup, problem, .. } = self;
        let fraction = |species: usize| problem.gas.species()[species].fraction;
        let of_gas = |species: usize| {
            let share = |own: usize| if own == species { 1.0 / fraction(own) } else { -1.0 / (1.0 - fraction(own)) };
            let of_fractions = problem
                .gas
                .named_species()
                .map(|(own, _)| setup.strength(&Action::FractionDrop { species: own }) * share(own));
            setup.strength(&Action::PressureDrop) + of_fractions.sum::<f64>()
        };
        let mut all = Vec::new();
        // With a frequency or in time, a pressure drop is a force.
        for (side, wall) in problem.present_walls().filter(|_| problem.regime == Regime::Steady) {
            for species in (0..wall.surfaces.len()).filter(|&species| !wall.is_sealed_to(species)) {
                let of_saturation = wall.surfaces[species].saturation_slope * setup.strength(&Action::TemperatureDrop);
                if (of_gas(species) - of_saturation).abs() > TYPED * of_saturation.abs() {
                    all.push(Mismatch { side, species, of_saturation });
                }
            }
        }
        all
    }

    /// Refuses a drop that a saturation pressure cannot follow.
    pub(super) fn check_drops(&self) -> Result<()> {
        let is_saturated = |own: &Mismatch| self.liquids[own.side].is_some_and(|liquid| liquid.saturation.is_some());
        let Some(found) = self.mismatches().into_iter().find(|own| own.of_saturation != 0.0 || is_saturated(own))
        else {
            return Ok(());
        };
        let error = Error::no_solution(format!(
            "the saturation pressure of walls.{} follows its temperature, and the vapour's pressure along the duct \
             does not follow that. So the wall evaporates more at one end than at the other",
            self.problem.domain.chart().walls[found.side]
        ));
        let six_digits = |x: f64| exact(format!("{x:.5e}").parse().unwrap_or(x));
        let remedy = if found.of_saturation == 0.0 {
            "add the temperature_drop that goes with it".into()
        } else if self.problem.gas.is_mixture() {
            let name = &self.setup.medium.constituents[found.species].name;
            let fraction = self.problem.gas.species()[found.species].fraction;
            let drop = fraction * (found.of_saturation - self.setup.strength(&Action::PressureDrop));
            format!("set drive.fraction_drop.{name} = {}, which keeps the vapour saturated", six_digits(drop))
        } else {
            format!("set drive.pressure_drop = {}, which keeps the gas saturated", six_digits(found.of_saturation))
        };
        Err(self
            .setup
            .origin
            .blame("drive", error.help(format!("{remedy}, or give the wall's temperature a geometry.period"))))
    }

    /// For any other wall that is open to the gas, the warning that its `pressure` is taken to follow a drop.
    pub fn doubt_of_drops(&self) -> Option<Warning> {
        Some(Warning::OpenWall { wall: self.problem.domain.chart().walls[self.mismatches().first()?.side] })
    }
}
