//! A separable solution has its fields on a mesh and on a plane, its harmonics, and any history.

use super::Layout;
use crate::error::Result;
use crate::geometry::direction::Direction;
use crate::model::basis::Moment;
use crate::model::fields::Field;
use crate::model::variables::Variables;
use crate::output::files::dataset::{Group, Values, Variable};
use crate::output::files::sample::{axes, check_size, driven, frames, sampled};
use crate::output::files::{plane, si, weights};
use crate::output::plot::is_noise;
use crate::output::report::names;
use crate::solution::{Mesh, Separable, Solution};

fn on_mesh(solution: &Separable, fields: &[(usize, &Field)], mesh: &Mesh) -> Result<Group> {
    let variables = sampled(solution, fields, mesh, None)?;
    let mut group = Group { axes: axes(solution, mesh), variables, ..Group::default() };
    si::attach(solution.si(), solution.domain(), &mut group);
    Ok(group)
}

/// The amplitude of each of the paper's variables in each harmonic.
fn modes(solution: &Separable) -> Result<Group> {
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
    let gas = &solution.posed.problem.gas;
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
    si::attach(solution.si(), solution.domain(), &mut group);
    Ok(group)
}

fn history(solution: &Separable, fields: &[(usize, &Field)]) -> Option<Group> {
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
    si::attach(solution.si(), solution.domain(), &mut group);
    Some(group)
}

impl Layout for Separable {
    fn kind(&self) -> &'static str {
        super::SEPARABLE
    }

    fn fields(&self) -> Result<Group> {
        on_mesh(self, &self.posed.problem.fields().collect::<Vec<_>>(), &self.mesh())
    }

    fn weights(&self) -> Option<Variable> {
        Some(weights::variable(self))
    }

    fn groups(&self) -> Result<Vec<(String, Group)>> {
        let plane = plane::group(self)?;
        let mut groups = vec![("cells".into(), plane::cells(&plane)), ("plane".into(), plane)];
        if self.sum.unknowns() > 0 {
            groups.push(("modes".into(), modes(self)?));
        }
        groups.extend(history(self, &driven(self)).map(|history| ("history".into(), history)));
        Ok(groups)
    }

    fn pictured(&self) -> Result<Group> {
        let shown: Vec<_> = driven(self).into_iter().filter(|(_, field)| Moment::level(field.moment) <= 1).collect();
        let mut root = on_mesh(self, &shown, &self.mesh())?;
        root.groups.push(("plane".into(), plane::group(self)?));
        root.groups.extend(history(self, &shown).map(|history| ("history".into(), history)));
        Ok(root)
    }

    /// Those up to the stress and the heat flux.
    fn telling_fields(&self) -> Vec<String> {
        let fields = self.posed.problem.fields().filter(|&(number, field)| {
            let is_signal = !is_noise(self.sum.field_size(number), self.sum.field_errors[number]);
            is_signal && field.moment.level() <= 1 && field.name != "rho"
        });
        let mut names: Vec<String> = fields.map(|(_, field)| field.name.clone()).collect();
        // The stress has the most components, so it is the one to be cut short.
        names.sort_by_key(|name| name.starts_with("sigma"));
        names
    }

    /// On the mesh of the best, as far out as every solution is shown.
    fn compared(&self, names: &[String], all: &[&Solution]) -> Result<Group> {
        let mut all = all.iter().filter_map(|solution| solution.separable());
        let end = all.clone().map(|own| own.sum.shown_end()).fold(f64::INFINITY, f64::min);
        let mut mesh = all.next_back().unwrap_or(self).mesh();
        mesh[2].retain(|&r| r < end);
        mesh[2].push(end);
        let fields: Vec<_> = self.posed.problem.fields().filter(|(_, field)| names.contains(&field.name)).collect();
        on_mesh(self, &fields, &mesh)
    }

    fn resolution(&self) -> (Vec<String>, Option<&'static str>) {
        let ([blocks, order, steps, velocities], harmonics) = (self.sum.finest(), self.sum.harmonics().len());
        let phrases = [
            (harmonics > 1, format!("{harmonics} harmonics (grid.modes = {})", self.posed.setup.demands.modes())),
            (blocks > 0, format!("{blocks} blocks at order {order}")),
            (steps > 0, format!("{steps} steps")),
            (velocities > 0, format!("{velocities} velocities")),
        ];
        let advice = "the fields set the cost: grid.hold = \"results\" applies the tolerance to the results alone";
        let phrases = phrases.into_iter().filter_map(|(applies, phrase)| applies.then_some(phrase));
        (phrases.collect(), self.sum.is_set_by_fields().then_some(advice))
    }
}
