//! The paper's fields, as linear functionals of the named slots.
//!
//! Each is the Gaussian mean of the deviation times a trace-free `c_<i..k>` and a weight:
//!
//! ```text
//! 1              rho, v, sigma, m, Phi       c^2 - 7    R        c^4 - 10 c^2 + 15    Delta
//! (c^2 - 3)/3    T                           c^2 - 9    Psi      c^4 - 14 c^2 + 35    Omega
//! (c^2 - 5)/2    q                           c^2/3      p
//! ```

use super::basis::{Component, Family, Moment, slot};
use super::{couplings, row};

/// A functional, or a state of the gas: pairs of a slot and its coefficient.
pub type Combination = Vec<(usize, f64)>;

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

/// `a psi_00 + b psi_01` in the pressure and entropy modes.
fn scalar(a: f64, b: f64) -> Combination {
    let share = |mode: Moment| mode.plain().map(|(plain, share)| share * if plain.index == 0 { a } else { b }).sum();
    let modes = [Moment::PRESSURE, Moment::ENTROPY].map(|mode| (slot(mode, Family::NORMAL), share(mode)));
    modes.into_iter().filter(|term: &(usize, f64)| term.1.abs() > 1e-15).collect()
}

/// The functional that gives `density rho + temperature T`.
pub fn thermodynamic(density: f64, temperature: f64) -> Combination {
    scalar(density, temperature * (2.0_f64 / 3.0).sqrt())
}

/// The state of a gas at rest with this density and temperature.
pub fn equilibrium(density: f64, temperature: f64) -> Combination {
    scalar(density, temperature * 1.5_f64.sqrt())
}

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
        let moments: Vec<Moment> = (1..=rank.max(1)).map(|rank| Moment::new(rank, 0)).collect();
        let components = Component::of(&moments);
        Self { flux: couplings::streaming(&components, |_, _| true).0, components }
    }

    /// `c_<i..k>` for the given axes: the highest rank in `A_i .. A_k psi_00`.
    pub fn expand(&self, axes: &[usize]) -> Vec<(Family, f64)> {
        let Some((&first, rest)) = axes.split_first() else { return vec![(Family::NORMAL, 1.0)] };
        let start = Component::new(Moment::VELOCITY, Family::along(first));
        let mut product: Vec<f64> = self.components.iter().map(|c| f64::from(*c == start)).collect();
        for &axis in rest {
            product = (0..product.len()).map(|i| row(&self.flux[axis], i).map(|(j, a)| a * product[j]).sum()).collect();
        }
        let top = Some(Moment::new(axes.len(), 0));
        let terms = self.components.iter().zip(product).filter(|(c, value)| c.moment == top && value.abs() > 1e-13);
        terms.map(|(c, value)| (c.family, value)).collect()
    }
}

/// The functional of one component of a named tensor.
pub fn tensor(moment: Moment, axes: &[usize]) -> Combination {
    static PRODUCTS: std::sync::LazyLock<TraceFree> = std::sync::LazyLock::new(|| TraceFree::up_to(4));
    let terms = PRODUCTS.expand(axes).into_iter();
    terms.map(|(family, value)| (slot(moment, family), value * weight_norm(moment))).collect()
}

/// The slot of the velocity along `axis`, whose coefficient is that velocity.
pub fn velocity(axis: usize) -> usize {
    slot(Moment::VELOCITY, Family::along(axis))
}

/// One of the paper's fields, in a geometry's axes.
#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub description: String,
    pub moment: Moment,
    pub functional: Combination,
}

/// All 60 fields, given each coordinate's name and axis in the order in which indices are written.
pub fn catalogue(coordinates: [(&str, usize); 3]) -> Vec<Field> {
    let scalars = [("rho", "density", 1.0, 0.0), ("p", "pressure", 1.0, 1.0), ("T", "temperature", 0.0, 1.0)];
    let mut fields = Vec::from(scalars.map(|(name, description, density, temperature)| Field {
        name: name.into(),
        description: format!("{description}, as a relative deviation"),
        moment: Moment::PRESSURE,
        functional: thermodynamic(density, temperature),
    }));
    for (symbol, moment, meaning) in TENSORS {
        let n = moment.rank;
        for counts in (0..=n).rev().flat_map(|a| (0..=n - a).rev().map(move |b| [a, b, n - a - b])) {
            let indices =
                coordinates.iter().zip(counts).flat_map(|(&coordinate, count)| std::iter::repeat_n(coordinate, count));
            let (suffix, axes): (String, Vec<usize>) = indices.unzip();
            let (name, description) = match n {
                0 => (symbol.into(), meaning.into()),
                _ => (format!("{symbol}_{suffix}"), format!("{meaning}, {suffix} component")),
            };
            fields.push(Field { name, description, moment, functional: tensor(moment, &axes) });
        }
    }
    fields
}
