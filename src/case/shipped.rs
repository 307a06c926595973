//! The files of `cases/`, built into the library.

use super::Case;
use super::file::parse_entries;
use crate::error::{Error, Result, excerpt, suggest};

macro_rules! cases {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../cases/", $name, ".toml")))),*] };
}

const CASES: &[(&str, &str)] = cases![
    "poiseuille",
    "transpiration",
    "couette",
    "heat-transfer",
    "droplet-pressure",
    "droplet-temperature",
    "sphere-drag",
    "droplet-in-stream",
    "pipe",
    "cylindrical-couette",
    "rotating-sphere",
    "thermophoresis",
    "janus-sphere",
    "knudsen-pump",
    "bubble",
    "heated-shell",
    "cylinder-in-stream",
    "striped-wire",
    "oscillating-plate",
    "start-up",
    "argon-particle",
    "conducting-particle",
    "photophoresis",
    "cooling-droplet",
    "shaken-bead",
    "piston",
    "hot-wire",
    "vacuum-pipe",
    "pirani-gauge",
    "squeeze-film",
    "vacuum-glazing",
    "fuel-rod-gap",
    "diffusiophoresis",
    "water-drop",
    "leak",
    "cold-gauge",
];

impl Case {
    /// The names of the shipped cases.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        CASES.iter().map(|entry| entry.0)
    }

    /// The file of a shipped case, with its comments.
    ///
    /// # Errors
    /// If no shipped case has that name.
    pub fn shipped_text(name: &str) -> Result<&'static str> {
        let found = CASES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name));
        found.map(|entry| entry.1).ok_or_else(|| {
            Error::input(format!("no file or shipped case is named `{}`", excerpt(name)))
                .help(suggest(name, Self::shipped_names()))
        })
    }

    /// A shipped case, such as `poiseuille` or `sphere-drag`.
    ///
    /// # Errors
    /// If no shipped case has that name.
    pub fn shipped(name: &str) -> Result<Self> {
        parse_entries(name, Self::shipped_text(name)?)
    }
}
