//! Writes a canvas as SVG. Text stays text, and a map's colours are one embedded PNG.

use super::canvas::{Anchor, BASELINE, Canvas, Colour, INK, Point, Shape};
use crate::output::files::xdmf::escape;
use base64::prelude::{BASE64_STANDARD, Engine};
use std::io::{self, Write};

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn list(points: &[Point]) -> String {
    let mut points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    points.dedup();
    points.join(" ")
}

pub fn write(out: &mut dyn Write, canvas: &Canvas) -> io::Result<()> {
    let Canvas { width, height, .. } = canvas;
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#)?;
    write!(out, r#" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#)?;
    writeln!(out, r#" font-family="DejaVu Sans,Verdana,sans-serif" fill="{}" stroke-linejoin="round">"#, hex(INK))?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    for shape in &canvas.shapes {
        match shape {
            Shape::Line { points, colour, width, dashes } => {
                let dashes: Vec<String> = dashes.iter().map(f32::to_string).collect();
                let dashes = if dashes.is_empty() {
                    String::new()
                } else {
                    format!(r#" stroke-dasharray="{}""#, dashes.join(" "))
                };
                writeln!(
                    out,
                    r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width}"{dashes}/>"#,
                    list(points),
                    hex(*colour)
                )?;
            }
            Shape::Polygon { points, colour } => {
                writeln!(out, r#"<polygon points="{}" fill="{}"/>"#, list(points), hex(*colour))?
            }
            Shape::Text { at: [x, y], text, size, anchor } => {
                let turn = if *anchor == Anchor::Upright {
                    format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#)
                } else {
                    String::new()
                };
                let anchor = match anchor {
                    Anchor::Start => "start",
                    Anchor::End => "end",
                    Anchor::Middle | Anchor::Upright => "middle",
                };
                writeln!(
                    out,
                    r#"<text x="{x:.1}" y="{:.1}" font-size="{size:.1}" text-anchor="{anchor}"{turn}>{}</text>"#,
                    y + BASELINE * size,
                    escape(text)
                )?;
            }
            Shape::Image { area, pixels } => {
                let data = BASE64_STANDARD.encode(super::raster::encode(pixels)?);
                let place = format!(
                    r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#,
                    area.left, area.top, area.width, area.height
                );
                writeln!(
                    out,
                    r#"<image {place} preserveAspectRatio="none" xlink:href="data:image/png;base64,{data}"/>"#
                )?;
            }
        }
    }
    writeln!(out, "</svg>")
}
