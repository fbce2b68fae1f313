//! Writes a file as a careful editor does: only its contents change, and a failure loses nothing.
//!
//! This file chooses between `by_rename.rs` and `in_place.rs`. Read it first.

mod by_rename;
mod in_place;
mod links;
#[cfg(test)]
mod tests;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::FileError;
use by_rename::{DraftFile, FailedStep};
pub(super) use links::Target;

/// Gives a file new contents, or leaves the old ones whole. It keeps its owner, its permissions,
/// its attributes and every link to it.
pub(crate) fn write_safely(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    write(path, bytes).map_err(|error| FileError::cannot_be("written", &error).in_file(path))
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    match (Target::of(path)?, existing) {
        (Target::Descriptor(1), _) => send(io::stdout().lock(), bytes),
        (Target::Descriptor(2), _) => send(io::stderr().lock(), bytes),
        (Target::Descriptor(_), _) => send(File::options().append(true).open(path)?, bytes),
        (Target::Entry(entry), None) => {
            DraftFile::for_new_file(&entry)?.commit(bytes).map_err(Into::into)
        }
        (Target::Entry(entry), Some(old)) if old.is_file() => replace(&entry, &old, bytes),
        // A device or a pipe has no contents to keep, and a folder gives its own error.
        (Target::Entry(_), Some(_)) => send(File::options().write(true).open(path)?, bytes),
    }
}

/// Writes to a stream. A reader that has seen enough and closed the pipe is no failure.
pub(crate) fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Replaces a file's contents by a rename, which even a power cut cannot leave half done, or else in place.
fn replace(path: &Path, old: &Metadata, bytes: &[u8]) -> io::Result<()> {
    // The system would let root write it all the same.
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename asks only for the right to write the folder, so the file is asked here.
    File::options().write(true).open(path)?;
    match DraftFile::in_likeness_of(path, old).map(|draft| draft.commit(bytes)) {
        Some(Ok(())) => Ok(()),
        Some(Err(FailedStep::Writing(error))) => Err(error),
        // A file that is mounted by itself, as in a container, cannot be renamed over.
        Some(Err(FailedStep::Renaming(_))) | None => in_place::overwrite(path, bytes),
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
