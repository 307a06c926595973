//! A duct with ends before it is solved, and its cross-sections as problems of their own.

use super::Duct;
use crate::error::Result;
use crate::geometry::{Domain, Geometry};
use crate::limits;
use crate::model::gas::Gas;
use crate::setup::{Action, Choice, Demands, Drive, Medium, Setup};
use crate::substances::Substance;
use crate::text::rounded;
use crate::theory::Equations;
use std::f64::consts::SQRT_2;

#[derive(Clone, Debug)]
pub struct DuctSetup {
    pub duct: Duct,
    /// Its gas and its walls, at the reference state. Nothing drives that.
    pub setup: Setup,
}

impl Setup {
    /// A cross-section whose radius or gap is 1, at a `rarefaction` and with some `drives`.
    pub(super) fn at_rarefaction(&self, rarefaction: f64, drives: &[(Action, f64)]) -> Self {
        /// The rarefaction at Kn = 1.
        const AT_UNIT: f64 = 1.0 / SQRT_2;
        let drives = drives.iter().filter(|drive| drive.1 != 0.0).cloned();
        let drives = drives.map(|(action, strength)| Drive::uniform(action, strength)).collect();
        Self { knudsen: (rarefaction / AT_UNIT).recip(), drives, ..self.clone() }
    }
}

impl DuctSetup {
    /// Refuses what a cross-section at the reference state would be refused for.
    pub fn new(duct: Duct, setup: Setup) -> Result<Self> {
        Ok(Self { duct, setup: setup.pose()?.setup })
    }

    /// A duct has one model throughout, so that its flow rates are smooth. Its rarer end decides.
    pub fn best_model(duct: Duct, setup: Setup) -> Result<(Equations, Choice)> {
        let [inlet, outlet] =
            [0, 1].map(|end| duct.rarefaction(duct.known_pressures()[end], duct.ends[end].temperature));
        let (section, choice) = Self { duct, setup }.driven_section(inlet.min(outlet)).pose_with_best_model()?;
        Ok((section.setup.equations, choice))
    }

    /// The gas as it is at the duct's mean temperature. What the user has changed of a named gas stays as it is.
    fn mean_medium(&self) -> Medium {
        let mut medium = self.setup.medium.clone();
        let (Some(substance), Some(si)) = (medium.constituents[0].substance, &self.setup.si) else { return medium };
        let follow = |used: &mut f64, of_name: fn(Substance, f64) -> f64| {
            if of_name(substance, si.temperature) == *used {
                *used = of_name(substance, rounded(self.duct.temperature(0.5) * si.temperature));
            }
        };
        follow(&mut medium.mixture.species[0].internal_heat_capacity, Substance::internal_heat_capacity);
        follow(&mut medium.mixture.species[0].internal_diffusion, Substance::internal_diffusion);
        Medium { gas: Gas::new(&medium.mixture, medium.gas.rates.clone()), ..medium }
    }

    /// A cross-section that has yet to get its rarefaction and its drive. It has no units, and its radius or gap
    /// is 1. So ducts that differ only in size and state have the same one.
    pub(super) fn cross_section(&self) -> Setup {
        let Setup { domain, demands, .. } = self.setup;
        let [from, to] = domain.span;
        let start = if domain.geometry == Geometry::Channel { 0.0 } else { rounded(from / (to - from)) };
        Setup {
            medium: self.mean_medium(),
            si: None,
            domain: Domain { span: [start, start + 1.0], ..domain },
            demands: Demands { tolerance: None, ..demands },
            ..self.setup.clone()
        }
    }

    /// A cross-section at a `rarefaction`, with both its drives in about their true proportion. It serves to judge
    /// a model.
    pub fn driven_section(&self, rarefaction: f64) -> Setup {
        let drop = |[inlet, outlet]: [f64; 2]| (inlet - outlet) / (inlet + outlet);
        let drives = [
            (Action::PressureDrop, drop(self.duct.known_pressures())),
            (Action::TemperatureDrop, drop(self.duct.ends.map(|end| end.temperature))),
        ];
        self.cross_section().at_rarefaction(rarefaction.clamp(10.0 * limits::THINNESS, 0.1 / limits::THINNESS), &drives)
    }
}
