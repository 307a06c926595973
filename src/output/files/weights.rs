//! The weights with which a sum over a solution's mesh is an integral over the gas.

use super::dataset::{Values, Variable};
use crate::geometry::direction::Direction;
use crate::numerics::largest;
use crate::solution::Separable;
use std::f64::consts::PI;

pub const NAME: &str = "weight";

/// The weights of a mean over `count` even points along a direction, both ends among them. They are the
/// trapezoid rule's around a period, and Clenshaw and Curtis's from pole to pole.
fn of_mean(direction: Direction, count: usize) -> Vec<f64> {
    if count == 1 {
        return vec![1.0];
    }
    let intervals = count - 1;
    let end_share = |k: usize| if k == 0 || k == intervals { 0.5 } else { 1.0 };
    // The mean of cos(j theta) over a sphere is 1 / (1 - j^2) for an even j, and else 0.
    let density = |k: usize| {
        let term = |j: usize| end_share(j) * (PI * (j * k) as f64 / intervals as f64).cos() / (1.0 - (j * j) as f64);
        if direction == Direction::Polar { 2.0 * (0..count).step_by(2).map(term).sum::<f64>() } else { 1.0 }
    };
    (0..count).map(|k| end_share(k) * density(k) / intervals as f64).collect()
}

/// The weight of each radius under `r^d dr`. Those that only make curves smooth have none.
fn radial(solution: &Separable, radii: &[f64]) -> Vec<f64> {
    let mut weights = vec![0.0; radii.len()];
    let Some(rule) = solution.sum.quadrature() else {
        // Nothing drives the gas, so every field is zero. Each radius takes half of the shells beside it.
        let power = solution.domain().chart().dimension() + 1;
        for (k, pair) in radii.windows(2).enumerate() {
            let half = 0.5 * (pair[1].powi(power) - pair[0].powi(power)) / f64::from(power);
            weights[k] += half;
            weights[k + 1] += half;
        }
        return weights;
    };
    for (r, weight) in rule.points() {
        let above = radii.partition_point(|&own| own < r).clamp(1, radii.len() - 1);
        let nearest = if r - radii[above - 1] < radii[above] - r { above - 1 } else { above };
        weights[nearest] += weight;
    }
    weights
}

/// A bound on what the harmonics that are too fine for the mesh add to the integral of a component.
fn aliasing(solution: &Separable, counts: [usize; 2]) -> f64 {
    let domain = solution.domain();
    let looks_uniform = |order: usize, axis: usize| match domain.direction(axis) {
        Direction::Polar => order == 0 || order >= counts[axis],
        _ => order.is_multiple_of(counts[axis] - 1),
    };
    let mut bound = 0.0;
    for (harmonic, profile) in solution.sum.profiles().filter(|entry| entry.0 != [0, 0]) {
        let mode = domain.mode_of(harmonic);
        if (0..2).all(|axis| looks_uniform(mode[axis], axis)) {
            bound += largest(profile.slots().map(|slot| profile.integral(slot).norm()));
        }
    }
    domain.chart().unit_area * bound
}

/// The array over the axes of the solution's mesh.
pub fn variable(solution: &Separable) -> Variable {
    let domain = solution.domain();
    let mesh = solution.mesh();
    let counts = [mesh[0].len(), mesh[1].len()];
    let [first, second] = [0, 1].map(|axis| of_mean(domain.direction(axis), counts[axis]));
    let mut values = Vec::new();
    for across in radial(solution, &mesh[2]) {
        for along in &first {
            values.extend(second.iter().map(|other| domain.chart().unit_area * across * along * other));
        }
    }
    let rank = mesh.iter().filter(|axis| axis.len() > 1).count();
    let description = "volume of gas that a point stands for, per unit of each straight axis";
    let mut variable = Variable::new(NAME, description, rank, Values::Real(values));
    // In an unbounded gas, the integral of a field need not exist.
    if !domain.is_unbounded() {
        let error = domain.chart().unit_area * solution.sum.quadrature_error() + aliasing(solution, counts);
        variable = variable.with("error", error);
    }
    if let Some(gas) = solution.si() {
        let dimension = domain.chart().dimension();
        variable.set_si((gas.length.powi(dimension + 1), ["m", "m^2", "m^3"][dimension as usize]));
    }
    variable
}
