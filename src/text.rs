//! Text files and numbers as people and their programs save them.

use crate::error::{Error, Result, excerpt};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

/// Reads a text file of at most `limit` bytes, in UTF-8, UTF-16 or a Windows code page.
pub fn read(path: &Path, limit: usize) -> Result<String> {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    file.map_err(|cause| Error::file("read", path, cause).help("check the path"))?;
    if bytes.len() > limit {
        return Err(Error::input(format!("{} is larger than the limit of {limit} bytes", path.display()))
            .help("check that it is the right file"));
    }
    decode(&bytes).ok_or_else(|| {
        Error::input(format!("{} is not a text file", path.display())).help("save it as plain text or CSV, in UTF-8")
    })
}

fn decode(bytes: &[u8]) -> Option<String> {
    let zeros_at = |start: usize| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let is_kana = |c: char| ('\u{3041}'..='\u{30ff}').contains(&c);
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros_at(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros_at(0) > bytes.len() / 4 => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // The second byte of a Japanese character may look like a backslash or a separator.
        None if SHIFT_JIS
            .decode_without_bom_handling_and_without_replacement(bytes)
            .is_some_and(|text| text.contains(is_kana)) =>
        {
            SHIFT_JIS
        }
        None => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    (!text.contains('\0')).then(|| text.into())
}

/// The text with `\n` at the end of each line, and without byte-order marks or Markdown fences.
pub fn unify(text: &str) -> String {
    let text = text.replace('\u{feff}', "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    text.split('\n').map(|line| if line.starts_with("```") { "" } else { line }).collect::<Vec<_>>().join("\n")
}

/// The plain character for a typographic minus or space.
pub fn plain(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2013}' | '\u{2011}' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => ' ',
        _ => c,
    }
}

/// A number with a decimal point, and an exponent in the style of C, Fortran (`1.0D-3`) or
/// Mathematica (`1.0*^-3`), or as it is printed (`5×10⁻³`).
pub fn parse_number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| {
        let text: String = text.chars().map(plain).collect();
        text.trim().replace(['d', 'D'], "e").replace("*^", "e").parse().ok().or_else(|| parse_printed(&text))
    })
}

/// The raised digits from 0 to 9, and then the raised signs.
pub const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/// The factor of text such as `5 x 10` or `-10`.
fn factor_of_ten(text: &str) -> Option<&str> {
    match text.trim().strip_suffix("10")?.trim_end() {
        "" | "+" => Some("1"),
        "-" => Some("-1"),
        front => Some(front.strip_suffix(['×', 'x', 'X', '*', '·', '⋅', '∙'])?.trim_end()),
    }
}

/// A power of ten with any factor before it. Its exponent is raised, or follows a `^`.
fn parse_printed(text: &str) -> Option<f64> {
    let lowered =
        |c: char| RAISED.chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let at = text.find(|c: char| c == '^' || RAISED.contains(c))?;
    let exponent: String = text[at..].trim_start_matches('^').trim().chars().map(lowered).collect();
    // A raised digit may follow a plain minus, where the font has no raised one.
    let (front, sign) = text[..at].strip_suffix('-').map_or((&text[..at], ""), |front| (front, "-"));
    format!("{}e{sign}{exponent}", factor_of_ten(front)?).parse().ok()
}

/// Refuses text such as `10-3` or `5x10-3`: a power of ten whose exponent fell to the line as it was copied.
pub fn refuse_fallen_exponent(text: &str) -> Result<()> {
    let text: String = text.trim().chars().map(plain).collect();
    let Some(at) = text.rfind(['-', '+']) else { return Ok(()) };
    let factor = factor_of_ten(&text[..at]).and_then(|factor| factor.replace(',', ".").parse::<f64>().ok());
    let Some((factor, exponent)) = factor.zip(text[at..].replace(' ', "").parse::<i16>().ok()) else { return Ok(()) };
    Err(Error::input(format!("{} looks like a power of ten whose exponent is no longer raised", excerpt(&text)))
        .help(format!("write {factor}e{exponent}, or else the result of the sum")))
}

/// Whether text such as `1,250` or `1.250` could as well be a whole number with its thousands marked.
pub fn could_be_thousands(text: &str, mark: char) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = text.trim().trim_start_matches(['+', '-']).split_once(mark);
    parts.is_some_and(|(high, low)| {
        (1..=3).contains(&high.len()) && !high.starts_with('0') && low.len() == 3 && is_digits(high) && is_digits(low)
    })
}

/// The shortest text that reads back as `number`.
pub fn exact(number: f64) -> String {
    match number {
        _ if number.is_nan() => "nan".into(),
        _ if number == 0.0 || (1e-4..1e15).contains(&number.abs()) => format!("{}", number + 0.0),
        _ => format!("{number:e}"),
    }
}

/// The short decimal that `x` is but for the round-off of a conversion, so that 20 mm over 2.5 um is 8000.
pub fn rounded(x: f64) -> f64 {
    let short: f64 = format!("{x:.13e}").parse().unwrap_or(x);
    if (short - x).abs() <= 2.0 * f64::EPSILON * x.abs() { short } else { x }
}
