//! The grid of a wide, steady channel with uniform data. Its solution is a polynomial plus Knudsen layers
//! `exp(-x / delta)`, so the blocks follow the layers only as far as those matter, and one block holds the bulk:
//!
//! ```text
//! x = 0,  ...,  faint / ratio^2,  faint / ratio,  faint,  ...,  gone or the middle
//! ```
//!
//! At `faint` the widest layer is below the tolerance, and at `gone` below round-off. The blocks between the two
//! still grow by steps. In one wide block no degree would see the layers' tail, so the error estimate would miss it.
//! The tuned numbers come from a search for the edges that give Poiseuille flow its least error, at degrees 5 to 7.

use super::scales::DECAY_LENGTHS;
use super::{Problem, Regime, Task};
use crate::geometry::Geometry;
use crate::limits;
use crate::model::Model;
use crate::numerics::largest;
use std::f64::consts::LN_10;

/// The growth from edge to edge up to `faint`, and the most beyond it: about that of an evenly graded grid.
const RATIO: f64 = 2.7;
const TAIL_RATIO: f64 = 3.5;
/// The lowest degree gives about this many digits, however few are asked for.
const FEWEST_DIGITS: f64 = 1.5;
/// `faint` lies this many thicknesses beyond the point where a unit layer has fallen to the tolerance.
const MARGIN: f64 = 2.0;
/// The share of the channel that the layers of one wall may take. Beyond it, an evenly graded grid costs no more.
const ROOM: f64 = 0.25;

fn has_polynomial_bulk(problem: &Problem, task: &Task) -> bool {
    problem.domain.geometry == Geometry::Channel
        && !problem.domain.is_unbounded()
        && problem.regime == Regime::Steady
        && task.mode == [0, 0]
        && task.panels.is_empty()
}

/// The edges that give the profiles so many `digits`, if the task has such a bulk.
pub fn edges(problem: &Problem, task: &Task, model: &Model, digits: f64, is_mirrored: bool) -> Option<Vec<f64>> {
    let [from, to] = problem.domain.span;
    let room = ROOM * (to - from);
    let decay_lengths = LN_10 * digits.max(FEWEST_DIGITS) + MARGIN;
    // A layer is a free path thick or more, so most channels are known to be too narrow without an eigenvalue.
    if !has_polynomial_bulk(problem, task) || decay_lengths * problem.knudsen > room {
        return None;
    }
    let [thinnest, widest] = model.layer_thicknesses(&task.families)?.map(|thickness| thickness * problem.knudsen);
    let faint = decay_lengths * widest;
    let gone = DECAY_LENGTHS.max(decay_lengths + MARGIN) * widest;
    // The first edge lies one step inside the point at which the thinnest layer is faint.
    let steps = 1 + (widest / thinnest).log(RATIO).ceil() as i32;
    if faint > room || faint / RATIO.powi(steps) < limits::THINNESS * largest([from, to]) {
        return None;
    }

    let has_bulk = gone < room;
    let end = if has_bulk { gone } else { 0.5 * (to - from) };
    let tail_steps = (end / faint).log(TAIL_RATIO).ceil() as i32;
    let mut distances = vec![0.0];
    distances.extend((1..=steps).rev().map(|step| faint / RATIO.powi(step)));
    distances.extend((0..tail_steps).map(|step| faint * (end / faint).powf(f64::from(step) / f64::from(tail_steps))));
    distances.extend(has_bulk.then_some(gone));

    let mut edges: Vec<f64> = distances.iter().map(|distance| from + distance).collect();
    edges.extend((is_mirrored || !has_bulk).then_some(0.5 * (from + to)));
    edges.extend(distances.iter().rev().map(|distance| to - distance));
    Some(edges)
}
