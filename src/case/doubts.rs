//! Warnings for a case that plainly means something other than it says, or whose gas is not as lr26 takes it.

use super::units::{Measure, is_absolute, key_zero, span};
use super::{Case, Value};
use crate::duct::DuctSetup;
use crate::model::gas::Gas;
use crate::model::rates::Rates;
use crate::numerics::largest;
use crate::setup::{Posed, Reference, Setup};
use crate::warning::{Bare, Warning};

/// In a sensible choice of `L`, the span reaches at least this far.
const SHORT_SPAN: f64 = 0.5;
/// A period below this share of the gas's size is seldom studied, but is what one in metres looks like.
const SHORT_PERIOD: f64 = 0.01;
/// The same for a frequency in hertz: this many radians while sound crosses `L`, or five waves.
const HIGH_FREQUENCY: f64 = 30.0;
/// The same for a time in seconds: this share of the time in which sound crosses `L`.
const SHORT_TIME: f64 = 0.01;
/// The same for a duct's length in metres: this many radii or gaps.
const SHORT_DUCT: f64 = 10.0;
/// A bare temperature up to this is more often a room's in degrees Celsius than a cryostat's.
const WARM_ROOM: f64 = 50.0;
/// In Pa s: that of water, which no gas below 10,000 K comes near.
const LIQUID_VISCOSITY: f64 = 1e-3;
/// A whole temperature or pressure below half the gas's was meant as a difference.
const HALF_GONE: f64 = -0.5;
/// Handbooks agree on a gas's viscosity and molar mass to well within this share.
const HANDBOOK_SPREAD: f64 = 0.05;
/// A humidity above this is more often one in percent than a cloud chamber's, and any vapour condenses.
const SUPERSATURATED: f64 = 1.5;
/// A gas is dense where its density is this share from an ideal gas's.
const DENSE: f64 = 0.02;
/// A conductivity that is this share from the gas's own changes the results by as much.
const TRANSPORT: f64 = 0.05;
/// The estimate of a dense gas's viscosity is about this where the true one is that far off, as in air at 50 bar.
const DENSE_VISCOSITY: f64 = 0.04;

/// A bare number that stands for `si` in a `unit`, and may be meant in `symbol`.
fn meant_in(key: &'static str, bare: f64, si: f64, unit: &'static str, symbol: &'static str) -> Warning {
    Warning::BareNumber(Bare::Scaled { key, bare, si, unit, symbol })
}

fn of_geometry(given: &Case, setup: &Setup, gas: &Reference) -> Vec<Warning> {
    let domain = &setup.domain;
    let [from, to] = domain.span;
    let size = if to.is_finite() { to - from } else { from.max(1.0) };
    let time = gas.length / gas.speed;
    // A length that is nearer, in ratio, to the metres of `usual` than to `usual` itself.
    let is_metres = |x: f64, usual: f64| (x / (usual * gas.length)).ln().abs() < (x / usual).ln().abs();

    let mut doubts = Vec::new();
    let ends = given.get(span::KEY).and_then(span::ends).into_iter().flatten();
    let bare: Vec<f64> = ends.filter_map(|end| end.number().ok()).filter(|end| end.is_normal()).collect();
    let is_short = largest(bare.iter().copied()) < SHORT_SPAN;
    let is_doubtful = |end: &&f64| is_metres(end.abs(), 1.0) && (is_short || **end == gas.length);
    if let Some(&end) = bare.iter().find(is_doubtful) {
        doubts.push(meant_in(span::KEY, end, end * gas.length, "m, in units of gas.length", "m"));
    }
    if let Some(period) = given.number("geometry.period").filter(|&x| x < SHORT_PERIOD * size && is_metres(x, size)) {
        doubts.push(meant_in("geometry.period", period, period * gas.length, "m", "m"));
    }
    if let Some(length) = given.number("geometry.length").filter(|&x| x < SHORT_DUCT * size) {
        doubts.push(meant_in("geometry.length", length, length * gas.length, "m", "m"));
    }
    if let Some(frequency) = given.number("frequency").filter(|x| x.abs() > HIGH_FREQUENCY) {
        doubts.push(meant_in("frequency", frequency, frequency / time / std::f64::consts::TAU, "Hz", "Hz"));
    }
    if let Some(end) = given.number("time.end").filter(|&end| end < SHORT_TIME) {
        doubts.push(meant_in("time.end", end, end * time, "s", "s"));
    }
    doubts
}

fn of_gas(given: &Case) -> impl Iterator<Item = Warning> {
    let all = [
        given.number("gas.temperature").filter(|&kelvins| kelvins <= WARM_ROOM).map(Bare::Temperature),
        given.number("gas.viscosity").filter(|&viscosity| viscosity >= LIQUID_VISCOSITY).map(Bare::Viscosity),
        given.number("gas.humidity").filter(|&humidity| humidity > SUPERSATURATED).map(Bare::Humidity),
    ];
    all.into_iter().flatten().map(Warning::BareNumber)
}

/// Where the data of a named species are replaced, or do not hold.
fn of_substances(given: &Case, setup: &Setup, kelvins: f64) -> Vec<Warning> {
    let medium = &setup.medium;
    let mut doubts = Vec::new();
    for (k, (own, used)) in medium.constituents.iter().zip(&medium.mixture.species).enumerate() {
        let Some(substance) = own.substance else { continue };
        let gas = substance.name();
        let pairs = [
            ("molar_mass", used.mass, Some(substance.molar_mass()), "kg/mol"),
            ("viscosity", used.viscosity, substance.viscosity(kelvins).ok(), "Pa s"),
        ];
        for (property, used, usual, unit) in pairs {
            let key = [own.key(property), format!("gas.{property}")].into_iter().find(|key| given.get(key).is_some());
            let differing = key.zip(usual).filter(|(_, usual)| (used / usual - 1.0).abs() > HANDBOOK_SPREAD);
            doubts.extend(differing.map(|(key, usual)| Warning::Replaced { key, gas, used, usual, unit }));
        }
        let is_own = used.internal_heat_capacity == substance.internal_heat_capacity(kelvins);
        let nearest = substance.nearest(kelvins);
        if is_own && !substance.is_monatomic() && nearest != kelvins {
            doubts.push(Warning::HeatCapacity { gas, kelvins: nearest });
        }
        for (wall, name) in setup.walls.iter().zip(setup.domain.chart().walls) {
            if wall.as_ref().is_some_and(|wall| wall.exchanges[k].evaporation > 0.0) && !substance.is_vapour(kelvins) {
                doubts.push(Warning::NoVapour { wall: name, gas, kelvins });
            }
        }
    }
    doubts
}

/// Where the gas would condense, or is too dense to be ideal, at a pressure and a temperature in SI.
fn of_state(given: &Case, setup: &Setup, state: [f64; 2]) -> Option<Warning> {
    let [pressure, temperature] = state;
    let named = || setup.medium.constituents.iter().filter_map(|own| Some((own.substance?, own.fraction)));
    for (substance, fraction) in named() {
        let saturation = substance.saturation_pressure(temperature).unwrap_or(f64::INFINITY);
        // A humidity has its own warning.
        let is_humidity = substance.formula() == "H2O" && given.get("gas.humidity").is_some();
        if fraction * pressure > SUPERSATURATED * saturation && !is_humidity {
            return Some(Warning::Condenses { state, gas: substance.name(), saturation });
        }
    }
    let effects = || named().map(|(own, fraction)| own.density_effects(pressure, temperature).map(|x| fraction * x));
    let [density, residual] = [0, 1].map(|k| effects().map(|effect| effect[k]).sum::<f64>());
    // A viscosity that the user gives may be that of the dense gas.
    let is_given = given.within("gas").chain(given.within("species")).any(|(key, _)| key.ends_with(".viscosity"));
    let viscosity = f64::from(!is_given) * residual / (residual + setup.medium.mixture.viscosity());
    (density.abs() > DENSE || viscosity > DENSE_VISCOSITY).then_some(Warning::Dense { state, density, viscosity })
}

/// Where the rates of collision give the gas another conductivity than its Prandtl number of 2/3 does, unasked.
fn of_conductivity(given: &Case, setup: &Setup) -> Option<Warning> {
    let is_given = given.within("gas").chain(given.within("species")).any(|(key, _)| key.ends_with(".conductivity"));
    if is_given || setup.gas().rates == Rates::default() {
        return None;
    }
    let ratio = setup.gas().conductivity() / Gas::new(&setup.medium.mixture, Rates::default()).conductivity();
    ((ratio - 1.0).abs() > TRANSPORT).then_some(Warning::Conductivity { ratio })
}

/// Those of a case with `[gas]`, which is `given` with units and is also at hand in `bare` numbers. The `states` are
/// the pressures and temperatures that the gas has, over those of the reference.
fn of_real_gas(given: &Case, bare: &Case, setup: &Setup, states: &[[f64; 2]]) -> Vec<Warning> {
    let Some(gas) = &setup.si else { return Vec::new() };
    let mut doubts = of_geometry(given, setup, gas);
    doubts.extend(of_gas(given));
    doubts.extend(of_substances(given, setup, gas.temperature));
    doubts.extend(of_conductivity(given, setup));
    let mut states =
        states.iter().map(|[pressure, temperature]| [pressure * gas.pressure, temperature * gas.temperature]);
    doubts.extend(states.find_map(|state| of_state(given, setup, state)));
    if setup.frequency() != 0.0 && setup.walls.iter().flatten().any(|wall| wall.water.is_some()) {
        doubts.push(Warning::LiquidAtFrequency);
    }
    for (key, value) in given.within("walls").chain(given.within("initial")) {
        // A vapour may well be far below saturation.
        let is_whole = is_absolute(key) && key_zero(gas, key) == 1.0 && matches!(Measure::of(value), Ok(Some(_)));
        if is_whole && bare.number(key).is_some_and(|bare| bare < HALF_GONE) {
            doubts.push(Warning::WholeValue { key: key.into(), value: value.to_string() });
        }
    }
    doubts
}

pub fn of_separable(given: &Case, bare: &Case, posed: &Posed) -> Vec<Warning> {
    let mut doubts = Vec::new();
    for (key, _) in bare.within("walls").filter(|(_, value)| **value != Value::Number(0.0)) {
        let [_, name, "pressure" | "latent_heat", ..] = key.split('.').collect::<Vec<_>>()[..] else { continue };
        let wall = &posed.problem.walls[usize::from(name == posed.setup.domain.chart().walls[1])];
        if wall.as_ref().is_some_and(|wall| wall.is_sealed_to(posed.setup.medium.species_of(key))) {
            doubts.push(Warning::SealedWall { key: key.into() });
        }
    }
    doubts.extend(posed.doubt_of_drops());
    doubts.extend(of_real_gas(given, bare, &posed.setup, &[[1.0, 1.0]]));
    doubts
}

pub fn of_duct(given: &Case, bare: &Case, DuctSetup { duct, setup }: &DuctSetup) -> Vec<Warning> {
    of_real_gas(given, bare, setup, &[0, 1].map(|end| [duct.known_pressures()[end], duct.ends[end].temperature]))
}
