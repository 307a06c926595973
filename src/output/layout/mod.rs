//! What each kind of solution puts into files, pictures and reports.

mod duct;
mod separable;

use super::files::dataset::{Group, Variable};
use crate::error::Result;
use crate::solution::{Kind, Solution};

/// The root's attribute that says which kind a file holds, and its value for each.
pub const KIND: &str = "kind";
pub const SEPARABLE: &str = "separable";
pub const DUCT: &str = "duct";

/// Each group has its axes and its arrays, with their SI units.
pub trait Layout {
    fn kind(&self) -> &'static str;

    /// Every field.
    fn fields(&self) -> Result<Group>;

    /// The weights with which a sum over those is an integral.
    fn weights(&self) -> Option<Variable> {
        None
    }

    /// The groups below the root of its HDF5 file, but for the results.
    fn groups(&self) -> Result<Vec<(String, Group)>> {
        Ok(Vec::new())
    }

    /// The fields and the groups that the usual picture shows.
    fn pictured(&self) -> Result<Group> {
        self.fields()
    }

    /// The fields that a comparison of models shows unasked.
    fn telling_fields(&self) -> Vec<String>;

    /// At least the fields with these `names`, on axes that `all` solutions of a comparison share. The best is last.
    fn compared(&self, _names: &[String], _all: &[&Solution]) -> Result<Group> {
        self.fields()
    }

    /// The lines that the summary of the `solution` has below its results.
    fn remarks(&self, _solution: &Solution) -> Vec<String> {
        Vec::new()
    }

    /// Phrases on its resolution, and any advice on that.
    fn resolution(&self) -> (Vec<String>, Option<&'static str>);
}

impl Solution {
    pub(super) fn layout(&self) -> &dyn Layout {
        match &self.kind {
            Kind::Separable(own) => &**own,
            Kind::Duct(own) => &**own,
        }
    }
}

/// Gives its kind to the solution in a file of release 0.3 or earlier. Of those, only a duct has a `rarefaction`.
pub fn migrate(root: &mut Group) {
    if root.text("content") == "solution" && root.text(KIND).is_empty() {
        root.set(KIND, if root.variable("rarefaction").is_some() { DUCT } else { SEPARABLE });
    }
}
