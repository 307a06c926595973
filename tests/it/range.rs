//! A moment system that is out of its range says so. `validation/` tries the rule on many more cases.

use crate::support::{Folder, lr26};

const WIRE: &str = "cylindrical-couette --unset walls --set walls.inner.temperature=1";
const SPHERE: &str = "sphere-drag --set knudsen=0.4 --set collisions=shakhov";

fn range_warning(arguments: &str) -> Option<String> {
    let json = lr26(&format!("run {arguments} --json")).expect(0, &[]).json();
    let warnings = json["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    warnings.map(String::from).find(|warning| warning.contains("kinetic"))
}

/// The Boltzmann values, from a separate implementation, are 0.796, 3.157 and 0.048, where R26 gives
/// 0.0159, 10.36 and 0.0938.
#[test]
fn the_warning_says_how_far_off_and_how_to_find_out() {
    let cases = [
        (&format!("{WIRE} --set geometry.span=[1,8000] --set knudsen=500")[..], "0 times too low"),
        ("pipe --set knudsen=10 --set collisions=shakhov", "about 3 times too high"),
        ("sphere-drag --set knudsen=10", "about 100% too high"),
        // These four are 10%, 15%, 15% and 27% above our own kinetic solution.
        ("sphere-drag --set knudsen=0.52 --set collisions=bgk", "% too high"),
        (&format!("{SPHERE} --set walls.inner.viscosity=0"), "% too high"),
        (&format!("{SPHERE} --set walls.inner.permeability=30"), "% too high"),
        (&format!("{SPHERE} --unset drive --set walls.inner.velocity.r=1"), "% too high"),
        ("transpiration --set model=nsf --set knudsen=0.01", "off by 100%"),
        ("oscillating-plate --set model=nsf --set frequency=100", "Kn times the frequency is 10"),
        ("knudsen-pump --set model=nsf --set knudsen=1", "wavenumber"),
    ];
    for (arguments, how_far) in cases {
        let warning = range_warning(arguments).unwrap_or_default();
        assert!(warning.contains(how_far) && warning.contains("`lr26 compare`"), "{arguments}: {warning}");
    }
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
