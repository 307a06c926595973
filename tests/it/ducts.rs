//! A duct with ends, as its users meet it. `validation/checks/ducts.rs` has its numbers.

use crate::support::{Folder, lr26};
use approx::assert_relative_eq;
use lr26::{Case, Result, Stored};

/// R26 is quick, and in its range here.
const DENSE: &str = "leak --set ends.inlet.pressure=3kPa --set ends.outlet.pressure=1kPa";

#[test]
fn the_results_fit_together_in_si() {
    let run = lr26(&format!("run {DENSE} --json --at z=0.5m")).expect(0, &[]);
    let json = run.json();
    let si = |name: &str| json["si"][name]["value"].as_f64().unwrap();
    assert_eq!((json["model"].as_str(), run.err.as_str()), (Some("r26"), ""));
    assert_relative_eq!(si("throughput"), si("mass_flow") * 8.314_462_618 / 0.039_948 * 300.0, max_relative = 1e-9);
    assert_relative_eq!(si("conductance"), si("throughput") / 2000.0, max_relative = 1e-12);
    assert_relative_eq!(si("outlet.pressure"), 1000.0, max_relative = 1e-12);
    assert_relative_eq!(json["probes_si"][0]["pressure"]["value"].as_f64().unwrap(), 1000.0, max_relative = 1e-12);
    let litres = format!("conductance {}", &format!("{:.10}", 1e3 * si("conductance"))[..9]);
    lr26(&format!("run {DENSE}")).expect(0, &[&litres, " L/s", "mbar L/s"]);
}

#[test]
fn neither_the_reference_state_nor_the_direction_matters() -> Result<()> {
    let flow = |settings: &[(&str, &str)]| -> Result<f64> {
        let case = Case::shipped("leak")?.with_all([("model", "r26"), ("gas.name", "N2")])?;
        Ok(case.with_all(settings.iter().copied())?.solve()?.result_in_si("mass_flow").unwrap().0.value())
    };
    let [cool, hot] =
        ["{ pressure = \"900 Pa\", temperature = \"250 K\" }", "{ pressure = \"80 Pa\", temperature = \"700 K\" }"];
    let forward = flow(&[("ends.inlet", cool), ("ends.outlet", hot)])?;
    let reference = [("gas.temperature", "500 K"), ("gas.pressure", "1 atm"), ("gas.length", "1 m")];
    let backward = flow(&[&[("ends.inlet", hot), ("ends.outlet", cool)], &reference[..]].concat())?;
    assert_relative_eq!(backward, -forward, max_relative = 2e-8);
    Ok(())
}

#[test]
fn closing_an_end_at_the_pressure_that_it_finds_stops_the_flow() -> Result<()> {
    let closed = Case::shipped("cold-gauge")?.with_all([("model", "r26"), ("ends.inlet.pressure", "50 Pa")])?;
    let pressure = closed.solve()?.result_in_si("outlet.pressure").unwrap().0.value();
    let open = |pressure: f64| closed.clone().with("ends.outlet.pressure", format!("{pressure} Pa"))?.solve();
    let [balanced, driven] = [open(pressure)?.result("mass_flow")?, open(50.0)?.result("mass_flow")?];
    assert!(driven.value() < 0.0 && balanced.value().abs() < 1e-6 * -driven.value());
    let turned = open(pressure)?.case().with("ends.inlet.closed", true)?.solve()?;
    assert_relative_eq!(turned.result_in_si("inlet.pressure").unwrap().0.value(), 50.0, max_relative = 1e-7);
    Ok(())
}

#[test]
fn files_and_pictures_have_the_pressure_along_it() -> Result<()> {
    let folder = Folder::new();
    let settings = "--set model=r26 --set ends.inlet.pressure=1kPa";
    let run =
        folder.run(&format!("run cold-gauge {settings} --json -o a.h5 -o a.csv -o a.json -o a.svg")).expect(0, &[]);
    assert!(folder.text("a.csv").starts_with("z,pressure,temperature,rarefaction,z_si,pressure_si,"));
    assert!(folder.text("a.json").contains("\"rarefaction\":[") && folder.text("a.svg").contains("pressure (Pa)"));
    assert_eq!(
        Stored::open(folder.path("a.h5"))?.result("pressure_ratio").unwrap().value(),
        run.result("pressure_ratio")
    );
    assert_eq!(folder.run("run a.h5 --json").result("pressure_ratio"), run.result("pressure_ratio"));
    folder.run("plot a.h5 -o b.svg").expect(0, &[]);
    assert_eq!(folder.text("a.svg"), folder.text("b.svg"));
    folder.run(&format!("run {DENSE} -o c.mtx")).expect(2, &["neither a mesh nor a single matrix"]);
    Ok(())
}

#[test]
fn studies_take_it_or_say_why_not() {
    let alone = lr26(&format!("run {DENSE} --json")).json()["si"]["mass_flow"]["value"].clone();
    let sweep = lr26(&format!("sweep {DENSE} --vary ends.inlet.pressure=2kPa,3kPa --json")).expect(0, &[]).json();
    assert_eq!(sweep["points"][1]["si"]["mass_flow"]["value"], alone);
    lr26(&format!("verify {DENSE} --formula 'mass_flow = {alone} kg/s'")).expect(0, &[]);
    lr26(&format!("compare {DENSE} --models nsf,r26 -o a.svg")).expect(0, &["conductance"]);
    for command in ["explain", "derive", "converge", "onsager", "slip"] {
        lr26(&format!("{command} leak")).expect(2, &["not a duct with ends", command]);
    }
}

#[test]
fn what_it_leaves_out_is_warned_of() {
    // Clausing's transmission probability of a pipe of 20 radii is 0.1093, and 8 / (3 * 20) is 22% more.
    let free = "run leak --set ends.inlet.pressure=1e-4Pa --set ends.outlet.pressure=0";
    lr26(&format!("{free} --set geometry.length=4mm")).expect(0, &["ends are not modelled", "about 20% too high"]);
    assert_eq!(lr26(&format!("{free} --set geometry.length=12mm")).expect(0, &[]).err, "");
    // By Poiseuille's law, the outlet has a Mach number of 0.54 and a Reynolds number of 2,450.
    let fast = "run leak --set ends.inlet.pressure=2.05bar --set ends.outlet.pressure=0.5bar";
    lr26(fast).expect(0, &["Mach number reaches about 0.5", "turbulent"]);
    let rare = "run leak --set model=r26 --set ends.inlet.pressure=4Pa --set ends.outlet.pressure=2Pa";
    lr26(rare).expect(0, &["r26 is out of its range", "too high"]);
    let empty = "run leak --set ends.outlet.pressure=0 --set grid.tolerance=0.01 --set model";
    lr26(&format!("{empty}=r26")).expect(0, &["grows without bound"]);
    assert!(!lr26(&format!("{empty}=nsf")).expect(0, &[]).err.contains("without bound"));
    let unnamed = "--unset gas.name --set gas.viscosity=2e-5 --set gas.molar_mass=0.04";
    lr26(&format!("run {DENSE} {unnamed} --set model=r26 --set ends.outlet.temperature=400K")).expect(0, &["sqrt(T)"]);
}

#[test]
fn what_it_cannot_have_is_refused() {
    let refusals = [
        ("--set gas.name=He:0.5,Ar:0.5", "a mixture separates"),
        ("--set ends.inlet.pressure=5", "needs its unit"),
        ("--set ends.inlet.closed=true --set ends.outlet.closed=true", "pressure above 0"),
        ("--set ends.outlet.closed=maybe", "neither true nor false"),
        ("--set ends.outlet.temperature=20K", "`ends.outlet.temperature`: the viscosity of argon"),
        ("--unset ends.outlet", "the outlet has no pressure"),
        ("--unset geometry.length", "`geometry.length` is missing"),
        ("--unset ends", "only a duct with ends has a length"),
        ("--set geometry.kind=sphere", "only a pipe, an annulus or a channel"),
        ("--set frequency=1kHz", "is steady"),
        ("--set drive.pressure_drop=1", "driven by those alone"),
        ("--set walls.outer.temperature=310K", "at the temperature that its ends give"),
        ("--set walls.outer.evaporation=1", "only reflect"),
        ("--set ends.outlet.pressure=1kPa --at r=0", "depend on z alone"),
        ("--set ends.outlet.pressure=1kPa --at z=1m", "not in the duct"),
    ];
    for (settings, reason) in refusals {
        lr26(&format!("run leak {settings}")).expect(2, &[reason]);
    }
}
