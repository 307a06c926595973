//! Refuses drives that do not suit the domain or the regime, and scales that are past the limits.

use super::{Action, Drive, Setup};
use crate::error::{Error, Result};
use crate::geometry::Geometry;
use crate::limits;
use crate::model::wall::Wall;
use crate::numerics::largest;
use crate::problem::{Problem, Regime};

impl Setup {
    fn check_unsteady_drive(&self, Drive { action, key, .. }: &Drive) -> Result<()> {
        let (cause, help) = match action {
            _ if self.domain.is_unbounded() && (action.is_far() || *action == Action::PressureDrop) => (
                "with a frequency, the gas must be at rest far away",
                "shake or slide the wall instead, as the cases shaken-bead and piston do, or add an outer wall",
            ),
            Action::TemperatureDrop => (
                "a linear temperature that changes in time is no solution of the energy balance",
                "use a wall temperature with geometry.period instead",
            ),
            Action::FractionDrop { .. } => (
                "a linear composition that changes in time is no solution of the mass balance",
                "use a wall's pressure with geometry.period instead",
            ),
            _ => return Ok(()),
        };
        self.origin.require(false, key, cause, help)
    }

    fn check_drive(&self, Drive { action, key, .. }: &Drive) -> Result<()> {
        let Self { domain, origin, .. } = self;
        let has_fractions = action.enriched().is_none() || self.gas().is_mixture();
        origin.require(has_fractions, key, "a pure gas has no fraction to vary", "add a second species")?;
        if action.is_far() {
            let help = "use a sphere whose span ends at inf, or drive the gas through its walls";
            origin.require(domain.is_unbounded(), key, "this gas does not reach to infinity", help)?;
        }
        if action.is_drop() {
            let help = "use far_velocity or far_temperature_gradient";
            origin.require(domain.chart().duct.is_some(), key, "a sphere has no duct to drop along", help)?;
            if domain.is_unbounded() {
                let error = Error::no_solution(
                    "no solution dies away outside an infinite cylinder: an axial drive acts on the whole unbounded gas",
                );
                return Err(origin.blame(key, error.help("end geometry.span at an outer wall")));
            }
        }
        Ok(())
    }

    pub(super) fn check_drives(&self) -> Result<()> {
        if self.regime != Regime::Steady {
            self.drives.iter().try_for_each(|drive| self.check_unsteady_drive(drive))?;
        }
        self.drives.iter().try_for_each(|drive| self.check_drive(drive))
    }

    pub(super) fn check_scales(&self) -> Result<()> {
        let Self { domain, origin, knudsen, .. } = self;
        let is_half_space = domain.geometry == Geometry::Channel && domain.is_unbounded();
        let ends = domain.span.into_iter().filter(|end| end.is_finite());
        let extent = largest(ends.chain(is_half_space.then_some(*knudsen)));
        let is_within = |length: f64| (limits::THINNESS..=1.0 / limits::THINNESS).contains(&(length / extent));
        // Around a body and in a pipe the kinetic model has a limit of free flight, which serves beyond that.
        let is_free = self.equations.is_kinetic() && domain.geometry != Geometry::Channel && *knudsen > extent;
        origin.require(
            is_within(*knudsen) || is_free,
            origin.knudsen_key,
            "the mean free path is past the limit for this span",
            "keep it within a factor of 1e12 of the span. On a curved grid, model = \"kinetic\" takes any longer one",
        )?;
        let time = match self.regime {
            Regime::Steady => None,
            Regime::Oscillating { .. } => Some(("frequency", self.regime.time_scale())),
            Regime::Transient { end } => Some(("time.end", end)),
        };
        for (key, length) in domain.period.map(|period| ("geometry.period", period)).into_iter().chain(time) {
            let help = "keep it within a factor of 1e12 of the span; the limits beyond are reached to all digits";
            origin.require(is_within(length), key, "its scale is past the limit for this span", help)?;
        }
        Ok(())
    }

    /// A closed gas that no wall cools keeps its energy. That fixes its temperature only if a liquid's pressure
    /// rises as its latent heat says, which is so only at saturation.
    pub(super) fn check_insulation(&self, problem: &Problem) -> Result<()> {
        let is_insulated = problem.present_walls().all(|(_, wall)| wall.is_insulated());
        let is_closed = is_insulated && problem.regime == Regime::Steady && !problem.domain.is_unbounded();
        let is_saturated = |wall: &Wall| wall.surfaces.iter().all(|own| own.saturation_slope == own.latent_heat);
        self.origin.require(
            !is_closed || problem.present_walls().all(|(_, wall)| is_saturated(wall)),
            "walls",
            "a liquid that is not at saturation, in a closed gas whose walls are all insulated, has no mean temperature",
            "give one wall a temperature",
        )
    }
}
