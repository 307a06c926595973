//! An HDF5 file, read back.

use super::arrays::Dataset;
use super::dataset::Group;
use super::hdf5;
use crate::case::Case;
use crate::error::Result;
use crate::output::{layout, plot};
use crate::solution::Estimate;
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
        let mut root = hdf5::read(path.as_ref())?;
        layout::migrate(&mut root);
        Ok(Self { root })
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

    /// All that the file holds.
    pub fn dataset(&self) -> Dataset {
        Dataset(self.root.clone())
    }

    /// The picture that saving the solution or the sweep as `.svg` would have drawn.
    pub fn figure(&self) -> plot::Figure {
        self.figure_of(&[]).expect("no name is unknown")
    }

    /// The picture of a solution's fields, or of a sweep's results, with these `names`.
    ///
    /// # Errors
    /// If the file has nothing of some name.
    pub fn figure_of(&self, names: &[&str]) -> Result<plot::Figure> {
        plot::of_record(&self.root, names)
    }
}

impl Case {
    /// A case file, the case of an HDF5 file, or a shipped case. A file wins over a shipped case of its name.
    ///
    /// # Errors
    /// As [`Case::read`], [`Stored::open`] or [`Case::shipped`].
    pub fn open(path_or_name: impl AsRef<Path>) -> Result<Self> {
        Self::open_to_change(path_or_name, &[])
    }

    /// As [`Case::open`], for a caller that goes on to set or remove these `keys`. What a file says of them may be wrong.
    ///
    /// # Errors
    /// As [`Case::open`], for any other key.
    pub fn open_to_change(path_or_name: impl AsRef<Path>, keys: &[&str]) -> Result<Self> {
        let path = path_or_name.as_ref();
        let name = path.to_string_lossy();
        let has_ending = |ending: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        match path.exists() && !path.is_dir() || name.contains(['.', '/', '\\']) {
            true if has_ending("h5") || has_ending("hdf5") => Stored::open(path)?.case(),
            true => Self::read_to_change(path, keys),
            false => Self::shipped(&name),
        }
    }
}
