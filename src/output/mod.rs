//! Files, pictures and reports, each in its folder, and the choice among them by a path's ending.

pub(crate) mod files;
mod layout;
pub mod plot;
mod report;

use crate::error::{Error, ErrorKind, Result};
use crate::solution::Solution;
use crate::study::{Sweep, Verification};
pub use files::arrays::{Array, Cells, Dataset};
pub use files::stored::Stored;
use files::{atomic, csv, hdf5, json, mesh, mtx, record, si, sweep, xdmf};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Hdf5,
    Csv,
    Json,
    Svg,
    Png,
    Pdf,
    Xdmf,
    Mtx,
}

impl Format {
    /// Each kind of output offers a run of these, from the first on.
    const ENDINGS: [(&str, Self); 8] = [
        ("svg", Self::Svg),
        ("png", Self::Png),
        ("pdf", Self::Pdf),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("h5", Self::Hdf5),
        ("xdmf", Self::Xdmf),
        ("mtx", Self::Mtx),
    ];

    /// The format that a path's ending names, among those up to `last`.
    fn of(path: &Path, last: Self) -> Result<Self> {
        let offered = &Self::ENDINGS[..=Self::ENDINGS.iter().position(|entry| entry.1 == last).unwrap_or(0)];
        let ending = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .replace("hdf5", "h5")
            .replace("xmf", "xdmf");
        offered.iter().find(|entry| entry.0 == ending).map(|entry| entry.1).ok_or_else(|| {
            let endings: Vec<String> = offered.iter().rev().map(|entry| format!(".{}", entry.0)).collect();
            Error::file("write", path, "its ending names no format of this output")
                .help(format!("end it in {}", endings.join(", ")))
        })
    }
}

/// The files to write, checked before any work is done for them.
#[derive(Clone, Debug, Default)]
pub struct Outputs {
    files: Vec<(PathBuf, Format)>,
    /// What the pictures show; empty for the usual.
    drawn: Vec<String>,
}

impl Outputs {
    fn new<P: AsRef<Path>>(paths: &[P], last: Format) -> Result<Self> {
        let mut files = paths
            .iter()
            .map(|path| Ok((path.as_ref().to_owned(), Format::of(path.as_ref(), last)?)))
            .collect::<Result<Vec<_>>>()?;
        let of =
            |files: &[(PathBuf, Format)], format| files.iter().find(|file| file.1 == format).map(|file| file.0.clone());
        if let (Some(index), None) = (of(&files, Format::Xdmf), of(&files, Format::Hdf5)) {
            let data = index.with_extension("h5");
            // Only the data of an earlier index of this name may be replaced unasked.
            if data.exists() && !(index.exists() && Stored::open(&data).is_ok()) {
                return Err(Error::file(
                    "write",
                    &index,
                    format!("it needs {}, and another file has that name", data.display()),
                )
                .help("name an .h5 output too"));
            }
            files.push((data, Format::Hdf5));
        }
        // An index goes last, so that it never points at data that failed to be written.
        files.sort_by_key(|file| file.1 == Format::Xdmf);
        let outputs = Self { files, drawn: Vec::new() };
        outputs.paths().try_for_each(|path| atomic::check(&path))?;
        Ok(outputs)
    }

    /// For [`Solution::save`].
    ///
    /// # Errors
    /// If an ending is unknown, or a file cannot be written. The same holds for the others.
    pub fn for_solution<P: AsRef<Path>>(paths: &[P]) -> Result<Self> {
        Self::new(paths, Format::Mtx)
    }

    /// For [`Sweep::save`].
    pub fn for_sweep<P: AsRef<Path>>(paths: &[P]) -> Result<Self> {
        Self::new(paths, Format::Hdf5)
    }

    /// For `.svg`, `.png` and `.pdf` files.
    pub fn for_pictures<P: AsRef<Path>>(paths: &[P]) -> Result<Self> {
        Self::new(paths, Format::Pdf)
    }

    /// Every file that will be written, with those that go with an `.xdmf` or an `.mtx`.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.files
            .iter()
            .flat_map(|(path, format)| {
                [Some(path.clone()), (*format == Format::Mtx).then(|| mtx::right_side_path(path))]
            })
            .flatten()
    }

    /// Refuses to overwrite `input`.
    ///
    /// # Errors
    /// If one of the files is `input`, by any name.
    pub fn spare(self, input: impl AsRef<Path>) -> Result<Self> {
        let input = input.as_ref().canonicalize().ok();
        let clash = self.paths().find(|path| input.is_some() && path.canonicalize().ok() == input);
        clash.map_or(Ok(self), |path| {
            Err(Error::file("write", &path, "it is an input of this command").help("choose another name"))
        })
    }

    /// Has the pictures show the fields of a solution, or the results of a sweep, with these `names`.
    ///
    /// # Errors
    /// If there are names, but no picture.
    pub fn drawing(self, names: &[&str]) -> Result<Self> {
        if !names.is_empty() && !self.files.iter().any(|file| matches!(file.1, Format::Svg | Format::Png | Format::Pdf))
        {
            return Err(Error::input("there is no picture to draw in").help("name an .svg, .png or .pdf output too"));
        }
        Ok(Self { drawn: names.iter().map(|&name| name.into()).collect(), ..self })
    }

    fn drawn(&self) -> Vec<&str> {
        self.drawn.iter().map(String::as_str).collect()
    }

    /// Writes every file, and then reports the first that failed.
    fn write(&self, mut write: impl FnMut(&Path, Format) -> Result<()>) -> Result<()> {
        let written: Vec<Result<()>> = self.files.iter().map(|(path, format)| write(path, *format)).collect();
        written.into_iter().collect()
    }

    /// Writes the files of a solution; see [`Solution::save`].
    ///
    /// # Errors
    /// If a file cannot be written. The others still are.
    pub fn write_solution(&self, solution: &Solution) -> Result<()> {
        let has_index = self.files.iter().any(|file| file.1 == Format::Xdmf);
        let separable = |path: &Path| {
            let error = Error::file("write", path, "a duct with ends has neither a mesh nor a single matrix");
            solution.separable().ok_or(error.help("use .h5, .csv, .json or a picture"))
        };
        // What the HDF5 file holds, once that is written.
        let mut stored = None;
        self.write(|path, format| match format {
            Format::Hdf5 => {
                let mut root = record::whole(solution)?;
                if let Some(separable) = solution.separable().filter(|_| has_index) {
                    root.groups.push((mesh::NAME.into(), mesh::group(separable)?));
                }
                hdf5::write(path, &root)?;
                if has_index && stored.is_none() {
                    stored = Some((path.to_owned(), root));
                }
                Ok(())
            }
            Format::Csv => atomic::write(path, |out| {
                csv::write(out, &si::with_columns(record::fields(solution).map_err(std::io::Error::other)?))
            }),
            Format::Json => json::write_solution(path, solution),
            Format::Svg | Format::Png | Format::Pdf => solution.figure_of(&self.drawn())?.save(path),
            Format::Xdmf => match separable(path).map(|_| &stored)? {
                Some((data, root)) => xdmf::write(path, data, root),
                None => Err(Error::file("write", path, "its HDF5 file was not written")),
            },
            Format::Mtx => mtx::write(path, separable(path)?),
        })
    }

    /// Writes the files of a sweep; see [`Sweep::save`].
    ///
    /// # Errors
    /// If a file cannot be written. The others still are.
    pub fn write_sweep(&self, sweep: &Sweep) -> Result<()> {
        let record = sweep::record(sweep);
        self.write(|path, format| match format {
            Format::Hdf5 => hdf5::write(path, &sweep::whole(sweep)),
            Format::Csv => atomic::write(path, |out| csv::write(out, &record)),
            Format::Json => atomic::write(path, |out| writeln!(out, "{}", sweep.to_json())),
            Format::Svg | Format::Png | Format::Pdf => plot::of_record(&record, &self.drawn())?.save(path),
            Format::Xdmf | Format::Mtx => {
                Err(Error::new(ErrorKind::File, format!("a sweep cannot be written as {}", path.display())))
            }
        })
    }
}

impl Solution {
    /// The picture that saving it as `.svg`, `.png` or `.pdf` draws.
    ///
    /// # Errors
    /// If its plane has more points than the limit.
    pub fn figure(&self) -> Result<plot::Figure> {
        self.figure_of(&[])
    }

    /// Draws the fields with these `names`, or with no names the usual picture. `v`, `q` or `sigma` stands
    /// for all its components that are not zero.
    ///
    /// # Errors
    /// If a name is not a field, or the fields have more points than the limit.
    pub fn figure_of(&self, names: &[&str]) -> Result<plot::Figure> {
        plot::of_record(&if names.is_empty() { record::for_pictures(self)? } else { record::whole(self)? }, names)
    }

    /// Writes a file in the format that its ending names: `.h5`, `.csv`, `.json`, `.svg`, `.png`, `.pdf`,
    /// `.xdmf` (with an `.h5` beside it) or `.mtx` (with a `_rhs.mtx`). `docs/files.md` describes
    /// them. Each is written whole or not at all.
    ///
    /// # Errors
    /// If the ending is unknown, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Outputs::for_solution(&[path])?.write_solution(self)
    }
}

impl Sweep {
    /// Draws the results with these `names`, or with no names those that vary, each curve once.
    ///
    /// # Errors
    /// If a name is not a result of any point.
    pub fn figure_of(&self, names: &[&str]) -> Result<plot::Figure> {
        plot::of_record(&sweep::record(self), names)
    }

    /// Writes an `.h5`, `.csv`, `.json`, `.svg`, `.png` or `.pdf` file, whole or not at all.
    ///
    /// # Errors
    /// If the ending is unknown, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Outputs::for_sweep(&[path])?.write_sweep(self)
    }
}

impl Verification {
    /// Draws the expected values beside the solver's, and their difference.
    pub fn figure(&self) -> plot::Figure {
        plot::of_verification(self)
    }
}
