//! The fields of a solution on a mesh, as labelled arrays.

use super::dataset::{Values, Variable};
use crate::error::Result;
use crate::limits;
use crate::model::fields::Field;
use crate::solution::{Mesh, Separable};
use ndarray::Array1;

/// The most values of a history; a longer one keeps fewer of its times.
const HISTORY_VALUES: usize = 20_000_000;

/// The stored times to write, if each takes `per_frame` values. The first and the last are among them.
pub fn frames(solution: &Separable, per_frame: usize) -> Vec<usize> {
    let count = solution.sum.history.len();
    let Some(last) = count.checked_sub(1) else { return Vec::new() };
    (0..last).step_by((count * per_frame).div_ceil(HISTORY_VALUES).max(1)).chain([last]).collect()
}

pub fn check_size(solution: &Separable, values: usize) -> Result<()> {
    let help = "use fewer grid.blocks, or ask for points with --at";
    limits::check("numbers in one file", values, limits::STORED_VALUES, help)?;
    limits::check_memory("the file", values * limits::BYTES_PER_STORED * (1 + usize::from(solution.is_complex())), help)
}

pub fn axes(solution: &Separable, mesh: &Mesh) -> Vec<Variable> {
    let axis = |(name, values): (&str, Array1<f64>)| {
        let description =
            if name.len() == 1 { "position, in units of the reference length" } else { "angle, in radians" };
        Variable::new(name, description, 1, Values::Real(values.to_vec()))
    };
    solution.axes_of(mesh).into_iter().map(axis).collect()
}

/// The fields that are not exactly zero, each with its place in the catalogue.
pub fn driven(solution: &Separable) -> Vec<(usize, &Field)> {
    solution.posed.problem.fields().filter(|&(number, _)| solution.sum.holds(number)).collect()
}

/// Some fields on a mesh, at the end or at a stored time. A few are made at once, to bound the memory.
pub fn sampled(
    solution: &Separable,
    fields: &[(usize, &Field)],
    mesh: &Mesh,
    frame: Option<usize>,
) -> Result<Vec<Variable>> {
    let points: usize = mesh.iter().map(Vec::len).product();
    check_size(solution, points * fields.len())?;
    let some = |fields: &[(usize, &Field)]| {
        let arrays = solution.sample(&fields.iter().map(|entry| entry.1).collect::<Vec<_>>(), mesh, frame);
        let variable = |(&(number, field), array): (&(usize, &Field), _)| {
            Variable::of_array(&field.name, &field.description, array, solution.is_complex())
                .with("error", frame.map_or(solution.sum.field_errors[number], |frame| solution.sum.history[frame][2]))
        };
        fields.iter().zip(arrays).map(variable).collect::<Vec<_>>()
    };
    Ok(fields.chunks((2_000_000 / points).max(1)).flat_map(some).collect())
}
