//! What a file holds, as a tree of labelled arrays, and the formats in which it is written.

pub mod arrays;
pub mod atomic;
pub mod csv;
pub mod dataset;
pub mod hdf5;
pub mod json;
pub mod mesh;
pub mod mtx;
pub mod plane;
pub mod record;
pub mod sample;
pub mod si;
pub mod stored;
pub mod sweep;
pub mod weights;
pub mod xdmf;
