//! The points on which a separable solution's arrays hold its fields.

use super::Separable;
use crate::model::fields::Field;
use crate::numerics::linspace;
use ndarray::{Array1, Array3, ArrayD};
use num_complex::Complex64;

/// The coordinates along the three axes; an axis with one coordinate is left out of arrays.
pub type Mesh = [Vec<f64>; 3];

impl Separable {
    /// The highest order along each tangential axis.
    pub fn orders(&self) -> [usize; 2] {
        let modes: Vec<_> = self.sum.harmonics().into_iter().map(|harmonic| self.domain().mode_of(harmonic)).collect();
        [0, 1].map(|axis| modes.iter().map(|mode| mode[axis]).max().unwrap_or(0))
    }

    /// The nodes of the finest grid. A chosen grid has so few that points are added between them,
    /// to make smooth curves.
    pub fn radii(&self) -> Vec<f64> {
        const FEWEST: usize = 80;
        // As a share of a bounded span.
        const WIDEST_GAP: f64 = 1.0 / 32.0;
        let nodes = self.sum.radii();
        let [from, to] = self.domain().span;
        let smooth = |gap: f64| FEWEST.div_ceil(nodes.len()).max((gap / (WIDEST_GAP * (to - from))).ceil() as usize);
        let parts = |gap: f64| if self.posed.problem.control.fixes_grid() { 1 } else { smooth(gap) };
        let divided = |pair: &[f64]| linspace(pair[0], pair[1], parts(pair[1] - pair[0]) + 1).into_iter().skip(1);
        let between = nodes.windows(2).flat_map(divided);
        let mut radii: Vec<f64> = std::iter::once(nodes[0]).chain(between).collect();
        radii.dedup_by(|next, kept| next <= kept);
        radii
    }

    pub fn mesh(&self) -> Mesh {
        let orders = self.orders();
        let [fewest, most] = if orders[0] > 0 && orders[1] > 0 { [16, 32] } else { [64, 512] };
        let along = |axis: usize| match orders[axis] {
            0 => vec![0.0],
            order => linspace(
                0.0,
                self.domain().direction(axis).length(),
                (2 * order).next_power_of_two().clamp(fewest, most) + 1,
            ),
        };
        [along(0), along(1), self.radii()]
    }

    pub fn axes_of(&self, mesh: &Mesh) -> Vec<(&'static str, Array1<f64>)> {
        let varying = [2, 0, 1].into_iter().filter(|&axis| mesh[axis].len() > 1);
        varying.map(|axis| (self.domain().chart().coordinates[axis], Array1::from(mesh[axis].clone()))).collect()
    }

    /// `fields` on the axes of `mesh`: at the end, or at a stored time.
    pub fn sample(&self, fields: &[&Field], mesh: &Mesh, frame: Option<usize>) -> Vec<ArrayD<Complex64>> {
        let shape: Vec<usize> =
            [2, 0, 1].into_iter().map(|axis| mesh[axis].len()).filter(|&length| length > 1).collect();
        let arrange = |array: Array3<Complex64>| {
            ArrayD::from_shape_vec(shape.clone(), array.permuted_axes([2, 0, 1]).iter().copied().collect())
                .expect("as many values as the mesh has points")
        };
        self.sum.sample(fields, [&mesh[0], &mesh[1], &mesh[2]], frame).into_iter().map(arrange).collect()
    }
}
