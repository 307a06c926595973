//! The course of a start-up.

use super::Separable;
use crate::error::Result;
use ndarray::{Array1, ArrayD, Axis};

/// The course of a start-up, at the stored times.
#[derive(Clone, Copy, Debug)]
pub struct History<'a>(pub(super) &'a Separable);

impl History<'_> {
    fn column(&self, k: usize) -> Array1<f64> {
        self.0.sum.history.iter().map(|row| row[k]).collect()
    }

    /// The stored times, from 0 to `time.end`.
    pub fn times(&self) -> Array1<f64> {
        self.column(0)
    }

    /// The entropy `-u.E u / 2` of the whole gas.
    pub fn entropy(&self) -> Array1<f64> {
        self.column(1)
    }

    /// The largest estimated error of any field of the whole gas. Only the last is held to the tolerance.
    pub fn errors(&self) -> Array1<f64> {
        self.column(2)
    }

    /// A field, with time as its first axis and then those of [`Solution::axes`](super::Solution::axes).
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn field(&self, name: &str) -> Result<ArrayD<f64>> {
        let (field, mesh) = (self.0.posed.field(name)?.1, self.0.mesh());
        let frames: Vec<ArrayD<f64>> = (0..self.0.sum.history.len())
            .map(|k| self.0.sample(&[field], &mesh, Some(k)).remove(0).mapv(|z| z.re))
            .collect();
        Ok(ndarray::stack(Axis(0), &frames.iter().map(|frame| frame.view()).collect::<Vec<_>>())
            .expect("frames of one shape"))
    }
}
