//! A long duct with ends. Each cross-section is a linear problem at its own rarefaction `delta`, so
//!
//! ```text
//! mass_flow = (S / v) (-G_P dp/dz + G_T (p / T) dT/dz),        v = sqrt(2RT),        delta = p l / (mu(T) v)
//! ```
//!
//! is an ordinary differential equation for `p(z)`. `l` is a pipe's radius or else the gap, and `S` is `l` times the
//! area of the cross-section. Everything here is in the paper's units, with whole pressures and temperatures.

mod cautions;
mod ends;
mod field;
mod flow;
mod section;
mod setup;
mod table;

pub use cautions::Cautions;
pub use ends::{Duct, End, Viscosity};
pub use field::DuctField;
pub use flow::stations;
pub use setup::DuctSetup;

use crate::error::Result;
use crate::geometry::{Domain, Geometry};
use crate::superposition::DuctQuantity;
use flow::{Equation, Flow};
use section::{Drive, Section};
use std::f64::consts::PI;
use table::Table;

/// The share of the tolerance to which the cross-sections are solved at first, and by which that is cut later.
const SECTION_SHARE: f64 = 0.5;
const TIGHTENING: f64 = 0.25;
/// The seconds of work that one cross-section may take: by default, and for a tighter tolerance.
const SECTION_BUDGETS: [f64; 2] = [0.5, 3.0];
/// The precision of a step along the duct: its share of the tolerance, and its least and largest value.
const STEP_SHARE: f64 = 1e-3;
const STEP_PRECISION: [f64; 2] = [1e-15, 1e-9];
/// However little they matter, rarefactions above this share of 1, or of the largest, are given nodes.
const NEAR_FREE: f64 = 1e-2;
const MOST_REFINEMENTS: usize = 7;
/// A refinement that leaves this share of the error has met round-off or the limit on work.
const STUCK: f64 = 0.7;

/// The area of a cross-section; in a channel, per unit width.
fn area(domain: &Domain) -> f64 {
    let [from, to] = domain.span;
    if domain.geometry == Geometry::Channel { to - from } else { PI * (to - from) * (to + from) }
}

impl Duct {
    /// `v length / S`.
    fn resistance(&self, temperature: f64) -> f64 {
        (2.0 * temperature).sqrt() * self.length / (area(&self.domain) * self.width())
    }

    /// The means of the pressure and of the temperature at the ends.
    fn mean_state(&self) -> [f64; 2] {
        let [inlet, outlet] = self.known_pressures();
        [0.5 * (inlet + outlet), self.temperature(0.5)]
    }

    /// The least and the largest rarefaction of some pressures, each at a share of the length. What is below the
    /// `tolerance` times the largest matters too little to be given nodes.
    fn range(&self, pressures: impl Iterator<Item = (f64, f64)>, tolerance: f64) -> [f64; 2] {
        let all = pressures.map(|(share, pressure)| self.rarefaction(pressure, self.temperature(share)));
        let (least, most) = all.fold((f64::INFINITY, 0.0_f64), |(least, most), own| (least.min(own), most.max(own)));
        [least.max((tolerance * most).min(NEAR_FREE * most.min(1.0))), most]
    }
}

/// A solved duct.
#[derive(Clone, Debug)]
pub struct Profile {
    pub duct: Duct,
    flow: Flow,
}

impl Profile {
    /// Refines the cross-sections or the interpolant, whichever has the larger error, until the tolerance is met.
    pub fn solve(given: &DuctSetup) -> Result<Self> {
        let (duct, control) = (given.duct, given.setup.control());
        let tolerance = control.tolerance;
        let mut section = Section {
            setup: given.cross_section(),
            tolerance: SECTION_SHARE * tolerance,
            budget: SECTION_BUDGETS[usize::from(tolerance < given.setup.accuracy().tolerance)],
        };
        let mut range = duct.range([0.0, 1.0].into_iter().zip(duct.known_pressures()), tolerance);
        let mut level = 0;
        // The errors of the nodes and of the interpolation, when each was last refined.
        let mut last_errors = [f64::INFINITY; 2];
        let mut profile = Self::on_range(duct, &section, &mut range, level, tolerance)?;
        for _ in 0..MOST_REFINEMENTS {
            let [of_nodes, of_interpolation, _] = profile.relative_errors();
            if profile.relative_error() <= tolerance {
                break;
            }
            if of_nodes > of_interpolation {
                if of_nodes > STUCK * last_errors[0] || !control.is_held() {
                    break;
                }
                last_errors[0] = of_nodes;
                section.tolerance *= TIGHTENING;
            } else {
                // The coarsest nodes may give a small estimate by chance.
                if of_interpolation > STUCK * last_errors[1] && level > 1 {
                    break;
                }
                last_errors[1] = of_interpolation;
                level += 1;
            }
            profile = Self::on_range(duct, &section, &mut range, level, tolerance)?;
        }
        Ok(profile)
    }

    /// One solve. If its pressures lead out of the `range` of rarefactions, that is widened and it is done again.
    fn on_range(duct: Duct, section: &Section, range: &mut [f64; 2], level: i32, tolerance: f64) -> Result<Self> {
        let [inlet, outlet] = duct.ends.map(|end| end.pressure);
        let solve = |range: [f64; 2]| {
            let table = |drive| Table::new(section, drive, range, level);
            let equation = Equation {
                duct,
                poiseuille: table(Drive::Pressure)?,
                creep: (!duct.is_isothermal()).then(|| table(Drive::Temperature)).transpose()?,
                precision: (STEP_SHARE * tolerance).clamp(STEP_PRECISION[0], STEP_PRECISION[1]),
                start: usize::from(outlet > inlet),
            };
            equation.solve()
        };
        let mut flow = solve(*range)?;
        let [least, most] = duct.range(stations().map(|share| (share, flow.pressure(share))), tolerance);
        if least < range[0] || most > range[1] {
            *range = [least.min(range[0]), most.max(range[1])];
            flow = solve(*range)?;
        }
        Ok(Self { duct, flow })
    }

    /// The pressure at a `share` of the length from the inlet.
    pub fn pressure(&self, share: f64) -> f64 {
        self.flow.pressure(share)
    }

    /// The largest error of the pressure anywhere.
    pub fn pressure_error(&self) -> f64 {
        self.flow.pressure_errors.iter().sum()
    }

    /// The flow against which the error of a smaller one is judged. As in one cross-section, it is that of the
    /// temperatures at `G_T = 1`.
    pub fn drive(&self) -> f64 {
        let [pressure, temperature] = self.duct.mean_state();
        let warming = (self.duct.temperature(1.0) - self.duct.temperature(0.0)).abs() / temperature;
        self.flow.mass_flow().abs().max(pressure * warming / self.duct.resistance(temperature))
    }

    /// What the nodes, the interpolation and the steps each add to the relative error of the results.
    fn relative_errors(&self) -> [f64; 3] {
        let Flow { flux_errors, pressure_errors, .. } = self.flow;
        if self.duct.is_closed() {
            let largest = self.pressure(0.0).max(self.pressure(1.0));
            return pressure_errors.map(|error| error / largest);
        }
        flux_errors.map(|error| error / self.drive().max(f64::MIN_POSITIVE))
    }

    pub fn relative_error(&self) -> f64 {
        self.relative_errors().iter().sum()
    }

    /// The number of cross-sections that were solved, and of their unknowns.
    pub fn size(&self) -> [usize; 2] {
        let Equation { poiseuille, creep, .. } = &self.flow.equation;
        let tables = || creep.iter().chain([poiseuille]);
        [tables().map(Table::nodes).sum(), tables().map(|table| table.unknowns).sum()]
    }

    /// The value and the error of a result. Between equal pressures, the conductance is its limit.
    pub fn result(&self, quantity: DuctQuantity) -> [f64; 2] {
        let flow = [self.flow.mass_flow(), self.flow.flux_errors.iter().sum()];
        let times = |[value, error]: [f64; 2], factor: f64| [factor * value, factor.abs() * error];
        let at_end = |end: usize| match self.duct.ends[end].pressure {
            Some(pressure) => [pressure, 0.0],
            None => [self.pressure(end as f64), self.pressure_error()],
        };
        let ([inlet, inlet_error], [outlet, outlet_error]) = (at_end(0), at_end(1));
        let temperature = self.duct.temperature(0.0);
        match quantity {
            DuctQuantity::MassFlow => flow,
            DuctQuantity::Throughput => times(flow, temperature),
            DuctQuantity::Conductance if inlet != outlet => times(flow, temperature / (inlet - outlet)),
            DuctQuantity::Conductance => {
                let rate = self.flow.equation.poiseuille.at(self.duct.rarefaction(inlet, temperature));
                times([rate.value, rate.errors.iter().sum()], temperature / self.duct.resistance(temperature))
            }
            DuctQuantity::PressureRatio => times([1.0, inlet_error / inlet + outlet_error / outlet], outlet / inlet),
            DuctQuantity::Pressure(end) => at_end(end),
        }
    }
}
