//! A duct with ends has its fields along one axis.

use super::Layout;
use crate::duct::DuctField;
use crate::error::Result;
use crate::geometry::Geometry;
use crate::output::files::dataset::{Group, Values, Variable};
use crate::output::files::si;
use crate::output::report::{aligned_in_si, short};
use crate::solution::{Along, Solution};

/// The results that vacuum engineers quote in units of their own, each with the SI value of that unit.
const TRADE_UNITS: [(&str, &str, f64); 2] = [("throughput", "mbar L/s", 0.1), ("conductance", "L/s", 1e-3)];

impl Layout for Along {
    fn kind(&self) -> &'static str {
        super::DUCT
    }

    fn fields(&self) -> Result<Group> {
        let description = "distance from the inlet, in units of the reference length";
        let axis = Variable::new(self.axis(), description, 1, Values::Real(self.positions()));
        let variable = |field: DuctField| {
            Variable::new(field.name(), field.description(), 1, Values::Real(self.values(field)))
                .with("error", field.error(&self.profile))
        };
        let mut group = Group { axes: vec![axis], variables: DuctField::ALL.map(variable).into(), ..Group::default() };
        si::attach(Some(&self.si), &self.profile.duct.domain, &mut group);
        Ok(group)
    }

    fn telling_fields(&self) -> Vec<String> {
        vec![DuctField::Pressure.name().into()]
    }

    fn remarks(&self, solution: &Solution) -> Vec<String> {
        let duct = &self.profile.duct;
        let per_width = if duct.domain.geometry == Geometry::Channel { " per metre of width" } else { "" };
        let in_trade_unit = |(name, symbol, size): (&str, &str, f64)| {
            let result = solution.result_in_si(name).filter(|_| !duct.is_closed())?.0;
            let value = aligned_in_si(result.times(1.0 / size), false, Some(&self.si));
            Some(format!("{name} {} {symbol}{per_width}", value.trim_start()))
        };
        let mut lines: Vec<String> = TRADE_UNITS.into_iter().filter_map(in_trade_unit).collect();
        let [inlet, outlet] = [0.0, 1.0].map(|share| short(DuctField::Rarefaction.at(&self.profile, share), 3));
        lines.push(format!("rarefaction {inlet} at the inlet and {outlet} at the outlet"));
        lines
    }

    fn resolution(&self) -> (Vec<String>, Option<&'static str>) {
        (vec![format!("{} cross-sections", self.profile.size()[0])], None)
    }
}
