//! The pressure along a duct, for given flow rates of its cross-section.
//!
//! It is marched against the flow, from the end that the gas leaves by. In that direction the equation is stable,
//! and the pressure stays positive. With `xi` from 0 at that end to 1 at the other, and `F` the mass flow toward it,
//!
//! ```text
//! G_P dp/dxi = G_T (p / T) dT/dxi + F v length / S
//! ```
//!
//! The unknown is the rise of `p` above its start, which keeps its digits however small it is.
//! A closed duct has `F = 0`. In an open one Newton's method finds the `F` that meets the other end's pressure.

use super::Duct;
use super::table::{Reading, Table};
use crate::error::{Error, Result};
use crate::numerics::largest;
use std::f64::consts::PI;

/// The stations at which the pressure is kept. They crowd toward the ends, where it may be steep.
const STATIONS: usize = 129;
/// The errors of the steps add up to less than this many times the precision of one.
const ACCUMULATION: f64 = 100.0;
/// A step is never shorter than this share of the length, which is far below the steepest fall into a vacuum.
const SHORTEST_STEP: f64 = 1e-30;
/// The relative change of the flow by which Newton's method finds its slope.
const NUDGE: f64 = 1e-4;
const MOST_ITERATIONS: usize = 50;

/// A duct with the rates of its cross-section, seen from one end.
#[derive(Clone, Debug)]
pub struct Equation {
    pub duct: Duct,
    pub poiseuille: Table,
    /// There is none where the temperature is uniform.
    pub creep: Option<Table>,
    /// The relative error of one step.
    pub precision: f64,
    /// The end at which `xi` is 0.
    pub start: usize,
}

/// Which error of the rates is added to the slope: that of the nodes, that of the interpolation, or none.
type Bias = Option<usize>;

#[derive(Clone, Debug)]
pub struct Flow {
    pub equation: Equation,
    /// `F`.
    flux: f64,
    /// The rise of the pressure at each station.
    rises: Vec<f64>,
    /// What the nodes, the interpolation and the steps each add to the error of `F`, and to that of the pressure.
    pub flux_errors: [f64; 3],
    pub pressure_errors: [f64; 3],
}

pub fn stations() -> impl DoubleEndedIterator<Item = f64> {
    (0..STATIONS).map(|k| (0.5 * PI * k as f64 / (STATIONS - 1) as f64).sin().powi(2))
}

/// One step of Runge and Kutta's classical method.
fn step(slope: &impl Fn(f64, f64) -> f64, xi: f64, rise: f64, length: f64) -> f64 {
    let half = 0.5 * length;
    let first = slope(xi, rise);
    let second = slope(xi + half, rise + half * first);
    let third = slope(xi + half, rise + half * second);
    let fourth = slope(xi + length, rise + length * third);
    rise + length * (first + 2.0 * (second + third) + fourth) / 6.0
}

impl Equation {
    /// The pressure at its start, and that at the other end unless it is closed.
    fn pressures(&self) -> (f64, Option<f64>) {
        let ends = self.duct.ends;
        (ends[self.start].pressure.unwrap_or(0.0), ends[1 - self.start].pressure)
    }

    /// The rise that the other end asks for.
    fn target(&self) -> f64 {
        let (near, far) = self.pressures();
        far.map_or(0.0, |far| far - near)
    }

    /// `xi` for a share of the length from the inlet, and the reverse.
    fn turned(&self, share: f64) -> f64 {
        if self.start == 0 { share } else { 1.0 - share }
    }

    /// `dp/dxi`.
    fn slope(&self, flux: f64, bias: Bias, xi: f64, rise: f64) -> f64 {
        let [near, far] = [self.start, 1 - self.start].map(|end| self.duct.ends[end].temperature);
        let temperature = near + xi * (far - near);
        let pressure = (self.pressures().0 + rise).max(0.0);
        let rarefaction = self.duct.rarefaction(pressure, temperature);
        let poiseuille = self.poiseuille.at(rarefaction);
        let creep = self.creep.as_ref().map_or_else(Reading::default, |table| table.at(rarefaction));
        let warming = pressure * (far - near) / temperature;
        let slope = (creep.value * warming + flux * self.duct.resistance(temperature)) / poiseuille.value;
        let error =
            |k: usize| (creep.errors[k] * warming.abs() + poiseuille.errors[k] * slope.abs()) / poiseuille.value;
        slope + bias.map_or(0.0, error)
    }

    /// The rise at `to`, from that at `xi`. Each step is checked against two of half its length.
    fn advance(&self, flux: f64, bias: Bias, [mut xi, to]: [f64; 2], mut rise: f64) -> f64 {
        let slope = |xi: f64, rise: f64| self.slope(flux, bias, xi, rise);
        let mut size = self.target().abs();
        let mut length = to - xi;
        while xi < to {
            length = length.min(to - xi);
            let half = 0.5 * length;
            let fine = step(&slope, xi + half, step(&slope, xi, rise, half), half);
            let correction = (fine - step(&slope, xi, rise, length)) / 15.0;
            size = size.max(rise.abs());
            let excess = correction.abs() / (self.precision * size.max((fine - rise).abs())).max(f64::MIN_POSITIVE);
            if excess > 1.0 && length > SHORTEST_STEP.max(f64::EPSILON * xi) {
                length *= 0.5;
                continue;
            }
            rise = fine + correction;
            xi = if length < to - xi { xi + length } else { to };
            // The error goes as the fifth power of the length.
            length *= if excess < 1.0 / 32.0 { 2.0 } else { 1.0 };
        }
        rise
    }

    /// The rise at every station.
    fn march(&self, flux: f64, bias: Bias) -> Vec<f64> {
        let next = |(xi, rise): &mut (f64, f64), station: f64| {
            (*xi, *rise) = (station, self.advance(flux, bias, [*xi, station], *rise));
            Some(*rise)
        };
        stations().scan((0.0, 0.0), next).collect()
    }

    /// By how much the pressure at the other end is too high.
    fn surplus(&self, flux: f64) -> f64 {
        self.march(flux, None)[STATIONS - 1] - self.target()
    }

    /// `F`, the slope of the surplus in it, and Newton's last step.
    fn shoot(&self) -> Result<[f64; 3]> {
        let [pressure, temperature] = self.duct.mean_state();
        let rate = self.poiseuille.at(self.duct.rarefaction(pressure, temperature)).value;
        let mut slope = self.duct.resistance(temperature) / rate;
        let shortfall = -self.surplus(0.0);
        // The flow that the ends' pressures and their temperatures would each drive, added whatever their signs.
        let gross = (self.target().abs() + (self.target() - shortfall).abs()) / slope;
        let mut flux = (shortfall / slope).max(0.0);
        if gross == 0.0 {
            return Ok([0.0, slope, 0.0]);
        }
        for _ in 0..MOST_ITERATIONS {
            let surplus = self.surplus(flux);
            slope = (self.surplus(flux + NUDGE * gross) - surplus) / (NUDGE * gross);
            let change = surplus / slope;
            // The surplus is concave, so a step from above may overshoot.
            flux = (flux - change).max(0.1 * flux);
            if change.abs() <= ACCUMULATION * self.precision * gross {
                return Ok([flux, slope, change.abs()]);
            }
        }
        Err(Error::singular())
    }

    /// Solves it. `start` must be an end with a pressure above 0.
    ///
    /// A greater slope anywhere raises the pressure at the other end. So one march with the slope's error added
    /// throughout bounds the error there, and with it that of `F`.
    pub fn solve(mut self) -> Result<Flow> {
        let is_open = !self.duct.is_closed();
        if is_open && self.surplus(0.0) > 0.0 {
            self.start = 1 - self.start;
        }
        let [flux, slope, last_step] = if is_open { self.shoot()? } else { [0.0, f64::INFINITY, 0.0] };
        let mut rises = self.march(flux, None);
        if !rises.iter().all(|rise| rise.is_finite()) {
            return Err(Error::singular());
        }

        let shift = |other: Vec<f64>| largest(other.iter().zip(&rises).map(|(other, own)| other - own));
        let of_steps = ACCUMULATION * self.precision * largest(rises.iter().copied());
        let mut flux_errors = [0.0, 0.0, of_steps / slope + last_step];
        let mut pressure_errors = [0.0, 0.0, of_steps];
        for k in 0..2 {
            let biased = self.march(flux, Some(k));
            flux_errors[k] = (biased[STATIONS - 1] - rises[STATIONS - 1]).abs() / slope;
            // In an open duct the error of the flow acts against that of the slope, so the larger is the bound.
            pressure_errors[k] = shift(biased).max(shift(self.march(flux + flux_errors[k], None)));
        }
        if is_open {
            rises[STATIONS - 1] = self.target();
        }
        Ok(Flow { equation: self, flux, rises, flux_errors, pressure_errors })
    }
}

impl Flow {
    /// From the inlet to the outlet.
    pub fn mass_flow(&self) -> f64 {
        if self.equation.start == 1 { self.flux } else { -self.flux }
    }

    /// The pressure at a `share` of the length from the inlet.
    pub fn pressure(&self, share: f64) -> f64 {
        let xi = self.equation.turned(share);
        let known = stations().zip(&self.rises).take_while(|(station, _)| *station <= xi).last();
        let (station, &rise) = known.expect("the first station is at 0");
        (self.equation.pressures().0 + self.equation.advance(self.flux, None, [station, xi], rise)).max(0.0)
    }
}
