//! Slip and jump coefficients, from a channel so wide that its two Knudsen layers do not meet.
//!
//! With `l = sqrt2 Kn`, `v_0 = sqrt2`, `n` into the gas, and the bulk solution continued to the wall:
//!
//! ```text
//! v_t - v_t^w = viscous_slip l dv_t/dn + thermal_creep Kn dT^w/dt + diffusion_slip Kn dx_A/dt
//! T - T^w     = temperature_jump l dT/dn - evaporation_temperature v_n / v_0
//! p - p^w     = -evaporation_pressure v_n / v_0
//! ```

use crate::case::keys::{LAMPIS, MAXWELL};
use crate::case::{Case, Checked, Value};
use crate::error::{Error, Result};
use crate::geometry::{Domain, Geometry};
use crate::problem::Regime;
use crate::setup::{Action, Data, Demands, Drive, Exchange, Posed, Setup, WallSetup};
use crate::solution::Estimate;
use crate::superposition::{Quantity, Superposition, WallQuantity};
use crate::theory::Equations;
use rayon::prelude::*;
use std::f64::consts::SQRT_2;

/// The slip and jump coefficients of a model and a wall.
#[derive(Clone, Debug)]
pub struct Slip {
    /// The model, collisions, wall law and wall coefficients that were used.
    pub(crate) settings: Vec<(String, Value)>,
    pub(crate) coefficients: Vec<(String, &'static str, Estimate)>,
}

impl Slip {
    /// `viscous_slip`, `thermal_creep`, `temperature_jump`, `evaporation_pressure` and
    /// `evaporation_temperature`, each with its value. A mixture has `A.diffusion_slip` for each species
    /// in the place of the last two.
    pub fn coefficients(&self) -> impl Iterator<Item = (&str, Estimate)> {
        self.coefficients.iter().map(|(name, _, value)| (name.as_str(), *value))
    }
}

/// `f` of some estimates, with their errors carried through.
fn derived<const N: usize>(inputs: [Estimate; N], f: impl Fn([f64; N]) -> f64) -> Estimate {
    let values = inputs.map(Estimate::value);
    let moved = |k: usize| f(std::array::from_fn(|j| values[j] + if j == k { inputs[j].error() } else { 0.0 }));
    Estimate::new(f(values), (0..N).map(|k| (moved(k) - f(values)).abs()).sum::<f64>() + f64::EPSILON * f(values).abs())
}

/// The channel is this many of its widest Knudsen layers wide, on either side of its middle.
const LAYERS: f64 = 40.0;
/// A moment system is solved to round-off, and the kinetic model with so many velocities unless others are asked for.
const TOLERANCE: f64 = 1e-11;
const VELOCITIES: usize = 24;

/// The keys of a `wall` that say how it scatters, each without the wall's name.
fn scattering(case: &Case, wall: &str) -> Vec<(String, Value)> {
    let is_wanted = |name: &str| {
        MAXWELL.contains(&name) || LAMPIS.contains(&name) || ["kappa", "internal_accommodation"].contains(&name)
    };
    let keys = case.in_order().filter_map(|(key, value)| Some((key.strip_prefix(wall)?, value)));
    let wanted = keys.filter(|(key, _)| key.split('.').next().is_some_and(is_wanted));
    let mut keys: Vec<_> = wanted.map(|(key, value)| (key.to_owned(), value.clone())).collect();
    if keys.is_empty() {
        keys.push(("accommodation".into(), 1.into()));
    }
    keys
}

/// A wide channel at Kn = 1 with the model and the gas of a `setup`, whose walls both scatter as one `wall` does.
fn wide_channel(setup: Setup, wall: &WallSetup) -> Result<Setup> {
    let sealed = |own: &Exchange| Exchange { evaporation: 0.0, latent_heat: None, ..*own };
    let wall = WallSetup::new(wall.law, wall.exchanges.iter().map(sealed).collect());
    let Posed { setup, problem, .. } = Setup {
        si: None,
        knudsen: 1.0,
        domain: Domain { geometry: Geometry::Channel, span: [-1.0, 1.0], period: None },
        regime: Regime::Steady,
        walls: [Some(wall.clone()), Some(wall)],
        drives: Vec::new(),
        ..setup
    }
    .pose()?;
    if !problem.present_walls().all(|(_, wall)| wall.takes_momentum() && wall.takes_heat()) {
        let error = Error::no_solution("a specular wall has infinite slip and jump");
        return Err(setup.origin.blame("walls", error.help("set its accommodation of momentum and of energy above 0")));
    }
    let half = LAYERS * problem.method.theory().widest_layer(&problem.gas);
    let demands = match problem.accuracy().reaches_round_off {
        true => Demands { tolerance: Some(TOLERANCE), ..Demands::default() },
        false => Demands { velocities: setup.demands.velocities.or(Some(VELOCITIES)), ..Demands::default() },
    };
    Ok(Setup { domain: Domain { span: [-half, half], ..setup.domain }, demands, ..setup })
}

/// The channel under one drive.
struct Driven {
    posed: Posed,
    sum: Superposition,
}

impl Driven {
    fn solve(channel: &Setup, drives: Vec<Drive>, evaporation: f64) -> Result<Self> {
        let mut setup = Setup { drives, ..channel.clone() };
        setup.walls.iter_mut().flatten().for_each(|wall| wall.exchanges[0].evaporation = evaporation);
        let posed = setup.pose()?;
        let sum = posed.solve(&posed.request(Data::Of(posed.drives())))?.remove(0);
        Ok(Self { posed, sum })
    }

    fn at_wall(&self, side: usize, quantity: WallQuantity) -> Estimate {
        let place = self.posed.place_of(Quantity::Wall(side, quantity)).expect("a flux that every wall has");
        Estimate::new(self.sum.results[place].0, self.sum.results[place].1)
    }

    /// The velocity in the middle, against the drop.
    fn creep(&self) -> Result<Estimate> {
        let (number, field) = self.posed.field("v_x")?;
        Ok(derived(
            [Estimate::new(self.sum.at(&self.posed.problem, field, &[[0.0; 3]])[0], self.sum.field_errors[number])],
            |[v]| -v,
        ))
    }
}

/// The coefficients of the case's model, gas, collisions and wall law, at its first wall. The
/// evaporation coefficients are for that wall's `evaporation`, or for 1 if it has none.
///
/// # Errors
/// If the case is not valid, or the wall is specular, so that the slip is infinite.
pub fn slip(case: &Case) -> Result<Slip> {
    let (_, Posed { setup, problem, .. }) = Checked::separable(&case.clone().without("model")?, "slip")?;
    // The Knudsen layer sets these coefficients, so R26 errs in them however dense the gas is.
    let case = if case.is_automatic() { &case.clone().with("model", Equations::REFERENCE)? } else { case };
    let (gas, side) = (&problem.gas, usize::from(!problem.domain.has_wall(0)));
    let wall = setup.walls[side].clone().expect("a gas has a wall");
    let scattering = scattering(case, &setup.wall_key(side, ""));
    let evaporation = Some(wall.exchanges[0].evaporation).filter(|&share| share > 0.0).unwrap_or(1.0);
    let channel = wide_channel(Setup { equations: Equations::named(case.names()[0].1)?, ..setup }, &wall)?;
    let (half, along) = (channel.domain.span[1], channel.domain.chart().duct.expect("a channel is a duct"));

    // A wall's datum is +1 below and -1 above, so that the middle of the channel stays at rest.
    let at_walls = |at: &dyn Fn(usize) -> Action| vec![Drive::uniform(at(0), 1.0), Drive::uniform(at(1), -1.0)];
    let warm = at_walls(&|side| Action::Temperature { side });
    let drop = |action: Action| (vec![Drive::uniform(action, 1.0)], 0.0);
    let sliding = at_walls(&|side| Action::Velocity { side, axis: along });
    let mut problems = vec![(sliding, 0.0), drop(Action::TemperatureDrop), (warm.clone(), 0.0)];
    problems.extend(gas.named_species().map(|(species, _)| drop(Action::FractionDrop { species })));
    if !gas.is_mixture() {
        problems.extend([(at_walls(&|side| Action::Pressure { side, species: 0 }), evaporation), (warm, evaporation)]);
    }
    let solved = problems.into_par_iter().map(|(drives, evaporation)| Driven::solve(&channel, drives, evaporation));
    let solved = solved.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;

    let [mass, heat] = [WallQuantity::MassFlux, WallQuantity::HeatFlux];
    let slip = derived([solved[0].at_wall(1, WallQuantity::Shear(along))], |[shear]| (1.0 / shear - half) / SQRT_2);
    let jump = derived([solved[2].at_wall(0, heat)], |[q]| (gas.conductivity() / q - half) / SQRT_2);
    let mut coefficients = vec![
        ("viscous_slip".into(), "v_t - v_t^w = C l dv_t/dn", slip),
        ("thermal_creep".into(), "v_t - v_t^w = C Kn dT^w/dt", solved[1].creep()?),
        ("temperature_jump".into(), "T - T^w = C l dT/dn", jump),
    ];
    for ((_, species), solution) in gas.named_species().zip(&solved[3..]) {
        let meaning = "v_t - v_t^w = C Kn d(fraction)/dt";
        coefficients.push((format!("{}.diffusion_slip", species.name), meaning, solution.creep()?));
    }
    let mut settings = Vec::from(case.names().map(|(key, name)| (key.to_owned(), Value::from(name))));
    settings.extend(scattering);
    if !gas.is_mixture() {
        let fluxes = [(3, mass), (3, heat), (4, mass), (4, heat)].map(|(k, flux)| solved[k].at_wall(0, flux));
        // The wall's pressure and temperature that give unit mass flux and no heat flux.
        let step = |[mass_p, heat_p, mass_t, heat_t]: [f64; 4]| {
            [heat_t, -heat_p].map(|x| SQRT_2 * x / (mass_p * heat_t - mass_t * heat_p))
        };
        coefficients.extend([
            ("evaporation_pressure".into(), "p - p^w = -C v_n / v_0", derived(fluxes, |fluxes| step(fluxes)[0])),
            ("evaporation_temperature".into(), "T - T^w = -C v_n / v_0", derived(fluxes, |fluxes| step(fluxes)[1])),
        ]);
        settings.push(("evaporation".into(), evaporation.into()));
    }
    Ok(Slip { settings, coefficients })
}
