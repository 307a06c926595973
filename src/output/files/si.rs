//! SI units for the arrays of a solution. The arrays stay in the paper's units, and carry their factors.

use super::dataset::{Group, Values, Variable};
use crate::case::units::{Unit, is_absolute};
use crate::geometry::Domain;
use crate::setup::Reference;
use crate::superposition::Quantity;
use crate::text::exact;

/// The prefixes of lengths and times on an axis, each with the size from which it serves.
const PREFIXES: [(f64, &str); 5] = [(1.0, ""), (1e-3, "m"), (1e-6, "\u{b5}"), (1e-9, "n"), (1e-12, "p")];

impl Variable {
    /// Adds the SI value of its unit. Readers label an array with its `units`, so that holds the factor too.
    pub fn set_si(&mut self, (factor, symbol): (f64, &str)) {
        let units = if symbol.is_empty() { "1".into() } else { format!("{} {symbol}", exact(factor)) };
        self.attributes.push(("si_factor".into(), factor.into()));
        self.attributes.push(("si_unit".into(), symbol.into()));
        self.attributes.push(("units".into(), units.into()));
        if is_absolute(&self.name) && !matches!(self.values, Values::Complex(_)) {
            self.attributes.push(("si_reference".into(), factor.into()));
        }
    }

    /// The SI value and the symbol of its unit, if its case has a gas.
    pub fn si(&self) -> Option<(f64, String)> {
        let factor = self.attribute("si_factor")?.number().ok().filter(|factor| factor.is_normal())?;
        Some((factor, self.attribute("si_unit")?.plain()))
    }

    /// The factor by which a picture multiplies its values, and the unit that they then have.
    pub fn shown(&self) -> (f64, String) {
        match self.si() {
            Some((factor, symbol)) if symbol == "m" || symbol == "s" => {
                let (size, prefix) = PREFIXES.into_iter().find(|entry| factor >= entry.0).unwrap_or(PREFIXES[4]);
                (factor / size, format!("{prefix}{symbol}"))
            }
            Some(si) => si,
            None => (1.0, self.unit().unwrap_or_default()),
        }
    }

    /// Its real parts as a picture shows them.
    pub fn shown_values(&self) -> Vec<f64> {
        let factor = self.shown().0;
        self.values.real_parts().into_iter().map(|value| factor * value).collect()
    }

    /// A name for an axis of a picture, with the unit of its shown values.
    pub fn label(&self, name: &str) -> String {
        let symbol = self.shown().1;
        if symbol.is_empty() { name.into() } else { format!("{name} ({symbol})") }
    }
}

/// Gives every array of a group that has a dimension its SI unit, if there is a `gas` in SI.
pub fn attach(gas: Option<&Reference>, domain: &Domain, group: &mut Group) {
    let Some(gas) = gas else { return };
    for variable in group.axes.iter_mut().chain(&mut group.variables) {
        let unit = match variable.name.as_str() {
            "t" => Some((gas.scale(Unit::of("s")), "s")),
            "position" => Some((gas.length, "m")),
            "entropy" => Some(gas.unit(Quantity::Entropy, domain.chart().dimension())),
            name => gas.field_unit(name),
        };
        if let Some(unit) = unit {
            variable.set_si(unit);
        }
    }
}

/// The group with `NAME_si` after its own arrays, for each axis and array that has an SI unit.
pub fn with_columns(mut group: Group) -> Group {
    let points: usize = group.shape().iter().product();
    let column = |variable: &Variable, place: &dyn Fn(usize) -> usize| {
        let factor = variable.si()?.0;
        let values = (0..points).map(|k| factor * variable.values.at(place(k)));
        let values = Values::new(values, matches!(variable.values, Values::Complex(_)));
        Some(Variable::new(format!("{}_si", variable.name), "the same in SI units", group.axes.len(), values))
    };
    let of_axes = group.axes.iter().enumerate().filter_map(|(axis, own)| column(own, &|k| group.index(k, axis)));
    let columns: Vec<Variable> = of_axes.chain(group.variables.iter().filter_map(|own| column(own, &|k| k))).collect();
    group.variables.extend(columns);
    group
}
