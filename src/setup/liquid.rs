//! A wall of water. With `a` the radius of its curvature and `T_w` its temperature, it has the pressure
//!
//! ```text
//! s(T_w) = p_sat(T_w) exp(2 sigma M / (rho R T_w a))          (Kelvin's term; half the exponent on a cylinder)
//! ```
//!
//! That is not linear over a few kelvins, so it is linearised at the wall's mean temperature `T_0`:
//!
//! ```text
//! x p_w = pressure + x slope T_w,        x slope = s'(T_0),        pressure = s(T_0) - x - s'(T_0) T_0
//! ```

use super::{Action, MOLAR_GAS_CONSTANT, Reference, Setup};
use crate::error::{Error, Result};
use crate::problem::Regime;
use crate::substances::water;
use crate::system::inward;

/// The species that it gives off.
pub const VAPOUR: &str = "H2O";
/// In metres: that of a molecule. Kelvin's term grows no further in a smaller drop.
const SMALLEST_RADIUS: f64 = 2e-10;
/// In pure steam a liquid evaporates only if its pressure is above the gas's. It is taken to boil beyond this
/// ratio, which is also where linear theory ends.
const SUPERHEAT: f64 = 1.1;
/// The relative step of a central difference, at which its error and its round-off are both near 1e-10.
const STEP: f64 = 2e-6;

/// Water at one mean temperature, in the paper's units.
#[derive(Clone, Copy, Debug)]
pub struct Liquid {
    pub species: usize,
    /// `T_0`, as a relative deviation.
    pub temperature: f64,
    /// The `pressure` and the `slope`, unless the case gives the wall a pressure of its own.
    pub saturation: Option<[f64; 2]>,
    pub latent_heat: f64,
    pub conductivity: f64,
    pub viscosity: f64,
    pub density: f64,
}

fn nearest_known(kelvins: f64) -> f64 {
    kelvins.clamp(water::RANGE[0], water::RANGE[1])
}

/// Over a flat surface. Beyond the known range, which a search may cross, the latent heat is constant.
fn flat_pressure(kelvins: f64) -> f64 {
    let known = nearest_known(kelvins);
    let beyond = water::latent_heat(known) / MOLAR_GAS_CONSTANT * (1.0 / known - 1.0 / kelvins);
    water::saturation_pressure(known) * beyond.exp()
}

impl Setup {
    /// Kelvin's factor. An outer wall is hollow, and lowers the pressure.
    fn kelvin(&self, side: usize, si: &Reference, molar_mass: f64, kelvins: f64) -> f64 {
        let known = nearest_known(kelvins);
        let radius = (si.length * self.domain.span[side]).max(SMALLEST_RADIUS);
        let curvature = inward(side) * f64::from(self.domain.chart().dimension()) / radius;
        let volume = molar_mass / water::density(known);
        (water::surface_tension(known) * curvature * volume / (MOLAR_GAS_CONSTANT * kelvins)).exp()
    }

    /// The liquid of the wall on one side, if it has one. Until a solve has found its mean temperature, it has the
    /// one that it is held at, or else the known one that is nearest to the gas's.
    pub(super) fn liquid(&self, side: usize) -> Result<Option<Liquid>> {
        let water = self.walls[side].as_ref().and_then(|wall| wall.water);
        let Some((water, si)) = water.zip(self.si.as_ref()) else { return Ok(None) };
        let vapour = &self.medium.mixture.species[water.species];
        let temperature = match water.temperature {
            Some(temperature) => temperature,
            None if self.has_free_temperature(side) => nearest_known(si.temperature) / si.temperature - 1.0,
            None => self.mean(&Action::Temperature { side })?,
        };
        let kelvins = si.temperature * (1.0 + temperature);
        let pressure =
            |kelvins: f64| flat_pressure(kelvins) * self.kelvin(side, si, vapour.mass, kelvins) / si.pressure;
        let rise = pressure(kelvins * (1.0 + STEP)) - pressure(kelvins * (1.0 - STEP));
        let slope = rise / (2.0 * STEP * (1.0 + temperature));
        let present = self.medium.constituents[water.species].stated_fraction();
        let saturation = [pressure(kelvins) - present - slope * temperature, slope / vapour.fraction];

        let known = nearest_known(kelvins);
        let liquid = Liquid {
            species: water.species,
            temperature,
            saturation: water.is_saturated.then_some(saturation),
            latent_heat: water::latent_heat(known) / (MOLAR_GAS_CONSTANT * si.temperature),
            conductivity: water::conductivity(known) / si.conductivity,
            viscosity: water::viscosity(known) / si.viscosity,
            density: water::density(known) * si.speed.powi(2) / si.pressure,
        };
        if !self.has_free_temperature(side) {
            self.check_liquid(side, &liquid)?;
        }
        Ok(Some(liquid))
    }

    /// Whether a wall's mean temperature is an unknown of a steady problem.
    pub fn has_free_temperature(&self, side: usize) -> bool {
        self.regime == Regime::Steady && self.walls[side].as_ref().is_some_and(|wall| wall.conductivity.is_some())
    }

    /// Refuses a liquid that would boil, or whose temperature is not within the known range.
    pub fn check_liquid(&self, side: usize, liquid: &Liquid) -> Result<()> {
        /// Round-off must not put a wall that is held at an end of the range outside it.
        const MARGIN: f64 = 1e-6;
        let (Some(si), Some(_)) = (&self.si, liquid.saturation) else { return Ok(()) };
        let kelvins = si.temperature * (1.0 + liquid.temperature);
        let pressure = flat_pressure(kelvins);
        let most = si.pressure * if self.medium.gas.is_mixture() { 1.0 } else { SUPERHEAT };
        let [coldest, hottest] = water::RANGE;
        let (cause, help) = if kelvins > 0.0 && pressure > most {
            let state = format!("at {kelvins:.2} K its saturation pressure is {pressure:.4e} Pa");
            (format!("the water would boil: {state}, which is above the gas's"), "raise gas.pressure, or heat it less")
        } else if (kelvins - nearest_known(kelvins)).abs() > MARGIN {
            let cause = format!("the water would be at {kelvins:.2} K, but is known from {coldest} K to {hottest} K");
            (cause, "state a liquid of your own, with evaporation, pressure and latent_heat")
        } else {
            return Ok(());
        };
        Err(self.origin.blame(&self.wall_key(side, "liquid"), Error::input(cause).help(help)))
    }
}
