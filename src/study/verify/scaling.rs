//! Between a column's own numbers and the solver's.

use super::vocabulary::{Column, Units};
use super::{OtherUnits, Sample, Target};
use crate::case::units::{self, Unit, is_absolute};
use crate::error::{Error, Result};
use crate::solution::Solution;

/// Deviations are small, so a value that exceeds the solver's by over half the reference includes that reference.
const WHOLE: f64 = 0.5;

impl Column {
    fn unit(&self, si_symbol: &'static str) -> Option<Unit> {
        match self.units {
            Units::Bare => None,
            Units::Si => Some(Unit::of(si_symbol)),
            Units::Named(unit, _) => Some(unit),
        }
    }

    /// A cell of a coordinate, in radians or in units of the reference length.
    pub fn coordinate(&self, solution: &Solution, name: &str, cell: f64) -> Result<f64> {
        let reading = cell / self.factor;
        match self.unit(units::field_symbol(name).unwrap_or("rad")) {
            Some(unit) => units::coordinate(solution.si(), name, reading, unit),
            None => Ok(reading),
        }
    }

    /// A sample whose expected value is a cell of this column, with the solver's side in the column's
    /// units too; and whether the cell was a whole value, from which the reference has been taken.
    pub fn in_own_units(&self, solution: &Solution, target: &Target, sample: Sample) -> Result<(Sample, bool)> {
        let scaled = |factor: f64, expected: f64| Sample {
            expected,
            found: factor * sample.found,
            error: factor.abs() * sample.error,
            drive: factor.abs() * sample.drive,
            ..sample.clone()
        };
        if self.units == Units::Bare {
            let other_units = sample.other_units.filter(|_| self.factor == 1.0);
            return Ok((Sample { other_units, ..scaled(self.factor, sample.expected) }, false));
        }
        let name = &target.name;
        let (scale, symbol) = solution.si_unit(name).ok_or_else(|| {
            Error::input(format!(
                "the column of {name} has a unit, so the case needs [gas] in place of a Knudsen number"
            ))
            .help(format!("add [gas] to the case, or read the column as bare with --column 'THEIRS={name} [-]'"))
        })?;
        let unit = self.unit(symbol).filter(|unit| unit.is_like(symbol)).ok_or_else(|| {
            let wanted = if symbol.is_empty() { "-" } else { symbol };
            Error::input(format!("the unit of the column of {name} does not have the dimension of [{wanted}]"))
                .help(format!("give the right one, as in --column 'THEIRS={name} [{wanted}]'"))
        })?;

        let factor = self.factor * scale / unit.factor;
        let si = unit.to_si(sample.expected / self.factor);
        let may_be_whole = is_absolute(name) && !solution.is_complex();
        let is_whole = may_be_whole && (unit.zero != 0.0 || si / scale - sample.found > WHOLE);
        let expected = if is_whole { factor * (si - scale) / scale } else { sample.expected };
        Ok((Sample { other_units: Some(OtherUnits::Bare(factor)), ..scaled(factor, expected) }, is_whole))
    }
}
