//! Every model of every gas is one symmetric first-order system,
//!
//! ```text
//! E du/dt + A_i du/dx_i + P u / Kn = f
//! ```
//!
//! for the coefficients `u` of the distribution function's deviation in an orthonormal basis.
//! `A_i` is symmetric; `E` and `P` are diagonal and non-negative. Axis 3 (index 2) is the grid
//! direction. Nothing here knows a grid.

pub mod basis;
mod couplings;
pub mod fields;
pub mod gas;
pub mod half_range;
pub mod hard_spheres;
mod layers;
mod matrices;
mod moments;
#[cfg(test)]
mod paper_tests;
pub mod rates;
pub mod surface;
pub mod variables;
pub mod wall;
mod wall_integrals;

pub use matrices::{Members, Model};
pub use moments::{MomentSystem, flux, response};
