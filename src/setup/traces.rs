//! A species that is absent, or rarer than [`TRACE`], is solved with a larger fraction `x` than its true one. That
//! must not act as vapour. The equations are linear, so the species' flux has two parts:
//!
//! ```text
//! flux = (the response to its own data) + x (the response to the other drives)
//! ```
//!
//! Its own data are stated against the true fraction, so the first part is right. The second is too large. Where the
//! species has data, `x` is lowered until that part is negligible. Where it has none, its fluxes are scaled down.
//!
//! [`TRACE`]: crate::model::gas::TRACE

use super::derived::Estimated;
use super::{Action, Drive, Posed, Setup};
use crate::error::Result;
use crate::superposition::{Quantity, WallQuantity};
use crate::theory::Equations;

/// The second part is kept below this share of the first, which is a tenth of a moment system's tolerance.
const NEGLIGIBLE: f64 = 1e-9;
/// Below this fraction, the species' links to the others are lost in round-off.
const LEAST_FRACTION: f64 = 1e-30;

impl Drive {
    fn is_of(&self, trace: usize) -> bool {
        matches!(self.action, Action::Pressure { species, .. } if species == trace)
            || self.action.enriched() == Some(trace)
    }
}

impl Posed {
    /// The species whose fraction was raised and that some wall evaporates, each with its true fraction.
    fn raised_vapours(&self) -> impl Iterator<Item = (usize, f64)> {
        let is_open = |species: usize| self.problem.present_walls().any(|(_, wall)| !wall.is_sealed_to(species));
        let all = self.setup.medium.constituents.iter().enumerate().filter(move |own| is_open(own.0));
        all.filter_map(|(species, own)| Some((species, own.true_fraction?)))
    }

    /// The largest fraction at which the other drives add nothing to the flux of a species; none if it has no data.
    fn harmless_fraction(&self, species: usize) -> Result<Option<f64>> {
        let (own, others): (Vec<Drive>, Vec<Drive>) = self.drives().into_iter().partition(|drive| drive.is_of(species));
        let size = |drives: &[Drive]| Ok(self.excite(drives, self.problem.control.tolerance, &|_, _| 0.0)?.deviation);
        let [own, others]: [Result<f64>; 2] = [size(&own), size(&others)];
        Ok(Some(NEGLIGIBLE * own? / others?).filter(|fraction| *fraction > 0.0))
    }

    /// Takes the excess of each raised vapour that has no data out of the `sums`.
    pub(super) fn without_excess_vapour(&self, sums: &[Estimated]) -> Vec<Estimated> {
        let mut sums = sums.to_vec();
        let has_no_data = |&(species, _): &(usize, f64)| !self.drives().iter().any(|drive| drive.is_of(species));
        for (species, fraction) in self.raised_vapours().filter(has_no_data) {
            let share = 1.0 - fraction / self.setup.medium.constituents[species].fraction;
            for (side, _) in self.problem.present_walls().filter(|(_, wall)| !wall.is_sealed_to(species)) {
                let flux = Quantity::Wall(side, WallQuantity::SpeciesFlux(species));
                let Some(excess) = self.place_of(flux).map(|place| share * sums[place].0) else { continue };
                let area = if side == 0 { self.setup.domain.area(self.setup.domain.span[0]) } else { 0.0 };
                let mass_flux = Quantity::Wall(side, WallQuantity::MassFlux);
                for (quantity, weight) in [(flux, 1.0), (mass_flux, 1.0), (Quantity::EvaporationRate, area)] {
                    self.place_of(quantity).into_iter().for_each(|place| sums[place].0 -= weight * excess);
                }
            }
        }
        sums
    }
}

impl Setup {
    /// The same, with the fraction of each raised vapour so low that it does no harm. An initial field may be stated
    /// against that fraction, and then it stays.
    pub fn with_harmless_traces(mut self) -> Self {
        let has_raised = self.medium.constituents.iter().any(|own| own.true_fraction.is_some());
        if !has_raised || self.drives.iter().any(|drive| drive.initial_field().is_some()) {
            return self;
        }
        // What is refused here is refused again when the setup is posed.
        let Ok(posed) = Self { equations: Equations::r26(), ..self.clone() }.pose() else { return self };
        for (species, least) in posed.raised_vapours() {
            let Ok(Some(harmless)) = posed.harmless_fraction(species) else { continue };
            let fraction = &mut self.medium.constituents[species].fraction;
            *fraction = harmless.max(least).max(LEAST_FRACTION).min(*fraction);
            self.medium.mixture.species[species].fraction = *fraction;
        }
        self.with_rates(posed.problem.gas.rates.clone())
    }
}
