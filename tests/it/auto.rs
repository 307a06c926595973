//! `model = "auto"` takes R26 where that is within 1%, and else the kinetic model. Every command says which.

use crate::support::{Folder, lr26};
use lr26::study::{Variation, sweep};
use lr26::{Case, Result};

#[test]
fn it_takes_r26_only_where_that_is_plainly_in_range() {
    for (arguments, model) in [
        ("sphere-drag --set knudsen=0.02", "r26"),
        ("sphere-drag --set knudsen=2", "kinetic"),
        ("sphere-drag --set knudsen=2 --set geometry.span.0=100", "r26"),
        ("sphere-drag --set knudsen=1e13", "kinetic"),
        // R26 has the creep of hard spheres 18% too high, however dense the gas is.
        ("transpiration --set knudsen=0.01 --set collisions=hard-spheres", "kinetic"),
        ("oscillating-plate --set frequency=3 --set collisions=shakhov", "kinetic"),
    ] {
        let [auto, named] = ["auto", model].map(|own| lr26(&format!("run {arguments} --set model={own} --json")));
        let (auto, named) = (auto.expect(0, &[]).json(), named.json());
        assert_eq!((auto["model"].as_str(), auto["out_of_range"].as_bool()), (Some(model), Some(false)), "{arguments}");
        assert_eq!(auto["results"], named["results"], "{arguments}");
    }
}

#[test]
fn where_the_kinetic_model_is_refused_it_keeps_r26_and_warns() {
    for arguments in [
        "run pipe --set knudsen=0.5 --set time.end=20 --set grid.tolerance=1e-3",
        "run pipe --set knudsen=3 --set collisions=hard-spheres --set prandtl.q=0.7",
        "derive pipe --set knudsen=3",
    ] {
        let json =
            lr26(&format!("{arguments} --set model=auto --json")).expect(0, &["kinetic model is refused"]).json();
        assert_eq!(json["model"], "r26", "{arguments}");
    }
}

/// The kinetic model gives the expected values.
#[test]
fn a_sweep_has_no_jump() -> Result<()> {
    let case = Case::shipped("pipe")?.with("collisions", "shakhov")?;
    let knudsens = [Variation::parse("knudsen=0.01:1:21:log")?];
    let [auto, kinetic] =
        ["auto", "kinetic"].map(|model| sweep(&case.clone().with("model", model)?, &knudsens, |_, _| true));
    let (auto, kinetic) = (auto?, kinetic?);
    for (own, kinetic) in auto.results("mass_flow").into_iter().zip(kinetic.results("mass_flow")) {
        assert!((own.unwrap().value() / kinetic.unwrap().value() - 1.0).abs() < 0.01);
    }
    let mut models = auto.models();
    models.dedup();
    assert_eq!(models, [Some("r26"), Some("kinetic")]);
    assert!(auto.warnings().is_empty());
    Ok(())
}

#[test]
fn files_name_the_model_that_was_taken() {
    let folder = Folder::new();
    folder
        .run("run pipe --set collisions=bgk --set model=auto --set knudsen=3 -o a.h5")
        .expect(0, &["kinetic (taken by auto)"]);
    assert!(!folder.run("run a.h5").expect(0, &["kinetic"]).out.contains("auto"));

    let json = folder
        .run("sweep pipe --set collisions=bgk --set model=auto --vary knudsen=0.01,3 -o a.csv --json")
        .expect(0, &[])
        .json();
    assert_eq!([0, 1].map(|k| json["points"][k]["model"].as_str().unwrap()), ["r26", "kinetic"]);
    assert!([",model,", ",r26,", ",kinetic,"].iter().all(|cell| folder.text("a.csv").contains(cell)));
    folder.run("verify pipe --set collisions=bgk --table a.csv --tolerance 0.05").expect(0, &["agrees"]);
    folder
        .run("sweep pipe --set collisions=bgk --set knudsen=3 --vary model=r13,auto -o b.csv -o b.h5")
        .expect(0, &["model_used"]);
    assert!(folder.text("b.csv").contains(",kinetic,"));
}

#[test]
fn every_study_says_which_model_it_took() {
    let case = "couette --set model=auto --set collisions=bgk";
    for (knudsen, model) in [(0.01, "r26"), (1.0, "kinetic")] {
        for command in ["explain", "converge --levels 2"] {
            let json = lr26(&format!("{command} {case} --set knudsen={knudsen} --json")).expect(0, &[]).json();
            assert_eq!(json["model"], model, "{command}");
        }
        let verify = format!("verify {case} --set knudsen={knudsen} --formula lower.mass_flux=0");
        lr26(&verify).expect(0, &[&format!("took {model}")]);
        let json = lr26(&format!("compare {case} --set knudsen={knudsen} --models nsf,auto --json")).json();
        assert_eq!(json["reference"], model);
    }
    assert_eq!(lr26(&format!("slip {case} --json")).json()["settings"]["model"], "kinetic");
    assert_eq!(lr26(&format!("onsager {case} --set knudsen=1 --json")).json()["model"], "kinetic");
}

/// The accuracy map has none of these. R26 is 2.5% from the kinetic model in the first.
#[test]
fn it_takes_the_kinetic_model_for_what_the_map_lacks() -> Result<()> {
    let sphere =
        Case::shipped("sphere-drag")?.without("drive")?.with("collisions", "shakhov")?.with("knudsen", 0.04)?;
    let warm = ("walls.inner.temperature", "1");
    for (settings, model) in [
        (vec![warm, ("prandtl.q", "0.01")], "kinetic"),
        (
            vec![
                warm,
                ("species.A.internal_heat_capacity", "2"),
                ("species.A.internal_diffusion", "100"),
                ("species.A.collision_number", "1000"),
            ],
            "kinetic",
        ),
        (vec![("drive.heat_source", "exp(-r)")], "kinetic"),
        (
            vec![
                ("walls.inner.heating", "1"),
                ("walls.inner.evaporation", "1"),
                ("walls.inner.latent_heat", "10"),
                ("prandtl.q", "0.01"),
            ],
            "kinetic",
        ),
        // A rate that is nearly the usual one, and a gas that is a continuum even for its longest flights.
        (vec![warm, ("prandtl.q", "0.68")], "r26"),
        (vec![warm, ("prandtl.q", "0.01"), ("knudsen", "1e-6")], "r26"),
    ] {
        assert_eq!(
            sphere.clone().with_all(settings.clone())?.with("model", "auto")?.solve()?.model(),
            model,
            "{settings:?}"
        );
    }
    let named = sphere.with_all([warm, ("prandtl.q", "0.01")])?.solve()?;
    assert!(named.out_of_range() && named.warnings()[0].starts_with("r26 may be out of its range"));
    Ok(())
}
