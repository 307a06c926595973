//! The warning of a moment system that is out of its range. No other has the word "kinetic", and scripts may know
//! it by that.

use crate::range::Departure;
use crate::text::exact;
use num_complex::Complex64;

/// Below this share of the kinetic value, the map cannot tell a result from none.
const NOTHING: f64 = 1e-3;
/// It names at most this many results: those of both walls, for two drives.
const MOST_NAMED: usize = 4;
/// The significant digits of a measured value, and of its difference.
const DIGITS: [usize; 2] = [4, 2];

/// A result that was measured to be off, or the real part of one.
#[derive(Clone, Debug)]
pub struct Measured {
    pub name: String,
    pub is_real_part: bool,
    pub is_complex: bool,
    pub own: Complex64,
    pub kinetic: Complex64,
    /// The factor by which they are shown, and the unit that they then have.
    pub unit: (f64, &'static str),
}

#[derive(Clone, Debug)]
pub struct OutOfRange {
    pub model: String,
    pub measured: Vec<Measured>,
    /// The worst that the accuracy map says of the other results, with the name of its species in a mixture.
    pub likely: Option<(Departure, Option<String>)>,
    /// Why `auto` could not take the kinetic model.
    pub refusal: Option<String>,
}

pub fn to_digits(x: f64, digits: usize) -> String {
    exact(format!("{x:.*e}", digits - 1).parse().unwrap_or(x))
}

/// To one digit, or two if the first is 1.
pub fn roughly(x: f64) -> String {
    let leading = x / 10.0_f64.powf(x.log10().floor());
    to_digits(x, if leading < 2.0 { 2 } else { 1 })
}

/// A positive `ratio` of two values in words, with its number as it is `shown`.
pub fn how_far(ratio: f64, shown: impl Fn(f64) -> String) -> String {
    match ratio {
        2.0.. => format!("about {} times too high", shown(ratio)),
        1.0.. => format!("about {}% too high", shown(100.0 * (ratio - 1.0))),
        0.5.. => format!("about {}% too low", shown(100.0 * (1.0 - ratio))),
        _ => format!("about {} times too low", shown(1.0 / ratio)),
    }
}

fn likely((departure, species): &(Departure, Option<String>)) -> String {
    let Departure { result, knudsen, measure, error, is_signed, doubt, .. } = *departure;
    if let Some(flight) = doubt.filter(|_| !departure.is_large()) {
        return format!(
            "its error in {result} is not known for such a drive or such rates, and the longest flights have a Knudsen \
             number of {}",
            roughly(flight)
        );
    }
    let of_species = species.as_ref().map_or(String::new(), |name| format!(" for {name}"));
    let size = match 1.0 + error {
        _ if !is_signed => format!("off by about {}%", roughly(100.0 * error.abs())),
        ratio @ NOTHING.. => how_far(ratio, roughly),
        _ => "off by 100% or more".into(),
    };
    format!("{measure} is {}{of_species}, where {result} is likely {size}", roughly(knudsen))
}

fn measured(result: &Measured) -> String {
    let Measured { ref name, is_real_part, is_complex, own, kinetic, unit: (factor, unit) } = *result;
    let value = |z: Complex64| {
        let [re, im] = [z.re, z.im.abs()].map(|part| to_digits(factor * part, DIGITS[0]));
        let number = if is_complex { format!("{re} {} {im}i", if z.im < 0.0 { '-' } else { '+' }) } else { re };
        format!("{number} {unit}").trim_end().to_owned()
    };
    let ratio = own / kinetic;
    let size = match ratio.re {
        _ if is_complex => format!("off by about {}%", to_digits(100.0 * (ratio - 1.0).norm(), DIGITS[1])),
        _ if own.norm() < f64::EPSILON.sqrt() * kinetic.norm() => "off by 100%".into(),
        ..0.0 => "of the wrong sign".into(),
        ratio => how_far(ratio, |x| to_digits(x, DIGITS[1])),
    };
    let part = if is_real_part { "the real part of " } else { "" };
    format!("{part}{name} is {size} ({}, where the kinetic model gives {})", value(own), value(kinetic))
}

impl OutOfRange {
    pub(super) fn words(&self) -> String {
        let model = &self.model;
        let mut parts: Vec<String> = self.measured.iter().take(MOST_NAMED).map(measured).collect();
        parts.extend(self.likely.as_ref().map(likely));
        let is_certain = !self.measured.is_empty() || self.likely.as_ref().is_some_and(|own| own.0.is_large());
        let cause = match parts.join("; ") {
            parts if parts.is_empty() => format!("{model} may be off by more than 1% here"),
            parts if is_certain => format!("{model} is out of its range: {parts}"),
            parts => format!("{model} may be out of its range: {parts}"),
        };
        match &self.refusal {
            Some(reason) => format!("{cause}. model = \"auto\" kept it, since the kinetic model is refused: {reason}"),
            None => format!(
                "{cause}. Set model = \"auto\" for the kinetic value, or run `lr26 compare` on the same case and settings"
            ),
        }
    }
}
