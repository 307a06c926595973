//! What an HDF5 file holds, for a program that wants it without the file.

use super::dataset::{self, Group, Values, Variable};
use super::{record, sweep};
use crate::case::Value;
use crate::error::Result;
use crate::solution::Solution;
use crate::study::Sweep;
use num_complex::Complex64;

/// One group of an HDF5 file: labelled arrays, as `docs/files.md` describes them.
#[derive(Clone, Debug)]
pub struct Dataset(pub(super) Group);

/// The values of an array, in row-major order.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant is named for its type")]
pub enum Cells<'a> {
    Real(&'a [f64]),
    Complex(&'a [Complex64]),
    Whole(&'a [i64]),
    Text(&'a [String]),
}

/// One array of a [`Dataset`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Array<'a> {
    /// Its name.
    pub name: &'a str,
    /// The name and the length of each of its axes.
    pub axes: Vec<(&'a str, usize)>,
    /// Its values.
    pub cells: Cells<'a>,
    /// Its description, and its error and units if it has those.
    pub attributes: &'a [(String, Value)],
}

fn array<'a>(variable: &'a Variable, axes: &'a [Variable]) -> Array<'a> {
    let cells = match &variable.values {
        Values::Real(values) => Cells::Real(values),
        Values::Complex(values) => Cells::Complex(values),
        Values::Whole(values) => Cells::Whole(values),
        Values::Text(values) => Cells::Text(values),
    };
    let axes = axes.iter().map(|axis| (axis.name.as_str(), axis.values.len())).collect();
    Array { name: &variable.name, axes, cells, attributes: &variable.attributes }
}

impl Dataset {
    /// The group's own attributes.
    pub fn attributes(&self) -> &[(String, Value)] {
        &self.0.attributes
    }

    /// Whether an attribute of this name is a count or a flag, which a file holds as an integer.
    pub fn is_whole(attribute: &str) -> bool {
        dataset::is_whole(attribute)
    }

    /// The coordinates along each axis, and then every other array.
    pub fn arrays(&self) -> impl Iterator<Item = Array<'_>> {
        let Group { axes, variables, .. } = &self.0;
        let coordinates = axes.iter().map(|axis| array(axis, std::slice::from_ref(axis)));
        coordinates.chain(variables.iter().map(|variable| array(variable, &axes[..variable.rank])))
    }

    /// This group alone, and each group in it by name.
    pub fn split(mut self) -> (Self, Vec<(String, Self)>) {
        let groups = std::mem::take(&mut self.0.groups);
        (self, groups.into_iter().map(|(name, group)| (name, Self(group))).collect())
    }
}

impl Solution {
    /// The root of its HDF5 file, which holds every field.
    ///
    /// # Errors
    /// If that has more numbers than the limit.
    pub fn fields_dataset(&self) -> Result<Dataset> {
        record::weighted_fields(self).map(Dataset)
    }

    /// All that its HDF5 file holds.
    ///
    /// # Errors
    /// If a group has more numbers than the limit.
    pub fn dataset(&self) -> Result<Dataset> {
        record::whole(self).map(Dataset)
    }
}

impl Sweep {
    /// All that its HDF5 file holds.
    pub fn dataset(&self) -> Dataset {
        Dataset(sweep::whole(self))
    }
}
