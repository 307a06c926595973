//! The cases that have no closed form, each with its reason.

use crate::error::{Error, Result};
use crate::geometry::Geometry;
use crate::limits;
use crate::model::MomentSystem;
use crate::problem::{Excitation, Regime};
use crate::setup::Posed;
use crate::system::Place;

/// Data with finitely many harmonics leave out no more than this share of themselves, which is round-off.
const LEFT_OUT: f64 = 1e-11;
/// Smooth data with endless harmonics leave out as little, but their harmonics taper off toward round-off. They are
/// known by more than a few harmonics, of which the highest is below this share of the data.
const FEW: usize = 4;
const TAPERED: f64 = 1e-9;
/// The tolerance from which the data's negligible harmonics are judged, if the case's is looser.
const LOOSEST: f64 = 1e-8;

/// The moment system of a problem that is steady or has a frequency.
pub fn check_problem(posed: &Posed) -> Result<MomentSystem> {
    let Posed { setup, problem, .. } = posed;
    let refuse = |key: &str, cause: &str, help: &str| Err(setup.origin.blame(key, Error::input(cause).help(help)));
    match problem.method.moment_system() {
        None => refuse(
            "model",
            "the kinetic model has no closed form, since its Knudsen layer is no finite sum of exponentials",
            "choose a moment system, such as model=r26",
        ),
        Some(system) if system.level > limits::DERIVED_LEVEL => refuse(
            "model",
            "closed forms are derived only up to r105, since round-off takes ever more of their digits",
            "choose a smaller model, or use `lr26 run`",
        ),
        _ if matches!(problem.regime, Regime::Transient { .. }) => refuse(
            "time.end",
            "a case with time steps has no closed form",
            "remove [time] for the steady state, or give a frequency in its place",
        ),
        Some(system) => Ok(system),
    }
}

/// The data of a case, if they are a finite sum of harmonics that have closed forms.
pub fn finite_data(posed: &Posed) -> Result<Excitation> {
    let tolerance = posed.problem.control.tolerance.min(LOOSEST);
    let excitation = posed.excite(&posed.drives(), tolerance, &|_, _| 0.0)?;

    let domain = &posed.problem.domain;
    let refuse = |cause: &str, help: &str| Err(Error::input(cause).help(help));
    let mut sources = excitation.loads.values().flatten().filter(|load| load.place == Place::Source);
    if sources.any(|load| load.amplitude.as_constant().is_none()) {
        return refuse(
            "a source that varies across the gas has no closed form",
            "use `lr26 run`, or a uniform source between walls",
        );
    }
    if domain.chart().duct.is_some_and(|axis| excitation.loads.keys().any(|harmonic| harmonic[axis] > 0)) {
        return refuse(
            "no closed form is derived for data with a wavenumber along a straight wall",
            "use `lr26 run`, or data that are uniform along that wall",
        );
    }
    let highest = excitation.sizes.values().next_back().copied().unwrap_or(0.0);
    let tapers = excitation.sizes.len() > FEW && highest < TAPERED * excitation.drive;
    if tapers || excitation.residual > LEFT_OUT * excitation.drive {
        return refuse(
            &format!(
                "data with endless harmonics, or more than grid.modes = {}, have no closed form",
                posed.setup.demands.modes()
            ),
            "use `lr26 run`, or write the data as a polynomial in the cosine and the sine of the angle",
        );
    }
    Ok(excitation)
}

/// Each result is a rational function of Kn only for a steady gas outside a sphere.
pub fn check_series(posed: &Posed, count: usize) -> Result<()> {
    let Posed { setup, problem, .. } = posed;
    if !(1..=limits::SERIES).contains(&count) {
        let error = Error::input(format!("a series of {count} coefficients is out of range"));
        return Err(error.help(format!("ask for 1 to {}", limits::SERIES)));
    }
    if problem.domain.geometry != Geometry::Sphere || !problem.domain.is_unbounded() || problem.radiates() {
        return Err(Error::input("a series in Kn is derived only for a steady gas outside a sphere")
            .help("leave out the series, or use a sphere whose span ends at inf, with no frequency"));
    }
    setup.drives.iter().find(|drive| drive.action.side().is_some() && drive.uses_knudsen()).map_or(Ok(()), |drive| {
        let error = Error::input("a series in Kn needs data that do not depend on Kn");
        Err(setup.origin.blame(&drive.key, error.help("take Kn out of the formula, and multiply the series by it")))
    })
}
