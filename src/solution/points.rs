//! Fields at points.

use super::duct::DuctField;
use super::{Estimate, Solution};
use crate::error::{Error, Result};
use crate::watch::{Progress, Watcher};
use num_complex::Complex64;
use rayon::prelude::*;

/// A thread takes this many points at a time: some milliseconds of work, if there are many harmonics.
const BATCH: usize = 1000;

impl Solution {
    /// Every field with its name, at a position in the gas.
    pub(super) fn fields_at(&self, position: [f64; 3]) -> Result<Vec<(String, Estimate)>> {
        let problem = &self.checked.problem;
        let farther = self.sum_beyond(position[2], &problem.watcher)?;
        let sum = farther.as_deref().unwrap_or(&self.sum);
        let estimate =
            |k, field| Estimate::new(sum.at(problem, field, &[position])[0], sum.error_at(problem, k, position[2]));
        Ok(problem.fields().map(|(k, field)| (field.name.clone(), estimate(k, field))).collect())
    }

    /// One field at many points, and the largest error that it has anywhere. Each of `coordinates` has a
    /// name and one value for every point; those that are left out are 0.
    ///
    /// # Errors
    /// As [`Self::at`], if the model has no such field, and if the lists differ in length.
    pub fn field_at(&self, name: &str, coordinates: &[(&str, &[f64])]) -> Result<(Vec<Complex64>, f64)> {
        self.field_at_watched(name, coordinates, |_| true)
    }

    /// As [`Self::field_at`], for a program that may want to stop it. `proceed` is called now and then, as that of
    /// [`Case::watched`](crate::case::Case::watched) is.
    ///
    /// # Errors
    /// As [`Self::field_at`], and [`Interrupted`](crate::error::ErrorKind::Interrupted) where `proceed` says no.
    pub fn field_at_watched(
        &self,
        name: &str,
        coordinates: &[(&str, &[f64])],
        proceed: impl Fn(&Progress) -> bool + Send + Sync + 'static,
    ) -> Result<(Vec<Complex64>, f64)> {
        let count = coordinates.first().map_or(1, |first| first.1.len());
        if coordinates.iter().any(|(_, values)| values.len() != count) {
            return Err(Error::input("the coordinates differ in length").help("give each one value for every point"));
        }
        let points =
            (0..count).map(|k| coordinates.iter().map(|(name, values)| (*name, values[k])).collect::<Vec<_>>());
        if let Some(profile) = &self.duct {
            let field = DuctField::named(name)?;
            let values = points.map(|point| Ok(field.at(profile, self.locate_in(profile, &point)?).into()));
            return Ok((values.collect::<Result<_>>()?, field.error(profile)));
        }
        let (number, field) = self.checked.field(name)?;
        let watcher = Watcher::new(proceed);
        let progress = Progress { velocities: 0, steps: 0, unknowns: self.unknowns() };
        let mut positions = Vec::with_capacity(count);
        for (k, point) in points.enumerate() {
            if k % BATCH == 0 {
                watcher.proceed(progress)?;
            }
            positions.push(self.locate(&point)?);
        }
        let farthest = positions.iter().map(|position| position[2]).fold(f64::MIN, f64::max);
        let farther = self.sum_beyond(farthest, &watcher)?;
        let (sum, problem) = (farther.as_deref().unwrap_or(&self.sum), &self.checked.problem);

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
