//! The one call that solves a posed problem, for some drives and quantities.

use super::{Drive, Posed};
use crate::error::Result;
use crate::problem::{Control, Excitation, Problem};
use crate::superposition::{self, Quantity, Superposition};
use crate::watch::Watcher;
use std::borrow::Cow;

/// One set of data. All sets of a request share their matrices.
#[derive(Clone, Debug)]
pub enum Data<'a> {
    Of(Vec<Drive>),
    /// Drives that were expanded before, by this model or another.
    Expanded(&'a Excitation),
}

/// Those of the data that are solved.
#[derive(Clone, Copy, Debug)]
pub enum Harmonics {
    All,
    /// The two that give the means and the forces.
    Lowest,
    Mean,
}

#[derive(Clone, Debug)]
pub struct Request<'a> {
    pub data: Vec<Data<'a>>,
    pub quantities: &'a [Quantity],
    pub harmonics: Harmonics,
    pub control: Control,
    /// Where sound leaves, the fields are wanted at least up to this radius.
    pub reach: f64,
    pub watcher: &'a Watcher,
}

impl Posed {
    /// All its own results and fields for some `data`, at its own tolerance. A caller changes what it wants otherwise.
    pub fn request<'a>(&'a self, data: Data<'a>) -> Request<'a> {
        let Problem { control, reach, ref watcher, .. } = self.problem;
        Request { data: vec![data], quantities: &self.quantities, harmonics: Harmonics::All, control, reach, watcher }
    }

    fn expanded<'a>(&self, data: &Data<'a>, request: &Request<'_>) -> Result<Cow<'a, Excitation>> {
        let all = match data {
            Data::Of(drives) => Cow::Owned(self.excite(drives, request.control.tolerance, &|_, _| 0.0)?),
            Data::Expanded(excitation) => Cow::Borrowed(*excitation),
        };
        Ok(Cow::Owned(match request.harmonics {
            Harmonics::All => return Ok(all),
            Harmonics::Lowest => {
                let mut lowest = Excitation { residual: 0.0, residual_square: 0.0, ..all.into_owned() };
                lowest.loads.retain(|&harmonic, _| matches!(self.problem.domain.mode_of(harmonic), [0 | 1, 0]));
                lowest
            }
            Harmonics::Mean => {
                let Excitation { mut loads, sizes, drive, deviation, deviations, .. } = all.into_owned();
                loads.retain(|&harmonic, _| harmonic == [0, 0]);
                Excitation { loads, sizes, drive, deviation, deviations, ..Excitation::default() }
            }
        }))
    }

    /// Gives `work` the problem and the data of a request.
    fn prepared<T>(
        &self,
        request: &Request<'_>,
        work: impl FnOnce(&Problem, &[&Excitation]) -> Result<T>,
    ) -> Result<T> {
        let Request { control, reach, watcher, .. } = *request;
        let problem = Problem { control, reach, watcher: watcher.clone(), ..self.problem.clone() };
        let all = request.data.iter().map(|data| self.expanded(data, request)).collect::<Result<Vec<_>>>()?;
        work(&problem, &all.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    /// The solution for each set of data.
    pub fn solve(&self, request: &Request<'_>) -> Result<Vec<Superposition>> {
        self.prepared(request, |problem, data| superposition::solve(problem, request.quantities, data))
    }

    /// The seconds of work that no solve of a request can stay below. It refuses one that is past the limits.
    pub fn least_work(&self, request: &Request<'_>) -> Result<f64> {
        self.prepared(request, superposition::least_work)
    }
}
