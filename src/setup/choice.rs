//! `model = "auto"`: R26 where it is plainly within its range, and else the kinetic model.

use super::{Data, Posed, Setup, Shape};
use crate::error::{Error, Result};
use crate::range;
use crate::theory::Equations;

/// How a case came by its model.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Named,
    Automatic,
    /// `auto` wanted the kinetic model, and kept R26 for this reason.
    Refused(String),
}

impl Setup {
    /// Poses it with the one of the two models that suits it.
    pub fn pose_with_best_model(&self) -> Result<(Posed, Choice)> {
        let with_model = |equations: Equations| {
            let posed = Self { equations, ..self.clone() }.pose()?;
            posed.excitation().map(|excitation| (posed, excitation))
        };
        // The state from which a program starts is not known here, and may be as fine as it likes.
        let is_known = !self.drives.iter().any(|drive| matches!(drive.shape, Shape::Program));
        let moments = match with_model(Equations::r26()) {
            Ok((own, data)) if is_known && range::is_plainly_within(&own.problem, &data) => {
                return Ok((own, Choice::Automatic));
            }
            other => other.map(|(own, _)| own),
        };
        let kinetic = with_model(Equations::kinetic()).and_then(|(own, data)| {
            own.least_work(&own.request(Data::Expanded(&data)))?;
            Ok((own, Choice::Automatic))
        });
        kinetic.or_else(|refusal: Error| Ok((moments?, Choice::Refused(refusal.message().into()))))
    }
}
