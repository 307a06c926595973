//! Numbers with their errors: one alone, and every field at a point.

use crate::error::{Error, Result, excerpt, suggest};
use crate::setup::Reference;
use num_complex::Complex64;

/// A computed number with an estimate of its absolute discretisation error. That says nothing of
/// the model's own error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: Complex64,
    error: f64,
}

impl Estimate {
    pub(crate) fn new(value: impl Into<Complex64>, error: f64) -> Self {
        // Adding zero turns a negative zero into a plain one.
        Self { value: value.into() + Complex64::ZERO, error }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self::new(factor * self.value, factor.abs() * self.error)
    }

    /// The value. With a frequency it is the real part, the value at time 0: see [`Self::complex`].
    pub fn value(self) -> f64 {
        self.value.re
    }

    /// The amplitude of `exp(+i frequency t)`. It is real unless the case has a frequency.
    pub fn complex(self) -> Complex64 {
        self.value
    }

    /// The estimated absolute error.
    pub fn error(self) -> f64 {
        self.error
    }
}

/// Every field at one point.
#[derive(Clone, Debug)]
pub struct Probe {
    pub(crate) point: Vec<(&'static str, f64)>,
    pub(crate) fields: Vec<(String, Estimate)>,
    pub(crate) si: Option<Reference>,
}

impl Probe {
    /// One field, such as `v_r`. Its error is the largest that the field has on the grid. Far out in a wave, it is
    /// the point's own.
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn field(&self, name: &str) -> Result<Estimate> {
        find("field", name, self.fields.iter().map(|field| (field.0.as_str(), field.1)))
    }

    /// One field in SI units with the unit's symbol, if the case has `[gas]`. `rho`, `p` and `T` are
    /// still deviations from the gas's own.
    pub fn field_in_si(&self, name: &str) -> Option<(Estimate, &str)> {
        let (name, value) = self.fields.iter().find(|field| field.0.eq_ignore_ascii_case(name.trim()))?;
        let (factor, unit) = self.si.as_ref()?.field_unit(name)?;
        Some((value.times(factor), unit))
    }
}

/// The one of `all` that has a `name`, in any letter case.
pub(super) fn find<'a>(
    what: &str,
    name: &str,
    all: impl Iterator<Item = (&'a str, Estimate)> + Clone,
) -> Result<Estimate> {
    let found = all.clone().find(|entry| entry.0.eq_ignore_ascii_case(name.trim()));
    found.map(|entry| entry.1).ok_or_else(|| {
        Error::input(format!("this solution has no {what} `{}`", excerpt(name)))
            .help(suggest(name, all.map(|entry| entry.0)))
    })
}
