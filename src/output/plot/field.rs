//! The plane of a solution as it lies on the page.

use super::canvas::Point;
use crate::output::files::dataset::Group;
use std::f64::consts::TAU;

/// Half the width and the height of what is shown around a body, in its radii.
const MIDDLE: [f64; 2] = [3.6, 3.0];

/// How the plane's two coordinates lie on the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// The radius upward, and the other coordinate across.
    Strip,
    /// A radius and a full angle.
    Disc,
    /// A radius and the angle from the horizontal axis, mirrored in that axis.
    Meridian,
}

#[derive(Clone, Debug)]
pub struct Plane {
    pub layout: Layout,
    pub radii: Vec<f64>,
    along: Vec<f64>,
    /// The names of the page's axes, and the Cartesian components that lie along them.
    pub names: [&'static str; 2],
    components: [usize; 2],
    /// The unit of its lengths, in brackets after a space; empty for the paper's.
    pub unit: String,
    /// Whether the gas goes on past the last radius.
    pub is_open: bool,
}

impl Plane {
    pub fn new(group: &Group, geometry: &str) -> Option<Self> {
        let [radii, along, components] = &group.axes[..] else { return None };
        let (layout, names, on_page) = match (geometry, along.name.as_str()) {
            ("sphere", _) => (Layout::Meridian, ["z", "x"], [2, 0]),
            (_, "phi") => (Layout::Disc, ["x", "y"], [0, 1]),
            (_, "z") => (Layout::Strip, ["z", "r"], [2, 0]),
            _ => (Layout::Strip, ["x", "y"], [0, 1]),
        };
        let unit = radii.label("");
        let (radii, along) = (radii.shown_values(), along.shown_values());
        let is_axis = |values: &[f64]| {
            values.len() > 1 && values.is_sorted_by(|a, b| a < b) && values.iter().all(|value| value.abs() < 1e100)
        };
        (is_axis(&radii) && is_axis(&along) && components.values.len() == 3).then_some(Self {
            layout,
            radii,
            along,
            names,
            components: on_page,
            unit,
            is_open: group.text("end") == "open",
        })
    }

    /// The ranges of the page's axes. A wide region around a body is cut down to its middle.
    pub fn window(&self) -> [[f64; 2]; 2] {
        let (from, to) = (self.radii[0], self.radii[self.radii.len() - 1]);
        let is_wide = from > 0.0 && to >= 7.99 * from;
        let is_filled = to >= MIDDLE[0].hypot(MIDDLE[1]) * from;
        // Files of the first release do not say that they are open, but then end at eight radii.
        let is_cut = (self.is_open && is_filled) || (is_wide && to < 8.01 * from);
        match self.layout {
            Layout::Strip => [
                [0.0, self.along[self.along.len() - 1]],
                [from, if is_wide && self.names[1] == "r" { 4.0 * from } else { to }],
            ],
            _ if is_cut => MIDDLE.map(|half| [-half * from, half * from]),
            _ => [[-1.02 * to, 1.02 * to]; 2],
        }
    }

    /// The four mesh points around a point of the page with their weights, if it is in the gas.
    fn corners(&self, [x, y]: Point) -> Option<[(usize, f64); 4]> {
        let (r, along) = match self.layout {
            Layout::Strip => (y, x),
            Layout::Disc => (x.hypot(y), y.atan2(x).rem_euclid(TAU)),
            Layout::Meridian => (x.hypot(y), y.abs().atan2(x)),
        };
        let find = |values: &[f64], x: f64| {
            let k = values[1..values.len() - 1].partition_point(|&value| value <= x);
            let t = (x - values[k]) / (values[k + 1] - values[k]);
            (0.0..=1.0).contains(&t).then_some((k, t))
        };
        let ((i, a), (j, b), row) = (find(&self.radii, r)?, find(&self.along, along)?, self.along.len());
        Some([
            (i * row + j, (1.0 - a) * (1.0 - b)),
            (i * row + j + 1, (1.0 - a) * b),
            ((i + 1) * row + j, a * (1.0 - b)),
            ((i + 1) * row + j + 1, a * b),
        ])
    }

    pub fn scalar(&self, values: &[f64], at: Point) -> Option<f64> {
        Some(self.corners(at)?.iter().map(|&(k, weight)| weight * values[k]).sum())
    }

    /// The part within the page of a Cartesian vector field.
    pub fn vector(&self, values: &[f64], at: Point) -> Option<Point> {
        let corners = self.corners(at)?;
        let [x, y] = self
            .components
            .map(|component| corners.iter().map(|&(k, weight)| weight * values[3 * k + component]).sum::<f64>());
        Some([x, if self.layout == Layout::Meridian && at[1] < 0.0 { -y } else { y }])
    }
}
