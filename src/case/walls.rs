//! Checks the keys of the walls, and of what lies behind them.

use super::check::chosen;
use super::keys::WALLS;
use super::liquid::Liquid;
use super::surfaces::Site;
use super::{Case, Checked, Value};
use crate::error::Result;
use crate::geometry::{Domain, Geometry};
use crate::model::wall::{Wall, WallLaw};
use crate::problem::Regime;

impl Site<'_> {
    /// A `wall` with what lies behind it. A `liquid` conducts and flows where the wall may.
    fn with_inside(&self, wall: Wall, liquid: Option<&Liquid>) -> Result<Wall> {
        let (has_body, is_steady) = (self.has_body(), self.is_steady());
        let is_sphere = has_body && self.domain.geometry == Geometry::Sphere;
        let conducting = liquid.filter(|_| has_body && is_steady && self.given("temperature").is_none());
        let conductivity = self.number("conductivity").or(conducting.map(|liquid| liquid.conductivity));
        let conductivity = conductivity.or(self.given("heating").map(|_| 0.0));
        let flowing = liquid.filter(|_| is_sphere && is_steady);
        let viscosity = self.number("viscosity").or(flowing.map(|liquid| liquid.viscosity));
        let viscosity = viscosity.filter(|viscosity| viscosity.is_finite());
        let latent_heat = self.key_of("latent_heat", 0).map_or(0.0, |key| self.case.or_zero(&key));
        let is_porous = wall.permeability > 0.0;

        let conducts = conductivity.is_some_and(|conductivity| conductivity > 0.0);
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
        Ok(Wall { conductivity, viscosity, ..wall })
    }

    pub fn wall(&self, liquid: Option<&Liquid>) -> Result<Wall> {
        self.check_keys()?;
        let surfaces = (0..self.medium.constituents.len()).map(|species| self.surface(species, liquid));
        let plain = Wall::new(chosen(self.case, "wall_law", &WallLaw::NAMES), surfaces.collect::<Result<_>>()?);
        let wall = Wall { permeability: self.number("permeability").unwrap_or(0.0), ..plain };
        if wall.vapours().next().is_some() {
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
        self.with_inside(wall, liquid)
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

impl Checked {
    /// A closed gas that no wall cools keeps its energy. That fixes its temperature only if a liquid's pressure
    /// rises as its latent heat says, which is so only at saturation.
    pub(super) fn check_insulation(&self) -> Result<()> {
        let problem = &self.problem;
        let is_insulated = problem.present_walls().all(|(_, wall)| wall.is_insulated());
        let is_closed = is_insulated && problem.regime == Regime::Steady && !problem.domain.is_unbounded();
        let is_saturated = |wall: &Wall| wall.surfaces.iter().all(|own| own.saturation_slope == own.latent_heat);
        self.case.require(
            !is_closed || problem.present_walls().all(|(_, wall)| is_saturated(wall)),
            "walls",
            "a liquid that is not at saturation, in a closed gas whose walls are all insulated, has no mean temperature",
            "give one wall a temperature",
        )
    }

    /// Linearises the liquid on one side at another mean `temperature`.
    pub fn move_liquid(&mut self, side: usize, temperature: f64) -> Result<()> {
        let liquid = self.site(side).liquid(Some(temperature))?;
        self.problem.walls[side] = Some(self.site(side).wall(liquid.as_ref())?);
        self.liquids[side] = liquid;
        Ok(())
    }

    /// The density of the body, if it has one.
    pub fn density(&self) -> Option<f64> {
        self.site(0).number("density").or(self.liquids[0].map(|liquid| liquid.density))
    }
}
