//! The closed forms of all harmonics of a case, under one set of rounding errors.

use crate::closed_form::{Equations, Form, Jitter};
use crate::error::Result;
use crate::limits;
use crate::model::MomentSystem;
use crate::problem::{Excitation, Problem, Task};
use crate::setup::Posed;
use crate::superposition::{self, Quantity};
use crate::system::Sector;
use crate::watch::Progress;
use num_complex::Complex64;
use std::sync::Arc;

/// The equations of the case's data, and those of each motion that its results need.
pub struct Plan {
    of_data: Vec<Arc<Equations>>,
    of_motions: Vec<Vec<Arc<Equations>>>,
}

pub struct Sample {
    pub forms: Vec<Form>,
    of_motions: Vec<Vec<Form>>,
}

impl Plan {
    pub fn new(posed: &Posed, system: MomentSystem, excitation: &Excitation) -> Result<Self> {
        let (problem, model) = (&posed.problem, system.model(&posed.problem.gas));
        superposition::admit(problem, excitation)?;
        let equations = |excitation: &Excitation| -> Result<Vec<Arc<Equations>>> {
            let tasks = Task::plan(problem, &[excitation])?;
            let size = |task: &Task| task.sides.len() * Sector::new(&model, &task.setting(problem)).size();
            let help = "use a smaller model, or data with fewer harmonics";
            limits::check("formulas to print", tasks.iter().map(size).sum(), limits::EQUATIONS, help)?;
            Ok(tasks.into_iter().map(|task| Arc::new(Equations::new(problem, model.clone(), task))).collect())
        };
        let of_motions =
            posed.motions().map(|drives| equations(&posed.excite(&drives, problem.control.tolerance, &|_, _| 0.0)?));
        Ok(Self { of_data: equations(excitation)?, of_motions: of_motions.collect::<Result<_>>()? })
    }

    /// Sample 0 has no rounding errors but its own.
    pub fn solve(&self, posed: &Posed, number: usize) -> Result<Sample> {
        let mut jitter = Jitter::of_sample(number);
        let mut solve = |all: &[Arc<Equations>]| -> Result<Vec<Form>> {
            let mut forms = Vec::new();
            for equations in all {
                let progress = Progress { velocities: 0, steps: 0, unknowns: equations.sector.size() };
                posed.problem.watcher.proceed(progress)?;
                forms.extend(equations.solve(&mut jitter)?);
            }
            Ok(forms)
        };
        let forms = solve(&self.of_data)?;
        let of_motions = self.of_motions.iter().map(|all| solve(all));
        Ok(Sample { forms, of_motions: of_motions.collect::<Result<_>>()? })
    }
}

impl Sample {
    /// The results, from the `share` of each harmonic in some quantities. Those with no finite value are left out.
    pub fn results(
        &self,
        posed: &Posed,
        share: impl Fn(&Form, &[Quantity]) -> Result<Vec<Complex64>>,
    ) -> Result<Vec<(Quantity, Complex64)>> {
        let sum = |forms: &[Form], quantities: &[Quantity]| -> Result<Vec<Complex64>> {
            let mut sums = vec![Complex64::ZERO; quantities.len()];
            for form in forms {
                sums.iter_mut().zip(share(form, quantities)?).for_each(|(sum, share)| *sum += share);
            }
            Ok(sums)
        };
        let mut values = sum(&self.forms, &posed.quantities)?;
        posed.take_from_motions(&mut values, |motion, source| Ok(sum(&self.of_motions[motion], &[source])?[0]))?;
        // A lifetime is an integral over many radii, and has no closed form.
        let results = posed.finish(&values.into_iter().map(|value| (value, 0.0)).collect::<Vec<_>>(), None);
        Ok(results.into_iter().map(|(quantity, (value, _))| (quantity, value)).collect())
    }

    /// Each field of the catalogue at a point.
    pub fn fields(&self, problem: &Problem, point: [f64; 3]) -> Vec<Complex64> {
        let mut state = vec![Complex64::ZERO; problem.gas.slots.len()];
        for form in &self.forms {
            for ((sum, amplitude), slot) in state.iter_mut().zip(form.amplitudes(point[2])).zip(&problem.gas.slots) {
                let harmonic = form.side().harmonic;
                let shape =
                    |axis: usize| problem.domain.direction(axis).shape(harmonic[axis], slot.family, axis, point[axis]);
                *sum += amplitude * shape(0) * shape(1);
            }
        }
        let functionals = problem.catalogue.iter().map(|field| &field.functional);
        functionals.map(|terms| terms.iter().map(|&(slot, factor)| factor * state[slot]).sum()).collect()
    }
}
