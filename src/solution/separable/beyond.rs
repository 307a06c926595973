//! Where sound leaves an unbounded gas, a solution is physical only up to some radius. A point beyond
//! that takes another solve, which reaches past it.

use super::Separable;
use crate::error::Result;
use crate::problem::Control;
use crate::setup::{Data, Request};
use crate::superposition::Superposition;
use crate::watch::Watcher;
use std::sync::Arc;

/// Each solve reaches this much farther from the wall than was asked, so that a row of points takes few.
const ROOM: f64 = 1.5;

impl Separable {
    /// A solution that holds at the radius `r`, if this one does not.
    pub(super) fn sum_beyond(&self, r: f64, watcher: &Watcher) -> Result<Option<Arc<Superposition>>> {
        if r <= self.sum.reach() {
            return Ok(None);
        }
        let known = || self.beyond_reach.lock().expect("nothing panics under this lock");
        if let Some(sum) = known().as_ref().filter(|sum| r <= sum.reach()) {
            return Ok(Some(sum.clone()));
        }
        let solve = |room: f64| {
            let (posed, from) = (&self.posed, self.domain().span[0]);
            posed.solve_with_motions(Request {
                reach: (from + room * (r - from)).max(r),
                // A fixed grid was chosen for the shorter span.
                control: Control { order: None, blocks: None, ..posed.problem.control },
                watcher,
                ..posed.request(Data::Of(posed.drives()))
            })
        };
        let sum = Arc::new(solve(ROOM).or_else(|_| solve(1.0))?);
        *known() = Some(sum.clone());
        Ok(Some(sum))
    }
}
