//! The symbols of units, and products of them:
//!
//! ```text
//! quotient = [product] {"/" product}
//! product  = power {[" " | "*" | "." | "-"] power}
//! power    = ([prefix] symbol | "1" | "(" quotient ")") [["^"] ["-"] digit]
//! ```
//!
//! An angle counts as a dimension. So `Hz` is `2 pi rad/s`, and `1/s`, which could be either, is neither.

use crate::text::rounded;
use std::f64::consts::{PI, TAU};

/// The powers of kg, m, s, K, mol and rad.
pub type Dimension = [i32; 6];

const MASS: Dimension = [1, 0, 0, 0, 0, 0];
const LENGTH: Dimension = [0, 1, 0, 0, 0, 0];
const TIME: Dimension = [0, 0, 1, 0, 0, 0];
const TEMPERATURE: Dimension = [0, 0, 0, 1, 0, 0];
const AMOUNT: Dimension = [0, 0, 0, 0, 1, 0];
const ANGLE: Dimension = [0, 0, 0, 0, 0, 1];
const RATE: Dimension = [0, 0, -1, 0, 0, 1];
const PRESSURE: Dimension = [1, -1, -2, 0, 0, 0];
const VISCOSITY: Dimension = [1, -1, -1, 0, 0, 0];
const ENERGY: Dimension = [1, 2, -2, 0, 0, 0];

/// No unit has more characters than this, which also bounds the nesting of its brackets.
pub const LONGEST: usize = 40;

const ATMOSPHERE: f64 = 101_325.0;
const INCH: f64 = 0.0254;
const POUND_FORCE: f64 = 0.453_592_37 * 9.806_65;
const ICE_POINT: f64 = 273.15;
const RANKINE: f64 = 5.0 / 9.0;

/// The spellings of each unit that takes a prefix, with its size in SI.
const PREFIXED: [(&str, f64, Dimension); 16] = [
    ("m meter meters metre metres", 1.0, LENGTH),
    ("g gram grams", 1e-3, MASS),
    ("s sec second seconds", 1.0, TIME),
    ("K kelvin", 1.0, TEMPERATURE),
    ("mol", 1.0, AMOUNT),
    ("rad", 1.0, ANGLE),
    ("Hz hertz", TAU, RATE),
    ("Pa pascal pascals", 1.0, PRESSURE),
    ("bar", 1e5, PRESSURE),
    ("Torr torr", ATMOSPHERE / 760.0, PRESSURE),
    ("Pas", 1.0, VISCOSITY),
    ("P poise", 0.1, VISCOSITY),
    ("N", 1.0, [1, 1, -2, 0, 0, 0]),
    ("J Nm", 1.0, ENERGY),
    ("W", 1.0, [1, 2, -3, 0, 0, 0]),
    ("L l", 1e-3, [0, 3, 0, 0, 0, 0]),
];

/// The same for those that take none.
const PLAIN: [(&str, f64, Dimension); 16] = [
    ("micron microns", 1e-6, LENGTH),
    ("\u{c5} \u{212b} angstrom", 1e-10, LENGTH),
    ("in inch inches", INCH, LENGTH),
    ("ft", 12.0 * INCH, LENGTH),
    ("min", 60.0, TIME),
    ("h hr", 3600.0, TIME),
    ("degC C celsius", 1.0, TEMPERATURE),
    ("degF F fahrenheit", RANKINE, TEMPERATURE),
    ("deg degree degrees", PI / 180.0, ANGLE),
    ("rev", TAU, ANGLE),
    ("rpm", TAU / 60.0, RATE),
    ("rps", TAU, RATE),
    ("atm", ATMOSPHERE, PRESSURE),
    ("psi psia", POUND_FORCE / (INCH * INCH), PRESSURE),
    ("mmHg", 133.322_387_415, PRESSURE),
    ("u amu Da", 1e-3, [1, 0, 0, 0, -1, 0]),
];

const PREFIXES: [(&str, f64); 13] = [
    ("a", 1e-18),
    ("f", 1e-15),
    ("p pico", 1e-12),
    ("n nano", 1e-9),
    ("u \u{b5} \u{3bc} micro", 1e-6),
    ("m milli", 1e-3),
    ("c centi", 1e-2),
    ("d", 1e-1),
    ("h hecto", 1e2),
    ("k kilo", 1e3),
    ("M mega", 1e6),
    ("G giga", 1e9),
    ("T", 1e12),
];

/// Other ways to write a piece of a unit, replaced in this order. `W/mK` is never per millikelvin.
const RESPELLINGS: [(&str, &str); 18] = [
    ("\u{2103}", "degC"),
    ("\u{2109}", "degF"),
    ("\u{b0}", "deg"),
    ("\u{ba}", "deg"),
    ("\u{212a}", "K"),
    ("deg C", "degC"),
    ("deg F", "degF"),
    ("degK", "K"),
    ("\u{b7}", " "),
    ("\u{22c5}", " "),
    ("**", "^"),
    ("\u{207b}", "-"),
    ("\u{b9}", "1"),
    ("\u{b2}", "2"),
    ("\u{b3}", "3"),
    ("\u{2074}", "4"),
    ("W/mK", "W/m K"),
    ("W/(mK)", "W/m K"),
];

/// A reading `x` in this unit is `factor x + zero` in SI.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub factor: f64,
    pub zero: f64,
    pub dimension: Dimension,
}

impl Unit {
    pub const ONE: Self = Self { factor: 1.0, zero: 0.0, dimension: [0; 6] };

    pub fn parse(text: &str) -> Option<Self> {
        if text.chars().count() > LONGEST {
            return None;
        }
        let text = RESPELLINGS.iter().fold(text.trim().to_owned(), |text, (from, to)| text.replace(from, to));
        let mut rest = text.as_str();
        let unit = quotient(&mut rest)?;
        (rest.is_empty() && unit.factor.is_normal()).then_some(unit)
    }

    /// The unit of one of the program's own symbols; the empty one is a pure number's.
    pub fn of(symbol: &'static str) -> Self {
        if symbol.is_empty() { Self::ONE } else { Self::parse(symbol).expect("the program's own symbols are valid") }
    }

    pub fn is_like(self, symbol: &'static str) -> bool {
        self.dimension == Self::of(symbol).dimension
    }

    pub fn to_si(self, reading: f64) -> f64 {
        rounded(self.factor * reading + self.zero)
    }

    pub fn reading_of(self, si: f64) -> f64 {
        rounded((si - self.zero) / self.factor)
    }

    /// In a product a degree is a difference, so it has no zero of its own.
    fn times(self, other: Self, power: i32) -> Self {
        let dimension = std::array::from_fn(|k| self.dimension[k].saturating_add(power * other.dimension[k]));
        Self { factor: self.factor * other.factor.powi(power), zero: 0.0, dimension }
    }
}

fn find(table: &[(&str, f64, Dimension)], is_spelt: impl Fn(&str) -> bool) -> Option<Unit> {
    let &(spellings, factor, dimension) = table.iter().find(|entry| entry.0.split(' ').any(&is_spelt))?;
    let zero = match spellings.split(' ').next() {
        Some("degC") => ICE_POINT,
        Some("degF") => ICE_POINT - 32.0 * RANKINE,
        _ => 0.0,
    };
    Some(Unit { factor, zero, dimension })
}

/// A symbol with any prefix. Where that finds none, a symbol of several letters may be in any
/// letter case, but not after `m` or `M`: whoever types `mhz` may well mean megahertz.
fn symbol(word: &str) -> Option<Unit> {
    [true, false].into_iter().find_map(|is_exact| {
        let is_spelt =
            |own: &str, given: &str| own == given || (!is_exact && own.len() > 1 && own.eq_ignore_ascii_case(given));
        let prefixed = |(prefix, factor): (&str, f64)| {
            let stem = word.strip_prefix(prefix).filter(|_| is_exact || !prefix.eq_ignore_ascii_case("m"))?;
            let unit = find(&PREFIXED, |own| is_spelt(own, stem))?;
            Some(Unit { factor: factor * unit.factor, ..unit })
        };
        let mut prefixes = PREFIXES.iter().flat_map(|&(all, factor)| all.split(' ').map(move |one| (one, factor)));
        find(&PLAIN, |own| is_spelt(own, word))
            .or_else(|| find(&PREFIXED, |own| is_spelt(own, word)))
            .or_else(|| prefixes.find_map(prefixed))
    })
}

fn eat(rest: &mut &str, token: char) -> bool {
    rest.strip_prefix(token).map(|after| *rest = after).is_some()
}

fn quotient(rest: &mut &str) -> Option<Unit> {
    let mut unit = if rest.starts_with('/') { Unit::ONE } else { product(rest)? };
    while eat(rest, '/') {
        unit = unit.times(product(rest)?, -1);
    }
    Some(unit)
}

fn product(rest: &mut &str) -> Option<Unit> {
    *rest = rest.trim_start();
    let mut unit = if eat(rest, '1') { Unit::ONE } else { power(rest)? };
    loop {
        *rest = rest.trim_start();
        if rest.is_empty() || rest.starts_with(['/', ')']) {
            return Some(unit);
        }
        *rest = rest.strip_prefix(['*', '.', '-']).unwrap_or(rest).trim_start();
        unit = unit.times(power(rest)?, 1);
    }
}

fn power(rest: &mut &str) -> Option<Unit> {
    let base = if eat(rest, '(') {
        quotient(rest).filter(|_| eat(rest, ')'))?
    } else {
        let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        *rest = after;
        symbol(word)?
    };
    let mut after = *rest;
    eat(&mut after, '^');
    let sign = if eat(&mut after, '-') { -1 } else { 1 };
    let Some(digit) = after.chars().next().and_then(|c| c.to_digit(10)) else { return Some(base) };
    *rest = &after[1..];
    Some(Unit::ONE.times(base, sign * digit as i32))
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    /// The sizes are those of NIST Special Publication 811, appendix B, to its seven digits.
    #[test]
    fn units_have_their_sizes() {
        let readings = [
            (1.0, "Torr", 133.3224, "Pa"),
            (1.0, "mtorr", 0.133_322_4, "N/m2"),
            (1.0, "psi", 6894.757, "Pa"),
            (1.0, "mPa", 1e-3, "Pa"),
            (1.0, "MPa", 1e6, "Pa"),
            (1.0, "millibar", 100.0, "Pa"),
            (1.0, "rpm", 0.104_719_8, "rad/s"),
            (1.0, "khz", 6283.185, "rad/s"),
            (20.0, "\u{b0}C", 293.15, "K"),
            (68.0, "deg F", 293.15, "K"),
            (1.0, "degC/cm", 100.0, "K/m"),
            (1.0, "\u{3bc}Pa\u{b7}s", 1e-6, "kg/(m s)"),
            (1.0, "cP", 1e-3, "Pa s"),
            (1.0, "W/mK", 1.0, "W/m/K"),
            (1.0, "mW cm\u{207b}\u{b2}", 10.0, "W/m^2"),
            (1.0, "km/h", 0.277_777_8, "m s-1"),
            (1.0, "nm", 1e-9, "m"),
        ];
        for (reading, text, si, symbol) in readings {
            let unit = Unit::parse(text).unwrap();
            assert!(unit.is_like(symbol), "{text}");
            assert_relative_eq!(unit.to_si(reading), si, max_relative = 5e-7);
        }
    }

    #[test]
    fn an_unclear_unit_is_none() {
        for text in ["", "mhz", "mpa", "MBAR", "KPa", "psig", "m/", "(m", "m)", "m^", "m^22", "k"] {
            assert_eq!(Unit::parse(text), None, "{text}");
        }
        assert!(!Unit::of("1/s").is_like("Hz"));
    }
}
