//! Line charts.

use super::canvas::{Anchor, Area, Canvas, Colour, FAINT, INK, Point, Shape, WHITE, circle, text_width};
use super::scale::{LABEL, Scale, draw_axes, label_width};
use crate::error::excerpt;

/// The palette of Okabe and Ito, without its yellow.
const COLOURS: [Colour; 7] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233], [0, 0, 0]];
const DASHES: [&[f32]; 4] = [&[], &[8.0, 4.0], &[2.0, 3.0], &[9.0, 3.0, 2.0, 3.0]];
const LEGEND: f64 = 12.0;
const LEGEND_LINE: f64 = 16.0;
const MOST_ENTRIES: usize = 12;

/// A curve or a set of points. Values that are not finite leave a gap.
#[derive(Clone, Debug)]
#[must_use]
pub struct Series {
    label: String,
    points: Vec<(f64, f64)>,
    is_line: bool,
    has_crosses: bool,
    style: Option<(usize, usize)>,
}

impl Series {
    /// A line through `points`. With an empty `label` it stays out of the legend.
    pub fn line(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            label: excerpt(label),
            points: points.into_iter().collect(),
            is_line: true,
            has_crosses: false,
            style: None,
        }
    }

    /// A mark at each of `points`.
    pub fn marks(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { is_line: false, ..Self::line(label, points) }
    }

    /// A cross at each of `points`.
    pub(super) fn crosses(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { has_crosses: true, ..Self::marks(label, points) }
    }

    /// Chooses one of seven colours (6 is black) and one of four dashes (0 is solid), in place of the next in turn.
    pub fn style(self, colour: usize, dashes: usize) -> Self {
        Self { style: Some((colour, dashes)), ..self }
    }

    /// Draws runs of points that have been placed on the canvas.
    fn draw(&self, canvas: &mut Canvas, number: usize, placed: &[Point]) {
        let (colour, dashes) = self.style.unwrap_or((number, number / COLOURS.len()));
        let (colour, dashes) = (COLOURS[colour % COLOURS.len()], DASHES[dashes % DASHES.len()]);
        for run in placed.split(|point| !(point[0].is_finite() && point[1].is_finite())) {
            if self.is_line && run.len() > 1 {
                canvas.shapes.push(Shape::Line { points: run.into(), colour, width: 2.2, dashes });
            } else if self.has_crosses {
                for (&[x, y], slant) in run.iter().flat_map(|point| [(point, 3.0), (point, -3.0)]) {
                    canvas.line(vec![[x - 3.0, y - slant], [x + 3.0, y + slant]], colour, 1.1);
                }
            } else {
                run.iter().for_each(|&point| canvas.line(circle(point, 3.4, 10), colour, 1.6));
            }
        }
    }
}

/// Where the parts of a chart go.
struct Layout {
    scales: [Scale; 2],
    frame: Area,
    /// The points of each series, on the canvas.
    placed: Vec<Vec<Point>>,
    /// How many points the legend hides, and its place.
    legend: Option<(usize, Area)>,
}

/// Curves on labelled axes, with a legend.
#[derive(Clone, Debug)]
#[must_use]
pub struct Chart {
    title: String,
    names: [String; 2],
    is_log: [bool; 2],
    series: Vec<Series>,
}

impl Chart {
    /// An empty chart with the names of its axes.
    pub fn new(x: &str, y: &str) -> Self {
        Self { title: String::new(), names: [x.into(), y.into()], is_log: [false; 2], series: Vec::new() }
    }

    /// Sets a title above it.
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Makes the horizontal axis logarithmic.
    pub fn log_x(self) -> Self {
        Self { is_log: [true, self.is_log[1]], ..self }
    }

    /// Makes the vertical axis logarithmic.
    pub fn log_y(self) -> Self {
        Self { is_log: [self.is_log[0], true], ..self }
    }

    /// Adds a series.
    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// The entries of the legend, each with its number among the series.
    fn entries(&self) -> Vec<(usize, &Series)> {
        let labelled: Vec<(usize, &Series)> =
            self.series.iter().enumerate().filter(|entry| !entry.1.label.is_empty()).collect();
        labelled.iter().copied().step_by(labelled.len().div_ceil(MOST_ENTRIES).max(1)).collect()
    }

    /// Places the curves, with `headroom` above them, and the legend where it hides the least of them.
    fn lay_out(&self, area: Area, headroom: f64) -> Layout {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let margin = if self.series.iter().all(|series| series.is_line) { 0.0 } else { 0.02 };
        let x = Scale::fitting(points().map(|point| point.0), self.is_log[0], [margin; 2]);
        let y = Scale::fitting(points().map(|point| point.1), self.is_log[1], [0.05, 0.05 + headroom]);
        let frame = area.inset([(label_width(&y) + 36.0).max(72.0), 28.0, 20.0, 52.0]);
        let place = |series: &Series| series.points.iter().map(|&(a, b)| frame.at([x.place(a), y.place(b)])).collect();
        let placed: Vec<Vec<Point>> = self.series.iter().map(place).collect();

        let between = |pair: &[Point]| {
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| [0, 1].map(|k| pair[0][k] + t * (pair[1][k] - pair[0][k])))
        };
        let ink: Vec<Point> = placed
            .iter()
            .flat_map(|points| points.windows(2).flat_map(between).chain(points.iter().copied()))
            .collect();
        let entries = self.entries();
        let width = (crate::numerics::largest(entries.iter().map(|entry| text_width(&entry.1.label, LEGEND))) + 46.0)
            .min(frame.width - 12.0);
        let height = LEGEND_LINE * entries.len() as f64 + 6.0;
        let room = frame.inset([6.0, 6.0, 6.0 + width, 6.0 + height]);
        let corners = [1.0, 0.0, 0.5, 0.25, 0.75].into_iter().flat_map(|y| [1.0, 0.0, 0.5].map(|x| room.at([x, y])));
        let hidden = |area: Area| (ink.iter().filter(|&&point| area.inset([-4.0; 4]).contains(point)).count(), area);
        let legend = corners.map(|[left, top]| hidden(Area { left, top, width, height })).min_by_key(|legend| legend.0);
        Layout { scales: [x, y], frame, placed, legend: legend.filter(|_| !entries.is_empty()) }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Area) {
        let layouts = [0.0, 0.15, 0.3, 0.5].map(|headroom| self.lay_out(area, headroom));
        let Some(Layout { scales: [x, y], frame, placed, legend }) =
            layouts.into_iter().min_by_key(|layout| layout.legend.map_or(0, |legend| legend.0))
        else {
            return;
        };
        draw_axes(canvas, frame, [&x, &y], [&self.names[0], &self.names[1]], true);
        canvas.fitted_text(
            [frame.at([0.5, 1.0])[0], frame.top - 14.0],
            &self.title,
            LABEL,
            Anchor::Middle,
            frame.width,
        );
        self.series
            .iter()
            .zip(&placed)
            .enumerate()
            .for_each(|(number, (series, placed))| series.draw(canvas, number, placed));
        canvas.line(frame.outline(), INK, 1.0);
        let Some((_, area)) = legend else { return };
        canvas.polygon(area.outline(), WHITE);
        canvas.line(area.outline(), FAINT, 1.0);
        for (row, (number, series)) in self.entries().into_iter().enumerate() {
            let y = area.top + 3.0 + LEGEND_LINE * (row as f64 + 0.5);
            let sample = if series.is_line {
                vec![[area.left + 6.0, y], [area.left + 34.0, y]]
            } else {
                vec![[area.left + 20.0, y]]
            };
            series.draw(canvas, number, &sample);
            canvas.fitted_text([area.left + 40.0, y], &series.label, LEGEND, Anchor::Start, area.width - 44.0);
        }
    }
}
