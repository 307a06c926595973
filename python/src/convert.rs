//! Values in the forms that cross the boundary. Arrays cross as the bytes of their native numbers.

use lr26::{Array, Cells, Complex64, Dataset, Estimate, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};

/// The value of a key.
#[derive(FromPyObject)]
pub enum Setting {
    Text(String),
    Number(f64),
}

impl From<Setting> for Value {
    fn from(setting: Setting) -> Self {
        match setting {
            Setting::Text(text) => text.into(),
            Setting::Number(number) => number.into(),
        }
    }
}

pub fn value<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Number(number) => number.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Span([from, to]) => (from, to).into_bound_py_any(py),
        other => other.to_string().into_bound_py_any(py),
    }
}

/// The real part, the imaginary part and the error.
pub fn parts(estimate: Estimate) -> (f64, f64, f64) {
    (estimate.complex().re, estimate.complex().im, estimate.error())
}

pub fn real_bytes(py: Python<'_>, values: impl Iterator<Item = f64>) -> Bound<'_, PyByteArray> {
    PyByteArray::new(py, &values.flat_map(f64::to_ne_bytes).collect::<Vec<_>>())
}

pub fn complex_bytes<'py>(py: Python<'py>, values: &[Complex64]) -> Bound<'py, PyByteArray> {
    real_bytes(py, values.iter().flat_map(|value| [value.re, value.im]))
}

pub fn reals(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
}

fn attributes<'py>(py: Python<'py>, attributes: &[(String, Value)]) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    for (name, attribute) in attributes {
        match attribute {
            Value::Number(count) if Dataset::is_whole(name) => dict.set_item(name, *count as i64)?,
            other => dict.set_item(name, value(py, other)?)?,
        }
    }
    Ok(dict)
}

/// Its name, its axes, NumPy's name for its type, its values and its attributes.
fn array<'py>(py: Python<'py>, array: Array<'_>) -> PyResult<Bound<'py, PyAny>> {
    let (kind, cells) = match array.cells {
        Cells::Real(values) => ("float64", real_bytes(py, values.iter().copied()).into_any()),
        Cells::Complex(values) => ("complex128", complex_bytes(py, values).into_any()),
        Cells::Whole(values) => {
            let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_ne_bytes()).collect();
            ("int64", PyByteArray::new(py, &bytes).into_any())
        }
        Cells::Text(values) => ("str", values.into_bound_py_any(py)?),
        _ => unreachable!("the binding is built with the library that it knows"),
    };
    (array.name, array.axes, kind, cells, attributes(py, array.attributes)?).into_bound_py_any(py)
}

/// The attributes and the arrays of each group, by its name. The root's is empty.
pub fn groups(py: Python<'_>, dataset: Dataset) -> PyResult<Bound<'_, PyDict>> {
    let (root, others) = dataset.split();
    let dict = PyDict::new(py);
    for (name, group) in std::iter::once((String::new(), root)).chain(others) {
        let arrays = group.arrays().map(|own| array(py, own)).collect::<PyResult<Vec<_>>>()?;
        dict.set_item(name, (attributes(py, group.attributes())?, arrays))?;
    }
    Ok(dict)
}

/// The name and the text of each.
pub type Warnings = Vec<(&'static str, String)>;

pub fn warnings(names: Vec<&'static str>, texts: &[String]) -> Warnings {
    names.into_iter().zip(texts.iter().cloned()).collect()
}
