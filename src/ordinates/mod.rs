//! The linearised Boltzmann equation by discrete ordinates, on any geometry.
//!
//! Beside a convex wall the distribution jumps along the wall's tangents, which polynomials in the
//! velocity cannot follow. So the directions are cut at that cone, and move with `r`. The scheme in
//! `r` is the staggered one of the moment systems: the part of the distribution that is even in
//! `c_3` lives on the nodes, the odd part on the points, and the even rows are `-C^T`.
//!
//! The unknowns are `u = sqrt(W) f`, with `W` the product of all quadrature weights, in velocity and
//! in `r`. So the entropy is `-u . u / 2`, and the norm that GMRES minimises is a physical one.

mod angles;
mod classes;
mod coarse;
mod collisions;
mod export;
mod harmonics;
mod iteration;
mod loads;
mod operator;
mod phase;
mod plane;
mod speeds;
mod state;
mod streaming;
mod transport;
mod wall;

pub use iteration::Stopping;
pub use operator::Operator;
pub use plane::plane_waves;

use crate::numerics::largest;
use crate::system::Setting;

/// How finely the molecules' velocity is resolved.
#[derive(Clone, Copy, Debug)]
pub struct Velocities {
    pub speeds: usize,
    /// In the inner wall's cone, and as many outside it.
    pub angles: usize,
    /// Toward the axis of a cylinder.
    pub tilts: usize,
    /// The highest rank of the harmonics in which collisions scatter.
    pub rank: usize,
    /// The highest helicity, where a mode links them all.
    pub helicity: usize,
    /// Molecules collide before they cross the gas only within about this angle from a straight wall.
    pub grazing: f64,
}

/// Beyond this many times the size of a curved gas, a longer free path changes its results by less than 1e-6.
const FREE_FLIGHT: f64 = 1e7;

impl Setting<'_> {
    /// The Knudsen number of the collisions. Only in a channel can molecules fly without end, so elsewhere it
    /// stops at free flight, before round-off would take the digits.
    pub fn collision_knudsen(&self) -> f64 {
        let size = largest(self.domain.span.into_iter().filter(|end| end.is_finite()));
        if self.domain.chart().dimension() == 0 { self.knudsen } else { self.knudsen.min(FREE_FLIGHT * size) }
    }

    /// Whether an inner wall casts a cone of shadow.
    pub fn has_cone(&self) -> bool {
        self.domain.chart().dimension() > 0 && self.domain.has_wall(0)
    }

    /// Whether one tangential axis is curved and one straight, so that directions have a tilt.
    pub fn has_tilts(&self) -> bool {
        self.domain.chart().dimension() == 1
    }

    /// The unknowns at each node or point, and of those the rows that flight links and the columns that it does not.
    pub fn sizes(&self, velocities: &Velocities) -> [usize; 3] {
        let classes = classes::Classes::new(self, velocities.helicity);
        let pieces = 1 + usize::from(self.has_cone());
        let tilts = if self.has_tilts() { velocities.tilts } else { 1 };
        let columns = tilts * velocities.speeds * self.gas.carriers.len();
        let members = classes.orbits(false).iter().map(|orbit| orbit.members.len()).max().unwrap_or(1);
        [classes.len() * pieces * velocities.angles * columns, members * velocities.angles, columns]
    }
}
