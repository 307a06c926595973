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
use crate::case::{Case, Checked, Value, names};
use crate::error::{Error, Result};
use crate::geometry::Geometry;
use crate::model::fields::TENSORS;
use crate::model::gas::{Gas, Mixture};
use crate::solution::{Estimate, Solution};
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

const WALLS: [(&str, f64); 2] = [("walls.lower", 1.0), ("walls.upper", -1.0)];

/// What the channel calls a species.
fn label(species: usize) -> String {
    format!("S{species}")
}

/// The keys that state a gas in bare numbers.
fn keys_of(gas: &Gas) -> Vec<(String, f64)> {
    let mut keys = Vec::new();
    for (k, own) in gas.species().iter().enumerate() {
        let values = [
            ("fraction", own.fraction),
            ("molar_mass", own.mass),
            ("viscosity", own.viscosity),
            ("internal_heat_capacity", own.internal_heat_capacity),
            ("collision_number", own.collision_number),
            ("internal_diffusion", own.internal_diffusion),
        ];
        keys.extend(values.map(|(name, value)| (format!("species.{}.{name}", label(k)), value)));
    }
    for ([i, j], own) in Mixture::pair_indices(gas.species().len()).zip(&gas.mixture.pairs) {
        let values =
            [("diffusion", own.diffusion), ("a_star", own.a_star), ("b_star", own.b_star), ("c_star", own.c_star)];
        keys.extend(values.map(|(name, value)| (format!("pairs.{}-{}.{name}", label(i), label(j)), value)));
    }
    for (name, moment, _) in TENSORS {
        let rate = gas.rates.overrides.iter().find(|own| own.0 == moment);
        keys.extend(rate.map(|own| (format!("prandtl.{name}"), own.1)));
    }
    keys
}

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

/// A channel with the case's model, gas and `scattering`, and half its width.
fn wide_channel(case: &Case, checked: &Checked, scattering: &[(String, Value)]) -> Result<(Case, f64)> {
    let of_model = ["model", "collisions", "wall_law", "grid.velocities"].into_iter().flat_map(|key| case.within(key));
    let mut channel = Case::new(1.0, Geometry::Channel, [-1.0, 1.0])?
        .with_all(of_model.map(|(key, value)| (key, value.clone())))?
        .with_all(keys_of(&checked.problem.gas))?;
    channel.watcher = case.watcher.clone();
    for ((wall, _), (name, value)) in WALLS.into_iter().flat_map(|wall| scattering.iter().map(move |own| (wall, own))) {
        let key = format!("{wall}.{name}");
        let own = names::generic(&key).replace(names::ANY, &label(checked.medium.species_of(&key)));
        channel = channel.with(&own, value.clone())?;
    }
    let problem = Checked::new(&channel)?.problem;
    if !problem.present_walls().all(|(_, wall)| wall.takes_momentum() && wall.takes_heat()) {
        let error = Error::no_solution("a specular wall has infinite slip and jump");
        return Err(case.blame("walls", error.help("set its accommodation of momentum and of energy above 0")));
    }
    let half = 40.0 * problem.method.theory().widest_layer(&problem.gas);
    let (key, value) = if problem.accuracy().reaches_round_off {
        ("grid.tolerance", 1e-11)
    } else {
        ("grid.velocities", channel.number("grid.velocities").unwrap_or(24.0))
    };
    Ok((channel.with(key, value)?.with("geometry.span", [-half, half])?, half))
}

/// The coefficients of the case's model, gas, collisions and wall law, at its first wall. The
/// evaporation coefficients are for that wall's `evaporation`, or for 1 if it has none.
///
/// # Errors
/// If the case is not valid, or the wall is specular, so that the slip is infinite.
pub fn slip(case: &Case) -> Result<Slip> {
    case.refuse_ends("slip")?;
    // The Knudsen layer sets these coefficients, so R26 errs in them however dense the gas is.
    if case.is_automatic() {
        return slip(&case.clone().with("model", Equations::REFERENCE)?);
    }
    let checked = Checked::new(&case.clone().without("model")?)?;
    let (gas, site) = (&checked.problem.gas, checked.site(usize::from(!checked.problem.domain.has_wall(0))));
    let scattering = scattering(case, &site.key(""));
    let evaporation = site.key_of("evaporation", 0).and_then(|key| case.number(&key));
    let evaporation = evaporation.filter(|&share| share > 0.0).unwrap_or(1.0);
    let (channel, half) = wide_channel(case, &checked, &scattering)?;

    // A wall's datum is +1 below and -1 above, so that the middle of the channel stays at rest.
    let at_walls = |datum: &str, evaporation: f64| -> Vec<(String, f64)> {
        let of_wall = |(wall, sign)| [(format!("{wall}.{datum}"), sign), (format!("{wall}.evaporation"), evaporation)];
        WALLS.into_iter().flat_map(of_wall).collect()
    };
    let drop = |name: &str| vec![(format!("drive.{name}"), 1.0)];
    let mut problems = vec![at_walls("velocity.x", 0.0), drop("temperature_drop"), at_walls("temperature", 0.0)];
    problems.extend(gas.named_species().map(|(species, _)| drop(&format!("fraction_drop.{}", label(species)))));
    if !gas.is_mixture() {
        problems.extend([at_walls("pressure", evaporation), at_walls("temperature", evaporation)]);
    }
    let solved: Vec<Result<Solution>> =
        problems.into_par_iter().map(|keys| channel.clone().with_all(keys)?.solve()).collect();
    let solved = solved.into_iter().collect::<Result<Vec<_>>>()?;

    let [mass, heat] = ["lower.mass_flux", "lower.heat_flux"];
    let creep = |solution: &Solution| Ok::<_, Error>(derived([solution.at(&[])?.field("v_x")?], |[v]| -v));
    let slip = derived([solved[0].result("upper.shear_x")?], |[shear]| (1.0 / shear - half) / SQRT_2);
    let jump = derived([solved[2].result(heat)?], |[q]| (gas.conductivity() / q - half) / SQRT_2);
    let mut coefficients = vec![
        ("viscous_slip".into(), "v_t - v_t^w = C l dv_t/dn", slip),
        ("thermal_creep".into(), "v_t - v_t^w = C Kn dT^w/dt", creep(&solved[1])?),
        ("temperature_jump".into(), "T - T^w = C l dT/dn", jump),
    ];
    for ((_, species), solution) in gas.named_species().zip(&solved[3..]) {
        let meaning = "v_t - v_t^w = C Kn d(fraction)/dt";
        coefficients.push((format!("{}.diffusion_slip", species.name), meaning, creep(solution)?));
    }
    let mut settings = Vec::from(solved[0].checked.names().map(|(key, name)| (key.to_owned(), Value::from(name))));
    settings.extend(scattering);
    if !gas.is_mixture() {
        let fluxes =
            [solved[3].result(mass)?, solved[3].result(heat)?, solved[4].result(mass)?, solved[4].result(heat)?];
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
