//! The fields on a plane, with Cartesian positions and vectors, for ParaView and for pictures.

use super::dataset::{Group, Values, Variable};
use super::{sample, si};
use crate::case::{Mesh, Solution};
use crate::error::Result;
use crate::geometry::direction::Direction;
use crate::model::basis::Moment;
use crate::numerics::linspace;
use num_complex::Complex64;

const MOST_RADII: usize = 1000;

/// The plane's mesh, and the tangential axis that lies in it.
fn mesh(solution: &Solution) -> (Mesh, usize) {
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

/// Every driven field as real arrays over the radius and one other coordinate. With a frequency, a
/// name holds the real part and `NAME_im` the imaginary one.
pub fn group(solution: &Solution) -> Result<Group> {
    let (chart, (mesh, axis)) = (solution.domain().chart(), mesh(solution));
    let mut group = Group { axes: sample::axes(solution, &mesh), ..Group::default() };
    group.axes.push(Variable::new("component", "Cartesian x, y and z", 1, Values::Whole(vec![0, 1, 2])));
    group.set("cut", format!("{} = {:.4}", chart.coordinates[1 - axis], mesh[1 - axis][0]));
    let point = |r: f64, along: f64| {
        std::array::from_fn(|k| {
            if k == 2 {
                r
            } else if k == axis {
                along
            } else {
                mesh[k][0]
            }
        })
    };
    let frames: Vec<_> =
        mesh[2].iter().flat_map(|&r| mesh[axis].iter().map(move |&along| (chart.frame)(point(r, along)))).collect();
    group.variables.push(Variable::new(
        "position",
        "Cartesian position",
        3,
        Values::Real(frames.iter().flat_map(|frame| frame.0).collect()),
    ));

    let is_wanted = |(number, field): &(usize, &crate::model::fields::Field)| {
        solution.sum.holds(*number) || field.moment == Moment::PRESSURE
    };
    let fields =
        sample::sampled(solution, &solution.checked.problem.fields().filter(is_wanted).collect::<Vec<_>>(), &mesh)?;
    // The imaginary part is the real part after a quarter turn back.
    let parts = [("", Complex64::ONE), ("_im", -Complex64::I)];
    for (suffix, turn) in &parts[..1 + usize::from(solution.is_complex())] {
        let real =
            |field: &Variable| -> Vec<f64> { (0..frames.len()).map(|k| (turn * field.values.at(k)).re).collect() };
        for (symbol, description) in [("v", "velocity, Cartesian"), ("q", "heat flux, Cartesian")] {
            let (mut vector, mut error) = (vec![0.0; 3 * frames.len()], 0.0);
            for (k, field) in chart.coordinates.iter().enumerate().filter_map(|(k, name)| {
                Some((k, fields.iter().find(|field| field.name == format!("{symbol}_{name}"))?))
            }) {
                let terms = real(field)
                    .into_iter()
                    .zip(&frames)
                    .flat_map(|(value, frame)| frame.1[k].map(|share| share * value));
                vector.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                error += field.error();
            }
            group.variables.push(
                Variable::new(format!("{symbol}{suffix}"), description, 3, Values::Real(vector)).with("error", error),
            );
        }
        let scalar = |field: &Variable| Variable {
            name: format!("{}{suffix}", field.name),
            rank: 2,
            values: Values::Real(real(field)),
            attributes: field.attributes.clone(),
        };
        group.variables.extend(fields.iter().map(scalar));
    }
    si::attach(solution, &mut group);
    Ok(group)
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
