//! Solutions of the form `exp(-gamma (x - origin) / Kn) sum_k c_k (x / Kn)^k`.

use super::linear::{Matrix, null_space, reduce, solve};
use super::paper::{Condition, Paper, Term, VARIABLES, is_tangential, variable};
use super::wide::Wide;
use std::ops::RangeInclusive;

pub type State = [Wide; VARIABLES.len()];

/// Which of the paper's terms a problem keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symmetry {
    /// Between plates: only the normal variables, or only the tangential ones with the drops.
    PlaneNormal,
    PlaneTangential,
    /// Around a sphere: only the normal variables, uniform over it.
    Droplet,
    /// Only the tangential ones, turned along phi and varying as `sin(theta)`.
    Swirl,
    /// All, varying as `cos(theta)` and `sin(theta)`.
    Stream,
}

impl Symmetry {
    pub fn keeps(self, variable: usize) -> bool {
        self == Self::Stream || is_tangential(variable) == matches!(self, Self::PlaneTangential | Self::Swirl)
    }

    fn over_r(self, term: &Term) -> Wide {
        match self {
            Self::PlaneNormal | Self::PlaneTangential => Wide::ZERO,
            _ => term.over_r_in_stream(),
        }
    }
}

/// One solution of the equations, without regard to any wall.
#[derive(Clone, Debug)]
pub struct Wave {
    pub rate: Wide,
    pub origin: f64,
    /// Each power with its coefficients.
    pub terms: Vec<(i32, State)>,
}

impl Wave {
    pub fn at(&self, x: f64, knudsen: f64) -> State {
        let decay = (-self.rate * (Wide::from(x) - Wide::from(self.origin)) / Wide::from(knudsen)).exp();
        let factors: Vec<Wide> =
            self.terms.iter().map(|term| decay * (Wide::from(x) / Wide::from(knudsen)).powi(term.0)).collect();
        std::array::from_fn(|k| self.terms.iter().zip(&factors).map(|(term, &factor)| factor * term.1[k]).sum())
    }

    /// An antiderivative, for a plane wave: a polynomial, or an exponential alone.
    pub fn integral(&self, x: f64, knudsen: f64) -> State {
        let raised = |&(power, state): &(i32, State)| match self.rate {
            Wide::ZERO => (power + 1, state.map(|c| c * Wide::from(knudsen) / Wide::from(f64::from(power + 1)))),
            rate => (power, state.map(|c| -c * Wide::from(knudsen) / rate)),
        };
        Self { terms: self.terms.iter().map(raised).collect(), ..self.clone() }.at(x, knudsen)
    }
}

/// What a term makes of `c s^k exp(-gamma s)`: the factors of `c` in the powers `k` and `k - 1`.
pub fn apply(term: &Term, symmetry: Symmetry, rate: Wide, power: i32) -> [(i32, Wide); 2] {
    [
        (power, term.rate - rate * term.derivative),
        (power - 1, Wide::from(f64::from(power)) * term.derivative + symmetry.over_r(term)),
    ]
}

/// The equations for the coefficients of a wave, and the power and variable of each column.
fn coefficient_equations(
    paper: &Paper,
    symmetry: Symmetry,
    rate: Wide,
    powers: RangeInclusive<i32>,
) -> (Matrix, Vec<(i32, usize)>) {
    let equations: Vec<_> = paper.equations().into_iter().filter(|equation| symmetry.keeps(equation.0)).collect();
    let mut columns: Vec<(i32, usize)> =
        powers.clone().flat_map(|power| equations.iter().map(move |equation| (power, equation.0))).collect();
    let has_drops = symmetry == Symmetry::PlaneTangential && rate == Wide::ZERO;
    columns.extend(["drop_p", "drop_T"].map(|drop| (0, variable(drop))).into_iter().filter(|_| has_drops));
    let mut matrix = Vec::new();
    for (power, (_, terms)) in
        (powers.start() - 1..=*powers.end()).flat_map(|power| equations.iter().map(move |equation| (power, equation)))
    {
        let entry = |&(own, k): &(i32, usize)| {
            // Along a duct, p and T fall by their drops.
            let of_drop = |term: &Term| {
                if power == 0 && VARIABLES[k].strip_prefix("drop_") == Some(VARIABLES[term.variable]) {
                    -term.polar
                } else {
                    Wide::ZERO
                }
            };
            let of_wave =
                terms.iter().filter(|term| term.variable == k).flat_map(|term| apply(term, symmetry, rate, own));
            of_wave.filter(|part| part.0 == power).map(|part| part.1).chain(terms.iter().map(of_drop)).sum()
        };
        matrix.push(columns.iter().map(entry).collect());
    }
    (matrix, columns)
}

/// The Knudsen-layer rates: the `gamma > 0` at which the plane equations have a solution.
pub fn layer_rates(paper: &Paper, plane: Symmetry) -> Vec<Wide> {
    let determinant = |rate: Wide| {
        let (mut matrix, columns) = coefficient_equations(paper, plane, rate, 0..=0);
        reduce(&mut matrix.split_off(columns.len()))
    };
    let polish = |[mut a, mut b]: [(Wide, Wide); 2]| {
        while (b.0 - a.0).value().abs() > 1e-22 && a.1 != b.1 {
            let next = b.0 - b.1 * (b.0 - a.0) / (b.1 - a.1);
            (a, b) = (b, (next, determinant(next)));
        }
        b.0
    };
    let scan: Vec<(Wide, Wide)> =
        (4..80).map(|k| Wide::from(0.025 * f64::from(k))).map(|rate| (rate, determinant(rate))).collect();
    scan.windows(2)
        .filter(|pair| (pair[0].1 * pair[1].1).value() < 0.0)
        .map(|pair| polish([pair[0], pair[1]]))
        .collect()
}

/// All waves of one rate with the given powers.
pub fn waves(paper: &Paper, symmetry: Symmetry, rate: Wide, powers: RangeInclusive<i32>) -> Vec<Wave> {
    let (matrix, columns) = coefficient_equations(paper, symmetry, rate, powers.clone());
    let wave = |vector: Vec<Wide>| {
        let entry = |power: i32, k: usize| {
            columns.iter().position(|&column| column == (power, k)).map_or(Wide::ZERO, |column| vector[column])
        };
        Wave {
            rate,
            origin: 0.0,
            terms: powers.clone().map(|power| (power, std::array::from_fn(|k| entry(power, k)))).collect(),
        }
    };
    null_space(matrix).into_iter().map(wave).collect()
}

/// A sum of waves.
pub struct Exact {
    pub knudsen: f64,
    waves: Vec<(Wide, Wave)>,
}

/// A condition, with the measure of a wave to which it applies.
pub type Constraint<'a> = (Condition, Box<dyn Fn(&Wave) -> State + 'a>);

impl Exact {
    /// The sum of `waves` that meets the constraints.
    pub fn new(knudsen: f64, waves: Vec<Wave>, constraints: &[Constraint<'_>]) -> Self {
        let equation = |((row, value), measure): &Constraint<'_>| {
            let entry = |state: State| row.iter().map(|&(k, size)| size * state[k]).sum();
            waves.iter().map(|wave| entry(measure(wave))).chain([*value]).collect()
        };
        Self { knudsen, waves: solve(constraints.iter().map(equation).collect()).into_iter().zip(waves).collect() }
    }

    /// A linear measure of the whole solution, for each variable.
    pub fn measure(&self, measure: impl Fn(&Wave) -> State) -> [f64; VARIABLES.len()] {
        let parts: Vec<(Wide, State)> = self.waves.iter().map(|(constant, wave)| (*constant, measure(wave))).collect();
        std::array::from_fn(|k| parts.iter().map(|(constant, state)| *constant * state[k]).sum::<Wide>().value())
    }

    pub fn at(&self, x: f64) -> [f64; VARIABLES.len()] {
        self.measure(|wave| wave.at(x, self.knudsen))
    }
}
