//! The dimension of each key and field, and the SI value of the paper's unit for it.

use super::{Measure, Unit, span};
use crate::case::keys::{Kind, is_within};
use crate::case::{Value, names};
use crate::error::{Error, Result, excerpt};
use crate::model::gas::Species;
use crate::setup::Reference;
use crate::substances::Substance;
use crate::text::rounded;

/// By the last part of a key's path: the SI symbols of what it may be given as, and an example.
/// The first symbol is what a bare number stands for.
const KEYS: [(&str, &[&str], &str); 26] = [
    ("molar_mass", &["kg/mol"], "39.948 g/mol"),
    ("pressure", &["Pa"], "0.04 mbar"),
    ("number_density", &["m^-3"], "2.5e19 cm^-3"),
    ("temperature", &["K"], "20 degC"),
    ("viscosity", &["Pa s"], "1 mPa s"),
    ("length", &["m"], "2.5 um"),
    ("span", &["m"], "2.5 um"),
    ("period", &["m"], "0.1 mm"),
    ("end", &["s"], "2 us"),
    ("frequency", &["rad/s"], "14 kHz\" or \"88000 rad/s"),
    ("velocity", &["m/s"], "0.25 m/s"),
    ("far_velocity", &["m/s"], "0.25 m/s"),
    ("far_temperature_gradient", &["K/m"], "100 K/cm"),
    ("temperature_drop", &["K/m"], "100 K/cm"),
    ("pressure_drop", &["Pa/m"], "10 Pa/m"),
    ("force", &["N/m^3", "m/s^2"], "10 N/m^3"),
    ("mass_source", &["kg/(m^3 s)"], "1 kg/(m^3 s)"),
    ("heat_source", &["W/m^3"], "1000 W/m^3"),
    ("conductivity", &["W/(m K)"], "0.6 W/(m K)"),
    ("latent_heat", &["J/kg", "J/mol"], "2450 kJ/kg"),
    ("heating", &["W/m^2"], "1000 W/m^2"),
    ("density", &["kg/m^3"], "1000 kg/m^3"),
    ("diameter", &["m"], "0.36 nm"),
    ("diffusion", &["m^2/s"], "0.24 cm^2/s"),
    ("fraction_drop", &["m^-1"], "0.1 cm^-1"),
    ("far_fraction_gradient", &["m^-1"], "0.1 cm^-1"),
];

/// A moment of degree `n` in the molecules' velocity has the unit `rho (RT)^(n/2)`.
const FIELDS: [(&[&str], &str); 7] = [
    (&["rho"], "kg/m^3"),
    (&["T", "temperature"], "K"),
    (&["v"], "m/s"),
    (&["p", "sigma", "pressure"], "Pa"),
    (&["q", "m"], "W/m^2"),
    (&["R", "Delta", "Phi"], "Pa m^2/s^2"),
    (&["Psi", "Omega"], "Pa m^3/s^3"),
];

fn field_entry(name: &str) -> Option<&'static (&'static [&'static str], &'static str)> {
    let tensor = name.rsplit('.').next()?.split(['_', '~']).next()?;
    FIELDS.iter().find(|entry| entry.0.contains(&tensor))
}

/// The SI symbol of a field, such as `v_x`, or of a coordinate that is a length.
pub fn field_symbol(name: &str) -> Option<&'static str> {
    if ["x", "y", "z", "r"].contains(&name) { Some("m") } else { field_entry(name).map(|entry| entry.1) }
}

/// The last part of a path that is no axis, end of the span or species.
fn last_part(path: &str) -> &str {
    let is_named_last = names::generic(path).ends_with(names::ANY);
    let path = path.rsplit_once('.').filter(|_| is_named_last).map_or(path, |parts| parts.0);
    path.rsplit('.').find(|part| !["x", "y", "z", "r", "theta", "phi", "0", "1"].contains(part)).unwrap_or(path)
}

fn entry(path: &str) -> Option<(&'static [&'static str], String)> {
    if let Some(field) = path.strip_prefix("initial.") {
        return field_entry(field).map(|entry| (std::slice::from_ref(&entry.1), format!("300 {}", entry.1)));
    }
    if path.ends_with(".velocity.phi") {
        return Some((&["m/s", "rad/s"], "0.25 m/s\" or \"3000 rpm".into()));
    }
    KEYS.iter().find(|entry| entry.0 == last_part(path)).map(|entry| (entry.1, entry.2.into()))
}

/// The SI symbols of what a key may be given as, with that of a bare number first. A pure number has none.
pub fn key_symbols(path: &str) -> &'static [&'static str] {
    entry(path).map_or(&[], |entry| entry.0)
}

/// Whether a key describes the gas itself. With `[gas]`, its bare number is then in SI.
pub fn is_in_si(path: &str) -> bool {
    ["gas", "species", "pairs"].iter().any(|table| is_within(path, table))
}

/// Whether a key, a field or a result is a deviation from a reference that is not zero. Its unit is
/// that reference, so the whole value is one more.
pub fn is_absolute(name: &str) -> bool {
    let whole = ["temperature", "pressure", "normal_stress", "rho", "p", "T", "T_translation", "T_internal"];
    // A duct with ends has whole values: in its keys, in its results, and in its fields, which no table names.
    let is_of_duct = ["ends", "inlet", "outlet", "pressure", "temperature"].iter().any(|start| is_within(name, start));
    !name.starts_with("gas.") && !is_of_duct && whole.contains(&last_part(name))
}

/// The whole value that a bare 0 in a key stands for, in the key's own unit. A species' pressure at a wall
/// is a share of the whole pressure.
pub fn key_zero(gas: &Reference, path: &str) -> f64 {
    let species = names::within(path).filter(|_| is_within(path, "walls")).and_then(|name| gas.place_of(name));
    f64::from(is_absolute(path)) * species.map_or(1.0, |species| gas.fractions[species])
}

/// The SI value of a bare 1 in a key, as a quantity in `unit`.
pub fn key_scale(gas: &Reference, path: &str, unit: Unit) -> f64 {
    if let Some((scale, _)) = path.strip_prefix("initial.").and_then(|field| gas.field_unit(field)) {
        return scale;
    }
    let mass = names::within(path).and_then(|name| gas.species(name)).map_or(1.0, |own| own.mass);
    match last_part(path) {
        _ if is_in_si(path) => 1.0,
        "latent_heat" if unit.is_like("J/kg") => gas.scale(unit) / mass,
        "conductivity" => gas.conductivity,
        "viscosity" => gas.viscosity,
        _ => gas.scale(unit),
    }
}

impl Reference {
    /// The SI value of the paper's unit for whatever `unit` measures. They all follow from
    ///
    /// ```text
    /// mass = p L^3 / RT,      length = L,      time = L / sqrt(RT),      temperature = T
    /// ```
    pub fn scale(&self, unit: Unit) -> f64 {
        let [kg, m, s, kelvin, mol, _] = unit.dimension;
        let mass = kg + mol;
        self.pressure.powi(mass)
            * self.length.powi(3 * mass + m + s)
            * self.speed.powi(-2 * mass - s)
            * self.temperature.powi(kelvin)
            / self.molar_mass.powi(mol)
    }

    /// A species of a mixture.
    fn place_of(&self, name: &str) -> Option<usize> {
        self.gas.named_species().position(|(_, own)| Substance::are_same(&own.name, name))
    }

    fn species(&self, name: &str) -> Option<&Species> {
        Some(&self.gas.species()[self.place_of(name)?])
    }

    /// The SI value and the symbol of the unit of a field, or of a coordinate that is a length. The fields of
    /// one species are relative to its own density and pressure.
    pub fn field_unit(&self, name: &str) -> Option<(f64, &'static str)> {
        let (species, own) = name.split_once('.').map_or((None, name), |(name, own)| (self.species(name), own));
        if name == "rarefaction" || (species.is_some() && own.starts_with("fraction")) {
            return Some((1.0, ""));
        }
        let symbol = field_symbol(own)?;
        let share = species.map_or(1.0, |species| match symbol {
            "K" | "m/s" => 1.0,
            "kg/m^3" => species.fraction * species.mass,
            _ => species.fraction,
        });
        Some((share * self.scale(Unit::of(symbol)), symbol))
    }
}

/// The error for a unit in a case that has nothing to convert it with.
pub(super) fn needs_gas(text: &str) -> Error {
    Error::input(format!("{} has a unit, so the case needs [gas] in place of a Knudsen number", excerpt(text))).help(
        "add [gas] with name = \"argon\", pressure = \"1 atm\" and temperature = \"20 degC\", or write a bare number",
    )
}

impl Measure {
    /// The measure that a key is given, if it has a unit. That must be of the key's dimension.
    pub fn for_key(path: &str, value: &Value) -> Result<Option<Self>> {
        if !matches!(value, Value::Text(_)) {
            return Ok(None);
        }
        let Some((symbols, example)) = entry(path) else {
            let Ok(Some(measure)) = Self::of(value) else { return Ok(None) };
            return Err(Error::input(format!("this is a pure number, but has the unit `{}`", measure.symbol))
                .help("leave the unit out, as in 0.5"));
        };
        let Some(measure) = Self::of(value).map_err(|error| error.also(&format!("an example is \"{example}\"")))?
        else {
            return Ok(None);
        };
        if !symbols.iter().any(|symbol| measure.unit.is_like(symbol)) {
            let wanted = symbols.join(" or ");
            return Err(Error::input(format!("the unit `{}` does not have the dimension of {wanted}", measure.symbol))
                .help(format!("write it like \"{example}\"")));
        }
        Ok(Some(measure))
    }
}

/// The value in its proper form if it has a unit that the key may have, or `None` if it has no unit.
pub fn accept(path: &str, kind: Kind, value: &Value) -> Result<Option<Value>> {
    match kind {
        _ if kind.is_text() => return Ok(None),
        Kind::Span => return span::accept(value),
        _ => {}
    }
    let Some(measure) = Measure::for_key(path, value)? else {
        let is_of_end = is_within(path, "ends") && !value.number().is_ok_and(|number| number == 0.0);
        return match entry(path).filter(|_| is_of_end || last_part(path) == "density") {
            Some((_, example)) => Err(Error::input("this needs its unit").help(format!("write it like \"{example}\""))),
            None => Ok(None),
        };
    };
    if !matches!(kind, Kind::Data) || measure.si().is_some() {
        let si = measure.constant()?;
        kind.accept(si.into()).map_err(|error| error.about(&format!("\"{}\" in SI units", excerpt(&measure.text))))?;
        if is_absolute(path) && si < 0.0 {
            return Err(Error::input(format!("\"{}\" is below absolute zero", excerpt(&measure.text)))
                .help("with a unit, give the whole value and not its difference from the gas's"));
        }
    }
    Ok(Some(measure.text.into()))
}

/// A reading of a coordinate, in radians or in units of the reference length.
pub fn coordinate(gas: Option<&Reference>, name: &str, reading: f64, unit: Unit) -> Result<f64> {
    let is_angle = ["theta", "phi"].iter().any(|angle| angle.eq_ignore_ascii_case(name));
    let (symbol, example) = if is_angle { ("rad", "45deg") } else { ("m", "3um") };
    if !unit.is_like(symbol) {
        return Err(Error::input(format!("the unit of `{}` does not have the dimension of {symbol}", excerpt(name)))
            .help(format!("write it like {}={example}", excerpt(name))));
    }
    let scale = if is_angle { 1.0 } else { gas.ok_or_else(|| needs_gas(&format!("`{name}`")))?.length };
    Ok(rounded(unit.to_si(reading) / scale))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::Case;
    use approx::assert_relative_eq;

    /// The scales are written out from their definitions, for argon at 300 K with a Prandtl number of 2/3.
    #[test]
    fn what_lies_behind_a_wall_has_its_scale() -> Result<()> {
        let gas = Case::shipped("argon-particle")?.reading(&[])?.setup.si.unwrap();
        let constant: f64 = 8.314_462_618 / 0.039_948;
        let keys = [
            ("conductivity", "0.6 W/(m K)", 0.6 / (3.75 * constant * 22.7e-6)),
            ("viscosity", "1 mPa s", 1e-3 / 22.7e-6),
            ("latent_heat", "2450 kJ/kg", 2450e3 / (constant * 300.0)),
            ("latent_heat", "6.4 kJ/mol", 6400.0 / (8.314_462_618 * 300.0)),
            ("heating", "1000 W/m^2", 1000.0 / (101_325.0 * (constant * 300.0).sqrt())),
        ];
        for (name, text, bare) in keys {
            let path = format!("walls.inner.{name}");
            let measure = Measure::for_key(&path, &text.into())?.unwrap();
            assert_relative_eq!(measure.constant()? / key_scale(&gas, &path, measure.unit), bare, max_relative = 1e-9);
        }
        Ok(())
    }
}
