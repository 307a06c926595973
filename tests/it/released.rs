//! Files of released versions open in every later one. Those in `tests/released` must never change.

use crate::support::Folder;
use approx::assert_relative_eq;
use lr26::{Case, Result, Stored};

fn released(name: &str) -> String {
    format!("{}/tests/released/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn format_1_solution() -> Result<()> {
    let (stored, folder) = (Stored::open(released("format-1-solution.h5"))?, Folder::new());
    for solution in [stored.case()?.solve()?, Case::read(released("format-1-case.toml"))?.solve()?] {
        for (name, found) in solution.results().filter(|(name, _)| !name.ends_with("normal_stress")) {
            let kept = stored.result(name).unwrap_or_else(|| panic!("{name} is a new result: leave it out here"));
            assert_relative_eq!(found.value(), kept.value(), epsilon = 1e-12 + found.error() + kept.error());
        }
    }
    stored.figure().save(folder.path("a.svg"))?;
    assert!(["Format 1", ">v</tspan>", "entropy"].iter().all(|label| folder.text("a.svg").contains(label)));
    Ok(())
}

#[test]
fn format_1_sweep() -> Result<()> {
    let (stored, folder) = (Stored::open(released("format-1-sweep.h5"))?, Folder::new());
    stored.figure().save(folder.path("a.svg"))?;
    assert!(stored.case()?.solve()?.is_complex());
    assert!(["Kn", "R13", "imaginary part", "mass flow"].iter().all(|label| folder.text("a.svg").contains(label)));
    Ok(())
}
