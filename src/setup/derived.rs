//! Which of the trades' results a problem has, and their values:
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

use super::{Action, Motion, Posed, Shape};
use crate::geometry::{Domain, Geometry};
use crate::problem::{Problem, Regime};
use crate::superposition::{Derived, Quantity, WallQuantity};
use num_complex::Complex64;
use std::f64::consts::{PI, SQRT_2};

/// A value with its error.
pub type Estimated = (Complex64, f64);

/// `A l`: the cross-section times the length on which a reduced flow rate is based. An annulus has no usual one.
fn section(domain: &Domain) -> Option<f64> {
    let [from, to] = domain.span;
    match domain.geometry {
        Geometry::Channel => Some((to - from).powi(2)),
        Geometry::Cylinder if from == 0.0 => Some(PI * to.powi(3)),
        _ => None,
    }
}

impl Posed {
    /// How much warmer a wall is than the other, or than the gas far away, if both have a given temperature.
    fn warmth(&self, side: usize) -> Option<f64> {
        /// A mean below this share of a unit wall temperature is the round-off of one that has none.
        const ROUND_OFF: f64 = 1e-13;
        let Problem { domain, walls, .. } = &self.problem;
        let mean = |side: usize| match &walls[side] {
            Some(wall) if wall.conductivity.is_some() => None,
            Some(_) => self.setup.mean(&Action::Temperature { side }).ok(),
            None => (side == 1 && domain.is_unbounded()).then_some(0.0),
        };
        let temperature = |side: usize| self.setup.drive(&Action::Temperature { side });
        let has_formula = (0..2).filter_map(temperature).any(|drive| matches!(drive.shape, Shape::Formula(_)));
        let least = if has_formula { ROUND_OFF } else { 0.0 };
        Some(mean(side)? - mean(1 - side)?).filter(|difference| difference.abs() > least)
    }

    /// The result that one follows from.
    fn source(&self, derived: Derived) -> Quantity {
        match derived {
            Derived::SlipCorrection => Quantity::DragRatio,
            Derived::Lifetime => Quantity::EvaporationRate,
            Derived::DampingRate => Quantity::Drag,
            Derived::SpinDownRate => Quantity::Wall(0, WallQuantity::Torque),
            Derived::HeatTransfer(side) => Quantity::Wall(side, WallQuantity::HeatFlux),
            _ if self.problem.gas.is_mixture() => Quantity::MolarFlow,
            _ => Quantity::MassFlow,
        }
    }

    /// Those that follow from its other results. A liquid is a drive too.
    pub(super) fn derived_quantities(&self) -> Vec<Quantity> {
        let Problem { domain, regime, .. } = &self.problem;
        let actions = || self.setup.drives.iter().filter(|drive| !drive.is_zero()).map(|drive| &drive.action);
        let has_only =
            |is_such: fn(&Action) -> bool| !self.has_liquid() && actions().count() > 0 && actions().all(is_such);
        let is_poiseuille = has_only(|action| *action == Action::PressureDrop);
        let is_creep = has_only(|action| *action == Action::TemperatureDrop);
        let is_steady = *regime == Regime::Steady;
        let is_conduction = is_steady && has_only(|action| matches!(action, Action::Temperature { .. }));
        let is_sphere = domain.geometry == Geometry::Sphere;
        let has_mass = is_sphere && self.density().is_some() && !matches!(regime, Regime::Transient { .. });
        let has_section = section(domain).is_some();
        let all = [
            (Derived::Poiseuille, has_section && is_poiseuille),
            (Derived::Creep, has_section && is_creep),
            (Derived::SpecificConductance, is_poiseuille),
            (Derived::SlipCorrection, is_sphere),
            (Derived::Lifetime, is_steady && self.density().is_some()),
            (Derived::DampingRate, has_mass && self.has_motion(Motion::Translation)),
            (Derived::SpinDownRate, has_mass && self.has_motion(Motion::Rotation)),
            (Derived::HeatTransfer(0), is_conduction && self.warmth(0).is_some()),
            (Derived::HeatTransfer(1), is_conduction && self.warmth(1).is_some()),
        ];
        let has_source = |derived: Derived| self.quantities.contains(&self.source(derived));
        let present = all.into_iter().filter(|&(derived, is_there)| is_there && has_source(derived));
        present.map(|(derived, _)| Quantity::Derived(derived)).collect()
    }

    /// One's value, with the relative error of its source.
    fn derive(&self, derived: Derived, (value, error): Estimated, lifetime: Option<[f64; 2]>) -> Option<Estimated> {
        let over = |divisor: f64| (value / divisor, error / divisor.abs());
        let (domain, strength) = (&self.problem.domain, |action: Action| self.setup.strength(&action));
        let radius = domain.span[0];
        let mass = self.density().map(|density| 4.0 / 3.0 * PI * radius.powi(3) * density);
        Some(match derived {
            Derived::Poiseuille => over(section(domain)? * strength(Action::PressureDrop) / SQRT_2),
            Derived::Creep => over(-section(domain)? * strength(Action::TemperatureDrop) / SQRT_2),
            Derived::SpecificConductance => over(strength(Action::PressureDrop)),
            Derived::SlipCorrection => (value.inv(), error / value.norm_sqr()),
            Derived::DampingRate => over(mass?),
            Derived::SpinDownRate => over(0.4 * mass? * radius * radius),
            Derived::HeatTransfer(side) => over(self.warmth(side)?),
            Derived::Lifetime => lifetime.map(|[time, error]| (time.into(), error))?,
        })
    }

    /// The place of one of its results among them.
    pub fn place_of(&self, quantity: Quantity) -> Option<usize> {
        self.quantities.iter().position(|&own| own == quantity)
    }

    /// All results, from the `sums` over the harmonics and the motions. A derived one that is infinite is left out,
    /// as is the `lifetime` of a sphere that has none.
    pub fn finish(&self, sums: &[Estimated], lifetime: Option<[f64; 2]>) -> Vec<(Quantity, Estimated)> {
        let sums = &self.without_excess(&self.quantities, sums);
        let sum_of = |quantity: Quantity| sums[self.place_of(quantity).expect("a result comes with its source")];
        let finished = |(&quantity, &own): (&Quantity, &Estimated)| match quantity {
            Quantity::DriftVelocity => {
                let ((force, error), (unit, unit_error)) = (sum_of(Quantity::Drag), own);
                let velocity = force / unit;
                Some((quantity, (velocity, (error + velocity.norm() * unit_error) / unit.norm())))
            }
            Quantity::Derived(derived) => {
                let source = if self.resisted(quantity).is_some() { own } else { sum_of(self.source(derived)) };
                let (value, error) = self.derive(derived, source, lifetime)?;
                (value.is_finite() && error.is_finite()).then_some((quantity, (value, error)))
            }
            _ => Some((quantity, own)),
        };
        self.quantities.iter().zip(sums).filter_map(finished).collect()
    }
}
