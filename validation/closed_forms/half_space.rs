//! LR26's own plane waves over a wall that oscillates as `exp(i omega t)`, at any Knudsen number.
//!
//! With `D du/dn + Q u = 0`, a wave `x exp(-kappa n)` has `Q^-1 D x = x / kappa`. Those that decay are
//! as many as the wall conditions.

use super::paper::{Paper, VARIABLES, Wall, is_tangential, variable};
use faer::Mat;
use faer::linalg::solvers::Solve;
use lr26::Complex64;

/// The paper simplifies these balances with the steady conservation laws. Here they are plain, with
/// their terms in time. `t` is `d/dt`, and `d` is `d/dn`.
const UNSTEADY: &str = "
p: 1 t p, -1 t T, 1 d v_n
v_n: 1 t v_n, 1 d p, 1 d sigma_nn
T: 3/2 t T, 1 d v_n, 1 d q_n
sigma_nn: 1 t sigma_nn, 1 d m_nnn, 8/15 d q_n, 4/3 d v_n, 1 sigma sigma_nn
q_n: 1 t q_n, 1/2 d R_nn, 1/6 d Delta, 1 d sigma_nn, 5/2 d T, 1 q q_n
q_t: 1 t q_t, 1/2 d R_nt, 1 d sigma_nt, 1 q q_t";
/// In these, the paper's equations lack only the variable's own rate of change.
const EVOLVING: [&str; 7] = ["m_nnn", "R_nn", "Delta", "v_t", "sigma_nt", "m_nnt", "R_nt"];
const COUNT: usize = 19;

/// `D` and `Q`, for all variables.
fn matrices(paper: &Paper, knudsen: f64, frequency: f64) -> [Mat<Complex64>; 2] {
    let in_time = Complex64::new(0.0, frequency);
    let mut derivative = Mat::<Complex64>::zeros(COUNT, COUNT);
    let mut rest = derivative.clone();
    let is_retyped = |row: usize| UNSTEADY.contains(&format!("\n{}:", VARIABLES[row]));
    for (row, terms) in paper.equations().into_iter().filter(|equation| !is_retyped(equation.0)) {
        for term in terms {
            derivative[(row, term.variable)] += term.derivative.value();
            rest[(row, term.variable)] += term.rate.value() / knudsen;
        }
        rest[(row, row)] += f64::from(EVOLVING.contains(&VARIABLES[row])) * in_time;
    }
    for (name, terms) in UNSTEADY.lines().filter_map(|line| line.split_once(": ")) {
        for term in terms.split(", ") {
            let words: Vec<&str> = term.split(' ').collect();
            let size = paper.constant(words[0]).value();
            let place = (variable(name), variable(words[2]));
            match words[1] {
                "d" => derivative[place] += size,
                "t" => rest[place] += size * in_time,
                rate => rest[place] += size * paper.constant(rate).value() / knudsen,
            }
        }
    }
    [derivative, rest]
}

/// The solution for the normal variables, or for the tangential ones.
pub struct PlaneWaves {
    variables: Vec<usize>,
    /// Each wave's `kappa` and its amplitudes.
    waves: Vec<(Complex64, Vec<Complex64>)>,
}

impl PlaneWaves {
    pub fn new(paper: &Paper, knudsen: f64, frequency: f64, wall: &Wall, tangential: bool) -> Self {
        let variables: Vec<usize> = (0..COUNT).filter(|&k| is_tangential(k) == tangential).collect();
        let size = variables.len();
        let [derivative, rest] = matrices(paper, knudsen, frequency)
            .map(|whole| Mat::from_fn(size, size, |i, j| whole[(variables[i], variables[j])]));
        let eigen = rest.partial_piv_lu().solve(&derivative).eigen().expect("a finite matrix");
        let mut conditions = paper.conditions(wall, 1.0);
        conditions.retain(|condition| is_tangential(condition.0) == tangential);

        // The smallest eigenvalues are zeros, which belong to no wave.
        let length = |k: usize| eigen.S().column_vector()[k];
        let mut decaying: Vec<usize> = (0..size).collect();
        decaying.sort_by(|&a, &b| length(b).norm().total_cmp(&length(a).norm()));
        decaying.truncate(2 * conditions.len());
        decaying.retain(|&k| length(k).re > 0.0);

        let count = conditions.len();
        let applied = |i: usize, j: usize| {
            let of_term = |(k, coefficient): &(usize, super::wide::Wide)| {
                Some(coefficient.value() * eigen.U()[(variables.iter().position(|own| own == k)?, decaying[j])])
            };
            conditions[i].1.0.iter().filter_map(of_term).sum::<Complex64>()
        };
        let values = Mat::from_fn(count, 1, |i, _| Complex64::from(conditions[i].1.1.value()));
        let constants = Mat::from_fn(count, count, applied).partial_piv_lu().solve(&values);
        let wave = |(j, &k): (usize, &usize)| {
            (length(k).inv(), eigen.U().col(k).iter().map(|amplitude| constants[(j, 0)] * amplitude).collect())
        };
        Self { waves: decaying.iter().enumerate().map(wave).collect(), variables }
    }

    /// The name and the value of each variable, at a distance from the wall.
    pub fn at(&self, distance: f64) -> impl Iterator<Item = (&'static str, Complex64)> {
        self.variables.iter().enumerate().map(move |(i, &k)| {
            (VARIABLES[k], self.waves.iter().map(|(kappa, amplitudes)| amplitudes[i] * (-kappa * distance).exp()).sum())
        })
    }
}
