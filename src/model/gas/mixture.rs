//! What a gas is made of, and the collisions of its low moments.
//!
//! The low moments of species `i` are `T_i`, `V_i`, `Q_i` and `S_i`, and `W_i` and `J_i` of its internal energy.
//! On them `u . P u` is a sum over all ordered pairs `(i, j)`, of `x_i x_j` times
//!
//! ```text
//! rank 0     a^2 b^2 w1 (T_i - T_j)^2
//!            + e [sqrt(2/3) (b^2 T_i + a^2 T_j) - W_i / sqrt(C_i)]^2
//! rank 1     (w1/2) [(b V_i - a V_j + zeta Y)^2 + (xi - zeta^2) Y^2]
//!            + (3/2) a^2 b^2 w1 (a Q_i - b Q_j)^2 + Pr a^2 b^2 w2 (b Q_i + a Q_j)^2
//!            + b^2 w1 J_i^2 + e a^2 [(sqrt10 / 3) b (b Q_i + a Q_j) - J_i / sqrt(C_i)]^2
//! rank 2     a^2 b^2 w1 (S_i - S_j)^2 + (w2/2) (b^2 S_i + a^2 S_j)^2
//!
//! a^2 = m_i / (m_i + m_j)      b^2 = 1 - a^2      Y = b^3 Q_i - a^3 Q_j      e = 2 C_i w2 / (pi Z_i)
//! zeta = (6 C* - 5) / sqrt10                      xi = (25 - 12 B*) / 10
//!
//! i != j     w1 = (m_i + m_j) / (m_i m_j n D_ij)      w2 = (6/5) A* w1
//! i = j      w1 = 2 / (mu_i d_i)                      w2 = 2 / mu_i
//! ```
//!
//! As a sum of squares it obeys the H-theorem. It has Chapman and Enskog's first approximation for a mixture,
//! and Mason and Monchick's conductivity for a pure gas.

use crate::model::basis::{Carrier, Moment};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat};
use std::f64::consts::FRAC_2_PI;

/// A species of this fraction changes the others only by round-off, so it stands for one that is absent.
pub const TRACE: f64 = 1e-12;
/// A smaller internal heat capacity changes no digit, and gets no carrier.
const NO_HEAT_CAPACITY: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    pub name: String,
    /// By mole.
    pub fraction: f64,
    pub mass: f64,
    /// Of the pure species.
    pub viscosity: f64,
    /// `C = c_p / R - 5/2`.
    pub internal_heat_capacity: f64,
    /// Mason and Monchick's `Z`.
    pub collision_number: f64,
    /// `d = rho D_int / mu`.
    pub internal_diffusion: f64,
}

impl Default for Species {
    fn default() -> Self {
        Self {
            name: String::new(),
            fraction: 1.0,
            mass: 1.0,
            viscosity: 1.0,
            internal_heat_capacity: 0.0,
            collision_number: 4.0,
            internal_diffusion: 1.2,
        }
    }
}

/// The collisions between two species.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// `n D`, in the unit of a viscosity over a mass.
    pub diffusion: f64,
    /// Chapman and Enskog's ratios of collision integrals.
    pub a_star: f64,
    pub b_star: f64,
    pub c_star: f64,
}

impl Pair {
    /// Rigid spheres with the viscosities `mu = sqrt(m) / diameter^2`.
    pub fn of_rigid_spheres(first: &Species, second: &Species) -> Self {
        let diameter = |own: &Species| (own.mass.sqrt() / own.viscosity).sqrt();
        let mean_diameter = 0.5 * (diameter(first) + diameter(second));
        let speed = (0.5 / first.mass + 0.5 / second.mass).sqrt();
        Self { diffusion: 1.2 * speed / mean_diameter.powi(2), a_star: 1.0, b_star: 1.0, c_star: 1.0 }
    }

    fn zeta(&self) -> f64 {
        (6.0 * self.c_star - 5.0) / 10.0_f64.sqrt()
    }

    /// `xi - zeta^2`. Collisions would destroy entropy if it were negative.
    pub fn margin(&self) -> f64 {
        (25.0 - 12.0 * self.b_star) / 10.0 - self.zeta().powi(2)
    }
}

/// Species in any units of mass and viscosity.
#[derive(Clone, Debug, PartialEq)]
pub struct Mixture {
    pub species: Vec<Species>,
    /// In the order of [`Self::pair_indices`].
    pub pairs: Vec<Pair>,
}

/// A low moment.
pub type Member = (Carrier, Moment);

/// A weight, times the square of a sum of multiples of low moments.
type Square = (f64, Vec<(Member, f64)>);

impl Mixture {
    /// The species of each pair among `count`.
    pub fn pair_indices(count: usize) -> impl Iterator<Item = [usize; 2]> {
        (0..count).flat_map(|second| (0..second).map(move |first| [first, second]))
    }

    pub fn pair(&self, i: usize, j: usize) -> Pair {
        let (first, second) = (i.min(j), i.max(j));
        self.pairs[second * (second - 1) / 2 + first]
    }

    pub fn mean_mass(&self) -> f64 {
        self.species.iter().map(|own| own.fraction * own.mass).sum()
    }

    /// The same in units of the mean mass and of the mixture's viscosity. All that has no effect is left out,
    /// so that equal gases compare equal.
    pub(super) fn normalised(&self) -> Self {
        let (mass, viscosity) = (self.mean_mass(), self.viscosity());
        let species = |own: &Species| {
            let name = if self.species.len() > 1 { own.name.clone() } else { String::new() };
            let internal = if own.internal_heat_capacity > NO_HEAT_CAPACITY { own.clone() } else { Species::default() };
            Species {
                name,
                fraction: own.fraction,
                mass: own.mass / mass,
                viscosity: own.viscosity / viscosity,
                ..internal
            }
        };
        let pair = |own: &Pair| Pair { diffusion: own.diffusion * mass / viscosity, ..*own };
        Self { species: self.species.iter().map(species).collect(), pairs: self.pairs.iter().map(pair).collect() }
    }

    /// Each species' share `mu_a = s_a (P_2^-1 s)_a` of the viscosity, with `s_a = sqrt(x_a)`.
    pub(super) fn partial_viscosities(&self) -> Vec<f64> {
        if let [only] = &self.species[..] {
            return vec![only.viscosity];
        }
        let count = self.species.len();
        let stresses: Vec<Member> = (0..count).map(|species| (Carrier::of(species), Moment::STRESS)).collect();
        let roots = Col::from_fn(count, |a| self.species[a].fraction.sqrt());
        let response: Col<f64> = self.collisions(&stresses, 1.0).partial_piv_lu().solve(&roots);
        (0..count).map(|a| roots[a] * response[a]).collect()
    }

    pub fn viscosity(&self) -> f64 {
        self.partial_viscosities().iter().sum()
    }

    /// `P` on the unknowns of some low moments, which are all those of one rank.
    pub(super) fn collisions(&self, members: &[Member], prandtl: f64) -> Mat<f64> {
        let mut matrix = Mat::zeros(members.len(), members.len());
        for (i, j) in ndarray::indices([self.species.len(); 2]) {
            let frequency = self.species[i].fraction * self.species[j].fraction;
            for (weight, terms) in self.squares(i, j, prandtl) {
                let mut vector = Col::<f64>::zeros(members.len());
                for (member, factor) in terms {
                    if let Some(place) = members.iter().position(|own| *own == member) {
                        vector[place] += factor / self.species[member.0.species].fraction.sqrt();
                    }
                }
                matrix += frequency * weight * (&vector * vector.transpose());
            }
        }
        matrix
    }

    /// The terms of the ordered pair `(i, j)`.
    fn squares(&self, i: usize, j: usize, prandtl: f64) -> Vec<Square> {
        let (own, other) = (&self.species[i], &self.species[j]);
        let [a2, b2] = [own.mass, other.mass].map(|mass| mass / (own.mass + other.mass));
        let (a, b) = (a2.sqrt(), b2.sqrt());
        let both = |moment, first: f64, second: f64| {
            vec![((Carrier::of(i), moment), first), ((Carrier::of(j), moment), second)]
        };
        let [t, v, q, s] = [Moment::TEMPERATURE, Moment::VELOCITY, Moment::HEAT_FLUX, Moment::STRESS];

        let mut squares = Vec::new();
        let (w1, w2) = if i == j {
            (2.0 / (own.viscosity * own.internal_diffusion), 2.0 / own.viscosity)
        } else {
            let pair = self.pair(i, j);
            let w1 = (own.mass + other.mass) / (own.mass * other.mass * pair.diffusion);
            let y = |factor: f64| both(q, factor * b * b2, -factor * a * a2);
            squares.extend([
                (a2 * b2 * w1, both(t, 1.0, -1.0)),
                (0.5 * w1, [both(v, b, -a), y(pair.zeta())].concat()),
                (0.5 * w1 * pair.margin(), y(1.0)),
                (1.5 * a2 * b2 * w1, both(q, a, -b)),
                (a2 * b2 * w1, both(s, 1.0, -1.0)),
            ]);
            (w1, 1.2 * pair.a_star * w1)
        };
        squares.extend([(prandtl * a2 * b2 * w2, both(q, b, a)), (0.5 * w2, both(s, b2, a2))]);

        if own.internal_heat_capacity > 0.0 {
            let exchange = FRAC_2_PI * own.internal_heat_capacity * w2 / own.collision_number;
            let internal = |moment, factor: f64| vec![((Carrier { species: i, is_internal: true }, moment), factor)];
            let lagging = |moment| internal(moment, -1.0 / own.internal_heat_capacity.sqrt());
            let (energy, flux) = ((2.0_f64 / 3.0).sqrt(), 10.0_f64.sqrt() / 3.0 * b);
            squares.extend([
                (exchange, [both(t, energy * b2, energy * a2), lagging(Moment::DENSITY)].concat()),
                (b2 * w1, internal(v, 1.0)),
                (exchange * a2, [both(q, flux * b, flux * a), lagging(v)].concat()),
            ]);
        }
        squares
    }
}
