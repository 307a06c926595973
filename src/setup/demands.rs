//! What is asked of the grid, and what a theory makes of that.

use crate::model::gas::Gas;
use crate::problem::{Control, Regime};
use crate::theory::Theory;

/// The most modes that are solved, unless more are asked for.
const DEFAULT_MODES: usize = 64;
/// The seconds of work after which a run gives its best answer: by default, and for a tighter tolerance.
const DEFAULT_BUDGET: f64 = 8.0;
const ASKED_BUDGET: f64 = 30.0;
/// A real gas gets that for each of its carriers, up to those of humid air.
const BUDGETED_CARRIERS: usize = 4;

/// Each is `None` where it is left to the theory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Demands {
    pub tolerance: Option<f64>,
    /// Whether the tolerance applies to the fields too.
    pub holds_fields: Option<bool>,
    pub order: Option<usize>,
    pub blocks: Option<usize>,
    pub steps: Option<usize>,
    pub velocities: Option<usize>,
    pub modes: Option<usize>,
}

impl Demands {
    pub fn modes(&self) -> usize {
        self.modes.unwrap_or(DEFAULT_MODES)
    }

    pub(super) fn control(&self, theory: &dyn Theory, gas: &Gas, regime: Regime) -> Control {
        let accuracy = theory.accuracy(&gas.rates, regime);
        let is_tighter = self.tolerance.is_some_and(|asked| asked < accuracy.tolerance);
        let budget = if is_tighter { ASKED_BUDGET } else { DEFAULT_BUDGET };
        Control {
            tolerance: self.tolerance.unwrap_or(accuracy.tolerance),
            held_levels: match (self.holds_fields, self.tolerance) {
                (Some(false), _) => 0,
                (None, None) => accuracy.levels_held_unasked,
                _ => accuracy.held_levels,
            },
            has_fields: true,
            shows_symmetry: false,
            budget: budget * gas.carriers.len().min(BUDGETED_CARRIERS) as f64,
            order: self.order,
            blocks: self.blocks,
            steps: self.steps,
            velocities: theory.fixed_velocities(self.velocities),
        }
    }
}
