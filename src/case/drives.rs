//! Reads the keys that drive the gas.

use super::{Case, Value};
use crate::error::Error;
use crate::geometry::Domain;
use crate::setup::{Action, Drive, Medium, Shape};

fn no_such_axis(domain: &Domain) -> Error {
    let chart = domain.chart();
    let axes = chart.written.map(|axis| chart.coordinates[axis]).join(", ");
    Error::input(format!("a {} has no such axis", domain.geometry.name())).help(format!("its axes are {axes}"))
}

/// What a key does and the shape of its `value`, if it is a drive.
fn read(key: &str, value: &Value, domain: &Domain, medium: &Medium) -> Option<(Action, Shape)> {
    let parts: Vec<&str> = key.split('.').collect();
    let (side, species) = (usize::from(parts[1] == domain.chart().walls[1]), medium.species_of(key));
    let known_axis = domain.chart().coordinates.iter().position(|name| parts.last() == Some(name));
    let axis = known_axis.unwrap_or(2);
    let action = match parts[..] {
        ["initial", ..] => Action::Initial(parts[1..].join(".")),
        ["walls", _, "temperature"] => Action::Temperature { side },
        ["walls", _, "pressure", ..] => Action::Pressure { side, species },
        ["walls", _, "velocity", _] => Action::Velocity { side, axis },
        ["walls", _, "heating"] => Action::Heating { side },
        ["drive", "pressure_drop"] => Action::PressureDrop,
        ["drive", "temperature_drop"] => Action::TemperatureDrop,
        ["drive", "fraction_drop", _] => Action::FractionDrop { species },
        ["drive", "mass_source"] => Action::MassSource,
        ["drive", "heat_source"] => Action::HeatSource,
        ["drive", "force", _] => Action::Force { axis },
        ["drive", "far_velocity"] => Action::Stream,
        ["drive", "far_temperature_gradient"] => Action::FarTemperature,
        ["drive", "far_fraction_gradient", _] => Action::FarFraction { species },
        _ => return None,
    };
    let shape = match (&action, value) {
        (Action::Velocity { .. } | Action::Force { .. }, _) if known_axis.is_none() => {
            Shape::Faulty(no_such_axis(domain))
        }
        (_, Value::Text(text)) => Shape::parse(domain, text),
        _ => value.number().map_or_else(Shape::Faulty, Shape::Uniform),
    };
    Some((action, shape))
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
    pub(super) fn drives(&self, given: &Self, started: &[&str], domain: &Domain, medium: &Medium) -> Vec<Drive> {
        let drive = |(key, value): (&str, &Value)| {
            let (action, shape) = read(key, value, domain, medium)?;
            Some(Drive { action, shape, key: key.into(), is_bare: given.get(key) == Some(value) })
        };
        let entries = ["walls", "drive", "initial"].into_iter().flat_map(|table| self.within(table));
        let mut drives: Vec<Drive> = entries.filter_map(drive).collect();
        drives.retain(|drive| !drive.is_zero() || drive.initial_field().is_some());
        drives.sort_by_key(|drive| rank(&drive.action));
        drives.extend(started.iter().map(|&name| Drive {
            action: Action::Initial(name.into()),
            shape: Shape::Program,
            key: "initial".into(),
            is_bare: false,
        }));
        drives
    }
}
