//! The error for a key that does not exist. Its hint never leads to a key that holds another quantity.

use super::keys::{self, is_table};
use super::names::{self, ANY};
use super::units::{Measure, span};
use super::{Case, Value};
use crate::error::{Error, excerpt};
use crate::geometry::Geometry;
use crate::text::exact;

/// What a hint calls a wall, until the geometry is known.
const ANY_WALL: &str = "walls.NAME";

/// Words for a size that the span gives, each with the end of the span over that size.
const ROUND_SIZES: [(&str, f64); 2] = [("radius", 1.0), ("diameter", 0.5)];
const FLAT_SIZES: [&str; 5] = ["gap", "height", "width", "spacing", "distance"];

/// Words that have several meanings, or that are like the key of another quantity, with where each thing goes.
const WORDS: [(&str, &str); 17] = [
    ("delta", "the rarefaction parameter is `rarefaction`, above the first [table]"),
    ("omega", "the angular frequency is `frequency`, above the first [table]"),
    ("period", "a length that repeats is geometry.period, and an oscillation takes its `frequency`"),
    ("step", "time.steps is the number of steps, and not their length"),
    ("pressure_gradient", "drive.pressure_drop is minus the gradient along a duct"),
    (
        "temperature_gradient",
        "drive.temperature_drop is minus the gradient along a duct, and that around a sphere is drive.far_temperature_gradient",
    ),
    ("heat_flux", "the heat that a surface is given is walls.NAME.heating"),
    ("thermal_conductivity", "the gas's is gas.conductivity, and a body's is walls.inner.conductivity"),
    ("molecular_weight", "the gas's is gas.molar_mass, as in \"39.948 g/mol\""),
    (
        "pressure",
        "the gas's is gas.pressure, a gradient is drive.pressure_drop, a duct's end has ends.inlet.pressure, and a wall's own is its vapour's",
    ),
    (
        "temperature",
        "the gas's is gas.temperature, a wall's is walls.NAME.temperature, and a gradient is drive.temperature_drop",
    ),
    ("velocity", "a stream is drive.far_velocity, and a wall moves with walls.NAME.velocity"),
    ("viscosity", "the gas's is gas.viscosity, and a liquid drop's is walls.inner.viscosity"),
    ("conductivity", "the gas's is gas.conductivity, and a body's is walls.inner.conductivity"),
    ("density", "the gas takes gas.pressure or gas.number_density, and a body's is walls.inner.density"),
    (
        "length",
        "a duct's is geometry.length, the size across the gas is geometry.span, and gas.length is the unit of bare lengths",
    ),
    ("diameter", "a molecule's is species.NAME.diameter, and a body's or a pipe's goes into geometry.span"),
];

/// Half or all of a size as it would be typed, with its unit.
fn typed(value: Option<&Value>, share: f64) -> Option<String> {
    let (reading, symbol) = match Measure::of(value?).ok()? {
        Some(measure) => (measure.reading, Some(measure.symbol)),
        None => (value?.clone(), None),
    };
    let number = exact(share * reading.number().ok().filter(|number| number.is_normal())?);
    Some(symbol.map_or_else(|| number.clone(), |symbol| format!("\"{number} {symbol}\"")))
}

/// The span to type for a `word` such as `outer_radius`, if it names a size.
fn span_for(word: &str, value: Option<&Value>) -> Option<String> {
    let mut parts = word.split(['_', '-']);
    if parts.clone().any(|part| FLAT_SIZES.contains(&part)) {
        let gap = typed(value, 1.0).unwrap_or_else(|| "GAP".into());
        return Some(format!("the size goes into geometry.span: write span = [0, {gap}] for the gap of a channel"));
    }
    let (_, share) = parts.find_map(|part| ROUND_SIZES.into_iter().find(|size| size.0 == part))?;
    let radius = typed(value, share).unwrap_or_else(|| "RADIUS".into());
    Some(format!(
        "the radius goes into geometry.span: write span = [0, {radius}] for the inside of a pipe or a sphere, \
         or span = [{radius}, inf] for the outside"
    ))
}

/// Whether a `word` is a `name` with a slip of the pen, or cut short. A name that is only like it may be another quantity's.
fn is_misspelling(word: &str, name: &str) -> bool {
    /// One slip is allowed for so many letters.
    const LETTERS: usize = 4;
    const MOST_SLIPS: usize = 2;
    let name = name.to_lowercase();
    let slips = strsim::damerau_levenshtein(&word.replace(['-', ' '], "_"), &name);
    slips <= (name.len() / LETTERS).clamp(1, MOST_SLIPS) || (word.len() >= LETTERS && name.starts_with(word))
}

fn last_word(key: &str) -> &str {
    key.trim_end_matches(".*").rsplit('.').next().unwrap_or(key)
}

/// For a `path` with the `value` that it was given. Its first unknown word is compared with those of its own table.
pub fn unknown(path: &str, value: Option<&Value>) -> Error {
    let error = Error::input(format!("unknown key `{}`", excerpt(path)));
    let lower = excerpt(path.trim()).to_lowercase();
    let parts: Vec<&str> = lower.split('.').collect();
    let known = (0..parts.len()).take(4).take_while(|&n| n == 0 || is_table(&parts[..n].join("."))).last().unwrap_or(0);
    let (table, word) = (parts[..known].join("."), parts[known]);
    let prefix: String = path.trim().split_inclusive('.').take(known).map(excerpt).collect();
    let start = if known == 0 { String::new() } else { format!("{}.", names::generic(&table)) };
    let mut names: Vec<&str> = Vec::new();
    for name in keys::all().filter_map(|key| key.strip_prefix(&start)?.split('.').next()) {
        names.extend((!names.contains(&name) && name != ANY).then_some(name));
    }
    names.extend((known == 0).then_some("initial"));

    let is_of_gas = ["gas", "species", "pairs"].contains(&parts[0]);
    if let Some(span) = span_for(word, value).filter(|_| !is_of_gas) {
        return error.help(span);
    }
    let is_here = names.iter().any(|name| name.eq_ignore_ascii_case(word));
    if let Some((_, places)) = WORDS.into_iter().find(|entry| entry.0 == word && !is_here) {
        return error.help(places);
    }
    // The last word of a rate or of a component names no quantity.
    let is_quantity = |key: &&str| !["prandtl.", ".velocity.", ".force."].iter().any(|part| key.contains(part));
    let elsewhere = keys::all().filter(is_quantity).filter(|key| last_word(key).eq_ignore_ascii_case(word));
    if let Some(key) = elsewhere.min_by_key(|key| key.contains(ANY)).filter(|_| !is_here) {
        let place = if key.contains('.') { "" } else { " It goes above the first [table]." };
        let key = key.replace(ANY, "NAME").replace(keys::WALLS[0], ANY_WALL);
        return error.help(format!("did you mean `{key}`?{place}"));
    }
    let slips = |name: &&&str| strsim::damerau_levenshtein(word, &name.to_lowercase());
    match names.iter().filter(|name| is_misspelling(word, name)).min_by_key(slips) {
        Some(name) if !is_here => error.help(format!("did you mean `{prefix}{name}`?")),
        Some(name) => error.help(format!("`{prefix}{name}` takes one value, and has no keys of its own")),
        None => error.help(format!("choose from {}", names.join(", "))),
    }
}

impl Case {
    /// Puts one of its own walls into a hint that speaks of any.
    pub(super) fn with_own_wall(&self, error: Error) -> Error {
        let Some((_, ends)) = self.get("geometry.kind").zip(self.get(span::KEY).and_then(span::ends)) else {
            return error;
        };
        let geometry = self.chosen("geometry.kind", &Geometry::NAMES);
        let from = Measure::of(&ends[0]).ok().flatten().map_or_else(|| ends[0].number().ok(), |own| own.si());
        let side = usize::from(geometry != Geometry::Channel && from == Some(0.0));
        error.rephrased(ANY_WALL, &format!("walls.{}", geometry.chart().walls[side]))
    }
}
