//! Reads the keys of a case, once, into typed values.

use super::surfaces::Site;
use super::units::{self, Measure};
use super::{Case, Value, conventions};
use crate::duct::Duct;
use crate::error::{Error, Result, excerpt};
use crate::geometry::{Domain, Geometry};
use crate::limits;
use crate::problem::Regime;
use crate::setup::{Demands, Origin, Setup};
use crate::theory::Equations;

pub struct Reading {
    /// The case in bare numbers.
    pub bare: Case,
    /// It has R26 in the place of `auto`.
    pub setup: Setup,
    pub duct: Option<Duct>,
}

impl Case {
    fn domain(&self) -> Result<Domain> {
        if self.get("geometry.kind").is_none() {
            return Err(Error::input("`geometry.kind` is missing")
                .help("add a [geometry] table with kind = \"channel\", \"cylinder\" or \"sphere\", and its span"));
        }
        let domain = Domain {
            geometry: self.chosen("geometry.kind", &Geometry::NAMES),
            span: self.span()?,
            period: self.number("geometry.period"),
        };
        let ([from, to], key) = (domain.span, "geometry.span");
        if domain.geometry == Geometry::Channel {
            self.require(
                to.is_finite() || self.or_zero("frequency") != 0.0,
                key,
                "a channel needs two walls, unless it has a frequency",
                "for a steady half-space, put the second wall a few hundred Kn away",
            )?;
        } else {
            self.require(
                from >= 0.0,
                key,
                "a radius cannot be negative",
                "start the span at 0 or at the inner wall's radius",
            )?;
            self.require(
                from > 0.0 || to.is_finite(),
                key,
                "the gas has no wall",
                "start the span above 0, or end it before inf",
            )?;
        }
        let size = match domain.geometry {
            _ if to.is_finite() => to - from,
            Geometry::Channel => from.abs().max(1.0),
            _ => from,
        };
        let is_wide = size >= 1.0 / limits::MAGNITUDE
            && size >= limits::THINNESS * from.abs()
            && (from <= 0.0 || from >= limits::THINNESS * size || domain.geometry == Geometry::Channel);
        self.require(
            is_wide,
            key,
            "the gap and its coordinates differ by more than the limit of 1e12",
            "use a channel for so thin a gap, or a span from 0 or to inf for so wide a one",
        )?;
        let may_repeat = domain.period.is_none() || domain.chart().duct.is_some();
        self.require(may_repeat, "geometry.period", "a sphere has no straight axis to repeat along", "remove it")?;
        Ok(domain)
    }

    fn regime(&self, domain: &Domain) -> Result<Regime> {
        let (frequency, end) = (self.or_zero("frequency"), self.number("time.end"));
        self.require(
            end.is_some() || !self.mentions("time"),
            "time",
            "`time.end` is missing",
            "add end = 1 under [time]",
        )?;
        self.require(
            end.is_some() || self.within("initial").next().is_none(),
            "initial",
            "an initial state needs [time]",
            "add [time] with its end",
        )?;
        self.require(
            end.is_none() || frequency == 0.0,
            "frequency",
            "a case has a frequency or [time], not both",
            "remove one of them",
        )?;
        self.require(
            !domain.is_unbounded() || end.is_none(),
            "time",
            "in time steps, an unbounded span does not absorb sound",
            "use a frequency, or end geometry.span at an outer wall that sound does not reach by time.end",
        )?;
        Ok(match end {
            Some(end) => Regime::Transient { end },
            None if frequency != 0.0 => Regime::Oscillating { frequency },
            None => Regime::Steady,
        })
    }

    /// What replaces rates of the collisions: their own table, or else the conductivity of a monatomic gas.
    fn rates_key(&self) -> String {
        let mut of_gas = self.within("gas").chain(self.within("species")).map(|entry| entry.0);
        let conductivity = of_gas.find(|key| key.ends_with(".conductivity"));
        conductivity.filter(|_| self.within("prandtl").next().is_none()).unwrap_or("prandtl").into()
    }

    fn demands(&self) -> Demands {
        let count = |key: &str| self.number(key).map(|count| count as usize);
        Demands {
            tolerance: self.number("grid.tolerance"),
            holds_fields: self.text("grid.hold").map(|held| held == "fields"),
            order: count("grid.order"),
            blocks: count("grid.blocks"),
            steps: count("time.steps"),
            velocities: count("grid.velocities"),
            modes: count("grid.modes"),
        }
    }

    /// All that it says, with the initial fields that a program has `started`.
    pub(super) fn reading(&self, started: &[&str]) -> Result<Reading> {
        let (bare, medium) = self.reduced()?;
        let (knudsen, knudsen_key, si) = conventions::knudsen(&bare, &medium)?;
        let domain = bare.domain()?;
        let named = self.text("model").filter(|&model| model != Equations::AUTO);
        let equations = Equations::named(named.unwrap_or(Equations::DEFAULT))?;
        let duct = bare.duct(self, domain, &medium, knudsen)?;
        bare.check_walls_exist(&domain)?;
        let regime = bare.regime(&domain)?;
        let wall = |side: usize| {
            let site =
                Site { case: &bare, domain: &domain, medium: &medium, is_steady: regime == Regime::Steady, side };
            domain.has_wall(side).then(|| site.wall()).transpose()
        };
        let walls = [wall(0)?, wall(1)?];
        let drives = bare.drives(self, started, &domain, &medium);
        let (source, demands, watcher) = (self.clone(), bare.demands(), self.watcher.clone());
        let origin = Origin::new(move |key, error| source.blame(key, error), knudsen_key, self.rates_key());
        let setup = Setup { equations, medium, si, knudsen, domain, regime, walls, drives, demands, origin, watcher };
        Ok(Reading { bare, setup: setup.with_harmless_traces(), duct })
    }

    /// A coordinate for `Solution::at`, from a value that may have a unit, such as
    /// `"3 um"` or `"45 deg"`.
    ///
    /// # Errors
    /// If the value is no number, its unit does not suit the coordinate, or a length has a unit and the case no gas.
    pub fn coordinate(&self, name: &str, value: impl Into<Value>) -> Result<f64> {
        let value = value.into();
        let name = name.trim();
        let about = |error: Error| error.also("an example is r=3um,theta=45deg").about(&format!("`{}`", excerpt(name)));
        let Some(measure) = Measure::of(&value).map_err(about)? else { return value.number() };
        units::coordinate(self.reading(&[])?.setup.si.as_ref(), name, measure.reading.number()?, measure.unit)
    }
}
