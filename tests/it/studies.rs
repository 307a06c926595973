//! `verify`, `explain`, `converge`, `onsager`, `sweep`, `compare` and `slip`.

use crate::support::{Folder, lr26};
use approx::assert_abs_diff_eq;

const SLIP_FLOW: &str = "poiseuille --set model=nsf --formula 'v_x = (1/4 - y^2)/(2*Kn) + sqrt(pi/2)/2'";

#[test]
fn verify_gives_each_verdict_its_status() {
    lr26("verify poiseuille --formula 'sigma_xy = y' --formula 'T = 0' --formula 'lower.shear_x = 1/2'")
        .expect(0, &["agrees"]);
    lr26("verify transpiration --formula 'sigma_xy = 0'").expect(0, &["agrees"]);
    lr26(&format!("verify {SLIP_FLOW} --vary knudsen=0.001:10:5:log")).expect(0, &["agrees"]);
    lr26(&format!("verify {SLIP_FLOW} --set grid.order=2 --set grid.blocks=4")).expect(4, &["the grid cannot tell"]);
    let json =
        lr26("verify poiseuille --formula 'sigma_xy = y + 1e-4*(y + 1/2)^2' --json").expect(1, &["disagrees"]).json();
    assert_abs_diff_eq!(json["comparisons"][0]["largest_difference"].as_f64().unwrap(), 1e-4, epsilon = 1e-12);
    assert_eq!(json["comparisons"][0]["at"]["y"], 0.5);
    // The solution is uniform in theta, and still the formula is tried at other angles.
    lr26("verify droplet-pressure --formula 'v_theta = sin(theta)'").expect(1, &[]);
    // Neither a coarse grid nor even angles let a formula slip between the points.
    lr26("verify poiseuille --formula 'sigma_xy = 4*y^3' --set grid.blocks=2 --set grid.order=2").expect(1, &[]);
    lr26("verify poiseuille --formula 'sigma_xy = y + step(y - 0.125)*step(0.135 - y)'").expect(1, &[]);
    lr26("verify sphere-drag --formula 'v_phi = sin(64*theta)'").expect(1, &[]);
    lr26("verify heated-shell --formula 'v_phi = 0'").expect(0, &[]);
    lr26("verify poiseuille --formula 'sigma_yx = y'").expect(2, &["did you mean `sigma_xy`"]);
    // A small field is not let off for being small.
    lr26("verify poiseuille --set knudsen=1e-7 --formula 'q_x = 0'").expect(1, &[]);
    lr26("verify poiseuille --formula 'v_x = log(y)'").expect(2, &["undefined"]);
    lr26("verify oscillating-plate --formula 'v_x = 0'").expect(2, &["v_x_re"]);
}

#[test]
fn verify_points_out_another_convention() {
    lr26("verify poiseuille --formula 'sigma_xy = -y'").expect(1, &["only a sign"]);
    lr26("verify poiseuille --formula 'sigma_xy = y/sqrt(2)'").expect(1, &["yours is 1/sqrt(2) times"]);
    lr26("verify poiseuille --formula 'sigma_xy = 1.7*y'").expect(1, &["1.70000000 times"]);
    lr26("verify poiseuille --formula 'lower.shear_x = 1'").expect(1, &["yours is 2 times"]);
    lr26("verify poiseuille --formula 'sigma_xy = y + 0.25'").expect(1, &["only a constant"]);
    lr26(&format!("verify {}", SLIP_FLOW.replace("(2*Kn)", "(sqrt(2)*Kn)"))).expect(1, &["if its Kn is sqrt(2) times"]);
    assert!(!lr26("verify poiseuille --formula 'mass_flow = 1.9'").expect(1, &[]).out.contains("hint"));
}

#[test]
fn verify_reads_a_table_of_keys_and_a_sweeps_own_file() {
    let folder = Folder::new();
    folder.write("rounded.csv", "Kn,model,mass flow\n0.1,R26,1.614\n1,R13,1.836\n");
    folder.run("verify poiseuille --table rounded.csv -o a.svg").expect(1, &["rounding of the table's 4 digits"]);
    folder.run("verify poiseuille --table rounded.csv --tolerance 1e-3").expect(0, &["2 points"]);
    folder.run("sweep couette --vary rarefaction=1,3 --vary wall_law=pbc,mbc -o swept.csv").expect(0, &[]);
    folder.write("times.csv", "t,y,v_x\n0.5,0,0.3\n").run("verify start-up --table times.csv").expect(2, &["time.end"]);
    folder.run("verify couette --table swept.csv").expect(0, &["upper.shear_x: agrees"]);
}

#[test]
fn explain_prints_fractions_as_text_and_latex() {
    lr26("explain droplet-in-stream").expect(
        0,
        &[
            "19 equations",
            "- 1/5 Omega_r/r = -7/6 R_rtheta/Kn",
            "- 2/245 Omega_theta]",
            "q_r = -1/2 (v_r - v_r^w) - kappa [",
            "0.510198546",
        ],
    );
    lr26("explain poiseuille").expect(0, &["dsigma_xy/dy = S[v_x]", "sigma_xy = kappa [(v_x - v_x^w) + 1/5 q_x"]);
    lr26("explain pipe --latex --set 'title=50% of a_b'")
        .expect(0, &["\\frac{d\\sigma_{rz}}{dr}", "\\tilde{m}", "50\\% of a\\_b"]);
    lr26("explain knudsen-pump --set model=r45 --set frequency=1")
        .expect(0, &["i omega p - i omega T + dv_y/dy + k v_x = 0", "u5,0_yyyyy"]);
}

#[test]
fn converge_observes_the_order() {
    let json = lr26("converge sphere-drag --set grid.order=4 --json").expect(0, &[]).json();
    assert_abs_diff_eq!(json["levels"][5]["results"]["drag"]["order"].as_f64().unwrap(), 4.0, epsilon = 0.05);
    assert_abs_diff_eq!(json["levels"][5]["profiles"]["order"].as_f64().unwrap(), 2.0, epsilon = 0.2);
    lr26("converge poiseuille --levels 3").expect(0, &["observed order", "Exact on every grid"]);
}

#[test]
fn onsager_sums_to_the_entropy_production() {
    let settings = "cylindrical-couette --set walls.outer.evaporation=0.5 --set walls.inner.evaporation=1";
    let matrix = lr26(&format!("onsager {settings} --json")).expect(0, &[]).json();
    let drives: Vec<(&str, f64)> = matrix["drives"]
        .as_array()
        .unwrap()
        .iter()
        .zip(1..)
        .map(|(key, k)| (key.as_str().unwrap(), f64::from(k).sin()))
        .collect();
    let products =
        drives.iter().enumerate().flat_map(|(a, x)| drives.iter().enumerate().map(move |(b, y)| (a, b, x.1 * y.1)));
    let quadratic: f64 = products.map(|(a, b, product)| product * matrix["matrix"][a][b].as_f64().unwrap()).sum();
    let run = lr26(&format!(
        "run {settings} --json {}",
        drives.iter().map(|(key, value)| format!("--set {key}={value} ")).collect::<String>()
    ));
    let at_walls =
        std::f64::consts::TAU * (run.result("inner.entropy_production") + 2.0 * run.result("outer.entropy_production"));
    assert_eq!(drives.len(), 10);
    assert_abs_diff_eq!(quadratic, at_walls + run.result("gas.entropy_production"), epsilon = 1e-10);

    let broken = lr26("onsager poiseuille --set wall_law=mbc --set knudsen=1 --json").json();
    assert!(broken["asymmetry"].as_f64().unwrap() > 1e-3);
    lr26("onsager striped-wire")
        .expect(0, &["walls.inner.velocity.phi = 1", "drive.far_velocity is left out", "Stokes' paradox"]);
}

/// At these points one result happens to agree on the two grids of a sweep. The far finer grid of a run is the reference.
#[test]
fn the_errors_of_a_sweep_cover_its_distance_from_a_run() {
    for (case, knudsen) in [
        ("piston --set model=nsf --set collisions=bgk", 0.018187),
        ("piston --set model=r13 --set collisions=bgk --set wall_law=mbc", 0.021993),
        ("shaken-bead --set model=nsf --set collisions=hard-spheres --set grid.tolerance=1e-5", 0.003267),
    ] {
        let swept = lr26(&format!("sweep {case} --vary knudsen={knudsen} --json")).json();
        let run = lr26(&format!("run {case} --set knudsen={knudsen} --set grid.tolerance=1e-10 --json")).json();
        for (name, found) in swept["points"][0]["results"].as_object().unwrap() {
            let [value, exact] = [found, &run["results"][name]].map(|result| result["value"][0].as_f64().unwrap());
            assert!((value - exact).abs() <= found["error"].as_f64().unwrap() + 1e-13, "{case}: {name}");
        }
    }
}

#[test]
fn a_failed_point_of_a_sweep_costs_no_other() {
    let folder = Folder::new();
    let arguments = "sweep poiseuille --set walls.upper.accommodation=0 --vary \
        walls.lower.accommodation=0,1,2 --vary knudsen=0.1:10:3:log --json -o a.csv -o \
        a.h5 -o a.svg";
    let json = folder.run(arguments).expect(3, &["6 of 9 points"]).json();
    let statuses: Vec<u64> =
        json["points"].as_array().unwrap().iter().map(|point| point["status"].as_u64().unwrap()).collect();
    assert_eq!(statuses, [3, 3, 3, 0, 0, 0, 2, 2, 2]);
    // One specular wall is the middle of a channel twice as wide.
    assert_abs_diff_eq!(
        json["points"][4]["results"]["mass_flow"]["value"].as_f64().unwrap(),
        2.0 * lr26("run poiseuille --set knudsen=0.5 --json").result("mass_flow"),
        epsilon = 1e-10
    );
    assert!(folder.text("a.csv").lines().nth(1).unwrap().starts_with("0,0.1,,,"));
    folder.run("plot a.h5 -o b.svg").expect(0, &[]);
    assert_eq!(folder.text("a.svg"), folder.text("b.svg"));
    folder.run("sweep argon-particle --vary gas.pressure=1e4,1e5 -o c.svg").expect(0, &["drag (N)", "e-12"]);
    assert!(folder.text("c.svg").contains("drag (N)"));
    lr26("sweep poiseuille --vary knudsn=1,2").expect(2, &["did you mean"]);
    lr26("sweep poiseuille --vary knudsen=0:1:5:log").expect(2, &["of one sign"]);
    lr26("sweep cylindrical-couette --vary geometry.span.0=3,4 --vary geometry.span.1=5:6:2").expect(0, &[]);
}

#[test]
fn compare_uses_the_best_reference_that_applies() {
    let json = lr26("compare transpiration --set collisions=bgk --set rarefaction=10 --json").expect(0, &[]).json();
    assert_eq!(json["reference"], "kinetic");
    assert_abs_diff_eq!(
        json["models"]["r26"]["relative_differences"]["mass_flow"].as_f64().unwrap(),
        0.06,
        epsilon = 0.01
    );
    lr26("compare pipe --set time.end=3").expect(0, &["r105", "spread", "a hint, not a bound"]);
    lr26("compare knudsen-pump --models r26,nsf").expect(0, &["differences are from r26"]);
}

#[test]
fn slip_gives_maxwells_coefficients_for_nsf() {
    let run = lr26("slip --set model=nsf --set wall_law=mbc --set walls.lower.accommodation=0.5 --json").expect(0, &[]);
    let root_pi = std::f64::consts::PI.sqrt();
    let maxwell = [
        ("viscous_slip", 1.5 * root_pi),
        ("thermal_creep", 0.75),
        ("temperature_jump", 45.0 / 16.0 * root_pi),
        ("evaporation_pressure", 9.0 / 8.0 * root_pi),
        ("evaporation_temperature", root_pi / 4.0),
    ];
    for (name, value) in maxwell {
        assert_abs_diff_eq!(run.result(name), value, epsilon = 1e-10);
    }
    lr26("slip --set walls.lower.accommodation=0").expect(3, &["specular"]);
}

#[test]
fn json_gives_infinity_as_set_takes_it() {
    for (case, key) in [("sphere-drag", "geometry.span.1"), ("conducting-particle", "walls.inner.conductivity")] {
        let point = &lr26(&format!("sweep {case} --vary {key}=2,inf --json")).json()["points"][1];
        let setting = point["settings"][key].as_str().unwrap();
        let again = lr26(&format!("sweep {case} --set {key}={setting} --vary model=r26 --json")).json();
        assert_eq!(again["points"][0]["results"], point["results"]);
    }
}
