//! The mean temperature of a named liquid whose temperature is an unknown.
//!
//! The gas responds linearly, and only the saturation curve does not. So the temperature that the wall takes with
//! that curve linearised at another is one step of Newton's method.

use super::responses::{Mean, Responses};
use crate::error::{Error, ErrorKind, Result};
use crate::numerics::largest;
use crate::problem::Control;
use crate::setup::{Posed, Setup};
use crate::superposition::{Quantity, Superposition, WallQuantity};
use crate::theory::Equations;
use num_complex::Complex64;

/// From far above the root, each step cools by about `RT / L`.
const MOST_STEPS: usize = 60;
/// Each solve of the kinetic model gains some digits.
const MOST_SOLVES: usize = 10;
/// The search ends with a step in the relative temperature that is only round-off, or is this share of its error.
const ROUND_OFF: f64 = 1e-13;
const SHARE_OF_ERROR: f64 = 1e-3;
/// In kelvins: the search stays between these, well beyond the temperatures that are accepted.
const SEARCHED: [f64; 2] = [100.0, 450.0];
/// The linearisation may take this share of the tolerance, or of the loosest that a user quotes digits from.
const SHARE: f64 = 0.1;
const LOOSEST: f64 = 1e-4;

fn temperature_of(side: usize) -> Quantity {
    Quantity::Wall(side, WallQuantity::Temperature)
}

fn not_found() -> Error {
    let error = Error::new(ErrorKind::Numerical, "the liquid's temperature was not found");
    error.help("give its wall a temperature, or heat it less")
}

impl Posed {
    /// The walls whose liquid has a temperature to find.
    fn free_liquids(&self) -> Vec<usize> {
        let follows_curve = |side: usize| self.liquids[side].is_some_and(|liquid| liquid.saturation.is_some());
        let is_free = |side: usize| self.setup.has_free_temperature(side);
        (0..2).filter(|&side| follows_curve(side) && is_free(side)).collect()
    }

    /// The share by which the slope of a liquid's pressure changes, if its temperature moves by a `step`.
    fn change_of_slope(&self, side: usize, step: f64) -> f64 {
        self.liquids[side].map_or(0.0, |liquid| liquid.latent_heat * step.abs() / (1.0 + liquid.temperature).powi(2))
    }

    /// The problem with each liquid at its own temperature by some `responses`, and the amounts of their data there.
    fn balanced(mut self, responses: &Responses) -> Result<(Self, Vec<f64>)> {
        let gas_temperature = self.setup.si.as_ref().map_or(1.0, |si| si.temperature);
        let [coldest, hottest] = SEARCHED.map(|kelvins| kelvins / gas_temperature - 1.0);
        for _ in 0..MOST_STEPS {
            let amounts = responses.amounts(&self)?;
            let mut is_found = true;
            for side in self.free_liquids() {
                let Mean { value, error, .. } = responses.result(temperature_of(side), &amounts);
                let temperature = value.clamp(coldest, hottest);
                let step = temperature - self.liquids[side].map_or(0.0, |liquid| liquid.temperature);
                is_found &= step.abs() <= ROUND_OFF.max(SHARE_OF_ERROR * error);
                self = self.with_liquid_at(side, temperature)?;
            }
            if is_found {
                return Ok((self, amounts));
            }
        }
        Err(not_found())
    }

    /// Solves for the means over the walls alone, until borrowed responses leave less than the share `precision` of
    /// the `wanted` ones in doubt. It gives the problem with each liquid at its own temperature, and those results.
    pub(super) fn find_means(
        mut self,
        wanted: &[Quantity],
        control: Control,
        precision: f64,
    ) -> Result<(Self, Vec<Mean>)> {
        let sides = self.free_liquids();
        let all: Vec<_> = sides.iter().copied().map(temperature_of).chain(wanted.iter().copied()).collect();
        for _ in 0..MOST_SOLVES {
            let responses = Responses::new(&self, &sides, &all, control)?;
            let amounts;
            (self, amounts) = self.balanced(&responses)?;
            let means: Vec<Mean> = wanted.iter().map(|&quantity| responses.result(quantity, &amounts)).collect();
            if means.iter().all(|mean| mean.doubt <= mean.error.max(precision * mean.value.abs())) {
                return Ok((self, means));
            }
        }
        Err(not_found())
    }

    /// The problem with each liquid linearised at its own mean temperature.
    pub(crate) fn settled(mut self) -> Result<Self> {
        if self.free_liquids().is_empty() {
            return Ok(self);
        }
        let (equations, control) = (self.setup.equations, self.problem.control);
        let precision = SHARE * control.tolerance.min(LOOSEST);
        // R26 takes the first steps for a costlier model.
        if equations.is_kinetic() {
            let (near, _) =
                Setup { equations: Equations::r26(), ..self.setup }.pose()?.find_means(&[], control, precision)?;
            self = Setup { equations, ..near.setup }.pose()?;
        }
        let temperatures: Vec<_> = self.free_liquids().into_iter().map(temperature_of).collect();
        (self, _) = self.find_means(&temperatures, control, precision)?;
        for side in self.free_liquids() {
            self.liquids[side].iter().try_for_each(|liquid| self.setup.check_liquid(side, liquid))?;
        }
        Ok(self)
    }

    /// The share of any result that the liquids' linearisation may leave, given the `results` that it gave.
    pub(crate) fn linearisation(&self, results: &[(Quantity, Complex64)]) -> f64 {
        let left = |side: usize| {
            let (_, found) = results.iter().find(|own| own.0 == temperature_of(side))?;
            Some(self.change_of_slope(side, found.re - self.liquids[side]?.temperature))
        };
        largest(self.free_liquids().into_iter().filter_map(left))
    }

    /// Adds that to each error.
    pub(super) fn add_linearisation(&self, sum: &mut Superposition) {
        let values = sum.results.iter().map(|result| result.0);
        let share = self.linearisation(&self.quantities.iter().copied().zip(values).collect::<Vec<_>>());
        for (value, error) in &mut sum.results {
            *error += share * value.norm();
        }
        for field in 0..sum.field_errors.len() {
            sum.field_errors[field] += share * sum.field_size(field);
        }
    }
}
