//! Labelled arrays in groups: what an HDF5 file holds, and what tables and pictures are made from.

use crate::case::Value;
use ndarray::ArrayD;
use num_complex::Complex64;

/// Values in row-major order.
#[derive(Clone, Debug)]
pub enum Values {
    Real(Vec<f64>),
    Complex(Vec<Complex64>),
    Whole(Vec<i64>),
    Text(Vec<String>),
}

impl Values {
    /// Real unless `is_complex`.
    pub fn new(values: impl IntoIterator<Item = Complex64>, is_complex: bool) -> Self {
        if is_complex {
            Self::Complex(values.into_iter().collect())
        } else {
            Self::Real(values.into_iter().map(|value| value.re + 0.0).collect())
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Real(values) => values.len(),
            Self::Complex(values) => values.len(),
            Self::Whole(values) => values.len(),
            Self::Text(values) => values.len(),
        }
    }

    /// One value as a number; text is not a number.
    pub fn at(&self, k: usize) -> Complex64 {
        match self {
            Self::Real(values) => values[k].into(),
            Self::Complex(values) => values[k],
            Self::Whole(values) => (values[k] as f64).into(),
            Self::Text(_) => f64::NAN.into(),
        }
    }

    pub fn real_parts(&self) -> Vec<f64> {
        (0..self.len()).map(|k| self.at(k).re).collect()
    }
}

/// An array over the first `rank` axes of its group.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub rank: usize,
    pub values: Values,
    pub attributes: Vec<(String, Value)>,
}

fn attribute<'a>(attributes: &'a [(String, Value)], name: &str) -> Option<&'a Value> {
    attributes.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
}

/// Whether an attribute of this name is a count or a flag, and so is stored as an integer.
pub fn is_whole(attribute: &str) -> bool {
    ["unknowns", "tolerance_met", "helicity"].contains(&attribute)
}

impl Variable {
    pub fn new(name: impl Into<String>, description: &str, rank: usize, values: Values) -> Self {
        Self { name: name.into(), rank, values, attributes: Vec::new() }.with("description", description)
    }

    pub fn of_array(name: impl Into<String>, description: &str, array: ArrayD<Complex64>, is_complex: bool) -> Self {
        Self::new(name, description, array.ndim(), Values::new(array, is_complex))
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.attributes.push((name.into(), value.into()));
        self
    }

    pub fn attribute(&self, name: &str) -> Option<&Value> {
        attribute(&self.attributes, name)
    }

    /// For an axis, the name of its dimension. That is its own, unless the root has another axis of that name.
    pub fn dimension(&self) -> String {
        self.attribute("dimension").map_or_else(|| self.name.clone(), Value::plain)
    }

    /// The symbol of its SI unit, if it has one.
    pub fn unit(&self) -> Option<String> {
        attribute(&self.attributes, "units").map(Value::plain).filter(|unit| !unit.is_empty())
    }

    /// Its estimated error, or 0 if it has none.
    pub fn error(&self) -> f64 {
        if let Some(Value::Number(error)) = attribute(&self.attributes, "error") { *error } else { 0.0 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Group {
    pub attributes: Vec<(String, Value)>,
    /// The coordinates along each axis.
    pub axes: Vec<Variable>,
    pub variables: Vec<Variable>,
    pub groups: Vec<(String, Group)>,
}

impl Group {
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.attributes.push((name.into(), value.into()));
    }

    /// An attribute as text; empty if there is none.
    pub fn text(&self, name: &str) -> String {
        attribute(&self.attributes, name).map(Value::plain).unwrap_or_default()
    }

    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    pub fn group(&self, name: &str) -> Option<&Self> {
        self.groups.iter().find(|entry| entry.0 == name).map(|entry| &entry.1)
    }

    pub fn shape(&self) -> Vec<usize> {
        self.axes.iter().map(|axis| axis.values.len()).collect()
    }

    /// The place along `axis` of the `k`-th value of an array over all axes.
    pub fn index(&self, k: usize, axis: usize) -> usize {
        k / self.axes[axis + 1..].iter().map(|axis| axis.values.len()).product::<usize>() % self.axes[axis].values.len()
    }
}
