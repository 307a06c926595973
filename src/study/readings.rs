//! The values of a varied key that have units, as numbers in one unit.

use crate::case::Value;
use crate::case::units::{Measure, Unit, key_symbols};
use crate::error::{Error, Result, excerpt};
use crate::text::exact;

/// The numbers along an axis of a sweep, and their unit.
#[derive(Clone, Debug)]
pub struct Readings {
    pub numbers: Vec<f64>,
    pub symbol: &'static str,
}

/// The SI unit of a key's measure. A rate that was given in turns stays in them.
fn axis_symbol(key: &str, measure: &Measure) -> &'static str {
    let si = key_symbols(key).iter().find(|symbol| measure.unit.is_like(symbol)).copied().unwrap_or_default();
    match si {
        "rad/s" if measure.unit == Unit::of("rpm") => "rpm",
        "rad/s" if !measure.symbol.contains("rad") => "Hz",
        _ => si,
    }
}

/// A reading as a value of a key.
pub fn value(number: f64, symbol: &str) -> Value {
    if number.is_finite() { format!("{} {symbol}", exact(number)).into() } else { number.into() }
}

impl Readings {
    /// `None` if no value has a unit, or some is a formula. Bare numbers among them are refused, since
    /// `1,2,5mbar` does not say what it seems to; but for `inf`, and for 0 where `is_range`. That 0 is in the other
    /// end's unit, which matters in degrees Celsius.
    pub fn of(key: &str, values: &[Value], is_range: bool) -> Result<Option<Self>> {
        let about = |error: Error| error.about(&format!("`{key}`"));
        let measures = values.iter().map(|value| Measure::for_key(key, value));
        let measures = measures.collect::<Result<Vec<_>>>().map_err(about)?;
        let Some(first) = measures.iter().flatten().next() else { return Ok(None) };
        let symbol = axis_symbol(key, first);
        let unit = Unit::of(symbol);
        let mut numbers = Vec::new();
        for (value, measure) in values.iter().zip(&measures) {
            numbers.push(match (measure, value.number()) {
                (Some(measure), _) => {
                    measure.si().filter(|_| measure.unit.is_like(symbol)).map(|si| unit.reading_of(si))
                }
                (None, Ok(bare)) if bare.is_infinite() => Some(bare),
                (None, Ok(0.0)) if is_range => Some(unit.reading_of(first.unit.to_si(0.0))),
                (None, Ok(_)) => {
                    let cause = format!("{} has no unit, but {} has", excerpt(&value.plain()), excerpt(&first.text));
                    let help = "give every value its unit, as in 1Pa,2Pa; with decimal commas, write 0,5Pa;1,5Pa";
                    return Err(about(Error::input(cause).help(help)));
                }
                (None, Err(_)) => None,
            });
        }
        Ok(numbers.into_iter().collect::<Option<_>>().map(|numbers| Self { numbers, symbol }))
    }
}
