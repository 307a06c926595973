//! The library without a case file, and its behaviour far from the usual range.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use lr26::study::{Variation, sweep};
use lr26::{Case, ErrorKind, Geometry, Result};

#[test]
fn arrays_agree_with_points() -> Result<()> {
    let solution = Case::shipped("striped-wire")?.solve()?;
    let (axes, field) = (solution.axes(), solution.field("sigma_rphi")?);
    assert_eq!(axes.iter().map(|axis| axis.0).collect::<Vec<_>>(), ["r", "phi", "z"]);
    let index = [5, 3, 7];
    let point: Vec<(&str, f64)> = axes.iter().zip(index).map(|((name, values), k)| (*name, values[k])).collect();
    assert_relative_eq!(field[&index[..]], solution.at(&point)?.field("sigma_rphi")?.value(), max_relative = 1e-12);
    assert_eq!(solution.field("v_x").unwrap_err().kind(), ErrorKind::Input);
    Ok(())
}

#[test]
fn a_case_reads_back_from_its_text() -> Result<()> {
    for name in Case::shipped_names() {
        let text = Case::shipped(name)?.with("title", "a \"b\" \\ 'c'\n= 1,5 # d\n```e\r")?.to_string();
        assert_eq!(Case::parse(&text)?.to_string(), text);
    }
    Ok(())
}

#[test]
fn a_start_up_begins_at_its_initial_state() -> Result<()> {
    let case = Case::new(0.1, Geometry::Sphere, [1.0, 2.0])?
        .with("time.end", 0.5)?
        .with("time.steps", 10)?
        .with("initial.T", "r*cos(theta)")?
        .with("grid.tolerance", 0.5)?;
    let solution = case.solve_from(&["sigma_rr"], |_, [r, ..]| r * r)?;
    let (history, axes) = (solution.history().unwrap(), solution.axes());
    let (r, theta) = (axes[0].1[20], axes[1].1[9]);
    assert_eq!((history.times().len(), history.times()[10]), (11, 0.5));
    for (name, value) in [("T", r * theta.cos()), ("rho", 0.0), ("sigma_rr", r * r), ("sigma_phiphi", -r * r / 2.0)] {
        assert_abs_diff_eq!(history.field(name)?[[0, 20, 9]], value, epsilon = 1e-10);
    }
    assert_abs_diff_eq!(history.field("T")?[[10, 20, 9]], solution.field("T")?[[20, 9]], epsilon = 1e-15);
    Ok(())
}

/// By reciprocity, the flow that a force `f(y)` drives is the integral of `f` times Poiseuille's velocity.
#[test]
fn a_narrow_or_broken_source_is_resolved() -> Result<()> {
    let case = Case::shipped("poiseuille")?;
    let flow = |force: &str| case.clone().with("drive.pressure_drop", 0)?.with("drive.force.x", force)?.solve();
    let peak = flow("1e3/sqrt(pi)*exp(-1e6*(y - 0.2345)^2)")?.result("mass_flow")?;
    assert_abs_diff_eq!(peak.value(), case.solve()?.at(&[("y", 0.2345)])?.field("v_x")?.value(), epsilon = 5e-6);
    let halves = [flow("step(y - 0.123)")?, flow("step(0.123 - y)")?];
    assert!(halves.iter().all(|half| half.tolerance_met()));
    assert_abs_diff_eq!(
        halves[0].result("mass_flow")?.value() + halves[1].result("mass_flow")?.value(),
        case.solve()?.result("mass_flow")?.value(),
        epsilon = 1e-12
    );
    assert!(Case::shipped("pipe")?.with("drive.heat_source", "step(0.4 - r) + abs(r - 0.7)")?.solve()?.tolerance_met());
    Ok(())
}

#[test]
fn a_source_outside_a_sphere_reaches_infinity() -> Result<()> {
    // The source releases 4 pi in all, and what the wall does not take flows out as 1/r^2.
    let solution =
        Case::new(0.1, Geometry::Sphere, [1.0, f64::INFINITY])?.with("drive.heat_source", "1/r^4")?.solve()?;
    let far = 1e4 * solution.at(&[("r", 100.0)])?.field("q_r")?.value();
    assert_abs_diff_eq!(far, solution.result("inner.heat_flux")?.value() + 1.0 - 0.01, epsilon = 1e-9);
    // A distant source at r sends the sphere a share of its heat that falls as 1/r.
    let droplet = Case::shipped("droplet-temperature")?;
    let heat = |source: &str| droplet.clone().with("drive.heat_source", source)?.solve()?.result("inner.heat_flux");
    let per_unit =
        |source: &str, moment: f64| Ok::<_, lr26::Error>((heat(source)?.value() - heat("0")?.value()) / moment);
    assert_relative_eq!(
        per_unit("step(r - 100)*step(101 - r)", 100.5)?,
        per_unit("exp(-(r - 1000)^2)", 1e3 * std::f64::consts::PI.sqrt())?,
        max_relative = 1e-8
    );
    Ok(())
}

#[test]
fn every_steady_case_meets_its_tolerance_or_says_so() -> Result<()> {
    // Values with units cannot give up their gas for a Knudsen number, and `kinetic.rs` has the Boltzmann equation.
    let with_units =
        ["pirani-gauge", "squeeze-film", "vacuum-glazing", "fuel-rod-gap", "diffusiophoresis", "water-drop"];
    let others = ["start-up", "janus-sphere", "hot-wire", "vacuum-pipe", "leak", "cold-gauge"];
    for name in Case::shipped_names().filter(|name| !others.contains(name) && !with_units.contains(name)) {
        for knudsen in [1e-7, 1e-4, 1.0, 100.0, 1e3, 1e5] {
            let solution = Case::shipped(name)?.with("knudsen", knudsen)?.solve()?;
            assert!(solution.results().all(|(_, result)| result.complex().is_finite() && result.error().is_finite()));
            let says_so = solution.warnings().iter().any(|warning| warning.contains("not met"));
            assert_eq!(solution.tolerance_met(), !says_so, "{name} at {knudsen}");
            assert!(solution.tolerance_met() || !(1e-4..=100.0).contains(&knudsen), "{name} at {knudsen}");
        }
    }
    Ok(())
}

/// Lengths and the Knudsen number scale together.
#[test]
fn the_unit_of_length_does_not_matter() -> Result<()> {
    let at = |name: &str, span: [f64; 2], result: &str, unit: f64| {
        Case::shipped(name)?
            .with("knudsen", 0.1 * unit)?
            .with("geometry.span", span.map(|end| end * unit))?
            .solve()?
            .result(result)
    };
    for (name, span, result) in [
        ("sphere-drag", [1.0, f64::INFINITY], "drag_ratio"),
        ("heat-transfer", [0.0, 1.0], "lower.heat_flux"),
        ("cylindrical-couette", [1e9, 1e9 + 1.0], "inner.shear_phi"),
    ] {
        for unit in [2.0_f64.powi(-30), 2.0_f64.powi(30)] {
            assert_relative_eq!(
                at(name, span, result, unit)?.value(),
                at(name, span, result, 1.0)?.value(),
                max_relative = 1e-10
            );
        }
    }
    Ok(())
}

/// Next to a singular problem, the error estimate must own up to the round-off.
#[test]
fn a_nearly_closed_domain_has_an_honest_error() -> Result<()> {
    for evaporation in [1e-6, 1e-10, 1e-13] {
        let case = Case::shipped("heat-transfer")?
            .without("walls")?
            .with("walls.lower.pressure", 1)?
            .with("walls.lower.evaporation", evaporation)?;
        let pressure = case.solve()?.at(&[])?.field("p")?;
        assert!((pressure.value() - 1.0).abs() <= 10.0 * pressure.error(), "{evaporation}: {pressure:?}");
    }
    Ok(())
}

#[test]
fn high_systems_close_in_on_the_kinetic_solution() -> Result<()> {
    let shear = |model: &str| {
        Case::shipped("couette")?.with("collisions", "bgk")?.with("model", model)?.solve()?.result("lower.shear_x")
    };
    let kinetic = shear("kinetic")?.value();
    let errors = [shear("g13")?, shear("r26")?, shear("r430")?, shear("r2553")?]
        .map(|shear| (shear.value() / kinetic - 1.0).abs());
    assert!(errors.is_sorted_by(|a, b| a > b) && errors[3] < 1e-3, "{errors:?}");
    Ok(())
}

#[test]
fn on_a_fixed_grid_a_sweep_has_the_digits_of_a_run() -> Result<()> {
    let case = Case::shipped("sphere-drag")?.with("grid.order", 4)?;
    let swept = sweep(&case, &[Variation::new("grid.blocks", [6])?], |_, _| true)?;
    assert_eq!(swept.results("drag"), [Some(case.with("grid.blocks", 6)?.solve()?.result("drag")?)]);
    Ok(())
}

/// One block holds the bulk of a wide channel, and its nodes alone would draw a polygon.
#[test]
fn the_points_of_a_wide_channel_follow_its_parabola() -> Result<()> {
    let solution =
        Case::shipped("poiseuille")?.with("knudsen", 1e-5)?.with("walls.lower.accommodation", 0.5)?.solve()?;
    let y = &solution.axes()[0].1;
    assert!(y.windows(2).into_iter().all(|pair| pair[1] - pair[0] < 0.04), "{y}");
    Ok(())
}

/// Far from the origin the edges of the thinnest blocks are rounded, and unlike those at the other wall.
#[test]
fn moving_a_channel_changes_no_result() -> Result<()> {
    let heat_flow = |span: [f64; 2]| {
        Case::shipped("poiseuille")?.with("knudsen", 1e-4)?.with("geometry.span", span)?.solve()?.result("heat_flow")
    };
    let centred = heat_flow([-150.0, 150.0])?;
    for span in [[0.0, 300.0], [-300.0, 0.0], [900.0, 1200.0]] {
        let moved = heat_flow(span)?;
        assert_abs_diff_eq!(moved.value(), centred.value(), epsilon = 10.0 * (moved.error() + centred.error()));
    }
    Ok(())
}

#[test]
fn a_program_can_stop_a_field_at_many_points() -> lr26::Result<()> {
    use std::sync::atomic::{AtomicUsize, Ordering};
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let solution = lr26::Case::shipped("sphere-drag")?.solve()?;
    let radii = vec![2.0; 20_000];
    let stopped = solution.field_at_watched("T", &[("r", &radii)], |_| CALLS.fetch_add(1, Ordering::Relaxed) < 30);
    assert_eq!(stopped.unwrap_err().kind(), lr26::ErrorKind::Interrupted);
    Ok(())
}
