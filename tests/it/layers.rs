//! Each folder of `src` uses only those before it, as `docs/architecture.md` says.

use std::path::Path;

const LAYERS: &[&str] = &[
    "numerics",
    "model",
    "geometry",
    "formula",
    "grid",
    "system",
    "ordinates",
    "problem",
    "resolution",
    "solver",
    "theory",
    "range",
    "superposition",
    "closed_form",
    "substances",
    "warning",
    "setup",
    "duct",
    "case",
    "solution",
    "study",
    "output",
];

fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn no_folder_uses_a_later_one() {
    for (k, layer) in LAYERS.iter().enumerate() {
        let text = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        for used in text
            .split("crate::")
            .skip(1)
            .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
        {
            assert!(
                LAYERS[..=k].contains(&used) || ["error", "limits", "safety", "text", "watch"].contains(&used),
                "{layer} uses crate::{used}"
            );
        }
    }
}
