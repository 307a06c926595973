//! What drives a gas: where each datum acts, and its shape.

use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::formula::projection::{Function, expand};
use crate::geometry::Domain;
use crate::geometry::direction::Direction;
use crate::model::basis::Family;

/// Data are expanded at least to this order.
pub const FEWEST_ORDERS: usize = 128;
/// The place of `Kn` among the variables of a formula. The coordinates along the three axes come before it.
const KNUDSEN: usize = 3;

/// A `side` is the start (0) or the end (1) of the span.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    // At a wall. A species' pressure is a share of the whole pressure.
    Temperature {
        side: usize,
    },
    Pressure {
        side: usize,
        species: usize,
    },
    Velocity {
        side: usize,
        axis: usize,
    },
    Heating {
        side: usize,
    },
    /// The inner body moves as a whole: along z, or about it.
    Translation,
    Rotation,

    // Throughout the gas. The first three are along a duct.
    PressureDrop,
    TemperatureDrop,
    FractionDrop {
        species: usize,
    },
    MassSource,
    HeatSource,
    Force {
        axis: usize,
    },

    // From afar: a stream, and two gradients.
    Stream,
    FarTemperature,
    FarFraction {
        species: usize,
    },

    /// A field at time 0, by its name.
    Initial(String),
}

#[derive(Clone, Debug)]
pub enum Shape {
    Uniform(f64),
    Formula(Formula),
    /// An initial field that a program gives when the problem is solved.
    Program,
    /// A datum that could not be read. It is refused only where it is needed.
    Faulty(Error),
}

#[derive(Clone, Debug)]
pub struct Drive {
    pub action: Action,
    pub shape: Shape,
    /// What messages call it.
    pub key: String,
    /// Whether the user gave it without a unit.
    pub is_bare: bool,
}

impl Action {
    /// The wall that it acts on.
    pub fn side(&self) -> Option<usize> {
        match *self {
            Self::Temperature { side } | Self::Heating { side } => Some(side),
            Self::Pressure { side, .. } | Self::Velocity { side, .. } => Some(side),
            Self::Translation | Self::Rotation => Some(0),
            _ => None,
        }
    }

    /// Whether it acts on the gas itself, and goes on doing so.
    pub fn is_in_gas(&self) -> bool {
        self.side().is_none() && !matches!(self, Self::Initial(_))
    }

    pub fn is_far(&self) -> bool {
        matches!(self, Self::Stream | Self::FarTemperature | Self::FarFraction { .. })
    }

    pub fn is_drop(&self) -> bool {
        matches!(self, Self::PressureDrop | Self::TemperatureDrop | Self::FractionDrop { .. })
    }

    /// The species whose fraction it varies.
    pub fn enriched(&self) -> Option<usize> {
        if let Self::FractionDrop { species } | Self::FarFraction { species } = *self { Some(species) } else { None }
    }
}

impl Drive {
    /// One that no user gave.
    pub fn uniform(action: Action, strength: f64) -> Self {
        Self { action, shape: Shape::Uniform(strength), key: "drive".into(), is_bare: false }
    }

    /// Its size if it is a single number, and else 0.
    pub fn strength(&self) -> f64 {
        if let Shape::Uniform(strength) = self.shape { strength } else { 0.0 }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.shape, Shape::Uniform(0.0))
    }

    pub fn varies_along(&self, axis: usize) -> bool {
        matches!(&self.shape, Shape::Formula(formula) if formula.uses(axis))
    }

    pub fn uses_knudsen(&self) -> bool {
        self.varies_along(KNUDSEN)
    }

    pub fn initial_field(&self) -> Option<&str> {
        if let Action::Initial(name) = &self.action { Some(name) } else { None }
    }

    /// Gives `work` its number or its formula as a function of the position.
    pub(super) fn with_function<T>(
        &self,
        domain: &Domain,
        knudsen: f64,
        work: impl FnOnce(Function<'_>) -> Result<T>,
    ) -> Result<T> {
        let formula = match &self.shape {
            Shape::Formula(formula) => formula,
            Shape::Faulty(error) => return Err(error.clone()),
            _ => return work(Function { value: &|_| self.strength(), enclose: None, varies: [false; 3] }),
        };
        check_directions(domain, formula)?;
        let value = |[first, second, r]: [f64; 3]| formula.value(&[first, second, r, knudsen]);
        let enclose = |sides| formula.enclose(sides, &[knudsen]);
        work(Function { value: &value, enclose: Some(&enclose), varies: [0, 1, 2].map(|axis| formula.uses(axis)) })
    }

    /// The mean of a scalar datum over its wall.
    pub(super) fn mean_on_wall(&self, domain: &Domain, knudsen: f64) -> Result<f64> {
        let (Shape::Formula(_) | Shape::Faulty(_), Some(side)) = (&self.shape, self.action.side()) else {
            return Ok(self.strength());
        };
        let radius = domain.span[side];
        let expanded = |function: Function<'_>| expand(domain, function, Family::NORMAL, Some(radius), FEWEST_ORDERS);
        let terms = self.with_function(domain, knudsen, expanded)?.terms;
        Ok(terms.iter().map(|(harmonic, own)| domain.mean(*harmonic, Family::NORMAL) * own.at(radius, radius)).sum())
    }
}

impl Shape {
    /// A formula in the coordinates and `Kn`. Whether the domain has its harmonics shows when it is expanded.
    pub fn parse(domain: &Domain, text: &str) -> Self {
        formula_in(domain, text).map_or_else(Self::Faulty, Self::Formula)
    }
}

fn formula_in(domain: &Domain, text: &str) -> Result<Formula> {
    let [first, second, radial] = domain.chart().coordinates;
    Formula::parse(text, &[first, second, radial, "Kn"])
}

/// Refuses a formula that varies in a direction without harmonics.
fn check_directions(domain: &Domain, formula: &Formula) -> Result<()> {
    let chart = domain.chart();
    let [first, _, radial] = chart.coordinates;
    let is_lacking = |&axis: &usize| formula.uses(axis) && domain.direction(axis) == Direction::Uniform;
    let Some(axis) = (0..2).find(is_lacking) else { return Ok(()) };
    let name = chart.coordinates[axis];
    Err(if chart.duct == Some(axis) {
        Error::input(format!("data that vary in {name} need a period"))
            .help("set geometry.period, or use pressure_drop or temperature_drop for a uniform gradient")
    } else {
        Error::input(format!("data in a {} cannot vary in {name}", domain.geometry.name()))
            .help(format!("they may vary in {radial} and {first}"))
    })
}

/// Parses a formula in the coordinates along the three axes and `Kn`, in that order.
pub fn parse_formula(domain: &Domain, text: &str) -> Result<Formula> {
    let formula = formula_in(domain, text)?;
    check_directions(domain, &formula).map(|()| formula)
}
