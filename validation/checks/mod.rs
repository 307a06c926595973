//! The groups of checks. Each is also a test.

mod claims;
mod closed_forms;
mod curvature;
mod geometries;
mod hard_spheres;
mod kinetic;
mod misprints;
mod ordinates;
mod properties;
mod structure;

use crate::report::Check;

/// A title, and the function that runs the group.
pub type Group = (&'static str, fn() -> Vec<Check>);

macro_rules! groups {
    ($($module:ident: $title:literal,)*) => {
        pub const GROUPS: &[Group] = &[$(($title, $module::checks)),*];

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
    closed_forms: "Closed forms",
    structure: "Order, reciprocity, entropy and conservation",
    properties: "Properties of random problems",
    claims: "The paper's claims",
    misprints: "The paper's appendix and misprints",
    curvature: "Curvature terms",
    geometries: "Other geometries, frequency and time",
    kinetic: "The kinetic channel",
    hard_spheres: "Hard spheres and the kinetic pipe",
    ordinates: "The kinetic model on curved grids",
}
