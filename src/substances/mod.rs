//! The physical data of named gases and of liquid water, in SI.

mod conduction;
mod density;
mod lennard_jones;
mod marrero_mason;
mod pairs;
mod substance;
mod table;
#[cfg(test)]
mod tests;
mod vibration;
pub mod water;

pub use conduction::{internal_diffusion_for, pure_conductivity};
pub use pairs::{Pair, pair};
pub use substance::Substance;

pub const AVOGADRO: f64 = 6.022_140_76e23;
const BOLTZMANN: f64 = 1.380_649e-23;
/// In kelvins. A fit about room temperature shows the usual value in its first coefficient.
const FIT_TEMPERATURE: f64 = 300.0;

/// The `a_k` of `ln(value) = sum_k a_k x^k`. `validation/fit_gases.py` makes them, and prints their errors.
#[derive(Clone, Copy)]
struct Fit(&'static [f64]);

impl Fit {
    /// Takes `x = ln(T / 300 K)`.
    fn at(self, temperature: f64) -> f64 {
        self.at_ratio(temperature / FIT_TEMPERATURE)
    }

    /// Takes `x = ln(ratio)`.
    fn at_ratio(self, ratio: f64) -> f64 {
        let x = ratio.ln();
        self.0.iter().rev().fold(0.0, |sum, a| sum * x + a).exp()
    }
}
