//! What the heading of a column may mean.

use super::Target;
use crate::case::keys::{self, Key, Kind};
use crate::case::units::{Unit, key_symbols};
use crate::error::{Error, Result, suggest};

/// What a column holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Coordinate(&'static str),
    /// A key, and whether its values must be numbers.
    Key(String, bool),
    Target(Target),
    Ignored,
}

/// The units of a column's numbers.
#[derive(Clone, Debug, PartialEq)]
pub enum Units {
    /// The paper's.
    Bare,
    /// `NAME_si`.
    Si,
    /// `NAME [symbol]`.
    Named(Unit, String),
}

#[derive(Clone, Debug)]
pub struct Column {
    pub role: Role,
    pub units: Units,
    /// The column holds this multiple of its role.
    pub factor: f64,
}

impl Role {
    /// Whether it gives the Knudsen number, in any convention.
    pub fn is_rarefaction(&self) -> bool {
        matches!(self, Self::Key(key, _) if keys::RAREFACTION.contains(&key.as_str()))
    }
}

impl Column {
    pub const IGNORED: Self = Self { role: Role::Ignored, units: Units::Bare, factor: 1.0 };

    /// The symbol that follows each number of a key's column, if any.
    pub fn key_symbol(&self, key: &str) -> Result<Option<&str>> {
        match &self.units {
            Units::Bare => Ok(None),
            Units::Named(_, symbol) => Ok(Some(symbol)),
            Units::Si if key == "frequency" => Err(Error::input("`frequency_si` could be in Hz or in rad/s")
                .help("try --column 'frequency_si=frequency [Hz]'")),
            Units::Si => Ok(key_symbols(key).first().copied()),
        }
    }
}

/// A heading's name, and what it has in brackets at its end.
pub fn split_brackets(heading: &str) -> (&str, Option<&str>) {
    let heading = heading.trim();
    let inside = |open: char, close: char| heading.strip_suffix(close)?.split_once(open);
    inside('[', ']')
        .or_else(|| inside('(', ')'))
        .map_or((heading, None), |(name, unit)| (name.trim(), Some(unit.trim())))
}

/// The units that brackets state, if they hold a unit.
pub fn stated(symbol: &str) -> Option<Units> {
    if ["", "-", "1"].contains(&symbol) {
        return Some(Units::Bare);
    }
    Unit::parse(symbol).map(|unit| Units::Named(unit, symbol.into()))
}

/// The names that a header may have.
pub struct Vocabulary {
    pub coordinates: [&'static str; 3],
    pub targets: Vec<(String, bool)>,
    pub is_transient: bool,
}

impl Vocabulary {
    fn role(&self, name: &str) -> Option<Role> {
        let name = match name {
            "kn" => "knudsen",
            "\u{3b8}" => "theta",
            "\u{3c6}" | "\u{3d5}" => "phi",
            other => other,
        };
        if let Some(coordinate) = self.coordinates.into_iter().find(|&coordinate| coordinate == name) {
            return Some(Role::Coordinate(coordinate));
        }
        if let Some(target) = Target::among(&self.targets, name) {
            return Some(Role::Target(target));
        }
        // The other arrays that a sweep or a run writes.
        let is_error = name.strip_suffix("_error").is_some_and(|stem| Target::among(&self.targets, stem).is_some());
        if is_error
            || ["status", "reason", "warning_names", "unknowns", "out_of_range", "model_used", "weight"].contains(&name)
        {
            return Some(Role::Ignored);
        }
        if keys::span_end(name).is_some() {
            return Some(Role::Key(name.into(), true));
        }
        let key = Key::known(name)?;
        let takes_text = key.kind.is_text() || matches!(key.kind, Kind::Span | Kind::Data);
        Some(Role::Key(key.path.into(), !takes_text))
    }

    /// The column that a heading such as `y`, `y [mm]` or `drag_si` names.
    pub fn column(&self, heading: &str) -> Option<Column> {
        let (name, symbol) = split_brackets(heading);
        // A hyphen stands for an underscore, but between the two species of a pair.
        let separators: &[char] = if keys::is_within(name, "pairs") { &[' '] } else { &[' ', '-'] };
        let name = name.to_lowercase().replace(separators, "_");
        let without_si = ["", "_re", "_im"]
            .into_iter()
            .find_map(|part| Some(format!("{}{part}", name.strip_suffix(part)?.strip_suffix("_si")?)));
        let units = match symbol {
            Some(symbol) => stated(symbol)?,
            None if without_si.is_some() => Units::Si,
            None => Units::Bare,
        };
        Some(Column { role: self.role(without_si.as_deref().unwrap_or(&name))?, units, factor: 1.0 })
    }

    pub fn suggest(&self, heading: &str) -> String {
        let targets = self.targets.iter().map(|target| target.0.as_str());
        suggest(
            split_brackets(heading).0,
            self.coordinates.into_iter().chain(["knudsen", "rarefaction"]).chain(targets),
        )
    }
}
