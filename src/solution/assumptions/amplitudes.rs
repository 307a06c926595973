//! The sizes of a solution's velocities and scalars in each harmonic, and the lengths over which they vary.

use crate::geometry::{Harmonic, Mode};
use crate::model::gas::Combination;
use crate::numerics::largest;
use crate::problem::Problem;
use crate::solution::Separable;
use num_complex::Complex64;

/// The most radii at which a profile is read. That finds its extremes to a few per cent.
const RADII: usize = 48;

/// One harmonic across the gas.
pub struct Wave {
    pub mode: Mode,
    /// The amplitude of every slot at each radius.
    slots: Vec<Vec<Complex64>>,
}

pub struct Amplitudes<'a> {
    pub problem: &'a Problem,
    /// From wall to wall, or as far out as pictures show.
    pub radii: Vec<f64>,
    pub waves: Vec<Wave>,
}

impl Wave {
    /// A field at each radius.
    pub fn values<'a>(&'a self, field: &'a Combination) -> impl Iterator<Item = Complex64> + Clone + 'a {
        self.slots.iter().map(|slots| field.iter().map(|&(slot, factor)| factor * slots[slot]).sum())
    }

    /// The largest magnitude of a field.
    pub fn size(&self, field: &Combination) -> f64 {
        largest(self.values(field).map(Complex64::norm))
    }
}

/// The largest difference between any of some `values` and the first or the last.
pub fn spread(values: impl Iterator<Item = Complex64> + Clone) -> f64 {
    let ends = values.clone().next().into_iter().chain(values.clone().last());
    largest(ends.flat_map(|end| values.clone().map(move |value| (value - end).norm())))
}

impl<'a> Amplitudes<'a> {
    pub fn of(Separable { posed, sum, .. }: &'a Separable) -> Self {
        let (nodes, end) = (sum.radii(), sum.shown_end());
        let some = nodes.iter().copied().step_by(nodes.len().div_ceil(RADII)).filter(|&r| r < end);
        let radii: Vec<f64> = some.chain([end]).collect();
        let wave = |harmonic: Harmonic| Wave {
            mode: posed.problem.domain.mode_of(harmonic),
            slots: radii.iter().map(|&r| sum.amplitudes(harmonic, r)).collect(),
        };
        Self { problem: &posed.problem, waves: sum.harmonics().into_iter().map(wave).collect(), radii }
    }

    /// The velocity along an axis. On a sphere a tangential one has the shape `sin(theta) / sqrt2`, or a like one.
    pub fn velocity(&self, axis: usize) -> Combination {
        let is_polar = self.problem.domain.chart().dimension() == 2 && axis < 2;
        vec![(self.problem.gas.velocity(axis), if is_polar { std::f64::consts::FRAC_1_SQRT_2 } else { 1.0 })]
    }

    /// A named field of the gas.
    pub fn field(&self, name: &str) -> &Combination {
        &self.problem.catalogue.iter().find(|field| field.name == name).expect("a field of the gas").functional
    }

    /// The gap, or an inner radius `a` that is smaller: `a (1 - a/b)`.
    pub fn across(&self) -> f64 {
        let (domain, [from, to]) = (&self.problem.domain, self.problem.domain.span);
        if domain.chart().dimension() > 0 && domain.has_wall(0) { from * (1.0 - from / to) } else { to - from }
    }

    /// The length over which a mode varies along the wall: one over its wavenumber.
    pub fn along(&self, mode: Mode) -> f64 {
        let domain = &self.problem.domain;
        let wavenumber = |axis: usize| {
            domain.direction(axis).wavenumber(mode[axis])
                / if domain.chart().curved[axis] { domain.radius() } else { 1.0 }
        };
        wavenumber(0).hypot(wavenumber(1)).recip()
    }

    /// What a `speed` carries along a `path`, over what diffuses across a `width` or changes in time. It is a Reynolds
    /// or a Peclet number, by the `diffusivity`:
    ///
    /// ```text
    /// (speed / path) / (diffusivity / width^2 + frequency)
    /// ```
    pub fn number(&self, speed: f64, path: f64, width: f64, diffusivity: f64) -> f64 {
        speed / path / (diffusivity / (width * width) + self.problem.regime.time_scale().recip())
    }
}
