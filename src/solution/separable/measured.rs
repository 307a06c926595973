//! A moment system's error, measured against the coarsest level of the kinetic model.
//!
//! It judges the results that pair with the drives, and any other flux that a wall carries.

use crate::error::{ErrorKind, Result};
use crate::numerics::largest;
use crate::problem::{Control, Excitation, Problem};
use crate::range::THRESHOLD;
use crate::range::drives::{Drive, Kind};
use crate::setup::{Data, Demands, Harmonics, Posed, Request, Setup};
use crate::superposition::{Quantity, Superposition, WallQuantity};
use crate::theory::Equations;
use crate::warning::Measured;
use num_complex::Complex64;

/// The seconds of counted work that the kinetic model may take.
const BUDGET: f64 = 0.3;
/// The first level nearly always meets this. Its estimate is some ten times its true error.
const TOLERANCE: f64 = 0.03;
/// A wall carries a flux that is at least this share of the largest that it is set beside.
const CARRIED: f64 = 0.1;
/// A flux that no drive of its own kind gives is seldom what a case is run for. It must be off by this much.
const CROSS_THRESHOLD: f64 = 0.1;
/// The real part of a result that is off is named in its place if it is this many times as far off.
const FAR_WORSE: f64 = 2.0;
/// A result below this share of the drive is round-off.
const ROUND_OFF: f64 = 1e-12;
/// The enthalpy of a monatomic gas, over `RT`.
const ENTHALPY: f64 = 2.5;

/// A result that is off, or the real part of one.
#[derive(Clone, Copy, Debug)]
struct Finding {
    quantity: Quantity,
    is_real_part: bool,
    own: Complex64,
    kinetic: Complex64,
}

/// One result by both models, with the sum of their errors.
#[derive(Clone, Copy)]
struct Pair {
    quantity: Quantity,
    own: Complex64,
    kinetic: Complex64,
    error: f64,
}

/// Whether a result is the one that a drive is applied for, on any wall.
fn is_given_by(problem: &Problem, drive: Drive, quantity: Quantity) -> bool {
    let is_turning = drive.is_turning(problem);
    let of_wall = match quantity {
        Quantity::Wall(_, WallQuantity::Torque) => return is_turning,
        _ if is_turning => return false,
        Quantity::Drag => return drive.mode == [1, 0],
        _ if drive.mode != [0, 0] => return false,
        Quantity::Wall(_, of_wall) => of_wall,
        _ => return matches!(drive.kind, Kind::Flow | Kind::Creep | Kind::Diffusion(_)),
    };
    match (drive.kind, of_wall) {
        (Kind::Sliding(along), WallQuantity::Shear(axis)) => along == axis,
        (Kind::Flow | Kind::Friction, WallQuantity::Shear(axis)) => problem.domain.chart().duct == Some(axis),
        (Kind::Temperature | Kind::Source, WallQuantity::HeatFlux) => true,
        (Kind::Pressure(_), WallQuantity::MassFlux) | (Kind::Pumping, WallQuantity::NormalStress) => true,
        _ => false,
    }
}

/// Whether the real part of a result is the work that a drive does at a frequency. It is so where the drive acts.
fn has_damping(problem: &Problem, drive: Drive, quantity: Quantity) -> bool {
    let is_elsewhere = match quantity {
        Quantity::Wall(side, _) => side != drive.side || matches!(drive.kind, Kind::Flow | Kind::Friction),
        _ => false,
    };
    problem.frequency() != 0.0 && !is_elsewhere
}

/// Whether a result is a flux through a wall or a force per area on it. A torque tells the shear around an axis,
/// and the normal stress of a steady gas is mostly the level of its pressure.
fn is_wall_flux(problem: &Problem, quantity: Quantity) -> bool {
    match quantity {
        Quantity::Wall(_, WallQuantity::MassFlux | WallQuantity::HeatFlux) => true,
        Quantity::Wall(_, WallQuantity::Shear(axis)) => !problem.domain.chart().curved[axis],
        Quantity::Wall(_, WallQuantity::NormalStress) => problem.frequency() != 0.0,
        _ => false,
    }
}

impl Pair {
    /// A mass flux counts by the energy that it carries, so that all fluxes are in like units.
    fn size(&self, problem: &Problem) -> f64 {
        let weight = match self.quantity {
            Quantity::Wall(side, WallQuantity::MassFlux) => {
                let surfaces = problem.walls[side].iter().flat_map(|wall| &wall.surfaces);
                ENTHALPY + largest(surfaces.map(|surface| surface.latent_heat))
            }
            _ => 1.0,
        };
        weight * self.own.norm().max(self.kinetic.norm())
    }

    /// Whether it is of any size beside `others`.
    fn is_carried<'a>(&self, problem: &Problem, others: impl Iterator<Item = &'a Self>) -> bool {
        self.size(problem) >= CARRIED * largest(others.map(|other| other.size(problem)))
    }

    /// Whether another is the same result on any wall. Heat is set beside what a vapour carries, too.
    fn is_like(&self, other: &Self) -> bool {
        match (self.quantity, other.quantity) {
            (Quantity::Wall(_, WallQuantity::HeatFlux), Quantity::Wall(_, WallQuantity::MassFlux)) => true,
            (Quantity::Wall(_, own), Quantity::Wall(_, other)) => own == other,
            (own, other) => own == other,
        }
    }

    /// The whole result, or its real part if that is a damping and tells more.
    fn finding(&self, has_damping: bool) -> Finding {
        let whole = Finding { quantity: self.quantity, is_real_part: false, own: self.own, kinetic: self.kinetic };
        let real = Finding { is_real_part: true, own: self.own.re.into(), kinetic: self.kinetic.re.into(), ..whole };
        let is_worse = match whole.difference() > THRESHOLD {
            true => real.difference() > FAR_WORSE * whole.difference() && real.is_off(THRESHOLD, self.error).is_some(),
            false => true,
        };
        if has_damping && is_worse { real } else { whole }
    }
}

impl Finding {
    fn difference(&self) -> f64 {
        (self.own / self.kinetic - 1.0).norm()
    }

    /// Whether it is off by more than a `threshold`, unless an `error` is too large to tell.
    fn is_off(&self, threshold: f64, error: f64) -> Option<bool> {
        let (difference, allowed) = ((self.own - self.kinetic).norm(), threshold * self.kinetic.norm());
        (error <= difference.max(allowed)).then_some(difference > allowed)
    }
}

impl Posed {
    /// The kinetic values of some results, unless they would take too much work.
    fn coarse_kinetic(&self, excitation: &Excitation, quantities: &[Quantity]) -> Result<Option<Superposition>> {
        // A liquid is linearised where the moment system found its temperature.
        let demands = Demands { tolerance: Some(TOLERANCE), ..Demands::default() };
        let kinetic = Setup { equations: Equations::kinetic(), demands, ..self.setup.clone() }.pose()?;
        let control = Control { has_fields: false, budget: BUDGET, ..kinetic.problem.control };
        let request = Request {
            quantities,
            harmonics: Harmonics::Lowest,
            control,
            ..kinetic.request(Data::Expanded(excitation))
        };
        if kinetic.least_work(&request)? > BUDGET {
            return Ok(None);
        }
        Ok(kinetic.solve(&request)?.pop())
    }

    /// The results that may be judged, by both models. There are none if the kinetic model cannot give them.
    fn pairs(&self, excitation: &Excitation, sum: &Superposition, drives: &[Drive]) -> Result<Vec<Pair>> {
        let problem = &self.problem;
        let is_given = |quantity: Quantity| {
            let is_eligible =
                matches!(quantity, Quantity::Drag | Quantity::MassFlow | Quantity::MolarFlow | Quantity::Wall(..));
            is_eligible && drives.iter().any(|&drive| is_given_by(problem, drive, quantity))
        };
        if !self.quantities.iter().any(|&quantity| is_given(quantity)) {
            return Ok(Vec::new());
        }
        let all = self.quantities.iter().copied().zip(sum.results.iter().copied());
        let (quantities, own): (Vec<_>, Vec<_>) =
            all.filter(|&(quantity, _)| is_given(quantity) || is_wall_flux(problem, quantity)).unzip();
        let kinetic = match self.coarse_kinetic(excitation, &quantities) {
            Ok(Some(kinetic)) => kinetic.results,
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            _ => return Ok(Vec::new()),
        };
        let pair = |k: usize| Pair {
            quantity: quantities[k],
            own: own[k].0,
            kinetic: kinetic[k].0,
            error: own[k].1 + kinetic[k].1,
        };
        Ok((0..quantities.len()).map(pair).collect())
    }

    /// Sets the results in `sum` beside the kinetic model's. It gives those that are off, with those of the drives
    /// first, and the drives whose results it could not judge.
    pub(super) fn measure(
        &self,
        excitation: &Excitation,
        sum: &Superposition,
        drives: &[Drive],
    ) -> Result<(Vec<Measured>, Vec<Drive>)> {
        let problem = &self.problem;
        let mut pairs = self.pairs(excitation, sum, drives)?;
        pairs.retain(|pair| pair.size(problem) > ROUND_OFF * excitation.drive);
        let mut findings = Vec::new();
        let mut unjudged = Vec::new();
        for &drive in drives {
            let given: Vec<&Pair> = pairs.iter().filter(|pair| is_given_by(problem, drive, pair.quantity)).collect();
            let mut is_judged = !given.is_empty();
            let is_carried = |pair: &&Pair| pair.is_carried(problem, pairs.iter().filter(|other| pair.is_like(other)));
            for pair in given.into_iter().filter(is_carried) {
                let finding = pair.finding(has_damping(problem, drive, pair.quantity));
                match finding.is_off(THRESHOLD, pair.error) {
                    Some(is_off) => findings.extend(is_off.then_some(finding)),
                    None => is_judged = false,
                }
            }
            unjudged.extend((!is_judged).then_some(drive));
        }
        let wall_fluxes = || pairs.iter().filter(|pair| is_wall_flux(problem, pair.quantity));
        let crossed = wall_fluxes().filter(|pair| pair.is_carried(problem, wall_fluxes()));
        for (finding, error) in crossed.map(|pair| (pair.finding(false), pair.error)) {
            findings.extend((finding.is_off(CROSS_THRESHOLD, error) == Some(true)).then_some(finding));
        }

        let is_first = |&k: &usize| findings[..k].iter().all(|earlier| earlier.quantity != findings[k].quantity);
        let measured = |Finding { quantity, is_real_part, own, kinetic }| Measured {
            name: self.setup.name_of(quantity),
            is_real_part,
            is_complex: problem.frequency() != 0.0 && !is_real_part,
            own,
            kinetic,
            unit: self.setup.unit_of(quantity).unwrap_or((1.0, "")),
        };
        Ok(((0..findings.len()).filter(is_first).map(|k| measured(findings[k])).collect(), unjudged))
    }
}
