//! lr26 assumes small drives, slow flow and fast relaxation. Each is judged here, from the solution itself, and
//! brings a warning where what is left out is likely to change a result by more than [`NOTABLE`].
//!
//! Without SI units a drive is only a scale, and nothing is judged.

mod amplitudes;
mod convection;
mod inertia;
mod relaxation;

use super::Separable;
use crate::duct::{Cautions, Profile};
use crate::model::fields::Field;
use crate::numerics::largest;
use crate::problem::Excitation;
use crate::setup::{Drive, Setup, Shape};
use crate::superposition::Quantity;
use crate::warning::Warning;
use amplitudes::Amplitudes;

/// The share of a result from which an effect is warned of.
const NOTABLE: f64 = 0.05;
/// A deviation changes the gas's properties, and with them the results, by about half of itself.
const LINEAR: f64 = 2.0 * NOTABLE;
/// The share by which its ends may change the result of a duct, and the Mach number at which the flow nears choking.
const END_EFFECT: f64 = 0.1;
const MACH: f64 = 0.3;

/// The keys of the data that have no unit, and are among the strongest.
fn bare_data(setup: &Setup, excitation: &Excitation) -> Vec<String> {
    /// A weaker datum than this share of the strongest is not to blame.
    const WEAK: f64 = 0.1;
    let is_weak = |drive: &Drive| matches!(drive.shape, Shape::Uniform(x) if x.abs() < WEAK * excitation.drive);
    setup.drives.iter().filter(|drive| drive.is_bare && !is_weak(drive)).map(|drive| drive.key.clone()).collect()
}

/// The largest deviation from the reference state. The fields of a model that is out of its range may be too large
/// by its `model_factor`, and count for so much less.
fn deviation(Separable { posed, sum, .. }: &Separable, excitation: &Excitation, model_factor: f64) -> f64 {
    // A dilute species obeys linear equations however far it deviates, unless the flow carries it: see `convection`.
    let is_of_whole = |field: &Field| field.sized_by.is_none() || field.name.ends_with(".fraction");
    let conserved = posed.problem.fields().filter(|(_, field)| field.moment.level() == 0 && is_of_whole(field));
    // A far gradient makes the fields grow without bound, which is no sign of its strength.
    let is_bounded = posed.quantities.contains(&Quantity::GasProduction);
    // Where a liquid is linearised, its datum is no pressure that the gas meets.
    let drive = if is_bounded && posed.has_liquid() { 0.0 } else { excitation.drive };
    let of_fields = largest(conserved.filter(|_| is_bounded).map(|(k, _)| sum.field_size(k)));
    (of_fields / model_factor).max(drive)
}

pub(super) fn of_separable(solution: &Separable, excitation: &Excitation, model_factor: f64) -> Vec<Warning> {
    let Some(si) = solution.si() else { return Vec::new() };
    let amplitudes = Amplitudes::of(solution);
    let deviation = deviation(solution, excitation, model_factor);
    let mut bare = bare_data(&solution.posed.setup, excitation);
    // Only the first warning asks for the units.
    let mut bare = || std::mem::take(&mut bare);

    let mut all = Vec::from_iter(relaxation::vibration(solution, &amplitudes, si));
    all.extend((deviation > LINEAR).then(|| Warning::StrongDrive { deviation, bare: bare() }));
    all.extend(inertia::worst(&amplitudes).map(|effect| Warning::Inertia { effect, bare: bare() }));
    all.extend(
        convection::worst(&amplitudes, &solution.posed.setup)
            .map(|effect| Warning::Convection { effect, bare: bare() }),
    );
    all.extend(inertia::of_parallel_flow(&amplitudes));
    all
}

/// The equation of a duct holds for any drive. It leaves out the ends, and the gas's inertia.
pub(super) fn of_duct(profile: &Profile, cautions: &Cautions) -> Vec<Warning> {
    let (duct, Cautions { slenderness, of_ends, ratio, mach, reynolds, .. }) = (&profile.duct, *cautions);
    let (is_pipe, is_closed) = (!duct.domain.has_wall(0), duct.is_closed());
    let has_inertia = ratio / (1.0 + of_ends) > 1.0 + NOTABLE;
    let effect = if has_inertia { ratio - 1.0 } else { of_ends };
    let all = [
        (of_ends > END_EFFECT).then_some(Warning::ShortDuct { slenderness, is_pipe, is_closed, effect }),
        has_inertia.then_some(Warning::Entrance { ratio }),
        (mach > MACH).then_some(Warning::Mach(mach)),
        // The flow that its inertia leaves may well be laminar.
        inertia::turbulence(if ratio > 1.5 { reynolds / ratio } else { reynolds }),
    ];
    all.into_iter().flatten().collect()
}
