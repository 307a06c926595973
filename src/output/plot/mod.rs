//! Pictures as SVG and PNG. They need no system font, and their colours suit colour-blind readers.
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
mod field;
mod map;
mod raster;
mod records;
mod scale;
mod streamlines;
mod svg;
mod symbols;

use super::Format;
use super::files::{atomic, plane};
use crate::case::Solution;
use crate::error::Result;
use canvas::{Anchor, Area, Canvas};
pub use chart::{Chart, Series};
use map::Map;
pub(super) use records::{of_record, of_verification};
use std::path::Path;

/// The size of a panel, in the units of a canvas.
const PANEL: [f64; 2] = [480.0, 360.0];
const TITLE_LINE: f64 = 26.0;

#[derive(Clone, Debug)]
enum Panel {
    Chart(Chart),
    Map(Box<Map>),
}

/// A title above rows of panels.
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure {
    title: String,
    panels: Vec<Panel>,
    columns: Option<usize>,
}

impl Figure {
    /// An empty figure. Its title may have several lines.
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), panels: Vec::new(), columns: None }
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
        let map = Map::of_temperature(&plane::group(solution)?, solution.domain().geometry.name());
        self.panels.extend(map.map(|map| Panel::Map(Box::new(map.titled(title)))));
        Ok(self)
    }

    /// Sets the number of panels in a row.
    pub fn columns(self, columns: usize) -> Self {
        Self { columns: Some(columns), ..self }
    }

    fn draw(&self) -> Canvas {
        let count = self.panels.len().max(1);
        let columns = self.columns.unwrap_or(if count > 4 || count == 3 { 3 } else { 2 }).clamp(1, count);
        let lines: Vec<&str> = self.title.lines().take(3).collect();
        let top = 8.0 + TITLE_LINE * lines.len() as f64;
        let mut canvas = Canvas::new(PANEL[0] * columns as f64, top + PANEL[1] * count.div_ceil(columns) as f64);
        for (k, line) in lines.into_iter().enumerate() {
            canvas.fitted_text(
                [0.5 * canvas.width, 20.0 + TITLE_LINE * k as f64],
                line,
                if k == 0 { 19.0 } else { 14.0 },
                Anchor::Middle,
                canvas.width - 20.0,
            );
        }
        for (k, panel) in self.panels.iter().enumerate() {
            let area = Area {
                left: PANEL[0] * (k % columns) as f64,
                top: top + PANEL[1] * (k / columns) as f64,
                width: PANEL[0],
                height: PANEL[1],
            };
            match panel {
                Panel::Chart(chart) => chart.draw(&mut canvas, area),
                Panel::Map(map) => map.draw(&mut canvas, area),
            }
        }
        if self.panels.is_empty() {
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

    /// Writes an `.svg` or a `.png` file, whole or not at all.
    ///
    /// # Errors
    /// If the ending is neither, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (format, canvas) = (Format::of(path.as_ref(), Format::Png)?, self.draw());
        atomic::write(path.as_ref(), |out| {
            if format == Format::Svg { svg::write(out, &canvas) } else { out.write_all(&raster::png(&canvas)?) }
        })
    }
}
