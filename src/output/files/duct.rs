//! The fields along a duct with ends, as labelled arrays.

use super::dataset::{Values, Variable};
use crate::duct::Profile;
use crate::solution::Solution;
use crate::solution::duct::{DuctField, positions, values};

/// The axis, and the fields on it.
pub fn arrays(solution: &Solution, profile: &Profile) -> (Vec<Variable>, Vec<Variable>) {
    let description = "distance from the inlet, in units of the reference length";
    let axis = Variable::new(solution.duct_axis(), description, 1, Values::Real(positions(profile)));
    let variable = |field: DuctField| {
        Variable::new(field.name(), field.description(), 1, Values::Real(values(profile, field)))
            .with("error", field.error(profile))
    };
    (vec![axis], DuctField::ALL.map(variable).into())
}
