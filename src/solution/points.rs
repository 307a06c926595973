//! Fields at many points at once.

use super::Solution;
use super::duct::DuctField;
use crate::error::{Error, Result};
use num_complex::Complex64;
use rayon::prelude::*;

/// Fewer points than this are not worth a thread.
const POINTS_PER_THREAD: usize = 2000;

impl Solution {
    /// One field at many points, and the largest error that it has anywhere. Each of `coordinates` has a
    /// name and one value for every point; those that are left out are 0.
    ///
    /// # Errors
    /// As [`Self::at`], if the model has no such field, and if the lists differ in length.
    pub fn field_at(&self, name: &str, coordinates: &[(&str, &[f64])]) -> Result<(Vec<Complex64>, f64)> {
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
        let positions = points.map(|point| self.locate(&point)).collect::<Result<Vec<_>>>()?;

        let farther = self.sum_beyond(positions.iter().map(|position| position[2]).fold(f64::MIN, f64::max))?;
        let sum = farther.as_deref().unwrap_or(&self.sum);
        let values =
            positions.into_par_iter().with_min_len(POINTS_PER_THREAD).map(|position| sum.at(&[field], position)[0]);
        Ok((values.collect(), sum.field_errors[number]))
    }
}
