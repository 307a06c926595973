//! A solution as labelled arrays. `docs/files.md` describes the layout, which is a promise.

use super::dataset::{Group, Values, Variable};
use crate::error::Result;
use crate::output::layout::KIND;
use crate::solution::{Estimate, Solution};
use crate::superposition::Quantity;

/// The root's attributes that every file has.
pub fn root(kind: &str, case: &crate::case::Case) -> Group {
    let mut root = Group::default();
    root.set("lr26_version", env!("CARGO_PKG_VERSION"));
    root.set("content", kind);
    root.set("title", case.text("title").unwrap_or_default());
    root.set("case", case.to_string());
    root
}

/// The root of a solution, with the `arrays` that its kind lays out.
fn described(solution: &Solution, arrays: Group) -> Group {
    let mut group = Group { attributes: root("solution", &solution.case()).attributes, ..arrays };
    group.set(KIND, solution.layout().kind());
    group.set("geometry", solution.domain().geometry.name());
    group.set("knudsen", solution.knudsen());
    solution.checked.case().names().into_iter().for_each(|(key, name)| group.set(key, name));
    group.set("frequency", solution.checked.setup().frequency());
    group.set("drive", solution.drive);
    group.set("unknowns", solution.unknowns());
    group.set("tolerance_met", i32::from(solution.tolerance_met()));
    group.set("warnings", solution.warnings().join("\n"));
    group.set("warning_names", solution.warning_names().join("\n"));
    group
}

/// Every field on the solution's axes.
pub fn fields(solution: &Solution) -> Result<Group> {
    Ok(described(solution, solution.layout().fields()?))
}

/// The root group of an HDF5 file: the same with the weights.
pub fn weighted_fields(solution: &Solution) -> Result<Group> {
    let mut root = fields(solution)?;
    root.variables.extend(solution.layout().weights());
    Ok(root)
}

fn results(solution: &Solution) -> Group {
    let result = |(name, quantity, estimate): &(String, Quantity, Estimate)| {
        let values = Values::new([estimate.complex()], solution.is_complex());
        let mut variable = Variable::new(name, quantity.description(), 0, values).with("error", estimate.error());
        if let Some(unit) = solution.si_unit(name) {
            variable.set_si(unit);
        }
        variable
    };
    Group { variables: solution.results.iter().map(result).collect(), ..Group::default() }
}

/// All that an HDF5 file holds.
pub fn whole(solution: &Solution) -> Result<Group> {
    let mut root = weighted_fields(solution)?;
    root.groups.push(("results".into(), results(solution)));
    root.groups.extend(solution.layout().groups()?);
    Ok(root)
}

/// The part of [`whole`] which the usual picture shows.
pub fn for_pictures(solution: &Solution) -> Result<Group> {
    Ok(described(solution, solution.layout().pictured()?))
}
