//! The names of the models, and the theory that serves each.

use super::Theory;
use super::half_range::HalfRange;
use crate::error::{Error, Result, excerpt};
use crate::model::MomentSystem;
use std::sync::LazyLock;

static SYSTEMS: LazyLock<Vec<(String, MomentSystem)>> =
    LazyLock::new(|| MomentSystem::all().map(|system| (system.name(), system)).collect());

/// What a model's name stands for. They are ordered from the crudest to the kinetic equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equations(usize);

impl Equations {
    /// The name of the last, against which the others are judged.
    pub const REFERENCE: &str = "kinetic";

    pub fn named(name: &str) -> Result<Self> {
        if name == Self::REFERENCE {
            return Ok(Self(SYSTEMS.len()));
        }
        let name = name.strip_prefix('l').unwrap_or(name);
        SYSTEMS.iter().position(|entry| entry.0 == name).map(Self).ok_or_else(|| {
            let help = format!("choose from {}; {}; {}", list(true), list(false), Self::REFERENCE);
            Error::input(format!("unknown model `{}`", excerpt(name))).help(help)
        })
    }

    pub fn theory(self) -> &'static dyn Theory {
        match SYSTEMS.get(self.0) {
            Some((_, system)) => system,
            None => &HalfRange,
        }
    }
}

/// The names of the regularised systems, or of Grad's.
fn list(regularised: bool) -> String {
    let of_kind = SYSTEMS.iter().filter(|entry| entry.1.regularised == regularised);
    let names: Vec<&str> = of_kind.map(|entry| entry.0.as_str()).collect();
    format!("{}, ... up to the limit of {}", names[..10].join(", "), names[names.len() - 1])
}
