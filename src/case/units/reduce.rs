//! Turns a case with units and a named gas into one of bare numbers.

use super::dimensions::needs_gas;
use super::{Measure, is_in_si, key_scale, key_zero, span};
use crate::case::conventions;
use crate::case::keys::{Key, Kind};
use crate::case::{Case, Entry, Value};
use crate::error::{Error, Result, excerpt};
use crate::geometry::Geometry;
use crate::setup::{MOLAR_GAS_CONSTANT, Medium, Reference};
use crate::substances::AVOGADRO;
use crate::text::{exact, rounded};

impl Entry {
    fn measure(&self) -> Option<Measure> {
        let may_have_unit = !self.key.kind.is_text() && !matches!(self.key.kind, Kind::Span);
        may_have_unit.then(|| Measure::of(&self.value).ok()?).flatten()
    }

    fn has_unit(&self) -> bool {
        matches!((self.key.kind, &self.value), (Kind::Span, Value::Text(_))) || self.measure().is_some()
    }
}

/// An end of the span in metres, if it has a unit.
fn metres(end: &Value) -> Option<f64> {
    Measure::of(end).ok()??.si()
}

impl Case {
    /// With `[gas]`, a bare molar mass of 1 or more was meant in g/mol. One with its unit may be that of a cluster.
    fn check_bare_masses(&self) -> Result<()> {
        for Entry { key, value, .. } in self.entries.iter().filter(|own| own.key.path.ends_with(".molar_mass")) {
            if let (&Value::Number(mass @ 1.0..), true) = (value, self.has_gas()) {
                let help = "a bare number is in kg/mol; give its unit, as in \"39.948 g/mol\"";
                return self.require(false, &key.path, &format!("no gas weighs {mass} kg/mol"), help);
            }
        }
        Ok(())
    }

    /// The same case in bare numbers, with the mass and the viscosity of its gas written out; and that gas.
    pub(in crate::case) fn reduced(&self) -> Result<(Self, Medium)> {
        self.check_bare_masses()?;
        let mut case = self.clone();
        for entry in case.entries.iter_mut().filter(|entry| is_in_si(&entry.key.path)) {
            let Some(si) = entry.measure().and_then(|measure| measure.si()) else { continue };
            if !self.has_gas() {
                return Err(self.blame(&entry.key.path, needs_gas(&entry.value.to_string())));
            }
            entry.value = si.into();
        }
        if self.has_ends() {
            self.check_duct_keys()?;
            case.imply_state_of_ends()?;
        }
        if let (Some(density), Some(kelvins)) = (case.number("gas.number_density"), case.number("gas.temperature")) {
            let pressure = density * MOLAR_GAS_CONSTANT / AVOGADRO * kelvins;
            case.imply("gas.pressure", pressure).map_err(|error| self.blame("gas.number_density", error))?;
        }
        let medium = case.medium()?;
        if self.has_gas() {
            case.complete_gas(&medium)?;
        }
        for k in 0..case.entries.len() {
            let entry = &case.entries[k];
            if !entry.has_unit() {
                continue;
            }
            let blame = |error| self.blame(&entry.key.path, error);
            let gas = if self.has_gas() { conventions::knudsen(&case, &medium)?.2 } else { None };
            let gas = gas.ok_or_else(|| blame(needs_gas(&entry.value.to_string().replace('\\', ""))))?;
            let bare = match entry.measure() {
                Some(measure) => Ok(case.bare(&gas, &entry.key.path, &measure)),
                None => bare_span(&gas, &entry.value),
            };
            case.entries[k].value = bare.and_then(|bare| entry.key.kind.accept(bare)).map_err(blame)?;
        }
        Ok((case, medium))
    }

    /// ```text
    /// bare = SI / scale,      or (SI - reference) / scale for a whole temperature, pressure or density
    /// ```
    ///
    /// A wall that turns at the rate `omega` has the velocity `omega` times its distance from the axis.
    fn bare(&self, gas: &Reference, path: &str, measure: &Measure) -> Value {
        let scale = key_scale(gas, path, measure.unit);
        let reference = key_zero(gas, path) * scale;
        let bare = match measure.si() {
            Some(si) => Value::Number(rounded((si - reference) / scale)),
            None => {
                let reading = measure.reading.plain();
                let [factor, shift, scale] = [measure.unit.factor, measure.unit.zero - reference, scale].map(exact);
                Value::Text(format!("({factor}*({reading}) + {shift})/{scale}"))
            }
        };
        if !(path.ends_with(".phi") && measure.unit.is_like("rad/s")) || bare == Value::Number(0.0) {
            return bare;
        }
        let lever = if self.text("geometry.kind") == Some(Geometry::Sphere.name()) { "r*sin(theta)" } else { "r" };
        Value::Text(format!("{}*{lever}", bare.plain()))
    }

    /// Adds the keys of `[gas]` that its species and the span imply.
    fn complete_gas(&mut self, medium: &Medium) -> Result<()> {
        self.imply("gas.molar_mass", medium.mixture.mean_mass())?;
        self.imply("gas.viscosity", medium.mixture.viscosity())?;
        if self.get("gas.length").is_none()
            && let Some(length) = self.implied_length()?
        {
            self.imply("gas.length", length)?;
        }
        Ok(())
    }

    /// Sets a key unless the case gives it.
    pub(in crate::case) fn imply(&mut self, path: &str, number: f64) -> Result<()> {
        if self.get(path).is_none() {
            let key = Key::find(path)?;
            let value = key.accept(number.into())?;
            self.entries.push(Entry { key, value, line: None, is_pinned: false });
        }
        Ok(())
    }

    /// The inner radius, or else the outer radius, or the gap, if that has a unit. A half-space has
    /// no length but the mean free path `mu sqrt(RT) / p`.
    fn implied_length(&self) -> Result<Option<f64>> {
        let Some(value) = self.get(span::KEY) else { return self.span().map(|_| None) };
        let Some(ends) = span::ends(value) else { return Ok(None) };
        let needs_no_unit = |x: &f64| *x == 0.0 || x.is_infinite();
        let [from, to] = ends.map(|end| metres(&end).or_else(|| end.number().ok().filter(needs_no_unit)));
        if let (Some(from), Some(to)) = (from, to) {
            check_ascent([from, to], value).map_err(|error| self.blame(span::KEY, error))?;
        }
        let is_channel = self.text("geometry.kind") == Some(Geometry::Channel.name());
        let length = match from {
            Some(from) if from != 0.0 && !is_channel => Some(from.abs()),
            _ => from.zip(to).map(|(from, to)| rounded(to - from)),
        };
        let free_path = || {
            let speed = (MOLAR_GAS_CONSTANT * self.number("gas.temperature")? / self.number("gas.molar_mass")?).sqrt();
            Some(self.number("gas.viscosity")? * speed / self.number("gas.pressure")?)
        };
        Ok(if length == Some(f64::INFINITY) { free_path() } else { length })
    }
}

fn check_ascent([from, to]: [f64; 2], given: &Value) -> Result<()> {
    if from < to && from.is_finite() {
        return Ok(());
    }
    Err(Error::input(format!("{} does not ascend from a finite start", excerpt(&given.plain())))
        .help("write [from, to] with from < to. An end without a unit is in units of gas.length"))
}

fn bare_span(gas: &Reference, given: &Value) -> Result<Value> {
    let ends = span::ends(given).expect("an accepted span has two ends");
    let [from, to] = ends.map(|end| metres(&end).map_or_else(|| end.number(), |end| Ok(rounded(end / gas.length))));
    let bare = [from?, to?];
    check_ascent(bare, given).map(|()| bare.into())
}
