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
    style: Option<(usize, usize)>,
}

impl Series {
    /// A line through `points`. With an empty `label` it stays out of the legend.
    pub fn line(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { label: excerpt(label), points: points.into_iter().collect(), is_line: true, style: None }
    }

    /// A mark at each of `points`.
    pub fn marks(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { is_line: false, ..Self::line(label, points) }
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
            } else {
                run.iter().for_each(|&point| canvas.line(circle(point, 3.4, 10), colour, 1.6));
            }
        }
    }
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

    pub(super) fn draw(&self, canvas: &mut Canvas, area: Area) {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let has_marks = self.series.iter().any(|series| !series.is_line);
        let x = Scale::fitting(points().map(|point| point.0), self.is_log[0], if has_marks { 0.02 } else { 0.0 });
        let y = Scale::fitting(points().map(|point| point.1), self.is_log[1], 0.05);
        let frame = area.inset([(label_width(&y) + 36.0).max(72.0), 28.0, 20.0, 52.0]);
        draw_axes(canvas, frame, [&x, &y], [&self.names[0], &self.names[1]], true);
        canvas.fitted_text(
            [frame.at([0.5, 1.0])[0], frame.top - 14.0],
            &self.title,
            LABEL,
            Anchor::Middle,
            frame.width,
        );
        let mut ink = Vec::new();
        for (number, series) in self.series.iter().enumerate() {
            let placed: Vec<Point> = series.points.iter().map(|&(a, b)| frame.at([x.place(a), y.place(b)])).collect();
            series.draw(canvas, number, &placed);
            let between = |pair: &[Point]| {
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| [0, 1].map(|k| pair[0][k] + t * (pair[1][k] - pair[0][k])))
            };
            ink.extend(placed.windows(2).flat_map(between).chain(placed.iter().copied()));
        }
        canvas.line(frame.outline(), INK, 1.0);
        self.draw_legend(canvas, frame, &ink);
    }

    /// The legend goes where it hides the least `ink`.
    fn draw_legend(&self, canvas: &mut Canvas, frame: Area, ink: &[Point]) {
        let mut entries: Vec<(usize, &Series)> =
            self.series.iter().enumerate().filter(|entry| !entry.1.label.is_empty()).collect();
        if entries.len() > MOST_ENTRIES {
            entries = entries.iter().copied().step_by(entries.len().div_ceil(MOST_ENTRIES)).collect();
        }
        let width = (crate::numerics::largest(entries.iter().map(|entry| text_width(&entry.1.label, LEGEND))) + 46.0)
            .min(frame.width - 12.0);
        let height = LEGEND_LINE * entries.len() as f64 + 6.0;
        let room = frame.inset([6.0, 6.0, 6.0 + width, 6.0 + height]);
        let corners = [
            [1.0, 1.0],
            [0.0, 1.0],
            [1.0, 0.0],
            [0.0, 0.0],
            [0.5, 1.0],
            [0.5, 0.0],
            [1.0, 0.5],
            [0.0, 0.5],
            [0.5, 0.5],
            [1.0, 0.25],
            [1.0, 0.75],
            [0.0, 0.25],
            [0.0, 0.75],
        ];
        let boxes = corners.map(|corner| room.at(corner)).map(|[left, top]| Area { left, top, width, height });
        let best = boxes
            .into_iter()
            .min_by_key(|area| ink.iter().filter(|&&point| area.inset([-4.0; 4]).contains(point)).count());
        let Some(area) = best.filter(|_| !entries.is_empty()) else { return };
        canvas.polygon(area.outline(), WHITE);
        canvas.line(area.outline(), FAINT, 1.0);
        for (row, (number, series)) in entries.into_iter().enumerate() {
            let y = area.top + 3.0 + LEGEND_LINE * (row as f64 + 0.5);
            let sample = if series.is_line {
                vec![[area.left + 6.0, y], [area.left + 34.0, y]]
            } else {
                vec![[area.left + 20.0, y]]
            };
            series.draw(canvas, number, &sample);
            canvas.fitted_text([area.left + 40.0, y], &series.label, LEGEND, Anchor::Start, width - 44.0);
        }
    }
}
