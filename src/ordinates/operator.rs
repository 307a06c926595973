//! The matrix `K` of one sector, which is applied but never stored. It is split as
//!
//! ```text
//! K = T + X
//! ```
//!
//! *Transport* `T` is flight, the loss `nu / Kn` and the diagonal of the walls. It links no two speeds
//! or tilts. The *exchange* `X` between them has a low rank at each site: the gain from collisions,
//! what a wall gives back, and the slow decay of the far block.

use super::Velocities;
use super::collisions::Collisions;
use super::phase::{Expansion, PhaseSpace};
use super::speeds::Speeds;
use super::streaming::{RankOne, Streaming};
use super::wall::WallNode;
use crate::grid::Grid;
use crate::model::gas::RANKS;
use crate::numerics::scalar::{Scalar, add_multiple};
use crate::system::{NullSpace, Setting};
use num_complex::Complex64;
use std::sync::Arc;

/// The entries of `T` that belong to one angle at one site.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub mass: f64,
    /// Times `c_p`: the factor of the links across, and the wall's term over its friction.
    pub turning: f64,
    pub wall: f64,
    /// The wall whose friction that is.
    pub nearest: usize,
}

pub struct Operator {
    pub(super) phase: PhaseSpace,
    pub(super) knudsen: f64,
    pub(super) collisions: Collisions,
    pub(super) streaming: Streaming,
    pub(super) walls: Vec<WallNode>,
    /// For each piece, the rows of its strips.
    pub(super) rows: Vec<Vec<Row>>,
    /// `nu / Kn` for each column of a strip.
    pub(super) loss: Vec<f64>,
    /// The part of `X` that is not due to collisions.
    pub(super) rank_ones: Vec<RankOne>,
    pub(super) null_space: NullSpace,
    /// The part of the grid that is physical.
    pub(super) physical: Arc<Grid>,
    /// Where sound leaves, the factor at each site on the time derivative and the collisions. Else it is empty.
    pub(super) sponge: Vec<Complex64>,
}

impl Operator {
    /// On a `grid`, and on the blocks between some more `edges`, which no sound must come back from.
    pub fn absorbing(
        setting: &Setting<'_>,
        velocities: &Velocities,
        grid: Grid,
        edges: &[f64],
        factor: impl Fn(f64) -> Complex64,
    ) -> Self {
        let operator = Self::new(setting, velocities, grid.extended(edges));
        let sponge = operator.phase.sites.iter().map(|site| factor(site.radius)).collect();
        Self { physical: Arc::new(grid), sponge, ..operator }
    }

    pub fn new(setting: &Setting<'_>, velocities: &Velocities, grid: Grid) -> Self {
        let knudsen = setting.collision_knudsen();
        let collisions = Collisions::new(setting.gas, Speeds::get(velocities.speeds), velocities.rank);
        let phase = PhaseSpace::new(setting, velocities, Arc::new(grid), collisions.gains.len() - 1);
        let streaming = Streaming::new(&phase);
        let walls: Vec<_> = (0..2).filter_map(|side| WallNode::new(setting, &phase, &collisions, side)).collect();

        let row = |site: usize, angle: usize| {
            let own = &phase.sites[site];
            let over_r = if phase.grid.dimension == 0 { 1.0 } else { 1.0 / own.radius };
            let nearest = if site == 0 { 0 } else { walls.len() - 1 };
            Row {
                mass: own.mass,
                turning: own.mass * own.angles[angle].sin * over_r,
                wall: if walls[nearest].node == site { walls[nearest].diagonal(&phase, angle) } else { 0.0 },
                nearest,
            }
        };
        let rows_of = |piece: usize| {
            let places = ndarray::indices([phase.sites.len(), phase.angles]).into_iter();
            places.map(|(site, angle)| row(site, piece * phase.angles + angle)).collect()
        };
        let rows = (0..phase.pieces.len()).map(rows_of).collect();
        let loss = collisions.loss.iter().cycle().take(phase.columns()).map(|loss| loss / knudsen).collect();

        let mut rank_ones = streaming.slow_decay(&phase);
        rank_ones.extend(walls.iter().flat_map(WallNode::exchanges));
        let (null_space, physical, sponge) = (NullSpace::default(), phase.grid.clone(), Vec::new());
        let mut operator =
            Self { phase, knudsen, collisions, streaming, walls, rows, loss, rank_ones, null_space, physical, sponge };
        let vectors = setting.invariants().into_iter().map(|invariant| operator.null_vector(&invariant));
        operator.null_space = NullSpace::new(vectors, || operator.mass().collect());
        operator
    }

    pub fn unknowns(&self) -> usize {
        self.phase.unknowns()
    }

    /// The diagonal of `M`.
    pub fn mass(&self) -> impl Iterator<Item = f64> + '_ {
        let rows = self.rows.iter().flatten().cycle().take(self.unknowns() / self.phase.columns());
        rows.flat_map(|row| std::iter::repeat_n(row.mass, self.phase.columns()))
    }

    /// `K u`.
    pub(super) fn apply(&self, u: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; u.len()];
        self.phase.for_strips(&mut image, |class, piece, strip| self.transport(u, class, piece, strip));
        self.add_exchange(u, &mut image);
        image
    }

    /// Writes one strip of `T u` over zeros.
    fn transport(&self, u: &[f64], class: usize, piece: usize, image: &mut [f64]) {
        let phase = &self.phase;
        let columns = phase.columns();
        let strip = |class: usize| &u[phase.range(class, piece, 0..phase.sites.len())];
        self.streaming.add(phase, class, piece, strip(class), image);

        let linked = |links: &faer::Mat<f64>| -> Vec<(f64, &[f64])> {
            let entries = links.row(class).iter().enumerate().filter(|entry| *entry.1 != 0.0);
            entries.map(|(other, &link)| (link, strip(other))).collect()
        };
        let across = linked(&phase.classes.across);
        let axial = linked(&phase.classes.axial);
        for (k, (row, image)) in self.rows[piece].iter().zip(image.chunks_exact_mut(columns)).enumerate() {
            for (link, other) in &across {
                add_multiple(image, link * row.turning, &other[k * columns..]);
            }
            let own = &strip(class)[k * columns..];
            let friction = self.walls[row.nearest].friction.iter().zip(&self.loss);
            for (((image, own), speed), (friction, loss)) in image.iter_mut().zip(own).zip(&phase.planar).zip(friction)
            {
                *image = speed * (*image + row.wall * friction * own) + row.mass * loss * own;
            }
            for (link, other) in &axial {
                for ((image, other), speed) in image.iter_mut().zip(&other[k * columns..]).zip(&phase.axial) {
                    *image += link * row.mass * speed * other;
                }
            }
        }
    }

    /// `image += X u`.
    fn add_exchange(&self, u: &[f64], image: &mut [f64]) {
        let phase = &self.phase;
        phase.synthesise(&self.gain(u, usize::MAX), image);
        for term in &self.rank_ones {
            let weight = term.weight(phase, u);
            term.left.iter().for_each(|local| phase.scatter(image, weight, local));
        }
    }

    /// `-(nu - L_n) Y^T u / Kn`, for the ranks up to the `highest`.
    pub(super) fn gain(&self, u: &[f64], highest: usize) -> Expansion {
        let phase = &self.phase;
        let rank = highest.min(self.collisions.gains.len() - 1);
        let expansion = phase.analyse(u, rank);
        let mut gained = phase.expansion(rank);
        for (site, class) in ndarray::indices([phase.sites.len(), phase.classes.len()]) {
            let factor = -phase.sites[site].mass / self.knudsen;
            let labels = &phase.labels[class][usize::from(phase.is_odd(site))];
            for (harmonic, &(rank, _)) in labels.0[..labels.count(rank)].iter().enumerate() {
                let gained = gained.get_mut(class, site, harmonic);
                for (speed, value) in expansion.get(class, site, harmonic).iter().enumerate() {
                    // Above the low moments, each carrier gains only from itself.
                    let width = if rank < RANKS { gained.len() } else { phase.reduced.len() };
                    let first = speed - speed % width;
                    let column = &self.collisions.gains[rank].col_as_slice(speed)[first..first + width];
                    add_multiple(&mut gained[first..first + width], factor * value, column);
                }
            }
        }
        gained
    }

    /// The sponge's factor at a site.
    pub(super) fn sponge_at<T: Scalar>(&self, site: usize) -> T {
        self.sponge.get(site).map_or(T::from(1.0), |&factor| T::narrow(factor))
    }

    /// `P u / Kn`.
    pub(super) fn collide(&self, u: &[f64]) -> Vec<f64> {
        let mut image: Vec<f64> =
            u.iter().zip(self.mass()).zip(self.loss.iter().cycle()).map(|((u, mass), loss)| mass * loss * u).collect();
        self.phase.synthesise(&self.gain(u, usize::MAX), &mut image);
        image
    }
}
