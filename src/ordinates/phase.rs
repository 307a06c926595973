//! The discrete phase space: a grid in `r`, and the velocities at each of its *sites*, which are its
//! nodes and then its points.
//!
//! The unknowns are ordered by class, piece, site, angle, tilt, carrier and speed. One class of one piece is a
//! *strip*: a matrix with a row for each site and angle, and a column for each of the rest.
//! Flight acts on the rows of a strip, and collisions on what all strips hold at one site.

use super::Velocities;
use super::angles::{Angle, Crowding, Pieces, Tilt};
use super::classes::Classes;
use super::harmonics::{Labels, NAMED_RANK};
use super::speeds::Speeds;
use crate::grid::{Block, Grid};
use crate::model::basis::Moment;
use crate::model::gas::{Combination, Gas};
use crate::numerics::scalar::{add_multiple, dot};
use crate::system::Setting;
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// Below this many unknowns, threads cost more than they save.
const THREADED: usize = 10_000;
/// Angles and tilts crowd down to these multiples of the grazing angle, which were tuned.
const ANGLE_WIDTH: f64 = 0.5;
const TILT_WIDTH: f64 = 3.0;

pub struct Site {
    pub radius: f64,
    /// Its quadrature weight in `r`. The node on an inner wall has none, and borrows its neighbour's.
    pub volume: f64,
    /// 0 at that node, and else 1: its entry in the mass matrix.
    pub mass: f64,
    /// That node borrows the weights of its angles too, since those outside its cone have none.
    pub angles: Vec<Angle>,
    /// For each class, the harmonics of this site's parity.
    pub harmonics: Arc<Vec<Mat<f64>>>,
}

/// One slot of the gas: a harmonic of a class, times a function of the carrier and the speed.
pub struct Named {
    pub slot: usize,
    pub odd: bool,
    pub moment: Moment,
    pub class: usize,
    pub harmonic: usize,
    pub radial: Vec<f64>,
}

/// What one class holds at one site.
#[derive(Clone)]
pub struct Local {
    pub class: usize,
    pub site: usize,
    pub values: Vec<f64>,
}

/// For each site, class and harmonic up to some rank, a function of the speed.
pub struct Expansion {
    pub rank: usize,
    /// The room for one class at one site.
    stride: usize,
    classes: usize,
    speeds: usize,
    values: Vec<f64>,
}

impl Expansion {
    fn range(&self, class: usize, site: usize, harmonics: Range<usize>) -> Range<usize> {
        let start = (site * self.classes + class) * self.stride;
        start + harmonics.start * self.speeds..start + harmonics.end * self.speeds
    }

    pub fn get(&self, class: usize, site: usize, harmonic: usize) -> &[f64] {
        &self.values[self.range(class, site, harmonic..harmonic + 1)]
    }

    pub fn get_mut(&mut self, class: usize, site: usize, harmonic: usize) -> &mut [f64] {
        let range = self.range(class, site, harmonic..harmonic + 1);
        &mut self.values[range]
    }
}

pub struct PhaseSpace {
    pub grid: Arc<Grid>,
    pub classes: Classes,
    pub pieces: Pieces,
    /// The number of angles in a piece.
    pub angles: usize,
    pub tilts: Vec<Tilt>,
    pub gas: Arc<Gas>,
    /// The speeds that every carrier has in its own units, and the true speeds of all carriers.
    pub reduced: &'static Speeds,
    pub speeds: Vec<f64>,
    /// For each column of a strip, the speed across the axis of a cylinder and along it. Elsewhere
    /// they are the speed and 0.
    pub planar: Vec<f64>,
    pub axial: Vec<f64>,
    pub sites: Vec<Site>,
    /// The number of nodes.
    pub nodes: usize,
    /// For each class, its even harmonics and its odd ones.
    pub labels: Vec<[Labels; 2]>,
    pub named: Vec<Named>,
}

impl PhaseSpace {
    /// With the harmonics up to `rank`.
    pub fn new(setting: &Setting<'_>, velocities: &Velocities, grid: Arc<Grid>, rank: usize) -> Self {
        let classes = Classes::new(setting, velocities.helicity);
        let (gas, reduced) = (setting.gas, Speeds::get(velocities.speeds));
        let of_carrier = |&carrier| reduced.rule.nodes.iter().map(move |c| c * gas.speed(carrier));
        let speeds: Vec<f64> = gas.carriers.iter().flat_map(of_carrier).collect();
        let grazing = velocities.grazing;
        // A curved wall ends every flight, however grazing.
        let crowding = Crowding::down_to(if grid.dimension == 0 { ANGLE_WIDTH * grazing } else { f64::INFINITY });
        let tilts = if setting.has_tilts() {
            Tilt::all(velocities.tilts, Crowding::down_to(TILT_WIDTH * grazing))
        } else {
            vec![Tilt::NONE]
        };
        let columns = || tilts.iter().flat_map(|tilt| speeds.iter().map(move |c| (c, tilt)));
        let [from, to] = setting.domain.span;
        let flight = (setting.collision_knudsen() * gas.free_paths()[1]).min(to - from) / from;
        let rank = rank.max(NAMED_RANK);
        let labels: Vec<[Labels; 2]> =
            (0..classes.len()).map(|class| [false, true].map(|odd| Labels::new(&classes, class, odd, rank))).collect();

        let of_slot = |slot: usize| {
            let component = gas.slots[slot];
            let class = classes.holding(component.family)?;
            let moment = component.moment?;
            let own = &labels[class][usize::from(component.odd)];
            let harmonic = own.0.iter().position(|&label| label == (moment.rank, component.family))?;
            let radial = reduced.sample(gas, component.carrier, moment);
            Some(Named { slot, odd: component.odd, moment, class, harmonic, radial })
        };
        let mut named: Vec<Named> = (0..gas.slots.len()).filter_map(of_slot).collect();
        named.sort_by_key(|moment| moment.odd);

        let mut phase = Self {
            pieces: Pieces::new(velocities.angles, setting.has_cone().then_some(flight), setting.has_tilts(), crowding),
            angles: velocities.angles,
            planar: columns().map(|(c, tilt)| c * tilt.sin).collect(),
            axial: columns().map(|(c, tilt)| c * tilt.cos).collect(),
            sites: Vec::new(),
            nodes: grid.node_count(),
            grid,
            classes,
            tilts,
            gas: gas.clone(),
            reduced,
            speeds,
            labels,
            named,
        };
        phase.place_sites();
        phase.sample_harmonics(rank);
        phase
    }

    fn place_sites(&mut self) {
        for (odd, block) in [false, true].into_iter().flat_map(|odd| self.grid.blocks.iter().map(move |b| (odd, b))) {
            let places = if odd { &block.stencil.points.nodes } else { &block.stencil.nodes.nodes };
            for (site, &t) in self.grid.sites(block, odd).zip(places) {
                if let Some(shared) = self.sites.get_mut(site.number).filter(|_| !odd) {
                    shared.volume += site.weight;
                    continue;
                }
                let angles = self.pieces.angles(block.core.map_or(0.0, |core| block.tangent(core, t) / core));
                let harmonics = Arc::default();
                self.sites.push(Site { radius: site.radius, volume: site.weight, mass: 1.0, angles, harmonics });
            }
        }
        if let [wall, next, ..] = &mut self.sites[..]
            && wall.volume == 0.0
        {
            wall.mass = 0.0;
            wall.volume = next.volume;
            for (angle, next) in wall.angles.iter_mut().zip(&next.angles) {
                angle.weight = next.weight;
            }
        }
    }

    /// Without a cone the angles do not move, and all sites of one parity share their harmonics.
    fn sample_harmonics(&mut self, rank: usize) {
        let sample = |site: usize| Arc::new(self.harmonics_on(&self.sites[site].angles, self.is_odd(site), rank));
        let all: Vec<_> = if self.pieces.len() == 1 {
            let shared = [0, self.nodes].map(sample);
            (0..self.sites.len()).map(|site| shared[usize::from(self.is_odd(site))].clone()).collect()
        } else {
            (0..self.sites.len()).into_par_iter().with_min_len(self.grain()).map(sample).collect()
        };
        for (site, harmonics) in self.sites.iter_mut().zip(all) {
            site.harmonics = harmonics;
        }
    }

    /// For each class, its harmonics of one parity on some angles.
    pub fn harmonics_on(&self, angles: &[Angle], odd: bool, rank: usize) -> Vec<Mat<f64>> {
        self.labels.iter().map(|labels| labels[usize::from(odd)].sample(rank, angles, &self.tilts)).collect()
    }

    pub fn is_odd(&self, site: usize) -> bool {
        site >= self.nodes
    }

    /// The sites of a block: its nodes, or its points if `odd`.
    pub fn sites_of(&self, block: &Block, odd: bool) -> Range<usize> {
        let rule = if odd { &block.stencil.points } else { &block.stencil.nodes };
        let first = block.first + usize::from(odd) * self.nodes;
        first..first + rule.nodes.len()
    }

    /// The angles of one piece at a site.
    pub fn angles_of(&self, site: usize, piece: usize) -> &[Angle] {
        &self.sites[site].angles[piece * self.angles..][..self.angles]
    }

    pub fn columns(&self) -> usize {
        self.planar.len()
    }

    /// The unknowns of a strip at one site.
    pub fn per_site(&self) -> usize {
        self.angles * self.columns()
    }

    pub fn strip_len(&self) -> usize {
        self.sites.len() * self.per_site()
    }

    pub fn unknowns(&self) -> usize {
        self.classes.len() * self.pieces.len() * self.strip_len()
    }

    /// The unknowns of a strip at some sites.
    pub fn range(&self, class: usize, piece: usize, sites: Range<usize>) -> Range<usize> {
        let start = (class * self.pieces.len() + piece) * self.strip_len();
        start + sites.start * self.per_site()..start + sites.end * self.per_site()
    }

    /// The fewest items that a thread should take: all of them if the problem is small.
    pub fn grain(&self) -> usize {
        if self.unknowns() < THREADED { usize::MAX } else { 1 }
    }

    /// Gives `work` each strip of `u`, with its class and piece.
    pub fn for_strips<T: Send>(&self, u: &mut [T], work: impl Fn(usize, usize, &mut [T]) + Sync) {
        let strips = u.par_chunks_mut(self.strip_len()).enumerate().with_min_len(self.grain());
        strips.for_each(|(number, strip)| work(number / self.pieces.len(), number % self.pieces.len(), strip));
    }

    /// What one class of `u` holds at a site.
    pub fn gather<T: Copy>(&self, u: &[T], class: usize, site: usize) -> Vec<T> {
        (0..self.pieces.len()).flat_map(|piece| &u[self.range(class, piece, site..site + 1)]).copied().collect()
    }

    /// `local . u`.
    pub fn product(&self, u: &[f64], local: &Local) -> f64 {
        let parts = local.values.chunks(self.per_site()).enumerate();
        parts.map(|(piece, values)| dot(values, &u[self.range(local.class, piece, local.site..local.site + 1)])).sum()
    }

    /// `u += factor local`.
    pub fn scatter(&self, u: &mut [f64], factor: f64, local: &Local) {
        for (piece, values) in local.values.chunks(self.per_site()).enumerate() {
            let range = self.range(local.class, piece, local.site..local.site + 1);
            add_multiple(&mut u[range], factor, values);
        }
    }

    /// Zeros for the harmonics up to `rank`.
    pub fn expansion(&self, rank: usize) -> Expansion {
        let most = self.labels.iter().flatten().map(|labels| labels.count(rank)).max().unwrap_or(0);
        let stride = most.max(1) * self.speeds.len();
        let values = vec![0.0; stride * self.classes.len() * self.sites.len()];
        Expansion { rank, stride, classes: self.classes.len(), speeds: self.speeds.len(), values }
    }

    /// The harmonics up to `rank` of a class at a site, on the directions of one piece.
    pub fn harmonics(&self, class: usize, piece: usize, site: usize, rank: usize) -> MatRef<'_, f64> {
        let directions = self.angles * self.tilts.len();
        let count = self.labels[class][usize::from(self.is_odd(site))].count(rank);
        self.sites[site].harmonics[class].submatrix(piece * directions, 0, directions, count)
    }

    /// `Y^T u`, for the harmonics `Y` up to `rank`.
    pub fn analyse(&self, u: &[f64], rank: usize) -> Expansion {
        let mut expansion = self.expansion(rank);
        let speeds = self.speeds.len();
        let parts = expansion.values.par_chunks_mut(expansion.stride).enumerate().with_min_len(self.grain());
        parts.for_each(|(number, part)| {
            let (site, class) = (number / self.classes.len(), number % self.classes.len());
            for piece in 0..self.pieces.len() {
                let harmonics = self.harmonics(class, piece, site, rank);
                let values = &u[self.range(class, piece, site..site + 1)];
                let values = MatRef::from_column_major_slice(values, speeds, harmonics.nrows());
                let part = &mut part[..harmonics.ncols() * speeds];
                let part = MatMut::from_column_major_slice_mut(part, speeds, harmonics.ncols());
                matmul(part, Accum::Add, values, harmonics, 1.0, Par::Seq);
            }
        });
        expansion
    }

    /// `u += Y expansion`.
    pub fn synthesise(&self, expansion: &Expansion, u: &mut [f64]) {
        let speeds = self.speeds.len();
        self.for_strips(u, |class, piece, strip| {
            for (site, values) in strip.chunks_exact_mut(self.per_site()).enumerate() {
                let harmonics = self.harmonics(class, piece, site, expansion.rank);
                let part = &expansion.values[expansion.range(class, site, 0..harmonics.ncols())];
                let part = MatRef::from_column_major_slice(part, speeds, harmonics.ncols());
                let values = MatMut::from_column_major_slice_mut(values, speeds, harmonics.nrows());
                matmul(values, Accum::Add, part, harmonics.transpose(), 1.0, Par::Seq);
            }
        });
    }

    /// The class of an even `state`, and its values given the even `harmonics` of a site.
    pub fn sample_state(&self, state: &Combination, harmonics: &[Mat<f64>]) -> (usize, Vec<f64>) {
        let mut class = 0;
        let mut values = vec![0.0; self.pieces.len() * self.per_site()];
        for &(slot, share) in state {
            let Some(moment) = self.named.iter().find(|moment| moment.slot == slot) else { continue };
            class = moment.class;
            add_multiple(&mut values, share, &moment.sample(harmonics));
        }
        (class, values)
    }

    /// The named moments of one parity. The even ones come first in [`Self::named`].
    pub fn named_of(&self, odd: bool) -> &[Named] {
        let (even_ones, odd_ones) = self.named.split_at(self.named.partition_point(|moment| !moment.odd));
        if odd { odd_ones } else { even_ones }
    }
}

impl Named {
    /// Its values on all velocities of its class, given the `harmonics` of each class there.
    pub fn sample(&self, harmonics: &[Mat<f64>]) -> Vec<f64> {
        self.sample_with(harmonics, &self.radial)
    }

    /// The same with another function of the speed.
    pub fn sample_with(&self, harmonics: &[Mat<f64>], radial: &[f64]) -> Vec<f64> {
        harmonics[self.class]
            .col(self.harmonic)
            .iter()
            .flat_map(|y| radial.iter().map(move |value| y * value))
            .collect()
    }
}
