//! Standard input and output, and files in their place.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::Failure;
use crate::file::{self, FileError, Opened};

/// What a path is called in messages.
pub(super) fn name(path: &Path) -> &Path {
    if path == "-" { Path::new("standard input") } else { path }
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    if path == "-" {
        file::read_limited(io::stdin()).map_err(|error| error.in_file(name(path)))
    } else {
        file::read_bytes(path)
    }
}

pub(super) fn open(path: &Path) -> Result<Opened, FileError> {
    parse(path, &read(path)?)
}

/// The schedule in the bytes that were read from a path.
pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<Opened, FileError> {
    let opened = Opened::from_bytes(bytes).map_err(|error| error.in_file(name(path)))?;
    if let Some(guess) = &opened.text.remark {
        remark(format_args!("{}, {guess}", name(path).display()));
    }
    Ok(opened)
}

/// An error about a file's content that belongs to no particular line.
pub(super) fn about(path: &Path, cause: impl Display) -> FileError {
    FileError::new(cause).in_file(name(path))
}

pub(super) fn print(text: &str) -> Result<(), Failure> {
    file::send(io::stdout().lock(), text.as_bytes())
        .map_err(|error| format!("standard output cannot be written: {error}").into())
}

/// Commentary, for standard error. If that is closed there is nobody to tell.
pub(super) fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Users' text with nothing in it that a terminal would obey.
pub(super) fn inert(text: &str) -> String {
    text.replace(char::is_control, " ")
}
