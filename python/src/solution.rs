//! A solution, a stored file, and their pictures.

use crate::case::Case;
use crate::convert::{self, Warnings, parts};
use crate::work::{exception, run};
use lr26::Outputs;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict};
use std::path::PathBuf;

#[pyclass(frozen, module = "lr26._core")]
pub struct Figure(pub lr26::plot::Figure);

#[pymethods]
impl Figure {
    /// The bytes of a file with this name.
    fn file(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<u8>> {
        run(py, |_| self.0.to_bytes(path))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, |_| self.0.save(path))
    }
}

#[pyclass(frozen, module = "lr26._core")]
pub struct Solution(pub lr26::Solution);

/// A name, the parts of its value, and the SI value and the symbol of its unit.
type Named<'a> = (&'a str, (f64, f64, f64), Option<(f64, &'static str)>);

#[pymethods]
impl Solution {
    fn results(&self) -> Vec<Named<'_>> {
        self.0.results().map(|(name, estimate)| (name, parts(estimate), self.0.si_unit(name))).collect()
    }

    fn warnings(&self) -> Warnings {
        convert::warnings(self.0.warning_names(), self.0.warnings())
    }

    fn tolerance_met(&self) -> bool {
        self.0.tolerance_met()
    }

    fn model(&self) -> &str {
        self.0.model()
    }

    fn out_of_range(&self) -> bool {
        self.0.out_of_range()
    }

    fn is_complex(&self) -> bool {
        self.0.is_complex()
    }

    fn knudsen(&self) -> f64 {
        self.0.knudsen()
    }

    fn unknowns(&self) -> usize {
        self.0.unknowns()
    }

    fn case(&self) -> Case {
        Case(self.0.case())
    }

    fn field_names(&self) -> Vec<&str> {
        self.0.field_names().collect()
    }

    fn si_unit(&self, name: &str) -> Option<(f64, &'static str)> {
        self.0.si_unit(name)
    }

    /// The complex values of a field at some points, and its error.
    fn field_at<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        coordinates: Vec<(String, Bound<'py, PyBytes>)>,
    ) -> PyResult<(Bound<'py, PyByteArray>, f64)> {
        let lists: Vec<Vec<f64>> = coordinates.iter().map(|(_, bytes)| convert::reals(bytes.as_bytes())).collect();
        let named: Vec<(&str, &[f64])> =
            coordinates.iter().zip(&lists).map(|(own, list)| (&*own.0, &list[..])).collect();
        let (values, error) = run(py, |caller| self.0.field_at_watched(name, &named, caller.watcher()))?;
        Ok((convert::complex_bytes(py, &values), error))
    }

    /// The root of its HDF5 file, or all its groups.
    fn groups<'py>(&self, py: Python<'py>, is_whole: bool) -> PyResult<Bound<'py, PyDict>> {
        convert::groups(py, run(py, |_| if is_whole { self.0.dataset() } else { self.0.fields_dataset() })?)
    }

    fn figure(&self, py: Python<'_>) -> PyResult<Figure> {
        run(py, |_| self.0.figure()).map(Figure)
    }

    fn save(&self, py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<()> {
        run(py, |_| Outputs::for_solution(&paths)?.write_solution(&self.0))
    }

    fn text(&self) -> String {
        self.0.to_string()
    }
}

#[pyclass(frozen, module = "lr26._core")]
pub struct Stored(lr26::Stored);

#[pymethods]
impl Stored {
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        run(py, |_| lr26::Stored::open(path)).map(Self)
    }

    fn case(&self) -> PyResult<Case> {
        self.0.case().map(Case).map_err(exception)
    }

    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        convert::groups(py, self.0.dataset())
    }

    fn figure(&self, py: Python<'_>) -> PyResult<Figure> {
        run(py, |_| Ok(self.0.figure())).map(Figure)
    }
}
