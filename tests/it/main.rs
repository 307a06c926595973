//! Tests of the product as its users meet it: the command line, the files and the library.

mod assumptions;
mod auto;
mod bad_input;
mod bodies;
mod columns;
mod commands;
mod damage;
mod derive;
mod drops;
mod ducts;
mod extremes;
mod fuzz;
mod gases;
mod kinetic;
mod layers;
mod library;
mod narrow_data;
mod outputs;
mod parsers;
mod range;
#[cfg(feature = "hdf5")]
mod reference_library;
mod released;
mod saved_forms;
#[cfg(target_os = "linux")]
mod signals;
mod silent;
mod studies;
mod support;
mod true_numbers;
mod units;
mod warnings;
mod words;
