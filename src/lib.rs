mod case;
mod error;
mod geometry;
mod grid;
mod limits;
mod model;
mod numerics;
mod solution;
mod system;

pub use case::{Case, Estimate, History, Probe, Solution, Value};
pub use error::{Error, ErrorKind, Result};
pub use geometry::Geometry;
