//! A staggered grid of blocks. Even components live on *nodes*, which neighbouring blocks share,
//! and odd ones on the Gauss *points* between them. Nothing here knows any physics.
//!
//! Node `k` is followed by point `k`, so both are numbered by their place along the grid.

pub mod grading;
mod stencil;

pub use stencil::{HIGHEST_DEGREE, Kind, Stencil};

/// One block of the grid.
#[derive(Clone)]
pub struct Block {
    pub from: f64,
    /// Infinite for the far block.
    pub to: f64,
    pub stencil: &'static Stencil,
    /// The number of its first node and of its first point.
    pub first: usize,
    /// Whether the data jump at its start and at its end. The shared node then holds a mean.
    pub jumps: [bool; 2],
}

impl Block {
    /// The coordinate at `t` in [0, 1]. The far block is uniform in `x = from / r = 1 - t`.
    pub fn radius(&self, t: f64) -> f64 {
        match self.stencil.kind {
            Kind::Far => self.from / (1.0 - t),
            _ if t == 1.0 => self.to,
            _ => self.from + (self.to - self.from) * t,
        }
    }

    /// The inverse of [`Self::radius`].
    pub fn place(&self, r: f64) -> f64 {
        if self.stencil.kind == Kind::Far { 1.0 - self.from / r } else { (r - self.from) / (self.to - self.from) }
    }

    /// `dr/dt`.
    pub fn stretch(&self, t: f64) -> f64 {
        if self.stencil.kind == Kind::Far { self.from / (1.0 - t).powi(2) } else { self.to - self.from }
    }

    /// In the far block a component is `x^decay` times a polynomial. This is that factor at `t`
    /// over its value at `at`; in other blocks it is 1.
    pub fn falloff(&self, t: f64, at: f64, decay: i32) -> f64 {
        if self.stencil.kind == Kind::Far { ((1.0 - t) / (1.0 - at)).powi(decay) } else { 1.0 }
    }

    /// The weights of node `a` in the derivative and in the value at point `g`.
    pub fn weights(&self, g: usize, a: usize, decay: i32) -> [f64; 2] {
        let (t, [slope, value]) = (self.stencil.points.nodes[g], self.stencil.weights(g, a));
        if self.stencil.kind != Kind::Far {
            return [slope / (self.to - self.from), value];
        }
        let falloff = self.falloff(t, self.stencil.nodes.nodes[a], decay);
        [falloff * (slope - f64::from(decay) * value / (1.0 - t)) / self.stretch(t), falloff * value]
    }
}

/// A node or a point of one block.
#[derive(Clone, Copy)]
pub struct Site {
    /// Its number along the grid.
    pub number: usize,
    pub radius: f64,
    /// Its quadrature weight in this block, times `r^d`.
    pub weight: f64,
}

/// What lies at the two ends of a grid.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    /// The grid starts at `r = 0`, where it needs no condition.
    pub centre: bool,
    /// The degree of one more block, from the last edge to infinity.
    pub far: Option<usize>,
}

pub struct Grid {
    pub blocks: Vec<Block>,
    /// The power `d` of `r` in the measure.
    pub dimension: i32,
}

impl Grid {
    /// Blocks of one `degree` between the `edges`, of which the `jumps` are some.
    pub fn new(edges: &[f64], jumps: &[f64], degree: usize, ends: Ends, dimension: i32) -> Self {
        let block = |(k, edge): (usize, &[f64])| Block {
            from: edge[0],
            to: edge[1],
            stencil: Stencil::get(if k == 0 && ends.centre { Kind::Centre } else { Kind::Inner }, degree),
            first: k * degree,
            jumps: [edge[0], edge[1]].map(|r| degree > 1 && jumps.contains(&r)),
        };
        let mut blocks: Vec<Block> = edges.windows(2).enumerate().map(block).collect();
        if let Some(far) = ends.far {
            let (from, first) = (edges[edges.len() - 1], blocks.len() * degree);
            blocks.push(Block {
                from,
                to: f64::INFINITY,
                stencil: Stencil::get(Kind::Far, far),
                first,
                jumps: [false; 2],
            });
        }
        Self { blocks, dimension }
    }

    fn last(&self) -> &Block {
        &self.blocks[self.blocks.len() - 1]
    }

    pub fn node_count(&self) -> usize {
        self.last().first + self.last().stencil.nodes.nodes.len()
    }

    pub fn point_count(&self) -> usize {
        self.last().first + self.last().stencil.points.nodes.len()
    }

    /// The number and the radius of the node at the start (0) or the end (1) of a grid with a wall there.
    pub fn wall(&self, side: usize) -> (usize, f64) {
        if side == 0 { (0, self.blocks[0].from) } else { (self.node_count() - 1, self.last().to) }
    }

    /// The points (if `odd`) or the nodes of a block.
    pub fn sites<'a>(&self, block: &'a Block, odd: bool) -> impl Iterator<Item = Site> + use<'a> {
        let (rule, dimension) = (if odd { &block.stencil.points } else { &block.stencil.nodes }, self.dimension);
        rule.points().enumerate().map(move |(k, (t, weight))| {
            let radius = block.radius(t);
            Site { number: block.first + k, radius, weight: weight * block.stretch(t) * radius.powi(dimension) }
        })
    }

    /// The radii of all nodes, and the centre if the grid has one.
    pub fn radii(&self) -> Vec<f64> {
        let nodes = self.blocks.iter().flat_map(|block| self.sites(block, false)).map(|site| site.radius);
        let mut radii: Vec<f64> = std::iter::once(self.blocks[0].from).chain(nodes).collect();
        radii.dedup();
        radii
    }

    /// The number of the block that holds `r`.
    pub fn locate(&self, r: f64) -> usize {
        self.blocks[1..].partition_point(|block| block.from <= r)
    }
}
