//! The unit of work: one sector of one mode, with every right-hand side that drives it.

use super::{Excitation, Floors, Problem, Regime, sound};
use crate::error::{Error, Result};
use crate::geometry::{Geometry, Harmonic, Mode};
use crate::grid::{Ends, Grid};
use crate::model::MomentSystem;
use crate::model::basis::Family;
use crate::model::wall::Wall;
use crate::numerics::largest;
use crate::system::sector::linked_families;
use crate::system::{Load, Place, Sector, Setting};

/// The tolerance that is kept for the harmonics that are left out is this many times their size,
/// which allows for the gas's response to them, and at most half of it.
const KEPT_FOR_TRUNCATION: f64 = 1e3;
/// Harmonics that give no mean or force are solved only to this share of those that were left out.
const WORTH_SOLVING: f64 = 1e-3;
/// A degree at which the blocks integrate any source that fits them to round-off.
const EXACT_DEGREE: usize = 32;

/// The loads of one harmonic of one excitation.
pub struct RightSide {
    pub excitation: usize,
    pub harmonic: Harmonic,
    pub loads: Vec<Load>,
    /// The largest datum of the harmonic.
    datum: f64,
    /// Those of the excitation.
    pub floors: Floors,
    /// This side's share of the tolerance.
    pub tolerance: f64,
}

impl RightSide {
    /// The size of its data. The loads on a trace are far above that, though the gas feels no more than the datum.
    pub fn size(&self) -> f64 {
        /// No plain datum gives a larger load, over its own size.
        const LARGEST_LOAD: f64 = 2.0;
        largest(self.loads.iter().map(|load| load.amplitude.size())).min(LARGEST_LOAD * self.datum)
    }
}

pub struct Task {
    pub mode: Mode,
    pub families: Vec<Family>,
    pub sides: Vec<RightSide>,
    /// Its share of the work that a run may do. Half is shared equally, and half by the size of the data.
    pub share: f64,
    /// The radius up to which its fields are physical. It is finite only where sound leaves.
    pub reach: f64,
    /// Whether it gives only results, on a path that is complex from the wall on; see [`sound::needs_own_path`].
    pub turns_at_wall: bool,
    /// Those of the excitations; see [`Excitation`].
    pub panels: Vec<Vec<f64>>,
    pub breaks: Vec<f64>,
}

impl Task {
    /// Sorts the loads into tasks, and refuses those that have no solution.
    pub fn plan(problem: &Problem, excitations: &[&Excitation]) -> Result<Vec<Self>> {
        let mut tasks: Vec<Self> = Vec::new();
        for (number, excitation) in excitations.iter().enumerate() {
            for (&harmonic, loads) in &excitation.loads {
                let mode = problem.domain.mode_of(harmonic);
                for load in loads {
                    let family = problem.gas.slots[load.slot].family;
                    let known = tasks.iter().rposition(|task| task.mode == mode && task.families.contains(&family));
                    let place = known.unwrap_or_else(|| {
                        tasks.push(Self::new(problem, mode, family, excitations));
                        tasks.len() - 1
                    });
                    tasks[place].side(number, excitation, harmonic).loads.push(load.clone());
                }
            }

            let tolerance = problem.control.tolerance;
            let left_out = excitation.residual + excitation.uncertainty;
            let kept = (KEPT_FOR_TRUNCATION * left_out / excitation.drive).min(0.5 * tolerance);
            let sides = tasks.iter_mut().flat_map(|task| &mut task.sides);
            let own: Vec<&mut RightSide> = sides.filter(|side| side.excitation == number).collect();
            let share = (tolerance - kept) / own.len() as f64;
            let floor = WORTH_SOLVING * left_out / excitation.drive / own.len() as f64;
            for side in own {
                let gives_results = matches!(problem.domain.mode_of(side.harmonic), [0 | 1, 0]);
                side.tolerance = if gives_results { share } else { share.max(floor) };
            }
        }
        let weight = |task: &Self| largest(task.sides.iter().map(|side| side.size() / side.floors.drive));
        let total: f64 = tasks.iter().map(weight).sum();
        let equal_share = 1.0 / tasks.len() as f64;
        for task in &mut tasks {
            task.share = 0.5 * (equal_share + weight(task) / total);
        }
        for task in &tasks {
            task.check_decay(problem)?;
            task.check_heating(problem)?;
        }
        if problem.radiates() {
            let turns_at_wall = !problem.control.has_fields && sound::needs_own_path(problem, &tasks);
            let reach = if turns_at_wall { sound::least_reach(problem) } else { sound::reach(problem, &tasks)? };
            for task in &mut tasks {
                (task.reach, task.turns_at_wall) = (reach, turns_at_wall);
            }
        }
        Ok(tasks)
    }

    fn new(problem: &Problem, mode: Mode, seed: Family, excitations: &[&Excitation]) -> Self {
        let model = problem.method.moment_system().unwrap_or(MomentSystem::R26).model(&problem.gas);
        Self {
            mode,
            families: linked_families(&model, &problem.domain, mode, seed),
            sides: Vec::new(),
            share: 1.0,
            reach: f64::INFINITY,
            turns_at_wall: false,
            panels: excitations.iter().flat_map(|excitation| excitation.panels.clone()).collect(),
            breaks: excitations.iter().flat_map(|excitation| excitation.breaks.clone()).collect(),
        }
    }

    /// The right-hand side of a harmonic: the last one, or else a new one.
    fn side(&mut self, number: usize, excitation: &Excitation, harmonic: Harmonic) -> &mut RightSide {
        if self.sides.last().is_none_or(|side| (side.excitation, side.harmonic) != (number, harmonic)) {
            self.sides.push(RightSide {
                excitation: number,
                harmonic,
                loads: Vec::new(),
                datum: excitation.sizes[&harmonic],
                floors: excitation.floors(),
                tolerance: 0.0,
            });
        }
        self.sides.last_mut().expect("there is a side")
    }

    /// The most digits that the tolerance asks of any side.
    pub fn digits(&self) -> f64 {
        largest(self.sides.iter().map(|side| (side.size() / (side.tolerance * side.floors.drive)).max(1.0).log10()))
    }

    /// Outside a cylinder three sectors grow as `ln r`. Their matrices would return a plausible
    /// solution all the same.
    fn check_decay(&self, problem: &Problem) -> Result<()> {
        let has = |axis: usize| self.families.contains(&Family::along(axis));
        let reason = match self.mode {
            _ if problem.domain.geometry != Geometry::Cylinder || !problem.domain.is_unbounded() => return Ok(()),
            _ if problem.radiates() || self.passes_nothing_outward(problem) => return Ok(()),
            [1, 0] if has(2) => {
                "data that vary as cos(phi) or sin(phi), such as a stream, push the gas across it (Stokes' paradox)"
            }
            [0, 0] if has(2) => {
                "steady heating or evaporation, or blowing from a wall that is not insulated, makes the \
                                 temperature or the composition grow as ln r"
            }
            [0, 0] if has(1) => "a steady axial drive makes the velocity grow as ln r",
            _ => return Ok(()),
        };
        Err(Error::no_solution(format!("no solution dies away outside an infinite cylinder: {reason}"))
            .help("end geometry.span at an outer wall, or remove that part of the data"))
    }

    /// Whether the mean data of an inner wall give the gas nothing that must diffuse to infinity: no heat, no single
    /// species and no momentum along the axis. What is blown out then only spreads, as `1 / r`.
    fn passes_nothing_outward(&self, problem: &Problem) -> bool {
        let is_of_wall = self.sides.iter().flat_map(|side| &side.loads).all(|load| load.place == Place::Wall(0));
        let Some(wall) = problem.walls[0].as_ref().filter(|_| is_of_wall && self.mode == [0, 0]) else { return false };
        if !self.families.contains(&Family::NORMAL) {
            return !wall.takes_momentum();
        }
        let diffuses = |vapour: usize| problem.gas.is_mixture() || wall.surfaces[vapour].latent_heat > 0.0;
        wall.is_insulated() && !wall.vapours().any(diffuses)
    }

    pub fn setting<'a>(&'a self, problem: &'a Problem) -> Setting<'a> {
        let Problem { gas, domain, walls, knudsen, regime, .. } = problem;
        let is_steady = *regime == Regime::Steady;
        Setting { gas, domain, walls, knudsen: *knudsen, is_steady, mode: self.mode, families: &self.families }
    }

    /// A specular wall passes no heat to the gas, so its body must conduct away all that it is given.
    fn check_heating(&self, problem: &Problem) -> Result<()> {
        for load in self.sides.iter().flat_map(|side| &side.loads) {
            let Place::Heating(side) = load.place else { continue };
            let is_stuck = |wall: &Wall| !wall.takes_heat() && (self.mode == [0, 0] || wall.conductivity == Some(0.0));
            if problem.walls[side].as_ref().is_some_and(is_stuck) {
                return Err(Error::no_solution("a specular wall cannot pass its heating on to the gas")
                    .help("give that wall a thermal accommodation above 0"));
            }
        }
        Ok(())
    }

    /// Refuses loads that feed a quantity which no wall can take away. Every theory has the same
    /// conservation laws, so those of R26 serve, on the blocks between some `edges`.
    pub fn check_balance(&self, problem: &Problem, edges: &[f64]) -> Result<()> {
        for invariant in self.setting(problem).invariants() {
            let model = MomentSystem::R26.model(&problem.gas);
            let families = linked_families(&model, &problem.domain, self.mode, self.families[0]);
            let sector = Sector::new(&model, &Setting { families: &families, ..self.setting(problem) });
            let ends = Ends { centre: !problem.domain.has_wall(0), far: None };
            let grid = Grid::new(edges, &[], EXACT_DEGREE, ends, problem.domain.chart().dimension());
            if !self.sides.iter().all(|side| sector.is_balanced(&grid, &invariant, &side.loads)) {
                let [reason, remedy] = invariant.complaint;
                return Err(Error::no_solution(format!("there is no steady solution: {reason}")).help(remedy));
            }
        }
        Ok(())
    }
}
