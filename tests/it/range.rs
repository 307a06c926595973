//! A moment system that is out of its range says so. `validation/` tries the rule on many more cases.

use crate::support::{Folder, lr26};

/// The warning of `run`, which is measured.
fn range_warning(arguments: &str) -> Option<String> {
    let json = lr26(&format!("run {arguments} --json")).json();
    let warnings = json["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    let warning = warnings.map(String::from).find(|warning| warning.contains("kinetic"));
    assert_eq!(json["out_of_range"], warning.is_some(), "{arguments}");
    warning
}

/// The warning of a sweep, which is the map's.
fn likely_warning(arguments: &str) -> Option<String> {
    let json = lr26(&format!("sweep {arguments} --vary title=a --json")).json();
    let point = &json["points"][0];
    point["out_of_range"].as_bool().unwrap().then(|| point["reason"].as_str().unwrap().to_owned())
}

/// The model's value over the kinetic one, by the first size that a warning gives after the `subject`.
/// An error of unknown sign counts as too high.
fn stated_ratio(warning: &str, subject: &str) -> f64 {
    let rest = warning.split_once(subject).and_then(|(_, rest)| rest.split_once("about ")).expect(warning).1;
    let (number, words) = rest.split_at(rest.find(['%', ' ']).unwrap());
    let number: f64 = number.parse().unwrap();
    match words {
        _ if words.starts_with(" times too high") => number,
        _ if words.starts_with(" times too low") => 1.0 / number,
        _ if words.starts_with("% too low") => 1.0 - 0.01 * number,
        _ => 1.0 + 0.01 * number,
    }
}

const WIRE: &str = "cylindrical-couette --unset walls --set walls.inner.temperature=1";
const HARD: &str = "--set collisions=hard-spheres";
const VOLATILE: &str = "--set walls.inner.evaporation=1 --set walls.inner.latent_heat=18";

/// Cases, each with a result and R26's value of it over the kinetic one. The first three Boltzmann values, 0.796,
/// 3.157 and 0.048, are from a separate implementation. The others are our own kinetic model's, converged.
fn known_errors() -> Vec<(String, &'static str, f64)> {
    let annulus = "pipe --set collisions=bgk --set geometry.span.0";
    vec![
        (format!("{WIRE} --set geometry.span=[1,8000] --set knudsen=500"), "inner.heat_flux", 0.0159 / 0.796),
        ("pipe --set knudsen=10 --set collisions=shakhov".into(), "mass_flow", 10.36 / 3.157),
        ("sphere-drag --set knudsen=10".into(), "drag", 0.0938 / 0.048),
        ("pipe --set knudsen=1e4".into(), "mass_flow", 2111.0),
        (
            format!("piston --set geometry.span.1=1 --set frequency=3 --set knudsen=0.3 {HARD}"),
            "lower.normal_stress",
            1.159,
        ),
        (format!("squeeze-film --set gas.pressure=200Pa {HARD}"), "real part of upper.normal_stress", 2.083),
        (format!("{annulus}=0.01"), "inner.shear_z", 1.428),
        (format!("{annulus}=0.1 --set walls.outer.accommodation=0 --set knudsen=0.3"), "mass_flow", 0.777),
        (format!("sphere-drag --set knudsen=0.5 --set walls.inner.accommodation=0 {HARD}"), "drag", 1.125),
    ]
}

/// Asserts that the logarithm of a stated ratio is within a `share` of that of the true one.
#[track_caller]
fn assert_size(warning: &str, subject: &str, truth: f64, share: f64) {
    let stated = stated_ratio(warning, subject);
    assert!((stated / truth).ln().abs() < share * truth.ln().abs().min(1.0), "{truth}: {warning}");
}

#[test]
fn run_measures_how_far_off_a_result_is() {
    for (arguments, result, truth) in known_errors() {
        let warning = range_warning(&arguments).expect(&arguments);
        assert_size(&warning, &format!("{result} is"), truth, 0.06);
        assert!(warning.contains("model = \"auto\"") && !warning.contains("likely"), "{warning}");
    }
    let warning = range_warning("pipe --set knudsen=10 --set collisions=shakhov").unwrap();
    assert!(warning.contains("(10.36, where the kinetic model gives 3.157)"), "{warning}");
}

#[test]
fn the_map_says_about_how_far_off_it_is() {
    for (arguments, _, truth) in known_errors() {
        assert_size(&likely_warning(&arguments).expect(&arguments), "likely", truth, 0.4);
    }
}

/// The measured warning gives the sizes here.
#[test]
fn the_map_knows_bodies_shells_and_cavities() {
    let sphere = "sphere-drag --set knudsen=0.4 --set collisions=shakhov";
    let closed = format!("sphere-drag --unset drive {HARD} --set knudsen=0.5 --set frequency=3");
    for (arguments, result) in [
        (format!("{sphere} --set walls.inner.viscosity=0"), "drag"),
        (format!("{sphere} --set walls.inner.permeability=30"), "drag"),
        (format!("{sphere} --unset drive --set walls.inner.velocity.r=1"), "inner.normal_stress"),
        ("poiseuille --set knudsen=5 --set walls.upper.accommodation=0 --set collisions=bgk".into(), "mass_flow"),
        (format!("{closed} --set geometry.span=[1,2] --set walls.inner.velocity.r=1"), "inner.normal_stress"),
        (format!("{closed} --set geometry.span=[0,1] --set walls.outer.velocity.r=1"), "outer.normal_stress"),
    ] {
        let measured = range_warning(&arguments).expect(&arguments);
        let subject = format!("{result} is");
        let sizes = measured.match_indices(&subject).map(|(start, _)| stated_ratio(&measured[start..], &subject));
        let truth = sizes.map(|ratio| 1.0 + (ratio - 1.0).abs()).fold(1.0, f64::max);
        assert_size(&likely_warning(&arguments).expect(&arguments), "likely", truth, 0.6);
    }
}

/// The vapour's recoil gives most of this force, and R26 has it within 2% of the kinetic model.
#[test]
fn a_result_that_is_right_gets_no_warning() {
    let arguments = format!("photophoresis --set knudsen=0.3 {HARD} {VOLATILE}");
    assert_eq!((range_warning(&arguments), likely_warning(&arguments)), (None, None));
}

#[test]
fn what_is_not_measured_is_left_to_the_map() {
    for (arguments, cause) in [
        ("knudsen-pump --set model=nsf --set knudsen=1", "wavenumber along the wall is 2, where"),
        ("pipe --set knudsen=5 --set time.end=200 --set grid.tolerance=1e-3", "on the radius is 5, where"),
    ] {
        let warning = range_warning(arguments).expect(arguments);
        assert!(warning.contains(cause), "{warning}");
    }
    // NSF with these walls has no creep at all.
    let creep = "transpiration --set model=nsf --set knudsen=0.01";
    assert!(
        [range_warning(creep), likely_warning(creep)]
            .iter()
            .flatten()
            .filter(|own| own.contains("off by 100%"))
            .count()
            == 2
    );
}

#[test]
fn compare_gives_the_models_that_have_a_solution() {
    let run = lr26("compare sphere-drag --set knudsen=1e8 --json");
    let json = run.json();
    assert!(run.status >= 3 && run.err.contains("error: "), "{}", run.err);
    // Round-off decides which of the moment systems are singular.
    let failures = json["failures"].as_object().unwrap();
    assert!(!failures.is_empty() && failures.values().all(|reason| reason.as_str().unwrap().contains("singular")));
    assert_eq!(failures.len() + json["models"].as_object().unwrap().len(), 5);
    // Epstein's drag of a diffuse sphere in free flow.
    let epstein = (8.0 + std::f64::consts::PI) * std::f64::consts::TAU.sqrt() / 3.0;
    let drag = json["models"]["kinetic"]["results"]["drag"]["value"].as_f64().unwrap();
    assert!((drag / epstein - 1.0).abs() < 1e-2, "{drag}");
}

#[test]
fn a_strong_drive_asks_for_a_unit_only_where_one_is_missing() {
    let bare = lr26("run argon-particle --set drive.far_velocity=0.5").expect(0, &["too strong"]);
    assert!(bare.err.contains("If drive.far_velocity is meant in SI"), "{bare:?}");
    let with_unit = lr26("run argon-particle --set drive.far_velocity=125m/s").expect(0, &["too strong"]);
    assert!(!with_unit.err.contains("unit"), "{with_unit:?}");
}

#[test]
fn the_wrong_velocity_of_a_model_is_no_strong_drive() {
    let thin = "pipe --set gas.name=argon --set gas.pressure=1e-3Pa --set gas.temperature=300K --set gas.length=1cm";
    let run =
        lr26(&format!("run {thin} --set drive.pressure_drop=0.002 --at r=0 --json")).expect(0, &["out of its range"]);
    assert!(run.json()["probes"][0]["v_z"].as_f64().unwrap() > 0.1 && !run.err.contains("too strong"), "{run:?}");
    lr26(&format!("run {thin} --set drive.pressure_drop=0.5")).expect(0, &["too strong"]);
}

#[test]
fn only_the_local_knudsen_number_counts() {
    assert_eq!(range_warning("sphere-drag --set knudsen=10 --set geometry.span=[1000,inf]"), None);
    assert!(range_warning("sphere-drag --set knudsen=0.01 --set geometry.span=[0.001,inf]").is_some());
    // Between plates, R26 has the heat flux at any Knudsen number; and walls take up a source in any model.
    assert_eq!(range_warning("heat-transfer --set knudsen=30"), None);
    assert_eq!(range_warning("pipe --unset drive --set drive.heat_source=1 --set knudsen=30"), None);
    assert_eq!(range_warning("sphere-drag --set knudsen=10 --set model=kinetic"), None);
}

#[test]
fn a_sweep_warns_once_and_marks_its_points() {
    let folder = Folder::new();
    let run = folder.run("sweep pipe --vary knudsen=0.1,3,10 -o a.csv -o a.h5 -o a.svg --json").expect(0, &["2 of 3"]);
    assert_eq!(run.err.matches("warning").count(), 1);
    let marks = [0, 1, 2].map(|k| run.json()["points"][k]["out_of_range"].as_bool().unwrap());
    assert_eq!(marks, [false, true, true]);
    assert!(folder.text("a.csv").contains("out_of_range") && folder.text("a.svg").contains("out of range"));
    folder.run("verify pipe --table a.csv").expect(0, &["agrees"]);
    assert!(!folder.run("compare pipe --set knudsen=3").expect(0, &[]).err.contains("range"));
}

#[test]
fn a_fixed_grid_that_misses_a_source_warns() {
    let source = "--set 'drive.heat_source=1e6*exp(-((y-0.123)/1e-5)^2)'";
    lr26(&format!("run heat-transfer --unset walls {source} --set grid.blocks=8")).expect(0, &["too coarse"]);
}
