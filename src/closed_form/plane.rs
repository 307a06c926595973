//! Plane layers `a exp(-gamma x)`, the eigenvectors of
//!
//! ```text
//! (D - gamma A) a = 0            with a finite gamma, and Re gamma > 0
//! ```
//!
//! At a frequency the waves of sound, shear and heat are among them.

use super::equations::Matrices;
use super::{Equations, breakdown};
use crate::error::Result;
use crate::model::basis::Family;
use crate::numerics::pencil::Pencil;
use faer::Mat;
use num_complex::Complex64;

pub struct Plane {
    pub family: Family,
    pub rate: Complex64,
    /// `a`, in all components of the sector.
    pub vector: Vec<Complex64>,
}

/// The layers of one family, the widest first.
pub fn layers(equations: &Equations, matrices: &Matrices, family: Family) -> Result<Vec<Plane>> {
    let own = equations.components_of(family);
    let pencil = Pencil {
        flux: Mat::from_fn(own.len(), own.len(), |i, j| matrices.flux[(own[i], own[j])]),
        damping: own.iter().map(|&i| matrices.damping[i]).collect(),
    };
    let (model, frequency) = (&equations.model, equations.problem.frequency());
    let mut rates: Vec<Complex64> = if frequency == 0.0 {
        let members = model.families.iter().filter(|members| members.family == family);
        members.flat_map(|members| model.layer_rates(members)).map(Complex64::from).collect()
    } else {
        pencil.wave_rates(frequency).ok_or_else(|| breakdown("the rates of its waves were not found"))?
    };
    rates.sort_by(|a, b| a.re.total_cmp(&b.re));

    let mut found = Vec::new();
    for rate in rates {
        found.push(pencil.refine(rate, &found));
    }
    let plane = |(rate, a): (Complex64, Vec<Complex64>)| {
        let mut vector = vec![Complex64::ZERO; equations.sector.size()];
        own.iter().zip(a).for_each(|(&i, entry)| vector[i] = entry);
        Plane { family, rate, vector }
    };
    Ok(found.into_iter().map(plane).collect())
}
