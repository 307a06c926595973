//! The groups of checks. Each is also a test.

mod bodies;
mod claims;
mod closed_forms;
mod curvature;
mod derive;
pub mod drops;
mod ducts;
mod estimates;
mod gases;
mod geometries;
mod hard_spheres;
mod kinetic;
mod misprints;
mod mixture_errors;
mod mixtures;
mod ordinates;
mod properties;
mod range;
mod regression;
mod seeded;
mod structure;
mod time;
mod walls;
mod waves;

use crate::report::Check;

/// A title, where the expected values come from, and the function that runs the group.
pub type Group = (&'static str, &'static str, fn() -> Vec<Check>);

macro_rules! groups {
    ($($module:ident: $title:literal from $source:literal,)*) => {
        pub const GROUPS: &[Group] = &[$(($title, $source, $module::checks)),*];

        #[cfg(test)]
        mod tests {
            $(#[test]
            fn $module() {
                let checks = super::$module::checks();
                let table = crate::report::check_table(&checks);
                println!("{table}");
                assert!(!checks.is_empty() && checks.iter().all(super::Check::passes), "\n{table}");
            })*
        }
    };
}

groups! {
    closed_forms: "Closed forms"
        from "closed forms of the paper's equations, and the classical limits of Stokes, Poiseuille and Fourier",
    estimates: "The error estimate, with frequency and formulas"
        from "closed forms, or where a row says so, this solver at a much finer resolution",
    time: "The error estimate, in time and in near-free flow"
        from "closed forms, or where a row says so, this solver at a much finer resolution",
    structure: "Order, reciprocity, entropy and conservation"
        from "the scheme's theory and the conservation laws. The defect of `mbc` is the paper's claim, \
            and its size a regression value",
    properties: "Properties of random problems"
        from "identities of the equations",
    claims: "The paper's claims"
        from "the paper's text, which gives signs and bounds but no digits",
    regression: "Figures behind the paper's claims"
        from "regression values. They are this project's own, and are not in the paper",
    misprints: "The paper's appendix and misprints"
        from "the paper's printed numbers and equations",
    derive: "The closed forms of `derive`"
        from "the paper's appendix, this suite's closed forms, Basset's drag, and the grid. One row quotes \
            unpublished values of a separate implementation",
    curvature: "Curvature terms"
        from "closed forms: Cartesian derivatives of polynomials",
    geometries: "Other geometries, frequency and time"
        from "another publication for the two R13 rings (Theisen and Torrilhon 2021). The rest are closed forms, \
            or identities between two runs of this solver",
    bodies: "Bodies with an inside"
        from "closed forms, identities, and a published fit for photophoresis",
    waves: "Sound that leaves"
        from "closed forms and identities, or where a row says so, this solver with a distant wall",
    kinetic: "The kinetic channel"
        from "other publications and codes for the stresses, flow rates and coefficients, and a closed form for \
            evaporation. The rest compare two runs of this solver",
    hard_spheres: "Hard spheres and the kinetic pipe"
        from "other publications, quoted second-hand",
    ordinates: "The kinetic model on curved grids"
        from "closed forms for free molecules, and regression values from a separate implementation of the method. \
            The rest are identities, or compare two runs of this solver",
    gases: "Real gases"
        from "the classical formulas that the rows name, and a table of Siewert and Valougeorgis (2004), quoted \
            second-hand. The rest are identities, or regression values from a separate implementation",
    walls: "Real walls"
        from "closed forms for free molecules. The rest are identities, or regression values from a separate \
            implementation",
    mixtures: "Properties of random mixtures and walls"
        from "identities of the equations",
    mixture_errors: "The error estimate, in mixtures and on Lampis's wall"
        from "this solver at a much finer resolution, or where a row says so, a closed form or a separate \
            implementation with the exact kernel",
    drops: "A water drop in air"
        from "Maxwell's and Fuchs and Sutugin's formulas, with the properties of water from Murphy and Koop (2005), \
            Marrero and Mason (1972) and IAPWS, all quoted second-hand. The air's conductivity is the solver's own",
    ducts: "A duct with ends"
        from "the closed forms of viscous and of free flow, and Knudsen's formula (1909), quoted second-hand. The rest \
            compare two ways of this solver, or are regression values from a separate implementation",
    range: "The warning for a model out of its range"
        from "this solver's kinetic model, on seeded cases that the warning's map does not hold",
}
