//! A separable solution at points that a user gives.

use super::Separable;
use crate::error::{Error, Result, excerpt, suggest};
use crate::geometry::direction::Direction;
use crate::model::fields::Field;
use crate::solution::{Estimate, Points, Probe};
use crate::watch::{Progress, Watcher};
use num_complex::Complex64;
use rayon::prelude::*;

/// A thread takes this many points at a time: some milliseconds of work, if there are many harmonics.
const BATCH: usize = 1000;

impl Separable {
    /// The coordinates of a point along the three axes.
    pub fn locate(&self, point: &[(&str, f64)]) -> Result<[f64; 3]> {
        let (domain, names) = (self.domain(), self.domain().chart().coordinates);
        let mut position = [None; 3];
        for &(name, value) in point {
            let axis = names.iter().position(|known| known.eq_ignore_ascii_case(name.trim()));
            let axis = axis.ok_or_else(|| {
                Error::input(format!("a {} has no coordinate `{}`", domain.geometry.name(), excerpt(name)))
                    .help(suggest(name, names))
            })?;
            if position[axis].replace(value).is_some() || value.is_nan() || value.abs() > crate::limits::MAGNITUDE {
                return Err(
                    Error::input(format!("{name} needs one finite value")).help("write a point as r=1.5,theta=0.8")
                );
            }
        }
        let mut position = position.map(|value| value.unwrap_or(0.0));
        for (axis, [from, to]) in [(2, domain.span), (0, [0.0, std::f64::consts::PI])]
            .into_iter()
            .filter(|(axis, _)| *axis == 2 || domain.direction(0) == Direction::Polar)
        {
            let (value, inside) = (position[axis], position[axis].clamp(from, to));
            // A wall's coordinate may be off in the last digit, and pi in the last that was typed.
            if (value - inside).abs() > if axis == 2 { 1e-14 * inside.abs() } else { 1e-3 } {
                let error = Error::input(format!(
                    "{} = {value} is not in the gas, which has {from} <= {0} <= {to}",
                    names[axis]
                ));
                let error = error.help("a coordinate that is left out is 0, and angles are in radians");
                return Err(match self.si() {
                    Some(gas) => error.also(&format!("these lengths are in units of L = {:e} m", gas.length)),
                    None => error,
                });
            }
            position[axis] = if axis == 2 { inside } else { value };
        }
        Ok(position)
    }

    /// The probe at a `point` that has this `position`. `value` gives each field, with its place in the catalogue.
    pub fn probe(&self, point: &[(&str, f64)], position: [f64; 3], value: impl Fn(usize, &Field) -> Estimate) -> Probe {
        let chart = self.domain().chart();
        let is_shown = |&axis: &usize| {
            let is_given = point.iter().any(|given| given.0.trim().eq_ignore_ascii_case(chart.coordinates[axis]));
            axis == 2 || is_given || self.domain().direction(axis) != Direction::Uniform
        };
        let shown = chart.written.into_iter().filter(is_shown);
        Probe {
            point: shown.map(|axis| (chart.coordinates[axis], position[axis])).collect(),
            fields: self.posed.problem.fields().map(|(k, field)| (field.name.clone(), value(k, field))).collect(),
            si: self.si().cloned(),
        }
    }

    pub(super) fn field_at(&self, name: &str, points: Points<'_>, watcher: &Watcher) -> Result<(Vec<Complex64>, f64)> {
        let ((number, field), count) = (self.posed.field(name)?, points.len());
        let progress = Progress { velocities: 0, steps: 0, unknowns: self.sum.unknowns() };
        let mut positions = Vec::with_capacity(count);
        for (k, point) in points.enumerate() {
            if k % BATCH == 0 {
                watcher.proceed(progress)?;
            }
            positions.push(self.locate(&point)?);
        }
        let farthest = positions.iter().map(|position| position[2]).fold(f64::MIN, f64::max);
        let farther = self.sum_beyond(farthest, watcher)?;
        let (sum, problem) = (farther.as_deref().unwrap_or(&self.sum), &self.posed.problem);

        let mut by_radius: Vec<usize> = (0..count).collect();
        by_radius.par_sort_by(|&a, &b| positions[a][2].total_cmp(&positions[b][2]));
        let of_batch = |batch: &[usize]| {
            watcher.proceed(progress)?;
            Ok(sum.at(problem, field, &batch.iter().map(|&k| positions[k]).collect::<Vec<_>>()))
        };
        let batches = by_radius.par_chunks(BATCH).map(of_batch).collect::<Result<Vec<_>>>()?;
        let mut values = vec![Complex64::ZERO; count];
        for (&k, value) in by_radius.iter().zip(batches.into_iter().flatten()) {
            values[k] = value;
        }
        let errors = positions.par_iter().map(|position| sum.error_at(problem, number, position[2]));
        Ok((values, errors.reduce(|| sum.field_errors[number], f64::max)))
    }
}
