//! What the summary of a duct with ends has of its own.

use super::{short, value};
use crate::duct::Profile;
use crate::geometry::Geometry;
use crate::solution::Solution;
use crate::solution::duct::DuctField;

/// The results that vacuum engineers quote in units of their own, each with the SI value of that unit.
const TRADE_UNITS: [(&str, &str, f64); 2] = [("throughput", "mbar L/s", 0.1), ("conductance", "L/s", 1e-3)];

pub fn lines(solution: &Solution, profile: &Profile) -> Vec<String> {
    let per_width = if solution.domain().geometry == Geometry::Channel { " per metre of width" } else { "" };
    let in_trade_unit = |(name, symbol, size): (&str, &str, f64)| {
        let result = solution.result_in_si(name).filter(|_| !profile.duct.is_closed())?.0;
        Some(format!("{name} {} {symbol}{per_width}", value(result.times(1.0 / size), false)))
    };
    let mut lines: Vec<String> = TRADE_UNITS.into_iter().filter_map(in_trade_unit).collect();
    let [inlet, outlet] = [0.0, 1.0].map(|share| short(DuctField::Rarefaction.at(profile, share), 3));
    lines.push(format!("rarefaction {inlet} at the inlet and {outlet} at the outlet"));
    lines
}
