//! The value of a key.

use crate::error::{Error, Result, excerpt};
use crate::formula::Formula;
use crate::text::{exact, parse_number};
use std::fmt;

/// The value of a key of a [`Case`](super::Case). It displays as it is written in a case file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(f64),
    /// A name, a title, a formula, or `true` or `false`.
    Text(String),
    /// The two ends of `geometry.span`.
    Span([f64; 2]),
}

impl Value {
    /// The value as a number; text may be a formula of constants, such as `pi/2`, or a share such as `50%`.
    ///
    /// # Errors
    /// If it is anything else.
    pub fn number(&self) -> Result<f64> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Text(text) => {
                let percent = || Some(parse_number(&text.trim().strip_suffix('%')?.replace(',', "."))? / 100.0);
                parse_number(text).or_else(percent).map_or_else(|| Ok(Formula::parse(text, &[])?.value(&[])), Ok)
            }
            Self::Span(_) => Err(Error::input("expected one number, but found two")),
        }
    }

    pub(crate) fn span(&self) -> Result<[f64; 2]> {
        let ends: Vec<&str> = match self {
            Self::Span(span) => return Ok(*span),
            Self::Text(text) => text.trim().trim_start_matches('[').trim_end_matches(']').split(',').collect(),
            Self::Number(_) => Vec::new(),
        };
        match ends[..] {
            [from, to] => Ok([Self::from(from).number()?, Self::from(to).number()?]),
            _ => Err(Error::input(format!("expected two numbers, but found {}", excerpt(&self.to_string())))
                .help("write [from, to], with decimal points and not decimal commas")),
        }
    }

    /// The value without the quotes that a case file needs.
    pub(crate) fn plain(&self) -> String {
        if let Self::Text(text) = self { text.clone() } else { self.to_string() }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&exact(*number)),
            // JSON's escapes are TOML's too, and keep the text on one line.
            Self::Text(text) => {
                f.write_str(&serde_json::Value::from(text.as_str()).to_string().replace('\u{7f}', "\\u007f"))
            }
            Self::Span([from, to]) => write!(f, "[{}, {}]", exact(*from), exact(*to)),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Number(number as f64)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Text(flag.to_string())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<[f64; 2]> for Value {
    fn from(span: [f64; 2]) -> Self {
        Self::Span(span)
    }
}
