//! Formulas, with the precedence of mathematics: `-x^2` is negative, `2^3^2` is 512, `1/2` is 0.5.
//!
//! Interval bounds survey a formula, so that its `projection` on the harmonics misses nothing.

mod bounds;
pub mod enclosure;
mod functions;
pub mod interval;
mod panels;
mod parser;
pub mod projection;
pub mod survey;

use crate::error::Result;
use crate::formula::enclosure::Enclosure;
use crate::formula::survey::Sides;
use crate::limits;

/// One instruction of a stack machine. An operation is given at a point, and on a box.
#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Variable(usize),
    Unary(fn(f64) -> f64, fn(Enclosure) -> Enclosure),
    Binary(fn(f64, f64) -> f64, fn(Enclosure, Enclosure) -> Enclosure),
}

/// Each level of nesting leaves at most this many values waiting: a sum, a product and a base or an argument.
const STACK: usize = 3 * limits::FORMULA_DEPTH + 4;

#[derive(Clone, Debug)]
pub struct Formula {
    steps: Vec<Step>,
}

impl Formula {
    /// Parses `text`, in which the `variables` may stand in any letter case.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self> {
        limits::check("characters in a formula", text.chars().count(), limits::FORMULA_LENGTH, "shorten it")?;
        crate::text::refuse_fallen_exponent(text)?;
        parser::parse(text, variables).map(|steps| Self { steps })
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Variable(used) if *used == variable))
    }

    /// The value, given that of each variable.
    pub fn value(&self, variables: &[f64]) -> f64 {
        // Clearing the full stack would cost more than a short formula does.
        const SHORT: usize = 32;
        if self.steps.len() <= SHORT {
            self.run(variables, &mut [0.0; SHORT])
        } else {
            self.run(variables, &mut [0.0; STACK])
        }
    }

    fn run(&self, variables: &[f64], stack: &mut [f64]) -> f64 {
        let mut height = 0;
        for step in &self.steps {
            let (taken, value) = match *step {
                Step::Number(number) => (0, number),
                Step::Variable(k) => (0, variables[k]),
                Step::Unary(f, _) => (1, f(stack[height - 1])),
                Step::Binary(f, _) => (2, f(stack[height - 2], stack[height - 1])),
            };
            height = height + 1 - taken;
            stack[height - 1] = value;
        }
        stack[0]
    }

    /// Bounds on the box in which the first three variables lie. The others have these `values`.
    pub fn enclose(&self, sides: Sides, values: &[f64]) -> Enclosure {
        let mut stack: Vec<Enclosure> = Vec::with_capacity(8);
        for step in &self.steps {
            let mut take = || stack.pop().expect("the parser gives each operation its arguments");
            // Constants are computed as they are at a point, so that an exponent stays whole.
            let bounds = match *step {
                Step::Number(number) => Enclosure::constant(number),
                Step::Variable(k) if k < sides.len() => Enclosure::coordinate(k, sides[k]),
                Step::Variable(k) => Enclosure::constant(values[k - sides.len()]),
                Step::Unary(at_point, on_box) => {
                    let u = take();
                    u.as_constant().map_or_else(|| on_box(u), |u| Enclosure::constant(at_point(u)))
                }
                Step::Binary(at_point, on_box) => {
                    let right = take();
                    let left = take();
                    let constants = left.as_constant().zip(right.as_constant());
                    constants.map_or_else(|| on_box(left, right), |(a, b)| Enclosure::constant(at_point(a, b)))
                }
            };
            stack.push(bounds);
        }
        stack[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::interval::Interval;
    use crate::numerics::scattered;

    fn value(text: &str) -> f64 {
        Formula::parse(text, &["x", "Kn"]).unwrap().value(&[3.0, 0.1])
    }

    #[test]
    fn precedence_is_that_of_mathematics() {
        let cases = [
            ("-x^2", -9.0),
            ("1/2", 0.5),
            ("2^3^2", 512.0),
            ("2^-1", 0.5),
            ("-2**2", -4.0),
            ("8/2/2", 2.0),
            ("1-2-3", -4.0),
            ("2*-x", -6.0),
            ("2^-x^2*512", 1.0),
            ("(-2)^3", -8.0),
            ("1.0D-3*KN", 1e-4),
            ("step(x) + step(-x) + step(0)", 1.5),
            ("max(x, 4) - COS(pi)", 5.0),
            ("legendre(2, 0.5)", -0.125),
            ("\u{2212}x", -3.0),
        ];
        for (text, expected) in cases {
            assert!((value(text) - expected).abs() < 1e-15, "{text}");
        }
    }

    #[test]
    fn no_function_hides_an_undefined_value() {
        for text in [
            "step(sqrt(-1))",
            "sign(sqrt(-1))",
            "max(1, sqrt(-1))",
            "min(sqrt(-1), 1)",
            "legendre(0.5, 0)",
            "sqrt(-1)^0",
        ] {
            assert!(value(text).is_nan(), "{text}");
        }
    }

    /// The expected values are the formula's own at points, which interval arithmetic does not use.
    #[test]
    fn bounds_hold_every_value_of_every_function() {
        let call = |&(name, step): &(&str, Step)| match step {
            Step::Unary(..) => vec![format!("{name}(x*y - x)"), format!("{name}(x) - x"), format!("{name}(x) + x")],
            Step::Binary(..) => ["x, y", "3, x", "x, 3", "x, -2", "x, 0.3", "-2, floor(x)", "floor(y), x"]
                .map(|arguments| format!("{name}({arguments}) - x/y"))
                .into(),
            _ => Vec::new(),
        };
        for text in functions::NAMES.iter().flat_map(call) {
            let formula = Formula::parse(&text, &["x", "y", "z"]).unwrap();
            for trial in 0..400 {
                let side = |k: usize| {
                    let low = 8.0 * scattered(k * trial * trial) - 4.0;
                    Interval::new(low, low + 5.0 * scattered(k + trial).powi(4))
                };
                let sides = [side(1), side(7), Interval::ZERO];
                let range = formula.enclose(sides, &[]).range;
                for k in 0..25 {
                    let value = formula.value(&[sides[0].at(scattered(k)), sides[1].at(k as f64 / 24.0), 0.0]);
                    let holds = range.low <= value && value <= range.high;
                    assert!(holds || !value.is_finite(), "{text} on {sides:?}: {value} is not in {range:?}");
                }
            }
        }
    }

    #[test]
    fn mistakes_are_named() {
        let cases = [
            ("2x", "`*`"),
            ("cso(x)", "`cos`"),
            ("(x", "`)`"),
            ("", "ends"),
            ("0,5", "decimal"),
            ("sin(1, 2)", "1 argument"),
            ("y", "`y`"),
        ];
        for (text, expected) in cases {
            let message = Formula::parse(text, &["x"]).unwrap_err().to_string();
            assert!(message.contains(expected), "{text}: {message}");
        }
    }

    #[test]
    fn the_deepest_formula_fits_the_stack() {
        let nested = |depth: usize| format!("{}1{}", "1+1*max(0,".repeat(depth), ")".repeat(depth));
        assert_eq!(value(&nested(limits::FORMULA_DEPTH - 1)), limits::FORMULA_DEPTH as f64);
        assert!(Formula::parse(&nested(limits::FORMULA_DEPTH), &[]).is_err());
        assert!(Formula::parse(&"-".repeat(5000), &[]).is_err());
    }
}
