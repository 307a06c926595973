//! A drawing as a list of shapes, from which every file format is written.

use super::symbols::{Run, typeset};
use crate::error::excerpt;
use std::sync::LazyLock;
use tiny_skia::Pixmap;
use ttf_parser::Face;

pub type Point = [f64; 2];
pub type Colour = [u8; 3];

pub const INK: Colour = [30, 30, 30];
pub const FAINT: Colour = [228, 228, 228];
pub const WHITE: Colour = [255, 255, 255];

/// DejaVu Sans, upright and slanted, built into the program.
pub static FONTS: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
    [dejavu::sans::regular(), dejavu::sans::oblique()].map(|font| Face::parse(font, 0).expect("a built-in font"))
});
/// The size of a subscript, and how far it is lowered, over the size of its text. They are near TeX's.
const SUBSCRIPT_SIZE: f64 = 0.75;
const SUBSCRIPT_DROP: f64 = 0.22;

/// A rectangle; y grows downward.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    /// Without margins at the left, the top, the right and the bottom.
    pub fn inset(self, [left, top, right, bottom]: [f64; 4]) -> Self {
        Self {
            left: self.left + left,
            top: self.top + top,
            width: self.width - left - right,
            height: self.height - top - bottom,
        }
    }

    /// The point at these fractions of its width from the left, and of its height from the bottom.
    pub fn at(self, [x, y]: Point) -> Point {
        [self.left + x * self.width, self.top + (1.0 - y) * self.height]
    }

    pub fn outline(self) -> Vec<Point> {
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]].map(|corner| self.at(corner)).into()
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        (self.left..=self.left + self.width).contains(&x) && (self.top..=self.top + self.height).contains(&y)
    }
}

/// Where a text's point lies; it is always at half the height of a digit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// In the middle of a text that runs upward.
    Upright,
}

impl Anchor {
    /// The share of a text's width that lies before its point.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::End => 1.0,
            Self::Middle | Self::Upright => 0.5,
        }
    }
}

pub enum Shape {
    Line { points: Vec<Point>, colour: Colour, width: f64, dashes: &'static [f32] },
    Polygon { points: Vec<Point>, colour: Colour },
    Text { at: Point, runs: Vec<Run>, size: f64, anchor: Anchor },
    Image { area: Area, pixels: Pixmap },
}

pub struct Canvas {
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

/// From a text's point down to its baseline, in units of its size.
pub const BASELINE: f64 = 0.36;

/// The measures of a run are in units of the size of its text.
impl Run {
    pub fn font(&self) -> &'static Face<'static> {
        &FONTS[usize::from(self.is_italic)]
    }

    pub fn size(&self) -> f64 {
        if self.is_subscript { SUBSCRIPT_SIZE } else { 1.0 }
    }

    pub fn drop(&self) -> f64 {
        if self.is_subscript { SUBSCRIPT_DROP } else { 0.0 }
    }

    pub fn width(&self) -> f64 {
        let font = self.font();
        let advance = |c: char| font.glyph_hor_advance(font.glyph_index(c).unwrap_or_default()).map_or(0.0, f64::from);
        self.size() * self.text.chars().map(advance).sum::<f64>() / f64::from(font.units_per_em())
    }
}

/// The width of a label, once it is typeset.
pub fn text_width(text: &str, size: f64) -> f64 {
    size * typeset(&excerpt(text)).iter().map(Run::width).sum::<f64>()
}

pub fn circle([x, y]: Point, radius: f64, sides: usize) -> Vec<Point> {
    let angles = crate::numerics::linspace(0.0, std::f64::consts::TAU, sides + 1);
    angles.iter().map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, shapes: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, colour: Colour, width: f64) {
        self.shapes.push(Shape::Line { points, colour, width, dashes: &[] });
    }

    pub fn polygon(&mut self, points: Vec<Point>, colour: Colour) {
        self.shapes.push(Shape::Polygon { points, colour });
    }

    fn runs(&mut self, at: Point, runs: Vec<Run>, size: f64, anchor: Anchor, room: f64) {
        let width: f64 = runs.iter().map(Run::width).sum();
        if width > 0.0 {
            self.shapes.push(Shape::Text { at, runs, size: size.min(room / width), anchor });
        }
    }

    /// A label, with its symbols typeset.
    pub fn text(&mut self, at: Point, text: &str, size: f64, anchor: Anchor) {
        self.fitted_text(at, text, size, anchor, f64::INFINITY);
    }

    /// A label, made smaller if it is wider than `room`.
    pub fn fitted_text(&mut self, at: Point, text: &str, size: f64, anchor: Anchor, room: f64) {
        self.runs(at, typeset(&excerpt(text)), size, anchor, room);
    }

    /// The same for a text that stands as it was typed, about its middle.
    pub fn heading(&mut self, at: Point, text: &str, size: f64, room: f64) {
        self.runs(at, vec![Run::plain(&excerpt(text))], size, Anchor::Middle, room);
    }
}
