//! The real orthonormal basis under the unit Gaussian, with its polar axis along axis 3:
//!
//! ```text
//! psi(n, s, mu) ~ (-1)^s L_s^(n+1/2)(c^2/2) c^n P_n^mu(c_3/c) {cos, sin}(mu phi)
//! ```
//!
//! The density and temperature functions are replaced by a pressure mode and an entropy mode,
//! because these two fall off at different rates far from a body.

use crate::numerics::polynomials::{laguerre, legendre};
use std::sync::LazyLock;

/// A trace-free tensor moment, of rank `n` and Laguerre index `s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Moment {
    pub rank: usize,
    pub index: usize,
}

impl Moment {
    pub const PRESSURE: Self = Self::new(0, 0);
    pub const ENTROPY: Self = Self::new(0, 1);
    pub const VELOCITY: Self = Self::new(1, 0);
    pub const HEAT_FLUX: Self = Self::new(1, 1);

    pub const fn new(rank: usize, index: usize) -> Self {
        Self { rank, index }
    }

    /// 0 for the conserved moments, 1 for stress and heat flux, 2 for `m`, `R`, `Delta`, and so on.
    pub fn level(self) -> usize {
        if self.index == 0 { self.rank.saturating_sub(1) } else { self.degree() - 2 }
    }

    /// The degree of its polynomials in `c`.
    pub fn degree(self) -> usize {
        self.rank + 2 * self.index
    }

    /// All moments up to `level`, lowest first.
    pub fn up_to(level: usize) -> Vec<Self> {
        let all = (0..=level + 1).flat_map(|rank| (0..=level / 2 + 1).map(move |index| Self::new(rank, index)));
        let mut moments: Vec<Self> = all.filter(|moment| moment.level() <= level).collect();
        moments.sort_by_key(|moment| (moment.level(), moment.index));
        moments
    }

    /// Its expansion in plain Laguerre functions. Only the two modes have more than one term:
    ///
    /// ```text
    /// pressure = (sqrt3 psi_00 + sqrt2 psi_01) / sqrt5      entropy = (sqrt3 psi_01 - sqrt2 psi_00) / sqrt5
    /// ```
    pub fn plain(self) -> impl Iterator<Item = (Self, f64)> {
        let (cos, sin) = (0.6_f64.sqrt(), 0.4_f64.sqrt());
        let terms = match self {
            Self::PRESSURE => [(self, cos), (Self::ENTROPY, sin)],
            Self::ENTROPY => [(self, cos), (Self::PRESSURE, -sin)],
            _ => [(self, 1.0), (self, 0.0)],
        };
        terms.into_iter().filter(|term| term.1 != 0.0)
    }

    /// `c^n`, scaled to mean square 1.
    pub fn power(self, c: f64) -> f64 {
        (1..=self.rank).map(|k| c / ((2 * k + 1) as f64).sqrt()).product()
    }

    /// The factor of `psi` that depends on the speed `c`.
    pub fn radial(self, c: f64) -> f64 {
        let alpha = self.rank as f64 + 0.5;
        self.power(c)
            * self.plain().map(|(plain, share)| share * laguerre(plain.index, alpha, 0.5 * c * c)).sum::<f64>()
    }

    /// The factor of `psi` that depends on `x = c_3 / c`.
    pub fn angular(self, helicity: usize, x: f64) -> f64 {
        ((2 * self.rank + 1) as f64).sqrt() * legendre(self.rank, helicity, x)
    }
}

/// The dependence on the angle about axis 3: `cos(mu phi)` or `sin(mu phi)`, with helicity `mu`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family {
    pub helicity: usize,
    pub sine: bool,
}

impl Family {
    /// Scalars and the components along axis 3.
    pub const NORMAL: Self = Self { helicity: 0, sine: false };

    /// The family of a vector's component along `axis` (0, 1 or 2).
    pub fn along(axis: usize) -> Self {
        Self { helicity: usize::from(axis < 2), sine: axis == 1 }
    }

    /// Whether it changes sign with the tangential `axis` (0 or 1).
    pub fn is_odd_along(self, axis: usize) -> bool {
        self.sine ^ (axis == 0 && self.helicity % 2 == 1)
    }

    /// All families up to a helicity, in order.
    pub fn up_to(helicity: usize) -> impl Iterator<Item = Self> {
        (1..=2 * helicity + 1).map(|k| Self { helicity: k / 2, sine: k > 1 && k % 2 == 1 })
    }
}

/// One basis function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Component {
    pub family: Family,
    /// Whether it changes sign with `c_3`.
    pub odd: bool,
    /// `None` for the kinetic model's functions beyond its moments.
    pub moment: Option<Moment>,
}

impl Component {
    pub fn new(moment: Moment, family: Family) -> Self {
        Self { family, odd: (moment.rank + family.helicity) % 2 == 1, moment: Some(moment) }
    }

    /// The components of `moments`, sorted by family with the even ones first.
    pub fn of(moments: &[Moment]) -> Vec<Self> {
        let of_one = |&moment: &Moment| Family::up_to(moment.rank).map(move |family| Self::new(moment, family));
        let mut components: Vec<Self> = moments.iter().flat_map(of_one).collect();
        components.sort_by_key(|c| (c.family, c.odd));
        components
    }

    /// The power of `1/r` with which it falls off, at the slowest, far from a body.
    pub fn decay(&self) -> i32 {
        if matches!(self.moment, Some(Moment::VELOCITY | Moment::ENTROPY)) { 1 } else { 2 }
    }
}

/// The number of components that the paper names: those of LR26.
pub const SLOTS: usize = 45;

/// The named components. A position in this list, a *slot*, means the same in every theory.
pub fn named() -> &'static [Component] {
    static NAMED: LazyLock<Vec<Component>> = LazyLock::new(|| Component::of(&Moment::up_to(3)));
    &NAMED
}

/// The slot of a named component.
pub fn slot(moment: Moment, family: Family) -> usize {
    let wanted = Component::new(moment, family);
    named().iter().position(|c| *c == wanted).expect("a component of LR26")
}
