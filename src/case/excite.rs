//! Turns the data of a case into loads on the harmonics that they drive.

use super::check::FAR_DRIVES;
use super::check::{FRACTION_DROP, FRACTION_GRADIENT};
use super::keys::is_within;
use super::{Checked, Value};
use crate::error::{Error, Result, suggest};
use crate::formula::Formula;
use crate::formula::projection::{Function, Radial, expand, support};
use crate::geometry::direction::Direction;
use crate::geometry::{Domain, Harmonic, Mode};
use crate::limits;
use crate::model;
use crate::model::basis::Family;
use crate::model::fields::Field;
use crate::model::gas::{Combination, Gas};
use crate::numerics::largest;
use crate::problem::Excitation;
use crate::substances::Substance;
use crate::system::{Load, Place};
use std::collections::BTreeMap;

/// Data are expanded at least to this order.
const FEWEST_ORDERS: usize = 128;

/// One harmonic of one datum.
struct Term {
    harmonic: Harmonic,
    place: Place,
    state: Combination,
    amplitude: Radial,
}

struct Collector<'a> {
    checked: &'a Checked,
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
            let highest = (2 * self.checked.modes).max(FEWEST_ORDERS);
            let is_confined = wall.is_none() && self.checked.problem.radiates();
            let domain = if is_confined { support(self.domain, function, family, highest)? } else { *self.domain };
            let expansion = expand(&domain, function, family, wall, highest)?
                .check_thickness(&domain, self.checked.problem.knudsen)?;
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

    /// Adds the number or formula that a key holds.
    fn add_key(&mut self, key: &str, value: &Value, place: Place, state: &Combination) -> Result<()> {
        let knudsen = self.checked.problem.knudsen;
        let added = match value {
            Value::Text(text) => with_formula(self.domain, knudsen, text, |function| self.add(place, state, function)),
            _ => match value.number()? {
                0.0 => Ok(()),
                number => self.add(place, state, Function { value: &|_| number, enclose: None, varies: [false; 3] }),
            },
        };
        added.map_err(|error| self.checked.case.blame(key, error))
    }

    /// The unit velocity along the axis that `key` ends in.
    fn unit_vector(&self, key: &str) -> Result<Combination> {
        let chart = self.domain.chart();
        let axis = chart.coordinates.iter().position(|name| key.rsplit('.').next() == Some(name));
        axis.map(|axis| vec![(self.gas.velocity(axis), 1.0)]).ok_or_else(|| {
            let error = Error::input(format!("a {} has no such axis", self.domain.geometry.name()));
            self.checked.case.blame(
                key,
                error.help(format!("its axes are {}", chart.written.map(|axis| chart.coordinates[axis]).join(", "))),
            )
        })
    }

    fn add_walls(&mut self) -> Result<()> {
        for (key, value) in self.checked.case.within("walls") {
            let mut names = key.split('.').skip(1);
            let side = usize::from(names.next() == Some(self.domain.chart().walls[1]));
            let Some(wall) = &self.checked.problem.walls[side] else { continue };
            let species = self.checked.medium.species_of(key);
            let (place, state) = match names.next() {
                Some("temperature") => (Place::Wall(side), wall.unit_temperature(self.gas)),
                // A sealed wall does not feel its pressure.
                Some("pressure") if !wall.is_sealed_to(species) => (Place::Wall(side), self.unit_pressure(species)),
                Some("velocity") => (Place::Wall(side), self.unit_vector(key)?),
                Some("heating") => (Place::Heating(side), vec![(0, 1.0)]),
                _ => continue,
            };
            self.add_key(key, value, place, &state)?;
        }
        // A liquid's steady evaporation is no part of an oscillation.
        for (side, wall) in self.checked.problem.present_walls().filter(|_| self.checked.problem.frequency() == 0.0) {
            let Some(liquid) = self.checked.liquids[side].filter(|own| !wall.is_sealed_to(own.species)) else {
                continue;
            };
            let Some([pressure, _]) = liquid.saturation else { continue };
            let key = self.checked.site(side).key("liquid");
            self.add_key(&key, &pressure.into(), Place::Wall(side), &self.unit_pressure(liquid.species))?;
        }
        self.check_drop()
    }

    /// A liquid drop stays round and its surface flows freely, so its velocity must be that of a solid.
    fn check_drop(&self) -> Result<()> {
        /// The share of the velocity that may be left over by round-off.
        const RIGID: f64 = 1e-9;
        let is_drop = self.checked.problem.walls[0].as_ref().is_some_and(|wall| wall.viscosity.is_some());
        let Some(stream) = self.domain.chart().stream.as_ref().filter(|_| is_drop) else { return Ok(()) };
        let amplitude = |term: &Term, axis: usize| {
            let is_along = term.place == Place::Wall(0) && term.state[0].0 == self.gas.velocity(axis);
            f64::from(is_along) * term.amplitude.extreme()
        };
        let (lowest, others): (Vec<&Term>, Vec<&Term>) =
            self.terms.iter().partition(|term| term.harmonic == stream.mode);
        let of_lowest = |axis: usize| lowest.iter().map(|term| amplitude(term, axis)).sum::<f64>();
        let deforming = largest(others.iter().flat_map(|term| [0, 1, 2].map(|axis| amplitude(term, axis))));
        self.checked.case.require(
            deforming + (of_lowest(0) - stream.velocity[0] * of_lowest(2)).abs() <= RIGID * self.excitation.drive,
            "walls.inner.velocity",
            "a drop with a viscosity can only be moved as a whole",
            "use r = \"cos(theta)\" with theta = \"-sin(theta)\" to move it, or phi = \"r*sin(theta)\" to turn it",
        )
    }

    /// The state of a drive in composition.
    fn enriched(&self, key: &str) -> Combination {
        self.gas.enriched(self.checked.medium.species_of(key))
    }

    /// A unit drop in a state is the source `f = A state`. A unit of heat warms the gas by `1 / c_v` at fixed densities.
    fn add_drives(&mut self) -> Result<()> {
        let (chart, gas) = (self.domain.chart(), self.gas);
        let warming = 1.0 / gas.heat_capacity();
        for (key, value) in self.checked.case.within("drive") {
            let state = match (&key["drive.".len()..], chart.duct) {
                ("pressure_drop", Some(axis)) => model::flux(gas, &gas.equilibrium(|_| 1.0, 0.0), axis),
                ("temperature_drop", Some(axis)) => model::flux(gas, &gas.warmth, axis),
                (_, Some(axis)) if is_within(key, FRACTION_DROP) && *value != 0.into() => {
                    model::flux(gas, &self.enriched(key), axis)
                }
                ("mass_source", _) => self.gas.equilibrium(|_| 1.0, 0.0),
                ("heat_source", _) => gas.equilibrium(|_| warming, warming),
                (name, _) if name.starts_with("force") => self.unit_vector(key)?,
                _ => continue,
            };
            self.add_key(key, value, Place::Source, &state)?;
        }
        let Checked { case, medium, .. } = self.checked;
        let keys = case.driving(&[FRACTION_DROP, FRACTION_GRADIENT]);
        self.excitation.fractions = keys.map(|key| (medium.species_of(key), case.or_zero(key).abs())).collect();
        Ok(())
    }

    /// The stream and the gradients that come from afar.
    fn add_far_solution(&mut self) {
        let (case, problem) = (&self.checked.case, &self.checked.problem);
        let Some(stream) = self.domain.chart().stream.as_ref() else { return };
        let harmonic = self.domain.first_harmonic(stream.mode);
        self.excitation.stream = case.or_zero("drive.far_velocity");
        for key in case.driving(&FAR_DRIVES) {
            let terms = match key {
                "drive.far_velocity" => {
                    (0..3).map(|axis| (self.gas.velocity(axis), stream.velocity[axis], 0)).collect()
                }
                "drive.far_temperature_gradient" => problem.far_gradient(&self.gas.warmth),
                _ => problem.far_gradient(&self.enriched(key)),
            };
            let size = case.or_zero(key);
            let growing: Combination = terms.iter().filter(|term| term.2 > 0).map(|term| (term.0, term.1)).collect();
            self.count(size.abs(), &growing, !growing.is_empty());
            self.terms.extend(terms.into_iter().filter(|term| term.1 != 0.0).map(|(slot, value, power)| Term {
                harmonic,
                place: Place::Far { power },
                state: vec![(slot, value)],
                amplitude: Radial::constant(size),
            }));
        }
    }

    fn add_initial(&mut self, names: &[&str], state: &dyn Fn(&str, [f64; 3]) -> f64) -> Result<()> {
        let keys: Vec<(&str, &Value)> = self.checked.case.within("initial").collect();
        let all: Vec<&str> =
            keys.iter().map(|(key, _)| &key["initial.".len()..]).chain(names.iter().copied()).collect();
        if all.is_empty() {
            return Ok(());
        }
        let states = self.checked.initial_states(&all).map_err(|error| self.checked.case.blame("initial", error))?;
        for ((key, value), state) in keys.iter().zip(&states) {
            self.add_key(key, value, Place::Initial, state)?;
        }
        let varies = [0, 1, 2].map(|axis| axis == 2 || self.domain.direction(axis) != Direction::Uniform);
        let written = self.domain.chart().written;
        for (name, unit) in names.iter().zip(&states[keys.len()..]) {
            let value = |point: [f64; 3]| state(name, written.map(|axis| point[axis]));
            self.add(Place::Initial, unit, Function { value: &value, enclose: None, varies })
                .map_err(|error| error.about(&format!("the initial {name}")))?;
        }
        Ok(())
    }

    /// Keeps the strongest modes, and counts the others as left out. The lowest go first, since
    /// the means and the forces come from them.
    fn finish(mut self) -> Excitation {
        let problem = &self.checked.problem;
        let mut sizes: BTreeMap<Mode, f64> = BTreeMap::new();
        self.terms
            .iter()
            .for_each(|term| *sizes.entry(self.domain.mode_of(term.harmonic)).or_default() += term.amplitude.size());
        let is_lowest = |mode: &Mode| mode[0] <= 1 && mode[1] == 0;
        let negligible = 1e-4 * problem.control.tolerance * self.excitation.drive * problem.knudsen.min(1.0);
        let mut modes: Vec<(Mode, f64)> =
            sizes.into_iter().filter(|(mode, size)| is_lowest(mode) || *size > negligible).collect();
        modes.sort_by(|a, b| is_lowest(&b.0).cmp(&is_lowest(&a.0)).then(b.1.total_cmp(&a.1)));
        modes.truncate(self.checked.modes.max(modes.iter().filter(|(mode, _)| is_lowest(mode)).count()));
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

/// Parses a formula in the coordinates along the three axes and `Kn`, in that order.
pub fn parse_formula(domain: &Domain, text: &str) -> Result<Formula> {
    let chart = domain.chart();
    let [first, second, radial] = chart.coordinates;
    let formula = Formula::parse(text, &[first, second, radial, "Kn"])?;
    match (0..2).find(|&axis| formula.uses(axis) && domain.direction(axis) == Direction::Uniform) {
        Some(axis) if chart.duct == Some(axis) => {
            Err(Error::input(format!("data that vary in {} need a period", chart.coordinates[axis]))
                .help("set geometry.period, or use pressure_drop or temperature_drop for a uniform gradient"))
        }
        Some(axis) => Err(Error::input(format!(
            "data in a {} cannot vary in {}",
            domain.geometry.name(),
            chart.coordinates[axis]
        ))
        .help(format!("they may vary in {radial} and {first}"))),
        None => Ok(formula),
    }
}

/// Gives `work` a formula as a function of the position.
fn with_formula<T>(
    domain: &Domain,
    knudsen: f64,
    text: &str,
    work: impl FnOnce(Function<'_>) -> Result<T>,
) -> Result<T> {
    let formula = parse_formula(domain, text)?;
    let value = |[first, second, r]: [f64; 3]| formula.value(&[first, second, r, knudsen]);
    let enclose = |sides| formula.enclose(sides, &[knudsen]);
    work(Function { value: &value, enclose: Some(&enclose), varies: [0, 1, 2].map(|axis| formula.uses(axis)) })
}

/// The mean of a scalar formula over the wall on one side.
pub fn mean_on_wall(domain: &Domain, side: usize, knudsen: f64, text: &str) -> Result<f64> {
    let radius = domain.span[side];
    let expansion = with_formula(domain, knudsen, text, |function| {
        expand(domain, function, Family::NORMAL, Some(radius), FEWEST_ORDERS)
    })?;
    Ok(expansion
        .terms
        .iter()
        .map(|(harmonic, own)| domain.mean(*harmonic, Family::NORMAL) * own.at(radius, radius))
        .sum())
}

impl Checked {
    /// The data of the case, with the initial `fields` that `state` gives.
    pub fn excitation(&self, fields: &[&str], state: &dyn Fn(&str, [f64; 3]) -> f64) -> Result<Excitation> {
        let deviations = self.problem.gas.named_species().map(|_| 0.0).collect();
        let mut collector = Collector {
            checked: self,
            domain: &self.problem.domain,
            gas: &self.problem.gas,
            terms: Vec::new(),
            excitation: Excitation { deviations, ..Excitation::default() },
        };
        collector.add_walls()?;
        collector.add_drives()?;
        collector.add_far_solution();
        collector.add_initial(fields, state)?;
        Ok(collector.finish())
    }

    /// A field of the model, named in any letter case, with its place in the catalogue.
    pub fn field(&self, name: &str) -> Result<(usize, &Field)> {
        let is_named = |field: &Field| match (field.name.split_once('.'), name.trim().split_once('.')) {
            (Some(own), Some(asked)) => Substance::are_same(own.0, asked.0) && own.1.eq_ignore_ascii_case(asked.1),
            _ => field.name.eq_ignore_ascii_case(name.trim()),
        };
        self.problem.fields().find(|(_, field)| is_named(field)).ok_or_else(|| {
            let error = Error::input(format!(
                "{} in a {} has no field `{}`",
                self.names()[0].1,
                self.problem.domain.geometry.name(),
                crate::error::excerpt(name)
            ));
            error.help(suggest(name, self.problem.fields().map(|(_, field)| &field.name)))
        })
    }
}
