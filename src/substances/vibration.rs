//! How slowly the molecules' vibration follows the temperature. These estimates serve only for warnings.
//!
//! Oxygen and nitrogen have the relaxation frequencies of ISO 9613-1 in moist air, and in addition those of Millikan
//! and White (1963), which take over in a hot gas. The others have a usual value at room temperature.

use super::Substance;
use std::f64::consts::TAU;

const ATMOSPHERE: f64 = 101_325.0;
/// The mole fractions of oxygen and nitrogen in dry air.
const IN_AIR: [f64; 2] = [0.209, 0.781];
/// The quanta of their vibration, in kelvins.
const QUANTA: [f64; 2] = [2239.1, 3352.0];
/// Millikan and White's `A` and `B` in `ln(p tau) = A (T^(-1/3) - B) - 18.42`, with atmospheres and seconds.
const HOT: [[f64; 2]; 2] = [[129.0, 0.030], [220.0, 0.029]];

/// One mode of vibration.
#[derive(Clone, Copy, Debug)]
pub struct Vibration {
    /// Per mole of the substance, over `R`.
    pub heat_capacity: f64,
    /// In seconds.
    pub time: f64,
}

/// That of oxygen (0) or nitrogen (1) at one atmosphere, where `water` is the mole fraction of its vapour.
fn diatomic(which: usize, temperature: f64, water: f64) -> Vibration {
    let (per_cent, warmth) = (100.0 * water, temperature / 293.15);
    let hertz = match which {
        0 => 24.0 + 4.04e4 * per_cent * (0.02 + per_cent) / (0.391 + per_cent),
        _ => (9.0 + 280.0 * per_cent * (-4.17 * (warmth.cbrt().recip() - 1.0)).exp()) / warmth.sqrt(),
    };
    let [a, b] = HOT[which];
    let when_hot = (18.42 - a * (temperature.cbrt().recip() - b)).exp();
    // Einstein's heat capacity of a harmonic oscillator.
    let half = 0.5 * QUANTA[which] / temperature;
    Vibration { heat_capacity: (half / half.sinh()).powi(2), time: 1.0 / (TAU * hertz + when_hot) }
}

impl Substance {
    /// Its modes, in a gas with this whole `pressure` and this mole fraction of `water`.
    pub fn vibrations(self, pressure: f64, temperature: f64, water: f64) -> Vec<Vibration> {
        let usual = |hertz: f64| Vibration {
            heat_capacity: self.vibrational_heat_capacity(temperature),
            time: 1.0 / (TAU * hertz),
        };
        let in_air = |which: usize| {
            let own = diatomic(which, temperature, water);
            Vibration { heat_capacity: IN_AIR[which] * own.heat_capacity, ..own }
        };
        let at_one_atmosphere = match self.formula() {
            "air" => vec![in_air(0), in_air(1)],
            "O2" => vec![diatomic(0, temperature, water)],
            "N2" => vec![diatomic(1, temperature, water)],
            "CO2" => vec![usual(3e4 + 2e8 * water)],
            "CH4" => vec![usual(1.3e5)],
            "H2O" => vec![usual(8e7)],
            _ => vec![usual(1e3)],
        };
        at_one_atmosphere.into_iter().map(|own| Vibration { time: own.time * ATMOSPHERE / pressure, ..own }).collect()
    }
}
