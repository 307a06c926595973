//! The curvature terms of all 45 components, against Cartesian derivatives, which need none.
//!
//! A distribution `f(x, c)`, polynomial in both, has the streaming term `c . grad f`. The moments
//! of that in the local frame must equal the equations that `explain` gives, applied to the
//! amplitudes of the moments of `f`.

use crate::report::{Check, Random, case, worst};
use lr26::Complex64;
use lr26::study::explain;
use serde_json::Value as Json;
use std::f64::consts::{PI, TAU};

type Vector = [f64; 3];
/// A rank and a Laguerre index.
type Moment = (usize, usize);

/// Those of G45.
const MOMENTS: [Moment; 11] = [(0, 0), (0, 1), (1, 0), (2, 0), (1, 1), (3, 0), (2, 1), (0, 2), (4, 0), (3, 1), (1, 2)];
const DEGREE: i32 = 4;
/// Modes up to a polynomial's degree plus a tensor's rank are excited.
const HIGHEST: usize = 8;
const RADIUS: f64 = 0.8;

fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The paper's weight of a moment, in `c^2`.
fn weight((rank, index): Moment, square: f64) -> f64 {
    match (rank, index) {
        (_, 0) => 1.0,
        (1, 1) => (square - 5.0) / 2.0,
        (_, 1) => square - (2 * rank + 3) as f64,
        (0, _) => square * square - 10.0 * square + 15.0,
        _ => square * square - 14.0 * square + 35.0,
    }
}

/// `P_l^m(x) / (1 - x^2)^(m/2)`, without the Condon-Shortley sign.
fn legendre(l: usize, m: usize, x: f64) -> f64 {
    let first: f64 = (1..=m).map(|k| (2 * k - 1) as f64).product();
    (m..l).fold([0.0, first], |[below, here], k| {
        [here, ((2 * k + 1) as f64 * x * here - (k + m) as f64 * below) / (k + 1 - m) as f64]
    })[1]
}

/// One equation of the explanation.
struct Equation<'a> {
    json: &'a Json,
    moment: Moment,
    helicity: usize,
    is_sine: bool,
}

impl Equation<'_> {
    /// The weight that makes its variable of `f`, or if `is_balance`, its law of `c . grad f`.
    /// `c` is in the local frame, with the normal last.
    fn weight(&self, c: Vector, is_balance: bool) -> f64 {
        let (square, (rank, _), mu) = (dot(c, c), self.moment, self.helicity);
        match (self.moment, is_balance) {
            ((0, 0), true) => 1.0,
            ((0, 0), false) => square / 3.0,
            ((0, 1), _) => (square - 3.0) / if is_balance { 2.0 } else { 3.0 },
            _ => {
                // The part of helicity mu in the trace-free product c_<n..n t..t>.
                let size = (1..=rank - mu).product::<usize>() as f64
                    / legendre(rank, rank, 0.0)
                    / f64::from(1 << mu.saturating_sub(1));
                let around = Complex64::new(c[0], c[1]).powi(mu as i32);
                let polar = square.sqrt().powi((rank - mu) as i32) * legendre(rank, mu, c[2] / square.sqrt());
                weight(self.moment, square) * size * polar * if self.is_sine { around.im } else { around.re }
            }
        }
    }
}

/// A sum of terms `(1 + k . x)^DEGREE weight(c^2) Re(phase (a . c)^rank)` with `a . a = 0`.
struct Distribution(Vec<(Vector, Moment, [Complex64; 3], Complex64)>);

impl Distribution {
    /// Uniform along z, if `is_plane`.
    fn random(is_plane: bool) -> Self {
        let mut random = Random::new(45);
        let term = |moment| {
            let k = [1.0, 1.0, f64::from(!is_plane)].map(|size| size * random.between(-0.7, 0.7));
            let [z, phase] = [0; 2].map(|_| Complex64::new(random.between(-1.0, 1.0), random.between(-1.0, 1.0)));
            (k, moment, [(1.0 - z * z) / 2.0, Complex64::I * (1.0 + z * z) / 2.0, z], phase)
        };
        Self(MOMENTS.map(term).into())
    }

    /// `f`, and its derivatives along `direction` and along `c`.
    fn at(&self, x: Vector, c: Vector, direction: Vector) -> Vector {
        self.0.iter().fold([0.0; 3], |sum, &(k, moment, a, phase)| {
            let in_c = weight(moment, dot(c, c))
                * (phase * a.iter().zip(c).map(|(a, c)| a * c).sum::<Complex64>().powi(moment.0 as i32)).re;
            let (base, slope) = (1.0 + dot(k, x), in_c * f64::from(DEGREE) * (1.0 + dot(k, x)).powi(DEGREE - 1));
            [sum[0] + in_c * base.powi(DEGREE), sum[1] + slope * dot(k, direction), sum[2] + slope * dot(k, c)]
        })
    }
}

/// The six-point Gauss-Hermite rule in each direction, exact for the degree 11 that is needed.
fn velocities() -> Vec<(Vector, f64)> {
    let hermite =
        |x: f64| [x.powi(6) - 15.0 * x.powi(4) + 45.0 * x * x - 15.0, x.powi(5) - 10.0 * x.powi(3) + 15.0 * x];
    let nodes = [-3.3, -1.9, -0.6, 0.6, 1.9, 3.3]
        .map(|guess| (0..8).fold(guess, |x, _| x - hermite(x)[0] / (6.0 * hermite(x)[1])));
    (0..216)
        .map(|k| [k % 6, k / 6 % 6, k / 36].map(|k| nodes[k]))
        .map(|c| (c, c.iter().map(|&x| 20.0 / hermite(x)[1].powi(2)).product()))
        .collect()
}

/// Local frames at one angle: the two tangential axes and the normal. Those of a sphere go all
/// around its axis, so that their mean is axisymmetric.
fn frames(is_sphere: bool, angle: f64) -> Vec<[Vector; 3]> {
    let (sin, cos) = angle.sin_cos();
    let around = (0..=HIGHEST).map(|k| (TAU * k as f64 / (HIGHEST + 1) as f64).sin_cos());
    if is_sphere {
        around.map(|(s, c)| [[cos * c, cos * s, -sin], [-s, c, 0.0], [sin * c, sin * s, cos]]).collect()
    } else {
        vec![[[-sin, cos, 0.0], [0.0, 0.0, 1.0], [cos, sin, 0.0]]]
    }
}

/// Angles with their weights: even steps around a cylinder, and Fejer's rule from pole to pole.
fn angles(is_sphere: bool) -> Vec<(f64, f64)> {
    let count = 2 * HIGHEST + 2;
    let fejer = |theta: f64| {
        1.0 - 2.0 * (1..=count / 2).map(|j| (2.0 * j as f64 * theta).cos() / (4 * j * j - 1) as f64).sum::<f64>()
    };
    (0..count)
        .map(|k| PI * (k as f64 + 0.5) / count as f64)
        .map(|theta| if is_sphere { (theta, fejer(theta)) } else { (2.0 * theta, 1.0) })
        .collect()
}

/// The largest relative residual of the equations of one mode, and their number.
fn residual(is_sphere: bool, order: usize, equations: &[Equation<'_>], samples: &[Vec<Vector>]) -> f64 {
    let (velocities, angles) = (velocities(), angles(is_sphere));
    let amplitudes = |equation: &Equation<'_>| -> Vector {
        let mu = equation.helicity;
        let shape = |angle: f64| match (is_sphere, order > 0 && equation.is_sine != (mu % 2 == 1)) {
            (true, _) => angle.sin().powi(mu as i32) * legendre(order, mu, angle.cos()),
            (false, true) => (order as f64 * angle).sin(),
            (false, false) => (order as f64 * angle).cos(),
        };
        let norm: f64 = angles.iter().map(|&(angle, weight)| weight * shape(angle).powi(2)).sum();
        let moment = |at: &[Vector], k: usize| {
            velocities.iter().zip(at).map(|(&(c, weight), f)| weight * equation.weight(c, k == 2) * f[k]).sum::<f64>()
        };
        [0, 1, 2].map(|k| {
            angles.iter().zip(samples).map(|(&(angle, weight), at)| weight * shape(angle) * moment(at, k)).sum::<f64>()
                / norm
        })
    };
    let all: Vec<Vector> = equations.iter().map(amplitudes).collect();
    let difference = |(equation, own): (&Equation<'_>, &Vector)| {
        let term = |(other, [value, slope, _]): (&Equation<'_>, &Vector)| {
            let coefficient = |part: &str| {
                equation.json[part][other.json["variable"].as_str().expect("a name")].as_f64().unwrap_or(0.0)
            };
            coefficient("derivative") * slope + coefficient("over_r") * value / RADIUS
        };
        equations.iter().zip(&all).map(term).sum::<f64>() - own[2]
    };
    worst(equations.iter().zip(&all).map(difference)) / worst(all.iter().map(|own| own[2])).max(1.0)
}

/// The largest residual over all modes, and the most components of one order.
fn survey(is_sphere: bool) -> (f64, usize) {
    let distribution = Distribution::random(!is_sphere);
    let sample = |angle: f64, c: Vector| {
        let frames = frames(is_sphere, angle);
        let in_frame = |frame: &[Vector; 3]| {
            distribution.at(
                frame[2].map(|x| RADIUS * x),
                [0, 1, 2].map(|k| dot(c, frame.map(|axis| axis[k]))),
                frame[2],
            )
        };
        frames.iter().map(in_frame).fold([0.0; 3], |mean, f| [0, 1, 2].map(|k| mean[k] + f[k] / frames.len() as f64))
    };
    let samples: Vec<Vec<Vector>> =
        angles(is_sphere).iter().map(|angle| velocities().iter().map(|c| sample(angle.0, c.0)).collect()).collect();

    // These data drive every sector that a wall can reach, at every order.
    let driven = if is_sphere {
        "heated-shell drive.heat_source=0 \
         walls.inner.temperature=(1+cos(theta))^8 \
         walls.inner.velocity.phi=sin(theta)*(1+cos(theta))^7"
    } else {
        "cylindrical-couette walls.inner.temperature=(1+cos(phi))^8 walls.inner.velocity.z=(1+cos(phi))^8"
    };
    let json: Json =
        serde_json::from_str(&explain(&case(&format!("{driven} model=g45"))).expect("an explanation").to_json())
            .expect("JSON");
    let number = |json: &Json| json.as_u64().expect("a whole number") as usize;
    let of_order = |order: usize| {
        let blocks = json["modes"]
            .as_array()
            .into_iter()
            .flatten()
            .filter(|block| number(&block["orders"][if is_sphere { "theta" } else { "phi" }]) == order);
        let equation = |json| Equation {
            json,
            moment: (number(&json["rank"]), number(&json["index"])),
            helicity: number(&json["helicity"]),
            is_sine: json["sine"] == true,
        };
        let equations: Vec<Equation<'_>> =
            blocks.flat_map(|block| block["equations"].as_array().into_iter().flatten()).map(equation).collect();
        (residual(is_sphere, order, &equations, &samples), equations.len())
    };
    let (residuals, counts): (Vec<f64>, Vec<usize>) = (0..=HIGHEST).map(of_order).unzip();
    (worst(residuals), counts.into_iter().max().unwrap_or(0))
}

pub fn checks() -> Vec<Check> {
    let of = |(name, is_sphere): (&str, bool)| {
        let (residual, components) = survey(is_sphere);
        [
            Check::zero(format!("{name}: polynomials of degree 4, orders 0 to 8"), residual, 1e-11),
            Check::near(format!("{name}: components covered"), 45.0, components as f64, 0.5),
        ]
    };
    [("cylinder", false), ("sphere", true)].into_iter().flat_map(of).collect()
}
