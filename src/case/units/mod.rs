//! Values with units, such as `"0.04 mbar"`.

mod measure;
mod unit;
