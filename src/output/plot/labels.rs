//! What a picture calls the results, keys and coordinates. `symbols` then sets the symbols among the words.

use crate::case::units::is_absolute;
use crate::output::files::dataset::{Values, Variable};
use std::f64::consts::PI;

/// The names that have a symbol.
const SYMBOLS: [(&str, &str); 12] = [
    ("knudsen", "Kn"),
    ("rarefaction", "δ"),
    ("sone_k", "Sone's k"),
    ("knudsen_hs", "Kn of hard spheres"),
    ("mass_flow", "mass flow M"),
    ("heat_flow", "heat flow Q"),
    ("G_P", "G_P"),
    ("G_T", "G_T"),
    ("drag_ratio", "drag over Stokes'"),
    ("time.end", "end time"),
    ("geometry.span.0", "start of the span"),
    ("geometry.span.1", "end of the span"),
];
/// Enough to tell the settings of a sweep apart.
const DIGITS: i32 = 4;
/// The largest denominator of an angle that is written as a fraction of pi: that of the usual mesh.
const FINEST_FRACTION: u32 = 64;

/// A result, a key, a field or a coordinate in words and symbols.
pub fn name(name: &str) -> String {
    for (suffix, part) in [("_re", "Re"), ("_im", "Im")] {
        if let Some(whole) = name.strip_suffix(suffix) {
            return format!("{part} {}", self::name(whole));
        }
    }
    let name = name.trim_start_matches("walls.").trim_start_matches("drive.").trim_start_matches("species.");
    let name = name.trim_start_matches("ends.");
    if let Some(entry) = SYMBOLS.iter().find(|entry| entry.0 == name) {
        return entry.1.into();
    }
    match name.split_once('.') {
        Some(("velocity", axis)) => format!("velocity v_{axis}"),
        Some((table, rest)) => format!("{table} {}", self::name(rest)),
        None if super::symbols::is_field(name) => name.into(),
        None => name.strip_prefix("shear_").map_or_else(|| name.replace('_', " "), |axis| format!("shear τ_{axis}")),
    }
}

/// A value that is a name, such as a model's, as it is written in prose.
pub fn choice(text: &str) -> String {
    let is_system = text.strip_prefix(['r', 'h']).is_some_and(|count| count.parse::<u32>().is_ok());
    if is_system || ["nsf", "bgk"].contains(&text) { text.to_uppercase() } else { text.into() }
}

pub fn number(x: f64) -> String {
    super::scale::number(x, DIGITS)
}

/// The value of a coordinate or a key; for an angle, a fraction of pi if it is one.
pub fn value(name: &str, x: f64) -> String {
    let is_whole = |below: &u32| ((x / PI * f64::from(*below) + 0.5).rem_euclid(1.0) - 0.5).abs() < 1e-9;
    let below = (1..=FINEST_FRACTION).find(is_whole).filter(|_| ["theta", "phi"].contains(&name) && x > 1e-6);
    let Some(below) = below else { return number(x) };
    let above = (x / PI * f64::from(below)).round();
    let above = if above == 1.0 { "π".into() } else { format!("{above}π") };
    if below == 1 { above } else { format!("{above}/{below}") }
}

/// What a key or an axis is called if its values have this `unit`.
pub fn key(key: &str, unit: Option<&str>) -> String {
    match key {
        "frequency" if unit.is_some_and(|unit| !unit.contains("rad")) => "f".into(),
        "frequency" => "ω".into(),
        other => name(other),
    }
}

/// What an axis or an array is called, with the unit of its shown values.
pub fn with_unit(variable: &Variable) -> String {
    let own = super::symbols::own_name(&variable.name);
    let is_deviation = variable.attribute("si_factor").is_some() && is_absolute(own);
    let species = variable.name.split_once('.').map_or_else(String::new, |parts| format!("{} ", parts.0));
    let name = if is_deviation && super::symbols::is_field(own) {
        format!("{species}Δ{}", own.replace("rho", "ρ"))
    } else {
        key(&variable.name, variable.unit().as_deref())
    };
    variable.label(&name)
}

/// One value of an axis, without its unit.
pub fn tick(axis: &Variable, k: usize) -> String {
    match &axis.values {
        Values::Text(values) => choice(&values[k]),
        values => value(&axis.name, axis.shown().0 * values.at(k).re),
    }
}

/// A coordinate or a key with one of its values.
pub fn setting(axis: &Variable, k: usize) -> String {
    match &axis.values {
        Values::Text(_) => tick(axis, k),
        _ => format!("{} = {} {}", key(&axis.name, axis.unit().as_deref()), tick(axis, k), axis.shown().1)
            .trim_end()
            .into(),
    }
}
