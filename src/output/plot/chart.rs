//! Line charts.

use super::canvas::{Anchor, Area, Canvas, Colour, INK, Point, text_width};
use super::legend::Legend;
use super::pen::{Mark, Pen};
use super::scale::{LABEL, Scale, TICK, draw_axes, draw_right_axis, label_width};
use crate::error::excerpt;
use crate::numerics::largest;
use num_complex::Complex64;

/// The palette of Okabe and Ito, without its yellow.
pub const COLOURS: [Colour; 7] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233], [0, 0, 0]];
const DASHES: [&[f32]; 4] = [&[], &[8.0, 4.0], &[2.0, 3.0], &[9.0, 3.0, 2.0, 3.0]];
pub const BLACK: usize = 6;
/// For entries of a legend that tell only what dashes mean.
const GREY: Colour = [130, 130, 130];
/// The least room for the name of a tick. Where there is less, some go without.
const NAMED_TICK: f64 = 44.0;

/// On a shared axis, a part below this share of the other looks like zero.
const SMALL_PART: f64 = 0.1;
/// A part within this many times its error may be zero, and so gets no axis to magnify it.
const ERRORS: f64 = 3.0;

/// A part of a complex value. A real value has only the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Real,
    Imaginary,
}

impl Part {
    pub const BOTH: [Self; 2] = [Self::Real, Self::Imaginary];

    pub fn of(self, value: Complex64) -> f64 {
        if self == Self::Real { value.re } else { value.im }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Real { "real part" } else { "imaginary part" }
    }
}

/// A curve or a set of points. Values that are not finite leave a gap.
#[derive(Clone, Debug)]
#[must_use]
pub struct Series {
    label: String,
    points: Vec<(f64, f64)>,
    is_line: bool,
    has_crosses: bool,
    style: Option<(usize, usize)>,
    part: Part,
    /// The largest error of its values, where that is known.
    error: f64,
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
            part: Part::Real,
            error: 0.0,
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

    /// Says which part of some complex values it shows, and their error.
    pub(super) fn part(self, part: Part, error: f64) -> Self {
        Self { part, error, ..self }
    }

    fn size(&self) -> f64 {
        largest(self.points.iter().map(|point| point.1.abs()).filter(|size| size.is_finite()))
    }

    /// Its pen, if it has this `number` in its chart.
    fn pen(&self, number: usize) -> Pen {
        let (colour, dashes) = self.style.unwrap_or((number, number / COLOURS.len()));
        let mark = match (self.is_line, self.has_crosses) {
            (true, _) => Mark::Line(DASHES[dashes % DASHES.len()]),
            (false, true) => Mark::Cross,
            (false, false) => Mark::Circle,
        };
        Pen { colour: COLOURS[colour % COLOURS.len()], mark }
    }
}

/// Curves on labelled axes, with a legend below them.
///
/// In its labels, the names of fields, coordinates and Greek letters are set as symbols, as in `sigma_rtheta / sin theta`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Chart {
    title: String,
    names: [String; 2],
    is_log: [bool; 2],
    series: Vec<Series>,
    /// The names at the places 0, 1 and so on of the horizontal axis, if it has no numbers.
    ticks: Vec<String>,
    has_key_to_parts: bool,
}

impl Chart {
    /// An empty chart with the names of its axes.
    pub fn new(x: &str, y: &str) -> Self {
        Self {
            title: String::new(),
            names: [x.into(), y.into()],
            is_log: [false; 2],
            series: Vec::new(),
            ticks: Vec::new(),
            has_key_to_parts: false,
        }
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

    pub(super) fn with_named_ticks(self, ticks: Vec<String>) -> Self {
        Self { ticks, ..self }
    }

    /// Says in the legend that solid lines are real parts, and dashed ones imaginary.
    pub(super) fn with_key_to_parts(self) -> Self {
        Self { has_key_to_parts: true, ..self }
    }

    pub(super) fn legend(&self) -> Legend {
        let labelled = self.series.iter().enumerate().filter(|entry| !entry.1.label.is_empty());
        let mut entries: Vec<_> = labelled.map(|(number, own)| (own.label.clone(), own.pen(number))).collect();
        if self.has_key_to_parts {
            // With no other entry there is one curve, in the first colour.
            let colour = if entries.iter().any(|entry| entry.1.is_line()) { GREY } else { COLOURS[0] };
            for (part, dashes) in Part::BOTH.into_iter().zip(DASHES) {
                entries.push((part.name().into(), Pen { colour, mark: Mark::Line(dashes) }));
            }
        }
        Legend::new(entries)
    }

    fn draw_named_ticks(&self, canvas: &mut Canvas, frame: Area, scale: &Scale) {
        let each = frame.width / self.ticks.len() as f64;
        let widest = largest(self.ticks.iter().map(|name| text_width(name, TICK)));
        let step = (widest.min(NAMED_TICK) / each).ceil().max(1.0);
        // Counted from the end, so that infinity has its name.
        for (k, name) in self.ticks.iter().enumerate().rev().step_by(step as usize) {
            let [x, y] = frame.at([scale.place(k as f64), 0.0]);
            canvas.line(vec![[x, y], [x, y + 4.0]], INK, 1.0);
            canvas.fitted_text([x, y + 15.0], name, TICK, Anchor::Middle, 0.9 * step * each);
        }
    }

    fn of_part(&self, part: Part) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(move |series| series.part == part)
    }

    /// Whether one part would look like zero beside the other, and is not.
    fn has_small_part(&self) -> bool {
        let sizes = Part::BOTH.map(|part| largest(self.of_part(part).map(Series::size)));
        let is_signal = |series: &Series| series.size() > ERRORS * series.error && !series.has_crosses;
        let is_small =
            |(part, size): (Part, f64)| size < SMALL_PART * largest(sizes) && self.of_part(part).any(is_signal);
        Part::BOTH.into_iter().zip(sizes).any(is_small)
    }

    /// Draws all but the legend. If one part is small, the imaginary one has an axis at the right.
    pub(super) fn draw(&self, canvas: &mut Canvas, area: Area) {
        let margin = if self.series.iter().all(|series| series.is_line) { 0.0 } else { 0.02 };
        let across = self.series.iter().flat_map(|series| &series.points).map(|point| point.0);
        let x = match self.ticks.len() {
            0 => Scale::fitting(across, self.is_log[0], [margin; 2]),
            count => Scale::of_things(count),
        };
        let has_two_axes = self.has_small_part();
        let upward = |part: Part| {
            let own = self.series.iter().filter(|series| series.part == part || !has_two_axes);
            Scale::fitting(own.flat_map(|series| &series.points).map(|point| point.1), self.is_log[1], [0.05; 2])
        };
        let [left, right] = Part::BOTH.map(upward);
        let beside = if has_two_axes { label_width(&right) + 16.0 } else { 20.0 };
        let frame = area.inset([(label_width(&left) + 36.0).max(72.0), 28.0, beside, 52.0]);

        draw_axes(canvas, frame, [&x, &left], [&self.names[0], &self.names[1]], true);
        self.draw_named_ticks(canvas, frame, &x);
        let above = |share: f64| [frame.at([share, 1.0])[0], frame.top - 14.0];
        let mut room = frame.width;
        if has_two_axes {
            draw_right_axis(canvas, frame, &right);
            canvas.text(above(0.0), "← Re", TICK, Anchor::Start);
            canvas.text(above(1.0), "Im →", TICK, Anchor::End);
            room -= 2.0 * text_width("Im → ", TICK);
        }
        canvas.fitted_text(above(0.5), &self.title, LABEL, Anchor::Middle, room);
        for (number, series) in self.series.iter().enumerate() {
            let y = if series.part == Part::Real { &left } else { &right };
            let placed: Vec<Point> = series.points.iter().map(|&(a, b)| frame.at([x.place(a), y.place(b)])).collect();
            series.pen(number).draw(canvas, &placed);
        }
        canvas.line(frame.outline(), INK, 1.0);
    }
}
