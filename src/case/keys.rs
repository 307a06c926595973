//! Every key of a case, with the values that it may have.

use super::names::{self, ANY};
use super::{Value, composition, hints, units};
use crate::error::{Error, Result, excerpt, suggest};
use crate::geometry::Geometry;
use crate::limits;
use crate::model::gas::{Gas, Mixture, Pair, Species};
use crate::model::rates::{Collisions, Rates};
use crate::model::wall::WallLaw;
use crate::resolution::FEWEST_VELOCITIES;
use crate::text::{exact, parse_number};
use crate::theory::Equations;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Title,
    Model,
    Name(fn() -> Vec<&'static str>),
    /// The name of a gas, or a list of them with their shares.
    Gas,
    /// `true` or `false`.
    Flag,
    Span,
    Real,
    Positive,
    NonNegative,
    /// From 0 to infinity, which it may be.
    Ratio,
    /// From 0 to 1.
    Fraction,
    /// From 0 to below 2: a wall may send molecules back the way that they came.
    Reversal,
    /// A whole number in a range, and a multiple of a step.
    Count {
        from: usize,
        to: usize,
        step: usize,
    },
    /// A number or a formula.
    Data,
}

/// The keys that each give the Knudsen number; the last is a table.
pub const RAREFACTION: [&str; 5] = ["knudsen", "rarefaction", "sone_k", "knudsen_hs", "gas"];
/// The keys of a wall that say how it scatters a species: those of Maxwell's wall, and those of Lampis's.
pub const MAXWELL: [&str; 2] = ["accommodation", "thermal_accommodation"];
pub const LAMPIS: [&str; 2] = ["tangential_accommodation", "normal_accommodation"];
/// Those that must name their species in a mixture.
pub const OF_VAPOUR: [&str; 3] = ["evaporation", "pressure", "latent_heat"];
pub const WALLS: [&str; 4] = ["walls.lower", "walls.upper", "walls.inner", "walls.outer"];
const AXES: [&str; 6] = ["x", "y", "z", "r", "theta", "phi"];

/// All keys but those of `[initial]`, in the order of a case file.
static KEYS: LazyLock<Vec<(String, Kind)>> = LazyLock::new(|| {
    let mut keys = Vec::new();
    let mut add = |table: &str, names: &[&str], kind: Kind| {
        keys.extend(names.iter().map(|name| (format!("{table}{name}"), kind)))
    };
    let count = |from, to, step| Kind::Count { from, to, step };
    add("", &["title"], Kind::Title);
    add("", &RAREFACTION[..4], Kind::Positive);
    add("", &["model"], Kind::Model);
    add("", &["collisions"], Kind::Name(|| Collisions::NAMES.map(|entry| entry.0).into()));
    add("", &["wall_law"], Kind::Name(|| WallLaw::NAMES.map(|entry| entry.0).into()));
    add("", &["frequency"], Kind::Real);
    add("gas.", &["name"], Kind::Gas);
    add("gas.", &["humidity"], Kind::NonNegative);
    add("gas.", &["viscosity", "molar_mass", "conductivity", "gamma"], Kind::Positive);
    add("gas.", &["pressure", "number_density", "temperature", "length"], Kind::Positive);
    add("species.*.", &["fraction"], Kind::NonNegative);
    add("species.*.", &["molar_mass", "viscosity", "diameter"], Kind::Positive);
    add("species.*.", &["internal_heat_capacity"], Kind::NonNegative);
    add("species.*.", &["collision_number", "internal_diffusion", "conductivity"], Kind::Positive);
    add("pairs.*.", &["diffusion", "a_star", "b_star", "c_star"], Kind::Positive);
    add("prandtl.", &["q", "m", "R", "Delta", "Phi", "Psi", "Omega"], Kind::Positive);
    add("geometry.", &["kind"], Kind::Name(|| Geometry::NAMES.map(|entry| entry.0).into()));
    add("geometry.", &["span"], Kind::Span);
    add("geometry.", &["period", "length"], Kind::Positive);
    for end in ["ends.inlet.", "ends.outlet."] {
        add(end, &["closed"], Kind::Flag);
        add(end, &["pressure"], Kind::NonNegative);
        add(end, &["temperature"], Kind::Positive);
    }
    for wall in WALLS {
        add(wall, &[".liquid"], Kind::Name(|| vec!["water"]));
        add(wall, &[".accommodation", ".thermal_accommodation", ".internal_accommodation"], Kind::Fraction);
        add(wall, &[".tangential_accommodation"], Kind::Reversal);
        add(wall, &[".normal_accommodation", ".evaporation"], Kind::Fraction);
        add(wall, &[".kappa", ".permeability"], Kind::NonNegative);
        add(wall, &[".conductivity", ".viscosity"], Kind::Ratio);
        add(wall, &[".density"], Kind::Positive);
        add(wall, &[".latent_heat"], Kind::NonNegative);
        add(wall, &[".temperature", ".pressure", ".heating"], Kind::Data);
        add(&format!("{wall}.velocity."), &AXES, Kind::Data);
        add(wall, &[".accommodation.*", ".thermal_accommodation.*", ".internal_accommodation.*"], Kind::Fraction);
        add(wall, &[".tangential_accommodation.*"], Kind::Reversal);
        add(wall, &[".normal_accommodation.*", ".evaporation.*"], Kind::Fraction);
        add(wall, &[".latent_heat.*"], Kind::NonNegative);
        add(wall, &[".pressure.*"], Kind::Data);
    }
    add("drive.", &["far_velocity", "far_temperature_gradient", "pressure_drop", "temperature_drop"], Kind::Real);
    add("drive.", &["mass_source", "heat_source"], Kind::Data);
    add("drive.force.", &AXES, Kind::Data);
    add("drive.", &["fraction_drop.*", "far_fraction_gradient.*"], Kind::Real);
    add("grid.", &["tolerance"], Kind::Positive);
    add("grid.", &["hold"], Kind::Name(|| vec!["results", "fields"]));
    add("grid.", &["order"], count(2, limits::ORDER, 2));
    add("grid.", &["blocks"], count(1, limits::UNKNOWNS, 1));
    add("grid.", &["modes"], count(1, limits::MODES, 1));
    add("grid.", &["velocities"], count(FEWEST_VELOCITIES, limits::VELOCITIES, 4));
    add("time.", &["end"], Kind::Positive);
    add("time.", &["steps"], count(1, limits::STEPS, 1));
    keys
});

pub fn all() -> impl Iterator<Item = &'static str> {
    KEYS.iter().map(|entry| entry.0.as_str())
}

/// Whether `path` is `table` itself or lies in it, in any letter case.
pub fn is_within(path: &str, table: &str) -> bool {
    path.split_at_checked(table.len())
        .is_some_and(|(start, rest)| (rest.is_empty() || rest.starts_with('.')) && start.eq_ignore_ascii_case(table))
}

pub fn is_table(path: &str) -> bool {
    let path = names::generic(path).to_lowercase();
    path == "initial" || KEYS.iter().any(|(key, _)| key.len() > path.len() && is_within(key, &path))
}

/// The place in a case file at which a table starts.
pub fn first_rank(table: &str) -> usize {
    KEYS.iter().position(|(key, _)| is_within(key, table)).unwrap_or(KEYS.len())
}

/// The end of the span that `geometry.span.0` or `geometry.span.1` names.
pub fn span_end(path: &str) -> Option<usize> {
    ["geometry.span.0", "geometry.span.1"].iter().position(|end| end.eq_ignore_ascii_case(path.trim()))
}

/// The key that `path` stands for. Formulas and tables call `knudsen` `Kn`.
pub fn unalias(path: &str) -> &str {
    if path.trim().eq_ignore_ascii_case("kn") { "knudsen" } else { path }
}

/// The keys of `[initial]`: every field that a gas may have in any geometry.
fn initial_keys() -> Vec<String> {
    let species = Species { name: ANY.into(), fraction: 0.5, internal_heat_capacity: 1.0, ..Species::default() };
    let pairs = vec![Pair::of_rigid_spheres(&species, &species)];
    let gas = Gas::new(&Mixture { species: vec![species; 2], pairs }, Rates::default());
    let catalogues = Geometry::NAMES.map(|(_, geometry)| geometry.chart().fields(&gas));
    catalogues.iter().flat_map(|fields| fields.iter()).map(|field| format!("initial.{}", field.name)).collect()
}

/// A key, as it is properly spelt. The name of a species in it stays as it was typed.
#[derive(Clone, Debug)]
pub struct Key {
    pub path: Cow<'static, str>,
    pub kind: Kind,
    /// Its place in a case file.
    pub rank: usize,
}

impl Key {
    /// The key at `path`, in any letter case, unless it is one of `[initial]`.
    pub fn known(path: &str) -> Option<Self> {
        static RANKS: LazyLock<HashMap<String, usize>> =
            LazyLock::new(|| KEYS.iter().map(|(key, _)| key.to_lowercase()).zip(0..).collect());
        let rank = *RANKS.get(&names::generic(unalias(path)).to_lowercase())?;
        names::check(path).ok()?;
        let (known, kind) = &KEYS[rank];
        let path = names::within(path).map_or(known.as_str().into(), |name| known.replace(ANY, name).into());
        Some(Self { path, kind: *kind, rank })
    }

    /// The key at `path`, in any letter case.
    pub fn find(path: &str) -> Result<Self> {
        Self::for_value(path, None)
    }

    /// The same. If there is no such key, the hint may show where the `value` belongs.
    pub fn for_value(path: &str, value: Option<&Value>) -> Result<Self> {
        static INITIAL: LazyLock<Vec<String>> = LazyLock::new(initial_keys);
        if let Some(key) = Self::known(path) {
            return Ok(key);
        }
        let lower = names::generic(path).to_lowercase();
        let named = |key: &str| key.replace(ANY, names::within(path).unwrap_or("NAME"));
        if is_within(&lower, "initial") && lower != "initial" {
            names::check(path)?;
            let found = INITIAL.iter().find(|key| key.eq_ignore_ascii_case(&lower));
            let key = found.map(|key| Self { path: named(key).into(), kind: Kind::Data, rank: KEYS.len() });
            let help = || suggest(path, INITIAL.iter().map(|key| named(key)));
            return key.ok_or_else(|| Error::input(format!("unknown key `{}`", excerpt(path))).help(help()));
        }
        if let Some((inside, _)) = KEYS.iter().find(|(key, _)| is_within(key, &lower)) {
            names::check(path)?;
            return Err(Error::input(format!("`{}` is a table, not a single value", excerpt(&named(&lower))))
                .help(format!("set a key in it, such as `{}`", excerpt(&named(inside)))));
        }
        Err(hints::unknown(path, value))
    }

    /// Whether `path` is this key, in any spelling.
    pub fn is(&self, path: &str) -> bool {
        let may_differ = matches!(self.path, Cow::Owned(_));
        self.path.eq_ignore_ascii_case(path) || (may_differ && names::folded(&self.path) == names::folded(path))
    }

    /// Whether two different keys say the same thing, so that a case may have only one of them.
    pub fn is_rival(&self, other: &Self) -> bool {
        let convention = |key: &Self| RAREFACTION.iter().position(|name| is_within(&key.path, name));
        let wall = |key: &'_ Self| {
            [".kappa", ".accommodation"]
                .iter()
                .find_map(|name| key.path.strip_suffix(name))
                .and_then(|wall| WALLS.iter().position(|w| *w == wall))
        };
        let conventions_differ = convention(self).zip(convention(other)).is_some_and(|(a, b)| a != b);
        let is_of_species = |whole: &Self, part: &Self| {
            let is_of_vapour = whole.path.rsplit('.').next().is_some_and(|name| OF_VAPOUR.contains(&name));
            is_of_vapour && part.path != whole.path && is_within(&part.path, &whole.path)
        };
        let states = |one: &Self, other: &Self| one.path == "gas.pressure" && other.path == "gas.number_density";
        conventions_differ
            || states(self, other)
            || states(other, self)
            || (self.path != other.path && wall(self).is_some() && wall(self) == wall(other))
            || is_of_species(self, other)
            || is_of_species(other, self)
    }

    /// The value in its proper form, if this key may have it.
    pub fn accept(&self, value: Value) -> Result<Value> {
        let with_unit = units::accept(&self.path, self.kind, &value).transpose();
        with_unit.unwrap_or_else(|| self.kind.accept(value)).map_err(|error| error.about(&format!("`{}`", self.path)))
    }
}

impl Kind {
    /// Whether its values are words, which have no unit.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Title | Self::Model | Self::Name(_) | Self::Gas | Self::Flag)
    }

    pub(super) fn accept(self, value: Value) -> Result<Value> {
        let name = || value.plain().trim().to_lowercase().replace(['_', ' '], "-");
        match self {
            Self::Title => Ok(Value::Text(value.plain())),
            Self::Model if name() == Equations::AUTO => Ok(Value::Text(name())),
            Self::Model => Equations::named(&name()).map(|_| Value::Text(name())),
            Self::Gas => composition::accept(&value.plain()).map(Value::Text),
            Self::Flag => match name().as_str() {
                "true" | "1" => Ok(true.into()),
                "false" | "0" => Ok(false.into()),
                _ => Err(Error::input(format!("`{}` is neither true nor false", excerpt(&value.plain())))
                    .help("write true or false")),
            },
            Self::Name(names) if names().contains(&name().as_str()) => Ok(Value::Text(name())),
            Self::Name(names) => {
                Err(Error::input(format!("unknown name `{}`", excerpt(&value.plain()))).help(suggest(&name(), names())))
            }
            Self::Span => {
                let [from, to] = value.span()?;
                let is_valid =
                    from < to && from.abs() <= limits::MAGNITUDE && (to <= limits::MAGNITUDE || to == f64::INFINITY);
                let error = || {
                    Error::input(format!("{} does not ascend from a finite start", Value::Span([from, to])))
                        .help("write [from, to] with from < to; only `to` may be inf")
                };
                if is_valid { Ok(Value::Span([from + 0.0, to])) } else { Err(error()) }
            }
            Self::Data if matches!(&value, Value::Text(text) if parse_number(text).is_none()) => Ok(value),
            _ => self.accept_number(value.number()?).map(Value::Number),
        }
    }

    fn accept_number(self, x: f64) -> Result<f64> {
        let (is_valid, wanted) = match self {
            Self::Positive => (x > 0.0, Cow::from("a finite number above 0")),
            Self::NonNegative => (x >= 0.0, "a finite number of 0 or more".into()),
            Self::Ratio if x == f64::INFINITY => return Ok(x),
            Self::Ratio => (x >= 0.0, "a number of 0 or more, or inf".into()),
            Self::Fraction => ((0.0..=1.0).contains(&x), "a number from 0 to 1".into()),
            Self::Reversal => ((0.0..2.0).contains(&x), "a number from 0 to below 2".into()),
            Self::Count { from, to, step } => {
                let what = if step == 1 { "a whole number".into() } else { format!("a multiple of {step}") };
                (
                    (from as f64..=to as f64).contains(&x) && x % step as f64 == 0.0,
                    format!("{what} from {from} to the limit of {to}").into(),
                )
            }
            _ => (true, "a finite number".into()),
        };
        if !is_valid || !x.is_finite() {
            return Err(Error::input(format!("{} is out of range", exact(x))).help(format!("use {wanted}")));
        }
        if x != 0.0 && !(1.0 / limits::MAGNITUDE..=limits::MAGNITUDE).contains(&x.abs()) {
            return Err(Error::input(format!("{} is past the limit on magnitudes", exact(x))).help(format!(
                "keep numbers between {:.0e} and {:.0e}",
                1.0 / limits::MAGNITUDE,
                limits::MAGNITUDE
            )));
        }
        Ok(x)
    }
}
