//! Standard input and output, and files in their place.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::Failure;
use crate::control::Control;
use crate::file::{self, FileError, Opened};
use crate::import::{DecimalMark, ImportError, ReadSite};
use crate::schedule::{FenceKind, Schedule};

/// Saving a better schedule reads the old text once and the new one twice, and writes it.
const PARSINGS_IN_A_SAVE: u32 = 4;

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

/// Opens what `--along` names: a route, or a schedule.
pub(super) fn open_site(
    path: &Path,
    mark: Option<DecimalMark>,
    kind: Option<FenceKind>,
) -> Result<Arc<Schedule>, ImportError> {
    let ReadSite { site, remarks } = ReadSite::from_bytes(&read(path)?, mark, kind)
        .map_err(|error| error.in_file(name(path)))?;
    for guess in remarks {
        remark(format_args!("{}: {guess}", name(path).display()));
    }
    Ok(site)
}

/// Opens a schedule for a search, and gives the control that has the rest of the time.
///
/// A long file takes its time out of the budget, but waiting for a pipe does not.
pub(super) fn open_within(
    path: &Path,
    time: Option<Duration>,
) -> Result<(Opened, Control), FileError> {
    let bytes = read(path)?;
    let owned = path.to_owned();
    let control = time.map_or_else(Control::default, Control::within);
    let too_slow =
        "the time was up before it had been read, so nothing was written; allow more --seconds";
    let opened =
        control.run(move |_| parse(&owned, &bytes)).ok_or_else(|| about(path, too_slow))??;
    let saving = control.elapsed() * PARSINGS_IN_A_SAVE;
    Ok((opened, control.reserving(saving)))
}

/// The schedule in the bytes that were read from a path.
fn parse(path: &Path, bytes: &[u8]) -> Result<Opened, FileError> {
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
