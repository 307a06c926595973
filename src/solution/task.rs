//! The unit of work: one sector of one mode, with every right-hand side that drives it.

use super::resolution::{Resolution, frame_steps};
use super::results::{Results, entropy};
use super::{Excitation, Problem, Regime};
use crate::error::{Error, Result};
use crate::geometry::{Geometry, Harmonic, Mode};
use crate::grid::Grid;
use crate::model::basis::{Family, SLOTS, named};
use crate::model::{Model, Theory};
use crate::numerics::largest;
use crate::system::sector::linked_families;
use crate::system::{Invariant, Load, Profile, Sector, Solved, State, System};
use num_complex::Complex64;
use sprs::CsMatI;
use std::sync::Arc;

/// One right-hand side: the loads of one harmonic of one excitation.
pub struct Column {
    pub excitation: usize,
    pub harmonic: Harmonic,
    pub loads: Vec<Load>,
    /// The excitation's largest drive and far velocity.
    pub drive: f64,
    pub stream: f64,
    /// This column's share of the tolerance.
    pub tolerance: f64,
}

impl Column {
    /// The size of the data in this harmonic.
    pub fn size(&self) -> f64 {
        largest(self.loads.iter().map(|load| load.amplitude.size()))
    }
}

pub struct Task {
    pub mode: Mode,
    pub families: Vec<Family>,
    pub columns: Vec<Column>,
    /// Those of the excitations; see [`Excitation`].
    pub panels: Vec<Vec<f64>>,
    pub breaks: Vec<f64>,
}

/// The state at one stored time.
pub struct Frame {
    pub profile: Profile,
    pub entropy: f64,
}

/// One column, solved at one resolution.
pub struct Discrete {
    pub profile: Profile,
    pub results: Vec<Complex64>,
    pub history: Vec<Frame>,
    /// How far round-off may have moved each result and each slot.
    pub result_noise: Vec<f64>,
    pub slot_noise: [f64; SLOTS],
}

impl Task {
    /// Sorts the loads into tasks, and refuses those that have no solution.
    pub fn plan(problem: &Problem, excitations: &[Excitation]) -> Result<Vec<Self>> {
        let model = problem.model();
        let mut tasks: Vec<Self> = Vec::new();
        for (number, excitation) in excitations.iter().enumerate() {
            for (&harmonic, load) in
                excitation.loads.iter().flat_map(|(harmonic, loads)| loads.iter().map(move |load| (harmonic, load)))
            {
                let (mode, family) = (problem.domain.mode_of(harmonic), named()[load.slot].family);
                let known = tasks.iter().rposition(|task| task.mode == mode && task.families.contains(&family));
                let place = known.unwrap_or_else(|| {
                    tasks.push(Self::new(
                        mode,
                        linked_families(&model.operators, &problem.domain, mode, family),
                        excitations,
                    ));
                    tasks.len() - 1
                });
                let columns = &mut tasks[place].columns;
                if columns.last().is_none_or(|column| (column.excitation, column.harmonic) != (number, harmonic)) {
                    let Excitation { drive, stream, .. } = *excitation;
                    columns.push(Column {
                        excitation: number,
                        harmonic,
                        loads: Vec::new(),
                        drive,
                        stream,
                        tolerance: 0.0,
                    });
                }
                columns.last_mut().into_iter().for_each(|column| column.loads.push(load.clone()));
            }
            let is_own = |column: &&mut Column| column.excitation == number;
            let own: Vec<&mut Column> = tasks.iter_mut().flat_map(|task| &mut task.columns).filter(is_own).collect();
            // Some of the tolerance is kept for the harmonics that are left out.
            let tolerance = problem.control.tolerance;
            let kept = (1e3 * (excitation.residual + excitation.uncertainty) / excitation.drive).min(0.5 * tolerance);
            let share = (tolerance - kept) / own.len() as f64;
            own.into_iter().for_each(|column| column.tolerance = share);
        }
        tasks.iter().try_for_each(|task| task.check_decay(problem))?;
        Ok(tasks)
    }

    fn new(mode: Mode, families: Vec<Family>, excitations: &[Excitation]) -> Self {
        let panels = excitations.iter().flat_map(|excitation| excitation.panels.clone()).collect();
        let breaks = excitations.iter().flat_map(|excitation| excitation.breaks.clone()).collect();
        Self { mode, families, columns: Vec::new(), panels, breaks }
    }

    /// Outside a cylinder three sectors grow as `ln r`. Their matrices would return a plausible
    /// solution all the same.
    fn check_decay(&self, problem: &Problem) -> Result<()> {
        let has = |axis: usize| self.families.contains(&Family::along(axis));
        let reason = match self.mode {
            _ if problem.domain.geometry != Geometry::Cylinder || !problem.domain.is_unbounded() => return Ok(()),
            [1, 0] if has(2) => {
                "data that vary as cos(phi) or sin(phi), such as a stream, push the gas across it (Stokes' paradox)"
            }
            [0, 0] if has(2) => "steady heating, evaporation or blowing makes the temperature grow as ln r",
            [0, 0] if has(1) => "a steady axial drive makes the velocity grow as ln r",
            _ => return Ok(()),
        };
        Err(Error::no_solution(format!("no solution dies away outside an infinite cylinder: {reason}"))
            .help("end geometry.span at an outer wall, or remove that part of the data"))
    }

    pub fn sector(&self, problem: &Problem, model: &Model) -> Sector {
        Sector::new(model, problem.knudsen, &problem.domain, &problem.walls, self.mode, &self.families)
    }

    /// The sector at a resolution, which only matters for the kinetic model.
    pub fn sector_at(&self, problem: &Problem, resolution: &Resolution) -> Sector {
        let theory = if problem.is_kinetic() { Theory::Kinetic(resolution.velocities) } else { problem.theory };
        self.sector(problem, &Model::new(theory, &problem.rates))
    }

    fn invariants(&self, problem: &Problem, sector: &Sector) -> Vec<Invariant> {
        if problem.regime == Regime::Steady {
            Invariant::all(&problem.domain, &problem.walls, self.mode, sector)
        } else {
            Vec::new()
        }
    }

    /// Refuses loads that feed a quantity which no wall can take away.
    pub fn check_balance(&self, problem: &Problem, sector: &Sector, resolution: &Resolution) -> Result<()> {
        for invariant in self.invariants(problem, sector) {
            let grid = Resolution { degree: 32, ..resolution.clone() }.grid(problem, self.mode);
            if !self.columns.iter().all(|column| invariant.is_balanced(sector, &grid, &column.loads)) {
                let [reason, remedy] = invariant.complaint;
                return Err(Error::no_solution(format!("there is no steady solution: {reason}")).help(remedy));
            }
        }
        Ok(())
    }

    /// The matrix `K`, the diagonal of `M` and the right-hand side of one column, as they are solved.
    pub fn equations(
        &self,
        problem: &Problem,
        resolution: &Resolution,
        column: &Column,
    ) -> (CsMatI<f64, u32>, Vec<f64>, Vec<f64>) {
        let (sector, grid) = (self.sector_at(problem, resolution), resolution.grid(problem, self.mode));
        let (mut system, invariants) = (System::assemble(&sector, &grid), self.invariants(problem, &sector));
        system.pin(&invariants);
        let side = system.balanced_side(&invariants, &column.loads);
        (system.matrix, system.mass, side)
    }

    /// Solves every column at one resolution.
    pub fn solve(&self, problem: &Problem, sector: &Sector, resolution: &Resolution) -> Result<Vec<Discrete>> {
        let grid = Arc::new(resolution.grid(problem, self.mode));
        let mut system = System::assemble(sector, &grid);
        if let Regime::Transient { end } = problem.regime {
            return self.march(problem, &system, &grid, end, resolution.steps);
        }
        let invariants = self.invariants(problem, sector);
        system.pin(&invariants);
        let sides: Vec<Vec<f64>> =
            self.columns.iter().map(|column| system.balanced_side(&invariants, &column.loads)).collect();
        let finish = |(column, Solved { mut u, mut perturbed }): (&Column, Solved)| {
            system.shift(&invariants, &mut u);
            system.shift(&invariants, &mut perturbed);
            let mut discrete = Discrete::new(problem, column, system.state(&grid, &column.loads, &u));
            let moved = Discrete::new(problem, column, system.state(&grid, &column.loads, &perturbed));
            discrete.result_noise =
                moved.results.iter().zip(&discrete.results).map(|(moved, result)| (moved - result).l1_norm()).collect();
            discrete.slot_noise = discrete.profile.distances(&moved.profile);
            discrete
        };
        Ok(self.columns.iter().zip(system.solve(problem.frequency(), &sides)?).map(finish).collect())
    }

    fn march(
        &self,
        problem: &Problem,
        system: &System<'_>,
        grid: &Arc<Grid>,
        end: f64,
        steps: usize,
    ) -> Result<Vec<Discrete>> {
        let lists: Vec<&[Load]> = self.columns.iter().map(|column| &column.loads[..]).collect();
        let stored = frame_steps(problem, steps);
        let (mut solved, mut history) = (Vec::new(), Vec::new());
        system.march(&lists, end / steps as f64, steps, |number, step, u| {
            if stored.binary_search(&step).is_err() {
                return;
            }
            let (column, u): (&Column, Vec<Complex64>) =
                (&self.columns[number], u.iter().map(Complex64::from).collect());
            let State { mut profile, square, .. } = system.state(grid, &column.loads, &u);
            if step == 0 {
                // The initial state need not obey the wall law.
                profile = system.profile(grid, &column.loads, &u, [None, None]);
            }
            history.push(Frame { profile, entropy: entropy(problem, column.harmonic, square) });
            if step == steps {
                solved.push(Discrete {
                    history: std::mem::take(&mut history),
                    ..Discrete::new(problem, column, system.state(grid, &column.loads, &u))
                });
            }
        })?;
        Ok(solved)
    }
}

impl Discrete {
    fn new(problem: &Problem, column: &Column, state: State) -> Self {
        let results = Results { problem, harmonic: column.harmonic, stream: column.stream, state: &state };
        Self {
            results: problem.quantities.iter().map(|&quantity| results.value(quantity)).collect(),
            profile: state.profile,
            history: Vec::new(),
            result_noise: vec![0.0; problem.quantities.len()],
            slot_noise: [0.0; SLOTS],
        }
    }
}
