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
/// An entrance takes so many velocity heads more than developed flow does: in a pipe, and between two walls. Near the
/// entrance that is `NEAR_ENTRANCE sqrt(length / (diameter Re))`. These are Shah's (1978).
const ENTRANCE_HEADS: [f64; 2] = [1.25, 0.674];
const NEAR_ENTRANCE: f64 = 13.76;
/// The flow through an opening is halfway from its free value to that of a nozzle at about this rarefaction.
const NOZZLE: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub struct Cautions {
    /// The length over the radius or the gap.
    pub slenderness: f64,
    /// The share by which the flow is likely too high, for want of the ends. In a closed duct it is the share by
    /// which the difference of the pressures is too small.
    pub of_ends: f64,
    /// The flow over the true one, with both the ends and the gas's inertia.
    pub ratio: f64,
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

    /// The flow over the true one, `r`. Friction and the ends take the share `(1 + of_ends) / r` of the pressure, and
    /// speeding up the gas takes the rest:
    ///
    /// ```text
    /// (1 + of_ends) / r + heads (flux / r)^2 / nozzle^2 = 1
    /// ```
    ///
    /// `nozzle` is the flux of a nozzle without friction, which may choke. The `heads` are 1 for the jet that leaves,
    /// and those of the entrance and of the expansion along the duct.
    fn ratio_with_inertia(&self, of_ends: f64, reynolds: f64, gamma: f64) -> f64 {
        /// The heads depend on `r` so weakly that these steps settle it to a per cent.
        const STEPS: usize = 8;
        let (duct, flow) = (&self.duct, self.flow.mass_flow());
        if flow == 0.0 {
            return 1.0 + of_ends;
        }
        let (flux, upstream) = (flow.abs() / area(&duct.domain), usize::from(flow < 0.0));
        let (pressure, temperature) = (duct.known_pressures()[upstream], duct.ends[upstream].temperature);
        // A flow that temperatures drive counts by the drop in pressure that would drive it.
        let [mean_pressure, mean_temperature] = duct.mean_state();
        let rate = self.flow.equation.poiseuille.at(duct.rarefaction(mean_pressure, mean_temperature)).value;
        let drop = (pressure - duct.known_pressures()[1 - upstream])
            .max(flow.abs() * duct.resistance(mean_temperature) / rate);
        let left = (1.0 - drop / pressure).max(0.0);
        let at_throat = left.max((2.0 / (gamma + 1.0)).powf(gamma / (gamma - 1.0)));
        let work = at_throat.powf(2.0 / gamma) * -((gamma - 1.0) / gamma * (at_throat - 1.0).ln_1p()).exp_m1();
        let nozzle_square = 2.0 * gamma / (gamma - 1.0) * work * pressure * pressure / temperature;
        let rarefaction = duct.rarefaction(pressure, temperature);
        let load = flux * flux / nozzle_square * rarefaction / (rarefaction + NOZZLE);

        let developed = ENTRANCE_HEADS[usize::from(duct.domain.has_wall(0))];
        let step = |ratio: f64, _| {
            let distance = ratio * duct.length / (2.0 * duct.width() * reynolds);
            let of_entrance = developed * (distance / (distance + (developed / NEAR_ENTRANCE).powi(2))).sqrt();
            // The gas leaves at no more than the speed of sound, and where friction rules it expands isothermally.
            let at_exit = left.max(flux / ratio * temperature.sqrt() / pressure).min(1.0);
            let heads = 1.0 + of_entrance - at_exit.ln() / ratio;
            0.5 * (1.0 + of_ends) + (0.25 * (1.0 + of_ends).powi(2) + heads * load).sqrt()
        };
        Some((0..STEPS).fold(1.0, step)).filter(|ratio| ratio.is_finite()).unwrap_or(1.0 + of_ends)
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
        let (of_ends, reynolds) = (self.effect_of_ends(slenderness), largest([0.0, 1.0].map(reynolds)));
        Cautions {
            slenderness,
            of_ends,
            ratio: self.ratio_with_inertia(of_ends, reynolds, gamma),
            mach: largest(stations().map(mach)),
            diverges: duct.known_pressures().contains(&0.0) && rate(0.0) > DIVERGENT * rate(1.0),
            reynolds,
        }
    }
}
