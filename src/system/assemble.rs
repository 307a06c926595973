//! The staggered summation-by-parts scheme.
//!
//! With `D` and `I` the weights for the derivative and the value from nodes to points, and `W_n`,
//! `W_g` the quadrature weights times `r^d`:
//!
//! ```text
//! C = W_g (D x A_oe + I x B_oe(r))
//!
//! K = [ W_n (B_ee + P/Kn) + walls     -C^T              ]      each wall adds r^d A_eo Z at its node
//!     [ C                             W_g (B_oo + P/Kn) ]      M = diag(W_n E, W_g E)
//! ```
//!
//! The even rows use the transpose of the odd rows' operator. So conservation, and with the
//! phenomenological law reciprocity and the H-theorem, hold to round-off on any grid.
//!
//! Unknowns are ordered by position: component `j` at node or point `k` is number `k n + j`.

use super::sector::{Link, Sector};
use crate::grid::{Block, Grid};
use crate::numerics::scalar::Scalar;
use sprs::CsMatI;
use std::ops::Range;

/// The discrete equations `M du/dt + K u = b` of one sector on one grid.
/// Its entries are complex only if the grid has a complex path; the even rows are then still `-C^T`.
pub struct System<'a, E = f64> {
    pub sector: &'a Sector,
    pub grid: &'a Grid,
    pub matrix: CsMatI<E, u32>,
    /// The quadrature weight of each unknown, and the diagonal of `M`.
    pub weights: Vec<E>,
    pub mass: Vec<E>,
}

/// Compressed rows, filled in order.
struct Rows<E> {
    starts: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<E>,
}

impl<E> Rows<E> {
    #[inline(always)]
    fn push(&mut self, column: usize, value: E) {
        self.columns.push(column as u32);
        self.values.push(value);
    }

    fn end_row(&mut self) {
        self.starts.push(self.columns.len() as u32);
    }
}

/// The factors of `A_oe` and of `B_oe r` in an entry, for a component that decays as `1/r` and as `1/r^2`.
type Factors<E> = [[E; 2]; 2];

/// The factors in one block.
struct Coupling<'a, E> {
    block: &'a Block,
    /// Those of `C`, point by point, and those of `-C^T`, node by node.
    strong: Vec<Factors<E>>,
    weak: Vec<Factors<E>>,
    /// `1/r` at its nodes and at its points.
    over_r: [Vec<E>; 2],
}

impl<'a, E: Scalar> Coupling<'a, E> {
    fn new(grid: &Grid, block: &'a Block) -> Self {
        let nodes = block.stencil.nodes.nodes.len();
        let points = block.stencil.points.nodes.len();
        let mut strong = Vec::with_capacity(points * nodes);
        let mut weak = vec![[[E::from(0.0); 2]; 2]; nodes * points];
        for (g, point) in grid.sites(block, true).enumerate() {
            let [weight, over_r] = grid.measure::<E>(block, point);
            let along_path = block.turn.map_or(weight, |(_, direction)| weight / E::narrow(direction));
            let scaled = |[slope, value]: [f64; 2]| [along_path * slope, weight * over_r * value];
            for a in 0..nodes {
                let weights = [block.weights(g, a, 1), block.weights(g, a, 2)];
                strong.push(weights.map(scaled));
                weak[a * points + g] = weights.map(|[slope, value]| scaled([-slope, -value]));
            }
        }
        let over_r = [false, true].map(|odd| grid.sites(block, odd).map(|site| grid.measure(block, site)[1]).collect());
        Self { block, strong, weak, over_r }
    }

    fn last_node(&self) -> usize {
        self.block.stencil.nodes.nodes.len() - 1
    }

    /// The factors in the rows of point `k` (if `odd`) or node `k`, for each site of the other parity.
    fn of_site(&self, k: usize, odd: bool) -> &[Factors<E>] {
        let others = self.over_r[usize::from(!odd)].len();
        &(if odd { &self.strong } else { &self.weak })[k * others..][..others]
    }
}

/// One entry of `C` or `-C^T` in a row. Its site and its column count from the start of the block.
struct Entry {
    site: usize,
    column: u32,
    /// Whether the even one of its two components decays as `1/r^2`.
    decays_faster: bool,
    link: Link,
}

/// The entries that link a component to those of the other parity. They are the same in every block.
struct Pattern {
    per_site: usize,
    entries: Vec<Entry>,
}

impl Pattern {
    /// Those of each component, for blocks with up to this many `sites`.
    fn all(sector: &Sector, sites: usize) -> Vec<Self> {
        let mut links = vec![Vec::new(); sector.size()];
        for i in sector.parity(true) {
            for &link in sector.split_row(i).1 {
                links[i].push(link);
                links[link.column].push(Link { column: i, ..link });
            }
        }
        let pattern = |(i, links): (usize, &Vec<Link>)| {
            let mut entries = Vec::with_capacity(sites * links.len());
            for site in 0..sites {
                entries.extend(links.iter().map(|&link| Entry {
                    site,
                    column: (site * sector.size() + link.column) as u32,
                    decays_faster: sector.components[i.min(link.column)].decay() == 2,
                    link,
                }));
            }
            Self { per_site: links.len(), entries }
        };
        links.iter().enumerate().map(pattern).collect()
    }
}

struct Assembler<'a, E> {
    sector: &'a Sector,
    grid: &'a Grid,
    weights: &'a [E],
    patterns: Vec<Pattern>,
    /// How many of the grid's ends may be walls.
    walls: usize,
    rows: Rows<E>,
}

impl<E: Scalar> Assembler<'_, E> {
    /// `W (B + P/Kn)` among the components of one parity.
    #[inline(always)]
    fn own_entries(&mut self, i: usize, site: usize, over_r: E) {
        let offset = site * self.sector.size();
        for link in self.sector.split_row(i).0 {
            self.rows.push(
                offset + link.column,
                self.weights[offset + i] * (E::from(link.constant) + over_r * link.curvature),
            );
        }
    }

    /// The same at a wall's node, with `r^d A_eo Z` added.
    fn wall_entries(&mut self, j: usize, site: usize, r: f64, over_r: E, z: &faer::Mat<f64>) {
        let (start, offset) = (self.rows.values.len(), site * self.sector.size());
        self.own_entries(j, site, over_r);
        let mut dense = vec![E::from(0.0); self.sector.evens];
        for (column, value) in self.rows.columns.drain(start..).zip(self.rows.values.drain(start..)) {
            dense[column as usize - offset] = value;
        }
        for link in self.sector.split_row(j).1 {
            let factor = r.powi(self.grid.dimension) * link.flux;
            dense
                .iter_mut()
                .zip(z.row(link.column - self.sector.evens).iter())
                .for_each(|(sum, z)| *sum += E::from(factor * z));
        }
        for (k, value) in dense.into_iter().enumerate().filter(|&(k, value)| value.size() != 0.0 || k == j) {
            self.rows.push(offset + k, value);
        }
    }

    /// `C` or `-C^T` in a row of component `i`, for some `sites` of a block.
    #[inline(always)]
    fn cross_entries(&mut self, i: usize, block: &Block, factors: &[Factors<E>], sites: Range<usize>) {
        let Pattern { per_site, entries } = &self.patterns[i];
        let entries = &entries[sites.start * per_site..sites.end * per_site];
        let offset = (block.first * self.sector.size()) as u32;
        self.rows.columns.extend(entries.iter().map(|entry| offset + entry.column));
        self.rows.values.extend(entries.iter().map(|entry| {
            let [slope, value] = factors[entry.site][usize::from(entry.decays_faster)];
            slope * entry.link.flux + value * entry.link.curvature
        }));
    }

    /// The rows of node `a` of a block; `before` is the block that shares it.
    fn node_rows(&mut self, coupling: &Coupling<'_, E>, a: usize, before: Option<&Coupling<'_, E>>) {
        let (block, sector) = (coupling.block, self.sector);
        let site = block.first + a;
        let over_r = coupling.over_r[0][a];
        let factors = coupling.of_site(a, false);
        let before = before.map(|before| (before.block, before.of_site(before.last_node(), false)));
        let wall =
            (0..self.walls).filter(|&side| self.grid.wall(side).0 == site).find_map(|side| sector.walls[side].as_ref());
        for j in sector.parity(false) {
            if let Some((block, factors)) = before {
                self.cross_entries(j, block, factors, 0..factors.len());
            }
            self.cross_entries(j, block, factors, 0..a);
            match wall {
                Some(z) => self.wall_entries(j, site, block.radius(block.stencil.nodes.nodes[a]), over_r, z),
                None => self.own_entries(j, site, over_r),
            }
            self.cross_entries(j, block, factors, a..factors.len());
            self.rows.end_row();
        }
    }

    /// The rows of point `g` of a block.
    fn point_rows(&mut self, coupling: &Coupling<'_, E>, g: usize) {
        let block = coupling.block;
        let factors = coupling.of_site(g, true);
        for i in self.sector.parity(true) {
            self.cross_entries(i, block, factors, 0..g + 1);
            self.own_entries(i, block.first + g, coupling.over_r[1][g]);
            self.cross_entries(i, block, factors, g + 1..factors.len());
            self.rows.end_row();
        }
    }
}

impl Sector {
    /// The number of unknowns on `grid`.
    pub fn unknowns(&self, grid: &Grid) -> usize {
        grid.node_count() * self.evens + grid.point_count() * (self.size() - self.evens)
    }

    /// A bound on the entries of `K` in one block of this degree, walls aside.
    pub fn entries_per_block(&self, degree: usize) -> usize {
        let per_site = |i: usize| self.split_row(i).0.len() + (degree + 1) * self.split_row(i).1.len();
        degree * (0..self.size()).map(per_site).sum::<usize>()
    }

    /// The quadrature weight of each unknown on `grid`.
    fn weights<E: Scalar>(&self, grid: &Grid) -> Vec<E> {
        let mut weights = vec![E::from(0.0); self.unknowns(grid)];
        for (block, odd) in grid.blocks.iter().flat_map(|block| [(block, false), (block, true)]) {
            for site in grid.sites(block, odd) {
                let [own, _] = grid.measure::<E>(block, site);
                for weight in &mut weights[site.number * self.size()..][self.parity(odd)] {
                    *weight += own;
                }
            }
        }
        weights
    }
}

impl<'a, E: Scalar> System<'a, E> {
    pub fn assemble(sector: &'a Sector, grid: &'a Grid) -> Self {
        Self::with_walls(sector, grid, 2)
    }

    /// On a grid that ends at a mirror plane, and not at the second wall.
    pub fn assemble_half(sector: &'a Sector, grid: &'a Grid) -> Self {
        Self::with_walls(sector, grid, 1)
    }

    fn with_walls(sector: &'a Sector, grid: &'a Grid, walls: usize) -> Self {
        let weights: Vec<E> = sector.weights(grid);
        let most_nodes = grid.blocks.iter().map(|block| block.stencil.nodes.nodes.len()).max().unwrap_or(0);
        let patterns = Pattern::all(sector, most_nodes);
        let in_blocks: usize =
            grid.blocks.iter().map(|block| sector.entries_per_block(block.stencil.points.nodes.len())).sum();
        let entries = in_blocks + 2 * sector.evens.pow(2);
        let mut rows = Rows {
            starts: Vec::with_capacity(weights.len() + 1),
            columns: Vec::with_capacity(entries),
            values: Vec::with_capacity(entries),
        };
        rows.end_row();
        let mut assembler = Assembler { sector, grid, weights: &weights, patterns, walls, rows };

        let mut before = None;
        for block in &grid.blocks {
            let coupling = Coupling::new(grid, block);
            for k in 0..block.stencil.points.nodes.len() {
                assembler.node_rows(&coupling, k, before.as_ref().filter(|_| k == 0));
                assembler.point_rows(&coupling, k);
            }
            before = Some(coupling);
        }
        if let Some(last) = before.filter(|_| grid.node_count() > grid.point_count()) {
            assembler.node_rows(&last, last.last_node(), None);
        }
        let Rows { starts, columns, values } = assembler.rows;
        let matrix = CsMatI::new((weights.len(), weights.len()), starts, columns, values);
        let mass =
            weights.iter().zip(sector.inertia.iter().cycle()).map(|(&weight, &inertia)| weight * inertia).collect();
        Self { sector, grid, matrix, weights, mass }
    }

    /// The columns and values of one row of `K`.
    #[inline(always)]
    pub fn row(&self, i: usize) -> (&[u32], &[E]) {
        let starts = self.matrix.indptr().into_raw_storage();
        let range = starts[i] as usize..starts[i + 1] as usize;
        (&self.matrix.indices()[range.clone()], &self.matrix.data()[range])
    }
}
