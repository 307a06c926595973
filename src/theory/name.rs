//! The names of the models, and the method that serves each.

use crate::error::{Error, Result, excerpt};
use crate::geometry::{Domain, Geometry};
use crate::model::MomentSystem;
use crate::model::gas::Gas;
use crate::model::rates::Collisions;
use crate::problem::Method;
use std::sync::LazyLock;

/// Past this, the grazing molecules that carry a flow are slower toward the wall than any of the
/// half-range basis, whose error then falls too slowly to be seen. The ordinates crowd toward them.
const LONGEST_FLIGHT: f64 = 10.0;

static SYSTEMS: LazyLock<Vec<(String, MomentSystem)>> =
    LazyLock::new(|| MomentSystem::all().map(|system| (system.name(), system)).collect());

/// What a model's name stands for. They are ordered from the crudest to the kinetic equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equations(usize);

impl Equations {
    /// The name of the last, against which the others are judged.
    pub const REFERENCE: &str = "kinetic";
    pub const DEFAULT: &str = "r26";
    /// It stands for one of those two, which the case then chooses.
    pub const AUTO: &str = "auto";

    pub fn named(name: &str) -> Result<Self> {
        if name == Self::REFERENCE {
            return Ok(Self::kinetic());
        }
        let name = name.strip_prefix('l').unwrap_or(name);
        SYSTEMS.iter().position(|entry| entry.0 == name).map(Self).ok_or_else(|| {
            let help = format!("choose from {}; {}; {}; {}", list(true), list(false), Self::REFERENCE, Self::AUTO);
            Error::input(format!("unknown model `{}`", excerpt(name))).help(help)
        })
    }

    pub fn r26() -> Self {
        Self::named(Self::DEFAULT).expect("a known name")
    }

    pub fn kinetic() -> Self {
        Self(SYSTEMS.len())
    }

    pub fn name(self) -> &'static str {
        SYSTEMS.get(self.0).map_or(Self::REFERENCE, |entry| &entry.0)
    }

    pub fn is_kinetic(self) -> bool {
        self.0 == SYSTEMS.len()
    }

    /// The method that solves them. The half-range basis converges fastest, but it holds only plane
    /// problems whose data are `uniform` along the walls and point along at most one of them, and
    /// only collisions that act on each moment alone. `flight` is over how many gaps a molecule
    /// gathers a source, before it collides or the solution changes.
    /// Its cost grows as the cube of the number of species, so a mixture does not take it.
    pub fn method(self, domain: &Domain, gas: &Gas, is_uniform: bool, flight: f64) -> Method {
        let is_plane = domain.geometry == Geometry::Channel && is_uniform && flight <= LONGEST_FLIGHT;
        let is_plane = is_plane && !gas.is_mixture();
        match SYSTEMS.get(self.0) {
            Some((_, system)) => Method::Moments(*system),
            None if is_plane && gas.rates.collisions != Collisions::HardSpheres => Method::HalfRange,
            None => Method::Ordinates,
        }
    }
}

/// The names of the regularised systems, or of Grad's.
fn list(regularised: bool) -> String {
    let of_kind = SYSTEMS.iter().filter(|entry| entry.1.regularised == regularised);
    let names: Vec<&str> = of_kind.map(|entry| entry.0.as_str()).collect();
    format!("{}, ... up to the limit of {}", names[..10].join(", "), names[names.len() - 1])
}
