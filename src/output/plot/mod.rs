//! Pictures as SVG, PNG and PDF. They need no system font, and their colours suit colour-blind readers.
//!
//! ```
//! use lr26::plot::{Chart, Figure, Series};
//!
//! let chart = Chart::new("Kn", "flow rate").log_x().with(Series::line("R26", [(0.1, 1.61), (1.0, 1.16)]));
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("flow.svg");
//! Figure::new("Poiseuille flow").with(chart).save(path)?;
//! # Ok::<(), lr26::Error>(())
//! ```

mod canvas;
mod chart;
mod choice;
mod duct;
mod field;
mod labels;
mod legend;
mod map;
mod pdf;
mod pen;
mod raster;
mod scale;
mod solution;
mod streamlines;
mod studies;
mod subtitle;
mod svg;
mod sweep;
mod symbols;
mod verification;

use super::files::dataset::Group;
use super::files::{atomic, plane};
use super::{Format, layout};
use crate::error::{Error, Result};
use crate::solution::Solution;
use canvas::{Anchor, Area, Canvas};
pub use chart::{Chart, Series};
pub use choice::Subject;
use legend::Legend;
use map::Map;
pub(super) use map::is_noise;
use std::path::Path;
pub(super) use verification::of_verification;

/// The size of a panel, in the units of a canvas.
const PANEL: [f64; 2] = [480.0, 360.0];
const TITLE_LINE: f64 = 26.0;
const SUBTITLE: f64 = 14.0;
/// The room beside a legend, and below the last one.
const MARGIN: f64 = 8.0;

/// The picture of a solution or a sweep, with the results or fields that were `asked` for, or else the usual ones.
pub(super) fn of_record(root: &Group, asked: &[&str]) -> Result<Figure> {
    match root.text("content").as_str() {
        _ if root.axes.is_empty() => Ok(Figure::new(&root.text("title"))),
        "sweep" => sweep::figure(root, asked),
        _ if root.text(layout::KIND) == layout::DUCT => duct::figure(root, asked),
        _ => solution::figure(root, asked),
    }
}

#[derive(Clone, Debug)]
enum Panel {
    Chart(Chart),
    Map(Box<Map>),
}

/// A title above rows of panels. Charts whose legends agree get one between them, at the bottom.
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure {
    title: String,
    /// What a reader must know of the case, such as `Kn = 0.1`. They make the subtitle.
    facts: Vec<String>,
    panels: Vec<Panel>,
    columns: Option<usize>,
}

impl Figure {
    /// An empty figure. Its title may have several lines.
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), facts: Vec::new(), panels: Vec::new(), columns: None }
    }

    /// An empty figure with the title of a case, and a subtitle.
    fn of_case(title: &str, facts: Vec<String>) -> Self {
        Self { facts, ..Self::new(title.replace('\n', " ").trim()) }
    }

    /// Adds a chart.
    pub fn with(mut self, chart: Chart) -> Self {
        self.panels.push(Panel::Chart(chart));
        self
    }

    /// Adds the plane of a solution: contours of its temperature under its heat-flux lines.
    ///
    /// # Errors
    /// If the plane has more points than the limit.
    pub fn with_temperature_map(mut self, title: &str, solution: &Solution) -> Result<Self> {
        let solution = solution.separable().ok_or_else(|| solution.case().refusal_of_ends("with_temperature_map"))?;
        let map = Map::of_temperature(&plane::group(solution)?, solution.domain().geometry.name());
        self.panels.extend(map.map(|map| Panel::Map(Box::new(map.titled(title)))));
        Ok(self)
    }

    /// Sets the number of panels in a row.
    pub fn columns(self, columns: usize) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// The legend of each panel, and that of the whole figure.
    fn legends(&self) -> (Vec<Legend>, Legend) {
        let of_panel = |panel: &Panel| if let Panel::Chart(chart) = panel { chart.legend() } else { Legend::default() };
        let own: Vec<Legend> = self.panels.iter().map(of_panel).collect();
        match Legend::shared(&own) {
            Some(shared) => (vec![Legend::default(); own.len()], shared),
            None => (own, Legend::default()),
        }
    }

    /// Draws the title, and returns its height.
    fn draw_title(&self, canvas: &mut Canvas) -> f64 {
        let room = canvas.width - 20.0;
        let mut height = MARGIN;
        let mut lines = self.title.lines();
        if let Some(first) = lines.next() {
            canvas.heading([0.5 * canvas.width, height + 12.0], first, 19.0, room);
            height += TITLE_LINE;
        }
        for line in lines.take(2).map(String::from).chain(subtitle::lines(&self.facts, SUBTITLE, room)) {
            canvas.fitted_text([0.5 * canvas.width, height + 12.0], &line, SUBTITLE, Anchor::Middle, room);
            height += TITLE_LINE;
        }
        height
    }

    fn draw(&self) -> Canvas {
        let count = self.panels.len().max(1);
        let columns = self.columns.unwrap_or(if count > 4 || count == 3 { 3 } else { 2 }).clamp(1, count);
        let mut canvas = Canvas::new(PANEL[0] * columns as f64, 0.0);
        let mut top = self.draw_title(&mut canvas);
        let (legends, shared) = self.legends();
        for (panels, legends) in self.panels.chunks(columns).zip(legends.chunks(columns)) {
            let mut below: f64 = 0.0;
            for (k, (panel, legend)) in panels.iter().zip(legends).enumerate() {
                let area = Area { left: PANEL[0] * k as f64, top, width: PANEL[0], height: PANEL[1] };
                match panel {
                    Panel::Chart(chart) => chart.draw(&mut canvas, area),
                    Panel::Map(map) => map.draw(&mut canvas, area),
                }
                let foot = area.inset([4.0 * MARGIN, PANEL[1], 0.0, 0.0]);
                legend.draw(&mut canvas, foot);
                below = below.max(legend.height(foot.width));
            }
            top += PANEL[1] + below;
        }
        let foot = Area { left: MARGIN, top, width: canvas.width - 2.0 * MARGIN, height: 0.0 };
        shared.draw(&mut canvas, foot);
        canvas.height = top + shared.height(foot.width) + MARGIN;
        if self.panels.is_empty() {
            canvas.height += PANEL[1];
            canvas.text(
                [0.5 * canvas.width, 0.5 * canvas.height],
                "Nothing to show: every value is zero or missing.",
                14.0,
                Anchor::Middle,
            );
        }
        canvas
    }

    /// The text of its `.svg` file.
    pub fn to_svg(&self) -> String {
        let mut bytes = Vec::new();
        svg::write(&mut bytes, &self.draw()).expect("memory takes any text");
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// The bytes of a file in the format that the ending of `path` names. Nothing is written.
    ///
    /// # Errors
    /// If the ending is not `.svg`, `.png` or `.pdf`, or the picture is too large.
    pub fn to_bytes(&self, path: impl AsRef<Path>) -> Result<Vec<u8>> {
        let bytes = match Format::of(path.as_ref(), Format::Pdf)? {
            Format::Svg => Ok(self.to_svg().into_bytes()),
            Format::Pdf => pdf::pdf(&self.draw()),
            _ => raster::png(&self.draw()),
        };
        bytes.map_err(|cause| Error::file("write", path.as_ref(), cause).help("draw fewer panels"))
    }

    /// Writes an `.svg`, a `.png` or a `.pdf` file, whole or not at all.
    ///
    /// # Errors
    /// If the ending is none of those, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let bytes = self.to_bytes(&path)?;
        atomic::write(path.as_ref(), |out| out.write_all(&bytes))
    }
}
