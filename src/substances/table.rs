//! The data of each named gas. The fits are our own, and hold only within the gas's range.
//!
//! - The viscosities of the noble gases are within 0.1% of the tables that come with the DSMC code of Schafer, Kim,
//!   Sharipov, Hwang, Vlassak and Keith, "Photophoretic flight of perforated structures in near-space conditions".
//!   Below 50 K, helium's is from the quantum scattering of Aziz, Janzen and Moldover's potential (1995).
//! - The molecules follow the reference correlations at zero density, as CoolProp 8.1 evaluates them: the viscosity
//!   and the conductivity within 0.8%, and `c_p` within 0.2%. The critical points are CoolProp's too.
//!   Hydrogen and deuterium are the normal mixtures of ortho and para.
//! - CoolProp has no transport for deuterium. Its viscosity is hydrogen's, times the ratio that quantum scattering
//!   gives for Silvera and Goldman's potential (1978). It borrows hydrogen's `Z` and `d`.
//!   From 200 K up, its conductivity is then within 4% of NASA's CEA, as hydrogen's is. Below, it is unchecked.
//! - `Z` is that of GRI-Mech 3.0 at 298 K, as Cantera 3.2 has it. Air takes nitrogen's.
//! - The Lennard-Jones constants are from Poling, Prausnitz and O'Connell, "The Properties of Gases and Liquids".
//!   Hydrogen's are GRI-Mech's, whose shallower well is nearer to the true one. Water's are fitted to its diffusion
//!   in other gases, because constants from its viscosity hold an attraction of dipoles that such a pair lacks.
//!   That fit is within 9% of Marrero and Mason's pairs and of Paganelli and Kurata's water in helium (1977).

use super::Fit;
use super::density::Critical;
use super::substance::{Data, InternalEnergy};

const HYDROGEN_DIFFUSION: Fit = Fit(&[0.2979723, 0.07080124, -0.01967965]);

#[rustfmt::skip]
pub static GASES: [Data; 13] = [
    Data { names: &["helium", "he"], formula: "He", molar_mass: 4.002_602e-3,
        range: [4.0, 5000.0], critical: Critical(5.1953, 0.228e6, -0.384), diameter: 2.551, well_depth: 10.22,
        viscosity: Fit(&[2.99111, 0.682736, 0.0147339, 0.00118608, -0.000156362, 6.37386e-5]),
        cold_viscosity: Some(Fit(&[0.0, 0.6513715, 0.02461993, 0.04437143, 0.02755466, 0.007222634])), internal: None },
    Data { names: &["neon", "ne"], formula: "Ne", molar_mass: 20.1797e-3,
        range: [20.0, 10000.0], critical: Critical(44.4, 2.66e6, -0.035), diameter: 2.82, well_depth: 32.8,
        viscosity: Fit(&[3.46143, 0.674092, -0.0201668, 0.0178576, -0.00508134, -0.000240686, 0.000473126, -6.69245e-5,
            -1.05044e-6]),
        cold_viscosity: None, internal: None },
    Data { names: &["argon", "ar"], formula: "Ar", molar_mass: 39.948e-3,
        range: [50.0, 10000.0], critical: Critical(150.687, 4.86e6, -0.002), diameter: 3.542, well_depth: 93.3,
        viscosity: Fit(&[3.12202, 0.839046, -0.106446, 0.00771351, 0.0188313, -0.00599045, -0.000834414, 0.000638214,
            -7.75911e-5]),
        cold_viscosity: None, internal: None },
    Data { names: &["krypton", "kr"], formula: "Kr", molar_mass: 83.798e-3,
        range: [50.0, 5000.0], critical: Critical(209.48, 5.53e6, -0.001), diameter: 3.655, well_depth: 178.9,
        viscosity: Fit(&[3.23489, 0.912186, -0.0930793, -0.0265523, 0.0224259, -0.000114786, -0.00205534, 0.000325869]),
        cold_viscosity: None, internal: None },
    Data { names: &["xenon", "xe"], formula: "Xe", molar_mass: 131.293e-3,
        range: [70.0, 5000.0], critical: Critical(289.733, 5.84e6, 0.004), diameter: 4.047, well_depth: 231.0,
        viscosity: Fit(&[3.14249, 0.963047, -0.0517791, -0.0618545, 0.0233039, 0.00671551, -0.00474299, 0.000669996]),
        cold_viscosity: None, internal: None },
    Data { names: &["air"], formula: "air", molar_mass: 28.9655e-3,
        range: [100.0, 2000.0], critical: Critical(132.531, 3.79e6, 0.034), diameter: 3.711, well_depth: 78.6,
        viscosity: Fit(&[2.91901, 0.780892, -0.0785687, 0.00877476, 0.00331]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.0, collision_number: 4.0,
            heat_capacity: Fit(&[-0.0003126208, 0.0455989, 0.1426741, 0.2031382, 0.0110193, -0.1431459, -0.0001385601,
                0.04388734, -0.01113688]),
            diffusion: Fit(&[0.3014667, 0.1567404, -0.1289325, -0.1173553, 0.04168077, 0.05370589, -0.02036504]) }) },
    Data { names: &["nitrogen", "n2"], formula: "N2", molar_mass: 28.0135e-3,
        range: [100.0, 2000.0], critical: Critical(126.192, 3.40e6, 0.037), diameter: 3.798, well_depth: 71.4,
        viscosity: Fit(&[2.87993, 0.774508, -0.0845776, 0.0187012, 0.00108126]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.0, collision_number: 4.0,
            heat_capacity: Fit(&[0.002181232, 0.006111634, 0.08387577, 0.2276383, 0.07904284, -0.1594958, -0.0248541,
                0.05258186, -0.01110107]),
            diffusion: Fit(&[0.2628061, 0.1220752, -0.04013099, 0.003813202]) }) },
    Data { names: &["oxygen", "o2"], formula: "O2", molar_mass: 31.9988e-3,
        range: [100.0, 2000.0], critical: Critical(154.599, 5.05e6, 0.022), diameter: 3.467, well_depth: 106.7,
        viscosity: Fit(&[3.02678, 0.802925, -0.0818081, 0.00695723, 0.00331]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.0, collision_number: 3.8,
            heat_capacity: Fit(&[0.03386258, 0.1858432, 0.3362631, 0.09687392, -0.2128711, -0.06224337, 0.0768442,
                0.005446107, -0.007887213]),
            diffusion: Fit(&[0.2650192, 0.1236516, -0.252152, -0.04617372, 0.1697028, 0.01108286, -0.061043,
                0.01541153]) }) },
    Data { names: &["hydrogen", "h2"], formula: "H2", molar_mass: 2.015_88e-3,
        range: [25.0, 1000.0], critical: Critical(33.144, 1.30e6, -0.219), diameter: 2.92, well_depth: 38.0,
        viscosity: Fit(&[2.1903, 0.692071, -0.000408919, 0.008172, -0.00276981]),
        cold_viscosity: Some(Fit(&[0.0, 0.8300293, -0.1255632])),
        internal: Some(InternalEnergy { rotation: 1.0, collision_number: 280.0,
            heat_capacity: Fit(&[-0.03344546, 0.2631189, -0.4788346, 0.3698446, -0.07807385, 0.02360806]),
            diffusion: HYDROGEN_DIFFUSION }) },
    Data { names: &["deuterium", "d2"], formula: "D2", molar_mass: 4.0282e-3,
        range: [25.0, 1000.0], critical: Critical(38.34, 1.68e6, -0.136), diameter: 2.92, well_depth: 38.0,
        viscosity: Fit(&[2.533506, 0.6967548, -0.003874464, 0.01281711, -0.00498399, -0.0008050551]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.0, collision_number: 280.0,
            heat_capacity: Fit(&[0.01265115, 0.01296294, -0.01989962, 0.009661365, 0.276367, -0.01813853, -0.1702113,
                0.03579685, 0.03814995, -0.006875113, -0.004001242]),
            diffusion: HYDROGEN_DIFFUSION }) },
    Data { names: &["carbon-dioxide", "co2"], formula: "CO2", molar_mass: 44.0098e-3,
        range: [150.0, 2000.0], critical: Critical(304.128, 7.38e6, 0.224), diameter: 3.941, well_depth: 195.2,
        viscosity: Fit(&[2.7078, 0.952113, -0.0551423, -0.0560425, 0.0200631]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.0, collision_number: 2.1,
            heat_capacity: Fit(&[0.6812101, 0.8322984, -0.1664396, -0.1361139, 0.1826263, -0.1011513, 0.02033802]),
            diffusion: Fit(&[0.2459631, 0.175588, -0.141425, 0.07921762, 0.05558972, -0.1350512, 0.0821795,
                -0.01657047]) }) },
    Data { names: &["water-vapour", "water-vapor", "water", "steam", "h2o"], formula: "H2O", molar_mass: 18.0153e-3,
        range: [235.0, 1200.0], critical: Critical(647.096, 22.1e6, 0.344), diameter: 2.875, well_depth: 240.3,
        viscosity: Fit(&[2.28028, 0.984509, 0.437706, -0.392506, 0.100629]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.5, collision_number: 4.0,
            heat_capacity: Fit(&[0.4317132, 0.1114807, 0.2328216, 0.0301521, -0.02612114]),
            diffusion: Fit(&[-0.4878135, 0.4020629, -0.4508084, 1.041168, -0.872429, 0.2391871]) }) },
    Data { names: &["methane", "ch4"], formula: "CH4", molar_mass: 16.0428e-3,
        range: [100.0, 625.0], critical: Critical(190.564, 4.60e6, 0.011), diameter: 3.758, well_depth: 148.6,
        viscosity: Fit(&[2.409091, 0.8731948, -0.1185087, -0.004352427, 0.02824873]),
        cold_viscosity: None, internal: Some(InternalEnergy { rotation: 1.5, collision_number: 13.0,
            heat_capacity: Fit(&[0.5899401, 0.7447793, 0.8918228, -0.1668133, -0.8668975, -0.07881901, 0.5010171,
                0.2100764]),
            diffusion: Fit(&[0.248399, 0.1597413, -0.07902699, 0.04154594, -0.03744888]) }) },
];
