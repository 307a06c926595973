//! The reduced flow rates of one cross-section, from the solver. They are kept, so that ducts share them.

use crate::error::Result;
use crate::geometry::Geometry;
use crate::model::gas::Mixture;
use crate::model::rates::Rates;
use crate::numerics::memo::Memo;
use crate::problem::Control;
use crate::setup::{Action, Data, Demands, Request, Setup, WallSetup};
use crate::superposition::Quantity;
use crate::theory::Equations;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;
use std::sync::{Arc, Mutex};

/// The rates of so many cross-sections are kept, which is a few megabytes at most.
const ROOM: usize = 512;

/// `G_P` or `G_T` at one rarefaction.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    pub value: f64,
    pub error: f64,
    pub unknowns: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drive {
    Pressure,
    Temperature,
}

/// All that a rate depends on, but for the rarefaction.
#[derive(Clone, PartialEq)]
struct Identity {
    drive: Drive,
    /// The tolerance and the budget.
    effort: [f64; 2],
    equations: Equations,
    shape: (Geometry, [f64; 2]),
    gas: (Mixture, Rates),
    walls: [Option<WallSetup>; 2],
    demands: Demands,
}

/// By the bits of their rarefaction. One that a thread is working on is `None`.
type Known = Arc<Mutex<BTreeMap<u64, Option<Rate>>>>;

/// A cross-section whose radius or gap is 1, and how well it is to be solved.
pub struct Section {
    pub setup: Setup,
    pub tolerance: f64,
    /// The seconds of work that one rate may take.
    pub budget: f64,
}

impl Section {
    /// ```text
    /// G_P = sqrt2 mass_flow / (A pressure_drop),        G_T = -sqrt2 mass_flow / (A temperature_drop)
    /// ```
    fn solve(&self, drive: Drive, rarefaction: f64) -> Result<Rate> {
        let (action, sign) = match drive {
            Drive::Pressure => (Action::PressureDrop, 1.0),
            Drive::Temperature => (Action::TemperatureDrop, -1.0),
        };
        let posed = self.setup.at_rarefaction(rarefaction, &[(action, 1.0)]).pose()?;
        let (own, Self { tolerance, budget, .. }) = (posed.problem.control, self);
        let sums = posed.solve(&Request {
            quantities: &[Quantity::MassFlow, Quantity::HeatFlow],
            control: Control { tolerance: *tolerance, budget: *budget, has_fields: own.fixes_grid(), ..own },
            ..posed.request(Data::Of(posed.drives()))
        })?;
        let (flow, error) = sums[0].results[0];
        let factor = SQRT_2 / super::area(&self.setup.domain);
        Ok(Rate { value: sign * factor * flow.re, error: factor * error, unknowns: sums[0].unknowns() })
    }

    fn known(&self, drive: Drive) -> Known {
        static KNOWN: Memo<Identity, Known, ROOM> = Memo::new();
        let Setup { equations, domain, ref walls, demands, .. } = self.setup;
        let identity = Identity {
            drive,
            effort: [self.tolerance, self.budget],
            equations,
            shape: (domain.geometry, domain.span),
            gas: (self.setup.gas().mixture.clone(), self.setup.gas().rates.clone()),
            walls: walls.clone(),
            demands,
        };
        KNOWN.get(&identity, Known::default)
    }

    /// The rates of a `drive` at each of some `rarefactions`.
    ///
    /// The points of a sweep ask for the same ones at the same time. Each first solves those that no other has
    /// begun, and then any that are still missing. None waits for another, which could be below it on its own stack.
    pub fn rates(&self, drive: Drive, rarefactions: &[f64]) -> Result<Vec<Rate>> {
        let shared = self.known(drive);
        let known = || shared.lock().expect("nothing panics under this lock");
        let rate = |rarefaction: &f64| {
            if let Some(&Some(rate)) = known().get(&rarefaction.to_bits()) {
                return Ok(rate);
            }
            let rate = self.solve(drive, *rarefaction)?;
            known().insert(rarefaction.to_bits(), Some(rate));
            Ok(rate)
        };
        let begins = |rarefaction: &&f64| {
            let (mut known, key) = (known(), rarefaction.to_bits());
            !known.contains_key(&key) && known.insert(key, None).is_none()
        };
        let all = || rarefactions.par_iter().with_max_len(1);
        all().filter(begins).try_for_each(|rarefaction| rate(rarefaction).map(drop))?;
        all().map(rate).collect()
    }
}
