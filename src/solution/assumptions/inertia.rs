//! What the neglect of `v . grad v` does. That depends on the kind of flow: in a parallel one it vanishes until the
//! flow is unstable, past a lone body it is of first order in the Reynolds number, and else of second order.
//!
//! The kinematic viscosity is Kn.

use super::NOTABLE;
use super::amplitudes::{Amplitudes, Wave, spread};
use crate::geometry::Geometry;
use crate::numerics::largest;
use crate::warning::{Inertial, Motion, Warning};
use num_complex::Complex64;

/// The least Reynolds number at which a duct stays turbulent, on the mean velocity and the hydraulic diameter.
const TURBULENT: f64 = 2000.0;
/// From this Reynolds number on the gap, a body's wake is shorter than the gap, as it is in an unbounded gas.
const WAKE: f64 = 8.0;

/// The true drag of a sphere over Stokes', at a Reynolds number on its radius: by Oseen, by Schiller and Naumann, and
/// by Newton's constant coefficient.
fn drag_of_sphere(reynolds: f64) -> f64 {
    let on_diameter = 2.0 * reynolds;
    (1.0 + (0.375 * reynolds).min(0.15 * on_diameter.powf(0.687))).max(0.44 * on_diameter / 24.0)
}

/// The true torque of a spinning sphere over Stokes', which stands for any effect of second order. It starts as
/// `1 + Re^2 / 1200` (Collins 1955), and from `Re = 20` has the fit of Dennis, Singh and Ingham (1980).
fn second_order(reynolds: f64) -> f64 {
    if reynolds < 20.0 { (1.0 + reynolds * reynolds / 300.0).powf(0.25) } else { 0.128 * reynolds.sqrt() + 0.64 }
}

/// The warning at a laminar Reynolds number. For the same friction, Blasius's `0.316 Re^(-1/4)` gives the true one.
pub fn turbulence(reynolds: f64) -> Option<Warning> {
    let ratio = reynolds / (64.0 * reynolds / 0.316).powf(4.0 / 7.0);
    (reynolds > TURBULENT).then_some(Warning::Turbulent { reynolds, ratio })
}

impl Amplitudes<'_> {
    /// For a uniform flow around an axis, the largest difference of the angular velocity times the wall's radius.
    fn turning_speed(&self, wave: &Wave, axis: usize) -> f64 {
        let (domain, velocity) = (&self.problem.domain, self.velocity(axis));
        let rates = wave.values(&velocity).zip(&self.radii).filter(|own| *own.1 > 0.0).map(|(speed, r)| speed / r);
        spread(rates.chain(domain.is_unbounded().then_some(Complex64::ZERO))) * domain.radius()
    }

    /// Taylor's vortices, around an inner cylinder with more angular momentum than the gas outside it. Their onset is
    /// Esser and Grossmann's (1996), and the torque then grows about as the root of the speed.
    fn of_turning_cylinder(&self, wave: &Wave) -> Option<Inertial> {
        const ONSET: f64 = 41.3;
        let ([from, to], velocity) = (self.problem.domain.span, self.velocity(0));
        let momenta: Vec<_> = wave.values(&velocity).zip(&self.radii).map(|(speed, r)| speed * r).collect();
        let outer = if to.is_finite() { momenta[momenta.len() - 1] } else { Complex64::ZERO };
        // By Rayleigh's criterion, an outer wall that turns along with the inner steadies the gas.
        let excess = momenta[0].norm_sqr() - (momenta[0].conj() * outer).re.max(0.0);
        let speed = excess.max(0.0).sqrt() / from;
        let reynolds = self.number(speed, self.across(), self.across(), self.problem.knudsen);
        let eta = from / to;
        let critical = ONSET * (1.0 + eta).powi(2) / (2.0 * ((1.0 - eta) * (3.0 + eta)).sqrt());
        (from > 0.0).then(|| Inertial { motion: Motion::Vortices, reynolds, ratio: (reynolds / critical).sqrt() })
    }

    /// The flow from the poles to the equator of a spinning sphere. A narrow gap holds it back until Taylor's onset.
    fn of_turning_sphere(&self, wave: &Wave) -> Inertial {
        let [from, to] = self.problem.domain.span;
        let reynolds = self.number(self.turning_speed(wave, 1), self.across(), self.across(), self.problem.knudsen);
        let narrowness = (1.0 - from / to).sqrt() / (1.0 + 4.0 * from / to);
        Inertial { motion: Motion::Spin, reynolds, ratio: second_order(narrowness * reynolds) }
    }

    /// A uniform flow through the walls carries the momentum of one along them. Between two plates the shear on one
    /// grows by the factor `Re / (1 - exp(-Re))`.
    fn of_suction(&self, wave: &Wave) -> Option<Inertial> {
        /// A smaller share of the speed is the error of a flow without shear.
        const NO_SHEAR: f64 = 1e-6;
        let least = NO_SHEAR * self.speed(true);
        let is_sheared = |axis: usize| self.waves.iter().any(|own| spread(own.values(&self.velocity(axis))) > least);
        let is_sheared = is_sheared(0) || is_sheared(1);
        let reynolds = self.number(wave.size(&self.velocity(2)), self.across(), self.across(), self.problem.knudsen);
        let ratio = -reynolds / (-reynolds).exp_m1();
        (is_sheared && reynolds > 0.0).then_some(Inertial { motion: Motion::Other, reynolds, ratio })
    }

    /// The largest speed of the harmonics that vary along a wall, and of the uniform one too if that is asked.
    pub fn speed(&self, is_uniform_too: bool) -> f64 {
        let is_sphere = self.problem.domain.geometry == Geometry::Sphere;
        let waves = || self.waves.iter().filter(move |wave| is_uniform_too || wave.mode != [0, 0]);
        // Nothing varies around a sphere's axis.
        let axes = (0..3).filter(|&axis| !is_sphere || axis != 1);
        largest(axes.map(|axis| {
            let velocity = self.velocity(axis);
            let (lowest, others): (Vec<&Wave>, Vec<&Wave>) = waves().partition(|wave| wave.mode == [0, 0]);
            largest(lowest.iter().map(|own| own.size(&velocity)))
                + largest(others.iter().map(|own| own.size(&velocity)))
        }))
    }

    /// Whether a mode is that of a stream past a body whose wake does not reach an outer wall, at a `speed`.
    pub fn is_open_stream(&self, wave: &Wave, speed: f64, diffusivity: f64) -> bool {
        let domain = &self.problem.domain;
        let is_stream = domain.has_wall(0) && domain.chart().stream.as_ref().is_some_and(|own| own.mode == wave.mode);
        let gap = domain.span[1] - domain.span[0];
        is_stream && gap > domain.span[0] && speed * gap > WAKE * diffusivity
    }

    /// A flow that varies along the wall.
    fn of_wave(&self, wave: &Wave, speed: f64) -> Option<Inertial> {
        /// A harmonic with less than this share of the speed is a ripple.
        const RIPPLE: f64 = 0.1;
        let (domain, viscosity) = (&self.problem.domain, self.problem.knudsen);
        let own = [0, 2].map(|axis| wave.size(&self.velocity(axis)));
        let own = own[0].max(own[1]).max(if domain.geometry == Geometry::Sphere {
            0.0
        } else {
            wave.size(&self.velocity(1))
        });
        if own <= RIPPLE * self.speed(false) {
            return None;
        }
        let path = self.along(wave.mode);
        if !self.is_open_stream(wave, speed, viscosity) {
            let reynolds = self.number(speed, path, path.min(self.across()), viscosity);
            return Some(Inertial { motion: Motion::Other, reynolds, ratio: second_order(reynolds) });
        }
        let reynolds = self.number(speed, path, path, viscosity);
        // A cylinder's drag goes as 1 / ln(b/a). Lamb's length 4 viscosity / speed takes the place of b.
        let of_cylinder = (domain.span[1] / domain.span[0]).ln() / (1.0 + 4.0 / reynolds).ln();
        let of_cylinder =
            if domain.geometry == Geometry::Cylinder && !domain.is_unbounded() { of_cylinder } else { 1.0 };
        Some(Inertial { motion: Motion::Stream, reynolds, ratio: drag_of_sphere(reynolds).max(of_cylinder) })
    }
}

/// The largest effect in a flow that is not parallel, if it is notable.
pub fn worst(amplitudes: &Amplitudes<'_>) -> Option<Inertial> {
    let (geometry, speed) = (amplitudes.problem.domain.geometry, amplitudes.speed(true));
    let mut all = Vec::new();
    for wave in &amplitudes.waves {
        match (geometry, wave.mode) {
            (Geometry::Cylinder, [0, 0]) => all.extend(amplitudes.of_turning_cylinder(wave)),
            (_, [0, 0]) => {}
            _ => all.extend(amplitudes.of_wave(wave, speed)),
        }
        all.extend(amplitudes.of_suction(wave).filter(|_| wave.mode == [0, 0]));
        all.extend((geometry == Geometry::Sphere).then(|| amplitudes.of_turning_sphere(wave)));
    }
    all.into_iter().filter(|effect| effect.ratio > 1.0 + NOTABLE).max_by(|a, b| a.ratio.total_cmp(&b.ratio))
}

/// Turbulence, in the uniform flow along a wall. In a pipe the speed on the axis times the radius is the mean speed
/// times the diameter, and between two walls the like product is 4/3 of that. Plane Couette flow turns at about the
/// same number.
pub fn of_parallel_flow(amplitudes: &Amplitudes<'_>) -> Option<Warning> {
    /// An oscillating layer turns at about that number too, if it is taken to be this many of its depths wide.
    const DEPTHS: f64 = 3.0;
    let (problem, domain) = (amplitudes.problem, &amplitudes.problem.domain);
    let wave = amplitudes.waves.iter().find(|wave| wave.mode == [0, 0] && domain.geometry != Geometry::Sphere)?;
    let speed = |axis: usize| match domain.chart().curved[axis] {
        true => amplitudes.turning_speed(wave, axis),
        false => spread(wave.values(&amplitudes.velocity(axis))),
    };
    let depth = (2.0 * problem.knudsen * problem.regime.time_scale()).sqrt();
    let width = domain.length().min(DEPTHS * depth);
    let width = if domain.is_unbounded() && domain.geometry == Geometry::Channel { DEPTHS * depth } else { width };
    turbulence(if domain.has_wall(0) { 4.0 / 3.0 } else { 1.0 } * speed(0).hypot(speed(1)) * width / problem.knudsen)
}
