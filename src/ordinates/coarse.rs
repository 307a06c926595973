//! The Galerkin projection `R^T (K + shift M) R` on the sector's slots.
//!
//! Transport alone passes on mass, momentum and heat by one free path in each iteration. This small
//! system carries them through the whole gas at once, so the number of iterations hardly depends on Kn.
//!
//! Each moment is a harmonic times a function of the speed, and all of flight is `c` times a matrix
//! on the directions. So an entry is a mean over the speeds times one over the directions.

use super::harmonics::NAMED_RANK;
use super::operator::Operator;
use super::phase::{Expansion, Local, Named, PhaseSpace};
use crate::numerics::fronts::{Fronts, Square};
use crate::numerics::scalar::{Scalar, add_multiple, dot, times};
use faer::Mat;

/// The moments are numbered by position, as a moment system's unknowns are.
fn first_index(phase: &PhaseSpace, site: usize) -> usize {
    match site.checked_sub(phase.nodes) {
        Some(point) => point * phase.named.len() + phase.named_of(false).len(),
        None => site * phase.named.len(),
    }
}

/// The moments at a site, each with its number.
fn moments_at(phase: &PhaseSpace, site: usize) -> impl Iterator<Item = (usize, &Named)> + Clone {
    (first_index(phase, site)..).zip(phase.named_of(phase.is_odd(site)))
}

/// The `entry` between each two moments, by their slots.
fn by_slots(phase: &PhaseSpace, entry: impl Fn(&Named, &Named) -> f64) -> Mat<f64> {
    let mut table = Mat::zeros(phase.gas.slots.len(), phase.gas.slots.len());
    for to in &phase.named {
        for from in &phase.named {
            table[(to.slot, from.slot)] = entry(to, from);
        }
    }
    table
}

/// The mean of a function of the speed between each two moments.
fn means_of(phase: &PhaseSpace, function: &[f64]) -> Mat<f64> {
    by_slots(phase, |a, b| function.iter().zip(&a.radial).zip(&b.radial).map(|((f, a), b)| f * a * b).sum())
}

/// Some moments, each with its number.
type Sparse = Vec<(usize, f64)>;

/// `R^T` times a vector that is zero at most sites.
fn restrict_locals(phase: &PhaseSpace, locals: &[Local]) -> Sparse {
    let mut entries = Vec::new();
    for local in locals {
        for (i, moment) in moments_at(phase, local.site).filter(|entry| entry.1.class == local.class) {
            entries.push((i, dot(&moment.sample(&phase.sites[local.site].harmonics), &local.values)));
        }
    }
    entries
}

struct Assembler<'a> {
    operator: &'a Operator,
    /// Between the slots: the means of the speed, of that times each wall's friction, and of the collisions.
    speeds: Mat<f64>,
    frictions: Vec<Mat<f64>>,
    rates: Mat<f64>,
    squares: Vec<Square>,
    matrices: Vec<Mat<f64>>,
}

impl Assembler<'_> {
    fn add(&mut self, i: usize, j: usize, value: f64) {
        let number = self.squares.partition_point(|square| square.start <= i.min(j)) - 1;
        let start = self.squares[number].start;
        self.matrices[number][(i - start, j - start)] += value;
    }

    /// `C` and `-C^T` of one class in one block.
    fn add_streaming(&mut self, number: usize, class: usize) {
        let phase = &self.operator.phase;
        let block = &phase.grid.blocks[number];
        let angles = phase.angles;
        let tilts = phase.tilts.len();
        let [even, odd] = [0, 1].map(|parity| phase.labels[class][parity].count(NAMED_RANK));
        let of_class = |site: usize| moments_at(phase, site).filter(move |entry| entry.1.class == class);
        for (a, node) in phase.sites_of(block, false).enumerate() {
            let mut means = vec![Mat::<f64>::zeros(odd, even); block.stencil.points.nodes.len()];
            for piece in 0..phase.pieces.len() {
                let coupling = &self.operator.streaming.couplings(phase.classes.has_sine(class), piece)[number];
                let from = phase.harmonics(class, piece, node, NAMED_RANK);
                let by_angle = Mat::from_fn(tilts * even, angles, |k, j| {
                    phase.tilts[k % tilts].sin * from[(j * tilts + k % tilts, k / tilts)]
                });
                let image = by_angle * coupling.subcols(a * angles, angles).transpose();
                for (g, point) in phase.sites_of(block, true).enumerate() {
                    let at_point = Mat::from_fn(angles * tilts, even, |k, harmonic| {
                        image[(harmonic * tilts + k % tilts, g * angles + k / tilts)]
                    });
                    means[g] += phase.harmonics(class, piece, point, NAMED_RANK).transpose() * at_point;
                }
            }
            for (point, mean) in phase.sites_of(block, true).zip(means) {
                for ((i, to), (j, from)) in of_class(point).flat_map(|to| of_class(node).map(move |from| (to, from))) {
                    let entry = self.speeds[(to.slot, from.slot)] * mean[(to.harmonic, from.harmonic)];
                    self.add(i, j, entry);
                    self.add(j, i, -entry);
                }
            }
        }
    }

    /// The mean over the directions of the links and the wall's diagonal, between the harmonics of
    /// two classes at a site. `None` if there are no such terms.
    fn mean_links(&self, site: usize, to: usize, from: usize) -> Option<Mat<f64>> {
        let phase = &self.operator.phase;
        let across = phase.classes.across[(to, from)];
        let axial = phase.classes.axial[(to, from)];
        let is_wall = to == from && self.operator.walls.iter().any(|wall| wall.node == site);
        let of_piece = |piece: usize| {
            let rows = &self.operator.rows[piece][site * phase.angles..];
            let harmonics = phase.harmonics(from, piece, site, NAMED_RANK);
            let image = Mat::from_fn(harmonics.nrows(), harmonics.ncols(), |k, j| {
                let row = rows[k / phase.tilts.len()];
                let tilt = phase.tilts[k % phase.tilts.len()];
                let planar = across * row.turning + f64::from(is_wall) * row.wall;
                (tilt.sin * planar + tilt.cos * axial * row.mass) * harmonics[(k, j)]
            });
            phase.harmonics(to, piece, site, NAMED_RANK).transpose() * image
        };
        let pieces = (0..phase.pieces.len()).filter(|_| is_wall || across != 0.0 || axial != 0.0);
        pieces.map(of_piece).reduce(|sum, mean| sum + mean)
    }

    /// The terms within one site. The node on an inner wall gets collisions too, though `K` has none
    /// there: beside a specular wall, nothing else would hold the moments that have no normal flux.
    fn add_site(&mut self, site: usize) {
        let Operator { phase, knudsen, rows, .. } = self.operator;
        let nearest = rows[0][site * phase.angles].nearest;
        let classes = phase.named.iter().map(|moment| moment.class + 1).max().unwrap_or(0);
        let links: Vec<_> =
            ndarray::indices([classes; 2]).into_iter().map(|(to, from)| self.mean_links(site, to, from)).collect();
        for (i, to) in moments_at(phase, site) {
            for (j, from) in moments_at(phase, site) {
                if let Some(mean) = &links[to.class * classes + from.class] {
                    let speeds = if to.class == from.class { &self.frictions[nearest] } else { &self.speeds };
                    self.add(i, j, speeds[(to.slot, from.slot)] * mean[(to.harmonic, from.harmonic)]);
                }
                if (to.class, to.harmonic) == (from.class, from.harmonic) {
                    self.add(i, j, self.rates[(to.slot, from.slot)] / knudsen);
                }
            }
        }
    }

    fn add_rank_ones(&mut self, lefts: &[Sparse]) {
        for (term, left) in self.operator.rank_ones.iter().zip(lefts) {
            let right = restrict_locals(&self.operator.phase, &term.right);
            for &(i, left) in left {
                for &(j, right) in &right {
                    self.add(i, j, term.factor * left * right);
                }
            }
        }
    }
}

pub struct Coarse<'a, T> {
    operator: &'a Operator,
    size: usize,
    /// `R^T` times the left vector of each of the operator's terms of rank one.
    lefts: Vec<Sparse>,
    factors: Fronts<T>,
}

impl<'a, T: Scalar> Coarse<'a, T> {
    pub fn new(operator: &'a Operator, shift: T) -> Self {
        let phase = &operator.phase;
        let evens = phase.named_of(false).len();
        let size = phase.nodes * evens + (phase.sites.len() - phase.nodes) * phase.named_of(true).len();
        let starts: Vec<usize> = phase.grid.blocks.iter().map(|block| first_index(phase, block.first)).collect();
        let square = |(number, &start): (usize, &usize)| match starts.get(number + 1) {
            Some(next) => Square { start, size: next - start + evens, pivots: next - start },
            None => Square { start, size: size - start, pivots: size - start },
        };
        let squares: Vec<Square> = starts.iter().enumerate().map(square).collect();
        let matrices = squares.iter().map(|square| Mat::zeros(square.size, square.size)).collect();

        let speeds = means_of(phase, &phase.speeds);
        let frictions =
            operator.walls.iter().map(|wall| means_of(phase, &times(&phase.speeds, &wall.friction))).collect();
        let rates = by_slots(phase, |to, from| {
            let is_linked = (to.odd, to.class, to.harmonic) == (from.odd, from.class, from.harmonic);
            if is_linked { operator.collisions.product(to.moment.rank, &to.radial, &from.radial) } else { 0.0 }
        });
        let mut assembler = Assembler { operator, speeds, frictions, rates, squares, matrices };
        for (block, class) in ndarray::indices([starts.len(), phase.classes.len()]) {
            if phase.named.iter().any(|moment| moment.class == class) {
                assembler.add_streaming(block, class);
            }
        }
        for site in 0..phase.sites.len() {
            assembler.add_site(site);
        }
        let lefts: Vec<Sparse> = operator.rank_ones.iter().map(|term| restrict_locals(phase, &term.left)).collect();
        assembler.add_rank_ones(&lefts);

        // The site and the slot of each moment.
        let mut places = vec![(0, 0); size];
        for site in 0..phase.sites.len() {
            moments_at(phase, site).for_each(|(i, moment)| places[i] = (site, moment.slot));
        }
        let sponge: Vec<T> = places.iter().map(|place| operator.sponge_at(place.0)).collect();

        let Assembler { squares, matrices, rates, .. } = assembler;
        let factors = Fronts::new(squares.clone(), |number, square| {
            let Square { start, size, pivots } = squares[number];
            for (j, i) in ndarray::indices([size; 2]) {
                square[j * size + i] = T::from(matrices[number][(i, j)]);
            }
            for k in 0..pivots {
                let mass = if number == 0 && k < evens { phase.sites[0].mass } else { 1.0 };
                square[k * size + k] += sponge[start + k] * shift * mass;
                let (site, slot) = places[start + k];
                for (j, other) in moments_at(phase, site).filter(|_| !operator.sponge.is_empty()) {
                    let rate = rates[(slot, other.slot)] / operator.knudsen;
                    square[(j - start) * size + k] += (sponge[start + k] - T::from(1.0)) * rate;
                }
            }
        });
        Self { operator, size, lefts, factors }
    }

    /// `R^T Y expansion`.
    fn moments_of(&self, expansion: &Expansion) -> Vec<f64> {
        let phase = &self.operator.phase;
        let mut moments = vec![0.0; self.size];
        for site in 0..phase.sites.len() {
            for (i, moment) in moments_at(phase, site).filter(|entry| entry.1.moment.rank <= expansion.rank) {
                moments[i] = dot(&moment.radial, expansion.get(moment.class, site, moment.harmonic));
            }
        }
        moments
    }

    /// `R^T u`.
    pub fn restrict(&self, u: &[f64]) -> Vec<f64> {
        self.moments_of(&self.operator.phase.analyse(u, NAMED_RANK))
    }

    /// `R^T X u`. The harmonics are orthonormal, so the gain in those of a higher rank has no moments.
    pub fn restrict_exchange(&self, u: &[f64]) -> Vec<f64> {
        let mut moments = self.moments_of(&self.operator.gain(u, NAMED_RANK));
        for (term, left) in self.operator.rank_ones.iter().zip(&self.lefts) {
            let weight = term.weight(&self.operator.phase, u);
            left.iter().for_each(|&(i, value)| moments[i] += weight * value);
        }
        moments
    }

    /// `R (R^T (K + shift M) R)^-1 moments`.
    pub fn solve(&self, mut moments: Vec<T>) -> Vec<T> {
        let phase = &self.operator.phase;
        self.factors.solve(&mut moments);
        T::by_parts(&moments, |moments| {
            let mut expansion = phase.expansion(NAMED_RANK);
            for site in 0..phase.sites.len() {
                for (i, moment) in moments_at(phase, site) {
                    add_multiple(expansion.get_mut(moment.class, site, moment.harmonic), moments[i], &moment.radial);
                }
            }
            let mut u = vec![0.0; phase.unknowns()];
            phase.synthesise(&expansion, &mut u);
            u
        })
    }
}
