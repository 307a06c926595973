//! The system in the paper's variables, for people to read.
//!
//! A component of helicity `mu` stands for its share of the tensor entry with `mu` tangential
//! indices: `sigma_nn`, `sigma_nt`, and the paper's `sigma~_tt = sigma_tt + sigma_nn / 2`.
//! The pressure and entropy modes stand for `p` and `T`.

use super::basis::{Component, Moment, named};
use super::fields::{TENSORS, TraceFree, equilibrium, weight_norm};
use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;

/// The paper's variable for one component.
#[derive(Clone, Debug)]
pub struct Variable {
    pub component: Component,
    /// `sigma`, or `u5,0` for a moment that the paper does not name.
    pub symbol: String,
    /// The axis of each index.
    pub axes: Vec<usize>,
    /// The variable over the component.
    scale: f64,
}

/// A change from components to the paper's variables.
pub struct Variables(pub Vec<Variable>);

impl Variables {
    /// The variables of the components of a moment system.
    pub fn new(components: impl IntoIterator<Item = Component>) -> Self {
        let moments: Vec<(Component, Moment)> = components.into_iter().filter_map(|c| Some((c, c.moment?))).collect();
        let products = TraceFree::up_to(moments.iter().map(|(_, moment)| moment.rank).max().unwrap_or(0));
        let variable = |(component, moment): (Component, Moment)| {
            let family = component.family;
            let axis = |k: usize| if k >= family.helicity { 2 } else { usize::from(k == 0 && family.sine) };
            let axes: Vec<usize> = (0..moment.rank).map(axis).collect();
            let share: f64 = products.expand(&axes).iter().filter(|term| term.0 == family).map(|term| term.1).sum();
            let symbol = match (moment, TENSORS.iter().find(|tensor| tensor.1 == moment)) {
                (Moment::PRESSURE, _) => "p".into(),
                (Moment::ENTROPY, _) => "T".into(),
                (_, Some(tensor)) => tensor.0.into(),
                (_, None) => format!("u{},{}", moment.rank, moment.index),
            };
            Variable { component, symbol, axes, scale: share * weight_norm(moment) }
        };
        Self(moments.into_iter().map(variable).collect())
    }

    /// Measures each variable in a new `unit`.
    pub fn rescale(&mut self, unit: impl Fn(&Component) -> f64) {
        self.0.iter_mut().for_each(|variable| variable.scale /= unit(&variable.component));
    }

    /// Column `j` is what `special` gives for `p` or `T`, or else the `plain` multiple of component `j`.
    fn columns(&self, special: [(f64, f64); 2], plain: impl Fn(f64) -> f64) -> Mat<f64> {
        Mat::from_fn(self.0.len(), self.0.len(), |i, j| {
            let (density, temperature) = match self.0[j].component.moment {
                Some(Moment::PRESSURE) => special[0],
                Some(Moment::ENTROPY) => special[1],
                _ => return if i == j { plain(self.0[j].scale) } else { 0.0 },
            };
            let state = equilibrium(density, temperature).into_iter();
            state.filter(|&(slot, _)| named()[slot] == self.0[i].component).map(|term| term.1).sum()
        })
    }

    /// Column `j` is the state in which variable `j` is 1 and the others are 0.
    pub fn states(&self) -> Mat<f64> {
        self.columns([(1.0, 0.0), (-1.0, 1.0)], |scale| 1.0 / scale)
    }

    /// Row `i` gives variable `i` from the components.
    pub fn measures(&self) -> Mat<f64> {
        self.states().partial_piv_lu().inverse()
    }

    /// Row `i` forms the paper's balance law of variable `i`: that of `rho` in the place of `p`,
    /// and that of `3T/2` in the place of `T`.
    pub fn balances(&self) -> Mat<f64> {
        self.columns([(1.0, 0.0), (0.0, 1.0)], |scale| scale).transpose().to_owned()
    }
}
