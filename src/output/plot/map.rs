//! Filled contours of a field on the plane, under the lines of a vector field.

use super::canvas::{Anchor, Area, Canvas, Colour, INK, Point, Shape, WHITE, circle};
use super::field::{Layout, Plane};
use super::labels;
use super::raster::DENSITY;
use super::scale::{LABEL, Scale, TICK, draw_axes, label_width};
use super::streamlines::trace;
use crate::numerics::largest;
use crate::output::files::dataset::{Group, Variable};
use tiny_skia::{ColorU8, Pixmap};

/// Blue to red through white, and white to green; both light enough to carry dark lines.
const SIGNED: [Colour; 5] = [[52, 116, 180], [150, 194, 224], [248, 248, 248], [244, 170, 132], [196, 60, 52]];
const UNSIGNED: [Colour; 5] = [[253, 253, 232], [214, 236, 180], [140, 208, 184], [76, 172, 192], [58, 124, 184]];
const SOLID: Colour = [190, 190, 190];
const BANDS: usize = 17;

#[derive(Clone, Debug)]
pub struct Map {
    title: String,
    /// The scalar's name, with its unit if it is in SI.
    label: String,
    is_signed: bool,
    plane: Plane,
    scalar: Vec<f64>,
    vector: Vec<f64>,
    /// Smaller vectors are error, and get no lines.
    noise: f64,
}

/// The values of a variable of this rank, or zeros if they are no larger than their error.
pub fn significant(variable: Option<&Variable>, rank: usize) -> Option<Vec<f64>> {
    let variable = variable.filter(|variable| variable.rank == rank)?;
    let mut values = variable.values.real_parts();
    if is_noise(largest(values.iter().copied()), variable.error()) {
        values.fill(0.0);
    }
    Some(values)
}

/// Whether a field of this size is only round-off or discretisation error about zero.
pub fn is_noise(size: f64, error: f64) -> bool {
    size <= 3.0 * error && (size < 1e-7 || size < 1e-4 * error) || size == 0.0
}

impl Map {
    /// The `scalar`, in the unit of the array `name`, under the lines of the array `vector` if there is one.
    fn new(group: &Group, geometry: &str, name: &str, scalar: Vec<f64>, vector: Option<&str>) -> Option<Self> {
        let plane = Plane::new(group, geometry)?;
        let vector = match vector {
            Some(vector) => significant(group.variable(vector), 3)?,
            None => vec![0.0; 3 * scalar.len()],
        };
        let noise = 1e-9 * largest(vector.iter().copied());
        let variable = group.variable(name)?;
        let is_signed = variable.rank == 2;
        let label = if is_signed { labels::with_unit(variable) } else { variable.label(&format!("|{name}|")) };
        let factor = variable.shown().0;
        let scalar = scalar.into_iter().map(|value| factor * value).collect();
        Some(Self { title: String::new(), label, is_signed, plane, scalar, vector, noise })
    }

    pub fn of_field(group: &Group, geometry: &str, name: &str) -> Option<Self> {
        Self::new(group, geometry, name, significant(group.variable(name), 2)?, None)
    }

    pub fn of_temperature(group: &Group, geometry: &str) -> Option<Self> {
        let map = Self::new(group, geometry, "T", significant(group.variable("T"), 2)?, Some("q"))?;
        Some(map.titled("temperature and heat-flux lines"))
    }

    pub fn of_speed(group: &Group, geometry: &str) -> Option<Self> {
        let speeds =
            significant(group.variable("v"), 3)?.chunks_exact(3).map(|v| v[0].hypot(v[1]).hypot(v[2])).collect();
        Some(Self::new(group, geometry, "v", speeds, Some("v"))?.titled("speed and streamlines"))
    }

    pub fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Whether its colours would show nothing.
    pub fn is_blank(&self) -> bool {
        self.scalar.iter().all(|&value| value == 0.0)
    }

    /// Fills the frame with the colours of the scalar, and returns their scale and palette.
    fn fill(&self, canvas: &mut Canvas, frame: Area, to_plane: &dyn Fn(Point) -> Point) -> (Scale, Vec<Colour>) {
        let [columns, rows] = [frame.width, frame.height].map(|length| (DENSITY * length).ceil().max(1.0) as usize);
        let centre = |k: usize| {
            frame.at([((k % columns) as f64 + 0.5) / columns as f64, 1.0 - ((k / columns) as f64 + 0.5) / rows as f64])
        };
        let values: Vec<Option<f64>> =
            (0..columns * rows).map(|k| self.plane.scalar(&self.scalar, to_plane(centre(k)))).collect();
        let size = largest(values.iter().flatten().copied());
        let (size, is_signed) = (if size.is_normal() { size } else { 1.0 }, self.is_signed);
        let scale = Scale::linear([if is_signed { -size } else { 0.0 }, size]);
        let anchors = if is_signed { SIGNED } else { UNSIGNED };
        let colour = |band: usize| {
            let place = 4.0 * band as f64 / (BANDS - 1) as f64;
            let (k, t) = ((place as usize).min(3), place - place.floor().min(3.0));
            [0, 1, 2].map(|c| (f64::from(anchors[k][c]) * (1.0 - t) + f64::from(anchors[k + 1][c]) * t).round() as u8)
        };
        let palette: Vec<Colour> = (0..BANDS).map(colour).collect();
        if let Some(mut pixels) = Pixmap::new(columns as u32, rows as u32) {
            for (pixel, value) in pixels.pixels_mut().iter_mut().zip(values) {
                let [red, green, blue] =
                    value.map_or(WHITE, |value| palette[((scale.place(value) * BANDS as f64) as usize).min(BANDS - 1)]);
                *pixel = ColorU8::from_rgba(red, green, blue, 255).premultiply();
            }
            canvas.shapes.push(Shape::Image { area: frame, pixels });
        }
        (scale, palette)
    }

    fn draw_lines(&self, canvas: &mut Canvas, frame: Area, to_plane: &dyn Fn(Point) -> Point, stretch: f64) -> bool {
        let direction = |at: Point| {
            let [x, y] = self.plane.vector(&self.vector, to_plane(at))?;
            let length = x.hypot(stretch * y);
            (x.hypot(y) > self.noise).then_some([x / length, -stretch * y / length])
        };
        let is_mirrored = self.plane.layout == Layout::Meridian;
        let mut lines = trace(Area { height: frame.height * if is_mirrored { 0.5 } else { 1.0 }, ..frame }, &direction);
        let mirror = |line: &Vec<Point>| line.iter().map(|&[x, y]| [x, 2.0 * frame.top + frame.height - y]).collect();
        lines.extend(lines.iter().filter(|_| is_mirrored).map(mirror).collect::<Vec<_>>());
        for line in &lines {
            let (at, next) = (line[line.len() / 2], line[line.len() / 2 + 1]);
            let corner = |ahead: f64, aside: f64| {
                [
                    at[0] + ahead * (next[0] - at[0]) - aside * (next[1] - at[1]),
                    at[1] + ahead * (next[1] - at[1]) + aside * (next[0] - at[0]),
                ]
            };
            canvas.line(line.iter().step_by(4).chain(line.last()).copied().collect(), INK, 0.8);
            canvas.polygon(vec![corner(4.0, 0.0), corner(-3.0, 2.6), corner(-3.0, -2.6)], INK);
        }
        !lines.is_empty()
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Area) {
        let window = self.plane.window();
        let ([x, y], [across, up]) = (window.map(Scale::linear), window.map(|[from, to]| to - from));
        let room = area.inset([label_width(&y) + 34.0, 28.0, 96.0, 52.0]);
        // True to shape, unless a strip is too long or too tall for that.
        let aspect = if self.plane.layout == Layout::Strip { (across / up).clamp(1.0, 1.6) } else { across / up };
        let height = room.height.min(room.width / aspect);
        let spare = [0.5 * (room.width - aspect * height), 0.5 * (room.height - height)];
        let frame = room.inset([spare[0], spare[1], spare[0], spare[1]]);
        let to_plane = |[a, b]: Point| {
            [window[0][0] + across * (a - frame.left) / frame.width, window[1][1] - up * (b - frame.top) / frame.height]
        };

        let (scale, palette) = self.fill(canvas, frame, &to_plane);
        let has_lines = self.draw_lines(canvas, frame, &to_plane, across / up / aspect);
        if self.plane.layout != Layout::Strip {
            let wall = |r: f64| circle(frame.at([0.5, 0.5]), r * frame.width / across, 72);
            let [from, to] = [self.plane.radii[0], self.plane.radii[self.plane.radii.len() - 1]];
            canvas.polygon(wall(from), SOLID);
            let walls = std::iter::once(from).chain((!self.plane.is_open).then_some(to));
            for r in walls.filter(|&r| r > 0.0 && r < window[1][1]) {
                canvas.line(wall(r), INK, 1.5);
            }
        }
        let names = self.plane.names.map(|name| format!("{name}{}", self.plane.unit));
        draw_axes(canvas, frame, [&x, &y], [&names[0], &names[1]], false);
        canvas.line(frame.outline(), INK, 1.0);
        let title = if has_lines { &self.title } else { self.title.split(" and ").next().unwrap_or_default() };
        canvas.fitted_text([frame.at([0.5, 1.0])[0], frame.top - 14.0], title, LABEL, Anchor::Middle, frame.width);

        let bar = Area { left: frame.left + frame.width + 14.0, width: 12.0, ..frame };
        for (band, colour) in palette.into_iter().enumerate() {
            canvas.polygon(bar.inset([0.0, 0.0, 0.0, bar.height * band as f64 / BANDS as f64]).outline(), colour);
        }
        canvas.line(bar.outline(), INK, 1.0);
        for (value, label) in scale.ticks(7.0) {
            let [a, b] = bar.at([1.0, scale.place(value)]);
            canvas.line(vec![[a, b], [a + 3.0, b]], INK, 1.0);
            canvas.text([a + 6.0, b], &label, TICK, Anchor::Start);
        }
        canvas.text([bar.left - 4.0, bar.top - 14.0], &self.label, LABEL, Anchor::Start);
    }
}
