//! Writes a canvas as one page of PDF 1.4, which every LaTeX engine includes. Lines are vectors, text stays text in
//! an embedded part of the built-in font, and a map's colours are one image. The objects are those of ISO 32000-1.

use super::canvas::{Anchor, BASELINE, Canvas, Colour, FONTS, INK, Point, Shape, WHITE};
use super::symbols::Run;
use miniz_oxide::deflate::compress_to_vec_zlib;
use std::io;
use subsetter::GlyphRemapper;
use tiny_skia::Pixmap;

/// Points per unit of the canvas, so that the page has the size of the SVG.
const POINTS: f64 = 0.75;
/// The PostScript names of [`FONTS`].
const FONT_NAMES: [&str; 2] = ["DejaVuSans", "DejaVuSans-Oblique"];
/// zlib's usual level.
const COMPRESSION: u8 = 6;
/// The most entries in one block of a CMap.
const CMAP_BLOCK: usize = 100;

/// The numbered objects of a file.
#[derive(Default)]
struct Objects(Vec<Vec<u8>>);

impl Objects {
    /// Adds an object, and returns a reference to it.
    fn add(&mut self, body: impl Into<Vec<u8>>) -> String {
        self.0.push(body.into());
        format!("{} 0 R", self.0.len())
    }

    fn add_stream(&mut self, entries: &str, data: &[u8]) -> String {
        let data = compress_to_vec_zlib(data, COMPRESSION);
        let head = format!("<< {entries} /Filter /FlateDecode /Length {} >>\nstream\n", data.len());
        self.add([head.as_bytes(), &data, b"\nendstream"].concat())
    }

    fn add_image(&mut self, pixels: &Pixmap) -> String {
        let size = format!("/Width {} /Height {}", pixels.width(), pixels.height());
        let entries = format!("/Subtype /Image {size} /ColorSpace /DeviceRGB /BitsPerComponent 8");
        self.add_stream(&entries, &super::raster::opaque(pixels))
    }

    /// A font with the glyphs of these `letters` only. Each letter's code is its place among them, from 1.
    /// One that the font lacks shows as a box, and is still found by a search.
    fn add_font(&mut self, number: usize, letters: &[char]) -> io::Result<String> {
        let font = &FONTS[number];
        let glyphs: Vec<_> = letters.iter().map(|&letter| font.glyph_index(letter).unwrap_or_default()).collect();
        let mut kept = GlyphRemapper::new();
        let places = std::iter::once(0).chain(glyphs.iter().map(|glyph| kept.remap(glyph.0)));
        let places: Vec<u8> = places.flat_map(u16::to_be_bytes).collect();
        let program = subsetter::subset(font.raw_face().data, 0, &kept).map_err(io::Error::other)?;
        let name = format!("{}+{}", subset_tag(&program), FONT_NAMES[number]);

        // A font's measures are in thousandths of its size.
        let measure = |units: f64| format!("{:.2}", 1000.0 * units / f64::from(font.units_per_em()));
        let widths = glyphs.iter().map(|&glyph| measure(font.glyph_hor_advance(glyph).map_or(0.0, f64::from)));
        let widths = widths.collect::<Vec<_>>().join(" ");
        let bounds = font.global_bounding_box();
        let bounds = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(|x| measure(x.into())).join(" ");
        let [ascent, descent] = [font.ascender(), font.descender()].map(|x| measure(x.into()));

        let program = self.add_stream(&format!("/Length1 {}", program.len()), &program);
        let descriptor = self.add(format!(
            "<< /Type /FontDescriptor /FontName /{name} /Flags 4 /FontBBox [{bounds}] /ItalicAngle {} \
             /Ascent {ascent} /Descent {descent} /CapHeight {ascent} /StemV 80 /FontFile2 {program} >>",
            font.italic_angle()
        ));
        let places = self.add_stream("", &places);
        let glyphs = self.add(format!(
            "<< /Type /Font /Subtype /CIDFontType2 /BaseFont /{name} /FontDescriptor {descriptor} /W [1 [{widths}]] \
             /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> /CIDToGIDMap {places} >>"
        ));
        let meanings = self.add_stream("", to_unicode(letters).as_bytes());
        Ok(self.add(format!(
            "<< /Type /Font /Subtype /Type0 /BaseFont /{name} /Encoding /Identity-H \
             /DescendantFonts [{glyphs}] /ToUnicode {meanings} >>"
        )))
    }

    /// The file of one page with these `entries`: every object, and then the table of their places.
    fn finish(mut self, entries: &str) -> Vec<u8> {
        let page = self.add(format!("<< /Type /Page /Parent {} 0 R {entries} >>", self.0.len() + 2));
        let pages = self.add(format!("<< /Type /Pages /Kids [{page}] /Count 1 >>"));
        let catalogue = self.add(format!("<< /Type /Catalog /Pages {pages} >>"));

        // The second line tells programs that the file is binary.
        let mut bytes = b"%PDF-1.4\n%\x80\x80\x80\x80\n".to_vec();
        let count = self.0.len() + 1;
        let mut table = format!("xref\n0 {count}\n0000000000 65535 f \n");
        for (number, body) in (1..).zip(&self.0) {
            table += &format!("{:010} 00000 n \n", bytes.len());
            bytes.extend([format!("{number} 0 obj\n").as_bytes(), body, b"\nendobj\n"].concat());
        }
        table += &format!("trailer\n<< /Size {count} /Root {catalogue} >>\nstartxref\n{}\n%%EOF\n", bytes.len());
        bytes.extend(table.bytes());
        bytes
    }
}

/// Six capitals that tell one part of a font from another, so that a paper with several figures keeps them apart.
fn subset_tag(program: &[u8]) -> String {
    const TAGS: u64 = 26_u64.pow(6);
    let hash = program.iter().fold(0, |hash, &byte| (257 * hash + u64::from(byte)) % TAGS);
    (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect()
}

/// The CMap from codes to letters, by which a reader copies and searches.
fn to_unicode(letters: &[char]) -> String {
    let entry = |(code, letter): (usize, &char)| {
        let units: String = letter.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("{unit:04X}")).collect();
        format!("<{code:04X}> <{units}>\n")
    };
    let entries: Vec<String> = (1..).zip(letters).map(entry).collect();
    let block = |block: &[String]| format!("{} beginbfchar\n{}endbfchar\n", block.len(), block.concat());
    let blocks: String = entries.chunks(CMAP_BLOCK).map(block).collect();
    format!(
        "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n\
         /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n\
         /CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n\
         1 begincodespacerange\n<0000> <FFFF>\nendcodespacerange\n\
         {blocks}endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n"
    )
}

fn shares(colour: Colour) -> String {
    colour.map(|part| format!("{:.3}", f64::from(part) / 255.0)).join(" ")
}

fn path(points: &[Point]) -> String {
    let step = |(k, [x, y]): (usize, &Point)| format!("{x:.2} {y:.2} {} ", if k == 0 { 'm' } else { 'l' });
    points.iter().enumerate().map(step).collect()
}

/// The letters that have been set in each font.
type Letters = [Vec<char>; 2];

fn code(known: &mut Vec<char>, letter: char) -> String {
    if !known.contains(&letter) {
        known.push(letter);
    }
    format!("{:04X}", 1 + known.iter().take_while(|&&own| own != letter).count())
}

fn text(letters: &mut Letters, [x, y]: Point, runs: &[Run], size: f64, anchor: Anchor) -> String {
    // The matrix turns the letters upright again, since y grows downward.
    let turn = if anchor == Anchor::Upright { "0 -1 -1 0" } else { "1 0 0 -1" };
    let start = -anchor.share() * size * runs.iter().map(Run::width).sum::<f64>();
    let mut text = format!("{} rg BT {turn} {x:.2} {y:.2} Tm {start:.2} {:.2} Td", shares(INK), -BASELINE * size);
    for run in runs {
        let font = usize::from(run.is_italic);
        let codes: String = run.text.chars().map(|letter| code(&mut letters[font], letter)).collect();
        text += &format!(" /F{font} {:.3} Tf {:.2} Ts <{codes}> Tj", size * run.size(), -size * run.drop());
    }
    text + " ET"
}

pub fn pdf(canvas: &Canvas) -> io::Result<Vec<u8>> {
    let (width, height) = (POINTS * canvas.width, POINTS * canvas.height);
    let mut objects = Objects::default();
    let mut letters = Letters::default();
    let mut images = String::new();
    let mut steps = vec![
        format!("{} rg 0 0 {width} {height} re f", shares(WHITE)),
        format!("{POINTS} 0 0 -{POINTS} 0 {height} cm 1 j"),
    ];
    for (number, shape) in canvas.shapes.iter().enumerate() {
        steps.push(match shape {
            Shape::Line { points, .. } | Shape::Polygon { points, .. } if points.is_empty() => continue,
            Shape::Line { points, colour, width, dashes } => {
                let dashes: Vec<String> = dashes.iter().map(f32::to_string).collect();
                format!("{} RG {width} w [{}] 0 d {}S", shares(*colour), dashes.join(" "), path(points))
            }
            Shape::Polygon { points, colour } => format!("{} rg {}f", shares(*colour), path(points)),
            Shape::Text { at, runs, size, anchor } => text(&mut letters, *at, runs, *size, *anchor),
            Shape::Image { area, pixels } => {
                images += &format!("/I{number} {} ", objects.add_image(pixels));
                let [left, bottom] = area.at([0.0, 0.0]);
                format!("q {:.2} 0 0 {:.2} {left:.2} {bottom:.2} cm /I{number} Do Q", area.width, -area.height)
            }
        });
    }

    let mut fonts = String::new();
    for (number, letters) in letters.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
        fonts += &format!("/F{number} {} ", objects.add_font(number, letters)?);
    }
    let contents = objects.add_stream("", steps.join("\n").as_bytes());
    let resources = format!("<< /Font << {fonts}>> /XObject << {images}>> >>");
    Ok(objects.finish(&format!("/MediaBox [0 0 {width} {height}] /Resources {resources} /Contents {contents}")))
}
