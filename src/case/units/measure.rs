//! A number or a formula with a unit after it.

use super::unit::{LONGEST, Unit};
use crate::case::Value;
use crate::error::{Error, Result, excerpt};
use crate::formula::Formula;
use crate::text::{RAISED, could_be_thousands, parse_number, plain, refuse_fallen_exponent};

/// All that a formula may name, in any geometry.
const VARIABLES: [&str; 7] = ["x", "y", "z", "r", "theta", "phi", "Kn"];

/// Text such as `2,5 um` or `300 + 3*cos(theta) K`. No valid formula is also one of these.
#[derive(Clone, Debug)]
pub struct Measure {
    /// A number, or the text of a formula of position.
    pub reading: Value,
    pub unit: Unit,
    /// The unit, and the whole, as they were typed.
    pub symbol: String,
    pub text: String,
}

/// The ways to cut text where a unit might start, from the longest unit on.
fn cuts(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let first = text.char_indices().rev().take(LONGEST).last().map_or(0, |(at, _)| at);
    let all = text.char_indices().filter(move |&(at, _)| at >= first).map(|(at, _)| text.split_at(at));
    all.filter(|(head, tail)| {
        let is_digit = |c: char| c.is_ascii_digit() || RAISED.contains(c);
        let follows_number = head.ends_with(|c: char| is_digit(c) || ".)".contains(c));
        head.ends_with(' ') || (follows_number && !tail.starts_with(|c: char| is_digit(c) || c == ' '))
    })
}

fn number(text: &str) -> Option<f64> {
    parse_number(&text.replace(',', "."))
}

fn reading(text: &str) -> Option<Value> {
    if let Some(number) = number(text) {
        return Some(number.into());
    }
    let formula = Formula::parse(text, &VARIABLES).ok()?;
    let is_constant = !(0..VARIABLES.len()).any(|k| formula.uses(k));
    Some(if is_constant { formula.value(&[]).into() } else { text.into() })
}

/// What follows a number, if that is meant as a unit and not as a factor without its `*`.
fn stray_unit(text: &str) -> Option<&str> {
    let (_, tail) = cuts(text).filter(|(head, _)| number(head).is_some()).last()?;
    let (word, rest) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
    let is_factor = rest.starts_with('(') || reading(word).is_some();
    let is_word = !word.is_empty() || tail.starts_with('\u{b0}');
    (is_word && !is_factor && reading(text).is_none()).then_some(tail)
}

/// Refuses `20-25 degC`, which as a difference would be below 0.
fn refuse_range(head: &str, symbol: &str) -> Result<()> {
    let ends = head.split_once('-').and_then(|(from, to)| number(from).zip(number(to)));
    let Some((from, to)) = ends.filter(|(from, to)| from < to) else { return Ok(()) };
    Err(Error::input(format!("{} {symbol} looks like a range", excerpt(head.trim())))
        .help(format!("give one value, or sweep with --vary KEY={from}{symbol}:{to}{symbol}:COUNT")))
}

impl Measure {
    /// The measure that a value is, or `None` if it has no unit.
    pub fn of(value: &Value) -> Result<Option<Self>> {
        let Value::Text(text) = value else { return Ok(None) };
        let text: String = text.chars().map(plain).collect();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for (head, symbol) in cuts(&text) {
            let Some(unit) = Unit::parse(symbol).filter(|unit| *unit != Unit::ONE) else { continue };
            refuse_fallen_exponent(head)?;
            refuse_range(head, symbol)?;
            let Some(reading) = reading(head.trim()) else { continue };
            if could_be_thousands(head, ',') {
                return Err(Error::input(format!("the comma in {text} could be a decimal comma or mark thousands"))
                    .help("write the number with a decimal point, or without the comma"));
            }
            return Ok(Some(Self { reading, unit, symbol: symbol.into(), text: text.clone() }));
        }
        match stray_unit(&text) {
            Some(symbol) => Err(Error::input(format!("unknown unit `{}`", excerpt(symbol)))
                .help("write one unit, at the end. Letter case matters: mPa is not MPa")),
            None => Ok(None),
        }
    }

    /// Its value in SI units, unless it is a formula of position.
    pub fn si(&self) -> Option<f64> {
        if let Value::Number(reading) = self.reading { Some(self.unit.to_si(reading)) } else { None }
    }

    /// As [`Self::si`], where a formula of position has no meaning.
    pub fn constant(&self) -> Result<f64> {
        self.si().ok_or_else(|| {
            Error::input(format!("\"{}\" is not one number with a unit", excerpt(&self.text)))
                .help("only data may depend on position")
        })
    }
}
