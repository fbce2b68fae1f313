//! What may be saved where: nothing that Picket could not open, and nothing over another kind of thing.

use std::path::Path;

use super::disk::check_size;
use super::kind::FileKind;
use super::write::{Target, write_safely};
use super::{FileError, Opened, embed, read_bytes};
use crate::export::Format;
use crate::limits::{MAX_DIGITS, MAX_FILE_BYTES, MAX_LEGS};
use crate::schedule::Schedule;

/// The text of a schedule file that is known to open.
#[derive(Debug)]
pub(crate) struct ScheduleText(String);

impl ScheduleText {
    /// Checks that the text opens, since arithmetic can take a schedule past the limits that its
    /// inputs kept.
    pub(crate) fn new(text: String) -> Result<Self, FileError> {
        check_opens(text.as_bytes()).map(|()| Self(text))
    }

    /// The same for a schedule written afresh, whose limits can be checked without reading it again.
    pub(crate) fn of(schedule: &Schedule) -> Result<Self, FileError> {
        let text = schedule.to_toml();
        // A number has no more digits than its line has bytes.
        let is_surely_within = text.len() <= MAX_FILE_BYTES
            && text.lines().all(|line| line.len() < MAX_DIGITS)
            && text.bytes().filter(|&byte| byte == b']').count() <= MAX_LEGS;
        if is_surely_within { Ok(Self(text)) } else { Self::new(text) }
    }

    /// The text that a schedule was read from, as UTF-8.
    pub(crate) fn as_opened(opened: &Opened) -> Result<Self, FileError> {
        let text = opened.text.with_own_line_endings(opened.text.content.clone());
        check_size(text.len(), "as UTF-8 the schedule is past").map(|()| Self(text))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), FileError> {
        check_place_for_schedule(path)?;
        write_safely(path, self.0.as_bytes())
    }
}

/// Refuses a path that is an export's by name or by contents, or that holds a table.
pub(crate) fn check_place_for_schedule(path: &Path) -> Result<(), FileError> {
    // What is wrong with a path that leads nowhere is said by the write.
    let Ok(Target::Entry(entry)) = Target::of(path) else { return Ok(()) };
    let named = [path, &entry].map(FileKind::by_extension);
    if let Some(export) = named.into_iter().flatten().find(|kind| kind.is_export()) {
        let cause = format!(
            "a schedule is not {export}; save it as .toml, and `picket export` makes that of it"
        );
        return Err(FileError::new(cause).in_file(path));
    }
    match kind_held(path) {
        Some(held) if held.is_export() || named.contains(&Some(held)) => Err(occupied(path, held)),
        _ => Ok(()),
    }
}

/// Refuses a path that holds the log being imported. The contents are compared, so no name, link
/// or pipe hides it, and it may have grown meanwhile.
pub(crate) fn check_spares_log(path: &Path, log: &[u8]) -> Result<(), FileError> {
    if contents(path).is_some_and(|held| held.starts_with(log)) {
        return Err(occupied(path, FileKind::Log));
    }
    Ok(())
}

/// An export may replace one of its own format, but no other, and no schedule. A text replaces
/// nothing else either, since a `.csv` may be somebody's log and a `.tex` their paper.
pub(crate) fn save_export(
    path: &Path,
    format: &'static Format,
    bytes: &[u8],
) -> Result<(), FileError> {
    match kind_held(path) {
        Some(held) if held == FileKind::Export(format) => {}
        None | Some(FileKind::Log) if format.is_figure() => {}
        Some(held) => return Err(occupied(path, held)),
        None if path.metadata().is_ok_and(|held| held.is_file() && held.len() > 0) => {
            return Err(occupied(path, format!("something other than {}", format.noun)));
        }
        None => {}
    }
    if embed::is_carried_by(format) {
        check_opens(bytes).map_err(|error| error.in_file(path))?;
    }
    write_safely(path, bytes)
}

fn check_opens(bytes: &[u8]) -> Result<(), FileError> {
    let opened = check_size(bytes.len(), "it is past").and_then(|()| Opened::from_bytes(bytes));
    opened.map(drop).map_err(|cause| {
        FileError::new(format!("nothing was written, since it could not be opened again: {cause}"))
    })
}

/// Only a plain file is read, since a pipe or a device might never end.
fn contents(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| read_bytes(path).ok()).flatten()
}

fn kind_held(path: &Path) -> Option<FileKind> {
    FileKind::of(&contents(path)?)
}

fn occupied(path: &Path, held: impl std::fmt::Display) -> FileError {
    FileError::new(format!("it holds {held}, which would be lost; choose another name"))
        .in_file(path)
}
