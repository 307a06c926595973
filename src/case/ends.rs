//! The keys of a duct with ends.

use super::keys::{Kind, is_within};
use super::units::Measure;
use super::{Case, Value};
use crate::duct::{Duct, End, Viscosity};
use crate::error::{Error, Result};
use crate::geometry::Domain;
use crate::setup::Medium;
use crate::text::rounded;
use crate::theory::Equations;

const ENDS: [&str; 2] = ["inlet", "outlet"];
const LENGTH: &str = "geometry.length";

fn key(end: usize, name: &str) -> String {
    format!("ends.{}.{name}", ENDS[end])
}

impl Case {
    /// Whether it is meant as a duct with ends.
    pub(crate) fn has_ends(&self) -> bool {
        self.mentions("ends") || self.get(LENGTH).is_some()
    }

    /// The kinetic model takes Shakhov's collisions in a duct with ends, unless the case names others.
    /// It needs a dozen cross-sections, and the paper's rates take seconds for two digits of each.
    pub(super) fn with_collisions_of_duct(self) -> Result<Self> {
        let is_kinetic_duct = self.has_ends() && self.text("model") == Some(Equations::REFERENCE);
        if is_kinetic_duct && self.get("collisions").is_none() { self.with("collisions", "shakhov") } else { Ok(self) }
    }

    /// The error of a `study` that is about the equations of one cross-section.
    pub(crate) fn refusal_of_ends(&self, study: &str) -> Error {
        let error = Error::input(format!("`{study}` treats one cross-section, and not a duct with ends")).help(
            "use run, sweep, compare or verify. For one cross-section, remove [ends] and geometry.length, and give \
             gas.pressure, gas.temperature and drive.pressure_drop",
        );
        self.blame("ends", error)
    }

    /// An end that is closed has no pressure of its own, so setting one of the two removes the other.
    pub(super) fn open_or_close(&mut self, path: &str, value: &Value) {
        for end in 0..2 {
            let [closed, pressure] = ["closed", "pressure"].map(|name| key(end, name));
            if path == pressure {
                self.entries.retain(|entry| entry.key.path != closed);
            } else if path == closed && *value == true.into() {
                self.entries.retain(|entry| entry.key.path != pressure);
            }
        }
    }

    /// Takes what `[gas]` leaves out of the reference state from the inlet. Where that is closed or empty,
    /// the pressure is the outlet's.
    pub(super) fn imply_state_of_ends(&mut self) -> Result<()> {
        for (name, example) in [("temperature", "300 K"), ("pressure", "100 Pa")] {
            let in_si = |end: usize| Measure::of(self.get(&key(end, name))?).ok()??.si().filter(|si| *si > 0.0);
            let is_given = self.get(&format!("gas.{name}")).is_some();
            if is_given || (name == "pressure" && self.get("gas.number_density").is_some()) {
                continue;
            }
            let Some(si) = in_si(0).or_else(|| in_si(1).filter(|_| name == "pressure")) else {
                let error = Error::input(format!("neither [gas] nor the inlet has a {name} above 0"));
                return Err(self.blame("ends", error.help(format!("add {name} = \"{example}\" to ends.inlet"))));
            };
            self.imply(&format!("gas.{name}"), si)?;
        }
        Ok(())
    }

    /// Refuses what a duct with ends cannot have, before any other check stumbles over it.
    pub(super) fn check_duct_keys(&self) -> Result<()> {
        self.require(
            self.mentions("ends"),
            LENGTH,
            "only a duct with ends has a length",
            "add ends.inlet = { pressure = \"100 Pa\" } and ends.outlet = { pressure = 0 }, or remove it",
        )?;
        let help = "add gas = { name = \"argon\" } in the place of a Knudsen number";
        self.require(self.has_gas(), "ends", "a duct with ends needs [gas]", help)?;
        let help = "add length = \"0.5 m\" to [geometry]";
        self.require(self.get(LENGTH).is_some(), "ends", "`geometry.length` is missing", help)?;

        let is_set = |value: &Value| *value != Value::Number(0.0);
        for entry in self.entries.iter().filter(|entry| is_set(&entry.value)) {
            let path = &*entry.key.path;
            let is_in = |tables: &[&str]| tables.iter().any(|table| is_within(path, table));
            let cause = match entry.key.kind {
                _ if is_in(&["frequency", "time", "initial"]) => "a duct with ends is steady",
                _ if is_in(&["drive", "geometry.period"]) => "a duct with ends is driven by those alone",
                Kind::Data => "the walls of a duct with ends are at rest, at the temperature that its ends give",
                _ if is_in(&["walls"]) && !path.contains("accommodation") && !path.ends_with(".kappa") => {
                    "the walls of a duct with ends only reflect the gas"
                }
                _ => continue,
            };
            self.require(false, path, cause, "remove it, or else [ends] and geometry.length")?;
        }
        Ok(())
    }

    /// One end of a case in bare numbers, which the user has `given` with units.
    fn end(&self, given: &Case, end: usize) -> Result<End> {
        let [closed, pressure, temperature] = ["closed", "pressure", "temperature"].map(|name| key(end, name));
        let is_closed = self.get(&closed) == Some(&true.into());
        let has_pressure = self.get(&pressure).is_some();
        let cause = "the pressure at a closed end is a result";
        self.require(!(is_closed && has_pressure), &pressure, cause, "remove it, or `closed`")?;
        let gas_has_pressure = ["gas.pressure", "gas.number_density"].iter().any(|key| given.get(key).is_some());
        self.require(
            is_closed || has_pressure || gas_has_pressure,
            "ends",
            &format!("the {} has no pressure", ENDS[end]),
            &format!("give {pressure}, which may be 0, or set {closed} = true"),
        )?;
        Ok(End {
            pressure: (!is_closed).then(|| self.number(&pressure).unwrap_or(1.0)),
            temperature: self.number(&temperature).unwrap_or(1.0),
        })
    }

    /// A viscosity that the user has `given` is that at the reference temperature.
    fn viscosity(&self, given: &Case, medium: &Medium, ends: [End; 2]) -> Result<Viscosity> {
        let own = &medium.constituents[0];
        let is_rigid = self.get(&own.key("diameter")).is_some();
        let Some(substance) = own.substance.filter(|_| !is_rigid) else {
            return Ok(Viscosity::RigidSpheres { is_assumed: !is_rigid });
        };
        let reference = self.or_zero("gas.temperature");
        let is_given = given.get("gas.viscosity").or(given.get(&own.key("viscosity"))).is_some();
        let of_ends = [0, 1].map(|end| (key(end, "temperature"), rounded(ends[end].temperature * reference)));
        for (key, kelvins) in of_ends.into_iter().chain([("gas.temperature".into(), reference)]) {
            match substance.viscosity(kelvins) {
                Ok(_) => {}
                Err(_) if is_given => return Ok(Viscosity::RigidSpheres { is_assumed: true }),
                Err(error) => return Err(self.blame(&key, error)),
            }
        }
        Ok(Viscosity::Measured(substance, reference))
    }

    /// The duct of a case in bare numbers, if it has ends.
    pub(super) fn duct(&self, given: &Case, domain: Domain, medium: &Medium, knudsen: f64) -> Result<Option<Duct>> {
        let Some(length) = self.number(LENGTH) else { return Ok(None) };
        self.require(
            domain.chart().duct.is_some() && !domain.is_unbounded(),
            "ends",
            "only a pipe, an annulus or a channel has ends",
            "use kind = \"cylinder\" or \"channel\", with a finite span",
        )?;
        self.require(
            !medium.gas.is_mixture(),
            "ends",
            "a mixture separates along a duct, and that is not modelled",
            "use one gas; dry air counts as one. Without [ends], a mixture's flow through one cross-section is solved",
        )?;
        let ends = [self.end(given, 0)?, self.end(given, 1)?];
        self.require(
            ends.iter().any(|end| end.pressure.is_some_and(|pressure| pressure > 0.0)),
            "ends",
            "neither end has a pressure above 0",
            "give one end the pressure of the gas that is there",
        )?;
        let knudsen = knudsen / (domain.span[1] - domain.span[0]);
        Ok(Some(Duct { length, domain, knudsen, ends, viscosity: self.viscosity(given, medium, ends)? }))
    }
}
