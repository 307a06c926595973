//! The paper's fields, as linear functionals of the slots.
//!
//! Each is the Gaussian mean of the deviation times a trace-free `c_<i..k>` and a weight:
//!
//! ```text
//! 1              rho, v, sigma, m, Phi       c^2 - 7    R        c^4 - 10 c^2 + 15    Delta
//! (c^2 - 3)/3    T                           c^2 - 9    Psi      c^4 - 14 c^2 + 35    Omega
//! (c^2 - 5)/2    q                           c^2/3      p
//! ```
//!
//! In a mixture each is the sum over the species of `x_a m_a^(1 - degree/2)` times that species' own field in
//! its own `c`. So `v` is the mass-averaged velocity. `q` and `T` include the internal energy.

use super::basis::{Carrier, Component, Family, Moment};
use super::couplings;
use super::gas::{Combination, Gas, Species, TRANSLATION, Terms};
use super::matrices::KEPT_MODELS;
use crate::numerics::memo::Memo;
use crate::numerics::sparse::product;
use std::sync::{Arc, LazyLock};

/// Each coordinate's name and axis, in the order in which indices are written.
type Coordinates = [(&'static str, usize); 3];

/// The tensors that the paper names, beside `rho`, `p` and `T`.
pub const TENSORS: [(&str, Moment, &str); 9] = [
    ("v", Moment::VELOCITY, "velocity"),
    ("sigma", Moment::new(2, 0), "stress"),
    ("q", Moment::HEAT_FLUX, "heat flux"),
    ("m", Moment::new(3, 0), "third moment, c_<i c_j c_k>"),
    ("R", Moment::new(2, 1), "fourth moment, (c^2 - 7) c_<i c_j>"),
    ("Delta", Moment::new(0, 2), "fourth moment, c^4 - 10 c^2 + 15"),
    ("Phi", Moment::new(4, 0), "fourth moment, c_<i c_j c_k c_l>"),
    ("Psi", Moment::new(3, 1), "fifth moment, (c^2 - 9) c_<i c_j c_k>"),
    ("Omega", Moment::new(1, 2), "fifth moment, (c^4 - 14 c^2 + 35) c_i"),
];

/// The norm of a moment's weight, which is monic in `c^2` but for the heat flux's half.
pub fn weight_norm(moment: Moment) -> f64 {
    let squared: f64 = (1..=moment.index).map(|j| (2 * j * (2 * (moment.rank + j) + 1)) as f64).product();
    squared.sqrt() * if moment == Moment::HEAT_FLUX { 0.5 } else { 1.0 }
}

/// Expands trace-free products of the velocity in the functions `psi(n, 0, mu)`.
pub struct TraceFree {
    components: Vec<Component>,
    flux: [sprs::CsMat<f64>; 3],
}

impl TraceFree {
    pub fn up_to(rank: usize) -> Self {
        let mut components = Component::up_to(&[Carrier::default()], rank);
        components.retain(|c| c.moment.is_some_and(|moment| moment.index == 0));
        let normal = couplings::normal_flux(&components, |_| 1.0);
        Self { flux: couplings::streaming(&components, normal).0, components }
    }

    /// `c_<i..k>` for the given axes: the highest rank in `A_i .. A_k psi_00`.
    pub fn expand(&self, axes: &[usize]) -> Vec<(Family, f64)> {
        let unit = self.components.iter().map(|c| f64::from(c.moment == Some(Moment::DENSITY))).collect();
        let image: Vec<f64> = axes.iter().fold(unit, |image, &axis| product(&self.flux[axis], &image));
        let top = Some(Moment::new(axes.len(), 0));
        let terms = self.components.iter().zip(image).filter(|(c, value)| c.moment == top && value.abs() > 1e-13);
        terms.map(|(c, value)| (c.family, value)).collect()
    }
}

/// One of the paper's fields, in a geometry's axes.
#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub description: String,
    pub moment: Moment,
    pub functional: Combination,
    /// The species that it belongs to, unless it is the whole gas's.
    pub species: Option<usize>,
    /// The species whose own deviations set its size: that one, or the one with the most of a mixture's internal energy.
    pub sized_by: Option<usize>,
    /// Its size where that species deviates by 1: 1, or `x_a` for the change of a mole fraction.
    pub scale: f64,
}

/// The whole gas, or one of its species as if that were alone.
#[derive(Clone, Copy)]
struct Part<'a> {
    gas: &'a Gas,
    species: Option<usize>,
}

impl Part<'_> {
    /// The sum of one basis function over the species or over their internal energies, each times
    /// its fraction in this part and a `weight`.
    fn sum(self, is_internal: bool, moment: Moment, weight: impl Fn(&Species) -> f64) -> Terms {
        let is_held = |carrier: &&Carrier| {
            carrier.is_internal == is_internal && self.species.is_none_or(|own| own == carrier.species)
        };
        let term = |&carrier: &Carrier| {
            let own = &self.gas.species()[carrier.species];
            let fraction = if self.species.is_some() { 1.0 } else { own.fraction };
            (carrier, moment, weight(own) * fraction / own.fraction.sqrt())
        };
        self.gas.carriers.iter().filter(is_held).map(term).collect()
    }

    /// The mass of a molecule, in units of the mean mass of this part.
    fn mass(self, species: &Species) -> f64 {
        if self.species.is_some() { 1.0 } else { species.mass }
    }

    /// `c_v / R` of the internal energy.
    fn internal_heat_capacity(self) -> f64 {
        self.species.map_or(self.gas.heat_capacity() - TRANSLATION, |a| self.gas.species()[a].internal_heat_capacity)
    }

    fn number_density(self, factor: f64) -> Terms {
        self.sum(false, Moment::DENSITY, |_| factor)
    }

    /// `translation T_translation + internal C T_internal`.
    fn temperature(self, translation: f64, internal: f64) -> Terms {
        let mut terms = self.sum(false, Moment::TEMPERATURE, |_| translation / TRANSLATION.sqrt());
        terms.extend(self.sum(true, Moment::DENSITY, |own| internal * own.internal_heat_capacity.sqrt()));
        terms
    }

    fn field(self, name: &str, description: &str, moment: Moment, functional: Combination) -> Field {
        let (name, description) = match self.species.map(|a| &self.gas.species()[a].name) {
            Some(species) => (format!("{species}.{name}"), format!("of {species} alone: {description}")),
            None => (name.into(), description.into()),
        };
        Field { name, description, moment, functional, species: self.species, sized_by: self.species, scale: 1.0 }
    }

    fn scalar(self, name: &str, description: &str, terms: &Terms) -> Field {
        self.field(name, description, Moment::DENSITY, self.gas.combine(Family::NORMAL, terms))
    }

    fn scalars(self) -> Vec<Field> {
        let internal = self.internal_heat_capacity();
        let capacity = TRANSLATION + internal;
        let mut all = vec![
            ("rho", "density", self.sum(false, Moment::DENSITY, |own| self.mass(own))),
            ("p", "pressure", [self.number_density(1.0), self.temperature(1.0, 0.0)].concat()),
            ("T", "temperature", self.temperature(TRANSLATION / capacity, 1.0 / capacity)),
        ];
        let has_internal = self.species.is_none() && self.gas.carriers.iter().any(|carrier| carrier.is_internal);
        all.extend(has_internal.then(|| ("T_translation", "temperature of translation", self.temperature(1.0, 0.0))));
        let deviation = |(name, what, terms)| self.scalar(name, &format!("{what}, as a relative deviation"), &terms);
        let mut fields: Vec<Field> = all.into_iter().map(deviation).collect();
        if has_internal {
            let shares: Vec<f64> =
                self.gas.species().iter().map(|own| own.fraction * own.internal_heat_capacity).collect();
            // Summed anew, since a trace's share is lost in the heat capacity.
            let terms = self.temperature(0.0, 1.0 / shares.iter().sum::<f64>());
            let sized_by = self.gas.named_species().map(|(a, _)| a).max_by(|&a, &b| shares[a].total_cmp(&shares[b]));
            fields.push(Field { sized_by, ..deviation(("T_internal", "temperature of the internal energy", terms)) });
        }
        if let Some(a) = self.species {
            let scale = self.gas.species()[a].fraction;
            let whole = Self { species: None, ..self };
            let terms = [self.number_density(scale), whole.number_density(-scale)].concat();
            fields.push(Field { scale, ..self.scalar("fraction", "change of the mole fraction", &terms) });
        }
        fields
    }

    /// The functional of one component of a named tensor.
    fn tensor(self, moment: Moment, axes: &[usize]) -> Combination {
        static PRODUCTS: LazyLock<TraceFree> = LazyLock::new(|| TraceFree::up_to(4));
        let of_family = |(family, share): (Family, f64)| {
            let unit = |own: &Species| match moment {
                Moment::VELOCITY => self.mass(own) / own.mass.sqrt(),
                _ => own.mass.sqrt().powi(2 - moment.degree() as i32),
            };
            let mut terms = self.sum(false, moment, |own| share * weight_norm(moment) * unit(own));
            if moment == Moment::HEAT_FLUX {
                terms.extend(
                    self.sum(true, Moment::VELOCITY, |own| share * own.internal_heat_capacity.sqrt() * unit(own)),
                );
            }
            self.gas.combine(family, &terms)
        };
        PRODUCTS.expand(axes).into_iter().flat_map(of_family).collect()
    }

    /// A species has only the fields of Grad's 13 moments.
    fn fields(self, coordinates: Coordinates) -> Vec<Field> {
        let mut fields = self.scalars();
        for (symbol, moment, meaning) in TENSORS.into_iter().filter(|own| self.species.is_none() || own.1.level() <= 1)
        {
            let n = moment.rank;
            for counts in (0..=n).rev().flat_map(|a| (0..=n - a).rev().map(move |b| [a, b, n - a - b])) {
                let indices = coordinates
                    .iter()
                    .zip(counts)
                    .flat_map(|(&coordinate, count)| std::iter::repeat_n(coordinate, count));
                let (suffix, axes): (String, Vec<usize>) = indices.unzip();
                let (name, description) = match n {
                    0 => (symbol.into(), meaning.into()),
                    _ => (format!("{symbol}_{suffix}"), format!("{meaning}, {suffix} component")),
                };
                fields.push(self.field(&name, &description, moment, self.tensor(moment, &axes)));
            }
        }
        fields
    }
}

/// The 60 fields of the paper, and those of each species.
pub fn catalogue(gas: &Gas, coordinates: Coordinates) -> Arc<[Field]> {
    static KNOWN: Memo<(usize, Coordinates), Arc<[Field]>, KEPT_MODELS> = Memo::new();
    KNOWN.get(&(gas.serial, coordinates), || {
        let parts = std::iter::once(None).chain(gas.named_species().map(|(a, _)| Some(a)));
        parts.flat_map(|species| Part { gas, species }.fields(coordinates)).collect()
    })
}
