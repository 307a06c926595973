//! Flight across the grid. With `f = S h`, where `S = sin psi` (and `s = 1`) for the classes that have
//! that factor and 1 (`s = 0`) for the others, along a ray
//!
//! ```text
//! c . grad f = S c_p [ cos psi dh/dr + (drift dh/dx - s cos psi h) / r ] + the links between classes
//! ```
//!
//! where `c_p` is the speed across the axis of a cylinder. `h` is interpolated in `r` at fixed `x`, from
//! the nodes of a block to its points. That gives the odd rows `c_p C`, with one matrix `C` for all
//! speeds and tilts. The even rows are `-c_p C^T`.

use super::phase::{Local, PhaseSpace};
use crate::grid::{Block, Kind};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

/// Far from a body the even unknowns fall off as `1/r^2`, but for the velocity, the temperature and the composition.
const DECAY: i32 = 2;

/// `factor left right^T`, between vectors that are zero at most sites.
pub struct RankOne {
    pub factor: f64,
    pub left: Vec<Local>,
    pub right: Vec<Local>,
}

impl RankOne {
    /// `factor right . u`.
    pub fn weight(&self, phase: &PhaseSpace, u: &[f64]) -> f64 {
        self.factor * self.right.iter().map(|local| phase.product(u, local)).sum::<f64>()
    }
}

pub struct Streaming {
    /// `C`, without and with the factor `sin psi`, for each piece and block.
    couplings: [Vec<Vec<Mat<f64>>>; 2],
}

/// `C` of one piece in one block, for unknowns that fall off with this `decay` if it is the far one.
fn coupling(phase: &PhaseSpace, block: &Block, piece: usize, has_sine: bool, decay: i32) -> Mat<f64> {
    let angles = phase.angles;
    let [nodes, points] = [false, true].map(|odd| phase.sites_of(block, odd));
    // The unknowns are h times this.
    let scales = |site: usize| {
        let scale = move |angle: &super::angles::Angle| {
            (phase.sites[site].volume * angle.weight).sqrt() * if has_sine { angle.sin } else { 1.0 }
        };
        phase.angles_of(site, piece).iter().map(scale)
    };
    let from_unknowns: Vec<f64> = nodes.clone().flat_map(scales).map(f64::recip).collect();

    let slopes = phase.pieces.slopes(piece);
    let mut matrix = Mat::zeros(points.len() * angles, nodes.len() * angles);
    for (g, point) in points.enumerate() {
        let over_r = if phase.grid.dimension == 0 { 0.0 } else { 1.0 / phase.sites[point].radius };
        for a in 0..nodes.len() {
            let [slope, value] = block.weights(g, a, decay);
            for (i, (angle, scale)) in phase.angles_of(point, piece).iter().zip(scales(point)).enumerate() {
                let own = angle.cos * (slope - f64::from(has_sine) * over_r * value);
                for j in 0..angles {
                    let entry = angle.drift * over_r * value * slopes[(i, j)] + if i == j { own } else { 0.0 };
                    matrix[(g * angles + i, a * angles + j)] = scale * entry * from_unknowns[a * angles + j];
                }
            }
        }
    }
    matrix
}

impl Streaming {
    pub fn new(phase: &PhaseSpace) -> Self {
        let couplings = [false, true].map(|has_sine| {
            let is_used = (0..phase.classes.len()).any(|class| phase.classes.has_sine(class) == has_sine);
            let blocks = phase.grid.blocks.iter().filter(|_| is_used);
            let of_piece = |piece| blocks.clone().map(|block| coupling(phase, block, piece, has_sine, DECAY)).collect();
            (0..phase.pieces.len()).map(of_piece).collect()
        });
        Self { couplings }
    }

    /// `C` in each block.
    pub fn couplings(&self, has_sine: bool, piece: usize) -> &[Mat<f64>] {
        &self.couplings[usize::from(has_sine)][piece]
    }

    /// Adds `C` times the even rows of a strip to the odd rows of `image`, and `-C^T` times its odd rows
    /// to the even ones.
    pub fn add(&self, phase: &PhaseSpace, class: usize, piece: usize, strip: &[f64], image: &mut [f64]) {
        let rows = phase.sites.len() * phase.angles;
        let strip = MatRef::from_column_major_slice(strip, phase.columns(), rows);
        let mut image = MatMut::from_column_major_slice_mut(image, phase.columns(), rows);
        for (block, matrix) in phase.grid.blocks.iter().zip(self.couplings(phase.classes.has_sine(class), piece)) {
            let [even, odd] = [false, true].map(|odd| {
                let sites = phase.sites_of(block, odd);
                sites.start * phase.angles..sites.end * phase.angles
            });
            let to_odd = image.as_mut().get_mut(.., odd.clone());
            matmul(to_odd, Accum::Add, strip.get(.., even.clone()), matrix.transpose(), 1.0, Par::Seq);
            matmul(image.as_mut().get_mut(.., even), Accum::Add, strip.get(.., odd), matrix, -1.0, Par::Seq);
        }
    }

    /// What the far block's matrix lacks for the moments that fall off only as `1/r`. For each such
    /// moment `m` at a node, `c_p (C_1 - C_2) m m^T` and minus its transpose.
    pub fn slow_decay(&self, phase: &PhaseSpace) -> Vec<RankOne> {
        let mut terms = Vec::new();
        let number = phase.grid.blocks.len() - 1;
        let block = &phase.grid.blocks[number];
        let is_slow = |slot: usize| block.stencil.kind == Kind::Far && phase.gas.slots[slot].decay() < DECAY;
        for moment in phase.named_of(false).iter().filter(|moment| is_slow(moment.slot)) {
            let class = moment.class;
            let has_sine = phase.classes.has_sine(class);
            let difference = |piece: usize| {
                coupling(phase, block, piece, has_sine, phase.gas.slots[moment.slot].decay())
                    - &self.couplings(has_sine, piece)[number]
            };
            let differences: Vec<Mat<f64>> = (0..phase.pieces.len()).map(difference).collect();
            for (a, node) in phase.sites_of(block, false).enumerate() {
                let slow = Local { class, site: node, values: moment.sample(&phase.sites[node].harmonics) };
                let at_point = |(g, site): (usize, usize)| {
                    let mut values = Vec::new();
                    for (difference, part) in differences.iter().zip(slow.values.chunks(phase.per_site())) {
                        let link = difference.submatrix(g * phase.angles, a * phase.angles, phase.angles, phase.angles);
                        let image =
                            MatRef::from_column_major_slice(part, phase.columns(), phase.angles) * link.transpose();
                        values
                            .extend(image.col_iter().flat_map(|row| row.iter().zip(&phase.planar).map(|(x, c)| c * x)));
                    }
                    Local { class, site, values }
                };
                let image: Vec<Local> = phase.sites_of(block, true).enumerate().map(at_point).collect();
                terms.push(RankOne { factor: 1.0, left: image.clone(), right: vec![slow.clone()] });
                terms.push(RankOne { factor: -1.0, left: vec![slow], right: image });
            }
        }
        terms
    }
}
