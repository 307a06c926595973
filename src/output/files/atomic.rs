//! Writes a file whole or not at all: under a temporary name, which then replaces the real one.
//! A full disk or a kill so leaves an earlier file as it was, even one that Python holds open.

use crate::error::{Error, Result};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// The file that a path leads to, and a new temporary file beside it.
fn prepare(path: &Path) -> io::Result<(PathBuf, NamedTempFile)> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = target.metadata().ok();
    match &existing {
        Some(metadata) if !metadata.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(metadata) if metadata.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |name: &Path| std::fs::File::options().read(true).write(true).create_new(true).open(name);
    let temporary = tempfile::Builder::new().prefix(".lr26-").suffix(".part").make_in(folder, create)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    Ok((target, temporary))
}

fn failure(path: &Path, cause: io::Error) -> Error {
    match cause.downcast::<Error>() {
        Ok(own) => own,
        Err(cause) => Error::file("write", path, cause).help(
            "choose a file in a folder that exists, is writable and has room; an earlier file there is unchanged",
        ),
    }
}

/// Whether `path` could be written now.
pub fn check(path: &Path) -> Result<()> {
    prepare(path).map(drop).map_err(|cause| failure(path, cause))
}

/// Replaces `path` by the file that `fill` leaves at a temporary path.
pub fn replace(path: &Path, fill: impl FnOnce(&NamedTempFile) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        let (target, temporary) = prepare(path)?;
        fill(&temporary)?;
        temporary.as_file().sync_all()?;
        temporary.persist(target).map(drop).map_err(|failed| failed.error)
    };
    attempt().map_err(|cause| failure(path, cause))
}

/// Replaces `path` by what `fill` writes.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, |temporary| {
        let mut out = BufWriter::new(temporary.as_file());
        fill(&mut out)?;
        out.flush()
    })
}
