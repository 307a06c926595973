//! Where a named gas stops being ideal, by corresponding states. These estimates serve only for warnings.

use super::{Substance, water};

/// The critical point, in K and Pa, with Pitzer's acentric factor.
#[derive(Clone, Copy)]
pub(super) struct Critical(pub f64, pub f64, pub f64);

impl Substance {
    /// `p / (n k T) - 1` to the first order in the pressure, by Abbott's correlation. Against CoolProp it is within
    /// a few per cent near the critical temperature, and a factor of 2.5 in helium at 300 K.
    ///
    /// ```text
    /// Z - 1 = (p_r / T_r) [0.083 - 0.422 / T_r^1.6 + omega (0.139 - 0.172 / T_r^4.2)]
    /// ```
    pub fn excess_pressure(self, pressure: f64, temperature: f64) -> f64 {
        let Critical(critical_temperature, critical_pressure, acentric) = self.0.critical;
        let reduced = temperature / critical_temperature;
        let simple = 0.083 - 0.422 / reduced.powf(1.6);
        let correction = 0.139 - 0.172 / reduced.powf(4.2);
        pressure / critical_pressure / reduced * (simple + acentric * correction)
    }

    /// Whether the substance can be a liquid or a solid, as it can below its critical temperature.
    pub fn is_vapour(self, temperature: f64) -> bool {
        temperature < self.0.critical.0
    }

    /// In Pa, if it is a vapour. Water has its true curve where that is known, and the others Wilson's estimate,
    /// which is too high far below the boiling point:
    ///
    /// ```text
    /// ln p_r = 5.373 (1 + omega) (1 - 1 / T_r)
    /// ```
    pub fn saturation_pressure(self, temperature: f64) -> Option<f64> {
        let Critical(critical_temperature, critical_pressure, acentric) = self.0.critical;
        if self.formula() == "H2O" && (water::RANGE[0]..=water::RANGE[1]).contains(&temperature) {
            return Some(water::saturation_pressure(temperature));
        }
        let exponent = 5.373 * (1.0 + acentric) * (1.0 - critical_temperature / temperature);
        self.is_vapour(temperature).then(|| critical_pressure * exponent.exp())
    }
}
