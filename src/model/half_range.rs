//! The linearised kinetic equation between plane walls, as one more set of matrices.
//!
//! The basis is half-range, so that it can jump at `c_3 = 0` as the distribution does at a wall:
//!
//! ```text
//! psi = l_k(sqrt|c_3|) [sign c_3, if odd]  L_j^mu(c_t^2/2) c_t^mu {cos, sin}(mu phi)
//! ```
//!
//! `l_k` are the Lagrange polynomials on the Gauss points of `sqrt|c_3|`, which crowd toward the
//! grazing molecules. With those points' quadrature `A_oe = diag |c_3|`, `G = diag 1/|c_3|`, and
//! both wall laws are the identity. Uniform drives reach only the helicities 0 and 1.
//!
//! The basis is then rotated so that the moments up to some degree come first. They keep their own
//! rates and the rest share one, which is exact for BGK and Shakhov collisions.

use super::basis::{Carrier, Component, Family, Moment};
use super::gas::Gas;
use super::matrices::{HalfSpace, KEPT_MODELS, Model, turned};
use super::rates::Rates;
use crate::numerics::gauss::Rule;
use crate::numerics::linspace;
use crate::numerics::memo::Memo;
use crate::numerics::polynomials::laguerre;
use crate::numerics::sparse::sparse;
use faer::{Col, Mat};
use std::cell::LazyCell;
use std::sync::{Arc, LazyLock};

/// The size of the basis.
struct Basis {
    /// The highest degree of the moments that keep their own rates; 5 covers every field of the paper.
    degree: usize,
    /// The number of speeds for each Laguerre index `j`. The quadrature is exact for products of
    /// those moments if it has `2 (degree - 2j) + 2`.
    speeds: Vec<usize>,
}

impl Basis {
    fn new(velocities: usize, rates: &Rates) -> Self {
        if !rates.collisions.is_relaxation() {
            return Self { degree: velocities / 2 - 1, speeds: (4..=velocities).rev().step_by(4).collect() };
        }
        // Unless a high moment has a rate of its own, nothing reaches j = 2.
        let is_reached = rates.overrides.iter().any(|(moment, _)| moment.degree() > 3);
        Self { degree: 5, speeds: vec![velocities, velocities, if is_reached { velocities } else { 4 }] }
    }

    /// All of the internal energy but its mean and its flux relaxes at one rate, so nothing reaches `j = 1`.
    fn of_internal_energy(velocities: usize) -> Self {
        Self { degree: 1, speeds: vec![velocities] }
    }
}

/// The speeds `|c_3|` with their weights under the Gaussian.
fn speeds(count: usize) -> Rule {
    static FINE: LazyLock<Rule> = LazyLock::new(|| {
        Rule::legendre(32).composite(&linspace(0.0, 4.8, 49)).weighted(|root| root * (-0.5 * root.powi(4)).exp())
    });
    let mut rule = FINE.reduced(count);
    rule.nodes.iter_mut().for_each(|root| *root *= *root);
    rule
}

/// One half-range function.
struct Function {
    index: usize,
    speed: f64,
    weight: f64,
}

/// An orthogonal matrix whose first columns are `moments` in the half-range `functions`.
fn moments_first(moments: &[Moment], helicity: usize, functions: &[Function]) -> Mat<f64> {
    if moments.is_empty() {
        return Mat::identity(functions.len(), functions.len());
    }
    let alpha = helicity as f64;
    let across = Rule::laguerre(functions[functions.len() - 1].index + 2, alpha);
    let columns = Mat::from_fn(functions.len(), moments.len(), |i, m| {
        let Function { index, speed, weight } = functions[i];
        let projected = |t: f64| moments[m].over_tangential(helicity, t, speed) * laguerre(index, alpha, t);
        weight.sqrt() * across.mean(projected)
    });
    let mut q = columns.qr().compute_Q();
    q.subcols_mut(0, moments.len()).copy_from(&columns);
    q
}

/// One helicity of one carrier, in the rotated basis.
struct Block {
    /// The even moments and the odd ones.
    moments: [Vec<Moment>; 2],
    flux: Mat<f64>,
    half_space: HalfSpace,
}

impl Block {
    fn new(helicity: usize, basis: &Basis) -> Self {
        let mut functions = Vec::new();
        for (index, &count) in basis.speeds.iter().enumerate() {
            functions.extend(speeds(count).points().map(|(speed, weight)| Function { index, speed, weight }));
        }
        let is_held = |moment: &Moment| moment.degree() <= basis.degree && moment.rank >= helicity;
        let moments = Moment::up_to(basis.degree).into_iter().filter(is_held);
        let (even, odd): (Vec<Moment>, Vec<Moment>) = moments.partition(|m| (m.rank + helicity).is_multiple_of(2));
        let mut q_even = moments_first(&even, helicity, &functions);
        let mut q_odd = moments_first(&odd, helicity, &functions);
        let size = functions.len();
        let times_speed =
            |q: &Mat<f64>, power: f64| Col::from_fn(size, |i| functions[i].speed.powf(power)).as_diagonal() * q;

        // The rest share a rate, so they may be rotated again: until A_3 links them only in pairs.
        let flux = q_odd.transpose() * times_speed(&q_even, 1.0);
        let pairs = flux.get(odd.len().., even.len()..).svd().expect("a finite matrix");
        for (q, first, turn) in [(&mut q_odd, odd.len(), pairs.U()), (&mut q_even, even.len(), pairs.V())] {
            let turned = q.get(.., first..) * turn;
            q.get_mut(.., first..).copy_from(&turned);
        }
        // As many modes of a wall as the ordinates have at this number of velocities.
        let degree = basis.speeds[0] - 4;
        let root = |function: &Function| (function.weight * function.speed).sqrt();
        let half_space = HalfSpace {
            degree,
            across: Mat::from_fn(size, basis.speeds.len(), |i, j| {
                f64::from(functions[i].index == j) * root(&functions[i])
            }),
            normal: Mat::from_fn(size, degree / 2 + 1, |i, k| laguerre(k, 0.0, 0.5 * functions[i].speed.powi(2))),
            odd: times_speed(&q_odd, -0.5),
            even: times_speed(&q_even, 0.5),
            onsager: Mat::new(),
        };
        Self { moments: [even, odd], flux: q_odd.transpose() * times_speed(&q_even, 1.0), half_space }
    }
}

fn build(gas: &Gas, velocities: usize) -> Model {
    let basis = Basis::new(velocities, &gas.rates);
    let blocks = |basis: &Basis| [0, 1].map(|helicity| Block::new(helicity, basis));
    let of_species = blocks(&basis);
    let of_energy = LazyCell::new(|| blocks(&Basis::of_internal_energy(velocities)));
    let block_of = |carrier: Carrier, family: Family| {
        if carrier.is_internal { &of_energy[family.helicity] } else { &of_species[family.helicity] }
    };
    let (mut components, mut entries) = (Vec::new(), Vec::new());
    for family in [2, 0, 1].map(Family::along) {
        let evens: usize = gas.carriers.iter().map(|&carrier| block_of(carrier, family).flux.ncols()).sum();
        for (odd, &carrier) in [false, true].into_iter().flat_map(|odd| gas.carriers.iter().map(move |c| (odd, c))) {
            let Block { moments, flux, .. } = block_of(carrier, family);
            let start = components.len();
            let moment = |k: usize| moments[usize::from(odd)].get(k).copied();
            components.extend((0..flux.nrows()).map(|k| Component { family, odd, carrier, moment: moment(k) }));
            for (i, j) in ndarray::indices([flux.nrows(); 2]).into_iter().filter(|_| odd) {
                let (odd, even, value) = (start + i, start - evens + j, gas.speed(carrier) * flux[(i, j)]);
                entries.extend([(odd, even, value), (even, odd, value)]);
            }
        }
    }
    let size = components.len();
    let none = || sparse([size; 2], []);
    let turn = gas.turn(&components);
    let flux = [none(), none(), turned(&sparse([size; 2], entries), &turn)];
    let rates = components.iter().map(|component| gas.rate(component, basis.degree)).collect();
    let model = Model::new(gas, components, turn, (flux, [none(), none()]), [vec![1.0; size], rates]);
    for members in &model.families {
        let of_carrier = |&carrier: &Carrier| {
            let own = &block_of(carrier, members.family).half_space;
            let even = model.spread(&own.even, carrier, &members.even);
            HalfSpace { odd: model.spread(&own.odd, carrier, &members.odd), onsager: even.clone(), even, ..own.clone() }
        };
        members.half_spaces.get_or_init(|| gas.carriers.iter().map(of_carrier).collect());
    }
    model
}

/// The kinetic equation between plane walls, with this many molecular speeds toward a wall and as many away.
pub fn model(gas: &Gas, velocities: usize) -> Arc<Model> {
    static KNOWN: Memo<(usize, usize), Arc<Model>, KEPT_MODELS> = Memo::new();
    KNOWN.get(&(gas.serial, velocities), || Arc::new(build(gas, velocities)))
}
