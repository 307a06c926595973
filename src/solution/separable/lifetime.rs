//! The time until an evaporating sphere is gone. Its radius falls through steady states, so with `j` the mass
//! that leaves a unit of its area in unit time,
//!
//! ```text
//! lifetime = int_0^a0 density / j(a) da = int_0^1 2 a0 u density / j(a0 u^2) du
//! ```
//!
//! The variable `u` crowds the points toward the small radii, where the free path and Kelvin's term matter.
//! R26 gives the integral. The kinetic model adds its difference from R26, which is small and needs fewer points.
//!
//! Collision sets with a shared rate converge too slowly for that. For them the kinetic model is Shakhov's,
//! which has the same viscosity, conductivity and diffusion.

use super::responses::ROUGH;
use crate::error::{ErrorKind, Result};
use crate::geometry::Domain;
use crate::model::rates::Collisions;
use crate::numerics::gauss::Rule;
use crate::problem::Control;
use crate::setup::{Demands, Posed, Setup};
use crate::theory::Equations;
use crate::warning::Warning;
use num_complex::Complex64;
use rayon::prelude::*;

/// The relative error that is sought, and the share of it that each of its parts may take.
const ACCURACY: f64 = 1e-3;
const PART: f64 = 0.25;
/// The intervals of the first rule, and of the last for R26 and for the kinetic model's difference.
const FIRST_INTERVALS: usize = 8;
const LAST_INTERVALS: [usize; 2] = [64, 16];
/// R26's flux is within this times the Knudsen number of the kinetic one. For water in air it is within a third of that.
const MODEL_ERROR: f64 = 0.3;
/// Around a large drop that difference is one between jumps at the wall, which is linear in `u`. Half the intervals
/// then miss only the smallest radii: this times the Knudsen number, of the lifetime. For water in air it is half that.
const MISSED_BY_HALF: f64 = 0.03;

/// Where a free path is thousands of radii, R26 may leave a liquid with no temperature. Below this `u`, such a radius
/// matters so little that a bound will do.
const LAST_RADII: f64 = 0.05;
/// The seconds of work that one radius may take.
const BUDGET: f64 = 0.3;

/// A value with its error.
type Estimated = [f64; 2];

struct Shrinking<'a> {
    posed: &'a Posed,
    density: f64,
    /// The evaporation rate at the present radius.
    rate: f64,
}

impl Shrinking<'_> {
    /// That of the longest free path.
    fn knudsen(&self, u: f64) -> f64 {
        let problem = &self.posed.problem;
        problem.knudsen * problem.gas.free_paths()[1] / (problem.domain.span[0] * u * u)
    }

    /// The integrand of a `shrunk` sphere, to a relative `tolerance`. It is infinite unless the sphere evaporates.
    /// With it comes that sphere, whose liquids are now at their own temperatures.
    fn integrand(&self, shrunk: Setup, tolerance: f64) -> Result<(Estimated, Setup)> {
        let (radius, area) = (shrunk.domain.span[0], shrunk.domain.area(shrunk.domain.span[0]));
        // The solver's tolerance is relative to the rate of free flow. Diffusion is slower by about Kn.
        let of_solver = tolerance * (shrunk.knudsen / radius).min(1.0);
        let control = Control { tolerance: of_solver, budget: BUDGET, ..shrunk.control() };
        let posed = shrunk.pose()?;
        let parts = posed.parts_of_evaporation();
        let (settled, means) = posed.find_means(&parts, control, tolerance)?;
        let sums: Vec<_> = means.iter().map(|mean| (mean.value.into(), mean.error + mean.doubt)).collect();
        let (Complex64 { re: rate, .. }, error) = settled.without_excess(&parts, &sums)[0];
        let stretch = 2.0 * (radius * self.posed.problem.domain.span[0]).sqrt();
        let value = if rate > error { stretch * self.density * area / rate } else { f64::INFINITY };
        Ok(([value, value * error / rate], settled.setup))
    }

    /// What was `found` at `u`, or else 0 within the most that the integrand can be there.
    fn or_bound(&self, u: f64, found: Result<Estimated>) -> Result<Estimated> {
        let domain = &self.posed.problem.domain;
        let most = 2.0 * domain.span[0] * u * self.density * domain.area(domain.span[0]) / self.rate;
        match found {
            Err(error) if error.kind() == ErrorKind::Numerical && u < LAST_RADII => Ok([0.0, most]),
            found => found,
        }
    }

    /// R26 at the point `u`. Its liquids start from their present temperatures.
    fn shrunk(&self, u: f64) -> Setup {
        let (setup, [first, outer]) = (&self.posed.setup, self.posed.setup.domain.span);
        let domain = Domain { span: [first * u * u, outer], ..setup.domain };
        Setup { equations: Equations::r26(), domain, demands: Demands::default(), ..setup.clone() }
    }

    /// R26's integrand. It falls at least as fast as `u`, so a tolerance that goes as `1 / u` at most doubles the error.
    fn by_moments(&self, u: f64) -> Result<Estimated> {
        self.or_bound(u, self.integrand(self.shrunk(u), 0.5 * PART * ACCURACY / u).map(|found| found.0))
    }

    /// The kinetic integrand less R26's, which is `moments` at `u`. It is left out where it is below the `allowed` error.
    fn difference(&self, u: f64, moments: f64, allowed: f64) -> Result<Estimated> {
        let bound = (MODEL_ERROR * self.knudsen(u)).min(1.0) * moments;
        if bound < allowed {
            return Ok([0.0, bound]);
        }
        let is_slow = self.posed.problem.gas.rates.collisions.has_shared_rate();
        let shrunk = if is_slow { self.shrunk(u).with_collisions(Collisions::Shakhov) } else { self.shrunk(u) };
        // A rough R26 gives the liquid's temperature so nearly that one kinetic solve is often enough.
        let (_, near) = self.integrand(shrunk, ROUGH)?;
        let ([kinetic, error], _) =
            self.integrand(Setup { equations: Equations::kinetic(), ..near }, allowed / moments)?;
        Ok([kinetic - moments, error])
    }

    fn lifetime(&self) -> Result<Estimated> {
        let by_moments = |u, _| self.by_moments(u);
        let ([integral, error], values) =
            integrate([FIRST_INTERVALS, LAST_INTERVALS[0]], by_moments, |integral| PART * ACCURACY * integral)?;
        if !integral.is_finite() {
            return Ok([integral, error]);
        }
        let missed_by_half = MISSED_BY_HALF * self.knudsen(1.0);
        let first = if missed_by_half < 2.0 * PART * ACCURACY { FIRST_INTERVALS / 2 } else { FIRST_INTERVALS };
        let (nodes, allowed) = (Rule::fejer(values.len() + 1).nodes, PART * ACCURACY * integral);
        let difference = |u: f64, weight: f64| {
            let known = nodes.iter().position(|node| (node - u).abs() < f64::EPSILON.sqrt());
            let moments = known.map_or_else(|| self.by_moments(u), |k| Ok(values[k]))?;
            // Each point gets an equal share of the error.
            self.or_bound(u, self.difference(u, moments[0], allowed / (weight * first as f64)))
        };
        let ([correction, its_error], last) = integrate([first, LAST_INTERVALS[1]], difference, |_| allowed)?;
        let missed = if last.len() + 1 < FIRST_INTERVALS { missed_by_half * integral } else { 0.0 };
        Ok([integral + correction, error + its_error + missed])
    }
}

/// Integrates `function(point, weight)` over (0, 1), doubling the `intervals` until the last two rules differ
/// by less than is `allowed` for the integral. It gives the values at the last rule's points too.
fn integrate(
    [mut intervals, most]: [usize; 2],
    function: impl Fn(f64, f64) -> Result<Estimated> + Sync,
    allowed: impl Fn(f64) -> f64,
) -> Result<(Estimated, Vec<Estimated>)> {
    let mut values: Vec<Estimated> = Vec::new();
    loop {
        let rule = Rule::fejer(intervals);
        let value = |k: usize| match values.get(k / 2).filter(|_| k % 2 == 1) {
            Some(known) => Ok(*known),
            None => function(rule.nodes[k], rule.weights[k]),
        };
        values = (0..intervals - 1).into_par_iter().with_max_len(1).map(value).collect::<Result<_>>()?;
        let [integral, error] =
            [0, 1].map(|part| rule.weights.iter().zip(&values).map(|(w, own)| w * own[part]).sum::<f64>());
        let halved = Rule::fejer(intervals / 2).weights;
        let coarse: f64 = halved.iter().zip(values.iter().skip(1).step_by(2)).map(|(w, own)| w * own[0]).sum();
        let difference = (integral - coarse).abs();
        if !integral.is_finite() || difference <= allowed(integral) || intervals == most {
            return Ok(([integral, error + difference], values));
        }
        intervals *= 2;
    }
}

impl Posed {
    /// The lifetime of a sphere that evaporates at this `rate` now, or why it cannot be given.
    /// It is infinite if the sphere does not vanish.
    pub(super) fn lifetime(&self, rate: f64) -> Result<std::result::Result<Estimated, Warning>> {
        let shrinking = Shrinking { posed: self, density: self.density().unwrap_or(f64::INFINITY), rate };
        match shrinking.lifetime() {
            Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
            found => Ok(found.map_err(|error| Warning::NoLifetime { reason: error.message().into() })),
        }
    }
}
