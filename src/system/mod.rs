//! Joins a model, a geometry and a grid into a sparse matrix, and solves it.

mod assemble;
mod body;
pub mod boundary;
mod coupling;
mod dyad;
mod factor;
mod invariants;
mod loads;
mod lost_waves;
mod profile;
pub mod radau;
pub mod sector;
mod setting;
mod solve;
#[cfg(test)]
mod sparse_check;
mod state;
pub mod time;

pub use assemble::System;
pub use body::BodyUnknown;
pub use dyad::Dyad;
pub use invariants::{Invariant, NullSpace};
pub use loads::{Load, Place, inward};
pub use profile::{Amplitudes, Profile};
pub use sector::Sector;
pub use setting::Setting;
pub use solve::{Purpose, Solved};
pub use state::{AtWall, State, real_parts};
