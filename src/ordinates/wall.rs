//! Samples a wall on the velocities of its node. Both laws of the moment systems become the same one here.
//!
//! A distribution `f` there holds all classes in turn. It carries only the weights of the velocities, so that
//! sums of products are Gaussian means.

use super::collisions::Collisions;
use super::harmonics::NAMED_RANK;
use super::phase::{Local, PhaseSpace};
use super::streaming::RankOne;
use crate::model::basis::Family;
use crate::model::surface::Polynomial;
use crate::model::wall::Wall;
use crate::numerics::polynomials::laguerre;
use crate::numerics::scalar::times;
use crate::system::Dyad;
use crate::system::Setting;
use crate::system::boundary::{Boundary, Sample, Trace};
use sprs::CsMat;

pub struct WallNode {
    pub boundary: Boundary,
    pub node: usize,
    /// For each velocity of a class, `f` over the unknown.
    pub ratio: Vec<f64>,
    /// The diagonal part of `Z`, for each column of a strip.
    pub friction: Vec<f64>,
}

/// One velocity in a carrier's own units, with its weight under the Gaussian.
struct Velocity {
    tangential: [f64; 2],
    normal: f64,
    weight: f64,
}

impl Velocity {
    /// A mode of a wall, times the root of the weight. Without tilts, the factor in the azimuth is the class's own.
    fn sample(&self, mode: Polynomial) -> f64 {
        let Family { helicity, sine } = mode.family;
        let [first, second] = self.tangential;
        let power = num_complex::Complex64::new(first, second).powu(helicity as u32);
        let azimuth = if sine && second != 0.0 { power.im } else { power.re };
        let across = laguerre(mode.across, helicity as f64, 0.5 * (first * first + second * second));
        self.weight.sqrt() * azimuth * across * laguerre(mode.normal, 0.0, 0.5 * self.normal * self.normal)
    }
}

fn diagonal(values: Vec<f64>) -> CsMat<f64> {
    CsMat::new((values.len(), values.len()), (0..=values.len()).collect(), (0..values.len()).collect(), values)
}

/// The diagonal of `Z` for each carrier, and the rest of it as dyads. `normal` is the diagonal of `A`.
fn law(phase: &PhaseSpace, wall: &Wall, velocities: &[Velocity], normal: &[f64]) -> (Vec<f64>, Vec<Dyad>) {
    let (speeds, carriers) = (phase.reduced.len(), &phase.gas.carriers);
    let degree = 2 * (speeds - 1);
    let (mut rests, mut dyads) = (vec![0.0; carriers.len()], Vec::new());
    for (class, k) in ndarray::indices([phase.classes.len(), carriers.len()]) {
        let families: Vec<_> = Family::up_to(degree).filter(|&own| phase.classes.holding(own) == Some(class)).collect();
        let first = class * velocities.len() * carriers.len();
        let place = |i: usize| first + (i / speeds * carriers.len() + k) * speeds + i % speeds;
        let weights = (0..velocities.len()).map(|i| normal[place(i)]).collect();
        let sample = |mode| velocities.iter().map(|velocity| velocity.sample(mode)).collect();
        let impedance = wall.impedance(carriers[k], &families, degree, weights, sample);
        rests[k] = impedance.rest;
        for (excess, mode) in impedance.modes.into_iter().filter(|mode| mode.0 != 0.0) {
            let mut left = vec![0.0; normal.len()];
            mode.into_iter().enumerate().for_each(|(i, value)| left[place(i)] = value);
            dyads.push(Dyad { right: left.iter().zip(normal).map(|(mode, c)| excess * c * mode).collect(), left });
        }
    }
    (rests, dyads)
}

impl WallNode {
    pub fn new(setting: &Setting<'_>, phase: &PhaseSpace, collisions: &Collisions, side: usize) -> Option<Self> {
        let wall = setting.walls[side].as_ref()?;
        let node = phase.grid.wall(side).0;
        let site = &phase.sites[node];
        let angles = if site.mass == 0.0 { phase.pieces.angles(0.0) } else { site.angles.clone() };
        let (mut normal, mut ratio, mut velocities) = (Vec::new(), Vec::new(), Vec::new());
        for (angle, scaled) in angles.iter().zip(&site.angles) {
            normal.extend(phase.planar.iter().map(|c| c * angle.cos));
            ratio.extend(phase.planar.iter().map(|_| (angle.weight / (scaled.weight * site.volume)).sqrt()));
            for tilt in &phase.tilts {
                velocities.extend(phase.reduced.rule.points().map(|(c, weight)| Velocity {
                    tangential: [c * tilt.sin * angle.sin, c * tilt.cos],
                    normal: c * tilt.sin * angle.cos,
                    weight: weight * tilt.weight * angle.weight,
                }));
            }
        }
        let normal = normal.repeat(phase.classes.len());

        let harmonics = [false, true].map(|odd| phase.harmonics_on(&angles, odd, NAMED_RANK));
        let mut samples: Vec<_> = phase.gas.slots.iter().map(|_| None).collect();
        for moment in &phase.named {
            let harmonics = &harmonics[usize::from(moment.odd)];
            let far = moment.sample_with(harmonics, &collisions.in_far_solution(moment));
            samples[moment.slot] =
                Some(Sample { start: moment.class * ratio.len(), values: moment.sample(harmonics), far });
        }
        let (rests, dyads) = law(phase, wall, &velocities, &normal);
        let friction: Vec<f64> = (0..phase.columns()).map(|k| rests[k / phase.reduced.len() % rests.len()]).collect();
        let law = diagonal(friction.repeat(normal.len() / friction.len()));
        let boundary = Boundary::new(setting, side, Trace { flux: diagonal(normal), law, dyads, samples });
        Some(Self { boundary, node, ratio, friction })
    }

    /// `f`, from all the unknowns.
    pub fn distribution(&self, phase: &PhaseSpace, u: &[f64]) -> Vec<f64> {
        (0..phase.classes.len()).flat_map(|class| times(&self.ratio, &phase.gather(u, class, self.node))).collect()
    }

    /// The vector whose product with the unknowns is that of `vector` with `f`.
    pub fn locals(&self, vector: &[f64]) -> Vec<Local> {
        let classes = vector.chunks(self.ratio.len()).enumerate().filter(|part| part.1.iter().any(|x| *x != 0.0));
        classes.map(|(class, part)| Local { class, site: self.node, values: times(&self.ratio, part) }).collect()
    }

    /// The diagonal part of the wall's term for one angle of any piece, over the speed `c_p` and the friction.
    pub fn diagonal(&self, phase: &PhaseSpace, angle: usize) -> f64 {
        self.boundary.area * phase.sites[self.node].angles[angle].cos * self.ratio[angle * phase.columns()].powi(2)
    }

    /// The rest of the wall's term.
    pub fn exchanges(&self) -> impl Iterator<Item = RankOne> {
        let factor = self.boundary.area;
        let term =
            move |dyad: &Dyad| RankOne { factor, left: self.locals(&dyad.left), right: self.locals(&dyad.right) };
        self.boundary.exchanges.iter().map(term)
    }
}
