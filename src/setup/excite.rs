//! Turns drives into loads on the harmonics that they excite.

use super::drive::FEWEST_ORDERS;
use super::{Action, Drive, Posed, Shape};
use crate::error::{Error, Result};
use crate::formula::projection::{Function, Radial, expand, support};
use crate::geometry::direction::Direction;
use crate::geometry::{Domain, Harmonic, Mode, RigidMotion};
use crate::limits;
use crate::model;
use crate::model::basis::Family;
use crate::model::gas::{Combination, Gas};
use crate::numerics::largest;
use crate::problem::Excitation;
use crate::system::{Load, Place};
use std::collections::BTreeMap;

/// The initial fields that a program gives: one by its name, at a point as users write it.
pub type Start<'a> = &'a dyn Fn(&str, [f64; 3]) -> f64;

/// One harmonic of one datum.
struct Term {
    harmonic: Harmonic,
    place: Place,
    state: Combination,
    amplitude: Radial,
}

struct Collector<'a> {
    posed: &'a Posed,
    domain: &'a Domain,
    gas: &'a Gas,
    terms: Vec<Term>,
    excitation: Excitation,
}

impl Collector<'_> {
    /// Notes a drive of this `size` times a `state`, which may be `per_length`.
    fn count(&mut self, size: f64, state: &Combination, per_length: bool) {
        self.excitation.drive = self.excitation.drive.max(size);
        let size = if per_length { size * self.domain.length() } else { size };
        self.excitation.deviation = self.excitation.deviation.max(size);
        for (species, deviation) in self.excitation.deviations.iter_mut().enumerate() {
            *deviation = deviation.max(size * self.gas.deviation(state, species));
        }
    }

    /// The state in which one species' pressure is higher by the whole pressure.
    fn unit_pressure(&self, species: usize) -> Combination {
        self.gas.equilibrium(|a| f64::from(a == species) / self.gas.species()[species].fraction, 0.0)
    }

    /// Adds `function` times `state` at `place`.
    fn add(&mut self, place: Place, state: &Combination, function: Function<'_>) -> Result<()> {
        let wall =
            if let Place::Wall(side) | Place::Heating(side) = place { Some(self.domain.span[side]) } else { None };
        let mut families: Vec<Family> = state.iter().map(|term| self.gas.slots[term.0].family).collect();
        families.sort();
        families.dedup();
        for family in families {
            let highest = (2 * self.posed.setup.demands.modes()).max(FEWEST_ORDERS);
            let is_confined = wall.is_none() && self.posed.problem.radiates();
            let domain = if is_confined { support(self.domain, function, family, highest)? } else { *self.domain };
            let expansion = expand(&domain, function, family, wall, highest)?
                .check_thickness(&domain, self.posed.problem.knudsen)?;
            if expansion.size > limits::MAGNITUDE
                || (expansion.size > 0.0 && expansion.size < limits::MAGNITUDE.powi(-3))
            {
                return Err(Error::input(format!(
                    "data of size {:e} are past the limit on magnitudes",
                    expansion.size
                ))
                .help("scale them: the problem is linear"));
            }
            let state: Combination =
                state.iter().copied().filter(|term| self.gas.slots[term.0].family == family).collect();
            self.terms.extend(expansion.terms.into_iter().map(|(harmonic, amplitude)| Term {
                harmonic,
                place,
                state: state.clone(),
                amplitude,
            }));
            self.count(expansion.size, &state, place == Place::Source);
            let all = &mut self.excitation;
            all.residual += expansion.residual;
            all.residual_square += expansion.residual_square;
            all.uncertainty += expansion.uncertainty;
            all.panels.extend(Some(expansion.edges).filter(|edges| !edges.is_empty()));
            all.breaks.extend(expansion.breaks);
        }
        Ok(())
    }

    /// Adds a drive's number or formula.
    fn add_shape(&mut self, drive: &Drive, place: Place, state: &Combination) -> Result<()> {
        if drive.is_zero() {
            return Ok(());
        }
        let setup = &self.posed.setup;
        let added = drive.with_function(self.domain, setup.knudsen, |function| self.add(place, state, function));
        added.map_err(|error| setup.origin.blame(&drive.key, error))
    }

    /// Adds a multiple of some `(place, slot, factor)` to the first harmonic of a mode.
    fn add_terms(&mut self, mode: Mode, size: f64, terms: impl Iterator<Item = (Place, usize, f64)>) {
        let harmonic = self.domain.first_harmonic(mode);
        self.terms.extend(terms.filter(|term| term.2 != 0.0).map(|(place, slot, factor)| Term {
            harmonic,
            place,
            state: vec![(slot, factor)],
            amplitude: Radial::constant(size),
        }));
    }

    /// The inner wall moves as a solid, at some `speed`.
    fn add_motion(&mut self, motion: Option<&RigidMotion>, speed: f64) {
        let (Some(motion), gas) = (motion, self.gas) else { return };
        let size = speed * self.domain.span[0].powi(motion.power);
        self.count(size.abs(), &vec![(gas.velocity(0), 1.0)], false);
        self.add_terms(
            motion.mode,
            size,
            (0..3).map(|axis| (Place::Wall(0), gas.velocity(axis), motion.velocity[axis])),
        );
    }

    /// A stream, or else the gradient of a `state`, that comes from afar.
    fn add_far_solution(&mut self, size: f64, state: Option<&Combination>) {
        let Some(stream) = self.domain.chart().stream.as_ref() else { return };
        let terms = match state {
            Some(state) => self.posed.problem.far_gradient(state),
            None => {
                self.excitation.stream = size;
                (0..3).map(|axis| (self.gas.velocity(axis), stream.velocity[axis], 0)).collect()
            }
        };
        let growing: Combination = terms.iter().filter(|term| term.2 > 0).map(|term| (term.0, term.1)).collect();
        self.count(size.abs(), &growing, !growing.is_empty());
        let terms = terms.into_iter().map(|(slot, factor, power)| (Place::Far { power }, slot, factor));
        self.add_terms(stream.mode, size, terms);
    }

    /// Where a drive that is expanded acts, and the state of one unit of it. A unit drop in a state is the source
    /// `f = A state`. A unit of heat warms the gas by `1 / c_v` at fixed densities.
    fn unit_of(&self, action: &Action) -> Option<(Place, Combination)> {
        let (gas, walls) = (self.gas, &self.posed.problem.walls);
        let drop_in = |state: &Combination| Some((Place::Source, model::flux(gas, state, self.domain.chart().duct?)));
        let warming = 1.0 / gas.heat_capacity();
        match *action {
            Action::Temperature { side } => Some((Place::Wall(side), walls[side].as_ref()?.unit_temperature(gas))),
            // A sealed wall does not feel its pressure.
            Action::Pressure { side, species } if !walls[side].as_ref()?.is_sealed_to(species) => {
                Some((Place::Wall(side), self.unit_pressure(species)))
            }
            Action::Velocity { side, axis } => Some((Place::Wall(side), vec![(gas.velocity(axis), 1.0)])),
            Action::Heating { side } => Some((Place::Heating(side), vec![(0, 1.0)])),
            Action::PressureDrop => drop_in(&gas.equilibrium(|_| 1.0, 0.0)),
            Action::TemperatureDrop => drop_in(&gas.warmth),
            Action::FractionDrop { species } => drop_in(&gas.enriched(species)),
            Action::MassSource => Some((Place::Source, gas.equilibrium(|_| 1.0, 0.0))),
            Action::HeatSource => Some((Place::Source, gas.equilibrium(|_| warming, warming))),
            Action::Force { axis } => Some((Place::Source, vec![(gas.velocity(axis), 1.0)])),
            _ => None,
        }
    }

    /// Any drive but an initial field.
    fn add_drive(&mut self, drive: &Drive) -> Result<()> {
        let (gas, chart, size) = (self.gas, self.domain.chart(), drive.strength());
        match drive.action {
            Action::Translation => self.add_motion(chart.stream.as_ref(), size),
            Action::Rotation => self.add_motion(chart.rotation(), size),
            Action::Stream => self.add_far_solution(size, None),
            Action::FarTemperature => self.add_far_solution(size, Some(&gas.warmth)),
            Action::FarFraction { species } => self.add_far_solution(size, Some(&gas.enriched(species))),
            _ => {
                if let Some((place, state)) = self.unit_of(&drive.action) {
                    self.add_shape(drive, place, &state)?;
                }
            }
        }
        self.excitation.fractions.extend(drive.action.enriched().map(|species| (species, size.abs())));
        Ok(())
    }

    /// A liquid drop stays round and its surface flows freely, so its velocity must be that of a solid.
    fn check_drop(&self) -> Result<()> {
        /// The share of the velocity that may be left over by round-off.
        const RIGID: f64 = 1e-9;
        let is_drop = self.posed.problem.walls[0].as_ref().is_some_and(|wall| wall.viscosity.is_some());
        let Some(stream) = self.domain.chart().stream.as_ref().filter(|_| is_drop) else { return Ok(()) };
        let amplitude = |term: &Term, axis: usize| {
            let is_along = term.place == Place::Wall(0) && term.state[0].0 == self.gas.velocity(axis);
            f64::from(is_along) * term.state[0].1 * term.amplitude.extreme()
        };
        let (lowest, others): (Vec<&Term>, Vec<&Term>) =
            self.terms.iter().partition(|term| term.harmonic == stream.mode);
        let of_lowest = |axis: usize| lowest.iter().map(|term| amplitude(term, axis)).sum::<f64>();
        let deforming = largest(others.iter().flat_map(|term| [0, 1, 2].map(|axis| amplitude(term, axis))));
        self.posed.setup.origin.require(
            deforming + (of_lowest(0) - stream.velocity[0] * of_lowest(2)).abs() <= RIGID * self.excitation.drive,
            "walls.inner.velocity",
            "a drop with a viscosity can only be moved as a whole",
            "use r = \"cos(theta)\" with theta = \"-sin(theta)\" to move it, or phi = \"r*sin(theta)\" to turn it",
        )
    }

    /// The initial fields among some `drives`. Together they say which state each stands for.
    fn add_initial(&mut self, drives: &[Drive], start: Start<'_>) -> Result<()> {
        let (names, drives): (Vec<&str>, Vec<&Drive>) =
            drives.iter().filter_map(|drive| Some((drive.initial_field()?, drive))).unzip();
        if names.is_empty() {
            return Ok(());
        }
        let states =
            self.posed.initial_states(&names).map_err(|error| self.posed.setup.origin.blame("initial", error))?;
        let varies = [0, 1, 2].map(|axis| axis == 2 || self.domain.direction(axis) != Direction::Uniform);
        let written = self.domain.chart().written;
        for ((name, drive), state) in names.into_iter().zip(drives).zip(&states) {
            if !matches!(drive.shape, Shape::Program) {
                self.add_shape(drive, Place::Initial, state)?;
                continue;
            }
            let value = |point: [f64; 3]| start(name, written.map(|axis| point[axis]));
            self.add(Place::Initial, state, Function { value: &value, enclose: None, varies })
                .map_err(|error| error.about(&format!("the initial {name}")))?;
        }
        Ok(())
    }

    /// Keeps the strongest modes, and counts the others as left out. The lowest go first, since
    /// the means and the forces come from them.
    fn finish(mut self, tolerance: f64) -> Excitation {
        let problem = &self.posed.problem;
        let mut sizes: BTreeMap<Mode, f64> = BTreeMap::new();
        self.terms
            .iter()
            .for_each(|term| *sizes.entry(self.domain.mode_of(term.harmonic)).or_default() += term.amplitude.size());
        let is_lowest = |mode: &Mode| mode[0] <= 1 && mode[1] == 0;
        let negligible = 1e-4 * tolerance * self.excitation.drive * problem.knudsen.min(1.0);
        let mut modes: Vec<(Mode, f64)> =
            sizes.into_iter().filter(|(mode, size)| is_lowest(mode) || *size > negligible).collect();
        modes.sort_by(|a, b| is_lowest(&b.0).cmp(&is_lowest(&a.0)).then(b.1.total_cmp(&a.1)));
        modes.truncate(self.posed.setup.demands.modes().max(modes.iter().filter(|(mode, _)| is_lowest(mode)).count()));
        for Term { harmonic, place, state, amplitude } in self.terms {
            if modes.iter().any(|(mode, _)| *mode == self.domain.mode_of(harmonic)) {
                let loads =
                    state.iter().map(|&(slot, factor)| Load { place, slot, amplitude: amplitude.scaled(factor) });
                self.excitation.loads.entry(harmonic).or_default().extend(loads);
                let size = self.excitation.sizes.entry(harmonic).or_default();
                *size = size.max(amplitude.size());
            } else {
                self.excitation.residual += amplitude.size();
                self.excitation.residual_square += amplitude.size().powi(2) * self.domain.mean_square(harmonic);
            }
        }
        self.excitation
    }
}

impl Posed {
    /// Expands some `drives` as far as a `tolerance` needs.
    pub fn excite(&self, drives: &[Drive], tolerance: f64, start: Start<'_>) -> Result<Excitation> {
        let deviations = self.problem.gas.named_species().map(|_| 0.0).collect();
        let mut collector = Collector {
            posed: self,
            domain: &self.problem.domain,
            gas: &self.problem.gas,
            terms: Vec::new(),
            excitation: Excitation { deviations, ..Excitation::default() },
        };
        let (of_walls, others) = drives.split_at(drives.partition_point(|drive| drive.action.side().is_some()));
        of_walls.iter().try_for_each(|drive| collector.add_drive(drive))?;
        collector.check_drop()?;
        others.iter().try_for_each(|drive| collector.add_drive(drive))?;
        collector.add_initial(others, start)?;
        Ok(collector.finish(tolerance))
    }

    /// Its own drives, expanded. The initial fields of a program count as 0.
    pub fn excitation(&self) -> Result<Excitation> {
        self.excite(&self.drives(), self.problem.control.tolerance, &|_, _| 0.0)
    }
}
