//! A setup that has passed its checks, with the problem and the results that follow from it.

use super::{Action, Drive, Liquid, Setup, Shape};
use crate::error::{Error, Result, excerpt, suggest};
use crate::model::fields::Field;
use crate::problem::Problem;
use crate::substances::Substance;
use crate::superposition::{Drives, Quantity};
use crate::theory::Culprit;

#[derive(Clone, Debug)]
pub struct Posed {
    pub setup: Setup,
    pub problem: Problem,
    /// The named liquid of each wall.
    pub liquids: [Option<Liquid>; 2],
    /// The results that it has.
    pub quantities: Vec<Quantity>,
}

impl Drive {
    /// Whether it may push a sphere along the stream, without being that stream.
    fn may_push(&self) -> bool {
        match self.action {
            Action::FarTemperature | Action::FarFraction { .. } => true,
            Action::Velocity { axis, .. } | Action::Force { axis } if axis < 2 => axis == 0,
            Action::Initial(_) => false,
            _ => self.varies_along(0),
        }
    }
}

impl Setup {
    /// The drives that bring results of their own.
    fn drives_with_results(&self) -> Drives {
        let enriched = |is_far: bool| {
            let actions = self.drives.iter().map(|drive| &drive.action).filter(|action| action.is_far() == is_far);
            actions.filter_map(Action::enriched).collect()
        };
        Drives {
            has_stream: self.drive(&Action::Stream).is_some(),
            has_gradient: self.drive(&Action::FarTemperature).is_some(),
            fraction_gradients: enriched(true),
            fraction_drops: enriched(false),
            is_pushing: self.drives.iter().any(Drive::may_push),
        }
    }

    /// Checks that its parts fit together, and makes a problem of them.
    pub fn pose(self) -> Result<Posed> {
        let liquids = [self.liquid(0)?, self.liquid(1)?];
        let walls = [self.wall(0, liquids[0])?, self.wall(1, liquids[1])?];
        self.check_drives()?;
        self.check_scales()?;
        let method = self.method();
        let mut problem = Problem {
            method,
            gas: self.medium.gas.clone(),
            catalogue: self.domain.chart().fields(self.gas()),
            knudsen: self.knudsen,
            domain: self.domain,
            walls,
            regime: self.regime,
            control: self.demands.control(method.theory(), self.gas(), self.regime),
            reach: f64::NEG_INFINITY,
            watcher: self.watcher.clone(),
        };
        if problem.disperses() && self.demands.holds_fields.is_none() && self.demands.tolerance.is_none() {
            problem.control.held_levels = 0;
        }
        method.theory().check(&problem).map_err(|(culprit, error)| match culprit {
            Culprit::Rates => self.origin.blame(&self.origin.rates_key, error),
            Culprit::Time => self.origin.blame("time", error),
        })?;
        self.check_insulation(&problem)?;

        let quantities = Quantity::all(&problem, &self.drives_with_results());
        let mut posed = Posed { setup: self, problem, liquids, quantities };
        posed.check_drops()?;
        posed.quantities.extend(posed.derived_quantities());
        Ok(posed)
    }
}

impl Posed {
    /// The same, with the liquid on one side linearised at another mean `temperature`.
    pub fn with_liquid_at(mut self, side: usize, temperature: f64) -> Result<Self> {
        if let Some(water) = self.setup.walls[side].as_mut().and_then(|wall| wall.water.as_mut()) {
            water.temperature = Some(temperature);
        }
        self.liquids[side] = self.setup.liquid(side)?;
        self.problem.walls[side] = self.setup.wall(side, self.liquids[side])?;
        Ok(self)
    }

    pub fn has_liquid(&self) -> bool {
        self.liquids.iter().any(Option::is_some)
    }

    /// The density of the body, if it has one.
    pub fn density(&self) -> Option<f64> {
        self.setup.walls[0].as_ref()?.density.or(self.liquids[0].map(|liquid| liquid.density))
    }

    /// Those of the setup, with the pressure of each liquid at saturation. Its steady evaporation is no part of
    /// an oscillation.
    pub fn drives(&self) -> Vec<Drive> {
        let of_liquid = |side: usize| {
            let Liquid { species, saturation, .. } = self.liquids[side].filter(|_| self.setup.frequency() == 0.0)?;
            let (action, key) = (Action::Pressure { side, species }, self.setup.wall_key(side, "liquid"));
            Some(Drive { action, shape: Shape::Uniform(saturation?[0]), key, is_bare: false })
        };
        let mut drives = self.setup.drives.clone();
        let of_walls = drives.partition_point(|drive| drive.action.side().is_some());
        drives.splice(of_walls..of_walls, (0..2).filter_map(of_liquid));
        drives
    }

    /// A field of the model, named in any letter case, with its place in the catalogue.
    pub fn field(&self, name: &str) -> Result<(usize, &Field)> {
        let is_named = |field: &Field| match (field.name.split_once('.'), name.trim().split_once('.')) {
            (Some(own), Some(asked)) => Substance::are_same(own.0, asked.0) && own.1.eq_ignore_ascii_case(asked.1),
            _ => field.name.eq_ignore_ascii_case(name.trim()),
        };
        self.problem.fields().find(|(_, field)| is_named(field)).ok_or_else(|| {
            let (model, geometry) = (self.setup.equations.name(), self.setup.domain.geometry.name());
            Error::input(format!("{model} in a {geometry} has no field `{}`", excerpt(name)))
                .help(suggest(name, self.problem.fields().map(|(_, field)| &field.name)))
        })
    }
}
