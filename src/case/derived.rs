//! Which of the trades' results a case has, and their values:
//!
//! ```text
//! G_P = sqrt2 mass_flow / (A l pressure_drop)           A l = H^2 in a channel, and pi b^3 in a pipe
//! G_T = -sqrt2 mass_flow / (A l temperature_drop)
//! specific_conductance = mass_flow / pressure_drop
//! heat_transfer_coefficient = heat_flux / (the wall's mean temperature less the other's)
//!
//! slip_correction = 1 / drag_ratio of the stream alone
//! drift_velocity = drag / D                             D is the drag of a unit translation
//! damping_rate = D / m                                  m = (4/3) pi a^3 density
//! spin_down_rate = (torque of a unit rotation) / ((2/5) m a^2)
//! ```
//!
//! In a mixture `molar_flow` stands for `mass_flow`, since that pairs with the pressure.

use super::keys::Kind;
use super::motions::Motion;
use super::{Case, Checked, Value};
use crate::geometry::{Domain, Geometry};
use crate::problem::{Problem, Regime};
use crate::superposition::{Derived, Quantity, Superposition, WallQuantity};
use std::f64::consts::{PI, SQRT_2};

const PRESSURE_DROP: &str = "drive.pressure_drop";
const TEMPERATURE_DROP: &str = "drive.temperature_drop";

/// `A l`: the cross-section times the length on which a reduced flow rate is based. An annulus has no usual one.
fn section(domain: &Domain) -> Option<f64> {
    let [from, to] = domain.span;
    match domain.geometry {
        Geometry::Channel => Some((to - from).powi(2)),
        Geometry::Cylinder if from == 0.0 => Some(PI * to.powi(3)),
        _ => None,
    }
}

/// The keys that drive the gas.
fn drives(case: &Case) -> Vec<&str> {
    let drives = case.entries.iter().filter(|entry| {
        let is_drive = matches!(entry.key.kind, Kind::Data) || entry.key.path.starts_with("drive.");
        is_drive && entry.value != Value::Number(0.0)
    });
    drives.map(|entry| &*entry.key.path).collect()
}

/// How much warmer a wall is than the other, or than the gas far away, if both have a given temperature.
fn warmth(checked: &Checked, side: usize) -> Option<f64> {
    /// A mean below this share of a unit wall temperature is the round-off of one that has none.
    const ROUND_OFF: f64 = 1e-13;
    let Problem { domain, walls, .. } = &checked.problem;
    let mean = |side: usize| match &walls[side] {
        Some(wall) if wall.conductivity.is_some() => None,
        Some(_) => checked.site(side).mean(&checked.site(side).key("temperature")).ok(),
        None => (side == 1 && domain.is_unbounded()).then_some(0.0),
    };
    let is_formula = |side: usize| matches!(checked.site(side).given("temperature"), Some(Value::Text(_)));
    let least = if is_formula(0) || is_formula(1) { ROUND_OFF } else { 0.0 };
    Some(mean(side)? - mean(1 - side)?).filter(|difference| difference.abs() > least)
}

/// The result that one follows from.
fn source(checked: &Checked, derived: Derived) -> Quantity {
    match derived {
        Derived::SlipCorrection => Quantity::DragRatio,
        Derived::Lifetime => Quantity::EvaporationRate,
        Derived::DampingRate => Quantity::Drag,
        Derived::SpinDownRate => Quantity::Wall(0, WallQuantity::Torque),
        Derived::HeatTransfer(side) => Quantity::Wall(side, WallQuantity::HeatFlux),
        _ if checked.problem.gas.is_mixture() => Quantity::MolarFlow,
        _ => Quantity::MassFlow,
    }
}

/// Those that follow from the case's other results. An initial state that a program `has_started` is a drive too,
/// and so is a liquid.
pub fn all(checked: &Checked, has_started: bool) -> Vec<Quantity> {
    let domain = &checked.problem.domain;
    let has_other_drive = has_started || checked.liquids.iter().any(Option::is_some);
    let drives = if has_other_drive { Vec::new() } else { drives(&checked.case) };
    let is_steady = checked.problem.regime == Regime::Steady;
    let is_conduction = is_steady && !drives.is_empty() && drives.iter().all(|key| key.ends_with(".temperature"));
    let has_mass = domain.geometry == Geometry::Sphere && checked.density().is_some() && !checked.case.mentions("time");
    let has_section = section(domain).is_some();
    let all = [
        (Derived::Poiseuille, has_section && drives == [PRESSURE_DROP]),
        (Derived::Creep, has_section && drives == [TEMPERATURE_DROP]),
        (Derived::SpecificConductance, drives == [PRESSURE_DROP]),
        (Derived::SlipCorrection, domain.geometry == Geometry::Sphere),
        (Derived::Lifetime, is_steady && checked.density().is_some()),
        (Derived::DampingRate, has_mass && checked.has_motion(Motion::Translation)),
        (Derived::SpinDownRate, has_mass && checked.has_motion(Motion::Rotation)),
        (Derived::HeatTransfer(0), is_conduction && warmth(checked, 0).is_some()),
        (Derived::HeatTransfer(1), is_conduction && warmth(checked, 1).is_some()),
    ];
    let has_source = |derived: Derived| checked.quantities.contains(&source(checked, derived));
    let present = all.into_iter().filter(|&(derived, is_there)| is_there && has_source(derived));
    present.map(|(derived, _)| Quantity::Derived(derived)).collect()
}

/// Gives each its value, with the relative error of its source. One that is infinite is left out, as is
/// the `lifetime` of a sphere that has none. One that needs a motion comes with its source in its own place.
pub fn fill(checked: &mut Checked, sum: &mut Superposition, lifetime: Option<[f64; 2]>) {
    let place = |checked: &Checked, wanted: Quantity| checked.quantities.iter().position(|&own| own == wanted);
    if let Some((drift, drag)) = place(checked, Quantity::DriftVelocity).zip(place(checked, Quantity::Drag)) {
        let ((force, error), (unit, unit_error)) = (sum.results[drag], sum.results[drift]);
        let velocity = force / unit;
        sum.results[drift] = (velocity, (error + velocity.norm() * unit_error) / unit.norm());
    }
    let resisted = checked.resisted();
    let radius = checked.problem.domain.span[0];
    let mass = 4.0 / 3.0 * PI * radius.powi(3) * checked.density().unwrap_or(f64::NAN);
    for k in (0..checked.quantities.len()).rev() {
        let Quantity::Derived(derived) = checked.quantities[k] else { continue };
        let is_resisted = resisted.iter().any(|need| need.0 == k);
        let source = if is_resisted { Some(k) } else { place(checked, source(checked, derived)) };
        let (value, error) = sum.results[source.expect("a derived result comes with its source")];
        let over = |divisor: f64| (value / divisor, error / divisor.abs());
        let section = section(&checked.problem.domain).unwrap_or(f64::NAN);
        let (value, error) = match derived {
            Derived::Poiseuille => over(section * checked.case.or_zero(PRESSURE_DROP) / SQRT_2),
            Derived::Creep => over(-section * checked.case.or_zero(TEMPERATURE_DROP) / SQRT_2),
            Derived::SpecificConductance => over(checked.case.or_zero(PRESSURE_DROP)),
            Derived::SlipCorrection => (value.inv(), error / value.norm_sqr()),
            Derived::DampingRate => over(mass),
            Derived::SpinDownRate => over(0.4 * mass * radius * radius),
            Derived::HeatTransfer(side) => over(warmth(checked, side).unwrap_or(f64::NAN)),
            Derived::Lifetime => lifetime.map_or((value, f64::INFINITY), |[time, error]| (time.into(), error)),
        };
        if value.is_finite() && error.is_finite() {
            sum.results[k] = (value, error);
        } else {
            sum.results.remove(k);
            checked.quantities.remove(k);
        }
    }
}
