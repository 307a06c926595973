//! The plane as a flat list of points, which is how readers of XDMF need it.

use super::dataset::{Group, Values, Variable};
use super::{plane, sample};
use crate::error::Result;
use crate::solution::Separable;

/// The name of the group.
pub const NAME: &str = "mesh";

/// The plane with `sigma` as a Cartesian tensor: at the end, or at a stored time.
fn flat(solution: &Separable, cut: &plane::Cut, frame: Option<usize>) -> Result<Group> {
    let plane = cut.fields(solution, frame)?;
    let tensors = cut.stresses(solution, &plane);
    let points = plane.shape()[..2].iter().product::<usize>();
    let axis = |name: &str, description: &str, length: usize| {
        Variable::new(name, description, 1, Values::Whole((0..length as i64).collect()))
    };
    let axes = vec![
        axis("point", "a running number", points),
        axis("component", "Cartesian x, y and z", 3),
        axis("column", "Cartesian x, y and z, as a second index", 3),
    ];
    let flatten = |variable: Variable| Variable { rank: variable.rank - 1, ..variable };
    Ok(Group { axes, variables: plane.variables.into_iter().chain(tensors).map(flatten).collect(), ..Group::default() })
}

/// The last state, and with `[time]` a group `step_K` with the attribute `t` for each stored time.
pub fn group(solution: &Separable) -> Result<Group> {
    let cut = plane::Cut::of(solution);
    let mut mesh = flat(solution, &cut, None)?;
    let per_frame = mesh.variables.iter().map(|variable| variable.values.len()).sum();
    for (number, frame) in sample::frames(solution, per_frame).into_iter().enumerate() {
        let mut step = flat(solution, &cut, Some(frame))?;
        step.variables.retain(|variable| variable.name != "position");
        step.set("t", solution.sum.history[frame][0]);
        mesh.groups.push((format!("step_{number}"), step));
    }
    Ok(mesh)
}
