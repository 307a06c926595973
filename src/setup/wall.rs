//! A wall by its coefficients, and the table of modes that follows from them.

use super::{Action, Liquid, Setup};
use crate::error::Result;
use crate::model::surface::{Lampis, Surface, wall_factor};
use crate::model::wall::{Wall, WallLaw};

/// How a wall scatters the molecules of one species, by its coefficients of accommodation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scattering {
    /// The paper's wall factor `kappa` may take the place of the first. Each of the last two is as the one before
    /// it, unless it is given.
    Maxwell {
        accommodation: f64,
        kappa: Option<f64>,
        thermal: Option<f64>,
        internal: Option<f64>,
    },
    Lampis {
        tangential: f64,
        normal: f64,
        internal: f64,
    },
}

/// What a wall does to one species.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exchange {
    pub scattering: Scattering,
    pub evaporation: f64,
    /// Unless it is given, it is that of the wall's liquid, or else 0.
    pub latent_heat: Option<f64>,
}

/// A property of the body behind a wall. That of a liquid follows its temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Given(f64),
    OfLiquid,
}

/// A wall of liquid water.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Water {
    /// The species that it gives off.
    pub species: usize,
    /// Whether its pressure is that of saturation, and not a datum of its own.
    pub is_saturated: bool,
    /// The mean temperature at which it is linearised, once a solve has found one.
    pub temperature: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WallSetup {
    pub law: WallLaw,
    /// For each species.
    pub exchanges: Vec<Exchange>,
    pub permeability: f64,
    pub water: Option<Water>,
    /// With a conductivity the wall's temperature is an unknown, and with a viscosity the body flows.
    pub conductivity: Option<Property>,
    pub viscosity: Option<Property>,
    pub density: Option<f64>,
}

impl Scattering {
    /// The surface that evaporates this share of the species, and scatters the rest.
    fn surface(self, evaporation: f64) -> Surface {
        let factor = |accommodation: f64| wall_factor(evaporation, accommodation);
        match self {
            Self::Maxwell { accommodation, kappa, thermal, internal } => {
                let kappa = kappa.unwrap_or_else(|| factor(accommodation));
                let thermal = thermal.map_or(kappa, factor);
                Surface {
                    thermal,
                    internal: internal.map_or(thermal, factor),
                    ..Surface::of_factors(kappa, factor(0.0))
                }
            }
            Self::Lampis { tangential, normal, internal } => {
                Surface::of_lampis(Lampis { tangential, normal, internal, evaporation })
            }
        }
    }
}

impl WallSetup {
    /// A wall with nothing behind it.
    pub fn new(law: WallLaw, exchanges: Vec<Exchange>) -> Self {
        Self { law, exchanges, permeability: 0.0, water: None, conductivity: None, viscosity: None, density: None }
    }
}

impl Setup {
    /// The rise of a species' relative pressure with the wall's temperature. A vapour in a mixture may be far
    /// from saturation, and Clausius and Clapeyron's slope is that at the wall's own mean pressure:
    ///
    /// ```text
    /// x_a p_a,w = pressure_a + (x_a + mean pressure_a) latent_a T_w
    /// ```
    fn saturation_slope(&self, side: usize, species: usize, latent_heat: f64) -> Result<f64> {
        let pressure = self.drive(&Action::Pressure { side, species });
        let Some(pressure) = pressure.filter(|_| latent_heat > 0.0 && self.gas().is_mixture()) else {
            return Ok(latent_heat);
        };
        let own = &self.medium.constituents[species];
        let saturation = own.stated_fraction() / own.fraction + self.mean(&pressure.action)? / own.fraction;
        let help =
            "a bare number is its change over the whole pressure; with a unit, it is the partial pressure itself";
        // Round-off may leave a saturation pressure of 0 just below that.
        self.origin.require(saturation > -1e-9, &pressure.key, "this makes the saturation pressure negative", help)?;
        Ok(saturation.max(0.0) * latent_heat)
    }

    fn surface(&self, side: usize, species: usize, exchange: Exchange, liquid: Option<Liquid>) -> Result<Surface> {
        let liquid = liquid.filter(|liquid| liquid.species == species);
        let mut surface = exchange.scattering.surface(exchange.evaporation);
        if self.gas().species()[species].internal_heat_capacity == 0.0 {
            surface.internal = 0.0;
        }
        if exchange.evaporation > 0.0 {
            surface.latent_heat = exchange.latent_heat.or(liquid.map(|liquid| liquid.latent_heat)).unwrap_or(0.0);
            surface.saturation_slope = match liquid.and_then(|liquid| liquid.saturation) {
                Some([_, slope]) => slope,
                None => self.saturation_slope(side, species, surface.latent_heat)?,
            };
        }
        Ok(surface)
    }

    /// The wall on one side as the model has it, with its `liquid`.
    pub(super) fn wall(&self, side: usize, liquid: Option<Liquid>) -> Result<Option<Wall>> {
        let Some(wall) = &self.walls[side] else { return Ok(None) };
        let surface = |(species, &exchange): (usize, &Exchange)| self.surface(side, species, exchange, liquid);
        let value = |property: Option<Property>, of_liquid: fn(Liquid) -> f64| match property? {
            Property::Given(value) => Some(value),
            Property::OfLiquid => liquid.map(of_liquid),
        };
        Ok(Some(Wall {
            law: wall.law,
            surfaces: wall.exchanges.iter().enumerate().map(surface).collect::<Result<_>>()?,
            permeability: wall.permeability,
            conductivity: value(wall.conductivity, |liquid| liquid.conductivity),
            viscosity: value(wall.viscosity, |liquid| liquid.viscosity),
        }))
    }
}
