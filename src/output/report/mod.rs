//! What the command line prints: each report as text and as JSON.

mod coefficients;
mod derivation;
mod equations;
mod gas;
mod inputs;
pub mod json;
pub mod names;
mod page;
mod run;
mod studies;
mod verify;

use crate::case::Value;
use crate::setup::Reference;
use crate::solution::Estimate;
use std::fmt;

/// The most significant digits that a summary shows. JSON and the files hold them all.
const DIGITS: i32 = 12;
/// The same for a value in SI that rests on fitted data. Those have three or four.
const FITTED_DIGITS: i32 = 6;

/// `x` to this many significant digits, plain if its size allows.
pub fn significant(x: f64, digits: i32) -> String {
    let exponent = x.abs().log10().floor() as i32;
    match x {
        0.0 => "0".into(),
        _ if (-4..digits.max(6)).contains(&exponent) => format!("{x:.*}", (digits - 1 - exponent).max(0) as usize),
        _ => format!("{x:.*e}", (digits - 1) as usize),
    }
}

/// The same without trailing zeros.
pub fn short(x: f64, digits: i32) -> String {
    crate::text::exact(significant(x, digits).parse().unwrap_or(x))
}

/// A value, to the digits that its error leaves and one more. Round-off about zero shows as 0.
fn value(estimate: Estimate, is_complex: bool, most_digits: i32) -> String {
    let part = |x: f64| {
        let known = (x.abs() / estimate.error()).log10().floor().min(f64::from(DIGITS)) as i32;
        if x.abs() <= estimate.error().min(1e-12) {
            "0".into()
        } else {
            significant(x, (known + 2).clamp(2, most_digits))
        }
    };
    let z = estimate.complex();
    if is_complex {
        format!("{} {} {}i", part(z.re), if z.im < 0.0 { '-' } else { '+' }, part(z.im.abs()))
    } else {
        part(z.re)
    }
}

/// A value with room for its sign, so that a column lines up.
fn aligned(estimate: Estimate, is_complex: bool) -> String {
    aligned_in_si(estimate, is_complex, None)
}

/// The same for a value in the SI units of a `gas`, if there is one.
pub fn aligned_in_si(estimate: Estimate, is_complex: bool, gas: Option<&Reference>) -> String {
    let text = value(estimate, is_complex, if gas.is_some_and(|gas| gas.is_fitted) { FITTED_DIGITS } else { DIGITS });
    if text.starts_with('-') { text } else { format!(" {text}") }
}

/// An error, or any number of which only the size matters.
fn size(x: f64) -> String {
    if x == 0.0 { "0".into() } else { format!("{x:.1e}") }
}

/// Whether a value stands clear of zero, or at least may.
fn is_notable(estimate: Estimate, drive: f64) -> bool {
    estimate.complex().norm() > 3.0 * estimate.error().min(1e-9 * drive)
}

fn settings(settings: &[(String, Value)]) -> String {
    let setting = |(key, value): &(String, Value)| {
        format!(
            "{key} = {}",
            if let Value::Number(x) = value { short(*x, 6) } else { crate::error::excerpt(&value.plain()) }
        )
    };
    settings.iter().map(setting).collect::<Vec<_>>().join(", ")
}

/// Rows of cells, in columns as wide as their longest.
fn table(f: &mut fmt::Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let width = |k: usize| {
        rows.iter().filter_map(|row| row.get(k)).map(|cell| cell.chars().count()).max().unwrap_or(0).min(200)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    for row in rows {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        writeln!(f, "{}", format!("  {}", cells.join("   ")).trim_end())?;
    }
    Ok(())
}

fn heading<const N: usize>(names: [&str; N]) -> Vec<String> {
    names.map(String::from).into()
}
