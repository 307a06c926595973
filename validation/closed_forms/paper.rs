//! The equations and wall conditions of Rana, Gupta, Sprittles and Torrilhon (2021), sections 4 and 6.
//!
//! `n` is the direction normal to the wall (`r`), and `t` a tangential one (`theta`).

use super::wide::Wide;
use std::collections::BTreeMap;

/// The first eleven are symmetric about the normal. The last two stand for a duct's pressure and temperature drops.
pub const VARIABLES: [&str; 21] = [
    "p", "T", "v_n", "sigma_nn", "q_n", "m_nnn", "R_nn", "Delta", "Phi_nnnn", "Psi_nnn", "Omega_n", "v_t", "sigma_nt",
    "q_t", "m_nnt", "R_nt", "Phi_nnnt", "Psi_nnt", "Omega_t", "drop_p", "drop_T",
];
const NORMAL: usize = 11;

pub fn variable(name: &str) -> usize {
    VARIABLES.iter().position(|&known| known == name).expect("one of the paper's variables")
}

pub fn is_tangential(variable: usize) -> bool {
    variable >= NORMAL
}

/// Each line names the variable that it belongs to, and then terms that sum to zero. A term is a
/// coefficient, an operator and a variable. `d+2` is `d/dr + 2/r`, `D` is `(cot theta + d/dtheta)/r`,
/// `th` is `(1/r) d/dtheta`, and a rate's name stands for that rate over Kn.
const CONSERVATION: &str = "
p: 1 d+2 v_n, 1 D v_t
v_n: 1 d+0 p, 1 d+3 sigma_nn, 1 D sigma_nt
v_t: 1 d+3 sigma_nt, -1/2 th sigma_nn, 1 th p
T: 1 d+2 q_n, 1 D q_t";

/// `misprint` is 1/5, and 2/5 as printed.
const R26: &str = "
sigma_nn: 1 d+4 m_nnn, 4/5 d+0 q_n, 2 d+0 v_n, 1 D m_nnt, 1 sigma sigma_nn
sigma_nt: 1 d+4 m_nnt, 2/5 d-1 q_t, 1 d-1 v_t, -1/2 th m_nnn, 1 th v_n, 2/5 th q_n, 1 sigma sigma_nt
q_n: 1/2 d+3 R_nn, 1/2 D R_nt, 1/6 d+0 Delta, -1 d+0 p, 5/2 d+0 T, 1 q q_n
q_t: 1/2 d+3 R_nt, 1/6 th Delta, -1/4 th R_nn, -1 th p, 5/2 th T, 1 q q_t
m_nnn: -6/5 D sigma_nt, 1 D Phi_nnnt, -6/35 D R_nt, 9/5 d-2 sigma_nn, 1 d+5 Phi_nnnn, 9/35 d-2 R_nn, 1 m m_nnn
m_nnt: 6/5 th sigma_nn, 6/35 th R_nn, -1/2 th Phi_nnnn, 8/5 d-2 sigma_nt, 8/35 d-2 R_nt, 1 d+5 Phi_nnnt, 1 m m_nnt
R_nn: 2 D m_nnt, -2/15 D Omega_t, 1 D Psi_nnt, -28/15 D q_t, 56/15 d-1 q_n, 2 d+4 m_nnn, 1 d+4 Psi_nnn, 4/15 d-1 Omega_n, 1 R R_nn
R_nt: 2 d+4 m_nnt, 1 d+4 Psi_nnt, 1/5 d-1 Omega_t, 14/5 d-1 q_t, -1 th m_nnn, 14/5 th q_n, -1/2 th Psi_nnn, misprint th Omega_n, 1 R R_nt
Delta: 8 D q_t, 1 D Omega_t, 8 d+2 q_n, 1 d+2 Omega_n, 1 Delta Delta
Phi_nnnn: 4/7 d-3 m_nnn, -3/7 D m_nnt, 1/4 Phi Phi_nnnn
Phi_nnnt: 15/28 d-3 m_nnt, 5/14 th m_nnn, 1/4 Phi Phi_nnnt
Psi_nnn: 3/5 d-2 R_nn, -2/5 D R_nt, 7/27 Psi Psi_nnn
Psi_nnt: 8/15 d-2 R_nt, 2/5 th R_nn, 7/27 Psi Psi_nnt
Omega_n: 1 d+0 Delta, 12/7 D R_nt, 12/7 d+3 R_nn, 3/7 Omega Omega_n
Omega_t: 1 th Delta, 12/7 d+3 R_nt, -6/7 th R_nn, 3/7 Omega Omega_t";

const NSF: &str = "
sigma_nn: 2 d+0 v_n, 1 sigma sigma_nn
sigma_nt: 1 d-1 v_t, 1 th v_n, 1 sigma sigma_nt
q_n: 5/2 d+0 T, 1 q q_n
q_t: 5/2 th T, 1 q q_t";

/// `variable = share V - factor (terms)`, where `V` is the normal velocity less the wall's, and the
/// factor is varsigma in the first line and varkappa in the others.
const R26_WALL: &str = "
v_n 0: 1 p, -1/2 T, 1/2 sigma_nn, -1/28 R_nn, -1/120 Delta, b1 Phi_nnnn
q_n -1/2: 2 T, 1/2 sigma_nn, 5/28 R_nn, 1/15 Delta, b2 Phi_nnnn
m_nnn -2/5: -2/5 T, 7/5 sigma_nn, 1/14 R_nn, -1/75 Delta, -b3 Phi_nnnn
Psi_nnn 6/5: -6/5 T, -9/5 sigma_nn, 93/70 R_nn, -1/5 Delta, -b4 Phi_nnnn
Omega_n 3: -8 T, -2 sigma_nn, 1 R_nn, 4/3 Delta, -b5 Phi_nnnn
sigma_nt 0: 1 v_t, 1/5 q_t, 1/2 m_nnt, b6 Psi_nnt, b7 Omega_t
R_nt 0: -1 v_t, 11/5 q_t, 1/2 m_nnt, b8 Psi_nnt, b9 Omega_t
Phi_nnnt 0: -4/7 v_t, -12/35 q_t, 9/7 m_nnt, b10 Psi_nnt, b11 Omega_t";

const NSF_WALL: &str = "
v_n 0: 1 p, -1/2 T, n1 sigma_nn
q_n -1/2: 2 T, n2 sigma_nn
sigma_nt 0: 1 v_t, n3 q_t";

const RATES: &str = "sigma 1, q 2/3, m 3/2, R 7/6, Delta 2/3, Phi 2.097, Psi 1.698, Omega 1, misprint 1/5";
/// For NSF, Maxwell's law is R26's without the higher moments, and the phenomenological one
/// applies the paper's matrices `L` to the forces `p + sigma_nn`, `T` and `v_t`.
const MBC: &str = "b1 -1/24, b2 -1/12, b3 -13/30, b4 -1/2, b5 0, b6 -1/36, b7 -1/280, b8 5/12, b9 5/56, b10 1/14, b11 -3/490, b14 1/18, n1 1/2, n2 1/2, n3 1/5";
const PBC: &str = "b1 -1/6, b2 -1/6, b3 -13/15, b4 11/15, b5 -2/3, b6 -1/14, b7 -1/70, b8 13/14, b9 13/70, b10 -2/49, b11 -2/245, b14 0, n1 1, n2 0, n3 0";

/// The coefficients of one variable in one equation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Term {
    pub variable: usize,
    /// Of `d/dr`, `1/r`, `D`, `th` and `1/Kn`.
    pub derivative: Wide,
    pub over_r: Wide,
    pub divergence: Wide,
    pub polar: Wide,
    pub rate: Wide,
}

impl Term {
    /// The coefficient of `1/r` where scalars vary as `cos(theta)` and tangential components as `sin(theta)`.
    pub fn over_r_in_stream(&self) -> Wide {
        self.over_r + self.divergence + self.divergence - self.polar
    }
}

/// A wall, with its state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wall {
    pub accommodation: f64,
    pub evaporation: f64,
    pub pressure: f64,
    pub temperature: f64,
    /// Normal and tangential.
    pub velocity: [f64; 2],
}

impl Wall {
    /// The paper's varsigma and varkappa.
    pub fn factors(&self) -> [Wide; 2] {
        let shares = [self.evaporation, self.evaporation + self.accommodation * (1.0 - self.evaporation)];
        shares.map(|share| Wide::from((2.0 / std::f64::consts::PI).sqrt() * share / (2.0 - share)))
    }
}

/// A linear condition: the coefficient of each variable, and the value of their sum.
pub type Condition = (Vec<(usize, Wide)>, Wide);

/// One model with one wall law.
#[derive(Clone, Debug)]
pub struct Paper {
    pub model: &'static str,
    pub law: &'static str,
    constants: BTreeMap<&'static str, Wide>,
}

impl Paper {
    /// `r26` or `nsf`, with `pbc` or `mbc`.
    pub fn new(model: &'static str, law: &'static str) -> Self {
        let entries = RATES
            .split(", ")
            .chain(if law == "pbc" { PBC } else { MBC }.split(", "))
            .filter_map(|entry| entry.split_once(' '));
        Self { model, law, constants: entries.map(|(name, value)| (name, Wide::parse(value))).collect() }
    }

    /// With another value for a rate or a wall coefficient.
    pub fn with(mut self, name: &'static str, value: Wide) -> Self {
        self.constants.insert(name, value);
        self
    }

    /// A number, or a constant with or without a minus sign.
    pub fn constant(&self, text: &str) -> Wide {
        let negated = || Some(-*self.constants.get(text.strip_prefix('-')?)?);
        self.constants.get(text).copied().or_else(negated).unwrap_or_else(|| Wide::parse(text))
    }

    /// Each equation with the variable that it belongs to.
    pub fn equations(&self) -> Vec<(usize, Vec<Term>)> {
        let term = |text: &str| {
            let [coefficient, operator, name] = text.split(' ').collect::<Vec<_>>()[..] else {
                panic!("a term: {text}")
            };
            let (size, term) = (self.constant(coefficient), Term { variable: variable(name), ..Term::default() });
            match (operator, operator.strip_prefix('d')) {
                (_, Some(shift)) => Term { derivative: size, over_r: size * Wide::parse(shift), ..term },
                ("D", _) => Term { divergence: size, ..term },
                ("th", _) => Term { polar: size, ..term },
                _ => Term { rate: size * self.constant(operator), ..term },
            }
        };
        let lines = CONSERVATION
            .lines()
            .chain(if self.model == "nsf" { NSF } else { R26 }.lines())
            .filter_map(|line| line.split_once(": "));
        lines.map(|(name, terms)| (variable(name), terms.split(", ").map(term).collect())).collect()
    }

    /// The conditions at a wall whose normal into the gas is `normal` (1 or -1), each with the variable that it fixes.
    pub fn conditions(&self, wall: &Wall, normal: f64) -> Vec<(usize, Condition)> {
        let state =
            [("p", wall.pressure), ("T", wall.temperature), ("v_n", wall.velocity[0]), ("v_t", wall.velocity[1])];
        let condition = |(head, terms): (&str, &str)| {
            let (name, share) = head.split_once(' ').expect("a variable and its share");
            let factor = Wide::from(normal) * wall.factors()[usize::from(name != "v_n")];
            let bracket = terms
                .split(", ")
                .filter_map(|term| term.split_once(' '))
                .map(|(size, name)| (variable(name), factor * self.constant(size)));
            let row: Vec<(usize, Wide)> =
                bracket.chain([(variable(name), Wide::ONE), (variable("v_n"), -Wide::parse(share))]).collect();
            let of_wall = |&(k, size): &(usize, Wide)| {
                state
                    .iter()
                    .filter(|entry| entry.0 == VARIABLES[k])
                    .map(|entry| size * Wide::from(entry.1))
                    .sum::<Wide>()
            };
            let value = row.iter().map(of_wall).sum();
            (variable(name), (row, value))
        };
        if self.model == "nsf" { NSF_WALL } else { R26_WALL }
            .lines()
            .filter_map(|line| line.split_once(": "))
            .map(condition)
            .collect()
    }
}
