//! `run`, `cases` and the help.

use crate::support::{Folder, Run, lr26};
use approx::assert_abs_diff_eq;
use lr26::Case;

#[test]
fn every_case_file_is_shipped_and_its_command_meets_the_tolerance() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).unwrap();
    assert_eq!(files.count(), Case::shipped_names().count());
    let listed = lr26("cases").expect(0, &[]).out;
    for name in Case::shipped_names() {
        let text = lr26(&format!("cases {name}")).expect(0, &[]).out;
        let command = text.lines().find_map(|line| line.strip_prefix("#     lr26 ")).expect("a command in its opening");
        assert!(listed.contains(name) && command.contains(name));
        let run = lr26(command).expect(0, &[" met"]);
        assert_eq!(run.err.contains("warning"), text.contains("It warns"), "{name}: {}", run.err);
    }
}

/// From a separate implementation of the same equations, converged to about 1e-10.
#[test]
fn default_settings_meet_independent_values() {
    let values = [
        ("poiseuille --set model=r13 --set wall_law=mbc --set knudsen=10", "heat_flow", 4.034_082_392_76),
        ("transpiration --set model=r13 --set knudsen=1", "lower.entropy_production", 0.335_910_184_021),
        ("droplet-pressure --set model=r13 --set knudsen=0.01", "inner.mass_flux", 0.661_654_088_645),
        ("droplet-in-stream --set model=r13 --set wall_law=mbc --set knudsen=0.9", "drag_ratio", 0.247_036_338_486),
        ("sphere-drag --set knudsen=10", "drag_ratio", 0.093_843_578_229_4),
        ("pipe --set knudsen=1", "mass_flow", 3.419_375_071_26),
        ("pipe --set model=r13", "heat_flow", -0.298_748_204_166),
    ];
    for (arguments, name, value) in values {
        assert_abs_diff_eq!(
            lr26(&format!("run {arguments} --json")).expect(0, &[]).result(name),
            value,
            epsilon = 1e-9
        );
    }
}

#[test]
fn json_has_the_documented_shape() {
    let json = lr26("run sphere-drag --at r=1.5,theta=pi/2 --at r=1e6 --json").json();
    assert!(
        json["results"]["drag_ratio"]["error"].as_f64().unwrap() < 1e-10 && json["unknowns"].as_u64().unwrap() > 100
    );
    assert_eq!(json["probes"][0]["theta"], std::f64::consts::FRAC_PI_2);
    assert_abs_diff_eq!(json["probes"][1]["v_r"].as_f64().unwrap(), 1.0, epsilon = 1e-5);
    let complex = lr26("run oscillating-plate --at y=0.1 --json").json();
    assert!(complex["results"]["mass_flow"]["value"][1].is_f64() && complex["probes"][0]["v_x"][1].is_f64());
}

#[test]
fn set_takes_tables_spans_and_other_conventions() {
    let flow = |arguments: &str| lr26(&format!("run {arguments} --json")).result("mass_flow");
    assert_abs_diff_eq!(
        flow("couette --set 'walls.upper.velocity = {z = 1}' --set walls.lower.velocity.x=1"),
        0.5,
        epsilon = 1e-12
    );
    assert_abs_diff_eq!(
        flow("poiseuille --set geometry.span=[0,2] --set knudsen=0.2"),
        4.0 * flow("poiseuille"),
        epsilon = 1e-10
    );
    assert_abs_diff_eq!(flow("poiseuille --set rarefaction=10/sqrt(2)"), flow("poiseuille"), epsilon = 1e-12);
    assert_abs_diff_eq!(flow("poiseuille --set walls.lower.kappa=sqrt(2/pi)"), flow("poiseuille"), epsilon = 1e-12);
    assert_abs_diff_eq!(flow("start-up --unset time"), flow("poiseuille"), epsilon = 1e-12);
    // Hard spheres have mu = 0.562773 rho sqrt(2RT) l.
    assert_abs_diff_eq!(flow("poiseuille --set knudsen_hs=0.1/0.562773/sqrt(2)"), flow("poiseuille"), epsilon = 1e-6);
}

#[test]
fn si_input_gives_stokes_drag_in_newtons_and_warns_of_a_strong_drive() {
    let json =
        lr26("run argon-particle --set gas.length=0.1 --set drive.far_velocity=1e-8 --json").expect(0, &[]).json();
    let speed = 1e-8 * (8.314_462_618 / 0.039_948 * 300.0_f64).sqrt();
    assert_abs_diff_eq!(
        json["si"]["drag"]["value"].as_f64().unwrap() / (6.0 * std::f64::consts::PI * 2.27e-5 * 0.1 * speed),
        1.0,
        epsilon = 1e-5
    );
    assert_eq!((&json["si"]["drag"]["unit"], &json["warnings"]), (&"N".into(), &serde_json::json!([])));
    lr26("run argon-particle --set drive.far_velocity=0.5").expect(0, &["too strong for linear theory"]);
    lr26("run argon-particle --set gas.length=1e-3").expect(0, &["Reynolds"]);
}

#[test]
fn a_missed_tolerance_has_status_4_and_is_still_written() {
    let folder = Folder::new();
    let step = "run janus-sphere --set walls.inner.temperature=step(cos(theta)) --set grid.modes=6";
    folder.run(&format!("{step} -o janus.h5")).expect(4, &["drag", "NOT met", "6 modes", "grid.modes"]);
    assert!(folder.path("janus.h5").exists());
    folder.run("run poiseuille --set grid.tolerance=1e-17").expect(4, &["Round-off"]);
    folder.run("run knudsen-pump --set walls.lower.temperature=cos(2000*pi*x/3)").expect(2, &["too quickly"]);
    folder.run("run knudsen-pump --set walls.lower.temperature=cos(400*pi*x/3)").expect(0, &["2 harmonics"]);
    folder.run(&format!("{step} --set grid.blocks=8")).expect(4, &["grid.modes"]);
    folder.run("run poiseuille --set grid.order=2 --set grid.blocks=4").expect(0, &["fixed resolution"]);
}

#[test]
fn runs_are_identical_on_any_number_of_threads() {
    let folder = Folder::new();
    let on = |threads: &str| {
        let commands = ["run striped-wire --json -o a.h5", "sweep heated-shell --vary knudsen=0.1:1:5 --json -o b.h5"];
        let outputs = commands
            .map(|arguments| Run::of(folder.command(arguments).env("RAYON_NUM_THREADS", threads)).expect(0, &[]).out);
        (outputs, folder.bytes("a.h5"), folder.bytes("b.h5"))
    };
    assert!(on("1") == on("5"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(Run::of(Folder::new().command("explain sphere-drag").stdout(writer)).expect(0, &[]).err, "");
}

#[test]
fn every_command_has_an_example_that_runs() {
    let (folder, help) = (Folder::new(), lr26("--help").out);
    let commands: Vec<&str> = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|word| !word.is_empty())
        .take_while(|&word| word != "help")
        .collect();
    assert_eq!(commands.len(), 12);
    for command in commands {
        let help = lr26(&format!("{command} --help")).out;
        let example = help.split("Example:\n  lr26 ").nth(1).and_then(|rest| rest.lines().next()).expect("an example");
        folder.shell(&format!("\"$LR26\" {example}")).expect(0, &[]);
    }
    assert!(folder.text("lr26.bash").contains("--vary"));
}

#[test]
fn the_span_is_checked_after_all_changes() {
    let torque = |settings: &str| lr26(&format!("run cylindrical-couette --json {settings}")).result("inner.torque");
    let whole = torque("--set geometry.span=[2,3]");
    assert_eq!(torque("--set geometry.span.0=2 --set geometry.span.1=3"), whole);
    assert_eq!(torque("--set geometry.span.0=7 --set geometry.span=[2,5] --set geometry.span.1=3"), whole);
    lr26("run cylindrical-couette --set geometry.span.0=3").expect(2, &["[3, 2] does not ascend"]);

    let sweep = |settings: &str| lr26(&format!("sweep cylindrical-couette {settings}"));
    let expected = sweep("--set geometry.span=[2,9] --vary geometry.span.1=3,4").out;
    assert!(expected.contains("inner.torque"), "{expected}");
    assert_eq!(sweep("--set geometry.span.0=2 --vary geometry.span.1=3,4").out, expected);
    sweep("--vary geometry.span.0=0.5 --vary geometry.span=[1,3]").expect(2, &["vary the same thing"]);
}

#[test]
fn kn_names_the_knudsen_number() {
    let folder = Folder::new();
    let rest = "[geometry]\nkind = 'channel'\nspan = [-0.5, 0.5]\n[drive]\npressure_drop = 1\n";
    folder.write("a.toml", format!("Kn = 0.3\n{rest}")).write("b.toml", format!("Kn = 0.3\nknudsen = 1\n{rest}"));
    let flow = |case: &str| folder.run(&format!("run {case} --json")).result("mass_flow");
    assert_eq!(flow("poiseuille --set Kn=0.3"), flow("poiseuille --set knudsen=0.3"));
    assert_eq!(flow("a.toml"), flow("poiseuille --set knudsen=0.3"));
    folder.run("run b.toml").expect(2, &["says the same thing"]);
    folder.run("run poiseuille --unset kn").expect(2, &["knudsen"]);
    folder.run("sweep poiseuille --vary Kn=0.1,0.3").expect(0, &["knudsen"]);
    assert_eq!(lr26::Case::shipped("poiseuille").unwrap().get("Kn"), Some(&lr26::Value::Number(0.1)));
}
