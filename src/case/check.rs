//! Checks that the keys of a case fit together, and makes a problem of them.

use super::conventions::{self, Reference};
use super::ends::Duct;
use super::excite::parse_formula;
use super::liquid::Liquid;
use super::surfaces::Site;
use super::{Case, Choice, Medium, Value};
use crate::error::{Error, Result};
use crate::geometry::{Domain, Geometry};
use crate::limits;
use crate::model::fields::TENSORS;
use crate::model::gas::Gas;
use crate::model::rates::{Collisions, Rates};
use crate::model::wall::WallLaw;
use crate::numerics::largest;
use crate::problem::{Control, Problem, Regime};
use crate::superposition::{Drives, Quantity};
use crate::theory::{Equations, Theory};
use crate::watch::Watcher;

/// The most modes that are solved, unless `grid.modes` says otherwise.
const DEFAULT_MODES: usize = 64;
/// The seconds of work after which a run gives its best answer: by default, and for a tighter tolerance.
const DEFAULT_BUDGET: f64 = 8.0;
const ASKED_BUDGET: f64 = 30.0;
/// A real gas gets that for each of its carriers, up to those of humid air.
const BUDGETED_CARRIERS: usize = 4;
pub const FRACTION_DROP: &str = "drive.fraction_drop";
pub const FRACTION_GRADIENT: &str = "drive.far_fraction_gradient";
pub(super) const FAR_DRIVES: [&str; 3] = ["drive.far_velocity", "drive.far_temperature_gradient", FRACTION_GRADIENT];

/// The entry of a table of names that a key chooses, or the first by default.
pub(super) fn chosen<T: Copy>(case: &Case, key: &str, names: &[(&str, T)]) -> T {
    names.iter().find(|entry| Some(entry.0) == case.text(key)).unwrap_or(&names[0]).1
}

/// A case whose keys fit together.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The case in bare numbers, and as the user gave it. Both name the model that `auto` took.
    pub case: Case,
    pub given: Case,
    pub problem: Problem,
    /// The results that it has.
    pub quantities: Vec<Quantity>,
    pub medium: Medium,
    pub si: Option<Reference>,
    /// The named liquid of each wall.
    pub liquids: [Option<Liquid>; 2],
    /// With ends, `problem` is a cross-section at the reference state, and is not solved itself.
    pub duct: Option<Duct>,
    pub modes: usize,
    pub choice: Choice,
}

impl Case {
    /// Refuses a key unless `is_fine`.
    pub(super) fn require(&self, is_fine: bool, key: &str, cause: &str, help: &str) -> Result<()> {
        if is_fine { Ok(()) } else { Err(self.blame(key, Error::input(cause).help(help))) }
    }

    /// The value of a key whose default is 0.
    pub(crate) fn or_zero(&self, key: &str) -> f64 {
        self.number(key).unwrap_or(0.0)
    }

    /// The keys of these drives that are not 0. A drive in composition has one for each species.
    pub(super) fn driving<'a>(&'a self, drives: &'a [&str]) -> impl Iterator<Item = &'a str> {
        let all = drives.iter().flat_map(|drive| self.within(drive));
        all.filter(|entry| *entry.1 != Value::Number(0.0)).map(|entry| entry.0)
    }

    fn domain(&self) -> Result<Domain> {
        if self.get("geometry.kind").is_none() {
            return Err(Error::input("`geometry.kind` is missing")
                .help("add a [geometry] table with kind = \"channel\", \"cylinder\" or \"sphere\", and its span"));
        }
        let domain = Domain {
            geometry: chosen(self, "geometry.kind", &Geometry::NAMES),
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
        let (regime, key) = match end {
            Some(end) => (Regime::Transient { end }, "time"),
            None if frequency != 0.0 => (Regime::Oscillating { frequency }, "frequency"),
            None => return Ok(Regime::Steady),
        };
        self.require(
            !domain.is_unbounded() || end.is_none(),
            key,
            "in time steps, an unbounded span does not absorb sound",
            "use a frequency, or end geometry.span at an outer wall that sound does not reach by time.end",
        )?;
        for drive in self.driving(&FAR_DRIVES).chain(self.driving(&["drive.pressure_drop"])) {
            self.require(
                !domain.is_unbounded(),
                drive,
                "with a frequency, the gas must be at rest far away",
                "shake or slide the wall instead, as the cases shaken-bead and piston do, or add an outer wall",
            )?;
        }
        let cause = "a linear temperature that changes in time is no solution of the energy balance";
        self.require(
            self.or_zero("drive.temperature_drop") == 0.0,
            "drive.temperature_drop",
            cause,
            "use a wall temperature with geometry.period instead",
        )?;
        for key in self.driving(&[FRACTION_DROP]) {
            let cause = "a linear composition that changes in time is no solution of the mass balance";
            self.require(false, key, cause, "use a wall's pressure with geometry.period instead")?;
        }
        Ok(regime)
    }

    fn check_drives(&self, domain: &Domain, gas: &Gas) -> Result<()> {
        for key in self.driving(&[FRACTION_DROP, FRACTION_GRADIENT]) {
            self.require(gas.is_mixture(), key, "a pure gas has no fraction to vary", "add a second species")?;
        }
        for key in self.driving(&FAR_DRIVES) {
            let help = "use a sphere whose span ends at inf, or drive the gas through its walls";
            self.require(domain.is_unbounded(), key, "this gas does not reach to infinity", help)?;
        }
        for key in self.driving(&["drive.pressure_drop", "drive.temperature_drop", FRACTION_DROP]) {
            self.require(
                domain.chart().duct.is_some(),
                key,
                "a sphere has no duct to drop along",
                "use far_velocity or far_temperature_gradient",
            )?;
            if domain.is_unbounded() {
                let error = Error::no_solution(
                    "no solution dies away outside an infinite cylinder: an \
                     axial drive acts on the whole unbounded gas",
                );
                return Err(self.blame(key, error.help("end geometry.span at an outer wall")));
            }
        }
        Ok(())
    }

    /// Whether something other than the stream may push a sphere along it.
    fn may_push(&self, domain: &Domain) -> bool {
        let pushes = |(key, value): (&str, &Value)| match (key.rsplit('.').next(), value) {
            (_, Value::Number(0.0)) => false,
            _ if super::keys::is_within(key, FRACTION_GRADIENT) => true,
            (Some("phi"), _) => false,
            (Some("theta" | "far_temperature_gradient"), _) => true,
            (_, Value::Text(text)) => parse_formula(domain, text).is_ok_and(|formula| formula.uses(0)),
            _ => false,
        };
        self.within("walls").chain(self.within("drive")).any(pushes)
    }

    pub(super) fn rates(&self) -> Rates {
        let rate = |(path, _): (&str, &Value)| {
            Some((TENSORS.iter().find(|tensor| path.strip_prefix("prandtl.") == Some(tensor.0))?.1, self.number(path)?))
        };
        Rates {
            collisions: chosen(self, "collisions", &Collisions::NAMES),
            overrides: self.within("prandtl").filter_map(rate).collect(),
        }
    }

    /// Whether the data cannot vary along a straight wall, and no initial field, of the case or
    /// among those `started`, has a helicity above 1.
    fn is_uniform(&self, gas: &Gas, domain: &Domain, started: &[&str]) -> bool {
        let initial = self.within("initial").map(|(key, _)| &key["initial.".len()..]).chain(started.iter().copied());
        let fields = domain.chart().fields(gas);
        let given = initial.filter_map(|name| fields.iter().find(|field| field.name.eq_ignore_ascii_case(name.trim())));
        let mut slots = given.flat_map(|field| &field.functional);
        domain.period.is_none() && slots.all(|&(slot, _)| gas.slots[slot].family.helicity <= 1)
    }

    fn control(&self, theory: &dyn Theory, gas: &Gas, regime: Regime) -> Control {
        let accuracy = theory.accuracy(&gas.rates, regime);
        let count = |key: &str| self.number(key).map(|count| count as usize);
        let asked = self.number("grid.tolerance");
        let budget = if asked.is_some_and(|asked| asked < accuracy.tolerance) { ASKED_BUDGET } else { DEFAULT_BUDGET };
        Control {
            tolerance: asked.unwrap_or(accuracy.tolerance),
            held_levels: match (self.text("grid.hold"), asked) {
                (Some("results"), _) => 0,
                (None, None) => accuracy.levels_held_unasked,
                _ => accuracy.held_levels,
            },
            has_fields: true,
            shows_symmetry: false,
            budget: budget * gas.carriers.len().min(BUDGETED_CARRIERS) as f64,
            order: count("grid.order"),
            blocks: count("grid.blocks"),
            steps: count("time.steps"),
            velocities: theory.fixed_velocities(count("grid.velocities")),
        }
    }
}

impl Checked {
    pub fn new(case: &Case) -> Result<Self> {
        Self::started(case, &[])
    }

    /// For a case to whose initial state a program adds the fields that are `started`.
    pub fn started(given: &Case, started: &[&str]) -> Result<Self> {
        if given.is_automatic() {
            return Self::chosen(given, started);
        }
        let is_kinetic_duct = given.has_ends() && given.text("model") == Some(Equations::REFERENCE);
        let given = if is_kinetic_duct { &given.clone().with_collisions_of_duct()? } else { given };
        let (ref case, medium) = given.reduced()?;
        let (knudsen, knudsen_key, si) = conventions::knudsen(case, &medium)?;
        let domain = case.domain()?;
        let equations = Equations::named(case.text("model").unwrap_or(Equations::DEFAULT))?;
        let duct = case.duct(given, domain, &medium, knudsen)?;
        case.check_walls_exist(&domain)?;
        let (mut walls, mut liquids) = ([None, None], [None, None]);
        for side in (0..2).filter(|&side| domain.has_wall(side)) {
            let site = Site { case, domain: &domain, medium: &medium, si: si.as_ref(), knudsen, side };
            liquids[side] = site.liquid(None)?;
            walls[side] = Some(site.wall(liquids[side].as_ref())?);
        }
        let (gas, regime) = (medium.gas.clone(), case.regime(&domain)?);
        case.check_drives(&domain, &gas)?;

        let is_half_space = domain.geometry == Geometry::Channel && domain.is_unbounded();
        let ends = domain.span.into_iter().filter(|end| end.is_finite());
        let extent = largest(ends.chain(is_half_space.then_some(knudsen)));
        let is_within = |length: f64| (limits::THINNESS..=1.0 / limits::THINNESS).contains(&(length / extent));
        let help = "keep it within a factor of 1e12 of the span; the limits beyond are reached to all digits";
        // Around a body and in a pipe the kinetic model has a limit of free flight, which serves beyond that.
        let is_free = equations.is_kinetic() && domain.geometry != Geometry::Channel && knudsen > extent;
        let remedy =
            "keep it within a factor of 1e12 of the span. On a curved grid, model = \"kinetic\" takes any longer one";
        case.require(
            is_within(knudsen) || is_free,
            knudsen_key,
            "the mean free path is past the limit for this span",
            remedy,
        )?;
        for (path, _) in case.within("prandtl") {
            case.require(
                (1e-6..=1e6).contains(&case.or_zero(path)),
                path,
                "this rate is past the limit",
                "use a rate from 1e-6 to 1e6",
            )?;
        }
        let time = |key: &str, power: i32| case.number(key).filter(|x| *x != 0.0).map(|x| x.abs().powi(power));
        for (key, length) in [
            ("geometry.period", domain.period),
            ("frequency", time("frequency", -1)),
            ("time.end", time("time.end", 1)),
        ] {
            case.require(length.is_none_or(is_within), key, "its scale is past the limit for this span", help)?;
        }

        let has_source = case.within("drive").any(|(_, value)| *value != Value::Number(0.0));
        let flight = f64::from(has_source) * regime.flight(&gas, knudsen) / (domain.span[1] - domain.span[0]);
        let method = equations.method(&domain, &gas, case.is_uniform(&gas, &domain, started), flight);
        let control = case.control(method.theory(), &gas, regime);
        let mut problem = Problem {
            method,
            catalogue: domain.chart().fields(&gas),
            gas,
            knudsen,
            domain,
            walls,
            regime,
            control,
            reach: f64::NEG_INFINITY,
            watcher: case.watcher.clone(),
        };
        if problem.disperses() && case.get("grid.hold").or(case.get("grid.tolerance")).is_none() {
            problem.control.held_levels = 0;
        }
        method.theory().check(&problem).map_err(|(key, error)| case.blame(key, error))?;
        let species = |drive: &str| case.driving(&[drive]).map(|key| medium.species_of(key)).collect();
        let drives = Drives {
            has_stream: case.or_zero("drive.far_velocity") != 0.0,
            has_gradient: case.or_zero("drive.far_temperature_gradient") != 0.0,
            fraction_gradients: species(FRACTION_GRADIENT),
            fraction_drops: species(FRACTION_DROP),
            is_pushing: case.may_push(&domain),
        };
        let quantities = duct.map_or_else(|| Quantity::all(&problem, &drives), |duct| duct.quantities());
        let mut checked = Self {
            case: case.clone(),
            given: given.clone(),
            problem,
            quantities,
            medium,
            si,
            liquids,
            duct,
            modes: case.number("grid.modes").map_or(DEFAULT_MODES, |modes| modes as usize),
            choice: Choice::Named,
        };
        checked.check_insulation()?;
        checked.check_drops()?;
        checked.quantities.extend(super::derived::all(&checked, !started.is_empty()));
        Ok(checked)
    }

    /// The keys of the wall on one side.
    pub fn site(&self, side: usize) -> Site<'_> {
        let Self { case, problem, medium, si, .. } = self;
        Site { case, domain: &problem.domain, medium, si: si.as_ref(), knudsen: problem.knudsen, side }
    }

    /// The model, the collisions and the wall law, as they are named in a case.
    pub fn names(&self) -> [(&'static str, &str); 3] {
        let defaults =
            [("model", Equations::DEFAULT), ("collisions", Collisions::NAMES[0].0), ("wall_law", WallLaw::NAMES[0].0)];
        defaults.map(|(key, default)| (key, self.case.text(key).unwrap_or(default)))
    }

    /// The case with the defaults that a later release might change written out. A default tolerance
    /// is left out if, written down, it would hold more fields.
    pub fn as_solved(&self) -> Case {
        let control = &self.problem.control;
        let mut settings = Vec::from(self.names().map(|(key, name)| (key, Value::from(name))));
        let is_same =
            self.case.get("grid.hold").is_some() || control.held_levels == self.problem.accuracy().held_levels;
        settings.extend(is_same.then(|| ("grid.tolerance", control.tolerance.into())));
        settings.push(("grid.modes", self.modes.into()));
        let case = Case { watcher: Watcher::default(), ..self.given.clone() };
        settings
            .into_iter()
            .try_fold(case, |case, (key, value)| case.with(key, value))
            .expect("these values were checked")
    }
}
