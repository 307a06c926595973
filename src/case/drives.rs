//! Reads the keys that drive the gas.

use super::{Case, Value};
use crate::error::{Error, Result};
use crate::geometry::Domain;
use crate::setup::{Action, Drive, Medium, Shape};

/// The axis with a `name`.
fn axis(domain: &Domain, name: &str) -> Result<usize> {
    let chart = domain.chart();
    chart.coordinates.iter().position(|known| *known == name).ok_or_else(|| {
        let axes = chart.written.map(|axis| chart.coordinates[axis]).join(", ");
        Error::input(format!("a {} has no such axis", domain.geometry.name())).help(format!("its axes are {axes}"))
    })
}

/// What a key does, if it is a drive.
fn action(key: &str, domain: &Domain, medium: &Medium) -> Result<Option<Action>> {
    let parts: Vec<&str> = key.split('.').collect();
    let (side, species) = (usize::from(parts[1] == domain.chart().walls[1]), medium.species_of(key));
    Ok(Some(match parts[..] {
        ["initial", ..] => Action::Initial(parts[1..].join(".")),
        ["walls", _, "temperature"] => Action::Temperature { side },
        ["walls", _, "pressure", ..] => Action::Pressure { side, species },
        ["walls", _, "velocity", name] => Action::Velocity { side, axis: axis(domain, name)? },
        ["walls", _, "heating"] => Action::Heating { side },
        ["drive", "pressure_drop"] => Action::PressureDrop,
        ["drive", "temperature_drop"] => Action::TemperatureDrop,
        ["drive", "fraction_drop", _] => Action::FractionDrop { species },
        ["drive", "mass_source"] => Action::MassSource,
        ["drive", "heat_source"] => Action::HeatSource,
        ["drive", "force", name] => Action::Force { axis: axis(domain, name)? },
        ["drive", "far_velocity"] => Action::Stream,
        ["drive", "far_temperature_gradient"] => Action::FarTemperature,
        ["drive", "far_fraction_gradient", _] => Action::FarFraction { species },
        _ => return Ok(None),
    }))
}

/// The loads are summed in this order, so their round-off does not depend on where a file has its tables.
fn rank(action: &Action) -> usize {
    match action {
        _ if action.side().is_some() => 0,
        Action::Stream => 2,
        Action::FarTemperature => 3,
        Action::FarFraction { .. } => 4,
        Action::Initial(_) => 5,
        _ => 1,
    }
}

impl Case {
    /// The drives of a case in bare numbers, which the user has `given` with units, and then the initial fields that
    /// a program has `started`.
    pub(super) fn drives(
        &self,
        given: &Self,
        started: &[&str],
        domain: &Domain,
        medium: &Medium,
    ) -> Result<Vec<Drive>> {
        let read = |key: &str, value: &Value| {
            let Some(action) = action(key, domain, medium)? else { return Ok(None) };
            let shape = match value {
                Value::Text(text) => Shape::parse(domain, text)?,
                _ => Shape::Uniform(value.number()?),
            };
            Ok(Some(Drive { action, shape, key: key.into(), is_bare: given.get(key) == Some(value) }))
        };
        let mut drives = Vec::new();
        for (key, value) in ["walls", "drive", "initial"].into_iter().flat_map(|table| self.within(table)) {
            drives.extend(read(key, value).map_err(|error| self.blame(key, error))?);
        }
        drives.retain(|drive| !drive.is_zero() || drive.initial_field().is_some());
        drives.sort_by_key(|drive| rank(&drive.action));
        drives.extend(started.iter().map(|&name| Drive {
            action: Action::Initial(name.into()),
            shape: Shape::Program,
            key: "initial".into(),
            is_bare: false,
        }));
        Ok(drives)
    }
}
