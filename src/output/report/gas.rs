//! The gas as the model has it: in SI units with `[gas]`, and else in those of its species.

use super::json::object;
use super::short;
use crate::setup::{MOLAR_GAS_CONSTANT, Setup};
use serde_json::{Value as Json, json};

/// More than any measurement of a gas has.
const DIGITS: i32 = 6;

/// Its viscosity, conductivity and `gamma`, each with its SI unit.
fn coefficients(setup: &Setup) -> [(&'static str, f64, &'static str); 3] {
    let medium = &setup.medium;
    let conductivity = setup.si.as_ref().map_or_else(|| medium.conductivity(), |si| si.conductivity);
    [
        ("viscosity", medium.mixture.viscosity(), " Pa s"),
        ("conductivity", conductivity, " W/(m K)"),
        ("gamma", medium.gas.gamma(), ""),
    ]
}

/// Each pair's name and diffusion, and whether that is estimated.
fn pairs(setup: &Setup) -> impl Iterator<Item = (String, f64, bool)> {
    let medium = &setup.medium;
    let density = setup.si.as_ref().map_or(1.0, |si| si.pressure / (MOLAR_GAS_CONSTANT * si.temperature));
    let named = medium.pair_names().enumerate();
    named.map(move |(k, name)| (name, medium.mixture.pairs[k].diffusion / density, medium.is_estimated[k]))
}

/// A few lines on the gas, unless it is the paper's.
pub fn lines(setup: &Setup) -> Vec<String> {
    let (medium, has_units) = (&setup.medium, setup.si.is_some());
    if !has_units && medium.gas.is_simple() {
        return Vec::new();
    }
    let what = match &medium.constituents[..] {
        [only] if only.substance.is_some() => only.name.clone(),
        [_] if medium.gas.is_simple() => "taken as pure and monatomic".into(),
        [_] => "pure, with internal energy".into(),
        all => {
            all.iter().map(|own| format!("{} {}", own.name, short(own.fraction, DIGITS))).collect::<Vec<_>>().join(", ")
        }
    };
    let with_unit = |value: f64, unit: &str| short(value, DIGITS) + if has_units { unit } else { "" };
    let values = coefficients(setup).map(|(name, value, unit)| format!("{name} {}", with_unit(value, unit)));
    let mut lines = vec![format!("gas: {what}; {}", values.join(", "))];
    lines.extend(pairs(setup).map(|(name, diffusion, is_estimated)| {
        format!(
            "diffusion of {name}: {}{}",
            with_unit(diffusion, " m^2/s"),
            if is_estimated { ", estimated" } else { "" }
        )
    }));
    lines
}

pub fn json(setup: &Setup) -> Json {
    let medium = &setup.medium;
    let mut gas = object(coefficients(setup).map(|(name, value, _)| (name, json!(value))));
    gas["molar_mass"] = json!(medium.mixture.mean_mass());
    gas["fractions"] = object(medium.constituents.iter().map(|own| (&own.name, json!(own.fraction))));
    gas["diffusion"] = object(pairs(setup).map(|(name, diffusion, _)| (name, json!(diffusion))));
    gas["estimated"] = pairs(setup).filter(|pair| pair.2).map(|pair| pair.0).collect();
    gas
}
