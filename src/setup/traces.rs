//! A species that is absent, or rarer than [`TRACE`], is solved with a larger fraction `x` than its true one. That
//! must not act as vapour. The equations are linear, so the species' flux has two parts:
//!
//! ```text
//! flux = (the response to its own data) + x (the response to the other drives)
//! ```
//!
//! Its own data are stated against the true fraction, so the first part is right. The second is too large. Where the
//! species has data, `x` is lowered until that part is negligible. Where it has none, its fluxes are scaled down: a
//! lower `x` would lose them in round-off.
//!
//! [`TRACE`]: crate::model::gas::TRACE

use super::derived::Estimated;
use super::{Action, Drive, Posed, Setup};
use crate::error::Result;
use crate::model::wall::Wall;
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
    /// The species whose fraction was raised, each with its true fraction.
    fn raised(&self) -> impl Iterator<Item = (usize, f64)> {
        let all = self.setup.medium.constituents.iter().enumerate();
        all.filter_map(|(species, own)| Some((species, own.true_fraction?)))
    }

    fn is_vapour(&self, species: usize) -> bool {
        self.problem.present_walls().any(|(_, wall)| !wall.is_sealed_to(species))
    }

    /// The largest fraction at which the other drives add nothing to the flux of a species; none if it has no data.
    fn harmless_fraction(&self, species: usize) -> Result<Option<f64>> {
        let (own, others): (Vec<Drive>, Vec<Drive>) = self.drives().into_iter().partition(|drive| drive.is_of(species));
        let size = |drives: &[Drive]| Ok(self.excite(drives, self.problem.control.tolerance, &|_, _| 0.0)?.deviation);
        let [own, others]: [Result<f64>; 2] = [size(&own), size(&others)];
        Ok(Some(NEGLIGIBLE * own? / others?).filter(|fraction| *fraction > 0.0))
    }

    /// The share of a species' solved flux that is true. It is below 1 for a raised one that has no data.
    fn true_share(&self, species: usize) -> f64 {
        let own = &self.setup.medium.constituents[species];
        let Some(fraction) = own.true_fraction else { return 1.0 };
        // A passive species that is absent shows the limit of a trace.
        let is_limit = fraction == 0.0 && !self.is_vapour(species);
        let has_data = self.setup.has_initial_field() || !matches!(self.harmless_fraction(species), Ok(None));
        if has_data || is_limit { 1.0 } else { fraction / own.fraction }
    }

    /// The evaporation rate, and then all that [`Self::without_excess`] needs to correct it.
    pub fn parts_of_evaporation(&self) -> Vec<Quantity> {
        let has_excess = self.raised().any(|(species, _)| self.true_share(species) < 1.0);
        let of_species = (0..self.problem.gas.species().len()).map(WallQuantity::SpeciesFlux);
        let fluxes = of_species.chain([WallQuantity::MassFlux]).map(|flux| Quantity::Wall(0, flux));
        [Quantity::EvaporationRate].into_iter().chain(fluxes.filter(|_| has_excess)).collect()
    }

    /// The `sums` of some `quantities`, with each species' true share of its fluxes. The totals are added up anew, so
    /// that nothing cancels.
    pub fn without_excess(&self, quantities: &[Quantity], sums: &[Estimated]) -> Vec<Estimated> {
        let mut scaled = sums.to_vec();
        let shares: Vec<f64> = (0..self.problem.gas.species().len()).map(|species| self.true_share(species)).collect();
        if shares.iter().all(|share| *share == 1.0) {
            return scaled;
        }
        let solved = |quantity: Quantity| {
            quantities.iter().position(|own| *own == quantity).map(|place| sums[place]).unwrap_or_default()
        };
        let flux = |side: usize, species: usize| solved(Quantity::Wall(side, WallQuantity::SpeciesFlux(species)));
        let part = |species: usize, (value, error): Estimated| (shares[species] * value, shares[species] * error);
        let add = |sum: Estimated, own: Estimated| (sum.0 + own.0, sum.1 + own.1);
        let (domain, all) = (&self.setup.domain, self.problem.gas.species());
        for (quantity, sum) in quantities.iter().zip(&mut scaled) {
            *sum = match *quantity {
                Quantity::SpeciesFlow(species) | Quantity::Wall(_, WallQuantity::SpeciesFlux(species)) => {
                    part(species, *sum)
                }
                Quantity::Wall(side, WallQuantity::MassFlux) => {
                    (0..all.len()).map(|species| part(species, flux(side, species))).fold(Estimated::default(), add)
                }
                Quantity::EvaporationRate => {
                    // The fluxes count what a moving wall displaces too.
                    let area = domain.area(domain.span[0]);
                    let displaced = area * solved(Quantity::Wall(0, WallQuantity::MassFlux)).0 - sum.0;
                    let rate = |species: usize| {
                        let ((value, error), own) = (flux(0, species), &all[species]);
                        part(species, (area * value - own.fraction * own.mass * displaced, area * error))
                    };
                    self.problem.walls[0].iter().flat_map(Wall::vapours).map(rate).fold(Estimated::default(), add)
                }
                _ => continue,
            };
        }
        scaled
    }
}

impl Setup {
    fn has_initial_field(&self) -> bool {
        self.drives.iter().any(|drive| drive.initial_field().is_some())
    }

    /// The same, with the fraction of each raised species so low that it does no harm. An initial field may be stated
    /// against that fraction, and then it stays.
    pub fn with_harmless_traces(mut self) -> Self {
        let has_raised = self.medium.constituents.iter().any(|own| own.true_fraction.is_some());
        if !has_raised || self.has_initial_field() {
            return self;
        }
        // What is refused here is refused again when the setup is posed.
        let Ok(posed) = Self { equations: Equations::r26(), ..self.clone() }.pose() else { return self };
        for (species, least) in posed.raised() {
            let Ok(Some(harmless)) = posed.harmless_fraction(species) else { continue };
            let fraction = &mut self.medium.constituents[species].fraction;
            *fraction = harmless.max(least).max(LEAST_FRACTION).min(*fraction);
            self.medium.mixture.species[species].fraction = *fraction;
        }
        self.with_rates(posed.problem.gas.rates.clone())
    }
}
