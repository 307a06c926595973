//! Data with features that lie between any samples. Each expected value is the data's integral in
//! closed form, which a conservation law ties to a result.

use lr26::{Case, Geometry, Result, Solution};
use std::f64::consts::{PI, TAU};

const ROOT_PI: f64 = 1.772_453_850_905_516;

/// The conservation laws hold in every model, so the cheapest will do, with the fewest modes.
fn case(geometry: Geometry, span: [f64; 2]) -> Result<Case> {
    Case::new(0.1, geometry, span)?.with("model", "nsf")?.with("grid.modes", 1)
}

fn channel() -> Result<Case> {
    case(Geometry::Channel, [-0.5, 0.5])
}

/// Asserts that the heat which leaves through walls of these areas is `exact`, within a `relative`
/// error and within the estimate.
#[track_caller]
fn assert_heat(case: Case, source: &str, areas: &[(&str, f64)], exact: f64, relative: f64) -> Result<Solution> {
    let solution = case.with("drive.heat_source", source)?.solve()?;
    let mut heat = 0.0;
    let mut estimate = 0.0;
    for (wall, area) in areas {
        let flux = solution.result(&format!("{wall}.heat_flux"))?;
        heat -= area * flux.value();
        estimate += area * flux.error();
    }
    let error = (heat - exact).abs();
    assert!(error <= relative * exact, "{source}: {heat} is not {exact}");
    assert!(error <= estimate + 1e-12 * exact, "{source}: {error:e} is above its estimate {estimate:e}");
    Ok(solution)
}

const PLATES: [(&str, f64); 2] = [("lower", 1.0), ("upper", 1.0)];
const SHELL: [(&str, f64); 2] = [("inner", 4.0 * PI), ("outer", 16.0 * PI)];

#[test]
fn pulses_across_a_channel_keep_their_heat() -> Result<()> {
    let sources = [
        ("1e6*exp(-((y-0.123)/1e-5)^2)", 10.0 * ROOT_PI),
        ("1 + 1e5*step(1e-5 - abs(y-0.2))", 3.0),
        ("1e5*max(0, 1 - abs(y-0.3)/3e-5)", 3.0),
        ("1e5*sech((y-0.1)/2e-5)^2", 4.0),
        ("1e5*(floor(y+0.90002) - floor(y+0.9))", 2.0),
        ("1 + 1e-3*exp(-((y-0.123)/1e-5)^2)", 1.0 + 1e-8 * ROOT_PI),
    ];
    for (source, exact) in sources {
        assert!(assert_heat(channel()?, source, &PLATES, exact, 1e-10)?.tolerance_met(), "{source}");
    }
    Ok(())
}

/// Each step's argument rounds to zero on a short stretch, which must count as one jump.
#[test]
fn a_train_of_pulses_keeps_its_heat() -> Result<()> {
    let source = "1 + 1e4*step(sin(20*pi*y) - cos(1e-3))";
    let case = channel()?.with("grid.tolerance", 1e-7)?;
    assert!(assert_heat(case, source, &PLATES, 1.0 + 10.0 / PI, 1e-9)?.tolerance_met());
    Ok(())
}

#[test]
fn spots_in_two_coordinates_keep_their_heat() -> Result<()> {
    let shell = case(Geometry::Sphere, [1.0, 2.0])?;
    let background = 28.0 * PI / 3.0;
    let block = TAU * (1.64_f64.powi(3) - 1.62_f64.powi(3)) / 3.0 * (1.12_f64.cos() - 1.14_f64.cos());
    let source = "1 + 1e4*step(0.01-abs(r-1.63))*step(0.01-abs(theta-1.13))";
    assert!(!assert_heat(shell.clone(), source, &SHELL, background + 1e4 * block, 1e-11)?.tolerance_met());
    // A ball on the axis, whose formula names r twice.
    let source = "1 + 1e9*exp(-(r^2 + 2.25 - 3*r*cos(theta))/1e-6)";
    assert_heat(shell.with("grid.tolerance", 1e-14)?, source, &SHELL, background + ROOT_PI.powi(3), 1e-7).map(drop)
}

#[test]
fn a_disc_has_an_error_that_covers_the_truth() -> Result<()> {
    let source = "1 + 1e6*step(1e-6 - (r*cos(phi)-0.4)^2 - (r*sin(phi)-0.2)^2)";
    let solution = assert_heat(case(Geometry::Cylinder, [0.0, 1.0])?, source, &[("outer", TAU)], TAU, 1e-4)?;
    assert!(!solution.tolerance_met());
    Ok(())
}

/// By reciprocity, a source at `r` sends the body the share `T(r)` of its heat, where `T` is the
/// field of that body at unit temperature. In NSF, `T = T(2) 2 / r`.
#[test]
fn sources_far_from_a_sphere_reach_it() -> Result<()> {
    let outside = case(Geometry::Sphere, [1.0, f64::INFINITY])?;
    let warm = outside.clone().with("walls.inner.temperature", 1)?.solve()?;
    let share = 2.0 * warm.at(&[("r", 2.0)])?.field("T")?.value();
    for (source, moment) in [("exp(-((r-1000)/0.01)^2)", 10.0 * ROOT_PI), ("step(1 - abs(r-1e7))", 2e7)] {
        assert_heat(outside.clone(), source, &[("inner", 1.0)], share * moment, 1e-7)?;
    }
    // The near source has 1e-10 of the heat, and 1e-5 of what reaches the body.
    let source = "step(2.1 - r) + 1e-4*step(1e4 - abs(r-1e5))";
    assert_heat(outside, source, &[("inner", 1.0)], share * (1.705 + 2e5), 1e-9)?;
    Ok(())
}

/// The mean flux answers to the mean of the wall's temperature.
#[test]
fn patches_on_a_wall_keep_their_mean() -> Result<()> {
    let flux = |temperature: &str| {
        let case = channel()?.with("geometry.period", 1)?.with("walls.lower.temperature", temperature)?;
        Ok::<_, lr26::Error>(case.solve()?.result("upper.heat_flux")?.value())
    };
    let patches = [
        ("1e7*exp(-(sin(pi*(x-0.3))/1e-7)^2)", 1.0 / ROOT_PI),
        ("1 + 1e6*step(1e-6 - abs(x-floor(x)-0.3))", 3.0),
        // The low bump has a millionth of the mean, and 1e-13 of the height.
        ("1e7*exp(-(sin(pi*(x-0.3))/1e-7)^2) + 1e-6*step(0.1-abs(x-floor(x)-0.7))", 1.0 / ROOT_PI + 2e-7),
    ];
    for (patch, mean) in patches {
        approx::assert_relative_eq!(flux(patch)? / flux("1")?, mean, max_relative = 1e-9);
    }
    Ok(())
}

/// Specular walls take no momentum from the gas.
#[test]
fn a_narrow_initial_jet_keeps_its_momentum() -> Result<()> {
    let settings = [
        ("walls.lower.accommodation", "0"),
        ("walls.upper.accommodation", "0"),
        ("initial.v_x", "1e5*exp(-((y-0.123)/1e-5)^2)"),
        ("time.end", "1"),
    ];
    let flow = channel()?.with_all(settings)?.solve()?.result("mass_flow")?;
    assert!((flow.value() - ROOT_PI).abs() <= flow.error().min(1e-6), "{flow:?}");
    Ok(())
}

/// The integrals are those of the Taylor series, term by term.
#[test]
fn cancelled_zeros_of_a_denominator_are_taken() -> Result<()> {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let term = |k: i32, shift: i32| (-0.25_f64).powi(k) / f64::from(2 * k + 1) / factorial(2 * k + shift);
    for (source, shift) in [("sin(y)/y", 1), ("(1-cos(y))/y^2", 2), ("(y-sin(y))/y^3", 3)] {
        let exact = (0..10).map(|k| term(k, shift)).sum();
        assert!(assert_heat(channel()?, source, &PLATES, exact, 1e-12)?.tolerance_met(), "{source}");
    }
    Ok(())
}

/// Each numerator loses many digits next to the zero. The integrals are those of the Taylor series.
#[test]
fn digits_lost_at_a_cancelled_zero_count_as_error() -> Result<()> {
    let sources = [
        ("(1-cos(y/1e3))/(y/1e3)^2", 0.5 - 1e-6 / 288.0),
        ("(1-cos(y/1e5))/(y/1e5)^2", 0.5 - 1e-10 / 288.0),
        ("(1-cos(y)-y^2/2+y^4/24)/y^6", 1.0 / 720.0 - 1.0 / (12.0 * 40_320.0) + 1.0 / (80.0 * 3_628_800.0)),
    ];
    for (source, exact) in sources {
        assert_heat(channel()?, source, &PLATES, exact, 1e-4)?;
    }
    Ok(())
}

#[test]
fn what_cannot_be_resolved_is_refused_with_its_cause() -> Result<()> {
    let periodic = channel()?.with("geometry.period", 1)?;
    let shell = case(Geometry::Sphere, [1.0, 2.0])?;
    let refused = [
        (channel()?, "1 + 1e7*step(1e-7 - abs(y-0.2))", "thinner than"),
        (channel()?, "1e8*exp(-((y-0.123)/1e-8)^2)", "near y = 0.123"),
        (channel()?, "1e20*exp(-((y-0.1)/1e-20)^2)", "rounding"),
        (channel()?, "(cos(y)-1+y^2/2-y^4/24+y^6/720)/y^8", "rounding"),
        (channel()?, "sin(y)/y^2", "pole"),
        (channel()?, "1 + 1e-9/(y-0.1)", "pole"),
        (channel()?, "sqrt(abs(y-0.1) - 1e-7)", "undefined"),
        (channel()?, "sin(1e6*y)", "too quickly"),
        (periodic, "1 + exp(-((x+0.3)/1e-6)^2)", "period"),
        (shell.clone(), "step(1e-7 - abs(r-theta))", "too quickly"),
        (shell, "sin(r-theta)/(r-theta)", "denominator"),
        (case(Geometry::Sphere, [1.0, f64::INFINITY])?, "exp(-(r-3e10)^2/1e4)", "1e9 radii"),
    ];
    for (case, source, cause) in refused {
        let outcome = case.with("drive.heat_source", source)?.solve().map(drop);
        assert!(outcome.as_ref().is_err_and(|error| error.message().contains(cause)), "{source}: {outcome:?}");
    }
    Ok(())
}
