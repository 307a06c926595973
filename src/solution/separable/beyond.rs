//! Where sound leaves an unbounded gas, a grid is physical only up to some radius. If a single wave is left there,
//! it is known at any distance. Else a point beyond takes another solve, which reaches past that point or to where
//! the other waves have died.

use super::Separable;
use crate::error::{Error, ErrorKind, Result};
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
        let problem = &self.posed.problem;
        if self.sum.covers(problem, r) {
            return Ok(None);
        }
        let known = || self.beyond_reach.lock().expect("nothing panics under this lock");
        if let Some(sum) = known().as_ref().filter(|sum| sum.covers(problem, r)) {
            return Ok(Some(sum.clone()));
        }
        let solve = |room: f64| {
            let (posed, from) = (&self.posed, self.domain().span[0]);
            posed.solve_with_motions(Request {
                reach: (from + room * (r - from)).max(r).min(self.sum.quiet_radius(problem)),
                // A fixed grid was chosen for the shorter span.
                control: Control { order: None, blocks: None, ..posed.problem.control },
                watcher,
                ..posed.request(Data::Of(posed.drives()))
            })
        };
        let blame = |error: Error| match error.kind() {
            ErrorKind::Input => {
                error.about("a point this far out needs a longer grid").help("ask for a point nearer to the wall")
            }
            _ => error,
        };
        let sum = Arc::new(solve(ROOM).or_else(|_| solve(1.0)).map_err(blame)?);
        *known() = Some(sum.clone());
        Ok(Some(sum))
    }
}
