//! Slow flows of rarefied gases: the linearised regularised 26-moment equations (LR26) of Rana,
//! Gupta, Sprittles and Torrilhon (2021) and their relatives, in channels, cylinders and spheres.
//!
//! A [`Case`] holds the keys of a case file. Solving it gives a [`Solution`], in which every number
//! comes with an estimate of its error:
//!
//! ```
//! use lr26::{Case, Geometry};
//!
//! let solution = Case::new(0.36, Geometry::Sphere, [1.0, f64::INFINITY])?
//!     .with("walls.inner.evaporation", 1.0)?
//!     .with("drive.far_velocity", 1.0)?
//!     .solve()?;
//!
//! let drag = solution.result("drag_ratio")?;
//! assert!((drag.value() - 0.577_504_963_4).abs() < 1e-10 && drag.error() < 1e-10);
//! let behind = solution.at(&[("r", 1.0), ("theta", 0.0)])?.field("T")?;
//! assert!(behind.value() < 0.0);
//! let temperature = solution.field("T")?; // an ndarray over (r, theta)
//! assert_eq!(temperature.ndim(), 2);
//! # Ok::<(), lr26::Error>(())
//! ```
//!
//! [`study`] holds the tools for checking an analytic result, and [`plot`] draws. The manual is the
//! `docs` folder; `docs/conventions.md` gives the units and the signs.

#![warn(missing_docs)]

// Each module uses only those above it.
mod error;
mod limits;
mod safety;
mod text;
mod watch;

mod numerics;

mod model;

mod geometry;

mod formula;

mod grid;

mod system;

mod ordinates;

mod problem;

mod resolution;

mod solver;

mod theory;

mod range;

mod superposition;

mod closed_form;

mod substances;

mod warning;

mod setup;

mod duct;

mod case;

mod solution;

pub mod study;

mod output;

pub use case::{Case, Value};
pub use error::{Error, ErrorKind, Result};
pub use geometry::Geometry;
pub use output::{Array, Cells, Dataset, Outputs, Stored, plot};
pub use solution::{Estimate, History, Probe, Solution};
pub use watch::Progress;
pub use {ndarray, num_complex::Complex64};

/// The README's Rust is compiled and run as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
