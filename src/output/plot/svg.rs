//! Writes a canvas as SVG. Text stays text, and a map's colours are one embedded PNG.

use super::canvas::{Anchor, BASELINE, Canvas, Colour, INK, Point, Shape};
use super::symbols::Run;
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

/// The content of a text element. Subscripts move by `dy`, since not every viewer knows `baseline-shift`.
fn spans(runs: &[Run], size: f64) -> String {
    let mut content = String::new();
    let mut drop = 0.0;
    for run in runs {
        let mut style = String::new();
        style.extend(run.is_italic.then_some(r#" font-style="oblique""#));
        style.extend(run.is_subscript.then(|| format!(r#" font-size="{:.1}""#, size * run.size())));
        style.extend((run.drop() != drop).then(|| format!(r#" dy="{:.1}""#, size * (run.drop() - drop))));
        drop = run.drop();
        let text = escape(&run.text);
        content += &if style.is_empty() { text } else { format!("<tspan{style}>{text}</tspan>") };
    }
    content
}

/// The attributes of a text in pieces. They keep its spaces, and give it whole to screen readers and searches.
fn joining(runs: &[Run]) -> String {
    let whole: String = runs.iter().map(|run| run.text.as_str()).collect();
    if runs.len() > 1 { format!(r#" xml:space="preserve" aria-label="{}""#, escape(&whole)) } else { String::new() }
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
            Shape::Text { at: [x, y], runs, size, anchor } => {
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
                    r#"<text x="{x:.1}" y="{:.1}" font-size="{size:.1}" text-anchor="{anchor}"{turn}{}>{}</text>"#,
                    y + BASELINE * size,
                    joining(runs),
                    spans(runs, *size)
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
