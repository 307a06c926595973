//! A case, and the shipped ones.

use crate::convert::{self, Setting};
use crate::solution::Solution;
use crate::work::{exception, run};
use lr26::Value;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "lr26._core")]
pub struct Case(pub lr26::Case);

#[pymethods]
impl Case {
    #[staticmethod]
    fn open(path_or_name: PathBuf, changed: Vec<String>) -> PyResult<Self> {
        let changed: Vec<&str> = changed.iter().map(String::as_str).collect();
        lr26::Case::open_to_change(path_or_name, &changed).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn parse(text: &str) -> PyResult<Self> {
        lr26::Case::parse(text).map(Self).map_err(exception)
    }

    /// It goes through the text of a file, to get a file's checks.
    #[staticmethod]
    fn of(settings: Vec<(String, Setting)>) -> PyResult<Self> {
        let line = |(key, value): (String, Setting)| format!("{key} = {}\n", Value::from(value));
        Self::parse(&settings.into_iter().map(line).collect::<String>())
    }

    fn changed(&self, removed: Vec<String>, settings: Vec<(String, Setting)>) -> PyResult<Self> {
        let case = removed.iter().try_fold(self.0.clone(), |case, key| case.without(key));
        case.and_then(|case| case.with_all(settings)).map(Self).map_err(exception)
    }

    fn get<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.get(key).map(|value| convert::value(py, value)).transpose()
    }

    fn coordinate(&self, name: &str, value: &str) -> PyResult<f64> {
        self.0.coordinate(name, value).map_err(exception)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn solve(&self, py: Python<'_>, is_measured: bool) -> PyResult<Solution> {
        let solve = if is_measured { lr26::Case::solve_measured } else { lr26::Case::solve };
        run(py, |caller| solve(&caller.watching(&self.0))).map(Solution)
    }
}

/// The name and the file of each shipped case.
#[pyfunction]
pub fn shipped() -> PyResult<Vec<(&'static str, &'static str)>> {
    lr26::Case::shipped_names().map(|name| Ok((name, lr26::Case::shipped_text(name).map_err(exception)?))).collect()
}
