//! Separable geometries. One mode of each obeys
//!
//! ```text
//! E du/dt + A_3 du/dr + B(r) u + P u / Kn = f        under the measure r^d dr
//! ```
//!
//! A point is given by its coordinates along axes 1, 2 and 3, the last being `r` (or `y`).

mod channel;
mod cylinder;
pub mod direction;
pub mod orbitals;
mod sphere;

use crate::model::Model;
use crate::model::basis::Family;
use crate::model::fields::{self, Field};
use crate::model::gas::Gas;
use crate::numerics::sparse::row;
use direction::Direction;
use std::sync::Arc;

/// The shape of the walls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Geometry {
    /// Parallel plates, normal to `y` in (x, y, z).
    Channel,
    /// A pipe, an annulus or the outside of a cylinder, in (r, phi, z).
    Cylinder,
    /// A cavity, a shell or the outside of a sphere, in (r, theta, phi).
    Sphere,
}

impl Geometry {
    pub(crate) const NAMES: [(&str, Self); 3] =
        [("channel", Self::Channel), ("cylinder", Self::Cylinder), ("sphere", Self::Sphere)];

    /// The value of `geometry.kind`.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    pub(crate) fn chart(self) -> &'static Chart {
        match self {
            Self::Channel => &channel::CHART,
            Self::Cylinder => &cylinder::CHART,
            Self::Sphere => &sphere::CHART,
        }
    }
}

/// The orders of a mode along axes 1 and 2. Its harmonics share one matrix.
pub type Mode = [usize; 2];
/// The waves of one real shape along axes 1 and 2; see [`Direction`].
pub type Harmonic = [usize; 2];

/// A velocity field that moves the gas as a solid: `velocity r^power` times a mode's first shape.
pub struct RigidMotion {
    pub mode: Mode,
    pub velocity: [f64; 3],
    pub power: i32,
}

/// A point in Cartesian coordinates, with the unit vectors of axes 1, 2 and 3 there.
pub type Frame = ([f64; 3], [[f64; 3]; 3]);

/// All that the solver needs to know about a geometry.
pub struct Chart {
    /// The coordinates along axes 1, 2 and 3.
    pub coordinates: [&'static str; 3],
    /// The axes in the order in which users write coordinates and indices.
    pub written: [usize; 3],
    /// The walls at the start and the end of the span.
    pub walls: [&'static str; 2],
    /// Which tangential axes bend with radius `r`.
    pub curved: [bool; 2],
    /// The harmonics along the tangential axes, but for the duct's.
    pub around: [Direction; 2],
    /// The straight axis, which may have drops and a period.
    pub duct: Option<usize>,
    /// The area of a wall at `r = 1`, per unit of each straight axis.
    pub unit_area: f64,
    /// The axes along which a wall can slide on itself, and how it then moves.
    pub slides: &'static [(usize, RigidMotion)],
    /// The uniform stream along which drag is measured.
    pub stream: Option<RigidMotion>,
    pub frame: fn([f64; 3]) -> Frame,
}

impl Chart {
    /// The fields of a gas, with this geometry's names.
    pub fn fields(&self, gas: &Gas) -> Arc<[Field]> {
        fields::catalogue(gas, self.written.map(|axis| (self.coordinates[axis], axis)))
    }

    /// The power `d` of `r` in the measure.
    pub fn dimension(&self) -> i32 {
        self.curved.iter().map(|&curved| i32::from(curved)).sum()
    }

    /// The rotation about z, at unit angular velocity.
    pub fn rotation(&self) -> Option<&RigidMotion> {
        self.slides.iter().map(|(_, motion)| motion).find(|motion| motion.power == 1)
    }
}

/// The region that the gas fills.
#[derive(Clone, Copy, Debug)]
pub struct Domain {
    pub geometry: Geometry,
    pub span: [f64; 2],
    pub period: Option<f64>,
}

impl Domain {
    pub fn chart(&self) -> &'static Chart {
        self.geometry.chart()
    }

    pub fn is_unbounded(&self) -> bool {
        self.span[1].is_infinite()
    }

    /// Whether the start (0) or the end (1) of the span is a wall, and not a centre or infinity.
    pub fn has_wall(&self, side: usize) -> bool {
        self.span[side].is_finite() && (self.span[side] != 0.0 || self.chart().dimension() == 0)
    }

    /// The radius of the inner wall, or else of the outer.
    pub fn radius(&self) -> f64 {
        self.span[usize::from(!self.has_wall(0))]
    }

    /// The length over which a source or a gradient acts: the gap, or the radius of a body in an unbounded gas.
    /// A half-space has none of its own, and takes the unit.
    pub fn length(&self) -> f64 {
        match (self.is_unbounded(), self.chart().dimension()) {
            (false, _) => self.span[1] - self.span[0],
            (true, 0) => 1.0,
            (true, _) => self.radius(),
        }
    }

    /// The area of the surface at `r`.
    pub fn area(&self, r: f64) -> f64 {
        self.chart().unit_area * r.powi(self.chart().dimension())
    }

    pub fn direction(&self, axis: usize) -> Direction {
        match self.period {
            Some(length) if self.chart().duct == Some(axis) => Direction::Fourier { length },
            _ => self.chart().around[axis],
        }
    }

    pub fn mode_of(&self, harmonic: Harmonic) -> Mode {
        [0, 1].map(|axis| self.direction(axis).order(harmonic[axis]))
    }

    /// The harmonic of a mode whose scalars are cosines.
    pub fn first_harmonic(&self, mode: Mode) -> Harmonic {
        [0, 1].map(|axis| mode[axis].checked_sub(1).map_or(0, |below| self.direction(axis).waves(below)))
    }

    /// The mean over a wall of a family's shape.
    pub fn mean(&self, harmonic: Harmonic, family: Family) -> f64 {
        (0..2).map(|axis| self.direction(axis).mean(harmonic[axis], family)).product()
    }

    /// The mean of its square, which is the same for every family.
    pub fn mean_square(&self, harmonic: Harmonic) -> f64 {
        (0..2).map(|axis| self.direction(axis).mean_square(harmonic[axis])).product()
    }

    /// Row `i` of `B(r) = B_0 + B_1 / r`, as terms `(column, [B_0, B_1])`; a column may repeat.
    ///
    /// Each tangential axis adds its flux matrix times the derivative of the shapes, and if it is
    /// curved, its curvature term. Both are then divided by `r`.
    pub fn streaming(&self, model: &Model, mode: Mode, i: usize, mut add: impl FnMut(usize, [f64; 2])) {
        let family = |k: usize| model.components[k].family;
        for (axis, curved) in self.chart().curved.into_iter().enumerate() {
            if mode[axis] > 0 {
                for (j, flux) in row(&model.flux[axis], i) {
                    let value = flux * self.direction(axis).derivative(mode[axis], family(i), family(j), axis);
                    add(j, if curved { [0.0, value] } else { [value, 0.0] });
                }
            }
            if curved {
                row(&model.curvature[axis], i).for_each(|(j, value)| add(j, [0.0, value]));
            }
        }
    }
}
