//! The inputs of a case with `[gas]`, in SI units as they were understood.

use super::{heading, short};
use crate::case::units::{Measure, Unit, is_absolute, is_in_si, key_scale, key_symbols, key_zero};
use crate::case::{Checked, Value};
use crate::error::excerpt;
use crate::setup::Reference;
use std::f64::consts::TAU;

/// Enough to know a number again, and few enough to hide a conversion's round-off.
const DIGITS: i32 = 8;

fn number(x: f64) -> String {
    if x.is_finite() { short(x, DIGITS) } else { x.to_string() }
}

/// A formula of position with its unit.
fn formula(given: &Value, scale: f64, symbol: &str, zero: f64) -> String {
    let scale = number(scale);
    let text = match Measure::of(given) {
        Ok(Some(measure)) => match measure.si() {
            Some(rate) => return format!("turning at {} rad/s, or {} rpm", number(rate), number(60.0 * rate / TAU)),
            None => format!("({}) {}", excerpt(&measure.reading.plain()), measure.symbol),
        },
        _ if zero > 0.0 => format!("({} + ({})) * {scale} {symbol}", number(zero), excerpt(&given.plain())),
        _ => format!("({}) * {scale} {symbol}", excerpt(&given.plain())),
    };
    format!("{text}, with lengths in units of L")
}

/// A key's value in SI units, if it has a dimension.
fn in_si(checked: &Checked, gas: &Reference, key: &str, bare: &Value) -> Option<String> {
    let symbol = *key_symbols(key).first()?;
    let scale = key_scale(gas, key, Unit::of(symbol));
    let zero = key_zero(gas, key);
    Some(match *bare {
        Value::Span([from, to]) => format!("[{}, {}] m", number(scale * from), number(scale * to)),
        Value::Number(x) if key == "frequency" => {
            format!("{} Hz, or {} rad/s", number(scale * x / TAU), number(scale * x))
        }
        Value::Number(x) if is_absolute(key) => {
            let sign = if x < 0.0 { '-' } else { '+' };
            format!(
                "{} {symbol}, the gas's {sign} {} {symbol}",
                number(scale * zero + scale * x),
                number(scale * x.abs())
            )
        }
        Value::Number(x) => format!("{} {symbol}", number(scale * x)),
        Value::Text(_) => formula(checked.case().get(key)?, scale, symbol, zero),
    })
}

/// A table of every key that has a dimension, with the bare number that says the same. Empty without a gas.
pub fn rows(checked: &Checked) -> Vec<Vec<String>> {
    let Some(gas) = &checked.setup().si else { return Vec::new() };
    let case = checked.bare();
    let mut rows = vec![heading(["input", "as understood", "bare"])];
    rows.extend(case.text("gas.name").map(|name| heading(["gas.name", name])));
    for (key, bare) in case.in_order() {
        let Some(si) = in_si(checked, gas, key, bare) else { continue };
        let bare = match *bare {
            Value::Number(x) if !is_in_si(key) => number(x),
            Value::Span([from, to]) => format!("[{}, {}]", number(from), number(to)),
            _ => String::new(),
        };
        rows.push(vec![key.into(), si, bare]);
    }
    rows
}
