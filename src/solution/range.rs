//! What is known of a moment system's own error.

use crate::case::Checked;
use crate::numerics::largest;
use crate::range::Departure;
use crate::setup::Choice;
use crate::warning::{Measured, OutOfRange, Warning};

#[derive(Default)]
pub struct Verdict {
    /// The results that were measured to be off.
    pub measured: Vec<Measured>,
    /// The worst that the accuracy map says of the others.
    pub departure: Option<Departure>,
}

impl Verdict {
    /// The largest factor by which a result is off, either way. It is 1 for a model within its range.
    pub fn factor(&self) -> f64 {
        let of_measured = self.measured.iter().map(|result| result.own.norm() / result.kinetic.norm());
        let ratios = of_measured.chain(self.departure.map(|departure| (1.0 + departure.error).abs()));
        largest(ratios.map(|ratio| ratio.max(1.0 / ratio))).max(1.0)
    }

    pub fn warning(self, checked: &Checked) -> Option<Warning> {
        let refusal = if let Choice::Refused(reason) = checked.choice() { Some(reason.clone()) } else { None };
        let name = |species: usize| checked.setup().gas().named_species().nth(species).map(|own| own.1.name.clone());
        let likely = self.departure.map(|departure| (departure, name(departure.species)));
        let is_out = !self.measured.is_empty() || likely.is_some() || refusal.is_some();
        let model = checked.model().into();
        is_out.then_some(Warning::OutOfRange(OutOfRange { model, measured: self.measured, likely, refusal }))
    }
}
