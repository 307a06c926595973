//! The picture of a sweep: results against the longest numeric axis, with a curve for each setting of the others.

use super::chart::{BLACK, COLOURS, Part};
use super::choice::{MOST_PANELS, choose};
use super::map::is_noise;
use super::scale::spans_decades;
use super::{Chart, Figure, Series, labels, subtitle};
use crate::case::Case;
use crate::error::Result;
use crate::numerics::largest;
use crate::output::files::dataset::{Group, Values, Variable};
use crate::superposition::Derived;
use num_complex::Complex64;

/// Each has its own colour and dashes.
const MOST_CURVES: usize = 28;
const MOST_CROSSES: usize = 40;
/// A curve of no more points than this shows them.
const MOST_MARKED: usize = 8;
/// Past these ratios of its ends, an axis is logarithmic: a decade of a key, and two of a result.
const WIDE_KEY: f64 = 9.0;
const WIDE_RESULT: f64 = 100.0;
/// Values are the same within this many times their errors, and this share of their size, which no eye sees.
const ERRORS: f64 = 3.0;
const UNSEEN: f64 = 1e-9;

/// One result at every point, in SI units if it has them.
pub struct Column {
    pub name: String,
    pub unit: String,
    /// The value and the error; NaN where there is none.
    pub values: Vec<(Complex64, f64)>,
}

fn are_close(a: (Complex64, f64), b: (Complex64, f64)) -> bool {
    (a.0 - b.0).norm() <= ERRORS * (a.1 + b.1) + UNSEEN * a.0.norm() || (a.0.is_nan() && b.0.is_nan())
}

impl Column {
    /// The column, and whether it is anything but zero.
    fn of(root: &Group, result: &Variable) -> Option<(Self, bool)> {
        let sibling =
            |suffix: &str| root.variable(&format!("{}{suffix}", result.name)).filter(|own| own.rank == root.axes.len());
        let errors = &sibling("_error")?.values;
        let bare = &sibling("")?.values;
        let shown = sibling("_si").unwrap_or(result);
        let is_signal = |k: usize| !bare.at(k).is_nan() && !is_noise(bare.at(k).norm(), errors.at(k).re);
        let value = |k: usize| {
            let factor = shown.values.at(k).norm() / bare.at(k).norm();
            (shown.values.at(k), if factor.is_finite() { factor * errors.at(k).re } else { 0.0 })
        };
        let values = (0..bare.len()).map(value).collect();
        let column = Self { name: result.name.clone(), unit: shown.unit().unwrap_or_default(), values };
        Some((column, (0..bare.len()).any(is_signal)))
    }

    pub fn label(&self) -> String {
        let name = labels::name(&self.name);
        if self.unit.is_empty() { name } else { format!("{name} ({})", self.unit) }
    }

    fn varies(&self) -> bool {
        let mut known = self.values.iter().filter(|value| !value.0.is_nan());
        known.next().is_some_and(|&first| known.any(|&value| !are_close(first, value)))
    }

    /// Whether it is `other` or its mirror image, or a flow rate that only quotes `other` in another unit.
    fn repeats(&self, other: &Self) -> bool {
        let pairs = || self.values.iter().zip(&other.values);
        let size = |column: &Self| column.values.iter().map(|value| value.0.norm()).fold(0.0, f64::max);
        let rates = [Derived::Poiseuille, Derived::Creep, Derived::SpecificConductance];
        let scale = if rates.iter().any(|rate| rate.name() == self.name) { size(self) / size(other) } else { 1.0 };
        let is_multiple = |factor: f64| pairs().all(|(&a, &b)| are_close(a, (factor * b.0, scale * b.1)));
        is_multiple(scale) || is_multiple(-scale)
    }

    pub fn is_complex(&self) -> bool {
        self.values.iter().any(|value| value.0.im.abs() > 0.0)
    }
}

/// The columns that vary, each curve once. If none varies, the constants are all there is to see.
pub fn telling(columns: Vec<Column>) -> Vec<Column> {
    let has_variation = columns.iter().any(Column::varies);
    let mut kept: Vec<Column> = Vec::new();
    for column in columns {
        if (column.varies() || !has_variation) && !kept.iter().any(|earlier| column.repeats(earlier)) {
            kept.push(column);
        }
    }
    kept
}

/// Where the points of a sweep lie in a chart.
struct Layout<'a> {
    root: &'a Group,
    /// The axis that runs across.
    main: usize,
    /// The place of each of its values, with the distance from a curve's first point to that one, from the left.
    places: Vec<(f64, usize)>,
    /// Whether its values are set at equal steps under their names, as text and infinity must be.
    is_named: bool,
    /// The first point of each curve.
    starts: Vec<usize>,
}

impl<'a> Layout<'a> {
    fn new(root: &'a Group) -> Self {
        let shape = root.shape();
        let is_numeric = |axis: usize| !matches!(root.axes[axis].values, Values::Text(_));
        let rank = |&axis: &usize| (is_numeric(axis) && shape[axis] > 1, shape[axis]);
        let main = (0..shape.len()).rev().max_by_key(rank).unwrap_or(0);
        let stride: usize = shape[main + 1..].iter().product();

        let xs = root.axes[main].values.real_parts();
        let mut places: Vec<(f64, usize)> = xs.iter().enumerate().map(|(k, &x)| (x, k * stride)).collect();
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_named = xs.iter().any(|x| !x.is_finite());
        if is_named {
            for (k, place) in places.iter_mut().enumerate() {
                place.0 = k as f64;
            }
        }
        let starts = (0..shape.iter().product()).filter(|&k| root.index(k, main) == 0).collect();
        Self { root, main, places, is_named, starts }
    }

    fn empty_chart(&self, column: &Column) -> Chart {
        let axis = &self.root.axes[self.main];
        let mut chart = Chart::new(&labels::with_unit(axis), &column.label());
        let xs: Vec<f64> = self.places.iter().map(|place| place.0).collect();
        let is_even = xs.len() > 2 && xs.windows(3).all(|x| (x[2] - 2.0 * x[1] + x[0]).abs() < UNSEEN * x[2].abs());
        if self.is_named {
            let name = |place: &(f64, usize)| labels::tick(axis, self.root.index(place.1, self.main));
            chart = chart.with_named_ticks(self.places.iter().map(name).collect());
        } else if spans_decades(xs, WIDE_KEY) && !is_even {
            chart = chart.log_x();
        }
        let is_wide = spans_decades(column.values.iter().map(|value| value.0.re), WIDE_RESULT);
        if is_wide && !column.is_complex() { chart.log_y() } else { chart }
    }

    /// If any panel `has_complex` values, then dashes tell the parts apart, and only colours the curves.
    fn chart(&self, column: &Column, has_complex: bool) -> Chart {
        let root = self.root;
        let marks = root.variable("out_of_range").filter(|marks| marks.rank == root.axes.len());
        let mut chart = self.empty_chart(column);
        let mut crosses = Vec::new();
        for (colour, &start) in self.starts.iter().enumerate() {
            let others = (0..root.axes.len()).filter(|&other| other != self.main);
            let label: Vec<String> = others.map(|k| labels::setting(&root.axes[k], root.index(start, k))).collect();
            let values = self.places.iter().map(|&(x, offset)| (x, column.values[start + offset]));
            let error = largest(values.clone().map(|(_, (_, error))| error));
            let mut parts = vec![(Part::Real, label.join(", "), if has_complex { 0 } else { colour })];
            parts.extend(column.is_complex().then(|| (Part::Imaginary, String::new(), 1)));
            for (part, label, dashes) in parts {
                let points = values.clone().map(|(x, (value, _))| (x, part.of(value)));
                if self.places.len() <= MOST_MARKED {
                    chart = chart.with(Series::marks("", points.clone()).style(colour, 0).part(part, error));
                }
                chart = chart.with(Series::line(&label, points).style(colour, dashes).part(part, error));
            }
            let is_out = |place: &&(f64, usize)| marks.is_some_and(|marks| marks.values.at(start + place.1).re > 0.0);
            let out = self.places.iter().filter(is_out).step_by(self.places.len().div_ceil(MOST_CROSSES));
            crosses.extend(out.map(|&(x, offset)| (x, column.values[start + offset].0.re)));
        }
        if has_complex {
            chart = chart.with_key_to_parts();
        }
        if crosses.is_empty() { chart } else { chart.with(Series::crosses("out of range", crosses).style(BLACK, 0)) }
    }
}

/// The results that were `asked` for, or else those that tell something.
pub fn figure(root: &Group, asked: &[&str]) -> Result<Figure> {
    let mut all: Vec<(Column, bool)> = root.variables.iter().filter_map(|own| Column::of(root, own)).collect();
    let mut columns = Vec::new();
    if asked.is_empty() {
        columns = telling(all.into_iter().filter(|entry| entry.1).map(|entry| entry.0).collect());
        columns.truncate(MOST_PANELS);
    } else {
        for name in choose(asked, &all.iter().map(|entry| entry.0.name.clone()).collect::<Vec<_>>())? {
            columns.extend(all.extract_if(.., |entry| entry.0.name == name).map(|entry| entry.0));
        }
    }

    let has_complex = columns.iter().any(Column::is_complex);
    let mut layout = Layout::new(root);
    let count = layout.starts.len();
    // Black is kept for the key to the parts.
    let most = if has_complex { COLOURS.len() - 1 } else { MOST_CURVES };
    let varied: Vec<&str> = root.axes.iter().map(|axis| axis.name.as_str()).collect();
    let mut facts = Case::parse(&root.text("case")).map_or(Vec::new(), |case| subtitle::fixed(&case, &varied));
    if count > most {
        layout.starts = (0..most).map(|k| layout.starts[k * (count - 1) / (most - 1)]).collect();
        facts.insert(0, format!("{most} of {count} curves"));
    }
    let charts = columns.iter().map(|column| layout.chart(column, has_complex));
    Ok(charts.fold(Figure::of_case(&root.text("title"), facts), Figure::with))
}
