//! Whether a gas collides as those of the accuracy map do.

use crate::model::basis::Moment;
use crate::model::gas::Gas;
use crate::numerics::largest;

/// The map serves for a rate within this factor of its collision set's. A measured conductivity stays within that.
const NEAR: f64 = 1.15;
/// In a real gas or mixture, no flux of heat or of a species outlasts the stress by more than this factor. That of
/// a monatomic gas does so by 3/2, and the velocity of a heavy trace by 2.
const LONGEST_LIFE: f64 = 3.0;
/// The life of the heat flux in the map's gases, over that of the stress.
const USUAL_LIFE: f64 = 1.5;

/// For a gas that is unlike those of the map, how many times as far its slowest moment is carried; at least 1.
pub fn unusual_flight(gas: &Gas) -> Option<f64> {
    let of_overrides = || gas.rates.overrides.iter().map(|&(moment, rate)| gas.rates.of_set(moment) / rate);
    let is_flux = |moment: Moment| moment.rank == 1 && moment.level() <= 1;
    let fluxes = gas.slots.iter().filter(|slot| slot.level() == 1 && slot.moment.is_some_and(is_flux));
    let of_stress = largest(gas.frequencies.iter().map(|frequency| frequency.recip()));
    let life = largest(fluxes.map(|slot| gas.rate(slot, 0).recip())) / of_stress;
    let is_unusual = life > LONGEST_LIFE || of_overrides().any(|factor| !(1.0 / NEAR..=NEAR).contains(&factor));
    is_unusual.then(|| largest(of_overrides().chain([life / USUAL_LIFE, 1.0])))
}
