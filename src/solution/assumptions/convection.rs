//! What the neglect of `v . grad T` and of `v . grad x` does: the flow carries heat and species along. By their
//! Peclet number `Pe`, on a body's radius or on the gap, the true transfer is off by the factors
//!
//! ```text
//! through a wall     Pe / ln(1 + Pe)                     Stefan's law
//! past a body        (1 + (1 + 2 Pe)^(1/3)) / 2          Clift, Grace and Weber (1978)
//! in closed cells    (1 + Pe^2 / 25)^(1/4)               of second order, and then as a boundary layer
//! along a drop       1 + Pe^2 / 48                       Taylor's dispersion, on the mean speed
//! ```

use super::NOTABLE;
use super::amplitudes::{Amplitudes, Wave, spread};
use crate::model;
use crate::model::gas::{Combination, Gas};
use crate::numerics::largest;
use crate::setup::{Action, Setup};
use crate::warning::Convective;

/// A flow by itself brings deviations of up to this many times its speed. Only a larger one is there to be carried.
const INDUCED: f64 = 0.5;

/// Heat, or one species.
struct Scalar<'a> {
    species: Option<usize>,
    /// Its change, in units of the whole gas's temperature or density.
    field: &'a Combination,
    /// The change from which it matters, over the speed.
    least: f64,
    diffusivity: f64,
}

/// What a flow with this `speed` does to a scalar.
struct Carried {
    speed: f64,
    peclet: f64,
    ratio: f64,
}

/// That of one species through the rest, over Kn: Blanc's harmonic mean.
fn diffusivity(gas: &Gas, species: usize) -> f64 {
    let others = || gas.named_species().filter(move |other| other.0 != species);
    let resistance: f64 = others().map(|(other, own)| own.fraction / gas.mixture.pair(species, other).diffusion).sum();
    others().map(|(_, own)| own.fraction).sum::<f64>() / resistance
}

impl Amplitudes<'_> {
    fn scalars(&self) -> Vec<Scalar<'_>> {
        let (gas, knudsen) = (&self.problem.gas, self.problem.knudsen);
        let of_heat = knudsen * gas.conductivity() / (gas.heat_capacity() + 1.0);
        let mut all = vec![Scalar { species: None, field: self.field("T"), least: INDUCED, diffusivity: of_heat }];
        for (species, own) in gas.named_species() {
            // The flux of a vapour is a result, however rare it is. Any other species matters where it holds back
            // the flow, which in free flight takes a change of pressure as large as its speed.
            let is_vapour = self.problem.present_walls().any(|(_, wall)| !wall.is_sealed_to(species));
            all.push(Scalar {
                species: Some(species),
                field: self.field(&format!("{}.fraction", own.name)),
                least: if is_vapour { INDUCED * own.fraction } else { NOTABLE },
                diffusivity: knudsen * diffusivity(gas, species),
            });
        }
        all
    }

    /// The largest change of a scalar in one harmonic, from a wall to the far gas.
    fn change(&self, wave: &Wave, scalar: &Scalar<'_>) -> f64 {
        let is_open = self.problem.domain.is_unbounded() || wave.mode != [0, 0];
        if is_open { wave.size(scalar.field) } else { spread(wave.values(scalar.field)) }
    }

    /// By the uniform flow along a duct, where the scalar drops along that too.
    fn dispersed(&self, scalar: &Scalar<'_>) -> Option<Carried> {
        let wave = self.waves.iter().find(|wave| wave.mode == [0, 0])?;
        let velocity = self.velocity(self.problem.domain.chart().duct?);
        // In a pipe the mean speed is half the largest. Walls that move against each other count by their difference.
        let speed = 0.5 * wave.size(&velocity).max(spread(wave.values(&velocity)));
        let peclet = self.number(speed, self.across(), self.across(), scalar.diffusivity);
        Some(Carried { speed, peclet, ratio: 1.0 + peclet * peclet / 48.0 })
    }

    /// By one harmonic of the flow.
    fn carried_by(&self, wave: &Wave, scalar: &Scalar<'_>) -> Carried {
        let (gas, domain) = (&self.problem.gas, &self.problem.domain);
        let number = |speed: f64, path: f64, width: f64| self.number(speed, path, width, scalar.diffusivity);
        if wave.mode == [0, 0] {
            // The moles carry it, and not the mass. Around a cylinder it diffuses over the length `a ln(b/a)`.
            let speed = wave.size(&model::flux(gas, &gas.equilibrium(|_| 1.0, 0.0), 2));
            let is_wire = domain.chart().dimension() == 1 && domain.has_wall(0) && !domain.is_unbounded();
            let length = if is_wire { domain.span[0] * (domain.span[1] / domain.span[0]).ln() } else { self.across() };
            let peclet = number(speed, length, length);
            return Carried { speed, peclet, ratio: if peclet > 0.0 { peclet / peclet.ln_1p() } else { 1.0 } };
        }
        let (path, outward) = (self.along(wave.mode), wave.size(&self.velocity(2)));
        // A flow along the wall carries it only if it varies there.
        let speed =
            if self.change(wave, scalar) > scalar.least * self.speed(true) { self.speed(true) } else { outward };
        if self.is_open_stream(wave, outward, scalar.diffusivity) {
            let peclet = number(speed, path, path);
            return Carried { speed, peclet, ratio: 0.5 * (1.0 + (1.0 + 2.0 * peclet).cbrt()) };
        }
        let peclet = number(speed, path, path.min(self.across()));
        Carried { speed, peclet, ratio: (1.0 + peclet * peclet / 25.0).powf(0.25) }
    }
}

/// The largest effect, if it is notable. Of the species that share it, it names the one that changes the most.
pub fn worst(amplitudes: &Amplitudes<'_>, setup: &Setup) -> Option<Convective> {
    /// Factors that agree to this share are one effect.
    const SAME: f64 = 1e-6;
    let mut all = Vec::new();
    for scalar in amplitudes.scalars() {
        let change = largest(amplitudes.waves.iter().map(|wave| amplitudes.change(wave, &scalar)));
        let species = scalar.species.map(|species| &amplitudes.problem.gas.species()[species]);
        let across = amplitudes.waves.iter().map(|wave| amplitudes.carried_by(wave, &scalar));
        let across = across.filter(|carried| change > scalar.least * carried.speed);
        let drop = scalar.species.map_or(Action::TemperatureDrop, |species| Action::FractionDrop { species });
        let along = setup.drive(&drop).and_then(|_| amplitudes.dispersed(&scalar));
        // Along a drop the change has no bound.
        let change = if along.is_some() { f64::INFINITY } else { change / species.map_or(1.0, |own| own.fraction) };
        for Carried { peclet, ratio, .. } in across.chain(along).filter(|carried| carried.ratio > 1.0 + NOTABLE) {
            all.push(Convective { species: species.map(|own| own.name.clone()), change, peclet, ratio });
        }
    }
    // A species that holds back the flow changes the heat flux too.
    if all.iter().any(|effect| effect.species.is_some()) {
        all.retain(|effect| effect.species.is_some());
    }
    let worst = largest(all.iter().map(|effect| effect.ratio));
    all.into_iter().filter(|effect| effect.ratio >= (1.0 - SAME) * worst).max_by(|a, b| a.change.total_cmp(&b.change))
}
