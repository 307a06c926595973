//! Values with units, such as `"0.04 mbar"`.
//!
//! A case keeps them as they were typed, so that they hold when its gas changes. They become the
//! paper's bare numbers only when it is checked.

mod dimensions;
mod measure;
mod reduce;
pub mod span;
mod unit;

pub use dimensions::{accept, coordinate, field_symbol, is_absolute, is_in_si, key_scale, key_symbols, key_zero};
pub use measure::Measure;
pub use unit::Unit;
