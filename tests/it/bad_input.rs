//! Bad input gets status 2, and a problem without a solution status 3, each with its cause.

use crate::support::{Folder, lr26};

#[test]
fn mistakes_in_a_file_point_at_their_line() {
    let sphere = "[geometry]\nkind = 'sphere'\nspan = [1, inf]\n";
    let files = [
        (format!("knudsn = 1\n{sphere}"), "case.toml:1", "did you mean `knudsen`"),
        (format!("\nknudsen = -1\n{sphere}"), "case.toml:2", "`knudsen`"),
        (format!("knudsen = nan\n{sphere}"), "case.toml:1", "`knudsen`"),
        (format!("knudsen = 1\n{sphere}model = 'r13'"), "case.toml:5", "above the first [table]"),
        (
            format!("knudsen = 1\n{sphere}[walls.inner]\naccommodation = 1.5"),
            "case.toml:6",
            "walls.inner.accommodation",
        ),
        (
            format!("knudsen = 1\n{sphere}[walls.inner]\naccomodation = 1"),
            "case.toml:6",
            "did you mean `walls.inner.accommodation`",
        ),
        (format!("knudsen = 1\n{sphere}[walls.outer]"), "case.toml:5", "no such wall"),
        (
            format!("knudsen = 1\n{sphere}[walls.inner]\ntemperature = 'cos(thet)'"),
            "case.toml:6",
            "did you mean `theta`",
        ),
        (format!("knudsen = 1\nrarefaction = 2\n{sphere}"), "case.toml:2", "the same thing as `knudsen`"),
        (format!("knudsen = 1\nKnudsen = 2\n{sphere}"), "case.toml:2", "the same thing"),
        (format!("knudsen = 1,000\n{sphere}"), "case.toml:1", "decimal comma"),
        (format!("knudsen = 1\n{sphere}[time]\nsteps = 5"), "case.toml:5", "time.end"),
        (format!("knudsen = = 1\n{sphere}"), "case.toml:1", "TOML"),
    ];
    for (text, place, cause) in files {
        Folder::new().write("case.toml", text).run("run case.toml").expect(2, &[place, cause, "help:"]);
    }
}

#[test]
fn settings_that_do_not_fit_are_refused() {
    let refusals = [
        ("poisuille", "did you mean `poiseuille`"),
        ("missing.toml", "cannot read"),
        ("poiseuille --set knudsen", "KEY=VALUE"),
        ("poiseuille --set model=r27", "unknown model"),
        ("poiseuille --set grid.order=3", "multiple of 2"),
        ("poiseuille --at y=0.6", "not in the gas"),
        ("poiseuille --at r=0", "no coordinate"),
        ("sphere-drag --at r=2,theta=45", "radians"),
        ("poiseuille -o no/such/folder.h5", "cannot write"),
        ("poiseuille -o result.txt", ".h5"),
        ("poiseuille --set drive.far_velocity=1", "infinity"),
        ("poiseuille --set walls.lower.velocity.phi=1", "no such axis"),
        ("poiseuille --set walls.lower.temperature=x", "geometry.period"),
        ("poiseuille --set drive.force.x=1/y", "infinite"),
        ("knudsen-pump --set geometry.period=2", "does not fit the period"),
        ("pipe --set walls.outer.temperature=phi", "does not fit the period"),
        ("sphere-drag --set walls.inner.temperature=cos(phi)", "cannot vary in phi"),
        ("sphere-drag --set frequency=1", "at rest far away"),
        ("piston --unset frequency", "two walls"),
        ("piston --set drive.force.x=1/(1+y^2)", "die away"),
        ("piston --set knudsen=1e4 --at y=1e7", "wavelengths"),
        ("shaken-bead --set walls.inner.conductivity=1", "heat capacity"),
        ("shaken-bead --set walls.inner.viscosity=1", "inertia"),
        ("conducting-particle --set walls.inner.temperature=1", "an unknown"),
        ("heat-transfer --set walls.lower.heating=1", "an unknown"),
        ("poiseuille --set walls.lower.conductivity=2", "only an inner wall"),
        ("cylindrical-couette --set walls.inner.viscosity=2", "sphere"),
        ("sphere-drag --set walls.inner.viscosity=2 --set walls.inner.velocity.r=cos(theta)", "as a whole"),
        ("sphere-drag --set walls.inner.conductivity=-1", "or inf"),
        ("sphere-drag --set time.end=1", "outer wall"),
        ("transpiration --set frequency=1", "temperature_drop"),
        ("droplet-pressure --set walls.inner.permeability=1", "both"),
        ("pipe --set model=kinetic --set time.end=1", "use a frequency"),
        ("hot-wire --set prandtl.q=1", "no single rates"),
        ("start-up --set initial.Omega_x=1", "no time derivative"),
        ("start-up --set initial.p=1 --set initial.T=1 --set initial.rho=1", "follow from the others"),
        ("argon-particle --set gas.molar_mass=40", "g/mol"),
    ];
    for (arguments, cause) in refusals {
        assert_eq!(lr26(&format!("run {arguments}")).expect(2, &[cause, "help:"]).out, "");
    }
}

#[test]
fn a_problem_without_a_solution_gets_its_reason() {
    let specular = "--set walls.lower.accommodation=0 --set walls.upper.accommodation=0";
    let wire = "striped-wire --set walls.inner.temperature=0 --set";
    let problems = [
        (format!("poiseuille {specular}"), "no friction"),
        (format!("couette {specular} --set drive.heat_source=y^2"), "net heat"),
        ("couette --set drive.mass_source=1e-6+y".into(), "net mass"),
        ("cylindrical-couette --set walls.inner.velocity.r=1".into(), "net mass"),
        ("bubble --unset walls --set walls.outer.accommodation=0 --set drive.force.phi=sin(theta)".into(), "torque"),
        (format!("{wire} drive.far_velocity=1"), "Stokes' paradox"),
        (format!("{wire} walls.inner.temperature=sin(phi)"), "Stokes' paradox"),
        (format!("{wire} walls.inner.temperature=cos(z)^2"), "ln r"),
        (format!("{wire} walls.inner.velocity.z=1"), "axial"),
        (format!("{wire} drive.pressure_drop=1"), "axial"),
        ("couette --set walls.lower.heating=1 --set walls.upper.conductivity=0".into(), "insulated"),
        (
            "bubble --unset walls.outer.temperature --set walls.outer.heating=1 --set walls.outer.latent_heat=2.5"
                .into(),
            "insulated",
        ),
        ("photophoresis --set walls.inner.accommodation=0".into(), "specular"),
        ("sphere-drag --set drive.heat_source=1/r^2".into(), "fall off"),
    ];
    for (arguments, reason) in problems {
        lr26(&format!("run {arguments}")).expect(3, &[reason, "help:"]);
    }
    // Their neighbours, with no net load, have one.
    for arguments in [
        format!("transpiration {specular}"),
        format!("couette {specular} --set drive.force.x=y --set drive.heat_source=sin(y)"),
        format!("{wire} walls.inner.velocity.phi=1"),
        "couette --set walls.lower.heating=1 --set walls.upper.heating=-1".into(),
        "bubble --unset walls.outer.temperature --set walls.outer.heating=cos(theta) --set walls.outer.pressure=1"
            .into(),
    ] {
        lr26(&format!("run {arguments}")).expect(0, &[]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn input_past_the_limits_is_refused_within_a_memory_cap() {
    let folder = Folder::new();
    folder.write("large.toml", "#".repeat(2_000_000));
    let beyond = [
        "run poiseuille --set grid.blocks=1e12".into(),
        "run sphere-drag --set grid.blocks=4000000 --set grid.order=2".into(),
        "run sphere-drag --set grid.blocks=2000 --set grid.order=128".into(),
        "run janus-sphere --set grid.blocks=20000 --set grid.order=2".into(),
        "run poiseuille --set model=r999999".into(),
        "run striped-wire --set model=r7073".into(),
        "run janus-sphere --set grid.modes=100000".into(),
        "run poiseuille --set model=kinetic --set grid.velocities=4000".into(),
        "run hot-wire --set grid.blocks=100000".into(),
        "run start-up --set time.steps=1e9".into(),
        "run start-up --set time.steps=1e6 --set grid.blocks=10000".into(),
        "run poiseuille --set knudsen=1e-20".into(),
        "sweep poiseuille --vary knudsen=1:2:1000000000000".into(),
        "sweep poiseuille --vary knudsen=1:2:10000 --vary frequency=1:2:10000".into(),
        "run large.toml".into(),
        "run /dev/zero".into(),
        "verify poiseuille --table /dev/zero".into(),
        format!("run poiseuille --set 'drive.force.x={}y'", "1+".repeat(20_000)),
        format!("run poiseuille --set 'drive.force.x={}y{}'", "(".repeat(2000), ")".repeat(2000)),
    ];
    for arguments in beyond {
        folder.shell(&format!("ulimit -v 400000; \"$LR26\" {arguments}")).expect(2, &["limit"]);
    }
}
