//! One cross-section of a duct with ends, as a case of its own.

use super::ends::{Duct, LENGTH};
use super::{Case, Checked};
use crate::error::Result;
use crate::geometry::Geometry;
use crate::limits;
use crate::model::basis::Moment;
use crate::substances::Substance;
use crate::text::rounded;

/// What a cross-section calls a gas that has no name.
const LABEL: &str = "A";

impl Case {
    /// The kinetic model takes Shakhov's collisions in a duct with ends, unless the case names others.
    /// It needs a dozen cross-sections, and the paper's rates take seconds for two digits of each.
    pub(crate) fn with_collisions_of_duct(self) -> Result<Self> {
        if self.has_ends() && self.get("collisions").is_none() { self.with("collisions", "shakhov") } else { Ok(self) }
    }
}

impl Checked {
    /// A cross-section of the duct without its rarefaction and its drive, for the gas as it is at a `temperature`.
    /// It has no units, and its radius or gap is 1. So ducts that differ only in size and state have the same one.
    pub fn cross_section(&self, temperature: f64) -> Result<Case> {
        let (own, species) = (&self.medium.constituents[0], &self.medium.mixture.species[0]);
        let reference = self.case.or_zero("gas.temperature");
        // What the user has changed of a named gas stays as it is.
        let property = |used: f64, of_name: fn(Substance, f64) -> f64| {
            let named = own.substance.filter(|&substance| of_name(substance, reference) == used);
            named.map_or(used, |substance| of_name(substance, rounded(temperature * reference)))
        };
        let properties = [
            ("internal_heat_capacity", property(species.internal_heat_capacity, Substance::internal_heat_capacity)),
            ("internal_diffusion", property(species.internal_diffusion, Substance::internal_diffusion)),
            ("collision_number", species.collision_number),
        ];
        let name = if own.name == "gas" { LABEL } else { &own.name };
        let properties = properties.map(|(property, value)| (format!("species.{name}.{property}"), value));
        let rates = self.medium.gas.rates.overrides.iter();
        let conduction = rates.filter(|rate| rate.0 == Moment::HEAT_FLUX).map(|rate| ("prandtl.q", rate.1));

        let [from, to] = self.problem.domain.span;
        let start = if self.problem.domain.geometry == Geometry::Channel { 0.0 } else { rounded(from / (to - from)) };
        let unused = ["title", "gas", "species", "pairs", "ends", LENGTH, "drive", "grid.tolerance"];
        let bare = unused.into_iter().try_fold(self.case.clone(), Case::without)?;
        bare.with_all(properties)?.with_all(conduction)?.with("geometry.span", [start, start + 1.0])
    }

    /// A cross-section of the `duct` at a `rarefaction`, with both its drives in about their true proportion.
    /// It serves to judge a model.
    pub fn driven_section(&self, duct: Duct, rarefaction: f64) -> Result<Case> {
        let temperatures = duct.ends.map(|end| end.temperature);
        let drop = |[inlet, outlet]: [f64; 2]| (inlet - outlet) / (inlet + outlet);
        self.cross_section(0.5 * (temperatures[0] + temperatures[1]))?.with_all([
            ("rarefaction", rarefaction.clamp(10.0 * limits::THINNESS, 0.1 / limits::THINNESS)),
            ("drive.pressure_drop", drop(duct.known_pressures())),
            ("drive.temperature_drop", drop(temperatures)),
        ])
    }
}
