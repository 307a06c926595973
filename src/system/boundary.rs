//! One wall in any discretisation of the velocities: what it adds to the matrix and to the right-hand side, and
//! the gas that it then finds. With `w` its state and `e x` the part of that which is a body's unknown,
//!
//! ```text
//! u_o = w_o - Z (u_e - w_e - e x)
//! x   = (heating + c . (u_e - w_e)) / (c . e + D)          c = Z^T A_oe e*
//! ```
//!
//! with `+Z` where the gas is on the -3 side. The even rows at the wall's node gain the flux `-r^d A_eo u_o`.
//! A permeable wall adds `permeance (A m) (A^2 m)^T` to `Z`, where `m` is the state whose flux is the mass.

use super::dyad::{Dyad, scaled, with_images};
use super::{AtWall, BodyUnknown, Load, Place, Setting, inward};
use crate::model::gas::{Combination, Gas};
use crate::numerics::scalar::{add_multiple, dot};
use crate::numerics::sparse::{product, row, transposed_product};
use faer::Mat;
use num_complex::Complex64;
use sprs::CsMat;
use std::sync::Arc;

/// The even and the odd part of the gas at a wall.
type Parts = [Vec<f64>; 2];

/// The function of one slot, which is zero outside a run of its part.
pub struct Sample {
    pub start: usize,
    pub values: Vec<f64>,
    /// What the slot stands for in a far solution.
    pub far: Vec<f64>,
}

/// A wall as one discretisation samples it, in coordinates in which Gaussian means are plain dot products.
pub struct Trace {
    /// `A_oe`.
    pub flux: CsMat<f64>,
    /// `Z` is this matrix and the dyads.
    pub law: CsMat<f64>,
    pub dyads: Vec<Dyad>,
    /// For each slot that the sector holds.
    pub samples: Vec<Option<Sample>>,
}

/// A body's unknown, with `e`, and with `c` and 1 over `c . e + D`.
struct Eliminated {
    unknown: BodyUnknown,
    state: Vec<f64>,
    measure: Vec<f64>,
    inverse: f64,
}

pub struct Boundary {
    gas: Arc<Gas>,
    pub side: usize,
    radius: f64,
    /// `r^d`.
    pub area: f64,
    is_sealed: bool,
    pub trace: Trace,
    /// `A m`.
    mass_flux: Vec<f64>,
    eliminated: Vec<Eliminated>,
    /// The terms of the matrix, over the area, beside `A_eo` times the trace's `law`.
    pub exchanges: Vec<Dyad>,
    /// The last so many of those tie the invariants.
    ties: usize,
    /// The pressure of each species to which the wall is sealed.
    sealed: Vec<Vec<f64>>,
}

impl Boundary {
    /// The last wall also ties each invariant to zero, which makes the matrix regular.
    pub fn new(setting: &Setting<'_>, side: usize, trace: Trace) -> Self {
        let wall = setting.walls[side].as_ref().expect("a wall on that side");
        let (gas, radius) = (setting.gas, setting.domain.span[side]);
        let mut boundary = Self {
            gas: gas.clone(),
            side,
            radius,
            area: radius.powi(setting.domain.chart().dimension()),
            is_sealed: wall.is_sealed(),
            trace,
            mass_flux: Vec::new(),
            eliminated: Vec::new(),
            exchanges: Vec::new(),
            ties: 0,
            sealed: Vec::new(),
        };
        boundary.mass_flux = product(&boundary.trace.flux, &boundary.sample(&gas.mass));
        if wall.permeance() > 0.0 {
            let right = transposed_product(&boundary.trace.flux, &boundary.mass_flux);
            boundary.trace.dyads.push(Dyad { left: scaled(wall.permeance(), &boundary.mass_flux), right });
        }
        let Trace { flux, law, dyads, .. } = &boundary.trace;
        let in_even_rows =
            |odd: &[f64], right: &[f64]| Dyad { left: transposed_product(flux, odd), right: right.into() };
        let mut exchanges: Vec<Dyad> = dyads.iter().map(|dyad| in_even_rows(&dyad.left, &dyad.right)).collect();
        for unknown in setting.body_unknowns(side) {
            let state = boundary.sample(&unknown.state);
            let test = product(flux, &boundary.sample(&unknown.test));
            let mut measure = transposed_product(law, &test);
            dyads.iter().for_each(|dyad| add_multiple(&mut measure, dot(&dyad.left, &test), &dyad.right));
            let inverse = 1.0 / (dot(&measure, &state) + unknown.admittance);
            exchanges.push(in_even_rows(&scaled(-inverse, &boundary.law(&state)), &measure));
            boundary.eliminated.push(Eliminated { unknown, state, measure, inverse });
        }
        for invariant in setting.invariants().iter().filter(|_| side == 1) {
            let state = boundary.sample(&invariant.state);
            exchanges.push(Dyad { left: state.clone(), right: state });
            boundary.ties += 1;
        }
        let sealed = (0..gas.species().len()).filter(|&species| wall.is_sealed_to(species));
        let sealed = sealed.map(|species| boundary.sample(&gas.partial_pressure(species))).collect();
        Self { exchanges, sealed, ..boundary }
    }

    /// What it adds to the even rows and columns of its node, as a full matrix `W`.
    ///
    /// Where a body takes little or nothing, eliminating its unknown cancels most of `W`. What round-off leaves there
    /// would leak heat and mass in proportion to the whole temperature and pressure, which may be huge. So `W` is made
    /// to give again what is known without cancellation:
    ///
    /// ```text
    /// W e = s A_eo Z e,        W^T e* = s c,        s = D / (c . e + D),        W m = W^T m = 0 for a sealed species
    /// ```
    pub fn matrix(&self) -> Mat<f64> {
        let Trace { flux, law, .. } = &self.trace;
        let mut matrix = Mat::zeros(flux.cols(), flux.cols());
        for (flux, (i, j)) in flux {
            row(law, i).for_each(|(k, law)| matrix[(j, k)] += flux * law);
        }
        let (exchanges, ties) = self.exchanges.split_at(self.exchanges.len() - self.ties);
        exchanges.iter().for_each(|dyad| matrix += dyad.matrix());
        if !self.eliminated.is_empty() {
            let nothing = |state: &Vec<f64>| Dyad { left: vec![0.0; state.len()], right: state.clone() };
            let mut images: Vec<Dyad> = self.sealed.iter().map(nothing).collect();
            let mut transposed_images = images.clone();
            for Eliminated { unknown, state, measure, inverse } in &self.eliminated {
                let share = unknown.admittance * inverse;
                let image = scaled(share, &transposed_product(flux, &self.law(state)));
                images.push(Dyad { left: image, right: state.clone() });
                transposed_images.push(Dyad { left: scaled(share, measure), right: self.sample(&unknown.test) });
            }
            matrix = with_images(with_images(matrix, images).transpose().to_owned(), transposed_images);
            matrix = matrix.transpose().to_owned();
        }
        ties.iter().for_each(|dyad| matrix += dyad.matrix());
        self.area * matrix
    }

    /// The sum of multiples of slots, each as in a far solution or not.
    fn sum(&self, terms: impl Iterator<Item = (usize, f64, bool)>) -> Parts {
        let mut parts = [self.trace.flux.cols(), self.trace.flux.rows()].map(|size| vec![0.0; size]);
        for (slot, factor, is_far) in terms {
            let Some(Sample { start, values, far }) = &self.trace.samples[slot] else { continue };
            let part = &mut parts[usize::from(self.gas.slots[slot].odd)];
            add_multiple(&mut part[*start..], factor, if is_far { far } else { values });
        }
        parts
    }

    /// An even state.
    pub fn sample(&self, state: &Combination) -> Vec<f64> {
        let [even, _] = self.sum(state.iter().map(|&(slot, factor)| (slot, factor, false)));
        even
    }

    /// The sum of the loads, each times its `share`.
    fn state(&self, loads: &[Load], share: impl Fn(Place) -> f64) -> Parts {
        self.sum(loads.iter().filter(|load| share(load.place) != 0.0).map(|load| {
            let amplitude = share(load.place) * load.amplitude.at(self.radius, self.radius);
            (load.slot, amplitude, matches!(load.place, Place::Far { .. }))
        }))
    }

    /// `Z even`.
    pub fn law(&self, even: &[f64]) -> Vec<f64> {
        let mut image = product(&self.trace.law, even);
        self.trace.dyads.iter().for_each(|dyad| add_multiple(&mut image, dot(&dyad.right, even), &dyad.left));
        image
    }

    /// For the `even` part of the gas: its jump `u_e - w_e - e x`, the body's unknowns, and `w_o`.
    fn jump(&self, loads: &[Load], even: &[f64]) -> [Vec<f64>; 3] {
        // The unknowns are the deviation from the far solution.
        let share = |place: Place| f64::from(place == Place::Wall(self.side)) - place.share_in_far_state(self.radius);
        let [wall_even, wall_odd] = self.state(loads, share);
        let mut jump = even.to_vec();
        add_multiple(&mut jump, -1.0, &wall_even);
        let solve = |Eliminated { unknown, state, measure, inverse }: &Eliminated| {
            let mut value = 0.0;
            // What is left of the jump may be tiny beside the temperature and the pressure. So a pressure that the
            // law ignores is taken out too, and a second pass takes out the round-off of the first.
            for _ in 0..2 {
                for pressure in self.sealed.iter().filter(|pressure| dot(pressure, pressure) > 0.0) {
                    let share = dot(pressure, &jump) / dot(pressure, pressure);
                    add_multiple(&mut jump, -share, pressure);
                }
                let unbalanced = unknown.supply(loads, self.side) + dot(measure, &jump) - unknown.admittance * value;
                add_multiple(&mut jump, -inverse * unbalanced, state);
                value += inverse * unbalanced;
            }
            value
        };
        let unknowns = self.eliminated.iter().map(solve).collect();
        [jump, unknowns, wall_odd]
    }

    /// For the `even` part of the gas, the two terms of the law: `w_o`, and `Z` times the jump.
    pub fn response(&self, loads: &[Load], even: &[f64]) -> [Vec<f64>; 2] {
        let [jump, _, wall_odd] = self.jump(loads, even);
        [wall_odd, self.law(&jump)]
    }

    /// What it adds to the right-hand side of the even rows at its node.
    pub fn right_side(&self, loads: &[Load]) -> Vec<f64> {
        let [wall_odd, response] = self.response(loads, &vec![0.0; self.trace.flux.cols()]);
        let mut odd = scaled(inward(self.side) * self.area, &wall_odd);
        add_multiple(&mut odd, -self.area, &response);
        transposed_product(&self.trace.flux, &odd)
    }

    /// Adds `unit` times the gas that has this `even` part to `sum`. The odd part follows from the law.
    pub fn add_gas(&self, sum: &mut AtWall, unit: Complex64, loads: &[Load], even: &[f64]) {
        let (sign, flux) = (inward(self.side), &self.trace.flux);
        let [jump, unknowns, wall_odd] = self.jump(loads, even);
        let response = self.law(&jump);
        let mut odd = wall_odd.clone();
        add_multiple(&mut odd, -sign, &response);
        sum.production += dot(&product(flux, &jump), &response);
        sum.supply += sign * self.area * dot(&product(flux, even), &odd);
        for (Eliminated { unknown, .. }, value) in self.eliminated.iter().zip(unknowns) {
            sum.add_body(unknown.axis, unknown.admittance, unit, value);
        }

        let [mut whole_even, mut whole_odd] = self.state(loads, |place| place.share_in_far_state(self.radius));
        add_multiple(&mut whole_even, 1.0, even);
        add_multiple(&mut whole_odd, 1.0, &odd);
        let fluxes = [transposed_product(flux, &whole_odd), product(flux, &whole_even)];
        let normal = self.gas.velocity(2);
        for (slot, sample) in self.trace.samples.iter().enumerate() {
            let Some(Sample { start, values, far }) = sample else { continue };
            let moment = |function: &[f64], part: &[f64]| unit * dot(function, &part[*start..][..function.len()]);
            let parity = usize::from(self.gas.slots[slot].odd);
            sum.fluxes[slot] += sign * moment(far, &fluxes[parity]);
            if slot == normal {
                sum.own_velocity += moment(values, &wall_odd);
            }
            sum.values[slot] += match slot == normal {
                // No mass crosses a sealed wall, not even by round-off.
                true if self.is_sealed => moment(values, &wall_odd),
                // It is the flux that is conserved, and on ordinates the moment differs from it by their error.
                true => unit * dot(&self.mass_flux, &odd),
                false => moment(values, [even, &odd][parity]),
            };
        }
    }
}
