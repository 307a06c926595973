//! Gases by name, with their viscosity in the dilute limit:
//!
//! ```text
//! ln(mu / uPa s) = sum_k a_k x^k,      x = ln(T / 300 K)
//! ```
//!
//! The `a_k` are our own least-squares fits, and hold only within each gas's range.
//!
//! - The noble gases are within 0.1% of the tables that come with the DSMC code of Schafer, Kim, Sharipov,
//!   Hwang, Vlassak and Keith, "Photophoretic flight of perforated structures in near-space conditions".
//! - The others are within 0.4% of the reference correlations at zero density, as CoolProp 8 evaluates them.

use crate::error::{Error, Result};

const FIT_TEMPERATURE: f64 = 300.0;

#[derive(Debug)]
pub struct Species {
    /// As [`Kind::Name`](super::keys::Kind::Name) spells them; the first is the proper one.
    names: &'static [&'static str],
    /// In kg/mol.
    pub molar_mass: f64,
    pub is_monatomic: bool,
    /// In kelvins.
    range: [f64; 2],
    fit: &'static [f64],
}

static GASES: [Species; 11] = [
    Species {
        names: &["helium", "he"],
        molar_mass: 4.002_602e-3,
        is_monatomic: true,
        range: [50.0, 5000.0],
        fit: &[2.99111, 0.682736, 0.0147339, 0.00118608, -0.000156362, 6.37386e-5],
    },
    Species {
        names: &["neon", "ne"],
        molar_mass: 20.1797e-3,
        is_monatomic: true,
        range: [20.0, 10000.0],
        fit: &[
            3.46143,
            0.674092,
            -0.0201668,
            0.0178576,
            -0.00508134,
            -0.000240686,
            0.000473126,
            -6.69245e-5,
            -1.05044e-6,
        ],
    },
    Species {
        names: &["argon", "ar"],
        molar_mass: 39.948e-3,
        is_monatomic: true,
        range: [50.0, 10000.0],
        fit: &[
            3.12202,
            0.839046,
            -0.106446,
            0.00771351,
            0.0188313,
            -0.00599045,
            -0.000834414,
            0.000638214,
            -7.75911e-5,
        ],
    },
    Species {
        names: &["krypton", "kr"],
        molar_mass: 83.798e-3,
        is_monatomic: true,
        range: [50.0, 5000.0],
        fit: &[3.23489, 0.912186, -0.0930793, -0.0265523, 0.0224259, -0.000114786, -0.00205534, 0.000325869],
    },
    Species {
        names: &["xenon", "xe"],
        molar_mass: 131.293e-3,
        is_monatomic: true,
        range: [70.0, 5000.0],
        fit: &[3.14249, 0.963047, -0.0517791, -0.0618545, 0.0233039, 0.00671551, -0.00474299, 0.000669996],
    },
    Species {
        names: &["air"],
        molar_mass: 28.9655e-3,
        is_monatomic: false,
        range: [100.0, 2000.0],
        fit: &[2.91901, 0.780892, -0.0785687, 0.00877476, 0.00331],
    },
    Species {
        names: &["nitrogen", "n2"],
        molar_mass: 28.0135e-3,
        is_monatomic: false,
        range: [100.0, 2000.0],
        fit: &[2.87993, 0.774508, -0.0845776, 0.0187012, 0.00108126],
    },
    Species {
        names: &["oxygen", "o2"],
        molar_mass: 31.9988e-3,
        is_monatomic: false,
        range: [100.0, 2000.0],
        fit: &[3.02678, 0.802925, -0.0818081, 0.00695723, 0.00331],
    },
    Species {
        names: &["hydrogen", "h2"],
        molar_mass: 2.015_88e-3,
        is_monatomic: false,
        range: [50.0, 1000.0],
        fit: &[2.1903, 0.692071, -0.000408919, 0.008172, -0.00276981],
    },
    Species {
        names: &["carbon-dioxide", "co2"],
        molar_mass: 44.0098e-3,
        is_monatomic: false,
        range: [150.0, 2000.0],
        fit: &[2.7078, 0.952113, -0.0551423, -0.0560425, 0.0200631],
    },
    Species {
        names: &["water-vapour", "water-vapor", "water", "steam", "h2o"],
        molar_mass: 18.0153e-3,
        is_monatomic: false,
        range: [250.0, 1200.0],
        fit: &[2.28028, 0.984509, 0.437706, -0.392506, 0.100629],
    },
];

impl Species {
    /// Every name and symbol, the proper names first.
    pub fn names() -> Vec<&'static str> {
        let others = GASES.iter().flat_map(|species| species.names[1..].iter().copied());
        GASES.iter().map(Self::name).chain(others).collect()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        GASES.iter().find(|species| species.names.contains(&name))
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// In Pa s, at a temperature in kelvins.
    pub fn viscosity(&self, temperature: f64) -> Result<f64> {
        let [from, to] = self.range;
        if !(from..=to).contains(&temperature) {
            let name = self.name();
            return Err(Error::input(format!(
                "the viscosity of {name} is known from {from} K to {to} K, and not at {temperature} K"
            ))
            .help("check the unit, as in \"20 degC\", or give gas.viscosity"));
        }
        let x = (temperature / FIT_TEMPERATURE).ln();
        Ok(1e-6 * self.fit.iter().rev().fold(0.0, |sum, a| sum * x + a).exp())
    }
}
