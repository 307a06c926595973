//! An HDF5 file, read back.

use super::dataset::Group;
use super::hdf5;
use crate::case::{Case, Estimate};
use crate::error::Result;
use crate::output::plot;
use std::path::Path;

/// The HDF5 file of a solution or a sweep, from this or any earlier release.
#[derive(Clone, Debug)]
pub struct Stored {
    root: Group,
}

impl Stored {
    /// Reads a whole file.
    ///
    /// # Errors
    /// If the file is missing, damaged, not written by lr26, or of a later format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        hdf5::read(path.as_ref()).map(|root| Self { root })
    }

    /// The case as it was solved.
    ///
    /// # Errors
    /// If the stored text is not a valid case.
    pub fn case(&self) -> Result<Case> {
        Case::parse(&self.root.text("case"))
    }

    /// One stored result of a solution, such as `drag_ratio`.
    pub fn result(&self, name: &str) -> Option<Estimate> {
        let result = self.root.group("results")?.variable(name)?;
        Some(Estimate::new(result.values.at(0), result.error()))
    }

    /// The picture that saving the solution or the sweep as `.svg` would have drawn.
    pub fn figure(&self) -> plot::Figure {
        plot::of_record(&self.root)
    }
}
