//! Where a named gas stops being ideal, by corresponding states. These estimates serve only for warnings.

use super::{Substance, water};

/// The critical point, in K and Pa, with Pitzer's acentric factor.
#[derive(Clone, Copy)]
pub(super) struct Critical(pub f64, pub f64, pub f64);

impl Substance {
    /// `Z = p / (n k T)`, and `y = n k T_c / p_c`. The virial coefficients are Abbott's, and Orbey and Vera's (1983):
    ///
    /// ```text
    /// Z = 1 + B y + C y^2,        p_r / T_r = y Z
    /// ```
    fn compressibility(self, pressure: f64, temperature: f64) -> [f64; 2] {
        /// Each step takes the geometric mean of `y` and its next value, which converges for a steep `Z` too.
        const STEPS: usize = 40;
        /// A vapour has condensed long before its `Z` is as low as that at the critical point.
        const LEAST: f64 = 0.25;
        let Critical(critical_temperature, critical_pressure, acentric) = self.0.critical;
        let power = |exponent: f64| (critical_temperature / temperature).powf(exponent);
        let second = 0.083 - 0.422 * power(1.6) + acentric * (0.139 - 0.172 * power(4.2));
        let third = 0.01407 + 0.02432 * power(2.8) - 0.00313 * power(10.5)
            + acentric
                * (-0.02676 + 0.0177 * power(2.8) + 0.04 * power(3.0) - 0.003 * power(6.0) - 0.00228 * power(10.5));
        let factor = |y: f64| (1.0 + second * y + third.max(0.0) * y * y).max(LEAST);
        let ideal = pressure / critical_pressure * power(1.0);
        let density = (0..STEPS).fold(ideal, |y, _| (y * ideal / factor(y)).sqrt());
        [factor(density), density]
    }

    /// By what share the dilute gas's density is too high, and by how many Pa s its viscosity is too low. The latter
    /// is the residual of Jossi, Stiel and Thodos (1962), which holds up to three times the critical density.
    pub fn density_effects(self, pressure: f64, temperature: f64) -> [f64; 2] {
        const POLYNOMIAL: [f64; 5] = [1.023, 0.23364, 0.58533, -0.40758, 0.093324];
        const ATMOSPHERE: f64 = 101_325.0;
        let Critical(critical_temperature, critical_pressure, acentric) = self.0.critical;
        let [factor, density] = self.compressibility(pressure, temperature);
        let reduced = (density * (0.291 - 0.08 * acentric)).min(3.0);
        let residual = POLYNOMIAL.iter().rev().fold(0.0, |sum, a| sum * reduced + a).powi(4) - POLYNOMIAL[0].powi(4);
        let grams = 1e3 * self.molar_mass();
        let micropoise =
            (grams.powi(3) * (critical_pressure / ATMOSPHERE).powi(4) / critical_temperature).powf(1.0 / 6.0);
        [factor - 1.0, 1e-7 * micropoise * residual]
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
