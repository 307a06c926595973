//! HDF5 files. Only this folder knows the HDF5 crate.
//!
//! Every array has dimension scales and objects keep their order of creation, which is what
//! netCDF readers such as xarray need. Files hold no time stamps, so equal runs give equal bytes.
//!
//! Three kinds of checksum reveal damage. HDF5 has one on each object's header, which holds its attributes and a
//! single value too. Each chunk of an array gets HDF5's Fletcher-32 filter. Each text gets one in `heap`.

mod heap;
mod read;
mod text;
mod write;

pub use read::read;
pub use write::write;

use rust_hdf5::Filter;
use rust_hdf5::format::messages::filter::FILTER_FLETCHER32;

/// The version of the layout in `docs/files.md`. Raise it only with a migration in [`read()`].
const FORMAT_VERSION: i64 = 1;
/// The attribute of a group that names its axes, in order.
const AXES: &str = "dimensions";
/// The filter that appends a checksum to a chunk.
const CHECKSUM: Filter = Filter { id: FILTER_FLETCHER32, flags: 0, cd_values: Vec::new() };

type Reading<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A little-endian number.
fn number(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    Some(bytes.get(at..at.checked_add(width)?)?.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}
