//! The entries that link the odd components at a block's points to the even ones at its nodes:
//!
//! ```text
//! C = W_g (D x A_oe + I x B_oe(r))
//! ```
//!
//! Each is a product of the block's part, a [`Coupling`], and the equations' part, a [`Pattern`].

use super::sector::{Link, Sector};
use crate::grid::{Block, Grid};
use crate::numerics::scalar::Scalar;
use std::ops::Range;

/// One entry in a row of `C` or `-C^T`. Its site and its column count from the start of the block.
pub struct Entry {
    site: usize,
    pub column: u32,
    /// Whether the even one of its two components falls off as `1/r^2` in the far block, and not as `1/r`.
    decays_faster: bool,
    /// Those of `A_oe` and of `B_oe r`, with the sign of the row.
    flux: f64,
    curvature: f64,
}

/// The entries in the rows of one component, site by site. They are the same in every block.
pub struct Pattern {
    per_site: usize,
    entries: Vec<Entry>,
}

impl Pattern {
    /// Those of each component, for blocks with up to this many `sites`.
    pub fn all(sector: &Sector, sites: usize) -> Vec<Self> {
        let mut links = vec![Vec::new(); sector.size()];
        for i in sector.parity(true) {
            for &link in sector.split_row(i).1 {
                links[i].push(link);
                links[link.column].push(Link { column: i, flux: -link.flux, curvature: -link.curvature, ..link });
            }
        }
        let pattern = |(i, links): (usize, &Vec<Link>)| {
            let mut entries = Vec::with_capacity(sites * links.len());
            for site in 0..sites {
                entries.extend(links.iter().map(|&Link { column, flux, curvature, .. }| Entry {
                    site,
                    column: (site * sector.size() + column) as u32,
                    decays_faster: sector.components[i.min(column)].decay() == 2,
                    flux,
                    curvature,
                }));
            }
            Self { per_site: links.len(), entries }
        };
        links.iter().enumerate().map(pattern).collect()
    }

    /// Its entries at some sites of the other parity.
    #[inline(always)]
    pub fn at(&self, sites: Range<usize>) -> &[Entry] {
        &self.entries[sites.start * self.per_site..sites.end * self.per_site]
    }
}

/// The entries of `W_g D` and `W_g I / r` in one block.
pub struct Coupling<'a, E> {
    pub block: &'a Block,
    pub nodes: usize,
    pub points: usize,
    /// That pair for each point, each node and each of the two decays.
    factors: Vec<[[E; 2]; 2]>,
}

impl<'a, E: Scalar> Coupling<'a, E> {
    pub fn new(grid: &Grid, block: &'a Block) -> Self {
        let nodes = block.stencil.nodes.nodes.len();
        let points = block.stencil.points.nodes.len();
        let mut factors = Vec::with_capacity(points * nodes);
        for (g, point) in grid.sites(block, true).enumerate() {
            let [weight, over_r] = grid.measure::<E>(block, point);
            let along_path = block.turn.map_or(weight, |(_, direction)| weight / E::narrow(direction));
            let scaled = |[slope, value]: [f64; 2]| [along_path * slope, weight * over_r * value];
            for a in 0..nodes {
                factors.push([scaled(block.weights(g, a, 1)), scaled(block.weights(g, a, 2))]);
            }
        }
        Self { block, nodes, points, factors }
    }

    /// The values of some `entries` in a row of point `k` (if `odd`) or of node `k`.
    #[inline(always)]
    pub fn values(&self, k: usize, odd: bool, entries: &[Entry]) -> impl Iterator<Item = E> {
        let (factors, stride) =
            if odd { (&self.factors[k * self.nodes..], 1) } else { (&self.factors[k..], self.nodes) };
        entries.iter().map(move |entry| {
            let [slope, value] = factors[entry.site * stride][usize::from(entry.decays_faster)];
            slope * entry.flux + value * entry.curvature
        })
    }
}
