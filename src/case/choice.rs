//! `model = "auto"`: R26 where it is plainly within its range, and else the kinetic model.

use super::{Case, Checked};
use crate::error::{Error, Result};
use crate::range;
use crate::superposition;
use crate::theory::Equations;

/// How a case came by its model.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Named,
    Automatic,
    /// `auto` wanted the kinetic model, and kept R26 for this reason.
    Refused(String),
}

impl Case {
    /// Whether it leaves the choice of the model to lr26. A duct with ends does so by default.
    pub(crate) fn is_automatic(&self) -> bool {
        self.text("model").map_or(self.has_ends(), |model| model == Equations::AUTO)
    }
}

impl Checked {
    /// The case with one of the two models in the place of `auto`.
    pub(super) fn chosen(given: &Case, started: &[&str]) -> Result<Self> {
        if given.has_ends() {
            return Self::chosen_for_duct(given);
        }
        let with_model = |model: &str| {
            let checked = Self::started(&given.clone().with("model", model)?, started)?;
            let excitation = checked.excitation(started, &|_, _| 0.0)?;
            Ok::<_, Error>((Self { choice: Choice::Automatic, ..checked }, excitation))
        };
        // The state from which a program starts is not known here, and may be as fine as it likes.
        let moments = match with_model(Equations::DEFAULT) {
            Ok((own, data)) if started.is_empty() && range::is_plainly_within(&own.problem, &data) => return Ok(own),
            other => other.map(|(own, _)| own),
        };
        let kinetic = with_model(Equations::REFERENCE).and_then(|(own, data)| {
            superposition::least_work(&own.problem, &[&data])?;
            Ok(own)
        });
        kinetic.or_else(|refusal| Ok(moments?.refusing(&refusal)))
    }

    /// A duct with ends has one model throughout, so that its flow rates are smooth. Its rarer end decides.
    fn chosen_for_duct(given: &Case) -> Result<Self> {
        let with_model = |model: &str| Self::new(&given.clone().with("model", model)?);
        let moments = with_model(Equations::DEFAULT).or_else(|_| with_model(Equations::REFERENCE))?;
        let duct = moments.duct.expect("a checked case with ends has its duct");
        let [inlet, outlet] =
            [0, 1].map(|end| duct.rarefaction(duct.known_pressures()[end], duct.ends[end].temperature));
        let section = Self::new(&moments.driven_section(duct, inlet.min(outlet))?.with("model", Equations::AUTO)?)?;
        Ok(Self { choice: section.choice.clone(), ..with_model(section.model())? })
    }

    fn refusing(self, refusal: &Error) -> Self {
        Self { choice: Choice::Refused(refusal.message().into()), ..self }
    }

    /// R26, in the place of the kinetic model that `auto` chose and that met a `refusal`. For any other
    /// model that is the error.
    pub fn or_moments(&self, refusal: Error, started: &[&str]) -> Result<Self> {
        if self.choice != Choice::Automatic || self.problem.method.moment_system().is_some() {
            return Err(refusal);
        }
        match Self::started(&self.given.clone().with("model", Equations::DEFAULT)?, started) {
            Ok(moments) => Ok(moments.refusing(&refusal)),
            Err(_) => Err(refusal),
        }
    }

    /// The name of the model that is solved.
    pub fn model(&self) -> &str {
        self.names()[0].1
    }
}
