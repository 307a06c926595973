//! The wall law. With `A = c_3`, `w` the wall's state and the gas on the +3 side,
//!
//! ```text
//! f_o - w_o = -Z (f_e - w_e)
//!
//! Z = a/(2 - a) (I - Pi) + t/(2 - t) Pi + permeability kappa A e (A^2 e)^T       Pi = e (A e)^T / (e . A e)
//! ```
//!
//! where `e` is the unit density, and `a` and `t` are those of the moment systems. Both of their laws
//! become this one. The wall adds `r^d A Z` at its node, and `r^d A (Z w_e + w_o)` to the right-hand side.
//!
//! Here `f` carries only the weights of the velocities, so that sums of products are Gaussian means.

use super::harmonics::NAMED_RANK;
use super::phase::{Local, PhaseSpace};
use super::streaming::RankOne;
use crate::model::basis::Family;
use crate::model::wall::{DIFFUSE, Wall};
use crate::numerics::scalar::{add_multiple, dot};
use crate::system::Freedom;
use faer::Mat;

/// A factor and a vector `v`.
type Exchange = (f64, Vec<f64>);

/// One wall, on the velocities of its node.
pub struct Boundary {
    pub wall: Wall,
    pub side: usize,
    pub node: usize,
    pub radius: f64,
    /// `r^d`.
    pub area: f64,
    /// For each velocity of a class: `c_3`, and `f` over the unknown.
    pub normal: Vec<f64>,
    pub ratio: Vec<f64>,
    /// The even and the odd harmonics of each class, under the true weights.
    pub harmonics: [Vec<Mat<f64>>; 2],
    /// The class that holds the density, with the terms `factor A^-1 v v^T` by which its `Z` is not diagonal.
    exchange: Option<(usize, [Exchange; 2])>,
    /// The unknowns of its own state.
    pub freedoms: Vec<Eliminated>,
}

/// An unknown `x = (supply + c . (f_e - w_e)) / total` of a wall's state; see [`Freedom`].
pub struct Eliminated {
    pub freedom: Freedom,
    pub class: usize,
    /// `e`, `c = A Z e` and `c . e + D`.
    pub state: Vec<f64>,
    pub measure: Vec<f64>,
    pub total: f64,
}

fn times(factors: &[f64], values: &[f64]) -> Vec<f64> {
    factors.iter().zip(values).map(|(factor, value)| factor * value).collect()
}

impl Boundary {
    pub fn new(phase: &PhaseSpace, wall: Wall, side: usize, freedoms: Vec<Freedom>) -> Self {
        let (node, radius) = phase.grid.wall(side);
        let site = &phase.sites[node];
        let angles = if site.mass == 0.0 { phase.pieces.angles(0.0) } else { site.angles.clone() };
        let mut normal = Vec::new();
        let mut ratio = Vec::new();
        for (angle, scaled) in angles.iter().zip(&site.angles) {
            normal.extend(phase.planar.iter().map(|c| c * angle.cos));
            ratio.extend(phase.planar.iter().map(|_| (angle.weight / (scaled.weight * site.volume)).sqrt()));
        }
        let harmonics = [false, true].map(|odd| phase.harmonics_on(&angles, odd, NAMED_RANK));

        let exchange = phase.classes.holding(Family::NORMAL).map(|class| {
            let roots: Vec<f64> = phase.speeds.rule.weights.iter().map(|weight| weight.sqrt()).collect();
            let isotropic = harmonics[0][class].col(0);
            let density: Vec<f64> = isotropic.iter().flat_map(|y| roots.iter().map(move |root| y * root)).collect();
            let flux = times(&normal, &density);
            let evaporation = (wall.varsigma - wall.kappa) / DIFFUSE / dot(&density, &flux);
            let traction = times(&normal, &flux);
            (class, [(evaporation, flux), (wall.permeability * wall.kappa, traction)])
        });
        let area = radius.powi(phase.grid.dimension);
        let mut boundary =
            Self { wall, side, node, radius, area, normal, ratio, harmonics, exchange, freedoms: Vec::new() };
        for freedom in freedoms {
            let (class, state) = phase.sample_state(&freedom.state, &boundary.harmonics[0]);
            let measure = times(&boundary.normal, &boundary.law(class, &state));
            let total = dot(&measure, &state) + freedom.uptake;
            boundary.freedoms.push(Eliminated { freedom, class, state, measure, total });
        }
        boundary
    }

    /// `a / (2 - a)`.
    fn friction(&self) -> f64 {
        self.wall.kappa / DIFFUSE
    }

    /// `Z f` in one class.
    pub fn law(&self, class: usize, f: &[f64]) -> Vec<f64> {
        let mut image: Vec<f64> = f.iter().map(|value| self.friction() * value).collect();
        for (factor, vector) in self.exchange.iter().filter(|entry| entry.0 == class).flat_map(|entry| &entry.1) {
            // Molecules along the wall have no weight at its node.
            let over_normal = vector.iter().zip(&self.normal).map(|(v, &c)| if c == 0.0 { 0.0 } else { v / c });
            add_multiple(&mut image, factor * dot(vector, f), &over_normal.collect::<Vec<_>>());
        }
        image
    }

    /// `e . A f` for the odd part of a distribution, by class: the flux of mass along +3.
    pub fn mass_flux(&self, odd: &[Vec<f64>]) -> f64 {
        self.exchange.as_ref().map_or(0.0, |(class, [(_, flux), _])| dot(flux, &odd[*class]))
    }

    /// `f` in one class, from all the unknowns.
    pub fn distribution(&self, phase: &PhaseSpace, u: &[f64], class: usize) -> Vec<f64> {
        times(&self.ratio, &phase.gather(u, class, self.node))
    }

    /// The vector whose product with the unknowns is that of `vector` with `f`.
    pub fn local(&self, class: usize, vector: &[f64]) -> Local {
        Local { class, site: self.node, values: times(&self.ratio, vector) }
    }

    /// The diagonal part of the wall's term for one angle of any piece, over the speed `c_p`.
    pub fn diagonal(&self, phase: &PhaseSpace, angle: usize) -> f64 {
        let cos = phase.sites[self.node].angles[angle].cos;
        self.area * self.friction() * cos * self.ratio[angle * phase.columns()].powi(2)
    }

    /// `factor r^d v v^T`, in the unknowns.
    pub fn square(&self, factor: f64, class: usize, vector: &[f64]) -> RankOne {
        let local = self.local(class, vector);
        RankOne { factor: self.area * factor, left: vec![local.clone()], right: vec![local] }
    }

    /// The rest of the wall's term.
    pub fn exchanges(&self) -> Vec<RankOne> {
        let mut all: Vec<RankOne> =
            self.freedoms.iter().map(|free| self.square(-1.0 / free.total, free.class, &free.measure)).collect();
        if let Some((class, terms)) = &self.exchange {
            let terms = terms.iter().filter(|term| term.0 != 0.0);
            all.extend(terms.map(|(factor, vector)| self.square(*factor, *class, vector)));
        }
        all
    }
}
