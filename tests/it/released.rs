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

/// Written by release 0.2: a case with units, and its solution; a body with an inside; sound that leaves, with the
/// mesh of an XDMF index; a history; and the Boltzmann equation.
#[test]
fn release_2_solutions() -> Result<()> {
    let folder = Folder::new();
    for name in ["units", "body", "waves", "time", "kinetic"] {
        let stored = Stored::open(released(&format!("release-0.2-{name}.h5")))?;
        let case = if name == "units" { Case::read(released("release-0.2-case.toml"))? } else { stored.case()? };
        let solution = case.solve()?;
        let pairs: Vec<_> =
            solution.results().filter_map(|(name, found)| Some((found, stored.result(name)?))).collect();
        assert!(pairs.iter().any(|pair| pair.1.complex().norm() > 0.0), "{name}");
        for (found, kept) in pairs {
            assert!((found.complex() - kept.complex()).norm() <= 1e-12 + found.error() + kept.error(), "{name}");
        }
        stored.figure().save(folder.path("a.svg"))?;
    }
    Ok(())
}

#[test]
fn release_2_sweep() -> Result<()> {
    let (stored, folder) = (Stored::open(released("release-0.2-sweep.h5"))?, Folder::new());
    stored.figure().save(folder.path("a.svg"))?;
    assert!(stored.case()?.solve()?.tolerance_met());
    assert!(["Pa", "R13", "out of range"].iter().all(|label| folder.text("a.svg").contains(label)));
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

/// Written by release 0.3, with checksums: a mixture between Maxwell's wall and Lampis's, a water drop, and a
/// duct with ends. Each has its case file beside it.
#[test]
fn release_3_solutions() -> Result<()> {
    let folder = Folder::new();
    for (name, result) in [("mixture", "lower.heat_flux"), ("drop", "lifetime"), ("duct", "pressure_ratio")] {
        let stored = Stored::open(released(&format!("release-0.3-{name}.h5")))?;
        let kept = stored.result(result).expect("a stored result");
        assert!(kept.value() > 100.0 * kept.error(), "{name}");
        for case in [stored.case()?, Case::read(released(&format!("release-0.3-{name}.toml")))?] {
            let found = case.solve()?.result(result)?;
            assert_relative_eq!(found.value(), kept.value(), epsilon = found.error() + kept.error());
        }
        stored.figure().save(folder.path("a.svg"))?;
    }
    Ok(())
}

/// Each of its points names the model that `auto` took.
#[test]
fn release_3_sweep() -> Result<()> {
    let (stored, folder) = (Stored::open(released("release-0.3-sweep.h5"))?, Folder::new());
    stored.figure().save(folder.path("a.svg"))?;
    assert!(stored.case()?.solve()?.tolerance_met());
    assert!(["Kn", "mass flow"].iter().all(|label| folder.text("a.svg").contains(label)));
    Ok(())
}

/// Release 0.3 read a datum only where it acted.
#[test]
fn a_faulty_datum_that_is_not_needed_does_no_harm() {
    for arguments in ["run couette --set walls.lower.pressure=p0", "slip couette --set walls.lower.velocity.r=1"] {
        Folder::new().run(arguments).expect(0, &[]);
    }
}
