//! The fields on a plane, with Cartesian positions and vectors, for ParaView and for pictures.

use super::dataset::{Group, Values, Variable};
use super::{sample, si};
use crate::error::Result;
use crate::geometry::Frame;
use crate::geometry::direction::Direction;
use crate::model::basis::Moment;
use crate::model::fields::Field;
use crate::numerics::linspace;
use crate::solution::{Mesh, Separable};
use num_complex::Complex64;

const MOST_RADII: usize = 1000;

/// The plane's mesh, and the tangential axis that lies in it.
fn mesh(solution: &Separable) -> (Mesh, usize) {
    let (domain, orders) = (solution.domain(), solution.orders());
    let [from, to] = [domain.span[0], solution.sum.shown_end()];
    let nodes = solution.radii();
    let mut radii: Vec<f64> =
        nodes.iter().copied().step_by(nodes.len().div_ceil(MOST_RADII)).filter(|&r| r < to).collect();
    radii.push(to);

    let axis = usize::from(orders[0] == 0 && orders[1] > 0);
    let length = match domain.direction(axis) {
        Direction::Uniform => 2.0 * (to - from),
        direction => direction.length(),
    };
    let mut mesh = [vec![0.0], vec![0.0], radii];
    let intervals = if domain.direction(axis) == Direction::Uniform {
        4
    } else {
        (2 * orders[axis]).next_power_of_two().clamp(96, 512)
    };
    mesh[axis] = linspace(0.0, length, intervals + 1);
    if axis == 0 && orders[1] > 0 {
        // Of the cuts across a cylinder, the one where most happens.
        let conserved: Vec<_> = sample::driven(solution)
            .into_iter()
            .map(|entry| entry.1)
            .filter(|field| field.moment.level() == 0)
            .collect();
        let strength = |z: f64| {
            solution
                .sum
                .sample(&conserved, [&mesh[0], &[z], &mesh[2]], None)
                .iter()
                .flatten()
                .map(|value| value.norm_sqr())
                .sum::<f64>()
        };
        let cuts = linspace(0.0, domain.direction(1).length(), 9).into_iter().map(|z| (z, strength(z)));
        mesh[1][0] = cuts.reduce(|best, cut| if cut.1 > 1.001 * best.1 { cut } else { best }).map_or(0.0, |cut| cut.0);
    }
    (mesh, axis)
}

/// The imaginary part is the real part after a quarter turn back.
fn parts(solution: &Separable) -> impl Iterator<Item = (&'static str, Complex64)> {
    [("", Complex64::ONE), ("_im", -Complex64::I)].into_iter().take(1 + usize::from(solution.is_complex()))
}

/// Where the plane lies.
pub struct Cut {
    mesh: Mesh,
    /// The tangential axis that lies in it.
    axis: usize,
    /// The position and the unit vectors at each point, along the rows.
    frames: Vec<Frame>,
}

impl Cut {
    pub fn of(solution: &Separable) -> Self {
        let (mesh, axis) = mesh(solution);
        let mut frames = Vec::new();
        for &r in &mesh[2] {
            for &along in &mesh[axis] {
                let mut point = [mesh[0][0], mesh[1][0], r];
                point[axis] = along;
                frames.push((solution.domain().chart().frame)(point));
            }
        }
        Self { mesh, axis, frames }
    }

    /// The Cartesian vector of those `components` along the three axes that are there.
    fn vector(&self, name: &str, description: &str, components: [Option<&Variable>; 3]) -> Variable {
        let mut values = vec![0.0; 3 * self.frames.len()];
        let mut error = 0.0;
        for (axis, component) in components.into_iter().enumerate() {
            let Some(component) = component else { continue };
            for (k, sum) in values.iter_mut().enumerate() {
                *sum += self.frames[k / 3].1[axis][k % 3] * component.values.at(k / 3).re;
            }
            error += component.error();
        }
        Variable::new(name, description, 3, Values::Real(values)).with("error", error)
    }

    /// Every driven field as real arrays over the radius and one other coordinate, at the end or at a stored
    /// time. With a frequency, a name holds the real part and `NAME_im` the imaginary one.
    pub fn fields(&self, solution: &Separable, frame: Option<usize>) -> Result<Group> {
        let chart = solution.domain().chart();
        let mut group = Group { axes: sample::axes(solution, &self.mesh), ..Group::default() };
        group.axes.push(Variable::new("component", "Cartesian x, y and z", 1, Values::Whole(vec![0, 1, 2])));
        let positions = Values::Real(self.frames.iter().flat_map(|frame| frame.0).collect());
        group.variables.push(Variable::new("position", "Cartesian position", 3, positions));

        let is_wanted =
            |(number, field): &(usize, &Field)| solution.sum.holds(*number) || field.moment == Moment::DENSITY;
        let wanted: Vec<_> = solution.posed.problem.fields().filter(is_wanted).collect();
        let fields = sample::sampled(solution, &wanted, &self.mesh, frame)?;
        for (suffix, turn) in parts(solution) {
            let scalar = |field: &Variable| Variable {
                name: format!("{}{suffix}", field.name),
                rank: 2,
                values: Values::Real((0..self.frames.len()).map(|k| (turn * field.values.at(k)).re).collect()),
                attributes: field.attributes.clone(),
            };
            let scalars: Vec<Variable> = fields.iter().map(scalar).collect();
            for (symbol, description) in [("v", "velocity, Cartesian"), ("q", "heat flux, Cartesian")] {
                let along = |axis: &str| scalars.iter().find(|own| own.name == format!("{symbol}_{axis}{suffix}"));
                let name = format!("{symbol}{suffix}");
                group.variables.push(self.vector(&name, description, chart.coordinates.map(along)));
            }
            group.variables.extend(scalars);
        }
        si::attach(solution.si(), solution.domain(), &mut group);
        Ok(group)
    }

    /// The stress of a `plane` as Cartesian tensors, with two more axes than a scalar.
    pub fn stresses(&self, solution: &Separable, plane: &Group) -> Vec<Variable> {
        let names = solution.domain().chart().coordinates;
        let tensor = |(suffix, _): (&str, _)| {
            let named = |a: usize, b: usize| plane.variable(&format!("sigma_{}{}{suffix}", names[a], names[b]));
            let mut values = vec![0.0; 9 * self.frames.len()];
            for (a, b) in ndarray::indices((3, 3)) {
                let Some(component) = named(a, b).or_else(|| named(b, a)) else { continue };
                for (k, sum) in values.iter_mut().enumerate() {
                    let units = &self.frames[k / 9].1;
                    *sum += units[a][k / 3 % 3] * units[b][k % 3] * component.values.at(k / 9).re;
                }
            }
            let mut tensor = Variable::new(format!("sigma{suffix}"), "stress, Cartesian", 4, Values::Real(values));
            if let Some(gas) = solution.si() {
                tensor.set_si((gas.pressure, "Pa"));
            }
            tensor
        };
        parts(solution).map(tensor).collect()
    }
}

/// In a tree, a dimension has the same values in every group. So an axis of the plane that differs from
/// the root's gets a dimension of its own, along which it is a coordinate.
fn separate_dimensions(plane: &mut Group, solution: &Separable) {
    let of_root = solution.axes_of(&solution.mesh());
    let mut coordinates = Vec::new();
    for axis in &mut plane.axes {
        if of_root.iter().any(|(name, values)| *name == axis.name && values.to_vec() != axis.values.real_parts()) {
            axis.attributes.push(("dimension".into(), format!("plane_{}", axis.name).into()));
            coordinates.push(axis.name.clone());
        }
    }
    if !coordinates.is_empty() {
        for variable in &mut plane.variables {
            variable.attributes.push(("coordinates".into(), coordinates.join(" ").into()));
        }
    }
}

/// The group `/plane`.
pub fn group(solution: &Separable) -> Result<Group> {
    let cut = Cut::of(solution);
    let fixed = 1 - cut.axis;
    let mut plane = cut.fields(solution, None)?;
    plane.set("cut", format!("{} = {:.4}", solution.domain().chart().coordinates[fixed], cut.mesh[fixed][0]));
    plane.set("end", if solution.domain().is_unbounded() { "open" } else { "wall" });
    separate_dimensions(&mut plane, solution);
    Ok(plane)
}

/// The quadrilaterals of a plane, by the numbers of their corners. ParaView's readers misread
/// vectors on a structured mesh of two dimensions, so the mesh is given to them cell by cell.
pub fn cells(plane: &Group) -> Group {
    let [rows, columns] = [0, 1].map(|axis| plane.axes[axis].values.len() as i64);
    let firsts = (0..rows - 1).flat_map(|i| (0..columns - 1).map(move |j| i * columns + j));
    let corners = firsts.flat_map(|k| [k, k + 1, k + columns + 1, k + columns]).collect();
    let axis =
        |name: &str, length: i64| Variable::new(name, "a running number", 1, Values::Whole((0..length).collect()));
    Group {
        axes: vec![axis("cell", (rows - 1) * (columns - 1)), axis("corner", 4)],
        variables: vec![Variable::new(
            "corners",
            "points of the plane, counted along its rows",
            2,
            Values::Whole(corners),
        )],
        ..Group::default()
    }
}
