//! The reduced flow rates of one cross-section, from the solver. They are kept, so that ducts share them.

use crate::case::{Case, Checked};
use crate::error::Result;
use crate::superposition::{self, Quantity};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;
use std::sync::{Mutex, MutexGuard};

/// So many rates are kept, which is a few megabytes.
const ROOM: usize = 20_000;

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

/// By the text of their case. One that a thread is working on is `None`.
type Known = BTreeMap<String, Option<Rate>>;

fn known() -> MutexGuard<'static, Known> {
    static KNOWN: Mutex<Known> = Mutex::new(BTreeMap::new());
    KNOWN.lock().expect("nothing panics under this lock")
}

/// A cross-section whose radius or gap is 1, and how well it is to be solved.
pub struct Section {
    pub case: Case,
    pub tolerance: f64,
    /// The seconds of work that one rate may take.
    pub budget: f64,
}

impl Section {
    /// ```text
    /// G_P = sqrt2 mass_flow / (A pressure_drop),        G_T = -sqrt2 mass_flow / (A temperature_drop)
    /// ```
    fn solve(&self, drive: Drive, rarefaction: f64) -> Result<Rate> {
        let (key, sign) = match drive {
            Drive::Pressure => ("drive.pressure_drop", 1.0),
            Drive::Temperature => ("drive.temperature_drop", -1.0),
        };
        let mut checked = Checked::new(&self.case.clone().with("rarefaction", rarefaction)?.with(key, 1)?)?;
        let control = &mut checked.problem.control;
        (control.tolerance, control.budget) = (self.tolerance, self.budget);
        control.has_fields = control.fixes_grid();
        let excitation = checked.excitation(&[], &|_, _| 0.0)?;
        let sum = superposition::solve(&checked.problem, &[Quantity::MassFlow, Quantity::HeatFlow], &[&excitation])?;
        let (flow, error) = sum[0].results[0];
        let factor = SQRT_2 / super::area(&checked.problem.domain);
        Ok(Rate { value: sign * factor * flow.re, error: factor * error, unknowns: sum[0].unknowns() })
    }

    /// The rates of a `drive` at each of some `rarefactions`.
    ///
    /// The points of a sweep ask for the same ones at the same time. Each first solves those that no other has
    /// begun, and then any that are still missing. None waits for another, which could be below it on its own stack.
    pub fn rates(&self, drive: Drive, rarefactions: &[f64]) -> Result<Vec<Rate>> {
        let name = format!("{}{drive:?} {} {}", self.case, self.tolerance, self.budget);
        let keys: Vec<String> = rarefactions.iter().map(|rarefaction| format!("{name} {rarefaction}")).collect();
        let rate = |k: usize| {
            if let Some(&Some(rate)) = known().get(&keys[k]) {
                return Ok(rate);
            }
            let rate = self.solve(drive, rarefactions[k])?;
            known().insert(keys[k].clone(), Some(rate));
            Ok(rate)
        };
        let begins = |k: &usize| {
            let mut known = known();
            if known.len() > ROOM {
                known.clear();
            }
            !known.contains_key(&keys[*k]) && known.insert(keys[*k].clone(), None).is_none()
        };
        let all = || (0..keys.len()).into_par_iter().with_max_len(1);
        all().filter(begins).try_for_each(|k| rate(k).map(drop))?;
        all().map(rate).collect()
    }
}
