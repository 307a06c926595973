//! Warnings for a case with `[gas]` that plainly means something other than it says.

use crate::case::conventions::Reference;
use crate::case::units::{Measure, is_absolute, key_zero, span};
use crate::case::{Case, Checked, Value};
use crate::numerics::largest;
use crate::problem::Regime;
use crate::text::exact;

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
/// A heat capacity of vibration above this, over `R`, changes the damping of sound by a tenth or more.
const VIBRATION: f64 = 0.05;

/// A gas whose pressure is this share from an ideal gas's is dense. Its transport coefficients change by as much.
const DENSE: f64 = 0.02;

/// Says what a bare number stands for, and how to write it in `symbol`.
fn meant_in(key: &str, bare: f64, si: f64, unit: &str, symbol: &str) -> String {
    let bare = exact(bare);
    format!(
        "{key} has the bare number {bare}, which stands for {si:.3e} {unit}. \
         If you mean \"{bare} {symbol}\", write that"
    )
}

fn of_geometry(checked: &Checked, gas: &Reference) -> Vec<String> {
    let given = &checked.given;
    let domain = &checked.problem.domain;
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

fn of_gas(given: &Case) -> Vec<String> {
    let mut doubts = Vec::new();
    if let Some(kelvins) = given.number("gas.temperature").filter(|&kelvins| kelvins <= WARM_ROOM) {
        doubts.push(format!("gas.temperature is in kelvins. Write \"{kelvins} degC\" or \"{kelvins} K\" to say which"));
    }
    if let Some(viscosity) = given.number("gas.viscosity").filter(|&viscosity| viscosity >= LIQUID_VISCOSITY) {
        doubts.push(format!("gas.viscosity is in Pa s, and no gas has {viscosity}. Give its unit, as in \"18 uPa s\""));
    }
    if let Some(humidity) = given.number("gas.humidity").filter(|&humidity| humidity > SUPERSATURATED) {
        doubts.push(format!(
            "gas.humidity is a share, so this is {humidity} times saturation. Write \"{humidity}%\" for that percentage"
        ));
    }
    doubts
}

/// Where the data of a named species are replaced, or do not hold.
fn of_substances(checked: &Checked, gas: &Reference) -> Vec<String> {
    let Checked { medium, problem, given, .. } = checked;
    let mut doubts = Vec::new();
    let mut vibration = 0.0;
    for (k, (own, used)) in medium.constituents.iter().zip(&medium.mixture.species).enumerate() {
        let Some(substance) = own.substance else { continue };
        let name = substance.name();
        let pairs = [
            ("molar_mass", used.mass, Some(substance.molar_mass()), "kg/mol"),
            ("viscosity", used.viscosity, substance.viscosity(gas.temperature).ok(), "Pa s"),
        ];
        for (property, used, usual, unit) in pairs {
            let key = [own.key(property), format!("gas.{property}")].into_iter().find(|key| given.get(key).is_some());
            if let Some((key, usual)) = key.zip(usual).filter(|(_, usual)| (used / usual - 1.0).abs() > HANDBOOK_SPREAD)
            {
                doubts.push(format!(
                    "{key} is given as {used:.3e} {unit} and is used, but {name} has {usual:.3e}. Remove it to use that"
                ));
            }
        }
        let is_own = used.internal_heat_capacity == substance.internal_heat_capacity(gas.temperature);
        let nearest = substance.nearest(gas.temperature);
        if is_own && !substance.is_monatomic() && nearest != gas.temperature {
            doubts.push(format!(
                "the heat capacity of {name} is not known at this temperature, so that at {nearest} K is used. \
                 Give gas.gamma and gas.conductivity, or those of the species"
            ));
        }
        vibration += f64::from(is_own) * own.fraction * substance.vibrational_heat_capacity(gas.temperature);
        let evaporating = problem.present_walls().filter(|(_, wall)| wall.vapours().any(|vapour| vapour == k));
        for (side, _) in evaporating.filter(|_| !substance.is_vapour(gas.temperature)) {
            let wall = problem.domain.chart().walls[side];
            doubts.push(format!(
                "walls.{wall} evaporates {name} itself, which is no vapour at {} K. For water in this gas, remove \
                 evaporation and set walls.{wall}.liquid = \"water\"",
                exact(gas.temperature)
            ));
        }
    }
    if vibration > VIBRATION && problem.regime != Regime::Steady {
        let doubt = "this gas's vibration is taken to relax as fast as its rotation. It is far slower in truth, so \
                     sound is damped too little. Set the species' collision_number for the relaxation that matters";
        doubts.push(doubt.into());
    }
    doubts
}

/// Where the gas would condense, or is too dense to be ideal, at a `pressure` and a `temperature` in SI.
fn of_state(checked: &Checked, [pressure, temperature]: [f64; 2]) -> Option<String> {
    let Checked { medium, given, .. } = checked;
    let all = medium.constituents.iter().zip(&medium.mixture.species);
    let named: Vec<_> = all.filter_map(|(own, used)| Some((own.substance?, used.fraction))).collect();
    let state = format!("at {pressure:.3e} Pa and {temperature:.1} K");
    for &(substance, fraction) in &named {
        let saturation = substance.saturation_pressure(temperature).unwrap_or(f64::INFINITY);
        // A humidity has its own warning.
        let is_humidity = substance.formula() == "H2O" && given.get("gas.humidity").is_some();
        if fraction * pressure > SUPERSATURATED * saturation && !is_humidity {
            return Some(format!(
                "{state}, {} would condense: its saturation pressure is about {saturation:.1e} Pa. \
                 It is solved as a gas all the same; check the pressure and the temperature",
                substance.name()
            ));
        }
    }
    let excess: f64 = named.iter().map(|(own, fraction)| fraction * own.excess_pressure(pressure, temperature)).sum();
    (excess.abs() > DENSE).then(|| {
        format!(
            "{state} the gas is too dense to be ideal, which lr26 assumes. Its density is off by roughly {:.0}%, \
             and its viscosity and conductivity may be too",
            100.0 * excess.abs()
        )
    })
}

/// The whole pressure and temperature of the gas in SI, or those at each end of a duct.
fn states(checked: &Checked, gas: &Reference) -> Vec<[f64; 2]> {
    let Some(duct) = &checked.duct else { return vec![[gas.pressure, gas.temperature]] };
    let of_end =
        |end: usize| [duct.known_pressures()[end] * gas.pressure, duct.ends[end].temperature * gas.temperature];
    vec![of_end(0), of_end(1)]
}

pub fn doubts(checked: &Checked) -> Vec<String> {
    let Some(gas) = &checked.si else { return Vec::new() };
    let mut doubts = of_geometry(checked, gas);
    doubts.extend(of_gas(&checked.given));
    doubts.extend(of_substances(checked, gas));
    doubts.extend(states(checked, gas).into_iter().find_map(|state| of_state(checked, state)));
    if checked.problem.frequency() != 0.0 && checked.liquids.iter().any(Option::is_some) {
        let doubt = "with a frequency, the liquid is at the gas's temperature, and its steady evaporation is left out";
        doubts.push(doubt.into());
    }
    for (key, value) in checked.given.within("walls").chain(checked.given.within("initial")) {
        // A vapour may well be far below saturation.
        let is_whole = is_absolute(key) && key_zero(gas, key) == 1.0 && matches!(Measure::of(value), Ok(Some(_)));
        if is_whole && matches!(checked.case.get(key), Some(Value::Number(bare)) if *bare < HALF_GONE) {
            doubts.push(format!(
                "{key} = {value} has a unit, so it is the whole value and not a difference from the gas's"
            ));
        }
    }
    doubts
}
