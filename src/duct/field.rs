//! The fields along a duct.

use super::Profile;
use crate::error::{Error, Result, excerpt, suggest};
use crate::numerics::largest;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DuctField {
    Pressure,
    Temperature,
    Rarefaction,
}

impl DuctField {
    pub const ALL: [Self; 3] = [Self::Pressure, Self::Temperature, Self::Rarefaction];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pressure => "pressure",
            Self::Temperature => "temperature",
            Self::Rarefaction => "rarefaction",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Pressure => "whole pressure",
            Self::Temperature => "whole temperature",
            Self::Rarefaction => "p l / (mu sqrt(2RT)), where l is a pipe's radius or else the gap",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        Self::ALL.into_iter().find(|field| field.name().eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            Error::input(format!("a duct with ends has no field `{}`", excerpt(name)))
                .help(suggest(name, Self::ALL.map(Self::name)))
        })
    }

    /// Its value at a `share` of the length from the inlet.
    pub fn at(self, profile: &Profile, share: f64) -> f64 {
        match self {
            Self::Pressure => profile.pressure(share),
            Self::Temperature => profile.duct.temperature(share),
            Self::Rarefaction => profile.duct.rarefaction(profile.pressure(share), profile.duct.temperature(share)),
        }
    }

    /// The largest error that it has anywhere.
    pub fn error(self, profile: &Profile) -> f64 {
        let (duct, error) = (&profile.duct, profile.pressure_error());
        match self {
            Self::Pressure => error,
            Self::Temperature => 0.0,
            Self::Rarefaction => largest(duct.ends.map(|end| duct.rarefaction(error, end.temperature))),
        }
    }
}
