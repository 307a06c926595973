//! Writes a canvas as PNG, with text drawn from the outlines of the built-in font.

use super::canvas::{Anchor, BASELINE, Canvas, Colour, INK, Point, Shape};
use super::symbols::Run;
use std::io;
use tiny_skia::{
    Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke, StrokeDash, Transform,
};

/// Pixels per unit of the canvas.
pub const DENSITY: f64 = 1.5;

struct Outline(PathBuilder);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

fn paint([red, green, blue]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn path(points: &[Point]) -> Option<Path> {
    let ([x, y], rest) = points.split_first()?;
    let mut builder = PathBuilder::new();
    builder.move_to(*x as f32, *y as f32);
    rest.iter().for_each(|&[x, y]| builder.line_to(x as f32, y as f32));
    builder.finish()
}

fn draw_text(pixels: &mut Pixmap, page: Transform, [x, y]: Point, runs: &[Run], size: f64, anchor: Anchor) {
    let turned = page.pre_translate(x as f32, y as f32).pre_rotate(if anchor == Anchor::Upright { -90.0 } else { 0.0 });
    let mut start = -anchor.share() * runs.iter().map(Run::width).sum::<f64>();
    for run in runs {
        let font = run.font();
        let scale = (size * run.size()) as f32 / f32::from(font.units_per_em());
        let origin = turned.pre_translate((start * size) as f32, ((BASELINE + run.drop()) * size) as f32);
        let mut pen = origin.pre_scale(scale, -scale);
        for glyph in run.text.chars().map(|c| font.glyph_index(c).unwrap_or_default()) {
            let mut outline = Outline(PathBuilder::new());
            font.outline_glyph(glyph, &mut outline);
            if let Some(path) = outline.0.finish() {
                pixels.fill_path(&path, &paint(INK), FillRule::Winding, pen, None);
            }
            pen = pen.pre_translate(font.glyph_hor_advance(glyph).map_or(0.0, f32::from), 0.0);
        }
        start += run.width();
    }
}

/// The red, green and blue of each pixel.
pub fn opaque(pixels: &Pixmap) -> Vec<u8> {
    pixels.data().chunks_exact(4).flat_map(|pixel| &pixel[..3]).copied().collect()
}

/// An opaque image as a PNG file.
pub fn encode(pixels: &Pixmap) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Best);
    encoder.set_filter(png::FilterType::NoFilter);
    encoder.write_header()?.write_image_data(&opaque(pixels))?;
    Ok(bytes)
}

pub fn png(canvas: &Canvas) -> io::Result<Vec<u8>> {
    let mut pixels = Pixmap::new((DENSITY * canvas.width) as u32, (DENSITY * canvas.height) as u32)
        .ok_or_else(|| io::Error::other("the picture is too large"))?;
    pixels.fill(Color::WHITE);
    let page = Transform::from_scale(DENSITY as f32, DENSITY as f32);
    for shape in &canvas.shapes {
        match shape {
            Shape::Line { points, colour, width, dashes } => {
                let stroke = Stroke {
                    width: *width as f32,
                    line_join: LineJoin::Round,
                    dash: StrokeDash::new(dashes.to_vec(), 0.0),
                    ..Stroke::default()
                };
                path(points)
                    .into_iter()
                    .for_each(|path| pixels.stroke_path(&path, &paint(*colour), &stroke, page, None));
            }
            Shape::Polygon { points, colour } => path(points)
                .into_iter()
                .for_each(|path| pixels.fill_path(&path, &paint(*colour), FillRule::Winding, page, None)),
            Shape::Text { at, runs, size, anchor } => draw_text(&mut pixels, page, *at, runs, *size, *anchor),
            Shape::Image { area, pixels: image } => {
                let placed = page
                    .pre_translate(area.left as f32, area.top as f32)
                    .pre_scale(area.width as f32 / image.width() as f32, area.height as f32 / image.height() as f32);
                pixels.draw_pixmap(0, 0, image.as_ref(), &PixmapPaint::default(), placed, None);
            }
        }
    }
    encode(&pixels)
}
