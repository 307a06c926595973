//! Formulas, with the precedence of mathematics: `-x^2` is negative, `2^3^2` is 512, `1/2` is 0.5.

mod functions;
mod parser;

use crate::error::Result;
use crate::limits;

/// One instruction of a stack machine.
#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Variable(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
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
                Step::Unary(f) => (1, f(stack[height - 1])),
                Step::Binary(f) => (2, f(stack[height - 2], stack[height - 1])),
            };
            height = height + 1 - taken;
            stack[height - 1] = value;
        }
        stack[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
