//! The keys of one wall, and how it treats each species.

use super::keys::{LAMPIS, MAXWELL, OF_VAPOUR, is_within};
use super::{Case, Value};
use crate::error::{Error, Result};
use crate::geometry::{Domain, Geometry};
use crate::setup::{Exchange, Medium, Scattering};

/// One wall of a case in bare numbers, with all that its keys may refer to.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub case: &'a Case,
    pub domain: &'a Domain,
    pub medium: &'a Medium,
    pub is_steady: bool,
    pub side: usize,
}

impl Site<'_> {
    pub fn key(&self, name: &str) -> String {
        format!("walls.{}.{name}", self.domain.chart().walls[self.side])
    }

    pub fn given(&self, name: &str) -> Option<&Value> {
        self.case.get(&self.key(name))
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.case.number(&self.key(name))
    }

    pub fn blame(&self, name: &str, error: Error) -> Error {
        self.case.blame(&self.key(name), error)
    }

    /// Only an inner wall encloses a body.
    pub fn has_body(&self) -> bool {
        self.side == 0 && self.domain.geometry != Geometry::Channel
    }

    /// The key that gives a value for one species: its own, or else that for all.
    pub fn key_of(&self, name: &str, species: usize) -> Option<String> {
        let own = self.key(&format!("{name}.{}", self.medium.constituents[species].name));
        [own, self.key(name)].into_iter().find(|key| self.case.get(key).is_some())
    }

    fn number_of(&self, name: &str, species: usize) -> Option<f64> {
        self.case.number(&self.key_of(name, species)?)
    }

    /// Refuses the keys that have a meaning only for one species, or only on the paper's wall.
    pub fn check_keys(&self) -> Result<()> {
        let is_mixture = self.medium.gas.is_mixture();
        for name in OF_VAPOUR.into_iter().filter(|name| self.given(name).is_some_and(|value| *value != 0.into())) {
            let help = format!("write {name} = {{ {} = ... }}", self.medium.constituents[usize::from(is_mixture)].name);
            self.case.require(!is_mixture, &self.key(name), "in a mixture this must name its species", &help)?;
        }
        let names = ["thermal_accommodation", "internal_accommodation", LAMPIS[0], LAMPIS[1], "liquid"];
        let other = names.into_iter().find(|name| self.case.within(&self.key(name)).next().is_some());
        let is_named = |key: &str| is_within(key, &self.key("accommodation"));
        let of_species = self.case.within("walls").any(|(key, _)| is_named(key));
        for name in ["kappa", "permeability"] {
            let other = other.or((name == "kappa" && of_species).then_some("accommodation"));
            let cause = match other {
                _ if self.given(name).is_none() || (name == "permeability" && self.number(name) == Some(0.0)) => {
                    continue;
                }
                _ if is_mixture => "this has a meaning only in a pure gas".into(),
                Some(other) => format!("this cannot be combined with `{other}`"),
                None => continue,
            };
            return Err(self.blame(name, Error::input(cause).help("use accommodation and evaporation instead")));
        }
        Ok(())
    }

    fn scattering(&self, species: usize) -> Result<Scattering> {
        let number = |name: &str| self.number_of(name, species);
        let first_of = |names: [&str; 2]| names.into_iter().find_map(|name| self.key_of(name, species));
        let internal = number("internal_accommodation");
        let Some(of_lampis) = first_of(LAMPIS) else {
            let [accommodation, thermal] = MAXWELL.map(number);
            let kappa = self.number("kappa");
            return Ok(Scattering::Maxwell { accommodation: accommodation.unwrap_or(1.0), kappa, thermal, internal });
        };
        if let Some(of_maxwell) = first_of(MAXWELL) {
            let cause = format!("this belongs to Maxwell's wall, but `{of_lampis}` selects Cercignani and Lampis's");
            return Err(self.case.blame(&of_maxwell, Error::input(cause).help("remove one of the two")));
        }
        let [tangential, normal] = LAMPIS.map(|name| number(name).unwrap_or(1.0));
        Ok(Scattering::Lampis { tangential, normal, internal: internal.unwrap_or(1.0) })
    }

    /// What it does to one species, which evaporates unasked if it `is_of_liquid`.
    pub fn exchange(&self, species: usize, is_of_liquid: bool) -> Result<Exchange> {
        Ok(Exchange {
            scattering: self.scattering(species)?,
            evaporation: self.number_of("evaporation", species).unwrap_or(f64::from(is_of_liquid)),
            latent_heat: self.number_of("latent_heat", species),
        })
    }
}
