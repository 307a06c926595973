//! The studies. Each gives its report as the command prints it: as text, and as JSON.

use crate::case::Case;
use crate::convert::{self, Setting, Warnings};
use crate::solution::Figure;
use crate::work::{self, Caller, attended, exception, run};
use lr26::study::{self, Expected, Variation};
use lr26::{Complex64, Outputs};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

#[pyclass(frozen, module = "lr26._core")]
pub struct Report {
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    latex: Option<String>,
    #[pyo3(get)]
    markdown: Option<String>,
    #[pyo3(get)]
    warnings: Warnings,
    figure: Option<lr26::plot::Figure>,
}

#[pymethods]
impl Report {
    fn figure(&self) -> Option<Figure> {
        self.figure.clone().map(Figure)
    }
}

impl Report {
    fn new(report: &impl ToString, json: String) -> Self {
        Self { text: report.to_string(), json, latex: None, markdown: None, warnings: Vec::new(), figure: None }
    }

    fn of_verification(report: study::Verification) -> Self {
        let warnings = convert::warnings(report.warning_names(), report.warnings());
        Self { warnings, figure: Some(report.figure()), ..Self::new(&report, report.to_json()) }
    }
}

/// A key with the text that `--vary` takes, or with its values.
#[derive(FromPyObject)]
pub enum Varied {
    Text(String, String),
    Values(String, Vec<Setting>),
}

fn variations(varied: Vec<Varied>) -> PyResult<Vec<Variation>> {
    let variation = |varied| match varied {
        Varied::Text(key, text) => Variation::parse(&format!("{key}={text}")),
        Varied::Values(key, values) => Variation::new(&key, values),
    };
    varied.into_iter().map(variation).collect::<lr26::Result<_>>().map_err(exception)
}

/// The groups of a sweep's HDF5 file, its warnings, and any exceptions: what stopped it, and what failed to be written.
type Swept<'py> = (Bound<'py, PyDict>, Warnings, Vec<Py<PyAny>>);

#[pyfunction]
pub fn sweep<'py>(
    py: Python<'py>,
    case: &Case,
    varied: Vec<Varied>,
    paths: Vec<PathBuf>,
    progress: Py<PyAny>,
) -> PyResult<Swept<'py>> {
    let variations = variations(varied)?;
    let outputs = Outputs::for_sweep(&paths).map_err(exception)?;
    let counts = [AtomicUsize::new(0), AtomicUsize::new(0)];
    let tick = |py: Python<'_>| {
        let [done, total] = counts.each_ref().map(|count| count.load(Ordering::Relaxed));
        work::call(&progress, &(done, total).into_pyobject(py)?).map(drop)
    };
    let (swept, raised) = attended(py, tick, |caller| {
        let swept = study::sweep(&caller.watching(&case.0), &variations, |done, total| {
            counts[0].store(done, Ordering::Relaxed);
            counts[1].store(total, Ordering::Relaxed);
            caller.proceeds()
        })?;
        Ok((swept.dataset(), convert::warnings(swept.warning_names(), &swept.warnings()), outputs.write_sweep(&swept)))
    })?;
    let (dataset, warnings, written) = swept.map_err(exception)?;
    let raised = [raised, written.err().map(exception)].into_iter().flatten();
    Ok((convert::groups(py, dataset)?, warnings, raised.map(|raised| raised.into_value(py).into_any()).collect()))
}

/// A function from the bytes of some variables to those of complex values.
#[derive(Clone)]
pub struct Function(Arc<Py<PyAny>>);

impl<'py> FromPyObject<'_, 'py> for Function {
    type Error = PyErr;

    fn extract(function: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(Arc::new(function.to_owned().unbind())))
    }
}

impl Function {
    fn call(&self, py: Python<'_>, columns: &[Vec<f64>]) -> PyResult<Vec<Complex64>> {
        let columns: Vec<_> = columns.iter().map(|column| convert::real_bytes(py, column.iter().copied())).collect();
        let values = convert::reals(work::call(&self.0, &(columns,).into_pyobject(py)?)?.cast::<PyBytes>()?.as_bytes());
        Ok(values.as_chunks().0.iter().map(|&[re, im]| Complex64::new(re, im)).collect())
    }
}

/// `NAME = FORMULA`; or a name, some variables, a function of those, and the span of y or r if it is not the gas's.
#[derive(FromPyObject)]
pub enum Claim {
    Formula(String),
    Function(String, Vec<String>, Function, Option<[f64; 2]>),
}

#[pyfunction]
pub fn verify(
    py: Python<'_>,
    case: &Case,
    claims: Vec<Claim>,
    varied: Vec<Varied>,
    tolerance: Option<f64>,
) -> PyResult<Report> {
    let variations = variations(varied)?;
    let raised = Mutex::new(None);
    let call = |caller: &Caller, function: &Function, columns: &[Vec<f64>]| {
        let (function, columns) = (function.clone(), columns.to_vec());
        let values = caller.ask(move |py| function.call(py, &columns))?;
        values.map_err(|error| *raised.lock().unwrap_or_else(PoisonError::into_inner) = Some(error)).ok()
    };
    let report = run(py, |caller| {
        let prepared = claims.iter().map(|claim| match claim {
            Claim::Formula(text) => (text, None, None),
            Claim::Function(name, variables, function, span) => {
                let variables: Vec<&str> = variables.iter().map(String::as_str).collect();
                (name, Some((variables, move |columns: &[Vec<f64>]| call(caller, function, columns))), *span)
            }
        });
        let prepared: Vec<_> = prepared.collect();
        let mut expected = Vec::new();
        for (text, function, span) in &prepared {
            let claim = match function {
                Some((variables, function)) => Expected::function(text, variables, function),
                None => Expected::formula(text),
            };
            expected.push(span.iter().copied().fold(claim, Expected::within));
        }
        let tolerance = tolerance.unwrap_or(study::USUAL_TOLERANCE);
        study::verify(&caller.watching(&case.0), &expected, &variations, tolerance).map(Report::of_verification)
    });
    report.map_err(|error| raised.into_inner().unwrap_or_else(PoisonError::into_inner).unwrap_or(error))
}

/// A table's text, as a list of one, or its path.
#[derive(FromPyObject)]
pub enum Table {
    Text((String,)),
    File(PathBuf),
}

#[pyfunction]
pub fn verify_table(
    py: Python<'_>,
    case: &Case,
    table: Table,
    columns: Vec<String>,
    tolerance: Option<f64>,
) -> PyResult<Report> {
    run(py, |caller| {
        let case = caller.watching(&case.0);
        let columns: Vec<&str> = columns.iter().map(String::as_str).collect();
        let tolerance = tolerance.unwrap_or(study::USUAL_TOLERANCE);
        let report = match table {
            Table::Text((text,)) => study::verify_text(&case, "the table", &text, &columns, tolerance),
            Table::File(path) => study::verify_table_with(&case, path, &columns, tolerance),
        };
        report.map(Report::of_verification)
    })
}

#[pyfunction]
pub fn compare(py: Python<'_>, case: &Case, models: Vec<String>) -> PyResult<Report> {
    run(py, |caller| {
        let report = study::compare(&caller.watching(&case.0), &models.iter().map(String::as_str).collect::<Vec<_>>())?;
        let mut warnings = Vec::new();
        for (model, solution) in report.solutions() {
            warnings.extend(
                solution
                    .warning_names()
                    .into_iter()
                    .zip(solution.warnings())
                    .map(|(name, text)| (name, format!("{model}: {text}"))),
            );
        }
        warnings.extend(
            report
                .failures()
                .map(|(model, error)| ("model_left_out", format!("{model} is left out: {}", error.message()))),
        );
        Ok(Report { warnings, figure: report.figure_of(&[]).ok(), ..Report::new(&report, report.to_json()) })
    })
}

#[pyfunction]
pub fn converge(py: Python<'_>, case: &Case, levels: Option<usize>) -> PyResult<Report> {
    run(py, |caller| {
        let report = study::converge(&caller.watching(&case.0), levels.unwrap_or(study::USUAL_LEVELS))?;
        Ok(Report { figure: report.figure_of(&[]).ok(), ..Report::new(&report, report.to_json()) })
    })
}

#[pyfunction]
pub fn onsager(py: Python<'_>, case: &Case) -> PyResult<Report> {
    run(py, |caller| {
        let report = study::onsager(&caller.watching(&case.0))?;
        Ok(Report {
            warnings: convert::warnings(report.warning_names(), &report.warnings()),
            ..Report::new(&report, report.to_json())
        })
    })
}

#[pyfunction]
pub fn slip(py: Python<'_>, case: &Case) -> PyResult<Report> {
    run(py, |caller| study::slip(&caller.watching(&case.0)).map(|report| Report::new(&report, report.to_json())))
}

#[pyfunction]
pub fn explain(py: Python<'_>, case: &Case) -> PyResult<Report> {
    run(py, |_| {
        let report = study::explain(&case.0)?;
        Ok(Report { latex: Some(report.to_latex()), ..Report::new(&report, report.to_json()) })
    })
}

/// With that many coefficients of each `series`, if it is given.
#[pyfunction]
pub fn derive(py: Python<'_>, case: &Case, series: Option<usize>) -> PyResult<Report> {
    run(py, |caller| {
        let form =
            series.into_iter().try_fold(study::derive(&caller.watching(&case.0))?, study::Derivation::with_series)?;
        Ok(Report {
            latex: Some(form.to_latex()),
            markdown: Some(form.to_markdown()),
            warnings: convert::warnings(form.warning_names(), form.warnings()),
            ..Report::new(&form, form.to_json(&[]))
        })
    })
}
