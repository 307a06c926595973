//! The words of each warning.

use super::range::{how_far, roughly, to_digits};
use super::{Bare, Convective, Inertial, Motion, Shortfall, Warning};
use crate::text::exact;
use std::fmt;

fn missed_tolerance(tolerance: f64, error: f64, cause: Shortfall) -> String {
    let (missed, stalled) =
        (format!("the tolerance {tolerance:e} was not met"), "Round-off or the limit on work stopped the refinement");
    let advice = "See each result's own error, or raise grid.tolerance";
    let cause = match cause {
        Shortfall::Cancellation => {
            return format!(
                "{missed}: round-off leaves the closed form a relative error of {error:.1e}. Its terms cancel where Kn \
                 is large beside the radius or the harmonic, or where Kn or the frequency is tiny. See each result's \
                 own error, or use `lr26 run`"
            );
        }
        Shortfall::Modes(modes) => format!(
            "The data need more than the {modes} modes allowed: raise grid.modes or smooth them. \
             Means and forces converge first. {advice}"
        ),
        Shortfall::Front => format!(
            "A sudden start sends a sharp front through the gas, which no grid resolves until it has decayed. {advice}"
        ),
        Shortfall::Stalled => format!("{stalled}. {advice}"),
        Shortfall::StalledDuct => format!("{stalled}: raise grid.tolerance"),
        Shortfall::SharedRate => "collisions = \"shakhov\" converges far faster".into(),
    };
    format!("{missed}: the estimated relative error is {error:.1e}. {cause}")
}

fn bare_number(number: &Bare) -> String {
    match *number {
        Bare::Scaled { key, bare, si, unit, symbol } => {
            let bare = exact(bare);
            format!(
                "{key} has the bare number {bare}, which stands for {si:.3e} {unit}. \
                 If you mean \"{bare} {symbol}\", write that"
            )
        }
        Bare::Temperature(bare) => {
            format!("gas.temperature is in kelvins. Write \"{bare} degC\" or \"{bare} K\" to say which")
        }
        Bare::Viscosity(bare) => {
            format!("gas.viscosity is in Pa s, and no gas has {bare}. Give its unit, as in \"18 uPa s\"")
        }
        Bare::Humidity(bare) => {
            format!(
                "gas.humidity is a share, so this is {bare} times saturation. Write \"{bare}%\" for that percentage"
            )
        }
    }
}

fn at_state([pressure, temperature]: [f64; 2]) -> String {
    format!("at {pressure:.3e} Pa and {temperature:.1} K")
}

fn too_strong(cause: &str, bare: &[String]) -> String {
    let advice = match bare.join(" and ") {
        keys if keys.is_empty() => keys,
        keys => {
            format!(". A bare number is in units of p, T, sqrt(RT) and L. If {keys} is meant in SI, give it its unit")
        }
    };
    format!("the drive is too strong for linear theory: {cause}{advice}")
}

fn dense(state: [f64; 2], density: f64, viscosity: f64) -> String {
    // These estimates are good to about a fifth of themselves.
    let per_cent =
        |share: f64| if share.abs() < 0.1 { (100.0 * share.abs()).round() } else { 5.0 * (20.0 * share.abs()).round() };
    let transport = match per_cent(viscosity) {
        0.0 => "its viscosity and conductivity may be too".into(),
        low => format!("its viscosity is roughly {low}% too low, as its conductivity is likely to be"),
    };
    format!(
        "{} the gas is too dense to be ideal, which lr26 assumes. Its density is off by roughly {}%, and {transport}",
        at_state(state),
        per_cent(density)
    )
}

/// How far a result is off by a factor `ratio`, either way.
fn off_by(ratio: f64) -> String {
    if ratio < 2.0 {
        format!("off by about {}%", roughly(100.0 * (ratio - 1.0)))
    } else {
        format!("off by a factor of about {}", roughly(ratio))
    }
}

fn inertia(Inertial { motion, reynolds, ratio }: Inertial) -> String {
    let too_low = how_far(1.0 / ratio, roughly);
    let effect = match motion {
        Motion::Stream => format!("the drag is likely {too_low}"),
        Motion::Spin => format!("the torque is likely {too_low}"),
        Motion::Vortices => format!("there are Taylor vortices, and the torque is likely {too_low}"),
        Motion::Other => format!("the results are likely {}", off_by(ratio)),
    };
    let number = to_digits(reynolds, 2);
    format!("the Reynolds number is {number}, so the flow is not slow. With the gas's inertia left out, {effect}")
}

fn convection(Convective { species, change, peclet, ratio }: &Convective) -> String {
    let (peclet, size) = (roughly(*peclet), off_by(*ratio));
    match species {
        None => {
            format!("the flow carries heat along, at a Peclet number of {peclet}, so the heat flux is likely {size}")
        }
        Some(name) => {
            // A vapour that the gas lacks has no fraction to set its change beside.
            let change = Some(100.0 * change).filter(|per_cent| *per_cent < 1e6);
            let change = change.map(|per_cent| format!(", and its pressure changes by {}%", roughly(per_cent)));
            format!(
                "the flow carries {name} along, at a Peclet number of {peclet}{}. So the flux of a vapour is likely {size}",
                change.unwrap_or_default()
            )
        }
    }
}

fn short_duct(slenderness: f64, is_pipe: bool, is_closed: bool, effect: f64) -> String {
    let effect = match effect {
        _ if is_closed => format!("difference of the pressures is likely {}% too small", roughly(100.0 * effect)),
        1.0.. => format!("flow is likely about {} times too high", roughly(1.0 + effect)),
        _ => format!("flow is likely about {}% too high", roughly(100.0 * effect)),
    };
    let (length, unit) = (roughly(slenderness), if is_pipe { "radii" } else { "gaps" });
    format!("the ends are not modelled, and this duct is only about {length} {unit} long: the {effect}")
}

fn words(warning: &Warning) -> String {
    match *warning {
        Warning::Tolerance { tolerance, error, cause } => missed_tolerance(tolerance, error, cause),
        Warning::ToleranceOfEntries => "the tolerance was not met; the JSON gives the error of each entry".into(),
        Warning::OnGrid(ref missed) => format!("on the grid, and not in the closed form, {missed}"),
        Warning::NoDigit => "the fixed resolution is too coarse: some results or fields have not one right digit. \
                             Refine it, or let lr26 choose it"
            .into(),
        Warning::RoughFields => "the tolerance applies to the results alone, and the fields are rough: molecules fly \
                                 for longer than 1/frequency, and their phases mix. See each field's error; \
                                 grid.hold = \"fields\" refines them"
            .into(),
        Warning::Disagreement(ref names) => format!(
            "the closed form and the grid differ by more than their errors in {}. Quote only the digits that they share",
            names.join(", ")
        ),
        Warning::NoLifetime { ref reason } => format!("there is no lifetime: at a smaller radius, {reason}"),
        Warning::OwnStart => "the initial state came from a program, so the stored case does not hold it".into(),

        Warning::NoDrive { has_ends } => {
            let remedy = if has_ends {
                "give the ends other pressures or temperatures"
            } else {
                "set a key of [drive] or of a wall"
            };
            format!("nothing drives the gas, so it stays at rest: {remedy}")
        }
        Warning::SealedWall { ref key } => {
            format!("{key} has no effect, since that wall has neither evaporation nor permeability")
        }
        Warning::OpenWall { wall } => format!(
            "walls.{wall} is open to the gas, so its own pressure is taken to fall along the duct as the gas's does. \
             The drop then drives nothing through that wall"
        ),
        Warning::BareNumber(ref number) => bare_number(number),
        Warning::WholeValue { ref key, ref value } => {
            format!("{key} = {value} has a unit, so it is the whole value and not a difference from the gas's")
        }
        Warning::Replaced { ref key, gas, used, usual, unit } => {
            format!("{key} is given as {used:.3e} {unit} and is used, but {gas} has {usual:.3e}. Remove it to use that")
        }
        Warning::NoVapour { wall, gas, kelvins } => format!(
            "walls.{wall} evaporates {gas} itself, which is no vapour at {} K. For water in this gas, remove \
             evaporation and set walls.{wall}.liquid = \"water\"",
            exact(kelvins)
        ),
        Warning::LiquidAtFrequency => {
            "with a frequency, the liquid is at the gas's temperature, and its steady evaporation is left out".into()
        }

        Warning::HeatCapacity { gas, kelvins } => format!(
            "the heat capacity of {gas} is not known at this temperature, so that at {kelvins} K is used. \
             Give gas.gamma and gas.conductivity, or those of the species"
        ),
        Warning::AssumedViscosity { kelvins } => format!(
            "the viscosity is given at {} K only, and is taken to go as sqrt(T), as that of rigid spheres does. \
             A gas by name has its measured one",
            exact(kelvins)
        ),
        Warning::Condenses { state, gas, saturation } => format!(
            "{}, {gas} would condense: its saturation pressure is about {saturation:.1e} Pa. \
             It is solved as a gas all the same; check the pressure and the temperature",
            at_state(state)
        ),
        Warning::Dense { state, density, viscosity } => dense(state, density, viscosity),
        Warning::Conductivity { ratio } => format!(
            "these rates of collision make the gas's conductivity {}, and with it any heat flux or creep in a dense \
             gas. Use collisions = \"shakhov\", with no prandtl.q, for the true one",
            how_far(ratio, |size| to_digits(size, 2))
        ),
        Warning::Vibration { ratio } => {
            let size = ratio
                .map(|ratio| format!(": in the open gas, its damping is likely {}", how_far(1.0 / ratio, roughly)));
            format!(
                "this gas's vibration is taken to relax as fast as its rotation. It is far slower in truth, so sound is \
                 damped too little{}. Set the species' collision_number for the relaxation that matters",
                size.unwrap_or_default()
            )
        }

        Warning::StrongDrive { deviation, ref bare } => too_strong(
            &format!(
                "a deviation reaches {deviation:.2} of its reference (p, T or sqrt(RT)). Keep it below 0.1, or expect \
                 the results to be off by {}",
                if deviation < 2.0 { format!("about {}%", roughly(50.0 * deviation)) } else { "100% or more".into() }
            ),
            bare,
        ),
        Warning::Inertia { effect, ref bare } => too_strong(&inertia(effect), bare),
        Warning::Convection { ref effect, ref bare } => too_strong(&convection(effect), bare),
        Warning::Entrance { ratio } => format!(
            "the gas's inertia is not modelled, and speeding it up takes much of the pressure here: the flow is likely {}",
            how_far(ratio, roughly)
        ),
        Warning::Mach(mach) => {
            let size = if mach > 1.0 { "would pass 1".into() } else { format!("reaches about {}", roughly(mach)) };
            format!(
                "the Mach number {size}. Above 0.3 the gas's inertia matters, and near 1 the flow chokes. \
                 Neither is modelled, so the true flow is less"
            )
        }
        Warning::Turbulent { reynolds, ratio } => format!(
            "the Reynolds number is about {}, so the flow is likely turbulent, and has more friction than this laminar \
             one. For the same shear on the wall, this one's speed is likely {}",
            roughly(reynolds),
            how_far(ratio, roughly)
        ),
        Warning::ShortDuct { slenderness, is_pipe, is_closed, effect } => {
            short_duct(slenderness, is_pipe, is_closed, effect)
        }
        Warning::Diverges { ref model } => format!(
            "the flow rate of {model} grows without bound toward a vacuum, so this flow depends on where that is cut \
             off. Set model = \"auto\", or give that end a pressure"
        ),
        Warning::OutOfRange(ref range) => range.words(),

        Warning::Points { count, total, ref first, are_out_of_range } => {
            let what = if are_out_of_range { "are marked as out of range" } else { "failed or have a warning" };
            format!("{count} of {total} points {what}; the first: {first}")
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&words(self))
    }
}
