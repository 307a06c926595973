//! A solution as labelled arrays. `docs/files.md` describes the layout, which is a promise.

use super::dataset::{Group, Values, Variable};
use super::sample::{axes, check_size, driven, frames, sampled};
use super::{duct, plane, si, weights};
use crate::error::Result;
use crate::geometry::direction::Direction;
use crate::model::basis::Moment;
use crate::model::fields::Field;
use crate::model::variables::Variables;
use crate::output::report::names;
use crate::solution::{Mesh, Solution};

/// The root's attributes that every file has.
pub fn root(kind: &str, case: &crate::case::Case) -> Group {
    let mut root = Group::default();
    root.set("lr26_version", env!("CARGO_PKG_VERSION"));
    root.set("content", kind);
    root.set("title", case.text("title").unwrap_or_default());
    root.set("case", case.to_string());
    root
}

/// The axes of a `mesh`, and some fields on it. A duct with ends has its own.
fn arrays(solution: &Solution, fields: &[(usize, &Field)], mesh: &Mesh) -> Result<(Vec<Variable>, Vec<Variable>)> {
    match &solution.duct {
        Some(profile) => Ok(duct::arrays(solution, profile)),
        None => Ok((axes(solution, mesh), sampled(solution, fields, mesh, None)?)),
    }
}

fn with_fields(solution: &Solution, fields: &[(usize, &Field)]) -> Result<Group> {
    let (mut group, mesh) = (root("solution", &solution.case()), solution.mesh());
    group.set("geometry", solution.domain().geometry.name());
    group.set("knudsen", solution.knudsen());
    solution.checked.names().into_iter().for_each(|(key, name)| group.set(key, name));
    group.set("frequency", solution.checked.problem.frequency());
    group.set("drive", solution.drive);
    group.set("unknowns", solution.unknowns());
    group.set("tolerance_met", i32::from(solution.tolerance_met()));
    group.set("warnings", solution.warnings().join("\n"));
    (group.axes, group.variables) = arrays(solution, fields, &mesh)?;
    si::attach(solution, &mut group);
    Ok(group)
}

/// Every field on the solution's mesh.
pub fn fields(solution: &Solution) -> Result<Group> {
    with_fields(solution, &solution.checked.problem.fields().collect::<Vec<_>>())
}

/// The root group of an HDF5 file: the same with the weights.
pub fn weighted_fields(solution: &Solution) -> Result<Group> {
    let mut root = fields(solution)?;
    root.variables.extend(solution.duct.is_none().then(|| weights::variable(solution)));
    Ok(root)
}

fn results(solution: &Solution) -> Group {
    let result = |((name, estimate), &quantity): ((&str, crate::solution::Estimate), _)| {
        let values = Values::new([estimate.complex()], solution.is_complex());
        let mut variable = Variable::new(name, crate::superposition::Quantity::description(quantity), 0, values)
            .with("error", estimate.error());
        if let Some(unit) = solution.si_unit(name) {
            variable.set_si(unit);
        }
        variable
    };
    Group { variables: solution.results().zip(&solution.checked.quantities).map(result).collect(), ..Group::default() }
}

/// The amplitude of each of the paper's variables in each harmonic.
fn modes(solution: &Solution) -> Result<Group> {
    let (domain, harmonics, radii) = (solution.domain(), solution.sum.harmonics(), solution.radii());
    let (chart, slots) = (domain.chart(), solution.sum.slots());
    check_size(solution, harmonics.len() * radii.len() * slots.len())?;
    let whole = |of: &dyn Fn(usize) -> usize| Values::Whole((0..harmonics.len()).map(|k| of(k) as i64).collect());
    let mut group =
        Group { axes: vec![Variable::new("mode", "number of the harmonic", 1, whole(&|k| k))], ..Group::default() };
    group.axes.extend(axes(solution, &[vec![0.0], vec![0.0], radii.clone()]));
    for (axis, direction) in
        [0, 1].map(|axis| (axis, domain.direction(axis))).into_iter().filter(|entry| entry.1 != Direction::Uniform)
    {
        let name = chart.coordinates[axis];
        group.variables.push(Variable::new(
            format!("order_{name}"),
            "Fourier index or Legendre degree",
            1,
            whole(&|k| direction.order(harmonics[k][axis])),
        ));
        let is_sine = whole(&|k| usize::from(direction.is_shifted(harmonics[k][axis])));
        group.variables.push(Variable::new(
            format!("sine_{name}"),
            "1 where scalars vary as a sine, 0 as a cosine or a Legendre polynomial",
            1,
            is_sine,
        ));
    }
    let gas = &solution.checked.problem.gas;
    let variables = Variables::new(gas, &slots.iter().map(|&slot| gas.slots[slot]).collect::<Vec<_>>());
    let measures = variables.measures();
    let mut values = vec![Vec::new(); slots.len()];
    for amplitudes in
        harmonics.iter().flat_map(|&harmonic| radii.iter().map(move |&r| solution.sum.amplitudes(harmonic, r)))
    {
        for (k, values) in values.iter_mut().enumerate() {
            values.push(slots.iter().enumerate().map(|(j, &slot)| measures[(k, j)] * amplitudes[slot]).sum());
        }
    }
    for (variable, values) in variables.all.iter().zip(values) {
        let amplitude = Variable::new(
            names::plain(chart, variable),
            "amplitude in each harmonic",
            2,
            Values::new(values, solution.is_complex()),
        );
        group.variables.push(amplitude.with("helicity", variable.component.family.helicity));
    }
    si::attach(solution, &mut group);
    Ok(group)
}

fn history(solution: &Solution, fields: &[(usize, &Field)]) -> Option<Group> {
    let (rows, mesh) = (&solution.sum.history, solution.mesh());
    let per_frame = fields.len() * mesh.iter().map(Vec::len).product::<usize>();
    let frames = Some(frames(solution, per_frame)).filter(|frames| !frames.is_empty())?;
    let column = |name: &str, description: &str, k: usize| {
        Variable::new(name, description, 1, Values::Real(frames.iter().map(|&frame| rows[frame][k]).collect()))
    };
    let mut group = Group { axes: vec![column("t", "time, in units of L / sqrt(RT)", 0)], ..Group::default() };
    group.axes.extend(axes(solution, &mesh));
    group.variables = vec![
        column("entropy", "entropy of the gas, less that of equilibrium", 1),
        column("error", "largest estimated error of any field", 2),
    ];
    let fields: Vec<&Field> = fields.iter().map(|entry| entry.1).collect();
    let mut series = vec![Vec::new(); fields.len()];
    for &frame in &frames {
        series
            .iter_mut()
            .zip(solution.sample(&fields, &mesh, Some(frame)))
            .for_each(|(series, array)| series.extend(array.iter().map(|value| value.re)));
    }
    let rank = group.axes.len();
    group.variables.extend(
        fields
            .iter()
            .zip(series)
            .map(|(field, values)| Variable::new(&field.name, &field.description, rank, Values::Real(values))),
    );
    si::attach(solution, &mut group);
    Some(group)
}

/// All that an HDF5 file holds.
pub fn whole(solution: &Solution) -> Result<Group> {
    let mut root = weighted_fields(solution)?;
    root.groups.push(("results".into(), results(solution)));
    if solution.duct.is_some() {
        return Ok(root);
    }
    let plane = plane::group(solution)?;
    root.groups.extend([("cells".into(), plane::cells(&plane)), ("plane".into(), plane)]);
    if solution.unknowns() > 0 {
        root.groups.push(("modes".into(), modes(solution)?));
    }
    root.groups.extend(history(solution, &driven(solution)).map(|history| ("history".into(), history)));
    Ok(root)
}

/// Those fields among the `names` that a solution has, on any mesh.
pub fn on_mesh(solution: &Solution, names: &[String], mesh: &Mesh) -> Result<Group> {
    let fields: Vec<_> = solution.checked.problem.fields().filter(|(_, field)| names.contains(&field.name)).collect();
    let (axes, variables) = arrays(solution, &fields, mesh)?;
    let mut group = Group { axes, variables, ..Group::default() };
    si::attach(solution, &mut group);
    Ok(group)
}

/// The part of [`whole`] which the usual picture shows.
pub fn for_pictures(solution: &Solution) -> Result<Group> {
    if solution.duct.is_some() {
        return fields(solution);
    }
    let shown: Vec<_> = driven(solution).into_iter().filter(|(_, field)| Moment::level(field.moment) <= 1).collect();
    let mut root = with_fields(solution, &shown)?;
    root.groups.push(("plane".into(), plane::group(solution)?));
    root.groups.extend(history(solution, &shown).map(|history| ("history".into(), history)));
    Ok(root)
}
