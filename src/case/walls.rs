//! Reads the keys of the walls, and of what lies behind them.

use super::keys::WALLS;
use super::surfaces::Site;
use super::{Case, Value};
use crate::error::Result;
use crate::geometry::{Domain, Geometry};
use crate::model::wall::WallLaw;
use crate::setup::{Property, VAPOUR, WallSetup, Water};

impl Site<'_> {
    fn water(&self) -> Result<Option<Water>> {
        if self.given("liquid").is_none() {
            return Ok(None);
        }
        self.case.require(
            self.case.has_gas(),
            &self.key("liquid"),
            "a named liquid needs [gas] in place of a Knudsen number",
            "add [gas] with name = \"air\", pressure = \"1 atm\" and temperature = \"20 degC\"",
        )?;
        let species = self.medium.species_of(&self.key(&format!("pressure.{VAPOUR}")));
        Ok(Some(Water { species, is_saturated: self.key_of("pressure", species).is_none(), temperature: None }))
    }

    /// A `wall` with what lies behind it. Its water conducts and flows where the wall may.
    fn with_inside(&self, wall: WallSetup) -> Result<WallSetup> {
        let (has_body, is_steady) = (self.has_body(), self.is_steady);
        let is_sphere = has_body && self.domain.geometry == Geometry::Sphere;
        let property = |name: &str, is_of_water: bool| {
            let of_water = wall.water.filter(|_| is_of_water && is_steady).map(|_| Property::OfLiquid);
            self.number(name).map(Property::Given).or(of_water)
        };
        let conductivity = property("conductivity", has_body && self.given("temperature").is_none());
        let conductivity = conductivity.or(self.given("heating").map(|_| Property::Given(0.0)));
        let viscosity = property("viscosity", is_sphere).filter(|own| *own != Property::Given(f64::INFINITY));
        let latent_heat = wall.exchanges[0].latent_heat.unwrap_or(0.0);
        let is_porous = wall.permeability > 0.0;

        let conducts = conductivity.is_some_and(|conductivity| conductivity != Property::Given(0.0));
        let refusals = [
            (
                conductivity.is_some() && self.given("temperature").is_some(),
                "temperature",
                "with conductivity or heating, the wall's temperature is an unknown",
                "remove `temperature`, or else those keys",
            ),
            (
                conducts && !has_body,
                "conductivity",
                "only an inner wall encloses a body in which heat is conducted",
                "use conductivity = 0 for an insulated wall, or give this one a temperature",
            ),
            (
                conducts && !is_steady,
                "conductivity",
                "a body's heat capacity is not modelled, so it conducts only in a steady case",
                "use conductivity = 0, or give the wall a temperature",
            ),
            (
                viscosity.is_some() && !is_sphere,
                "viscosity",
                "only the inner wall of a sphere can be a drop, which surface tension keeps round",
                "remove it",
            ),
            (
                viscosity.is_some() && !is_steady,
                "viscosity",
                "a liquid's inertia is not modelled, so it flows only in a steady case",
                "remove it, for a solid sphere",
            ),
            (
                viscosity.is_some() && is_porous,
                "permeability",
                "a liquid drop is not permeable",
                "remove one of the two",
            ),
            (
                latent_heat > 0.0 && is_porous,
                "latent_heat",
                "gas that passes through a permeable wall does not evaporate",
                "use evaporation in the place of permeability, or remove it",
            ),
            (
                self.given("density").is_some() && !has_body,
                "density",
                "only an inner wall encloses a body",
                "remove it",
            ),
        ];
        for (is_refused, name, cause, help) in refusals {
            self.case.require(!is_refused, &self.key(name), cause, help)?;
        }
        Ok(WallSetup { conductivity, viscosity, density: self.number("density"), ..wall })
    }

    pub fn wall(&self) -> Result<WallSetup> {
        let water = self.water()?;
        self.check_keys()?;
        let exchange = |species: usize| self.exchange(species, water.is_some_and(|water| water.species == species));
        let exchanges = (0..self.medium.constituents.len()).map(exchange).collect::<Result<_>>()?;
        let plain = WallSetup::new(self.case.chosen("wall_law", &WallLaw::NAMES), exchanges);
        let wall = WallSetup { permeability: self.number("permeability").unwrap_or(0.0), water, ..plain };
        if wall.exchanges.iter().any(|exchange| exchange.evaporation > 0.0) {
            self.case.require(
                wall.permeability == 0.0,
                &self.key("permeability"),
                "a wall cannot both evaporate and be permeable",
                "set one of the two to 0",
            )?;
            self.case.require(
                self.number("kappa") != Some(0.0),
                &self.key("kappa"),
                "an evaporating wall re-emits molecules, so its kappa is not 0",
                "set accommodation = 0 instead",
            )?;
        }
        self.with_inside(wall)
    }
}

impl Case {
    /// Refuses the keys of a wall that the domain does not have.
    pub(super) fn check_walls_exist(&self, domain: &Domain) -> Result<()> {
        let sides = (0..2).filter(|&side| domain.has_wall(side));
        let present: Vec<String> = sides.map(|side| format!("walls.{}", domain.chart().walls[side])).collect();
        let Some(table) = WALLS.into_iter().find(|&table| self.mentions(table) && !present.contains(&table.into()))
        else {
            return Ok(());
        };
        let cause = format!("a {} with span {} has no such wall", domain.geometry.name(), Value::Span(domain.span));
        self.require(false, table, &cause, &format!("it has {}", present.join(" and ")))
    }
}
