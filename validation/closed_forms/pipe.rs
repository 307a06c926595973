//! R26 flow along a pipe of unit radius.
//!
//! A Knudsen layer is the mean of plane layers `exp(gamma n . x / Kn)` over all directions `n`
//! across the pipe, which makes Bessel functions. Beside the channel's two there is a third, of the
//! paper's rank-3 tangential tensor, with `gamma^2 = Pr_m Pr_Phi`.

use super::linear::solve;
use super::paper::{Paper, Wall, is_tangential, variable};
use super::series::{Symmetry, layer_rates, waves};
use super::wide::Wide;
use std::f64::consts::{PI, TAU};

pub const FIELDS: [&str; 11] = [
    "v_z",
    "q_z",
    "Omega_z",
    "sigma_rz",
    "R_rz",
    "m_rrz",
    "m_phiphiz",
    "Psi_rrz",
    "Psi_phiphiz",
    "Phi_rrrz",
    "Phi_rphiphiz",
];
/// The paper's variable that each is at the wall, if it has a name there.
const AT_WALL: [&str; 11] = ["v_t", "q_t", "Omega_t", "sigma_nt", "R_nt", "m_nnt", "", "Psi_nnt", "", "Phi_nnnt", ""];

/// The values of [`FIELDS`], and then the integrals of `v_z` and `q_z` out to the radius.
type Values = [f64; 13];

/// A plane layer's rate, and its values of [`FIELDS`] with `r` along `n`.
struct Layer(f64, [f64; 11]);

impl Layer {
    /// The mean over directions, by the trapezoidal rule, which converges exponentially.
    fn at(&self, r: f64, knudsen: f64) -> Values {
        let (steepness, [v, q, omega, sigma, big_r, m_nn, m_tt, psi_nn, psi_tt, phi_nnn, phi_ntt]) =
            (self.0 / knudsen, self.1);
        let count = 32 + 12 * steepness.sqrt() as usize;
        let mut mean = [0.0; 13];
        for (s, c) in (0..count).map(|k| (TAU * k as f64 / count as f64).sin_cos()) {
            let flow = TAU * r * c / steepness;
            let turned = [
                v,
                q,
                omega,
                c * sigma,
                c * big_r,
                c * c * m_nn + s * s * m_tt,
                s * s * m_nn + c * c * m_tt,
                c * c * psi_nn + s * s * psi_tt,
                s * s * psi_nn + c * c * psi_tt,
                c.powi(3) * phi_nnn + 3.0 * c * s * s * phi_ntt,
                c * s * s * phi_nnn + (c.powi(3) - 2.0 * c * s * s) * phi_ntt,
                flow * v,
                flow * q,
            ];
            let weight = (steepness * (r * c - 1.0)).exp() / count as f64;
            mean.iter_mut().zip(turned).for_each(|(mean, value)| *mean += weight * value);
        }
        mean
    }
}

fn layers(paper: &Paper) -> Vec<Layer> {
    let of_channel = layer_rates(paper, Symmetry::PlaneTangential).into_iter().map(|rate| {
        let state = waves(paper, Symmetry::PlaneTangential, -rate, 0..=0)[0].terms[0].1;
        // In a plane layer, the components with two indices across both n and z are -1/4 of those along n.
        let value = |k: usize| {
            if AT_WALL[k].is_empty() {
                -0.25 * state[variable(AT_WALL[k - 1])].value()
            } else {
                state[variable(AT_WALL[k])].value()
            }
        };
        Layer(rate.value(), std::array::from_fn(value))
    });
    let [rate_m, rate_phi] = ["m", "Phi"].map(|name| paper.constant(name).value());
    let rate = (rate_m * rate_phi).sqrt();
    of_channel.chain([Layer(rate, [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, -rate / rate_phi])]).collect()
}

pub struct Pipe {
    knudsen: f64,
    force: f64,
    /// The bulk's uniform `q_z` and `m_rrz`.
    uniform: [f64; 2],
    layers: Vec<Layer>,
    /// Those of the layers, and last the slip.
    constants: Vec<f64>,
}

impl Pipe {
    pub fn new(paper: &Paper, knudsen: f64, wall: &Wall, [force, temperature_drop]: [f64; 2]) -> Self {
        let uniform = [
            knudsen * (2.5 * temperature_drop - force) / paper.constant("q").value(),
            -0.6 * knudsen * force / paper.constant("m").value(),
        ];
        let mut pipe = Self { knudsen, force, uniform, layers: layers(paper), constants: Vec::new() };
        let tangential = paper
            .conditions(wall, -1.0)
            .into_iter()
            .filter(|condition| is_tangential(condition.0))
            .map(|condition| condition.1.0);
        let in_fields = |row: Vec<(usize, Wide)>| {
            AT_WALL.map(|name| {
                row.iter().filter(|term| !name.is_empty() && term.0 == variable(name)).map(|term| term.1.value()).sum()
            })
        };
        // The paper's last condition, for X_phiphiz + X_rrz / 4 of m, Psi and Phi_r.
        let (kappa, b14) = (wall.factors()[1].value(), paper.constant("b14").value());
        let rank_three = [0.0, 0.0, 0.0, 0.0, 0.0, -0.25 * kappa, -kappa, -0.25 * kappa * b14, -kappa * b14, 0.25, 1.0];
        let (bulk, free) = pipe.parts(1.0);
        let equation = |row: [f64; 11]| {
            let product = |values: &Values| Wide::from(row.iter().zip(values).map(|(a, b)| a * b).sum::<f64>());
            free.iter().map(product).chain([-product(&bulk)]).collect()
        };
        pipe.constants = solve(tangential.map(in_fields).chain([rank_three]).map(equation).collect())
            .into_iter()
            .map(Wide::value)
            .collect();
        pipe
    }

    /// The Hagen-Poiseuille solution without slip, and the parts that have a free constant.
    fn parts(&self, r: f64) -> (Values, Vec<Values>) {
        let (peak, [q, m], area) = (self.force / (4.0 * self.knudsen), self.uniform, PI * r * r);
        let bulk = [
            peak * (1.0 - r * r),
            q,
            0.0,
            0.5 * self.force * r,
            0.0,
            m,
            m,
            0.0,
            0.0,
            0.0,
            0.0,
            peak * area * (1.0 - 0.5 * r * r),
            q * area,
        ];
        let slip = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, area, 0.0];
        (bulk, self.layers.iter().map(|layer| layer.at(r, self.knudsen)).chain([slip]).collect())
    }

    pub fn at(&self, r: f64) -> Values {
        let (bulk, free) = self.parts(r);
        std::array::from_fn(|k| {
            bulk[k] + free.iter().zip(&self.constants).map(|(part, constant)| constant * part[k]).sum::<f64>()
        })
    }
}
