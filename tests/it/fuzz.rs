//! Seeded mutations of formulas, tables, cases and stored files: none may panic or give a NaN.
//!
//! `LR26_FUZZ=200 cargo test --release fuzz` runs two hundred times as many.

use crate::support::Folder;
use lr26::study::{Variation, explain, verify_table};
use lr26::{Case, Stored};

const PIECES: [&str; 40] = [
    "(", ")", "-", "^", "*", "/", ",", ";", "\t", " ", "\n", "\"", "'", "#", "=", "[", "]", "{", "}", ".", "0", "9",
    "e", "D", "1e308", "1e-320", "inf", "nan", "é", "\u{2212}", "\0", "\\", "y", "Kn", "step(", "sqrt(", "\"\"\"", ":",
    "“", "\u{feff}",
];

struct Mutator(u64);

impl Mutator {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn mutate(&mut self, text: &str) -> String {
        let mut chars: Vec<char> = text.chars().collect();
        for _ in 0..=self.below(3) {
            let from = self.below(chars.len() + 1);
            let to = (from + self.below(4)).min(chars.len());
            let piece: Vec<char> = if self.below(4) == 0 {
                chars[from..to].repeat(self.below(4))
            } else {
                self.pick(&PIECES).chars().collect()
            };
            chars.splice(from..to, piece);
        }
        chars.into_iter().collect()
    }
}

/// Runs `attempt` on `count` seeds. It says whether its input was accepted; some must be, and some not.
fn fuzz(count: u64, attempt: impl Fn(&mut Mutator) -> bool) {
    let count = count * std::env::var("LR26_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    let accepted =
        (0..count).filter(|&seed| attempt(&mut Mutator(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)))).count() as u64;
    assert!(0 < accepted && accepted < count);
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
    fuzz(1500, |mutator| {
        let seed = mutator.pick(&seeds);
        solves(case.clone().with("drive.force.x", mutator.mutate(seed)))
    });
}

#[test]
fn variations() {
    fuzz(3000, |mutator| Variation::parse(&mutator.mutate("knudsen=0.01:10:40:log,max(1,2)")).is_ok());
}

#[test]
fn tables() {
    let seeds = [
        "Title\ny,v_x,sigma_xy\n0.1,1.5,0.1\n-0.25,,-2.5D-1\n",
        "Kn;model;mass_flow\n0,1;nsf;1,46\n\n1;\"nsf\";0,71\n",
        "# y T\n0 1e-3\n0.5 nan\n",
    ];
    let (folder, case) = (Folder::new(), Case::shipped("poiseuille").unwrap().with("model", "nsf").unwrap());
    fuzz(1500, |mutator| {
        let seed = mutator.pick(&seeds);
        folder.write("table.csv", mutator.mutate(seed));
        verify_table(&case, folder.path("table.csv"), 1e-6)
            .inspect(|report| assert!(!format!("{report}{}", report.to_json()).contains("NaN")))
            .is_ok()
    });
}

#[test]
fn case_files() {
    let seeds: Vec<String> = Case::shipped_names().map(|name| Case::shipped(name).unwrap().to_string()).collect();
    fuzz(3000, |mutator| {
        let seed = &seeds[mutator.below(seeds.len())];
        Case::parse(&mutator.mutate(seed))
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
    ];
    let values = [0.0, 1e-30, 1e-11, 1e-6, 0.5, 1.0, 1.0 + 1e-11, 2.0, -1.0, 1e6, 1e11, 1e30, f64::INFINITY];
    fuzz(150, |mutator| {
        let case = Case::shipped(mutator.pick(&names))
            .and_then(|case| case.with("model", mutator.pick(&["nsf", "g13", "r13"])));
        solves((0..=mutator.below(3)).fold(case, |case, _| case?.with(mutator.pick(&keys), mutator.pick(&values))))
    });
}

#[test]
fn stored_files() {
    let (folder, whole) = (Folder::new(), include_bytes!("../released/format-1-solution.h5"));
    fuzz(100, |mutator| {
        let mut bytes = whole.to_vec();
        bytes[mutator.below(whole.len())] = mutator.pick(&[0, 1, 0x7f, 0xff]);
        Stored::open(folder.write("a.h5", bytes).path("a.h5"))
            .and_then(|stored| stored.figure().save(folder.path("a.svg")))
            .is_ok()
    });
}
