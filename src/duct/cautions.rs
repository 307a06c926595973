//! The size of what the equation of a long duct leaves out: its ends, the gas's inertia, and turbulence.

use super::{Profile, area, stations};
use crate::geometry::Geometry;
use crate::numerics::largest;
use std::f64::consts::PI;

/// An opening passes `1 + OPENING delta` times its free flow. Toward the continuum that is Sampson's flow through a
/// hole, whose factor is `2 / (3 sqrt(pi))`. Roscoe's through a slit has 0.35.
const OPENING: f64 = 0.376;
/// In free flow a pipe acts as if it were longer by `(8/3) (1 + FLIGHTS[0] ln(1 + FLIGHTS[1] length))` radii. That
/// fits Clausing's transmission probabilities from 1 to 100 radii.
const FLIGHTS: [f64; 2] = [0.25, 0.7];
/// In near-free flow a channel has `sqrt(pi) G_P = ln(1 / delta) + CHANNEL_RATE`. Its ends cut the flights short as a
/// further rarefaction of `CHANNEL_ENDS / length` would, by Clausing's `ln(length) - 0.3` for free flow.
const CHANNEL_RATE: f64 = 0.64;
const CHANNEL_ENDS: f64 = 2.6;
/// Below this rarefaction the molecules mostly meet the walls, and the gas has no inertia of its own.
const COLLISIONAL: f64 = 1.0;
/// A moment system whose `G_P` is this many times as large at its last node as at a rarefaction of 1 has no limit.
const DIVERGENT: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub struct Cautions {
    /// The length over the radius or the gap.
    pub slenderness: f64,
    /// The share by which the flow is likely too high, for want of the ends. In a closed duct it is the share by
    /// which the difference of the pressures is too small.
    pub of_ends: f64,
    /// The largest of each anywhere. They are based on the mean velocity, and on the hydraulic diameter.
    pub mach: f64,
    pub reynolds: f64,
    /// Whether an end is empty, and `G_P` rises toward it as `1 / delta`. The flow is then infinite in truth.
    pub diverges: bool,
}

impl Profile {
    /// An opening in series with the duct, and the long flights that its ends cut short.
    ///
    /// A closed duct has no flow through its ends. There they matter only to molecules that fly its whole length,
    /// which make the pressure go as `T^(1/2)` and not as `T^(G_T / G_P)`.
    fn effect_of_ends(&self, slenderness: f64) -> f64 {
        let [pressure, temperature] = self.duct.mean_state();
        let delta = self.duct.rarefaction(pressure, temperature);
        let poiseuille = self.flow.equation.poiseuille.at(delta).value;
        if self.duct.is_closed() {
            let creep = self.flow.equation.creep.as_ref().map(|table| table.at(delta).value);
            let flying_through = 1.0 / ((1.0 + delta * slenderness) * (1.0 + delta));
            return creep.map_or(0.0, |creep| (1.0 - 2.0 * creep / poiseuille).max(0.0) * flying_through);
        }
        let in_series = PI.sqrt() * poiseuille / (slenderness * (1.0 + OPENING * delta));
        if self.duct.domain.geometry == Geometry::Channel {
            let rate = |delta: f64| (1.0 / delta).ln_1p() + CHANNEL_RATE;
            let cut = delta + CHANNEL_ENDS / slenderness;
            return (rate(delta) / rate(cut) - 1.0).max(in_series);
        }
        let flight = 1.0 / (delta + 1.0 / slenderness);
        in_series * (1.0 + FLIGHTS[0] * (FLIGHTS[1] * flight).ln_1p())
    }

    /// For a gas with this ratio `gamma` of its heat capacities.
    pub fn cautions(&self, gamma: f64) -> Cautions {
        let duct = &self.duct;
        let flux = self.flow.mass_flow().abs() / area(&duct.domain);
        let mach = |share: f64| {
            let temperature = duct.temperature(share);
            let pressure = self.pressure(share).max(COLLISIONAL / duct.rarefaction(1.0, temperature));
            flux * temperature / pressure / (gamma * temperature).sqrt()
        };
        let reynolds = |share| 2.0 * flux / (duct.knudsen * duct.viscosity.at(duct.temperature(share)));
        let rate = |delta: f64| self.flow.equation.poiseuille.at(delta).value;
        let slenderness = duct.length / duct.width();
        Cautions {
            slenderness,
            of_ends: self.effect_of_ends(slenderness),
            mach: largest(stations().map(mach)),
            diverges: duct.known_pressures().contains(&0.0) && rate(0.0) > DIVERGENT * rate(1.0),
            reynolds: largest([0.0, 1.0].map(reynolds)),
        }
    }
}
