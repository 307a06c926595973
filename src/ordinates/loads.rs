//! What drives the ordinates, and the quantities that they conserve. Loads are stated in the slots of
//! LR26, and each slot is sampled on the velocities.

use super::harmonics::NAMED_RANK;
use super::operator::Operator;
use super::phase::Named;
use super::streaming::RankOne;
use super::wall::Boundary;
use crate::model::basis::Moment;
use crate::numerics::scalar::{add_multiple, dot};
use crate::system::{Invariant, Load, Place, inward};

/// The even and the odd part of a distribution at a wall, for each class.
pub(super) type Parts = [Vec<Vec<f64>>; 2];

impl Operator {
    pub(super) fn named(&self, slot: usize) -> Option<&Named> {
        self.phase.named.iter().find(|moment| moment.slot == slot)
    }

    /// The function of the speed that a moment stands for in a far solution.
    pub(super) fn far_radial<'a>(&'a self, moment: &'a Named) -> &'a [f64] {
        if moment.moment == Moment::HEAT_FLUX { &self.collisions.conduction } else { &moment.radial }
    }

    /// The sum at a wall of the loads to which `factor` gives a weight.
    fn at_boundary(&self, boundary: &Boundary, loads: &[Load], factor: impl Fn(Place) -> f64) -> Parts {
        let zeros = vec![vec![0.0; boundary.normal.len()]; self.phase.classes.len()];
        let mut parts = [zeros.clone(), zeros];
        for load in loads.iter().filter(|load| factor(load.place) != 0.0) {
            let Some(moment) = self.named(load.slot) else { continue };
            let parity = usize::from(moment.odd);
            let radial = if matches!(load.place, Place::Far { .. }) { self.far_radial(moment) } else { &moment.radial };
            let amplitude = factor(load.place) * load.amplitude.at(boundary.radius, boundary.radius);
            let values = moment.sample_with(&boundary.harmonics[parity], radial);
            add_multiple(&mut parts[parity][moment.class], amplitude, &values);
        }
        parts
    }

    /// The far solution at a wall.
    pub(super) fn far_state(&self, boundary: &Boundary, loads: &[Load]) -> Parts {
        self.at_boundary(boundary, loads, |place| place.share_in_far_state(boundary.radius))
    }

    /// The state `w` of a wall, less the far solution.
    pub(super) fn wall_state(&self, boundary: &Boundary, loads: &[Load]) -> Parts {
        self.at_boundary(boundary, loads, |place| place.share_in_wall_state(boundary.side, boundary.radius))
    }

    /// The loads at `place`, as unknowns.
    pub(super) fn in_gas(&self, loads: &[Load], place: Place) -> Vec<f64> {
        let phase = &self.phase;
        let mut expansion = phase.expansion(NAMED_RANK);
        for load in loads.iter().filter(|load| load.place == place) {
            let Some(moment) = self.named(load.slot) else { continue };
            for block in &phase.grid.blocks {
                let middle = block.radius(0.5);
                for (site, own) in phase.sites_of(block, moment.odd).zip(phase.grid.sites(block, moment.odd)) {
                    let amplitude =
                        own.weight * load.amplitude.at(own.radius, middle) / phase.sites[site].volume.sqrt();
                    add_multiple(expansion.get_mut(moment.class, site, moment.harmonic), amplitude, &moment.radial);
                }
            }
        }
        let mut u = vec![0.0; phase.unknowns()];
        phase.synthesise(&expansion, &mut u);
        u
    }

    /// The right-hand side, without the imbalance that the quadrature leaves in an invariant.
    pub fn right_side(&self, loads: &[Load]) -> Vec<f64> {
        let mut b = self.in_gas(loads, Place::Source);
        for boundary in &self.boundaries {
            let [even, odd] = self.wall_state(boundary, loads);
            for class in 0..self.phase.classes.len() {
                let mut drive = boundary.law(class, &even[class]);
                add_multiple(&mut drive, inward(boundary.side), &odd[class]);
                for (value, normal) in drive.iter_mut().zip(&boundary.normal) {
                    *value *= normal;
                }
                self.phase.scatter(&mut b, boundary.area, &boundary.local(class, &drive));
            }
            for free in &boundary.freedoms {
                let given = free.freedom.supply(loads, boundary.side) - dot(&free.measure, &even[free.class]);
                self.phase.scatter(
                    &mut b,
                    boundary.area * given / free.total,
                    &boundary.local(free.class, &free.measure),
                );
            }
        }
        for [null, weighted] in self.invariants.iter().map(|invariant| self.null_vector(invariant)) {
            let excess = dot(&null, &b) / dot(&null, &weighted);
            add_multiple(&mut b, -excess, &weighted);
        }
        b
    }

    /// The terms that make the matrix regular, by tying each invariant to zero at the last wall.
    pub(super) fn pins(&self) -> Vec<RankOne> {
        let Some(boundary) = self.boundaries.last() else { return Vec::new() };
        let states =
            self.invariants.iter().map(|invariant| self.phase.sample_state(&invariant.state, &boundary.harmonics[0]));
        states.map(|(class, values)| boundary.square(1.0, class, &values)).collect()
    }

    /// The null vector `n` of an invariant, and `M n`.
    fn null_vector(&self, invariant: &Invariant) -> [Vec<f64>; 2] {
        let phase = &self.phase;
        let mut null = vec![0.0; phase.unknowns()];
        for (site, own) in phase.sites[..phase.nodes].iter().enumerate() {
            let (class, mut values) = self.phase.sample_state(&invariant.state, &own.harmonics);
            if let Some(boundary) = self.boundaries.first().filter(|_| own.mass == 0.0) {
                // Where the wall's node has true weights, they set the state's norm.
                let (_, true_values) = self.phase.sample_state(&invariant.state, &boundary.harmonics[0]);
                for ((value, f), ratio) in values.iter_mut().zip(true_values).zip(&boundary.ratio) {
                    *value = if *ratio > 0.0 { f / (ratio * own.volume.sqrt()) } else { *value };
                }
            }
            let local = super::phase::Local { class, site, values };
            phase.scatter(&mut null, own.volume.sqrt() * own.radius.powi(invariant.power), &local);
        }
        let weighted = null.iter().zip(self.mass()).map(|(value, mass)| mass * value).collect();
        [null, weighted]
    }

    /// A solution of the pinned matrix, shifted to `n . M u = 0`.
    pub(super) fn shifted(&self, u: &[f64]) -> Vec<f64> {
        let mut u = u.to_vec();
        for [null, weighted] in self.invariants.iter().map(|invariant| self.null_vector(invariant)) {
            let excess = dot(&weighted, &u) / dot(&weighted, &null);
            add_multiple(&mut u, -excess, &null);
        }
        u
    }
}
