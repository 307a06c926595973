//! A problem as typed values: its gas, its walls and its drives. Whoever varies a problem changes these, and then
//! poses it again. No key is read here; a key's path serves only to point at it in a message.
//!
//! ```text
//! Setup --pose--> Posed --solve(Request)--> Superposition
//! ```

mod checks;
mod choice;
mod demands;
mod derived;
mod drive;
mod drops;
mod excite;
mod initial;
mod liquid;
mod medium;
mod motions;
mod origin;
mod posed;
mod reference;
mod request;
mod traces;
mod wall;

pub use choice::Choice;
pub use demands::Demands;
pub use drive::{Action, Drive, Shape, parse_formula};
pub use excite::Start;
pub use liquid::{Liquid, VAPOUR};
pub use medium::{Constituent, Medium};
pub use motions::Motion;
pub use origin::Origin;
pub use posed::Posed;
pub use reference::{MOLAR_GAS_CONSTANT, Reference};
pub use request::{Data, Harmonics, Request};
pub use wall::{Exchange, Property, Scattering, WallSetup, Water};

use crate::error::Result;
use crate::geometry::Domain;
use crate::model::gas::Gas;
use crate::model::rates::{Collisions, Rates};
use crate::problem::{Control, Method, Regime};
use crate::superposition::Quantity;
use crate::theory::{Accuracy, Equations};
use crate::watch::Watcher;

/// All that a case says, in the paper's units.
#[derive(Clone, Debug)]
pub struct Setup {
    pub equations: Equations,
    pub medium: Medium,
    pub si: Option<Reference>,
    pub knudsen: f64,
    pub domain: Domain,
    pub regime: Regime,
    pub walls: [Option<WallSetup>; 2],
    /// Those of the walls come first. None is 0, but for an initial field, which that holds at rest.
    pub drives: Vec<Drive>,
    pub demands: Demands,
    pub origin: Origin,
    pub watcher: Watcher,
}

impl Setup {
    pub fn gas(&self) -> &Gas {
        &self.medium.gas
    }

    pub fn frequency(&self) -> f64 {
        if let Regime::Oscillating { frequency } = self.regime { frequency } else { 0.0 }
    }

    pub fn name_of(&self, quantity: Quantity) -> String {
        quantity.name(self.domain.chart(), self.gas())
    }

    /// The SI value and the symbol of the unit of a result, if the gas is given in SI.
    pub fn unit_of(&self, quantity: Quantity) -> Option<(f64, &'static str)> {
        Some(self.si.as_ref()?.unit(quantity, self.domain.chart().dimension()))
    }

    pub fn drive(&self, action: &Action) -> Option<&Drive> {
        self.drives.iter().find(|drive| drive.action == *action)
    }

    /// The size of a drive that is a single number; 0 if there is none.
    pub fn strength(&self, action: &Action) -> f64 {
        self.drive(action).map_or(0.0, Drive::strength)
    }

    /// The mean of a wall's datum, over the wall and over time.
    pub fn mean(&self, action: &Action) -> Result<f64> {
        let Some(drive) = self.drive(action).filter(|_| self.frequency() == 0.0) else { return Ok(0.0) };
        drive.mean_on_wall(&self.domain, self.knudsen).map_err(|error| self.origin.blame(&drive.key, error))
    }

    /// The path of one of a wall's keys, for a message.
    pub fn wall_key(&self, side: usize, name: &str) -> String {
        format!("walls.{}.{name}", self.domain.chart().walls[side])
    }

    /// Whether the data cannot vary along a straight wall, and no initial field has a helicity above 1.
    fn is_uniform(&self) -> bool {
        let fields = self.domain.chart().fields(self.gas());
        let started = self.drives.iter().filter_map(Drive::initial_field);
        let given = started.filter_map(|name| fields.iter().find(|field| field.name.eq_ignore_ascii_case(name.trim())));
        let mut slots = given.flat_map(|field| &field.functional);
        self.domain.period.is_none() && slots.all(|&(slot, _)| self.gas().slots[slot].family.helicity <= 1)
    }

    pub fn method(&self) -> Method {
        let has_source = self.drives.iter().any(|drive| drive.action.is_in_gas());
        let gap = self.domain.span[1] - self.domain.span[0];
        let flight = f64::from(has_source) * self.regime.flight(self.gas(), self.knudsen) / gap;
        self.equations.method(&self.domain, self.gas(), self.is_uniform(), flight)
    }

    pub fn accuracy(&self) -> Accuracy {
        self.method().theory().accuracy(&self.gas().rates, self.regime)
    }

    pub fn control(&self) -> Control {
        self.demands.control(self.method().theory(), self.gas(), self.regime)
    }

    /// The same molecules with other `collisions`.
    pub fn with_collisions(self, collisions: Collisions) -> Self {
        let rates = Rates { collisions, ..self.gas().rates.clone() };
        self.with_rates(rates)
    }

    /// Builds the gas anew from its mixture.
    fn with_rates(self, rates: Rates) -> Self {
        let medium = Medium { gas: Gas::new(&self.medium.mixture, rates), ..self.medium };
        let si = self.si.map(|si| Reference::new(&medium, si.pressure, si.temperature, si.length));
        Self { medium, si, ..self }
    }
}
