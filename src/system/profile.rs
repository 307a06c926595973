//! The amplitudes of the slots of one harmonic, at any radius.

use crate::grid::{Block, Grid, HIGHEST_DEGREE, Kind};
use crate::model::basis::Component;
use crate::numerics::largest;
use num_complex::Complex64;
use std::sync::Arc;

/// One value for each slot.
pub type Amplitudes = Vec<Complex64>;

/// The values of one component at all nodes, or at all points.
struct Series {
    slot: usize,
    odd: bool,
    decay: i32,
    values: Vec<Complex64>,
    /// For an odd component, its value at each wall.
    at_walls: [Complex64; 2],
}

pub struct Profile {
    pub grid: Arc<Grid>,
    /// Sorted so that those which interpolate alike are neighbours.
    series: Vec<Series>,
    slot_count: usize,
    walls: [bool; 2],
    /// The far solution, as `(slot, value, power of r)`.
    far: Vec<(usize, f64, i32)>,
}

impl Profile {
    /// From the values of each slot at the nodes, or for an odd one at the points and the walls.
    pub fn new(
        grid: &Arc<Grid>,
        slots: &[Component],
        values: impl IntoIterator<Item = (usize, Vec<Complex64>)>,
        at_walls: [Option<&Amplitudes>; 2],
        far: Vec<(usize, f64, i32)>,
    ) -> Self {
        let series = |(slot, values): (usize, Vec<Complex64>)| Series {
            slot,
            odd: slots[slot].odd,
            decay: slots[slot].decay(),
            values,
            at_walls: at_walls.map(|wall| wall.map_or(Complex64::ZERO, |wall| wall[slot])),
        };
        let mut series: Vec<Series> = values.into_iter().map(series).collect();
        series.sort_by_key(|series| (series.odd, series.decay));
        let walls = at_walls.map(|wall| wall.is_some());
        Self { grid: grid.clone(), series, slot_count: slots.len(), walls, far }
    }

    /// The integral of a slot under the measure `r^d dr`.
    pub fn integral(&self, slot: usize) -> Complex64 {
        let Some(series) = self.series.iter().find(|series| series.slot == slot) else { return Complex64::ZERO };
        self.grid.weights(series.odd).iter().zip(&series.values).map(|(weight, value)| weight * value).sum()
    }

    /// For each slot, its largest difference from that of another profile on the same grid.
    pub fn distances(&self, other: &Self) -> Vec<f64> {
        let mut distances = vec![0.0; self.slot_count];
        for (own, other) in self.series.iter().zip(&other.series) {
            distances[own.slot] = largest(own.values.iter().zip(&other.values).map(|(a, b)| (a - b).l1_norm()));
        }
        distances
    }

    /// The same for a sum of multiples of even slots, whose differences may cancel. It has the sum's own round-off too.
    pub fn distance(&self, other: &Self, terms: &[(usize, f64)]) -> f64 {
        let factor = |slot: usize| terms.iter().find(|term| term.0 == slot).map(|term| term.1);
        let pairs = self.series.iter().zip(&other.series);
        let pairs: Vec<_> =
            pairs.filter_map(|(own, other)| Some((factor(own.slot)?, &own.values, &other.values))).collect();
        let at_node = |k: usize| {
            let difference: Complex64 = pairs.iter().map(|(factor, own, other)| factor * (own[k] - other[k])).sum();
            let gross: f64 = pairs.iter().map(|(factor, own, _)| (factor * own[k]).l1_norm()).sum();
            difference.l1_norm() + f64::EPSILON * gross
        };
        largest((0..pairs.first().map_or(0, |pair| pair.1.len())).map(at_node))
    }

    /// For each slot, its largest magnitude at a node or a point.
    pub fn sizes(&self) -> Vec<f64> {
        let mut sizes = vec![0.0; self.slot_count];
        for series in &self.series {
            sizes[series.slot] = largest(series.values.iter().map(|value| value.l1_norm()));
        }
        sizes
    }

    /// The slots that are not zero.
    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.series.iter().map(|series| series.slot)
    }

    /// The weights of a block's points in the value at `t`, and those of the walls that it touches.
    /// Each wall is one more point of the polynomial.
    fn point_weights(block: &Block, t: f64, walls: [bool; 2], weights: &mut [f64]) -> [f64; 2] {
        let points = &block.stencil.points.nodes;
        block.stencil.through_points.values_into(t, weights);
        let vanishing = |x: f64| [0, 1].map(|side| if walls[side] { x - side as f64 } else { 1.0 });
        if walls != [false; 2] {
            let here = vanishing(t);
            weights
                .iter_mut()
                .zip(points)
                .for_each(|(weight, &x)| *weight *= here[0] * here[1] / vanishing(x).iter().product::<f64>());
        }
        [0, 1].map(|side| {
            let wall = side as f64;
            let through_points = || points.iter().map(|x| (t - x) / (wall - x)).product::<f64>();
            if walls[side] { through_points() * vanishing(t)[1 - side] / vanishing(wall)[1 - side] } else { 0.0 }
        })
    }

    /// Writes this profile's slots at `r`, the far solution included.
    pub fn write(&self, r: f64, amplitudes: &mut [Complex64]) {
        self.write_some(r, |_| true, amplitudes);
    }

    /// The same for the slots that are wanted. The others are left alone.
    pub fn write_some(&self, r: f64, is_wanted: impl Fn(usize) -> bool, amplitudes: &mut [Complex64]) {
        let number = self.grid.locate(r);
        let block = &self.grid.blocks[number];
        let (t, is_far) = (block.place(r), block.stencil.kind == Kind::Far);
        let walls = [self.walls[0] && number == 0, self.walls[1] && number + 1 == self.grid.blocks.len()];
        let mut buffer = [0.0; HIGHEST_DEGREE + 1];
        for alike in self.series.chunk_by(|a, b| a.odd == b.odd && (!is_far || a.decay == b.decay)) {
            if !alike.iter().any(|series| is_wanted(series.slot)) {
                continue;
            }
            let sites = if alike[0].odd { &block.stencil.points.nodes } else { &block.stencil.nodes.nodes };
            let (weights, mut of_walls) = (&mut buffer[..sites.len()], [0.0; 2]);
            if alike[0].odd {
                of_walls = Self::point_weights(block, t, walls, weights);
            } else {
                block.stencil.through_nodes.values_into(t, weights);
            }
            if is_far {
                weights.iter_mut().zip(sites).for_each(|(weight, &at)| *weight *= block.falloff(t, at, alike[0].decay));
            }
            for series in alike.iter().filter(|series| is_wanted(series.slot)) {
                let inside: Complex64 =
                    weights.iter().zip(&series.values[block.first..]).map(|(&weight, value)| weight * value).sum();
                amplitudes[series.slot] = inside + of_walls[0] * series.at_walls[0] + of_walls[1] * series.at_walls[1];
            }
        }
        for &(slot, value, power) in self.far.iter().filter(|entry| is_wanted(entry.0)) {
            amplitudes[slot] += value * r.powi(power);
        }
    }

    pub fn at(&self, r: f64) -> Amplitudes {
        let mut amplitudes = vec![Complex64::ZERO; self.slot_count];
        self.write(r, &mut amplitudes);
        amplitudes
    }

    /// For each block but the joints, the worst `excess(tail, size)` of a component: the size of the highest terms
    /// of its polynomial, and that of its values.
    pub fn roughness(&self, excess: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let of_series = |block: &Block, series: &Series| {
            let stencil = block.stencil;
            let (through, sites) = if series.odd {
                (&stencil.through_points, &stencil.points)
            } else {
                (&stencil.through_nodes, &stencil.nodes)
            };
            let values = &series.values[block.first..][..sites.nodes.len()];
            let tail =
                through.tail(values.iter().map(|value| value.re)) + through.tail(values.iter().map(|value| value.im));
            excess(tail, largest(values.iter().map(|value| value.l1_norm())))
        };
        let of_block = |block: &Block| largest(self.series.iter().map(|series| of_series(block, series)));
        self.grid.blocks.iter().filter(|block| !block.is_joint).map(of_block).collect()
    }
}
