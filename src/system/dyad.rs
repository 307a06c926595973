//! Matrices of rank one.

use crate::numerics::scalar::{add_multiple, dot};
use faer::{ColRef, Mat};

/// `left right^T`.
#[derive(Clone)]
pub struct Dyad {
    pub left: Vec<f64>,
    pub right: Vec<f64>,
}

pub fn scaled(factor: f64, vector: &[f64]) -> Vec<f64> {
    vector.iter().map(|value| factor * value).collect()
}

impl Dyad {
    pub fn matrix(&self) -> Mat<f64> {
        ColRef::from_slice(&self.left) * ColRef::from_slice(&self.right).transpose()
    }
}

/// The nearest `matrix` that takes the `right` of each of the `images` to its `left`.
pub fn with_images(mut matrix: Mat<f64>, images: Vec<Dyad>) -> Mat<f64> {
    let mut orthonormal: Vec<Dyad> = Vec::new();
    for Dyad { mut left, mut right } in images {
        for earlier in &orthonormal {
            let overlap = dot(&right, &earlier.right);
            add_multiple(&mut right, -overlap, &earlier.right);
            add_multiple(&mut left, -overlap, &earlier.left);
        }
        // A state that the sector does not hold is 0.
        let length = dot(&right, &right).sqrt();
        if length > 0.0 {
            let image = Dyad { left: scaled(1.0 / length, &left), right: scaled(1.0 / length, &right) };
            let miss = ColRef::from_slice(&image.left) - &matrix * ColRef::from_slice(&image.right);
            matrix += miss * ColRef::from_slice(&image.right).transpose();
            orthonormal.push(image);
        }
    }
    matrix
}
