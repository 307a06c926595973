//! Seeded mutations of formulas, tables, cases and stored files: none may panic or give a NaN.
//!
//! `LR26_FUZZ=200 cargo test --release fuzz` runs two hundred times as many.

use crate::support::{Folder, for_all};
use lr26::study::{Variation, explain, verify_table};
use lr26::{Case, Stored};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::cell::Cell;

const PIECES: [&str; 40] = [
    "(", ")", "-", "^", "*", "/", ",", ";", "\t", " ", "\n", "\"", "'", "#", "=", "[", "]", "{", "}", ".", "0", "9",
    "e", "D", "1e308", "1e-320", "inf", "nan", "é", "\u{2212}", "\0", "\\", "y", "Kn", "step(", "sqrt(", "\"\"\"", ":",
    "“", "\u{feff}",
];

/// One of the `seeds`, with up to three stretches replaced by a piece, or repeated.
fn mutated<S: ToString>(seeds: &[S]) -> impl Strategy<Value = String> + use<S> {
    let edit = (any::<Index>(), 0..4_usize, prop::option::weighted(0.75, select(&PIECES[..])), 0..4_usize);
    (select(seeds.iter().map(S::to_string).collect::<Vec<_>>()), vec(edit, 1..4)).prop_map(|(seed, edits)| {
        let mut chars: Vec<char> = seed.chars().collect();
        for (place, length, piece, repeats) in edits {
            let from = place.index(chars.len() + 1);
            let to = (from + length).min(chars.len());
            let new = piece.map_or_else(|| chars[from..to].repeat(repeats), |piece| piece.chars().collect());
            chars.splice(from..to, new);
        }
        chars.into_iter().collect()
    })
}

/// `attempt` says whether its input was accepted; some must be, and some not.
fn fuzz<S: Strategy>(count: u32, inputs: S, attempt: impl Fn(S::Value) -> bool) {
    let verdicts = Cell::new([false; 2]);
    for_all(count, inputs, |input| {
        let is_accepted = attempt(input);
        verdicts.update(|[accepted, refused]| [accepted || is_accepted, refused || !is_accepted]);
    });
    assert_eq!(verdicts.get(), [true; 2]);
}

/// Solves a case, and checks all that it prints.
fn solves(case: lr26::Result<Case>) -> bool {
    let Ok(solution) = case.and_then(|case| case.solve()) else { return false };
    let json = solution.to_json(&[]);
    assert!(!json.contains("null") && !solution.to_string().contains("NaN"), "{}\n{json}", solution.case());
    true
}

#[test]
fn formulas() {
    let seeds =
        ["exp(-10*y^2)", "-2^-y*max(y, 1.0D-3)/Kn", "step(y - 0.1)*sqrt(abs(y))", "legendre(3, y) + atan2(y, 1)"];
    let case = Case::parse("knudsen = 1\nmodel = 'nsf'\n[geometry]\nkind = 'channel'\nspan = [-0.5, 0.5]").unwrap();
    fuzz(1500, mutated(&seeds), |formula| solves(case.clone().with("drive.force.x", formula)));
}

#[test]
fn variations() {
    let seeds = ["knudsen=0.01:10:40:log,max(1,2)", "gas.pressure=1Pa:1,5bar:30:log"];
    fuzz(3000, mutated(&seeds), |text| Variation::parse(&text).is_ok());
}

#[test]
fn units() {
    let case = Case::shipped("argon-particle").unwrap().with("model", "nsf").unwrap();
    let seeds = ["0.25 m/s", "2,5µm", "20 °C", "0.6 W/(m K)", "1e3 mbar", "[100 nm, inf]"];
    let keys = [
        "drive.far_velocity",
        "gas.length",
        "gas.temperature",
        "walls.inner.conductivity",
        "gas.pressure",
        "geometry.span",
    ];
    fuzz(1500, (select(keys.to_vec()), mutated(&seeds)), |(key, text)| solves(case.clone().with(key, text)));
}

#[test]
fn tables() {
    let seeds = [
        "Title\ny,v_x,sigma_xy\n0.1,1.5,0.1\n-0.25,,-2.5D-1\n",
        "Kn;model;mass_flow\n0,1;nsf;1,46\n\n1;\"nsf\";0,71\n",
        "# y T\n0 1e-3\n0.5 nan\n",
    ];
    let (folder, case) = (Folder::new(), Case::shipped("poiseuille").unwrap().with("model", "nsf").unwrap());
    fuzz(1500, mutated(&seeds), |text| {
        folder.write("table.csv", text);
        verify_table(&case, folder.path("table.csv"), 1e-6)
            .inspect(|report| assert!(!format!("{report}{}", report.to_json()).contains("NaN")))
            .is_ok()
    });
}

#[test]
fn case_files() {
    let seeds: Vec<String> = Case::shipped_names().map(|name| Case::shipped(name).unwrap().to_string()).collect();
    fuzz(3000, mutated(&seeds), |text| {
        Case::parse(&text)
            .and_then(|case| explain(&case))
            .inspect(|report| assert!(!report.to_string().is_empty()))
            .is_ok()
    });
}

#[test]
fn extreme_values() {
    let names = [
        "poiseuille",
        "heat-transfer",
        "droplet-pressure",
        "rotating-sphere",
        "pipe",
        "bubble",
        "cylindrical-couette",
        "thermophoresis",
    ];
    let keys = [
        "knudsen",
        "frequency",
        "geometry.span.0",
        "geometry.span.1",
        "geometry.period",
        "prandtl.q",
        "prandtl.R",
        "drive.pressure_drop",
        "drive.heat_source",
        "drive.far_velocity",
        "grid.tolerance",
        "grid.order",
        "walls.lower.accommodation",
        "walls.upper.kappa",
        "walls.inner.evaporation",
        "walls.outer.permeability",
        "walls.inner.velocity.r",
        "walls.outer.kappa",
        "walls.inner.conductivity",
        "walls.inner.viscosity",
        "walls.inner.latent_heat",
        "walls.outer.heating",
    ];
    let values = [0.0, 1e-30, 1e-11, 1e-6, 0.5, 1.0, 1.0 + 1e-11, 2.0, -1.0, 1e6, 1e11, 1e30, f64::INFINITY];
    let settings = vec((select(keys.to_vec()), select(values.to_vec())), 1..4);
    fuzz(150, (select(names.to_vec()), select(vec!["nsf", "g13", "r13"]), settings), |(name, model, settings)| {
        solves(Case::shipped(name).and_then(|case| case.with("model", model)?.with_all(settings)))
    });
}

#[test]
fn stored_files() {
    let (folder, whole) = (Folder::new(), include_bytes!("../released/format-1-solution.h5"));
    fuzz(100, (0..whole.len(), select(vec![0, 1, 0x7f, 0xff])), |(place, byte)| {
        let mut bytes = whole.to_vec();
        bytes[place] = byte;
        Stored::open(folder.write("a.h5", bytes).path("a.h5"))
            .and_then(|stored| stored.figure().save(folder.path("a.svg")))
            .is_ok()
    });
}
