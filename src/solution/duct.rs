//! The solution of a duct with ends: its results, its fields along the duct, and its warnings.

use super::range::Verdict;
use super::{Estimate, Fields, Kind, Points, Probe, Solved, assumptions};
use crate::case::Checked;
use crate::duct::{DuctField, DuctSetup, Profile, Viscosity, stations};
use crate::error::{Error, Result};
use crate::range::{self, Departure, drives};
use crate::setup::{Reference, Setup};
use crate::superposition::Quantity;
use crate::warning::{Shortfall, Warning};
use crate::watch::Watcher;
use ndarray::{Array1, ArrayD};
use num_complex::Complex64;

/// The fields along a duct.
pub struct Along {
    pub profile: Profile,
    pub si: Reference,
}

fn cautions(checked: &Checked, along: &Along) -> Vec<Warning> {
    let (duct, setup) = (along.profile.duct, checked.setup());
    let cautions = along.profile.cautions(setup.gas().gamma());
    let is_at_reference = duct.ends.iter().all(|end| end.temperature == 1.0);
    let is_assumed = matches!(duct.viscosity, Viscosity::RigidSpheres { is_assumed: true });
    let is_at_rest = duct.is_isothermal() && duct.known_pressures()[0] == duct.known_pressures()[1];
    let all = [
        (cautions.diverges && !setup.equations.is_kinetic(), Warning::Diverges { model: checked.model().into() }),
        (is_assumed && !is_at_reference, Warning::AssumedViscosity { kelvins: along.si.temperature }),
        (is_at_rest, Warning::NoDrive { has_ends: true }),
    ];
    let of_case = all.into_iter().filter_map(|(applies, warning)| applies.then_some(warning));
    assumptions::of_duct(&along.profile, &cautions).into_iter().chain(of_case).collect()
}

fn missed_tolerance(setup: &Setup, error: f64) -> Warning {
    let is_slow = setup.equations.is_kinetic() && setup.gas().rates.collisions.has_shared_rate();
    let cause = if is_slow { Shortfall::SharedRate } else { Shortfall::StalledDuct };
    Warning::Tolerance { tolerance: setup.control().tolerance, error, cause }
}

/// A moment system's likely error, if it is out of its range. Each length of the duct adds alike to
/// `mass_flow length = int G dp`, so the share of that which is false is the mean of each cross-section's.
fn departure(given: &DuctSetup, profile: &Profile) -> Result<Option<Departure>> {
    /// Of the stations, one in so many is judged.
    const STRIDE: usize = 8;
    /// No cross-section is taken to fall shorter than this share of the truth.
    const LEAST_RATIO: f64 = 1e-3;
    let edges: Vec<f64> = stations().step_by(STRIDE).collect();
    let mut shares: Vec<(f64, Departure)> = Vec::new();
    for part in edges.windows(2).filter(|_| !given.setup.equations.is_kinetic()) {
        let rarefaction = DuctField::Rarefaction.at(profile, 0.5 * (part[0] + part[1]));
        let section = given.driven_section(rarefaction).pose()?;
        let mut drives = drives::principal(&section.problem, &section.excitation()?);
        drives.retain(|drive| drive.kind != drives::Kind::Friction);
        let found = range::judge(&section.problem, &drives);
        let false_share = |own: Departure| 1.0 - 1.0 / (1.0 + own.error).max(LEAST_RATIO);
        shares.extend(found.map(|own| ((part[1] - part[0]) * false_share(own), own)));
    }
    let error = 1.0 / (1.0 - shares.iter().map(|share| share.0).sum::<f64>()).max(f64::EPSILON) - 1.0;
    let worst = shares.into_iter().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    Ok(worst.map(|(_, own)| Departure { error, ..own }).filter(|own| own.is_large() || own.doubt.is_some()))
}

pub(super) fn solve(checked: &Checked, given: &DuctSetup) -> Result<Solved> {
    let si = given.setup.si.clone().expect("a duct with ends has its gas in SI");
    let along = Along { profile: Profile::solve(given)?, si };
    let (profile, control) = (&along.profile, given.setup.control());
    let result = |quantity: Quantity| {
        let Quantity::Duct(own) = quantity else { return None };
        let [value, error] = profile.result(own);
        Some((quantity, Estimate::new(value, error)))
    };
    let relative_error = profile.relative_error();
    let tolerance_met = !control.is_held() || relative_error <= control.tolerance;

    let mut warnings = Vec::from_iter((!tolerance_met).then(|| missed_tolerance(&given.setup, relative_error)));
    warnings.extend(checked.doubts());
    warnings.extend(cautions(checked, &along));
    warnings.extend(Verdict { measured: Vec::new(), departure: departure(given, profile)? }.warning(checked));
    Ok(Solved {
        results: given.duct.quantities().into_iter().filter_map(result).collect(),
        warnings,
        drive: profile.drive(),
        relative_error,
        tolerance_met,
        kind: Kind::Duct(Box::new(along)),
    })
}

impl Along {
    /// The name of the coordinate along the duct.
    pub fn axis(&self) -> &'static str {
        let chart = self.profile.duct.domain.chart();
        chart.coordinates[chart.duct.expect("only a duct has ends")]
    }

    /// The positions at which its arrays hold the fields.
    pub fn positions(&self) -> Vec<f64> {
        stations().map(|share| share * self.profile.duct.length).collect()
    }

    pub fn values(&self, field: DuctField) -> Vec<f64> {
        stations().map(|share| field.at(&self.profile, share)).collect()
    }

    /// The share of the length from the inlet at which a `point` lies.
    fn locate(&self, point: &[(&str, f64)]) -> Result<f64> {
        /// A length that was converted from its unit may be off in the last digit.
        const ROUND_OFF: f64 = 1e-14;
        let (axis, length) = (self.axis(), self.profile.duct.length);
        let position = match *point {
            [] => 0.0,
            [(name, position)] if axis.eq_ignore_ascii_case(name.trim()) => position,
            _ => {
                return Err(Error::input(format!("the fields of a duct with ends depend on {axis} alone"))
                    .help(format!("write a point as {axis}=2mm, from the inlet")));
            }
        };
        if !(0.0..=length * (1.0 + ROUND_OFF)).contains(&position) {
            let unit = self.si.length;
            return Err(Error::input(format!(
                "{axis} = {position} is not in the duct, which has 0 <= {axis} <= {length}"
            ))
            .help(format!("these lengths are in units of L = {unit:e} m")));
        }
        Ok((position / length).min(1.0))
    }
}

impl Fields for Along {
    fn unknowns(&self) -> usize {
        self.profile.size()[1]
    }

    fn proper_name(&self, name: &str) -> Result<&str> {
        Ok(DuctField::named(name)?.name())
    }

    fn axes(&self) -> Vec<(&'static str, Array1<f64>)> {
        vec![(self.axis(), self.positions().into())]
    }

    fn array(&self, name: &str) -> Result<ArrayD<Complex64>> {
        Ok(Array1::from(self.values(DuctField::named(name)?)).mapv(Complex64::from).into_dyn())
    }

    fn at(&self, point: &[(&str, f64)]) -> Result<Probe> {
        let (profile, share) = (&self.profile, self.locate(point)?);
        let field = |own: DuctField| (own.name().into(), Estimate::new(own.at(profile, share), own.error(profile)));
        Ok(Probe {
            point: vec![(self.axis(), point.first().map_or(0.0, |given| given.1))],
            fields: DuctField::ALL.map(field).into(),
            si: Some(self.si.clone()),
        })
    }

    fn at_points(&self, name: &str, points: Points<'_>, _: &Watcher) -> Result<(Vec<Complex64>, f64)> {
        let field = DuctField::named(name)?;
        let values = points.map(|point| Ok(field.at(&self.profile, self.locate(&point)?).into()));
        Ok((values.collect::<Result<_>>()?, field.error(&self.profile)))
    }
}
