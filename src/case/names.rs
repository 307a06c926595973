//! The names of species within keys, as in `species.He.fraction` or `walls.inner.evaporation.H2O`.

use crate::error::{Error, Result, excerpt};
use crate::substances::Substance;

/// What stands for a name in the list of keys.
pub const ANY: &str = "*";
/// A species with one of these names would have results that read as another's.
const RESERVED: [&str; 5] = ["gas", "lower", "upper", "inner", "outer"];

/// The text before the name in a path, that name, and the text after it.
fn split(path: &str) -> Option<[&str; 3]> {
    let parts: Vec<&str> = path.trim().split('.').collect();
    let is = |k: usize, word: &str| parts[k].eq_ignore_ascii_case(word);
    let place = match parts.len() {
        2.. if is(0, "species") || is(0, "pairs") => 1,
        3 if is(0, "initial") => 1,
        3 if is(0, "drive") && !is(1, "force") => 2,
        4 if is(0, "walls") && !is(2, "velocity") => 3,
        _ => return None,
    };
    let (before, rest) = path.trim().split_at(parts[..place].iter().map(|part| part.len() + 1).sum());
    Some([before, parts[place], &rest[parts[place].len()..]])
}

/// The name of the species or the pair in a path.
pub fn within(path: &str) -> Option<&str> {
    split(path).map(|parts| parts[1])
}

/// The path with [`ANY`] in the place of its name.
pub fn generic(path: &str) -> String {
    split(path).map_or_else(|| path.trim().into(), |[before, _, after]| [before, ANY, after].concat())
}

/// One spelling for all paths that mean the same. A pair may have its species in either order.
pub fn folded(path: &str) -> String {
    let Some([before, name, after]) = split(path) else { return path.trim().to_lowercase() };
    let mut names: Vec<String> = name.split('-').map(Substance::folded_name).collect();
    names.sort();
    [before, &names.join("-"), after].concat().to_lowercase()
}

/// Refuses a path whose name is not that of a species, or for a pair, of two.
pub fn check(path: &str) -> Result<()> {
    let Some([before, name, _]) = split(path) else { return Ok(()) };
    let is_pair = before.eq_ignore_ascii_case("pairs.");
    let is_name = |own: &str| {
        let is_reserved = RESERVED.iter().any(|word| word.eq_ignore_ascii_case(own));
        !own.is_empty() && own.chars().all(|c| c.is_ascii_alphanumeric()) && !is_reserved
    };
    let help = match name.split_once('-') {
        None if !is_pair && is_name(name) => return Ok(()),
        Some((first, second))
            if is_pair && is_name(first) && is_name(second) && !Substance::are_same(first, second) =>
        {
            return Ok(());
        }
        _ if is_pair => "join the names of two different species with a hyphen, as in pairs.He-Xe",
        _ => "use letters and digits, as in CO2, but not `gas` or a wall's name",
    };
    let what = if is_pair { "a pair" } else { "a species" };
    Err(Error::input(format!("`{}`: `{}` cannot name {what}", excerpt(path), excerpt(name))).help(help))
}
