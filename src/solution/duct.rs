//! A duct with ends as a [`Solution`]: its results, its fields along the duct, and its warnings.

use super::range::{Verdict, roughly};
use super::{Estimate, Probe, Solution};
use crate::case::Checked;
use crate::case::ends::{Duct, Viscosity};
use crate::duct::{Cautions, Profile, stations};
use crate::error::{Error, Result, excerpt, suggest};
use crate::numerics::largest;
use crate::range::{self, Departure, drives};
use crate::superposition::{Quantity, Superposition};
use crate::text::exact;
use std::sync::Mutex;

/// The share that the ends may change a result by, the Mach number that inertia changes it by as much at, and the
/// least Reynolds number at which a duct stays turbulent.
const END_EFFECT: f64 = 0.1;
const MACH: f64 = 0.3;
const TURBULENT: f64 = 2000.0;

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

fn cautions(checked: &Checked, profile: &Profile) -> Vec<String> {
    let (duct, gas) = (profile.duct, &checked.problem.gas);
    let Cautions { slenderness, of_ends, mach, reynolds, diverges } = profile.cautions(gas.gamma());
    let mut all = Vec::new();
    if of_ends > END_EFFECT {
        let effect = match of_ends {
            _ if duct.is_closed() => {
                format!("difference of the pressures is likely {}% too small", roughly(100.0 * of_ends))
            }
            1.0.. => format!("flow is likely about {} times too high", roughly(1.0 + of_ends)),
            _ => format!("flow is likely about {}% too high", roughly(100.0 * of_ends)),
        };
        let is_pipe = !checked.problem.domain.has_wall(0);
        let (length, unit) = (roughly(slenderness), if is_pipe { "radii" } else { "gaps" });
        all.push(format!("the ends are not modelled, and this duct is only about {length} {unit} long: the {effect}"));
    }
    if mach > MACH {
        let size = if mach > 1.0 { "would pass 1".into() } else { format!("reaches about {}", roughly(mach)) };
        all.push(format!(
            "the Mach number {size}. Above {MACH} the gas's inertia matters, and near 1 the flow chokes. \
             Neither is modelled, so the true flow is less"
        ));
    }
    if reynolds > TURBULENT {
        all.push(format!(
            "the Reynolds number is about {}, so the flow is likely turbulent, and less than this laminar one",
            roughly(reynolds)
        ));
    }
    if diverges && checked.problem.method.moment_system().is_some() {
        all.push(format!(
            "the flow rate of {} grows without bound toward a vacuum, so this flow depends on where that is cut off. \
             Set model = \"auto\", or give that end a pressure",
            checked.model()
        ));
    }
    let is_at_reference = duct.ends.iter().all(|end| end.temperature == 1.0);
    if matches!(duct.viscosity, Viscosity::RigidSpheres { is_assumed: true }) && !is_at_reference {
        let kelvins = exact(checked.case.or_zero("gas.temperature"));
        all.push(format!(
            "the viscosity is given at {kelvins} K only, and is taken to go as sqrt(T), as that of rigid spheres does. \
             A gas by name has its measured one"
        ));
    }
    if duct.is_isothermal() && duct.known_pressures()[0] == duct.known_pressures()[1] {
        all.push("nothing drives the gas, so it stays at rest: give the ends other pressures or temperatures".into());
    }
    all
}

fn missed_tolerance(checked: &Checked, profile: &Profile) -> String {
    let problem = &checked.problem;
    let advice = match problem.method.moment_system() {
        None if problem.gas.rates.collisions.has_shared_rate() => "collisions = \"shakhov\" converges far faster",
        _ => "Round-off or the limit on work stopped the refinement: raise grid.tolerance",
    };
    let (tolerance, error) = (problem.control.tolerance, profile.relative_error());
    format!("the tolerance {tolerance:e} was not met: the estimated relative error is {error:.1e}. {advice}")
}

/// A moment system's likely error, if it is out of its range. Each length of the duct adds alike to
/// `mass_flow length = int G dp`, so the share of that which is false is the mean of each cross-section's.
fn departure(checked: &Checked, profile: &Profile) -> Result<Option<Departure>> {
    /// Of the stations, one in so many is judged.
    const STRIDE: usize = 8;
    /// No cross-section is taken to fall shorter than this share of the truth.
    const LEAST_RATIO: f64 = 1e-3;
    let edges: Vec<f64> = stations().step_by(STRIDE).collect();
    let mut shares: Vec<(f64, Departure)> = Vec::new();
    for part in edges.windows(2).filter(|_| checked.problem.method.moment_system().is_some()) {
        let rarefaction = DuctField::Rarefaction.at(profile, 0.5 * (part[0] + part[1]));
        let section = Checked::new(&checked.driven_section(profile.duct, rarefaction)?)?;
        let mut drives = drives::principal(&section.problem, &section.excitation(&[], &|_, _| 0.0)?);
        drives.retain(|drive| drive.kind != drives::Kind::Friction);
        let found = range::judge(&section.problem, &drives);
        let false_share = |own: Departure| 1.0 - 1.0 / (1.0 + own.error).max(LEAST_RATIO);
        shares.extend(found.map(|own| ((part[1] - part[0]) * false_share(own), own)));
    }
    let error = 1.0 / (1.0 - shares.iter().map(|share| share.0).sum::<f64>()).max(f64::EPSILON) - 1.0;
    let worst = shares.into_iter().max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    Ok(worst.filter(|_| error.abs() > range::THRESHOLD).map(|(_, own)| Departure { error, ..own }))
}

impl Solution {
    pub(super) fn of_duct(checked: Checked, duct: Duct) -> Result<Self> {
        let profile = Profile::solve(&checked, duct)?;
        let result = |quantity: &Quantity| match *quantity {
            Quantity::Duct(own) => Some(profile.result(own)).map(|[value, error]| (value.into(), error)),
            _ => None,
        };
        let mut sum =
            Superposition::of_results(&checked.problem, checked.quantities.iter().filter_map(result).collect());
        sum.relative_error = profile.relative_error();

        let is_missed = !sum.meets(&checked.problem.control);
        let mut warnings = Vec::from_iter(is_missed.then(|| missed_tolerance(&checked, &profile)));
        warnings.extend(super::doubts::doubts(&checked));
        warnings.extend(cautions(&checked, &profile));
        let departure = departure(&checked, &profile)?;
        let of_range = Verdict::likely(departure).warning(&checked);
        let is_out_of_range = of_range.is_some();
        warnings.extend(of_range);
        Ok(Self {
            names: checked.quantities.iter().map(|quantity| quantity.name(&checked.problem)).collect(),
            drive: profile.drive(),
            duct: Some(profile),
            checked,
            sum,
            warnings,
            is_out_of_range,
            beyond_reach: Mutex::default(),
        })
    }

    /// The name of the coordinate along a duct.
    pub(crate) fn duct_axis(&self) -> &'static str {
        let chart = self.domain().chart();
        chart.coordinates[chart.duct.expect("only a duct has ends")]
    }

    /// The share of the length from the inlet at which a `point` lies.
    pub(super) fn locate_in(&self, profile: &Profile, point: &[(&str, f64)]) -> Result<f64> {
        /// A length that was converted from its unit may be off in the last digit.
        const ROUND_OFF: f64 = 1e-14;
        let (axis, length) = (self.duct_axis(), profile.duct.length);
        let position = match *point {
            [] => 0.0,
            [(name, position)] if axis.eq_ignore_ascii_case(name.trim()) => position,
            _ => {
                return Err(Error::input(format!("the fields of a duct with ends depend on {axis} alone"))
                    .help(format!("write a point as {axis}=2mm, from the inlet")));
            }
        };
        if !(0.0..=length * (1.0 + ROUND_OFF)).contains(&position) {
            let unit = self.checked.case.or_zero("gas.length");
            return Err(Error::input(format!(
                "{axis} = {position} is not in the duct, which has 0 <= {axis} <= {length}"
            ))
            .help(format!("these lengths are in units of L = {unit:e} m")));
        }
        Ok((position / length).min(1.0))
    }

    pub(super) fn probe_in(&self, profile: &Profile, point: &[(&str, f64)]) -> Result<Probe> {
        let share = self.locate_in(profile, point)?;
        let field = |own: DuctField| (own.name().into(), Estimate::new(own.at(profile, share), own.error(profile)));
        Ok(Probe {
            point: vec![(self.duct_axis(), point.first().map_or(0.0, |given| given.1))],
            fields: DuctField::ALL.map(field).into(),
            si: self.checked.si.clone(),
        })
    }
}

/// The positions along a duct at which its arrays hold the fields.
pub fn positions(profile: &Profile) -> Vec<f64> {
    stations().map(|share| share * profile.duct.length).collect()
}

pub fn values(profile: &Profile, field: DuctField) -> Vec<f64> {
    stations().map(|share| field.at(profile, share)).collect()
}
