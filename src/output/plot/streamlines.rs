//! Evenly spaced lines that follow a direction field: each runs until it meets another.

use super::canvas::{Area, Point};

/// The distance between lines, and the length of a step, on the canvas.
const SPACING: f64 = 11.0;
const STEP: f64 = 1.0;
const SHORTEST: usize = 60;
const LONGEST: usize = 1500;

struct Tracer<'a> {
    area: Area,
    direction: &'a dyn Fn(Point) -> Option<Point>,
    /// Which cells a line has crossed.
    taken: Vec<bool>,
    columns: usize,
}

impl Tracer<'_> {
    fn cell(&self, [x, y]: Point) -> usize {
        ((y - self.area.top) / SPACING) as usize * self.columns + ((x - self.area.left) / SPACING) as usize
    }

    /// One step of the midpoint rule, unless it leaves the field or turns back on a sink.
    fn step(&self, from: Point, sign: f64) -> Option<Point> {
        let moved = |by: Point, share: f64| [0, 1].map(|k| from[k] + sign * share * STEP * by[k]);
        let first = (self.direction)(from)?;
        let middle = (self.direction)(moved(first, 0.5))?;
        let to = moved(middle, 1.0);
        let last = (self.direction)(to)?;
        (self.area.contains(to) && first[0] * last[0] + first[1] * last[1] > 0.5).then_some(to)
    }

    /// Follows the field from `seed` one way, through free cells, which it adds to `claimed`.
    fn follow(&self, seed: Point, sign: f64, claimed: &mut Vec<usize>) -> Vec<Point> {
        let mut points = vec![seed];
        while let Some(next) = self.step(points[points.len() - 1], sign).filter(|_| points.len() < LONGEST) {
            if self.taken[self.cell(next)] {
                break;
            }
            claimed.push(self.cell(next));
            points.push(next);
            if points.len() > 10 && (next[0] - seed[0]).hypot(next[1] - seed[1]) < 1.5 * STEP {
                points.push(seed);
                break;
            }
        }
        points
    }

    fn line(&mut self, seed: Point) -> Option<Vec<Point>> {
        let mut claimed = Vec::new();
        let ahead = self.follow(seed, 1.0, &mut claimed);
        let is_loop = ahead.len() > 1 && ahead[ahead.len() - 1] == seed;
        let behind = if is_loop { Vec::new() } else { self.follow(seed, -1.0, &mut claimed) };
        let line: Vec<Point> = behind.into_iter().skip(1).rev().chain(ahead).collect();
        (line.len() >= SHORTEST).then(|| {
            claimed.into_iter().for_each(|cell| self.taken[cell] = true);
            line
        })
    }
}

/// Lines within `area`, running the way of the unit vectors that `direction` gives.
pub fn trace(area: Area, direction: &dyn Fn(Point) -> Option<Point>) -> Vec<Vec<Point>> {
    let (columns, rows) = ((area.width / SPACING) as usize + 1, (area.height / SPACING) as usize + 1);
    let mut tracer = Tracer { area, direction, taken: vec![false; columns * rows], columns };
    let mut lines = Vec::new();
    // Seeds start at the bottom and skip every other cell, which leaves long lines with room between them.
    for (row, column) in
        (0..rows).rev().step_by(2).flat_map(|row| (0..columns).step_by(2).map(move |column| (row, column)))
    {
        let seed = [
            area.left + SPACING * (column as f64 + 0.5),
            (area.top + SPACING * (row as f64 + 0.5)).min(area.top + area.height - 4.0),
        ];
        if area.contains(seed) && !tracer.taken[tracer.cell(seed)] {
            lines.extend(tracer.line(seed));
        }
    }
    lines
}
