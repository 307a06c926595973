//! The constants and functions that a formula may use. None turns an undefined value into a number.

use super::Step::{self, Binary, Number, Unary};
use crate::numerics::polynomials;

pub const NAMES: [(&str, Step); 34] = [
    ("pi", Number(std::f64::consts::PI)),
    ("e", Number(std::f64::consts::E)),
    ("sin", Unary(f64::sin)),
    ("cos", Unary(f64::cos)),
    ("tan", Unary(f64::tan)),
    ("cot", Unary(|x| 1.0 / x.tan())),
    ("asin", Unary(f64::asin)),
    ("acos", Unary(f64::acos)),
    ("atan", Unary(f64::atan)),
    ("sinh", Unary(f64::sinh)),
    ("cosh", Unary(f64::cosh)),
    ("tanh", Unary(f64::tanh)),
    ("coth", Unary(|x| 1.0 / x.tanh())),
    ("sech", Unary(|x| 1.0 / x.cosh())),
    ("asinh", Unary(f64::asinh)),
    ("acosh", Unary(f64::acosh)),
    ("atanh", Unary(f64::atanh)),
    ("exp", Unary(f64::exp)),
    ("log", Unary(f64::ln)),
    ("ln", Unary(f64::ln)),
    ("log10", Unary(f64::log10)),
    ("sqrt", Unary(f64::sqrt)),
    ("abs", Unary(f64::abs)),
    ("sign", Unary(sign)),
    ("step", Unary(|x| 0.5 + 0.5 * sign(x))),
    ("floor", Unary(f64::floor)),
    ("ceil", Unary(f64::ceil)),
    ("erf", Unary(libm::erf)),
    ("erfc", Unary(libm::erfc)),
    ("atan2", Binary(f64::atan2)),
    ("pow", Binary(power)),
    ("min", Binary(|a, b| if a < b || a.is_nan() { a } else { b })),
    ("max", Binary(|a, b| if a > b || a.is_nan() { a } else { b })),
    ("legendre", Binary(legendre)),
];

fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

pub fn power(base: f64, exponent: f64) -> f64 {
    if base.is_nan() || exponent.is_nan() { f64::NAN } else { base.powf(exponent) }
}

/// `P_l(x)` for a whole degree `l`.
fn legendre(l: f64, x: f64) -> f64 {
    if (0.0..=1024.0).contains(&l) && l.fract() == 0.0 && !x.is_nan() {
        polynomials::legendre(l as usize, 0, x)
    } else {
        f64::NAN
    }
}
