//! The equations of one sector, and their general solution.

use super::conditions::Conditions;
use super::{Jitter, Part, breakdown, bulk, curved, plane};
use crate::error::Result;
use crate::geometry::Mode;
use crate::model::Model;
use crate::model::basis::Family;
use crate::model::variables::Variables;
use crate::model::wall::Wall;
use crate::numerics::largest;
use crate::numerics::pencil::range;
use crate::numerics::scalar::norm;
use crate::problem::{Problem, Task};
use crate::system::{Invariant, Sector, Setting};
use faer::Mat;
use num_complex::Complex64;
use std::sync::Arc;

/// A solution is scaled by the first variable that has this share of its largest one.
const PROMINENT: f64 = 0.01;

/// One task of a problem.
pub struct Equations {
    pub problem: Problem,
    pub task: Task,
    pub(super) model: Arc<Model>,
    /// Its walls have no bodies, since the unknowns of those are among the constants.
    pub sector: Sector,
    pub variables: Variables,
    /// Row `i` gives variable `i` from the components.
    pub measures: Mat<f64>,
    /// An orthonormal basis of the range of `A_oe`. Each of its vectors gives one condition at a wall.
    pub(super) range: Mat<f64>,
    pub(super) invariants: Vec<Invariant>,
}

/// `A`, `B` and the diagonal of `D`.
pub struct Matrices {
    pub flux: Mat<f64>,
    pub curvature: Mat<f64>,
    pub damping: Vec<Complex64>,
}

impl Equations {
    pub fn new(problem: &Problem, model: Arc<Model>, task: Task) -> Self {
        let setting = task.setting(problem);
        let bare = |wall: Wall| Wall { conductivity: None, viscosity: None, ..wall };
        let walls = problem.walls.clone().map(|wall| wall.map(bare));
        let sector = Sector::new(&model, &Setting { walls: &walls, ..setting });
        let variables = sector.variables(&problem.domain, task.mode);
        let flux = sector.dense(|_, link| link.flux);
        Self {
            range: range(flux.get(sector.evens.., ..sector.evens)),
            invariants: setting.invariants(),
            measures: variables.measures(),
            problem: problem.clone(),
            variables,
            sector,
            model,
            task,
        }
    }

    pub fn mode(&self) -> Mode {
        self.task.mode
    }

    pub(super) fn conditions(&self) -> Vec<Conditions<'_>> {
        let boundaries = self.sector.boundaries.iter().flatten();
        let setting = self.task.setting(&self.problem);
        boundaries
            .map(|boundary| Conditions::new(boundary, &self.range, setting.body_unknowns(boundary.side)))
            .collect()
    }

    pub(super) fn matrices(&self, jitter: &mut Jitter) -> Matrices {
        let (sector, knudsen) = (&self.sector, self.problem.knudsen);
        let diagonal = |(&rate, inertia): (&f64, &f64)| Complex64::new(rate, self.problem.frequency() * inertia);
        let damping = sector.damping.iter().zip(&sector.inertia).map(diagonal);
        Matrices {
            damping: damping.map(|entry| jitter.complex(knudsen * entry)).collect(),
            flux: sector.dense(|_, link| jitter.real(link.flux)),
            curvature: sector.dense(|_, link| jitter.real(link.curvature)),
        }
    }

    /// The highest rank of a tensor.
    pub(super) fn highest_rank(&self) -> usize {
        self.sector.components.iter().filter_map(|c| c.moment).map(|moment| moment.rank).max().unwrap_or(0)
    }

    pub(super) fn components_of(&self, family: Family) -> Vec<usize> {
        (0..self.sector.size()).filter(|&i| self.sector.components[i].family == family).collect()
    }

    /// One variable of a state.
    pub fn measure(&self, variable: usize, state: &[Complex64]) -> Complex64 {
        self.measures.row(variable).iter().zip(state).map(|(weight, value)| weight * value).sum()
    }

    /// The first variable, in the paper's order, that is prominent in one of some `states`.
    pub(super) fn prominent(&self, states: &[Vec<Complex64>]) -> usize {
        let size = |variable: usize| {
            let values = states.iter().map(|state| self.measure(variable, state).norm());
            largest(values) / self.measures.row(variable).norm_l2()
        };
        let sizes: Vec<f64> = (0..self.sector.size()).map(size).collect();
        let least = PROMINENT * largest(sizes.iter().copied());
        self.variables.order().into_iter().find(|&variable| sizes[variable] >= least).unwrap_or(0)
    }

    /// Scales a layer so that a prominent variable of its `plane` form has a first term of 1.
    fn normalise(&self, part: &mut Part, plane: Vec<Complex64>) {
        let variable = self.prominent(&[plane]);
        let share = |state: &[Complex64]| self.measure(variable, state).norm() / norm(state).max(f64::MIN_POSITIVE);
        let shares: Vec<f64> = part.terms.iter().map(|term| share(&term.1)).collect();
        let least = PROMINENT * largest(shares.iter().copied());
        let term = match self.problem.domain.chart().dimension() {
            // The first term is the plane layer itself.
            2 if part.layer.is_some_and(|layer| layer.side == 0) => 0,
            _ => shares.iter().position(|&own| own >= least).unwrap_or(0),
        };
        part.scale(self.measure(variable, &part.terms[term].1).inv());
        part.unit = Some([term, variable]);
    }

    /// Every solution without a source that the domain allows: those of the bulk, and then the layers of each wall.
    pub(super) fn general(&self, matrices: &Matrices, jitter: &mut Jitter) -> Result<Vec<Part>> {
        let mut parts = bulk::homogeneous(self, matrices);
        let mut planes = Vec::new();
        for &family in &self.task.families {
            planes.extend(plane::layers(self, matrices, family)?);
        }
        for (side, _) in self.problem.present_walls() {
            for plane in &planes {
                let mut part = curved::layer(self, plane, side, jitter);
                self.normalise(&mut part, plane.vector.clone());
                parts.push(part);
            }
        }
        let wanted = self.range.ncols() * self.problem.present_walls().count();
        if parts.len() != wanted {
            return Err(breakdown(&format!("{} solutions were found for {wanted} wall conditions", parts.len())));
        }
        // These errors stand for those of the functions.
        for coefficient in parts.iter_mut().flat_map(|part| &mut part.terms).flat_map(|term| &mut term.1) {
            *coefficient = jitter.complex(*coefficient);
        }
        Ok(parts)
    }
}
